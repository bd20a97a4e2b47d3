"""A plan as somebody states it, and the same in integers."""

from collections.abc import Iterable, Sequence
from copy import copy
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError, called, counted, quoted
from .._base.numbers import Number, divided, exact, plain, whole_at
from .._model.instance import Instance
from .._model.previous import Previous
from .columns import Integers, first, integers

EXACT_IN_A_FLOAT = 10**14


class Steps(NamedTuple):
    """Times that are counted in the problem's steps already."""

    counts: Integers


class Claim(NamedTuple):
    """A plan as somebody states it, in sequences or arrays. What is None is worked out."""

    jobs: Any
    machines: Any
    copies: Any  # None where the copies are not told apart.
    starts: Any
    durations: Any
    makespan: Any = None
    rented: Sequence[Any] | None = None
    cost: Any = None
    interruptions: Any = None


class Fault(Exception):
    """The plan is wrong."""


class Answer:
    """A claim in steps and coins, and the words for its parts."""

    def __init__(self, instance: Instance, claim: Claim, previous: Previous | None = None) -> None:
        self.instance, self.claim, self.previous = instance, claim, previous
        self.jobs: Any = _indices(claim.jobs, "job", len(instance.jobs))
        self.machines: Any = _indices(claim.machines, "machine", len(instance.machines))
        self.copies: Any = None if claim.copies is None else _indices(claim.copies, "copy", None)
        self.starts: Any = self._in_steps(claim.starts, "start")
        self.durations: Any = self._in_steps(claim.durations, "duration")
        self.ends: Any = self.starts + self.durations
        self.order: Any = np.argsort(self.starts, kind="stable")
        self.makespan = self._stated_makespan()
        self.rented = self._stated_rental()
        self.cost, self.available = instance.cost(self.rented), instance.copies(self.rented)
        self.now = (previous and previous.now) or 0  # No rule holds for what began before then.

    def on_present_copies(self) -> "Answer":
        """Without the past visits to copies that are gone."""
        if not self.now or self.copies is None:
            return self
        kept = (self.starts >= self.now) | (self.copies < integers(self.available)[self.machines])
        result = copy(self)
        vars(result).update(
            {k: v[kept] for k, v in vars(self).items() if isinstance(v, np.ndarray)}
        )
        result.order = np.argsort(result.starts, kind="stable")
        return result

    def listed(self) -> "Answer":
        """The same with lists for its arrays, which suit a look at one segment after another."""
        result = copy(self)
        columns = {k: v.tolist() for k, v in vars(self).items() if isinstance(v, np.ndarray)}
        vars(result).update(columns)
        return result

    def _in_steps(self, values: Any, what: str) -> Integers:
        if isinstance(values, Steps):
            return integers(values.counts)
        if self.instance.step == 1 and _are_whole(values) and (integers(values) >= 0).all():
            return integers(values)
        if isinstance(values, np.ndarray):
            if (counts := _plainly_in_steps(values, self.instance.step)) is not None:
                return counts
            values = values.tolist()
        steps, remembered = [], lru_cache(1 << 16, typed=True)(self._steps)
        for index, value in enumerate(values):
            try:
                is_plain = type(value) is int or (type(value) is Decimal and value.is_finite())
                steps.append(remembered(value) if is_plain else self._steps(value))
            except InputError as error:
                raise Fault(f"{self.who(index)}: the {what} {error}") from None
        return integers(steps)

    def _steps(self, value: object) -> int:
        count, has_rest = divided(exact(value), self.instance.step)
        if has_rest:
            raise InputError(
                f"{quoted(value)} is not in whole steps of {plain(self.instance.step)}"
            )
        return count

    def _stated_makespan(self) -> int:
        if self.claim.makespan is None:
            return int(self.ends.max(initial=0))
        try:
            return self._steps(self.claim.makespan)
        except InputError as error:
            raise Fault(f"the makespan {error}") from None

    def _stated_rental(self) -> list[int]:
        owned = self.instance.owned
        if self.claim.rented is not None:
            if not isinstance(self.claim.rented, Iterable):
                raise Fault(
                    f"the rental {quoted(self.claim.rented)} is not a count for each machine"
                )
            rented = [whole_at(count, "the rental") for count in self.claim.rented]
            if len(rented) != len(owned):
                raise Fault(f"the rental lists {counted(len(rented), 'machine')} of {len(owned)}")
            return rented
        if self.copies is None:
            return [0] * len(owned)
        used = np.zeros(len(owned), self.copies.dtype)
        np.maximum.at(used, self.machines, self.copies + 1)
        return [max(0, count - own) for count, own in zip(used.tolist(), owned, strict=True)]

    def job(self, job: int) -> str:
        return called("job", self.instance.jobs[job])

    def machine(self, machine: int) -> str:
        return called("machine", self.instance.machines[machine])

    def who(self, index: int) -> str:
        return f"{self.job(self.jobs[index])} on {self.machine(self.machines[index])}"

    def time(self, steps: int) -> str:
        return plain(self.instance.time(int(steps)))

    def money(self, coins: int) -> str:
        return plain(self.instance.money(coins))


def _are_whole(values: Any) -> bool:
    if isinstance(values, np.ndarray):
        return values.dtype.kind in "iu"
    return set(map(type, values)) <= {int}


def _plainly_in_steps(values: NDArray[Any], step: Number) -> Integers | None:
    """None unless each is a multiple of the step, with so few digits that a float is exact."""
    top, bottom = step.as_integer_ratio()
    if values.dtype not in (np.float64, np.int64) or max(top, bottom) > EXACT_IN_A_FLOAT:
        return None
    if not ((values >= 0) & (values < EXACT_IN_A_FLOAT / bottom)).all():
        return None
    counts = np.rint(values * float(bottom) / top)
    return counts.astype(np.int64) if (counts * top / bottom == values).all() else None


def _indices(values: Any, kind: str, count: int | None) -> Integers:
    if not _are_whole(values):
        places = enumerate(values, 1)
        values = [whole_at(value, f"the {kind} of segment {at}") for at, value in places]
    result = integers(values)
    at = first(result < 0 if count is None else (result < 0) | (result >= count))
    if at is not None:
        raise Fault(f"segment {at + 1} is for {kind} {int(result[at]) + 1}, which doesn't exist")
    return result

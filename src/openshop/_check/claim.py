"""A plan as somebody states it, and the same in integers."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from copy import copy
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError, called, counted, quoted
from .._base.numbers import Number, divided, exact, plain, rounded_up, whole_at
from .._model.instance import Instance
from .._model.previous import Previous
from .._model.rules import NO_RULES
from .columns import Integers, first, integers

EXACT_IN_A_FLOAT = 10**14


class Steps(NamedTuple):
    """Times that are counted in the problem's steps already."""

    counts: Integers


class StatedVisit(NamedTuple):
    """`visit` is its position in the problem's list. All indices count from 0."""

    visit: int
    job: int
    machines: tuple[int, ...]
    start: Any
    duration: Any


class StatedRest(NamedTuple):
    owner: str  # "job" or "machine".
    who: int
    copy: int
    start: Any
    duration: Any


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
    visits: Sequence[StatedVisit] | None = None
    visit_of: Sequence[int] | None = None  # By segment, where a plan has only rows.
    rests: Sequence[StatedRest] = ()


class Fault(Exception):
    """The plan is wrong."""


class Answer:
    """A claim in steps and coins, and the words for its parts."""

    def __init__(self, instance: Instance, claim: Claim, previous: Previous | None = None) -> None:
        self.instance, self.claim, self.previous = instance, claim, previous
        self.rules = instance.rules or NO_RULES
        self.day_ends = instance.clock.day_ends if instance.clock else ()
        self.nights = [rounded_up(end, instance.step) for end in self.day_ends]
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
        self.past = previous.past() if previous else {}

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

    def steps(self, value: object, what: str) -> int:
        try:
            return self._steps(value)
        except InputError as error:
            raise Fault(f"{what} {error}") from None

    def _stated_makespan(self) -> int:
        if self.claim.makespan is None:
            return int(self.ends.max(initial=0))
        return self.steps(self.claim.makespan, "the makespan")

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
        copies = integers(self.first_free_copies()) if self.copies is None else self.copies
        used = np.zeros(len(owned), copies.dtype)
        np.maximum.at(used, self.machines, copies + 1)
        rented = [max(0, count - own) for count, own in zip(used.tolist(), owned, strict=True)]
        # Without copies, a plan that needs more than are on offer has a clash to be told of.
        return list(map(min, rented, self.instance.rentable)) if self.copies is None else rented

    def first_free_copies(self) -> list[int]:
        """By segment, for a plan that doesn't tell the copies apart. It needs no fewer."""
        copies = [0] * len(self.starts)
        free_from: list[list[int]] = [[] for _ in self.instance.machines]
        for index in self.order:
            machine, start = int(self.machines[index]), int(self.starts[index])
            times = free_from[machine]
            copies[index] = next((k for k, time in enumerate(times) if time <= start), len(times))
            if copies[index] == len(times):
                times.append(0)
            times[copies[index]] = self.free_again(machine, int(self.ends[index]))
        return copies

    def day(self, moment: int) -> int:
        """The listed day that a start lies in, from 0. Where none are listed, all is one day."""
        return bisect_right(self.nights, moment)

    def after_gap(self, end: int, gap: int) -> int:
        """When travel or a changeover is over. The night is long enough for either."""
        day = self.day(end - 1)
        return min(end + gap, self.nights[day]) if day < len(self.nights) else end + gap

    def free_again(self, machine: int, end: int) -> int:
        """When a copy can take the next visit, after one that ends then."""
        return self.after_gap(end, self.rules.changeover.get(machine, 0))

    def is_within_a_day(self, start: int, end: int) -> bool:
        if not self.day_ends:
            return True
        day = self.day(start)
        return day < len(self.day_ends) and self.instance.time(end) <= self.day_ends[day]

    def job(self, job: int) -> str:
        return called("job", self.instance.jobs[job])

    def machine(self, machine: int) -> str:
        return called("machine", self.instance.machines[machine])

    def source(self, source: int) -> str:
        pool = self.instance.pool_of(source)
        return (
            self.machine(source) if pool is None else called("pool", self.instance.pools[pool].name)
        )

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

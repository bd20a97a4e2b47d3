"""A plan as somebody states it, and the same in integers."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from .._errors import InputError, called, counted, quoted
from .._model.instance import Instance
from .._numbers import divided, exact, plain, whole_at


class Claim(NamedTuple):
    """A plan as somebody states it. What is None is worked out from the segments."""

    jobs: Sequence[Any]
    machines: Sequence[Any]
    copies: Sequence[Any] | None  # None where the copies are not told apart.
    starts: Sequence[Any]
    durations: Sequence[Any]
    makespan: Any = None
    rented: Sequence[Any] | None = None
    cost: Any = None
    interruptions: Any = None


class Fault(Exception):
    """The plan is wrong."""


class Answer:
    """A claim in steps and coins, and the words for its parts."""

    def __init__(self, instance: Instance, claim: Claim) -> None:
        self.instance, self.claim = instance, claim
        self.jobs = _indices(claim.jobs, "job", len(instance.jobs))
        self.machines = _indices(claim.machines, "machine", len(instance.machines))
        self.copies = None if claim.copies is None else _indices(claim.copies, "copy", None)
        self.starts = self._in_steps(claim.starts, "start")
        self.durations = self._in_steps(claim.durations, "duration")
        self.ends = list(map(int.__add__, self.starts, self.durations))
        self.order = sorted(range(len(self.starts)), key=self.starts.__getitem__)
        self.makespan = self._stated_makespan()
        self.rented = self._stated_rental()
        self.cost, self.available = instance.cost(self.rented), instance.copies(self.rented)

    def _in_steps(self, values: Sequence[Any], what: str) -> Sequence[int]:
        if (
            self.instance.step == 1
            and set(map(type, values)) <= {int}
            and min(values, default=0) >= 0
        ):
            return values
        steps, remembered = [], lru_cache(1 << 16, typed=True)(self._steps)
        for index, value in enumerate(values):
            try:
                is_plain = type(value) is int or (type(value) is Decimal and value.is_finite())
                steps.append(remembered(value) if is_plain else self._steps(value))
            except InputError as error:
                raise Fault(f"{self.who(index)}: the {what} {error}") from None
        return steps

    def _steps(self, value: object) -> int:
        count, has_rest = divided(exact(value), self.instance.step)
        if has_rest:
            raise InputError(
                f"{quoted(value)} is not in whole steps of {plain(self.instance.step)}"
            )
        return count

    def _stated_makespan(self) -> int:
        if self.claim.makespan is None:
            return max(self.ends, default=0)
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
        rented = [0] * len(owned)
        for machine, copy in zip(self.machines, self.copies or (), strict=False):
            rented[machine] = max(rented[machine], copy + 1 - owned[machine])
        return rented

    def job(self, job: int) -> str:
        return called("job", self.instance.jobs[job])

    def machine(self, machine: int) -> str:
        return called("machine", self.instance.machines[machine])

    def who(self, index: int) -> str:
        return f"{self.job(self.jobs[index])} on {self.machine(self.machines[index])}"

    def time(self, steps: int) -> str:
        return plain(self.instance.time(steps))

    def money(self, coins: int) -> str:
        return plain(self.instance.money(coins))


def _indices(values: Sequence[Any], kind: str, count: int | None) -> Sequence[int]:
    if set(map(type, values)) - {int}:
        values = [
            whole_at(value, f"the {kind} of segment {at}") for at, value in enumerate(values, 1)
        ]
    if values and (min(values) < 0 or (count is not None and max(values) >= count)):
        at = values.index(min(values) if min(values) < 0 else max(values))
        raise Fault(f"segment {at + 1} is for {kind} {values[at] + 1}, which doesn't exist")
    return values

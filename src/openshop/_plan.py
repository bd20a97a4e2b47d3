"""A timetable, its rental, and the reason why none is shorter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from operator import mul
from typing import Any, NamedTuple

from ._engine.timetable import Timetable
from ._errors import InputError, called, counted
from ._lazy import Lazy
from ._numbers import Number, money, plain
from ._problem import Problem
from ._proof import Proof


class Segment(NamedTuple):
    """One unbroken stay of a job on one copy. Indices count from 0, owned copies first."""

    job: int
    machine: int
    copy: int
    start: Number
    duration: Number


class Plan:
    """What `solve` returns. `rented` has the extra copies of each machine."""

    problem: Problem
    makespan: Number
    rented: tuple[int, ...]
    cost: Number
    interruptions: int
    proof: Proof
    deadline: Number | None

    def __init__(
        self,
        problem: Problem,
        timetable: Timetable,
        rented: Sequence[int],
        proof: Proof,
        deadline: Number | None,
    ) -> None:
        self._timetable = timetable
        self._steps = timetable.makespan
        vars(self).update(
            problem=problem,
            makespan=problem._time(timetable.makespan),
            rented=tuple(rented),
            cost=problem._money(sum(map(mul, problem._coins, rented))),
            interruptions=len(timetable.copy) - len(timetable.table.durations),
            proof=proof,
            deadline=deadline,
        )

    @property
    def segments(self) -> Sequence[Segment]:
        """In order of start. They stay in arrays until they are asked for."""
        return Lazy(len(self._timetable.copy), self._segment, self._segments)

    def _segment(self, index: int) -> Segment:
        job, machine, copy, start, duration = self._timetable.row(index)
        return Segment(job, machine, copy, self.problem._time(start), self.problem._time(duration))

    def _segments(self) -> Iterator[Segment]:
        *indices, starts, durations = self._timetable.columns()
        time = self.problem._time
        return map(Segment, *indices, map(time, starts), map(time, durations))

    def _columns(self) -> tuple[Any, ...]:
        timetable = self._timetable
        return timetable.operation, timetable.copy, timetable.start, timetable.end

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plan) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((self.problem, self.makespan, self.rented))

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError("a Plan is immutable")
        super().__setattr__(name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        terms = self._steps, self.rented, tuple(self.proof), self.deadline
        return _restore_plan_1, (self.problem, *terms, *self._columns())

    def __repr__(self) -> str:
        interruptions = counted(self.interruptions, "interruption")
        return f"<Plan: makespan {plain(self.makespan)}, cost {plain(self.cost)}, {interruptions}>"

    def __str__(self) -> str:
        segments = counted(len(self.segments), "segment")
        rental = rental_in_words(zip(self.problem.machines, self.rented, strict=True))
        cost = f", for {money(self.cost)}" if any(self.rented) else ""
        return (
            f"Finish at {plain(self.makespan)}, in {segments} with "
            f"{counted(self.interruptions, 'interruption')}.\n"
            f"Rent {rental}{cost}.\n{self.proof}"
        )


def require_plan(plan: object) -> None:
    if not isinstance(plan, Plan):
        raise InputError(f"expected a Plan, not {type(plan).__name__}: see solve")


def rental_in_words(rented: Iterable[tuple[str, int]], most: int = 12) -> str:
    """Such as "1 more each of Darts and Pool, and 2 more of machine 3", or "nothing"."""
    items = [(name, count) for name, count in rented if count]
    by_count: dict[int, list[str]] = {}
    for name, count in items[:most]:
        by_count.setdefault(count, []).append(called("machine", name))
    parts = [
        f"{count} more each of {', '.join(others)} and {last}"
        if others
        else f"{count} more of {last}"
        for count, (*others, last) in by_count.items()
    ]
    if len(items) > most:
        parts.append(f"copies of {counted(len(items) - most, 'other machine')}")
    return ", and ".join(parts) or "nothing"


def _restore_plan_1(problem: Problem, *saved: Any) -> Plan:
    """Pickles name this function, so it keeps its name and its arguments for good."""
    makespan, rented, proof, deadline, *columns = saved
    timetable = Timetable(problem._table.operations, makespan, *columns)
    return Plan(problem, timetable, rented, Proof(*proof), deadline)

"""Verifying a plan from any source.

This shares no logic with the rental arithmetic or the engine, so that it can catch them out.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple, SupportsFloat

from ._errors import InputError, called, counted, quoted
from ._numbers import Number, divided, exact, exact_at, plain, whole_at
from ._problem import Problem, require_problem


class Verdict(NamedTuple):
    """True if the plan is valid, affordable and optimal. If not, `message` has the first fault."""

    ok: bool
    message: str

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.message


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


def check(
    problem: Problem, plan: object, *, deadline: SupportsFloat | str | None = None
) -> Verdict:
    """Whether a plan is valid, within the budget and as short as can be.

    `plan` is a `Plan`, any object with `segments` (and perhaps `makespan`, `rented`, `cost` and
    `interruptions`), or just the segments, each as (job, machine, copy, start, duration). With a
    deadline, its own or the one given, it must meet that at the least cost instead.
    """
    require_problem(problem)
    segments = getattr(plan, "segments", plan)
    try:
        if isinstance(segments, str) or not isinstance(segments, Iterable):
            raise TypeError
        columns = list(zip(*segments, strict=True)) or [()] * 5
        jobs, machines, copies, starts, durations = columns
    except (TypeError, ValueError):
        raise InputError(
            "a plan's segments must each be (job, machine, copy, start, duration)"
        ) from None
    totals = [getattr(plan, name, None) for name in Claim._fields[5:]]
    claim = Claim(jobs, machines, copies, starts, durations, *totals)
    return judge(problem, claim, getattr(plan, "deadline", None) if deadline is None else deadline)


def judge(problem: Problem, claim: Claim, deadline: object = None) -> Verdict:
    due = None if deadline is None else exact_at(deadline, "deadline")
    try:
        return Verdict(True, _Audit(problem, claim).run(due))
    except (Fault, InputError) as fault:
        return Verdict(False, str(fault))


class _Audit:
    """One method for each rule. Times are in steps, and money is in the problem's coins."""

    def __init__(self, problem: Problem, claim: Claim) -> None:
        self.problem, self.claim = problem, claim
        self.jobs = _indices(claim.jobs, "job", len(problem.jobs))
        self.machines = _indices(claim.machines, "machine", len(problem.machines))
        self.copies = None if claim.copies is None else _indices(claim.copies, "copy", None)
        self.starts = self._in_steps(claim.starts, "start")
        self.durations = self._in_steps(claim.durations, "duration")
        self.ends = list(map(int.__add__, self.starts, self.durations))
        self.order = sorted(range(len(self.starts)), key=self.starts.__getitem__)
        self.makespan = self._stated_makespan()
        self.rented = self._stated_rental()
        self.cost = sum(map(int.__mul__, problem._coins, self.rented))
        self.available = list(map(int.__add__, problem.copies, self.rented))

        table = problem._table.operations
        self.lengths, self.loads = [0] * table.jobs, [0] * table.machines
        for job, machine, steps in zip(
            table.job_of, table.machine_of, table.durations, strict=True
        ):
            self.lengths[job] += steps
            self.loads[machine] += steps

    def run(self, deadline: Number | None) -> str:
        self._rents_what_is_offered()
        if deadline is None:
            self._keeps_to_the_budget()
        self._stays_inside_the_makespan()
        self._does_the_work()
        self._keeps_jobs_in_one_place()
        self._keeps_machines_within_capacity()
        self._keeps_copies_to_one_job()
        self._states_its_totals()
        if deadline is None:
            self._is_shortest()
        else:
            self._is_cheapest_in_time(deadline)
        best = "optimal" if deadline is None else "the best for the deadline"
        return (
            f"makespan {self._time(self.makespan)} is {best}; the rental costs "
            f"{self._money(self.cost)}; {counted(len(self.starts), 'segment')}"
        )

    def _in_steps(self, values: Sequence[Any], what: str) -> Sequence[int]:
        if (
            self.problem.step == 1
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
                raise Fault(f"{self._who(index)}: the {what} {error}") from None
        return steps

    def _steps(self, value: object) -> int:
        count, has_rest = divided(exact(value), self.problem.step)
        if has_rest:
            raise InputError(f"{quoted(value)} is not in whole steps of {plain(self.problem.step)}")
        return count

    def _stated_makespan(self) -> int:
        if self.claim.makespan is None:
            return max(self.ends, default=0)
        try:
            return self._steps(self.claim.makespan)
        except InputError as error:
            raise Fault(f"the makespan {error}") from None

    def _stated_rental(self) -> list[int]:
        owned = self.problem.copies
        if self.claim.rented is not None:
            rented = [whole_at(count, "the rental") for count in self.claim.rented]
            if len(rented) != len(owned):
                raise Fault(f"the rental lists {counted(len(rented), 'machine')} of {len(owned)}")
            return rented
        rented = [0] * len(owned)
        for machine, copy in zip(self.machines, self.copies or (), strict=False):
            rented[machine] = max(rented[machine], copy + 1 - owned[machine])
        return rented

    def _rents_what_is_offered(self) -> None:
        for machine, count in enumerate(self.rented):
            if count > self.problem.rentable[machine]:
                raise Fault(
                    f"it rents {count} more of {self._machine(machine)}, but only "
                    f"{self.problem.rentable[machine]} can be rented"
                )

    def _keeps_to_the_budget(self) -> None:
        if self.problem._money(self.cost) > self.problem.budget:
            budget = plain(self.problem.budget)
            raise Fault(f"the rental costs {self._money(self.cost)}, but the budget is {budget}")

    def _stays_inside_the_makespan(self) -> None:
        for index, end in enumerate(self.ends):
            if end == self.starts[index]:
                raise Fault(f"{self._who(index)}: the segment at {self._time(end)} has no length")
            if end > self.makespan:
                raise Fault(
                    f"{self._who(index)} ends at {self._time(end)}, after the makespan of "
                    f"{self._time(self.makespan)}"
                )

    def _does_the_work(self) -> None:
        table = self.problem._table.operations
        width = table.machines
        got: dict[int, int] = {}
        for job, machine, steps in zip(self.jobs, self.machines, self.durations, strict=True):
            pair = job * width + machine
            got[pair] = got.get(pair, 0) + steps
        for job, machine, steps in zip(
            table.job_of, table.machine_of, table.durations, strict=True
        ):
            self._require_time(job, machine, got.pop(job * width + machine, 0), steps)
        for pair, steps in got.items():
            self._require_time(pair // width, pair % width, steps, 0)

    def _require_time(self, job: int, machine: int, got: int, needed: int) -> None:
        if got != needed:
            raise Fault(
                f"{self._job(job)} gets {self._time(got)} on {self._machine(machine)}, "
                f"but needs {self._time(needed)}"
            )

    def _first_clash(self, holders: Sequence[object]) -> tuple[int, int] | None:
        """The earliest two segments that have the same holder at the same time."""
        latest: dict[object, int] = {}
        for index in self.order:
            before = latest.get(holders[index])
            if before is not None and self.ends[before] > self.starts[index]:
                return before, index
            latest[holders[index]] = index
        return None

    def _keeps_jobs_in_one_place(self) -> None:
        if clash := self._first_clash(self.jobs):
            places = " and on ".join(self._machine(self.machines[index]) for index in clash)
            when = self._time(self.starts[clash[1]])
            raise Fault(f"{self._job(self.jobs[clash[0]])} is on {places} at once, at time {when}")

    def _keeps_machines_within_capacity(self) -> None:
        """With c copies, a machine's (k + c)th start must not come before its kth end."""
        visits: dict[int, list[int]] = {}
        for index in self.order:
            visits.setdefault(self.machines[index], []).append(index)
        for machine, indices in visits.items():
            copies, ends = self.available[machine], sorted([self.ends[at] for at in indices])
            for index, end in zip(indices[copies:], ends, strict=False):
                moment = self.starts[index]
                if moment < end:
                    there = [at for at in indices if self.starts[at] <= moment < self.ends[at]]
                    who = ", ".join(self._job(self.jobs[at]) for at in there[:5])
                    raise Fault(
                        f"{self._machine(machine)} has {counted(copies, 'copy', 'copies')}, but at "
                        f"time {self._time(moment)} serves {counted(len(there), 'job')}: {who}"
                    )

    def _keeps_copies_to_one_job(self) -> None:
        if self.copies is None:
            return
        for index, copy in enumerate(self.copies):
            if copy >= self.available[self.machines[index]]:
                raise Fault(
                    f"{self._who(index)} uses copy {copy + 1}, which is neither owned nor rented"
                )
        if clash := self._first_clash(list(zip(self.machines, self.copies, strict=True))):
            first, second = clash
            raise Fault(
                f"{self._job(self.jobs[first])} and {self._job(self.jobs[second])} are both on "
                f"copy {self.copies[first] + 1} of {self._machine(self.machines[first])} at time "
                f"{self._time(self.starts[second])}"
            )

    def _states_its_totals(self) -> None:
        interruptions = len(self.starts) - len(self.problem._table.operations.durations)
        for what, stated, real in [
            ("cost", self.claim.cost, self.problem._money(self.cost)),
            ("interruptions", self.claim.interruptions, interruptions),
        ]:
            if stated is not None and exact_at(stated, what) != real:
                raise Fault(
                    f"it states {what} {quoted(stated)}, but the true figure is {plain(real)}"
                )

    def _least_cost(self, makespan: int, limits: Sequence[int]) -> int | None:
        """What it costs to be done by then with at most these copies, or None if none will do."""
        if makespan < max(self.lengths):
            return None
        cost = 0
        for machine, load in enumerate(self.loads):
            whole, rest = divmod(load, makespan or 1)
            needed = whole + (rest > 0)
            if needed > limits[machine]:
                return None
            cost += self.problem._coins[machine] * max(0, needed - self.problem.copies[machine])
        return cost

    def _on_offer(self) -> list[int]:
        return list(map(int.__add__, self.problem.copies, self.problem.rentable))

    def _is_shortest(self) -> None:
        cost = self._least_cost(self.makespan - 1, self._on_offer())
        if cost is not None and self.problem._money(cost) <= self.problem.budget:
            raise Fault(
                f"makespan {self._time(self.makespan)} is not optimal: "
                f"{self._time(self.makespan - 1)} is possible for a cost of {self._money(cost)}"
            )

    def _is_cheapest_in_time(self, deadline: Number) -> None:
        makespan = self._time(self.makespan)
        if self.problem._time(self.makespan) > deadline:
            raise Fault(f"makespan {makespan} misses the deadline of {plain(deadline)}")
        cost = self._least_cost(divided(deadline, self.problem.step)[0], self._on_offer())
        if cost is not None and cost < self.cost:
            raise Fault(
                f"the rental costs {self._money(self.cost)}, but one for {self._money(cost)} "
                "meets the deadline"
            )
        if self._least_cost(self.makespan - 1, self.available) is not None:
            raise Fault(f"makespan {makespan} is not optimal: the same rental can finish sooner")

    def _job(self, job: int) -> str:
        return called("job", self.problem.jobs[job])

    def _machine(self, machine: int) -> str:
        return called("machine", self.problem.machines[machine])

    def _who(self, index: int) -> str:
        return f"{self._job(self.jobs[index])} on {self._machine(self.machines[index])}"

    def _time(self, steps: int) -> str:
        return plain(self.problem._time(steps))

    def _money(self, coins: int) -> str:
        return plain(self.problem._money(coins))


def _indices(values: Sequence[Any], kind: str, count: int | None) -> Sequence[int]:
    if set(map(type, values)) - {int}:
        values = [
            whole_at(value, f"the {kind} of segment {at}") for at, value in enumerate(values, 1)
        ]
    if values and (min(values) < 0 or (count is not None and max(values) >= count)):
        at = values.index(min(values) if min(values) < 0 else max(values))
        raise Fault(f"segment {at + 1} is for {kind} {values[at] + 1}, which doesn't exist")
    return values

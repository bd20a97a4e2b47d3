"""A timetable, its rental, and the reason why none is shorter."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ._base.errors import InputError, counted
from ._base.lazy import Lazy
from ._base.numbers import Number, divided, plain, public_call
from ._model import tally
from ._model.previous import Booking, Entry, Issued, Previous
from ._model.rules import NO_RULES
from ._model.solution import Gap, Reason, Solution
from ._model.timetable import Timetable
from ._problem import Immutable, Problem, instance_of
from ._proof import Proof
from ._wording.sentences import Wording

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Segment(NamedTuple):
    """One unbroken stay of a job on one copy. Indices count from 0, owned copies first."""

    job: int
    machine: int
    copy: int
    start: Number
    duration: Number


class Round(NamedTuple):
    """A stretch in which no segment starts. `pairs` are the (job, machine) at work at first."""

    start: Number
    duration: Number
    pairs: tuple[tuple[int, int], ...]


class LeftOut(NamedTuple):
    """A request that is not in the plan. `reason` says what keeps it out."""

    job: int
    machine: int
    rank: int
    reason: str


class Change(NamedTuple):
    """A visit's start in the previous plan and in this one. It is None where there is no visit."""

    job: int
    machine: int
    before: Number | None
    after: Number | None


class Plan(Immutable):
    """What `solve` returns. Immutable.

    Attributes:
        problem, deadline: What was asked.
        makespan: When everything is done.
        rented, cost: The extra copies of each machine, and their price in all.
        interruptions: The number of segments less the number of operations.
        lower_bound: No plan within the budget finishes sooner. With a deadline, none at this cost.
            With requests or a previous plan, none that is as good on those.
        optimal: Whether the makespan is proven least, or with a deadline, the cost. With requests,
            whether the shortfall and the ranks are. With a previous plan, the changes too.
        proof: Why no plan is one step shorter, or else how much shorter one might be.
    """

    problem: Problem
    deadline: Number | None
    makespan: Number
    rented: tuple[int, ...]
    cost: Number
    interruptions: int
    lower_bound: Number
    optimal: bool
    proof: Proof
    _solution: Solution
    _wording: Wording
    _search: tuple[float | None, int]

    def __init__(
        self,
        problem: Problem,
        solution: Solution,
        deadline: Number | None,
        search: tuple[float | None, int] = (None, 0),
    ) -> None:
        instance = instance_of(problem)
        wording = Wording(instance, problem.budget if deadline is None else None, None)
        wording = wording.about(solution)
        kind, job, machine, steps, copies, coins, _ = solution.reason
        work = None if steps is None else instance.time(steps)
        cost = None if coins is None else instance.money(coins)
        is_shortest = solution.lower_bound == solution.timetable.makespan
        optimal = is_shortest if deadline is None else solution.is_cheapest
        if wording.has_choices:
            optimal = solution.gap is None and (is_shortest or bool(problem.ranks))
        vars(self).update(
            problem=problem,
            deadline=deadline,
            makespan=instance.time(solution.timetable.makespan),
            rented=tuple(solution.rented),
            cost=instance.money(instance.cost(solution.rented)),
            interruptions=solution.timetable.interruptions,
            lower_bound=instance.time(solution.lower_bound),
            optimal=optimal,
            proof=Proof(kind, wording.proof(solution), job, machine, work, copies, cost),
            _solution=solution,
            _wording=wording,
            _search=search,
        )

    @property
    def segments(self) -> Sequence[Segment]:
        """In order of start. They stay in arrays until they are asked for."""
        timetable, time = self._solution.timetable, instance_of(self.problem).time

        def segment(index: int) -> Segment:
            job, machine, copy, start, duration = timetable.row(index)
            return Segment(job, machine, copy, time(start), time(duration))

        def segments() -> Iterator[Segment]:
            *indices, starts, durations = timetable.columns()
            return map(Segment, *indices, map(time, starts), map(time, durations))

        return Lazy(len(timetable.copy), segment, segments)

    @cached_property
    def rounds(self) -> Sequence[Round]:
        """One begins wherever a segment starts. Each is made when it is asked for."""
        from ._model.arrays import Rounds

        rounds, time = Rounds(self._solution.timetable), instance_of(self.problem).time

        def timed(row: tuple[int, int, Any]) -> Round:
            return Round(time(row[0]), time(row[1]), row[2])

        return Lazy(rounds.count, lambda at: timed(rounds.at(at)), lambda: map(timed, rounds))

    def to_numpy(self) -> "NDArray[Any]":
        """Give all segments as one array.

        Returns:
            A structured array with the fields of `Segment`. Times are int64 for whole input, and
            float64 otherwise, or beyond 2^63.
        """
        from ._model.arrays import records_of

        return records_of(self._solution.timetable, self.problem.step, Segment._fields)

    def to_frame(self) -> Any:
        """Give all segments as a pandas frame.

        Returns:
            The columns of `to_numpy`, with the names of jobs and machines as categories.
        """
        import pandas as pd

        frame = pd.DataFrame(self.to_numpy())
        for kind, names in (("job", self.problem.jobs), ("machine", self.problem.machines)):
            frame[kind] = pd.Categorical.from_codes(frame[kind], names)
        return frame

    @cached_property
    def waiting(self) -> Number:
        """The time that all jobs spend between their visits, travel aside. Breaks count."""
        from ._model.waiting import waits

        instance = instance_of(self.problem)
        with public_call():
            return sum(waits(instance, self._solution.timetable, instance.clock))

    @cached_property
    def left_out(self) -> Sequence[LeftOut]:
        """The requests that don't fit, by job. None of them could simply be added."""
        instance = instance_of(self.problem)
        pairs = instance.pairs() if self._solution.left_out else []
        ranks = (instance.rules or NO_RULES).ranks
        return tuple(
            LeftOut(*pairs[at], ranks[pairs[at]], self._wording.cause(cause, *pairs[at]))
            for at, cause in self._solution.left_out
        )

    @cached_property
    def granted(self) -> tuple[int, ...]:
        """The number of requests in the plan, for each rank from 1 to the highest in use."""
        return tuple(tally.granted(instance_of(self.problem), self._solution.timetable))

    @cached_property
    def shortfall(self) -> int:
        """The visits that jobs lack to reach `min_visits`, added up."""
        return sum(tally.lacking(instance_of(self.problem), self._solution.timetable).values())

    @cached_property
    def changes(self) -> Sequence[Change]:
        """The visits that are new, moved or lost since the previous plan, by job."""
        previous, instance = self._solution.previous, instance_of(self.problem)
        if previous is None:
            return ()
        result, pairs = [], instance.pairs()
        for at, start in tally.changed(previous, self._solution.timetable):
            before = previous.bookings[at].time if at in previous.bookings else None
            result.append(
                Change(*pairs[at], before, None if start is None else instance.time(start))
            )
        return tuple(result)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plan) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((self.problem, self.makespan, self.rented))

    def __reduce__(self) -> tuple[Any, ...]:
        solution, timetable = self._solution, self._solution.timetable
        segments = timetable.operation, timetable.copy, timetable.start, timetable.end
        saved = (
            self.deadline,
            (timetable.makespan, *segments),
            self.rented,
            solution.lower_bound,
            tuple(solution.reason)[:6],  # Pools came later, and need a later version.
            solution.is_cheapest,
            solution.is_in_rounds,
        )
        if not (solution.left_out or solution.gap or solution.previous):
            return _restore_plan_2, (self.problem, *saved)
        gap = solution.gap and tuple(solution.gap)
        previous = solution.previous and _plain_previous(solution.previous)
        return _restore_plan_3, (self.problem, saved, tuple(solution.left_out), gap, previous)

    def __repr__(self) -> str:
        interruptions = counted(self.interruptions, "interruption")
        return f"<Plan: makespan {plain(self.makespan)}, cost {plain(self.cost)}, {interruptions}>"

    def __str__(self) -> str:
        return self._wording.synopsis(self._solution)


def solution_of(plan: object) -> Solution:
    """The one way from a `Plan` to its integer form."""
    if not isinstance(plan, Plan):
        raise InputError(f"expected a Plan, not {type(plan).__name__}: see solve")
    return plan._solution


def search_of(plan: Plan) -> tuple[float | None, int]:
    """The effort and the seed that it was made with, which its side searches get too."""
    return plan._search


def revision_of(plan: Plan) -> int:
    """How often it has been planned again."""
    previous = plan._solution.previous
    return previous.revision + 1 if previous else 0


def issued_of(plan: Plan) -> Issued:
    problem, clock, entries = plan.problem, instance_of(plan.problem).clock, []
    for job, machine, copy, start, duration in plan.segments:
        names = problem.jobs[job], problem.machines[machine]
        wall = clock.wall(start) if clock else None
        entries.append(Entry(*names, copy, start, duration, wall))
    return Issued(entries, dict(zip(problem.machines, plan.rented, strict=True)), revision_of(plan))


def _plain_previous(previous: Previous) -> tuple[Any, ...]:
    """So that a pickle names no private class."""
    bookings = {at: tuple(booking) for at, booking in previous.bookings.items()}
    dropped = list(map(tuple, previous.dropped))
    return bookings, list(previous.rented), previous.now, dropped, previous.revision


def _restore_plan_1(problem: Problem, *saved: Any) -> Plan:
    """Pickles name this function and the next two, so their names and arguments must stay."""
    makespan, rented, (kind, _, job, machine, work, copies, cost), deadline, *columns = saved
    instance = instance_of(problem)
    coins = None if cost is None else divided(cost, instance.coin)[0]
    reason = Reason(
        kind, job, machine, None if work is None else instance.steps(work), copies, coins
    )
    timetable = Timetable(instance.operations, makespan, *columns)
    solution = Solution(timetable=timetable, rented=rented, lower_bound=makespan, reason=reason)
    return Plan(problem, solution, deadline)


def _restore_plan_2(
    problem: Problem,
    deadline: Number | None,
    columns: Any,
    rented: Sequence[int],
    lower_bound: int,
    reason: Any,
    is_cheapest: bool,
    is_in_rounds: bool = False,  # The oldest pickles of this version lack it.
) -> Plan:
    timetable = Timetable(instance_of(problem).operations, *columns)
    solution = Solution(
        timetable=timetable,
        rented=rented,
        lower_bound=lower_bound,
        reason=Reason(*reason),
        is_cheapest=is_cheapest,
        is_in_rounds=is_in_rounds,
    )
    return Plan(problem, solution, deadline)


def _restore_plan_3(problem: Problem, saved: Any, left_out: Any, gap: Any, previous: Any) -> Plan:
    if previous:
        bookings, rented, now, dropped, revision = previous
        bookings = {at: Booking(*booking) for at, booking in bookings.items()}
        previous = Previous(bookings, rented, now, [Entry(*entry) for entry in dropped], revision)
    plan = _restore_plan_2(problem, *saved)
    solution = plan._solution._replace(left_out=left_out, gap=gap and Gap(*gap), previous=previous)
    return Plan(problem, solution, plan.deadline)

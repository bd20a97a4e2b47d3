"""A timetable, its rental, and the reason why none is shorter."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ._base.errors import InputError, counted
from ._base.lazy import Brief, Lazy
from ._base.limits import MAX_VISITS
from ._base.numbers import Number, divided, plain, public_call
from ._model import tally
from ._model.clock import Clock
from ._model.instance import Instance
from ._model.operations import Operations
from ._model.previous import Booking, Entry, Issued, IssuedRest, Previous
from ._model.record import Record
from ._model.solution import Gap, Reason, Solution
from ._model.tasks import Placement, RestTaken
from ._model.timetable import Timetable
from ._model.visits import VisitTerms
from ._parse.full_record import with_derived_record
from ._problem import Immutable, Problem, instance_of
from ._proof import Proof
from ._records import PlannedRests, PlannedRounds, PlannedVisits, rest_records, visit_records
from ._sent.changes import Difference, differences
from ._sent.making import record_of, superseding
from ._wording.causes import Causes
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
    """A request that is not in the plan. `reason` says what keeps it out.

    `machine` is that of its first need. Of a pool, it is the first member that the job may get.
    """

    job: int
    machine: int
    rank: int
    reason: str


class Change(NamedTuple):
    """A visit's start in the previous plan and in this one. It is None where there is no visit.

    `machine` is that of its first need. The two starts are equal if something else has changed:
    a member, the room, the date or the length.
    """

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
            whether the shortfall and the ranks are. With a previous plan, the changes too, and
            with `min_visitors` the shortfall.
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
    _sent: Record | None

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
        is_best = (
            (is_shortest or instance.has_requests) if deadline is None else solution.is_cheapest
        )
        vars(self).update(
            problem=problem,
            deadline=deadline,
            makespan=instance.time(solution.timetable.makespan),
            rented=tuple(solution.rented),
            cost=instance.money(instance.cost(solution.rented)),
            interruptions=solution.timetable.interruptions,
            lower_bound=instance.time(solution.lower_bound),
            optimal=is_best and solution.gap is None,
            proof=Proof(kind, wording.proof(solution), job, machine, work, copies, cost),
            _solution=solution,
            _wording=wording,
            _search=search,
            _sent=solution.previous and solution.previous.sent,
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
    def visits(self) -> PlannedVisits:
        """Each visit with its names, in order of start. An interrupted one has only segments."""
        if self.interruptions:
            raise InputError("this plan interrupts visits, so it has only segments")
        with public_call():
            return visit_records(instance_of(self.problem), self._solution, self.problem.date)

    @cached_property
    def rests(self) -> PlannedRests:
        """Who rests when, in order of start."""
        with public_call():
            return rest_records(instance_of(self.problem), self._solution, self.problem.date)

    @cached_property
    def rounds(self) -> PlannedRounds[Round]:
        """One begins wherever a segment starts. Each is made when it is asked for."""
        return PlannedRounds(instance_of(self.problem), self._solution.timetable, Round)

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
        """The time that all jobs spend between visits, less travel and rests. Breaks count."""
        from ._model.waiting import waits

        instance = instance_of(self.problem)
        with public_call():
            return sum(waits(instance, self._solution, instance.clock))

    @cached_property
    def left_out(self) -> Sequence[LeftOut]:
        """The requests that don't fit, in the problem's order. None could simply be added."""
        if not self._solution.left_out:
            return ()
        instance, causes = instance_of(self.problem), Causes(self._wording, self._solution)
        visits = instance.visits()
        requests = ((visits[at], cause) for at, cause in self._solution.left_out)
        return Brief(
            LeftOut(k.job, _first_machine(instance, k), k.rank or 0, causes.sentence(cause, k))
            for k, cause in requests
        )

    @cached_property
    def granted(self) -> tuple[int, ...]:
        """The number of requests in the plan, for each rank from 1 to the highest in use."""
        return tuple(tally.granted(instance_of(self.problem), self._solution))

    @cached_property
    def shortfall(self) -> int:
        """What jobs lack to reach `min_visits`, and machines to reach `min_visitors`, added up."""
        lacks = tally.lacking_visits, tally.lacking_visitors
        return sum(sum(lack(instance_of(self.problem), self._solution).values()) for lack in lacks)

    @cached_property
    def changes(self) -> Sequence[Change]:
        """The visits that are new, changed or lost since the previous plan.

        They are in the problem's order.
        """
        return Brief(change for _, change in changes_by_visit(self))

    @cached_property
    def _record(self) -> Record:
        with public_call():
            clock = instance_of(self.problem).clock
            return record_of(self.problem, self._solution, clock, self._sent)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plan) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((self.problem, self.makespan, self.rented))

    def __reduce__(self) -> tuple[Any, ...]:
        previous, (restore, saved) = self._solution.previous, self._without_the_record()
        if not (previous and previous.sent):
            return restore, saved
        from ._sent.saving import lines_of

        records = [list(lines_of(k)) for k in (previous.sent, Record(previous.restored))]
        past = sorted(previous.done), dict(previous.departed)
        return _restore_plan_5, (restore, saved, records, dict(previous.ids), *past)

    def _without_the_record(self) -> tuple[Any, Any]:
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
        is_new = solution.listed is not None or solution.rests or solution.reason.pools
        if not (is_new or solution.left_out or solution.gap or solution.previous):
            return _restore_plan_2, (self.problem, *saved)
        gap = solution.gap and tuple(solution.gap)
        previous = solution.previous and _plain_previous(solution.previous)
        choices = self.problem, saved, tuple(solution.left_out), gap, previous
        if not is_new:
            return _restore_plan_3, choices
        rests = list(map(tuple, solution.rests))
        return _restore_plan_4, (choices, _plain_listed(solution), rests, solution.reason.pools)

    def __repr__(self) -> str:
        interruptions = counted(self.interruptions, "interruption")
        return f"<Plan: makespan {plain(self.makespan)}, cost {plain(self.cost)}, {interruptions}>"

    def __str__(self) -> str:
        with public_call():
            return self._on_the_clock().synopsis(self._solution)

    def _repr_html_(self) -> str:
        from ._wording.notebook import plan_html

        with public_call():
            return plan_html(self._on_the_clock(), self._solution)

    def _on_the_clock(self) -> Wording:
        instance, makespan = instance_of(self.problem), self._solution.timetable.makespan
        words = Wording.up_to(instance, makespan, self._wording.budget, self.problem.date)
        return words.about(self._solution)


def solution_of(plan: object) -> Solution:
    """The one way from a `Plan` to its integer form."""
    if not isinstance(plan, Plan):
        raise InputError(f"expected a Plan, not {type(plan).__name__}: see solve")
    return plan._solution


def search_of(plan: Plan) -> tuple[float | None, int]:
    """The effort and the seed that it was made with, which its side searches get too."""
    return plan._search


def revision_of(plan: Plan) -> int:
    """How many plans have gone out before it."""
    return plan._sent.revision + 1 if plan._sent else 0


def sent_before(plan: Plan) -> Record | None:
    """The record that went out, which its changes are counted from."""
    return plan._sent


def against(plan: Plan, sent: Record | None, exported: Record | None = None) -> Plan:
    """The same timetable, as the successor of another record than the one that it started from.

    `exported` is what calendars may have beside that, which its own must bring up to date too.
    """
    result = Plan(plan.problem, plan._solution, plan.deadline, plan._search)
    vars(result)["_sent"] = sent
    if exported:
        vars(result)["_record"] = superseding(result._record, exported)
    return result


def record_for(plan: Plan, clock: Clock | None = None) -> Record:
    """On its own clock, unless it is shown with another."""
    if clock is None or clock is instance_of(plan.problem).clock:
        return plan._record
    return record_of(plan.problem, plan._solution, clock, plan._sent)


def saves_a_record(plan: Plan, clock: Clock | None) -> bool:
    """Whether a record says more than the timetable does."""
    instance = instance_of(plan.problem)
    has_people = bool(instance.job_details or instance.machine_details)
    is_an_event = plan.problem.date or (not plan.problem.interruptible and (clock or has_people))
    return bool(plan._sent or is_an_event) and len(plan.segments) <= 10 * MAX_VISITS


def differences_of(plan: Plan) -> list[Difference]:
    return differences(plan._sent, plan._record) if plan._sent else []


def changes_by_visit(plan: Plan) -> list[tuple[int, Change]]:
    """Without the visits that the problem no longer has."""
    previous, instance = plan._solution.previous, instance_of(plan.problem)
    if previous is None:
        return []
    visits, visit_of = instance.visits(), {told: at for at, told in previous.ids.items()}
    placements, result = {each.task: each for each in plan._solution.placements()}, []
    matched_to = {k.visit: visit_of[k.id] for k in plan._record.visits() if k.id in visit_of}
    for before, after in differences_of(plan):
        at = visit_of.get(before.id) if before else None
        booking = None if at is None else previous.bookings.get(at)
        if after:
            at = after.visit
        while not after and at in matched_to:  # It took the place of one that is left out.
            at = matched_to[at]
        if at is not None:
            machine = _first_machine(instance, visits[at], placements[at] if after else booking)
            starts = booking.time if booking else None, after.when.start if after else None
            result.append((at, Change(visits[at].job, machine, *starts)))
    return sorted(result, key=lambda each: each[0])


def issued_of(plan: Plan) -> Issued:
    record, is_listed = plan._record, instance_of(plan.problem).listed is not None
    entries = []
    for told in record.visits():
        start, wall, day = told.when
        for machine, copy in zip(told.machines, told.copies, strict=True):
            entry = Entry(told.job or "", machine, copy, start, told.duration, wall, date=day)
            entries.append(
                entry._replace(about=told.about, visit=told.visit) if is_listed else entry
            )
    return Issued(entries, record.rented, record.revision, list(_issued_rests(plan)), record)


def _issued_rests(plan: Plan) -> Iterator[IssuedRest]:
    clock = instance_of(plan.problem).clock
    for job, machine, copy, start, duration, starts_at, _ in plan.rests:
        owner = ("job", job, 0) if job is not None else ("machine", machine or "", copy or 0)
        wall, day = clock.wall(start) if clock else None, starts_at.date() if starts_at else None
        yield IssuedRest(*owner, start, duration, wall, day)


def _first_machine(
    instance: Instance, visit: VisitTerms, held: Placement | Booking | None = None
) -> int:
    """The machine that met its first need, or else the first that might."""
    if held and held.machines and held.machines[0] >= 0:
        return held.machines[0]
    need = visit.needs[0]
    return (tally.candidates(instance, visit.job, need) or instance.members(need))[0]


def _plain_previous(previous: Previous) -> tuple[Any, ...]:
    """So that a pickle names no private class."""
    bookings = {at: _plain(booking) for at, booking in previous.bookings.items()}
    dropped = list(map(_plain, previous.dropped))
    return bookings, list(previous.rented), previous.now, dropped, previous.revision


def _plain(record: Booking | Entry) -> tuple[Any, ...]:
    """Without the optional fields where none is in use, since those came with a later version."""
    required = len(record) - len(record._field_defaults)
    is_plain = record[required:] == tuple(record._field_defaults.values())
    if is_plain:
        return record[:required]
    return tuple(_plain(field) if isinstance(field, Entry) else field for field in record)


def _plain_listed(solution: Solution) -> tuple[Any, ...] | None:
    """The placements of listed visits, and the operations that their timetable has."""
    if solution.listed is None:
        return None
    own = solution.timetable.operations
    return list(map(tuple, solution.listed)), own.job_of, own.machine_of, own.durations


def _restore_plan_1(problem: Problem, *saved: Any) -> Plan:
    """Pickles name this function and the next four, so their names and arguments must stay."""
    makespan, rented, (kind, _, job, machine, work, copies, cost), deadline, *columns = saved
    instance = instance_of(problem)
    coins = None if cost is None else divided(cost, instance.coin)[0]
    reason = Reason(
        kind, job, machine, None if work is None else instance.steps(work), copies, coins
    )
    timetable = Timetable(instance.operations, makespan, *columns)
    solution = Solution(timetable=timetable, rented=rented, lower_bound=makespan, reason=reason)
    return Plan(problem, solution, deadline)


def _restore_plan_2(problem: Problem, deadline: Number | None, *saved: Any) -> Plan:
    return Plan(problem, _solution_2(problem, *saved), deadline)


def _restore_plan_3(problem: Problem, saved: Any, *choices: Any) -> Plan:
    return Plan(problem, _solution_3(problem, saved, *choices), saved[0])


def _restore_plan_4(choices: Any, listed: Any, rests: Any, pools: tuple[int, ...]) -> Plan:
    problem, saved = choices[:2]
    solution = _solution_3(*choices)
    solution = solution._replace(
        reason=solution.reason._replace(pools=pools), rests=[RestTaken(*rest) for rest in rests]
    )
    if listed is not None:
        own = Operations(len(problem.jobs), len(problem.machines))
        placements, own.job_of, own.machine_of, own.durations = listed
        solution = solution._replace(
            timetable=solution.timetable._replace(operations=own),
            listed=[Placement(*each) for each in placements],
        )
    return Plan(problem, solution, saved[0])


def _restore_plan_5(
    restore: Any, saved: Any, records: Any, ids: Any, done: Any, departed: Any
) -> Plan:
    """One of the earlier forms, with the record that went out."""
    from ._sent.saving import record_in_lines

    plan, (sent, restored) = restore(*saved), map(record_in_lines, records)
    previous = plan._solution.previous._replace(
        sent=sent, ids=ids, done=frozenset(done), departed=departed, restored=restored.entries
    )
    return Plan(plan.problem, plan._solution._replace(previous=previous), plan.deadline)


def _solution_2(
    problem: Problem,
    columns: Any,
    rented: Sequence[int],
    lower_bound: int,
    reason: Any,
    is_cheapest: bool,
    is_in_rounds: bool = False,  # The oldest pickles of this version lack it.
) -> Solution:
    return Solution(
        timetable=Timetable(instance_of(problem).operations, *columns),
        rented=rented,
        lower_bound=lower_bound,
        reason=Reason(*reason),
        is_cheapest=is_cheapest,
        is_in_rounds=is_in_rounds,
    )


def _booking(*fields: Any) -> Booking:
    booking = Booking(*fields)
    return booking._replace(entry=booking.entry and Entry(*booking.entry))


def _solution_3(problem: Problem, saved: Any, left_out: Any, gap: Any, previous: Any) -> Solution:
    if previous:
        bookings, rented, now, dropped, revision = previous
        bookings = {at: _booking(*booking) for at, booking in bookings.items()}
        previous = Previous(bookings, rented, now, [Entry(*entry) for entry in dropped], revision)
        previous = with_derived_record(previous, instance_of(problem), problem.date)
    solution = _solution_2(problem, *saved[1:])
    return solution._replace(left_out=left_out, gap=gap and Gap(*gap), previous=previous)

"""What a plan puts into calendars, each with an identity that lasts when it is planned again."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from .._base.errors import InputError
from .._base.numbers import Number
from .._model.clock import DAY
from .._model.visits import VisitTerms
from .overview import Overview
from .rows import Rest, Visit

# A job, its machines that are in no pool, and a label. Moves and other members leave it the same.
Kind = tuple[str, tuple[str, ...], str | None]
Identity = tuple[object, ...]


class Appointment(NamedTuple):
    """A rest has either no job or no machines."""

    identity: Identity
    job: str | None
    machines: Sequence[str]
    start: datetime
    end: datetime
    about: str | None = None
    place: str = ""
    is_cancelled: bool = False
    is_rest: bool = False
    is_only_for_machines: bool = False


class Appointments:
    """A plan numbers its visits of one kind in the problem's order, and their parts by time.

    So an identity follows from the plan that has it, and those of a previous plan are known.
    """

    def __init__(self, view: Overview) -> None:
        assert view.clock
        self.view, self.clock, self.instance = view, view.clock, view.instance
        self.pooled = {self.instance.machines[k] for p in self.instance.pools for k in p.members}
        self.terms = self.instance.visits()
        needs = {need for visit in self.terms for need in visit.needs}
        self.named = set(self._names([k for k in needs if self.instance.pool_of(k) is None]))

    def visits(self) -> list[Appointment]:
        """With the cancelled ones, so that a calendar takes them out."""
        present = {each.identity for each in self._planned}
        lost = [each for each in self._earlier if each.identity not in present]
        return [*self._planned, *lost]

    def withdrawn(self) -> Iterator[Appointment]:
        """A visit that goes on with another member must leave the calendar of the earlier one."""
        planned = {each.identity: each.machines for each in self._planned}
        for old in self._earlier:
            staying = planned.get(old.identity, old.machines)
            if gone := [machine for machine in old.machines if machine not in staying]:
                yield old._replace(machines=gone, is_only_for_machines=True)

    def rests(self) -> Iterator[Appointment]:
        """One outside its owner's hours is no appointment, but an earlier plan may have had it."""
        view, counts = self.view, Counter[Identity]()
        for rest in view.rests:
            job, lane = rest.job, rest.lane
            name, machines, copy = None, [], 0
            if job is not None:
                name = self.instance.jobs[job]
            if lane is not None:
                machine = view.machine_of(lane)
                machines, copy = self._names([machine]), lane - view.first_lane[machine]
            owner = "rest", name, *machines, copy
            entry = Appointment((owner, counts[owner]), name, machines, *self._span(rest))
            if view.is_within_hours(rest):
                yield entry._replace(is_rest=True)
            elif view.solution.previous:
                yield entry._replace(is_rest=True, is_cancelled=True)
            counts[owner] += 1

    @cached_property
    def _planned(self) -> list[Appointment]:
        view, rows = self.view, []
        for visit in view.visits_of_jobs():
            job, about = self.instance.jobs[visit.job], self.terms[visit.position].about
            machines = self._names(list(map(view.machine_of, visit.lanes)))
            copies = ", ".join(str(lane) for lane in view.lanes(visit) if lane.copy)
            details = *self._span(visit), about, view.rooms(visit) or copies
            kind = self._kind(job, machines, self._telling(about))
            rows.append((visit.position, kind, Appointment((), job, machines, *details)))
        return _identified(rows)

    @cached_property
    def _earlier(self) -> list[Appointment]:
        """Every visit of the previous plan, as it would be cancelled."""
        previous, rows = self.view.solution.previous, []
        if previous is None:
            return []
        for at, booking in previous.bookings.items():
            visit, old = self.terms[at], booking.entry
            if booking.wall is None:
                continue
            job, about = self.instance.jobs[visit.job], old.about if old else visit.about
            machines = old.machines if old else self._names(visit.needs)
            span = self._earlier_span(booking.wall, self.instance.time(booking.steps), booking.date)
            kind = self._kind(
                job, self._without_former_members(machines, visit), self._telling(about)
            )
            position = at if old is None or old.visit is None else old.visit
            rows.append((position, kind, Appointment((), job, machines, *span, about)))
        for old in previous.dropped:
            machines = old.machines or [old.machine]
            wall = self.clock.wall(old.start) if old.wall is None else old.wall
            span = self._earlier_span(wall, old.duration, old.date)
            entry = Appointment((), old.job, machines, *span, old.about)
            rows.append((old.visit or 0, self._kind(old.job, machines, old.about), entry))
        return [each._replace(is_cancelled=True) for each in _identified(rows)]

    def _without_former_members(self, machines: Sequence[str], visit: VisitTerms) -> Sequence[str]:
        """Where a visit needs a pool, a machine that nobody needs by name is taken for a member."""
        has_pool = any(self.instance.pool_of(need) is not None for need in visit.needs)
        if has_pool and len(machines) == len(visit.needs):
            return [name for name in machines if name in self.named]
        return machines

    def _span(self, row: Visit | Rest) -> tuple[datetime, datetime]:
        walls = self.clock.wall(row.start), self.clock.wall(row.end, is_end=True)
        return self._moment(walls[0]), self._moment(walls[1], is_end=True)

    def _earlier_span(
        self, wall: Number, duration: Number, day: date | None
    ) -> tuple[datetime, datetime]:
        """Its day may be none of the plan's any more."""
        if day is None:
            return self._moment(wall), self._moment(wall + duration, is_end=True)
        start = datetime.combine(day, self._moment(wall % DAY).time())
        return start, start + timedelta(seconds=round(60 * duration))

    def _moment(self, wall: Number, is_end: bool = False) -> datetime:
        moment = self.clock.date_and_time(wall, self.view.problem.date, is_end)
        if moment is None:
            raise InputError("this plan goes on beyond the last year that a calendar has")
        return moment

    def _names(self, machines: Sequence[int]) -> list[str]:
        return [self.instance.machines[machine] for machine in machines]

    def _telling(self, about: str | None) -> str | None:
        """In a matrix the job and the machine say which visit it is, whatever its label."""
        return None if self.instance.listed is None else about

    def _kind(self, job: str, machines: Sequence[str], about: str | None) -> Kind:
        is_matrix = self.instance.listed is None
        return job, tuple(sorted(k for k in machines if is_matrix or k not in self.pooled)), about


def _identified(rows: Sequence[tuple[int, Kind, Appointment]]) -> list[Appointment]:
    """Each row has the position of its visit in the problem. The order of the rows is kept."""
    counts, result = Counter[Kind](), [row[2] for row in rows]
    for at in sorted(range(len(rows)), key=lambda at: rows[at][0]):
        kind = rows[at][1]
        result[at] = result[at]._replace(identity=_identity(kind, counts[kind]))
        counts[kind] += 1
    return result


def _identity(kind: Kind, number: int) -> Identity:
    """The shorter form is that of the calendars that have gone out since release 1.2.0."""
    job, machines, about = kind
    if len(machines) == 1 and about is None:
        return job, machines[0], number
    return job, machines, about, number

"""What a plan puts into calendars, each with an identity that lasts when it is planned again."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from .._base.errors import InputError
from .._base.numbers import Number
from .._model.clock import DAY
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
    """Visits of one kind are numbered in the problem's order, and so are the parts of a visit."""

    def __init__(self, view: Overview) -> None:
        assert view.clock
        self.view, self.clock, self.instance = view, view.clock, view.instance
        self.pooled = {self.instance.machines[k] for p in self.instance.pools for k in p.members}
        self.counts = Counter[Kind]()
        self.terms, self.kinds, self.numbers = self.instance.visits(), list[Kind](), list[int]()
        for visit in self.terms:
            named = [need for need in visit.needs if self.instance.pool_of(need) is None]
            kind = self._kind(self.instance.jobs[visit.job], self._names(named), visit.about)
            self.kinds.append(kind)
            self.numbers.append(self.counts[kind])
            self.counts[kind] += 1

    def visits(self) -> list[Appointment]:
        """With the cancelled ones, so that a calendar takes them out."""
        present = {each.identity for each in self._planned}
        lost = [each for each in self._earlier if each.identity not in present]
        return [*self._planned, *lost]

    def withdrawn(self) -> Iterator[Appointment]:
        """A visit that goes on with another member must leave the calendar of the earlier one.

        If one of several alike was dropped, it is not known which number each had before. Then
        each that the member doesn't hold now is withdrawn.
        """
        planned = {each.identity: each for each in self._planned}
        previous, seen = self.view.solution.previous, set[tuple[Identity, str]]()
        dropped = previous.dropped if previous else ()
        shifted = Counter(self._kind(k.job, k.machines or [k.machine], k.about) for k in dropped)
        cancelled = {k.identity: k for k in self._earlier if k.identity not in planned}
        for old in self._earlier:
            kind = self._kind(old.job or "", old.machines, old.about)
            identities = [old.identity]
            if kind in shifted:
                identities = [_identity(kind, k) for k in range(self.counts[kind] + shifted[kind])]
            for identity in identities:
                told = (planned.get(identity) or cancelled[identity]).machines
                gone = [k for k in old.machines if k not in told and (identity, k) not in seen]
                seen.update((identity, machine) for machine in gone)
                if gone:
                    yield old._replace(identity=identity, machines=gone, is_only_for_machines=True)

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
        view, parts, result = self.view, defaultdict[int, int](int), []
        for visit in view.visits_of_jobs():
            at, machines = visit.position, self._names(list(map(view.machine_of, visit.lanes)))
            identity = _identity(self.kinds[at], self.numbers[at] + parts[at])
            span = self._span(visit)
            copies = ", ".join(str(lane) for lane in view.lanes(visit) if lane.copy)
            details = self.terms[at].about, view.rooms(visit) or copies
            result.append(Appointment(identity, self.kinds[at][0], machines, *span, *details))
            parts[at] += 1
        return result

    @cached_property
    def _earlier(self) -> list[Appointment]:
        """Every visit of the previous plan, as it would be cancelled."""
        previous, result = self.view.solution.previous, list[Appointment]()
        if previous is None:
            return result
        for at, booking in previous.bookings.items():
            if booking.wall is not None:
                identity = _identity(self.kinds[at], self.numbers[at])
                held = [k for k in booking.machines or self.terms[at].needs if k >= 0]
                span = self._earlier_span(
                    booking.wall, self.instance.time(booking.steps), booking.date
                )
                job, _, about = self.kinds[at]
                result.append(Appointment(identity, job, self._names(held), *span, about))
        counts = self.counts.copy()
        for entry in previous.dropped:
            machines = entry.machines or [entry.machine]
            kind = self._kind(entry.job, machines, entry.about)
            wall = self.clock.wall(entry.start) if entry.wall is None else entry.wall
            identity = _identity(kind, counts[kind])
            span = self._earlier_span(wall, entry.duration, entry.date)
            result.append(Appointment(identity, entry.job, machines, *span, entry.about))
            counts[kind] += 1
        return [each._replace(is_cancelled=True) for each in result]

    def _span(self, row: Visit | Rest) -> tuple[datetime, datetime]:
        walls = self.clock.wall(row.start), self.clock.wall(row.end, is_end=True)
        return self._moment(walls[0]), self._moment(walls[1])

    def _earlier_span(
        self, wall: Number, duration: Number, day: date | None
    ) -> tuple[datetime, datetime]:
        """Its day may be none of the plan's any more."""
        if day is None:
            return self._moment(wall), self._moment(wall + duration)
        start = datetime.combine(day, self._moment(wall % DAY).time())
        return start, start + timedelta(seconds=round(60 * duration))

    def _moment(self, wall: Number) -> datetime:
        moment = self.clock.date_and_time(wall, self.view.problem.date)
        if moment is None:
            raise InputError("this plan goes on beyond the last year that a calendar has")
        return moment

    def _names(self, machines: Sequence[int]) -> list[str]:
        return [self.instance.machines[machine] for machine in machines]

    def _kind(self, job: str, machines: Sequence[str], about: str | None) -> Kind:
        is_matrix = self.instance.listed is None
        return job, tuple(sorted(k for k in machines if is_matrix or k not in self.pooled)), about


def _identity(kind: Kind, number: int) -> Identity:
    """The shorter form is that of the calendars that have gone out since release 1.2.0."""
    job, machines, about = kind
    if len(machines) == 1 and about is None:
        return job, machines[0], number
    return job, machines, about, number

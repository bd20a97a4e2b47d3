"""Matching the plan that went out to a changed problem, by names and by clock time."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from .._base.errors import InputError, quoted
from .._base.notes import note
from .._base.numbers import EXACT, Number, divided, plain, rounded_up
from .._base.remedies import option
from .._model.clock import DAY, Clock, wall_label
from .._model.instance import Instance
from .._model.previous import GONE, Booking, Earlier, Entry, Issued, IssuedRest, Previous
from .._model.tasks import RestTaken
from .bare_times import note_bare_time
from .clock import BeforeTheStart
from .days import wall_at
from .moments import moment_at
from .terms import name_index


def matched(
    instance: Instance, issued: Issued, now: object, first_day: date | None = None
) -> Previous:
    moment = None if now is None else _now(now, instance.clock)
    matcher = _Matcher(instance, issued, _Calendar(instance, issued.entries, first_day), moment)
    if instance.listed is None:
        matcher.match_matrix()
    else:
        matcher.match_list()
    _require_same_event(issued, instance, len(matcher.bookings))
    steps = None if moment is None else rounded_up(moment, instance.step)
    rented = list(map(min, matcher.rented, instance.rentable))
    rests = list(matcher.rests(issued.rests))
    return Previous(
        matcher.bookings, rented, steps, matcher.dropped, issued.revision, matcher.departed, rests
    )


class _Calendar:
    """Where the entries lie on the changed problem's clock."""

    def __init__(
        self, instance: Instance, entries: Sequence[Entry], first_day: date | None
    ) -> None:
        self.instance, self.clock, self.first_day = instance, instance.clock, first_day
        dates = {entry.date for entry in entries if entry.date}
        if self.clock and self.clock.dates:
            self.goes_by_date = not dates.isdisjoint(self.clock.dates)
            if dates and not self.goes_by_date:
                note(
                    "the previous plan has none of these dates, so the whole event counts as "
                    "postponed: its day 1 is now the first listed day, and so on"
                )
        else:  # By date only if the previous plan had listed days with a gap between them.
            firsts = {k.date.toordinal() - (k.wall or 0) // DAY for k in entries if k.date}
            self.goes_by_date = len(firsts) > 1 and first_day in dates

    def booking(self, entry: Entry | IssuedRest) -> Booking:
        clock, time, is_open = self.clock, entry.start, True
        wall = entry.wall if clock else None
        day = entry.date if self.goes_by_date else None
        if clock and wall is not None:
            minute, is_listed = self._on_its_date(clock, int(wall), day)
            is_open = is_listed and clock.is_open(minute)
            time = clock.working(minute)
            if wall % 1:  # A clock time is written to the second, and a start may be finer.
                time = EXACT.add(time, entry.start % 1)
            if is_listed:
                wall += minute - int(wall)
        elif clock:
            wall = clock.wall(time)
        start, has_rest = divided(max(0, time), self.instance.step)
        steps = rounded_up(entry.duration, self.instance.step)
        can_start = is_open and not has_rest
        return Booking(time, start if can_start else None, steps, entry.copy, wall, date=day)

    def _on_its_date(self, clock: Clock, wall: int, day: date | None) -> tuple[int, bool]:
        """The wall time, and whether the event still has that day. If not, the next midnight."""
        if day is None:
            return wall, True
        if clock.dates:
            found = wall_at(clock, day, wall % DAY)
            return (bisect_right(clock.dates, day) * DAY, False) if found is None else (found, True)
        days = (day - (self.first_day or day)).days
        return (days * DAY + wall % DAY, True) if days >= 0 else (0, False)


class _Matcher:
    def __init__(
        self, instance: Instance, issued: Issued, calendar: _Calendar, now: Number | None
    ) -> None:
        self.instance, self.entries, self.calendar, self.now = (
            instance,
            issued.entries,
            calendar,
            now,
        )
        self.job_named, self.machine_named = map(name_index, (instance.jobs, instance.machines))
        self.issued_jobs = {entry.job for entry in issued.entries}
        self.bookings: dict[int, Booking] = {}
        self.dropped: list[Entry] = []
        self.departed: dict[str, int] = {}
        self.rented = [issued.rented.get(name, 0) for name in instance.machines]

    def match_matrix(self) -> None:
        operations = {pair: at for at, pair in enumerate(self.instance.pairs())}
        for entry in self.entries:
            job, machine = self._job(entry.job), self.machine_named(entry.machine)
            if job is None or machine is None or (job, machine) not in operations:
                self.dropped.append(self._dated(entry._replace(visit=None)))
                continue
            if operations[job, machine] in self.bookings:
                raise InputError(
                    f"the previous plan has {_named(entry)} in several parts, but planning again "
                    f"needs whole visits; make the first plan with {option('no-interruptions')}"
                )
            self._book(operations[job, machine], self.calendar.booking(entry), entry)
            self._keep_rented(machine, entry.copy)

    def match_list(self) -> None:
        """A job has one visit at a time, so its entries with the same start are one visit."""
        from .recognition import Recognizer

        rows: dict[tuple[str, Number], list[Entry]] = defaultdict(list)
        for entry in self.entries:
            rows[entry.job, entry.start].append(entry)
        of_job: dict[int | None, list[list[Entry]]] = defaultdict(list)
        for visit in rows.values():
            of_job[self._job(visit[0].job)].append(visit)
        recognizer = Recognizer(self.instance)
        for job, visits in of_job.items():
            earlier = list(map(self._earlier, visits))
            found = {} if job is None else recognizer.recognized(job, earlier)
            for at, visit in enumerate(visits):
                whole = self._dated(visit[0]._replace(machines=tuple(k.machine for k in visit)))
                if at not in found:
                    self.dropped.append(whole)
                    continue
                booking = recognizer.in_order_of_needs(earlier[at].booking, found[at])
                self._book(found[at], booking._replace(entry=whole), whole)
                for machine, copy in zip(booking.machines, booking.copies, strict=True):
                    if machine != GONE:
                        self._keep_rented(machine, copy)
                if earlier[at].is_past:
                    self._add_departed(visit)

    def rests(self, issued: Sequence[IssuedRest]) -> Iterator[RestTaken]:
        """Without those whose owner or whose time is gone."""
        visits = sorted(self.entries, key=lambda entry: entry.start) if issued else []
        for rest in issued:
            who = self._job(rest.name) if rest.owner == "job" else self.machine_named(rest.name)
            if rest.wall is None and visits:  # It keeps its distance from the visit before it.
                before = bisect_right(visits, rest.start, key=lambda entry: entry.start)
                visit = visits[max(0, before - 1)]
                shift = EXACT.subtract(self.calendar.booking(visit).time, visit.start)
                rest = rest._replace(start=EXACT.add(rest.start, shift))
            booking = self.calendar.booking(rest)
            if who is not None and booking.start is not None and booking.time >= 0:
                yield RestTaken(rest.owner, who, rest.copy, booking.start, booking.steps)

    def _add_departed(self, visit: Sequence[Entry]) -> None:
        for entry in visit:
            if self.machine_named(entry.machine) is None:
                known = self.departed.get(entry.machine, 0)
                self.departed[entry.machine] = max(known, entry.copy + 1)

    def _earlier(self, visit: Sequence[Entry]) -> Earlier:
        named = (self.machine_named(entry.machine) for entry in visit)
        booking = self.calendar.booking(visit[0])._replace(
            machines=tuple(GONE if machine is None else machine for machine in named),
            copies=tuple(entry.copy for entry in visit),
        )
        return Earlier(booking, visit[0].about or None, visit[0].visit, self._is_past(booking))

    def _job(self, name: str) -> int | None:
        """A name that is only nearly the same won't do if the plan has the exact one too."""
        job = self.job_named(name)
        if job is None or self.instance.jobs[job] == name:
            return job
        return None if self.instance.jobs[job] in self.issued_jobs else job

    def _is_past(self, booking: Booking) -> bool:
        return self.now is not None and booking.time < self.now

    def _book(self, operation: int, booking: Booking, entry: Entry) -> None:
        if booking.start is None and self._is_past(booking):
            clock = self.instance.clock
            raise InputError(
                f"{_named(entry)} has taken place, but no visit can begin then any more; keep the "
                f"{'days' if clock and clock.dates else 'start'}, the breaks and the step of the "
                "previous plan"
            )
        self.bookings[operation] = booking

    def _dated(self, entry: Entry) -> Entry:
        """It keeps its date only where the match goes by date."""
        booking = self.calendar.booking(entry)
        return entry._replace(wall=booking.wall) if booking.date else entry._replace(date=None)

    def _keep_rented(self, machine: int, copy: int) -> None:
        self.rented[machine] = max(self.rented[machine], copy + 1 - self.instance.owned[machine])


def _now(given: object, clock: Clock | None) -> Number:
    """Before the day has begun, nothing has."""
    note_bare_time("now", given, clock)
    try:
        return moment_at(given, "now", clock)
    except BeforeTheStart:
        return 0


def _require_same_event(issued: Issued, instance: Instance, shared: int) -> None:
    if shared or not issued.entries:
        return
    entry, jobs, machines = issued.entries[0], set(instance.jobs), set(instance.machines)
    has_jobs = any(each.job in jobs for each in issued.entries)
    if not (has_jobs and any(each.machine in machines for each in issued.entries)):
        raise InputError(
            "the previous plan seems to be of another event: this one has none of its visits, "
            f"such as {quoted(entry.job)} with {quoted(entry.machine)}"
        )


def _named(entry: Entry) -> str:
    when = plain(entry.start) if entry.wall is None else wall_label(entry.wall)
    return f"{quoted(entry.job)} with {quoted(entry.machine)} at {when}"

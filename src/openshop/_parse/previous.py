"""Matching the plan that went out to a changed problem, by names and by clock time."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from .._base.errors import InputError, quoted
from .._base.limits import MAX_STEPS
from .._base.messages import input_error
from .._base.numbers import EXACT, Number, plain, rounded_up
from .._base.remedies import option, remedy
from .._model.clock import Clock, wall_label
from .._model.instance import Instance
from .._model.previous import GONE, Booking, Earlier, Entry, Issued, IssuedRest, Previous
from .._model.record import Told
from .._model.tasks import RestTaken
from .bare_times import note_bare_time
from .clock import BeforeTheStart
from .full_record import full_record, visits_in
from .identities import with_present_names
from .labels import with_present_labels
from .missed import Visits, missed_visits, name_for, parse_missed
from .moments import moment_at
from .previous_times import Calendar


class AnotherEvent(InputError):
    pass


def matched(
    instance: Instance,
    issued: Issued,
    now: object,
    first_day: date | None = None,
    missed: object = None,
) -> Previous:
    issued = with_present_names(issued, full_record(issued, instance, first_day), instance)
    issued = with_present_labels(issued, instance)
    assert issued.record
    sent = issued.record
    told = {(each.job, each.when.start): each for each in sent.visits()}
    entries = [k._replace(date=told[k.job, k.start].when.date) for k in issued.entries]
    calendar = Calendar(instance, entries, first_day)
    moment = calendar.recorded_now(sent.now) if now is None else _now(now, instance.clock)
    calendar.replace_dates(moment or 0)
    matcher = _Matcher(instance, issued._replace(entries=entries), calendar, moment, told)
    matcher.set_missed(missed)
    if instance.listed is None:
        matcher.match_matrix()
    else:
        matcher.match_list()
    if rounded_up(moment or 0, instance.step) > MAX_STEPS:
        raise input_error("that is past the limit of 10^18 steps", at=option("now"))
    _require_same_event(issued, instance, len(matcher.bookings))
    return Previous(
        bookings=matcher.bookings,
        rented=list(map(min, matcher.rented, instance.rentable)),
        now=None if moment is None else rounded_up(moment, instance.step),
        dropped=matcher.dropped,
        revision=sent.revision,
        departed=matcher.departed,
        rests=list(matcher.rests(issued.rests)),
        sent=sent,
        ids=matcher.ids,
        done=frozenset(matcher.done),
        restored=matcher.restored,
    )


class _Matcher:
    def __init__(
        self,
        instance: Instance,
        issued: Issued,
        calendar: Calendar,
        now: Number | None,
        told: Mapping[tuple[str | None, Number], Told],
    ) -> None:
        self.instance, self.calendar, self.now, self.told = instance, calendar, now, told
        self.entries, self.visits = issued.entries, visits_in(issued.entries)
        self.jobs = {name: at for at, name in enumerate(instance.jobs)}
        self.machines = {name: at for at, name in enumerate(instance.machines)}
        self.rented = [issued.rented.get(name, 0) for name in instance.machines]
        self.missed: set[tuple[str, Number]] = set()
        self.bookings: dict[int, Booking] = {}
        self.ids: dict[int, int] = {}
        self.done: set[int] = set()
        self.dropped: list[Entry] = []
        self.restored: list[Told] = []
        self.departed: dict[str, int] = {}

    def set_missed(self, given: object) -> None:
        named = parse_missed(given, self.instance, self.entries)
        if named and self.now is None:
            raise input_error(
                f"{option('missed')} is about visits before now",
                remedy("say what time it is with ", option("now")),
            )
        if named:
            self.missed = missed_visits(named, self._before_now(), self.instance.clock)

    def _before_now(self) -> Visits:
        return [k for k in self.visits if self._is_past(self.calendar.booking(k[0]))]

    def match_matrix(self) -> None:
        """If the visits were listed, a pair may have had several, of which it keeps one."""
        instance = self.instance
        operations = {pair: at for at, pair in enumerate(instance.pairs())}
        rivals: dict[int, list[list[Entry]]] = defaultdict(list)
        for visit in self.visits:
            pairs = (
                (self.jobs.get(k.job, GONE), self.machines.get(k.machine, GONE)) for k in visit
            )
            found = [operations[pair] for pair in pairs if pair in operations]
            if found and (len(visit) == 1 or not self._is_past(self._booking(visit))):
                rivals[found[0]].append(visit)
            else:
                self._drop(visit)
        for operation, visits in rivals.items():
            if visits[1:] and visits[1][0].visit is None:
                raise InputError(
                    f"the previous plan has {_named(visits[1][0])} in several parts, but planning "
                    "again needs whole visits; make the first plan with "
                    f"{option('no-interruptions')}"
                )
            about = instance.about(operation)
            visits.sort(key=lambda k: (k[0].about != about, not self._is_past(self._booking(k))))
            machine = instance.operations.machine_of[operation]
            entry = next(k for k in visits[0] if k.machine == instance.machines[machine])
            self._book(operation, self._booking(visits[0])._replace(copy=entry.copy), visits[0])
            for other in visits[1:]:
                self._drop(other)

    def match_list(self) -> None:
        from .recognition import Recognizer

        of_job: dict[int | None, list[list[Entry]]] = defaultdict(list)
        for visit in self.visits:
            of_job[self.jobs.get(visit[0].job)].append(visit)
        recognizer = Recognizer(self.instance)
        for job, visits in of_job.items():
            earlier = list(map(self._earlier, visits))
            found = {} if job is None else recognizer.recognized(job, earlier)
            for at, visit in enumerate(visits):
                if at in found:
                    booking = recognizer.in_order_of_needs(earlier[at].booking, found[at])
                    self._book(found[at], booking._replace(entry=self._whole(visit)), visit)
                else:
                    self._drop(visit)

    def rests(self, issued: Sequence[IssuedRest]) -> Iterator[RestTaken]:
        """Without those whose owner or whose time is gone."""
        visits = sorted(self.entries, key=lambda entry: entry.start) if issued else []
        for rest in issued:
            who = (self.jobs if rest.owner == "job" else self.machines).get(rest.name)
            if rest.wall is None and visits:  # It keeps its distance from the visit before it.
                before = bisect_right(visits, rest.start, key=lambda entry: entry.start)
                visit = visits[max(0, before - 1)]
                shift = EXACT.subtract(self.calendar.booking(visit).time, visit.start)
                rest = rest._replace(start=EXACT.add(rest.start, shift))
            booking = self.calendar.booking(rest)
            if who is not None and booking.start is not None and booking.time >= 0:
                yield RestTaken(rest.owner, who, rest.copy, booking.start, booking.steps)

    def _booking(self, visit: Sequence[Entry]) -> Booking:
        booking = self.calendar.booking(visit[0])
        if (visit[0].job, visit[0].start) in self.missed:
            return booking._replace(start=None, is_missed=True)
        return booking

    def _earlier(self, visit: Sequence[Entry]) -> Earlier:
        booking = self._booking(visit)._replace(
            machines=tuple(self.machines.get(entry.machine, GONE) for entry in visit),
            copies=tuple(entry.copy for entry in visit),
        )
        about = visit[0].about or self.told[visit[0].job, visit[0].start].about
        return Earlier(booking, about or None, visit[0].visit, self._is_past(booking))

    def _is_past(self, booking: Booking) -> bool:
        return bool(self.now and booking.time < self.now) and not booking.is_missed

    def _book(self, operation: int, booking: Booking, visit: Sequence[Entry]) -> None:
        if booking.start is None and self._is_past(booking):
            clock, first = self.instance.clock, visit[0]
            name = name_for(visit, self._before_now(), clock)
            raise input_error(
                f"{_named(first)} has taken place, but no visit can begin then any more",
                f"keep the {'days' if clock and clock.dates else 'start'}, the breaks and the step "
                "of the previous plan",
                remedy("if it didn't take place, use ", option("missed", name)),
            )
        self.bookings[operation] = booking
        self.ids[operation] = self.told[visit[0].job, visit[0].start].id
        for entry in visit:
            if (machine := self.machines.get(entry.machine)) is not None:
                extra = entry.copy + 1 - self.instance.owned[machine]
                self.rented[machine] = max(self.rented[machine], extra)
        if self._is_past(booking):
            self._keep_past(visit)

    def _drop(self, visit: Sequence[Entry]) -> None:
        booking = self._booking(visit)
        is_a_pair = self.instance.listed is None and len(visit) == 1
        self.dropped.append(
            self._dated(visit[0]._replace(visit=None)) if is_a_pair else self._whole(visit)
        )
        if not self._is_past(booking):
            return
        told = self.told[visit[0].job, visit[0].start]
        self.done.add(told.id)
        if booking.start is not None:
            self.restored.append(told)
            self._keep_past(visit)

    def _keep_past(self, visit: Sequence[Entry]) -> None:
        instance = self.instance
        self.done.add(self.told[visit[0].job, visit[0].start].id)
        for entry in visit:
            at = self.machines.get(entry.machine)
            if at is None or not instance.owned[at] + instance.rentable[at]:
                known = self.departed.get(entry.machine, 0)
                self.departed[entry.machine] = max(known, entry.copy + 1)

    def _whole(self, visit: Sequence[Entry]) -> Entry:
        return self._dated(visit[0]._replace(machines=tuple(entry.machine for entry in visit)))

    def _dated(self, entry: Entry) -> Entry:
        """It keeps its date only where the match goes by date."""
        booking = self.calendar.booking(entry)
        return entry._replace(wall=booking.wall) if booking.date else entry._replace(date=None)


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
        raise AnotherEvent(
            "the previous plan seems to be of another event: this one has none of its visits, "
            f"such as {quoted(entry.job)} with {quoted(entry.machine)}"
        )


def _named(entry: Entry) -> str:
    when = plain(entry.start) if entry.wall is None else wall_label(entry.wall)
    return f"{quoted(entry.job)} with {quoted(entry.machine)} at {when}"

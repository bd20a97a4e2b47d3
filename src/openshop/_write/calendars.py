"""A plan as iCalendar: one file with every visit, or an archive with a file for each name."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, time, timedelta
from typing import NamedTuple
from uuid import NAMESPACE_OID, uuid5
from zipfile import ZIP_DEFLATED, ZipFile

from icalendar import Calendar, Event

from .._base.errors import InputError, called, printable
from .._base.numbers import Number
from .._plan import revision_of
from .overview import Overview

PRODUCT = "-//openshop//openshop//EN"
MAX_FILE_NAME = 60
DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)")  # Windows takes these for no file.


class Appointment(NamedTuple):
    """`start` and `end` are minutes from the first midnight."""

    job: str
    machine: str
    start: Number
    end: Number
    place: str = ""
    part: int = 0  # Of a visit that is interrupted.
    is_cancelled: bool = False


def calendar(view: Overview) -> bytes:
    return _calendar(_event(view, each) for each in _appointments(view))


def calendars(view: Overview) -> bytes:
    words, file = view.words, io.BytesIO()
    events = [(each, _event(view, each)) for each in _appointments(view)]
    sides = {"job": view.problem.jobs, "machine": view.problem.machines}
    folders = _file_names(map(words.heading, sides))
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for folder, (side, names) in zip(folders, sides.items(), strict=True):
            own: dict[str, list[bytes]] = {name: [] for name in names}
            for appointment, event in events:
                own.setdefault(getattr(appointment, side), []).append(event)
            for name, each in zip(_file_names(own), own.values(), strict=True):
                archive.writestr(f"{folder}/{name}.ics", _calendar(each))
    return file.getvalue()


def _appointments(view: Overview) -> Iterator[Appointment]:
    """With the cancelled ones, so that a calendar takes them out."""
    clock, problem, parts = view.clock, view.problem, defaultdict[tuple[int, int], int](int)
    assert clock
    for visit in view.visits():
        names = problem.jobs[visit.job], problem.machines[visit.machine]
        span = clock.wall(visit.start), clock.wall(visit.end, is_end=True)
        lane, pair = view.lane(visit.lane), (visit.job, visit.machine)
        place = view.room(visit.machine) or (str(lane) if lane.copy else "")
        yield Appointment(*names, *span, place, parts[pair])
        parts[pair] += 1
    if previous := view.solution.previous:
        pairs = view.instance.pairs()
        for at, booking in previous.bookings.items():
            if (pair := pairs[at]) not in parts and booking.wall is not None:
                names = problem.jobs[pair[0]], problem.machines[pair[1]]
                end = booking.wall + view.instance.time(booking.steps)
                yield Appointment(*names, booking.wall, end, is_cancelled=True)
        for entry in previous.dropped:
            wall = clock.wall(entry.start) if entry.wall is None else entry.wall
            end = wall + entry.duration
            yield Appointment(entry.job, entry.machine, wall, end, is_cancelled=True)


def _event(view: Overview, visit: Appointment) -> bytes:
    """The UID is made from the date and the names alone, so it stays when the visit moves."""
    date, words, event = view.problem.date, view.words, Event()
    assert date
    identity = ascii((date.isoformat(), visit.job, visit.machine, visit.part))
    event.add("uid", str(uuid5(NAMESPACE_OID, identity)))
    event.add("sequence", revision_of(view.plan))
    event.add("dtstamp", datetime.now(UTC))
    for key, wall in (("dtstart", visit.start), ("dtend", visit.end)):
        try:
            event.add(key, datetime.combine(date, time()) + timedelta(seconds=round(60 * wall)))
        except OverflowError:
            raise InputError("this plan goes on beyond the last year that a calendar has") from None
    who, where = called(words.heading("job"), visit.job), called(words.machine, visit.machine)
    event.add("summary", f"{who} with {where}")
    if visit.place:
        event.add("location", printable(visit.place))
    event.add("status", "CANCELLED" if visit.is_cancelled else "CONFIRMED")
    return bytes(event.to_ical())


def _calendar(events: Iterable[bytes]) -> bytes:
    """An event is in several files, and is written only once."""
    empty = Calendar()
    empty.add("prodid", PRODUCT)
    empty.add("version", "2.0")
    head, end, tail = empty.to_ical().rpartition(b"END:VCALENDAR")
    return b"".join([head, *events, end, tail])


def _file_names(names: Iterable[str]) -> list[str]:
    """Safe on any system, and distinct even where letter case doesn't count."""
    result, taken = [], set()
    for name in names:
        stem = re.sub(r"[^\w ()'-]+", "_", name)[:MAX_FILE_NAME].strip(" -") or "_"
        stem += "_" if DEVICES.fullmatch(stem) else ""
        candidate, number = stem, 1
        while candidate.casefold() in taken:
            number += 1
            candidate = f"{stem} ({number})"
        taken.add(candidate.casefold())
        result.append(candidate)
    return result

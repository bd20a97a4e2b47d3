"""A plan as iCalendar: one file with every visit, or an archive with a file for each name."""

import io
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, time, timedelta
from functools import cache
from itertools import starmap
from zipfile import ZIP_DEFLATED, ZipFile
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event

from .._base.errors import InputError, called, printable
from .._base.numbers import EXACT, Number
from .._model.clock import DAY
from .._model.record import Told
from .._plan import record_for
from .._wording.sentences import labelled
from .overview import Overview

PRODUCT = "-//openshop//openshop//EN"
BEGIN, END = b"BEGIN:VEVENT\r\n", b"END:VEVENT\r\n"
MAX_FILE_NAME = 60
DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)")  # Windows takes these for no file.


def calendar(view: Overview) -> bytes:
    events = _Events(view)
    return _calendar(map(events.written, events.entries))


def calendars(view: Overview) -> bytes:
    """A visit that goes on with another member is cancelled in the earlier one's file."""
    events, file = _Events(view), io.BytesIO()
    jobs, machines = defaultdict(list), defaultdict(list)
    for told in events.entries:
        event = events.written(told)
        if told.job is not None:
            jobs[told.job].append(event)
        for machine in told.machines:
            machines[machine].append(event)
        for machine in told.former:
            withdrawn = told._replace(machines=(machine,), state="cancelled")
            machines[machine].append(events.written(withdrawn))
    folders = _file_names(map(view.words.heading, ("job", "machine")))
    sides = zip(folders, (view.problem.jobs, view.problem.machines), (jobs, machines), strict=True)
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for folder, present, own in sides:
            names = list(dict.fromkeys([*present, *own]))
            for name, stem in zip(names, _file_names(names), strict=True):
                if name in own:
                    archive.writestr(f"{folder}/{stem}.ics", _calendar(own[name]))
    return file.getvalue()


class _Events:
    """The entries of the plan's record. A cancelled one stays, so that a calendar takes it out."""

    def __init__(self, view: Overview) -> None:
        self.view, self.record = view, record_for(view.plan, view.clock)
        self.zone = ZoneInfo(view.problem.time_zone) if view.problem.time_zone else None
        self.now = datetime.now(UTC)
        self.property = cache(_property)  # The library is slow, and most properties recur.
        self.seats = {
            (view.problem.jobs[visit.job], visit.start): ", ".join(seats)
            for visit in view.visits_of_jobs()
            if (seats := [str(lane) for lane in view.lanes(visit) if lane.copy])
        }
        self.entries = list(self._entries())
        if not self.entries:
            raise InputError("this plan has no visit, so there is nothing for a calendar")

    def _entries(self) -> Iterator[Told]:
        """A rest outside its owner's hours is no appointment, but may have been one before."""
        rests = iter(self.view.rests)
        for told in self.record.entries:
            is_a_rest = told.is_rest and told.state == "planned"
            if is_a_rest and not self.view.is_within_hours(next(rests)):
                if self.record.revision:
                    yield told._replace(state="cancelled")
            elif told.uid and told.when.wall is not None:
                yield told

    def written(self, told: Told) -> bytes:
        is_cancelled, title = told.state == "cancelled", self._title(told)
        properties = {
            # Outlook imports a cancelled entry as merely free.
            "summary": f"Cancelled: {title}" if is_cancelled else title,
            "dtstart": self._moment(told, 0),
            "dtend": self._moment(told, EXACT.add(told.duration, told.pause)),
            "dtstamp": self.now,
            "sequence": self.record.revision,
            "status": "CANCELLED" if is_cancelled else "CONFIRMED",
        }
        seat = None if is_cancelled else self.seats.get((told.job or "", told.when.start))
        if place := told.room or seat:
            properties["location"] = printable(place)
        lines = starmap(self.property, properties.items())
        return b"".join([BEGIN, f"UID:{told.uid}\r\n".encode(), *lines, END])

    def _moment(self, told: Told, minutes: Number) -> datetime:
        """A record of an earlier release may lack the date. With a time zone, it is in UTC."""
        _, wall, day = told.when
        assert wall is not None and self.view.problem.date
        seconds = round(EXACT.multiply(EXACT.add(wall % DAY if day else wall, minutes), 60))
        try:
            moment = datetime.combine(day or self.view.problem.date, time(), self.zone)
            moment += timedelta(seconds=seconds)
            return moment.astimezone(UTC) if self.zone else moment
        except OverflowError:
            raise InputError("this plan goes on beyond the last year that a calendar has") from None

    def _title(self, told: Told) -> str:
        words = self.view.words
        names = [called(words.machine, machine) for machine in told.machines]
        if told.job is None:
            return f"Rest for {names[0]}"
        if told.is_rest:
            return f"Rest for {called(words.job, told.job)}"
        return f"{called(words.heading('job'), told.job)} with {labelled(names, told.about)}"


def _property(name: str, value: object) -> bytes:
    event = Event()
    event.add(name, value)
    return bytes(event.to_ical()).removeprefix(BEGIN).removesuffix(END)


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
        safe = "".join(
            char if _is_safe(char) else "\0" for char in unicodedata.normalize("NFC", name)
        )
        stem = re.sub("\0+", "_", safe)[:MAX_FILE_NAME].strip(" -") or "_"
        stem += "_" if DEVICES.fullmatch(stem) else ""
        candidate, number = stem, 1
        while candidate.casefold() in taken:
            number += 1
            candidate = f"{stem} ({number})"
        taken.add(candidate.casefold())
        result.append(candidate)
    return result


def _is_safe(char: str) -> bool:
    """Many scripts write their vowels as combining marks."""
    return char in " ()'-_" or unicodedata.category(char)[0] in "LMN"

"""A plan as iCalendar: one file with every visit, or an archive with a file for each name."""

import io
import re
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from functools import cache
from itertools import starmap
from uuid import NAMESPACE_OID, uuid5
from zipfile import ZIP_DEFLATED, ZipFile

from icalendar import Calendar, Event

from .._base.errors import called, printable
from .._plan import revision_of
from .._wording.sentences import labelled
from .appointments import Appointment, Appointments
from .overview import Overview

PRODUCT = "-//openshop//openshop//EN"
BEGIN, END = b"BEGIN:VEVENT\r\n", b"END:VEVENT\r\n"
MAX_FILE_NAME = 60
DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)")  # Windows takes these for no file.


def calendar(view: Overview) -> bytes:
    appointments = Appointments(view)
    return _calendar(_events(view, [*appointments.visits(), *appointments.rests()]))


def calendars(view: Overview) -> bytes:
    appointments, file = Appointments(view), io.BytesIO()
    jobs: dict[str, list[bytes]] = {name: [] for name in view.problem.jobs}
    machines: dict[str, list[bytes]] = {name: [] for name in view.problem.machines}
    entries = [*appointments.visits(), *appointments.rests(), *appointments.withdrawn()]
    for each, event in zip(entries, _events(view, entries), strict=True):
        if each.job is not None and not each.is_only_for_machines:
            jobs.setdefault(each.job, []).append(event)
        for machine in each.machines:
            machines.setdefault(machine, []).append(event)
    folders = _file_names(map(view.words.heading, ("job", "machine")))
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for folder, own in zip(folders, (jobs, machines), strict=True):
            for name, events in zip(_file_names(own), own.values(), strict=True):
                archive.writestr(f"{folder}/{name}.ics", _calendar(events))
    return file.getvalue()


def _events(view: Overview, appointments: Iterable[Appointment]) -> Iterator[bytes]:
    """The library is slow, and most properties recur, so it writes each of them only once."""
    date, now, written = view.problem.date, datetime.now(UTC), cache(_property)
    assert date
    for each in appointments:
        uid = uuid5(NAMESPACE_OID, ascii((date.isoformat(), *each.identity)))
        properties = {
            "summary": _title(view, each),
            "dtstart": each.start,
            "dtend": each.end,
            "dtstamp": now,
            "sequence": revision_of(view.plan),
            "status": "CANCELLED" if each.is_cancelled else "CONFIRMED",
        }
        if each.place:
            properties["location"] = printable(each.place)
        lines = starmap(written, properties.items())
        yield b"".join([BEGIN, f"UID:{uid}\r\n".encode(), *lines, END])


def _property(name: str, value: object) -> bytes:
    event = Event()
    event.add(name, value)
    return bytes(event.to_ical()).removeprefix(BEGIN).removesuffix(END)


def _title(view: Overview, appointment: Appointment) -> str:
    words = view.words
    names = [called(words.machine, machine) for machine in appointment.machines]
    if appointment.job is None:
        return f"Rest for {names[0]}"
    if appointment.is_rest:
        return f"Rest for {called(words.job, appointment.job)}"
    who = called(words.heading("job"), appointment.job)
    return f"{who} with {labelled(names, appointment.about)}" if names else who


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

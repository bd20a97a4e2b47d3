"""What a calendar program does with our files, by RFC 5545 and 5546."""

import io
import re
from datetime import datetime
from pathlib import PurePosixPath
from typing import NamedTuple
from zipfile import ZipFile


class Entry(NamedTuple):
    title: str
    start: datetime
    end: datetime
    location: str
    is_cancelled: bool
    sequence: int


def entries(data):
    """By UID. A full parser would take most of the tests' time."""
    unfolded = data.replace(b"\r\n ", b"").decode()
    events = list(map(_properties, re.findall(r"(?s)BEGIN:VEVENT\r\n(.*?)END:VEVENT", unfolded)))
    found = {
        event["UID"]: Entry(
            event["SUMMARY"],
            datetime.fromisoformat(event["DTSTART"]),
            datetime.fromisoformat(event["DTEND"]),
            event.get("LOCATION", ""),
            event["STATUS"] == "CANCELLED",
            int(event["SEQUENCE"]),
        )
        for event in events
    }
    assert events, "a calendar needs a component"
    assert len(found) == len(events), "two entries share a UID"
    return found


def _properties(event):
    return dict(line.split(":", 1) for line in event.splitlines())


def files(data):
    """The entries of each file in an archive, by its name without folder and extension."""
    with ZipFile(io.BytesIO(data)) as archive:
        found = {PurePosixPath(k).stem: entries(archive.read(k)) for k in archive.namelist()}
        assert len(found) == len(archive.namelist())
    return found


def imported(calendar, file):
    """Only a higher SEQUENCE replaces an entry, and nothing removes one."""
    result = dict(calendar)
    for uid, entry in file.items():
        if uid not in calendar or entry.sequence > calendar[uid].sequence:
            result[uid] = entry
    return result


def shown(calendar):
    """The title, start, end and location of each entry that is not cancelled."""
    return sorted(entry[:4] for entry in calendar.values() if not entry.is_cancelled)

"""The days of an event as rows of a date, a start and an end, whichever settings hold them."""

import re
from collections.abc import Sequence

from .._base.errors import InputError
from .event import Event

Row = tuple[str, ...]


def days_of(event: Event) -> list[Row]:
    listed = [value for name, value in event.settings if name == "day"]
    texts = [text.strip() for value in listed for text in re.split("[;\n]", value)]
    found = (re.fullmatch(r"(\S*)\s*([^-]*)-?(.*)", text) for text in texts if text)
    rows: list[Row] = [tuple(part.strip() for part in each.groups()) for each in found if each]
    return rows or [(event.setting("date")[:10], event.setting("start"), event.setting("end"))]


def with_days(event: Event, rows: Sequence[Row]) -> Event:
    """A further day has the first one's times, unless it gives its own. With no date, it goes."""
    first, further = rows[0], [row for row in rows[1:] if row[0]]
    if [first, *further] == days_of(event):
        return event
    if further and not first[0] and len(days_of(event)) > 1:
        first, *further = further
    if not further:
        date, start, end = first
        return event.with_settings({"day": (), "date": [date], "start": [start], "end": [end]})
    if not all(first):
        raise InputError("with several days, the first needs its date, its start and its end")
    days = [
        f"{date} {start or first[1]}-{end or first[2]}" for date, start, end in (first, *further)
    ]
    return event.with_settings({"day": sorted(days), "date": (), "start": (), "end": ()})

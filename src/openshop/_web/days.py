"""The days of an event as rows of a date, a start and an end, whichever settings hold them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from .._base.errors import InputError
from .._wording.dates import date_in_words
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
        day, start, end = first
        return event.with_settings({"day": (), "date": [day], "start": [start], "end": [end]})
    if not all(first):
        raise InputError("with several days, the first needs its date, its start and its end")
    days = [f"{day} {start or first[1]}-{end or first[2]}" for day, start, end in (first, *further)]
    changed = event.with_settings({"day": sorted(days), "date": (), "start": (), "end": ()})
    return _with_edits_postponed(changed, event)


def _with_edits_postponed(event: Event, before: Event) -> Event:
    """An edit that names a date which another has replaced moves to that one."""
    old, new = ([row[0] for row in days_of(each)] for each in (before, event))
    gone, come = [day for day in old if day not in new], [day for day in new if day not in old]
    if not gone or len(gone) != len(come):
        return event
    try:
        words = [[date_in_words(date.fromisoformat(day)) for day in days] for days in (gone, come)]
    except ValueError:
        return event
    later, pattern = dict(zip(*words, strict=True)), re.compile("|".join(words[0]))
    values = (pattern.sub(lambda found: later[found[0]], edit.value) for edit in event.edits)
    return replace(
        event, edits=[k._replace(value=v) for k, v in zip(event.edits, values, strict=True)]
    )

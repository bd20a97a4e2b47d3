"""A row `day` of the sheet Settings, from what a planner types to "2027-03-09 16:00-19:30"."""

import re
from collections.abc import Sequence

from .._parse.clock import is_time_of_day
from .._parse.days import MONTHS, WEEKDAYS
from .._tables.grid import text
from .._tables.hours import time_text
from .._tables.notation import Cell

_WEEKDAY = rf"(?i)(?:{'|'.join(WEEKDAYS)})[a-z]*\.?,?\s+"
_MONTH = rf"(?P<month>{'|'.join(MONTHS)})[a-z]*\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_DATES = [  # None has slashes, since 03/09/2027 means two different days.
    r"(?P<year>\d{4})-(?P<month>\d\d?)-(?P<day>\d\d?)",
    r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4})",
    rf"{_DAY} {_MONTH},? (?P<year>\d{{4}})",
    rf"{_MONTH} {_DAY},? (?P<year>\d{{4}})",
]


def day_in(cells: Sequence[Cell]) -> str:
    """The times may stand in the next cells. What is not understood stays, for the error."""
    first, *others = (_written(cell) for cell in cells if cell != "")
    times = [each for each in others if each[:1].isdigit() or is_time_of_day(each)]
    return " ".join(filter(None, [_with_iso_date(first), "-".join(times[:2])]))


def _written(cell: Cell) -> str:
    """A spreadsheet has made 16 of 16.00, and 19.3 of 19.30."""
    if found := re.fullmatch(r"(\d\d?)(?:\.(\d\d?))?", text(cell)):
        return f"{found[1]}:{(found[2] or '').ljust(2, '0')}"
    return text(cell) if isinstance(cell, str) else time_text(cell) or ""


def _with_iso_date(said: str) -> str:
    weekday = re.match(_WEEKDAY, said)
    rest = said[weekday.end() :] if weekday else said
    for pattern in _DATES:
        if found := re.match(pattern, rest, re.IGNORECASE):
            month = found["month"].lower()
            number = MONTHS.index(month) + 1 if month in MONTHS else int(month)
            times = re.sub(r"^[T,\s]*(?:00:00(?::00)?$|from\s)?", "", rest[found.end() :])
            return f"{found['year']}-{number:02}-{int(found['day']):02} {times}".strip()
    return said

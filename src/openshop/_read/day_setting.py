"""A row `day` of the sheet Settings, from what a planner types to "2027-03-09 16:00-19:30"."""

import re
from collections.abc import Sequence

from .._parse.clock import is_time_of_day
from .._parse.day_names import days_in
from .._tables.grid import text
from .._tables.hours import time_text
from .._tables.notation import Cell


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
    """Not for a date with slashes, since 03/09/2027 means two different days."""
    for name in days_in(said)[:1]:
        if said.startswith(name.written) and len(name.readings) == len(name.dates()) == 1:
            times = re.sub(r"^[T,\s]*(?:00:00(?::00)?$|from\s)?", "", said[len(name.written) :])
            return f"{name.dates()[0]} {times}".strip()
    return said

"""The dates in a saved plan, also after a spreadsheet has written them in its own way."""

import re
from collections.abc import Collection, Sequence
from datetime import date, datetime

from ..._base.errors import InputError, quoted


def dates_in(cells: Sequence[object], listed: Collection[date]) -> list[date | None]:
    """09/03/2027 is read only if just one way to read the column gives any of the listed days."""
    texts = ["" if cell is None else str(cell).strip() for cell in cells]
    found = {text: _iso(text) for text in dict.fromkeys(texts) if text}
    others = [text for text, day in found.items() if day is None]
    if others and listed:
        ways = [[_local(text, is_day_first) for text in others] for is_day_first in (True, False)]
        fitting = {tuple(way) for way in ways if all(way) and set(way) & set(listed)}
        if len(fitting) != 1:
            raise InputError(
                f"can't tell which day {quoted(others[0])} is; write each date as in {min(listed)}"
            )
        found.update(zip(others, fitting.pop(), strict=True))
    return list(map(found.get, texts))


def _iso(text: str) -> date | None:
    try:
        return datetime.fromisoformat(text).date()
    except ValueError:
        return None


def _local(text: str, is_day_first: bool) -> date | None:
    parts = re.fullmatch(r"(\d{1,4})[-/.] ?(\d\d?)[-/.] ?(\d{1,4})(?:[ ,]+[\d:]+)?", text)
    if not parts:
        return None
    first, second, last = map(int, parts.groups())
    year, month, day = (last, second, first) if is_day_first else (last, first, second)
    if len(parts[1]) == 4:
        year, month, day = first, second, last
    try:
        return date(year + 2000 if year < 100 else year, month, day)
    except ValueError:
        return None

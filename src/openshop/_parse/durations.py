"""One duration as people write it: 15, 1.5, 1:30, 15 min, 1h30, or a time object."""

import re
from datetime import time, timedelta
from functools import reduce
from typing import Any, cast

from .._base.errors import InputError, quoted
from .._base.messages import Where, placed
from .._base.numbers import EXACT, Number, exact

NO_VISIT = {"", "-", "--", "–", "—", "−", "na", "n/a", "n.a.", "null", "none"}
_UNITS = {
    3600: (
        "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur godz ч час часа "
        "часов часы 小时"
    ),
    60: "m mn min mins minute minutes minuten minuto minutos minuti minut мин минут минуты 分 分钟",
    1: "s sec secs second seconds sek sekunde sekunden seconde secondes segundo segundos сек 秒",
}
SECONDS_IN = {name: seconds for seconds, names in _UNITS.items() for name in names.split()}
_AMOUNT = r"\d{1,30}(?:\.\d{1,30})?"
_CLOCK = re.compile(r"(\d{1,30}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,30})?))?")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,30})\s*h\s*([0-5]?\d)")
_PART = re.compile(rf"({_AMOUNT})\s*([^\W\d_]+)\.?\s*")
_PARTS = re.compile(rf"(?:{_PART.pattern}){{1,3}}")


def duration(cell: object) -> Number:
    """The exact value, with 0 for no visit. Anything with a unit comes back in minutes."""
    if type(cell).__name__ == "timedelta64":  # NumPy's, which is an integer too.
        cell = cast(Any, cell).astype("timedelta64[us]").item()
    if cell is None:
        return 0
    if isinstance(cell, time):
        seconds = (cell.hour * 60 + cell.minute) * 60 + cell.second
        cell = timedelta(seconds=seconds, microseconds=cell.microsecond)
    if isinstance(cell, timedelta):
        return exact(EXACT.divide(cell // timedelta(microseconds=1), 60_000_000))
    if isinstance(cell, str):
        text = cell.strip().lower()
        if text in NO_VISIT:
            return 0
        parts = _timed(text)
        if parts:
            seconds_in_parts = [EXACT.multiply(exact(amount), unit) for amount, unit in parts]
            return exact(EXACT.divide(reduce(EXACT.add, seconds_in_parts), 60))
        if text[:1].isdigit() and text[-1:].isalpha():
            raise InputError(f"{quoted(cell)} is not a duration such as 90, 1:30, 90 min or 1h30")
    return exact(cell)


def duration_at(cell: object, place: Where) -> Number:
    try:
        return duration(cell)
    except InputError as error:
        raise placed(error, place) from None


def _timed(text: str) -> list[tuple[str, int]]:
    """Each amount in a time, with the seconds in its unit. Nothing if the text is no time."""
    if text[-1].isdigit() and ":" not in text and "h" not in text:
        return []
    if match := _CLOCK.fullmatch(text) or _HOURS_AND_MINUTES.fullmatch(text):
        return [(amount, 60 ** (2 - at)) for at, amount in enumerate(match.groups("0"))]
    parts = _PART.findall(text) if _PARTS.fullmatch(text) else []
    if all(unit in SECONDS_IN for _, unit in parts):
        return [(amount, SECONDS_IN[unit]) for amount, unit in parts]
    return []

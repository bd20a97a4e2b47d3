"""Numbers such as 17 and 1730, which could be clock times or minutes after the start."""

import re

from .._base.notes import note
from .._base.remedies import option, remedy
from .._model.clock import DAY, Clock
from .clock import LATEST_UNMARKED, NOON, PLAUSIBLY_EARLY


def as_clock(number: str) -> str | None:
    """17 as 17:00, and 1730 as 17:30. None for what no clock shows, such as 30."""
    found = re.fullmatch(r"(\d\d?)|(\d\d?)([0-5]\d)", number)
    if not found:
        return None
    hour, minute = found[1] or found[2], found[3] or "00"
    return f"{hour}:{minute}" if int(hour) * 60 + int(minute) <= DAY else None


def on_the_day(number: str, start: int, is_end: bool = False) -> str | None:
    """Its reading as a clock time, if that is in the twelve hours from the start or just before."""
    written = as_clock(number)
    if written is None or number == "0":
        return None
    hour, minute = map(int, written.split(":"))
    readings = [hour * 60 + minute]
    if len(number) < 3 and readings[0] + NOON <= LATEST_UNMARKED:
        readings.append(readings[0] + NOON)
    if len(number) < 3 and start > LATEST_UNMARKED:
        readings.append(readings[0] + DAY)
    earliest = start + 1 if is_end else start - PLAUSIBLY_EARLY
    fitting = [wall for wall in readings if earliest <= wall <= start + NOON]
    return f"{fitting[0] % DAY // 60:02}:{minute:02}" if fitting else None


def note_bare_time(name: str, given: object, clock: Clock | None) -> None:
    """For an option that was typed, such as an end of 19. It keeps its meaning."""
    if not (clock and isinstance(given, str)):
        return
    if time := on_the_day(given.strip(), clock.start, is_end=name != "now"):
        way = remedy("for the time of day, use ", option(name, time))
        note(f"read {option(name, given)} as minutes after the start", way, changes_plan=True)

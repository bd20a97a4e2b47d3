"""The one parser of clock times, for tables, options and Python alike."""

import re
from collections.abc import Iterable
from datetime import time
from typing import NamedTuple

from .._base.errors import InputError, quoted
from .._base.messages import Where, error_with, input_error, message
from .._base.notes import note
from .._base.remedies import option, remedy
from .._model.clock import DAY, Clock

NOON = DAY // 2
LATEST_UNMARKED = 21 * 60  # A later time is not taken for the afternoon's without its "pm".
PLAUSIBLY_EARLY = 4 * 60  # Hours may begin so long before the start, and mean what they say.

DASH = r"(?i)\s*(?:[-–—~]|\b(?:to|till|until|bis|à|au|a|hasta|tot|alle|do|до)\b(?!\.))\s*"
_NAMED = {
    **dict.fromkeys(
        ["noon", "midday", "mittag", "mittags", "midi", "mediodía", "mediodia"], "12:00"
    ),
    **dict.fromkeys(["midnight", "mitternacht", "minuit", "medianoche"], "24:00"),
}
_TIME = re.compile(
    r"(?P<hour>\d{1,2})(?:(?P<mark>[:.]|\s?h\s?)(?P<minute>[0-5]\d)(?::00)?)?\s*"
    r"(?:(?P<half>[ap])\.?\s?m\.?|(?P<word>uhr|h|hrs?|uur|o'clock)\.?)?"
)
_DAY = re.compile(r"(?i)\s*day\s*([1-9]\d{0,8})(?![\d:])\s*(.*)")


class BeforeTheStart(InputError):
    pass


class Time(NamedTuple):
    """Minutes from midnight. One that `is_bare`, as 5:30 is, could be the afternoon's."""

    minutes: int
    is_bare: bool

    @property
    def in_the_afternoon(self) -> int | None:
        later = self.minutes + NOON
        return later if self.is_bare and later <= LATEST_UNMARKED else None


def _match(text: str) -> re.Match[str] | None:
    plain = " ".join(text.lower().split()).removeprefix("12 ") if "noon" in text else text.lower()
    return _TIME.fullmatch(_NAMED.get(plain.strip(), plain.strip()))


def is_time_of_day(text: str) -> bool:
    """Such as 14:30, 2pm or noon. 14, 14.30 and 9h30 could be durations too, and are not."""
    found = _match(text)
    return bool(
        found and (found["mark"] == ":" or found["half"] or found["word"] in ("uhr", "uur"))
    )


def is_clock_time(value: object, clock: Clock | None) -> bool:
    """With a start, 10.30 and 9h30 are clock times too, unless they would be well before it."""
    if not isinstance(value, str):
        return isinstance(value, time)
    if ":" in value or is_time_of_day(value) or _DAY.match(value):
        return True
    found = _match(value)
    if not (clock and found and (found["mark"] or found["word"]) and int(found["hour"]) <= 24):
        return False
    minutes = int(found["hour"]) * 60 + int(found["minute"] or 0)
    is_afternoon = found["mark"] == "." and clock.start <= minutes + NOON <= LATEST_UNMARKED
    return minutes >= clock.start - PLAUSIBLY_EARLY or (is_afternoon and minutes >= 60)


def parse_time(text: str, place: Where) -> Time:
    found = _match(text)
    if found and (found["mark"] or found["half"] or found["word"]):
        hour, half = int(found["hour"]), found["half"]
        minutes = 60 * (hour % 12 if half else hour) + int(found["minute"] or 0)
        if half == "p":
            minutes += NOON
        if minutes <= DAY and (not half or 1 <= hour <= 12):
            return Time(minutes, not half and hour < 12 and not found["hour"].startswith("0"))
    raise input_error(f"{quoted(text)} is not a time of day such as 09:00 or 14:30", at=place)


def split_day(text: str) -> tuple[int | None, str]:
    """Any `day 2` in front, counted from 0, and the rest."""
    found = _DAY.fullmatch(text)
    return (int(found[1]) - 1, found[2]) if found else (None, text)


def wall_time(text: str, place: Where, clock: Clock, is_next: bool = False) -> int:
    """Minutes from the first midnight. With `is_next`, a time before the start is tomorrow's."""
    day, rest = split_day(text)
    parsed = parse_time(rest, place)
    wall = parsed.minutes + DAY * (day or 0)
    if wall < clock.start and day is None:
        later = None if is_next else parsed.in_the_afternoon
        if later is not None and later >= clock.start:
            note(f"read {quoted(text)} as {later // 60}:{later % 60:02}", at=place)
            return later
        if is_next or wall < clock.start - NOON:
            return wall + DAY
    if wall < clock.start:
        raise error_with(
            BeforeTheStart, message("input", f"{quoted(text)} is before the start", at=place)
        )
    return wall


def working_time(text: str, place: Where, clock: Clock) -> int:
    """The working minutes up to `day 2 09:00`, or up to the next `17:30`."""
    return clock.working(wall_time(text, place, clock, is_next=True))


def span_of(
    first: str, last: str, place: Where, start: int | None = None
) -> tuple[int, int | None]:
    """Either end may be empty. Bare times are the afternoon's where nothing else makes sense."""
    begin = parse_time(first, place) if first else Time(0, False)
    end = parse_time(last, place) if last else None
    if end and "p" in last.lower() and begin.is_bare and begin.minutes + NOON < end.minutes:
        return begin.minutes + NOON, end.minutes  # As in 1:00-3:00pm.
    as_written = begin.minutes, end and end.minutes
    later = as_written if start is None else _in_the_afternoon(begin, end, start)
    if later != as_written:
        shown = ("" if not k else f"{k // 60}:{k % 60:02}" for k in later)
        note(f"read {quoted(f'{first}-{last}')} as {'-'.join(shown)}", at=place)
    return later


def _in_the_afternoon(begin: Time, end: Time | None, start: int) -> tuple[int, int | None]:
    later = begin.in_the_afternoon if begin.minutes < start - PLAUSIBLY_EARLY else None
    if end is None:
        return later if later is not None and later >= start else begin.minutes, None
    last = end.minutes
    is_senseless = last <= begin.minutes or (last <= start and (later or not begin.minutes))
    if is_senseless and (end.in_the_afternoon or 0) > max(start, begin.minutes):
        last += NOON
    return later if later is not None and start <= later < last else begin.minutes, last


def no_start(cause: str, at: Where | None = None) -> InputError:
    """For a time of day, where the problem has no clock."""
    way = remedy("give one, such as ", option("start", "09:00"))
    return input_error(cause, way, at=at, kind="no-start")


def clock_for(start: object, breaks: object = None) -> Clock | None:
    spans = listed_breaks(breaks)
    if spans and start is None:
        raise no_start("breaks are times of day, so they need a start")
    if start is None:
        return None
    paused = paused_minutes(spans)
    return Clock(parse_time(str(start), "start").minutes % DAY, paused, spans)


def paused_minutes(breaks: Iterable[str]) -> set[int]:
    return {minute for span in breaks for minute in _minutes_in(span)}


def listed_breaks(breaks: object) -> tuple[str, ...]:
    if isinstance(breaks, str) or not isinstance(breaks, Iterable):
        return () if breaks is None else (str(breaks),)
    return tuple("-".join(map(str, k)) if isinstance(k, list | tuple) else str(k) for k in breaks)


def _minutes_in(span: str) -> list[int]:
    """A break is daily and may span midnight, so its times are always taken as written."""
    ends = re.split(DASH, span.strip())
    if len(ends) != 2 or not all(ends):
        raise InputError(f"break: {quoted(span)} is not a span such as 12:00-13:00")
    first, last = span_of(ends[0], ends[1], "break")
    if last is None or first == last:
        raise InputError(f"break: {quoted(span)} ends when it begins")
    if last < first < min(13 * 60, last + NOON) and "m" not in span.lower():
        hours = (last + DAY - first) / 60
        note(f"the break {quoted(span)} lasts {hours:.3g} hours; for the afternoon, add pm")
    end = last + DAY if last < first else last
    return [minute % DAY for minute in range(first, end)]

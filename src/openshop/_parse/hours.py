"""The hours of one job or machine, from pairs of numbers or from text such as "9:00-12:00"."""

import re

from .._base.errors import quoted
from .._base.limits import MAX_SPANS
from .._base.messages import Where, input_error
from .._base.notes import note
from .._base.numbers import Number, exact_at
from .._base.remedies import option, remedy
from .._model.clock import DAY, Clock
from .._model.rules import Hours, Span, merged
from .bare_times import as_clock
from .clock import DASH, LATEST_UNMARKED, NOON, is_clock_time, no_start, span_of, split_day
from .counting import listed
from .day_names import AFTERNOON, LATER, MORNING, DayName, are_days, by_day, without_days
from .days import day_number, is_only_day, opening, with_day_numbers
from .durations import duration, duration_at
from .moments import Placed

ALL_DAY = {"all day", "whole day", "any time", "anytime", "always", "any", "ganztags", "ganztägig"}
ALL_DAY |= {"toute la journée", "todo el día", "hele dag", "tutto il giorno", "весь день"}
ALL_DAY |= {"both", "either", "all", "both days", "either day", "any day", "every day", "all days"}
ALL_DAY |= {"both evenings", "either evening", "any evening", "no preference", "beide"}
_OPEN_END = re.compile(r"(?i)(?:from|after|ab|dès|à partir de|desde|vanaf)\s+(.*)")
_FILLER = re.compile(r"(?i)^(?:from|von|de|van|dalle|between)\s+")


def parse_hours(given: object, place: Where, clock: Clock | None) -> Hours:
    is_needed = False
    if isinstance(given, Placed):
        given, place, is_needed = given
    once: list[Span] = []
    daily: list[tuple[int, int]] = []
    for first, last in _pairs(given, place, clock):
        shown = quoted(f"{'' if first is None else first}-{'' if last is None else last}")
        if not (is_clock_time(first, clock) or is_clock_time(last, clock)):
            span = _working(first, place) or 0, _working(last, place)
            _require_forwards(*span, shown, place)
            has_unit = "min" in shown
            if is_needed and clock and not has_unit and _could_be_hours(span, clock):
                note(
                    f"read {shown} as minutes after the start",
                    "for clock times, write the minutes too, as in 17:00",
                    at=place,
                )
            once.append(span)
            continue
        if clock is None:
            raise no_start(f"{shown} has clock times, which need a start", place)
        if clock.dates:
            for begin, end in walls_of(first, last, place, clock):
                once.append((clock.working(begin), None if end is None else clock.working(end)))
            if len(once) > MAX_SPANS:
                raise input_error(f"the limit is {MAX_SPANS:,} spans on all days", at=place)
            continue
        begin, end, has_day = _walls(str(first or ""), str(last or ""), place, clock)
        if not has_day and not clock.has_nights:
            begin, end = _overnight(begin if first else None, end, clock, shown, place)
        _require_forwards(begin, end, shown, place)
        if clock.has_nights and not has_day:
            daily.append((clock.working(begin), clock.working(DAY if end is None else end)))
        else:
            once.append((max(0, clock.working(begin)), None if end is None else clock.working(end)))
    if is_needed and once and not daily and all(last is not None and last <= 0 for _, last in once):
        raise input_error(
            "these hours are over before the start",
            remedy("check them, and ", option("start")),
            at=place,
        )
    once = [(first, last) for first, last in once if last is None or first < last]
    days = tuple(sorted((first, last) for first, last in daily if first < last))
    return Hours(tuple(merged(once)), days, len(clock.open) if clock and days else 0)


def _could_be_hours(span: Span, clock: Clock) -> bool:
    return 0 < clock.start <= 60 * span[0] and (span[1] or 25) <= 24


def stated(hours: Hours, clock: Clock | None) -> tuple[Span | str, ...]:
    """What `parse_hours` turns into the same hours: numbers, and a text for each daily span."""
    texts = []
    for first, last in hours.daily:
        assert clock
        walls = clock.open[clock.missed + first], clock.open[clock.missed + last - 1] + 1
        texts.append("-".join(f"{wall // 60:02}:{wall % 60:02}" for wall in walls))
    return (*hours.once, *texts)


def walls_of(
    first: object, last: object, place: Where, clock: Clock
) -> list[tuple[int, int | None]]:
    """A span of clock times as wall times. With no day, it holds on each listed day."""
    shown = quoted(f"{first or ''}-{last or ''}")
    begin, end, has_day = _walls(str(first or ""), str(last or ""), place, clock)
    if not (has_day or clock.has_nights or clock.dates):
        begin, end = _overnight(begin if first else None, end, clock, shown, place)
    _require_forwards(begin, end, shown, place)
    if has_day or not clock.dates:
        return [(begin, end)]
    midnights = range(0, len(clock.dates) * DAY, DAY)
    return [(midnight + begin, midnight + (end or DAY)) for midnight in midnights]


def _pairs(given: object, place: Where, clock: Clock | None) -> list[tuple[object, object]]:
    items: list[object] = [given] if isinstance(given, str) else listed(given, str(place))
    if len(items) == 2 and all(map(_is_moment, items)):
        items = [items]
    pairs: list[tuple[object, object]] = []
    for item in items:
        if isinstance(item, str):
            pairs += [_pair(day, text, place, clock) for day, text in by_day(item) or [(None, "")]]
        elif _is_moment(item) or len(ends := listed(item, str(place))) != 2:
            raise input_error(f"{quoted(item)} is not a span such as (30, 120)", at=place)
        else:
            first, last = (with_day_numbers(end, place, clock) for end in ends)
            pairs.append((first, last))
    return pairs


def _pair(
    name: DayName | None, text: str, place: Where, clock: Clock | None
) -> tuple[object, object]:
    """The ends of a span that is on the day with this name."""
    if name is None:
        if re.search(DASH, text) or re.search(r"\d", text):  # Else it is no span, as "not Tue".
            text = str(with_day_numbers(text, place, clock))
        return _split(text, place, clock)
    day = day_number(name, text, place, clock)
    first, last = ends_within_a_day(text, place, clock, day)
    if day is None or clock is None:
        return first, last
    if is_only_day(day, clock) and (clock.last_day == 0 or (first and last)):
        return first, last
    return f"day {day + 1} {first or '0:00'}", last or "24:00"


def ends_within_a_day(
    text: str, place: Where, clock: Clock | None, day: int | None
) -> tuple[str | None, str | None]:
    """Of what stands beside the name of a day. There, 5-6 has clock times."""
    part, _, times = text.lower().partition(" ")
    if part in MORNING | LATER and times:
        text = times
    elif part in MORNING:
        return None, "12:00"
    elif part in AFTERNOON:
        return "12:00", None
    elif part in LATER:
        if clock and (opening(clock, day) if clock.dates else clock.start) < NOON:
            raise input_error(
                f"{quoted(text)} doesn't say from when", "write a time, as in 17:00-", at=place
            )
        return None, None
    ends = _split(text, place, clock) if text else (None, None)
    first, last = (str(end) if end else None for end in ends)
    if all(as_clock(end) for end in (first, last) if end):
        return first and as_clock(first), last and as_clock(last)
    return first, last


def _is_moment(value: object) -> bool:
    if isinstance(value, str):
        times = without_days(value)
        is_all_day = not times or are_days(value) or times.lower() in ALL_DAY
        return not (re.search(DASH, times) or is_all_day or _OPEN_END.fullmatch(times))
    return not hasattr(value, "__iter__")


def _split(text: str, place: Where, clock: Clock | None) -> tuple[object, object]:
    day, rest = split_day(text)
    if day is not None and (not rest or rest.lower() in ALL_DAY):
        return f"day {day + 1} 0:00", "24:00"
    if text.lower() in ALL_DAY:
        return 0, None
    ends = re.split(DASH, _FILLER.sub("", re.sub(r"(?i)^before\b", "until", text)))
    if len(ends) == 1 and (opening := _OPEN_END.fullmatch(text)):
        ends = [opening[1], ""]
    if len(ends) != 2 or not any(ends):
        raise input_error(
            f"{quoted(text)} is not a span such as 9:00-12:00, 10:30- or 30-120", at=place
        )
    # In minutes, 10-5 would end before it begins.
    is_hourly = clock and all(map(_is_an_hour, ends)) and int(ends[0]) > int(ends[1])
    is_hourly = is_hourly or (clock and text.lower().startswith(("before", "after")))
    if is_hourly or any(is_clock_time(end, clock) for end in ends):
        ends = [f"{end}:00" if _is_an_hour(end) else end for end in ends]
    return ends[0] or None, ends[1] or None


def _is_an_hour(text: str) -> bool:
    return len(text) < 3 and text.isdecimal() and int(text) <= 24


def _working(end: object, place: Where) -> Number | None:
    if end is None or (isinstance(end, float) and end == float("inf")):
        return None
    if isinstance(end, str) and "min" in end.lower():
        return duration_at(end, place)
    return duration(end) if hasattr(end, "total_seconds") else exact_at(end, place)


def _walls(first: str, last: str, place: Where, clock: Clock) -> tuple[int, int | None, bool]:
    """The wall times of both ends, and whether they name a day."""
    (first_day, first), (last_day, rest) = split_day(first), split_day(last)
    has_day = first_day is not None or last_day is not None
    last = rest or ("24:00" if last_day is not None else "")
    is_first_day = not (first_day or last_day or clock.has_nights)
    start = clock.start if is_first_day else None
    if clock.dates:
        start = opening(clock, first_day if has_day else None)
    begin, end = span_of(first, last, place, start)
    if end is not None:
        end += DAY * ((first_day or 0) if last_day is None else last_day)
    return begin + DAY * (first_day or 0), end, has_day


def _overnight(
    begin: int | None, end: int | None, clock: Clock, shown: str, place: Where
) -> tuple[int, int | None]:
    """A time more than twelve hours before the start is on the next day, as in a night shift."""
    early = clock.start - DAY // 2
    ends_later = end is not None and end < early
    begins_later = begin is not None and begin < early
    if begin == 0:  # In 0:00-18:00, it stands for any time before.
        begins_later = ends_later or (end is None and clock.start >= LATEST_UNMARKED)
    if begins_later or ends_later:
        note(f"read {shown} as reaching into the next day", at=place)
    begin = begin or 0
    if begins_later:
        begin += DAY
    if end is not None and ends_later:
        end += DAY
    return begin, end


def _require_forwards(first: Number, last: Number | None, shown: str, place: Where) -> None:
    if last is not None and last <= first:
        raise input_error(
            f"the span {shown} ends {'when' if last == first else 'before'} it begins", at=place
        )

"""Listed days, such as "2027-03-09 16:00-19:30", and the texts that name one of them."""

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta
from itertools import islice, pairwise
from typing import Any

from .._base.errors import InputError, counted, quoted
from .._base.limits import MAX_DAYS
from .._base.messages import Where, input_error
from .._base.notes import note
from .._base.phrases import in_words
from .._base.remedies import leave_out, option
from .._model.clock import DAY, Clock, Day, ListedDays, wall_label
from .clock import DASH, is_clock_time, parse_time, paused_minutes, span_of, split_day
from .counting import listed
from .day_names import DayName, days_in, name_of, with_days_as, without_days
from .one_date import EXAMPLE_DAY, days_after_start

REPLACED_BY_DAYS = "start", "end", "date"
_DATED = r"(?s)\s*(\d{4}-\d\d-\d\d)(?:T|,?\s+)(.*?)\s*"


def parse_days(given: Mapping[str, Any]) -> list[Day]:
    """From the arguments of `Problem`."""
    stated = given.get("days")
    texts = (
        [] if stated is None else [stated] if isinstance(stated, str) else listed(stated, "days")
    )
    if len(texts) > MAX_DAYS:
        raise InputError(f"{len(texts):,} days are too many: the limit is {MAX_DAYS:,}")
    for name in REPLACED_BY_DAYS if texts else ():
        if given.get(name) is not None:
            raise input_error(
                f"{option(name)} can't go with listed days, which have their own dates and times",
                leave_out(name),
            )
    days = [_day(text, f"day {number}") for number, text in enumerate(texts, 1)]
    for earlier, later in pairwise(days):
        if (later.date, later.opens) < (earlier.date, earlier.closes):
            one, other = quoted(stated_day(earlier)), quoted(stated_day(later))
            if later.date == earlier.date and later.closes > earlier.opens:
                raise InputError(f"the days {one} and {other} overlap")
            raise InputError(f"list the days in order of time: {other} is earlier than {one}")
    return days


def _day(text: object, place: str) -> Day:
    found = re.fullmatch(_DATED, text) if isinstance(text, str) else None
    ends = re.split(DASH, found[2]) if found else []
    if not found or len(ends) != 2 or not all(ends):
        raise input_error(f"{quoted(text)} is not a day such as {EXAMPLE_DAY}", at=place)
    opens, closes = span_of(ends[0], ends[1], place)
    closes = closes or DAY
    if closes <= opens:
        raise input_error(f"{quoted(text)} must end after it begins, and by 24:00", at=place)
    return Day(_date(found[1], place), opens, closes)


def _date(text: str, place: Where) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise input_error(f"the calendar has no date {quoted(text)}", at=place) from None


def stated_day(day: Day) -> str:
    return f"{day.date} {wall_label(day.opens)}-{wall_label(day.closes, is_end=True)}"


def clock_on(days: Sequence[Day], breaks: tuple[str, ...] = ()) -> Clock:
    return ListedDays(days, paused_minutes(breaks), breaks)


def opening(clock: Clock, day: int | None) -> int:
    """When that day begins, or with None the earliest of all."""
    return min(each.opens for each in clock.days) if day is None else clock.days[day].opens


def with_day_numbers(given: object, place: Where, clock: Clock | None) -> object:
    """With `day 2` in place of each date or weekday, such as 2027-03-11, 11 March or Thu."""
    if not isinstance(given, str | date) or not days_in(str(given)):
        return given
    times = without_days(str(given))

    def numbered(name: DayName) -> str:
        day = day_number(name, times, place, clock)
        if day is None or (name.position is None and times and is_only_day(day, clock)):
            return ""
        return f"day {day + 1} "

    text = with_days_as(str(given), numbered)
    return re.sub(r"(^|day \d+ )\s*(?:,|@|at\b)?\s*", r"\1", text).strip()


def is_only_day(day: int, clock: Clock | None) -> bool:
    """Whether a time with no day is on this one."""
    return day == 0 and not (clock and (clock.dates or clock.has_nights))


def day_number(name: DayName, times: str, place: Where, clock: Clock | None) -> int | None:
    """Counted from 0. None for a weekday or date, where the event has no date."""
    if clock and clock.dates:
        return _index(name, place, clock)
    if name.position is not None:
        return name.position
    return days_after_start(name, times, place, clock)


def _index(name: DayName, place: Where, clock: Clock) -> int:
    shown = quoted(name.written)
    if name.position is not None:
        if 0 <= name.position < len(clock.dates):
            return name.position
        have = counted(len(clock.dates), "day")
        raise input_error(f"there is no {shown}: the event has {have}", at=place)
    fitting = [index for index, day in enumerate(clock.dates) if name.fits(day)]
    if not fitting:
        raise _unlisted(name, place, clock)
    if len(fitting) > 1:
        first, second = (index + 1 for index in fitting[:2])
        raise input_error(f"{shown} could be day {first} or day {second}; write which", at=place)
    return fitting[0]


def _unlisted(name: DayName, place: Where, clock: Clock, *ways: str) -> InputError:
    days = [name_of(day).written for day in dict.fromkeys(clock.dates)]
    cause = f"{quoted(name.written)} is none of the listed days ({in_words(days)})"
    return input_error(cause, *ways, at=place)


def is_on_a_day(given: object, clock: Clock) -> bool:
    """Whether a moment is given by the clock or the calendar, and not as a number."""
    names_a_day = isinstance(given, str) and days_in(given)
    return bool(names_a_day) or isinstance(given, date) or is_clock_time(given, clock)


def moment_on_days(given: object, place: Where, clock: Clock, is_start: bool = False) -> int:
    """In working time. Only a start must lie within a listed day."""
    if isinstance(given, str) and not is_start:
        given = _with_date_between(given, place, clock)
    dated = re.fullmatch(
        _DATED, f"{given:%Y-%m-%d %H:%M}" if isinstance(given, datetime) else str(given)
    )
    if dated:
        wall = wall_at(clock, _date(dated[1], place), parse_time(dated[2], place).minutes)
        if wall is None and not is_start:
            days_over = bisect_right(clock.dates, _date(dated[1], place))
            return clock.working(days_over * DAY)
    else:
        wall = _wall(given, place, clock)
    if wall is None or (is_start and not clock.is_open(wall)):
        raise input_error(f"{quoted(given)} lies in a break, or outside the listed days", at=place)
    return clock.working(wall)


def _with_date_between(text: str, place: Where, clock: Clock) -> str:
    """Between a Tuesday and the next Thursday, "Wed 9:00" has only one date."""
    names = days_in(text)
    if len(names) != 1 or names[0].position is not None or re.fullmatch(_DATED, text):
        return text
    if any(map(names[0].fits, clock.dates)):
        return text
    first, last = clock.dates[0], clock.dates[-1]
    between = (first + timedelta(days) for days in range((last - first).days))
    fitting = list(islice(filter(names[0].fits, between), 2))
    time = without_days(text)
    if len(fitting) != 1 or not time:
        way = f"for another day, write its date and a time, as in {first} 09:00"
        raise _unlisted(names[0], place, clock, way)
    return f"{fitting[0]} {time}"


def wall_at(clock: Clock, day: date, minute: int) -> int | None:
    """The wall time of a time on a date. None if no listed day has that date."""
    fitting = [index for index, each in enumerate(clock.dates) if each == day]
    begun = [index for index in fitting if clock.days[index].opens <= minute]
    return max(begun, default=fitting[0]) * DAY + minute if fitting else None


def _wall(given: object, place: Where, clock: Clock) -> int:
    day, text = split_day(str(with_day_numbers(str(given), place, clock)))
    if not text:
        raise input_error(f"{quoted(given)} needs a time too, as in day 2 17:00", at=place)
    time = parse_time(text, place)
    if day is None and len(clock.dates) > 1:
        raise input_error(f"{quoted(given)} needs its day, as in day 2 {text}", at=place)
    listed_day, later = clock.days[day or 0], time.in_the_afternoon
    if time.minutes < listed_day.opens and later and listed_day.opens <= later <= listed_day.closes:
        note(f"read {quoted(text)} as {wall_label(later)}", at=place)
        return (day or 0) * DAY + later
    return (day or 0) * DAY + time.minutes

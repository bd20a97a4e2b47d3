"""Weekdays and dates in an event that lists no days: it has a start, and perhaps a date."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, timedelta

from .._base.errors import InputError, quoted
from .._base.limits import MAX_DAYS
from .._base.messages import Where, input_error
from .._base.remedies import Remedy, option, remedy
from .._model.clock import Clock
from .clock import DASH, NOON, parse_time
from .day_names import DayName, days_in, name_of

EXAMPLE_DAY = "2027-03-09 16:00-19:30"
TIMED_TERMS = "job_hours", "machine_hours", "fixed", "job_rests", "machine_rests", "end"


def list_the_days() -> Remedy:
    return remedy("if the event has several days, list each as in ", option("day", EXAMPLE_DAY))


def days_after_start(name: DayName, times: str, place: Where, clock: Clock | None) -> int | None:
    """None where no date is known. `times` is what is written beside the name."""
    if clock is None or clock.first_date is None:
        return None
    later = first_fitting(name, clock.first_date)
    days = None if later is None else (later - clock.first_date).days
    if days is not None and (clock.last_day is None or days <= clock.last_day):
        return days
    if days == 1 and _is_in_the_night(times, clock.start):
        return days
    when = "is on" if clock.last_day == 0 else "begins on"
    until = f" and ends on day {clock.last_day + 1}" if clock.last_day else ""
    raise input_error(
        f"{quoted(name.written)} is no day of the event, which {when} "
        f"{name_of(clock.first_date).written}{until}",
        "correct the day",
        list_the_days(),
        at=place,
    )


def first_fitting(name: DayName, first: date) -> date | None:
    """The earliest date with that name, from `first` on."""
    if any(year for year, _, _ in name.readings):
        return min((day for day in name.dates() if day >= first), default=None)
    ahead = min(MAX_DAYS, 183, (date.max - first).days)  # Beyond half a year, it has passed.
    return next(filter(name.fits, (first + timedelta(k) for k in range(ahead + 1))), None)


def _is_in_the_night(times: str, start: int) -> bool:
    """More than twelve hours before the time of the start, and not meant as the afternoon's."""
    with suppress(InputError):
        time = parse_time(re.split(DASH, times)[0], "")
        return time.minutes < start - NOON and (time.in_the_afternoon or 0) < start
    return False


def texts_in(value: object, place: Where) -> Iterator[tuple[str, Where]]:
    """Each text in the value of a rule, with its cell if it came from a table."""
    if isinstance(value, str | date):
        yield str(value), place
    elif isinstance(value, tuple) and hasattr(value, "place"):
        yield from texts_in(value[0], value.place)
    elif isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            if not isinstance(item, int | None):
                yield from texts_in(item, place)


def require_one_day(values: Mapping[Where, object]) -> None:
    """With no date to match them against, two different days would be taken for the same."""
    seen: dict[DayName, Where] = {}
    for where, value in values.items():
        for text, place in texts_in(value, where):
            for name in days_in(text):
                if name.position is not None or name in seen:
                    continue
                for other in (k for k in seen if not k.could_be(name)):
                    raise input_error(
                        f"{quoted(name.written)} and {quoted(other.written)} ({seen[other]}) are "
                        "different days, but the event lists none",
                        remedy("list each as in ", option("day", EXAMPLE_DAY)),
                        "write them as day 1, day 2 and so on",
                        at=place,
                    )
                seen[name] = place

"""A moment of the day, as a number in working time or as a clock time."""

from typing import NamedTuple

from .._base.errors import quoted
from .._base.messages import Where, input_error
from .._base.numbers import Number
from .._model.clock import DAY, Clock
from .clock import is_clock_time, no_start, wall_time
from .day_names import are_days
from .days import is_on_a_day, moment_on_days, with_day_numbers
from .durations import duration_at


class Placed(NamedTuple):
    """A value from a table, with the place that an error should name."""

    value: object
    place: Where
    is_needed: bool = True  # Whether a plan would depend on it.


def moment_at(given: object, place: Where, clock: Clock | None, is_start: bool = False) -> Number:
    """In working time. A start can't lie in a break."""
    if isinstance(given, Placed):
        given, place, _ = given
    if clock and clock.dates and is_on_a_day(given, clock):
        return moment_on_days(given, place, clock, is_start)
    if isinstance(given, str) and are_days(given):
        raise input_error(f"{quoted(given)} needs a time too, such as 17:00", at=place)
    given = with_day_numbers(given, place, clock)
    if not is_clock_time(given, clock):
        return duration_at(given, place)
    if clock is None:
        raise no_start(f"{quoted(given)} is a clock time, which needs a start", place)
    wall = wall_time(str(given), place, clock)
    if is_start and wall % DAY not in clock.open:
        raise input_error(f"{quoted(given)} lies in a break", at=place)
    return clock.working(wall)

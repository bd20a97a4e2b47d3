"""Clock times as real dates."""

from datetime import date
from functools import lru_cache

from .._base.numbers import EXACT, Number
from .._model.clock import DAY, Clock, Day, wall_label

# `strftime` would follow the locale, and put other languages into an English sentence.
WEEKDAYS = "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


def date_in_words(day: date) -> str:
    """Such as "Thu 11 March"."""
    return f"{WEEKDAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1]}"


def day_in_words(day: Day) -> str:
    """Such as "Thu 11 March 16:00-19:30"."""
    hours = f"{wall_label(day.opens)}-{wall_label(day.closes, is_end=True)}"
    return f"{date_in_words(day.date)} {hours}"


@lru_cache(maxsize=1024)  # Thousands of visits share a few times.
def dated_label(clock: Clock, first_day: date, wall: Number, is_end: bool = False) -> str:
    """Such as "Thu 11 March 16:05". An end at midnight is 24:00 of the day before."""
    day = max(0, round(EXACT.multiply(wall, 60)) - is_end) // (60 * DAY)
    noon = clock.date_and_time(day * DAY + DAY // 2, first_day)
    if noon is None or 0 < len(clock.dates) <= day:
        return wall_label(wall, is_end, with_day=True)
    return f"{date_in_words(noon)} {wall_label(EXACT.subtract(wall, day * DAY), is_end)}"

"""Working time as times of day. A break pauses everyone, so working time leaves it out."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence, Set
from datetime import date, datetime, time, timedelta
from itertools import count, pairwise
from typing import NamedTuple

from .._base.errors import InputError
from .._base.numbers import EXACT, Number

DAY = 24 * 60


class Day(NamedTuple):
    """Its times are minutes from its own midnight."""

    date: date
    opens: int
    closes: int


class Clock:
    """Takes durations as minutes. A wall time counts minutes from the first day's midnight."""

    day_ends: tuple[int, ...] = ()  # The working minute at which each ends, where days are listed.
    days: tuple[Day, ...] = ()
    dates: tuple[date, ...] = ()
    # Where no days are listed: the last day that the event reaches, counted from 0, or None if
    # it may go on for any number. Then the date of the start, if it is known.
    last_day: int | None = 0
    first_date: date | None = None

    def __init__(self, start: int, paused: Set[int], breaks: tuple[str, ...] = ()) -> None:
        """`paused` has the minutes of a day that lie in a break, and `breaks` names them."""
        self.start, self.breaks = start, breaks
        self.open = [minute for minute in range(DAY) if minute not in paused]
        if not self.open:
            raise InputError("the breaks fill the whole day, and leave no time to work")
        self.missed = bisect_left(self.open, self.start)  # Working minutes before the start.
        self.has_nights = {0, DAY - 1} <= paused
        after = [*self.open[1:], self.open[0] + DAY]
        self.before_breaks = [k + 1 for k, minute in enumerate(self.open) if after[k] != minute + 1]

    def wall(self, moment: Number, is_end: bool = False) -> Number:
        """At a break, an end falls before it and a start after it."""
        shift = self._shift(moment, is_end)
        return moment + shift if isinstance(moment, int) else EXACT.add(moment, shift)

    def paused(self, start: Number, end: Number) -> int:
        """The minutes of break between a start and an end."""
        return self._shift(end, True) - self._shift(start, False)

    def _shift(self, moment: Number, is_end: bool) -> int:
        whole = int(moment)
        if is_end and moment == whole > 0:
            whole -= 1
        day, index = divmod(self.missed + whole, len(self.open))
        return day * DAY + self.open[index] - whole

    def working(self, wall: int) -> int:
        """The working minutes from the start up to a wall time."""
        day, minute = divmod(wall, DAY)
        return day * len(self.open) + bisect_left(self.open, minute) - self.missed

    def is_open(self, wall: int) -> bool:
        """Whether a visit can be under way in the minute that begins then."""
        return self.working(wall + 1) > self.working(wall) >= 0

    def day_of(self, moment: Number, is_end: bool = False) -> int:
        """The index of the listed day that has this moment, or 0 where none are listed."""
        days_over = (bisect_left if is_end else bisect_right)(self.day_ends, moment)
        return min(days_over, max(0, len(self.day_ends) - 1))

    def date_and_time(
        self, wall: Number, first_day: date | None = None, is_end: bool = False
    ) -> datetime | None:
        """None where no date is known, and beyond the last year that a calendar has."""
        if self.dates:
            day = self._listed_day(wall, is_end)
            first_day, wall = self.dates[day], EXACT.subtract(wall, day * DAY)
        if first_day is None:
            return None
        try:
            since = timedelta(seconds=round(EXACT.multiply(wall, 60)))
            return datetime.combine(first_day, time()) + since
        except OverflowError:
            return None

    def _listed_day(self, wall: Number, is_end: bool) -> int:
        """A midnight belongs to the day before, unless something can start then."""
        day, minute = divmod(wall, DAY)
        if not minute and (is_end or not self.is_open(int(wall))):
            day -= 1
        return max(0, min(int(day), len(self.dates) - 1))

    def label(self, moment: Number, is_end: bool = False, with_day: bool = False) -> str:
        return wall_label(self.wall(moment, is_end), is_end, with_day)

    def passes_midnight(self, makespan: Number) -> bool:
        return self.wall(makespan, is_end=True) > DAY

    def pauses(self, makespan: Number) -> Iterator[int]:
        """The working moments inside a plan at which a break falls."""
        for day in count() if self.before_breaks else ():
            for index in self.before_breaks:
                moment = day * len(self.open) + index - self.missed
                if moment >= makespan:
                    return
                if moment > 0:
                    yield moment


class ListedDays(Clock):
    """Working time runs on from one day to the next, and a night is a pause like a break.

    Wall times count only the listed days: the second begins at `DAY`, whatever its date.
    After the last day the clock runs on without a pause.
    """

    def __init__(self, days: Sequence[Day], paused: Set[int], breaks: tuple[str, ...] = ()) -> None:
        super().__init__(days[0].opens, paused, breaks)
        stretches = [
            (self.open[first], self.open[last - 1] + 1)
            for first, last in pairwise(sorted({0, *self.before_breaks, len(self.open)}))
        ]
        self.days, self.dates = tuple(days), tuple(day.date for day in days)
        self.before_breaks, self.has_nights = [], False  # Nothing repeats.
        self.walls: list[int] = []  # Where each stretch of work begins.
        self.moments = [0]  # The same in working time, and then the end of the last.
        for index, day in enumerate(days):
            for first, last in stretches:
                first, last = max(first, day.opens), min(last, day.closes)
                if first < last:
                    self.walls.append(index * DAY + first)
                    self.moments.append(self.moments[-1] + last - first)
            if not self.walls or self.walls[-1] < index * DAY:
                raise InputError(f"the breaks fill all of day {index + 1}, and leave no time")
            self.day_ends += (self.moments[-1],)

    def _shift(self, moment: Number, is_end: bool) -> int:
        begun = (bisect_left if is_end else bisect_right)(self.moments, moment, 1, len(self.walls))
        return self.walls[begun - 1] - self.moments[begun - 1]

    def working(self, wall: int) -> int:
        begun = bisect_right(self.walls, wall)
        if not begun:
            return 0
        return min(self.moments[begun - 1] + wall - self.walls[begun - 1], self.moments[begun])

    def pauses(self, makespan: Number) -> Iterator[int]:
        return (moment for moment in self.moments[1:-1] if moment < makespan)


def wall_label(wall: Number, is_end: bool = False, with_day: bool = False) -> str:
    """Such as 14:05, 14:05:30 or day 2 09:00."""
    seconds = round(EXACT.multiply(wall, 60))
    day = max(0, seconds - is_end) // (DAY * 60)
    minutes, seconds = divmod(seconds - day * DAY * 60, 60)
    time = f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return f"day {day + 1} {time}" if day or with_day else time

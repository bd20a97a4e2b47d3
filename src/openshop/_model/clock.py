"""Working time as times of day. A break pauses everyone, so working time leaves it out."""

from bisect import bisect_left
from collections.abc import Iterator, Set
from itertools import count

from .._base.errors import InputError
from .._base.numbers import EXACT, Number

DAY = 24 * 60


class Clock:
    """Takes durations as minutes. A wall time counts minutes from the first day's midnight."""

    day_ends: tuple[int, ...] = ()  # The working minute at which each ends, where days are listed.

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


def wall_label(wall: Number, is_end: bool = False, with_day: bool = False) -> str:
    """Such as 14:05, 14:05:30 or day 2 09:00."""
    seconds = round(EXACT.multiply(wall, 60))
    day = max(0, seconds - is_end) // (DAY * 60)
    minutes, seconds = divmod(seconds - day * DAY * 60, 60)
    time = f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return f"day {day + 1} {time}" if day or with_day else time

"""Working time as times of day. Breaks pause everyone, so they never change the plan."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import count

from .._errors import InputError, quoted
from .._numbers import EXACT, Number

DAY = 24 * 60
_TIME = r"\s*(\d{1,2}):([0-5]\d)\s*"


class Clock:
    """Takes durations as minutes. A wall time counts minutes from the first day's midnight."""

    def __init__(self, start: str, breaks: Iterable[str] = ()) -> None:
        self.start = _time_of_day(start, "start") % DAY
        paused = {minute for span in breaks for minute in _minutes_in(span)}
        self.open = [minute for minute in range(DAY) if minute not in paused]
        if not self.open:
            raise InputError("the breaks fill the whole day, and leave no time to work")
        self.missed = bisect_left(self.open, self.start)  # Working minutes before the start.

    def wall(self, moment: Number, is_end: bool = False) -> Number:
        """At a break, an end falls before it and a start after it."""
        whole = int(moment)
        if is_end and moment == whole > 0:
            whole -= 1
        day, index = divmod(self.missed + whole, len(self.open))
        shift = day * DAY + self.open[index] - whole
        return moment + shift if isinstance(moment, int) else EXACT.add(moment, shift)

    def working(self, wall: int) -> int:
        """The working minutes from the start up to a wall time."""
        day, minute = divmod(wall, DAY)
        return day * len(self.open) + bisect_left(self.open, minute) - self.missed

    def label(self, moment: Number, is_end: bool = False, with_day: bool = False) -> str:
        """Such as 14:05, 14:05:30 or day 2 09:00."""
        seconds = round(EXACT.multiply(self.wall(moment, is_end), 60))
        day = max(0, seconds - is_end) // (DAY * 60)
        minutes, seconds = divmod(seconds - day * DAY * 60, 60)
        time = f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        return f"day {day + 1} {time}" if day or with_day else time

    def passes_midnight(self, makespan: Number) -> bool:
        return self.wall(makespan, is_end=True) > DAY

    def pauses(self, makespan: Number) -> Iterator[int]:
        """The working moments inside a plan at which a break falls."""
        after = [*self.open[1:], self.open[0] + DAY]
        in_a_day = [at + 1 for at, minute in enumerate(self.open) if after[at] != minute + 1]
        for day in count() if in_a_day else ():
            for index in in_a_day:
                moment = day * len(self.open) + index - self.missed
                if moment >= makespan:
                    return
                if moment > 0:
                    yield moment

    def deadline(self, text: str) -> int:
        """The working minutes up to `day 2 09:00`, or up to the next `17:30`."""
        match = re.fullmatch(r"\s*day\s*([1-9]\d{0,8})\s+(.*)", text, re.IGNORECASE)
        wall = _time_of_day(match[2] if match else text, "deadline")
        wall += DAY * (int(match[1]) - 1 if match else wall < self.start)
        if wall < self.start:
            raise InputError(f"deadline: {quoted(text)} is before the start")
        return self.working(wall)


def clock_for(start: str | None, breaks: Iterable[str]) -> Clock | None:
    breaks = [breaks] if isinstance(breaks, str) else list(breaks)
    if breaks and start is None:
        raise InputError("breaks are times of day, so they need a start, such as --start 09:00")
    return None if start is None else Clock(start, breaks)


def _time_of_day(text: str, what: str) -> int:
    match = re.fullmatch(_TIME, str(text))
    if not match or int(match[1]) * 60 + int(match[2]) > DAY:
        raise InputError(f"{what}: {quoted(text)} is not a time of day such as 09:00 or 14:30")
    return int(match[1]) * 60 + int(match[2])


def _minutes_in(span: str) -> list[int]:
    ends = re.split("[-–]", str(span))
    if len(ends) != 2:
        raise InputError(f"break: {quoted(span)} is not a span such as 12:00-13:00")
    first, last = (_time_of_day(end, "break") for end in ends)
    if first == last:
        raise InputError(f"break: {quoted(span)} ends when it begins")
    return [minute % DAY for minute in range(first, last + DAY * (last < first))]

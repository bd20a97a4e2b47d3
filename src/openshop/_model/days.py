"""Listed days, with a night between each two that is too long for any rule to reach across."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from .._base.numbers import EXACT, Number, divided, rounded_up, times
from .clock import Clock
from .rules import Hours


class Days(NamedTuple):
    """It stretches working time by the nights, and shrinks it back. Times are in steps.

    `mornings` has the working time at which each day but the first begins. `windows` has the
    stretches between breaks and nights, and `breaks` the moment and length of each. Those two
    are in stretched time.
    """

    mornings: Sequence[int] = ()
    night: int = 0
    windows: Sequence[tuple[int, int]] = ()
    breaks: Sequence[tuple[int, Number]] = ()

    def start(self, moment: int) -> int:
        """Where two days meet, a start belongs to the later one."""
        return moment + self.night * bisect_right(self.mornings, moment)

    def end(self, moment: int) -> int:
        return moment + self.night * bisect_left(self.mornings, moment)

    def shrunk(self, moment: int) -> int:
        """A moment in a night is the end of the day before."""
        day = bisect_right(self.first_moments(), moment) - 1
        return min([moment - day * self.night, *self.mornings[day : day + 1]])

    def first_moments(self) -> list[int]:
        return [0, *map(self.start, self.mornings)]

    def hours(self, hours: Hours | None, step: Number) -> Hours | None:
        """Hours are in the user's numbers."""
        if hours is None or not self.mornings:
            return hours
        spans = []
        for first, last in hours.once:
            opens = self.start(rounded_up(max(first, 0), step))
            closes = None if last is None else times(self.end(divided(last, step)[0]), step)
            spans.append((times(opens, step), closes))
        return Hours(tuple(span for span in spans if span[1] is None or span[0] < span[1]))


NO_DAYS = Days()


def days_of(clock: Clock | None, step: Number, night: int) -> Days:
    if clock is None or not clock.day_ends:
        return NO_DAYS
    *nights, last = clock.day_ends
    days = Days([rounded_up(minute, step) for minute in nights], night)
    pauses = list(clock.pauses(last))
    windows = [
        (days.start(rounded_up(opens, step)), days.end(divided(closes, step)[0]))
        for opens, closes in pairwise([0, *pauses, last])
    ]
    half = EXACT.divide(1, 2)
    breaks = [
        (days.start(rounded_up(minute, step)), clock.paused(minute - half, minute + half))
        for minute in pauses
        if minute not in nights
    ]
    return days._replace(windows=[(a, b) for a, b in windows if a < b], breaks=breaks)

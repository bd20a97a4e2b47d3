# cython: infer_types=True
"""Calendars in flat arrays, for the compiled search."""

from __future__ import annotations

from array import array
from itertools import accumulate

from .calendars import Calendar

NEVER = 1 << 62


class Windows:
    """After `next_start`, the window that it found allows starts from `first` to `last`."""

    def __init__(self, calendars: list[Calendar]) -> None:
        self.offset = array("i", accumulate([len(k.windows) for k in calendars], initial=0))
        self.repeating = array("i", [calendar.repeating for calendar in calendars])
        self.opens = array("q", [window[0] for k in calendars for window in k.windows])
        self.closes = array("q", [window[1] for k in calendars for window in k.windows])
        self.period = max([calendar.period for calendar in calendars])
        self.first = self.last = 0

    def next_start(self, calendar: int, moment: int, duration: int) -> int:
        """The first from this moment on, or NEVER. O(log windows + those that are too short)."""
        at, end = self.offset[calendar], self.offset[calendar + 1]
        repeating, shift = at + self.repeating[calendar], 0
        if repeating < end and moment >= self.opens[repeating] + self.period:
            at, shift = repeating, (moment - self.opens[repeating]) // self.period * self.period
        high = end
        while at < high:
            middle = (at + high) >> 1
            if self.closes[middle] + shift <= moment:
                at = middle + 1
            else:
                high = middle
        for _ in range((end - at) + (end - repeating)):
            if at == end:
                at, shift = repeating, shift + self.period
            self.first, self.last = self.opens[at] + shift, self.closes[at] + shift - duration
            if max(moment, self.first) <= self.last:
                return max(moment, self.first)
            at += 1
        self.first = self.last = NEVER
        return NEVER

"""The stretches of time in which a visit can lie: hours, cut at every break."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from ..._base.errors import InputError
from ..._base.limits import MAX_SPANS
from ..._base.numbers import divided, rounded_up
from ..._model.days import Days
from ..._model.rules import Hours
from ..._model.tasks import Shop

NEVER = 1 << 62  # Later than any plan ends.
Window = tuple[int, int]


class Calendar(NamedTuple):
    """Windows in order. With a period, those that open at `base` or later repeat for ever."""

    windows: Sequence[Window]
    base: int = NEVER
    period: int = 0

    @property
    def repeating(self) -> int:
        """The index of the first window that repeats."""
        return bisect_left(self.windows, self.base, key=itemgetter(0))

    def between(self, low: int, high: int) -> Iterator[Window]:
        """The parts of the windows that lie between two moments."""
        shift = max(0, low - self.base) // self.period * self.period if self.period else 0
        first = bisect_right(self.windows, low - shift, key=itemgetter(1))
        while low < high:
            for at in range(first, len(self.windows)):
                opens, closes = self.windows[at]
                if opens + shift >= high:
                    return
                if closes + shift > low:
                    yield max(low, opens + shift), min(high, closes + shift)
            first, shift = self.repeating, shift + self.period
            if first == len(self.windows):
                return

    def earliest_start(self, moment: int, duration: int) -> int:
        """NEVER if it fits nowhere from that moment on."""
        last = min(NEVER, max(moment, self.base) + 2 * self.period)
        return next((a for a, b in self.between(moment, last) if b - a >= duration), NEVER)

    def latest_end(self, moment: int, duration: int) -> int:
        """0 if it fits nowhere up to that moment."""
        if moment == NEVER and self.period:
            if self.earliest_start(self.base, duration) < NEVER:
                return NEVER
            moment = self.base
        return max((b for a, b in self.between(0, moment) if b - a >= duration), default=0)

    def allows(self, start: int, end: int) -> bool:
        return list(self.between(start, end)) == [(start, end)]

    def shared_with(self, other: Calendar) -> Calendar:
        listed = Calendar(other.windows)
        return self._replace(
            windows=[k for window in self.windows for k in listed.between(*window)]
        )

    def coarser(self, grain: int) -> Calendar:
        """The grain must divide the period and every opening time."""
        windows = [(a // grain, b if b == NEVER else b // grain) for a, b in self.windows]
        base = -(-self.base // grain) if self.period else NEVER
        return Calendar([(a, b) for a, b in windows if a < b], base, self.period // grain)


ALWAYS = Calendar([(0, NEVER)])


class Calendars(dict[Hours | None, Calendar]):
    """The calendar for any hours of one problem, in steps. None stands for no hours."""

    def __init__(self, every: Iterable[Hours], shop: Shop) -> None:
        clock, step = None if shop.may_span_breaks else shop.clock, shop.step
        self.step, self.size, self.days = step, 0, Calendar(shop.days.windows)
        self.last = max((k for hours in every for span in hours.once for k in span if k), default=0)
        self.pauses: list[int] = []
        self.base, self.period = NEVER, 0
        if clock and clock.before_breaks:
            day = len(clock.open)
            steps = Fraction(day) / Fraction(step)
            base = next(k for k in clock.pauses(self.last + day + 1) if k >= self.last)
            self.base, self.period = rounded_up(base, step), steps.numerator
            self.pauses = list(clock.pauses(base + day * steps.denominator + 1))

    def __missing__(self, hours: Hours | None) -> Calendar:
        end = self.pauses[-1] if self.pauses else NEVER * self.step
        windows = []
        for first, last in [(0, end)] if hours is None else hours.until(end):
            inside = self.pauses[bisect_right(self.pauses, first) : bisect_left(self.pauses, last)]
            for opens, closes in pairwise([first, *inside, last]):
                windows.append((rounded_up(opens, self.step), divided(closes, self.step)[0]))
        self[hours] = Calendar([(a, b) for a, b in windows if a < b], self.base, self.period)
        if self.days.windows:
            self[hours] = self[hours].shared_with(self.days)
        self.size += len(self[hours].windows)
        require_few_windows(self.size)
        return self[hours]


def for_rests(days: Days) -> Calendar:
    """A rest lies within a day, but needs no hours, and may reach across a break."""
    mornings = days.first_moments()
    evenings = [morning - days.night for morning in mornings[1:]]
    return Calendar(list(zip(mornings, [*evenings, NEVER], strict=True)))


def require_few_windows(count: int) -> None:
    if count > 2 * MAX_SPANS:
        raise InputError(f"hours and breaks make more than the limit of {MAX_SPANS:,} spans")

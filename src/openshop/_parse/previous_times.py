"""Where the visits of a previous plan lie on the changed problem's clock."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date
from itertools import product

from .._base.notes import note
from .._base.numbers import EXACT, Number, divided, rounded_up
from .._base.remedies import option, remedy
from .._model.clock import DAY, Clock
from .._model.instance import Instance
from .._model.previous import Booking, Entry, IssuedRest
from .._model.record import When
from .days import wall_at


class Calendar:
    def __init__(
        self, instance: Instance, entries: Sequence[Entry], first_day: date | None
    ) -> None:
        self.instance, self.clock, self.first_day = instance, instance.clock, first_day
        self.dates = dates = {entry.date for entry in entries if entry.date}
        self.replaced: dict[date, date] = {}
        if self.clock and self.clock.dates:
            self.goes_by_date = not dates.isdisjoint(self.clock.dates)
            if dates and not self.goes_by_date:
                note(
                    "the previous plan has none of these dates, so the whole event counts as "
                    "postponed: its day 1 is now the first listed day, and so on"
                )
        else:  # A first day that is called off or added leaves the other days their dates.
            self.goes_by_date = first_day in dates or self._reaches(dates)
        self.is_postponed = bool(dates and first_day) and not self.goes_by_date

    def _reaches(self, dates: set[date]) -> bool:
        """Whether the event runs from an earlier first day over all of these."""
        end = self.instance.rules and self.instance.rules.end
        if not (dates and end and self.clock and self.first_day and self.first_day < min(dates)):
            return False
        last = self.clock.date_and_time(
            self.clock.wall(self.instance.time(end), True), self.first_day
        )
        return last is not None and max(dates) <= last.date()

    def recorded_now(self, now: When | None) -> Number | None:
        """What had taken place by the previous plan has still taken place."""
        if now is None or self.is_postponed:
            return None
        note(
            "the previous plan was made during the event, so what had begun by then stays",
            remedy("give a later time with ", option("now")),
        )
        return max(0, self.booking(Entry("", "", 0, now.start, 0, now.wall, date=now.date)).time)

    def replace_dates(self, now: Number) -> None:
        """A listed date that is new takes over from one that is gone, if neither is in the past."""
        clock = self.clock
        if not (clock and clock.dates and self.goes_by_date):
            return
        either = sorted(self.dates.symmetric_difference(clock.dates))
        ahead = [k for k in either if clock.working(self._on_its_date(clock, 0, k)[0]) >= now]
        gone = [day for day in ahead if day in self.dates]
        self.replaced = _paired(gone, [day for day in ahead if day not in self.dates])
        for old, new in sorted(self.replaced.items()):
            note(
                f"{old} is no longer listed, so its visits move to {new}, "
                "at the same times of day where they can"
            )

    def booking(self, entry: Entry | IssuedRest) -> Booking:
        clock, time, is_open = self.clock, entry.start, True
        wall = entry.wall if clock else None
        day = entry.date if self.goes_by_date else None
        day = day and self.replaced.get(day, day)
        if clock and wall is not None:
            minute, is_listed = self._on_its_date(clock, int(wall), day)
            is_open = is_listed and clock.is_open(minute)
            time = clock.working(minute)
            if wall % 1:  # A clock time is written to the second, and a start may be finer.
                time = EXACT.add(time, entry.start % 1)
            if is_listed:
                wall += minute - int(wall)
        elif clock:
            wall = clock.wall(time)
        start, has_rest = divided(max(0, time), self.instance.step)
        steps = rounded_up(entry.duration, self.instance.step)
        can_start = is_open and not has_rest
        return Booking(time, start if can_start else None, steps, entry.copy, wall, date=day)

    def _on_its_date(self, clock: Clock, wall: int, day: date | None) -> tuple[int, bool]:
        """The wall time, and whether the event still has that day. If not, the next midnight."""
        if day is None:
            return wall, True
        if clock.dates:
            found = wall_at(clock, day, wall % DAY)
            return (bisect_right(clock.dates, day) * DAY, False) if found is None else (found, True)
        days = (day - (self.first_day or day)).days
        return (days * DAY + wall % DAY, True) if days >= 0 else (0, False)


def _paired(gone: Sequence[date], added: Sequence[date]) -> dict[date, date]:
    """The same weekday first, since people may have chosen it. The others go in order."""
    pairs: dict[date, date] = {}
    by_weekday = sorted(product(gone, added), key=lambda k: k[0].weekday() != k[1].weekday())
    for old, new in by_weekday:
        if old not in pairs and new not in pairs.values():
            pairs[old] = new
    return pairs

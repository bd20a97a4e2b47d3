# cython: infer_types=True
"""What lies between two visits of one job: travel, the order, breaks and nights."""

from __future__ import annotations

from array import array
from itertools import islice

from ..._base.numbers import rounded_up, times
from ..._model.tasks import Shop
from .calendars import NEVER
from .modes import Modes

MAX_PAUSES = 2000


class Spacing:
    """Its questions are about two modes. Times are in grains, and travel is `least` to `most`.

    The places in the table of travel times are zones from 1, and all others are zone 0. Likewise
    the stages of the order count from 1, and `depth` has the number of stages before each.
    Day k runs from `morning[k]` to `morning[k + 1]`.
    """

    def __init__(self, shop: Shop, modes: Modes, grain: int) -> None:
        self._tabulate_travel(shop, modes, grain)
        self._tabulate_order(shop, [mode.stage for mode in modes.all])
        self._list_pauses(shop, grain)
        mornings = [moment // grain for moment in shop.days.first_moments()]
        self.morning, self.days = array("q", [*mornings, NEVER]), len(mornings)

    def _tabulate_travel(self, shop: Shop, modes: Modes, grain: int) -> None:
        between, places = shop.travel_between, [mode.place for mode in modes.all]
        numbers = {place: number for number, place in enumerate(places)}
        listed = {place for route in between if route for place in route}
        named = ["", *sorted(listed.intersection(places))]
        zones = {place: zone for zone, place in enumerate(named)}
        usual = between.get(None, shop.travel)
        table = [between.get((a, b), usual) // grain for a in named for b in named]
        self.place = array("i", [numbers[place] for place in places])
        self.zone = array("i", [zones.get(place, 0) for place in places])
        self.table, self.zones, self.within = array("q", table), len(named), shop.travel // grain
        kinds = {(task.job, task.needs) for task in shop.tasks}
        may_stay_in_place = len(numbers) < len(places) or len(kinds) < len(shop.tasks)
        possible = [*table, self.within] if may_stay_in_place else table
        self.least, self.most = min(possible), max(possible)

    def _tabulate_order(self, shop: Shop, stages: list[frozenset[int]]) -> None:
        numbers = {stage: at for at, stage in enumerate(dict.fromkeys([frozenset(), *stages]))}
        earlier = [{k for each in stage for k in shop.order.get(each, ())} for stage in numbers]
        self.stage, self.stages = array("i", [numbers[stage] for stage in stages]), len(numbers)
        self.precedes = array("i", [not a.isdisjoint(b) for a in numbers for b in earlier])
        self.depth = [len(each) for each in earlier]

    def _list_pauses(self, shop: Shop, grain: int) -> None:
        """The moment of each break, and the length of all breaks up to it."""
        clock, unit = shop.clock, times(grain, shop.step)
        moments, lengths = [], [0.0]
        if clock is not None:
            for moment in islice(clock.pauses(times(1 << 61, shop.step)), MAX_PAUSES):
                moments.append(rounded_up(moment, unit))
                lengths.append(float(rounded_up(clock.paused(0, moment + 1), unit)))
        for moment, minutes in shop.days.breaks:
            moments.append(-(-moment // grain))
            lengths.append(lengths[len(lengths) - 1] + rounded_up(minutes, unit))
        self.pause_at, self.paused = array("q", moments), array("d", lengths)

    def travel(self, origin: int, destination: int) -> int:
        if self.least == self.most:
            return self.least
        if self.zones == 1 and self.place[origin] == self.place[destination]:
            return self.within
        return self.table[self.zone[origin] * self.zones + self.zone[destination]]

    def comes_before(self, earlier: int, later: int) -> bool:
        return self.precedes[self.stage[earlier] * self.stages + self.stage[later]] != 0

    def day_of(self, moment: int) -> int:
        low, high = 0, self.days
        while high - low > 1:
            middle = (low + high) >> 1
            if self.morning[middle] <= moment:
                low = middle
            else:
                high = middle
        return low

    def is_one_day(self, moment: int, other: int) -> bool:
        return self.days == 1 or self.day_of(moment) == self.day_of(other)

    def stay(self, start: int, end: int) -> float:
        """The time on the clock from the start of one visit to the end of the same or a later."""
        if not len(self.pause_at):
            return float(end - start)
        return float(end - start) + (self._paused_by(end - 1) - self._paused_by(start))

    def gap(self, end: int, start: int) -> float:
        """The time on the clock from the end of one visit to the start of the next."""
        if not len(self.pause_at):
            return float(start - end)
        return float(start - end) + (self._paused_by(start) - self._paused_by(end - 1))

    def _paused_by(self, moment: int) -> float:
        low, high = 0, 1
        while high < len(self.pause_at) and self.pause_at[high] <= moment:  # Most plans are short.
            low, high = high, min(2 * high, len(self.pause_at))
        while low < high:
            middle = (low + high) >> 1
            if self.pause_at[middle] <= moment:
                low = middle + 1
            else:
                high = middle
        return self.paused[low]

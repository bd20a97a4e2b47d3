"""The last step of planning again: with the visits settled, the rests go back where they were."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..._model.rests import Owed, Stretch, first_free, is_free, nights
from .score import OUT, Schedule
from .tasks import Tasks


def with_rests_back(tasks: Tasks, schedule: Schedule) -> Schedule:
    """No visit moves, so only the waiting can change. The result has no score."""
    starts, grain, shop = schedule.starts[:], tasks.grain, tasks.shop
    now = -(-shop.now // grain) * grain
    dark = nights(shop.days)
    for lane, busy in _visits_by_lane(tasks, schedule).items():
        own = tasks.resources.rests_on(lane)
        terms = (shop.tasks[at] for at in own)
        rests = [Owed(k.length, k.release, k.due or 0, k.preferred) for k in terms]
        diary = _Diary(rests, [starts[at] * grain for at in own], busy + dark, now)
        for at, start in zip(own, diary.best_starts(), strict=True):
            starts[at] = start // grain
    return Schedule(starts, schedule.machines, schedule.rented)


def _visits_by_lane(tasks: Tasks, schedule: Schedule) -> dict[int, list[Stretch]]:
    resources = tasks.resources
    busy: dict[int, list[Stretch]] = {k: [] for k, end in enumerate(resources.end_rest) if end}
    for task, machine in zip(tasks.task_of, schedule.machines, strict=True):
        if schedule.starts[task] != OUT and not tasks.is_rest[task]:
            lane = machine if resources.is_lane[machine] else resources.twin[machine]
            if lane in busy:
                start = schedule.starts[task] * tasks.grain
                busy[lane].append((start, start + tasks.shop.tasks[task].length))
    return busy


class _Diary:
    """One owner's rests, the `starts` that the search gave them, and when it can't rest."""

    def __init__(
        self, rests: Sequence[Owed], starts: Sequence[int], busy: Sequence[Stretch], now: int
    ) -> None:
        self.rests, self.starts, self.busy, self.now = rests, starts, busy, now

    def best_starts(self) -> Sequence[int]:
        """All go back whose time is free, or else each that leaves room for the others."""
        free = {
            at: rest.was
            for at, rest in enumerate(self.rests)
            if rest.was is not None
            and rest.was >= rest.opens
            and is_free(self._stretch(at, rest.was), self.busy)
        }
        if starts := self._around(free):
            return starts
        kept = {at: start for at, start in free.items() if start == self.starts[at]}
        for at, start in free.items():
            if at not in kept and self._around(kept | {at: start}):
                kept[at] = start
        return self._around(kept) or self.starts

    def _around(self, kept: Mapping[int, int]) -> list[int] | None:
        """A start for each. The others stay where the search put them, unless that is past."""
        result = dict(kept)
        taken = [*self.busy, *(self._stretch(*each) for each in kept.items())]
        others = sorted(set(range(len(self.rests))) - kept.keys(), key=self.starts.__getitem__)
        for at in others:
            rest, start = self.rests[at], self.starts[at]
            stays = is_free(self._stretch(at, start), taken)
            if not stays or start < self.now:
                found = first_free(rest._replace(opens=max(rest.opens, self.now)), taken)
                if found is None and start < self.now:
                    found = start if stays else first_free(rest, taken)
                if found is None:
                    return None
                start = found
            result[at] = start
            taken.append(self._stretch(at, start))
        return [result[at] for at in range(len(self.rests))]

    def _stretch(self, at: int, start: int) -> Stretch:
        return start, start + self.rests[at].length

"""How a shop's machines belong together: copies that are told apart, lanes, and pools."""

from __future__ import annotations

from array import array

from ..._model.tasks import Shop

NONE = -1


class Resources:
    """All arrays are by machine, but for `job_lane`.

    `units` has the resources of each of the problem's machines, which is their `origin`. Limits,
    minimums and loads are counted there. A machine and its lane are each other's `twin`. The rests
    on a lane are the tasks from `first_rest` up to `end_rest`.
    """

    def __init__(self, shop: Shop) -> None:
        machines, count = shop.machines, len(shop.machines)
        origins = [at if k.origin is None else k.origin for at, k in enumerate(machines)]
        self.origin, self.is_compact = array("i", origins), array("i", [0]) * count
        self.job_lane = array("i", [NONE if job.lane is None else job.lane for job in shop.jobs])
        self.twin, self.is_lane = array("i", [NONE]) * count, array("i", [0]) * count
        for at, machine in enumerate(machines):
            self.is_compact[at] = machine.is_compact
            if machine.lane is not None:
                self.twin[at], self.twin[machine.lane] = machine.lane, at
        for owner in [*shop.jobs, *machines]:
            if owner.lane is not None:
                self.is_lane[owner.lane] = True
        self.units: dict[int, list[int]] = {}
        for at, origin in enumerate(origins):
            if not self.is_lane[at]:
                self.units.setdefault(origin, []).append(at)
        self._list_rests(shop)
        self._list_pooled(shop)

    def _list_rests(self, shop: Shop) -> None:
        self.first_rest, self.end_rest = (array("i", [0]) * len(shop.machines) for _ in range(2))
        for at, task in enumerate(shop.tasks):
            if task.is_rest:
                [lane] = task.needs[0].machines
                if not self.end_rest[lane]:
                    self.first_rest[lane] = at
                self.end_rest[lane] = at + 1

    def _list_pooled(self, shop: Shop) -> None:
        """The members of the pools that some task names."""
        self.is_pooled = array("i", [0]) * len(shop.machines)
        named = {need.source for task in shop.tasks for need in task.needs} if shop.pools else ()
        for source, members in shop.pools.items():
            for machine in members if source in named else ():
                self.is_pooled[machine] = True

    def rests_on(self, lane: int) -> range:
        return range(0) if lane == NONE else range(self.first_rest[lane], self.end_rest[lane])

    def alike(self, machine: int) -> list[int]:
        """All resources with the same origin."""
        return self.units.get(self.origin[machine], [machine])

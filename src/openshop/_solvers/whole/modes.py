"""The ways in which a task can meet its needs."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from typing import NamedTuple

from ..._model.tasks import Need, Shop

Members = tuple[int, ...]


class Mode(NamedTuple):
    """Machines to choose from, with all of which a task is in one place and at one stage.

    Its stage is what the order knows it as, and is empty if the order doesn't concern it.
    """

    needs: tuple[Need, ...]
    members: tuple[Members, ...]  # For each need.
    place: str
    stage: frozenset[int]


class Modes:
    """Task k has the modes from `first[k]` up to `end[k]`. Tasks with the same needs share them.

    A mode has a row for each need, from `first_row[mode]` on. The machines of a row are
    `members[row_first[row] : row_end[row]]`. Rows share that stretch only if `each_time` treats
    them alike.
    """

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.ordered = set(shop.order).union(*shop.order.values())
        self.all: list[Mode] = []
        ranges = {}
        for needs in dict.fromkeys(task.needs for task in shop.tasks):
            first = len(self.all)
            self.all += self._modes(needs)
            ranges[needs] = first, len(self.all)
        self.first = array("i", [ranges[task.needs][0] for task in shop.tasks])
        self.end = array("i", [ranges[task.needs][1] for task in shop.tasks])
        self._list_rows()

    def of(self, task: int) -> range:
        return range(self.first[task], self.end[task])

    def _list_rows(self) -> None:
        self.first_row, self.row_first, self.row_end, self.members = (array("i") for _ in range(4))
        offsets: dict[tuple[Members, int | None], int] = {}
        for mode in self.all:
            self.first_row.append(len(self.row_first))
            for need, members in zip(mode.needs, mode.members, strict=True):
                key = members, need.source if need.each_time else None
                if key not in offsets:
                    offsets[key] = len(self.members)
                    self.members.extend(members)
                self.row_first.append(offsets[key])
                self.row_end.append(offsets[key] + len(members))

    def _modes(self, needs: tuple[Need, ...]) -> list[Mode]:
        """Only one, unless the choice of machines matters to travel or to the order."""
        everything = tuple(need.machines for need in needs)
        if not (self.ordered or self.shop.travel_between):
            return [Mode(needs, everything, "", frozenset())]
        modes = []
        for at, members in self._locations(everything):
            groups: dict[tuple[str, frozenset[int]], list[int]] = {}
            for machine in members[at]:
                groups.setdefault(self._spot(needs[at], machine), []).append(machine)
            for spot, group in groups.items():
                modes.append(Mode(needs, (*members[:at], tuple(group), *members[at + 1 :]), *spot))
        if len({(mode.place, mode.stage) for mode in modes}) == 1:
            return [modes[0]._replace(members=everything)]
        return modes

    def _locations(self, members: tuple[Members, ...]) -> Iterator[tuple[int, tuple[Members, ...]]]:
        """Each need that can decide where a task is, with the machines for which it does.

        That is the first need whose machine has a place, or the first of all if none has.
        """
        machines, rest = self.shop.machines, list(members)
        for at, own in enumerate(members):
            if placed := tuple(k for k in own if machines[k].place is not None):
                yield at, (*rest[:at], placed, *rest[at + 1 :])
            rest[at] = tuple(k for k in own if machines[k].place is None)
            if not rest[at]:
                return
        yield 0, tuple(rest)

    def _spot(self, need: Need, machine: int) -> tuple[str, frozenset[int]]:
        """The order knows it by its machine, and by the pool that it named, or else by any."""
        resource, place = self.shop.machines[machine], ""
        if self.shop.travel_between:
            place = resource.name if resource.place is None else resource.place
        pools = self.shop.pools
        holders = (source for source, members in pools.items() if machine in members)
        names = [need.source] if need.source in pools else holders
        return place, frozenset(self.ordered & {resource.origin, *names})

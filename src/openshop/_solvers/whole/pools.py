"""Whether the members of a pool, or of several pools together, could do their work in time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import mul
from typing import NamedTuple

from .calendars import NEVER, Window
from .loads import Group, group_of, subsets
from .resources import NONE
from .tasks import Tasks

MAX_TESTED = 12  # Of the pools and unions that are most crowded.
MAX_GROWN, MAX_STEPS, MAX_TRIED = 6, 10, 8  # Unions, the pools in each, and those tried next.


class Kind(NamedTuple):
    """Members of one kind offer the same time. A rest is a length, a release and a due time."""

    calendar: int
    rests: tuple[tuple[int, int, int], ...]


class PoolLoad:
    """The work of all needs that only these machines can meet. `sources` are what has them."""

    def __init__(
        self, tasks: Tasks, sources: Sequence[int], machines: Sequence[int], members: list[int]
    ) -> None:
        """`members` has a task once for each such need."""
        self.tasks, self.sources, self.machines, self.members = tasks, sources, machines, members
        self.changeover = min(tasks.changeover[machine] for machine in machines)
        self.whole = group_of(tasks, members, self.changeover)
        self.kinds: dict[Kind, list[int]] = defaultdict(list)
        for machine in machines:
            self.kinds[_kind(tasks, machine)].append(machine)
        self.owned = self._by_kind([machine.owned for machine in tasks.shop.machines])

    def _by_kind(self, copies: Sequence[int]) -> list[int]:
        return [sum(map(copies.__getitem__, own)) for own in self.kinds.values()]

    @cached_property
    def groups(self) -> list[Group]:
        parts = subsets(self.tasks, self.members)
        return list(dict.fromkeys(group_of(self.tasks, own, self.changeover) for own in parts))

    def further_copies(self, makespan: int, most: Sequence[int]) -> int:
        """The fewest to rent, with at most so many of each machine. NEVER if those won't do."""
        groups = [group for group in self.groups if min(group.due, makespan) < NEVER]
        offered = self._by_kind(most)
        return max((self._further(group, makespan, offered) for group in groups), default=0)

    def _further(self, group: Group, makespan: int, offered: list[int]) -> int:
        times = [self._offer(kind, group, makespan) for kind in self.kinds]
        left, count = group.work - sum(map(mul, self.owned, times)), 0
        for time, most in sorted(zip(times, offered, strict=True), reverse=True):
            if time and left > 0:
                copies = min(most, -(-left // time))
                left, count = left - copies * time, count + copies
        return NEVER if left > 0 else count

    def busy_share(self, copies: Sequence[int], makespan: int) -> float:
        times = [self._offer(kind, self.whole, makespan) for kind in self.kinds]
        return self.whole.work / (sum(map(mul, self._by_kind(copies), times)) or 1)

    def _offer(self, kind: Kind, group: Group, makespan: int) -> int:
        """What one copy offers. A changeover may run past the end of a window, or into a rest."""
        calendar = self.tasks.calendars[kind.calendar]
        windows = list(calendar.between(group.release, min(group.due, makespan - group.tail)))
        rooms = [closes - opens + self.changeover for opens, closes in windows]
        resting = sum(max(0, _least_overlap(k, windows) - self.changeover) for k in kind.rests)
        return min(sum(map(group.fill, rooms)), group.fill(max(0, sum(rooms) - resting)))


def _kind(tasks: Tasks, machine: int) -> Kind:
    rests = tasks.resources.rests_on(tasks.resources.twin[machine])
    terms = tuple((tasks.duration[k], tasks.own_release[k], tasks.own_due[k]) for k in rests)
    return Kind(tasks.machine_calendar[machine], terms)


def _least_overlap(rest: tuple[int, int, int], windows: list[Window]) -> int:
    """It is least where the rest touches an edge of its span or of a window."""
    length, release, due = rest
    near = [(opens, closes) for opens, closes in windows if opens < due and closes > release]
    starts = [release, due - length, *(k for a, b in near for k in (a - length, b))]
    return min(
        (
            sum(max(0, min(closes, start + length) - max(opens, start)) for opens, closes in near)
            for start in starts
            if release <= start <= due - length
        ),
        default=0,
    )


class Pools:
    """`singles` has each pool with owed work, and each machine with rests or copies told apart.

    `tested` has the most crowded of those and of their unions. Sets of machines are bit masks.
    """

    def __init__(self, tasks: Tasks, copies: Sequence[int]) -> None:
        self.tasks, self.singles, self.tested = tasks, list[PoolLoad](), list[PoolLoad]()
        owed = tasks.owed(range(tasks.count))
        units, twin = tasks.resources.units, tasks.resources.twin
        special = {k: own for k, own in units.items() if len(own) > 1 or twin[k] != NONE}
        if not (special or tasks.shop.pools) or NEVER in map(tasks.release.__getitem__, owed):
            return
        self.members: dict[int, list[int]] = defaultdict(list)  # By source.
        for task in owed:
            for need in tasks.shop.tasks[task].needs:
                if need.source is not None:
                    self.members[need.source].append(task)
        self.machines: dict[int, Sequence[int]] = {**units, **tasks.shop.pools}
        self.masks = {k: sum(1 << each for each in self.machines[k]) for k in self.members}
        self.work = {k: sum(tasks.duration[v] for v in own) for k, own in self.members.items()}
        named = [k for k in self.members if k in special or k in tasks.shop.pools]
        self.singles = [self._load([source]) for source in named]
        if self.singles:
            self._choose(copies, [source for source in named if source in tasks.shop.pools])

    def _choose(self, copies: Sequence[int], pools: list[int]) -> None:
        """Crowding is judged at about the moment when the busiest could be done."""
        moment = max(
            k.whole.release + 2 * k.whole.work // (sum(copies[m] for m in k.machines) or 1)
            for k in self.singles
        )

        def crowding(load: PoolLoad) -> float:
            return load.busy_share(copies, moment + 1)

        pools.sort(key=lambda source: -self._pressure([source]))
        unions = [self._load(own) for own in dict.fromkeys(self._unions(pools)) if len(own) > 1]
        alike = {tuple(load.machines): load for load in [*reversed(unions), *self.singles]}
        self.tested = sorted(alike.values(), key=crowding, reverse=True)[:MAX_TESTED]

    def _unions(self, pools: list[int]) -> Iterator[tuple[int, ...]]:
        """All together, and from each of the busiest, with one overlapping pool after another."""
        yield tuple(sorted(pools))
        for first in pools[:MAX_GROWN]:
            union = [first]
            for _ in range(MAX_STEPS):
                mask = self._mask(union)
                near = [k for k in pools if self.masks[k] & mask and self.masks[k] & ~mask]
                if not near:
                    break
                union.append(max(near[:MAX_TRIED], key=lambda k: self._pressure([*union, k])))
                yield tuple(sorted(union))

    def _mask(self, sources: Sequence[int]) -> int:
        mask = 0
        for source in sources:
            mask |= self.masks[source]
        return mask

    def _within(self, sources: Sequence[int]) -> list[int]:
        outside = ~self._mask(sources)
        return [source for source, own in self.masks.items() if not own & outside]

    def _pressure(self, sources: Sequence[int]) -> float:
        return sum(self.work[k] for k in self._within(sources)) / self._mask(sources).bit_count()

    def _load(self, sources: Sequence[int]) -> PoolLoad:
        machines = sorted({machine for source in sources for machine in self.machines[source]})
        members = [task for source in self._within(sources) for task in self.members[source]]
        return PoolLoad(self.tasks, sources, machines, members)

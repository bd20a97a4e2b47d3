"""Bin completion: share out items so that no bin is over its capacity, with next to no slack.

Annealing evens loads out only to within a few grains. This empties a few bins, and fills one after
another to the brim, by backtracking over the subsets that have the right sum.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ..random_generator import RandomGenerator

MAX_BINS = 10  # That are emptied at once.
LISTED, TRIED = 8, 4  # Subsets for a bin. Those of few items keep the small ones for the last bins.
WORK_PER_TRY, WORK_PER_ITEM = 2_000_000, 200
MAX_CAPACITY = 1 << 16  # The sums that items can make are the bits of one integer.


class Item(NamedTuple):
    size: int
    bins: Collection[int]  # That may have it.


class Packing:
    """`places` has the bin of each item, and `capacities` what each bin can take."""

    def __init__(
        self,
        items: Sequence[Item],
        places: Sequence[int],
        capacities: dict[int, int],
        random: RandomGenerator,
    ) -> None:
        self.items, self.places, self.capacities = items, list(places), capacities
        self.random, self.work, self.work_limit = random, 0, 0

    def relieve(self) -> bool:
        """Try once to repack a bin that is overfull. False if there is nothing to try."""
        rooms = dict(self.capacities)
        for item, place in zip(self.items, self.places, strict=True):
            rooms[place] -= item.size
        self.work += WORK_PER_ITEM * len(self.items)
        drawn = sorted(rooms, key=lambda _: self.random.below(1 << 30))
        overfull = [k for k in drawn if rooms[k] < 0]
        if not overfull or sum(rooms.values()) < 0:
            return False
        bins = overfull[:1]
        while len(bins) < min(MAX_BINS, len(drawn)):
            others = [k for k in drawn if k not in bins]
            is_short = sum(rooms[k] for k in bins) < 0
            bins.append(next((k for k in others if is_short and rooms[k] > 0), others[0]))
        if (slack := sum(rooms[k] for k in bins)) >= 0:
            loose = [at for at, place in enumerate(self.places) if place in bins]
            loose.sort(key=lambda at: -self.items[at].size * (64 + self.random.below(64)))
            self.work_limit = self.work + WORK_PER_TRY
            self._fill(sorted(bins, key=self.capacities.__getitem__), loose, slack)
        return True

    def _fill(self, bins: list[int], loose: list[int], slack: int) -> bool:
        """It changes `places` only if all of these items find one."""
        if not bins:
            return not loose
        place, *later = bins
        bound = {at for at in loose if not any(k in self.items[at].bins for k in later)}
        if any(place not in self.items[at].bins for at in bound):
            return False
        room = self.capacities[place] - sum(self.items[at].size for at in bound)
        free = [at for at in loose if at not in bound and place in self.items[at].bins]
        subsets = islice(self._subsets(free, room, slack), LISTED)
        for chosen, unused in sorted(subsets, key=lambda k: len(k[0]))[:TRIED]:
            chosen |= bound
            if self._fill(later, [at for at in loose if at not in chosen], slack - unused):
                for at in chosen:
                    self.places[at] = place
                return True
        return False

    def _subsets(self, free: list[int], room: int, slack: int) -> Iterator[tuple[set[int], int]]:
        """Those that leave at most so much of the room unused, the fullest first."""
        if not 0 <= room <= MAX_CAPACITY:
            return
        sums, mask = [1], (2 << room) - 1  # `sums[k]` is what the last k items can make.
        for at in reversed(free):
            sums.append((sums[-1] | sums[-1] << self.items[at].size) & mask)
        for unused in range(min(slack, room) + 1):
            stack = [(len(free), room - unused, set[int]())]
            while stack and self.work < self.work_limit:
                count, wanted, chosen = stack.pop()
                self.work += WORK_PER_ITEM
                if wanted < 0 or not sums[count] >> wanted & 1:
                    continue
                if not wanted:
                    self.work += 3 * WORK_PER_ITEM * len(free)
                    yield chosen, unused
                    continue
                at = free[-count]
                stack.append((count - 1, wanted, chosen))
                stack.append((count - 1, wanted - self.items[at].size, chosen | {at}))

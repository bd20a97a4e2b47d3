"""Fewer rounds: put the work of some back together, and peel it again."""

from __future__ import annotations

from array import array

from ..random_generator import RandomGenerator
from .peeling import Peeling
from .recorder import Recorder

MAX_GAMBLE = 500  # Out of 1024. Sums of a few permutations need gambles; dense tables hardly do.
TAIL_TENTHS = 7  # The chance that all rounds from some place on are peeled again,
MAX_SCATTERED = 20  # and not up to this many from here and there.


class RoundSearch:
    """Round k has `sizes[k]` pieces in `edges` and `done`, from index k * `width` on.

    `order` lists the `count` rounds of the plan, longest first, and then the unused ones. There
    must be `room` for twice as many as the peeling will make.
    """

    def __init__(self, peeling: Peeling, room: int, edges: int, random: RandomGenerator) -> None:
        self.peeling, self.width, self.random = peeling, peeling.width, random
        self.order, self.count = array("i", range(room)), 0
        self.sizes, self.durations = array("i", [0]) * room, array("q", [0]) * room
        self.edges = array("i", [0]) * (room * self.width)
        self.done = array("q", [0]) * (room * self.width)
        self.pooled, self.pool = array("i", [0]) * edges, array("q", [0]) * edges
        self.count = self._peel_into(0, room // 2)

    def _peel_into(self, place: int, most: int) -> int:
        """Peel up to this many rounds into the unused ones from a place on. Returns how many."""
        peeling, count = self.peeling, 0
        while peeling.graph.edges and count < most:
            chosen = self.order[place + count]
            self.durations[chosen] = peeling.peel()
            self.sizes[chosen] = peeling.size
            for piece in range(peeling.size):
                self.edges[chosen * self.width + piece] = peeling.edges[piece]
                self.done[chosen * self.width + piece] = peeling.done[piece]
            count += 1
        return count

    def run(self, work_limit: int, least: int) -> None:
        """Go on until the peeling has done this much work, or the plan has `least` rounds."""
        peeling = self.peeling
        while peeling.matching.work < work_limit and self.count > least:
            removed = self._choose()
            self._pool(removed)
            peeling.gamble = self.random.below(MAX_GAMBLE) if self.random.below(2) else 0
            made = self._peel_into(self.count, removed)
            if not peeling.graph.edges:
                for index in range(made):
                    self._swap(self.count - removed + index, self.count + index)
                self.count += made - removed
            self._sort()
            peeling.matching.work += 4 * self.count

    def replay(self, recorder: Recorder) -> None:
        for place in range(self.count):
            chosen = self.order[place]
            first, stop = chosen * self.width, chosen * self.width + self.sizes[chosen]
            recorder.add(self.edges[first:stop], self.done[first:stop], self.durations[chosen])

    def _choose(self) -> int:
        """Move some rounds to the end of the plan, and return how many."""
        if self.random.below(10) < TAIL_TENTHS:
            return 2 + self.random.below(self.count - 1)
        size = 2 + self.random.below(min(self.count - 1, MAX_SCATTERED))
        first = self.random.below(self.count - size + 1)
        for index in range(size):
            last = self.count - 1 - index
            self._swap(first + self.random.below(last - first + 1), last)
        return size

    def _pool(self, removed: int) -> None:
        time = count = 0
        for place in range(self.count - removed, self.count):
            chosen = self.order[place]
            time += self.durations[chosen]
            for piece in range(chosen * self.width, chosen * self.width + self.sizes[chosen]):
                edge = self.edges[piece]
                if not self.pool[edge]:  # It goes to a random place, which breaks ties anew.
                    other = self.random.below(count + 1)
                    self.pooled[count] = self.pooled[other]
                    self.pooled[other] = edge
                    count += 1
                self.pool[edge] += self.done[piece]
        self.peeling.graph.clear()
        self.peeling.graph.add_all(self.pooled, count, self.pool)
        self.peeling.begin(time)
        for index in range(count):
            self.pool[self.pooled[index]] = 0

    def _sort(self) -> None:
        for index in range(1, self.count):
            place = index
            duration = self.durations[self.order[place]]
            while place and self.durations[self.order[place - 1]] < duration:
                self._swap(place - 1, place)
                place -= 1

    def _swap(self, one: int, other: int) -> None:
        self.order[one], self.order[other] = self.order[other], self.order[one]

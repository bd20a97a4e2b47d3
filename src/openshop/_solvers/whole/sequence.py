# cython: infer_types=True
"""An order for tasks that hold several single machines, by iterated greedy insertion.

Each task starts when those before it have left all that it holds. So a change of the order shifts
the whole day, which no move on the board does. One pass from each end prices every place for a
task at once, as Taillard showed for the flow shop.
"""

from __future__ import annotations

from array import array
from itertools import accumulate

from ..gil import Gil
from ..random_generator import RandomGenerator
from .annealing import LEVELS
from .cliques import Core

NEVER = 1 << 62
MAX_LIFTED = 6
FAR_CHANCE = 50  # Out of 100: that the next task to be lifted is no neighbour of the last,
REVERSAL_CHANCE = 30  # and that a move turns a stretch of the order around instead.


class Sequence:
    """Tasks are numbered as in the core. `order[:size]` has those that are in."""

    def __init__(self, core: Core, random: RandomGenerator) -> None:
        count, resources = len(core.tasks), 1 + max(map(max, core.holds))
        self.random, self.gil, self.levels = random, Gil(), LEVELS
        self.first = array("i", accumulate(map(len, core.holds), initial=0))
        self.holds = array("i", [resource for own in core.holds for resource in own])
        self.length, self.start = array("q", core.lengths), array("q", [0]) * count
        self.is_held, self.ready = array("i", [0]) * resources, array("q", [0]) * resources
        self.order, self.kept, self.best_order = (array("i", [0]) * count for _ in range(3))
        self.before, self.after = (array("q", [0]) * (count + 1) for _ in range(2))
        self.lifted, self.size, self.work = array("i", [0]) * MAX_LIFTED, 0, 0
        self.makespan = self.best = NEVER

    def adopt(self, order: array[int]) -> None:
        """It sets `start`."""
        self.size = len(order)
        for at in range(self.size):
            self.order[at] = order[at]
        self._keep(self._pass(0, 1, self.before))

    def run(self, work_limit: int, heat: float, bound: int) -> None:
        self.gil.release()
        while self.work < work_limit and self.best > bound:
            self._step(heat)
        self.gil.acquire()

    def _step(self, heat: float) -> None:
        allowed = self.makespan + heat * self.levels[self.random.below(len(self.levels))]
        if self.random.below(100) < REVERSAL_CHANCE:
            makespan = self._reverse()
        else:
            makespan = self._reinsert(allowed)
        if makespan <= allowed:
            self._keep(makespan)
        else:
            self.size = len(self.kept)
            for at in range(self.size):
                self.order[at] = self.kept[at]

    def _keep(self, makespan: int) -> None:
        self.makespan = makespan
        for at in range(self.size):
            self.kept[at] = self.order[at]
            if makespan < self.best:
                self.best_order[at] = self.order[at]
        self.best = min(self.best, makespan)

    def _reverse(self) -> int:
        one, other = self.random.below(self.size), self.random.below(self.size)
        for at in range(min(one, other), max(one, other) + 1):
            self.order[at] = self.kept[one + other - at]
        return self._pass(0, 1, self.before)

    def _reinsert(self, allowed: float) -> int:
        """It is given up as soon as the makespan is more than is allowed."""
        count, at = 1 + self.random.below(min(MAX_LIFTED, self.size)), 0
        for index in range(count):
            if not index or self.random.below(100) < FAR_CHANCE:
                at = self.random.below(self.size)
            at = min(self.size - 1, max(0, at - self.random.below(2)))
            self.lifted[index] = self.order[at]
            self.size -= 1
            for later in range(at, self.size):
                self.order[later] = self.order[later + 1]
        makespan = 0
        while count and makespan <= allowed:
            index = self.random.below(count)
            makespan = self.insert(self.lifted[index])
            count -= 1
            self.lifted[index] = self.lifted[count]
        return makespan

    def insert(self, task: int) -> int:
        """At any of its best places. Gives the makespan."""
        for at in range(self.first[task], self.first[task + 1]):
            self.is_held[self.holds[at]] = True
        without = self._pass(0, 1, self.before)
        self._pass(self.size - 1, -1, self.after)
        for at in range(self.first[task], self.first[task + 1]):
            self.is_held[self.holds[at]] = False
        least, place, ties = NEVER, 0, 0
        for at in range(self.size + 1):
            through = self.before[at] + self.length[task] + self.after[self.size - at]
            makespan = max(without, through)
            if makespan < least:
                least, ties = makespan, 0
            if makespan == least:
                ties += 1
                if not self.random.below(ties):
                    place = at
        for at in range(self.size, place, -1):
            self.order[at] = self.order[at - 1]
        self.order[place] = task
        self.size += 1
        return least

    def _pass(self, first: int, step: int, ends: array[int]) -> int:
        """Gives the makespan. `ends[k]` is when the first k tasks have left all that `is_held`."""
        for resource in range(len(self.ready)):
            self.ready[resource] = 0
        makespan = 0
        for count in range(self.size):
            task, start, meets = self.order[first + step * count], 0, 0
            for at in range(self.first[task], self.first[task + 1]):
                start = max(start, self.ready[self.holds[at]])
                meets |= self.is_held[self.holds[at]]
            self.start[task], end = start, start + self.length[task]
            for at in range(self.first[task], self.first[task + 1]):
                self.ready[self.holds[at]] = end
            ends[count + 1] = max(ends[count], end if meets else 0)
            makespan = max(makespan, end)
        self.work += 10 + (len(self.holds) >> 1) + self.size
        return makespan

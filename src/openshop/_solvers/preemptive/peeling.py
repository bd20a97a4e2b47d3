"""Peeling off one matching after another, each for as long as it can run."""

from __future__ import annotations

from array import array

from ..._model.operations import Operations
from ..._model.totals import totals
from ..random_generator import RandomGenerator
from .matching import Matching
from .work_left import WorkLeft

NONE = -1
BATCH = 32
SKIP = 4  # In a gamble, one shorter edge in this many is passed over.
SPENDING = 2.0  # A round may use this many times its even share of a vertex's slack.


class Peeling:
    """A greedy Birkhoff-von Neumann decomposition, for any sums. No slack ever goes negative.

    The threshold only falls: each time that the tight vertices can't all be matched, and by at
    least 1 / 2^`fall` of itself. After `peel`, the round's `size` pieces are in `edges` and `done`.
    """

    def __init__(self, operations: Operations, fall: int, random: RandomGenerator) -> None:
        self.graph, self.fall, self.random = WorkLeft(operations), fall, random
        self.matching, jobs = Matching(self.graph), operations.jobs
        loads = totals(operations.job_of, operations.durations, jobs)
        loads += totals(operations.machine_of, operations.durations, operations.machines)
        # No load ever grows, so the vertices that can be tight are the first few of these.
        heaviest = sorted(range(len(loads)), key=lambda vertex: -loads[vertex])
        self.heaviest = array("i", heaviest)
        self.full_load = array("q", [loads[vertex] for vertex in heaviest])
        has_fewer_jobs = jobs <= operations.machines
        self.side = array("i", [k for k in heaviest if (k < jobs) == has_fewer_jobs])
        self.first = 0 if has_fewer_jobs else jobs  # Of the smaller side, which has `width`.
        self.width, self.size = len(self.side), 0
        self.edges, self.done = array("i", [0]) * self.width, array("q", [0]) * self.width
        self.is_careful = False  # Whether to choose, among matchings, one that finishes much.
        self.gamble = 0  # The chance, out of 1024, that a round is shorter than it could be.

    def begin(self, time: int) -> None:
        """Once the graph has been filled, with work that fits this time."""
        graph, matching = self.graph, self.matching
        matching.clear()
        matching.time, matching.threshold = time, 0
        for vertex in range(graph.vertices):
            if graph.load[vertex]:
                matching.threshold = max(matching.threshold, graph.left_at[graph.head[vertex]])
        matching.work += graph.vertices + 8 * graph.edges

    def peel(self) -> int:
        """Take one round off the graph, and return its duration."""
        matching = self.matching
        matching.threshold = min(matching.threshold, matching.time)
        matching.share = min(1.0, SPENDING * matching.threshold / matching.time)
        before = matching.threshold
        self._match()
        bottleneck = matching.threshold
        if self.random.below(1024) < self.gamble:
            matching.threshold = self._shorter()
        is_gamble = matching.threshold < bottleneck
        if self.is_careful and matching.threshold < before:  # Other edges would finish now.
            self._match()
        duration = matching.threshold if is_gamble else self._longest()
        matching.threshold = bottleneck
        return self._run(duration)

    def _match(self) -> None:
        self.matching.keeps_finishing = self.is_careful
        if self.is_careful:
            self._match_finishing()
        else:
            self._drop_unusable()
        self._match_tight()
        while not self._match_others():
            self.matching.threshold = self.matching.blocked

    def _drop_unusable(self) -> None:
        matching = self.matching
        for vertex in range(self.first, self.first + self.width):
            partner, left = matching.partner[vertex], matching.left[vertex]
            if partner != NONE and not (left and matching.is_usable(vertex, partner, left)):
                matching.part(vertex)
        matching.work += 8 * self.width

    def _match_tight(self) -> None:
        """At a threshold of 1 that can always be done (docs/method.md)."""
        matching = self.matching
        for index in range(self.graph.vertices):
            if matching.time - self.full_load[index] >= matching.threshold:
                break
            vertex = self.heaviest[index]
            matching.work += 1
            while matching.partner[vertex] == NONE and matching.slack(vertex) < matching.threshold:
                matching.searches += 1
                matching.blocked = 1
                if not matching.augment(vertex, True):
                    lowered = matching.threshold - (matching.threshold >> self.fall)
                    matching.threshold = min(matching.blocked, lowered)

    def _match_others(self) -> bool:
        """Whether anything at all is matched."""
        matching, is_any = self.matching, False
        matching.searches += 1
        matching.blocked = 1
        for index in range(self.width):
            vertex = self.side[index]
            if matching.partner[vertex] != NONE or matching.augment(vertex, False):
                is_any = True
        return is_any

    def _shorter(self) -> int:
        """The length of some edge just below the threshold. Many others may be exactly as long."""
        graph, vertex = self.graph, self.side[self.random.below(self.width)]
        for slot in range(graph.head[vertex], graph.stop[vertex]):
            if graph.left_at[slot] < self.matching.threshold and self.random.below(SKIP):
                return graph.left_at[slot]
        return self.matching.threshold

    def _match_finishing(self) -> None:
        """Start again, from the longest edges that this round would finish."""
        graph, matching = self.graph, self.matching
        for vertex in range(self.first, self.first + self.width):
            if matching.partner[vertex] != NONE:
                matching.part(vertex)
        first = self.random.below(self.width)
        for index in range(self.width):
            vertex = self.side[(first + index) % self.width]
            shortest = matching.threshold - matching.allowance(vertex)
            for slot in range(graph.head[vertex], graph.stop[vertex]):
                left, neighbour = graph.left_at[slot], graph.neighbour_at[slot]
                matching.work += 1
                if left < shortest:
                    break
                is_wanted = left <= matching.threshold and matching.partner[neighbour] == NONE
                if is_wanted and matching.is_usable(vertex, neighbour, left):
                    matching.join(vertex, slot)
                    break
        matching.work += 8 * self.width

    def _longest(self) -> int:
        """How long the matching can run."""
        matching, duration, most_left = self.matching, self.matching.time, 0
        for vertex in range(self.first, self.first + self.width):
            partner, left = matching.partner[vertex], matching.left[vertex]
            if partner != NONE:
                duration = min(duration, matching.reach(vertex, partner, left))
                most_left = max(most_left, left)
        duration = min(duration, most_left)
        for index in range(self.graph.vertices):
            if matching.time - self.full_load[index] >= duration:
                break
            if matching.partner[self.heaviest[index]] == NONE:
                duration = min(duration, matching.slack(self.heaviest[index]))
        return duration

    def _run(self, duration: int) -> int:
        matching, size = self.matching, 0
        stop = self.first + self.width
        for vertex in range(self.first, stop):
            if vertex % BATCH == 0:
                for later in range(vertex, min(vertex + BATCH, stop)):
                    self.graph.prefetch(max(0, matching.partner[later]))
            partner, left = matching.partner[vertex], matching.left[vertex]
            if partner != NONE:
                done = min(left, duration)
                self.graph.reduce(vertex, partner, matching.edge[vertex], left, done)
                self.edges[size], self.done[size] = matching.edge[vertex], done
                matching.left[vertex] = matching.left[partner] = left - done
                size += 1
        self.size = size
        matching.time -= duration
        return duration

"""A matching that could run for at least `threshold` steps, grown along augmenting paths."""

from __future__ import annotations

from array import array

from ..memory import fields, halves, zeros
from .work_left import WorkLeft

NONE = -1
MAX_OPTIONAL = 100  # Vertices to expand for a root that could as well stay idle.
BATCH = 16
CACHED_VERTICES = 20_000  # The records of fewer stay in the cache.


class Matching:
    """A vertex is *tight* if it lacks the slack to sit out the threshold.

    An edge is *usable* if it lasts that long, or if both its ends can afford to idle for the rest.
    Each may spend a `share` of its slack on that.
    """

    def __init__(self, graph: WorkLeft) -> None:
        self.graph = graph
        records = zeros("q", 4 * graph.vertices)
        self.left, self.seen = fields(records, 4)[:2]  # Of a vertex's matched edge; and a search.
        self.partner, self.edge, self.parent, self.via = fields(halves(records), 8)[4:]
        self.queue = array("i", [0]) * (2 * graph.vertices + 1)
        self.time = self.threshold = self.searches = self.blocked = self.work = 0
        self.share = 1.0
        self.keeps_finishing = False
        self.clear()

    def clear(self) -> None:
        for vertex in range(self.graph.vertices):
            self.partner[vertex] = NONE

    def slack(self, vertex: int) -> int:
        return self.time - self.graph.load[vertex]

    def allowance(self, vertex: int) -> int:
        slack = self.slack(vertex)
        spent = int(slack * self.share)
        return min(slack, spent)

    def reach(self, vertex: int, neighbour: int, left: int) -> int:
        """The longest round in which an edge is usable."""
        return left + min(self.allowance(vertex), self.allowance(neighbour))

    def is_usable(self, vertex: int, neighbour: int, left: int) -> bool:
        return left >= self.threshold or self.reach(vertex, neighbour, left) >= self.threshold

    def join(self, vertex: int, slot: int) -> None:
        neighbour = self.graph.neighbour_at[slot]
        self.partner[vertex], self.partner[neighbour] = neighbour, vertex
        self.edge[vertex] = self.edge[neighbour] = self.graph.edge_at[slot]
        self.left[vertex] = self.left[neighbour] = self.graph.left_at[slot]

    def part(self, vertex: int) -> None:
        self.partner[self.partner[vertex]] = NONE
        self.partner[vertex] = NONE

    def augment(self, root: int, may_displace: bool) -> bool:
        """Find a partner for a free vertex, perhaps at the cost of one that is not tight.

        After a failure, `blocked` is at least the highest threshold that could change that.
        What a failed search has seen stays barred to the next, unless `searches` is raised.
        """
        graph, threshold, searches = self.graph, self.threshold, self.searches
        head = tail = fetched = graph.vertices
        self.queue[tail], expanded = root, 0
        while head <= tail:
            if head > fetched and graph.vertices > CACHED_VERTICES:
                fetched = min(tail, head + BATCH)
                self._prefetch(head, fetched + 1)
            vertex = self.queue[head]
            head, expanded = head + 1, expanded + 1
            if expanded > MAX_OPTIONAL and not may_displace:
                break
            if may_displace:
                if self.slack(vertex) >= threshold:
                    wanted = self.partner[vertex]
                    self.partner[vertex] = NONE
                    return self._flip(wanted)
                self.blocked = max(self.blocked, self.slack(vertex))
            allowance = self.allowance(vertex)
            self.work += 3
            for slot in range(graph.head[vertex], graph.stop[vertex]):
                left, wanted = graph.left_at[slot], graph.neighbour_at[slot]
                self.work += 1
                if left + allowance < threshold:
                    self.blocked = max(self.blocked, left + allowance)
                    break
                if self.seen[wanted] == searches:
                    continue
                if left < threshold and not self.is_usable(vertex, wanted, left):
                    self.blocked = max(self.blocked, self.reach(vertex, wanted, left))
                    continue
                self.seen[wanted], self.parent[wanted] = searches, vertex
                self.via[wanted] = slot
                if self.partner[wanted] == NONE:
                    return self._flip(wanted)
                if self.keeps_finishing and self.left[wanted] > threshold:
                    head -= 1  # So a path breaks up few pairs that this round would finish.
                    self.queue[head] = self.partner[wanted]
                else:
                    tail += 1
                    self.queue[tail] = self.partner[wanted]
        return False

    def _prefetch(self, first: int, stop: int) -> None:
        graph = self.graph
        for place in range(first, stop):
            graph.prefetch(self.queue[place])
        for place in range(first, stop):
            slot = graph.head[self.queue[place]]
            graph.seen ^= self.partner[graph.neighbour_at[slot]]
            graph.seen ^= self.partner[graph.neighbour_at[slot + 1]]

    def _flip(self, wanted: int) -> bool:
        while wanted != NONE:
            vertex, slot = self.parent[wanted], self.via[wanted]
            wanted = self.partner[vertex]
            self.join(vertex, slot)
        self.searches += 1
        return True

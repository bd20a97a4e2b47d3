"""The work that is left, as a bipartite graph in which each vertex lists its longest edge first."""

from __future__ import annotations

from array import array
from itertools import accumulate

from ..._model.operations import Operations
from ..._model.totals import totals
from ..memory import fields, halves, zeros


class WorkLeft:
    """Jobs come first among the vertices, and each machine has one copy. It starts empty.

    A vertex's edges are in the slots from `head` up to `stop`. Changing one is O(degree).
    """

    def __init__(self, operations: Operations) -> None:
        self.jobs, self.vertices = operations.jobs, operations.jobs + operations.machines
        self.job_of, self.machine_of = operations.job_of, operations.machine_of
        ones = array("q", [1]) * len(operations.durations)
        degrees = totals(operations.job_of, ones, operations.jobs)
        degrees += totals(operations.machine_of, ones, operations.machines)
        self.first = array("i", accumulate(degrees, initial=0))
        by_vertex = zeros("q", 2 * self.vertices)
        self.slots = by_slot = zeros("q", 4 * len(ones) + 4)  # With two to read ahead into.
        self.load, self.left_at = fields(by_vertex, 2)[0], fields(by_slot, 2)[0]
        self.head, self.stop = fields(halves(by_vertex), 4)[2:]
        self.edge_at, self.neighbour_at = fields(halves(by_slot), 4)[2:]
        self.seen = 0  # Only so that the C compiler keeps what `prefetch` reads.
        self.clear()

    def clear(self) -> None:
        self.edges = 0
        for vertex in range(self.vertices):
            self.head[vertex] = self.stop[vertex] = self.first[vertex]
            self.load[vertex] = 0

    def add_all(self, edges: array[int], count: int, durations: array[int]) -> None:
        """Of equal edges, the earlier stays in front. O(1) each if the longest come first."""
        for index in range(count):
            edge = edges[index]
            job, machine = self.job_of[edge], self.jobs + self.machine_of[edge]
            self._insert(job, edge, machine, durations[edge])
            self._insert(machine, edge, job, durations[edge])
        self.edges += count

    def _insert(self, vertex: int, edge: int, neighbour: int, left: int) -> None:
        slot = self.stop[vertex]
        while slot > self.head[vertex] and self.left_at[slot - 1] < left:
            slot -= 1
        self._shift_back(slot, self.stop[vertex])
        self._place(slot, edge, neighbour, left)
        self.stop[vertex] += 1
        self.load[vertex] += left

    def prefetch(self, vertex: int) -> None:
        """In a short loop these cache misses overlap, where later each would wait for the last."""
        self.seen ^= self.edge_at[self.head[vertex]]

    def reduce(self, one: int, other: int, edge: int, left: int, done: int) -> None:
        """Take some time off the edge between two vertices, which had this much left."""
        self._reduce_at(one, edge, left, done)
        self._reduce_at(other, edge, left, done)
        self.edges -= left == done

    def _reduce_at(self, vertex: int, edge: int, left: int, done: int) -> None:
        slot = self.head[vertex]
        while self.edge_at[slot] != edge:
            slot += 1
        self.load[vertex] -= done
        if left == done:
            self._shift_back(self.head[vertex], slot)
            self.head[vertex] += 1
            return
        neighbour, low, high = self.neighbour_at[slot], slot, self.stop[vertex] - 1
        while low < high:
            middle = (low + high + 1) >> 1
            is_longer = self.left_at[middle] > left - done
            low, high = middle if is_longer else low, high if is_longer else middle - 1
        self._shift_forward(slot + 1, low + 1)
        self._place(low, edge, neighbour, left - done)

    def _shift_forward(self, first: int, stop: int) -> None:
        """By one slot, which is two words. The C compiler makes one block move of such a loop."""
        for word in range(2 * first, 2 * stop):
            self.slots[word - 2] = self.slots[word]

    def _shift_back(self, first: int, stop: int) -> None:
        for word in range(2 * stop - 1, 2 * first - 1, -1):
            self.slots[word + 2] = self.slots[word]

    def _place(self, slot: int, edge: int, neighbour: int, left: int) -> None:
        self.edge_at[slot], self.neighbour_at[slot], self.left_at[slot] = edge, neighbour, left

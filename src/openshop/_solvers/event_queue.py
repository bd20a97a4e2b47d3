"""The event queue: one moment for each vertex, earliest first."""

from __future__ import annotations

from array import array

NEVER = 1 << 62
BLOCK_BITS = 4
BLOCK = 1 << BLOCK_BITS


class EventQueue:
    """A tournament tree over blocks of entries: each node holds the earliest moment below it.

    It does a heap's work, but entries never move, so changing one needs no index. The blocks keep
    the tree small enough for the cache. The tree comes first in `moments`, then the entries.
    """

    def __init__(self, vertices: int) -> None:
        self.blocks = 1
        while self.blocks * BLOCK < vertices:
            self.blocks *= 2
        self.moments = memoryview(array("q", [NEVER]) * ((2 + BLOCK) * self.blocks))
        self.entries = self.moments[2 * self.blocks :]

    def earliest(self) -> int:
        """Once an entry has been postponed, this may be a moment at which nothing is due."""
        return self.moments[1]

    def put(self, vertex: int, moment: int) -> None:
        """Set or replace the moment of a vertex. O(log vertices)."""
        self.entries[vertex] = moment
        node = self.blocks + (vertex >> BLOCK_BITS)
        while node and moment < self.moments[node]:
            self.moments[node] = moment
            node >>= 1

    def pop(self, vertices: memoryview, most: int) -> int:
        """Remove entries at the earliest moment. List their vertices, and return how many."""
        moment, node, count = self.moments[1], 1, 0
        while node:
            while node < self.blocks:
                node = 2 * node + (self.moments[2 * node] != moment)
            least, first = NEVER, (node - self.blocks) * BLOCK
            for vertex in range(first, first + BLOCK):
                if self.entries[vertex] == moment and count < most:
                    self.entries[vertex] = NEVER
                    vertices[count] = vertex
                    count += 1
                least = min(least, self.entries[vertex])
            while node and (least != moment or count == most):  # Climb as far as the next tie.
                self.moments[node] = least
                least = min(least, self.moments[node ^ 1])
                node >>= 1
        return count

"""Finding work for a vertex that has no slack, along a cheap alternating path."""

from __future__ import annotations

from array import array

from .shop import Shop

NONE = -1
NO_PATH = 1 << 30
REACH = 2048  # Operations to look through for a free neighbour of one vertex.
EXTRA_WORK = 64  # Work to spend on a cheaper path, once there is one.

# The price of a path counts interruptions, in halves so that leaving a vertex idle breaks ties.
INTERRUPTION = 2
LEFT_IDLE = 1


class AugmentingPath:
    """A breadth-first search over the vertices on the tight vertex's side of the graph.

    The tight vertex takes a neighbour from its holder, who takes another's, and so on until one
    finds a free neighbour or has the slack to go without. Such a path exists whenever no slack is
    negative (docs/method.md). Undoing a start made at this same moment interrupts nothing, so
    those holders go to the front of the queue.
    """

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.seen = array("q", [0]) * shop.vertices
        self.price = array("i", [0]) * shop.vertices
        self.loses = array("i", [0]) * shop.vertices  # The operation that a holder gives up,
        self.taken_by = array("i", [0]) * shop.vertices  # and the end that takes its place.
        self.queue = array("i", [0]) * (2 * shop.vertices + 1)
        self.tight = self.head = self.tail = self.searches = self.enough = 0
        self.best_price = self.best_vertex = self.best_end = 0

    def augment(self, tight: int) -> None:
        """Put one more copy of a vertex to work, if that can leave no other vertex tight."""
        self.tight = tight
        self.searches += 1
        self.best_price = NO_PATH
        self.head = self.tail = self.shop.vertices
        self._enter(tight, 0, True)
        while self.head < self.tail and not self._is_satisfied():
            vertex = self.queue[self.head]
            self.head += 1
            if self.price[vertex] >= self.best_price:
                break
            self._expand(vertex)
        if self.best_price != NO_PATH:
            self._flip()

    def _is_satisfied(self) -> bool:
        return self.best_price != NO_PATH and self.shop.work > self.enough

    def _offer(self, price: int, vertex: int, end: int) -> None:
        """Note a path whose last vertex starts this end's operation, or with NONE goes idle."""
        if price < self.best_price:
            if self.best_price == NO_PATH:
                is_alone = self.shop.has_index and self.shop.changes <= 2  # Nothing to undo.
                self.enough = 0 if is_alone else self.shop.work + EXTRA_WORK
            self.best_price, self.best_vertex, self.best_end = price, vertex, end

    def _enter(self, vertex: int, price: int, at_front: bool) -> None:
        # Testing here rather than in _expand saves a whole level of the search.
        self.seen[vertex] = self.searches
        self.price[vertex] = price
        end = self.shop.free_end(vertex, REACH)
        if end != NONE:
            self._offer(price, vertex, end)
            return
        if vertex != self.tight and self.shop.slack(vertex) > self.shop.idle[vertex]:
            self._offer(price + LEFT_IDLE, vertex, NONE)
        if at_front:
            self.head -= 1
            self.queue[self.head] = vertex
        else:
            self.queue[self.tail] = vertex
            self.tail += 1

    def _expand(self, vertex: int) -> None:
        shop = self.shop
        first, limit = shop.waiting[vertex], shop.limit[vertex]
        # In a large dense table, only the front of each list is in the cache.
        slot = limit if shop.has_index else first + shop.random.below(limit - first)
        for _ in range(limit - first):
            slot = slot + 1 if slot + 1 < limit else first
            shop.work += 2
            wanted = shop.neighbour_at[slot]
            if shop.idle[wanted]:
                self._offer(self.price[vertex], vertex, shop.end_at[slot])
            elif self.seen[wanted] != self.searches:
                self.seen[wanted] = self.searches
                self._enter_holders(wanted, shop.end_at[slot], self.price[vertex])
            if self._is_satisfied():
                return

    def _enter_holders(self, wanted: int, end: int, price: int) -> None:
        for slot in range(self.shop.running[wanted], self.shop.waiting[wanted]):
            holder, operation = self.shop.neighbour_at[slot], self.shop.end_at[slot] >> 2
            is_new = self.shop.previous[min(holder, wanted)] != operation
            total = price if is_new else price + INTERRUPTION
            if total < self.best_price and self.seen[holder] != self.searches:
                self.loses[holder] = operation
                self.taken_by[holder] = end
                self._enter(holder, total, is_new)
                if self._is_satisfied():
                    return

    def _flip(self) -> None:
        """Carry out the best path, from its far end back."""
        vertex, end = self.best_vertex, self.best_end
        while vertex != self.tight:
            self.shop.interrupt(self.loses[vertex])
            if end != NONE:
                self.shop.start(end >> 2)
            end = self.taken_by[vertex]
            vertex = self.shop.vertex_of(end)
        self.shop.start(end >> 2)

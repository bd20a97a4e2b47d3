"""Reading ahead of the sweep, to warm the cache. Nothing here changes a plan."""

from __future__ import annotations

from array import array

from .shop import Shop

NONE = -1
BATCH = 64
CACHED_VERTICES = 20_000  # The records of fewer stay in the cache.


class Prefetch:
    """In these short loops the cache misses overlap, where later each would wait for the last."""

    def __init__(self, shop: Shop) -> None:
        self.shop, self.slots = shop, array("i", [0]) * BATCH
        self.seen = 0  # Only so that the C compiler keeps the reads.

    def read_ends(self) -> None:
        """What finishing the operations of the changed jobs will need, and their next few."""
        shop, seen = self.shop, 0
        ahead = 20 if shop.vertices < CACHED_VERTICES else 0  # Otherwise read_starts does better.
        for index in range(shop.changes):
            job = shop.changed[index]
            if shop.previous[job] != NONE:
                slot = shop.running[job]
                machine = shop.neighbour_at[slot]
                seen ^= shop.slot_of[shop.end_at[slot]] ^ shop.end_at[shop.limit[job] - 1]
                seen ^= shop.end_at[shop.running[machine]] ^ shop.end_at[shop.limit[machine] - 1]
                for later in range(slot + 1, min(slot + ahead, shop.limit[job]), 4):
                    seen ^= shop.slot_of[shop.end_at[later]]
        self.seen = seen

    def read_starts(self, first: int, reach: int) -> None:
        """What the next batch of changed vertices will probably start."""
        if first % BATCH or self.shop.vertices < CACHED_VERTICES:
            return
        shop, count, seen = self.shop, 0, 0
        for index in range(first, min(first + BATCH, shop.changes)):
            vertex = shop.changed[index]
            if shop.idle[vertex]:
                stop = min(shop.limit[vertex], shop.waiting[vertex] + reach)
                self.slots[count] = slot = shop.first_free(shop.waiting[vertex], stop)
                count += slot < stop
        for index in range(count):
            slot = self.slots[index]
            seen ^= shop.slot_of[shop.end_at[slot]] ^ shop.waiting[shop.neighbour_at[slot]]
        for index in range(count):
            slot = self.slots[index]
            seen ^= shop.end_at[shop.slot_of[shop.end_at[slot] ^ 1]]
            seen ^= shop.slot_of[shop.end_at[shop.waiting[shop.neighbour_at[slot]]]]
        self.seen = seen

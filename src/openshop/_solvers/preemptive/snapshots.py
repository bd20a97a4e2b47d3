"""Saved sweeps, side by side in flat arrays."""

from __future__ import annotations

from ..memory import zeros
from .sweep import Sweep

COUNTERS = 6


class Snapshots:
    """Numbered places where one sweep's state can be put away and taken out again."""

    def __init__(self, sweep: Sweep, places: int) -> None:
        self.sweep = sweep
        self.shop_size = len(self.sweep.shop.state)
        self.size = self.shop_size + len(self.sweep.events.moments) + COUNTERS
        self.saved = zeros("q", places * self.size)

    def save(self, place: int) -> None:
        sweep, shop, saved = self.sweep, self.sweep.shop, self.saved
        at, counters = place * self.size, (place + 1) * self.size - COUNTERS
        saved[at : at + self.shop_size] = shop.state
        saved[at + self.shop_size : counters] = sweep.events.moments
        saved[counters], saved[counters + 1] = shop.now, shop.changes
        saved[counters + 2], saved[counters + 3] = shop.busy, sweep.finished
        saved[counters + 4], saved[counters + 5] = sweep.interruptions, sweep.fingerprint
        shop.work += 10 + self.size // 32

    def restore(self, place: int) -> None:
        sweep, shop, saved = self.sweep, self.sweep.shop, self.saved
        at, counters = place * self.size, (place + 1) * self.size - COUNTERS
        shop.state[:] = saved[at : at + self.shop_size]
        sweep.events.moments[:] = saved[at + self.shop_size : counters]
        shop.now, shop.changes = saved[counters], saved[counters + 1]
        shop.busy, sweep.finished = saved[counters + 2], saved[counters + 3]
        sweep.interruptions, sweep.fingerprint = saved[counters + 4], saved[counters + 5]
        shop.work += 10 + self.size // 32

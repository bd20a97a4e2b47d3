"""How much work each search gets, and telling the caller how it goes."""

from __future__ import annotations

from ..options import ProgressCallback, seeded
from .search import Progress

# At effort 1. Two hundred million units of work take about a second.
WORK = 200_000_000
WORK_PER_PAIR = 20_000  # A tiny problem soon runs out of things to try.
LARGE = 2500  # Beyond this many visits, the work grows in proportion.


def work_for(visits: int, scale: float) -> int:
    full = min(WORK * max(visits, LARGE) // LARGE, WORK_PER_PAIR * visits**2)
    return int(min(scale * full, 1 << 60))


class Effort:
    """Once the callback has asked for a stop, no search does any more."""

    def __init__(self, scale: float, seed: int, progress: ProgressCallback | None) -> None:
        self.scale, self.seed, self.random = scale, seed % (1 << 31), seeded(seed)
        self.progress, self.is_stopped = progress, False

    def report(self, share: float, aim: str, value: int | None) -> bool:
        """Whether to stop."""
        if self.progress and not self.is_stopped:
            self.is_stopped = self.progress(share, aim, value)
        return self.is_stopped

    def follow(self, search: Progress, aim: str) -> None:
        for share, value in search:
            if self.report(share, aim, value):
                search.close()

"""How much the searches may do, on how many cores, and telling the caller how they go."""

from __future__ import annotations

from collections.abc import Callable, Generator
from copy import copy
from math import inf
from time import monotonic

from .options import ProgressCallback, seeded

# A search yields the share of its work that is done, and its best value if it has one.
Progress = Generator[tuple[float, int | None], None, None]


class Stop:
    """Once the callback asks for a stop, no search that shares this, or is below it, goes on."""

    def __init__(self, progress: ProgressCallback | None = None, above: Stop | None = None) -> None:
        self.progress, self.above, self.is_asked = progress, above, False

    def holds(self) -> bool:
        return self.is_asked or (self.above is not None and self.above.holds())


class Effort:
    """Searches count work, so a scale and a seed give one result. Only a time limit has seconds.

    `ends` is the moment at which that runs out.
    """

    def __init__(
        self,
        scale: float,
        seed: int = 0,
        stop: Stop | None = None,
        workers: int = 1,
        ends: float = inf,
    ) -> None:
        self.scale, self.seed, self.stop = scale, seed, stop or Stop()
        self.workers, self.ends, self.random = workers, ends, seeded(seed)

    @property
    def is_stopped(self) -> bool:
        return self.stop.holds() or self.seconds_left <= 0

    @property
    def seconds_left(self) -> float:
        return self.ends - monotonic()

    def scaled(self, share: float) -> Effort:
        return self.at(share * self.scale, self.seed)

    def at(self, scale: float, seed: int) -> Effort:
        return Effort(scale, seed, self.stop, self.workers, self.ends)

    def leaving(self, share: float) -> Effort:
        """The same, but ending in time to leave this share of any time limit for what follows."""
        result = copy(self)
        if self.ends < inf:
            result.ends -= share * max(0, self.seconds_left)
        return result

    def report(self, share: float, aim: str, value: int | None) -> bool:
        """Whether to stop."""
        if self.stop.progress and not self.stop.is_asked:
            self.stop.is_asked = self.stop.progress(share, aim, value)
        return self.is_stopped

    def follow(self, search: Progress, aim: str, shown: Callable[[int | None], int | None]) -> None:
        """`shown` turns the search's best value into what its watcher is told."""
        for share, value in search:
            if self.report(share, aim, shown(value)):
                search.close()

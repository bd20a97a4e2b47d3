# cython: infer_types=True
"""Who is on each machine, in order of start."""

from __future__ import annotations

from array import array
from itertools import accumulate

NEVER = 1 << 62


class Queues:
    """A machine's needs are `need[head[machine] : tail[machine]]`, and `start` runs beside that.

    Need k stands at `place[k]`. Each change takes time for the needs that it passes, and returns
    that as work.
    """

    def __init__(self, sizes: list[int], needs: int) -> None:
        offsets = list(accumulate(sizes, initial=0))
        self.head, self.tail = array("i", offsets), array("i", offsets)
        self.need, self.start = array("i", [0]) * sum(sizes), array("q", [0]) * sum(sizes)
        self.place = array("i", [0]) * needs

    def add(self, machine: int, need: int, start: int) -> int:
        self.place[need] = self.tail[machine]
        self.tail[machine] += 1
        return self.slide(machine, need, start)

    def remove(self, machine: int, need: int) -> int:
        work = self.slide(machine, need, NEVER)
        self.tail[machine] -= 1
        return work

    def slide(self, machine: int, need: int, start: int) -> int:
        origin = at = self.place[need]
        while at > self.head[machine] and self.start[at - 1] > start:
            self._set(at, self.need[at - 1], self.start[at - 1])
            at -= 1
        while at + 1 < self.tail[machine] and self.start[at + 1] < start:
            self._set(at, self.need[at + 1], self.start[at + 1])
            at += 1
        self._set(at, need, start)
        return 3 + (abs(at - origin) >> 1)

    def _set(self, at: int, need: int, start: int) -> None:
        self.need[at], self.start[at], self.place[need] = need, start, at

    def after(self, machine: int, moment: int) -> int:
        """The place of the first need that starts after a moment."""
        low, high = self.head[machine], self.tail[machine]
        while low < high:
            middle = (low + high) >> 1
            if self.start[middle] <= moment:
                low = middle + 1
            else:
                high = middle
        return low

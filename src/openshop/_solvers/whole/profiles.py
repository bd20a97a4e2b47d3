# cython: infer_types=True
"""How many copies of each machine are in use, over time."""

from __future__ import annotations

from array import array
from itertools import accumulate

NEVER = 1 << 62


class Profiles:
    """Step functions as sorted breakpoints: `used[k]` copies from `time[k]` until `time[k + 1]`.

    A machine's breakpoints run from `first` to `last`, where the time is NEVER. Neighbours always
    differ, so a machine that is full all day has only a few.
    """

    def __init__(self, visitors: list[int]) -> None:
        offsets = list(accumulate([2 * count + 4 for count in visitors], initial=0))
        self.first = array("i", offsets)
        self.last = array("i", [offset + 1 for offset in offsets])
        time = array("q", [NEVER]) * offsets.pop()
        for offset in offsets:
            time[offset] = -1
        self.time, self.used = time, array("i", [0]) * len(time)

    def find(self, machine: int, moment: int) -> int:
        """The last breakpoint at or before a moment. O(log breakpoints)."""
        low = self.first[machine]
        size = self.last[machine] - low
        while size > 1:
            half = size >> 1
            low += half if self.time[low + half] <= moment else 0
            size -= half
        return low

    def first_full(self, machine: int, copies: int, start: int, end: int) -> int:
        """The first moment of a stretch at which all of these copies are in use, or NEVER."""
        at = self.find(machine, start)
        while self.time[at] < end:
            if self.used[at] >= copies:
                return max(start, self.time[at])
            at += 1
        return NEVER

    def distance(self, machine: int, start: int, end: int) -> int:
        """How far a stretch lies before the machine's first use, or after its last."""
        first, last = self.first[machine] + 1, self.last[machine] - 1
        return max(0, self.time[first] - end, start - self.time[last]) if first < last else 0

    def peak(self, machine: int) -> int:
        most = 0
        for at in range(self.first[machine], self.last[machine]):
            most = max(most, self.used[at])
        return most

    def add(self, machine: int, start: int, end: int, change: int) -> None:
        first = self._split(machine, self.find(machine, start), start)
        at = first
        while self.time[at + 1] <= end:
            self.used[at] += change
            at += 1
        if self.time[at] < end:
            at = self._split(machine, at, end)
            self.used[at - 1] += change
        self._join(machine, at)
        self._join(machine, first)

    def _split(self, machine: int, at: int, moment: int) -> int:
        if self.time[at] == moment:
            return at
        self.last[machine] += 1
        for index in range(self.last[machine], at, -1):
            self.time[index] = self.time[index - 1]
            self.used[index] = self.used[index - 1]
        self.time[at + 1] = moment
        return at + 1

    def _join(self, machine: int, at: int) -> None:
        if self.used[at] == self.used[at - 1]:
            for index in range(at, self.last[machine]):
                self.time[index] = self.time[index + 1]
                self.used[index] = self.used[index + 1]
            self.last[machine] -= 1

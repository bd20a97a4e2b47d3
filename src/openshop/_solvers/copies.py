"""Giving each segment one particular copy of its machine."""

from __future__ import annotations

from array import array
from itertools import accumulate

from .event_queue import EventQueue
from .memory import zeros
from .segments import Segments

NONE = -1


class CopyStacks:
    """The copies of all machines, numbered through. Each machine stacks up its free ones."""

    def __init__(self, copies: list[int]) -> None:
        total = sum(copies)
        self.first = array("i", accumulate(copies, initial=0))
        self.busy = EventQueue(total)
        self.ended = zeros("i", total)
        self.top = array("i", [NONE]) * len(copies)
        self.below = array("i", [NONE]) * total
        self.owner = array("i", [0]) * total
        self._release_all(len(copies))

    def _release_all(self, machines: int) -> None:
        for machine in range(machines):
            for copy in range(self.first[machine + 1] - 1, self.first[machine] - 1, -1):
                self.owner[copy] = machine
                self._release(copy)

    def assign(self, segments: Segments, machine_of: array[int]) -> array[int]:
        """The copy of each segment. Taken in order of start, each finds one free."""
        result = array("i", [0]) * segments.count
        copy_of = result
        for index in range(segments.count):
            machine = machine_of[segments.operation[index]]
            if self.first[machine + 1] - self.first[machine] == 1:
                continue
            while self.busy.earliest() <= segments.start[index]:
                for place in range(self.busy.pop(self.ended, len(self.ended))):
                    self._release(self.ended[place])
            copy = self.top[machine]
            self.top[machine] = self.below[copy]
            self.busy.put(copy, segments.end[index])
            copy_of[index] = copy - self.first[machine]
        return result

    def _release(self, copy: int) -> None:
        self.below[copy] = self.top[self.owner[copy]]
        self.top[self.owner[copy]] = copy

"""The segments that a sweep has made so far, in order of start."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

Row = tuple[int, int, int]  # A segment's start, end and operation.


class Segments:
    """The first `count` entries of three arrays that grow as needed."""

    def __init__(self, room: int) -> None:
        self.count = 0
        self._hold([array(typecode, [0]) * (room + 1) for typecode in "iqq"])

    def _hold(self, columns: list[array[int]]) -> None:
        # Compiled, these three are views, and an array can't be resized while one is on it.
        self.operation, self.start, self.end = self.columns = columns
        self.room = len(columns[0])

    def release(self) -> list[array[int]]:
        """Hand over the arrays, cut to length."""
        columns = self.columns
        self._hold([column[:0] for column in columns])
        for column in columns:
            del column[self.count :]
        return columns

    def append(self, operation: int, start: int, end: int) -> int:
        """Add a segment, and return its index."""
        index = self.count
        if index == self.room:
            self._hold([column * 2 for column in self.columns])
        self.operation[index] = operation
        self.start[index] = start
        self.end[index] = end
        self.count += 1
        return index

    def reaching(self, moment: int) -> list[int]:
        """The indices of the segments that end at a moment or later."""
        return [index for index in range(self.count) if self.end[index] >= moment]

    def rows(self, indices: Iterable[int]) -> list[Row]:
        return [(self.start[index], self.end[index], self.operation[index]) for index in indices]

    def replace(self, indices: list[int], rows: list[Row]) -> None:
        """Write rows over the segments at these indices. Any indices to spare must be the last."""
        for place, row in enumerate(rows):
            index = indices[place]
            self.start[index], self.end[index], self.operation[index] = row
        self.count -= len(indices) - len(rows)

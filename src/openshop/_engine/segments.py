"""The segments that a sweep has made so far, in order of start."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

Row = tuple[int, int, int]  # A segment's start, end and operation.


class Segments:
    """The first `count` entries of three arrays that grow as needed."""

    def __init__(self, room: int) -> None:
        self.count = self.room = 0
        self.columns: tuple[array[int], ...] = (array("i"), array("q"), array("q"))
        self._grow(room)

    def _grow(self, room: int) -> None:
        # New arrays, because the compiled engine holds views that forbid resizing the old ones.
        self.columns = tuple(
            [column + array(column.typecode, [0]) * (room - self.room) for column in self.columns]
        )
        self.operation, self.start, self.end = self.columns
        self.room = room

    def append(self, operation: int, start: int, end: int) -> int:
        """Add a segment, and return its index."""
        index = self.count
        if index == self.room:
            self._grow(index + index // 2 + 16)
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

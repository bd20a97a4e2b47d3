"""A rectangle of cells, column by column, that remembers where each cell came from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import quoted
from .._base.messages import Place, place_here
from .._base.numbers import exact
from .grid import Grid, letters, text
from .notation import Cell, rough_value


@dataclass(frozen=True, eq=False)
class Column:
    """`body` has cells, or where a parser has read them, numbers with NaN for an empty cell."""

    number: int
    heading: Cell
    body: NDArray[Any]

    @property
    def is_parsed(self) -> bool:
        return self.body.dtype != object

    @cached_property
    def numbers(self) -> NDArray[np.float64]:
        """Roughly, to judge a role by: 0 for an empty cell, and NaN for one that is no duration."""
        if self.is_parsed:
            return np.asarray(np.nan_to_num(self.body), float)
        cells = self.body.tolist()
        values = {cell: rough_value(cell) for cell in set(cells)}
        return np.fromiter(map(values.__getitem__, cells), float, len(cells))

    def cells(self, most: int | None = None) -> list[Cell]:
        values: list[Any] = self.body[:most].tolist()
        are_counts = self.body.dtype.kind in "iu" and min(values, default=0) >= 0
        return values if are_counts or not self.is_parsed else list(map(number_cell, values))


@dataclass(frozen=True)
class Table:
    """The first row is in the columns' headings, whether or not it turns out to be a header."""

    columns: list[Column]
    rows: NDArray[Any]  # The number of each row of the body.
    top: int = 0  # And that of the first row.
    separator: str = ""  # A worksheet has none.
    title: str = ""  # What stood above and below.
    is_transposed: bool = False
    index: Sequence[str] | Mapping[int, str] | None = None  # A frame's names for its rows.
    kind: str = "visits"  # Or "machines" or "jobs".
    is_bare: bool = False  # A frame of numbers whose columns are only counted.

    @classmethod
    def of(cls, grid: Grid) -> Table:
        first, *body = grid.rows
        cells = np.empty((len(body), len(first.cells)), object)
        for at, row in enumerate(body):
            cells[at] = row.cells
        columns = [
            Column(number + 1, first.cells[at], cells[:, at])
            for at, number in enumerate(grid.columns)
        ]
        rows = np.array([row.number for row in body], np.int64)
        return cls(columns, rows, first.number, grid.separator, grid.title)

    def with_columns(self, columns: Sequence[Column]) -> Table:
        return replace(self, columns=list(columns))

    def with_rows(self, kept: NDArray[np.bool_]) -> Table:
        if kept.all():
            return self
        columns = [replace(column, body=column.body[kept]) for column in self.columns]
        return replace(self, columns=columns, rows=self.rows[kept])

    def taken(self, rows: Sequence[int]) -> Table:
        """These rows of the body, of which any may come several times."""
        at = np.array(rows, np.int64)
        columns = [replace(column, body=column.body[at]) for column in self.columns]
        return replace(self, columns=columns, rows=self.rows[at])

    def with_column(self, column: Column) -> Table:
        """In place of the one with its number, or else at the end."""
        return self.with_columns(list({k.number: k for k in (*self.columns, column)}.values()))

    def headless(self) -> Table:
        """With the first row in the body."""
        columns = [Column(k.number, "", _joined(k.heading, k)) for k in self.columns]
        return replace(self, columns=columns, rows=np.array([self.top, *self.rows.tolist()]))

    def transposed(self) -> Table:
        first, *others = self.columns
        cells = objects([objects([k.heading, *k.cells()]) for k in others], len(self.rows) + 1)
        numbers, headings = [self.top, *self.rows.tolist()], [first.heading, *first.cells()]
        if self.index is not None:  # A frame counts its rows from 0, the number of its headings.
            numbers = [0, *(self.rows + 1).tolist()]
        columns = [Column(numbers[at], headings[at], cells[:, at]) for at in range(len(numbers))]
        rows = np.array([column.number for column in others], np.int64)
        index = None if self.index is None else {k.number: text(k.heading) for k in self.columns}
        table = replace(self, columns=columns, rows=rows, top=first.number, index=index)
        return replace(table, is_transposed=True)

    def line(self, row: int | None = None) -> Place:
        """A row of the body, or the first row."""
        number = self._number(row)
        if self.index is not None:
            kind = "column" if self.is_transposed else "row"
            words = "the headings" if row is None else f"{kind} {quoted(self.index[number])}"
        else:
            words = self._column(number) if self.is_transposed else self._line(number)
        return self._in_file(words, number, None)

    def column(self, column: Column) -> Place:
        words = self._line(column.number) if self.is_transposed else self._column(column.number)
        return self._in_file(words, None, column.number)

    def place(self, row: int | None, column: Column) -> Place:
        down, across = self._number(row), column.number
        if self.is_transposed:
            down, across = across, down
        if self.index is not None:
            kind = "row" if self.is_transposed else "column"
            words = f"{self.line(row)}, {kind} {quoted(text(column.heading))}"
        elif self.separator:
            words = f"{self._line(down)}, {self._column(across)}"
        else:
            words = f"cell {letters(across)}{down}"
        return place_here(words, down, across)

    def _number(self, row: int | None) -> int:
        return self.top if row is None else int(self.rows[row])

    def _in_file(self, words: str, row: int | None, column: int | None) -> Place:
        if self.is_transposed:
            row, column = column, row
        return place_here(words, row, column)

    def _line(self, number: int) -> str:
        return f"{'line' if self.separator else 'row'} {number}"

    def _column(self, number: int) -> str:
        return f"column {number if self.separator or self.index is not None else letters(number)}"


def objects(items: Sequence[Any], width: int | None = None) -> NDArray[Any]:
    """Unlike `np.array`, this never converts an item."""
    result = np.empty(len(items) if width is None else (len(items), width), object)
    if len(items):
        result[:] = items
    return result


def number_cell(value: float) -> Cell:
    if value != value:
        return ""
    return exact(value) if 0 <= value < 1e29 else str(value)


def _joined(first: Cell, column: Column) -> NDArray[Any]:
    written = text(first)
    if column.is_parsed and written.isdecimal() and len(written) < 16:
        return np.concatenate([[int(written)], column.body])
    if column.is_parsed and isinstance(first, Decimal):
        return np.concatenate([[float(first)], column.body])
    if column.is_parsed and not written:
        return np.concatenate([[np.nan], column.body])
    return objects([first, *column.cells()])

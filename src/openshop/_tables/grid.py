"""A table's cells, their places in the file, and the clutter around them."""

import re
from collections.abc import Iterable, Sequence
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from .._base.errors import InputError, counted, quoted
from .._base.messages import Place, input_error, place_here
from .._base.notes import note
from .._base.numbers import plain
from .._parse.comments import COMMENT
from .notation import Cell, looks_numeric

LOOKAHEAD = 50  # Rows that are enough to show a table's shape.


class Row(NamedTuple):
    number: int
    cells: list[Cell]


class _Trimmed(dict[Cell, Cell]):
    """Trims each distinct text once, and lets equal cells share it."""

    def __missing__(self, cell: Cell) -> Cell:
        self[cell] = result = trimmed(cell) if isinstance(cell, str) else cell
        return result


def trimmed(cell: str) -> str:
    return cell.strip().strip("\u200b\ufeff")


class Grid:
    """The rows that are not empty. A worksheet has no separator."""

    def __init__(self, rows: Iterable[tuple[int, Sequence[Cell]]], separator: str = "") -> None:
        self.separator, self.title = separator, ""
        trim = _Trimmed().__getitem__
        self.rows: list[Row] = []
        for number, raw in rows:
            cells = list(map(trim, raw))
            if cells.count("") < len(cells):
                self.rows.append(Row(number, cells))
        if not self.rows:
            raise InputError("there is no table: every cell is empty")
        self.columns: Sequence[int] = range(max(len(row.cells) for row in self.rows))

    def line(self, row: Row) -> Place:
        return place_here(f"{'line' if self.separator else 'row'} {row.number}", row.number)

    def column(self, column: int) -> Place:
        number = self.columns[column] + 1
        return place_here(f"column {number if self.separator else letters(number)}", None, number)

    def tidy(self) -> None:
        """Cut away titles, footnotes and empty columns, and leave a rectangle."""
        start, end = self._table_start(), self._table_end()
        self._skip(self.rows[:start], "above the table")
        self._skip(self.rows[end:], "below the table")
        around = [text(k.cells[_filled(k)[0]]) for k in (*self.rows[:start], *self.rows[end:])]
        self.title = next((k for k in around if re.search(r"(?i)\bin \w+\W*$|[)\]]$", k)), "")
        self.rows = self.rows[start:end]
        self._refuse_table_below()
        width = len(self.rows[0].cells)
        comments = [
            row
            for row in self.rows
            if len(row.cells) < width and re.match(COMMENT, text(row.cells[0]))
        ]
        if comments:
            self._skip(comments, "as a comment")
            numbers = {row.number for row in comments}
            self.rows = [row for row in self.rows if row.number not in numbers]
        width = self._require_rectangle()
        used = [at for at in range(width) if any(row.cells[at] != "" for row in self.rows)]
        if len(used) <= used[-1] - used[0]:
            self._refuse_table_beside(used)
        self.keep(used)

    def keep(self, columns: list[int]) -> None:
        """Keep just these columns, in this order. Messages still give their places in the file."""
        if columns != list(range(len(self.columns))):
            self.rows = [Row(number, [cells[at] for at in columns]) for number, cells in self.rows]
            self.columns = [self.columns[at] for at in columns]

    def _refuse_table_below(self) -> None:
        """Its headings follow a gap, where the rows before have numbers."""
        for before, row in pairwise(self.rows):
            if row.number > before.number + 1 and _numbers_in(before) and row is not self.rows[-1]:
                cells = [row.cells[at] for at in _filled(row)]
                if len(cells) > 1 and all(map(_could_be_a_heading, cells)):
                    raise _second_table(self.line(row))

    def _refuse_table_beside(self, used: list[int]) -> None:
        """After an empty column come names and numbers again."""
        cells = self.rows[min(1, len(self.rows) - 1)].cells
        numeric = [at for at in used if cells[at] != "" and looks_numeric(cells[at])]
        for before, at in pairwise(used):
            is_names = at > before + 1 and not looks_numeric(cells[at])
            if is_names and at + 1 in numeric and any(used[0] < k < at for k in numeric):
                raise _second_table(self.column(at))

    def _skip(self, rows: list[Row], where: str) -> None:
        if rows:
            first = text(rows[0].cells[_filled(rows[0])[0]])
            more = f" and {len(rows) - 1:,} more" if len(rows) > 1 else ""
            note(f"skipped {self.line(rows[0])} ({quoted(first)}){more} {where}")

    def _table_start(self) -> int:
        """The header is the first full row. Without a header, only lone texts are titles."""
        filled = [_filled(row) for row in self.rows[:LOOKAHEAD]]
        widest = max(filled, key=len)
        for at, columns in enumerate(filled):
            lacks_corner = columns == widest[1:]
            if lacks_corner or len(columns) == len(widest):
                rest = [self.rows[at].cells[column] for column in columns[1:]]
                if lacks_corner or (rest and not any(map(looks_numeric, rest))):
                    above = [_numbers_in(row) for row in self.rows[:at]]
                    if all(count <= 1 for count in above) and not (lacks_corner and any(above)):
                        return at
                break
        titles = 0
        while len(filled[titles]) == 1 < len(widest) and not _numbers_in(self.rows[titles]):
            titles += 1
        return titles

    def _table_end(self) -> int:
        """Lone texts after a gap are footnotes. Without the gap they are jobs with no visits."""
        at = end = len(self.rows)
        while (
            at > 2 and len(_filled(self.rows[at - 1])) == 1 and not _numbers_in(self.rows[at - 1])
        ):
            at -= 1
            if self.rows[at].number > self.rows[at - 1].number + 1:
                end = at
        return end if len(_filled(self.rows[at - 1])) > 1 else len(self.rows)

    def _require_rectangle(self) -> int:
        first = self.rows[0]
        width = _filled(first)[-1] + 1
        for row in self.rows:
            if len(row.cells) > width and row.cells[width:].count("") < len(row.cells) - width:
                width = _filled(row)[-1] + 1
                if width > len(first.cells):
                    raise self._ragged(row, width, len(first.cells))
        for row in self.rows:
            if len(row.cells) < width:
                raise self._ragged(row, len(row.cells), width)
        return width

    def _ragged(self, row: Row, found: int, expected: int) -> InputError:
        return input_error(
            f"{self.line(row)} has {counted(found, 'cell')}, but {self.line(self.rows[0])} has "
            f"{expected:,}",
            "make the rows alike, and put any name with a separator in quotes",
            about=[self.line(row)],
        )


def _could_be_a_heading(cell: Cell) -> bool:
    is_a_value = looks_numeric(cell) or re.search(r"\d:\d\d|@", text(cell))
    return len(text(cell)) > 1 and not is_a_value


def _second_table(where: Place) -> InputError:
    return input_error(
        f"a second table seems to begin at {where}",
        "give each table a sheet or a file of its own",
        about=[where],
    )


def text(cell: Cell) -> str:
    """A cell as a name."""
    if isinstance(cell, timedelta):
        return str(cell).removesuffix(":00")
    return plain(cell) if isinstance(cell, Decimal) else str(cell)


def _filled(row: Row) -> list[int]:
    return [at for at, cell in enumerate(row.cells) if cell != ""]


def _numbers_in(row: Row) -> int:
    return sum(cell != "" and looks_numeric(cell) for cell in row.cells)


def letters(number: int) -> str:
    return letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""

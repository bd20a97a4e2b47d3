"""Some rows of a sheet with each column's role, and the cells that messages speak of."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from .._base.messages import Message
from .._read.sheets import source_of
from .._tables.choices import ROLES, VISITS
from .._tables.grid import letters, text
from .._tables.roles import Role
from .boards import matching
from .event import Event
from .uploads import sheet_of

ROWS, MAX_COLUMNS = 12, 60
NARROWEST, WIDEST = 6, 24  # A cell, in characters.
Position = tuple[int | None, int | None]  # A row and a column of the sheet.


class Head(NamedTuple):
    """A column of the table, which is a row of the sheet if the table is turned."""

    number: int
    heading: str
    role: Role | None


class Cell(NamedTuple):
    column: int
    text: str
    mark: str
    label: str
    is_a_tick: bool


class Line(NamedTuple):
    number: int
    cells: list[Cell]
    role: Role | None
    is_heading: bool
    is_new: bool


class Preview:
    """A mark is "error", "note" or nothing."""

    def __init__(self, event: Event, sheet: str, error: Message | None) -> None:
        self.sheet, self.grid = sheet, event.sheets[sheet]
        self.index, self.sources = list(event.sheets).index(sheet), (source_of(sheet),)
        tables = [roles for roles in event.reading.tables if roles.sources == self.sources]
        self.roles = tables[-1] if tables else None
        self.kind = self.roles.kind if self.roles else None
        self.kind = VISITS if sheet == sheet_of(event, VISITS) else self.kind
        self.menu = ROLES.get(self.kind or "", [])
        self.is_turned = bool(self.roles and self.roles.table.is_transposed)
        self.notes = [note for note in event.reading.notes if note.sources == self.sources]
        self.marks = dict.fromkeys(self._positions(self.notes), "note")
        self.marks |= dict.fromkeys(self._positions([error] if error else []), "error")
        width, marked = max(len(row.cells) for row in self.grid.rows), {k for _, k in self.marks}
        self.columns = [k for k in range(1, width + 2) if k <= MAX_COLUMNS or k in marked]
        is_plain = self.roles and not self.is_turned
        self.top = self.roles.table.top if self.roles and is_plain else self.grid.rows[0].number
        self.heads = {
            k.number: Head(k.number, text(k.heading), self.roles.columns.get(k.number))
            for k in (self.roles.table.columns if self.roles else ())
            if self.roles
        }

    @cached_property
    def widths(self) -> dict[int, int]:
        """By column, from the first rows."""
        columns = zip_longest(*(row.cells for row in self.grid.rows[:100]), fillvalue="")
        lengths = (max(NARROWEST, *(len(text(cell)) for cell in cells)) for cells in columns)
        return {number: min(length, WIDEST) for number, length in enumerate(lengths, 1)}

    def _positions(self, messages: Iterable[Message]) -> Iterator[Position]:
        places = (place for message in messages for place in message.places)
        return ((place.row, place.column) for place in places if place.sources == self.sources)

    def body(self, query: str) -> list[int]:
        """The numbers of the rows below the headings that are sought."""
        rows = [row for row in self.grid.rows if row.number > self.top]
        found = matching((" ".join(map(text, row.cells)) for row in rows), query) if query else None
        return [row.number for at, row in enumerate(rows) if found is None or at in found]

    def page_at_fault(self, body: list[int]) -> int:
        rows = [row for (row, _), mark in self.marks.items() if mark == "error" and row in body]
        return 1 + body.index(rows[0] or 0) // ROWS if rows else 1

    def lines(self, numbers: Iterable[int]) -> Iterator[Line]:
        """The headings, these rows, and an empty one to add to the table."""
        rows = {row.number: row.cells for row in self.grid.rows}
        headings, ticked = list(map(text, rows[self.top])), self._ticked()
        above = [number for number in rows if number <= self.top]
        for number in (*above, *numbers, max(rows) + 1):
            own, cells = list(map(text, rows.get(number, ()))), []
            for column in self.columns:
                heading = "".join(headings[column - 1 : column]) or f"column {letters(column)}"
                keys = (
                    (number, column),
                    (number, None),
                    *([(None, column)] if number == self.top else []),
                )
                mark = next((self.marks[key] for key in keys if key in self.marks), "")
                is_a_tick = column in ticked and number > self.top and number in rows
                written = "".join(own[column - 1 : column])
                cells.append(Cell(column, written, mark, f"{heading}, row {number}", is_a_tick))
            role = self.roles.rows.get(number) if self.roles and not self.is_turned else None
            yield Line(number, cells, role, number <= self.top, number not in rows)

    def _ticked(self) -> set[int]:
        """The hosts' columns that have nothing but crosses."""
        heads = () if self.is_turned else self.heads.values()
        work = {head.number for head in heads if head.role and head.role.name == "work"}
        others = {
            column
            for row in self.grid.rows
            for column, cell in enumerate(row.cells, 1)
            if row.number > self.top and cell not in ("", "x", "X")
        }
        return work - others if work - others and work.isdisjoint(others) else set()


def previews(event: Event, error: Message | None) -> list[Preview]:
    """The visits come first, and the sheets that are not used last."""
    order = [VISITS, "machines", "jobs", None]
    return sorted(
        (Preview(event, sheet, error) for sheet in event.sheets), key=lambda k: order.index(k.kind)
    )

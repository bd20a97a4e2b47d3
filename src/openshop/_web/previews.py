"""The first rows of a table with each column's role, and the cells that messages speak of."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._base.messages import Message
from .._tables.choices import ROLES
from .._tables.grid import text
from .._tables.roles import Role, Roles

MAX_ROWS, MAX_MARKED_ROWS, MAX_COLUMNS, MAX_TEXT = 6, 6, 40, 60
Position = tuple[int | None, int | None]  # A row and a column of the table as it is shown.


class Head(NamedTuple):
    number: int
    heading: str
    role: Role | None
    mark: str


class Line(NamedTuple):
    number: int
    cells: list[tuple[str, str]]  # Each text, and its mark.
    role: Role | None


class Preview:
    """A mark is "error", "note" or nothing."""

    def __init__(self, roles: Roles, error: Message | None, notes: Iterable[Message]) -> None:
        self.roles, self.table, self.kind = roles, roles.table, roles.kind
        self.menu = ROLES[roles.kind]
        self.notes = [note for note in notes if note.sources == roles.sources]
        self.marks = {at: "note" for note in self.notes for at in self._positions(note)}
        if error:
            self.marks |= dict.fromkeys(self._positions(error), "error")
        marked = {column for _, column in self.marks}
        self.columns = [
            k for at, k in enumerate(self.table.columns) if at < MAX_COLUMNS or k.number in marked
        ]

    def _positions(self, message: Message) -> Iterator[Position]:
        for place in message.places:
            if place.sources == self.roles.sources:
                is_turned = self.table.is_transposed
                yield (place.column, place.row) if is_turned else (place.row, place.column)

    def heads(self) -> Iterator[Head]:
        for column in self.columns:
            number = column.number
            mark = self.marks.get((self.table.top, number)) or self.marks.get((None, number), "")
            yield Head(number, text(column.heading), self.roles.columns.get(number), mark)

    def lines(self) -> Iterator[Line]:
        numbers = self.table.rows.tolist()
        marked = sorted(self.marks, key=lambda place: self.marks[place] != "error")
        shown = {*numbers[:MAX_ROWS], *[row for row, _ in marked if row][:MAX_MARKED_ROWS]}
        for row, number in enumerate(numbers):
            if number in shown:
                whole = self.marks.get((number, None), "")
                cells = [
                    (text(k.body[row])[:MAX_TEXT], self.marks.get((number, k.number), whole))
                    for k in self.columns
                ]
                yield Line(number, cells, self.roles.rows.get(number))

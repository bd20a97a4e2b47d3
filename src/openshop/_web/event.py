"""An event as the page holds it: a workbook in memory, which is read as the command reads one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from .._base.errors import InputError
from .._base.messages import Message, error_with, message_of
from .._base.notes import collected
from .._base.remedies import speaking
from .._problem import Problem
from .._read.edits import HEADINGS, Edit
from .._read.options import Options
from .._read.prose import has_table
from .._read.reading import read_book
from .._read.settings import Setting
from .._read.sheets import Sheets
from .._tables.grid import Grid
from .._tables.notation import Cell
from .._tables.roles import Roles
from .wording import PAGE

Rows = list[Sequence[Cell]]


class Book(Sheets):
    """It passes over a page of instructions, as a workbook in a file does."""

    def has_table(self, sheet: str) -> bool:
        return has_table(sheet, (row.cells for row in self.grids[sheet].rows))


class Reading(NamedTuple):
    """It has a problem or an error."""

    problem: Problem | None
    error: Message | None
    notes: list[Message]
    tables: list[Roles]

    def required_problem(self) -> Problem:
        if self.error:
            raise error_with(InputError, self.error)
        assert self.problem
        return self.problem

    def general_notes(self) -> list[Message]:
        """Those that are about none of the tables."""
        shown = {roles.sources for roles in self.tables}
        return [note for note in self.notes if note.sources not in shown]


@dataclass(frozen=True)
class Event:
    name: str
    sheets: Mapping[str, Grid] = field(default_factory=dict)
    settings: Sequence[Setting] = ()
    edits: Sequence[Edit] = ()

    @cached_property
    def reading(self) -> Reading:
        tables: list[Roles] = []
        own = {name: Grid(enumerate(rows, 1)) for name, rows in self._own_sheets().items()}
        options = Options(can_ask=True, readings=tables)
        with speaking(PAGE), collected() as notes:
            try:
                problem = read_book(Book({**self.sheets, **own}), "", options)
            except InputError as error:
                return Reading(None, message_of(error), notes, tables)
        return Reading(problem, None, notes, tables)

    def setting(self, name: str) -> str:
        return "; ".join(value for each, value in self.settings if each == name)

    def with_settings(self, values: Mapping[str, Iterable[str]]) -> Event:
        """Each name loses the values that it had."""
        kept = [(name, value) for name, value in self.settings if name not in values]
        new = [(name, value.strip()) for name in values for value in values[name] if value.strip()]
        return replace(self, settings=sorted([*kept, *new], key=lambda setting: setting[0]))

    def with_sheet(self, name: str, grid: Grid | None) -> Event:
        sheets = {**self.sheets, name: grid}
        return replace(self, sheets={each: kept for each, kept in sheets.items() if kept})

    def saved_sheets(self) -> dict[str, Rows]:
        return {name: _as_rows(grid) for name, grid in self.sheets.items()} | self._own_sheets()

    def _own_sheets(self) -> dict[str, Rows]:
        sheets: dict[str, Rows] = {"Settings": [("Setting", "Value"), *self.settings]}
        return sheets | ({"Edits": [HEADINGS, *self.edits]} if self.edits else {})


def _as_rows(grid: Grid) -> Rows:
    """Each in its own place. A worksheet has no comments, so those of a text file are left out."""
    width = max(len(row.cells) for row in grid.rows)
    rows: Rows = [()] * grid.rows[-1].number
    for number, cells in grid.rows:
        if not (grid.separator and len(cells) < width and str(cells[0]).startswith("#")):
            rows[number - 1] = cells
    return rows

"""An event as the page holds it: a workbook in memory, which is read as the command reads one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from .._base.errors import InputError
from .._base.messages import Message, error_with, message_of
from .._base.notes import collected
from .._base.phrases import in_words
from .._base.remedies import speaking
from .._parse.missed import Missed
from .._problem import Problem, instance_of
from .._read.edits import HEADINGS, Edit
from .._read.options import Options
from .._read.prose import has_table
from .._read.reading import read_book
from .._read.settings import Setting
from .._read.sheets import Sheets, source_of
from .._tables.grid import Grid
from .._tables.notation import Cell
from .._tables.roles import Roles
from .._wording.dates import date_in_words
from .corrections import Correction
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

    def general_notes(self, sheets: Iterable[str]) -> list[Message]:
        """Those that are about none of these."""
        shown = {(source_of(sheet),) for sheet in sheets}
        return [note for note in self.notes if note.sources not in shown]


@dataclass(frozen=True, eq=False)
class Event:
    """`now` is the time now, once it has begun. `missed` has the visits that didn't take place."""

    name: str
    sheets: Mapping[str, Grid] = field(default_factory=dict)
    settings: Sequence[Setting] = ()
    edits: Sequence[Edit] = ()
    now: str = ""
    missed: tuple[Missed, ...] = ()
    corrections: Sequence[Correction] = ()  # The sheets have them already.

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Event) and self._content() == other._content()

    def _content(self) -> tuple[object, ...]:
        sheets = [(name, grid.separator, grid.rows) for name, grid in self.sheets.items()]
        settings = sorted(self.settings, key=lambda setting: setting[0])
        return self.name, sheets, settings, list(self.edits), self.now, self.missed

    def without_tables(self) -> Event:
        return replace(self, sheets={}, settings=(), edits=())

    def dates(self) -> str:
        """For the list of events."""
        problem = self.reading.problem
        clock = problem and instance_of(problem).clock
        days = (clock and clock.dates) or ([problem.date] if problem and problem.date else [])
        words = [f"{date_in_words(day)} {day.year}" for day in dict.fromkeys(days)]
        return in_words(words, 3) if words else ""

    @property
    def is_unticked(self) -> bool:
        """Whether it is a grid of names that nobody has ticked yet."""
        grids = list(self.sheets.values())
        return not any(any(row.cells[1:]) for row in grids[0].rows[1:]) and len(grids[0].rows) > 1

    @cached_property
    def reading(self) -> Reading:
        tables: list[Roles] = []
        own = {name: Grid(enumerate(rows, 1)) for name, rows in self._own_sheets().items()}
        options = Options(can_ask=True, readings=tables, overrides={"title": self.name})
        with speaking(PAGE), collected() as notes:
            try:
                problem = read_book(Book({**self.sheets, **own}), "", options)
            except InputError as error:
                return Reading(None, message_of(error), notes, tables)
        return Reading(problem, None, notes, tables)

    def skips(self, edit: Edit) -> bool:
        """Whether the tables no longer have what this edit is about."""
        row, sources = self.edits.index(edit) + 2, (source_of("Edits"),)
        places = (place for note in self.reading.notes for place in note.about)
        return any((place.sources, place.row) == (sources, row) for place in places)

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

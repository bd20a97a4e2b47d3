"""A workbook's sheets by their names, whether they are in a file or in memory."""

import re
from collections.abc import Mapping, Sequence
from typing import Protocol

from .._base.errors import quoted
from .._tables.grid import Grid
from .._tables.polls import join_headings
from .._tables.table import Table

NAMES = {
    "machine": ["machines"],
    "job": ["people", "jobs"],
    "visits": ["visits"],
    "settings": ["settings", "einstellungen", "paramètres", "ajustes"],
    "travel": ["travel"],
    "edits": ["edits"],
}
STATE_SHEET = "Page state"
_RESULT = re.compile(
    r"Summary|Grid|Rests|Waiting list|Changes|Letters|Host letters|Record|Page state"
    r"|(By job|By machine|Arrivals)( \d+)?"
)


class Book(Protocol):
    sheets: list[str]

    def grid(self, sheet: str) -> Grid: ...
    def has_table(self, sheet: str) -> bool: ...
    def note_hidden(self, sheet: str) -> None: ...


class Sheets:
    """A book in memory."""

    def __init__(self, grids: Mapping[str, Grid]) -> None:
        self.grids, self.sheets = grids, list(grids)

    def grid(self, sheet: str) -> Grid:
        """A copy, since tidying changes it."""
        return Grid(self.grids[sheet].rows, self.grids[sheet].separator)

    def has_table(self, sheet: str) -> bool:
        return True

    def note_hidden(self, sheet: str) -> None:
        pass


def sheet_for(kind: str, sheets: Sequence[str]) -> str | None:
    return next((k for name in NAMES[kind] for k in sheets if k.strip().casefold() == name), None)


def source_of(sheet: str) -> str:
    """What stands before its notes and errors."""
    return f"sheet {quoted(sheet)}"


def has_plan(sheets: Sequence[str]) -> bool:
    return {"By job", "By machine"} <= set(sheets)


def is_result(sheet: str) -> bool:
    return bool(_RESULT.fullmatch(sheet))


def input_sheets(sheets: Sequence[str]) -> list[str]:
    """A workbook that was saved from the page has the plan beside the question."""
    inputs = [sheet for sheet in sheets if not is_result(sheet)]
    return inputs if inputs and (has_plan(sheets) or STATE_SHEET in sheets) else list(sheets)


def table_of(grid: Grid) -> Table:
    join_headings(grid)
    grid.tidy()
    return Table.of(grid)

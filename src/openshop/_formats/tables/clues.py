"""What the cells of a row or column give away about its role."""

from collections.abc import Sequence

from ..objects.durations import NO_VISIT
from . import words
from .grid import LOOKAHEAD, Grid, text
from .notation import Cell, looks_numeric
from .words import means


def is_text(cells: Sequence[Cell]) -> bool:
    """Whether most cells are names, so that one slip among numbers is still reported as one."""
    filled = [cell for cell in cells[:LOOKAHEAD] if text(cell).lower() not in NO_VISIT]
    return 2 * sum(not looks_numeric(cell) for cell in filled) > len(filled)


def body_of(grid: Grid, column: int, first: int = 1) -> list[Cell]:
    return [row.cells[column] for row in grid.rows[first:]]


def text_columns(grid: Grid) -> list[int]:
    sample = grid.rows[1:LOOKAHEAD] or grid.rows
    width = min(len(grid.columns), LOOKAHEAD)
    return [at for at in range(width) if is_text([row.cells[at] for row in sample])]


def headed(grid: Grid, role: set[str]) -> list[int]:
    return [at for at, cell in enumerate(grid.rows[0].cells[:LOOKAHEAD]) if means(cell, role)]


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether they are 1, 2, 3 and so on, or the same from 0."""
    names = [text(cell) for cell in cells if not words.is_total(text(cell))]
    first = 0 if names[:1] == ["0"] else 1
    return bool(names) and all(name == str(number) for number, name in enumerate(names, first))

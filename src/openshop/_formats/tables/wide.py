"""A table with a row for each job and a column for each machine."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from ..._errors import InputError, quoted
from ..._limits import require_size
from ..._notes import note
from ..._numbers import Number
from ..objects.durations import SECONDS_IN
from . import words
from .grid import Grid, Row, text
from .notation import Cell, Notation


class Matrix(NamedTuple):
    durations: list[list[Number]]
    jobs: list[str] | None
    machines: list[str] | None


def wide_table(grid: Grid, has_header: bool, has_names: bool, decimal: str | None) -> Matrix:
    header, rows = grid.rows[0], grid.rows[has_header:]
    columns = list(range(has_names, len(grid.columns)))
    if has_names:
        rows = [row for row in rows if _keep(text(row.cells[0]), grid.line(row))]
    if has_header:
        columns = [at for at in columns if _keep(text(header.cells[at]), grid.column(at))]
        _require_one_unit(grid, columns)
    if not rows or not columns:
        raise InputError(f"{grid.line(header)}: the table has headings, but no durations")
    durations = _durations(grid, rows, columns, decimal)

    if has_names and _is_sum(
        text(rows[-1].cells[0]), grid.line(rows[-1]), zip(*durations, strict=True)
    ):
        rows, durations = rows[:-1], durations[:-1]
    if has_header and _is_sum(text(header.cells[columns[-1]]), grid.column(columns[-1]), durations):
        columns, durations = columns[:-1], [values[:-1] for values in durations]
    return Matrix(
        durations,
        _names(grid, [(row, 0) for row in rows], "job") if has_names else None,
        _names(grid, [(header, at) for at in columns], "machine") if has_header else None,
    )


def _keep(name: str, where: str) -> bool:
    if words.is_total(name):
        note(f"skipped {where} ({quoted(name)}), which is a total")
        return False
    if name.casefold() in ("price", "prices", "copies", "rentable"):
        raise InputError(f"{where}: {quoted(name)} belongs in a table of its own: see --machines")
    return True


def _require_one_unit(grid: Grid, columns: list[int]) -> None:
    header, *rows = grid.rows
    by_unit = {}
    for at in columns:
        unit = re.search(r"[(\[](\w+)[)\]]$", text(header.cells[at]).lower())
        bare = (re.fullmatch(r"[\d.,]+", text(row.cells[at])) for row in rows)
        if unit and unit[1] in SECONDS_IN and any(bare):
            by_unit[SECONDS_IN[unit[1]]] = quoted(header.cells[at])
    if len(by_unit) > 1:
        raise InputError(
            f"{grid.line(header)}: {' and '.join(by_unit.values())} are in different units; "
            "use one for all, or type the unit in each cell, as in 1.5 h"
        )


def _durations(
    grid: Grid, rows: list[Row], columns: list[int], decimal: str | None
) -> list[list[Number]]:
    first, last = columns[0], columns[-1]

    def body(row: Row) -> list[Cell]:
        if len(columns) == last + 1 - first:
            return row.cells[first : last + 1]
        return [row.cells[at] for at in columns]

    notation = Notation(
        dict.fromkeys(chain.from_iterable(map(body, rows))), grid.separator, decimal
    )
    durations, operations = [], 0
    for row in rows:
        try:
            values = list(map(notation.__getitem__, body(row)))
        except InputError as error:
            column = next(at for at in columns if row.cells[at] not in notation)
            raise InputError(f"{grid.place(row, column)}: {error}") from None
        durations.append(values)
        operations += len(values) - values.count(0)
        require_size(operations, "operations or more")
    return durations


def _is_sum(name: str, where: str, lines: Iterable[Sequence[Number]]) -> bool:
    """Whether the last of each line is a total under a less certain name, or under none."""
    agreeing = 0
    for *parts, total in lines:
        if len(parts) < 2 or sum(parts) != total:
            return False
        agreeing += total > 0
    if agreeing and (not name or words.means(name, words.PERHAPS_TOTAL)):
        note(f"skipped {where} ({quoted(name)}), which is a total")
        return True
    if agreeing > 2:
        note(f"kept {where} ({quoted(name)}), the sum of the others; name it Total to skip it")
    return False


def _names(grid: Grid, cells: list[tuple[Row, int]], kind: str) -> list[str]:
    places: dict[str, tuple[Row, int]] = {}
    for row, column in cells:
        name = text(row.cells[column])
        if not name:
            raise InputError(f"{grid.place(row, column)}: this {kind} has durations, but no name")
        if name in places:
            raise InputError(
                f"{grid.place(row, column)}: the {kind} {quoted(name)} is also at "
                f"{grid.place(*places[name])}; give each its own name"
            )
        places[name] = row, column
    return list(places)

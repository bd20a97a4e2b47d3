"""The machines table: prices, owned copies and rentable copies."""

import re
import unicodedata

from ..._errors import InputError, quoted
from ..._notes import note
from ..._numbers import Number, exact, whole_at
from ..._problem import Problem, changed
from ..objects.durations import NO_VISIT
from ..objects.terms import no_such
from . import words
from .grid import Grid, Row, text
from .notation import Notation


def with_machines(problem: Problem, grid: Grid, decimal: str | None) -> Problem:
    """The problem with the table's terms. An empty cell leaves its machine as it was."""
    grid.tidy()
    name_at, columns = _columns(grid)
    rows = _rows_by_machine(problem, grid, name_at)
    terms: dict[str, list[Number | None]] = {
        "prices": list(problem.prices),
        "copies": list(problem.copies),
        "rentable": [  # None lets a machine that gains a price become rentable.
            None if price is None else count
            for price, count in zip(problem.prices, problem.rentable, strict=True)
        ],
    }
    for term, column in columns.items():
        notation = Notation(
            [row.cells[column] for row in rows.values()], grid.separator, decimal, _amount
        )
        for machine, row in rows.items():
            cell, place = row.cells[column], grid.place(row, column)
            if text(cell).lower() in NO_VISIT:
                continue
            try:
                value = notation[cell]
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            terms[term][machine] = value if term == "prices" else whole_at(value, place)
    return changed(problem, **terms)


def _amount(cell: object) -> Number:
    if isinstance(cell, str):
        bare = "".join(char for char in cell if unicodedata.category(char) != "Sc")
        return exact(re.sub(r"^[A-Z]{3}\s*(?=\d)|(?<=\d)\s*[A-Z]{3}$", "", bare.strip()))
    return exact(cell)


def _columns(grid: Grid) -> tuple[int, dict[str, int]]:
    """The column of names, and that of each term."""
    header, columns, others = grid.rows[0], dict[str, int](), list[int]()
    for at, cell in enumerate(header.cells):
        found = [words.TERMS[word] for word in words.words(cell) if word in words.TERMS]
        term = min(found, key=["prices", "rentable", "copies"].index, default=None)
        if term is None:
            others.append(at)
        elif columns.setdefault(term, at) != at:
            raise InputError(f"{grid.place(header, at)}: this is a second column of {term}")
    if not columns or not others:
        raise InputError(
            f"{grid.line(header)}: a machines table needs a column of names, and at least one "
            "headed price, copies or rentable"
        )
    named = [at for at in others if words.means(header.cells[at], words.MACHINE | {"name"})]
    name_at = (named or others)[0]
    for at in others:
        if at != name_at:
            heading = quoted(text(header.cells[at]))
            note(f"skipped the column {heading}: it is not price, copies or rentable")
    return name_at, columns


def _rows_by_machine(problem: Problem, grid: Grid, name_at: int) -> dict[int, Row]:
    index = {unicodedata.normalize("NFC", name): at for at, name in enumerate(problem.machines)}
    rows: dict[int, Row] = {}
    for row in grid.rows[1:]:
        name, place = text(row.cells[name_at]), grid.place(row, name_at)
        machine = index.get(unicodedata.normalize("NFC", name))
        if machine is None and words.is_total(name):
            note(f"skipped {grid.line(row)} ({quoted(name)}), which is a total")
        elif machine is None:
            raise InputError(f"{place}: {no_such('machine', name, problem.machines)}")
        elif rows.setdefault(machine, row) is not row:
            raise InputError(f"{place}: {quoted(name)} is also on {grid.line(rows[machine])}")
    return rows

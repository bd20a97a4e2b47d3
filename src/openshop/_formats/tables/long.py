"""A table with a row for each job, machine and duration."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from ..._errors import InputError, counted, quoted
from ..._notes import note
from ..._numbers import EXACT, Number, exact
from .grid import Grid, text
from .notation import Notation, looks_numeric
from .words import is_total


class Visits(NamedTuple):
    durations: dict[str, dict[str, Number]]
    jobs: None  # The keys name them.
    machines: list[str]


def long_table(grid: Grid, columns: list[int], decimal: str | None) -> Visits:
    job_at, machine_at, duration_at = columns
    rows = grid.rows[_has_header(grid, columns) :]
    if not rows:
        raise InputError(f"{grid.line(grid.rows[0])}: the table has headings, but no durations")
    cells = dict.fromkeys(row.cells[duration_at] for row in rows)
    notation, is_skipped = Notation(cells, grid.separator, decimal), cache(is_total)
    visits: dict[str, dict[str, Number]] = {}
    machines: dict[str, None] = {}
    totals, repeats = [], []
    for row in rows:
        job, machine = text(row.cells[job_at]), text(row.cells[machine_at])
        if is_skipped(job) or is_skipped(machine):
            totals.append(row)
            continue
        if not job or not machine:
            place = grid.place(row, machine_at if job else job_at)
            raise InputError(f"{place}: the {'machine' if job else 'job'} has no name")
        try:
            value = notation[row.cells[duration_at]]
            wishes = visits.setdefault(job, {})
            if machine in wishes:
                repeats.append(row)
                value = exact(EXACT.add(value, wishes[machine]))
        except InputError as error:
            raise InputError(f"{grid.place(row, duration_at)}: {error}") from None
        wishes[machine] = value
        machines[machine] = None
    if totals:
        note(f"skipped {counted(len(totals), 'total')}, first at {grid.line(totals[0])}")
    if repeats:
        pair = " on ".join(quoted(text(repeats[0].cells[at])) for at in (job_at, machine_at))
        first = f"first {pair} at {grid.line(repeats[0])}"
        note(f"added up {counted(len(repeats), 'repeated pair')}, {first}")
    return Visits(visits, None, list(machines))


def _has_header(grid: Grid, columns: list[int]) -> bool:
    """A first row with a slip in its duration is no header if its names come up again."""
    first, *others = grid.rows
    heading = first.cells[columns[2]]
    if looks_numeric(heading):
        return False
    recurs = any(row.cells[at] == first.cells[at] for row in others[:10_000] for at in columns[:2])
    return not recurs and not text(heading)[0].isdigit()

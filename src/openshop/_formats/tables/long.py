"""A table with a row for each job, machine and duration."""

from functools import cache
from typing import NamedTuple
from unicodedata import normalize

from ..._errors import InputError, counted, quoted
from ..._notes import note
from ..._numbers import EXACT, Number, exact
from .grid import Grid, text
from .notation import Cell, Notation, looks_numeric
from .words import is_total


class Visits(NamedTuple):
    durations: dict[str, dict[str, Number]]
    jobs: None  # The keys name them.
    machines: list[str]


class _Names(dict[Cell, str]):
    """The name in each cell. A slip in one would make a new job or machine, and a false plan."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.by_looks: dict[str, str] = {}
        self.by_gist: dict[str, str] = {}

    def __missing__(self, cell: Cell) -> str:
        name = text(cell)
        name = self.by_looks.setdefault(normalize("NFC", name).replace("\u00a0", " "), name)
        gist = "".join(normalize("NFKC", name).casefold().split()).rstrip(".")
        if (other := self.by_gist.setdefault(gist, name)) != name:
            pair = f"{quoted(other)} and {quoted(name)}"
            note(f"took {pair} for two {self.kind}s; if they are one, spell them alike")
        self[cell] = name
        return name


def long_table(grid: Grid, columns: list[int], decimal: str | None) -> Visits:
    job_at, machine_at, duration_at = columns
    rows = grid.rows[_has_header(grid, columns) :]
    if not rows:
        raise InputError(f"{grid.line(grid.rows[0])}: the table has headings, but no durations")
    cells = dict.fromkeys(row.cells[duration_at] for row in rows)
    notation, is_skipped = Notation(cells, grid.separator, decimal), cache(is_total)
    visits: dict[str, dict[str, Number]] = {}
    machines: dict[str, None] = {}
    job_names, machine_names = _Names("job"), _Names("machine")
    totals, repeats = [], []
    for row in rows:
        job, machine = job_names[row.cells[job_at]], machine_names[row.cells[machine_at]]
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

"""Melting a grid: a row for each job, and a column for each machine."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import quoted
from .._base.limits import require_size
from .._base.messages import Place, input_error
from .._base.numbers import MAX_PLACES, Number
from .._base.remedies import option, remedy
from .._parse.arrays import SAFE_FLOAT
from .._parse.counting import Reading, numbered
from . import vocabulary as known
from .answers import latest_answers
from .grid import text
from .marks import Marks, as_ticks
from .melted import Melted
from .names import Names, joined, names_in
from .not_work import without_doubts, without_other_rows
from .roles import Roles
from .survey import Survey
from .table import Table, number_cell, objects
from .units import unit_in
from .values import Values
from .words import means, side_word


def melt_grid(survey: Survey, question: str) -> Melted:
    """`question` is what a form asked above the machines."""
    roles, choices, has_header = survey.roles, survey.choices, survey.has_header
    table = latest_answers(survey.table, survey) if has_header else survey.table.headless()
    kept, units = without_other_rows(table, roles.having(table, "work"), _jobs(table, roles), roles)
    table = table.with_rows(kept)
    jobs, work = _jobs(table, roles), roles.having(table, "work")
    if not work or not len(table.rows):
        roles.report()
        raise input_error("the table has headings, but no durations", at=table.line())
    if means(question, known.RANK) and any(k.numbers.max(initial=0) > 1 for k in work):
        choices = choices._replace(has_ranks=True)
    work, marks = as_ticks(table, work, roles, choices) if has_header else (work, Marks({}, {}))
    own_units = [units.get(k.number) or unit_in(k.heading) or unit_in(table.title) for k in work]
    values = Values(table, work, own_units, choices)
    matrix = _stacked(
        [
            values.of(column, unit, values.tick_for(text(column.heading)))
            for column, unit in zip(work, own_units, strict=True)
        ]
    )
    rows = np.ones(len(matrix), bool)
    if has_header or jobs:
        numbers = matrix.astype(float)
        rows, columns = without_doubts(table, numbers, jobs, work, roles, values.ticked)
        if not (rows.all() and columns.all()):
            table, matrix = table.with_rows(rows), matrix[rows][:, columns]
            jobs = _jobs(table, roles)
            work = [k for k, is_kept in zip(work, columns, strict=True) if is_kept]
    roles.report()
    machines = [text(k.heading) for k in work] if has_header else list(numbered(len(work)))
    _require_distinct(machines, lambda at: table.place(None, work[at]))
    values.require_tick_used(remedy("if the numbers are ranks, add ", option("ranks")))
    shape = "ranks" if marks.ranks else "ticks" if values.has_ticks else "wide"
    reading = Reading(shape, values.unit_name(), table.is_transposed, _sides(survey, question))
    is_asked = matrix != 0
    row, host = np.nonzero(is_asked)
    column = np.array([k.number for k in work], np.int64)[host]
    people = names_in(jobs) if jobs else None
    hosts = Names(machines, host)
    melted = Melted(table, people, row, column, hosts, matrix[is_asked], reading, has_header)
    if marks.ranks or marks.starts:
        cells = zip(np.flatnonzero(rows)[row].tolist(), column.tolist(), strict=True)
        entry_of = {cell: entry for entry, cell in enumerate(cells)}
        melted.ranks = {entry_of[k]: rank for k, rank in marks.ranks.items() if k in entry_of}
        melted.starts = {entry_of[k]: start for k, start in marks.starts.items() if k in entry_of}
    return melted


def _jobs(table: Table, roles: Roles) -> list[str]:
    if columns := roles.having(table, "job"):
        return list(map(text, joined(columns)))
    return [] if table.index is None else [table.index[row] for row in table.rows.tolist()]


def _sides(survey: Survey, question: str) -> tuple[str | None, str | None]:
    """The table's words for its two sides. A corner may have both, as in "Parent/Teacher"."""
    names = survey.having("job") if survey.has_header else []
    down, _, across = (names[0].heading if names else "").replace("/", "\\").partition("\\")
    job, machine = side_word(down), side_word(across or question)
    return (machine, job) if survey.table.is_transposed else (job, machine)


def _stacked(columns: list[NDArray[Any]]) -> NDArray[Any]:
    """A few exact cells beside parsed ones become floats, if a float holds them."""
    require_size(sum(int(np.count_nonzero(column)) for column in columns), "operations")
    if 2 * sum(column.dtype == object for column in columns) < len(columns):
        columns = [
            k.astype(float) if k.dtype == object and all(map(_fits_a_float, k)) else k
            for k in columns
        ]
    if any(column.dtype == object for column in columns):
        columns = [
            k if k.dtype == object else objects(list(map(number_cell, k.tolist()))) for k in columns
        ]
    elif (
        len({column.dtype.kind for column in columns}) > 1 and max(k.max() for k in columns) > 2**53
    ):
        columns = [column.astype(object) for column in columns]
    return np.stack(columns, axis=1)


def _fits_a_float(number: Number) -> bool:
    return number < SAFE_FLOAT and number == round(number, MAX_PLACES)


def _require_distinct(names: list[str], place: Callable[[int], Place]) -> None:
    first: dict[str, int] = {}
    for at, name in enumerate(names):
        if not name:
            raise input_error("this machine has durations, but no name", at=place(at))
        if first.setdefault(name, at) != at:
            cause = f"the machine {quoted(name)} is also at {place(first[name])}"
            raise input_error(cause, "give each its own name", at=place(at))

"""A table with a row for each job and a column for each machine."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import quoted
from .._base.limits import require_size
from .._base.messages import Place, input_error
from .._base.notes import note
from .._base.numbers import MAX_PLACES, Number
from .._base.remedies import Remedy, option, remedy
from .._parse.arrays import SAFE_FLOAT, from_array
from .._parse.counting import Durations, Reading
from . import vocabulary as known
from .answers import latest_answers, namesakes_apart
from .choices import Choices
from .clues import holds_times_of_day, is_clock_like, sample
from .doubts import MIN_COUNTED, Doubt, decides, doubts
from .extras import job_terms
from .fit import Numbers, fits_a_total
from .grid import text
from .guesses import is_a_term
from .marks import as_ticks
from .names import joined, note_lookalikes
from .roles import NOT_WORK, TOTAL, Role, Roles, label_for
from .table import Column, Table, number_cell, objects
from .units import unit_in, unit_named
from .values import Values
from .wide_shape import Wide
from .words import is_total, means_only, side_word, words


def read_wide(
    table: Table, shape: Wide, roles: Roles, choices: Choices, question: str = ""
) -> Durations:
    """`question` is what a form asked above the machines."""
    corner = (
        text(_columns(table, shape.names)[0].heading) if shape.names and shape.has_header else ""
    )
    table = latest_answers(table, shape.names, roles) if shape.has_header else table.headless()
    table = namesakes_apart(table, shape.names, roles)
    table, stated = _without_other_rows(table, shape, roles)
    jobs, work = _jobs(table, shape), _columns(table, shape.work)
    if not work or not len(table.rows):
        roles.report()
        raise input_error("the table has headings, but no durations", at=table.line())
    rules: dict[str, Any] = {}
    if shape.has_header:
        work, rules = as_ticks(table, work, jobs or _numbered(table), choices)
    units = [stated.get(k.number) or unit_in(k.heading) or unit_in(table.title) for k in work]
    values = Values(table, work, units, choices)
    matrix = _stacked(
        [
            values.of(k, unit, values.tick_for(text(k.heading)))
            for k, unit in zip(work, units, strict=True)
        ]
    )
    if shape.has_header or jobs:
        rows, columns = _without_doubts(
            table, matrix.astype(float), jobs, work, roles, values.ticked
        )
        if not (rows.all() and columns.all()):
            table, matrix = table.with_rows(rows), matrix[rows][:, columns]
            jobs = _jobs(table, shape)
            work = [k for k, kept in zip(work, columns, strict=True) if kept]
    roles.report()
    machines = [text(column.heading) for column in work]
    if shape.names:
        first = _columns(table, shape.names)[0]
        _require_distinct(jobs, "job", lambda at: table.place(at, first))
    if shape.has_header:
        _require_distinct(machines, "machine", lambda at: table.place(None, work[at]))
    durations = from_array(matrix, choices.step).named(
        jobs or None, machines if shape.has_header else None
    )
    values.require_tick_used(remedy("if the numbers are ranks, add ", option("ranks")))
    note_lookalikes(jobs, "job")
    note_lookalikes(machines, "machine")
    rules |= job_terms(table, roles, lambda: jobs or _numbered(table), choices)
    kind = "ranks" if rules.get("ranks") else "ticks" if values.has_ticks else "wide"
    down, _, across = corner.replace("/", "\\").partition("\\")
    sides = side_word(down), side_word(across or question)
    if table.is_transposed:
        sides = sides[::-1]
    reading = Reading(kind, values.unit_name(), table.is_transposed, sides)
    return durations._replace(rules=rules, reading=reading)


def _numbered(table: Table) -> list[str]:
    return [str(row + 1) for row in range(len(table.rows))]


def _columns(table: Table, numbers: Sequence[int]) -> list[Column]:
    by_number = {column.number: column for column in table.columns}
    return [by_number[number] for number in numbers]


def _jobs(table: Table, shape: Wide) -> list[str]:
    if shape.names:
        return list(map(text, joined(_columns(table, shape.names))))
    return [] if table.index is None else [table.index[row] for row in table.rows.tolist()]


def _without_other_rows(
    table: Table, shape: Wide, roles: Roles
) -> tuple[Table, dict[int, int | None]]:
    """Sets aside the rows that their names give away. Also returns the units in a row of them."""
    work, kept = _columns(table, shape.work), np.ones(len(table.rows), bool)
    names = _jobs(table, shape) or [""] * len(kept)
    units = {}
    tops = [cell for column in work for cell in column.cells(1)]
    if any(tops) and all(cell == "" or unit_named(cell) for cell in tops):
        kept[0] = False
        units = {k.number: unit_named(cell) for k, cell in zip(work, tops, strict=True)}
    labels = [k.cells() for k in table.columns if not k.is_parsed and k.number not in shape.work]
    numbers = cache(lambda: _without_totals(work, names))
    for row, name in enumerate(names):
        name = name or next((text(cells[row]) for cells in labels if cells[row] != ""), "")
        choice = roles.row_choice(table, row, name)
        if choice is not None or not kept[row]:
            kept[row] = bool(choice)
        elif reason := _role_by_name(table, name, row, numbers):
            roles.skip_row(table, row, name, reason)
            kept[row] = False
        elif is_a_term(name):
            raise input_error(
                f"{quoted(name)} belongs in a table of its own",
                remedy("move it to ", option("machines")),
                *_ways_out(table, name, table.line(row)),
                at=table.line(row),
            )
    return table.with_rows(kept), units


def _without_totals(work: list[Column], names: list[str]) -> tuple[Numbers, NDArray[np.bool_]]:
    """All rows as numbers, and which of them are not named as totals."""
    numbers = np.array([column.numbers for column in work]).T
    return numbers, np.array([not is_total(name) for name in names], bool)


def _is_total_of_others(name: str, row: int, numbers: Numbers, is_work: NDArray[np.bool_]) -> bool:
    """Of all the work, or as a subtotal of the rows just before it or just after it."""
    totals = np.flatnonzero(~is_work)
    first = max(totals[totals < row].tolist(), default=-1) + 1
    end = min(totals[totals > row].tolist(), default=len(numbers))
    others = np.arange(len(numbers), dtype=np.int64) != row
    blocks = numbers[first:row], numbers[row + 1 : end], numbers[is_work & others]
    return any(fits_a_total(name, numbers[row], block) for block in blocks)


def _role_by_name(table: Table, name: str, row: int, numbers: Callable[[], Any]) -> Role | None:
    if is_total(name):
        return (
            TOTAL if not len(numbers()[0]) or _is_total_of_others(name, row, *numbers()) else None
        )
    is_statistic = name.casefold().strip(".") in ("maximum", "minimum", "std", "stdev")
    return (
        NOT_WORK
        if is_statistic or (means_only(name, {"age", "priority"}) and table.is_transposed)
        else None
    )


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


def _without_doubts(
    table: Table,
    numbers: NDArray[np.float64],
    jobs: list[str],
    work: list[Column],
    roles: Roles,
    ticked: set[int],
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Which rows and columns to keep. Only a summary whose name agrees is dropped unasked."""
    rows, columns = np.ones(len(numbers), bool), np.ones(len(work), bool)
    names, headings = jobs or [""] * len(numbers), [text(column.heading) for column in work]
    if "All" == names[-1] == headings[-1]:  # The margins of a pandas pivot table, by any function.
        down, across = ([Doubt(len(k) - 1, "", True, True)] for k in (names, headings))
    else:
        across = [*doubts(numbers.T), *_times_of_day(work)] if any(headings) else []
        down = doubts(numbers, MIN_COUNTED + 2) if jobs else []
    # A tick is a wish. Where ticks equal a sum or a mean of others, that is chance.
    across = [k for k in across if work[k.line].number not in ticked]
    if all(column.number in ticked for column in work):
        down = []
    for doubt in across:
        column = work[doubt.line]
        where = table.column(column), headings[doubt.line]
        if not (roles.is_stated(column) or _is_kept(table, doubt, numbers.T, *where, roles)):
            columns[doubt.line] = False
            roles.drop(column, TOTAL)
    for doubt in down:
        where = table.line(doubt.line), names[doubt.line]
        is_stated = roles.row_choice(table, doubt.line, names[doubt.line])
        if not (is_stated or _is_kept(table, doubt, numbers, *where, roles)):
            rows[doubt.line] = False
            roles.skip_row(table, doubt.line, names[doubt.line], TOTAL)
    return rows, columns


def _times_of_day(work: list[Column]) -> list[Doubt]:
    """Unless durations are written that way too."""
    found = [
        at for at, column in enumerate(work) if not column.is_parsed and holds_times_of_day(column)
    ]
    others = (cell for at, k in enumerate(work) if at not in found for cell in sample(k))
    is_unlike = 0 < len(found) < len(work) and not any(map(is_clock_like, others))
    return [Doubt(at, "has times of day", True) for at in found if is_unlike]


def _is_kept(
    table: Table, doubt: Doubt, lines: NDArray[np.float64], where: Place, name: str, roles: Roles
) -> bool:
    if doubt.is_summary and (not name or not known.PERHAPS_TOTAL.isdisjoint(words(name))):
        return False
    ways = _ways_out(table, name, where)
    if roles.can_ask and doubt.is_strong and decides(lines, doubt.line):
        raise input_error(
            f"{where} ({quoted(name)}) would decide the finish, but doesn't look like work: "
            f"it {doubt.looks}",
            *ways,
            about=[where],
        )
    if doubt.looks:
        note(f"kept {where} ({quoted(name)}), though it {doubt.looks}", *ways, about=[where])
    return True


def _ways_out(table: Table, name: str, place: Place) -> list[Remedy | str]:
    if table.index is not None:
        return ["drop it", "give the frame's numbers as an array to have them all scheduled"]
    label = label_for(name, place)
    return [
        remedy("use ", option("ignore", label), " to leave it out"),
        remedy(option("keep", label), " if it is work"),
    ]


def _require_distinct(names: list[str], kind: str, place: Callable[[int], Place]) -> None:
    first: dict[str, int] = {}
    for at, name in enumerate(names):
        if not name:
            raise input_error(f"this {kind} has durations, but no name", at=place(at))
        if first.setdefault(name, at) != at:
            raise input_error(
                f"the {kind} {quoted(name)} is also at {place(first[name])}; "
                "give each its own name",
                at=place(at),
            )

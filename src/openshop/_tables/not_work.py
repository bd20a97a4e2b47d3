"""The rows and columns of a grid that their names or their numbers show to be no work."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import quoted
from .._base.messages import Place, input_error
from .._base.notes import note
from .._base.remedies import Remedy, option, remedy
from .._parse.rules import RULES
from . import vocabulary as known
from .clues import holds_times_of_day, is_clock_like, sample
from .doubts import MIN_COUNTED, Doubt, decides, doubts
from .fit import Numbers, fits_a_total
from .grid import text
from .roles import NOT_WORK, TOTAL, Role, Roles, label_for
from .table import Column, Table
from .units import unit_named
from .words import is_total, means_only, words

TERMS = known.PRICE | known.COPIES | {"rentable", "budget", "available"}
TERMS |= {rule.name for rule in RULES if rule.headings and rule.metavar == "T"}
PLURAL_TERMS = {"rooms", "machines", "stations", "hours", "salles", "salas"}
BESIDE_A_TERM = known.MACHINE | known.RENTABLE | {"per", "to", "rental", "eur", "usd"}


def without_other_rows(
    table: Table, work: list[Column], jobs: list[str], roles: Roles
) -> tuple[NDArray[np.bool_], dict[int, int | None]]:
    """Which rows to keep, by their names. Also the units that a row of them gives, by column."""
    kept, units = np.ones(len(table.rows), bool), {}
    names = jobs or [""] * len(kept)
    tops = [cell for column in work for cell in column.cells(1)]
    if any(tops) and all(cell == "" or unit_named(cell) for cell in tops):
        kept[0] = False
        units = {k.number: unit_named(cell) for k, cell in zip(work, tops, strict=True)}
    labels = [k.cells() for k in table.columns if not k.is_parsed and roles.of(k) != "work"]
    numbers = cache(lambda: _without_totals(work, names))
    for row, name in enumerate(names):
        name = name or next((text(cells[row]) for cells in labels if cells[row] != ""), "")
        choice = roles.row_choice(table, row, name)
        if choice is not None or not kept[row]:
            kept[row] = bool(choice)
        elif not (is_total(name) or _is_a_term(name) or _is_a_statistic(name, table)):
            continue
        elif any(text(k.body[row]).lower() in known.TICKS for k in work):
            continue  # Somebody named Price has ticks, and no prices.
        elif reason := _role_by_name(table, name, row, numbers):
            roles.skip_row(table, row, name, reason)
            kept[row] = False
        elif _is_a_term(name):
            raise input_error(
                f"{quoted(name)} belongs in a table of its own",
                remedy("move it to ", option("machines")),
                *_ways_out(table, name, table.line(row)),
                at=table.line(row),
            )
    return kept, units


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
    return NOT_WORK if _is_a_statistic(name, table) else None


def _is_a_statistic(name: str, table: Table) -> bool:
    if table.is_transposed and means_only(name, {"age", "priority"}):
        return True
    return name.casefold().strip(".") in ("maximum", "minimum", "std", "stdev")


def _is_a_term(name: str) -> bool:
    """Whether a row's name is that of a column in the machines table."""
    if name[-1:].isdigit():
        return False
    return name.strip().casefold() in PLURAL_TERMS or means_only(name, TERMS, BESIDE_A_TERM)


def without_doubts(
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

"""The rules that a table of visits has beside its durations, as arguments of `Problem`."""

from collections.abc import Callable
from typing import Any

from .._base.errors import quoted
from .._base.messages import input_error
from .._base.notes import note
from .._base.numbers import whole_at
from .._base.remedies import leave_out, option, remedy
from .._parse.durations import NO_VISIT
from .._parse.event_kinds import rank_at
from .._parse.moments import Placed
from .choices import TIMES, Choices, rule_roles
from .grid import text
from .hours import hours_by_name, written
from .notation import Cell
from .roles import STATED, Roles
from .table import Column, Table
from .words import rank_in

Names = Callable[[], list[str]]  # The name on each row. A million are made only where needed.


def job_terms(table: Table, roles: Roles, jobs: Names, choices: Choices) -> dict[str, Any]:
    terms: dict[str, Any] = {}
    for column in roles.having(table, "hours", "from", "until"):
        if (reason := roles.columns[column.number].reason) != STATED:
            place = table.column(column)
            note(f"{place} ({quoted(text(column.heading))}) {reason}", about=[place])
    if roles.having(table, *TIMES):
        terms["job_hours"] = hours_by_name(table, roles, jobs(), choices)
    for role, rule in rule_roles("job").items():
        if limit := roles.only(table, role):
            names, counts = jobs(), filled(limit)
            terms[rule] = {names[k]: whole_at(counts[k], table.place(k, limit)) for k in counts}
    return terms


def visit_terms(
    table: Table, roles: Roles, jobs: Names, machines: Names, choices: Choices
) -> dict[str, Any]:
    """For a row with one visit."""
    ranked, fixed = roles.only(table, "rank"), roles.only(table, "at")
    if choices.has_ranks and ranked is None:
        raise input_error(
            f"{option('ranks')} has no effect: no column has ranks",
            remedy("give a column the role rank with ", option("role")),
            leave_out("ranks"),
        )
    terms: dict[str, Any] = {"ranks": {}, "fixed": {}}
    pairs = list(zip(jobs(), machines(), strict=True)) if ranked or fixed else []
    if ranked:
        for row, cell in filled(ranked).items():
            place = table.place(row, ranked) if ranked.number else table.line(row)
            rank, (job, machine) = rank_at(rank_in(cell) or cell, place), pairs[row]
            terms["ranks"].setdefault(job, {}).setdefault(machine, rank)
    if fixed:
        for row, time in enumerate(written(fixed, table, choices)):
            job, machine = pairs[row]
            if time:
                terms["fixed"].setdefault(job, {})[machine] = Placed(time, table.place(row, fixed))
    return terms


def rooms_by_name(table: Table, roles: Roles, machines: Names) -> dict[str, str]:
    """Only for the machines that stay in one room."""
    rooms: dict[str, set[str]] = {}
    for column in roles.having(table, "room")[:1]:
        names = machines()
        for row, cell in filled(column).items():
            rooms.setdefault(names[row], set()).add(room_text(column, cell))
    return {name: min(each) for name, each in rooms.items() if len(each) == 1}


def room_text(column: Column, cell: Cell) -> str:
    """On a card, a bare "101" needs its heading."""
    is_bare = len(text(cell)) < 6 and len(text(column.heading)) < 12
    return (
        f"{text(column.heading)} {text(cell)}"
        if is_bare and any(map(str.isdigit, text(cell)))
        else text(cell)
    )


def filled(column: Column) -> dict[int, Cell]:
    """By row."""
    return {
        at: cell for at, cell in enumerate(column.cells()) if text(cell).lower() not in NO_VISIT
    }

"""The columns beside the work: hours, totals and details. Heading and cells must agree."""

import re
from collections.abc import Sequence

import numpy as np

from .._base.errors import quoted
from .._base.messages import input_error
from .._parse.rules import RULES
from . import vocabulary as known
from .clues import holds_names, holds_spans, sample
from .fit import fits_a_detail, fits_a_time, fits_a_total, fits_an_identifier, leaves_room
from .grid import text
from .roles import FROM, HOURS, NOT_WORK, REMARKS, TOTAL, UNTIL, Role, way_out
from .table import Column, Table
from .units import unit_in
from .words import is_identifier, is_total, means_only, words

MAX_SUBTOTALLED = 12
ROW_RULES = [rule.name for rule in RULES if rule.headings and rule.metavar == "T"]


def side_roles(columns: Sequence[Column]) -> dict[Column, Role]:
    """The columns that are not work, where the heading says so and the cells agree."""
    roles = {k: role for k in columns if (role := _role_by_heading(k, columns))}
    work = [k for k in columns[1:] if k not in roles and not holds_names(k)]
    if any(role == UNTIL and not leaves_room(k, work) for k, role in roles.items()):
        roles = {k: role for k, role in roles.items() if role not in (FROM, UNTIL)}
    for column in [k for k, role in roles.items() if role == TOTAL]:
        if not _is_total_of_others(column, columns, work):
            del roles[column]
    return roles


def _is_total_of_others(total: Column, columns: Sequence[Column], work: list[Column]) -> bool:
    """Of all the work, or as a subtotal of some columns just before it."""
    before = [k for k in work if columns.index(k) < columns.index(total)][-MAX_SUBTOTALLED:]
    blocks = [work, *(before[first:] for first in range(len(before) - 1))]
    name = text(total.heading)
    return bool(work) and any(
        fits_a_total(name, total.numbers, np.array([k.numbers for k in block])) for block in blocks
    )


def _role_by_heading(column: Column, columns: Sequence[Column]) -> Role | None:
    heading = column.heading
    if is_total(text(heading)):
        return TOTAL
    if part := part_of_hours(column):
        return part
    if means_only(heading, known.REMARK) and (holds_names(column) or not sample(column)):
        return REMARKS
    if unit_in(heading):
        return None
    if is_identifier(heading):
        return NOT_WORK if fits_an_identifier(column, columns) else None
    is_detail = means_only(heading, known.NOT_WORK, known.JOB | {"e"}) and fits_a_detail(column)
    return NOT_WORK if is_detail else None


def part_of_hours(column: Column) -> Role | None:
    heading = column.heading
    beside = {"time", "at", "by", "available", "zeit", "heure", "hora", "d", "working"}
    if holds_spans(column):
        return HOURS
    if means_only(heading, known.HOURS):
        cells = [text(cell).lower() for cell in sample(column)]
        if not cells or any(re.search(r"[-–]|\bto\b|^day", cell) for cell in cells):
            return HOURS
    if unit_in(heading):
        return None
    for part, role in ((FROM, known.FROM), (UNTIL, known.UNTIL)):
        if means_only(heading, role, beside) and fits_a_time(column):
            return part
    return None


def require_not_away(table: Table, column: Column) -> None:
    """Times under "Lunch" or "Can't come" would be read as the very opposite."""
    said = set(words(column.heading))
    if said & known.AWAY or re.search(r"(?i)n['’]t\b", text(column.heading)):
        raise input_error(
            f"{quoted(text(column.heading))} seems to have the times when somebody is away",
            "give the hours when they are there",
            way_out(table, column, "hours", "ignore"),
            at=table.place(None, column),
        )


def is_a_term(name: str) -> bool:
    """Whether a row's name is that of a column in the machines table."""
    terms = known.PRICE | known.COPIES | {"rentable", "budget", "available", *ROW_RULES}
    is_plural = name.strip().casefold() in (
        "rooms",
        "machines",
        "stations",
        "hours",
        "salles",
        "salas",
    )
    return is_plural or means_only(
        name, terms, known.MACHINE | known.RENTABLE | {"per", "to", "rental", "eur", "usd"}
    )

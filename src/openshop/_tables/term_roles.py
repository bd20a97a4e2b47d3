"""The role of each column in the machines table and the jobs table."""

from collections.abc import Sequence
from dataclasses import replace

from .._base.errors import quoted
from .._base.messages import input_error
from .._base.remedies import option, remedy
from .._parse.clock import is_time_of_day
from .._parse.hours import DATE
from .._parse.rules import RULES
from . import vocabulary as known
from .choices import ROLES, TIMES
from .clues import holds_ticks, sample
from .columns import name_parts
from .grid import text
from .guesses import part_of_hours, require_not_away
from .hours import holds_single_times, slot_columns, time_text
from .roles import FROM, HOURS, SLOT, UNTIL, Role, Roles, way_out
from .table import Column, Table
from .words import bare, means, means_only, words

# The first that a heading has a word of. So "Copies to rent" is rentable, and "Rent price" a price.
AMOUNTS = {
    "price": known.PRICE,
    "rentable": known.RENTABLE,
    "copies": known.COPIES,
    **{k.role: frozenset(k.headings.split()) for k in RULES if k.role and k.role != "place"},
    "duration": known.DURATION - {"hour", "time"},
}
TIMED = ["duration", *(rule.role for rule in RULES if rule.role and rule.metavar == "T")]
PLACES = next(frozenset(rule.headings.split()) for rule in RULES if rule.role == "place")
# What may stand beside an amount's word without changing its sense.
BESIDE = known.FILLER | known.VISIT | known.MACHINE | known.PARTY | known.JOB | known.COPIES
BESIDE |= {
    "at",
    "to",
    "for",
    "available",
    "parallel",
    "own",
    "unit",
    "between",
    "up",
    "after",
    "once",
}
HEADED = "has the heading and the cells for it"


def with_slot_headings(table: Table) -> Table:
    """A poll may have its slots down the side, or its dates in a row above its times."""
    if (
        len(table.rows) > 1
        and holds_single_times(table.columns[0])
        and any(map(holds_ticks, table.columns[1:]))
    ):
        return table.transposed()
    lower = [
        replace(k, heading=k.cells(1)[0], body=k.body[1:]) for k in table.columns if len(k.body)
    ]
    slots = {column.number for column in slot_columns(lower)}
    if not slots or slot_columns(table.columns):
        return table
    columns = [
        replace(k, heading=f"{text(upper.heading)} {text(k.heading)}".strip())
        if k.number in slots and DATE.match(f"{text(upper.heading)} 0")
        else replace(k, heading=k.heading or upper.heading)
        for upper, k in zip(table.columns, lower, strict=True)
    ]
    return replace(table, columns=columns, rows=table.rows[1:], top=int(table.rows[0]))


def assign_roles(table: Table, roles: Roles) -> None:
    """Whatever is left without a role may hold the names."""
    roles.begin(table)
    roles.assign(slot_columns([k for k in table.columns if roles.of(k) is None]), SLOT)
    for column in table.columns:
        if roles.of(column) is None and (role := _role(table, column, roles.kind)):
            roles.assign([column], role)
    timed = [k for k in table.columns if roles.of(k) is None and _has_clock_times(k)]
    if len(timed) == 2 and not roles.having(table, *TIMES) and not any(map(_is_away, timed)):
        first, last = sorted(timed, key=lambda column: column.numbers.sum())
        if ((first.numbers < last.numbers) | (last.numbers == 0)).all():
            roles.assign([first], FROM)
            roles.assign([last], UNTIL)
    for column in (k for k in timed if roles.of(k) is None):
        raise input_error(
            f"{quoted(text(column.heading))} has times of day",
            way_out(table, column, "from", "until", "ignore"),
            at=table.place(None, column),
        )
    if roles.having(table, *TIMES):
        days = [k for k in table.columns if means_only(k.heading, known.DAY)]
        roles.assign(days, Role("day", HEADED))


def _has_clock_times(column: Column) -> bool:
    """0:30 could be a length."""
    times = [time_text(cell) or "" for cell in sample(column)]
    return bool(times) and all(is_time_of_day(k) and not k.startswith(("0:", "00:")) for k in times)


def _is_away(column: Column) -> bool:
    return means(column.heading, known.AWAY)


def _role(table: Table, column: Column, kind: str) -> Role | None:
    heading = column.heading
    has_slots = holds_single_times(column) and any("," in text(cell) for cell in sample(column))
    is_hours = has_slots or means_only(heading, {"hour", "opening", "availability"}, {"working"})
    if part := part_of_hours(column) or (HOURS if is_hours else None):
        require_not_away(table, column)
        return part
    if name := _amount(table, column, kind):
        return Role(name, HEADED)
    is_order = kind == "machines" and means(bare(heading), known.AFTER)
    return Role("after", HEADED) if is_order else None


def _amount(table: Table, column: Column, kind: str) -> str | None:
    """One word doesn't claim a column: the others must not say something else."""
    said = set(words(bare(column.heading)))
    found = [name for name, heads in AMOUNTS.items() if said & heads and name in ROLES[kind]]
    cells = list(map(text, sample(column)))
    has_no_amounts = bool(cells) and not any(char.isdigit() for cell in cells for char in cell[:20])
    if not found or (has_no_amounts and not said <= AMOUNTS[found[0]] - {"staff"}):
        return None
    if _has_clock_times(column) and found[0] not in TIMED:
        return None
    if said in ({"rent"}, {"hire"}):
        raise input_error(
            f"{quoted(text(column.heading))} could be a price or a number of copies",
            "head the column Price or Rentable",
            way_out(table, column, "price", "rentable"),
            at=table.place(None, column),
        )
    name = (
        "at-most"
        if "at-most" in found and found[0] == "copies" and said & known.VISIT
        else found[0]
    )
    allowed = AMOUNTS[name] | BESIDE | (known.DURATION if name in TIMED else set())
    if name != "price" and (not said <= allowed or ("at-most" in found and name == "copies")):
        raise input_error(
            f"{quoted(text(column.heading))} could mean several things",
            way_out(table, column, *found[:2], "ignore"),
            at=table.place(None, column),
        )
    return name


def name_candidates(table: Table, roles: Roles) -> list[Sequence[Column]]:
    """Those with a heading for names come first."""
    if stated := roles.having(table, "name"):
        return [stated]
    heads = (
        known.MACHINE if roles.kind == "machines" else known.JOB - known.IDENTIFIER
    ) | known.NAME
    free = [column for column in table.columns if roles.of(column) is None]
    free.sort(key=lambda column: not means(column.heading, heads))
    parts = name_parts(free)
    return [*([parts] if parts else []), *([column] for column in free)]


def assign_details(table: Table, roles: Roles) -> None:
    """Once the names are known."""
    for column in table.columns:
        if roles.kind == "machines" and means_only(column.heading, PLACES):
            roles.assign([column], Role("place", HEADED))
        elif roles.kind == "machines" and means_only(column.heading, known.ROOM):
            roles.assign([column], Role("room", HEADED))
        else:
            way = remedy("to use a column, give it a role with ", option("role"))
            roles.assign(
                [column], Role("ignore", f"has nothing that a {roles.kind} table holds", way)
            )

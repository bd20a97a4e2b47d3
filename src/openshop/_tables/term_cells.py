"""The cells of a machines table or a jobs table that hold more than a number."""

import re
from collections.abc import Iterator, Sequence

from .._base.errors import quoted
from .._base.messages import input_error
from .._model.people import EMAIL, ID
from .._parse.durations import NO_VISIT
from .._parse.moments import Placed
from .._parse.terms import no_such
from . import vocabulary as known
from .extras import filled
from .grid import text
from .profile import Profile
from .table import Column, Table
from .term_names import Index, listed_in

Owners = Sequence[str | None]  # The job or machine of each row.


def named_cells(column: Column, owners: Owners, index: Index) -> Iterator[tuple[int, str, str]]:
    """Each row, its owner and its cell. "Na" is an empty cell unless somebody is named so."""
    for row, (owner, cell) in enumerate(zip(owners, map(text, column.cells()), strict=True)):
        if owner and (cell.lower() not in NO_VISIT or cell in index.names):
            yield row, owner, cell


def names_by_owner(
    table: Table, column: Column, owners: Owners, index: Index
) -> dict[str, list[Placed]]:
    result: dict[str, list[Placed]] = {}
    for row, owner, cell in named_cells(column, owners, index):
        names = listed_in(cell, index)
        result.setdefault(owner, []).extend(Placed(k, table.place(row, column)) for k in names)
    return result


def order_in(
    table: Table, column: Column, owners: Owners, index: Index, listed: Sequence[str]
) -> list[tuple[str, str]]:
    """`listed` has the table's own names, of which some may have no visits."""
    pairs, last = [], []
    for row, owner, cell in named_cells(column, owners, index):
        if not index.find(cell) and cell.lower() in ("all", "everything", "*"):
            last.append(owner)
            continue
        for name in [cell] if index.find(cell) else map(str.strip, re.split("[,;\n]", cell)):
            if earlier := index.find(name):
                pairs.append((earlier, owner))
            elif name and name not in listed:
                raise input_error(
                    no_such("machine", name, index.names), at=table.place(row, column)
                )
    later = set(last)  # With what comes after them in turn.
    for _ in pairs:
        later.update(second for first, second in pairs if first in later)
    return pairs + [(name, owner) for owner in last for name in index.names if name not in later]


def ticked(table: Table, column: Column, owners: Owners) -> list[str]:
    result = []
    for row, cell in filled(column).items():
        mark, owner = text(cell).lower(), owners[row]
        if mark not in known.TICKS | known.NO_TICKS | {"0", "1"}:
            raise input_error(f"{quoted(cell)} is neither yes nor no", at=table.place(row, column))
        if owner and (mark in known.TICKS or mark == "1"):
            result.append(owner)
    return result


def details_in(
    columns: Sequence[Profile], ids: Sequence[Profile], owners: Owners
) -> dict[str, dict[str, str]]:
    """The first column of addresses and the first of IDs get their own fields."""
    result: dict[str, dict[str, str]] = {}
    taken: set[str] = set()
    for each in columns:
        field = EMAIL if each.has_addresses or each.says(known.TEXT_ONLY) else ID
        if each not in ids or field in taken:
            is_free = each.heading and each.heading not in (*taken, ID, EMAIL)
            field = each.heading if is_free else f"{each.heading} {each.number}".strip()
        taken.add(field)
        for owner, cell in zip(owners, each.column.cells(), strict=True):
            if owner and cell != "":
                result.setdefault(owner, {}).setdefault(field, text(cell))
    return result

"""One row for each person, in a form that some have answered twice."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from .._base.errors import quoted
from .._base.notes import note
from .._parse.terms import gist
from . import vocabulary as known
from .form import has_addresses
from .grid import text
from .names import joined
from .roles import Role, Roles
from .table import Column, Table, objects
from .words import is_identifier, words

REPLACED = Role("ignore", "has an answer that a later one replaces")
DATE_ORDERS = (0, 1, 2), (2, 0, 1), (2, 1, 0)  # Where the year, the month and the day may stand.


def latest_answers(
    table: Table, names: Sequence[int], roles: Roles, is_full_answer: bool = True
) -> Table:
    """Namesakes are told apart. A row replaces earlier ones only if it is a full answer."""
    stamps = roles.having(table, "timestamp")
    if not (stamps and names):
        return table
    columns = [column for column in table.columns if column.number in names]
    people = list(map(text, joined(columns)))
    marks = _marks(table, roles, is_full_answer)
    moments, latest = _moments(stamps[0]), dict[tuple[str, str], int]()
    for row in sorted(range(len(people)), key=moments.__getitem__):
        latest[gist(people[row]), marks[row].casefold()] = row
    if is_full_answer:
        kept = np.array([not name for name in people], bool)
        kept[list(latest.values())] = True
        for row in np.flatnonzero(~kept).tolist():
            roles.skip_row(table, row, people[row], REPLACED)
    else:
        kept = np.ones(len(people), bool)
    return _apart(table, columns, marks).with_rows(kept)


def namesakes_apart(table: Table, names: Sequence[int], roles: Roles) -> Table:
    """In a table with a row for each person, two IDs with one name are two people."""
    ids = [
        k
        for k in table.columns
        if k.number not in names and roles.of(k) == "ignore" and is_identifier(k.heading)
    ]
    if not (ids and names):
        return table
    columns = [column for column in table.columns if column.number in names]
    return _apart(table, columns, list(map(text, ids[0].cells())))


def _apart(table: Table, columns: list[Column], marks: list[str]) -> Table:
    people, cells = list(map(text, joined(columns))), columns[-1].cells()
    namesakes = Counter(name for name, _ in set(zip(people, map(str.casefold, marks), strict=True)))
    for row, name in enumerate(people):
        if name and marks[row] and namesakes[name] > 1:
            cells[row] = f"{text(cells[row])} ({marks[row]})"
            note(f"several people are named {quoted(name)}, so each gets an ID or address added")
    return table.with_column(replace(columns[-1], body=objects(cells)))


def _marks(table: Table, roles: Roles, is_full_answer: bool) -> list[str]:
    """What tells namesakes apart: a number of their own, an address, or the answer's number."""
    ids = [column for column in roles.having(table, "id") if any(column.cells())]
    numbered = [k for k in ids if known.IDENTIFIER.union({"response"}).issuperset(words(k.heading))]
    personal = [
        k for k in ids if k not in numbered and known.LONG_NUMBER.isdisjoint(words(k.heading))
    ]
    best = [*sorted(personal, key=has_addresses), *(numbered if is_full_answer else ())]
    return list(map(text, best[0].cells())) if best else [""] * len(table.rows)


def _moments(column: Column) -> list[tuple[int, ...]]:
    """3/4 may be either way round. The true way is valid, and most likely has the rows in order."""
    readings = []
    for order in DATE_ORDERS:
        moments = [_moment(text(cell), order) for cell in column.cells()]
        if all(moments):
            readings.append(moments)
    return min(readings, key=_disorder, default=[(row,) for row in range(len(column.body))])


def _moment(cell: str, order: tuple[int, int, int]) -> tuple[int, ...]:
    numbers = list(map(int, re.findall(r"\d{1,9}", cell)))[:6]
    if len(numbers) < 3 or ":" in cell[:3]:
        return ()
    year, month, day = (numbers[at] for at in order)
    if half := re.search(r"(?i)\d\s?([ap])\.? ?m\b", cell):
        first_hour = 12 if half[1] in "pP" else 0
        numbers[3:4] = [first_hour + hour % 12 for hour in numbers[3:4]]
    is_valid = 1 <= month <= 12 and 1 <= day <= 31 and (year > 999 or order[0])
    return (year, month, day, *numbers[3:]) if is_valid else ()


def _disorder(moments: Sequence[tuple[int, ...]]) -> int:
    rises = sum(first < second for first, second in pairwise(moments))
    return min(rises, sum(first > second for first, second in pairwise(moments)))

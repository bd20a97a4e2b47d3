"""The machines table and the jobs table: a row for each name, and a column for each term."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from .._base.errors import InputError, quoted
from .._base.messages import input_error, placed
from .._base.notes import note
from .._base.numbers import EXACT, Number, exact, whole_at
from .._base.remedies import option, remedy
from .._parse.counting import Reading
from .._parse.durations import NO_VISIT, duration
from .._parse.terms import gist, nearest, no_such
from . import vocabulary as known
from .choices import Choices, rule_roles
from .clues import is_unique, sample
from .extras import filled, rooms_by_name
from .grid import text
from .hours import hours_by_name, slot_columns
from .names import joined
from .notation import Notation
from .roles import TOTAL, Role, Roles
from .table import Column, Table
from .term_roles import (
    PLACES,
    TIMED,
    assign_details,
    assign_roles,
    name_candidates,
    with_slot_headings,
)
from .units import MINUTE, has_unit, unit_among
from .words import bare, is_total, means_only, side_word

ARGUMENTS = {"price": "prices", "copies": "copies", "rentable": "rentable"}
SHOWN = {
    "machine": f"price, copies or rentable, or hours, after, {' or '.join(TIMED)}",
    "job": "hours, from or until",
}
ALIKE = 0.6  # A name that is less like any in the visits is somebody else's, and no slip.


class Terms:
    """`kind` is "machine" or "job". An empty cell leaves its machine or job as it was.

    Which column has the names shows only once the visits are read, since they must match.
    """

    def __init__(self, table: Table, kind: str, choices: Choices, roles: Roles) -> None:
        self.table = replace(with_slot_headings(table), kind=roles.kind)
        self.kind, self.choices = kind, choices
        if self.table.columns[0].cells()[-1:] in (["Count"], ["Total"]) and _is_a_poll(self.table):
            self.table = self.table.taken(range(len(self.table.rows) - 1))
        self.roles = roles
        assign_roles(self.table, self.roles)
        self.candidates = name_candidates(self.table, self.roles)
        self.names: list[str] = []

    def has_terms(self) -> bool:
        free = [
            k for k in self.table.columns[1:] if self.roles.of(k) is None and self.kind == "machine"
        ]
        has_details = any(means_only(column.heading, known.ROOM | PLACES) for column in free)
        roles = {role.name for role in self.roles.columns.values()} - {"name", "ignore"}
        return bool(self.candidates) and bool(roles or has_details)

    def could_be_visits(self) -> bool:
        """Then a column is left that may be work, or a second side."""
        details = (
            known.ROOM
            | PLACES
            | known.PLACE
            | known.NOT_WORK
            | known.REMARK
            | known.IDENTIFIER
            | {"subject"}
        )
        left = [k for k in self.table.columns if self.roles.of(k) is None and sample(k)]
        left = [k for k in left if not means_only(k.heading, details | known.NAME_PART)]
        is_long = self.roles.having(self.table, "duration") and not is_unique(self.table.columns[0])
        is_pairs = not self.roles.columns and not all(map(is_unique, left))
        return len(left) > 1 or bool(is_long) or is_pairs

    def require_terms(self) -> None:
        if not self.has_terms():
            raise input_error(
                f"a {self.kind}s table needs a column of names, and at least one headed "
                f"{SHOWN[self.kind]}",
                remedy("give a column with another heading its role with ", option("role")),
                at=self.table.line(),
            )

    @property
    def has_units(self) -> bool:
        columns = self.roles.having(self.table, *TIMED)
        return any(unit_among(k.heading) or any(map(has_unit, k.cells())) for k in columns)

    def numbers(self, role: str) -> Iterator[tuple[int, Number]]:
        """Each row that has a value."""
        column = self.roles.only(self.table, role)
        if column is None:
            return
        convert: Callable[[object], Number] = duration if role in TIMED else _amount
        notation = Notation(column.cells(), self.table.separator, self.choices.decimal, convert)
        names = self.names or _names_in(self.candidates[0])
        for row, cell in filled(column).items():
            if is_total(names[row]):
                continue
            place = self.table.place(row, column)
            try:
                value = notation[cell]
            except InputError as error:
                raise placed(error, place) from None
            if role in TIMED and not has_unit(cell):
                seconds = max(unit_among(column.heading) or MINUTE, 1)
                value = exact(EXACT.divide(EXACT.multiply(value, seconds), MINUTE))
            yield row, value if role in (*TIMED, "price") else whole_at(value, place)

    def ticks(self) -> dict[str, Number]:
        """By whatever may be a name, and by its gist."""
        values, ticks = list(self.numbers("duration")), {}
        for names in map(_names_in, reversed(self.candidates)):
            ticks.update({names[row]: value for row, value in values})
        return {gist(name): value for name, value in ticks.items()} | ticks

    def gists(self) -> frozenset[str]:
        return frozenset(gist(name) for each in self.candidates for name in _names_in(each))

    def matches(self, names: Sequence[str]) -> list[int]:
        """For each candidate, how many of these it names."""
        index = _index(names)
        return [
            len({_named(index, k) for k in _names_in(each)} - {None}) for each in self.candidates
        ]

    def arguments(self, names: Sequence[str], allows_others: bool) -> dict[str, Any]:
        """What the table says, as arguments of `Problem` by name."""
        table, roles, counts = self.table, self.roles, self.matches(names)
        columns = self.candidates[counts.index(max(counts))]
        self.names = _names_in(columns)
        roles.assign(columns, Role("name", "has names that the visits have"))
        assign_details(table, roles)
        owners = self._owners(columns[0], names, allows_others, max(counts))
        roles.report()
        hours = hours_by_name(table, roles, [k or "" for k in owners], self.choices, adds_up=True)
        result: dict[str, Any] = {f"{self.kind}_hours": {k: hours[k] for k in hours if k}}
        for role, argument in (ARGUMENTS | rule_roles(self.kind)).items():
            if column := roles.only(table, role):
                texts = ((row, text(cell)) for row, cell in filled(column).items())
                result[argument] = self._by_owner(
                    column, owners, texts if role == "place" else self.numbers(role)
                )
        if after := roles.only(table, "after"):
            result["order"] = self._order(after, owners, names)
        return result

    def _by_owner(
        self, column: Column, owners: list[str | None], values: Iterable[tuple[int, object]]
    ) -> dict[str, object]:
        result: dict[str, object] = {}
        for row, value in values:
            if (owner := owners[row]) and result.setdefault(owner, value) != value:
                place = self.table.place(row, column)
                raise input_error(f"{quoted(owner)} has another value in an earlier row", at=place)
        return result

    def added_to(self, reading: Reading, names: Sequence[str]) -> Reading:
        """With this table's rooms, and its word for its side if the visits have none."""
        index, (job, machine) = _index(names), reading.sides
        owners = [_named(index, name) or name for name in self.names]
        rooms = rooms_by_name(self.table, self.roles, owners.copy)
        word = side_word(self.roles.having(self.table, "name")[0].heading)
        word = None if word in ("Job", "Machine") else word  # These head any such table.
        sides = (job or word, machine) if self.kind == "job" else (job, machine or word)
        return reading._replace(sides=sides, rooms={**reading.rooms, **rooms})

    def _owners(
        self, column: Column, names: Sequence[str], allows_others: bool, matches: int
    ) -> list[str | None]:
        """The job or machine of each row. A list of visits has only those that have any."""
        index, owners, rows, idle = _index(names), list[str | None](), dict[str, int](), []
        unlisted = sorted(set(names) - set(self.names))
        may_repeat = self.roles.having(self.table, "hours", "from", "until")
        for row, name in enumerate(self.names):
            owner, place = _named(index, name), self.table.place(row, column)
            if self.roles.row_choice(self.table, row, name) is False:
                owner = None
            elif owner is None and is_total(name):
                self.roles.skip_row(self.table, row, name, TOTAL)
            elif owner is None and name and allows_others and not nearest(name, unlisted, ALIKE):
                idle.append(name)
            elif owner is None and not name:
                raise input_error(f"this row names no {self.kind}", "add the name", at=place)
            elif owner is None:
                raise input_error(f"{no_such(self.kind, name, names)}", at=place)
            elif rows.setdefault(owner, row) != row and not may_repeat:
                raise input_error(
                    f"{quoted(name)} is also on {self.table.line(rows[owner])}", at=place
                )
            owners.append(owner)
        if idle and not matches:
            raise input_error(
                f"none of these names, such as {quoted(idle[0])}, is a {self.kind} in the visits, "
                f"such as {quoted(names[0])}",
                "spell them alike",
                remedy("use ", option("transpose"), " if the two sides are swapped"),
            )
        if idle:
            more = f" and {len(idle) - 1:,} more" if len(idle) > 1 else ""
            note(f"skipped {quoted(idle[0])}{more}, with no visits")
        return owners

    def _order(
        self, column: Column, owners: list[str | None], names: Sequence[str]
    ) -> list[tuple[str, str]]:
        index, pairs, last = _index(names), [], []
        for row, (owner, cell) in enumerate(zip(owners, map(text, column.cells()), strict=True)):
            if owner is None or cell.lower() in NO_VISIT:
                continue
            if not _named(index, cell) and cell.lower() in ("all", "everything", "*"):
                last.append(owner)
                continue
            listed = [cell] if _named(index, cell) else map(str.strip, re.split("[,;\n]", cell))
            for name in filter(None, listed):
                if earlier := _named(index, name):
                    pairs.append((earlier, owner))
                elif name not in self.names:
                    raise input_error(
                        f"{no_such('machine', name, names)}", at=self.table.place(row, column)
                    )
        later = set(last)  # With what comes after them in turn.
        for _ in pairs:
            later.update(second for first, second in pairs if first in later)
        return pairs + [(name, owner) for owner in last for name in names if name not in later]


def _is_a_poll(table: Table) -> bool:
    return bool(slot_columns(table.taken(range(len(table.rows) - 1)).columns))


def _names_in(columns: Sequence[Column]) -> list[str]:
    return list(map(text, joined(columns)))


def _index(names: Sequence[str]) -> dict[str, str]:
    """A name also answers to its gist, and "MRI (30 min)" to "MRI", if no other does."""
    index = {name: name for name in names}
    for short in (gist, lambda name: gist(bare(name))):
        counts = Counter(map(short, names))
        index = {short(name): name for name in names if counts[short(name)] == 1} | index
    return index


def _named(index: dict[str, str], name: str) -> str | None:
    return index.get(name) or index.get(gist(name))


def _amount(cell: object) -> Number:
    if isinstance(cell, str):
        digits = "".join(char for char in cell if unicodedata.category(char) != "Sc")
        return exact(re.sub(r"^[A-Z]{3}\s*(?=\d)|(?<=\d)\s*[A-Z]{3}$", "", digits.strip()))
    return exact(cell)

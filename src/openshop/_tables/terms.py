"""The machines table and the jobs table: a row for each name, and a column for each term."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from typing import Any

from .._base.errors import InputError, quoted
from .._base.messages import input_error, placed
from .._base.notes import note
from .._base.numbers import EXACT, Number, exact, whole_at
from .._base.remedies import option, remedy
from .._parse.counting import Reading
from .._parse.durations import duration
from .._parse.moments import Placed
from .._parse.terms import gist, nearest, no_such
from .choices import rule_roles
from .extras import filled, rooms_by_name
from .grid import text
from .hours import hours_by_name
from .notation import Notation
from .profile import Profile
from .roles import TOTAL, Role
from .survey import decide
from .table import Column
from .term_amounts import TIMED
from .term_cells import Owners, details_in, names_by_owner, order_in, ticked
from .term_names import Details, Index, names_in, owners_of_rows
from .term_rests import rests_in
from .term_roles import DETAILS, LEFTOVERS, guesses_for, mentions_times
from .term_table import TermTable
from .units import MINUTE, has_unit, unit_among
from .words import is_total, side_word

ARGUMENTS = {"price": "prices", "copies": "copies", "rentable": "rentable"}
ALIKE = 0.6  # A name that is less like any in the visits is somebody else's, and no slip.


class Terms(TermTable):
    """What such a table says. An empty cell leaves its machine or job as it was."""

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
        names = self.names()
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
        """By whatever may be a name, and by its gist. A pool has the time of all its members."""
        values, ticks = list(self.numbers("duration")), {}
        for names in map(names_in, reversed(self.candidates)):
            ticks.update({names[row]: value for row, value in values})
        for pool, members in self.pools().items() if ticks else ():
            times = {ticks.get(str(member.value)) for member in members}
            if len(times) == 1 and (time := times.pop()):
                ticks[pool] = time
        return {gist(name): value for name, value in ticks.items()} | ticks

    def needs(
        self, role: str, jobs: Sequence[str], details: Details, hosts: Index
    ) -> dict[str, list[Placed]]:
        """The names under Not with or Also needs, by job."""
        result: dict[str, list[Placed]] = {}
        for column in self.roles.having(self.table, role):
            owners = owners_of_rows(self.table, self.best_for(jobs), jobs, details)
            for job, names in names_by_owner(self.table, column, owners, hosts).items():
                result.setdefault(job, []).extend(names)
        return result

    def arguments(
        self, names: Sequence[str], allows_others: bool, details: Details, pools: Iterable[str]
    ) -> dict[str, Any]:
        """As arguments of `Problem` by name. `names` and `details` are those of the visits."""
        table, roles, survey = self.table, self.roles, self.survey
        self.chosen = columns = self.best_for(names)
        roles.assign(columns, Role("name", "has names that the visits have"))
        unstated = survey.free()
        decide(survey, guesses_for(roles.kind, DETAILS))
        roles.assign([k.column for k in self.compared()], Role("detail", "is never to be the same"))
        decide(survey, [LEFTOVERS])
        owners = self._owners(columns, names, allows_others, details)
        roles.report()
        self._note_unused_times([k for k in survey.having("detail", "ignore") if k in unstated])
        hours = hours_by_name(table, roles, [k or "" for k in owners], self.choices, adds_up=True)
        carried = list(dict.fromkeys([*survey.having("id", "detail"), *self.compared()]))
        result: dict[str, Any] = {
            f"{self.kind}_hours": {name: hours[name] for name in hours if name},
            f"{self.kind}_rests": rests_in(survey, owners),
            f"{self.kind}_details": details_in(carried, survey.having("id"), owners),
        }
        for role, argument in (ARGUMENTS | rule_roles(self.kind)).items():
            if column := roles.only(table, role):
                texts = ((row, text(cell)) for row, cell in filled(column).items())
                values = texts if role == "place" else self.numbers(role)
                result[argument] = self._by_owner(column, owners, values)
        if compact := roles.only(table, "compact"):
            result["compact"] = ticked(table, compact, owners)
        if after := roles.only(table, "after"):
            result["order"] = self._order(after, owners, names, set(pools))
        return result

    def _note_unused_times(self, columns: Iterable[Profile]) -> None:
        for each in filter(mentions_times, columns):
            note(
                f"the times under {quoted(each.heading)} are not used",
                "to keep to them, write them in a column headed Hours, as in 18:00-19:00",
                at=self.table.place(None, each.column),
                changes_plan=True,
            )

    def _order(
        self, column: Column, owners: Owners, names: Sequence[str], pools: Set[str]
    ) -> list[tuple[str, str]]:
        """A cell may name a pool. Whoever comes after all comes after its members."""
        index = Index(names)
        index.by_key |= Index(sorted(pools)).by_key
        return order_in(self.table, column, owners, index, self.names())

    def _by_owner(
        self, column: Column, owners: Owners, values: Iterable[tuple[int, object]]
    ) -> dict[str, object]:
        result: dict[str, object] = {}
        for row, value in values:
            if (owner := owners[row]) and result.setdefault(owner, value) != value:
                place = self.table.place(row, column)
                raise input_error(f"{quoted(owner)} has another value in an earlier row", at=place)
        return result

    def added_to(self, reading: Reading, names: Sequence[str]) -> Reading:
        """With this table's rooms, and its word for its side if the visits have none."""
        index, (job, machine) = Index(names), reading.sides
        owners = [index.find(name) or name for name in self.names()]
        rooms = rooms_by_name(self.table, self.roles, owners.copy)
        word = side_word(self.roles.having(self.table, "name")[0].heading)
        word = None if word in ("Job", "Machine") else word  # These head any such table.
        sides = (job or word, machine) if self.kind == "job" else (job, machine or word)
        return reading._replace(sides=sides, rooms={**reading.rooms, **rooms})

    def _owners(
        self, columns: Sequence[Column], names: Sequence[str], allows_others: bool, details: Details
    ) -> Owners:
        """A list of visits has only the jobs and machines that have any."""
        written, rows, idle = self.names(), dict[str, int](), []
        owners = owners_of_rows(self.table, columns, names, details)
        has_matches = any(owners)
        unlisted = sorted(set(names) - set(written) - set(owners))
        may_repeat = self.survey.having("hours", "from", "until", "pool", "break")
        for row, (name, owner) in enumerate(zip(written, owners.copy(), strict=True)):
            place = self.table.place(row, columns[0])
            if self.roles.row_choice(self.table, row, name) is False:
                owners[row] = None
            elif owner is None and is_total(name):
                self.roles.skip_row(self.table, row, name, TOTAL)
            elif owner is None and name and allows_others and not nearest(name, unlisted, ALIKE):
                idle.append(name)
            elif owner is None and not name:
                raise input_error(f"this row names no {self.kind}", "add the name", at=place)
            elif owner is None:
                raise input_error(no_such(self.kind, name, names), at=place)
            elif rows.setdefault(owner, row) != row and not may_repeat:
                earlier = self.table.line(rows[owner])
                raise input_error(f"{quoted(name)} is also on {earlier}", at=place)
        if idle and not has_matches:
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


def _amount(cell: object) -> Number:
    if isinstance(cell, str):
        digits = "".join(char for char in cell if unicodedata.category(char) != "Sc")
        return exact(re.sub(r"^[A-Z]{3}\s*(?=\d)|(?<=\d)\s*[A-Z]{3}$", "", digits.strip()))
    return exact(cell)

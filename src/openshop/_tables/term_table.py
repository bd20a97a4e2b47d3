"""A table that may be a machines table or a jobs table: its roles, its names and its pools."""

from collections.abc import Sequence, Set
from dataclasses import replace

from .._base.messages import input_error
from .._base.remedies import option, remedy
from .._parse.clock import is_time_of_day
from .._parse.day_names import days_in
from .._parse.moments import Placed
from .._parse.terms import gist
from . import vocabulary as known
from .choices import Choices, Known
from .clues import holds_spans
from .extras import filled
from .grid import text
from .polls import with_slot_headings
from .profile import Profile
from .roles import Role, Roles
from .slots import time_text
from .survey import Survey, decide
from .table import Column, Table, objects
from .term_amounts import TIMED, has_clock_times
from .term_names import Index, listed_in, names_in
from .term_roles import (
    AFFILIATION,
    HOSTS,
    KINDS,
    PLACES,
    TERMS,
    guesses_for,
    name_candidates,
    same_heading,
)
from .words import bare, is_total, means

SHOWN = {
    "machine": f"price, copies or rentable, or hours, pool, email, after, {' or '.join(TIMED)}",
    "job": "hours, from or until, or email",
}
PERSONAL = known.NOT_WORK | known.REMARK | known.IDENTIFIER | known.NAME_PART | AFFILIATION
WHEREABOUTS = known.ROOM | PLACES | known.PLACE | {"subject"}
ASKED_FOR = Role("pool", "has what the visits ask for")


class TermTable:
    """`kind` is "machine" or "job". `never_the_same` has the headings of that option.

    Which column has the names shows only once the visits are read, since they must match.
    """

    def __init__(
        self, table: Table, kind: str, choices: Choices, roles: Roles, never_the_same: Sequence[str]
    ) -> None:
        self.is_headless = _lacks_headings(table)
        table = table.headless() if self.is_headless else with_slot_headings(table)
        self.table = replace(table, kind=roles.kind)
        self.kind, self.choices, self.roles = kind, choices, roles
        self.never_the_same = never_the_same
        self.asked_for: list[Column] = []  # Such as Category, which has pools if visits name them.
        self.chosen: Sequence[Column] = ()  # The names, once they are known.
        self.survey = Survey(self.table, roles, choices)
        self.begin()

    def begin(self) -> None:
        """Give the roles that don't depend on the names, also for a second reading."""
        self.roles.begin(self.table)
        self.roles.assign(self.asked_for, ASKED_FOR)
        decide(self.survey, guesses_for(self.roles.kind, TERMS))
        self.candidates = list(name_candidates(self.survey))

    def names(self) -> list[str]:
        return names_in(self.chosen or self.candidates[0])

    def compared(self) -> list[Profile]:
        """The columns that are never to be the same."""
        stated = self.never_the_same
        return [k for k in self.survey.columns if any(same_heading(k.heading, h) for h in stated)]

    def has_rules(self) -> bool:
        """Or rooms, which go on the cards."""
        free = [each for each in self.survey.free() if each is not self.survey.columns[0]]
        has_rooms = self.kind == "machine" and any(k.says_only(known.ROOM | PLACES) for k in free)
        roles = {role.name for role in self.roles.columns.values()} - {"name", "ignore"}
        return bool(self.candidates) and bool(roles or has_rooms)

    def has_terms(self) -> bool:
        free = self.survey.free()
        has_details = self.compared() or self._kinds() or any(k.has_addresses for k in free)
        return self.has_rules() or (len(free) > 1 and bool(has_details))

    def require_terms(self) -> None:
        if not self.has_terms():
            raise input_error(
                f"a {self.kind}s table needs a column of names, and at least one headed "
                f"{SHOWN[self.kind]}",
                remedy("give a column with another heading its role with ", option("role")),
                at=self.table.line(),
            )

    def could_be_visits(self) -> bool:
        """Then a column is left that may be work, or a second side."""
        if self.survey.having("pool"):
            return means(self.candidates[0][0].heading, known.JOB - known.FILLER)
        details = PERSONAL | WHEREABOUTS if self.has_rules() else PERSONAL
        left = [k for k in self.survey.free() if k.sample and not k.says_only(details)]
        left = [k for k in left if not k.has_addresses and k not in self.compared()]
        left = [k for k in left if k.has_names or not self.is_headless]
        if left and left[0].says_only(HOSTS | known.NAME) and left[0].is_unique:
            left = [each for each in left if each not in self._kinds()]
        is_long = self.survey.having("duration") and not self.survey.columns[0].is_unique
        is_pairs = not self.roles.columns and not all(each.is_unique for each in left)
        return len(left) > 1 or bool(is_long) or is_pairs

    def is_doubtful(self) -> bool:
        """Whether it could as well list pairs, as "Name, Email, Class" may."""
        roles = {role.name for role in self.roles.columns.values()}
        return self.is_headless or not self.has_rules() or roles == {"pool"}

    def keys(self) -> set[str]:
        """The gists of what a table of visits would have to name, for this one to be of use."""
        kinds = [each.column for each in (*self._kinds(), *self.survey.having("pool"))]
        return set(map(gist, self.names())).union(*map(_values_in, kinds))

    def could_have_work(self) -> bool:
        """Whether a column of numbers or ticks has no role."""
        free = [k for k in self.survey.free() if k.sample and not k.says(PERSONAL | WHEREABOUTS)]
        return any(each.has_ticks or not each.has_names for each in free)

    def _kinds(self) -> list[Profile]:
        """Such as Category, with values that repeat or are lists."""
        free = self.survey.free() if self.kind == "machine" else []
        return [
            each
            for each in free
            if each.says_only(KINDS, {"judging", "main", "preferred"})
            and each.has_names
            and len(free) > 1
            and _repeats_or_lists(each.column)
        ]

    def expect(self, asked: Set[str]) -> None:
        """Choose the names and pools by what the visits seem to ask for, before they are read."""
        kinds = [each.column for each in self._kinds()]
        private = [k for k in self.survey.free() if k.says_only(PERSONAL - known.NAME_PART)]
        unfit = {*kinds, *(each.column for each in (*private, *self.compared()))}
        likely = [k for k in self.candidates if len(k) > 1 or k[0] not in unfit]
        counts = [len(set(map(gist, names_in(each))) & asked) for each in likely]
        self.chosen = likely[counts.index(max(counts))] if likely else ()
        if likely and not any(counts):
            self.asked_for = [
                k for k in kinds if _values_in(k) & asked and _tells_apart(likely[0], k)
            ]
            self.roles.assign(self.asked_for, ASKED_FOR)
            self.candidates = list(name_candidates(self.survey))
        if self.survey.having("pool") and self.chosen:
            self.candidates = [self.chosen]

    def pools(self) -> dict[str, list[Placed]]:
        """The members of each pool, which is spelt as where it first stands."""
        columns = self.roles.having(self.table, "pool")
        spelt: dict[str, str] = {}
        result: dict[str, dict[str, Placed]] = {}
        for column in columns:
            names = self.names()
            for row, cell in filled(column).items():
                name, place = names[row], self.table.place(row, column)
                is_left_out = self.roles.row_choice(self.table, row, name) is False
                if name and not is_total(name) and not is_left_out:
                    for pool in listed_in(text(cell)):
                        members = result.setdefault(spelt.setdefault(gist(pool), pool), {})
                        members.setdefault(gist(name), Placed(name, place))
        return {pool: list(members.values()) for pool, members in result.items()}

    def is_headed_as_hosts(self) -> bool:
        columns = self.chosen or self.candidates[0]
        return means(columns[0].heading, HOSTS | known.MACHINE)

    def matches(self, names: Sequence[str]) -> list[int]:
        """For each candidate, how many of these it names. Namesakes count as one."""
        index, shared = Index(names), {gist(bare(name)) for name in names}
        return [
            len({index.find(k) or gist(k) for k in each if index.find(k) or gist(k) in shared})
            for each in map(names_in, self.candidates)
        ]

    def best_for(self, names: Sequence[str]) -> Sequence[Column]:
        counts = self.matches(names)
        return self.candidates[counts.index(max(counts))]


def _repeats_or_lists(column: Column) -> bool:
    cells = list(map(text, filled(column).values()))
    return len(set(map(gist, cells))) < len(cells) or any(len(listed_in(k)) > 1 for k in cells)


def _values_in(column: Column) -> set[str]:
    return {gist(value) for cell in filled(column).values() for value in listed_in(text(cell))}


def _tells_apart(names: Sequence[Column], kinds: Column) -> bool:
    """Otherwise each value has one name, and its rows are only the spans of that one's hours."""
    cells = list(map(text, kinds.cells()))
    pairs = set(zip(cells, names_in(names), strict=True))
    return len(pairs) > len(set(cells)) or any(len(listed_in(cell)) > 1 for cell in cells)


def _lacks_headings(table: Table) -> bool:
    """Times stand in the first row as in those below. A poll has ticks under its times."""
    for column in table.columns[1:]:
        said = time_text(column.heading) or ""
        top = replace(column, heading="", body=objects([said]))
        has_spans = holds_spans(column) or not len(table.rows)
        if has_spans and holds_spans(top) and (said[0].isdigit() or days_in(said)):
            return True
        if is_time_of_day(said) and has_clock_times(Profile(column, Known())):
            return True
    return False

"""Several hosts in one row: a list in a cell, or a column for each choice."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from .._base.errors import counted, quoted
from .._base.notes import note
from .._base.remedies import remedy
from .._parse.terms import gist
from . import vocabulary as known
from .choices import Known
from .clues import sample
from .grid import text
from .profile import Profile
from .roles import way_out
from .survey import Survey
from .table import Column, Table
from .words import is_no_answer, is_question, means, means_only, ordinal_in, words

MAX_SPLIT = 5000  # Rows that are enough to show whether cells are lists.
_OUTSIDE_BRACKETS = r"(?![^(]*\))"


class Item(NamedTuple):
    row: int
    column: int  # By its number.
    name: str
    rank: int | None
    label: str  # Where there is a column for each child, or for each subject.


def is_plural(column: Column) -> bool:
    tokens = re.findall(r"[^\W\d_]{4,}", text(column.heading).lower())
    is_plural = any(re.search("[^s]s$", token) and token != "needs" for token in tokens)
    return is_plural or is_question(column.heading)


class Lists:
    """The items of each cell in some columns. "Oak, Ann" may be one name, so it takes evidence."""

    def __init__(self, columns: Sequence[Column], hosts: Known) -> None:
        self.cells = {text(cell) for column in columns for cell in column.cells()} - {""}
        self.hosts, self.is_plural = hosts, is_plural(columns[0])
        self.has_semicolons = any(re.search("[;\n]", cell) for cell in self.cells)
        separator = "[;\n]" if self.has_semicolons else r",(?!\d)" + _OUTSIDE_BRACKETS
        split = {k: [*filter(None, map(str.strip, re.split(separator, k)))] for k in self.cells}
        self.tails = set() if self.has_semicolons else self._tails(list(split.values()))
        self.parts = {
            cell: [each for part in self._rejoined(parts) for each in self._without_and(part)]
            for cell, parts in split.items()
        }

    def _is_known(self, name: str) -> bool:
        return gist(name) in self.hosts.names

    def _tails(self, lists: list[list[str]]) -> set[str]:
        """What only ever follows a name, and is none: as in "X-ray, chest" and "Oak, Maths"."""
        firsts = {parts[0] for parts in lists if parts}
        later = {part for parts in lists for part in parts[1:]} - firsts
        later = {part for part in later if not self._is_known(part)}
        are_subjects = any(means(name, known.SUBJECTS) for name in firsts)
        tails = set() if are_subjects else {k for k in later if known.SUBJECTS & set(words(k)[:1])}
        if not any(name[0].islower() for name in firsts):
            tails |= {part for part in later if part.islower() and not is_no_answer(part)}
        heads = {part for parts in lists for part in parts[::2]}
        are_pairs = all(len(parts) % 2 == 0 and later >= set(parts[1::2]) for parts in lists)
        if are_pairs and len(heads) > 1 and all(map(self._is_known, heads)):
            return later
        return tails

    def _rejoined(self, parts: list[str]) -> list[str]:
        """The machines table settles which commas belong to a name."""
        result: list[str] = []
        for part in parts:
            if result and (part in self.tails or self._is_known(f"{result[-1]}, {part}")):
                result[-1] += f", {part}"
            else:
                result.append(part)
        return result

    def _without_and(self, part: str) -> list[str]:
        """A plus joins the needs of one visit, unless the heading asks for several hosts."""
        plus = [piece.strip() for piece in part.split(" + ")]
        has_staff = any(re.match(r"\d|.*[a-z]s$", k) or self._is_a_pool(k) for k in plus[1:])
        is_one_visit = has_staff or self._is_a_pool(plus[0]) or not self.is_plural
        if len(plus) > 1 and is_one_visit:
            return [part]
        pieces = re.split(r" (?:and|und|et|&|\+) |, | ?[/|] ?", part)
        is_list = all(piece in self.cells or self._is_known(piece) for piece in pieces)
        return pieces if is_list and not self._is_known(part) else [part]

    def _is_a_pool(self, name: str) -> bool:
        return self.hosts.names.get(gist(name)) in self.hosts.pools

    def are_lists(self) -> bool:
        split = [parts for parts in self.parts.values() if len(parts) > 1]
        if not split:
            return any(cell.endswith(";") for cell in self.cells)
        items = {item for parts in split for item in parts}
        if items & self.cells or any(map(self._is_known, items)):
            return True
        firsts, seconds = ({parts[at] for parts in split} for at in (0, 1))
        is_uneven = len({len(parts) for parts in self.parts.values()}) > 1
        is_longer = any(len(parts) > 2 for parts in split)
        is_telling = self.has_semicolons or is_uneven or is_longer or len(firsts) < len(split)
        return bool(firsts & seconds) or (self.is_plural and (is_telling or bool(self.tails)))

    def doubtful(self) -> str | None:
        """A cell with a comma, after which stands something that is named nowhere else."""
        uses = Counter(item for parts in self.parts.values() for item in parts)
        for cell in sorted(self.cells) if not self.has_semicolons else ():
            later = self.parts[cell][1:]
            if "," in cell and any(uses[k] == 1 and not self._is_known(k) for k in later):
                return cell
        return None

    def items(self) -> dict[str, list[str]]:
        """Where every cell is made of the same pairs, as of "Oak, Ann", each pair is one name."""
        lists = list(self.parts.values())
        if self.has_semicolons or any(len(parts) % 2 for parts in lists):
            return self.parts
        pairs = {cell: list(zip(k[::2], k[1::2], strict=True)) for cell, k in self.parts.items()}
        distinct = {pair for each in pairs.values() for pair in each}
        uses = Counter(item for pair in distinct for item in pair)
        if max(uses.values(), default=0) > 1 or len(distinct) == sum(map(len, pairs.values())):
            return self.parts
        if any(map(self._is_known, uses)):
            return self.parts
        return {cell: list(map(", ".join, each)) for cell, each in pairs.items()}


def holds_lists(profile: Profile, survey: Survey) -> bool:
    return _lists_in(profile.column, survey.choices.known) is not None


def _lists_in(column: Column, hosts: Known) -> Lists | None:
    cells = [] if column.is_parsed else set(column.cells(MAX_SPLIT))
    if not any(re.search("[,;\n&/+|]| and ", text(cell)) for cell in cells):
        return None
    lists = Lists([Column(0, column.heading, column.body[:MAX_SPLIT])], hosts)
    return lists if lists.are_lists() else None


def require_plain_lists(profile: Profile, survey: Survey) -> None:
    """Where people have a row for each visit, a cell would hardly hold two."""
    lists = _lists_in(profile.column, survey.choices.known)
    has_rows = len(survey.columns) == 2 and not survey.columns[0].is_unique
    if lists and has_rows and not lists.is_plural and (cell := lists.doubtful()):
        cause = f"{quoted(cell)} could be one name or a list"
        raise survey.question(profile, cause, "machine", "list")


def note_commas(table: Table, column: Column) -> None:
    """For a column that was not taken for lists, under a heading that promises several."""
    example = next((text(cell) for cell in sample(column) if ", " in text(cell)), None)
    if example and is_plural(column):
        way = remedy("if it is a list, ", way_out(table, column, "list"))
        cause = f"read {quoted(example)} as one name"
        note(cause, way, about=[table.column(column)], changes_plan=True)


def items_of(table: Table, survey: Survey, is_quiet: bool) -> list[Item]:
    """In order of row and rank. What a row names twice counts once."""
    roles, columns = survey.roles, survey.roles.having(table, "list", "choice", "machine")
    lists = Lists(columns, survey.choices.known)
    ranks, is_in_order = _ranks(columns, survey)
    is_split = roles.having(table, "list") or is_in_order or lists.are_lists()
    names_in = lists.items() if is_split else {cell: [cell] for cell in lists.cells}
    left_out = {k for parts in names_in.values() for k in parts if roles.is_kept(k) is False}
    columns.sort(key=lambda column: ranks.get(column) or 0)
    children = _children(table, columns, survey)
    items, repeated = list[Item](), []
    for row, cells in enumerate(zip(*(column.cells() for column in columns), strict=True)):
        own: dict[tuple[str, str], Item] = {}
        for column, cell in zip(columns, cells, strict=True):
            child = children[column][row] if column in children else _subject(column)
            for name in names_in.get(text(cell), ()):
                if (name, child) in own:
                    repeated.append((name, row))
                elif not is_no_answer(name) and name not in left_out:
                    rank = len(own) + 1 if is_in_order else ranks.get(column)
                    own[name, child] = Item(row, column.number, name, rank, child)
        items += own.values()
    if repeated and not is_quiet:
        name, row = repeated[0]
        note(
            f"counted {counted(len(repeated), 'repeated choice')} only once; the first is "
            f"{quoted(name)} at {table.line(row)}",
            about=[table.line(row)],
        )
    return items


def _subject(column: Column) -> str:
    """Under "Maths", a visit is about that."""
    return text(column.heading) if means_only(column.heading, known.SUBJECTS) else ""


def _ranks(columns: list[Column], survey: Survey) -> tuple[dict[Column, int], bool]:
    """By their headings' numbers, or from left to right. Or whether each list is in order."""
    ranked = [column for column in columns if survey.roles.of(column) == "choice"]
    if survey.choices.has_ranks and not survey.having("rank"):
        ranked = columns
    stated = [ordinal_in(column.heading) for column in ranked]
    if len(columns) == len(ranked) == 1 and (survey.choices.has_ranks or not stated[0]):
        return {}, True
    return {k: (stated[at] or 1) if all(stated) else at + 1 for at, k in enumerate(ranked)}, False


def _children(table: Table, columns: list[Column], survey: Survey) -> dict[Column, list[str]]:
    """Child 1, Teachers for child 1, Child 2, and so on: each list is about the child before it."""
    children = numbered_children(survey.roles.having(table, "about"))
    result = {}
    for column in columns:
        if before := [child for child in children if child.number < column.number]:
            same = [k for k in before if ordinal_in(k.heading) == ordinal_in(column.heading)]
            is_together = all(child.number < columns[0].number for child in children)
            result[column] = list(map(text, ((is_together and same) or before)[-1].cells()))
    return result


def numbered_children(columns: Sequence[Column]) -> list[Column]:
    found = [k for k in columns if ordinal_in(k.heading) and not means(k.heading, known.NAME_PART)]
    return found if len(found) > 1 else []

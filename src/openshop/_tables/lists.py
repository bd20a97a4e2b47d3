"""Several machines in one row: a list in a cell, or a column for each choice."""

import re
from collections import Counter
from collections.abc import Sequence

from .._base.errors import counted, quoted
from .._base.notes import note
from .._base.remedies import remedy
from .._parse.terms import gist
from . import vocabulary as known
from .choices import Choices
from .clues import holds_names, holds_ticks, sample
from .grid import text
from .roles import Role, Roles, way_out
from .table import Column, Table, objects
from .words import is_no_answer, is_question, means_a_choice, ordinal_in, rank_in, words

RANKS = 0  # The number of the column that is made for them.
MAX_SPLIT = 5000  # Rows that are enough to show whether cells are lists.
_OUTSIDE_BRACKETS = r"(?![^(]*\))"


def choice_columns(columns: Sequence[Column]) -> list[Column]:
    """Such as "Choice 1" and "2nd choice", or "Teacher 1" and "Teacher 2", with names below."""
    named = [k for k in columns[:60] if ordinal_in(k.heading) and _has_names_or_nothing(k)]
    hosts = known.PARTY | known.MACHINE | known.VISIT
    series = [k for k in named if hosts.intersection(words(k.heading))]
    series = [k for k in series if sum(words(k.heading) == words(j.heading) for j in series) > 1]
    found = [k for k in named if means_a_choice(k.heading)] or series
    return found if any(map(sample, found)) else []


def _has_names_or_nothing(column: Column) -> bool:
    cells = sample(column)
    is_marked = holds_ticks(column) or all(map(rank_in, cells))
    return not cells or (holds_names(column) and not is_marked)


def _is_plural(column: Column) -> bool:
    tokens = re.findall(r"[^\W\d_]{4,}", text(column.heading).lower())
    return is_question(column.heading) or any(re.search("[^s]s$", token) for token in tokens)


class Lists:
    """The items of each cell in some columns. "Oak, Ann" may be one name, so it takes evidence."""

    def __init__(self, columns: Sequence[Column], choices: Choices) -> None:
        self.cells = {text(cell) for column in columns for cell in column.cells()} - {""}
        self.known = choices.machines
        self.is_plural = _is_plural(columns[0])
        self.has_semicolons = any(re.search("[;\n]", cell) for cell in self.cells)
        self.parts = {cell: self._parts(cell) for cell in self.cells}

    def _parts(self, cell: str) -> list[str]:
        separator = "[;\n]" if self.has_semicolons else r",(?!\d)" + _OUTSIDE_BRACKETS
        parts = [part.strip() for part in re.split(separator, cell) if part.strip()]
        return [each for part in self._rejoined(parts) for each in self._without_and(part)]

    def _rejoined(self, parts: list[str]) -> list[str]:
        """The machines table settles which commas belong to a name."""
        result: list[str] = []
        for part in parts:
            if result and gist(f"{result[-1]}, {part}") in self.known:
                result[-1] += f", {part}"
            else:
                result.append(part)
        return result

    def _without_and(self, part: str) -> list[str]:
        pieces = re.split(r" (?:and|und|et|&|\+) |, | ?[/|] ?", part)
        is_list = all(piece in self.cells or gist(piece) in self.known for piece in pieces)
        return pieces if is_list and gist(part) not in self.known else [part]

    def are_lists(self) -> bool:
        split = [parts for parts in self.parts.values() if len(parts) > 1]
        if not split:
            return any(cell.endswith(";") for cell in self.cells)
        items = {item for parts in split for item in parts}
        if items & self.cells or any(gist(item) in self.known for item in items):
            return True
        firsts, seconds = ({parts[at] for parts in split} for at in (0, 1))
        is_uneven = len({len(parts) for parts in self.parts.values()}) > 1
        is_longer = any(len(parts) > 2 for parts in split)
        is_telling = self.has_semicolons or is_uneven or is_longer or len(firsts) < len(split)
        return bool(firsts & seconds) or (self.is_plural and is_telling)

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
        return {cell: list(map(", ".join, each)) for cell, each in pairs.items()}


def holds_lists(column: Column, choices: Choices) -> bool:
    if column.is_parsed or not any(
        re.search("[,;\n&/+|]| and ", text(k)) for k in column.cells(MAX_SPLIT)
    ):
        return False
    return Lists([Column(0, column.heading, column.body[:MAX_SPLIT])], choices).are_lists()


def note_commas(table: Table, column: Column) -> None:
    """For a column that was not taken for lists, under a heading that promises several."""
    example = next((text(cell) for cell in sample(column) if ", " in text(cell)), None)
    if example and _is_plural(column):
        note(
            f"read {quoted(example)} as one name",
            remedy("if it is a list, ", way_out(table, column, "list")),
            about=[table.column(column)],
        )


def one_per_row(table: Table, roles: Roles, choices: Choices) -> Table:
    """A row for each item, in the first of the columns. Any ranks get a column of their own."""
    columns = roles.having(table, "list", "choice")
    lists = Lists(columns, choices)
    is_split = roles.having(table, "list") or lists.are_lists()
    items = lists.items() if is_split else {cell: [cell] for cell in lists.cells}
    ranks = _ranks(columns, roles, choices)
    columns.sort(key=lambda column: ranks.get(column) or 0)
    is_in_order = choices.has_ranks and len(columns) == 1 and not roles.having(table, "rank")
    entries: list[tuple[int, str, int | str]] = []
    repeated = []
    for row, cells in enumerate(zip(*(column.cells() for column in columns), strict=True)):
        own: dict[str, int | str] = {}
        for column, cell in zip(columns, cells, strict=True):
            for item in items.get(text(cell), ()):
                if item in own:
                    repeated.append((item, row))
                elif not is_no_answer(item):
                    own[item] = ranks.get(column) or (len(own) + 1 if is_in_order else "")
        entries += [(row, *each) for each in own.items()] or [(row, "", "")]
    if repeated:
        item, row = repeated[0]
        note(
            f"counted {counted(len(repeated), 'repeated choice')} only once; the first is "
            f"{quoted(item)} at {table.line(row)}",
            about=[table.line(row)],
        )
    table = table.taken([row for row, _, _ in entries])
    first = min(columns, key=lambda column: column.number)
    table = table.with_column(Column(first.number, first.heading, objects([k[1] for k in entries])))
    if ranks or is_in_order:
        roles.columns[RANKS] = Role("rank", "")
        table = table.with_column(Column(RANKS, "", objects([k[2] for k in entries])))
    return table


def _ranks(columns: list[Column], roles: Roles, choices: Choices) -> dict[Column, int]:
    """By their headings' numbers, or else from left to right."""
    ranked = [column for column in columns if roles.of(column) == "choice"]
    ranked = columns if choices.has_ranks and len(columns) > 1 else ranked
    stated = [ordinal_in(column.heading) for column in ranked]
    return {k: (stated[at] or 1) if all(stated) else at + 1 for at, k in enumerate(ranked)}

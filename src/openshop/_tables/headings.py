"""Headings as forms export them, brought to the names and questions that they stand for."""

import re
from collections import Counter
from dataclasses import replace

from .._base.errors import quoted
from .._base.notes import note
from .._parse.durations import NO_VISIT
from .._parse.terms import gist
from . import vocabulary as known
from .choices import Choices
from .clues import holds_marks, holds_names, holds_ticks, is_text, sample
from .grid import text
from .roles import Roles
from .table import Column, Table, objects
from .units import unit_named
from .words import bare, is_question, means, means_a_choice, ordinal_in, words

_IN_BRACKETS = re.compile(r"(.*\S)?\s*\[(.+)\]", re.DOTALL)
_AFTER_A_MARK = re.compile(r"(.*\S)(?:\s+[-–—>]\s+|:\s+|(?<=\?)\s+)(\S.*)", re.DOTALL)
_AFTER_A_VERB = re.compile(
    r"(?i:((?:i|we|do you|would you)\b.*\b(?:see|meet|visit|book|attend|(?:speak|talk|meet|"
    r"appointment|meeting) (?:to|with))))\s+([^\W\d_a-z].*?)[.?]?"
)
PEOPLE = known.PARTY - known.PLACE
MAX_COLUMNS = 2000  # No form has more questions.


def with_plain_headings(table: Table, roles: Roles, choices: Choices) -> tuple[Table, str]:
    """Also the question that stood before the hosts' names. `roles` begins with the table."""
    table = _under_the_questions(table)
    roles.begin(table)
    headings = [column.heading for column in table.columns]
    is_plain = choices.columns is not None or choices.shape in ("matrix", "bare")
    if is_plain or len(headings) > MAX_COLUMNS or not is_text(headings[1:]):
        return table, ""
    free = [column for column in table.columns if roles.of(column) in (None, "work")]
    names, question = _hosts_in_headings(free, choices)
    columns = [replace(k, heading=names[k]) if k in names else k for k in table.columns]
    return _with_plain_ticks(table.with_columns(columns), roles), question


def _under_the_questions(table: Table) -> Table:
    """Qualtrics has a row of codes, one of questions, and in CSV one with {"ImportId": ...}."""
    firsts = [text(cell) for column in table.columns[:20] for cell in column.cells(1)]
    is_repeated = sum(
        gist(cell) == gist(text(column.heading)) and cell != text(column.heading)
        for cell, column in zip(firsts, table.columns, strict=False)
    )
    seconds = table.columns[0].cells(2)[1:]
    has_imports = any(text(cell).startswith(('{"ImportId"', "{'ImportId'")) for cell in seconds)
    if is_repeated < 2 and not has_imports:
        return table
    top = 2 if has_imports else 1
    columns = [
        Column(k.number, text(k.cells(1)[0]).replace(" - Selected Choice", ""), k.body[top:])
        for k in table.columns
    ]
    return replace(table, columns=columns, rows=table.rows[top:], top=int(table.rows[0]))


def _hosts_in_headings(columns: list[Column], choices: Choices) -> tuple[dict[Column, str], str]:
    """As in "Teachers [Oak]", "Whom do you want to see? - Oak" and "I would like to see Oak"."""
    names, asked = dict[Column, str](), ""
    for pattern in (_IN_BRACKETS, _AFTER_A_VERB, _AFTER_A_MARK):
        grids: dict[str, dict[Column, str]] = {}
        for column in columns:
            heading = text(column.heading)[:500]
            is_open = column not in names and gist(heading) not in choices.known.names
            if is_open and (found := pattern.fullmatch(heading)):
                grids.setdefault(found[1] or "", {})[column] = found[2].strip()
        for question, grid in grids.items():
            if _is_a_grid(question, grid, pattern, choices):
                names |= grid
                asked = asked or question
    return names, asked


def _is_a_grid(
    question: str, grid: dict[Column, str], pattern: re.Pattern[str], choices: Choices
) -> bool:
    """Under "Teachers [1st choice]" and "MRI [min]" the second part is no name."""
    for column, name in grid.items():
        if unit_named(name) or means_a_choice(name):
            return False
        if holds_names(column) and not holds_marks(column) and _only_mark(column) != name:
            return False
    if any(gist(bare(name)) in choices.known.names for name in grid.values()):
        return True
    if pattern is _IN_BRACKETS:
        has_ticks = len(grid) > 1 and any(map(holds_ticks, grid))
        return has_ticks or is_question(question) or means(question, known.NAMES | known.CHOICE)
    if means(question, known.CONSENT):
        return False
    if pattern is _AFTER_A_VERB:
        return True
    is_about_hosts = means(question, PEOPLE | known.ASKING | known.RANK)
    has_names = all(len(name) > 1 and not name.isdecimal() for name in grid.values())
    is_marked = all(holds_marks(k) or k.numbers.max(initial=0) <= len(grid) for k in grid)
    is_shared = len(grid) > 1 and (is_question(question) or is_marked)
    return has_names and (is_about_hosts or "?" in question) and (is_shared or "?" in question)


def _with_plain_ticks(table: Table, roles: Roles) -> Table:
    """Some forms repeat the heading as the tick. Others have a word of their own in each column."""
    marks = {
        column: mark
        for column in table.columns[1:]
        if roles.of(column) is None and holds_names(column) and not holds_ticks(column)
        if (mark := _only_mark(column))
    }
    uses = Counter(marks.values())
    for column, mark in marks.items():
        if mark != column.heading:
            is_a_name = means(column.heading, known.NAMES | known.CHOICE) or "@" in mark
            is_numbered = ordinal_in(mark) or ordinal_in(column.heading)
            is_hidden = words(mark)[:1] == ("anonymou",)
            if (
                uses[mark] < 2
                or is_a_name
                or is_numbered
                or is_hidden
                or any(map(str.isdigit, mark))
            ):
                continue
            note(f"read {quoted(mark)} as a tick")
        cells = ["x" if cell == mark else cell for cell in column.cells()]
        table = table.with_column(replace(column, body=objects(cells)))
    return table


def _only_mark(column: Column) -> str:
    """The one text in a column that doesn't say no, or "" if there are several."""
    negatives = known.NO_TICKS | NO_VISIT
    if len({text(k) for k in sample(column) if text(k).lower() not in negatives}) > 1:
        return ""
    marks = {text(cell) for cell in column.cells() if text(cell).lower() not in negatives}
    return marks.pop() if len(marks) == 1 else ""

"""What a sign-up form adds to its questions, and how it words them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from .._base.errors import quoted
from .._base.notes import note
from .._parse.durations import NO_VISIT
from .._parse.terms import gist
from . import vocabulary as known
from .choices import Choices
from .clues import holds_names, holds_ticks, holds_timestamps, sample
from .columns import NAMES
from .grid import text
from .guesses import part_of_hours
from .notation import looks_numeric
from .roles import Role, Roles
from .table import Column, Table, objects
from .units import unit_in, unit_named
from .words import (
    is_identifier,
    is_question,
    means,
    means_a_choice,
    means_only,
    ordinal_in,
    rank_in,
    words,
)

OWN = "belongs to the form"
TIMESTAMP, ID, FORMS_OWN = Role("timestamp", OWN), Role("id", OWN), Role("ignore", OWN)
ASIDE = Role("ignore", "is a question about something else")
_QUIZ = re.compile(r"(?i)(points|feedback) - .*|total (points|score)|quiz feedback|score|language")
_GRID = re.compile(r"(.*\S)?\s*\[(.+)\]", re.DOTALL)


def set_aside_own(table: Table, roles: Roles) -> None:
    """Timestamps, the number of the answer, addresses, comments and consent."""
    stamps = _timestamps([k for k in table.columns if roles.of(k) is None])
    if len(stamps) < len(table.columns) - 1 and _has_names_besides(table, stamps):
        roles.assign(stamps[-1:] if len(stamps) < 3 else stamps[1:2], TIMESTAMP)
        roles.assign(stamps, FORMS_OWN)
    is_form = bool(roles.having(table, "timestamp"))
    free = [column for column in table.columns if roles.of(column) is None]
    if is_form:
        roles.assign(
            [k for k in free if _is_unfilled(k) or _QUIZ.fullmatch(text(k.heading))], FORMS_OWN
        )
        _set_aside_ids([column for column in free if roles.of(column) is None], roles)
    ticked = [column for column in free if holds_ticks(column)]
    has_plain_ticks = not all(is_question(_in_brackets(k) or k.heading) for k in ticked)
    for column in free[1:]:
        is_odd_one = column in ticked and has_plain_ticks and is_question(column.heading)
        if _asks_consent(column, is_form) or (is_odd_one and _asks_aside(column, is_form)):
            roles.assign([column], ASIDE)
        elif is_form and means(column.heading, known.REMARK | {"anything", "question"}):
            roles.assign([column], FORMS_OWN)


def _set_aside_ids(columns: list[Column], roles: Roles) -> None:
    """Where the form asks for no name, an address or a number has to do."""
    ids = [k for k in columns if is_identifier(k.heading) or has_addresses(k)]
    named = [k for k in columns if k not in ids and holds_names(k) and not holds_ticks(k)]
    has_ticks = any(map(holds_ticks, columns)) or any(
        not holds_names(k) for k in columns if k not in ids
    )
    has_jobs = any(means(k.heading, known.JOB | known.NAME_PART) for k in named)
    needed = 1 if has_ticks else 2  # Columns of names. In a grid, the headings are the other side.
    if not has_jobs and len(named) < needed:
        ids.sort(key=has_addresses)
        roles.assign(ids[-1:], Role("job", "is all that tells the answers apart"))
    roles.assign(ids, ID)


def set_aside_counts(table: Table, roles: Roles, choices: Choices) -> None:
    """Among ticks, a column of nothing but numbers answers some other question of a form."""
    free = [column for column in table.columns[1:] if roles.of(column) is None]
    if choices.has_ranks or not any(map(holds_ticks, free)):
        return
    for column in free:
        is_asked = roles.having(table, "timestamp") or "?" in text(column.heading)
        is_numbered = bool((column.numbers > 1).any()) and all(
            text(k).isdecimal() for k in sample(column)
        )
        is_timed = unit_in(column.heading) or gist(text(column.heading)) in choices.machines
        if is_asked and is_numbered and not is_timed:
            roles.assign([column], ASIDE)


def _timestamps(columns: Sequence[Column]) -> list[Column]:
    """A time of arrival may have a date too, but it has no seconds and no time of completion."""
    said = [k for k in columns if means(k.heading, known.SUBMITTED) and _could_be_stamps(k)]
    return [
        column
        for column in columns
        if column in said
        or (
            said
            and means_only(column.heading, {"start", "startzeit"}, known.TIME)
            and _could_be_stamps(column)
        )
        or (holds_timestamps(column) and _has_times(column, bool(part_of_hours(column))))
    ]


def _could_be_stamps(column: Column) -> bool:
    cells = list(map(text, sample(column)))
    return bool(cells) and all(
        re.search(r"\d:\d\d|\d[-/.]\d+[-/.]\d|^\d{5,}", cell) for cell in cells
    )


def _has_times(column: Column, needs_seconds: bool) -> bool:
    if means_only(column.heading, known.FIXED, known.TIME):
        return False
    time = r"\d:\d\d:(?!00)\d\d" if needs_seconds else r"\d:\d\d"
    return any(re.search(time, text(cell)) for cell in sample(column))


def _has_names_besides(table: Table, stamps: list[Column]) -> bool:
    others = (column for column in table.columns[:50] if column not in stamps)
    return any(holds_names(column) or means(column.heading, NAMES) for column in others)


def _is_unfilled(column: Column) -> bool:
    """Microsoft Forms has a name and an address even where it doesn't know them."""
    cells = {text(cell).lower()[:5] for cell in sample(column)}
    return cells <= {"anony", "anoni", "anóni"} and means(
        column.heading, known.NAME | known.TEXT_ONLY
    )


def has_addresses(column: Column) -> bool:
    cells = sample(column)
    return 2 * sum(bool(re.fullmatch(r"\S+@\S+", text(cell))) for cell in cells) > len(cells)


def _asks_consent(column: Column, is_form: bool) -> bool:
    """In a clinic's own table, "Consent" is a station."""
    if column.is_parsed and column.numbers.max(initial=0) > 1:
        return False
    cells = sample(column)
    if any(looks_numeric(cell) and text(cell) not in ("0", "1") for cell in cells):
        return False
    is_sentence = len(words(column.heading)) > 2 and words(column.heading)[0] in ("i", "we", "ich")
    is_asked = means(column.heading, known.CONSENT) and (is_form or is_question(column.heading))
    is_given = is_form and bool(cells) and all(means(cell, known.CONSENT) for cell in cells)
    return is_asked or is_sentence or is_given


def _asks_aside(column: Column, is_form: bool) -> bool:
    return not _in_brackets(column) and (is_form or means(column.heading, known.YOU))


def _in_brackets(column: Column) -> str | None:
    found = _GRID.fullmatch(text(column.heading))
    return found and found[2].strip()


def as_plain_grid(table: Table, free: Sequence[Column]) -> tuple[Table, str]:
    """With plain ticks, and without the question before each heading. Also that question."""
    grids: dict[str, list[Column]] = {}
    for column in free:
        if found := _GRID.fullmatch(text(column.heading)):
            grids.setdefault(found[1] or "", []).append(column)
    asked = ""
    for question, columns in grids.items():
        is_asked = is_question(question) or means(question, NAMES | known.CHOICE)
        is_grid = is_asked or (len(columns) > 1 and any(map(holds_ticks, columns)))
        if is_grid and not any(map(_has_machines_in_cells, columns)):
            asked = asked or question
            for column in columns:
                table = table.with_column(replace(column, heading=_in_brackets(column) or ""))
    return _with_plain_ticks(table, {column.number for column in free}), asked


def _has_machines_in_cells(column: Column) -> bool:
    """As under "Teachers [1st choice]". Under "MRI [min]" the brackets aren't a name either."""
    inside = _in_brackets(column) or ""
    is_marked = holds_ticks(column) or all(map(rank_in, sample(column)))
    return (
        bool(unit_named(inside))
        or means_a_choice(inside)
        or (holds_names(column) and not is_marked)
    )


def _with_plain_ticks(table: Table, free: set[int]) -> Table:
    """Some forms repeat the heading as the tick. Others have a word of their own in each column."""
    marks = {}
    for column in table.columns[1:]:
        could_be_marked = column.number in free and holds_names(column) and not holds_ticks(column)
        if could_be_marked and (mark := _only_mark(column)):
            marks[column] = mark
    for column, mark in marks.items():
        is_shared = list(marks.values()).count(mark) > 1 and not means(
            column.heading, NAMES | known.CHOICE
        )
        if mark == column.heading or (
            is_shared and not ordinal_in(mark) and not ordinal_in(column.heading)
        ):
            if mark != column.heading:
                note(f"read {quoted(mark)} as a tick")
            cells = ["x" if cell == mark else cell for cell in column.cells()]
            table = table.with_column(replace(column, body=objects(cells)))
    return table


def _only_mark(column: Column) -> str:
    """The one text in a column that doesn't say no, or "" if there are several."""
    only, negatives = "", known.NO_TICKS | NO_VISIT
    for mark in map(text, column.cells()):
        if mark and mark != only and mark.lower() not in negatives:
            if only:
                return ""
            only = mark
    return only

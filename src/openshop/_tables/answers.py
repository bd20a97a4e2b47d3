"""A form that some have answered twice. The later answer counts, if it is about the same."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .._base.errors import quoted
from .._base.messages import input_error
from .._base.notes import note
from .._base.remedies import option, remedy
from .._parse.terms import gist
from . import vocabulary as known
from .grid import text
from .names import joined
from .people import has_classes, telling_columns, told_apart
from .profile import Profile
from .roles import Role, way_out
from .survey import Survey
from .table import Column, Table

REPLACED = Role("ignore", "has an answer that a later one replaces")
DATE_ORDERS = (0, 1, 2), (2, 0, 1), (2, 1, 0)  # Where the year, the month and the day may stand.
MAX_NAMED = 4


def latest_answers(table: Table, survey: Survey) -> Table:
    """An answer for another child, another class or another day replaces nothing."""
    roles = survey.roles
    stamps, names = roles.having(table, "timestamp"), roles.having(table, "job")
    if not (stamps and names):
        return table
    people = list(map(text, joined(names)))
    keys = told_apart(list(map(gist, people)), telling_columns(table, survey))
    subjects = [_gists(column) for column in roles.having(table, "about")]
    subjects += [_gists(k.column) for k in survey.having("detail") if _is_of_a_child(k, survey)]
    moments, later = _moments(stamps[0]), dict[str, list[int]]()
    kept = np.ones(len(people), bool)
    for row in sorted(range(len(people)), key=moments.__getitem__)[::-1]:
        rivals = later.setdefault(keys[row], []) if people[row] else []
        same = [k for k in rivals if all(cells[k] == cells[row] for cells in subjects)]
        same = [other for other in same if not _is_for_another_day(table, survey, row, other)]
        stated = roles.row_choice(table, row, "")
        if same and stated is None:
            _require_same_subject(table, survey, row, same[0])
            kept[row] = False
        elif stated is not False:
            rivals.append(row)
    _note_replaced(table, survey, np.flatnonzero(~kept).tolist(), people)
    return table.with_rows(kept)


def _gists(column: Column) -> list[str]:
    return [gist(text(cell)) for cell in column.cells()]


def _is_of_a_child(column: Profile, survey: Survey) -> bool:
    """Such as the class, which differs between siblings."""
    is_stated = survey.roles.is_stated(column.column)
    is_headed = bool(column.words & (known.CHILD | known.CLASS | known.NAME))
    return not is_stated and (is_headed or has_classes(column))


def _is_for_another_day(table: Table, survey: Survey, row: int, other: int) -> bool:
    """The same hosts on another day are a change of mind."""

    def differ(*roles: str) -> bool:
        columns = survey.roles.having(table, *roles)
        return any(text(k.body[row]) != text(k.body[other]) for k in columns)

    return differ("day") and differ("work", "list", "choice")


def _require_same_subject(table: Table, survey: Survey, row: int, other: int) -> None:
    """A column that we don't understand may name the child."""
    for column in survey.having("detail"):
        if survey.roles.is_stated(column.column) or column.has_ticks or column.has_addresses:
            continue
        cells = [text(column.column.body[at]) for at in (row, other)]
        if column.has_names and all(cells) and gist(cells[0]) != gist(cells[1]):
            raise input_error(
                f"{table.line(row)} and {table.line(other)} are answers of one name that differ "
                f"under {quoted(column.heading)}. Both count if that says whom they are about, "
                "or is an ID of two people. The later one counts if it is a detail",
                way_out(table, column.column, "about", "id", "detail"),
                about=[table.place(at, column.column) for at in (row, other)],
            )


def _note_replaced(table: Table, survey: Survey, rows: list[int], people: list[str]) -> None:
    if not rows:
        return
    survey.roles.rows |= {int(table.rows[row]): REPLACED for row in rows}
    lines = [f"{table.line(row)} ({quoted(people[row])})" for row in rows[:MAX_NAMED]]
    more = f" and {len(rows) - MAX_NAMED:,} more" if len(rows) > MAX_NAMED else ""
    which = "each of which" if len(rows) > 1 else "which"
    way = remedy("to count it too, use ", option("keep", table.line(rows[0]).words))
    note(
        f"skipped {', '.join(lines)}{more}, {which} {REPLACED.reason}",
        *([way] if len(rows) == 1 else []),
        about=map(table.line, rows[:MAX_NAMED]),
        changes_plan=True,
    )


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

"""Guesses for limits and totals, and for which of a grid's columns are work."""

from collections.abc import Set
from functools import partial

import numpy as np

from .._base.errors import quoted
from .._parse.rules import RULES
from . import vocabulary as known
from .details import is_a_host, is_name_column, seems_a_detail
from .fit import fits_a_total
from .grid import text
from .lists import holds_lists
from .notation import looks_numeric
from .profile import Profile
from .survey import Survey
from .term_roles import heads_also_needs, heads_not_with
from .time_columns import could_be_times_of_day
from .words import is_total, same_series

MANY_COLUMNS = 60
MAX_SUBTOTALLED = 12
COUNTED = frozenset({"at", "visit", "appointment", "meeting", "interview", "request", "day"})
SPOKEN = known.NAMES | known.NOT_WORK | known.TOTAL | known.FROM | known.UNTIL | known.PLACE
SPOKEN |= known.HOURS | known.REMARK | known.DURATION | COUNTED


def many_numbers(survey: Survey) -> list[Profile]:
    """The quick way for a wide matrix: such columns need none of the other guesses."""
    if len(survey.columns) <= MANY_COLUMNS:
        return []
    return [
        k
        for k in survey.free()[3:]
        if k.column.is_parsed
        and ":" not in k.heading
        and (k.heading[-1:].isdigit() or SPOKEN.isdisjoint(k.words))
    ]


def _limit(headings: Set[str], is_of_days: bool, survey: Survey) -> list[Profile]:
    """On its own, "Max" could be a name, and "Min" a unit."""
    return [
        k
        for k in survey.free()[1:]
        if k.says_only(headings, COUNTED) and k.says(COUNTED) and k.has_counts
        if k.says({"day"}) == is_of_days
    ]


LIMITS = {
    rule.role: partial(_limit, set(rule.headings.split()) - {"day"}, rule.name == "max_days")
    for rule in RULES
    if rule.role and rule.kind.owner == "job"
}


def not_with(survey: Survey) -> list[Profile]:
    """Hosts under such a heading would be booked as the very opposite."""
    found = [k for k in survey.free() if heads_not_with(k) or k.says(known.AVOIDED)]
    return [k for k in found if (k.has_names and not k.has_marks) or not k.sample]


def also_needs(survey: Survey) -> list[Profile]:
    return list(filter(heads_also_needs, survey.free()))


def totals(survey: Survey) -> list[Profile]:
    """Of all the work, or as a subtotal of some columns just before it."""
    named = [k for k in survey.free() if is_total(k.heading) and not is_a_host(k, survey)]
    if not named:
        return []
    rest = [k for k in survey.free()[1:] if k not in named and not seems_a_detail(k, survey)]
    work = [k for k in rest if not k.has_names or k.has_marks] + survey.having("work")
    work.sort(key=lambda column: column.number)
    found = []
    for total in named if work else ():
        before = [k for k in work if k.number < total.number][-MAX_SUBTOTALLED:]
        blocks = [work, *(before[first:] for first in range(len(before) - 1))]
        parts = (np.array([k.column.numbers for k in block]) for block in blocks)
        if any(fits_a_total(total.heading, total.column.numbers, each) for each in parts):
            found.append(total)
    return found


def details_of_a_grid(survey: Survey) -> list[Profile]:
    if survey.choices.shape == "bare" or not survey.has_header:
        return []
    return [k for k in survey.free() if seems_a_detail(k, survey) or _has_text(k, survey)]


def _has_text(column: Profile, survey: Survey) -> bool:
    """In one row, or among M1 and M2, a text is a slip. That is refused at its cell."""
    if survey.choices.shape == "matrix":
        return False
    if column is survey.columns[0] and (column.says_only(known.JOB) or not column.heading):
        return True
    if not is_name_column(column, survey) or (len(survey.table.rows) < 2 and not survey.is_form):
        return False
    neighbours = [k for k in survey.columns[1:3] if k is not column]
    if any(same_series(k.heading, column.heading) for k in neighbours):
        return False
    return not any(map(_is_a_number_or_tick, map(text, column.column.cells())))


def _is_a_number_or_tick(cell: str) -> bool:
    is_a_mark = cell.lower() in known.MAYBE | {"x", "yes", "no"}
    return is_a_mark or (looks_numeric(cell) and cell[:1].isdigit())


def work(survey: Survey) -> list[Profile]:
    """Beside hosts that the machines table has, other times of day are hardly a host's."""
    named = [k for k in survey.having("work") if not survey.roles.is_stated(k.column)]
    has_lists = any(holds_lists(column, survey) for column in survey.having("detail"))
    for column in survey.free() if survey.has_tick_length or has_lists else ():
        is_odd = has_lists or (len(named) > 1 and len(survey.free()) == 1)
        if is_odd and could_be_times_of_day(column, survey):
            cause = f"{quoted(column.heading)} has times of day"
            raise survey.question(column, cause, "from", "until", "work", "ignore")
    return survey.free()

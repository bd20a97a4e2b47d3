"""The columns of a table of visits that have a rule or a detail, whatever the table's shape."""

import re

from .._base.messages import input_error
from .._base.remedies import option, remedy
from .._parse.rules import RULES
from . import vocabulary as known
from .choices import Choices
from .clues import holds_names, holds_spans, holds_ticks, holds_times_of_day, sample
from .columns import NAMES
from .grid import text
from .guesses import require_not_away, side_roles
from .hours import holds_single_times, slot_columns
from .lists import choice_columns
from .roles import FROM, HOURS, NOT_WORK, SLOT, UNTIL, Role, Roles, way_out
from .table import Column, Table
from .words import is_question, means, means_only, rank_in, words

MAX_RANKS = 100
MAX_TRIED_AS_HOURS = 200  # Columns.
ROOM = Role("room", "says where a visit is")
RANK, AT = Role("rank", "has ranks"), Role("at", "has fixed times")
UNRANKED = Role(
    "ignore", "seems to have ranks", remedy(option("ranks"), " makes those visits requests")
)
COUNTED = frozenset({"at", "visit", "appointment", "meeting", "interview", "request"})
IN_THE_SHAPE = None, "job", "work", "machine", "list", "choice", "duration"


def set_aside_terms(table: Table, roles: Roles, choices: Choices) -> None:
    def free() -> list[Column]:
        return [column for column in table.columns if roles.of(column) is None]

    others = [column for column in table.columns if roles.of(column) in IN_THE_SHAPE]
    slots = slot_columns(free())
    if len(slots) < len(others) - 1:
        roles.assign(slots, SLOT)
    beside_names = free() if roles.having(table, "job") else free()[1:]
    for column in beside_names[:MAX_TRIED_AS_HOURS]:
        if part := _part_of_hours(table, column):
            require_not_away(table, column)
            roles.assign([column], part)
        elif role := _limit(column):
            roles.assign([column], role)
    _set_aside_of_a_list([k for k in table.columns if roles.of(k) in IN_THE_SHAPE], roles, choices)


def _part_of_hours(table: Table, column: Column) -> Role | None:
    """By the cells, or where a question asks when. Then an answer that is no time is refused."""
    heading = column.heading
    if holds_spans(column):
        return HOURS
    if not is_question(heading) or holds_ticks(column):
        return None
    if not holds_single_times(column):
        return HOURS if means(heading, known.WHEN) and holds_names(column) else None
    if any(re.search("[,;]", text(cell)) for cell in sample(column)):
        return HOURS
    if means(heading, known.FROM) == means(heading, known.UNTIL - {"to"}):
        ways = way_out(table, column, "from", "until", "hours", "ignore")
        raise input_error("this column has times of day", ways, at=table.place(None, column))
    return FROM if means(heading, known.FROM) else UNTIL


def _limit(column: Column) -> Role | None:
    """On its own, "Max" could be a name, and "Min" a unit."""
    for rule in RULES if len(words(column.heading)) > 1 else ():
        is_headed = means_only(column.heading, set(rule.headings.split()), COUNTED)
        is_a_count = is_headed and means(column.heading, COUNTED) and rule.kind.owner == "job"
        if is_a_count and all(text(cell).isdecimal() for cell in sample(column)):
            return Role(rule.role, "has a number of visits")
    return None


def _set_aside_of_a_list(columns: list[Column], roles: Roles, choices: Choices) -> None:
    """Ranks, fixed times and rooms, where two other columns are left for the names."""
    if len(columns) > 60:
        return
    side, ranked = side_roles(columns), choice_columns(columns)
    named = [k for k in columns if _names(k, roles) and (k not in side or means(k.heading, NAMES))]
    places = [
        k
        for k in columns
        if means_only(k.heading, known.ROOM | known.PLACE, known.JOB | {"s"})
        and roles.of(k) is None
    ]
    places.sort(key=lambda column: not means(column.heading, known.ROOM))
    extras = {k: role for k in columns if roles.of(k) is None and (role := _of_a_visit(k, choices))}
    named = [column for column in named if column not in extras]
    rest = [
        k
        for k in columns
        if not (k in named or k in side or k in places or k in extras or k in ranked)
    ]
    is_list = len(rest) < 2 and all(
        means(k.heading, known.DURATION) or roles.of(k) == "duration" or not sample(k) for k in rest
    )
    if not is_list or len({*named, *places}) < 2 or (len(named) < 2 and not extras):
        return
    for column, role in extras.items():
        roles.assign([column], role)
    for column in places:
        others = [k for k in named if k is not column and roles.of(k) in IN_THE_SHAPE]
        if len(others) > 1:
            roles.assign([column], ROOM if means(column.heading, known.ROOM) else NOT_WORK)


def _names(column: Column, roles: Roles) -> bool:
    is_stated = roles.of(column) in ("job", "machine", "list", "choice")
    return is_stated or (holds_names(column) and not holds_ticks(column))


def _of_a_visit(column: Column, choices: Choices) -> Role | None:
    cells = sample(column)
    are_ranks = all(
        rank_in(k) or (text(k).isdecimal() and int(text(k)) <= MAX_RANKS) for k in cells
    )
    if means_only(column.heading, known.RANK | known.CHOICE, {"order"}) and are_ranks:
        return RANK if choices.has_ranks else UNRANKED
    are_times = all(
        text(cell)[:1].isdigit() or text(cell).lower().startswith("day") for cell in cells
    )
    is_headed = means_only(column.heading, known.FIXED, known.TIME | {"start"})
    is_plain = "appointment" not in words(column.heading) or holds_times_of_day(column)
    return AT if is_headed and are_times and is_plain else None

"""Who asks for whom, in a table of text with further columns, as a form exports it."""

from collections.abc import Sequence

from .._base.messages import input_error
from .._parse.terms import gist
from . import vocabulary as known
from .choices import Choices
from .clues import holds_marks, holds_names, sample
from .columns import heads_names, name_parts
from .grid import text
from .lists import choice_columns, holds_lists
from .roles import Role, Roles
from .table import Column, Table
from .words import is_question, means, means_a_choice, words

Three = tuple[list[Column], Column, Column | None]  # The job, the machine and the duration.
HOSTS = (known.MACHINE | known.PARTY | {"subject", "workshop"}) - known.PLACE - {"eltern"}
ASKED = "has whom or what they ask for"
ASKING = frozenset({"see", "meet", "visit", "book", "speak", "talk", "attend", "select", "choose"})


def asked_for(
    table: Table, side: dict[Column, Role], roles: Roles, choices: Choices
) -> Three | None:
    """None unless a role, the choices or the lists show which column has the machines."""
    free = [column for column in table.columns if roles.of(column) is None]
    timed = (
        roles.having(table, "duration")
        or [
            k
            for k in free
            if means(k.heading, known.DURATION) and not holds_names(k) and k not in side
        ][:1]
    )
    if not roles.having(table, "machine", "list", "choice"):
        if roles.having(table, "work") and not timed:
            return None
        _assign_hosts([k for k in free if k not in timed], table.columns, side, roles, choices)
    asked = roles.having(table, "machine", "list", "choice")
    if not asked:
        return None
    if len(asked) > 1:
        for column in roles.having(table, "machine"):
            roles.drop(column, Role("list", ASKED))
    others = [column for column in free if column not in asked and column not in timed]
    jobs = roles.having(table, "job") or _names([k for k in others if k not in side] or others)
    if not jobs:
        raise input_error("no column names who comes; add one, such as Name", at=table.line())
    numbers = [
        k for k in others if k not in jobs and k not in side and sample(k) and not holds_names(k)
    ]
    if len(numbers) == 1 and choices.tick is None and not choices.ticks:
        timed = timed or numbers
    return jobs, asked[0], timed[0] if timed else None


def _assign_hosts(
    free: list[Column],
    every: Sequence[Column],
    side: dict[Column, Role],
    roles: Roles,
    choices: Choices,
) -> None:
    """Find the columns that say whom people ask for. The comments have examples of headings."""
    if found := [column for column in choice_columns(every) if column in free]:
        for column in found:  # Name, First choice, Second choice.
            role = "choice" if means_a_choice(column.heading) else "list"
            roles.assign([column], Role(role, "has one choice of several"))
        return
    texts = [k for k in free if holds_names(k) and not holds_marks(k) and k not in side]
    others = [k for k in free if k not in texts and k not in side and sample(k)]
    unnamed = [
        k
        for k in texts
        if not means(k.heading, known.NAME | known.NAME_PART) or means(k.heading, HOSTS)
    ]
    name_columns = len(texts) + len(roles.having(roles.table, "job"))
    is_timed = len(every) > len(free) and not roles.having(roles.table, "timestamp", "job")
    is_grid = name_columns < 2  # Name, Oak, Elm, over ticks or numbers.
    is_long_table = name_columns == 2 and is_timed  # Patient, Room, Minutes.
    has_work_columns = not all(is_question(k.heading) for k in others)  # Name, Class, Oak, Elm.
    if is_grid or is_long_table or has_work_columns:
        return
    lists = [column for column in unnamed if holds_lists(column, choices)]
    has_time = choices.tick is not None or bool(choices.ticks)
    is_form = has_time and (others or roles.having(roles.table, "timestamp"))
    is_plain_pairs = name_columns == 2 and not lists and not is_form  # Child, Game.
    if is_plain_pairs:
        return
    hosts = [k for k in unnamed if not (HOSTS | ASKING).isdisjoint(words(k.heading))]
    best = [k for k in lists if k in hosts] or hosts or lists
    if len(best) > 1 and all(k in lists or is_question(k.heading) for k in best):
        roles.assign(best, Role("list", ASKED))
    elif len(best) == 1:
        roles.assign(best, Role("list" if best[0] in lists else "machine", ASKED))


def _names(columns: list[Column]) -> list[Column]:
    named = [column for column in columns if holds_names(column)]
    if parts := name_parts(named):
        return parts
    said = [
        k
        for k in named
        if means(k.heading, known.JOB - known.IDENTIFIER) and not means(k.heading, known.PLACE)
    ]
    return (said or named or list(filter(heads_names, columns)) or columns)[:1]


def hosts_come_first(found: Three, roles: Roles, choices: Choices) -> bool:
    """As in Teacher, Parent. The sides are swapped only where it matters who is who."""
    (first, *others), second, _ = found
    if others or roles.of(first) or roles.of(second):
        return False
    is_listed = [
        any(gist(text(cell)) in choices.machines for cell in sample(k)) for k in (first, second)
    ]
    is_event = choices.is_optional or roles.having(roles.table, "rank", "at", "timestamp", "room")
    is_headed = means(first.heading, HOSTS) and means(second.heading, known.JOB)
    return is_listed == [True, False] or (
        bool(is_event) and is_headed and not means(second.heading, HOSTS)
    )

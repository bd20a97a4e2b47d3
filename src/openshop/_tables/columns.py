"""Which columns may hold names or durations, whatever the table's shape."""

from collections.abc import Sequence

from . import vocabulary as known
from .clues import holds_marks, holds_names, is_text
from .grid import LOOKAHEAD
from .guesses import side_roles
from .roles import NOT_WORK, Role, Roles
from .table import Column, Table
from .words import is_identifier, means, means_only

NAMES = known.JOB | known.MACHINE | known.PARTY


def is_headed(table: Table) -> bool:
    headings = [column.heading for column in table.columns]
    return table.index is not None or is_text(headings[1:] or headings)


def is_name_column(column: Column, columns: Sequence[Column]) -> bool:
    """In the first column, X and Y are names, unless another column is headed as those."""
    if not (holds_names(column) and holds_marks(column)):
        return holds_names(column)
    others = (
        k for k in columns[1:LOOKAHEAD] if means_only(k.heading, known.JOB) and holds_names(k)
    )
    return column is columns[0] and (means(column.heading, NAMES) or not any(others))


def sorted_out(
    table: Table, roles: Roles, is_nameless: bool = False
) -> tuple[list[Column], dict[Column, Role]]:
    """The columns that may be names or durations, and why each of the others is neither."""
    columns, aside = table.columns, {}
    if not is_headed(table):
        return columns, {}
    side = side_roles(columns)
    numeric = sum(not is_name_column(k, columns) and k not in side for k in columns[:LOOKAHEAD])
    for column in columns:
        reason = side.get(column)
        if means_only(column.heading, known.PLACE):
            is_counted = not holds_names(column) and not reason
            other_numeric = numeric - 1 if is_counted else numeric
            reason = NOT_WORK if other_numeric > 1 else None
        if reason and not roles.is_stated(column):
            aside[column] = reason
    others = [k for k in columns[1:LOOKAHEAD] if k not in aside and is_name_column(k, columns)]
    is_needed = not is_nameless and not any(means(k.heading, NAMES) or numeric > 1 for k in others)
    if is_needed and (aside.get(columns[0]) == NOT_WORK or holds_names(columns[0])):
        aside.pop(columns[0], None)  # Nothing else could name the jobs.
    return [column for column in columns if column not in aside], aside


def heads_names(column: Column) -> bool:
    return means_only(column.heading, known.JOB) or is_identifier(column.heading)


def name_parts(columns: Sequence[Column]) -> list[Column]:
    parts = [k for k in columns if means_only(k.heading, known.NAME_PART | known.NAME)]
    return parts if len(parts) > 1 and any(means(k.heading, known.NAME_PART) for k in parts) else []

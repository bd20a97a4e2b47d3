"""From a table to named durations: what stands beside them, then the shape, then the cells."""

from .._base.errors import InputError
from .._base.remedies import option
from .._parse.counting import Durations
from .beside import IN_THE_SHAPE, set_aside_terms
from .choices import VISITS, Choices
from .columns import is_headed
from .form import as_plain_grid, set_aside_counts, set_aside_own
from .long import read_long
from .long_shape import long_shape
from .roles import Roles
from .table import Table
from .wide import read_wide
from .wide_shape import wide_shape


def read_table(table: Table, choices: Choices, roles: Roles | None = None) -> Durations:
    """`roles` records the reading, as far as it gets."""
    roles = roles or Roles(table, VISITS, choices)
    whole, free, question = _sorted(table, roles, choices)
    if long := long_shape(free, roles, choices):
        return read_long(whole, long, roles, choices)
    if choices.transpose:
        kept = [
            column
            for column in table.columns
            if roles.of(column) != "ignore" or not roles.is_stated(column)
        ]
        whole, free, question = _sorted(table.with_columns(kept).transposed(), roles, choices)
    return read_wide(whole, wide_shape(free, roles, choices), roles, choices, question)


def _sorted(table: Table, roles: Roles, choices: Choices) -> tuple[Table, Table, str]:
    """The table, the part of it that may be names or durations, and any question of a grid."""
    roles.begin(table)
    question = ""
    if is_headed(table) and choices.columns is None and choices.shape not in ("matrix", "bare"):
        set_aside_own(table, roles)
        table, question = as_plain_grid(table, [k for k in table.columns if roles.of(k) is None])
        set_aside_terms(table, roles, choices)
        set_aside_counts(table, roles, choices)
    columns = [column for column in table.columns if roles.of(column) in IN_THE_SHAPE]
    if not columns:
        raise InputError(f"{option('ignore')} leaves no column")
    return table, table.with_columns(columns), question

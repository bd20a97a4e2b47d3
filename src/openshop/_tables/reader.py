"""From a table to its visits, in four steps.

1. Each column gets a profile (profile.py).
2. One ordered list of guesses gives it a role (visit_roles.py).
3. The roles decide the layout, which is melted into visits (melt_list.py, melt_grid.py).
4. People and hosts get their names, and the visits are counted (work.py). They stay in arrays
   unless one of them says more than a matrix can, so a million numbers are read quickly.
"""

from .._base.errors import InputError
from .._base.remedies import option
from .._parse.counting import Durations
from .choices import VISITS, Choices
from .headings import with_plain_headings
from .hosts_column import has_hosts, state_columns
from .melt_grid import melt_grid
from .melt_list import melt_list
from .namesakes import note_ignored_namesakes
from .roles import Roles
from .survey import Survey, decide
from .table import Table
from .visit_roles import GUESSES
from .work import work_from


def read_table(table: Table, choices: Choices, roles: Roles | None = None) -> Durations:
    """`roles` records the reading, as far as it gets."""
    roles = roles or Roles(table, VISITS, choices)
    survey, question = _surveyed(table, roles, choices)
    if choices.transpose and not has_hosts(survey):
        kept = [k for k in table.columns if roles.of(k) != "ignore" or not roles.is_stated(k)]
        survey, question = _surveyed(table.with_columns(kept).transposed(), roles, choices)
    melted = melt_list(survey) if has_hosts(survey) else melt_grid(survey, question)
    note_ignored_namesakes(survey, melted.table)
    return work_from(melted, survey)


def _surveyed(table: Table, roles: Roles, choices: Choices) -> tuple[Survey, str]:
    """Also any question that a form asked above its ticks."""
    table, question = with_plain_headings(table, roles, choices)
    survey = Survey(table, roles, choices)
    if len(survey.having("ignore")) == len(survey.columns):
        raise InputError(f"{option('ignore')} leaves no column")
    state_columns(survey)
    decide(survey, GUESSES)
    return survey, question

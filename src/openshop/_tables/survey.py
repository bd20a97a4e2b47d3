"""Step 2 of reading: an ordered list of guesses gives each column its role."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from .._base.errors import InputError
from .._base.messages import input_error
from .._base.remedies import Remedy
from .choices import Choices
from .profile import Profile
from .roles import Role, Roles, way_out
from .table import Table


class Survey:
    """The profiles of a table's columns, with the roles that they have so far."""

    def __init__(self, table: Table, roles: Roles, choices: Choices) -> None:
        self.table, self.roles, self.choices = table, roles, choices
        self.columns = [Profile(column, choices.known) for column in table.columns]

    def free(self) -> list[Profile]:
        """Those that have no role yet."""
        return [each for each in self.columns if each.number not in self.roles.columns]

    def having(self, *roles: str) -> list[Profile]:
        return [each for each in self.columns if self.roles.of(each.column) in roles]

    def question(self, column: Profile, cause: str, *roles: str) -> InputError:
        """About a column that could have any of these roles. The likeliest comes first."""
        ways = way_out(self.table, column.column, *roles)
        return input_error(cause, ways, at=self.table.place(None, column.column))


class Guess(NamedTuple):
    """`find` returns the columns that get the role, or raises a question. `reason` is shown."""

    role: str
    reason: str
    find: Callable[[Survey], Iterable[Profile]]
    remedy: Remedy | None = None


def decide(survey: Survey, guesses: Sequence[Guess]) -> None:
    """The first guess that finds a column gives it its role."""
    for role, reason, find, remedy in guesses:
        found = [each.column for each in find(survey)]
        survey.roles.assign(found, Role(role, reason, remedy))

"""Step 2 of reading: an ordered list of guesses gives each column its role."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from .._base.errors import InputError
from .._base.messages import input_error
from .._base.remedies import Remedy
from .choices import Choices
from .clues import is_text
from .profile import Profile
from .roles import Role, Roles, way_out
from .table import Table


class Survey:
    """The profiles of a table's columns, with the roles that they have so far."""

    def __init__(self, table: Table, roles: Roles, choices: Choices) -> None:
        self.table, self.roles, self.choices = table, roles, choices
        self.columns = [Profile(column, choices.known) for column in table.columns]
        headings = [column.heading for column in table.columns]
        self.is_headed = table.index is not None or is_text(headings[1:] or headings)
        self.has_header = True  # Of a grid: the guess that finds its names may find otherwise.

    @property
    def is_form(self) -> bool:
        return "timestamp" in (role.name for role in self.roles.columns.values())

    @property
    def has_tick_length(self) -> bool:
        """Whether a visit has a length where the table gives none."""
        return self.choices.tick is not None or bool(self.choices.ticks)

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
    when: Callable[[Survey], bool] | None = None  # The tables for which it is tried.
    is_final: bool = False  # Whether it takes the place of an earlier guess.


def decide(survey: Survey, guesses: Sequence[Guess]) -> None:
    """The first guess that finds a column gives it its role."""
    for guess in guesses:
        if guess.when is None or guess.when(survey):
            found = [each.column for each in guess.find(survey)]
            for column in found if guess.is_final else ():
                del survey.roles.columns[column.number]
            survey.roles.assign(found, Role(guess.role, guess.reason, guess.remedy))

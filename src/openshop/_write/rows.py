"""The rows that the views of a plan are made of. Times are in the user's numbers."""

from typing import NamedTuple

from .._base.numbers import Number
from .._model.solution import Cause
from .._plan import LeftOut


class Usage(NamedTuple):
    machine: str
    owned: int
    rented: int
    load: Number
    share: float
    position: int  # Of the machine in the problem.

    def copies(self, headings: list[str]) -> list[int]:
        """The cells under `Overview.copy_headings`."""
        return [self.owned, self.rented][: len(headings)]


class Visit(NamedTuple):
    """A segment. `position` is that of its visit in the problem, which holds all the `lanes`."""

    job: int
    machine: int
    lane: int
    start: Number
    end: Number
    duration: Number
    position: int
    lanes: tuple[int, ...]
    about: str = ""


class Rest(NamedTuple):
    """Of a job, or else of one lane."""

    job: int | None
    lane: int | None
    start: Number
    end: Number
    duration: Number


class Request(LeftOut):
    """`wanted` has its label and all of its needs, of which `machine` shows only the first."""

    wanted: str
    position: int  # Of the visit in the problem.
    needs: str  # The same in two parts, for a table.
    about: str
    cause: Cause


class Stay(NamedTuple):
    """When a job first starts and last ends, and how long it waits in between."""

    start: Number
    end: Number
    waiting: Number


class Lane(NamedTuple):
    machine: str
    copy: str  # What tells it from the machine's other copies, if there are any.
    is_rented: bool

    def __str__(self) -> str:
        return self.machine + self.copy + (" (rented)" if self.is_rented else "")

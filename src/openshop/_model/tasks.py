"""A problem with whole visits, as tasks that need resources. Times are in steps."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .._base.numbers import Number
from .clock import Clock
from .rules import Hours, Route

NOWHERE = -1  # In place of a start at which no visit can begin any more.


class Resource(NamedTuple):
    """A job or a machine. `least` is the number of visits that it should get, `most` its limit."""

    name: str
    owned: int = 1
    rentable: int = 0
    price: int = 0
    hours: Hours | None = None
    changeover: int = 0
    place: str | None = None
    least: int = 0
    most: int | None = None


class Need(NamedTuple):
    """Any one of these machines."""

    machines: tuple[int, ...]


class Placement(NamedTuple):
    """Where a task stands: its start, and a machine and a copy for each of its needs."""

    task: int
    start: int
    machines: tuple[int, ...]
    copies: tuple[int, ...]


class RestTaken(NamedTuple):
    owner: str  # "job" or "machine".
    who: int
    copy: int
    start: int
    length: int


class Task(NamedTuple):
    """It holds its job, and a different machine for each need, from its start to its end.

    It can't start before `release`, or end after `due`. One that has begun is pinned to its
    `previous` placement, whatever the rules now say.
    """

    id: int
    job: int
    needs: tuple[Need, ...]
    length: int
    release: int = 0
    due: int | None = None
    rank: int | None = None
    is_required: bool = True
    previous: Placement | None = None
    is_pinned: bool = False

    def held_at(self, placement: Placement) -> "Task":
        """The same task, which must now take place just there."""
        return self._replace(
            needs=tuple(Need((machine,)) for machine in placement.machines),
            release=placement.start,
            due=placement.start + self.length,
            is_required=True,
        )


class Shop(NamedTuple):
    """All that the engine for whole visits knows of a problem. The rules are those of `Rules`."""

    jobs: Sequence[Resource]
    machines: Sequence[Resource]
    tasks: Sequence[Task]
    budget: int
    step: Number
    clock: Clock | None = None
    travel: int = 0
    travel_between: Mapping[Route | None, int] = {}
    order: Mapping[int, frozenset[int]] = {}
    may_span_breaks: bool = False  # As the pieces of an interrupted visit may.

    def cost(self, rented: Sequence[int]) -> int:
        return sum(k.price * count for k, count in zip(self.machines, rented, strict=True))

    def copies(self, rented: Sequence[int]) -> list[int]:
        return [k.owned + count for k, count in zip(self.machines, rented, strict=True)]

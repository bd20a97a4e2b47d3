"""A problem with whole visits, as tasks that need resources. Times are in steps."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from .._base.numbers import Number
from .clock import Clock
from .days import NO_DAYS, Days
from .rules import Hours, Route

NOWHERE = -1  # In place of a start at which no visit can begin any more.


class Resource(NamedTuple):
    """A job or a machine. `least` is the number of visits that it should get, `most` its limit.

    A machine whose copies must be told apart is a resource for each `copy`, and all of those have
    it as their `origin`. Whoever has rests has a `lane`: a further machine, which its visits hold
    without any changeover, and which is all that its rests need.
    """

    name: str
    owned: int = 1
    rentable: int = 0
    price: int = 0
    hours: Hours | None = None
    changeover: int = 0
    place: str | None = None
    least: int = 0
    most: int | None = None
    most_days: int | None = None
    is_compact: bool = False
    origin: int | None = None  # None for a job or a lane.
    copy: int = 0
    lane: int | None = None


class Need(NamedTuple):
    """Any one of these machines. `source` is the machine or the pool that the problem named."""

    machines: tuple[int, ...]
    source: int | None = None
    each_time: Literal["same", "different"] | None = None  # Among its job's needs of that source.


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
    `previous` placement, whatever the rules now say. A rest has a job of its own. To move it
    counts in no aim, so its previous start is only `preferred`.
    """

    id: int
    job: int
    needs: tuple[Need, ...]
    length: int
    release: int = 0
    due: int | None = None
    rank: int | None = None
    is_required: bool = True
    hours: Hours | None = None
    previous: Placement | None = None
    is_pinned: bool = False
    is_rest: bool = False
    preferred: int | None = None

    def held_at(self, start: int, machines: Sequence[tuple[int, ...]]) -> "Task":
        """The same task, which must now take place then, and on one of these for each need."""
        needs = [k._replace(machines=own) for k, own in zip(self.needs, machines, strict=True)]
        return self._replace(
            needs=tuple(needs), release=start, due=start + self.length, is_required=True
        )


class Shop(NamedTuple):
    """All that the engine for whole visits knows of a problem. The rules are those of `Rules`.

    The problem's own visits, jobs and machines come first, at their own indices. With listed
    `days`, every time here is stretched by the nights, and there is no clock.
    """

    jobs: Sequence[Resource]
    machines: Sequence[Resource]
    tasks: Sequence[Task]
    budget: int
    step: Number
    clock: Clock | None = None
    travel: int = 0
    travel_between: Mapping[Route | None, int] = {}
    order: Mapping[int, frozenset[int]] = {}
    pools: Mapping[int, tuple[int, ...]] = {}  # The members of each, by its source.
    days: Days = NO_DAYS
    may_span_breaks: bool = False  # As the pieces of an interrupted visit may.
    now: int = 0

    def cost(self, rented: Sequence[int]) -> int:
        return sum(k.price * count for k, count in zip(self.machines, rented, strict=True))

    def copies(self, rented: Sequence[int]) -> list[int]:
        return [k.owned + count for k, count in zip(self.machines, rented, strict=True)]

"""What a solver returns, in steps and coins."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from .previous import Previous
from .rules import Part
from .tasks import Placement, RestTaken, Task
from .timetable import Timetable

Kind = Literal["job", "machine", "cost", "empty", "search", "bound", "pool", "clique"]


class Reason(NamedTuple):
    """What rules out a makespan. The fields are those of `Proof`."""

    kind: Kind
    job: int | None = None
    machine: int | None = None
    work: int | None = None
    copies: int | None = None
    cost: int | None = None
    pools: tuple[int, ...] = ()  # Those whose `copies` members together have too much `work`.


Cause = Literal["hours", "full", "busy", "max_visits", "max_visitors", "max_days", "each_time"]
Aim = Literal["lost", "moved", "shortfall", "rank"]


class Gap(NamedTuple):
    """The first aim of choosing that is not proven met, and by how much a plan could be better."""

    aim: Aim
    size: int
    rank: int = 0


class Solution(NamedTuple):
    """No plan is shorter than `lower_bound`, and `reason` rules out one step less.

    `is_cheapest` says whether it is proven that no cheaper rental meets the deadline, or without
    one, this makespan. Where visits are listed, the timetable has operations of its own: one for
    each machine that a placed visit holds.
    """

    timetable: Timetable
    rented: Sequence[int]
    lower_bound: int
    reason: Reason
    is_cheapest: bool = True
    is_in_rounds: bool = False  # Whether few rounds were the aim.
    left_out: Sequence[tuple[int, Cause]] = ()  # Each operation, with what keeps it out.
    gap: Gap | None = None
    previous: Previous | None = None
    is_waiting_least: bool = False
    score: tuple[int, ...] = ()  # The aims before the waiting, in their order. Less is better.
    proven: int = 0  # How many of the first aims are proven met.
    listed: Sequence[Placement] | None = None  # In order of start, where the visits are listed.
    rests: Sequence[RestTaken] = ()
    idle: int | None = None  # The waiting with the gaps of compact machines, where there are any.

    def placements(self) -> Sequence[Placement]:
        """Of whole visits, in order of start. `task` is the visit's place in the problem."""
        if self.listed is not None:
            return self.listed
        timetable, machine_of = self.timetable, self.timetable.operations.machine_of
        rows = zip(timetable.operation, timetable.start, timetable.copy, strict=True)
        return [Placement(at, start, (machine_of[at],), (copy,)) for at, start, copy in rows]

    def sketch(self) -> "Sketch":
        return Sketch(self.rented, self.placements(), self.rests, self.proven)


class Sketch(NamedTuple):
    """A plan with whole visits that a search can start from."""

    rented: Sequence[int]
    placements: Sequence[Placement]
    rests: Sequence[RestTaken] = ()
    proven: int = 0  # As in `Solution`, where the problem is the same.


class Offer(NamedTuple):
    """A point of the curve. `more` has the change in each rental since the point before.

    The last point is proven only if no rental at all finishes sooner.
    """

    cost: int
    makespan: int
    more: dict[int, int]
    is_proven: bool = True
    sketch: Sketch | None = None


class NoSolution(Exception):
    """Raised by a solver. A reason of the kind "bound" means only that the search ran out."""

    def __init__(
        self,
        reason: Reason,
        *,
        earliest: int | None = None,
        is_earliest_proven: bool = True,
        enough: int | None = None,
        blames_rules: bool = False,
        conflict: Sequence[Part] = (),
        crowd: Sequence[Task] = (),
    ) -> None:
        self.reason = reason
        self.earliest = earliest  # Set where a deadline is what can't be met.
        self.is_earliest_proven = is_earliest_proven
        self.enough = enough  # A budget with which there is a plan.
        self.blames_rules = blames_rules  # No rental allows a plan.
        self.conflict = conflict  # The rules that are the cause, where the solver knows them.
        self.crowd = crowd  # A few tasks that can't all fit, where those are the cause.

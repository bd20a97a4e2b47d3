"""What a solver returns, in steps and coins."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from .timetable import Timetable

Kind = Literal["job", "machine", "cost", "empty", "search", "bound"]


class Reason(NamedTuple):
    """What rules out a makespan. The fields are those of `Proof`."""

    kind: Kind
    job: int | None = None
    machine: int | None = None
    work: int | None = None
    copies: int | None = None
    cost: int | None = None


class Solution(NamedTuple):
    """No plan is shorter than `lower_bound`, and `reason` rules out one step less.

    `is_cheapest` says whether it is proven that no cheaper rental meets the deadline, or without
    one, this makespan.
    """

    timetable: Timetable
    rented: Sequence[int]
    lower_bound: int
    reason: Reason
    is_cheapest: bool = True
    is_in_rounds: bool = False  # Whether few rounds were the aim.


class Offer(NamedTuple):
    """A point of the curve. `more` has the change in each rental since the point before."""

    cost: int
    makespan: int
    more: dict[int, int]
    is_proven: bool = True


class Rule(NamedTuple):
    """One rule of a problem: the name of its argument, and its job or machine if it has one."""

    name: str
    owner: int | None = None


class NoSolution(Exception):
    """Raised by a solver. A reason of the kind "bound" means only that the search ran out."""

    def __init__(self, reason: Reason, earliest: int | None = None) -> None:
        self.reason = reason
        self.earliest = earliest  # Set where a deadline is what can't be met.
        self.is_earliest_proven = True
        self.conflict: Sequence[Rule] = ()  # Rules that can't all be kept.
        self.enough: int | None = None  # A budget with which there is a plan.

"""What a solver returns, in steps and coins."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from .timetable import Timetable

Kind = Literal["job", "machine", "cost", "empty"]


class Reason(NamedTuple):
    """What rules out a makespan. The fields are those of `Proof`."""

    kind: Kind
    job: int | None = None
    machine: int | None = None
    work: int | None = None
    copies: int | None = None
    cost: int | None = None


class Solution(NamedTuple):
    """No plan is shorter than `lower_bound`, and `reason` rules out one step less."""

    timetable: Timetable
    rented: Sequence[int]
    lower_bound: int
    reason: Reason


class Offer(NamedTuple):
    """A point of the curve. `more` has the change in each rental since the point before."""

    cost: int
    makespan: int
    more: dict[int, int]


class NoSolution(Exception):
    """Raised by a solver. `earliest` is set where a deadline is what can't be met."""

    def __init__(self, reason: Reason, earliest: int | None = None) -> None:
        self.reason, self.earliest = reason, earliest

"""The score of a schedule: a number for each aim, of which less is better."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import NamedTuple

# The places in a score, or tiers. `order_of_aims` says which counts first.
MISSING = 0  # Required tasks that are out, or past their hours.
LOST = 1  # Requests of the previous plan that are out.
MOVED = 2
SHORTFALL = 3
SQUARES = 4  # Of each job's number of visits, added up. The less, the more even the share.
FINISH = 5
COST = 6
DAYS = 7  # Beyond each job's first.
LOADS = 8  # The squares of the busy time of the pools' members, added up.
WAITING = 9  # With the gaps of compact machines.
FIRST_RANK = 10  # From here on, the requests of each rank that are out.

OUT = -1  # In place of a start.
NEW, GONE = -1, -2  # In place of a previous start: there was none, or the task can't keep it.


def order_of_aims(ranks: int, has_deadline: bool) -> list[int]:
    """The first tier in which two schedules differ decides."""
    counts = [MISSING, LOST, MOVED, SHORTFALL, *range(FIRST_RANK, FIRST_RANK + ranks), SQUARES]
    return [*counts, *([COST, FINISH] if has_deadline else [FINISH, COST]), DAYS, LOADS, WAITING]


class Schedule(NamedTuple):
    """A start in grains for each task, and a machine for each need. Copies are numbered last.

    It is a plan if nothing is missing.
    """

    starts: array[int]
    machines: array[int]
    rented: Sequence[int]
    score: Sequence[int] = ()

    @property
    def makespan(self) -> int:
        return self.score[FINISH]

    def values(self, aims: Sequence[int]) -> list[int]:
        return [self.score[aim] for aim in aims]

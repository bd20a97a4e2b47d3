"""The visits of a plan of whole visits, each with what it asked for and what it got."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .instance import Instance
from .solution import Solution


class Placed(NamedTuple):
    """`visit` is its index in `Instance.visits()`. Times are in steps."""

    visit: int
    job: int
    about: str | None
    start: int
    end: int
    machines: tuple[int, ...]
    copies: tuple[int, ...]


def placed(instance: Instance, solution: Solution) -> list[Placed]:
    """In order of start. A visit that has begun keeps the length that it had."""
    visits, result = instance.visits(), []
    past = solution.previous.past() if solution.previous else {}
    for at, start, machines, copies in solution.placements():
        visit = visits[at]
        end = start + (past[at].steps if at in past else visit.steps)
        result.append(Placed(at, visit.job, visit.about, start, end, machines, copies))
    return result


def positions(solution: Solution) -> Sequence[int]:
    """For each segment, the index of its visit."""
    if solution.listed is None:
        return solution.timetable.operation
    return [each.task for each in solution.listed for _ in each.machines]


def day_of(instance: Instance, start: int) -> int:
    """Which of the listed days a start lies in, from 0. Where none are listed, all is one day."""
    return instance.clock.day_of(instance.time(start)) if instance.clock else 0


def days_by_job(instance: Instance, visits: Iterable[Placed]) -> dict[int, set[int]]:
    days = defaultdict(set)
    for visit in visits:
        days[visit.job].add(day_of(instance, visit.start))
    return dict(days)

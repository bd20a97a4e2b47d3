"""Each task's release, due time and tail, from its hours, its job's past and the order."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple, Protocol

from .calendars import NEVER, Calendar


class Source(Protocol):
    """What is known of the tasks before they are narrowed."""

    count: int
    travel: int
    has_hours: bool
    of_job: list[list[int]]
    is_required: list[bool]
    is_pinned: list[bool]
    is_rest: list[bool]
    duration: array[int]
    own_release: array[int]
    own_due: array[int]

    def calendar(self, task: int) -> Calendar: ...
    def depth(self, task: int) -> int: ...
    def walk(self, task: int, later: int) -> int: ...
    def precedes(self, task: int, later: int) -> bool: ...


class Limits(NamedTuple):
    release: array[int]  # NEVER for a task that fits nowhere.
    due: array[int]
    tail: array[int]  # That of a rest is below 0, so that it never counts for the finish.
    pairs: list[tuple[int, int]]  # Each task that must come before another. Neither has begun.


def narrowed(tasks: Source) -> Limits:
    """A request may be left out, so it narrows no other task."""
    limits = Limits(tasks.own_release[:], tasks.own_due[:], array("q", [0]) * tasks.count, [])
    for members in tasks.of_job:
        past = [task for task in members if tasks.is_pinned[task]]
        route = sorted((task for task in members if not tasks.is_pinned[task]), key=tasks.depth)
        if tasks.has_hours or any(map(tasks.depth, route)):
            later = _forwards(tasks, limits, route, past)
            _backwards(tasks, limits, route, later)
    for rest in compress(range(tasks.count), tasks.is_rest):
        limits.tail[rest] = -tasks.own_due[rest]
    return limits


def _forwards(
    tasks: Source, limits: Limits, route: list[int], past: list[int]
) -> dict[int, list[int]]:
    """Sets the releases. Gives the required tasks that must follow each."""
    release, later = limits.release, {task: list[int]() for task in route}
    for at, task in enumerate(route):
        earlier = [k for k in route[:at] if tasks.precedes(k, task)] if tasks.depth(task) else []
        moment = 0
        for other in sorted(earlier, key=release.__getitem__):
            limits.pairs.append((other, task))
            if tasks.is_required[other]:
                moment = max(moment, release[other]) + tasks.duration[other] + tasks.travel
            if tasks.is_required[task]:
                later[other].append(task)
        moment = max(moment, release[task], _after(tasks, task, past))
        release[task] = tasks.calendar(task).earliest_start(moment, tasks.duration[task])
    return later


def _after(tasks: Source, task: int, past: Sequence[int]) -> int:
    if any(tasks.precedes(task, other) for other in past):
        return NEVER
    return max((tasks.own_due[other] + tasks.walk(other, task) for other in past), default=0)


def _backwards(
    tasks: Source, limits: Limits, route: list[int], later: dict[int, list[int]]
) -> None:
    due = limits.due
    for task in reversed(route):
        moment = NEVER
        for other in sorted(later[task], key=due.__getitem__, reverse=True):
            limits.tail[task] += tasks.duration[other] + tasks.travel
            if due[other] < NEVER:
                moment = min(moment, due[other]) - tasks.duration[other] - tasks.travel
        due[task] = tasks.calendar(task).latest_end(min(moment, due[task]), tasks.duration[task])

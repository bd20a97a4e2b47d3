"""From a schedule to placements: each need gets a copy of its machine."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Mapping
from heapq import heappop, heappush
from typing import NamedTuple

from ..._model.tasks import Placement
from .calendars import NEVER
from .score import OUT, Schedule
from .tasks import Tasks


class Stay(NamedTuple):
    """On one machine. Of those that start together, one that has not moved chooses first."""

    start: int
    has_moved: bool
    need: int
    end: int
    copy: int | None  # The one that it had in the previous plan.


def placements_of(tasks: Tasks, schedule: Schedule) -> list[Placement]:
    stays: dict[int, list[Stay]] = defaultdict(list)
    copy_of = _previous_copies(tasks, schedule)
    for need, (task, machine) in enumerate(zip(tasks.task_of, schedule.machines, strict=True)):
        start = schedule.starts[task]
        if start != OUT and not tasks.is_over[need]:
            end = start + tasks.duration[task] + tasks.changeover[machine]
            has_moved = start != tasks.was[task]
            stays[machine].append(Stay(start, has_moved, need, end, copy_of.get(need)))
    copies = tasks.shop.copies(schedule.rented)
    for machine, own in stays.items():
        own.sort()
        if copies[machine] > 1 and any(stay.copy is not None for stay in own):
            copy_of.update(_as_before(own, copies[machine]))
        else:
            copy_of.update(_lowest_free(own))
    result = []
    for task, start in enumerate(schedule.starts):
        if start != OUT:
            machines = tuple([schedule.machines[need] for need in tasks.needs_of(task)])
            numbers = tuple([copy_of[need] for need in tasks.needs_of(task)])
            result.append(Placement(task, start * tasks.grain, machines, numbers))
    return result


def _previous_copies(tasks: Tasks, schedule: Schedule) -> dict[int, int]:
    """By need, where it has the same machine as before."""
    result = {}
    for at, task in enumerate(tasks.shop.tasks):
        if task.previous:
            before = dict(zip(task.previous.machines, task.previous.copies, strict=True))
            for need in tasks.needs_of(at):
                if schedule.machines[need] in before:
                    result[need] = before[schedule.machines[need]]
    return result


def _lowest_free(stays: list[Stay]) -> dict[int, int]:
    """This uses as few copies as can be."""
    result, free, busy = {}, list[int](), list[tuple[int, int]]()
    for stay in stays:
        while busy and busy[0][0] <= stay.start:
            heappush(free, heappop(busy)[1])
        result[stay.need] = heappop(free) if free else len(busy)
        heappush(busy, (stay.end, result[stay.need]))
    return result


def _as_before(stays: list[Stay], copies: int) -> dict[int, int]:
    """In order of start, any free copy will do. What has not moved has a claim on its own."""
    claims: dict[int, deque[int]] = defaultdict(deque)  # By copy, the starts that claim it.
    for stay in stays:
        if stay.copy is not None and not stay.has_moved:
            claims[stay.copy].append(stay.start)
    free_at = [0] * min(copies, len(stays) + max(stay.copy or 0 for stay in stays))
    result = {}
    for stay in stays:
        if stay.copy is not None and not stay.has_moved:
            claims[stay.copy].popleft()
        free = [copy for copy, moment in enumerate(free_at) if moment <= stay.start]
        result[stay.need] = _least_missed(stay, {k: (claims[k] or [NEVER])[0] for k in free})
        free_at[result[stay.need]] = stay.end
    return result


def _least_missed(stay: Stay, next_claim: Mapping[int, int]) -> int:
    """Its own, or the one that is claimed soonest after its end, or else latest before that."""
    harmless = [copy for copy, moment in next_claim.items() if moment >= stay.end]
    may_keep = harmless if stay.has_moved else next_claim
    if stay.copy is not None and stay.copy in may_keep:
        return stay.copy
    if harmless:
        return min(harmless, key=next_claim.__getitem__)
    return max(next_claim, key=next_claim.__getitem__)

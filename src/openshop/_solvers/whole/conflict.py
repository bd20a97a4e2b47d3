"""Narrowing an impossible problem down to a few rules that can't all be kept."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..._model.instance import Instance
from ..._model.previous import Previous
from ..._model.rules import BREAKS, NO_RULES, Part
from ..._model.shops import shop_of
from ..._model.solution import NoSolution
from ..._model.tasks import Shop, Task
from ..effort import Effort
from . import budgets, proof_times
from .bounds import Bounds
from .hall import crowd_among
from .state import State
from .tasks import Tasks

MAX_TESTS = 60
MAX_TESTED_TASKS = 100_000  # Over all tests, which keeps them to a few seconds.


def conflict(
    instance: Instance,
    previous: Previous | None,
    parts: Sequence[Part],
    failure: NoSolution,
    effort: Effort,
) -> list[Part]:
    """A rule is dropped only once it is proven that the rest still allow no plan."""
    concerned = _concerned(shop_of(instance, previous), failure)
    jobs = {task.job for task in concerned}
    machines = {machine for task in concerned for machine in _machines(task)}
    kept = [k for k in parts if k.owner is None or k.owner in (jobs if k.is_of_a_job else machines)]
    if instance.clock and instance.clock.before_breaks:
        kept.append(BREAKS)
    tests = min(MAX_TESTS, MAX_TESTED_TASKS // len(concerned))
    for batch in _batches(kept):
        if not tests or effort.is_stopped:
            break
        fewer, tests = [part for part in kept if part not in batch], tests - 1
        if (easier := _with_only(instance, fewer)) is None:
            continue
        shop = shop_of(easier, previous)
        shop = shop._replace(tasks=[shop.tasks[task.id] for task in concerned])
        if _still_fails(shop, failure, effort):
            kept[:] = fewer
    return kept


def _machines(task: Task) -> set[int]:
    return {machine for need in task.needs for machine in need.machines}


def _concerned(shop: Shop, failure: NoSolution) -> list[Task]:
    """Where one job or machine is the cause: its tasks, and those that the order ties to them."""
    tasks, reason, order = [k for k in shop.tasks if k.is_required], failure.reason, shop.order
    if failure.crowd:
        return list(failure.crowd)
    if reason.job is not None:
        return [task for task in tasks if task.job == reason.job]
    if (machine := reason.machine) is None:
        return tasks
    tied = {machine, *order.get(machine, ()), *(k for k in order if machine in order[k])}
    jobs = {task.job for task in tasks if machine in _machines(task)}
    return [k for k in tasks if k.job in jobs and (k.is_pinned or tied & _machines(k))]


def _batches(kept: list[Part]) -> Iterator[set[Part]]:
    """What to try without: each rule whole, and then ever smaller shares of what is still kept."""
    rules = [set(parts) for _, parts in groupby(kept, key=lambda part: part.name)]
    yield from sorted(rules, key=len, reverse=True)
    alone = {part for parts in rules if len(parts) == 1 for part in parts}
    size = len(kept)
    while size > 1:
        left = [part for part in kept if part not in alone]
        size = (min(size, len(left)) + 1) // 2
        for first in range(0, len(left), max(1, size)):
            yield set(left[first : first + size])


def _with_only(instance: Instance, kept: Sequence[Part]) -> Instance | None:
    """None where some hours repeat daily without the breaks that make them do so."""
    all_rules = instance.rules or NO_RULES
    rules = all_rules.only(part for part in kept if part != BREAKS)
    if BREAKS in kept:
        return instance._replace(rules=rules)
    if any(hours.daily for hours in [*rules.job_hours.values(), *rules.machine_hours.values()]):
        return None
    return instance._replace(rules=rules, clock=None)


def _still_fails(shop: Shop, failure: NoSolution, effort: Effort) -> bool:
    tasks = Tasks(shop)
    if failure.crowd:
        return bool(crowd_among(tasks, range(tasks.count)))
    bounds = Bounds(tasks)
    if failure.reason.kind != "search":
        return bounds.obstacle(None, bounds.unlimited) == failure.reason
    if bounds.shortest(bounds.unlimited) is None:
        return True
    state = State(bounds, bounds.unlimited)
    if not (limit := budgets.EACH_CONFLICT * proof_times.for_a_plan(state, effort)):
        return False
    from .proofs import any_plan

    return any_plan(state, effort, limit).bound > 0

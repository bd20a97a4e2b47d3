"""Narrowing an impossible problem down to a few rules that can't all be kept."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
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
    shop = shop_of(instance, previous, backdates=True)
    concerned = _concerned(shop, failure)
    kept = _related(instance, shop, concerned, parts)
    if instance.clock and instance.clock.breaks:
        kept.append(BREAKS)
    tests = min(MAX_TESTS, MAX_TESTED_TASKS // len(concerned))
    for batch in _batches(kept):
        if not tests or effort.is_stopped:
            break
        fewer, tests = [part for part in kept if part not in batch], tests - 1
        if (easier := _with_only(instance, fewer)) is None:
            continue
        shop = shop_of(easier, previous, backdates=True)
        visits = [shop.tasks[task.id] for task in concerned]
        shop = shop._replace(tasks=visits + [task for task in shop.tasks if task.is_rest])
        if _still_fails(shop, failure, effort):
            kept[:] = fewer
    return kept


def _related(
    instance: Instance, shop: Shop, tasks: list[Task], parts: Sequence[Part]
) -> list[Part]:
    """The rules that bear on these tasks. Those that are only aims can't be in the way."""
    jobs, sources = {task.job for task in tasks}, _sources(shop, tasks)
    pools = {instance.pool_of(source) for source in sources}

    def owners(part: Part) -> Container[int | None]:
        return pools if part.name == "each_time" else jobs if part.is_of_a_job else sources

    rules = [part for part in parts if part.name not in ("compact", "min_visitors")]
    return [part for part in rules if part.owner is None or part.owner in owners(part)]


def _sources(shop: Shop, tasks: Sequence[Task]) -> set[int]:
    """The machines that they may use, and the pools that they name."""
    needs = {need for task in tasks for need in task.needs}
    origins = {shop.machines[machine].origin for need in needs for machine in need.machines}
    return {k for k in origins | {need.source for need in needs} if k is not None}


def _concerned(shop: Shop, failure: NoSolution) -> list[Task]:
    """Where one job or machine is the cause: its visits, and those that the order ties to them."""
    tasks = [task for task in shop.tasks if task.is_required and not task.is_rest]
    reason, order = failure.reason, shop.order
    if failure.crowd:
        return list(failure.crowd)
    if reason.job is not None:
        return [task for task in tasks if task.job == reason.job]
    if (machine := reason.machine) is None:
        return tasks
    tied = {machine, *order.get(machine, ()), *(k for k in order if machine in order[k])}
    jobs = {task.job for task in tasks if machine in _sources(shop, [task])}
    return [k for k in tasks if k.job in jobs and (k.is_pinned or tied & _sources(shop, [k]))]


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
    """None where the breaks can't go: listed days, and hours that repeat daily, need the clock."""
    all_rules = instance.rules or NO_RULES
    rules = all_rules.only(part for part in kept if part != BREAKS)
    if BREAKS in kept or not (instance.clock and instance.clock.breaks):
        return instance._replace(rules=rules)
    if instance.clock.day_ends:
        return None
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

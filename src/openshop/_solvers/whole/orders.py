"""The order in which the required tasks enter a first schedule."""

from __future__ import annotations

from array import array

from ..._model.operations import Operations
from ..effort import Effort
from ..preemptive.schedule import schedule
from ..preemptive.solver import rescue
from . import budgets, non_delay
from .bounds import Bounds
from .tasks import Tasks

PRIMED = 0.12  # Of the jobs.


def first_order(bounds: Bounds, copies: list[int], makespan: int, effort: Effort) -> list[int]:
    tasks = bounds.tasks
    is_all_owed = len(tasks.owed(range(tasks.count))) == tasks.count
    if is_all_owed and non_delay.suits(tasks, makespan):
        return non_delay.NonDelay(tasks, copies).order
    if is_all_owed and tasks.is_a_matrix and not tasks.has_rules:
        return _as_if_interruptible(bounds, copies, effort)
    return _by_urgency(tasks)


def _as_if_interruptible(bounds: Bounds, copies: list[int], effort: Effort) -> list[int]:
    """A preemptive plan often cuts no visit."""
    tasks = bounds.tasks
    operations = Operations(len(tasks.of_job), len(copies))
    operations.job_of, operations.durations = tasks.job_of, tasks.duration
    operations.machine_of = array("i", [need.machines[0] for need in tasks.needs])
    loads = [-(-load.groups[0].work // copies[k]) for k, load in bounds.loads.items()]
    makespan, scale = (
        max([bounds.longest, *loads]),
        0 if effort.is_stopped else min(effort.scale, 1),
    )
    if tasks.count <= budgets.SMALL:
        scale *= budgets.PREEMPTIVE_ORDER
    timetable = schedule(operations, copies, makespan, scale, effort.seed, None, rescue)
    return list(dict.fromkeys(timetable.operation))


def _by_urgency(tasks: Tasks) -> list[int]:
    """Job by job, with those first that must leave first."""

    def urgency(route: list[int]) -> tuple[int, int]:
        return max(tasks.due[k] for k in route), min(tasks.release[k] for k in route)

    routes = list(filter(None, map(tasks.owed, tasks.of_job)))
    if not tasks.pairs:
        order = [task for route in sorted(routes, key=urgency) for task in route]
        return sorted(order, key=tasks.can_move)
    ordered = {task for pair in tasks.pairs for task in pair}
    earlier = {first for first, _ in tasks.pairs}

    def lead(route: list[int]) -> int:
        return sum(tasks.duration[task] for task in route if task in earlier)

    def turn(task: int) -> tuple[bool, int]:
        """The tasks that are free of the order fill the gaps that the others leave."""
        return task not in ordered, tasks.depth(task)

    # A last machine stands idle until somebody gets there, so a few quick jobs go ahead.
    quick = {route[0] for route in sorted(routes, key=lead)[: int(PRIMED * len(routes))]}
    routes.sort(key=urgency)
    routes.sort(key=lambda route: route[0] not in quick or urgency(route)[1] > 0)
    return [task for route in routes for task in sorted(route, key=turn)]

"""The budget curve from the top down: each point is the best for one coin less than the last."""

from __future__ import annotations

from ..._model.instance import Instance
from ..._model.placements import sketch_of
from ..._model.shops import shop_of
from ..._model.solution import Offer
from ..effort import Effort
from .bounds import Bounds
from .copies import placements_of
from .driver import meet_aims
from .score import COST, FINISH, MISSING, Schedule
from .solver import bounds_for, solve_or_refuse
from .state import State


def offers(instance: Instance, effort: Effort) -> list[Offer]:
    effort.report(0, "finish", None)
    bounds = bounds_for(shop_of(instance))
    tasks, result, before = bounds.tasks, [], [0] * len(instance.machines)
    for point, is_proven in reversed(_points(bounds, effort)):
        sketch = sketch_of(tasks.shop, placements_of(tasks, point), point.rented)
        changes = enumerate(map(int.__sub__, sketch.rented, before))
        more, before = {machine: k for machine, k in changes if k}, list(sketch.rented)
        makespan = tasks.moment(point.makespan)
        result.append(Offer(point.score[COST], makespan, more, is_proven, sketch))
    return result


def _points(bounds: Bounds, effort: Effort) -> list[tuple[Schedule, bool]]:
    """The dearest first, each with whether it is proven."""
    state, points = State(bounds, bounds.unlimited), list[tuple[Schedule, bool]]()
    solve_or_refuse(state, effort, COST)
    top_bound = state.bound(FINISH)
    while state.has_plan:
        best, cheaper = state.best, State(bounds, state.best.score[COST] - 1)
        while points and points[-1][0].makespan >= best.makespan:
            points.pop()
        if cheaper.money >= 0:
            cheaper.best = best._replace(score=[1, *best.score[MISSING + 1 :]])  # To set out from.
            meet_aims(cheaper, effort, COST)
        needs_its_cost = cheaper.is_impossible
        if cheaper.has_plan:
            needs_its_cost = cheaper.bound(FINISH) > best.makespan
        is_shortest = best.makespan == (state.bound(FINISH) if points else top_bound)
        points.append((best, is_shortest and (state.is_met(COST) or needs_its_cost)))
        state = cheaper
    return points

"""The aims in their order: the finish, the cost and the waiting. A deadline swaps the first two."""

from __future__ import annotations

from itertools import pairwise

from ..._model.instance import Instance
from ..._model.solution import NoSolution, Offer, Reason, Solution
from ..options import ProgressCallback
from .calendars import NEVER
from .conflict import conflict
from .effort import Effort
from .optimiser import Found, Optimiser
from .timetables import rental_of, timetable_of
from .waiting import with_less_waiting


def solve(
    instance: Instance,
    deadline: int | None,
    effort: float,
    seed: int,
    progress: ProgressCallback | None,
    minds_waiting: bool = True,
) -> Solution:
    optimiser = Optimiser(instance, Effort(effort, seed, progress))
    visits, bounds = optimiser.visits, optimiser.bounds
    if deadline is None:
        budget = instance.budget
        best, bound = _shortest(optimiser, budget)
        best, least_cost = optimiser.cheapest(best, best.makespan)
    else:
        best, least_cost = _in_time(optimiser, min(deadline // visits.grain, bounds.horizon))
        budget = instance.cost(best.rented)
        best, bound = optimiser.shortest(budget, bounds.shortest(budget), best)
    copies = instance.copies(best.rented)
    starts = best.starts
    if minds_waiting:
        starts = with_less_waiting(instance, visits, starts, copies, optimiser.effort)
    timetable = timetable_of(instance.operations, visits, starts)
    rented = rental_of(timetable, instance.owned)
    reason = Reason("bound")
    if timetable.makespan == bound * visits.grain:
        reason = bounds.obstacle(bound - 1, budget) or Reason("search")
    is_cheapest = instance.cost(rented) <= least_cost
    return Solution(timetable, rented, bound * visits.grain, reason, is_cheapest)


def offers(
    instance: Instance, effort: float, seed: int, progress: ProgressCallback | None
) -> list[Offer]:
    """From the top down: each point is the best for one coin less than the point above."""
    optimiser = Optimiser(instance, Effort(effort, seed, progress))
    best, bound = _shortest(optimiser, optimiser.unlimited)
    points: list[tuple[Found, bool]] = []
    while best.makespan < NEVER:
        best, least_cost = optimiser.cheapest(best, best.makespan)
        while points and points[-1][0].makespan >= best.makespan:
            points.pop()
        budget, is_shortest = instance.cost(best.rented) - 1, best.makespan == bound
        cheaper, bound = Found(NEVER, (), best.starts), NEVER
        if budget >= 0 and (bound := optimiser.bounds.shortest(budget)) < NEVER:
            cheaper, bound = optimiser.shortest(budget, bound, cheaper)
        points.append((best, is_shortest and (least_cost > budget or bound > best.makespan)))
        best = cheaper
    result = []
    nothing = Found(NEVER, [0] * len(instance.machines), ())
    for (before, _), (point, is_proven) in pairwise([(nothing, True), *reversed(points)]):
        changes = enumerate(map(int.__sub__, point.rented, before.rented))
        more = {machine: change for machine, change in changes if change}
        makespan = point.makespan * optimiser.visits.grain
        result.append(Offer(instance.cost(point.rented), makespan, more, is_proven))
    return result


def _shortest(optimiser: Optimiser, budget: int) -> tuple[Found, int]:
    bounds = optimiser.bounds
    bound = bounds.shortest(budget)
    if bound < NEVER:
        best, bound = optimiser.shortest(budget, bound)
        if best.makespan < NEVER:
            return best, bound
    reason = bounds.obstacle(NEVER, budget) or Reason("search" if bound == NEVER else "bound")
    failure = NoSolution(reason)
    if budget < optimiser.unlimited and reason.kind not in ("job", "machine"):
        if not bounds.obstacle(bounds.horizon, optimiser.unlimited):
            richer, least_cost = optimiser.in_time(bounds.horizon)
            if richer.makespan < NEVER:
                failure.enough = optimiser.instance.cost(richer.rented)
                if failure.enough <= budget:  # The search had merely been unlucky.
                    return optimiser.shortest(budget, bound, richer)
            if least_cost < NEVER:
                raise failure
        failure.reason = Reason("search")
    if failure.reason.kind != "bound":
        failure.conflict = conflict(optimiser.instance, failure.reason, optimiser.effort)
    raise failure


def _in_time(optimiser: Optimiser, deadline: int) -> tuple[Found, int]:
    reason = optimiser.bounds.obstacle(deadline, optimiser.unlimited)
    if reason is None:
        best, least_cost = optimiser.in_time(deadline)
        if best.makespan <= deadline:
            return best, least_cost
    earliest, bound = _shortest(optimiser, optimiser.unlimited)
    if earliest.makespan <= deadline:
        return optimiser.cheapest(earliest, deadline)
    reason = reason or Reason("search" if least_cost == NEVER or bound > deadline else "bound")
    failure = NoSolution(reason, earliest.makespan * optimiser.visits.grain)
    failure.is_earliest_proven = earliest.makespan == bound
    raise failure

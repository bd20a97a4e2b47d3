"""Which solver takes a problem. Each is imported only if it is needed, for a quick start."""

from collections.abc import Iterable
from functools import partial
from math import inf
from typing import NamedTuple

from .._model.instance import Instance
from .._model.previous import Previous
from .._model.solution import Offer, Sketch, Solution
from .effort import Effort
from .options import DEFAULT_EFFORT
from .or_tools import note_any_missing_library
from .preemptive import solver as preemptive


class Goal(NamedTuple):
    """What is asked, besides the problem."""

    deadline: int | None = None
    minds_waiting: bool = True
    wants_rounds: bool = False
    previous: Previous | None = None


def solve(instance: Instance, goal: Goal, effort: Effort, known: Sketch | None = None) -> Solution:
    if instance.rules:
        note_any_missing_library()
    if effort.scale <= DEFAULT_EFFORT and effort.ends == inf:
        return solve_once(instance, goal, effort, known)
    from .passes import Passes

    passes = Passes(instance, goal.minds_waiting)
    return passes.best(partial(solve_once, instance, goal), effort, known)


def solve_once(
    instance: Instance, goal: Goal, effort: Effort, known: Sketch | None = None
) -> Solution:
    if instance.rules and instance.operations.durations:
        from .whole import solver

        asked = instance if goal.deadline is None else instance.all_required()
        return solver.solve(asked, goal.previous, goal.deadline, effort, goal.minds_waiting, known)
    solution = preemptive.solve(
        instance, goal.deadline, effort.scale, effort.seed, effort.report, goal.wants_rounds
    )
    timetable = solution.timetable
    pieces = len(set(timetable.start)) if goal.wants_rounds else timetable.interruptions
    solution = solution._replace(previous=goal.previous, score=(pieces,))
    effort.report(1, "interruptions", timetable.interruptions)
    if goal.wants_rounds or not (goal.minds_waiting and effort.scale):
        return solution
    from .whole.pieces import with_less_waiting

    copies = instance.copies(solution.rented)
    timetable = with_less_waiting(instance, timetable, copies, effort)
    return solution._replace(timetable=timetable, score=(timetable.interruptions,))


def offers(instance: Instance, effort: Effort) -> Iterable[Offer]:
    is_searched = instance.rules and instance.operations.durations
    if is_searched:
        note_any_missing_library()
    if not is_searched or (effort.scale <= DEFAULT_EFFORT and effort.ends == inf):
        return offers_once(instance, effort)
    from .passes import best_offers

    return best_offers(partial(offers_once, instance), effort)


def offers_once(instance: Instance, effort: Effort) -> Iterable[Offer]:
    if instance.rules and instance.operations.durations:
        from .whole import curve

        return curve.offers(instance.all_required(), effort)
    return preemptive.offers(instance)

"""Which solver takes a problem. Each is imported only if it is needed, for a quick start."""

from collections.abc import Iterable

from .._model.instance import Instance
from .._model.solution import Offer, Solution
from .options import ProgressCallback
from .preemptive import solver as preemptive


def solve(
    instance: Instance,
    deadline: int | None,
    effort: float,
    seed: int,
    progress: ProgressCallback | None,
    minds_waiting: bool,
    wants_rounds: bool,
) -> Solution:
    if instance.rules and instance.operations.durations:
        from .whole import solver

        return solver.solve(instance, deadline, effort, seed, progress, minds_waiting)
    if wants_rounds or not (minds_waiting and effort):
        return preemptive.solve(instance, deadline, effort, seed, progress, wants_rounds)
    from .whole.effort import Effort
    from .whole.waiting import preemptive_with_less_waiting

    shared = Effort(effort, seed, progress)
    solution = preemptive.solve(instance, deadline, effort, seed, shared.report)
    copies = instance.copies(solution.rented)
    timetable = preemptive_with_less_waiting(instance, solution.timetable, copies, shared)
    return solution._replace(timetable=timetable)


def offers(
    instance: Instance, effort: float, seed: int, progress: ProgressCallback | None
) -> Iterable[Offer]:
    if instance.rules and instance.operations.durations:
        from .whole import solver

        return solver.offers(instance, effort, seed, progress)
    return preemptive.offers(instance)

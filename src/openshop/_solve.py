"""From a `Problem` through a solver to a `Plan`."""

import os
from math import inf
from time import monotonic

from ._base.errors import InputError, OpenShopError, quoted
from ._base.limits import MAX_WORKERS
from ._base.messages import input_error
from ._base.notes import note
from ._base.numbers import Number, exact_at, public_call, whole_at
from ._base.remedies import leave_out, option, remedy
from ._model.previous import Previous
from ._model.rules import TIME_LEFT
from ._model.solution import NoSolution, Sketch
from ._parse.rules import parts_of
from ._plan import Plan
from ._problem import Problem, deadline_of, instance_of
from ._solvers import choice
from ._solvers.choice import Goal
from ._solvers.effort import Effort, Stop
from ._solvers.options import DEFAULT_EFFORT, ProgressCallback
from ._wording.refusals import worded
from ._wording.sentences import Wording


@public_call()
def plan_for(
    problem: Problem, deadline: object, goal: Goal, effort: Effort, known: Sketch | None = None
) -> Plan:
    instance = instance_of(problem)
    if goal.wants_rounds and not problem.interruptible:
        raise InputError("rounds interrupt the work, so they can't go with whole visits or rules")
    due = None if deadline is None else deadline_of(problem, deadline)
    if due is not None and goal.previous:
        raise input_error(
            f"{option('deadline')} can't go with {option('previous')}",
            remedy(leave_out("deadline"), ", and say when the day ends with ", option("end")),
        )
    if due is not None and instance.has_requests:
        note("a deadline asks what it takes to fit everything, so requests count as required")
    goal = goal._replace(deadline=None if due is None else instance.steps(due))
    try:
        solution = choice.solve(instance, goal, effort, known)
    except NoSolution as failure:
        raise refusal(problem, goal.previous, failure, due, effort) from None
    return Plan(problem, solution, due, (effort.scale, effort.seed))


def refusal(
    problem: Problem,
    previous: Previous | None,
    failure: NoSolution,
    deadline: Number | None,
    effort: Effort,
) -> OpenShopError:
    instance, parts = instance_of(problem), failure.conflict
    if failure.blames_rules and instance.rules and not parts:
        from ._solvers.whole.conflict import conflict

        asked = instance if deadline is None else instance.all_required()
        parts = conflict(asked, previous, list(parts_of(instance.rules)), failure, effort)
    if previous and previous.now is not None:
        parts = [*parts, TIME_LEFT]
    latest = max(instance.steps(deadline or 0), failure.earliest or 0)
    wording = Wording.up_to(instance, latest, problem.budget if deadline is None else None)
    return worded(failure, parts, deadline, effort.stop.holds(), wording)


def effort_from(
    effort: object,
    seed: int,
    progress: ProgressCallback | None = None,
    time_limit: object = None,
    workers: object = None,
    spent: float = 0,
) -> Effort:
    """`spent` is the part of the time limit that other work needs."""
    if not hasattr(seed, "__index__"):
        raise InputError(f"seed: {quoted(seed)} is not a whole number")
    scale = DEFAULT_EFFORT if effort is None else float(exact_at(effort, "effort"))
    is_unlimited = time_limit is None or time_limit == inf
    seconds = inf if is_unlimited else float(exact_at(time_limit, option("time-limit")))
    count = usable_cores() if workers is None else whole_at(workers, option("workers"))
    if not (count and seconds):
        raise input_error("it must be above 0", at=option("time-limit" if count else "workers"))
    ends = monotonic() + max(seconds / 2, seconds - spent)
    return Effort(scale, int(seed), Stop(progress), min(count, MAX_WORKERS), ends)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1

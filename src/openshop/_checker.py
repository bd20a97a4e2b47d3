"""check(): a verdict on a plan from any source."""

from collections.abc import Iterable
from typing import NamedTuple, SupportsFloat

from ._check import feasibility, optimality
from ._check.claim import Answer, Claim, Fault
from ._errors import InputError, counted
from ._numbers import exact_arithmetic
from ._problem import Problem, deadline_of, instance_of


class Verdict(NamedTuple):
    """True if the plan is right. If not, `message` has the first fault."""

    ok: bool
    message: str

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.message


def check(
    problem: Problem, plan: object, *, deadline: SupportsFloat | str | None = None
) -> Verdict:
    """Verify a plan, independently of the solvers.

    Args:
        problem: What was to be done.
        plan: A `Plan`, any object with `segments` (and perhaps `makespan`, `rented`, `cost` and
            `interruptions`), or just the segments, each as (job, machine, copy, start, duration).
        deadline: By default the plan's own, if it has one. With a deadline the budget doesn't
            apply: the plan must meet it at the least cost.

    Returns:
        A verdict that is true if the plan is valid, within the budget or deadline, and optimal.
        With whole visits it need not be optimal, and the message says how far off it may be.

    Raises:
        InputError: `plan` has no segments of that form. A wrong plan raises nothing.
    """
    segments = getattr(plan, "segments", plan)
    try:
        if isinstance(segments, str) or not isinstance(segments, Iterable):
            raise TypeError
        columns = list(zip(*segments, strict=True)) or [()] * 5
        jobs, machines, copies, starts, durations = columns
    except (TypeError, ValueError):
        raise InputError(
            "a plan's segments must each be (job, machine, copy, start, duration)"
        ) from None
    totals = [getattr(plan, name, None) for name in Claim._fields[5:]]
    claim = Claim(jobs, machines, copies, starts, durations, *totals)
    return judge(problem, claim, getattr(plan, "deadline", None) if deadline is None else deadline)


@exact_arithmetic()
def judge(problem: Problem, claim: Claim, deadline: object = None) -> Verdict:
    instance = instance_of(problem)
    due = None if deadline is None else deadline_of(problem, deadline)
    try:
        answer = Answer(instance, claim)
        feasibility.require_feasible(answer)
        if due is None:
            optimality.require_within_budget(answer, problem.budget)
        else:
            optimality.require_in_time(answer, due)
        if not instance.rules:
            optimality.require_optimal(answer, due)
    except (Fault, InputError) as fault:
        return Verdict(False, str(fault))
    best = "optimal" if due is None else "the best for the deadline"
    if instance.rules:
        bound = optimality.lower_bound(answer, instance.budget if due is None else answer.cost)
        gap, best = answer.makespan - bound, "optimal" if due is None else "the least at this cost"
        if gap:
            best = f"valid, and at most {answer.time(gap)} above the least"
            best += f" (the checker's own bound is {answer.time(bound)})"
    return Verdict(
        True,
        f"makespan {answer.time(answer.makespan)} is {best}; the rental costs "
        f"{answer.money(answer.cost)}; {counted(len(answer.starts), 'segment')}",
    )

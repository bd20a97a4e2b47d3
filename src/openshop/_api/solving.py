"""solve(): the shortest plan, or the one that grants the most."""

import os
from collections.abc import Iterable, Sequence
from typing import SupportsFloat

from .._base.errors import InputError, quoted
from .._base.numbers import public_call
from .._plan import Plan
from .._problem import Moment, Problem
from .._read.source import Frame
from .._solve import effort_from, plan_for
from .._solvers.choice import Goal
from .again import with_previous


def solve(
    problem: Problem,
    *,
    deadline: SupportsFloat | str | None = None,
    effort: float | None = None,
    seed: int = 0,
    rounds: bool = False,
    previous: Plan | str | os.PathLike[str] | Frame | None = None,
    now: Moment | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    missed: Iterable[str | Sequence[str]] | str | None = None,
) -> Plan:
    """Find the shortest plan within the budget, with the cheapest rental that reaches it.

    With requests, who gets what comes first. With a previous plan, changing little comes first.

    Args:
        problem: What is to be done.
        deadline: In place of the budget: spend the least that finishes by then, and finish as
            early as that money allows.
        effort: Scales every search: for fewer interruptions, less waiting, and with whole visits
            for an earlier finish and its proof. 0 turns them off, and more than 1 is never worse.
        seed: The same problem, effort and seed give the same plan. Across platforms that
            holds only where CP-SAT has no part in it.
        rounds: Aim at few rounds, and not at few interruptions. Not with whole visits.
        previous: The plan that has gone out, a file that it was saved to, or a frame of its
            segments or its visits.
        now: Visits of the previous plan that began before this stay as they were, and nothing
            else starts before it. By default it is that of the previous plan.
        missed: Visits before `now` that didn't take place, and are planned again. Each item is
            a job, a machine, or both, as a pair or as "Ann,Oak".
        time_limit: Seconds. The search goes on until then, or until every aim is proven.
        workers: The most cores to use; by default all that the process may. Without a time limit,
            the plan doesn't depend on it.

    Returns:
        The plan. With whole visits, `optimal` says whether it is proven that none is better.

    Raises:
        DeadlineError: No rental meets the deadline.
        InfeasibleError: No plan keeps to the rules, or the search found none.
        InputError: An argument is wrong, or the budget can't rent a machine that nobody owns.
    """
    with public_call():
        if rounds not in (True, False):
            raise InputError(f"rounds: {quoted(rounds)} is neither true nor false")
        search = effort_from(effort, seed, None, time_limit, workers)
        problem, earlier = with_previous(problem, previous, now, missed)
        goal = Goal(wants_rounds=rounds, previous=earlier)
        return plan_for(problem, deadline, goal, search)

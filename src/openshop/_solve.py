"""solve(): from a `Problem` through a solver to a `Plan`."""

from typing import SupportsFloat

from ._errors import InputError, quoted
from ._model.clock import Clock
from ._model.solution import NoSolution
from ._numbers import exact_arithmetic, exact_at
from ._plan import Plan
from ._problem import Problem, instance_of
from ._solvers.options import DEFAULT_EFFORT, ProgressCallback
from ._solvers.preemptive import solver
from ._views.sentences import Wording


def solve(
    problem: Problem,
    *,
    deadline: SupportsFloat | str | None = None,
    effort: float | None = None,
    seed: int = 0,
) -> Plan:
    """Find the shortest plan within the budget, with the cheapest rental that reaches it.

    Args:
        problem: What is to be done.
        deadline: In place of the budget: spend the least that finishes by then, and finish as
            early as that money allows.
        effort: Scales the search for fewer interruptions. 0 turns it off.
        seed: The same problem, effort and seed give the same plan on every machine.

    Returns:
        The plan, with the proof that none is shorter.

    Raises:
        DeadlineError: No rental meets the deadline.
        InputError: An argument is wrong, or the budget can't rent a machine that nobody owns.
    """
    return solve_with_progress(problem, deadline, effort, seed, None)


@exact_arithmetic()
def solve_with_progress(
    problem: Problem,
    deadline: object,
    effort: object,
    seed: int,
    progress: ProgressCallback | None,
    clock: Clock | None = None,
) -> Plan:
    """The clock is only for the wording of a missed deadline."""
    effort = DEFAULT_EFFORT if effort is None else float(exact_at(effort, "effort"))
    if not hasattr(seed, "__index__"):
        raise InputError(f"seed: {quoted(seed)} is not a whole number")
    instance = instance_of(problem)
    due = None if deadline is None else exact_at(deadline, "deadline")
    steps = None if due is None else instance.steps(due)
    try:
        return Plan(problem, solver.solve(instance, steps, effort, int(seed), progress), due)
    except NoSolution as failure:
        wording = Wording(instance, problem.budget if due is None else None, clock)
        raise wording.refusal(failure, due) from None

"""The arguments `previous` and `now`, which `solve` and `check` share."""

import os

from .._base.errors import InputError, quoted
from .._base.messages import input_error
from .._base.notes import collected, note
from .._base.remedies import option, remedy
from .._model.previous import Issued, Previous
from .._parse.previous import matched
from .._plan import Plan, issued_of
from .._problem import Problem, changed, instance_of, with_machines


def with_previous(
    problem: Problem, previous: object, now: object
) -> tuple[Problem, Previous | None]:
    """The problem with whole visits, and the previous plan matched to it.

    A member that has been removed comes back for the visits that it has had, and for no others.
    """
    instance_of(problem)
    if previous is None:
        if now is not None:
            raise input_error(
                f"{option('now')} needs the plan that is under way",
                remedy("give it with ", option("previous")),
            )
        return problem, None
    issued = _issued(previous, problem)
    if problem.interruptible:
        note("planning again keeps each visit whole")
        problem = changed(problem, interruptible=False)
    earlier = matched(instance_of(problem), issued, now, problem.date)
    if not earlier.departed:
        return problem, earlier
    if renamed := earlier.departed.keys() & problem.pools.keys():
        raise InputError(
            f"{quoted(min(renamed))} is a pool, but a visit has taken place with a machine of that "
            "name; give the pool another"
        )
    problem = with_machines(problem, earlier.departed)
    with collected():  # The first match has given the notes.
        return problem, matched(instance_of(problem), issued, now, problem.date)


def as_planned(problem: Problem, plan: Plan) -> Problem:
    """The problem as `with_previous` changed it for this plan, if the plan is of this problem."""
    if problem.interruptible:
        return changed(problem, interruptible=False)
    own = zip(plan.problem.machines, plan.problem.copies, strict=True)
    known = {*problem.machines, *problem.pools}
    departed = {name: copies for name, copies in own if name not in known}
    if problem.visits and departed and with_machines(problem, departed) == plan.problem:
        return plan.problem
    return problem


def _issued(previous: object, problem: Problem) -> Issued:
    if isinstance(previous, Issued):
        return previous
    if isinstance(previous, Plan):
        return issued_of(previous)
    if not isinstance(previous, str | os.PathLike):
        raise InputError(f"previous must be a Plan or a file, not {type(previous).__name__}")
    from .._read.answers.issued import read_issued

    return read_issued(previous, problem)

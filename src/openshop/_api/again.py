"""The arguments `previous` and `now`, which `solve` and `check` share."""

import os

from .._base.errors import InputError
from .._base.messages import input_error
from .._base.notes import note
from .._base.remedies import option, remedy
from .._model.previous import Issued, Previous
from .._parse.previous import matched
from .._plan import Plan, issued_of
from .._problem import Problem, changed, instance_of


def with_previous(
    problem: Problem, previous: object, now: object
) -> tuple[Problem, Previous | None]:
    """The problem with whole visits, and the previous plan matched to it."""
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
    return problem, matched(instance_of(problem), issued, now, problem.date)


def _issued(previous: object, problem: Problem) -> Issued:
    if isinstance(previous, Issued):
        return previous
    if isinstance(previous, Plan):
        return issued_of(previous)
    if not isinstance(previous, str | os.PathLike):
        raise InputError(f"previous must be a Plan or a file, not {type(previous).__name__}")
    from .._read.answers.issued import read_issued

    return read_issued(previous, problem)

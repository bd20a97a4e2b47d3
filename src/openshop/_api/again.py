"""The arguments `previous`, `now` and `missed`, which `solve` and `check` share."""

import os

from .._base.errors import InputError
from .._base.messages import input_error
from .._base.notes import collected, note
from .._base.remedies import option, remedy
from .._model.previous import GONE, Issued, Previous
from .._parse.previous import matched
from .._plan import Plan, issued_of, solution_of
from .._problem import Problem, changed, instance_of
from .._tables.objects import is_frame
from .past import with_past

Question = tuple[Problem, Previous | None]


def with_previous(
    problem: Problem, previous: object, now: object, missed: object = None
) -> Question:
    """The problem with whole visits and with its past, and the previous plan matched to it."""
    return questions(problem, previous, now, missed)[0]


def questions(problem: Problem, previous: object, now: object, missed: object) -> list[Question]:
    """What a plan may answer. It may leave out a past visit that the problem no longer has."""
    instance_of(problem)
    if previous is None:
        if now is not None or missed:
            raise input_error(
                f"{option('missed' if now is None else 'now')} needs the plan that is under way",
                remedy("give it with ", option("previous")),
            )
        return [(problem, None)]
    issued = _issued(previous, problem)
    if problem.interruptible:
        note("planning again keeps each visit whole")
        problem = changed(problem, interruptible=False)
    first = matched(instance_of(problem), issued, now, problem.date, missed)
    if not (first.departed or first.restored):
        return [(problem, first)]
    whole = with_past(problem, first.restored, first.departed)
    with collected():  # The first match has given the notes.
        second = matched(instance_of(whole), issued, now, whole.date, missed)
    second = second._replace(
        dropped=first.dropped, departed=first.departed, restored=first.restored
    )
    has_all_machines = all(GONE not in booking.machines for booking in first.past().values())
    return [(whole, second), (problem, first)] if has_all_machines else [(whole, second)]


def as_planned(problem: Problem, plan: Plan) -> Problem:
    """The problem as `with_previous` changed it for this plan, if the plan is of this problem."""
    if problem.interruptible:
        problem = changed(problem, interruptible=False)
    previous = solution_of(plan).previous
    if problem == plan.problem or not previous or not (previous.departed or previous.restored):
        return problem
    is_its_own = with_past(problem, previous.restored, previous.departed) == plan.problem
    return plan.problem if is_its_own else problem


def _issued(previous: object, problem: Problem) -> Issued:
    if isinstance(previous, Issued):
        return previous
    if isinstance(previous, Plan):
        return issued_of(previous)
    if is_frame(previous):
        from .._read.answers.from_frame import issued_in_frame

        return issued_in_frame(previous, problem)
    if not isinstance(previous, str | os.PathLike):
        kind = type(previous).__name__
        raise InputError(f"previous must be a Plan, a file or a frame, not {kind}")
    from .._read.answers.issued import read_issued

    return read_issued(previous, problem)

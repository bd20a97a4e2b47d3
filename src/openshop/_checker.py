"""From a claim through every test of the checker to a verdict."""

from typing import NamedTuple

from ._base.errors import InputError, counted
from ._base.numbers import Number, public_call
from ._check import feasibility, optimality, requests
from ._check.claim import Answer, Claim, Fault
from ._model.previous import Previous
from ._problem import Problem, deadline_of, instance_of


class Verdict(NamedTuple):
    """True if the plan is right. If not, `message` has the first fault."""

    ok: bool
    message: str

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.message


@public_call()
def judge(
    problem: Problem, claim: Claim, deadline: object = None, previous: Previous | None = None
) -> Verdict:
    instance = instance_of(problem)
    due = None if deadline is None else deadline_of(problem, deadline)
    try:
        answer = Answer(instance if due is None else instance.all_required(), claim, previous)
        visits = feasibility.require_feasible(answer)
        if due is None:
            optimality.require_within_budget(answer, problem.budget)
        else:
            optimality.require_in_time(answer, due)
        if not instance.rules:
            optimality.require_optimal(answer, due)
    except (Fault, InputError) as fault:
        return Verdict(False, str(fault))
    has_choices = previous or answer.instance.has_requests
    finish = (
        f"makespan {answer.time(answer.makespan)} is valid" if has_choices else _finish(answer, due)
    )
    findings = requests.findings(visits) if visits else ()
    size = counted(len(answer.starts), "segment")
    if visits and instance.listed is not None:
        size = counted(len(visits.all), "visit")
    cost = f"the rental costs {answer.money(answer.cost)}"
    return Verdict(True, "; ".join([finish, *_by_the_clock(answer), *findings, cost, size]))


def _by_the_clock(answer: Answer) -> list[str]:
    if answer.instance.clock is None or not answer.makespan:
        return []
    from ._wording.sentences import Wording

    words = Wording.up_to(answer.instance, answer.makespan)
    return [f"the finish is at {words.finish(answer.makespan)}"]


def _finish(answer: Answer, due: Number | None) -> str:
    instance, best = answer.instance, "optimal" if due is None else "the best for the deadline"
    if instance.rules:
        bound = optimality.lower_bound(answer, instance.budget if due is None else answer.cost)
        gap, best = answer.makespan - bound, "optimal" if due is None else "the least at this cost"
        if gap:
            best = f"valid, and at most {answer.time(gap)} above the least"
            best += f" (the checker's own bound is {answer.time(bound)})"
    return f"makespan {answer.time(answer.makespan)} is {best}"

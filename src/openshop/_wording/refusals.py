"""Why there is no plan, in words."""

from collections.abc import Sequence

from .._base.errors import DeadlineError, InfeasibleError, InputError, OpenShopError
from .._base.messages import error_with, message
from .._base.numbers import Number, money
from .._base.phrases import in_words
from .._base.remedies import Remedy, option, remedy
from .._model.instance import Instance
from .._model.rules import BREAKS, NO_RULES, TIME_LEFT, Part
from .._model.solution import NoSolution, Reason
from .._parse.rules import RULE_NAMED
from .sentences import SEARCH_LONGER, Wording, members_at_a_time, pace

STOPPED = "the search was stopped, and has no plan yet; there may be one."
LISTED_DAYS = "the listed days"
PLAN_WHAT_FITS = remedy("To plan what fits and leave out the rest, use ", option("optional"), ".")
END_FOR_DEADLINE = remedy(
    "A deadline makes every visit required. To plan the requests that fit, use ",
    option("end"),
    " in its place.",
)


def worded(
    failure: NoSolution,
    conflict: Sequence[Part],
    deadline: Number | None,
    is_stopped: bool,
    words: Wording,
) -> OpenShopError:
    reason = failure.reason
    ways = [SEARCH_LONGER] if reason.kind == "bound" else []
    error: InfeasibleError
    if deadline is not None and failure.earliest is not None:
        error = error_with(
            DeadlineError, message("no-plan", _missed(failure, deadline, words), *ways)
        )
        error.earliest = words.instance.time(failure.earliest)
    elif reason.kind == "bound" and is_stopped:
        error = error_with(InfeasibleError, message("no-plan", STOPPED))
    elif words.instance.rules:
        ways += _ways_to_plan_less(words.instance, deadline)
        cause = _impossible(failure, conflict, words)
        error = error_with(InfeasibleError, message("no-plan", cause, *ways))
    else:
        return InputError(
            f"no copy of {words.name('machine', reason.machine or 0)} is owned, and the least "
            f"rental that does the work costs {words.money(reason.cost or 0)}, but the budget is "
            f"{money(words.budget or 0)}"
        )
    error.proven = reason.kind != "bound"
    return error


def _ways_to_plan_less(instance: Instance, deadline: Number | None) -> list[Remedy]:
    """A fixed visit stays required, and under a deadline every visit does."""
    if deadline is not None:
        return [END_FOR_DEADLINE] if instance.has_requests else []
    has_required = any(visit.rank is None and visit.at is None for visit in instance.visits())
    return [PLAN_WHAT_FITS] if has_required else []


def _missed(failure: NoSolution, deadline: Number, words: Wording) -> str:
    due, finish = words.time(deadline, True), words.finish(failure.earliest or 0)
    earliest = f"The earliest finish found is {finish}."
    if failure.is_earliest_proven:
        earliest = f"The earliest possible finish is {finish}."
    if failure.reason.kind == "bound":
        return (
            f"the search ran out before it met the deadline of {due}, which may be possible. "
            f"{earliest}"
        )
    cause = words.obstacle(failure.reason, words.instance.steps(deadline), "plan")
    return f"the deadline of {due} can't be met. {cause} {earliest}"


def _impossible(failure: NoSolution, conflict: Sequence[Part], words: Wording) -> str:
    reason, rules = failure.reason, _rules(conflict, _own_terms(failure, words.instance), words)
    enough = (
        "" if failure.enough is None else f" A budget of {words.money(failure.enough)} would do."
    )
    if reason.kind == "bound":
        return f"the search ran out before it found a plan; there may be one.{enough}"
    room = _time_available(reason, conflict, words)
    if reason.kind == "clique" or reason.job is not None:
        return f"there is no plan: {_overload(reason, words)}, and don't fit {rules}.{room}"
    if reason.kind == "pool":
        return (
            f"there is no plan: {_overload(reason, words)}. "
            f"With {members_at_a_time(reason.copies or 0)}, their visits don't fit {rules}.{room}"
        )
    if reason.copies is not None:
        return (
            f"there is no plan: {_overload(reason, words)}. "
            f"Taken {pace(reason.copies)}, they don't fit {rules}.{room}"
        )
    if failure.crowd:
        visits = words.instance.visits()
        crowd = [visits[task.id] for task in failure.crowd]
        jobs = in_words([words.name("job", k) for k in dict.fromkeys(k.job for k in crowd)], 10)
        sources = dict.fromkeys(need for visit in crowd for need in visit.needs)
        machines = in_words(list(map(words.source, sources)), 10)
        return f"there is no plan: the visits of {jobs} to {machines} don't all fit {rules}."
    if failure.blames_rules:
        any_rental = ", with any rental" if any(words.instance.rentable) else ""
        return f"there is no plan that keeps to {rules}{any_rental}."
    needs = "" if reason.cost is None else f" Any plan costs at least {words.money(reason.cost)}."
    return f"there is no plan within the budget of {money(words.budget or 0)}.{needs}{enough}"


def _time_available(reason: Reason, conflict: Sequence[Part], words: Wording) -> str:
    """Only where the end alone leaves too little."""
    end = (words.instance.rules or NO_RULES).end
    if end is None or Part("end") not in conflict:
        return ""
    steps = end * (reason.copies or 1)
    if steps >= (reason.work or 0):
        return ""
    return f" There is time for at most {words.duration(words.instance.time(steps))}."


def _overload(reason: Reason, words: Wording) -> str:
    sentence = words.overload(reason)
    return sentence[0].lower() + sentence[1:]


def _own_terms(failure: NoSolution, instance: Instance) -> list[str]:
    """Listed days and what single visits ask for are no rules, so no conflict names them."""
    reason, visits = failure.reason, list(instance.listed or ())
    if visits and failure.crowd:
        visits = [visits[task.id] for task in failure.crowd]
    elif reason.job is not None:
        visits = [visit for visit in visits if visit.job == reason.job]
    terms = {
        RULE_NAMED["fixed"].phrase: any(visit.at is not None for visit in visits),
        "the hours of single visits": any(visit.hours for visit in visits),
        LISTED_DAYS: bool(instance.clock and instance.clock.dates),
    }
    return [phrase for phrase, is_in_use in terms.items() if is_in_use]


def _rules(conflict: Sequence[Part], own_terms: list[str], words: Wording) -> str:
    """Such as "the hours of Ann and MRI, together with the travel time"."""
    owners: dict[str, list[str]] = {}  # By phrase.
    for part in conflict:
        if part in (BREAKS, TIME_LEFT):
            owners["the breaks" if part == BREAKS else "the time that is left"] = []
            continue
        if part.name == "end" and LISTED_DAYS in own_terms:
            continue
        rule = RULE_NAMED[part.name]
        phrase, end = rule.phrase, (words.instance.rules or NO_RULES).end
        if part.name == "end" and end is not None:
            phrase += f" at {words.finish(end)}"
        names = owners.setdefault(phrase, [])
        if rule.kind.owner and part.owner is not None:
            names.append(words.name(rule.kind.owner, part.owner))
    parts = [f"{k} of {in_words(names, 10)}" if names else k for k, names in owners.items()]
    parts += own_terms
    return ", together with ".join(filter(None, [*parts[:1], in_words(parts[1:], 10)]))

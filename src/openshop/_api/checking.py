"""check(): a verdict on a plan from any source."""

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from operator import index, itemgetter
from typing import Any, SupportsFloat

from .._base.errors import InputError
from .._base.numbers import public_call
from .._base.phrases import in_words
from .._check.claim import Claim, Fault, Steps
from .._checker import Verdict, judge
from .._model.arrays import columns_of
from .._model.previous import Previous
from .._parse.terms import no_such
from .._plan import Plan, Segment, solution_of
from .._problem import Moment, Problem, instance_of
from .._read.answers.named import claimed_visits, stated_rests, stated_visits
from .._read.source import Frame, uncollected
from .again import Question, as_planned, questions

TOTALS = "makespan", "rented", "cost", "interruptions"
VISIT = "visit", "job", "machines", "start", "duration"


@public_call()
@uncollected()
def check(
    problem: Problem,
    plan: object,
    *,
    deadline: SupportsFloat | str | None = None,
    previous: Plan | str | os.PathLike[str] | Frame | None = None,
    now: Moment | None = None,
    missed: Iterable[str | Sequence[str]] | str | None = None,
) -> Verdict:
    """Verify a plan, independently of the solvers.

    Args:
        problem: What was to be done.
        plan: A `Plan`, any object with `segments` (and perhaps `makespan`, `rented`, `cost` and
            `interruptions`), or just the segments: each as (job, machine, copy, start, duration),
            or all as `Plan.to_numpy` or `Plan.to_frame` gives them. An object may have `visits`
            and `rests` too, as a `Plan` has. The visits will also do alone, or as their frame.
            A plan that states no rests must leave room for them.
        deadline: By default the plan's own, if it has one. With a deadline the budget doesn't
            apply: the plan must meet it at the least cost.
        previous, now, missed: As in `solve`. By default the plan's own, if it was made for this
            problem.

    Returns:
        A verdict that is true if the plan is valid, within the budget or deadline, and optimal.
        With whole visits it need not be optimal, and the message says how far off it may be.
        It may leave out requests, and the message names any that could still be added.

    Raises:
        InputError: `plan` has no segments of that form. A wrong plan raises nothing.
    """
    if previous is None and now is None and isinstance(plan, Plan) and solution_of(plan).previous:
        problem = as_planned(problem, plan)
        asked = [(problem, solution_of(plan).previous if plan.problem == problem else None)]
    else:
        asked = questions(problem, previous, now, missed)
    due = getattr(plan, "deadline", None) if deadline is None else deadline

    def judged(problem: Problem, earlier: Previous | None) -> Verdict:
        try:
            return judge(problem, _claim(plan, problem), due, earlier)
        except Fault as fault:
            return Verdict(False, str(fault))

    return best_verdict(asked, judged)


def best_verdict(
    asked: list[Question], judged: Callable[[Problem, Previous | None], Verdict]
) -> Verdict:
    """The first that accepts the plan, or else the first."""
    verdicts = [judged(*asked[0])]
    if not verdicts[0]:
        verdicts += [judged(*question) for question in asked[1:]]
    return next(filter(None, verdicts), verdicts[0])


def _claim(plan: object, problem: Problem) -> Claim:
    instance = instance_of(problem)
    is_bare = not hasattr(plan, "segments")
    records = None
    if is_bare or instance.listed is not None:
        records = _visit_records(plan)
    visits = None if records is None else stated_visits(problem, _visit_rows(records))
    if is_bare and visits is not None:
        claim = claimed_visits(visits)
    else:
        claim = Claim(*_columns(plan, problem))._replace(visits=visits)
    rests = stated_rests(problem, _rest_rows(getattr(plan, "rests", ()))) if instance.rules else []
    return claim._replace(rests=rests, **{name: getattr(plan, name, None) for name in TOTALS})


def _visit_records(plan: Any) -> Any:
    """None if it has only segments."""
    if isinstance(plan, Plan):
        return None if plan.interruptions else plan.visits
    if hasattr(plan, "itertuples") and "machines" in plan.columns:
        return plan.itertuples()
    if isinstance(plan, list | tuple) and plan and hasattr(plan[0], "visit"):
        return plan
    return getattr(plan, "visits", None)


def _visit_rows(records: Any) -> list[tuple[Any, ...]]:
    with suppress(AttributeError, TypeError):
        rows = [(index(k.visit), k.job, tuple(k.machines), k.start, k.duration) for k in records]
        if all(isinstance(name, str) for row in rows for name in (row[1], *row[2])):
            return rows
    raise InputError(f"a plan's visits must each have {in_words(VISIT, 10)}, as in Plan.visits")


def _rest_rows(records: Any) -> list[tuple[Any, ...]]:
    with suppress(AttributeError, TypeError):
        rows = [
            ("machine", k.machine, index(k.copy or 0), k.start, k.duration)
            if k.job is None
            else ("job", k.job, 0, k.start, k.duration)
            for k in records or ()
        ]
        if all(isinstance(row[1], str) for row in rows):
            return rows
    raise InputError(
        "a plan's rests must each have job, machine, copy, start and duration, as in Plan.rests"
    )


def _columns(plan: object, problem: Problem) -> list[Any]:
    if isinstance(plan, Plan) and plan.problem.step == instance_of(problem).step:
        *indices, starts, durations = columns_of(solution_of(plan).timetable)
        return [*indices, Steps(starts), Steps(durations)]
    segments: Any = getattr(plan, "segments", plan)
    if set(Segment._fields) <= set(getattr(segments, "columns", ())):
        return _frame_columns(segments, problem)
    if getattr(getattr(segments, "dtype", None), "names", None) == Segment._fields:
        return [segments[field].ravel() for field in Segment._fields]
    with suppress(TypeError):
        rows = [row if isinstance(row, tuple) else tuple(row) for row in segments]
        if not isinstance(segments, str) and set(map(len, rows)) <= {len(Segment._fields)}:
            return [list(map(itemgetter(at), rows)) for at in range(len(Segment._fields))]
    raise InputError("a plan's segments must each be (job, machine, copy, start, duration)")


def _frame_columns(frame: Any, problem: Problem) -> list[Any]:
    """Jobs and machines may be names or indices."""
    columns = [list(frame[field]) for field in Segment._fields]
    for at, (kind, names) in enumerate([("job", problem.jobs), ("machine", problem.machines)]):
        numbers = {name: number for number, name in enumerate(names)}
        if unknown := {k for k in columns[at] if isinstance(k, str)} - numbers.keys():
            raise InputError(f"the plan: {no_such(kind, min(unknown), names)}")
        columns[at] = [numbers.get(value, value) for value in columns[at]]
    return columns

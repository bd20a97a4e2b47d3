"""The steps that ask CP-SAT for a better plan, or for the proof that there is none."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..effort import Effort
from ..workers import side_by_side
from . import budgets
from .cp_aims import Model
from .cp_intervals import Intervals
from .cp_run import Shown, Status
from .cp_slots import Slots, left_shifted
from .score import COST, FINISH, MISSING, NEW, SHORTFALL, SQUARES, WAITING, Schedule
from .searches import holding
from .spans import free_spans
from .state import Outcome, State

BISECTION = {"binary_search_num_conflicts": 50}
LINEAR_RELAXATION = {"linearization_level": 1}  # It makes a proof about waiting quick.


def any_plan(state: State, effort: Effort, limit: float) -> Outcome:
    """For the required tasks alone."""
    bounds = state.bounds
    requests = frozenset(k for k, is_owed in enumerate(state.tasks.is_required) if not is_owed)
    latest = bounds.horizon if state.deadline is None else state.deadline
    model = Intervals(bounds, state.money, bounds.shortest(state.money) or 0, latest, requests)
    answer, found = model.solve(MISSING, limit, effort, ("finish", None))
    best = found and holding(state, found, effort).schedule()
    return Outcome(best, bound=1 if answer.status is Status.IMPOSSIBLE else 0)


def probe(state: State, effort: Effort, limit: float) -> Outcome:
    """For a plan that finishes right at the bound."""
    bound = state.bound(FINISH)
    model = _as_good(state, FINISH, _intervals(state, FINISH, bound, bound))
    answer, found = model.solve(FINISH, limit, effort, _shown(state, FINISH))
    best = found and holding(state, found, effort).schedule()
    return Outcome(best, bound + 1 if answer.status is Status.IMPOSSIBLE else bound)


def improve(state: State, effort: Effort, aim: int, limit: float, bisects: bool = False) -> Outcome:
    """Among the plans that are as good in the earlier aims, and better in this one."""
    aims, best, bound, spent = [*state.before(aim), aim], state.best, state.bound(aim), 0.0
    settings = BISECTION if bisects else LINEAR_RELAXATION if aim == WAITING else {}
    for model in _models(state, aim):
        _as_good(state, aim, model).minimize(aim, bound, best.score[aim] - 1)
        if aim in state.counts:
            spent += budgets.BUILDING * model.size
        if spent >= limit:
            break
        answer, found = model.solve(aim, limit - spent, effort, _shown(state, aim), **settings)
        spent += answer.time
        if answer.status is Status.IMPOSSIBLE:
            return Outcome(best, best.score[aim], proof_time=spent)
        bound = max(bound, min(answer.bound, best.score[aim]))
        if found:
            best = min(best, holding(state, found, effort).schedule(), key=lambda k: k.values(aims))
        if best.values(aims) <= [*state.terms(aim), bound] or answer.status is not Status.PROVEN:
            break
    return Outcome(best, bound, proof_time=spent)


def improve_by_halves(state: State, effort: Effort, limit: float) -> Outcome:
    """The finish, with each half of all plans on a core of its own."""
    best, bound = state.best, state.bound(FINISH)

    def in_half(is_first_half: bool, effort: Effort) -> tuple[Schedule, int]:
        model = _intervals(state, FINISH, bound, best.makespan - 1)
        model.keep_half(is_first_half)
        _as_good(state, FINISH, model).minimize(FINISH, bound, best.makespan - 1)
        answer, found = model.solve(FINISH, limit, effort, _shown(state, FINISH))
        own = holding(state, found, effort).schedule() if found else best
        return own, best.makespan if answer.status is Status.IMPOSSIBLE else answer.bound

    halves = [partial(in_half, True), partial(in_half, False)]
    plans, bounds = zip(*side_by_side(halves, lambda _: False, effort), strict=True)
    return Outcome(min(plans, key=lambda plan: plan.values(state.aims)), min(bounds))


def _as_good(state: State, aim: int, model: Model) -> Model:
    for earlier in state.before(aim):
        if earlier != MISSING:
            model.hold(earlier, state.best.score[earlier])
    return model


def _shown(state: State, aim: int) -> Shown:
    value, grain = state.best.score[aim], state.tasks.grain
    shown = {FINISH: ("finish", value * grain), COST: ("cost", value)}
    return (shown | {WAITING: ("waiting", value * grain)}).get(aim, ("proof", 0))


def _intervals(state: State, aim: int, earliest: int, latest: int) -> Intervals:
    budget = state.best.score[COST] - 1 if aim == COST else state.budget(aim)
    is_fine = aim == WAITING or state.has_free_choice(aim)
    return Intervals(state.view(aim), budget, earliest, latest, is_fine=is_fine)


def _models(state: State, aim: int) -> Iterator[Model]:
    makespan, longest = state.best.makespan, state.view(aim).longest
    if aim == FINISH:
        yield _intervals(state, aim, state.bound(FINISH), makespan - 1)
    elif FINISH in state.before(aim):
        yield _intervals(state, aim, longest if aim == COST else makespan, makespan)
    elif state.deadline is not None:
        yield _intervals(state, aim, longest, state.deadline)
    else:
        yield from _models_for_a_count(state, aim)


def _models_for_a_count(state: State, aim: int) -> Iterator[Model]:
    """Relaxations come first: they are small, and often do.

    Both leave out the later ranks, and the first also lets a job be in several places at once.
    No model of slots knows of a limit on days, or of the rests of machines.
    """
    bounds = state.view(aim)
    tasks, slots = bounds.tasks, _slots(state, aim)
    if slots:
        tiers = enumerate(zip(tasks.tier, tasks.was, strict=True))
        last = len(state.best.score) if aim in (SHORTFALL, SQUARES) else MISSING
        later = frozenset(k for k, (tier, was) in tiers if tier > max(aim, last) and was == NEW)
        trials = [(left_shifted(tasks, slots), later, False)] if tasks.most_needs == 1 else []
        trials.append((slots, later, True))
        if later:
            trials.append((slots, frozenset(), True))
        for starts, ignored, has_jobs in trials:
            if _size(state, starts, ignored, has_jobs) > budgets.MAX_SLOTS:
                break
            yield Slots(bounds, state.money, starts, ignored, has_jobs)
        else:
            if not (any(tasks.is_rest) or tasks.spacing.days > 1):
                return
    most = max(map(len, [*tasks.of_machine, *tasks.of_job]))
    if tasks.size <= budgets.SMALL_FOR_COUNTS and most <= budgets.MAX_VISITORS:
        yield _intervals(state, aim, bounds.longest, bounds.horizon)


def _slots(state: State, aim: int) -> list[list[int]]:
    """Each start of each task. Empty where the model of slots is not valid, or far too large."""
    bounds = state.view(aim)
    if any(bounds.tasks.has_pool):
        return []
    copies = bounds.shop.copies(bounds.affordable(state.money))
    spans = [own or () for own in free_spans(bounds.tasks, copies, bounds.horizon)]
    if sum(high - low + 1 for own in spans for low, high in own) > budgets.MAX_LISTED_STARTS:
        return []
    return [[k for low, high in own for k in range(low, high + 1)] for own in spans]


def _size(state: State, slots: list[list[int]], ignored: frozenset[int], has_jobs: bool) -> int:
    """Where the order or travel ties two tasks of a job, each start is a constraint for each."""
    tasks, size = state.tasks, 0
    for route in tasks.of_job:
        starts = sum(len(slots[task]) for task in route if task not in ignored)
        size += starts
        if has_jobs and tasks.is_spaced:
            size += starts * len(route) // 4
    return size

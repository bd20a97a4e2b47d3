"""The aims in their order. Each goes through its bound and its stages until it is met."""

from __future__ import annotations

from functools import partial

from ..effort import Effort
from ..workers import side_by_side
from . import budgets
from .aims import aim_for
from .renting import without_unused
from .score import COST, DAYS, LOADS, MISSING, WAITING
from .state import Outcome, State


def meet_aims(state: State, effort: Effort, last: int = WAITING) -> State:
    """Up to the last. It ends early if there is no plan, or none is found."""
    aims = [*state.before(last), last]
    early = effort.leaving(budgets.TIME_FOR_WAITING) if last == WAITING else effort
    for aim in aims:
        if aim in (DAYS, LOADS):
            early = effort.leaving(budgets.TIME_AFTER_LOADS)
        meet(state, aim, effort if aim == WAITING else early)
        if not state.has_plan:
            return state
    if COST in aims:
        state.offer(without_unused(state, effort, state.best))
    renew_bounds(state, last, effort)
    return state


def meet(state: State, aim: int, effort: Effort) -> None:
    renew_bounds(state, aim, effort)
    stages = aim_for(aim).stages(state, aim, effort)
    while not state.is_met(aim) and (stage := next(stages, None)) is not None:
        if effort.is_stopped and state.has_plan and aim != COST:
            return
        if stage:
            steps = [partial(step, state) for step in stage]
            state.take(aim, side_by_side(steps, partial(state.settles, aim), effort))
            renew_bounds(state, aim, effort)


def renew_bounds(state: State, last: int, effort: Effort) -> None:
    """A step may improve an earlier aim by the way, and then the bounds behind that one fall."""
    for aim in [*state.before(last), last]:
        is_slow = aim in state.counts and aim != MISSING
        if state.terms(aim) not in state.proven and not (is_slow and effort.is_stopped):
            state.take(aim, [Outcome(bound=aim_for(aim).bound(state, aim))])

"""CP-SAT's deterministic time for each aim. It is 0 where CP-SAT is no use, and not imported."""

from __future__ import annotations

from math import gcd

from ..effort import Effort
from ..options import DEFAULT_EFFORT
from ..or_tools import HAS_OR_TOOLS
from . import budgets
from .score import FINISH, LOADS, SQUARES, WAITING
from .state import State


def for_a_plan(state: State, effort: Effort) -> float:
    tasks = state.tasks
    is_small = sum(tasks.is_required) * tasks.size <= budgets.SMALL_FOR_A_PLAN * tasks.count
    return _usual(state, effort) if is_small else 0


def for_a_count(state: State, aim: int, effort: Effort) -> float:
    """What is left of the time that those aims share. No output speaks of the even share."""
    tasks = state.tasks
    if aim == SQUARES and tasks.count > budgets.SMALL_FOR_EVENNESS:
        return 0
    if len(tasks.of_job) > budgets.MAX_JOBS or not _can_be_modelled(state):
        return 0
    if state.first_unproven() != aim:
        return 0
    return max(0, budgets.PROOFS_OF_COUNTS * state.share(effort) - state.proof_time)


def for_a_plan_that_is_better(state: State, aim: int, effort: Effort) -> float:
    """In its finish or its cost."""
    if state.has_free_choice(aim):
        size = budgets.SMALL_WITH_A_CHOICE if all(map(state.is_met, state.counts)) else 0
    else:
        size = budgets.SMALL_ON_SINGLE_COPIES if state.bounds.is_single else budgets.SMALL
    return _usual(state, effort) if state.tasks.size <= size else 0


def for_days_or_loads(state: State, effort: Effort) -> float:
    tasks = state.tasks
    has_small_squares = (sum(tasks.duration) * tasks.most_needs) ** 2 < budgets.MAX_MODEL_NUMBER
    is_small = tasks.size <= budgets.SMALL_FOR_LOADS and has_small_squares
    return min(_usual(state, effort), budgets.PROOF * effort.scale) if is_small else 0


def for_waiting(state: State, effort: Effort) -> float:
    """The model counts each job's stay. That needs every task, one travel time, and no pause."""
    tasks, makespan = state.tasks, state.best.makespan
    has_break = tasks.period or any(moment < makespan for moment in tasks.spacing.pause_at)
    if has_break or not tasks.has_even_gaps or state.has_free_choice(WAITING):
        return 0
    if tasks.spacing.days > 1 or any(tasks.is_rest) or any(tasks.resources.is_compact):
        return 0
    if LOADS in state.aims and not for_days_or_loads(state, effort):
        return 0
    if effort.scale > DEFAULT_EFFORT:
        return _usual(state, effort) if tasks.count <= budgets.SMALL else 0
    is_brief = tasks.count <= budgets.SMALL_FOR_WAITING and makespan <= budgets.MAX_GRAINS
    if is_brief and not state.is_classic:
        return min(_usual(state, effort), budgets.PROOF * effort.scale)
    return 0


def _usual(state: State, effort: Effort) -> float:
    if not _can_be_modelled(state):
        return 0
    has_choice = state.has_plan and state.has_free_choice(FINISH)
    is_strong = state.bounds.is_single and not has_choice
    return state.scale(effort) * (budgets.PROOF_ON_SINGLE_COPIES if is_strong else budgets.PROOF)


def _can_be_modelled(state: State) -> bool:
    tasks, bounds = state.tasks, state.bounds
    money = bounds.unlimited // (gcd(*(machine.price for machine in tasks.shop.machines)) or 1)
    latest = bounds.horizon + max(tasks.duration) + tasks.longest_gap
    return HAS_OR_TOOLS and max(latest, money) < budgets.MAX_MODEL_NUMBER

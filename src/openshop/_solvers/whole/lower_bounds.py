"""The bound that each aim starts with. It holds for the plans that are as good before it."""

from __future__ import annotations

from collections import Counter
from math import gcd

from ..or_tools import HAS_OR_TOOLS
from . import budgets
from .calendars import NEVER
from .score import FIRST_RANK, SQUARES
from .state import State


def zero(state: State, aim: int) -> int:
    return 0


def on_a_plan(state: State, aim: int) -> int:
    """1 if there is none."""
    shortest = state.bounds.shortest(state.money)
    is_too_late = shortest is None or (state.deadline is not None and shortest > state.deadline)
    return 1 if is_too_late else 0


def on_a_count(state: State, aim: int) -> int:
    """Behind an aim that is not proven, a bound proves nothing, and is seldom met."""
    score = state.best.score
    if aim == SQUARES and not any(score[FIRST_RANK:]):
        return score[aim]  # Nothing is left out.
    if not score[aim] or not all(map(state.is_met, state.before(aim))):
        return 0
    return _by_flow(state, aim, [*state.before(aim), aim])


def on_the_finish(state: State, aim: int) -> int:
    """With a choice, it bisects on the flow. The first probe is the one that would prove it."""
    low, high = state.view(aim).shortest(state.budget(aim)) or 0, state.best.makespan
    if not state.has_free_choice(aim):
        return low
    unproven = [count for count in state.counts if not state.is_met(count)]
    last = unproven[0] if unproven else state.counts[-1]
    aims, end = [*state.before(last), last], high - 1
    for _ in range(min(budgets.MAX_PROBES, 1 + budgets.PROBED_TASKS // state.tasks.count)):
        if low >= high:
            break
        if _by_flow(state, aim, aims, end) > state.best.score[last]:
            low = end + 1
        else:
            high = end
        end = (low + high) // 2
    return low


def on_the_cost(state: State, aim: int) -> int:
    deadline = state.best.makespan if state.deadline is None else state.deadline
    return state.view(aim).least_cost(deadline)


def on_the_loads(state: State, aim: int) -> int:
    """As if the work that is sure to fall to each set of linked pools were shared out evenly."""
    tasks = state.view(aim).tasks
    is_pooled, origin = tasks.resources.is_pooled, tasks.resources.origin
    linked: dict[int, frozenset[int]] = {}  # By origin.
    for members in tasks.shop.pools.values():
        own = {origin[machine] for machine in members if is_pooled[machine]}
        joined = frozenset(own.union(*{linked[k] for k in own if k in linked}))
        linked.update(dict.fromkeys(joined, joined))
    work, unit = Counter[frozenset[int]](), gcd(*tasks.duration)
    for need, task in zip(tasks.needs, tasks.task_of, strict=True):
        if tasks.is_required[task] and is_pooled[need.machines[0]]:
            work[linked[origin[need.machines[0]]]] += tasks.duration[task] // unit
    total = 0
    for machines, units in work.items():
        each, more = divmod(units, len(machines))
        total += len(machines) * each**2 + more * (2 * each + 1)
    return total * unit**2


def _by_flow(state: State, aim: int, aims: list[int], end: int = NEVER) -> int:
    if not HAS_OR_TOOLS:
        return 0
    from .flow import Flow  # NumPy and OR-Tools are slow to import.

    bounds = state.view(aim)
    if (bounds, end) not in state.flows:
        copies = bounds.shop.copies(bounds.affordable(state.money))
        state.flows = {(bounds, end): Flow(bounds.tasks, copies, end)}
    bound: int = state.flows[bounds, end].bound(aims, state.best.score)
    return bound

"""The steps that choose a rental as they search."""

from __future__ import annotations

from ..effort import Effort
from . import budgets
from .rentals import additions, with_more, worth_of_a_copy
from .score import COST, FINISH, Schedule
from .searches import holding, shortened
from .state import Outcome, State

MAX_ROUNDS = 30  # Of renting. Where more copies are on offer, each round rents several.


def for_requests(state: State, effort: Effort) -> Outcome:
    """Spend the rest of the budget where it seems to serve most. The cost is cut down later."""
    shop, most, schedule = state.tasks.shop, state.bounds.most, state.best
    least = state.bounds.rental(state.bounds.horizon)
    rented = list(map(max, schedule.rented, least))
    if shop.cost(rented) > state.money:  # The curve sets out from a dearer plan.
        rented = list(least)
    batch = 1 + sum(state.bounds.affordable(state.money)) // MAX_ROUNDS

    def on_offer() -> list[int]:
        left = state.money - shop.cost(rented)
        machines = state.bounds.contended
        return [k for k in machines if rented[k] < most[k] and shop.machines[k].price <= left]

    while True:
        search = holding(state, schedule._replace(rented=list(rented)), effort)
        if not on_offer():
            return Outcome(search.schedule())
        worth = worth_of_a_copy(search, on_offer())
        for _ in range(batch):
            if offered := on_offer():
                machine = max(offered, key=lambda k: worth[k] / (shop.machines[k].price + 1e-9))
                rented[machine] += 1
                worth[machine] /= 2


def until_in_time(state: State, effort: Effort) -> Outcome:
    """Rent the least that the bounds allow, and then more and more until a plan is in time."""
    assert state.deadline is not None
    bounds, deadline = state.bounds, state.deadline
    least = bounds.rental(deadline)
    more, count = list(additions(bounds, least, deadline, state.money)), 0
    share = budgets.FIRST_TRY + 2 * budgets.EACH_SAVING
    best = shortened(state, effort, least, state.best, deadline, share)
    while not state.is_plan(best) and count < len(more):
        count = 2 * count + 1
        rented = with_more(least, more[:count])
        best = shortened(state, effort, rented, best, deadline, budgets.EACH_SAVING)
    return Outcome(best)


def without_unused(state: State, effort: Effort, schedule: Schedule) -> Schedule:
    if not any(schedule.rented):
        return schedule
    search = holding(state, schedule, effort)
    search.give_back_unused()
    return search.schedule()


def give_back(state: State, effort: Effort) -> Outcome:
    """Each copy that the plan can do without, the dearest first."""
    deadline = state.best.makespan if state.deadline is None else state.deadline
    least, machines = state.view(COST).rental(deadline), state.tasks.shop.machines
    best, failures = without_unused(state, effort, state.best), 0
    share = budgets.EACH_SAVING
    if state.has_free_choice(FINISH):
        share *= budgets.FINISH_WITH_A_CHOICE
    for machine in sorted(state.bounds.contended, key=lambda k: -machines[k].price):
        floor = least[machine]
        while best.rented[machine] > floor and failures < budgets.MAX_FAILED_SAVINGS:
            rented = list(best.rented)
            rented[machine] = (floor + rented[machine]) // 2
            attempt = shortened(state, effort, rented, best, deadline, share)
            is_as_good = attempt.values(state.counts) <= best.values(state.counts)
            if is_as_good and attempt.makespan <= deadline:
                best = without_unused(state, effort, attempt)
            else:
                floor, failures = rented[machine] + 1, failures + 1
    return Outcome(best)

"""solve(): the rental first, and then the engine."""

from __future__ import annotations

from typing import SupportsFloat

from ._clock import Clock
from ._engine.schedule import DEFAULT_EFFORT, Watcher, schedule
from ._errors import InputError, called, quoted
from ._numbers import divided, exact_at, money
from ._plan import Plan
from ._problem import Problem, require_problem
from ._proof import missed, obstacle
from ._rental import Market


def solve(
    problem: Problem,
    *,
    deadline: SupportsFloat | str | None = None,
    effort: float | None = None,
    seed: int = 0,
) -> Plan:
    """The shortest plan within the budget, with the cheapest rental that reaches it.

    With a deadline: the cheapest rental that meets it, whatever the budget, and the shortest plan
    for that rental; or `DeadlineError`. `effort` scales the search for fewer interruptions, and 0
    turns it off. The same problem, effort and seed give the same plan on every machine.
    """
    return solve_watched(problem, deadline, effort, seed, None)


def solve_watched(
    problem: Problem,
    deadline: object,
    effort: object,
    seed: int,
    watcher: Watcher | None,
    clock: Clock | None = None,
) -> Plan:
    """The clock is only for the wording of a missed deadline."""
    effort = DEFAULT_EFFORT if effort is None else float(exact_at(effort, "effort"))
    if not hasattr(seed, "__index__"):
        raise InputError(f"seed: {quoted(seed)} is not a whole number")
    market = market_of(problem)
    due = None if deadline is None else exact_at(deadline, "deadline")
    if due is None:
        makespan = _within_budget(problem, market)
    elif due < problem._time(market.earliest):
        raise missed(problem, market, due, clock)
    else:
        makespan = market.makespan(market.rental(divided(due, problem.step)[0]))
    rented = market.rental(makespan)
    table, copies = problem._table.operations, market.copies(rented)
    timetable = schedule(table, copies, makespan, effort, int(seed), watcher)
    proof = obstacle(problem, market, makespan - 1, due is not None)
    return Plan(problem, timetable, rented, proof, due)


def market_of(problem: Problem) -> Market:
    require_problem(problem)
    return Market(problem._table.operations, problem.copies, problem.rentable, problem._coins)


def _within_budget(problem: Problem, market: Market) -> int:
    makespan = market.shortest(problem._budget_coins)
    if market.cost(makespan) > problem._budget_coins:
        machine = next(
            each for each in market.scarce if not market.owned[each] and market.prices[each]
        )
        raise InputError(
            f"no copy of {called('machine', problem.machines[machine])} is owned, and the least "
            f"rental that does the work costs {money(problem._money(market.cost(makespan)))}, "
            f"but the budget is {money(problem.budget)}"
        )
    return makespan

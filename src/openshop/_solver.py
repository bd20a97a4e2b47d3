"""solve(): the rental first, and then the engine."""

from __future__ import annotations

from typing import SupportsFloat

from ._engine.schedule import DEFAULT_EFFORT, Watcher, schedule
from ._errors import DeadlineError, InputError, counted, quoted
from ._numbers import Number, divided, exact_at, plain
from ._plan import Plan, Proof, called
from ._problem import Problem, require_problem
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
    problem: Problem, deadline: object, effort: object, seed: int, watcher: Watcher | None
) -> Plan:
    effort = DEFAULT_EFFORT if effort is None else float(exact_at(effort, "effort"))
    if not hasattr(seed, "__index__"):
        raise InputError(f"seed: {quoted(seed)} is not a whole number")
    market = market_of(problem)
    due = None if deadline is None else exact_at(deadline, "deadline")
    if due is None:
        makespan = _within_budget(problem, market)
    else:
        makespan = _by_deadline(problem, market, due)
    rented = market.rental(makespan)
    table, copies = problem._table.operations, market.copies(rented)
    timetable = schedule(table, copies, makespan, effort, int(seed), watcher)
    return Plan(problem, timetable, rented, _proof(problem, market, makespan - 1, due), due)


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
            f"rental that does the work costs {plain(problem._money(market.cost(makespan)))}, "
            f"but the budget is {plain(problem.budget)}"
        )
    return makespan


def _by_deadline(problem: Problem, market: Market, deadline: Number) -> int:
    steps = divided(deadline, problem.step)[0]
    if steps < market.earliest:
        error = DeadlineError(
            f"the deadline of {plain(deadline)} can't be met. "
            f"{_proof(problem, market, steps, deadline)} "
            f"The earliest possible finish is {plain(problem._time(market.earliest))}."
        )
        error.earliest = problem._time(market.earliest)
        raise error
    return market.makespan(market.rental(steps))


def _proof(problem: Problem, market: Market, sooner: int, deadline: Number | None) -> Proof:
    """What stands in the way of finishing in this many steps."""
    if not market.longest:
        return Proof("empty", "There is nothing to do.")
    when = plain(problem._time(sooner))
    if sooner < market.longest == market.earliest:
        job, work = market.lengths.index(market.longest), problem._time(market.longest)
        sentence = f"The work of {called('job', problem.jobs[job])} alone takes {plain(work)}."
        return Proof("job", sentence, job=job, work=work)
    if sooner < market.earliest:
        machine = market.bottleneck
        work = problem._time(market.loads[machine])
        most = problem.copies[machine] + problem.rentable[machine]
        sentence = (
            f"The load of {called('machine', problem.machines[machine])} is {plain(work)}, too "
            f"much to finish by {when} on the {counted(most, 'copy', 'copies')} that can be had."
        )
        return Proof("machine", sentence, machine=machine, work=work, copies=most)
    cost = problem._money(market.cost(sooner))
    limit = (
        f"over the budget of {plain(problem.budget)}" if deadline is None else "with more copies"
    )
    sentence = f"Finishing by {when} takes a rental that costs {plain(cost)}, {limit}."
    return Proof("cost", sentence, cost=cost)

"""Whether a feasible plan answers the question: the budget or the deadline, and the optimum."""

from collections import Counter, defaultdict
from math import gcd

import numpy as np

from .._base.numbers import Number, plain
from .._model.instance import Instance
from .._model.rules import NO_RULES, Hours
from .claim import Answer, Fault


def require_within_budget(answer: Answer, budget: Number) -> None:
    spent = answer.instance.cost(answer.previous.rented) if answer.previous else 0
    if answer.cost > max(answer.instance.budget, spent):
        raise Fault(
            f"the rental costs {answer.money(answer.cost)}, but the budget is {plain(budget)}"
        )


def require_in_time(answer: Answer, deadline: Number) -> None:
    if answer.makespan > answer.instance.steps(deadline):
        raise Fault(
            f"makespan {answer.time(answer.makespan)} misses the deadline of {plain(deadline)}"
        )


def require_optimal(answer: Answer, deadline: Number | None) -> None:
    """For a preemptive problem, where the totals decide."""
    instance, operations = answer.instance, answer.instance.operations
    by_job, by_machine = (np.zeros(k, np.int64) for k in (operations.jobs, operations.machines))
    durations = np.frombuffer(operations.durations, np.int64)
    np.add.at(by_job, np.asarray(operations.job_of), durations)
    np.add.at(by_machine, np.asarray(operations.machine_of), durations)
    longest, loads = int(by_job.max()), by_machine.tolist()

    def least_cost(makespan: int) -> int | None:
        if makespan < longest:
            return None
        needed = [-(-load // (makespan or 1)) for load in loads]
        extra = [max(0, count - owned) for count, owned in zip(needed, instance.owned, strict=True)]
        return None if any(map(int.__gt__, extra, instance.rentable)) else instance.cost(extra)

    if deadline is not None and (cost := least_cost(instance.steps(deadline)) or 0) < answer.cost:
        raise Fault(
            f"the rental costs {answer.money(answer.cost)}, but one for {answer.money(cost)} "
            "meets the deadline"
        )
    sooner = least_cost(answer.makespan - 1)
    if sooner is not None and sooner <= (instance.budget if deadline is None else answer.cost):
        raise Fault(
            f"makespan {answer.time(answer.makespan)} is not optimal: "
            f"{answer.time(answer.makespan - 1)} is possible for a cost of {answer.money(sooner)}"
        )


def lower_bound(answer: Answer, budget: int) -> int:
    """For whole visits: no plan within the budget ends sooner. Simple, so that it is plainly right.

    A job needs its work and travel after it arrives. A copy of a machine needs its share of the
    load and changeovers, between its first visitor's earliest start and the least that must follow.
    """
    instance, operations = answer.instance, answer.instance.operations
    rules = instance.rules or NO_RULES
    if len(answer.nights) > 1:  # A night may stand in for travel or a changeover.
        rules = rules._replace(travel=0, changeover={})
    travel = min([rules.travel, *rules.travel_between.values()])
    if instance.listed is not None:
        return _bound_for_listed(instance, travel, budget)
    routes: list[dict[int, int]] = [{} for _ in instance.jobs]
    for at, steps in enumerate(operations.durations):
        routes[operations.job_of[at]][operations.machine_of[at]] = steps + travel

    def opening(hours: Hours | None) -> int:
        if hours is None:
            return 0
        firsts = [span[0] for span in (*hours.once, *hours.daily)]
        return instance.steps(max(0, min(firsts, default=0)))

    openings = [opening(rules.machine_hours.get(k)) for k in range(operations.machines)]
    longest, heads, tails, holds = 0, defaultdict(list), defaultdict(list), defaultdict(list)
    for job, route in enumerate(routes):
        arrival = opening(rules.job_hours.get(job))
        longest = max(longest, arrival + sum(route.values()) - travel if route else 0)
        ordered = route.keys() & rules.order.keys()
        for machine, steps in route.items():
            head = arrival + sum(route.get(k, 0) for k in rules.order.get(machine, ()))
            heads[machine].append(max(head, openings[machine]))
            tails[machine].append(sum(route[k] for k in ordered if machine in rules.order[k]))
            holds[machine].append(steps - travel + rules.changeover.get(machine, 0))
    loads = [
        (k, min(heads[k]) + min(tails[k]) - rules.changeover.get(k, 0), sum(each), gcd(*each))
        for k, each in holds.items()
    ]

    def is_possible(makespan: int) -> bool:
        rented = [0] * operations.machines
        for machine, lost, load, divisor in loads:
            room = (makespan - lost) // divisor * divisor
            if room <= 0:
                return False
            rented[machine] = max(0, -(-load // room) - instance.owned[machine])
        return all(map(int.__le__, rented, instance.rentable)) and instance.cost(rented) <= budget

    low, high = longest, int(answer.ends.max(initial=0))
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if is_possible(middle) else (middle + 1, high)
    return low


def _bound_for_listed(instance: Instance, travel: int, budget: int) -> int:
    """A job needs its work and travel. A machine or a pool shares its work among its copies."""
    by_job, by_source = Counter[int](), Counter[int]()
    for visit in instance.visits():
        by_job[visit.job] += visit.steps + travel
        for need in visit.needs:
            by_source[need] += visit.steps
    terms = zip(instance.owned, instance.rentable, instance.prices, strict=True)
    copies = [own + (min(more, budget // price) if price else more) for own, more, price in terms]
    bound = max(by_job.values(), default=travel) - travel
    pools = {k: set(instance.members(k)) for k in by_source if instance.pool_of(k) is not None}
    for source in by_source:
        members = set(instance.members(source))
        inside = [k for k, others in pools.items() if others <= members]
        work = sum(by_source[k] for k in (*members, *inside))
        bound = max(bound, -(-work // max(1, sum(copies[k] for k in members))))
    return bound

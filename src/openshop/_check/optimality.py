"""Whether a feasible plan answers the question: the budget or the deadline, and the optimum."""

from .._numbers import Number, plain
from .claim import Answer, Fault


def require_within_budget(answer: Answer, budget: Number) -> None:
    if answer.cost > answer.instance.budget:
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
    lengths, loads = [0] * operations.jobs, [0] * operations.machines
    for at, steps in enumerate(operations.durations):
        lengths[operations.job_of[at]] += steps
        loads[operations.machine_of[at]] += steps

    def least_cost(makespan: int) -> int | None:
        if makespan < max(lengths):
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

"""Which rentals are worth a search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heapreplace

from .bounds import Bounds
from .score import FIRST_RANK, LOST, NEW, OUT, SHORTFALL
from .search import Search

MAX_FAVOURED = 12
LAST_TIER = FIRST_RANK + 11  # Later ones are all worth the same.


def additions(bounds: Bounds, rented: Sequence[int], makespan: int, budget: int) -> Iterator[int]:
    """One machine after another to rent a copy of, the busiest first, while the money lasts."""
    shop, rented = bounds.shop, list(rented)
    copies, left = shop.copies(rented), budget - shop.cost(rented)
    shares = bounds.busy_shares(copies, makespan)
    busiest = [(-shares[machine], machine) for machine in bounds.contended if bounds.most[machine]]
    heapify(busiest)
    while busiest:
        share, machine = busiest[0]
        if rented[machine] == bounds.most[machine] or shop.machines[machine].price > left:
            heappop(busiest)
            continue
        heapreplace(busiest, (share * copies[machine] / (copies[machine] + 1), machine))
        rented[machine] += 1
        copies[machine] += 1
        left -= shop.machines[machine].price
        yield machine
        if any(machine in pool.machines for pool in bounds.pools.singles):
            shares = bounds.busy_shares(copies, makespan)
            busiest = sorted((-shares[other], other) for _, other in busiest)


def with_more(rented: Sequence[int], machines: Sequence[int]) -> list[int]:
    result = list(rented)
    for machine in machines:
        result[machine] += 1
    return result


def candidates(bounds: Bounds, makespan: int, budget: int) -> Iterator[list[int]]:
    """Ways to spend the budget that could reach a makespan: each favours another machine."""
    least, seen = bounds.rental(makespan), []
    shares = bounds.busy_shares(bounds.shop.copies(least), makespan)
    busiest = sorted(bounds.contended, key=lambda machine: -shares[machine])[:MAX_FAVOURED]
    for favoured in [[], *([machine] for machine in busiest)]:
        rented = with_more(least, favoured)
        if bounds.shop.cost(rented) <= budget and all(map(int.__le__, rented, bounds.most)):
            rented = with_more(rented, list(additions(bounds, rented, makespan, budget)))
            if rented not in seen:
                seen.append(rented)
                yield rented


def worth_of_a_copy(search: Search, machines: list[int]) -> dict[int, float]:
    """Roughly what one more would place, where an earlier aim counts for much more."""
    tasks, starts = search.tasks, search.board.start
    copies, worth = tasks.shop.copies(search.rented), {}
    got = Counter(job for task, job in enumerate(tasks.job_of) if starts[task] != OUT)

    def value(task: int) -> float:
        job, tiers = tasks.job_of[task], [tasks.tier[task], LAST_TIER]
        if tasks.was[task] != NEW:
            tiers.append(LOST)
        if got[job] < tasks.least[job]:
            tiers.append(SHORTFALL)
        return 1 / (1 << 3 * min(tiers))

    for machine in machines:
        members = tasks.of_machine[machine]
        waiting = [k for k in members if starts[k] == OUT and search.cause(k) in ("full", "busy")]
        room = len(members)
        if copies[machine]:
            room = max(
                1, -(-search.board.visitors[tasks.resources.origin[machine]] // copies[machine])
            )
        crowding = len(members) / (1 + copies[machine]) / (1 << 80)  # It only breaks ties.
        worth[machine] = crowding + sum(sorted(map(value, waiting), reverse=True)[:room])
    return worth

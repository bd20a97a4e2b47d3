"""Which rentals are worth a search."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heapreplace

from .bounds import Bounds

MAX_FAVOURED = 12


def additions(bounds: Bounds, rented: Sequence[int], makespan: int, budget: int) -> Iterator[int]:
    """One machine after another to rent a copy of, the busiest first, while the money lasts."""
    instance, rented = bounds.instance, list(rented)
    copies, left = instance.copies(rented), budget - instance.cost(rented)
    shares = bounds.busy_shares(copies, makespan)
    busiest = [(-shares[machine], machine) for machine in bounds.loads]
    heapify(busiest)
    while busiest:
        share, machine = busiest[0]
        if rented[machine] == bounds.most[machine] or instance.prices[machine] > left:
            heappop(busiest)
            continue
        heapreplace(busiest, (share * copies[machine] / (copies[machine] + 1), machine))
        rented[machine] += 1
        copies[machine] += 1
        left -= instance.prices[machine]
        yield machine


def with_more(rented: Sequence[int], machines: Sequence[int]) -> list[int]:
    result = list(rented)
    for machine in machines:
        result[machine] += 1
    return result


def candidates(bounds: Bounds, makespan: int, budget: int) -> Iterator[list[int]]:
    """Ways to spend the budget that could reach a makespan: each favours another machine."""
    least, seen = bounds.rental(makespan), []
    shares = bounds.busy_shares(bounds.instance.copies(least), makespan)
    for favoured in [
        [],
        *([k] for k in sorted(bounds.loads, key=lambda k: -shares[k])[:MAX_FAVOURED]),
    ]:
        rented = with_more(least, favoured)
        if bounds.instance.cost(rented) <= budget and all(map(int.__le__, rented, bounds.most)):
            rented = with_more(rented, list(additions(bounds, rented, makespan, budget)))
            if rented not in seen:
                seen.append(rented)
                yield rented

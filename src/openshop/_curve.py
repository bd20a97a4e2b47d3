"""curve(): what more money buys."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heapify, heapreplace
from typing import NamedTuple

from ._lazy import Lazy
from ._numbers import Number
from ._problem import Problem
from ._rental import Market, ceiling
from ._solver import market_of


class Point(NamedTuple):
    """The least money that buys a makespan, and the extra copies that it goes on."""

    cost: Number
    makespan: Number
    rented: tuple[int, ...]


def curve(problem: Problem) -> Sequence[Point]:
    """Every point where more money buys an earlier finish, cheapest first, whatever the budget."""
    market = market_of(problem)
    steps = list(curve_steps(market))

    def point(index: int, rented: list[int] | None = None) -> Point:
        cost, makespan, _ = steps[index]
        rental = tuple(rented or market.rental(makespan))
        return Point(problem._money(cost), problem._time(makespan), rental)

    def points() -> Iterator[Point]:
        rented = [0] * len(problem.machines)
        for index, (_, _, changes) in enumerate(steps):
            for machine, count in changes.items():
                rented[machine] = count
            yield point(index, rented)

    return Lazy(len(steps), point, points)


def curve_steps(market: Market) -> Iterator[tuple[int, int, dict[int, int]]]:
    """Each cost that buys an earlier finish, its makespan, and the rentals that rise there.

    To finish sooner, exactly the machines that finish last need more. O(log machines) each.
    """
    makespan = market.latest()
    cost, rented = market.cost(makespan), market.rental(makespan)
    changes = {machine: extra for machine, extra in enumerate(rented) if extra}
    copies = market.copies(rented)
    last_first = [(-ceiling(market.loads[each], copies[each]), each) for each in market.scarce]
    heapify(last_first)
    while makespan > market.earliest:
        price, more = 0, {}
        while -last_first[0][0] == makespan:
            machine = last_first[0][1]
            needed = market.needed(machine, makespan - 1)
            price += market.prices[machine] * (needed - copies[machine])
            copies[machine], more[machine] = needed, needed - market.owned[machine]
            heapreplace(last_first, (-ceiling(market.loads[machine], needed), machine))
        if price:  # Otherwise the same money goes further still.
            yield cost, makespan, changes
            changes = {}
        changes.update(more)
        cost, makespan = cost + price, max(market.earliest, -last_first[0][0])
    yield cost, makespan, changes

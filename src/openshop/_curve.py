"""curve(): what more money buys."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ._lazy import Lazy
from ._model.solution import Offer
from ._numbers import Number
from ._problem import Problem, instance_of
from ._solvers.preemptive import solver


class Point(NamedTuple):
    """The least money that buys a makespan, and the extra copies that it goes on."""

    cost: Number
    makespan: Number
    rented: tuple[int, ...]


def curve(problem: Problem) -> Sequence[Point]:
    """Find every point where more money buys an earlier finish, whatever the budget.

    Args:
        problem: What is to be done.

    Returns:
        The points, cheapest first. Each is made when it is asked for.

    Raises:
        InputError: `problem` is no `Problem`.
    """
    return points_of(problem, list(offers_for(problem)))


def offers_for(problem: Problem) -> Iterator[Offer]:
    """The curve in integers, with only what changes from point to point."""
    return solver.offers(instance_of(problem))


def points_of(problem: Problem, offers: Sequence[Offer]) -> Sequence[Point]:
    instance = instance_of(problem)

    def points(first: int = 0) -> Iterator[Point]:
        rented = [0] * len(instance.machines)
        for index, offer in enumerate(offers):
            for machine, count in offer.more.items():
                rented[machine] += count
            if index >= first:
                yield Point(
                    instance.money(offer.cost), instance.time(offer.makespan), tuple(rented)
                )

    return Lazy(len(offers), lambda index: next(points(index)), points)

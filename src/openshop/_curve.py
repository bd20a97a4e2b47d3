"""curve(): what more money buys."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ._base.lazy import Lazy
from ._base.notes import note
from ._base.numbers import Number, public_call
from ._model.solution import NoSolution, Offer
from ._problem import Problem, instance_of
from ._solve import effort_from, refusal
from ._solvers import choice
from ._solvers.effort import Effort
from ._wording.sentences import Wording


class Point(NamedTuple):
    """The least money that buys a makespan, and the extra copies that it goes on."""

    cost: Number
    makespan: Number
    rented: tuple[int, ...]

    @property
    def optimal(self) -> bool:
        """Whether it is proven that this cost buys no less, and that no less buys this makespan."""
        return True


class _UnprovenPoint(Point):
    """A class of its own, because programs unpack a point into three. Pickles name it."""

    __slots__ = ()

    @property
    def optimal(self) -> bool:
        return False

    def __repr__(self) -> str:
        return f"{Point(*self)!r}"[:-1] + ", optimal=False)"


def unproven(point: Point) -> Point:
    return _UnprovenPoint(*point)


class Curve(Lazy[Point]):
    """The points, cheapest first."""

    def __init__(self, problem: Problem, offers: Sequence[Offer]) -> None:
        self._problem, self._offers = problem, offers
        super().__init__(len(offers), lambda index: next(self._points(index)), self._points)

    def _points(self, first: int = 0) -> Iterator[Point]:
        instance = instance_of(self._problem)
        rented = [0] * len(instance.machines)
        for index, offer in enumerate(self._offers):
            for machine, count in offer.more.items():
                rented[machine] += count
            if index >= first:
                kind = Point if offer.is_proven else _UnprovenPoint
                yield kind(instance.money(offer.cost), instance.time(offer.makespan), tuple(rented))

    def to_frame(self) -> Any:
        """Give the points as a pandas frame.

        Returns:
            The columns `cost`, `makespan`, `rented` and `optimal`. `rented` has the extra copies
            as `{machine: count}`. Numbers that are not whole are floats.
        """
        import pandas as pd

        names, rows = self._problem.machines, []
        for point in self:
            rented = {names[at]: count for at, count in enumerate(point.rented) if count}
            rows.append((point.cost, point.makespan, rented, point.optimal))
        frame = pd.DataFrame(rows, columns=[*Point._fields, "optimal"])
        for column in ("cost", "makespan"):
            frame[column] = pd.to_numeric(frame[column])
        return frame

    @public_call()
    def _repr_html_(self) -> str:
        from ._wording.notebook import curve_html

        problem, latest = self._problem, self._offers[0].makespan
        words = Wording.up_to(instance_of(problem), latest, day=problem.date)
        return curve_html(words, self._offers)


@public_call()
def curve(
    problem: Problem,
    *,
    effort: float | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    workers: int | None = None,
) -> Curve:
    """Find every point where more money buys an earlier finish, whatever the budget.

    Args:
        problem: What is to be done.
        effort, seed, time_limit, workers: As in `solve`. They matter only with whole visits.

    Returns:
        The points, cheapest first. Each is made when it is asked for. `to_frame()` gives them
        as a pandas frame.

    Raises:
        InfeasibleError: No rental allows a plan that keeps to the rules.
        InputError: An argument is wrong.
    """
    return Curve(problem, offers_for(problem, effort_from(effort, seed, None, time_limit, workers)))


@public_call()
def offers_for(problem: Problem, effort: Effort) -> list[Offer]:
    """The curve in integers, with only what changes from point to point."""
    instance = instance_of(problem)
    if instance.has_requests:
        note("the curve asks what it takes to fit everything, so requests count as required")
    try:
        return list(choice.offers(instance, effort))
    except NoSolution as failure:
        raise refusal(problem, None, failure, None, effort) from None

"""Going on beyond the default effort: further passes, each from the best plan so far.

The first pass is the default's own, so more effort or time never gives a worse plan.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial, reduce
from math import inf
from time import monotonic

from .._model.instance import Instance
from .._model.solution import NoSolution, Offer, Reason, Sketch, Solution
from .._model.waiting import waits
from .effort import Effort
from .options import DEFAULT_EFFORT
from .workers import side_by_side

Pass = Callable[[Effort, Sketch | None], Solution]
SIDE_BY_SIDE = 2  # Passes with seeds of their own. With a time limit, each worker has one.
GROWTH = 6  # The most by which one pass outgrows the one before.
LEAST_LEFT = 0.15  # Of the first pass's time. With less, another would only be late.


class Passes:
    def __init__(self, instance: Instance, minds_waiting: bool) -> None:
        self.instance, self.minds_waiting = instance, minds_waiting

    def best(self, solve: Pass, effort: Effort, known: Sketch | None) -> Solution:
        began = monotonic()
        best = _outcome(solve, known, effort.at(min(effort.scale, DEFAULT_EFFORT), effort.seed))
        count = SIDE_BY_SIDE if effort.ends == inf else effort.workers
        for number, scale in enumerate(_scales(effort, monotonic() - began), 1):
            if effort.is_stopped or self._is_final(best):
                break
            tasks = [partial(_outcome, solve, self._sketch(best))] * count
            further = effort.at(scale, effort.seed + number)
            best = reduce(self._better, side_by_side(tasks, self._is_final, further), best)
        if isinstance(best, NoSolution):
            raise best
        return best

    def _sketch(self, best: Solution | NoSolution) -> Sketch | None:
        if isinstance(best, NoSolution) or not self.instance.rules:
            return None
        return best.sketch()

    def _is_final(self, best: Solution | NoSolution) -> bool:
        if isinstance(best, NoSolution):
            return best.reason.kind != "bound"
        is_calm = best.is_waiting_least or not self._waiting(best)
        return _is_settled(best) and not best.timetable.interruptions and is_calm

    def _better(
        self, old: Solution | NoSolution, new: Solution | NoSolution
    ) -> Solution | NoSolution:
        """Two plans that tie up to the waiting share their proofs."""
        if isinstance(old, NoSolution) or isinstance(new, NoSolution):
            return new if isinstance(old, NoSolution) and not self._is_final(old) else old
        if old.score != new.score:
            return min(old, new, key=lambda each: each.score)
        stronger = max(old, new, key=lambda each: each.lower_bound)
        gaps = [each.gap for each in (old, new) if each.gap]
        return min(old, new, key=self._waiting)._replace(
            lower_bound=stronger.lower_bound,
            reason=stronger.reason,
            is_cheapest=old.is_cheapest or new.is_cheapest,
            proven=max(old.proven, new.proven),
            gap=gaps[0] if len(gaps) == 2 else None,
            is_waiting_least=old.is_waiting_least or new.is_waiting_least,
        )

    def _waiting(self, solution: Solution) -> float:
        if not self.minds_waiting or solution.is_in_rounds:
            return 0
        if solution.idle is not None:
            return solution.idle
        return float(sum(waits(self.instance, solution, self.instance.clock)))


def best_offers(offers: Callable[[Effort], Iterable[Offer]], effort: Effort) -> list[Offer]:
    """The points of all passes that no other beats."""
    found: list[Offer] = []
    failure = NoSolution(Reason("bound"))

    def is_final(scale: float, seed: int) -> bool:
        nonlocal failure
        try:
            points = list(offers(effort.at(scale, seed)))
        except NoSolution as error:
            failure = error
            return error.reason.kind != "bound"
        found.extend(points)
        return all(point.is_proven for point in points)

    began = monotonic()
    if not is_final(min(effort.scale, DEFAULT_EFFORT), effort.seed):
        for number, scale in enumerate(_scales(effort, monotonic() - began), 1):
            if effort.is_stopped or is_final(scale, effort.seed + number):
                break
    if not found:
        raise failure
    return _front(found)


def _front(offers: list[Offer]) -> list[Offer]:
    front, before = list[Offer](), dict[int, int]()
    for offer in sorted(offers, key=lambda k: (k.cost, k.makespan, not k.is_proven)):
        if offer.sketch and (not front or offer.makespan < front[-1].makespan):
            more = {k: count - before.get(k, 0) for k, count in enumerate(offer.sketch.rented)}
            front.append(offer._replace(more={k: count for k, count in more.items() if count}))
            before = dict(enumerate(offer.sketch.rented))
    return front


def _scales(effort: Effort, first_seconds: float) -> Iterator[float]:
    """Without a time limit, one more pass. With one, each is sized by how long the last took."""
    if effort.ends == inf:
        yield effort.scale
        return
    scale, seconds = DEFAULT_EFFORT, first_seconds
    while effort.seconds_left > LEAST_LEFT * first_seconds:
        scale *= min(GROWTH, 0.7 * effort.seconds_left / max(seconds, 1e-3))
        scale, began = min(max(scale, 0.05), 1e6), monotonic()
        yield scale
        seconds = monotonic() - began


def _outcome(solve: Pass, known: Sketch | None, effort: Effort) -> Solution | NoSolution:
    try:
        return solve(effort, known)
    except NoSolution as failure:
        return failure


def _is_settled(solution: Solution) -> bool:
    is_shortest = solution.lower_bound == solution.timetable.makespan
    return solution.gap is None and is_shortest and solution.is_cheapest

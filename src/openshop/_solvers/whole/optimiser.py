"""The earliest finish for a budget, and the cheapest rental for a finish."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import islice
from math import gcd
from typing import TYPE_CHECKING, NamedTuple

from ..._model.instance import Instance
from ..._model.operations import Operations
from ..._model.rules import NO_RULES
from ..preemptive.rounds import peel_rest
from ..preemptive.schedule import schedule
from .bounds import Bounds
from .calendars import NEVER
from .effort import Effort, work_for
from .rentals import additions, candidates, with_more
from .search import Search
from .timetables import rental_of, timetable_of
from .visits import Visits

if TYPE_CHECKING:
    from .cp_sat import Model

# Shares of the effort.
FIRST_TRY = 0.2  # Most problems that can meet their bound do so soon.
EACH_RENTAL = 0.08
MAIN_SEARCH = 0.8
EACH_SAVING = 0.12
MAX_RENTALS = 4
MAX_FAILED_SAVINGS = 3
LEAST_FOR_A_PLAN = 0.03  # Even effort 0 has to find a plan that keeps to the hours.

# CP-SAT's deterministic time, and the most visits for which it is any use. It is far stronger
# where each machine has one copy.
PROOF_LIMIT, MAX_PROVED = 0.2, 120
SINGLE_PROOF_LIMIT, MAX_SINGLE_PROVED = 1.6, 450
MAX_SEARCHED_FOR_A_PLAN = 3000
PROBE = 0.03  # Of that time, for a plan right at the bound, which a descent may never reach.
MAX_MODEL_NUMBER = 1 << 44  # CP-SAT's bounds are floats, which must be exact.


class Found(NamedTuple):
    """A plan in grains. Its makespan is NEVER if somebody's hours are overrun."""

    makespan: int
    rented: Sequence[int]
    starts: Sequence[int]


class Optimiser:
    def __init__(self, instance: Instance, effort: Effort) -> None:
        self.instance, self.effort = instance, effort
        rules = instance.rules or NO_RULES
        self.visits = Visits(instance.operations, rules, instance.clock, instance.step)
        self.bounds = Bounds(instance, self.visits)
        self.unlimited = instance.cost(self.bounds.most)  # A budget that buys everything.

    def shortest(self, budget: int, bound: int, known: Found | None = None) -> tuple[Found, int]:
        """The best plan found, and the bound, which CP-SAT may have raised."""
        best = known or Found(NEVER, (), ())
        if best.makespan > bound:
            rented = next(candidates(self.bounds, bound, budget))
            best = _better(best, self._search(rented, best, bound, FIRST_TRY))
        # In a larger problem CP-SAT is slow to improve on a plan, so the search goes first.
        proves_first = best.makespan == NEVER or self.visits.count <= MAX_PROVED
        if proves_first:
            best, bound = self._prove_shortest(best, bound, budget)
        if best.makespan > bound and self._work(EACH_RENTAL, best):
            best = self._search_rentals(best, bound, budget)
        return (best, bound) if proves_first else self._prove_shortest(best, bound, budget)

    def _search_rentals(self, best: Found, bound: int, budget: int) -> Found:
        """Try a few rentals briefly, and go on with the best."""
        rentals = list(islice(candidates(self.bounds, self._aim(best, bound), budget), MAX_RENTALS))
        tries = []
        for rented in rentals if len(rentals) > 1 else ():
            tries.append(self._search(rented, best, bound, EACH_RENTAL))
            if tries[-1].makespan == bound:
                return tries[-1]
        start = min(tries or [best], key=lambda found: found.makespan)
        return _better(best, self._search(start.rented, start, bound, MAIN_SEARCH))

    def _aim(self, best: Found, bound: int) -> int:
        """Rentals that can't beat the best plan are not worth a try."""
        return self.bounds.horizon if best.makespan == NEVER else max(bound, best.makespan - 1)

    def _prove_shortest(self, best: Found, bound: int, budget: int) -> tuple[Found, int]:
        if best.makespan <= bound or not self._can_prove(best):
            return best, bound
        value = None if best.makespan == NEVER else best.makespan * self.visits.grain
        limit, seed = self._limit(best), self.effort.seed
        is_stopped = partial(self.effort.report, 0, "finish", value)
        if self.bounds.is_single and best.makespan < NEVER:
            starts, _ = self._model(budget, bound, bound).any_plan(PROBE * limit, seed, is_stopped)
            if starts:
                return self.found(starts), bound
        model = self._model(budget, bound, self._aim(best, bound))
        starts, proven = model.shortest(limit, seed, is_stopped)
        best = self.found(starts) if starts else best
        return best, min(best.makespan, max(bound, proven))

    def in_time(self, deadline: int) -> tuple[Found, int]:
        """The cheapest plan found that ends by then, and a bound on the cost: NEVER if none can."""
        least = self.bounds.rental(deadline)
        more = list(additions(self.bounds, least, deadline, self.unlimited))
        best, count = self._search(least, None, deadline, FIRST_TRY + 2 * EACH_SAVING), 0
        while best.makespan > deadline and count < len(more):
            count = 2 * count + 1
            best = self._search(with_more(least, more[:count]), best, deadline, EACH_SAVING)
        if best.makespan > deadline and self._can_prove(best._replace(makespan=NEVER)):
            best, proven = self._prove_cheapest(best._replace(makespan=NEVER), deadline)
            if best.makespan <= deadline or proven == NEVER:
                return best, proven
        if best.makespan > deadline:
            best = self._search(self.bounds.most, best, deadline, MAIN_SEARCH)
        return self.cheapest(best, deadline) if best.makespan <= deadline else (best, 0)

    def cheapest(self, best: Found, deadline: int) -> tuple[Found, int]:
        """Give back the copies that a plan can do without. Also returns a bound on the cost."""
        least, prices = self.bounds.rental(deadline), self.instance.prices
        best, failures = self.found(best.starts), 0
        for machine in sorted(self.bounds.loads, key=lambda machine: -prices[machine]):
            floor = least[machine]
            while best.rented[machine] > floor and failures < MAX_FAILED_SAVINGS:
                rented = list(best.rented)
                rented[machine] = (floor + rented[machine]) // 2
                attempt = self._search(rented, best, deadline, EACH_SAVING, is_needed=False)
                if attempt.makespan <= deadline:
                    best = self.found(attempt.starts)
                else:
                    floor, failures = rented[machine] + 1, failures + 1
        bound = self.instance.cost(least)
        if bound < self.instance.cost(best.rented) and self._can_prove(best):
            return self._prove_cheapest(best, deadline)
        return best, bound

    def _prove_cheapest(self, best: Found, deadline: int) -> tuple[Found, int]:
        cost = None if best.makespan == NEVER else self.instance.cost(best.rented)
        budget = self.unlimited if cost is None else cost - 1
        starts, proven = self._model(budget, self.bounds.longest, deadline).cheapest(
            self._limit(best), self.effort.seed, lambda: self.effort.report(0, "cost", cost)
        )
        if proven == NEVER:
            return best, NEVER if cost is None else cost
        least = self.instance.cost(self.bounds.rental(deadline))
        return self.found(starts) if starts else best, max(least, proven)

    def has_no_plan(self, budget: int) -> bool:
        """Whether that can be proven."""
        bound, nothing = self.bounds.shortest(budget), Found(NEVER, (), ())
        if bound == NEVER or not self._can_prove(nothing):
            return bound == NEVER
        outcome = self._model(budget, bound, self.bounds.horizon).any_plan(
            self._limit(nothing) / 4, 0, lambda: self.effort.report(0, "finish", None)
        )
        return outcome.bound == NEVER

    def found(self, starts: Sequence[int]) -> Found:
        """A plan with no copy that it doesn't use."""
        timetable = timetable_of(self.instance.operations, self.visits, starts)
        return Found(
            self.visits.makespan(starts), rental_of(timetable, self.instance.owned), starts
        )

    def _search(
        self,
        rented: Sequence[int],
        start: Found | None,
        target: int,
        share: float,
        is_needed: bool = True,
    ) -> Found:
        copies = self.instance.copies(rented)
        search = Search(
            self.visits, copies, self.bounds.busy_shares(copies, target), self.effort.random
        )
        if start and start.starts:
            search.dispatch(sorted(range(self.visits.count), key=start.starts.__getitem__))
        else:
            search.dispatch(self._first_order(copies, target))
        now = Found(search.makespan if is_needed else 0, rented, ())
        self.effort.follow(search.shorten(target, self._work(share, now)), "finish")
        return Found(search.makespan, rented, search.starts)

    def _first_order(self, copies: list[int], target: int) -> list[int]:
        """By urgency, or without rules as in a preemptive plan, which often cuts no visit."""
        visits = self.visits
        if visits.has_hours or visits.rules != NO_RULES:
            routes = sorted(
                filter(None, visits.of_job),
                key=lambda route: (
                    max(visits.due[k] for k in route),
                    min(visits.release[k] for k in route),
                ),
            )
            return [visit for route in routes for visit in sorted(route, key=visits.depth)]
        operations = Operations(len(visits.of_job), len(copies))
        operations.job_of, operations.machine_of = visits.job_of, visits.machine_of
        operations.durations = visits.duration
        loads = [-(-load.groups[0].work // copies[k]) for k, load in self.bounds.loads.items()]
        makespan, effort = max([self.bounds.longest, *loads]), self.effort
        scale = min(effort.scale, 1)
        timetable = schedule(operations, copies, makespan, scale, effort.seed, rescue=peel_rest)
        return list(dict.fromkeys(timetable.operation))

    def _scale(self, best: Found) -> float:
        least = LEAST_FOR_A_PLAN if best.makespan == NEVER else 0
        return 0 if self.effort.is_stopped else max(least, self.effort.scale)

    def _work(self, share: float, best: Found) -> int:
        return work_for(self.visits.count, share * self._scale(best))

    def _limit(self, best: Found) -> float:
        return self._scale(best) * (SINGLE_PROOF_LIMIT if self.bounds.is_single else PROOF_LIMIT)

    def _can_prove(self, best: Found) -> bool:
        most = MAX_SINGLE_PROVED if self.bounds.is_single else MAX_PROVED
        most = MAX_SEARCHED_FOR_A_PLAN if best.makespan == NEVER else most
        latest = (
            min(best.makespan, self.bounds.horizon) + max(self.visits.hold) + self.visits.travel
        )
        money = self.unlimited // (gcd(*self.instance.prices) or 1)
        is_small = self.visits.count <= most and max(latest, money) < MAX_MODEL_NUMBER
        return is_small and self._limit(best) > 0

    def _model(self, budget: int, earliest: int, latest: int) -> Model:
        from .cp_sat import Model

        return Model(self.bounds, budget, earliest, latest)


def _better(one: Found, other: Found) -> Found:
    return one if one.makespan < other.makespan else other

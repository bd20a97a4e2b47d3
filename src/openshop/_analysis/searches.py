"""What other terms would give: nothing rented, more money, or one more copy.

Where jobs may be interrupted, the curve has the answers. With whole visits each gets a short
search, and every figure is the best of all plans found, so that none contradicts another.
"""

from collections.abc import Callable, Sequence

from .._base.numbers import Number, public_call
from .._curve import Curve, Point, unproven
from .._model.instance import Instance
from .._model.solution import NoSolution, Sketch
from .._plan import Plan, solution_of
from .._problem import Problem, instance_of
from .._solve import plan_for
from .._solvers import choice
from .._solvers.choice import Goal
from .._solvers.effort import Effort
from .findings import Findings, Trial

# Shares of the effort.
EACH_TRIAL = 0.08
EACH_POINT = 0.01  # A curve has dozens of points, and several searches for each.
MAX_TRIED = 3  # Machines of which one more copy is tried, where no bound names one.
MAX_ADOPTED = 5
OF_A_TIME_LIMIT = 0.1


@public_call()
def planned(
    problem: Problem,
    deadline: object,
    goal: Goal,
    effort: Effort,
    with_curve: bool,
    begin_aside: Callable[[], None],
    known: Sketch | None = None,
) -> tuple[Plan, Findings]:
    """The plan, and then the side searches."""
    plan = plan_for(problem, deadline, goal, effort.leaving(OF_A_TIME_LIMIT), known)
    begin_aside()
    return settled(plan, effort, with_curve)


def settled(plan: Plan, effort: Effort, with_curve: bool) -> tuple[Plan, Findings]:
    """If a side search beats the plan, the main search goes on from there."""
    for _ in range(MAX_ADOPTED):
        searches = SideSearches(plan, effort)
        findings = searches.findings(with_curve)
        if findings.better is None:
            return plan, findings
        known = searches.found[findings.better]
        plan = plan_for(plan.problem, plan.deadline, Goal(), effort.leaving(0.5), known)
    return plan, Findings()


class SideSearches:
    def __init__(self, plan: Plan, effort: Effort) -> None:
        self.plan, self.effort = plan, effort
        self.instance = instance_of(plan.problem).all_required()
        self.solution = solution_of(plan)
        self.makespan = self.solution.timetable.makespan
        self.found: dict[Point, Sketch] = {}  # Plans with whole visits for the problem as it is.

    def findings(self, with_curve: bool) -> Findings:
        if self.solution.left_out:
            from .requests import request_findings

            return request_findings(instance_of(self.plan.problem), self.solution, self.effort)
        if not self.makespan or self.solution.previous:
            return Findings()
        if not any(self.instance.rentable):
            return Findings(with_another=self._with_another())
        if self.instance.rules is None:
            return self._exact()
        own = self._own_point()
        self.found[own] = self.solution.sketch()._replace(proven=0)
        unrented = self._unrented() if any(own.rented) else None
        sooner = self._search(self.instance, self.makespan - 1)
        earliest = own.makespan if sooner == Trial(None, True) else None
        if with_curve and not self.effort.is_stopped:
            earliest = self._search_curve() or earliest
        front = _undominated([own, *self.found])
        if front[-1].makespan != earliest:  # A proven last point says that nothing is sooner.
            front[-1] = unproven(front[-1])
        if unrented and not unrented.is_proven:
            free = [point for point in self.found if not any(point.rented)]
            unrented = Trial(min(free, key=lambda point: point.makespan, default=None), False)
        if earlier := [point for point in front if point.makespan < own.makespan]:
            sooner = Trial(earlier[0], earlier[0].optimal)
        best = min(filter(self._is_allowed, front), key=self._rank, default=own)
        better = best if self._rank(best) < self._rank(own) else None
        return Findings(unrented, sooner, {}, front if with_curve else (), better)

    def _own_point(self) -> Point:
        point = Point(self.plan.cost, self.plan.makespan, self.plan.rented)
        is_proven = self.solution.is_cheapest and self.solution.lower_bound == self.makespan
        return point if is_proven else unproven(point)

    def _is_allowed(self, point: Point) -> bool:
        if self.plan.deadline is None:
            return point.cost <= self.plan.problem.budget
        return point.makespan <= self.plan.deadline

    def _rank(self, point: Point) -> tuple[object, ...]:
        aims = point.makespan, point.cost
        return aims if self.plan.deadline is None else aims[::-1]

    def _exact(self) -> Findings:
        offers = list(choice.offers(self.instance, self.effort))
        curve = Curve(self.plan.problem, offers)
        later = sum(offer.makespan >= self.makespan for offer in offers)
        sooner = Trial(curve[later] if later < len(offers) else None, True)
        return Findings(self._unrented() if any(self.plan.rented) else None, sooner, {}, curve)

    def _unrented(self) -> Trial | None:
        instance = self.instance
        terms = zip(instance.loads(), instance.owned, strict=True)
        if instance.listed is None and any(load and not owned for load, owned in terms):
            return Trial(None, True)
        return self._search(instance._replace(rentable=[0] * len(instance.owned)), None)

    def _with_another(self) -> dict[int, Trial]:
        instance, reason = self.instance, self.solution.reason
        if reason.job is not None:
            return {}
        loads = instance._replace(operations=self.solution.timetable.operations).loads()
        shares = [load and load / k for load, k in zip(loads, instance.owned, strict=True)]
        busiest = sorted(filter(shares.__getitem__, range(len(shares))), key=lambda k: -shares[k])
        trials = {}
        suspects = busiest[:MAX_TRIED] if reason.machine is None else [reason.machine]
        for machine in filter(instance.has_copies, suspects):
            owned = [count + (at == machine) for at, count in enumerate(instance.owned)]
            if trial := self._search(instance._replace(owned=owned), None):
                trials[machine] = trial
        return trials

    def _search(self, instance: Instance, deadline: int | None) -> Trial | None:
        """None if the search was stopped."""
        if instance.rules is None:  # The curve knows the makespan without a timetable.
            offers = list(choice.offers(instance, self.effort))
            return Trial(Curve(self.plan.problem, offers)[0], True)
        if self.effort.is_stopped:
            return None
        try:
            goal = Goal(deadline, minds_waiting=False)
            solution = choice.solve_once(instance, goal, self.effort.scaled(EACH_TRIAL))
        except NoSolution as failure:
            return None if self.effort.is_stopped else Trial(None, failure.reason.kind != "bound")
        timetable, rented = solution.timetable, tuple(solution.rented)
        point = Point(
            instance.money(instance.cost(rented)), instance.time(timetable.makespan), rented
        )
        is_shortest = solution.lower_bound == timetable.makespan
        has_free_copies = 0 in self.plan.problem.prices
        is_on_curve = is_shortest and solution.is_cheapest and not has_free_copies
        self.found[point if is_on_curve else unproven(point)] = solution.sketch()._replace(proven=0)
        return Trial(point, is_shortest)

    def _search_curve(self) -> Number | None:
        """The earliest finish with any rental, if that is proven."""
        try:
            offers = list(choice.offers_once(self.instance, self.effort.scaled(EACH_POINT)))
        except NoSolution:
            return None
        for point, offer in zip(Curve(self.plan.problem, offers), offers, strict=True):
            if offer.sketch:
                self.found[point] = offer.sketch
        return self.instance.time(offers[-1].makespan) if offers[-1].is_proven else None


def _undominated(points: Sequence[Point]) -> list[Point]:
    """The cheapest first, each sooner than the one before."""
    front: list[Point] = []
    for point in sorted(points, key=lambda k: (k.cost, k.makespan, not k.optimal)):
        if not front or point.makespan < front[-1].makespan:
            front.append(point)
    return front

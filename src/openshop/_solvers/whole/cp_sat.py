"""The problem as a model for OR-Tools CP-SAT, which can prove what the bounds can't."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import combinations
from math import ceil, comb, gcd
from typing import NamedTuple

from ortools.sat.python import cp_model

from .bounds import Bounds
from .calendars import NEVER

POLL_SECONDS = 0.05
MAX_LINKS = 20  # For each machine: the numbers of copies that get a bound of their own.
MAX_PAIRS = 2000  # Of visits that share a job or a machine, if each is to get a variable.
# With those variables these steps cost more than they save. A version of OR-Tools may lack one.
NEEDLESS_WITH_PAIRS = (
    "cp_model_probing_level",
    "new_linear_propagation",
    "use_precedences_in_disjunctive_constraint",
    "use_sat_inprocessing",
)


class Outcome(NamedTuple):
    """`starts` is empty if no plan was found. The objective's `bound` is NEVER if none exists."""

    starts: Sequence[int]
    bound: int


class Model:
    """Every plan within a budget that ends between `earliest` and `latest`, with any rental."""

    def __init__(self, bounds: Bounds, budget: int, earliest: int, latest: int) -> None:
        self.bounds, self.visits, instance = bounds, bounds.visits, bounds.instance
        self.model = model = cp_model.CpModel()
        self.makespan = model.new_int_var(earliest, latest, "")
        self.starts = [self._start(visit, latest) for visit in range(self.visits.count)]
        least = bounds.rental(latest)
        self.most = [
            min(most, budget // price) if price else most
            for most, price in zip(bounds.most, instance.prices, strict=True)
        ]
        self.rented = [model.new_int_var(a, b, "") for a, b in zip(least, self.most, strict=True)]
        self.coin = gcd(*instance.prices) or 1
        self.cost = cp_model.LinearExpr.weighted_sum(
            [rented for rented, most in zip(self.rented, self.most, strict=True) if most],
            [k // self.coin for k, most in zip(instance.prices, self.most, strict=True) if most],
        )
        if instance.cost(self.most) > budget:
            model.add(self.cost <= budget // self.coin)
        lines = [*self.visits.of_job, *self.visits.of_machine]
        self.has_pairs = bounds.is_single and sum(comb(len(k), 2) for k in lines) <= MAX_PAIRS
        self._add_jobs()
        for machine in bounds.loads:
            self._add_machine(machine, least[machine], earliest)

    def _start(self, visit: int, latest: int) -> cp_model.IntVar:
        visits, duration = self.visits, self.visits.duration[visit]
        end = min(visits.due[visit], latest - visits.tail[visit])
        windows = visits.calendar(visit).between(visits.release[visit], end)
        spans = [[a, b - duration] for a, b in windows if b - a >= duration]
        start = self.model.new_int_var_from_domain(cp_model.Domain.from_intervals(spans), "")
        self.model.add(start + duration + visits.tail[visit] <= self.makespan)
        return start

    def _intervals(self, members: list[int], gap: int) -> list[cp_model.IntervalVar]:
        new, duration = self.model.new_fixed_size_interval_var, self.visits.duration
        return [new(self.starts[visit], duration[visit] + gap, "") for visit in members]

    def _add_no_overlap(self, members: list[int], gap: int) -> None:
        """A variable for the order of each pair lets CP-SAT branch on it, which proves sooner."""
        model, starts, duration = self.model, self.starts, self.visits.duration
        model.add_no_overlap(self._intervals(members, gap))
        for a, b in combinations(members, 2) if self.has_pairs else ():
            is_first = model.new_bool_var("")
            model.add(starts[a] + duration[a] + gap <= starts[b]).only_enforce_if(is_first)
            model.add(starts[b] + duration[b] + gap <= starts[a]).only_enforce_if(~is_first)

    def _add_jobs(self) -> None:
        visits, starts = self.visits, self.starts
        for route in visits.of_job:
            self._add_no_overlap(route, visits.travel)
        for first, second in visits.pairs:
            self.model.add(starts[first] + visits.duration[first] + visits.travel <= starts[second])
        if not visits.has_hours and not visits.pairs:  # Then a plan is as good backwards.
            longest = visits.duration.index(max(visits.duration))
            self.model.add(2 * starts[longest] + visits.duration[longest] <= self.makespan)

    def _add_machine(self, machine: int, least: int, earliest: int) -> None:
        model, owned = self.model, self.bounds.instance.owned[machine]
        members, gap = self.visits.of_machine[machine], self.visits.changeover[machine]
        if owned + self.most[machine] == 1:
            self._add_no_overlap(members, gap)
            return
        intervals = self._intervals(members, gap)
        model.add_cumulative(intervals, [1] * len(intervals), owned + self.rented[machine])
        # CP-SAT is slow to see that several copies are full, which the bounds know at once.
        for count in range(least, min(self.most[machine], least + MAX_LINKS)):
            has_more = model.new_bool_var("")
            model.add(self.rented[machine] > count).only_enforce_if(has_more)
            bound = self.bounds.with_copies(machine, owned + count, earliest)
            model.add(self.makespan >= bound).only_enforce_if(~has_more)

    def shortest(self, limit: float, seed: int, is_stopped: Callable[[], bool]) -> Outcome:
        self.model.minimize(self.makespan)
        return self.any_plan(limit, seed, is_stopped)

    def cheapest(self, limit: float, seed: int, is_stopped: Callable[[], bool]) -> Outcome:
        self.model.minimize(self.cost)
        starts, bound = self.any_plan(limit, seed, is_stopped)
        return Outcome(starts, bound if bound == NEVER else bound * self.coin)

    def any_plan(self, limit: float, seed: int, is_stopped: Callable[[], bool]) -> Outcome:
        """One worker and a limit in deterministic time, so that a seed gives one result."""
        solver = cp_model.CpSolver()
        parameters = solver.parameters
        parameters.num_workers, parameters.random_seed = 1, seed
        parameters.max_deterministic_time = limit
        parameters.linearization_level = 0
        parameters.catch_sigint_signal = False
        # Variables for pairs, of CP-SAT's own. With none, it creeps through large numbers by 1.
        parameters.use_strong_propagation_in_disjunctive = not self.has_pairs
        for name in NEEDLESS_WITH_PAIRS if self.has_pairs else ():
            if hasattr(parameters, name):
                setattr(parameters, name, 0)
        with ThreadPoolExecutor(1) as pool:  # Only a waiting thread can hear Ctrl-C.
            running = pool.submit(solver.solve, self.model)
            try:
                while wait([running], POLL_SECONDS).not_done and not is_stopped():
                    pass
            finally:
                while not running.done():
                    solver.stop_search()
                    wait([running], POLL_SECONDS)
        status = running.result()
        if status == cp_model.INFEASIBLE:
            return Outcome((), NEVER)
        has_plan = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        starts = [solver.value(start) for start in self.starts] if has_plan else []
        return Outcome(
            starts,
            0 if status == cp_model.MODEL_INVALID else ceil(solver.best_objective_bound - 0.01),
        )

"""What both models for OR-Tools CP-SAT share: who takes part, the rental, and the aims."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import gcd

from ortools.sat.python import cp_model

from ..effort import Effort
from .bounds import Bounds
from .cp_run import Answer, Shown, run
from .score import COST, LOADS, LOST, MISSING, MOVED, NEW, OUT, SHORTFALL, SQUARES, Schedule

Sum = cp_model.LinearExpr.sum
Value = cp_model.LinearExprT
Literal = cp_model.IntVar | bool


class Model:
    """A subclass adds time: `starts`, `is_kept` for tasks that can stay, and any `uses` of pools.

    Without the `ignored` tasks, which are taken to meet any minimum, a model is a relaxation.
    """

    settings: Mapping[str, object] = {}

    def __init__(
        self, bounds: Bounds, budget: int, least: Sequence[int], ignored: frozenset[int]
    ) -> None:
        self.bounds, self.tasks, self.ignored = bounds, bounds.tasks, ignored
        self.model = model = cp_model.CpModel()
        self.is_in: list[Literal] = [
            is_required or (task not in ignored and model.new_bool_var(""))
            for task, is_required in enumerate(self.tasks.is_required)
        ]
        self.starts: list[Value] = []
        self.is_kept: dict[int, Value] = {}
        self.uses: list[dict[int, Literal]] = [  # For each need, whether it has each machine.
            self.one_of(need.machines, self.is_in[task])
            for need, task in zip(self.tasks.needs, self.tasks.task_of, strict=True)
        ]
        self.users: list[list[tuple[int, Literal]]] = [[] for _ in least]  # Tasks, by machine.
        for task, uses in zip(self.tasks.task_of, self.uses, strict=True):
            for machine, literal in uses.items():
                if literal is not False:
                    self.users[machine].append((task, literal))
        self._add_rental(budget, least)
        self._add_limits()
        for route in self.tasks.of_job if any(self.tasks.bond) else ():
            needs = [need for task in route for need in self.tasks.needs_of(task)]
            for bond in dict.fromkeys(filter(None, map(self.tasks.bond.__getitem__, needs))):
                self._add_bond([k for k in needs if self.tasks.bond[k] == bond], is_same=bond > 0)

    def one_of(self, options: Sequence[int], is_in: Literal) -> dict[int, Literal]:
        """Whether each is chosen. None is, for a task that is out."""
        if len(options) == 1 or is_in is False:
            return {options[0]: is_in}
        chosen: dict[int, Literal] = {option: self.model.new_bool_var("") for option in options}
        self.model.add(Sum(list(chosen.values())) == is_in)
        return chosen

    def _add_rental(self, budget: int, least: Sequence[int]) -> None:
        shop, self.most = self.tasks.shop, self.bounds.affordable(budget)
        self.rented = [self.model.new_int_var(0, most, "") for most in self.most]
        for rented, count in zip(self.rented, least, strict=True):
            self.model.add(rented >= count)
        prices = [k.price if most else 0 for k, most in zip(shop.machines, self.most, strict=True)]
        self.coin = gcd(*prices) or 1
        self.cost = cp_model.LinearExpr.weighted_sum(self.rented, [k // self.coin for k in prices])
        if shop.cost(self.most) > budget:
            self.model.add(self.cost <= budget // self.coin)

    def _add_limits(self) -> None:
        for route, most in zip(self.tasks.of_job, self.tasks.most_visits, strict=True):
            if most < len(route):
                self.model.add(self._count(route) <= most)
        for origin in self.tasks.resources.units:
            visitors, most = self._visitors(origin), self.tasks.most_visitors[origin]
            if most < len(visitors):
                self.model.add(Sum([literal for _, literal in visitors]) <= most)

    def _visitors(self, origin: int) -> list[tuple[int, Literal]]:
        return [user for unit in self.tasks.resources.units[origin] for user in self.users[unit]]

    def _add_bond(self, needs: list[int], is_same: bool) -> None:
        """What has begun is exempt among itself."""
        tasks, origin = self.tasks, self.tasks.resources.origin
        past, uses = set(), defaultdict(list)
        for need in needs:
            for machine, literal in self.uses[need].items():
                if tasks.is_pinned[tasks.task_of[need]]:
                    past.add(origin[machine])
                else:
                    uses[origin[machine]].append(literal)
        is_chosen = {machine: self.model.new_bool_var("") for machine in uses}
        for machine, literals in uses.items():
            most = len(literals) if is_same else 1
            self.model.add(Sum(literals) <= most * is_chosen[machine])
            if bool(past - {machine}) if is_same else machine in past:
                self.model.add(is_chosen[machine] == 0)
        if is_same:
            self.model.add_at_most_one(is_chosen.values())

    @property
    def size(self) -> int:
        return len(self.model.proto.variables) + len(self.model.proto.constraints)

    def _count(self, members: Sequence[int]) -> cp_model.LinearExpr:
        return Sum([self.is_in[task] for task in members])

    def value_of(self, aim: int) -> Value:
        """One tier of the score. The cost is in units of `coin`."""
        tasks = self.tasks
        if aim == COST:
            return self.cost
        if aim == SHORTFALL:
            return Sum(list(self._shortfalls()))
        if aim == SQUARES:
            return Sum([self._square(job) for job in range(len(tasks.of_job))])
        if aim == LOADS:
            return Sum(
                [self._load(k) for k in tasks.resources.units if tasks.resources.is_pooled[k]]
            )
        promised = [task for task, was in enumerate(tasks.was) if was != NEW]
        if aim == MOVED:
            return self._count(promised) - Sum(list(self.is_kept.values()))
        if aim == LOST:
            members = [task for task in promised if tasks.tier[task] != MISSING]
        else:
            members = [task for task, tier in enumerate(tasks.tier) if tier == aim]
        return len(members) - self._count(members)

    def _shortfalls(self) -> Iterator[Value]:
        tasks = self.tasks
        for route, least in zip(tasks.of_job, tasks.least, strict=True):
            yield self._lack(least, self._count(route) + len(self.ignored.intersection(route)))
        for origin, units in tasks.resources.units.items():
            if least := tasks.least_visitors[origin]:
                ignored = sum(len(self.ignored.intersection(tasks.of_machine[k])) for k in units)
                yield self._lack(least, Sum([k for _, k in self._visitors(origin)]) + ignored)

    def _lack(self, least: int, count: Value) -> Value:
        lacking = self.model.new_int_var(0, least, "")
        self.model.add(lacking >= least - count)
        return lacking

    def _load(self, origin: int) -> Value:
        """Its square."""
        visitors, duration = self._visitors(origin), self.tasks.duration
        most = sum(duration[task] for task, _ in visitors)
        load, square = self.model.new_int_var(0, most, ""), self.model.new_int_var(0, most**2, "")
        self.model.add(load == Sum([duration[task] * literal for task, literal in visitors]))
        self.model.add_multiplication_equality(square, [load, load])
        return square

    def _square(self, job: int) -> Value:
        """It is convex, so the lines between its whole values bound it."""
        route = self.tasks.of_job[job]
        square, count = self.model.new_int_var(0, len(route) ** 2, ""), self._count(route)
        for k in range(len(route)):
            self.model.add(square >= k * k + (2 * k + 1) * (count - k))
        return square

    def hold(self, aim: int, most: int) -> None:
        self.model.add(self.value_of(aim) <= most // self._unit(aim))

    def minimize(self, aim: int, least: int, most: int) -> None:
        value, unit = self.value_of(aim), self._unit(aim)
        self.model.add_linear_constraint(value, -(-least // unit), most // unit)
        self.model.minimize(value)

    def _unit(self, aim: int) -> int:
        return self.coin if aim == COST else 1

    def solve(
        self, aim: int, limit: float, effort: Effort, shown: Shown, **settings: int
    ) -> tuple[Answer, Schedule | None]:
        """Also any schedule that it found, which has no score yet."""
        machines = [Sum([k * literal for k, literal in uses.items()]) for uses in self.uses]
        starts = [self.starts[task] for task in range(self.tasks.count)]
        wanted: list[list[Value]] = [list(self.rented), list(self.is_in), starts, list(machines)]
        merged = {"max_deterministic_time": limit, **self.settings, **settings}
        answer = run(self.model, wanted, merged, effort, shown)
        answer = answer._replace(bound=answer.bound * self._unit(aim))
        if not answer.values:
            return answer, None
        rented, is_in, moments, chosen = answer.values
        moments = [k if is_there else OUT for k, is_there in zip(moments, is_in, strict=True)]
        return answer, Schedule(array("q", moments), array("i", chosen), rented)

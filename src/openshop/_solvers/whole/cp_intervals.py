"""The interval model for CP-SAT. It has every rule, and is valid for any problem."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, compress, product
from math import comb

from ortools.sat.python import cp_model

from .bounds import Bounds
from .cp_aims import Literal, Model, Sum, Value
from .cp_copies import Stay, add_copies
from .resources import NONE
from .score import DAYS, FINISH, WAITING

MAX_LINKS = 20  # For each machine: the numbers of copies that get a bound of their own.
MAX_PAIRS = 2000  # Of tasks that share a job or a machine, if each is to get a variable.
FINE = 1000  # Grains in a plan. With more, a search on start times advances a grain at a time.
# With a variable for each pair, these steps cost more than they save.
WITH_PAIRS = {
    "linearization_level": 0,
    "cp_model_probing_level": 0,
    "new_linear_propagation": 0,
    "use_precedences_in_disjunctive_constraint": 0,
    "use_sat_inprocessing": 0,
}
# CP-SAT then makes its own.
WITHOUT_PAIRS = {"linearization_level": 0, "use_strong_propagation_in_disjunctive": True}


class Intervals(Model):
    """Every plan within a budget that ends between `earliest` and `latest`, with any rental.

    In a fine model, each task chooses its copy and its order with each other task.
    """

    def __init__(
        self,
        bounds: Bounds,
        budget: int,
        earliest: int,
        latest: int,
        ignored: frozenset[int] = frozenset(),
        is_fine: bool = False,
    ) -> None:
        least = bounds.rental(latest)
        super().__init__(bounds, budget, least, ignored)
        tasks, self.latest = self.tasks, latest
        self.makespan = self.model.new_int_var(earliest, max(earliest, latest), "")
        self.starts = [self._start(task) for task in range(tasks.count)]
        self.routes = [[k for k in route if k not in ignored] for route in tasks.of_job]
        self.is_fine = is_fine or latest > FINE
        pairs = sum(comb(size, 2) for size in [*map(len, self.routes), *map(len, self.users)])
        self.has_pairs = pairs <= MAX_PAIRS and (bounds.is_single or self.is_fine)
        self.settings = WITH_PAIRS if self.has_pairs else WITHOUT_PAIRS
        self.modes = [dict(self._modes(task)) for task in range(tasks.count)]
        for task in range(tasks.count):
            self._add_pools(task)
            self._add_previous(task)
        for job, route in enumerate(self.routes):
            self._add_job(route)
            self._add_day_limit(route, tasks.most_days[job])
        self._add_mirror_cut()
        for machine in bounds.contended:
            self._add_machine(machine)
        for lane in compress(range(len(least)), tasks.resources.is_lane):
            self._add_lane(lane)
        for machine in bounds.loads:
            self._add_load_bounds(machine, least[machine], earliest)

    def _start(self, task: int) -> Value:
        tasks, is_in = self.tasks, self.is_in[task]
        spans = tasks.starts_up_to(task, self.latest)
        if is_in is False or not spans:
            self._require([], is_in)
            return 0
        start = self.model.new_int_var_from_domain(_domain(spans), "")
        end = start + tasks.duration[task] + tasks.tail[task]
        _when(self.model.add(end <= self.makespan), is_in)
        return start

    def _require(self, any_of: list[Literal], *conditions: Literal) -> None:
        _when(self.model.add_bool_or(any_of), *conditions)

    def _modes(self, task: int) -> Iterator[tuple[int, Literal]]:
        """Each mode of a task, and whether the task is in it."""
        modes, is_in = self.tasks.modes, self.is_in[task]
        if is_in is False:
            return
        for mode, literal in self.one_of(modes.of(task), is_in).items():
            yield mode, literal
            for need, members in zip(
                self.tasks.needs_of(task), modes.all[mode].members, strict=True
            ):
                if len(members) < len(self.uses[need]):
                    self._require([self.uses[need][machine] for machine in members], literal)

    def _add_pools(self, task: int) -> None:
        """Each need has a different machine, within that machine's hours."""
        tasks, needs = self.tasks, [self.uses[need] for need in self.tasks.needs_of(task)]
        if self.is_in[task] is False or not tasks.has_pool[task]:
            return
        for machine in dict.fromkeys(machine for uses in needs for machine in uses):
            units = tasks.resources.alike(machine)
            self.model.add_at_most_one(uses[k] for uses in needs for k in units if k in uses)
            literals = [uses[machine] for uses in needs if machine in uses]
            duration, hours = tasks.duration[task], tasks.hours_of(machine)
            spans = [(a, b - duration) for a, b in hours.between(0, self.latest)]
            if spans != [(0, self.latest - duration)]:
                for literal in literals:
                    start = self.starts[task]
                    _when(
                        self.model.add_linear_expression_in_domain(start, _domain(spans)), literal
                    )

    def _add_previous(self, task: int) -> None:
        tasks = self.tasks
        if tasks.was[task] >= 0 and self.is_in[task] is not False:
            self.is_kept[task] = is_kept = self.model.new_bool_var("")
            _when(self.model.add(self.starts[task] == tasks.was[task]), is_kept)
            for need in tasks.needs_of(task):
                units, uses = tasks.resources.alike(tasks.was_machine[need]), self.uses[need]
                self._require([uses[unit] for unit in units if unit in uses], is_kept)

    def _add_job(self, route: list[int]) -> None:
        """What has begun is exempt among itself."""
        tasks = self.tasks
        ahead = [task for task in route if not tasks.is_pinned[task]]
        self._add_no_overlap([self._stay(task, tasks.travel, self.is_in[task]) for task in ahead])
        for one, other in combinations(route, 2) if tasks.is_spaced else ():
            if not (tasks.is_pinned[one] and tasks.is_pinned[other]):
                for own, others in product(self.modes[one], self.modes[other]):
                    self._add_spacing(one, own, other, others)

    def _add_day_limit(self, route: list[int], most: int) -> None:
        """What has begun may be beyond it."""
        tasks = self.tasks
        if most < min(tasks.spacing.days, len(route)):
            past = {tasks.spacing.day_of(tasks.was[k]) for k in route if tasks.is_pinned[k]}
            self.model.add(self._days(route) <= max(most, len(past)))

    def _days(self, route: list[int]) -> cp_model.LinearExpr:
        """No fewer than those on which one of these tasks takes place."""
        morning, days = self.tasks.spacing.morning, range(self.tasks.spacing.days)
        comes = [self.model.new_bool_var("") for _ in days]
        for task in route:
            for day, is_then in self.one_of(days, self.is_in[task]).items():
                bounds = morning[day], min(morning[day + 1] - 1, self.latest)
                _when(self.model.add_linear_constraint(self.starts[task], *bounds), is_then)
                self._require([comes[day]], is_then)
        return Sum(comes)

    def _add_lane(self, lane: int) -> None:
        """Rests keep clear of one another and of their owner's visits, even of past ones."""
        tasks, owner = self.tasks, self.tasks.resources.twin[lane]
        users = self.users[lane] + ([] if owner == NONE else self.users[owner])
        stays = [(task, self._stay(task, 0, is_in)) for task, is_in in users]
        rests = [stay for task, stay in stays if tasks.is_rest[task]]
        self.model.add_no_overlap(self._intervals([k for v, k in stays if not tasks.is_pinned[v]]))
        for past in (stay for task, stay in stays if tasks.is_pinned[task]):
            self.model.add_no_overlap(self._intervals([past, *rests]))

    def _add_spacing(self, one: int, own: int, other: int, others: int) -> None:
        """The order and any longer travel, for two tasks in a mode each."""
        spacing, both = self.tasks.spacing, (self.modes[one][own], self.modes[other][others])
        first = self._stay(one, spacing.travel(own, others), both[0])
        second = self._stay(other, spacing.travel(others, own), both[1])
        is_before, is_after = spacing.comes_before(own, others), spacing.comes_before(others, own)
        if is_before:
            self._add_before(first, second)
        if is_after:
            self._add_before(second, first)
        is_far = max(spacing.travel(own, others), spacing.travel(others, own)) > spacing.least
        if is_far and not (is_before or is_after):
            self._add_either_order(first, second)

    def _stay(self, task: int, gap: int, is_in: Literal) -> Stay:
        return Stay(self.starts[task], self.tasks.duration[task] + gap, is_in)

    def _add_before(self, first: Stay, second: Stay, *conditions: cp_model.LiteralT) -> None:
        constraint = self.model.add(first.start + first.hold <= second.start)
        _when(constraint, first.is_in, second.is_in, *conditions)

    def _add_either_order(self, one: Stay, other: Stay) -> None:
        is_first = self.model.new_bool_var("")
        self._add_before(one, other, is_first)
        self._add_before(other, one, ~is_first)

    def _intervals(self, stays: list[Stay]) -> list[cp_model.IntervalVar]:
        sure = self.model.new_fixed_size_interval_var
        optional = self.model.new_optional_fixed_size_interval_var
        return [
            sure(start, hold, "") if is_in is True else optional(start, hold, is_in, "")
            for start, hold, is_in in stays
        ]

    def _add_no_overlap(self, stays: list[Stay]) -> None:
        """A variable for the order of each pair lets CP-SAT branch on it, which proves sooner."""
        self.model.add_no_overlap(self._intervals(stays))
        for one, other in combinations(stays, 2) if self.has_pairs else ():
            self._add_either_order(one, other)

    def _add_mirror_cut(self) -> None:
        """Of a plan and its mirror image, keep the one with the longest task in its first half."""
        tasks = self.tasks
        if tasks.is_symmetric and all(tasks.is_required):
            longest = max(tasks.duration)
            self.model.add(
                2 * self.starts[tasks.duration.index(longest)] + longest <= self.makespan
            )

    def keep_half(self, is_first_half: bool) -> None:
        """The halves differ in which starts first of the two longest tasks that share a job."""
        duration = self.tasks.duration
        routes = [sorted(route, key=duration.__getitem__, reverse=True) for route in self.routes]
        pairs = [route[:2] for route in routes if len(route) > 1]
        if pairs:
            one, other = max(pairs, key=lambda pair: duration[pair[1]])
            difference = Sum([self.starts[one]]) - Sum([self.starts[other]])
            self.model.add(difference < 0 if is_first_half else difference >= 0)

    def _add_machine(self, machine: int) -> None:
        tasks, owned = self.tasks, self.tasks.shop.machines[machine].owned
        users = [(task, k) for task, k in self.users[machine] if tasks.holds(task, machine)]
        stays = [self._stay(task, tasks.changeover[machine], is_in) for task, is_in in users]
        most, available = owned + self.most[machine], owned + self.rented[machine]
        if owned == most == 1:
            self._add_no_overlap(stays)
        elif self.is_fine:
            add_copies(self.model, stays, most, available, self.has_pairs)
        else:
            self.model.add_cumulative(self._intervals(stays), [1] * len(stays), available)

    def _add_load_bounds(self, machine: int, least: int, earliest: int) -> None:
        """CP-SAT is slow to see that several copies are full, which the bounds know at once."""
        model, owned = self.model, self.tasks.shop.machines[machine].owned
        for count in range(least, min(self.most[machine], least + MAX_LINKS)):
            has_more = model.new_bool_var("")
            model.add(self.rented[machine] > count).only_enforce_if(has_more)
            bound = self.bounds.with_copies(machine, owned + count, earliest)
            model.add(bound is not None and self.makespan >= bound).only_enforce_if(~has_more)

    def value_of(self, aim: int) -> Value:
        """The waiting is right only where `proof_times.for_waiting` says so."""
        if aim == FINISH:
            return self.makespan
        if aim == WAITING:
            return Sum([self._waiting(route) for route in self.routes if route])
        if aim == DAYS:
            return Sum([self._further_days(route) for route in self.routes if len(route) > 1])
        return super().value_of(aim)

    def _further_days(self, route: list[int]) -> Value:
        further = self.model.new_int_var(0, self.tasks.spacing.days, "")
        self.model.add(further >= self._days(route) - 1)
        return further

    def _waiting(self, route: list[int]) -> Value:
        model, tasks = self.model, self.tasks
        arrives, leaves = (model.new_int_var(0, self.latest, "") for _ in range(2))
        model.add_min_equality(arrives, [self.starts[k] for k in route])
        model.add_max_equality(leaves, [self.starts[k] + tasks.duration[k] for k in route])
        busy = sum(tasks.duration[task] + tasks.travel for task in route) - tasks.travel
        model.add(leaves - arrives >= busy)
        return leaves - arrives - busy


def _when(constraint: cp_model.Constraint, *conditions: cp_model.LiteralT) -> None:
    constraint.only_enforce_if([each for each in conditions if each is not True])


def _domain(spans: list[tuple[int, int]]) -> cp_model.Domain:
    return cp_model.Domain.from_intervals([[low, high] for low, high in spans if low <= high])

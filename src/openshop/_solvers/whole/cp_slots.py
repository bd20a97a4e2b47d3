"""The model of slots for CP-SAT, with a Boolean for each start.

Its relaxation is far tighter than that of intervals, but it only suits a coarse grid of time. It
is valid for the aims that count tasks, where no task has a choice of machines.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from itertools import permutations

from ortools.sat.python import cp_model

from .bounds import Bounds
from .cp_aims import Model, Sum
from .tasks import Tasks


class Slots(Model):
    """`slots[k]` has each start of task k, and `is_at[k]` a Boolean for each."""

    settings: Mapping[str, object] = {
        "linearization_level": 2,
        "cp_model_probing_level": 0,
        "symmetry_level": 0,
    }

    def __init__(
        self,
        bounds: Bounds,
        budget: int,
        slots: list[list[int]],
        ignored: frozenset[int],
        has_jobs: bool,
    ) -> None:
        """Without `has_jobs`, a job may be in several places at once."""
        super().__init__(bounds, budget, [0] * len(bounds.most), ignored)
        tasks, model = self.tasks, self.model
        self.slots = [[] if task in ignored else own for task, own in enumerate(slots)]
        self.is_at = [[model.new_bool_var("") for _ in own] for own in self.slots]
        for task, (own, is_at) in enumerate(zip(self.slots, self.is_at, strict=True)):
            model.add(Sum(is_at) == self.is_in[task])
            self.starts.append(cp_model.LinearExpr.weighted_sum(is_at, own))
            if tasks.was[task] in own:
                self.is_kept[task] = is_at[own.index(tasks.was[task])]
        if has_jobs:
            self._add_jobs()
        for machine in bounds.contended:
            members = [task for task, _ in self.users[machine] if tasks.holds(task, machine)]
            available = tasks.shop.machines[machine].owned + self.rented[machine]
            for clique in self._cliques(members, tasks.changeover[machine]):
                model.add(Sum(clique) <= available)

    def _add_jobs(self) -> None:
        """What has begun has narrowed the starts of the rest already."""
        tasks = self.tasks
        for members in tasks.of_job:
            route = [task for task in members if self.slots[task] and not tasks.is_pinned[task]]
            for clique in self._cliques(route, tasks.travel):
                self.model.add_at_most_one(clique)
            for first, second in permutations(route, 2) if tasks.is_spaced else ():
                self._add_spacing(first, second)

    def _between(self, task: int, low: int, high: int) -> list[cp_model.IntVar]:
        slots = self.slots[task]
        return self.is_at[task][bisect_left(slots, low) : bisect_right(slots, high)]

    def _cliques(self, members: list[int], gap: int) -> Iterator[list[cp_model.IntVar]]:
        """The starts that cover one moment, for each moment just before some of them end."""
        length = {task: self.tasks.duration[task] + gap for task in members}
        starts = sorted({start for task in members for start in self.slots[task]})
        ends = {start + length[task] for task in members for start in self.slots[task]}
        for moment in sorted({starts[bisect_left(starts, end) - 1] for end in ends}):
            yield [k for v in members for k in self._between(v, moment - length[v] + 1, moment)]

    def _add_spacing(self, first: int, second: int) -> None:
        """Each start of the first rules out those of the second that are too soon after it."""
        tasks = self.tasks
        walk, is_ordered = tasks.walk(first, second), tasks.precedes(first, second)
        if walk == tasks.travel and not is_ordered:
            return
        for start, is_at in zip(self.slots[first], self.is_at[first], strict=True):
            arrival = start + tasks.duration[first] + walk
            if too_soon := self._between(second, 0 if is_ordered else start, arrival - 1):
                self.model.add_at_most_one([is_at, *too_soon])


def left_shifted(tasks: Tasks, slots: list[list[int]]) -> list[list[int]]:
    """With only its one machine to mind, a task can start as its window opens or another ends."""
    result = list(slots)
    for machine, members in enumerate(tasks.of_machine):
        useful = {tasks.was[task] for task in members}
        for task in members:
            useful.update(set(slots[task]) - {start + 1 for start in slots[task]})
        holds = {tasks.duration[task] + tasks.changeover[machine] for task in members}
        for start in sorted({start for task in members for start in slots[task]}):
            if any(start - hold in useful for hold in holds):
                useful.add(start)
        for task in members:
            result[task] = [start for start in slots[task] if start in useful]
    return result

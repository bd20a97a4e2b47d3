"""A bound on each aim that counts tasks, by minimum-cost flow. It is valid for any problem.

Each job and each machine gets some moments, so that every start of a task covers one of them. A
job can use each of its moments once, and a machine once for each copy. Without the demand that
a task have the same start on both sides, and with only one need of each task, what remains is
a flow. docs/method.md has the argument.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from .calendars import NEVER
from .score import GONE, LOST, MISSING, MOVED, NEW, SHORTFALL, SQUARES
from .spans import Spans, free_spans, moments_for
from .tasks import Tasks

SOURCE, SINK = 0, 1
COST_BITS = 58  # OR-Tools multiplies each cost by the number of nodes.
MAX_LEVELS = 12  # Of weight. Behind more ranks, neighbours share one, or none would count.
Arc = tuple[int, int, int]  # A tail, a head and a capacity.


class Flow:
    """For the plans that have at most these copies, and end by `end`."""

    def __init__(self, tasks: Tasks, copies: Sequence[int], end: int = NEVER) -> None:
        self.tasks, self.nodes = tasks, 2
        spans = free_spans(tasks, copies, end)
        self.spans = [None if tasks.is_pinned[k] else own for k, own in enumerate(spans)]
        self.arcs: list[Arc] = []
        self.turns: list[tuple[int, int, int]] = []  # The arc, the job and k, for its kth visit.
        self.wanted, self.unfollowed = list[int](), 0  # Arcs, and visitors, that machines lack.
        leaves, enters = self._add_jobs(), self._add_machines(copies)
        self.first_task = len(self.arcs)
        self.arcs += [(leaves[k], enters[k], int(own != ())) for k, own in enumerate(self.spans)]
        self.columns = np.array([*self.arcs, (SOURCE, SINK, tasks.count)], np.int64).T

    def _node(self) -> int:
        self.nodes += 1
        return self.nodes - 1

    def _add_jobs(self) -> dict[int, int]:
        """Gives the node at which each task leaves its job."""
        tasks, leaves = self.tasks, {}
        for job, route in enumerate(tasks.of_job):
            node = self._node()
            for turn in range(tasks.most_visits[job]):
                self.turns.append((len(self.arcs), job, turn))
                self.arcs.append((SOURCE, node, 1))
            nodes, arcs = self._moments(node, {k: self.spans[k] for k in route}, tasks.travel, 1)
            leaves.update(nodes)
            self.arcs += arcs
        return leaves

    def _add_machines(self, copies: Sequence[int]) -> dict[int, int]:
        """Gives the node at which each task enters the need with the fewest machines."""
        tasks, enters = self.tasks, {}
        visitors: list[dict[int, Spans | None]] = [{} for _ in copies]
        elsewhere = Counter[int]()  # By origin, the tasks that may use it for another need.
        origin = tasks.resources.origin
        for at in range(tasks.count):
            machines, *others = sorted((k.machines for k in tasks.machine_needs(at)), key=len)
            elsewhere.update({origin[machine] for own in others for machine in own})
            if len(machines) > 1:
                enters[at] = self._node()
            for machine in machines:
                visitors[machine][at] = self.spans[at]
        exits = {k: self._add_exit(k, elsewhere[k]) for k in dict.fromkeys(origin)}
        for machine, spans in enumerate(visitors):
            node, count = exits[origin[machine]], min(copies[machine], len(spans))
            nodes, arcs = self._moments(node, spans, tasks.changeover[machine], count)
            self.arcs += [(head, tail, most) for tail, head, most in arcs]
            for at, entry in nodes.items():
                if enters.setdefault(at, entry) != entry:
                    self.arcs.append((enters[at], entry, 1))
        return enters

    def _add_exit(self, origin: int, elsewhere: int) -> int:
        """Its first visitors lessen the shortfall. Those that the flow doesn't follow all come."""
        node, least = self._node(), self.tasks.least_visitors[origin]
        most, wanted = self.tasks.most_visitors[origin], max(0, least - elsewhere)
        self.unfollowed += least - wanted
        self.wanted.append(len(self.arcs))
        self.arcs += [(node, SINK, min(wanted, most)), (node, SINK, max(0, most - wanted))]
        return node

    def _moments(
        self, owner: int, spans: Mapping[int, Spans | None], gap: int, copies: int
    ) -> tuple[dict[int, int], list[Arc]]:
        """The node of each task, and the arcs from an owner through its moments to those."""
        duration, groups = self.tasks.duration, dict[Spans, list[int]]()
        nodes, arcs = dict.fromkeys(spans, owner), list[Arc]()
        for task, own in spans.items():
            if own:
                groups.setdefault(own, []).append(task)
        shortest = {own: min(duration[k] for k in group) + gap for own, group in groups.items()}
        moments = moments_for([(*span, shortest[own]) for own in groups for span in own])
        if not moments:
            return nodes, arcs
        ranges = {
            own: [(bisect_left(moments, a), bisect_left(moments, b) + 1) for a, b in own]
            for own in groups
        }
        cuts = sorted({edge for each in ranges.values() for span in each for edge in span})
        first = self.nodes  # Moments between two cuts are alike, and share a node.
        for low, high in pairwise(cuts):
            arcs.append((owner, self._node(), copies * (high - low)))
        for own, group in groups.items():
            node = self._node()
            for low, high in ranges[own]:
                reached = range(first + bisect_left(cuts, low), first + bisect_left(cuts, high))
                arcs += [(each, node, len(group)) for each in reached]
            nodes.update(dict.fromkeys(group, node))
        return nodes, arcs

    def bound(self, aims: Sequence[int], score: Sequence[int]) -> int:
        """No plan that is as good as `score` in the earlier aims is below this in the last.

        The earlier aims enter the costs with larger weights. That is a Lagrangian relaxation, so
        any weights give a true bound, and large ones a tight one. Those at zero share the largest.
        """
        worst, (*earlier, last) = self.tasks.worst(), aims
        worst[SHORTFALL] -= self.unfollowed
        positive = [aim for aim in earlier if score[aim]]
        size = 1 + len(positive) // MAX_LEVELS if last == SQUARES else 1
        levels = [[aim for aim in earlier if not score[aim]]]
        levels += [positive[at : at + size] for at in range(0, len(positive), size)]
        largest = 4 * max(self.tasks.most_visits) + 8
        bits = COST_BITS - (largest * max(self.nodes, self.tasks.count)).bit_length()
        shift = min(bits // len(levels), self.tasks.count.bit_length() + 2)
        weights = [0] * len(worst)
        for power, level in enumerate([[last], *reversed(levels)]):
            for aim in level:
                weights[aim] = 1 << (shift * power)
        gained = sum(weights[aim] * (score[aim] - worst[aim]) for aim in earlier)
        return max(0, worst[last] + self._least_cost(weights) - gained)

    def _least_cost(self, weights: list[int]) -> int:
        tasks, costs = self.tasks, np.zeros(self.columns.shape[1], np.int64)
        for arc, job, turn in self.turns:
            costs[arc] = weights[SQUARES] * (2 * turn + 1)
            if turn < tasks.least[job]:
                costs[arc] -= weights[SHORTFALL]
        costs[self.wanted] = -weights[SHORTFALL]
        tier, was = np.array(tasks.tier, np.int64), np.array(tasks.was, np.int64)
        own = costs[self.first_task : -1]
        own -= np.array(weights, np.int64)[tier]
        own[(was != NEW) & (tier != MISSING)] -= weights[LOST]
        own[was == GONE] += weights[MOVED]
        solver = SimpleMinCostFlow()
        solver.add_arcs_with_capacity_and_unit_cost(*self.columns, costs)
        solver.set_node_supply(SOURCE, tasks.count)
        solver.set_node_supply(SINK, -tasks.count)
        if (status := solver.solve()) != solver.OPTIMAL:
            raise RuntimeError(f"openshop built a flow that OR-Tools can't solve: {status}")
        return int(solver.optimal_cost())

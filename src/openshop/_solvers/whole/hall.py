"""Where Hall's condition fails: some required tasks have fewer moments than they need."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable

from ..or_tools import HAS_OR_TOOLS
from .spans import moments_for, own_spans
from .tasks import Tasks

MAX_ARCS = 300_000  # Of all flows together.


def crowd_among(tasks: Tasks, suspects: Iterable[int]) -> list[int]:
    """Such tasks of a suspect's job or machine, with any rental. Empty if it finds none."""
    if not HAS_OR_TOOLS:
        return []
    shop, matching = tasks.shop, Matching(tasks)
    visits = [task for task in suspects if not tasks.is_rest[task]]
    needs = {need for task in visits for need in tasks.machine_needs(task)}
    for at in sorted({machine for need in needs for machine in need.machines}):
        copies = shop.machines[at].owned + shop.machines[at].rentable
        if crowd := matching.crowd(tasks.sure_of_machine[at], tasks.changeover[at], copies):
            return crowd
    for job in sorted({tasks.job_of[task] for task in visits}):
        if crowd := matching.crowd(tasks.of_job[job], tasks.travel, 1):
            return crowd
    return []


class Matching:
    """Of an owner's tasks to its moments, which are those of flow.py, by maximum flow."""

    def __init__(self, tasks: Tasks) -> None:
        self.tasks, self.spans, self.arcs_left = tasks, own_spans(tasks), MAX_ARCS

    def crowd(self, members: list[int], gap: int, copies: int) -> list[int]:
        """The tasks on the source's side of a minimum cut."""
        from ortools.graph.python.max_flow import SimpleMaxFlow

        duration = self.tasks.duration
        spans = {task: own for task in self.tasks.owed(members) if (own := self.spans[task])}
        moments = moments_for([(*span, duration[k] + gap) for k in spans for span in spans[k]])
        if not moments or len(spans) <= copies or self.arcs_left < 0:
            return []
        flow, members = SimpleMaxFlow(), list(spans)
        source, sink = len(members) + len(moments), len(members) + len(moments) + 1
        for node, task in enumerate(members):
            flow.add_arc_with_capacity(source, node, 1)
            for low, high in spans[task]:
                for moment in range(bisect_left(moments, low), bisect_left(moments, high) + 1):
                    flow.add_arc_with_capacity(node, len(members) + moment, len(members))
        for moment in range(len(moments)):
            flow.add_arc_with_capacity(len(members) + moment, sink, min(copies, len(members)))
        self.arcs_left -= flow.num_arcs()
        flow.solve(source, sink)
        return [members[k] for k in sorted(flow.get_source_side_min_cut()) if k < len(members)]

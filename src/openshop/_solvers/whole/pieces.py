"""Less waiting in a plan with interruptions. Each segment moves as one task, so none is added."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ..._model.instance import Instance
from ..._model.tasks import Need, Placement, Resource, Shop, Task
from ..._model.timetable import Timetable
from ..copies import CopyStacks
from ..effort import Effort
from ..preemptive.tail import merged
from ..segments import Segments
from . import budgets, styles
from .score import WAITING
from .search import Search
from .tasks import Tasks

MAX_SEGMENTS = 50_000  # In a larger plan, the search would hardly reach each one.
MAX_ROUTE = 100  # Nor does it get anywhere with jobs that have more segments.


def with_less_waiting(
    instance: Instance, timetable: Timetable, copies: Sequence[int], effort: Effort
) -> Timetable:
    if effort.is_stopped or not 1 < len(timetable.copy) <= MAX_SEGMENTS:
        return timetable
    if not 1 < max(Counter(timetable.columns()[0]).values()) <= MAX_ROUTE:
        return timetable
    tasks, placements = _as_tasks(instance, timetable, copies)
    search = Search(tasks, [0] * len(copies), effort.random)
    search.end_by(timetable.makespan // tasks.grain)
    search.adopt(tasks.schedule_of(placements, search.rented))
    jobs, share = len(instance.jobs), budgets.WAITING_WITH_INTERRUPTIONS * effort.scale
    style = styles.FOR_WAITING_OF_FEW if jobs <= budgets.FEW_JOBS else styles.FOR_WAITING
    work = budgets.work_for_waiting(tasks.count, jobs, share)
    effort.follow(search.improve([WAITING], [0], style, work), "waiting", tasks.in_steps)
    starts = [tasks.grain * start for start in search.schedule().starts]
    rows = zip(starts, tasks.shop.tasks, timetable.operation, strict=True)
    segments = Segments(tasks.count)
    for start, end, operation in merged([(a, a + task.length, k) for a, task, k in rows]):
        segments.append(operation, start, end)
    stacks = CopyStacks(list(map(len, tasks.of_machine)))
    copy = stacks.assign(segments, instance.operations.machine_of)
    operation_of, start_of, end_of = segments.release()
    return timetable._replace(operation=operation_of, copy=copy, start=start_of, end=end_of)


def _as_tasks(
    instance: Instance, timetable: Timetable, copies: Sequence[int]
) -> tuple[Tasks, list[Placement]]:
    needs = [(Need((machine,)),) for machine in range(len(copies))]
    pieces, placements = [], []
    for at, (job, machine, copy, start, length) in enumerate(
        zip(*timetable.columns(), strict=True)
    ):
        pieces.append(Task(at, job, needs[machine], length))
        placements.append(Placement(at, start, (machine,), (copy,)))
    jobs = [Resource(name) for name in instance.jobs]
    machines = list(map(Resource, instance.machines, copies))
    shop = Shop(jobs, machines, pieces, 0, instance.step, instance.clock, may_span_breaks=True)
    return Tasks(shop, timetable.start), placements

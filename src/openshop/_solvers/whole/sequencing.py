"""The steps that shorten the day by an order of its tasks, where time has no coarse grid."""

from __future__ import annotations

from array import array

from ..effort import Effort
from . import budgets, styles
from .budgets import work_for
from .cliques import Core, core_of
from .score import FINISH, LOADS, MISSING, Schedule
from .search import Search, cooling
from .searches import holding
from .sequence import Sequence
from .state import Outcome, State


def around_a_clique(state: State, effort: Effort, afresh: bool) -> Outcome:
    """Pools are left out. The board then finds their members, and room for the other tasks."""
    tasks, rented = state.view(FINISH).tasks, state.best.rented
    core = core_of(tasks, tasks.shop.copies(rented), tasks.sure_of_machine)
    starts = _sequenced(state, effort, core, None if afresh else state.best, budgets.SEQUENCE)
    return _placed(state, effort, starts, state.tasks.was_machine)


def on_even_loads(state: State, effort: Effort) -> Outcome:
    """Share out the pools' work with time to spare, and then close the gaps."""
    tasks = state.tasks
    search = holding(state, state.best, effort, 2 * state.best.makespan)
    work = work_for(tasks.count, budgets.PACKING * effort.scale)
    progress = search.improve([MISSING, LOADS], [0, 0], styles.FOR_PACKING, work)
    effort.follow(progress, "finish", lambda _: tasks.in_steps(state.best.makespan))
    even, users = search.schedule(), [list[int]() for _ in tasks.of_machine]
    for task, machine in zip(tasks.task_of, even.machines, strict=True):
        users[machine].append(task)
    core = core_of(state.view(FINISH).tasks, tasks.shop.copies(even.rented), users)
    starts = _sequenced(state, effort, core, even, budgets.SEQUENCE_AFTER_PACKING)
    return _placed(state, effort, starts, even.machines)


def _sequenced(
    state: State, effort: Effort, core: Core, known: Schedule | None, share: float
) -> dict[int, int]:
    """The start of each task of the core."""
    if not core.tasks:
        return {}
    sequence, members = Sequence(core, effort.random), range(len(core.tasks))
    if known:
        sequence.adopt(array("i", sorted(members, key=lambda k: known.starts[core.tasks[k]])))
    else:
        for member in sorted(members, key=lambda k: -len(core.holds[k])):
            sequence.insert(member)
        sequence.adopt(sequence.order)
    work, mean = work_for(state.tasks.count, share * effort.scale), sum(core.lengths) / len(members)
    for done, work_limit, heat in cooling(styles.FOR_A_SEQUENCE, sequence.work, work):
        sequence.run(work_limit, mean * heat, state.bound(FINISH))
        shortest = min(sequence.best, state.best.makespan)
        if effort.report(done, "finish", state.tasks.in_steps(shortest)):
            break
    sequence.adopt(sequence.best_order)
    return dict(zip(core.tasks, sequence.start, strict=True))


def _placed(state: State, effort: Effort, starts: dict[int, int], machines: array[int]) -> Outcome:
    search = Search(state.tasks, state.best.rented, effort.random)
    search.place_near(starts, machines)
    search.fill()
    return Outcome(search.schedule())

"""The steps that shorten the day by an order of its tasks, where time has no coarse grid."""

from __future__ import annotations

from array import array
from operator import attrgetter

from ..effort import Effort
from . import budgets, styles
from .bins import Item, Packing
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
    return Outcome(_placed(state, effort, starts, state.tasks.was_machine))


def on_even_loads(state: State, effort: Effort) -> Outcome:
    """Share out the pools' work with time to spare, and then close the gaps."""
    tasks = state.tasks
    search = holding(state, state.best, effort, 2 * state.best.makespan)
    work = work_for(tasks.count, budgets.PACKING * effort.scale)
    progress = search.improve([MISSING, LOADS], [0, 0], styles.FOR_PACKING, work)
    effort.follow(progress, "finish", lambda _: tasks.in_steps(state.best.makespan))
    even, work = search.schedule(), work_for(tasks.count, budgets.BRIM * effort.scale)
    found = _closed_up(state, effort, even, even.machines)
    while work > 0 and found.makespan > state.bound(FINISH) and not effort.is_stopped:
        machines, spent = _to_the_brim(state, effort, even, work)
        if machines == even.machines:
            break
        found = min(found, _closed_up(state, effort, even, machines), key=attrgetter("score"))
        work -= spent + work_for(tasks.count, budgets.SEQUENCE_AFTER_PACKING * effort.scale)
    return Outcome(found)


def _to_the_brim(state: State, effort: Effort, even: Schedule, work: int) -> tuple[array[int], int]:
    """Machines for the needs, with fewer loads above the bound, and the work that it took."""
    tasks, machines = state.tasks, even.machines[:]
    copies, bound = tasks.shop.copies(even.rented), state.bound(FINISH)
    members = {k for k, is_pooled in enumerate(tasks.resources.is_pooled) if is_pooled}
    capacities = {k: copies[k] * (bound + tasks.changeover[k]) for k in sorted(members)}
    items: dict[int, Item] = {}
    for task in tasks.owed(range(tasks.count)):
        for at, need in zip(tasks.needs_of(task), tasks.shop.tasks[task].needs, strict=True):
            if machines[at] in members:
                size = tasks.duration[task] + tasks.changeover[machines[at]]
                if len(need.machines) > 1:
                    items[at] = Item(size, set(need.machines))
                else:
                    capacities[machines[at]] -= size
    packing = Packing(
        list(items.values()), [machines[at] for at in items], capacities, effort.random
    )
    while packing.work < work and not effort.is_stopped and packing.relieve():
        pass
    for at, machine in zip(items, packing.places, strict=True):
        machines[at] = machine
    return machines, packing.work


def _closed_up(state: State, effort: Effort, even: Schedule, machines: array[int]) -> Schedule:
    tasks, users = state.tasks, [list[int]() for _ in state.tasks.of_machine]
    for task, machine in zip(tasks.task_of, machines, strict=True):
        users[machine].append(task)
    core = core_of(state.view(FINISH).tasks, tasks.shop.copies(even.rented), users)
    starts = _sequenced(state, effort, core, even, budgets.SEQUENCE_AFTER_PACKING)
    return _placed(state, effort, starts, machines)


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


def _placed(state: State, effort: Effort, starts: dict[int, int], machines: array[int]) -> Schedule:
    search = Search(state.tasks, state.best.rented, effort.random)
    search.place_near(starts, machines)
    search.fill()
    return search.schedule()

"""Tasks of which every two share a job or a single machine, and so must follow one another."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..options import seeded
from .tasks import Tasks

MAX_KINDS = 1200  # Of tasks, by what they hold.
STEPS_PER_KIND, MAX_STEPS = 8, 1500
TABU = 4  # Up to twice as many steps pass before a kind that was dropped may come back.


class Core(NamedTuple):
    """The owed tasks that share a job or a single machine, with the numbers of what they hold.

    Pools and machines with several copies are left out, so this is a relaxation of the problem.
    """

    tasks: list[int]
    holds: list[tuple[int, ...]]
    lengths: list[int]  # With the longest changeover or travel that follows.


def core_of(tasks: Tasks, copies: Sequence[int], users: list[list[int]]) -> Core:
    """`users` has the tasks that are sure to hold each machine."""
    holds: dict[int, list[int]] = {}
    gaps: list[int] = []

    def add(members: list[int], gap: int) -> None:
        if len(owed := tasks.owed(members)) > 1:
            for task in owed:
                holds.setdefault(task, []).append(len(gaps))
            gaps.append(gap)

    for machine, members in enumerate(users):
        if copies[machine] == 1 and not tasks.resources.is_lane[machine]:
            add(members, tasks.changeover[machine])
    for route in tasks.of_job:
        add(route, tasks.travel)
    lengths = [tasks.duration[task] + max(gaps[k] for k in own) for task, own in holds.items()]
    return Core(list(holds), list(map(tuple, holds.values())), lengths)


def heavy_clique(tasks: Tasks, copies: Sequence[int]) -> list[int]:
    """The one with the most work that a tabu search finds. Any would give a true bound.

    Unless some task is sure to hold two machines, the bounds of jobs and machines are as good.
    """
    needs = map(tasks.machine_needs, tasks.owed(range(tasks.count))) if tasks.most_needs > 1 else ()
    if all(sum(len(need.machines) == 1 for need in own) < 2 for own in needs):
        return []
    core, work = core_of(tasks, copies, tasks.sure_of_machine), Counter[tuple[int, ...]]()
    for task, own in zip(core.tasks, core.holds, strict=True):
        work[own] += tasks.duration[task]
    if not 0 < len(work) <= MAX_KINDS:
        return []
    kinds = list(work)
    apart = [
        [at for at, other in enumerate(kinds) if own.isdisjoint(other)] for own in map(set, kinds)
    ]
    chosen = {kinds[at] for at in _search(list(work.values()), apart)}
    return [task for task, own in zip(core.tasks, core.holds, strict=True) if own in chosen]


def _search(weights: list[int], apart: list[list[int]]) -> set[int]:
    """Each step takes in the kind that gains most, and drops those that it shares nothing with."""
    random, count = seeded(0), len(weights)
    gains, free_from = list(weights), [0] * count
    clique, total, best, most = set[int](), 0, set[int](), 0

    def count_in(kind: int, sign: int) -> None:
        for other in apart[kind]:
            gains[other] -= sign * weights[kind]

    for step in range(min(MAX_STEPS, STEPS_PER_KIND * count)):
        allowed = [k for k in range(count) if free_from[k] <= step and k not in clique]
        if not allowed:
            continue
        kind = max(allowed, key=gains.__getitem__)
        total += gains[kind]
        for other in filter(clique.__contains__, apart[kind]):
            clique.remove(other)
            count_in(other, -1)
            free_from[other] = step + TABU + random.below(TABU + step % count // 4)
        clique.add(kind)
        count_in(kind, 1)
        if total > most:
            best, most = set(clique), total
    return best

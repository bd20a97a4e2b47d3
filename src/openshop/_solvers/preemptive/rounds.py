"""The two uses of peeling: a plan in few rounds, and the rest of a sweep that has grown slow."""

from __future__ import annotations

from array import array
from collections import Counter
from heapq import heapreplace

import numpy as np

from ..._model.operations import Operations
from ..._model.timetable import Timetable
from ..options import ProgressCallback, seeded
from ..segments import Segments
from .peeling import Peeling
from .recorder import Recorder
from .round_search import RoundSearch
from .schedule import on_copies, usable
from .sweep import Sweep

# The threshold falls by at least 1 / 2^this. Each fall costs a search that fails.
EXACT_FALL, FINE_FALL, COARSE_FALL = 62, 7, 2
MAX_EXACT_EDGES = 2500
WORK_PER_EFFORT = 90_000_000  # About a third of a second.
WORK_PER_PAIR = 20_000  # A tiny problem soon runs out of things to try.
WORK_PER_CALL = 2_000_000  # Python hears Ctrl-C only between calls into compiled code.
MIN_PEELINGS = 4  # With work for fewer, the search would find nothing.
MAX_SEARCHED_PIECES = 5_000_000


def in_rounds(
    operations: Operations,
    copies: list[int],
    makespan: int,
    effort: float,
    seed: int,
    progress: ProgressCallback | None,
) -> Timetable:
    """As `schedule`, but in as few rounds as the search finds."""
    copies = usable(operations, copies, makespan)
    recorder = Recorder(operations, Segments(len(operations.durations)), 0)
    if not makespan:
        return on_copies(recorder.segments, operations, copies, makespan)
    edges, operation_of = _single_copies(operations, recorder.left, copies, makespan)
    recorder.operation_of, count = operation_of, len(operation_of)
    fall = EXACT_FALL if count <= MAX_EXACT_EDGES else FINE_FALL
    peeling = _peeling(edges, makespan, fall, seed)
    rounds = _record(peeling, recorder)
    work_limit = int(min(effort * min(WORK_PER_EFFORT, WORK_PER_PAIR * count**2), 1 << 60))
    is_small = rounds * peeling.width <= MAX_SEARCHED_PIECES
    if is_small and MIN_PEELINGS * peeling.matching.work <= work_limit:
        peeling = _peeling(edges, makespan, fall, seed)  # It will make the same rounds again.
        search = RoundSearch(peeling, 2 * rounds, count, seeded(seed + 1))
        least = max(max(Counter(each).values()) for each in (edges.job_of, edges.machine_of))
        while search.count > least and (spent := peeling.matching.work) < work_limit:
            if progress and progress(spent / work_limit, "rounds", search.count):
                break
            search.run(min(spent + WORK_PER_CALL, work_limit), least)
        if search.count < rounds:
            recorder = Recorder(operations, Segments(count), 0)
            recorder.operation_of = operation_of
            search.replay(recorder)
    return on_copies(recorder.segments, operations, copies, makespan)


def peel_rest(sweep: Sweep, operations: Operations, copies: list[int]) -> Segments:
    """Where the sweep has been interrupting all along, none of its work is worth keeping."""
    recorder = Recorder(operations, Segments(2 * len(operations.durations)), 0)
    if 2 * sweep.interruptions < sweep.finished:
        recorder = Recorder(operations, sweep.segments, sweep.shop.now)
    time = sweep.shop.makespan - recorder.now
    edges, recorder.operation_of = _single_copies(operations, recorder.left, copies, time)
    _record(_peeling(edges, time, COARSE_FALL, 0), recorder)
    return recorder.segments


def _peeling(edges: Operations, time: int, fall: int, seed: int) -> Peeling:
    peeling = Peeling(edges, fall, seeded(seed))
    peeling.is_careful = fall != COARSE_FALL  # That saves rounds, but costs interruptions.
    durations = np.asarray(edges.durations)
    longest_first = np.argsort(-durations, kind="stable")[: np.count_nonzero(durations)]
    order = array("i", longest_first.astype(np.intc).tobytes())
    peeling.graph.add_all(order, len(order), edges.durations)
    peeling.begin(time)
    return peeling


def _record(peeling: Peeling, recorder: Recorder) -> int:
    """Peel to the end, and return the number of rounds."""
    rounds = 0
    while peeling.graph.edges:
        duration = peeling.peel()
        recorder.add(peeling.edges[: peeling.size], peeling.done[: peeling.size], duration)
        rounds += 1
    return rounds


def _single_copies(
    operations: Operations, left: array[int], copies: list[int], time: int
) -> tuple[Operations, array[int]]:
    """Make each copy a machine of its own. Returns the edges, and the operation of each.

    The longest operation goes first, to the least loaded copy. It is split only if that overflows.
    """
    edges = Operations(operations.jobs, operations.machines)
    edges.job_of, edges.machine_of = operations.job_of[:], operations.machine_of[:]
    edges.durations = array("q", bytes(left))
    operation_of = array("i", np.arange(len(left), dtype=np.intc).tobytes())
    loads = {}
    for machine, count in enumerate(copies):
        if count > 1:
            others = range(edges.machines, edges.machines + count - 1)
            loads[machine] = [(0, copy) for copy in (machine, *others)]
            edges.machines += count - 1
    shared = [k for k in operation_of if operations.machine_of[k] in loads] if loads else []
    for operation in sorted(shared, key=edges.durations.__getitem__, reverse=True):
        heap, edge = loads[operations.machine_of[operation]], operation
        while rest := edges.durations[edge]:
            load, edges.machine_of[edge] = heap[0]
            edges.durations[edge] = min(rest, time - load)
            heapreplace(heap, (load + edges.durations[edge], edges.machine_of[edge]))
            if rest <= time - load:
                break
            edges.add(edges.job_of[edge], 0, rest - (time - load))
            operation_of.append(operation)
            edge = len(operation_of) - 1
    return edges, operation_of

"""The way into the engine: one sweep, the search, and a copy for each segment."""

from __future__ import annotations

from array import array
from collections.abc import Callable

from ..._model.operations import Operations
from ..._model.timetable import Timetable
from ..._model.totals import totals
from ..copies import CopyStacks
from ..options import DEFAULT_EFFORT, ProgressCallback, seeded
from ..random_generator import RandomGenerator
from ..segments import Segments
from .shop import Shop
from .sweep import Sweep

WORK_PER_EFFORT = 10_000_000  # About a twentieth of a second.
WORK_PER_PAIR = 20_000  # A tiny problem soon runs out of things to try.
WORK_PER_SEARCHED_ROW = 4000  # With less, a pass over a row finds nothing.
MIN_SEARCHED_ROWS = 500  # A full contest problem is searched whole.
OPERATIONS_PER_CALL = 500  # Between calls into compiled code, Python hears Ctrl-C and takes stock.
# Work for each operation, beyond which a dense table gets an index and a sparse one is peeled.
SLOW_SCAN, SLOW_PATHS = 300, 1200
MAX_PAIRS = 8  # For each operation, in a table that counts as dense,
MIN_INDEXED = 40_000  # and the fewest operations for which scans can be long.
MAX_PEELED_DEGREE = 200  # Peeling takes at least as many rounds as this.
PATIENCE = 4_000_000  # Work beyond SLOW_PATHS that is spent before the sweep gives up.

Rescue = Callable[[Sweep, Operations, list[int]], Segments]


def schedule(
    operations: Operations,
    copies: list[int],
    makespan: int,
    effort: float = DEFAULT_EFFORT,
    seed: int = 0,
    progress: ProgressCallback | None = None,
    rescue: Rescue | None = None,
) -> Timetable:
    """A timetable for the shortest makespan that these copies allow, which the caller gives.

    `rescue` finishes a sweep whose paths have grown long. The bundle has no room for one.
    """
    copies = usable(operations, copies, makespan)
    random = seeded(seed)
    segments = _sweep(Sweep(Shop(operations, copies, makespan, random)), operations, copies, rescue)
    count = len(operations.durations)
    work_limit = int(effort * min(WORK_PER_EFFORT, WORK_PER_PAIR * count**2))
    if work_limit and segments.count > count:
        _improve(segments, operations, copies, work_limit, random, progress)
    return on_copies(segments, operations, copies, makespan)


def on_copies(
    segments: Segments, operations: Operations, copies: list[int], makespan: int
) -> Timetable:
    if max(copies) > 1:
        copy = CopyStacks(copies).assign(segments, operations.machine_of)
    else:
        copy = array("i", [0]) * segments.count
    operation, start, end = segments.release()
    return Timetable(operations, makespan, operation, copy, start, end)


def usable(operations: Operations, copies: list[int], makespan: int) -> list[int]:
    """No more copies than a machine has visitors, or than keeps its slack below 2^62."""
    if max(copies) == 1:
        return copies
    ones = array("q", [1]) * len(operations.durations)
    visitors, most = totals(operations.machine_of, ones, len(copies)), (1 << 62) // (makespan + 1)
    return [min(count, visitors[machine], most) for machine, count in enumerate(copies)]


def _sweep(
    sweep: Sweep, operations: Operations, copies: list[int], rescue: Rescue | None
) -> Segments:
    shop, excess = sweep.shop, 0
    can_index = max(MIN_INDEXED, shop.jobs * len(copies) // MAX_PAIRS) <= shop.edges
    while sweep.finished < shop.edges:
        is_sparse = 2 * (shop.edges - sweep.finished) <= MAX_PEELED_DEGREE * shop.vertices
        if rescue and excess > PATIENCE and is_sparse and not can_index:
            return rescue(sweep, operations, copies)
        work, finished = shop.work, sweep.finished
        sweep.run(min(finished + OPERATIONS_PER_CALL, shop.edges))
        work, finished = shop.work - work, sweep.finished - finished
        excess = max(0, excess + work - SLOW_PATHS * finished)
        if can_index and not shop.has_index and work > SLOW_SCAN * finished:
            shop.index_pairs(operations.job_of, operations.machine_of)
    return sweep.segments


def _improve(
    segments: Segments,
    operations: Operations,
    copies: list[int],
    work_limit: int,
    random: RandomGenerator,
    progress: ProgressCallback | None,
) -> None:
    """Search as much of the plan's end as the work limit allows: that is where it gets tight."""
    from .search import Search  # Often there is no interruption, and then no need.

    affordable = MIN_SEARCHED_ROWS + work_limit // WORK_PER_SEARCHED_ROW
    floor = segments.start[max(0, segments.count - affordable)]
    indices = segments.reaching(floor)
    if len(indices) > 2 * affordable:  # Too much is under way at once.
        return
    search = Search(operations, copies, segments.rows(indices), floor, random)
    elsewhere = segments.count - len(indices) - len(operations.durations)
    for spent in search.run(work_limit):
        if progress and progress(spent / work_limit, "interruptions", elsewhere + len(search.rows)):
            break
    if len(search.rows) < len(indices):
        segments.replace(indices, search.result())

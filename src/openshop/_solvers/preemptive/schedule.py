"""The way into the engine: one sweep, the search, and a copy for each segment."""

from __future__ import annotations

from array import array

from ..._model.operations import Operations
from ..._model.timetable import Timetable
from ..._model.totals import totals
from ..copies import CopyStacks
from ..options import DEFAULT_EFFORT, ProgressCallback, seeded
from ..random_generator import RandomGenerator
from ..segments import Segments
from .search import Search
from .shop import Shop
from .sweep import Sweep

WORK_PER_EFFORT = 10_000_000  # About a twentieth of a second.
WORK_PER_PAIR = 20_000  # A tiny problem soon runs out of things to try.
WORK_PER_SEARCHED_ROW = 4000  # With less, a pass over a row finds nothing.
MIN_SEARCHED_ROWS = 500  # A full contest problem is searched whole.
SIGNAL_CHECK_INTERVAL = 20_000  # Python hears Ctrl-C only between calls into compiled code.


def schedule(
    operations: Operations,
    copies: list[int],
    makespan: int,
    effort: float = DEFAULT_EFFORT,
    seed: int = 0,
    progress: ProgressCallback | None = None,
) -> Timetable:
    """A timetable for the shortest makespan that these copies allow, which the caller gives."""
    copies = _usable(operations, copies, makespan)
    random = seeded(seed)
    segments = _sweep(Shop(operations, copies, makespan, random))
    count = len(operations.durations)
    work_limit = int(effort * min(WORK_PER_EFFORT, WORK_PER_PAIR * count**2))
    if work_limit and segments.count > count:
        _improve(segments, operations, copies, work_limit, random, progress)
    if max(copies) > 1:
        copy = CopyStacks(copies).assign(segments, operations.machine_of)
    else:
        copy = array("i", [0]) * segments.count
    operation, start, end = segments.release()
    return Timetable(operations, makespan, operation, copy, start, end)


def _usable(operations: Operations, copies: list[int], makespan: int) -> list[int]:
    """No more copies than a machine has visitors, or than keeps its slack below 2^62."""
    if max(copies) == 1:
        return copies
    ones = array("q", [1]) * len(operations.durations)
    visitors, most = totals(operations.machine_of, ones, len(copies)), (1 << 62) // (makespan + 1)
    return [min(count, visitors[machine], most) for machine, count in enumerate(copies)]


def _sweep(shop: Shop) -> Segments:
    sweep = Sweep(shop)
    while sweep.finished < shop.edges:
        sweep.run(min(sweep.finished + SIGNAL_CHECK_INTERVAL, shop.edges))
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

"""The way into the engine: one sweep, the search, and a copy for each segment."""

from __future__ import annotations

from array import array
from collections.abc import Callable

from .dice import Dice
from .lanes import Lanes
from .operations import Operations
from .search import Search
from .segments import Segments
from .shop import Shop
from .sweep import Sweep
from .timetable import Timetable
from .totals import totals

IS_COMPILED = not hasattr(Dice(0), "__dict__")  # A compiled class has no instance dictionary.
DEFAULT_EFFORT = 1.0 if IS_COMPILED else 0.03
WORK_PER_EFFORT = 10_000_000
WORK_PER_PAIR = 20_000  # A tiny problem soon runs out of things to try.
WORK_PER_SEARCHED_ROW = 4000
FEWEST_SEARCHED_ROWS = 500
OPERATIONS_PER_BREATH = 20_000  # Python hears Ctrl-C only between calls into compiled code.

# Is told the share of the search that is done and the interruptions left. True stops the search.
Watcher = Callable[[float, int], bool]


def schedule(
    table: Operations,
    copies: list[int],
    makespan: int,
    effort: float = DEFAULT_EFFORT,
    seed: int = 0,
    watcher: Watcher | None = None,
) -> Timetable:
    """A timetable for the shortest makespan that these copies allow, which the caller gives."""
    copies = _usable(table, copies, makespan)
    dice = Dice(seed * 506_952_113 % 0x7FFFFFFF)
    segments = _sweep(Shop(table, copies, makespan, dice))
    operations = len(table.durations)
    budget = int(effort * min(WORK_PER_EFFORT, WORK_PER_PAIR * operations**2))
    if budget and segments.count > operations:
        _improve(segments, table, copies, budget, dice, watcher)
    if max(copies) > 1:
        copy = Lanes(copies).assign(segments, table.machine_of)
    else:
        copy = array("i", [0]) * segments.count
    operation, start, end = segments.release()
    return Timetable(table, makespan, operation, copy, start, end)


def _usable(table: Operations, copies: list[int], makespan: int) -> list[int]:
    """No more copies than a machine has visitors, or than keeps its slack below 2^62."""
    if max(copies) == 1:
        return copies
    ones = array("q", [1]) * len(table.durations)
    visitors, most = totals(table.machine_of, ones, len(copies)), (1 << 62) // (makespan + 1)
    return [min(count, visitors[machine], most) for machine, count in enumerate(copies)]


def _sweep(shop: Shop) -> Segments:
    sweep = Sweep(shop)
    while sweep.finished < shop.operations:
        sweep.run(min(sweep.finished + OPERATIONS_PER_BREATH, shop.operations))
    return sweep.segments


def _improve(
    segments: Segments,
    table: Operations,
    copies: list[int],
    budget: int,
    dice: Dice,
    watcher: Watcher | None,
) -> None:
    """Search as much of the plan's end as the budget can pay for: that is where it gets tight."""
    affordable = FEWEST_SEARCHED_ROWS + budget // WORK_PER_SEARCHED_ROW
    floor = segments.start[max(0, segments.count - affordable)]
    indices = segments.reaching(floor)
    if len(indices) > 2 * affordable:  # Too much is under way at once.
        return
    search = Search(table, copies, segments.rows(indices), floor, dice)
    elsewhere = segments.count - len(indices) - len(table.durations)
    for spent in search.run(budget):
        if watcher and watcher(spent / budget, elsewhere + len(search.rows)):
            break
    if len(search.rows) < len(indices):
        segments.replace(indices, search.result())

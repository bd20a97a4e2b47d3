"""The timetable as the page shows it: a part at a time, with only the names that are sought."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import gcd
from typing import Generic, NamedTuple, TypeVar
from unicodedata import normalize

from .._analysis.places import Places
from .._base.errors import printable
from .._base.numbers import Number
from .._model.instance import Instance
from .._plan import differences_of
from .._write.overview import Overview
from .._write.rows import Request, Rest, Visit

T = TypeVar("T")
MAX_BOARD_VISITS = 20_000
MAX_EVEN_ROWS = 120
MAX_STARTS = 600
LAST_PAGE = 10**6
# No accent can be taken off these.
LETTERS = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
)


class Part(Generic[T]):
    """One page of a list. `number` counts from 1."""

    def __init__(self, items: Sequence[T], size: int, number: int) -> None:
        self.pages, self.total = max(1, -(-len(items) // size)), len(items)
        self.number = min(max(1, number), self.pages)
        self.items = items[size * (self.number - 1) : size * self.number]


class Slot(NamedTuple):
    """A cell of the board. A visit or a rest spans several rows, and a free one has neither."""

    lane: int
    taken: Visit | Rest | None = None
    rows: int = 1
    is_closed: bool = False  # Outside the machine's hours.


class Line(NamedTuple):
    day: str  # Empty where there is only one.
    time: str
    start: Number
    slots: list[Slot]


def matching(names: Iterable[str], query: str) -> set[int]:
    """Those that have every word of the query, in any order, with or without accents."""
    wanted = list(map(_folded, re.split(r"[\s,]+", query)))
    folded = enumerate(map(_folded, names) if query else names)
    return {at for at, name in folded if all(word in name for word in wanted)}


def jobs_matching(view: Overview, query: str) -> set[int]:
    """A family is also found by a child."""
    labels = [{name} for name in view.problem.jobs]
    for visit in view.instance.visits() if query and view.has_labels else ():
        labels[visit.job].add(visit.about or "")
    return matching(map(" ".join, labels), query)


def _folded(name: str) -> str:
    letters = normalize("NFKD", name.casefold()).translate(LETTERS)
    return "".join(char for char in letters if char.isalnum())


def lanes_for(view: Overview, jobs: set[int], machines: set[int]) -> list[int]:
    """Those of these machines, and those that these jobs visit, in the order of their names."""
    lanes = {lane for k in machines for lane in range(*view.first_lane[k : k + 2])}
    lanes.update(visit.lane for visit in view.visits() if visit.job in jobs)
    return sorted(lanes, key=lambda k: (_in_order(view.problem.machines[view.machine_of(k)]), k))


def pools_of(view: Overview, machine: int) -> list[str]:
    name = view.problem.machines[machine]
    return [printable(pool) for pool, members in view.problem.pools.items() if name in members]


def _even_moments(view: Overview) -> list[int]:
    """In steps, up to the end of the day. Empty if the visits have no coarse grid."""
    timetable, day_ends = view.timetable, view.clock.day_ends if view.clock else ()
    last = max(timetable.makespan, view.terms.end or 0)
    edges = *map(view.instance.steps, day_ends), *(rest.start for rest in view.solution.rests)
    grain = gcd(*timetable.start, *timetable.end, *edges, *(k.length for k in view.solution.rests))
    return list(range(0, last + 1, grain)) if grain and last // grain <= MAX_EVEN_ROWS else []


def board(view: Overview, lanes: Sequence[int]) -> Iterator[Line]:
    """A row for each slot, or else for each stretch of time in which nobody moves."""
    shown, hours = set(lanes), view.terms.machine_hours
    rows: list[Visit | Rest] = [*view.shown_rests, *view.visits()]
    starting = {(row.lane, row.start): row for row in rows if row.lane in shown}
    moments = {edge for row in starting.values() for edge in (row.start, row.end)}
    edges = sorted(moments.union(map(view.instance.time, _even_moments(view))))
    row_of, taken_until = {moment: row for row, moment in enumerate(edges)}, dict.fromkeys(lanes, 0)
    for row, (start, end) in enumerate(pairwise(edges)):
        slots = []
        for lane in lanes:
            if taken_until[lane] > row:
                continue
            if taken := starting.get((lane, start)):
                taken_until[lane] = row_of[taken.end]
                slots.append(Slot(lane, taken, taken_until[lane] - row))
            else:
                own = hours.get(view.machine_of(lane))
                is_open = own is None or any(last > start for _, last in own.until(end))
                slots.append(Slot(lane, is_closed=not is_open))
        day, _, time = view.words.time(start).rpartition(" ")
        yield Line(day, time, start, slots)


def places(
    view: Overview, instance: Instance, visit: int, lane: int | None
) -> list[dict[str, str]]:
    """Each has the value of its cell, a label, and whether it is free or a swap."""
    if view.plan.interruptions:
        return []
    time, timetable = view.instance.time, view.timetable
    starts = _even_moments(view) or sorted({0, *timetable.start, *timetable.end})[:MAX_STARTS]
    machine = None if lane is None else view.machine_of(lane)
    result, is_pooled = [], view.instance.listed is not None and bool(view.instance.pools)
    for (own, copy), start, swap in Places(instance, view.solution).of(visit, machine, starts):
        at = view.first_lane[own] + copy
        if at < view.first_lane[own + 1]:
            label = view.words.time(time(start))
            label += f", {view.where(at)}" if is_pooled or view.lane(at).copy else ""
            label += f": swap with {view.who(swap.job)}" if swap else ""
            kind = "swap" if swap else "free"
            result.append({"place": f"{at} {time(start)}", "label": label, "kind": kind})
    return result


def marks(view: Overview) -> dict[int, list[str]]:
    """By visit: whether it is past, fixed, or not as it was sent."""
    previous, result = view.solution.previous, dict[int, list[str]]()
    marked = {
        "past": previous.past() if previous else (),
        "fixed": [at for at, terms in enumerate(view.instance.visits()) if terms.at is not None],
        "changed": [after.visit for _, after in differences_of(view.plan) if after],
    }
    for mark, visits in marked.items():
        for visit in visits:
            result.setdefault(visit or 0, []).append(mark)
    return result


def jobs_to_tell(view: Overview) -> set[int]:
    names = {difference.latest.job for difference in differences_of(view.plan)}
    return {job for job, name in enumerate(view.problem.jobs) if name in names}


def jobs_for(view: Overview, jobs: set[int], machines: set[int]) -> list[int]:
    """These jobs, or failing any, the visitors of these machines. In the order of their names."""
    jobs = jobs or {visit.job for visit in view.visits() if visit.machine in machines}
    return in_order(view.problem.jobs, jobs)


def in_order(names: Sequence[str], indices: Iterable[int]) -> list[int]:
    return sorted(indices, key=lambda at: _in_order(names[at]))


def _in_order(name: str) -> tuple[str, int, str]:
    """So that P2 comes before P10."""
    folded = _folded(name)
    return folded.rstrip("0123456789"), len(folded), folded


def requests_for(view: Overview, jobs: set[int], machines: set[int]) -> list[Request]:
    return [each for each in view.waiting_list if each.job in jobs or each.machine in machines]

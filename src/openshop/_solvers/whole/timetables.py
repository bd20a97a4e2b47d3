"""From a start for each visit to a timetable with copies."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from ..._model.operations import Operations
from ..._model.timetable import Timetable
from ..copies import CopyStacks
from ..segments import Segments
from .visits import Visits


def timetable_of(operations: Operations, visits: Visits, starts: Sequence[int]) -> Timetable:
    """Each machine uses as few copies as these starts allow."""
    order = sorted(range(visits.count), key=starts.__getitem__)
    held = Segments(visits.count)
    for visit in order:
        held.append(visit, starts[visit], starts[visit] + visits.hold[visit])
    copy = CopyStacks(list(map(len, visits.of_machine))).assign(held, visits.machine_of)
    start = array("q", [visits.grain * starts[visit] for visit in order])
    end = array("q", map(int.__add__, start, map(operations.durations.__getitem__, order)))
    return Timetable(operations, max(end, default=0), array("i", order), copy, start, end)


def rental_of(timetable: Timetable, owned: Sequence[int]) -> list[int]:
    rented = [0] * len(owned)
    _, machines, copies, _, _ = timetable.columns()
    for machine, copy in zip(machines, copies, strict=True):
        rented[machine] = max(rented[machine], copy + 1 - owned[machine])
    return rented

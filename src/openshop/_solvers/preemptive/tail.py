"""The rest of a plan from some moment on, as a small problem of its own."""

from __future__ import annotations

from collections import Counter
from heapq import heapreplace

from ..._model.operations import Operations
from ..random_generator import RandomGenerator
from ..segments import Row
from .packing import pack
from .shop import Shop
from .sweep import Sweep


def merged(rows: list[Row]) -> list[Row]:
    """The rows in order of start, without empty ones, and joined where they touch."""
    result: list[Row] = []
    latest: dict[int, int] = {}
    for start, end, operation in sorted(rows):
        index = latest.get(operation)
        if index is not None and result[index][1] == start:
            result[index] = (result[index][0], end, operation)
        elif start < end:
            latest[operation] = len(result)
            result.append((start, end, operation))
    return result


def shifted_left(
    rows: list[Row], floor: int, operations: Operations, copies: list[int]
) -> list[Row]:
    """The same segments in the same order, where none after `floor` waits without a reason."""
    job_ready: dict[int, int] = {}
    copies_ready: dict[int, list[int]] = {}
    result = []
    for start, end, operation in rows:
        job, machine = operations.job_of[operation], operations.machine_of[operation]
        if machine not in copies_ready:
            copies_ready[machine] = [floor] * min(copies[machine], len(rows))
        ready = copies_ready[machine]
        gain = max(0, start - max(job_ready.get(job, floor), ready[0]))
        job_ready[job] = end - gain
        heapreplace(ready, end - gain)
        result.append((start - gain, end - gain, operation))
    return merged(result)


class Tail:
    """What a plan still has to do at the moment `cut`, with its vertices numbered afresh."""

    def __init__(self, rows: list[Row], cut: int, whole: Operations, copies: list[int]) -> None:
        self.rows, self.cut = rows, cut
        left: dict[int, int] = {}
        for start, end, operation in rows:
            if end > cut:
                left[operation] = left.get(operation, 0) + end - max(start, cut)
        pieces = [row for row in rows if row[1] >= cut and row[2] in left]
        self.interruptions = len(pieces) - len(left)
        running = [operation for start, _, operation in pieces if start < cut]
        self.running = len(running)  # Those under way come first.
        self.originals = list(dict.fromkeys([*running, *left]))

        jobs: dict[int, int] = {}
        machines: dict[int, int] = {}
        self.operations = operations = Operations(0, 0)
        for operation in self.originals:
            job = jobs.setdefault(whole.job_of[operation], len(jobs))
            machine = machines.setdefault(whole.machine_of[operation], len(machines))
            operations.add(job, machine, left[operation])
        operations.jobs, operations.machines = len(jobs), len(machines)
        visitors = Counter(operations.machine_of)
        self.copies = [min(copies[old], visitors[new]) for old, new in machines.items()]

    def split_tight_machines(self, room: int, random: RandomGenerator) -> None:
        """Where a machine's copies have little slack, make each a machine with an exact share."""
        operations = self.operations
        visits: dict[int, list[int]] = {}
        for operation, machine in enumerate(operations.machine_of):
            if self.copies[machine] > 1:
                visits.setdefault(machine, []).append(operation)
        for machine, members in visits.items():
            copies, durations = self.copies[machine], [operations.durations[k] for k in members]
            if copies * room - sum(durations) >= (copies - 1) * max(durations):
                continue
            running = sum(operation < self.running for operation in members)
            copy_of = pack(durations, running, copies, room, random)
            if not copy_of:
                continue
            for index, copy in enumerate(copy_of):
                if copy:
                    operations.machine_of[members[index]] = operations.machines + copy - 1
            self.copies[machine] = 1
            self.copies += [1] * (copies - 1)
            operations.machines = len(self.copies)

    def sweep(self, room: int, random: RandomGenerator) -> Sweep:
        """A sweep that stands at the cut, with the same operations under way."""
        shop = Shop(self.operations, self.copies, room, random)
        for operation in range(self.running):
            shop.start(operation)
        return Sweep(shop)

    def spliced(self, sweep: Sweep) -> list[Row]:
        """The plan with a finished sweep in place of this tail."""
        cut, fresh = self.cut, sweep.segments.rows(range(sweep.segments.count))
        return merged(
            [(start, min(end, cut), k) for start, end, k in self.rows if start < cut]
            + [(start + cut, end + cut, self.originals[k]) for start, end, k in fresh]
        )

"""A timetable in NumPy arrays, and its rounds."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.numbers import Number
from .timetable import Timetable

Pairs = tuple[tuple[int, int], ...]


def columns_of(timetable: Timetable) -> list[NDArray[Any]]:
    """As `Timetable.columns`."""
    operation, start = np.asarray(timetable.operation), np.asarray(timetable.start)
    jobs = np.asarray(timetable.operations.job_of)[operation]
    machines = np.asarray(timetable.operations.machine_of)[operation]
    return [jobs, machines, np.asarray(timetable.copy), start, np.asarray(timetable.end) - start]


def as_times(steps: NDArray[Any], step: Number, makespan: int) -> NDArray[Any]:
    """Floats, unless they are whole and fit."""
    top, bottom = step.as_integer_ratio()
    if bottom == 1 and max(1, makespan) * top < 2**63:
        return np.asarray(steps * top)
    return np.asarray(steps * float(top) / bottom)


def records_of(timetable: Timetable, step: Number, fields: tuple[str, ...]) -> NDArray[Any]:
    *indices, starts, durations = columns_of(timetable)
    times = [as_times(steps, step, timetable.makespan) for steps in (starts, durations)]
    columns = [*indices, *times]
    kinds = [np.dtype(np.int64)] * len(indices) + [column.dtype for column in times]
    result = np.empty(len(starts), list(zip(fields, kinds, strict=True)))
    for field, column in zip(fields, columns, strict=True):
        result[field] = column
    return result


class Rounds:
    """A round begins wherever a segment starts. Each is a start, a duration and its pairs."""

    def __init__(self, timetable: Timetable) -> None:
        self.jobs, self.machines, _, starts, _ = columns_of(timetable)
        self.ends = np.asarray(timetable.end)
        firsts = np.flatnonzero(np.diff(starts, prepend=-1))
        self.moments = np.append(starts[firsts], timetable.makespan)
        self.firsts, self.count = np.append(firsts, len(starts)), len(firsts)

    def spans(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """For each segment, its first round and the number of rounds in which it is at work."""
        first = np.repeat(np.arange(self.count, dtype=np.int64), np.diff(self.firsts))
        return first, np.searchsorted(self.moments, self.ends) - first

    def at(self, index: int) -> tuple[int, int, Pairs]:
        """O(segments)."""
        begun = self.ends[: self.firsts[index + 1]]
        return self._round(index, np.flatnonzero(begun > self.moments[index]))

    def __iter__(self) -> Iterator[tuple[int, int, Pairs]]:
        running = np.arange(0, dtype=np.int64)
        for index in range(self.count):
            going_on = running[self.ends[running] > self.moments[index]]
            running = np.append(
                going_on, np.arange(self.firsts[index], self.firsts[index + 1], dtype=np.int64)
            )
            yield self._round(index, running)

    def _round(self, index: int, running: NDArray[Any]) -> tuple[int, int, Pairs]:
        start, end = self.moments[index : index + 2].tolist()
        pairs = zip(self.jobs[running].tolist(), self.machines[running].tolist(), strict=True)
        return start, end - start, tuple(sorted(pairs))

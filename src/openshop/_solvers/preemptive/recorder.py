"""Turning rounds into segments."""

from __future__ import annotations

from array import array

from ..._model.operations import Operations
from ..segments import Segments

NONE = -1


class Recorder:
    """Carries on from the moment `now`. Work that goes straight on stays one segment.

    `left` has what each operation still needs at that moment. Rounds name edges, and
    `operation_of` says what each is a part of.
    """

    def __init__(self, operations: Operations, segments: Segments, now: int) -> None:
        self.segments, self.now, self.job_of = segments, now, operations.job_of
        self.latest = array("i", [NONE]) * operations.jobs
        self.left = array("q", operations.durations)
        self.operation_of = array("i", [0])
        self._cut()

    def _cut(self) -> None:
        segments = self.segments
        for index in range(segments.count):
            operation = segments.operation[index]
            segments.end[index] = min(segments.end[index], self.now)
            self.left[operation] -= segments.end[index] - segments.start[index]
            self.latest[self.job_of[operation]] = index

    def add(self, edges: array[int], done: array[int], duration: int) -> None:
        segments, now = self.segments, self.now
        for piece in range(len(edges)):
            operation = self.operation_of[edges[piece]]
            job = self.job_of[operation]
            last = self.latest[job]
            if last != NONE and segments.operation[last] == operation and segments.end[last] == now:
                segments.end[last] = now + done[piece]
            else:
                self.latest[job] = segments.append(operation, now, now + done[piece])
        self.now += duration

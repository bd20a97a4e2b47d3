# cython: infer_types=True
"""Idle time between two visits, of a job or of a machine. Rests and nights are not idle."""

from __future__ import annotations

from array import array

from .profiles import Profiles
from .tasks import Tasks

NONE = OUT = -1


class Idle:
    """It reads a board's starts, modes and profiles as they change."""

    def __init__(
        self, tasks: Tasks, start: array[int], mode: array[int], profiles: Profiles
    ) -> None:
        self.start, self.mode, self.profiles = start, mode, profiles
        self.spacing, self.duration = tasks.spacing, tasks.duration
        self.changeover, resources = tasks.changeover, tasks.resources
        self.job_lane, self.twin = resources.job_lane, resources.twin
        self.first_rest, self.end_rest = resources.first_rest, resources.end_rest

    def between(self, job: int, before: int, task: int) -> float:
        """By the clock, from one of a job's tasks to its next, beyond the travel."""
        end, start = self.start[before] + self.duration[before], self.start[task]
        if not self.spacing.is_one_day(end - 1, start):
            return 0.0
        gap = self.spacing.gap(end, start) - self.spacing.travel(self.mode[before], self.mode[task])
        return max(0.0, gap - self._resting(self.job_lane[job], end, start))

    def on(self, machine: int) -> float:
        """All gaps of a machine with one copy, beyond its changeovers."""
        total = 0.0
        for at in range(self.profiles.first[machine] + 1, self.profiles.last[machine] - 1):
            ready, start = self.profiles.time[at], self.profiles.time[at + 1]
            end = ready - self.changeover[machine]
            if not self.profiles.used[at] and self.spacing.is_one_day(end - 1, start):
                total += max(0, start - ready - self._resting(self.twin[machine], end, start))
        return total

    def _resting(self, lane: int, low: int, high: int) -> int:
        total = 0
        if lane != NONE:
            for rest in range(self.first_rest[lane], self.end_rest[lane]):
                if low <= self.start[rest] < high:
                    total += self.duration[rest]
        return total

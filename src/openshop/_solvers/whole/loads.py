"""The fewest copies on which one machine could do its work by a given moment."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from math import gcd
from typing import NamedTuple

from .calendars import NEVER, Calendar
from .tasks import Tasks

MAX_THRESHOLDS = 12  # Of each kind. More groups cost time, and seldom raise the bound.
MAX_SUM = 4096  # Which sums of tasks exist is worked out up to here. Beyond, the divisor serves.


class Group(NamedTuple):
    """Some tasks of one machine. Lengths include the changeover. Bit k of `sums` is a sum of k."""

    release: int
    due: int
    tail: int
    work: int
    size: int
    shortest: int
    divisor: int
    sums: int

    def fill(self, room: int) -> int:
        """The most that whole tasks of the group can use of this room."""
        if room < MAX_SUM:
            return (self.sums & ((2 << room) - 1)).bit_length() - 1
        return room - room % self.divisor


def subsets(tasks: Tasks, members: list[int]) -> Iterator[list[int]]:
    """All, and those that come late, must end early, have much to follow, or are long."""
    yield members
    keys: list[Callable[[int], int]] = [
        tasks.release.__getitem__,
        lambda task: -tasks.due[task],
        tasks.tail.__getitem__,
        tasks.duration.__getitem__,
    ]
    for key in keys:
        values = sorted(set(map(key, members)))[1:]
        for threshold in values[:: 1 + len(values) // MAX_THRESHOLDS]:
            yield [task for task in members if key(task) >= threshold]


def group_of(tasks: Tasks, members: list[int], changeover: int) -> Group:
    holds = [tasks.duration[task] + changeover for task in members]
    sums, mask = 1, (1 << MAX_SUM) - 1
    for hold, count in Counter(holds).items():
        for _ in range(min(count, MAX_SUM // hold)):
            sums, before = (sums | sums << hold) & mask, sums
            if sums == before:
                break
    release = min(map(tasks.release.__getitem__, members))
    due = max(map(tasks.due.__getitem__, members))
    tail = min(map(tasks.tail.__getitem__, members))
    return Group(release, due, tail, sum(holds), len(holds), min(holds), gcd(*holds), sums)


class Load:
    def __init__(
        self, tasks: Tasks, members: list[int], calendar: Calendar, changeover: int
    ) -> None:
        self.tasks, self.members = tasks, members
        self.calendar, self.changeover = calendar, changeover
        parts = subsets(tasks, members)
        self.groups = list(dict.fromkeys(group_of(tasks, k, changeover) for k in parts))
        self.releases = sorted(tasks.release[task] for task in self.members)

    def _rooms(self, group: Group, makespan: int) -> list[int]:
        """What one copy offers the group. The last changeover in a window may run past its end."""
        windows = self.calendar.between(group.release, min(group.due, makespan - group.tail))
        return [closes - opens + self.changeover for opens, closes in windows]

    def needed(self, makespan: int) -> int:
        """NEVER if no number of copies would do. With a makespan of NEVER, only hours count."""
        copies = 1
        for group in self.groups:
            if group.due == makespan == NEVER:
                continue
            rooms = self._rooms(group, makespan)
            time, places = sum(map(group.fill, rooms)), sum(k // group.shortest for k in rooms)
            if not time:
                return NEVER
            copies = max(copies, -(-group.work // time), -(-group.size // places))
        is_endless = makespan == self.groups[0].due == NEVER
        return copies if is_endless else max(copies, self._staggered(makespan))

    def _staggered(self, makespan: int) -> int:
        """Each copy has a first and a last task of its own, so the later ones offer less time."""
        tasks, whole = self.tasks, self.groups[0]
        if self.releases[0] == self.releases[-1] and not tasks.pairs and not tasks.has_hours:
            return 1
        ends = sorted(min(tasks.due[k], makespan - tasks.tail[k]) for k in self.members)
        left = whole.work - self._open(whole.release, ends[-1])
        changeovers = self.changeover * len(self._rooms(whole, makespan))
        for copies in range(1, len(ends)):
            if left <= copies * changeovers:
                return copies
            left -= self._open(self.releases[copies], ends[-1 - copies])
        return len(ends)

    def _open(self, low: int, high: int) -> int:
        return sum(closes - opens for opens, closes in self.calendar.between(low, high))

    def busy_share(self, copies: int, makespan: int) -> float:
        """Of the time that the most crowded group has."""
        times = [copies * sum(self._rooms(group, makespan)) for group in self.groups]
        return max(k.work / (time or 1) for k, time in zip(self.groups, times, strict=True))

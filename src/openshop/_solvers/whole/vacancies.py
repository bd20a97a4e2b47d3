# cython: infer_types=True
"""When machines are free for a task, and which of them it gets."""

from __future__ import annotations

from array import array

from ..random_generator import RandomGenerator
from .board import Board
from .tasks import Tasks
from .windows import Windows

NONE = -1
NEVER = 1 << 62
WORST = 1e300
UNWISHED = 1e15  # The cost of any machine but the one that a need has a wish for.


class Vacancies:
    """The machines' side of `Finder`, for one task in one mode. Its questions go forward in time.

    Each machine's next vacancy is remembered: it allows starts from `opens` to `closes`. One that
    reaches `enough` is not followed further. `chosen` has a machine for each need of the task.
    """

    def __init__(self, tasks: Tasks, board: Board, random: RandomGenerator) -> None:
        self.board, self.profiles, self.random = board, board.profiles, random
        self.windows, self.calendar = Windows(tasks.calendars), tasks.machine_calendar
        modes, machines = tasks.modes, len(tasks.of_machine)
        self.first_row, self.members = modes.first_row, modes.members
        self.row_first, self.row_end = modes.row_first, modes.row_end
        self.has_pool, self.most_visitors = tasks.has_pool, tasks.most_visitors
        self.opens, self.closes = array("q", [0]) * machines, array("q", [0]) * machines
        self.scrap_weight = array("d", [0.0]) * machines
        self.wish = tasks.was_machine[:]  # By need.
        most = tasks.most_needs
        self.chosen, self.is_asked = array("i", [0]) * most, array("i", [0]) * most
        self.task = self.row = self.needs = self.latest = self.enough = self.last = 0
        self.noise = 0.0

    def begin(self, task: int, mode: int, latest: int, enough: int) -> None:
        self.task, self.row, self.latest, self.enough = task, self.first_row[mode], latest, enough
        self.needs = self.board.first_need[task + 1] - self.board.first_need[task]
        for row in range(self.row, self.row + self.needs):
            for at in range(self.row_first[row], self.row_end[row]):
                self.closes[self.members[at]] = NONE
            self.board.work += (self.row_end[row] - self.row_first[row]) >> 1

    def next_start(self, start: int) -> int:
        """The first from this one on with a machine for every need, or NEVER.

        The chosen machines then allow every start up to `last`.
        """
        while start <= self.latest:
            ready = start
            for row in range(self.row, self.row + self.needs):
                ready = self._soonest(row, ready)
            if ready > self.latest:
                break
            if ready > start and self.needs > 1:
                start = ready
            elif self._choose(ready):
                return ready
            else:
                start = self.next_opening(ready)
        return NEVER

    def next_opening(self, start: int) -> int:
        """The first moment after a start at which there is a new machine to choose."""
        result = NEVER
        if self.has_pool[self.task]:
            for row in range(self.row, self.row + self.needs):
                for at in range(self.row_first[row], self.row_end[row]):
                    if self.opens[self.members[at]] > start:
                        result = min(result, self.opens[self.members[at]])
        return result

    def scrap(self, start: int) -> float:
        """What a start wastes of the chosen machines: the shorter idle time next to it."""
        cost = 0.0
        for need in range(self.needs):
            cost += self._scrap(self.chosen[need], start)
        return cost

    def _scrap(self, machine: int, start: int) -> float:
        idle = min(start - self.opens[machine], self.closes[machine] - start)
        hold = self.board.duration[self.task] + self.board.changeover[machine]
        return self.scrap_weight[machine] * min(idle, hold)

    def is_at_limit(self, machine: int) -> bool:
        return self.board.visitors[machine] >= self.most_visitors[machine]

    def _soonest(self, row: int, start: int) -> int:
        if start > self.latest:
            return NEVER
        soonest = NEVER
        for at in range(self.row_first[row], self.row_end[row]):
            machine = self.members[at]
            if self.closes[machine] < start:
                self._look_ahead(machine, start)
            soonest = min(soonest, self.opens[machine])
        self.board.work += self.row_end[row] - self.row_first[row]
        return max(start, soonest)

    def _look_ahead(self, machine: int, start: int) -> None:
        """The hours of a sure machine are in its task's calendar, but those of a pool are not."""
        self._scan(machine, NEVER if self.is_at_limit(machine) else start)
        while self.has_pool[self.task] and self.opens[machine] < NEVER:
            start = max(start, self.opens[machine])
            duration = self.board.duration[self.task]
            start = self.windows.next_start(self.calendar[machine], start, duration)
            if start <= self.closes[machine]:
                self.opens[machine] = max(self.opens[machine], self.windows.first)
                self.closes[machine] = min(self.closes[machine], self.windows.last)
                return
            self._scan(machine, start)

    def _scan(self, machine: int, start: int) -> None:
        """For the first stretch in which a copy is free for long enough."""
        self.opens[machine] = self.closes[machine] = NEVER
        if start > self.latest:
            return
        hold = self.board.duration[self.task] + self.board.changeover[machine]
        copies = self.board.copies[machine]
        origin = at = self.profiles.find(machine, start)
        while self.profiles.time[at] <= self.latest:
            at += 1
            if self.profiles.used[at - 1] >= copies:
                continue
            opens = self.profiles.time[at - 1]
            limit = min(self.latest, max(start, opens, self.enough)) + hold
            while self.profiles.time[at] < limit and self.profiles.used[at] < copies:
                at += 1
            if max(start, opens) + hold <= self.profiles.time[at]:
                self.opens[machine], self.closes[machine] = opens, self.profiles.time[at] - hold
                break
        self.board.work += 5 + at - origin

    def _choose(self, start: int) -> bool:
        """A bipartite matching of the needs to the machines that are free at this start."""
        for need in range(self.needs):
            self.chosen[need] = self.members[self.row_first[self.row + need]]
        if self.has_pool[self.task]:
            for need in range(self.needs):
                self.chosen[need] = NONE
            for need in range(self.needs):
                for other in range(need):
                    self.is_asked[other] = False
                if not self._augment(need, start):
                    return False
        self.last = NEVER
        for need in range(self.needs):
            self.last = min(self.last, self.closes[self.chosen[need]])
        return True

    def _augment(self, need: int, start: int) -> bool:
        """Give a need its best free machine, or else one whose holder can take another."""
        first, end = self.row_first[self.row + need], self.row_end[self.row + need]
        best, least, self.is_asked[need] = NONE, WORST, True
        for at in range(first, end):
            machine = self.members[at]
            if self.opens[machine] <= start and self._holder(machine) == NONE:
                cost = self._cost(need, machine, start)
                if cost < least:
                    best, least = machine, cost
                self.board.work += 4
        for at in range(first, end if best == NONE else first):
            machine = self.members[at]
            holder = self._holder(machine) if self.opens[machine] <= start else NONE
            if holder != NONE and not self.is_asked[holder] and self._augment(holder, start):
                best = machine
                break
        if best != NONE:
            self.chosen[need] = best
        return best != NONE

    def _holder(self, machine: int) -> int:
        for need in range(self.needs):
            if self.chosen[need] == machine:
                return need
        return NONE

    def _cost(self, need: int, machine: int, start: int) -> float:
        if machine == self.wish[self.board.first_need[self.task] + need]:
            return -UNWISHED
        return self._scrap(machine, start) + self.noise * self.random.below(1024)

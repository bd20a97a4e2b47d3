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
WISHED = 1e15  # What it is worth that a need gets the machine that it has a wish for,
SHORT = 1e12  # and one that is short of visitors.


class Vacancies:
    """The machines' side of `Finder`, for one task in one mode. Its questions go forward in time.

    Each machine's next vacancy is remembered: it allows starts from `opens` to `closes`. One that
    reaches `enough` is not followed further. `chosen` has a machine for each need of the task.
    `is_barred` runs beside the members, and marks those that `each_time` rules out.
    """

    def __init__(self, tasks: Tasks, board: Board, random: RandomGenerator) -> None:
        self.board, self.profiles, self.random = board, board.profiles, random
        self.windows, self.calendar = Windows(tasks.calendars), tasks.machine_calendar
        modes, machines = tasks.modes, len(tasks.of_machine)
        self.first_row, self.members = modes.first_row, modes.members
        self.row_first, self.row_end = modes.row_first, modes.row_end
        self.has_pool, self.most_visitors = tasks.has_pool, tasks.most_visitors
        self.opens, self.closes = array("q", [0]) * machines, array("q", [0]) * machines
        self.scrap_weight, self.toll = (array("d", [0.0]) * machines for _ in range(2))
        self.wish = tasks.was_machine[:]  # By need.
        most = tasks.most_needs
        self.chosen, self.is_asked = array("i", [0]) * most, array("i", [0]) * most
        self.is_barred = array("i", [0]) * len(modes.members)
        self.minds_bonds, self.minds_wishes = True, False
        self.task = self.row = self.needs = self.latest = self.enough = self.last = 0
        self.noise = self.load_weight = 0.0

    def begin(self, task: int, needs: int, latest: int, enough: int) -> None:
        """For so many of its first needs."""
        self.task, self.needs, self.latest, self.enough = task, needs, latest, enough
        self.row = self.first_row[self.board.mode[task]]
        for row in range(self.row, self.row + self.needs):
            for at in range(self.row_first[row], self.row_end[row]):
                self.closes[self.members[at]] = NONE
            self.board.work += (self.row_end[row] - self.row_first[row]) >> 1
            if self.board.bond[self.board.first_need[task] + row - self.row]:
                self._bar(self.board.first_need[task] + row - self.row, row)

    def _bar(self, need: int, row: int) -> None:
        job = self.board.job_of[self.task]
        first, end = self.board.first[job], self.board.end[job]
        for at in range(self.row_first[row], self.row_end[row]):
            self.is_barred[at] = False
            for other in range(first, end if self.minds_bonds else first):
                if self.board.breaks_bond(need, self.members[at], self.board.route[other]):
                    self.is_barred[at] = True
        self.board.work += 2 * (self.row_end[row] - self.row_first[row]) * (end - first)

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
                    if self.opens[self.members[at]] > start and not self.is_barred[at]:
                        result = min(result, self.opens[self.members[at]])
                self.board.work += self.row_end[row] - self.row_first[row]
        return result

    def cost(self, start: int) -> float:
        """Of the chosen machines."""
        cost = 0.0
        for need in range(self.needs):
            cost += self._cost(need, self.chosen[need], start)
        return cost

    def _cost(self, need: int, machine: int, start: int) -> float:
        if not self.has_pool[self.task]:
            return self._scrap(machine, start)
        if self.minds_wishes and machine == self.wish[self.board.first_need[self.task] + need]:
            return -WISHED
        cost = self.load_weight * self.board.load[self.board.origin[machine]]
        cost += self.toll[machine] * self.board.duration[self.task]
        return cost + self._scrap(machine, start) - (SHORT if self.board.is_short(machine) else 0.0)

    def _scrap(self, machine: int, start: int) -> float:
        """What a start wastes of a machine: the shorter idle time next to it, and any new gap."""
        idle = min(start - self.opens[machine], self.closes[machine] - start)
        hold = self.board.duration[self.task] + self.board.changeover[machine]
        cost = self.scrap_weight[machine] * min(idle, hold)
        if self.board.has_compact and self.board.minds_waiting and self.board.is_compact[machine]:
            cost += self.profiles.distance(machine, start, start + hold)
        return cost

    def any_member(self, task: int, mode: int) -> int:
        """Of any of its needs, at random."""
        needs = self.board.first_need[task + 1] - self.board.first_need[task]
        row = self.first_row[mode] + self.random.below(needs)
        first = self.row_first[row]
        return self.members[first + self.random.below(self.row_end[row] - first)]

    def is_at_limit(self, machine: int) -> bool:
        origin = self.board.origin[machine]
        return self.board.visitors[origin] >= self.most_visitors[origin]

    def _soonest(self, row: int, start: int) -> int:
        if start > self.latest:
            return NEVER
        soonest = NEVER
        for at in range(self.row_first[row], self.row_end[row]):
            machine = self.members[at]
            if self.is_barred[at]:
                continue
            if self.closes[machine] < start:
                self._look_ahead(machine, start)
            soonest = min(soonest, self.opens[machine])
        self.board.work += self.row_end[row] - self.row_first[row]
        return max(start, soonest)

    def _look_ahead(self, machine: int, start: int) -> None:
        """The hours of a sure machine are in its task's calendar, but those of a pool are not."""
        lane = NONE if self.board.is_lane[machine] else self.board.twin[machine]
        if self.is_at_limit(machine):
            start = NEVER
        while True:
            self._scan(machine, start)
            if self.opens[machine] == NEVER:
                return
            if lane != NONE:
                self._scan(lane, max(start, self.opens[machine]))
                self._narrow(machine, self.opens[lane], self.closes[lane])
                self.board.work += 3
            if self.has_pool[self.task] and self.opens[machine] < NEVER:
                calendar, duration = self.calendar[machine], self.board.duration[self.task]
                self.windows.next_start(calendar, max(start, self.opens[machine]), duration)
                self._narrow(machine, self.windows.first, self.windows.last)
                self.board.work += 3
            start = max(start, self.opens[machine])
            if start <= self.closes[machine]:
                return

    def _narrow(self, machine: int, opens: int, closes: int) -> None:
        self.opens[machine] = max(self.opens[machine], opens)
        self.closes[machine] = min(self.closes[machine], closes)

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
            if self._is_free(at, start) and self._holder(machine) == NONE:
                cost = self._cost(need, machine, start) + self.noise * self.random.below(1024)
                if cost < least:
                    best, least = machine, cost
                self.board.work += 4
        for at in range(first, end if best == NONE else first):
            machine = self.members[at]
            holder = self._holder(machine) if self._is_free(at, start) else NONE
            if holder != NONE and not self.is_asked[holder] and self._augment(holder, start):
                best = machine
                break
        if best != NONE:
            self.chosen[need] = best
        return best != NONE

    def _is_free(self, at: int, start: int) -> bool:
        return not self.is_barred[at] and self.opens[self.members[at]] <= start

    def _holder(self, machine: int) -> int:
        """The need that has this machine, or another copy of it."""
        for need in range(self.needs):
            chosen = self.chosen[need]
            if chosen != NONE and self.board.origin[chosen] == self.board.origin[machine]:
                return need
        return NONE

# cython: infer_types=True
"""A move: an ejection chain. It forces a task in, and puts back what was in its way."""

from __future__ import annotations

from array import array
from itertools import accumulate

from ..random_generator import RandomGenerator
from .ejection import Ejection
from .finder import Finder
from .styles import ChainStyle
from .tasks import Tasks

NONE = OUT = -1
LATEST = 1 << 61
NEVER = 1 << 62
BARRED = 1e18
PROMISED = 4.0  # What a task's previous start is worth, in prices of tasks in the way.
STAY = 1.0  # Likewise what it costs to make its job stay longer by its duration.
MAX_REFILLS = 60  # Of one machine's requests, in one move.
URGENT_CHANCE = 50
JOB_CHANCE = 37  # That a start is in line with a task of the same job, and not of a machine.


class Chain:
    """Those that find no room are forced in turn, a few times. The rest are left out."""

    def __init__(
        self, tasks: Tasks, finder: Finder, random: RandomGenerator, style: ChainStyle
    ) -> None:
        self.board, self.vacancies = finder.board, finder.vacancies
        self.finder, self.random, self.ejection = finder, random, Ejection(tasks, finder, random)
        # Who may be offered the time of each job and of each machine, the most wanted first.
        by_job = [sorted(own, key=tasks.tier.__getitem__) for own in tasks.of_job]
        by_machine = [sorted(own, key=tasks.tier.__getitem__) for own in tasks.of_machine]
        self.of_job = array("i", [task for own in by_job for task in own])
        self.of_machine = array("i", [task for own in by_machine for task in own])
        self.first = array("i", accumulate(map(len, by_machine), initial=0))
        sought = [k for k, tier in enumerate(tasks.tier) if tier <= self.board.last_tier]
        self.sought = array("i", sought or range(tasks.count))
        self.noise = sum(tasks.duration) / tasks.count / 1024
        self.max_forces, self.samples = style.max_forces, style.samples
        self.request_chance = style.request_chance

    def move(self) -> bool:
        """False if the first task found no start."""
        task = self._pick()
        if self.ejection.price[task] >= BARRED and self.board.start[task] != OUT:
            return False
        self.finder.prefer(0, 0.0, self.noise)
        self.ejection.forced.clear()
        self.ejection.height = 0
        if self.board.start[task] != OUT:
            self.board.remove(task)
        if not self._force(task):
            return False
        forces = self.random.below(self.max_forces + 1)
        while self.ejection.height:
            at = self.random.below(self.ejection.height)
            task = self.ejection.out[at]
            self.ejection.height -= 1
            self.ejection.out[at] = self.ejection.out[self.ejection.height]
            if not self.finder.put(task, 0, LATEST) and forces:
                forces -= 1
                self._force(task)
        self._refill()
        return True

    def _pick(self) -> int:
        if self.board.urgent.size and self.random.below(100) < URGENT_CHANCE:
            return self.board.urgent.draw(self.random)
        if self.board.left_out.size and self.random.below(100) < self.request_chance:
            one = self.board.left_out.draw(self.random)
            other = self.board.left_out.draw(self.random)
            return one if self._urgency(one) <= self._urgency(other) else other
        one = self.sought[self.random.below(len(self.sought))]
        other = self.sought[self.random.below(len(self.sought))]
        waits = self.board.waiting[self.board.job_of[one]]
        return one if waits >= self.board.waiting[self.board.job_of[other]] else other

    def _urgency(self, task: int) -> int:
        """Less is more urgent: a job that is short of visits, and then the rank."""
        job = self.board.job_of[task]
        return 0 if self.board.visits(job) < self.board.least[job] else self.board.tier[task]

    def _force(self, task: int) -> bool:
        mode, modes = self.finder.first_mode[task], self.finder.end_mode[task]
        if modes - mode > 1:
            mode += self.random.below(modes - mode)
        start = self._cheapest_start(task, mode)
        if start == NONE or not self.ejection.clear(task, start):
            return False
        if not self.finder.put(task, start, start):
            return False
        self.ejection.forced.file(task, True)
        return True

    def _cheapest_start(self, task: int, mode: int) -> int:
        """Of a few that are drawn at random, the one with the least in its way."""
        best, least, was = NONE, BARRED, self.board.was[task]
        for sample in range(self.samples + 1):
            if sample:
                start = self._any_start(task, mode)
            elif was >= 0 and was != self.board.kept_start[task]:
                start = was
            else:
                start = self._free_on_machines(task)
            self.board.mode[task] = mode
            is_new = start != self.board.kept_start[task] or self.vacancies.has_pool[task]
            if start != NONE and is_new:
                cost = self.ejection.price_of(task, start) + self.random.below(1024) / 1024.0
                cost += self._extra_stay(task, start)
                if start == was:
                    cost -= PROMISED
                if cost < least:
                    best, least = start, cost
                    self.ejection.choose(task)
        return best

    def _free_on_machines(self, task: int) -> int:
        self.finder.minds_job = self.finder.minds_days = False
        self.finder.find(task, 0, LATEST)
        self.finder.minds_job = self.finder.minds_days = True
        return self.finder.best

    def _extra_stay(self, task: int, start: int) -> float:
        job, duration = self.board.job_of[task], self.board.duration[task]
        if not (self.board.minds_waiting and self.board.visits(job)):
            return 0.0
        arrives = self.board.start[self.board.route[self.board.first[job]]]
        leaves = self.board.ends(self.board.route[self.board.end[job] - 1])
        stay = self.board.spacing.stay(min(arrives, start), max(leaves, start + duration))
        return STAY * (stay - (leaves - arrives)) / duration

    def _any_start(self, task: int, mode: int) -> int:
        """In the task's windows, and in line with a task of its job or of a machine."""
        self.board.mode[task] = mode
        duration, low = self.board.duration[task], self.board.release[task]
        high = min(self.board.due[task], self.board.target - self.board.tail[task]) - duration
        if low > high:
            return NONE
        if self.board.visits(self.board.job_of[task]) and self.random.below(100) < JOB_CHANCE:
            start = self._by_job(task)
        else:
            start = self._by_machine(task, low, high)
        calendar = self.finder.calendar_of[task]
        start = self.finder.windows.next_start(calendar, max(low, min(high, start)), duration)
        self.board.work += 10
        return start if start <= high else NONE

    def _by_job(self, task: int) -> int:
        """Just after one of the job's tasks, just before it, or in its place."""
        job = self.board.job_of[task]
        other = self.board.route[self.board.first[job] + self.random.below(self.board.visits(job))]
        side = self.random.below(3) - 1
        if side > 0:
            return self.board.ends(other) + self.board.walk(other, task)
        if side < 0:
            departure = self.board.start[other] - self.board.walk(task, other)
            return departure - self.board.duration[task]
        return self.board.start[other]

    def _by_machine(self, task: int, low: int, high: int) -> int:
        """Mostly in the place of one of a machine's tasks. Else next to it, or at an edge."""
        machine = self.vacancies.any_member(task, self.board.mode[task])
        hold = self.board.duration[task] + self.board.changeover[machine]
        first = self.board.queues.after(machine, low - self.ejection.longest[machine])
        count = self.board.queues.after(machine, high + hold) - first
        at = self.random.below(count + 1)
        if at == count:
            return high if high < LATEST and self.random.below(2) else low
        start, side = self.board.queues.start[first + at], self.random.below(5) - 1
        if side < 0:
            return start - hold
        if side == 0:
            other = self.board.task_of[self.board.queues.need[first + at]]
            return start + self.board.duration[other] + self.board.changeover[machine]
        return start

    def _refill(self) -> None:
        """Offer the time that was given up to those who wait for its machines and its job."""
        if not self.board.left_out.size:
            return
        for index in range(self.board.touched.size):
            task = self.board.touched.items[index]
            if self.board.kept_start[task] == OUT or not self.board.has_changed(task):
                continue
            for need in range(self.board.first_need[task], self.board.first_need[task + 1]):
                self._refill_machine(task, self.board.kept_machine[need])
            self._refill_job(self.board.job_of[task])

    def _refill_job(self, job: int) -> None:
        for at in range(self.board.first[job], self.board.first[job + 1]):
            task = self.of_job[at]
            is_short = self.board.visits(job) < self.board.least[job]
            if self.board.tier[task] > self.board.last_tier and not is_short:
                return
            if self.board.start[task] == OUT:
                self.finder.put(task, 0, LATEST)

    def _refill_machine(self, task: int, machine: int) -> None:
        at, end, tries = self.first[machine], self.first[machine + 1], MAX_REFILLS
        while at < end and tries and self._is_vacant(task, machine):
            while at < end and self.board.start[self.of_machine[at]] != OUT:
                at += 1
            if at == end or self.board.tier[self.of_machine[at]] > self.board.last_tier:
                break
            self.finder.put(self.of_machine[at], 0, LATEST)
            at, tries = at + 1, tries - 1
        self.board.work += (at - self.first[machine]) >> 1

    def _is_vacant(self, task: int, machine: int) -> bool:
        """Whether a copy is free at either end of the time that a task has left."""
        start, copies = self.board.kept_start[task], self.board.copies[machine]
        end = start + self.board.duration[task] + self.board.changeover[machine]
        self.board.work += 4
        if self.board.profiles.first_full(machine, copies, start, start + 1) == NEVER:
            return True
        return self.board.profiles.first_full(machine, copies, end - 1, end) == NEVER

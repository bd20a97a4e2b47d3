# cython: infer_types=True
"""A schedule in the making: where each task stands, the score, and undo."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import accumulate

from . import score as tiers
from .bag import Bag
from .idle import Idle
from .profiles import Profiles
from .queues import Queues
from .tasks import Tasks

NONE, OUT, NEW = -1, tiers.OUT, tiers.NEW
MISSING, LOST, MOVED, SHORTFALL = tiers.MISSING, tiers.LOST, tiers.MOVED, tiers.SHORTFALL
SQUARES, FINISH, WAITING = tiers.SQUARES, tiers.FINISH, tiers.WAITING
DAYS, LOADS = tiers.DAYS, tiers.LOADS
NEVER = 1 << 62
OVERDUE = 4.0  # Time past a task's due time counts this much more than time past the target.


class Board:
    """A task is placed, placed late, or out. The board only counts: `Finder` keeps the rules.

    A move places and removes some tasks, which are then `touched`. It ends in `keep` or `undo`.
    The queues, the three bags and whatever is named `kept` show the state before the move.

    In the score, the finish is the time by which tasks overrun `target`, and a task that is out
    counts by its `weight`. The `guide` is no part of the score, and only steers a move. These are
    floats under +, - and * alone, which are the same on every computer.

    `waiting` is by job, and after the jobs by machine. `visitors` and `load` are by origin.
    """

    def __init__(self, tasks: Tasks, copies: Sequence[int]) -> None:
        self._copy_terms(tasks)
        count, jobs, needs, machines = tasks.count, self.jobs, len(tasks.needs), len(copies)
        self.copies = array("i", [min(each, count) for each in copies])
        start, mode = array("q", [OUT]) * count, tasks.modes.first[:]
        self.start, self.kept_start, self.mode, self.kept_mode = start, start[:], mode, mode[:]
        self.machine, self.kept_machine = array("i", [0]) * needs, array("i", [0]) * needs
        # A job's placed tasks stand in order of start in route[first[job] : end[job]].
        self.first = array("i", accumulate(map(len, tasks.of_job), initial=0))
        self.end, self.route = array("i", self.first), array("i", [0]) * count
        sizes = [len(members) for members in tasks.of_machine]
        twins = [0 if twin == NONE else sizes[twin] for twin in tasks.resources.twin]
        self.profiles = Profiles([own + twin for own, twin in zip(sizes, twins, strict=True)])
        self.queues, self.idle = Queues(sizes, needs), Idle(tasks, start, mode, self.profiles)
        self.visitors, self.load = array("i", [0]) * machines, array("q", [0]) * machines
        self.touched, self.recounted = Bag(count), Bag(jobs + machines)
        self.left_out = Bag(count)  # Of those that have a window, up to `last_tier`.
        self.urgent = Bag(count)  # Out though required or promised, or moved.
        self.late = Bag(count)  # Past their due time, or too late to finish by `limit`.

        self.score, self.kept_score = array("d", tasks.worst()), array("d", tasks.worst())
        self.weight, self.pressure = array("d", [1.0]) * count, array("d", [0.0]) * count
        self.waiting, self.kept_waiting = (array("d", [0.0]) * (jobs + machines) for _ in range(2))
        self.busy, self.lifted = array("q", [0]) * jobs, array("q", [0]) * jobs
        self.is_lifted = array("i", [0]) * count
        self.target = self.limit = NEVER
        self.last_tier = len(self.score)
        self.minds_waiting, self.work = False, 0
        self.guide, self.guide_weight, self.edge = 0.0, 0.0, 0
        for task in range(count):
            self._file(task)

    def _copy_terms(self, tasks: Tasks) -> None:
        self.count, self.jobs = tasks.count, len(tasks.of_job)
        self.spacing, self.travel = tasks.spacing, tasks.travel
        self.job_of, self.first_need, self.task_of = tasks.job_of, tasks.first_need, tasks.task_of
        self.duration, self.changeover = tasks.duration, tasks.changeover
        self.release, self.due, self.tail = tasks.release, tasks.due, tasks.tail
        self.tier, self.least, self.is_over = tasks.tier, tasks.least, tasks.is_over
        self.was, self.was_machine = tasks.was, tasks.was_machine
        self.least_visitors, self.bond = tasks.least_visitors, tasks.bond
        resources, self.waiter = tasks.resources, tasks.waiters()
        self.origin, self.twin, self.job_lane = resources.origin, resources.twin, resources.job_lane
        self.is_lane, self.is_pooled = resources.is_lane, resources.is_pooled
        self.is_compact, self.has_compact = resources.is_compact, any(resources.is_compact)
        self.counts_machines = any(resources.is_pooled) or any(tasks.least_visitors)
        self.has_even_gaps = tasks.has_even_gaps

    def place(self, task: int, start: int, mode: int) -> None:
        """On the machines that `machine` has for its needs."""
        self.touched.file(task, True)
        self.start[task], self.mode[task] = start, mode
        self._count(task, 1)
        self._enter(task)
        if self.is_lifted[task]:
            self.is_lifted[task] = False
            self.lifted[self.waiter[task]] -= self.duration[task] + self.travel
        self._count_waiting(task)

    def remove(self, task: int) -> None:
        self.touched.file(task, True)
        self._leave(task)
        self._count(task, -1)
        self.start[task] = OUT
        self._count_waiting(task)

    def lift(self, task: int) -> None:
        """Remove a task that is to go back. Until it does, its job's waiting is a lower bound."""
        self.is_lifted[task] = True
        self.lifted[self.waiter[task]] += self.duration[task] + self.travel
        self.remove(task)

    def undo(self) -> None:
        for index in range(self.touched.size):
            task = self.touched.items[index]
            if self.start[task] != OUT and self.has_changed(task):
                self._leave(task)
                self.start[task] = OUT
        for index in range(self.touched.size):
            task = self.touched.items[index]
            self.is_lifted[task], self.lifted[self.waiter[task]] = False, 0
            if self.start[task] != self.kept_start[task]:
                self.start[task], self.mode[task] = self.kept_start[task], self.kept_mode[task]
                for need in range(self.first_need[task], self.first_need[task + 1]):
                    self.machine[need] = self.kept_machine[need]
                self._enter(task)
        for index in range(self.recounted.size):
            owner = self.recounted.items[index]
            self.waiting[owner] = self.kept_waiting[owner]
        for tier in range(len(self.score)):
            self.score[tier] = self.kept_score[tier]
        self.guide = 0.0
        self.touched.clear()
        self.recounted.clear()

    def keep(self) -> None:
        self.settle()
        for index in range(self.touched.size):
            task = self.touched.items[index]
            if self.has_changed(task):
                self._requeue(task)
                self.kept_start[task], self.kept_mode[task] = self.start[task], self.mode[task]
                self._file(task)
        for index in range(self.recounted.size):
            owner = self.recounted.items[index]
            self.kept_waiting[owner] = self.waiting[owner]
        for tier in range(len(self.score)):
            self.kept_score[tier] = self.score[tier]
        self.guide = 0.0
        self.touched.clear()
        self.recounted.clear()

    def settle(self) -> None:
        """Count the gaps of the compact machines that a move has touched. Till then they are 0."""
        for index in range(self.recounted.size if self.has_compact else 0):
            machine = self.recounted.items[index] - self.jobs
            if machine >= 0:
                self._set_waiting(self.jobs + machine, self.idle.on(machine))
                self.work += 4 + 2 * (self.profiles.last[machine] - self.profiles.first[machine])

    def stress(self, step: float) -> None:
        """Between two moves: the required tasks that are out gain weight."""
        for index in range(self.urgent.size):
            task = self.urgent.items[index]
            if self.start[task] == OUT and self.tier[task] == MISSING:
                self.weight[task] += step
                self.score[MISSING] += step
        self.kept_score[MISSING] = self.score[MISSING]
        self.work += self.urgent.size

    def has_changed(self, task: int) -> bool:
        if self.start[task] != self.kept_start[task]:
            return True
        for need in range(self.first_need[task], self.first_need[task + 1]):
            if self.machine[need] != self.kept_machine[need]:
                return self.start[task] != OUT
        return False

    def stays(self, task: int) -> bool:
        """Whether it stands just where the previous plan had it."""
        if self.was[task] < 0 or self.start[task] != self.was[task]:
            return False
        for need in range(self.first_need[task], self.first_need[task + 1]):
            if self.origin[self.machine[need]] != self.origin[self.was_machine[need]]:
                return False
        return True

    def visits(self, job: int) -> int:
        return self.end[job] - self.first[job]

    def is_another_day(self, job: int, start: int) -> bool:
        """Whether the job has tasks, but none on the day of this start."""
        day = self.spacing.day_of(start)
        for at in range(self.first[job], self.end[job]):
            if self.start[self.route[at]] >= self.spacing.morning[day]:
                return self.start[self.route[at]] >= self.spacing.morning[day + 1]
        return self.visits(job) > 0

    def count_days(self, job: int) -> int:
        days = night = 0
        for at in range(self.first[job], self.end[job]):
            if self.start[self.route[at]] >= night:
                night = self.spacing.morning[self.spacing.day_of(self.start[self.route[at]]) + 1]
                days += 1
        return days

    def breaks_bond(self, need: int, machine: int, other: int) -> bool:
        """Whether a placed task of the same job rules out this machine for a need with a bond."""
        for others in range(self.first_need[other], self.first_need[other + 1]):
            if self.bond[others] == self.bond[need]:
                is_same = self.origin[self.machine[others]] == self.origin[machine]
                if is_same != (self.bond[need] > 0):
                    return True
        return False

    def is_short(self, machine: int) -> bool:
        return self.visitors[self.origin[machine]] < self.least_visitors[self.origin[machine]]

    def ends(self, task: int) -> int:
        return self.start[task] + self.duration[task]

    def walk(self, task: int, later: int) -> int:
        if self.spacing.most == self.travel:
            return self.travel
        return self.spacing.travel(self.mode[task], self.mode[later])

    def precedes(self, task: int, later: int) -> bool:
        return self.spacing.comes_before(self.mode[task], self.mode[later])

    def lateness(self, task: int, start: int) -> float:
        end = start + self.duration[task]
        return max(0, end + self.tail[task] - self.target) + OVERDUE * max(0, end - self.due[task])

    def guide_at(self, task: int, start: int) -> float:
        """Idle time is of use where jobs can meet it, so it should not be lost at the day's edges.

        For the finish, tasks are drawn to the start. For the waiting, they are drawn to the nearer
        edge of the day, from as far away as `edge`.
        """
        if self.minds_waiting:
            start = min(start, self.target - start - self.duration[task], self.edge)
        return self.pressure[task] * start

    def loss(self, tier: int) -> float:
        """What the move has cost so far in one tier, with the guide."""
        return self.score[tier] - self.kept_score[tier] + self.guide_weight * self.guide

    def _enter(self, task: int) -> None:
        job, start = self.job_of[task], self.start[task]
        at = self.end[job]
        while at > self.first[job] and self.start[self.route[at - 1]] > start:
            self.route[at] = self.route[at - 1]
            at -= 1
        self.route[at] = task
        self.end[job] += 1
        self._occupy(task, 1)

    def _leave(self, task: int) -> None:
        job = self.job_of[task]
        at = self.first[job]
        while self.route[at] != task:
            at += 1
        self.end[job] -= 1
        for index in range(at, self.end[job]):
            self.route[index] = self.route[index + 1]
        self._occupy(task, -1)

    def _occupy(self, task: int, sign: int) -> None:
        """A rest must keep clear of all visits, even of those that are over."""
        job, start, end = self.job_of[task], self.start[task], self.ends(task)
        self.busy[self.waiter[task]] += sign * (self.duration[task] + self.travel)
        for need in range(self.first_need[task], self.first_need[task + 1]):
            machine = self.machine[need]
            self.visitors[self.origin[machine]] += sign
            self.load[self.origin[machine]] += sign * self.duration[task]
            if not self.is_over[need] or self.is_lane[machine]:
                self.profiles.add(machine, start, end + self.changeover[machine], sign)
            if self.twin[machine] != NONE and not self.is_lane[machine]:
                self.profiles.add(self.twin[machine], start, end, sign)
                self.work += 10
            self.work += 12 + ((self.profiles.last[machine] - self.profiles.first[machine]) >> 3)
        self.work += self.visits(job) >> 2

    def _count(self, task: int, sign: int) -> None:
        """While the task is not in its job's route."""
        start, job = self.start[task], self.job_of[task]
        self.score[self.tier[task]] -= sign * self.weight[task]
        if self.was[task] != NEW:
            if self.tier[task] != MISSING:
                self.score[LOST] -= sign
            if not self.stays(task):
                self.score[MOVED] += sign
        if self.visits(job) < self.least[job]:
            self.score[SHORTFALL] -= sign
        self.score[SQUARES] += sign * (2 * self.visits(job) + 1)
        self.score[FINISH] += sign * self.lateness(task, start)
        self.guide += sign * self.guide_at(task, start)
        if self.spacing.days > 1 and self.is_another_day(job, start):
            self.score[DAYS] += sign
        if self.counts_machines:
            self._count_machines(task, sign)

    def _count_machines(self, task: int, sign: int) -> None:
        duration = float(self.duration[task])
        for need in range(self.first_need[task], self.first_need[task + 1]):
            origin = self.origin[self.machine[need]]
            if self.is_short(origin):
                self.score[SHORTFALL] -= sign
            if self.is_pooled[origin]:
                self.score[LOADS] += sign * duration * (2.0 * self.load[origin] + duration)

    def _count_waiting(self, task: int) -> None:
        if not self.minds_waiting:
            return
        job = self.waiter[task]
        self._set_waiting(job, max(0.0, self._waiting(job) - self.lifted[job]))
        if not self.has_compact:
            return
        for need in range(self.first_need[task], self.first_need[task + 1]):
            machine = self.machine[need]
            if self.is_lane[machine]:
                machine = self.twin[machine]
            if machine != NONE and self.is_compact[machine]:
                self._set_waiting(self.jobs + machine, 0.0)

    def _set_waiting(self, owner: int, waiting: float) -> None:
        self.recounted.file(owner, True)
        self.score[WAITING] += waiting - self.waiting[owner]
        self.waiting[owner] = waiting

    def _waiting(self, job: int) -> float:
        first, end = self.first[job], self.end[job]
        if end - first < 2:
            return 0.0
        arrives, leaves = self.start[self.route[first]], self.ends(self.route[end - 1])
        is_plain = self.has_even_gaps and self.job_lane[job] == NONE
        if is_plain and self.spacing.is_one_day(arrives, leaves):
            return self.spacing.stay(arrives, leaves) + self.travel - self.busy[job]
        waiting = 0.0
        for at in range(first + 1, end):
            waiting += self.idle.between(job, self.route[at - 1], self.route[at])
        self.work += end - first
        return waiting

    def _requeue(self, task: int) -> None:
        start, was_placed = self.start[task], self.kept_start[task] != OUT
        for need in range(self.first_need[task], self.first_need[task + 1]):
            old, new = self.kept_machine[need], self.machine[need]
            if was_placed and start != OUT and old == new:
                self.work += self.queues.slide(new, need, start)
            elif was_placed:
                self.work += self.queues.remove(old, need)
        for need in range(self.first_need[task], self.first_need[task + 1]):
            old, new = self.kept_machine[need], self.machine[need]
            if start != OUT and not (was_placed and old == new):
                self.work += self.queues.add(new, need, start)
            self.kept_machine[need] = new

    def _file(self, task: int) -> None:
        if self.start[task] == OUT:
            has_window = self.release[task] + self.duration[task] <= self.due[task]
            is_owed = self.tier[task] == MISSING or self.was[task] != NEW
            is_sought = is_owed or self.tier[task] <= self.last_tier
            self.left_out.file(task, has_window and is_sought)
            self.urgent.file(task, has_window and is_owed)
            self.late.file(task, False)
        else:
            last = min(self.due[task], self.limit - self.tail[task])
            self.left_out.file(task, False)
            self.urgent.file(task, self.was[task] >= 0 and not self.stays(task))
            self.late.file(task, self.ends(task) > last)

    def aim_at(self, target: int, limit: int) -> None:
        """Between two moves."""
        self.target, self.limit, self.score[FINISH] = target, limit, 0.0
        for task in range(self.count):
            start = self.start[task]
            if start != OUT:
                self.score[FINISH] += self.lateness(task, start)
                self._file(task)
        self.kept_score[FINISH] = self.score[FINISH]
        self.work += 3 * self.count

    def seek_up_to(self, tier: int) -> None:
        """Between two moves. Requests of later ranks make room, unless another aim needs them."""
        self.last_tier = tier
        for task in range(self.count):
            if self.start[task] != OUT and self.tier[task] > tier and self._is_spare(task):
                self.remove(task)
            self._file(task)
        self.keep()

    def _is_spare(self, task: int) -> bool:
        for need in range(self.first_need[task], self.first_need[task + 1]):
            origin = self.origin[self.machine[need]]
            if self.visitors[origin] <= self.least_visitors[origin]:
                return False
        job = self.job_of[task]
        return self.visits(job) > self.least[job] and self.was[task] == NEW

    def mind_waiting(self, minds_waiting: bool) -> None:
        """Between two moves. Otherwise the waiting in the score is left as it was."""
        self.minds_waiting = minds_waiting
        if minds_waiting:
            for job in range(self.jobs):
                self._set_waiting(job, self._waiting(job))
            for machine in range(len(self.is_compact)):
                if self.is_compact[machine]:
                    self._set_waiting(self.jobs + machine, 0.0)
            self.keep()

    def makespan(self) -> int:
        """Without the rests."""
        last = 0
        for task in range(self.count):
            if self.start[task] != OUT and self.tail[task] >= 0:
                last = max(last, self.ends(task))
        return last

    def count_missing(self) -> int:
        """Without their weights, and with any task that is past its due time."""
        missing = 0
        for task in range(self.count):
            if self.start[task] == OUT:
                missing += 1 if self.tier[task] == MISSING else 0
            elif self.ends(task) > self.due[task]:
                missing += 1
        return missing

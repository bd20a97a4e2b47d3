# cython: infer_types=True
"""Where a task fits. Nothing is placed but through `Finder.find`, so every rule is kept here."""

from __future__ import annotations

from array import array

from ..random_generator import RandomGenerator
from .board import Board
from .tasks import Tasks
from .vacancies import Vacancies
from .windows import Windows

NONE = -1
LATEST = 1 << 61
NEVER = 1 << 62
WORST = 1e300
JOB_SCRAP = 0.7  # The weight of the shorter idle time beside a task, in its job's gap.


class Finder:
    """Three parties must agree on a start: the task's job, its hours, and its machines. Each in
    turn moves it on to the next that it allows, until none has to.

    Of each stretch of such starts it tries both edges, and the point nearest to `anchor`. A start
    costs its lateness, `pull` times its distance from the anchor, the job's stay if waiting counts,
    `day_cost` if the job must come on one more day, what its machines cost, and some `noise`.
    """

    def __init__(self, tasks: Tasks, board: Board, random: RandomGenerator) -> None:
        self.board, self.random = board, random
        self.vacancies, self.windows = Vacancies(tasks, board, random), Windows(tasks.calendars)
        self.first_mode, self.end_mode = tasks.modes.first, tasks.modes.end
        self.calendar_of, self.most_visits = tasks.calendar_of, tasks.most_visits
        self.most_days = tasks.most_days
        self.minds_job, self.minds_days, self.may_be_late = True, True, False
        self.pull = self.noise = self.day_cost = self.best_cost = 0.0
        self.anchor = self.arrives = self.leaves = self.on_time = self.enough = 0
        self.gap = self.last_gap = self.gap_first = self.gap_last = 0
        self.best = self.best_mode = NONE
        self.best_machines = array("i", [0]) * tasks.most_needs

    def prefer(self, anchor: int, pull: float, noise: float) -> None:
        self.anchor, self.pull, self.noise, self.vacancies.noise = anchor, pull, noise, noise

    def put(self, task: int, low: int, high: int) -> bool:
        """Place a task at its previous start if that is free, or else at the best one."""
        was = self.board.was[task]
        is_at_previous = was >= 0 and low <= was <= high and self.find(task, was, was)
        if not (is_at_previous or self.find(task, low, high)):
            return False
        first = self.board.first_need[task]
        for need in range(first, self.board.first_need[task + 1]):
            self.board.machine[need] = self.best_machines[need - first]
        self.board.place(task, self.best, self.best_mode)
        return True

    def find(self, task: int, low: int, high: int) -> bool:
        """Whether a task that is out can start from `low` to `high`. If so, `best` says where."""
        self.best, self.best_cost = NONE, WORST
        self.board.work += 6
        if self.minds_job and self.is_at_limit(self.board.job_of[task]):
            return False
        self._survey(task)
        self.vacancies.minds_wishes = low == high
        low, high = max(low, self.board.release[task]), min(high, LATEST)
        if not self.may_be_late:
            high = min(high, self.on_time)
        for mode in range(self.first_mode[task], self.end_mode[task]):
            self.board.mode[task] = mode
            if self.minds_days and self.is_at_day_limit(self.board.job_of[task]):
                self._scan_its_days(task, low, high)
            else:
                self._scan(task, low, high)
        return self.best != NONE

    def is_at_limit(self, job: int) -> bool:
        return self.board.visits(job) >= self.most_visits[job]

    def is_at_day_limit(self, job: int) -> bool:
        if self.most_days[job] == self.board.spacing.days:
            return False
        return self.board.count_days(job) >= self.most_days[job]

    def _scan_its_days(self, task: int, low: int, high: int) -> None:
        job, night = self.board.job_of[task], 0
        for at in range(self.board.first[job], self.board.end[job]):
            if self.board.start[self.board.route[at]] >= night:
                day = self.board.spacing.day_of(self.board.start[self.board.route[at]])
                night = self.board.spacing.morning[day + 1]
                self._scan(task, max(low, self.board.spacing.morning[day]), min(high, night - 1))
        self.board.work += self.board.visits(job)

    def _survey(self, task: int) -> None:
        """The job's stay so far, and the start after which a later one only costs more."""
        job = self.board.job_of[task]
        end = min(self.board.due[task], self.board.target - self.board.tail[task])
        self.on_time = end - self.board.duration[task]
        self.arrives = self.leaves = NONE
        if self.board.minds_waiting and self.board.visits(job):
            self.arrives = self.board.start[self.board.route[self.board.first[job]]]
            self.leaves = self.board.ends(self.board.route[self.board.end[job] - 1])
        if self.day_cost and self.most_days[job] > 1:
            self.enough = self.on_time
        elif self.pull:
            self.enough = max(self.anchor, self.leaves)
        elif self.leaves != NONE:
            self.enough = self.leaves
        else:
            self.enough = self.on_time if self.on_time < LATEST else 0

    def _scan(self, task: int, start: int, latest: int) -> None:
        if start > latest:
            return
        self._begin_gaps(task)
        self.windows.last = NONE
        needs = self.board.first_need[task + 1] - self.board.first_need[task]
        skips_lane = not self.minds_job and self.board.job_lane[self.board.job_of[task]] != NONE
        self.vacancies.begin(task, needs - skips_lane, latest, self.enough)
        while start <= latest:
            start = self._next_in_hours(task, self._next_for_job(task, start))
            start = self.vacancies.next_start(start)
            if start > min(latest, self.gap_last, self.windows.last):
                continue
            last = min(latest, self.gap_last, self.windows.last, self.vacancies.last)
            self._try_stretch(task, start, last)
            if start >= self.enough:
                return
            start = min(last + 1, self.vacancies.next_opening(start))

    def _begin_gaps(self, task: int) -> None:
        """Gap k lies just before `route[k]`. The order rules out the first few and the last."""
        job = self.board.job_of[task]
        first, end = self.board.first[job], self.board.end[job]
        self.gap, self.last_gap = first, end
        self.gap_first, self.gap_last = 0, NONE if self.minds_job else LATEST
        if self.board.spacing.stage[self.board.mode[task]]:
            for at in range(first, end):
                if self.board.precedes(self.board.route[at], task):
                    self.gap = at + 1
                if self.board.precedes(task, self.board.route[at]):
                    self.last_gap = min(self.last_gap, at)
            self.board.work += end - first

    def _next_for_job(self, task: int, start: int) -> int:
        """In a gap between the job's other visits, with time to travel."""
        job = self.board.job_of[task]
        first, end = self.board.first[job], self.board.end[job]
        # Where travel times differ, a visit further off may be the one that is in the way.
        nearest = 1 if self.board.has_even_gaps else end - first
        while self.gap_last < max(start, self.gap_first):
            if self.gap > self.last_gap:
                return NEVER
            self.gap_first, self.gap_last = 0, LATEST
            for at in range(max(first, self.gap - nearest), self.gap):
                other = self.board.route[at]
                arrival = self.board.ends(other) + self.board.walk(other, task)
                self.gap_first = max(self.gap_first, arrival)
            for at in range(self.gap, min(end, self.gap + nearest)):
                other = self.board.route[at]
                departure = self.board.start[other] - self.board.walk(task, other)
                self.gap_last = min(self.gap_last, departure - self.board.duration[task])
            self.gap += 1
            self.board.work += 1 + nearest
        return max(start, self.gap_first)

    def _next_in_hours(self, task: int, start: int) -> int:
        """For a task that may be late, the window in which it is due never closes."""
        if start > self.windows.last and start < NEVER:
            duration, calendar = self.board.duration[task], self.calendar_of[task]
            last_on_time = self.board.due[task] - duration
            self.windows.next_start(calendar, min(start, last_on_time), duration)
            if self.may_be_late and self.windows.last >= last_on_time:
                self.windows.last = LATEST
            self.board.work += 2
        return max(start, self.windows.first)

    def _try_stretch(self, task: int, first: int, last: int) -> None:
        self._try(task, first)
        last = min(last, self.on_time)
        if first < last and first < self.enough:
            self._try(task, last)
            if first < self.anchor < last:
                self._try(task, self.anchor)

    def _try(self, task: int, start: int) -> None:
        self.board.work += 4
        cost = self.board.lateness(task, start) + self.pull * abs(start - self.anchor)
        cost += self.vacancies.cost(start)
        if self.day_cost and self.board.is_another_day(self.board.job_of[task], start):
            cost += self.day_cost
        if self.board.minds_waiting:
            cost += self.board.guide_weight * self.board.guide_at(task, start)
        if self.arrives != NONE:
            cost += JOB_SCRAP * min(start - self.gap_first, self.gap_last - start)
            end = max(self.leaves, start + self.board.duration[task])
            cost += self.board.spacing.stay(min(self.arrives, start), end)
        if cost < self.best_cost and self.noise:
            cost += self.noise * self.random.below(1024)
        if cost < self.best_cost:
            self.best, self.best_mode, self.best_cost = start, self.board.mode[task], cost
            for need in range(self.vacancies.needs):
                self.best_machines[need] = self.vacancies.chosen[need]

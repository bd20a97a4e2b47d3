# cython: infer_types=True
"""A move: ruin and recreate. It takes out tasks that meet, and puts each back where it is best."""

from __future__ import annotations

from array import array

from ..random_generator import RandomGenerator
from .finder import Finder
from .styles import RuinStyle
from .tasks import Tasks

NONE = OUT = -1
LATEST = 1 << 61
SCARCE_FIRST = 3.0  # How far scarcity outweighs chance in the order of going back.
NOISE = 0.4  # Of a mean duration. It lets a task pass over its best place.
REST_CHANCE = 15  # That a ruin goes on from a visit to a rest of its machine.


class Ruin:
    """`stack` has the tasks that are still to go back, the next on top.

    If it `spares_previous`, it takes out no task that stands where the previous plan had it.
    """

    def __init__(
        self,
        tasks: Tasks,
        finder: Finder,
        random: RandomGenerator,
        style: RuinStyle,
        scarcity: list[float],
    ) -> None:
        self.board, self.finder, self.random = finder.board, finder, random
        self.scarcity = array("d", scarcity)  # By task.
        self.is_pinned, self.spares_previous = array("i", tasks.is_pinned), True
        self.movable = array("i", [k for k in range(tasks.count) if not tasks.is_pinned[k]])
        self.stack, self.key = array("i", [0]) * tasks.count, array("d", [0.0]) * tasks.count
        self.height = self.moment = 0
        self.noise = NOISE * sum(tasks.duration) / tasks.count / 1024
        self.draws, self.max_jobs, self.max_string = style.draws, style.max_jobs, style.max_string
        self.whole_chance, self.late_chance = style.whole_chance, style.late_chance
        self.far_chance, self.hop_chance = style.far_chance, style.hop_chance
        self.pool_chance = style.pool_chance
        self.earliest_chance, self.by_job_chance = style.earliest_chance, style.by_job_chance
        self.by_start_chance, self.scarce_chance = style.by_start_chance, style.scarce_chance

    def move(self, tier: int, allowed: float) -> bool:
        """It is given up as soon as a task finds no room, or it loses more than is allowed."""
        seed = self._seed()
        if not self._can_lift(seed):
            return False
        self._ruin(seed)
        self._stack_up()
        return self._recreate(tier, allowed)

    def _happens(self, chance: int) -> bool:
        return self.random.below(100) < chance

    def _can_lift(self, task: int) -> bool:
        if self.board.start[task] == OUT or self.is_pinned[task]:
            return False
        return not (self.spares_previous and self.board.stays(task))

    def _seed(self) -> int:
        if self.board.late.size and self._happens(self.late_chance):
            return self.board.late.draw(self.random)
        seed = self.movable[self.random.below(len(self.movable))]
        for _ in range(self.draws - 1):
            other = self.movable[self.random.below(len(self.movable))]
            if self.board.start[seed] == OUT or self._is_worse_off(other, seed):
                seed = other
        return seed

    def _is_worse_off(self, task: int, other: int) -> bool:
        own = self.board.waiting[self.board.job_of[task]]
        others = self.board.waiting[self.board.job_of[other]]
        if own == others:
            return self.scarcity[task] > self.scarcity[other]
        return own > others and self.board.start[task] != OUT

    def _ruin(self, task: int) -> None:
        """Some tasks of a few jobs that meet on a machine around one moment."""
        self.moment = self.board.start[task]
        is_whole = self._happens(self.whole_chance)
        longest = 1 + self.random.below(self.max_string)
        jobs = 1 + self.random.below(self.max_jobs)
        for _ in range(jobs):
            if self._can_lift(task):
                size = 3 * self.max_string if is_whole else 1 + self.random.below(longest)
                self._lift_string(task, size)
            if self._happens(self.hop_chance):
                task = self.board.touched.draw(self.random)
                other = self.board.touched.draw(self.random)
                if self.scarcity[other] > self.scarcity[task]:
                    task = other
            task = self._neighbour(task)

    def _neighbour(self, task: int) -> int:
        """On one of its machines, before the move."""
        need, needs = self.board.first_need[task], self.board.first_need[task + 1]
        if self.finder.vacancies.has_pool[task] and self._happens(self.pool_chance):
            return self._met_on(self.finder.vacancies.any_member(task, self.board.mode[task]), task)
        if needs - need > 1:
            need += self.random.below(needs - need)
        machine = self.board.kept_machine[need]
        twin = self.board.twin[machine]
        if twin != NONE and (self.board.is_lane[machine] or self._happens(REST_CHANCE)):
            return self._met_on(twin, task)
        first, end = self.board.queues.head[machine], self.board.queues.tail[machine]
        if self._happens(self.far_chance):
            at = first + self.random.below(end - first)
        else:
            offset = 1 + self.random.below(1 + self.board.copies[machine])
            at = self.board.queues.place[need] + (offset if self.random.below(2) else -offset)
        return self.board.task_of[self.board.queues.need[max(first, min(end - 1, at))]]

    def _met_on(self, machine: int, task: int) -> int:
        """On a machine that is not the task's own, at about its time."""
        first, end = self.board.queues.head[machine], self.board.queues.tail[machine]
        if first == end:
            return task
        at = self.board.queues.after(machine, self.board.kept_start[task]) - self.random.below(2)
        if self._happens(self.far_chance):
            at = first + self.random.below(end - first)
        return self.board.task_of[self.board.queues.need[max(first, min(end - 1, at))]]

    def _lift_string(self, task: int, size: int) -> None:
        """A run of one job's consecutive tasks that includes this one."""
        job = self.board.job_of[task]
        at = first = self.board.first[job]
        while self.board.route[at] != task:
            at += 1
        size = min(size, self.board.visits(job))
        at = max(first, min(at - self.random.below(size), self.board.end[job] - size))
        for index in range(at + size - 1, at - 1, -1):
            if self._can_lift(self.board.route[index]):
                self.board.lift(self.board.route[index])

    def _stack_up(self) -> None:
        """Choose the order in which the tasks go back, and how they choose their place."""
        if self._happens(self.earliest_chance):
            self.finder.prefer(0, 1.0, 0.0)
        else:
            self.finder.prefer(self.moment, 0.0, self.noise * self.random.below(3))
        is_by_job = self._happens(self.by_job_chance)
        is_by_start = self._happens(self.by_start_chance)
        scarce_first = SCARCE_FIRST if self._happens(self.scarce_chance) else 0.0
        job, turn = OUT, 0.0
        for index in range(self.board.touched.size):
            task = self.board.touched.items[index]
            if is_by_job and self.board.job_of[task] != job:
                job, turn = self.board.job_of[task], 8.0 * self.random.below(1024)
            key = self.random.below(1024) / 1024.0
            if is_by_start:
                key = 4.0 * key * self.board.duration[task] - self.board.kept_start[task]
            else:
                key += turn + scarce_first * self.scarcity[task]
            at = index
            while at and self.key[at - 1] > key:
                self.key[at], self.stack[at] = self.key[at - 1], self.stack[at - 1]
                at -= 1
            self.key[at], self.stack[at] = key, task
        self.height = self.board.touched.size
        self.board.work += 4 * self.height

    def _recreate(self, tier: int, allowed: float) -> bool:
        while self.height:
            task = self.stack[self.height - 1]
            if self._put(task, allowed - self.board.loss(tier)):
                self.height -= 1
            elif not self._make_way(task):
                return False
            if self.board.loss(tier) > allowed:
                return False
        return True

    def _put(self, task: int, spare: float) -> bool:
        """Where waiting counts, no further from the job's other tasks than there is to spare."""
        job = self.board.job_of[task]
        visits = self.board.visits(job)
        is_near = self.board.minds_waiting and visits and self.finder.most_days[job] == 1
        if not is_near or spare > LATEST:
            return self.finder.put(task, 0, LATEST)
        reach = int(spare + self.board.waiting[job])
        reach += self.board.busy[job] + self.board.lifted[job]
        reach += visits * (self.board.spacing.most - self.board.travel)
        arrives = self.board.start[self.board.route[self.board.first[job]]]
        leaves = self.board.ends(self.board.route[self.board.end[job] - 1])
        return self.finder.put(task, leaves - reach, arrives + reach - self.board.duration[task])

    def _make_way(self, task: int) -> bool:
        """Take out the next task that must follow this one, and stack it below it."""
        job = self.board.job_of[task]
        for at in range(self.board.first[job], self.board.end[job]):
            other = self.board.route[at]
            if self.board.precedes(task, other) and not self.board.precedes(other, task):
                if not self._can_lift(other):
                    return False
                self.board.lift(other)
                self.stack[self.height - 1], self.stack[self.height] = other, task
                self.height += 1
                return True
        return False

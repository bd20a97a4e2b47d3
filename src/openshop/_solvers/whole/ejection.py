# cython: infer_types=True
"""Who is in the way of a task at a start, and taking them out.

This is only a guess at what makes room. `Finder` has the last word on whether the task then fits.
"""

from __future__ import annotations

from array import array

from ..random_generator import RandomGenerator
from .bag import Bag
from .finder import Finder
from .tasks import Tasks

NONE = OUT = -1
NEVER = 1 << 62
BARRED = 1e18  # The price of a task that can't be taken out.
KEPT = 4.0  # How much more it costs to take out a task that stands where it was promised.
CROWDED = 1.5  # The price of a machine with several copies that are all in use.
SHORT = 3.0  # What a machine is worth that is short of visitors.


class Ejection:
    """`out` stacks the tasks that were taken out. Those that were `forced` in stay for the move.

    `machines` has the choice of the last `price_of` for each need, and `day` any day that the job
    would have to give up.
    """

    def __init__(self, tasks: Tasks, finder: Finder, random: RandomGenerator) -> None:
        self.board, self.vacancies = finder.board, finder.vacancies
        self.finder, self.random = finder, random
        self.out, self.height = array("i", [0]) * (tasks.count + 1), 0
        self.forced = Bag(tasks.count)
        self.rivals = array("i", [0]) * (2 * tasks.count)
        self.machines, self.chosen = (array("i", [0]) * tasks.most_needs for _ in range(2))
        self.day = self.chosen_day = NONE
        lengths = [[tasks.duration[task] for task in members] for members in tasks.of_machine]
        self.longest = array("q", [max(each, default=0) for each in lengths])
        self.price = array("d", [_price_of(tasks, task) for task in range(tasks.count)])
        self.least = 0.0
        self.load_weight = finder.vacancies.load_weight * tasks.count / sum(tasks.duration)

    def price_of(self, task: int, start: int) -> float:
        """Of all that is in the way, with the cheapest machine for each need."""
        job, cost = self.board.job_of[task], 0.0
        self.day = self._day_to_give_up(job, start)
        for at in range(self.board.first[job], self.board.end[job]):
            if self._clashes(task, start, self.board.route[at]):
                cost += self._price(self.board.route[at])
        self.board.work += 8 + 2 * self.board.visits(job)
        for need in range(self.board.first_need[task + 1] - self.board.first_need[task]):
            cost += self._cheapest_machine(task, need, start)
        return cost

    def choose(self, task: int) -> None:
        """The machines that were just priced are the ones to clear."""
        self.chosen_day = self.day
        for need in range(self.board.first_need[task + 1] - self.board.first_need[task]):
            self.chosen[need] = self.machines[need]

    def clear(self, task: int, start: int) -> bool:
        """Take out what is in the way at a start that was priced. False if something can't be."""
        job, self.day = self.board.job_of[task], self.chosen_day
        for at in range(self.board.end[job] - 1, self.board.first[job] - 1, -1):
            if self._clashes(task, start, self.board.route[at]):
                self.take_out(self.board.route[at])
        if self.finder.is_at_limit(job):
            best = NONE
            for at in range(self.board.first[job], self.board.end[job]):
                best = self._cheaper(best, self.board.route[at])
            if best == NONE:
                return False
            self.take_out(best)
        for need in range(self.board.first_need[task + 1] - self.board.first_need[task]):
            if not self._clear_others(self.board.first_need[task] + need, self.chosen[need], start):
                return False
            if not self._clear_machine(task, self.chosen[need], start):
                return False
        return True

    def take_out(self, task: int) -> None:
        self.board.remove(task)
        self.out[self.height] = task
        self.height += 1

    def _day_to_give_up(self, job: int, start: int) -> int:
        if not (self.finder.is_at_day_limit(job) and self.board.is_another_day(job, start)):
            return NONE
        other = self.board.route[self.board.first[job] + self.random.below(self.board.visits(job))]
        return self.board.spacing.day_of(self.board.start[other])

    def _clashes(self, task: int, start: int, other: int) -> bool:
        """Whether a placed task of the same job rules out this start."""
        if self.day != NONE and self.board.spacing.day_of(self.board.start[other]) == self.day:
            return True
        end = start + self.board.duration[task]
        if end + self.board.walk(task, other) <= self.board.start[other]:
            return self.board.precedes(other, task)
        if self.board.ends(other) + self.board.walk(other, task) <= start:
            return self.board.precedes(task, other)
        return True

    def _cheapest_machine(self, task: int, need: int, start: int) -> float:
        row, least = self.vacancies.first_row[self.board.mode[task]] + need, BARRED
        first, end = self.vacancies.row_first[row], self.vacancies.row_end[row]
        self.machines[need] = self.vacancies.members[first]
        if end - first == 1:
            return self._price_on(self.board.first_need[task] + need, self.machines[need], start)
        for at in range(first, end):
            machine = self.vacancies.members[at]
            if self._is_eligible(task, need, machine, start):
                cost = self._price_on(self.board.first_need[task] + need, machine, start)
                cost += self.load_weight * self.board.load[self.board.origin[machine]]
                cost += self.vacancies.toll[machine] + self.random.below(1024) / 2048.0
                if self.board.is_short(machine):
                    cost -= SHORT
                if cost < least:
                    self.machines[need], least = machine, cost
        return least

    def _is_eligible(self, task: int, need: int, machine: int, start: int) -> bool:
        for earlier in range(need):
            if self.board.origin[self.machines[earlier]] == self.board.origin[machine]:
                return False
        calendar, duration = self.vacancies.calendar[machine], self.board.duration[task]
        self.board.work += 4
        if self.vacancies.windows.next_start(calendar, start, duration) != start:
            return False
        return self.board.copies[machine] > 0

    def _price_on(self, need: int, machine: int, start: int) -> float:
        cost = self._price_of_a_copy(self.board.task_of[need], machine, start)
        if self.board.bond[need] or self.board.twin[machine] != NONE:
            cost += self._price_of_rivals(self._list_others(need, machine, start))
        return cost

    def _price_of_a_copy(self, task: int, machine: int, start: int) -> float:
        copies = self.board.copies[machine]
        end = start + self.board.duration[task] + self.board.changeover[machine]
        self.board.work += 6
        if self.board.profiles.first_full(machine, copies, start, end) == NEVER:
            return 0.0
        if copies != 1:
            return CROWDED
        after = start - self.board.changeover[machine]
        return self._price_of_rivals(self._list_rivals(machine, after, end))

    def _price_of_rivals(self, count: int) -> float:
        cost = 0.0
        for at in range(count):
            cost += self._price(self.rivals[at])
        return cost

    def _clear_others(self, need: int, machine: int, start: int) -> bool:
        for at in range(self._list_others(need, machine, start)):
            if self._price(self.rivals[at]) >= BARRED:
                return False
            if self.board.start[self.rivals[at]] != OUT:
                self.take_out(self.rivals[at])
        return True

    def _clear_machine(self, task: int, machine: int, start: int) -> bool:
        copies = self.board.copies[machine]
        end = start + self.board.duration[task] + self.board.changeover[machine]
        while True:
            moment = self.board.profiles.first_full(machine, copies, start, end)
            if moment != NEVER:
                count = self._list_rivals(
                    machine, moment - self.board.changeover[machine], moment + 1
                )
            elif self.vacancies.is_at_limit(machine):
                count = self._list_rivals(machine, 0, NEVER)
            else:
                return True
            best = NONE
            for at in range(count):
                best = self._cheaper(best, self.rivals[at])
            if best == NONE:
                return False
            self.take_out(best)

    def _list_others(self, need: int, machine: int, start: int) -> int:
        """Rivals on the machine's twin, and by a bond. Gives their number."""
        task, count = self.board.task_of[need], 0
        if self.board.twin[machine] != NONE:
            end = start + self.board.duration[task]
            count = self._list_rivals(self.board.twin[machine], start, end)
        if self.board.bond[need]:
            job = self.board.job_of[task]
            for at in range(self.board.first[job], self.board.end[job]):
                if self.board.breaks_bond(need, machine, self.board.route[at]):
                    self.rivals[count] = self.board.route[at]
                    count += 1
            self.board.work += 2 * self.board.visits(job)
        return count

    def _list_rivals(self, machine: int, after: int, end: int) -> int:
        """The tasks on a machine in a stretch go into `rivals`. Gives their number."""
        count = 0
        at = self.board.queues.after(machine, end - 1) - 1
        while at >= self.board.queues.head[machine]:
            if self.board.queues.start[at] + self.longest[machine] <= after:
                break
            task = self.board.task_of[self.board.queues.need[at]]
            if self.board.touched.place[task] == NONE and self.board.ends(task) > after:
                self.rivals[count] = task
                count += 1
            at -= 1
            self.board.work += 2
        for index in range(self.board.touched.size):
            task = self.board.touched.items[index]
            if OUT < self.board.start[task] < end and self.board.ends(task) > after:
                for need in range(self.board.first_need[task], self.board.first_need[task + 1]):
                    if self.board.machine[need] == machine:
                        self.rivals[count] = task
                        count += 1
        self.board.work += 6 + self.board.touched.size
        return count

    def _price(self, task: int) -> float:
        if self.forced.place[task] != NONE:
            return 2 * BARRED
        price = self.price[task] * self.board.weight[task]
        return KEPT * price if self.board.stays(task) else price

    def _cheaper(self, best: int, other: int) -> int:
        """Prices are blurred, so that any task that can be taken out may be."""
        cost = self._price(other) * (1.0 + self.random.below(1024) / 1024.0)
        if cost < BARRED and (best == NONE or cost < self.least):
            best, self.least = other, cost
        return best


def _price_of(tasks: Tasks, task: int) -> float:
    """The more wanted, the dearer."""
    if tasks.is_fixed(task):
        return BARRED
    rank = tasks.shop.tasks[task].rank
    return 2.0 if rank is None else 1 + 1 / (4 + rank)

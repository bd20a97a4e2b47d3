"""A non-delay schedule: as the day goes by, each copy that comes free takes a waiting task."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import islice

from .calendars import NEVER
from .tasks import Tasks

MIN_TASKS = 1000  # With fewer, the search soon mends any first plan.
MAX_OFFERS = 500_000  # After each of a job's tasks, all that are left are offered anew.
MAX_WINDOWS = 10  # At the end of each, so is everything that waits.
Priority = tuple[int, bool, float]


def suits(tasks: Tasks, makespan: int) -> bool:
    """It pays in a large day with an order of machines. It can't keep room for a fixed task."""
    if tasks.count < MIN_TASKS or not (tasks.pairs and tasks.is_a_matrix):
        return False
    for calendar in tasks.calendars:
        windows = list(islice(calendar.between(0, makespan), MAX_WINDOWS + 1))
        if len(windows) > MAX_WINDOWS:
            return False
    offers = sum(len(route) ** 2 for route in tasks.of_job)
    return offers <= MAX_OFFERS and all(map(tasks.can_move, range(tasks.count)))


class NonDelay:
    """`order` has the tasks as they start. They may be late, and travel is the least there is."""

    def __init__(self, tasks: Tasks, copies: Sequence[int]) -> None:
        self.tasks, self.idle = tasks, list(copies)
        self.machine_of = [need.machines[0] for need in tasks.needs]
        self.followers: list[list[int]] = [[] for _ in range(tasks.count)]
        self.blockers = [0] * tasks.count
        for first, second in tasks.pairs:
            self.followers[first].append(second)
            self.blockers[second] += 1
        self.left = [list(route) for route in tasks.of_job]
        self.free_from = [0] * len(tasks.of_job)
        self.work_left, self.work_ahead = [0] * len(tasks.of_job), [0] * len(tasks.of_job)
        for task in range(tasks.count):
            self._count(task, 1)
        self.queues: list[list[tuple[Priority, int, int]]] = [[] for _ in copies]
        self.arrivals = sorted((tasks.release[k], k) for k in range(tasks.count))
        self.departures: list[tuple[int, int]] = []  # When a copy of a machine comes free.
        self.order: list[int] = []
        while self.arrivals or self.departures:
            self._advance(
                min(events[0][0] for events in (self.arrivals, self.departures) if events)
            )

    def _count(self, task: int, sign: int) -> None:
        """The work ahead is that which other tasks of the job must wait for."""
        job, work = self.tasks.job_of[task], self.tasks.duration[task] + self.tasks.travel
        self.work_left[job] += sign * work
        if self.followers[task]:
            self.work_ahead[job] += sign * work

    def _advance(self, now: int) -> None:
        machines = set()
        while self.departures and self.departures[0][0] == now:
            _, machine = heappop(self.departures)
            self.idle[machine] += 1
            machines.add(machine)
        while self.arrivals and self.arrivals[0][0] == now:
            _, task = heappop(self.arrivals)
            machine = self.machine_of[task]
            if not self.blockers[task]:
                heappush(self.queues[machine], (self._priority(task), task, now))
                machines.add(machine)
        for machine in sorted(machines, key=self._turn):
            self._serve(machine, now)

    def _turn(self, machine: int) -> tuple[int, bool, int]:
        """Machines late in the order choose first, and those outside it last."""
        task = self.tasks.of_machine[machine][0]
        return -self.tasks.depth(task), not self.followers[task], machine

    def _priority(self, task: int) -> Priority:
        """First what is due, then what soon frees much work for later machines, then long jobs."""
        job, due = self.tasks.job_of[task], self.tasks.due[task]
        if not self.followers[task]:
            return due, True, -self.work_left[job]
        return due, False, self.work_ahead[job] / max(1, self.tasks.tail[task])

    def _serve(self, machine: int, now: int) -> None:
        tasks, queue = self.tasks, self.queues[machine]
        while self.idle[machine] and queue:
            _, task, since = heappop(queue)
            job = tasks.job_of[task]
            if since < self.free_from[job] or task not in self.left[job]:
                continue  # The job has gone elsewhere since then.
            opens = tasks.calendar(task).earliest_start(now, tasks.duration[task])
            if now < opens < NEVER:
                heappush(self.arrivals, (opens, task))
            else:
                self._start(task, now)

    def _start(self, task: int, now: int) -> None:
        tasks = self.tasks
        job, machine = tasks.job_of[task], self.machine_of[task]
        self.order.append(task)
        self.idle[machine] -= 1
        heappush(self.departures, (now + tasks.duration[task] + tasks.changeover[machine], machine))
        self.free_from[job] = now + tasks.duration[task] + tasks.travel
        self.left[job].remove(task)
        self._count(task, -1)
        for follower in self.followers[task]:
            self.blockers[follower] -= 1
        for other in self.left[job]:
            heappush(self.arrivals, (max(self.free_from[job], tasks.release[other]), other))

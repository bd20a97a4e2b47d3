"""The search: one board, filled and then improved by annealing."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress

from ..._model.solution import Cause
from ..effort import Progress
from ..random_generator import RandomGenerator
from .annealing import Annealing
from .board import Board
from .calendars import NEVER
from .chain import Chain
from .finder import Finder
from .ruin import Ruin
from .score import COST, DAYS, FINISH, FIRST_RANK, LOADS, MISSING, MOVED, OUT, WAITING, Schedule
from .styles import FOR_FINISH, Style
from .tasks import FIXED, Tasks

WORK_PER_CALL = 2_000_000  # Python hears Ctrl-C only between calls into compiled code.
COOLING_STEPS = 40
AHEAD = 0.12  # Of a mean duration: how much sooner than the best plan the search aims.
EDGE = 8  # In mean durations: how far the edges of the day draw tasks while waiting is reduced.
GUIDED = 0.9  # The share of that search over which their draw fades away.
TO_BREAK_TIES = 1 / (1 << 20)
ONE_MORE_DAY = 1000  # In mean durations: what a start costs on a day when its job is not there.


class Search:
    """It holds one schedule on one rental, at first with only what has begun.

    Its searches yield the share of their work that is done, and their best value.
    """

    def __init__(self, tasks: Tasks, rented: Sequence[int], random: RandomGenerator) -> None:
        self.tasks, self.rented, self.random = tasks, rented, random
        self.board = Board(tasks, tasks.shop.copies(rented))
        self.finder = Finder(tasks, self.board, random)
        self.finder.vacancies.load_weight = TO_BREAK_TIES
        self.mean = sum(tasks.duration) / tasks.count
        self.shortest: Schedule | None = None  # The best plan that `shorten` has seen.
        for task in filter(tasks.is_pinned.__getitem__, range(tasks.count)):
            for need in tasks.needs_of(task):
                self.board.machine[need] = tasks.was_machine[need]
            self.board.place(task, tasks.was[task], tasks.modes.first[task])
        self.board.keep()

    def end_by(self, makespan: int) -> None:
        """Before anything is placed: nothing may end later."""
        self.board.aim_at(makespan, makespan)

    def adopt(self, schedule: Schedule) -> None:
        """Place each task as the schedule has it, unless something is in the way."""
        tasks, starts, finder = self.tasks, schedule.starts, self.finder
        finder.vacancies.wish = schedule.machines
        placed = [task for task in self._out(range(tasks.count)) if starts[task] != OUT]
        placed.sort(key=starts.__getitem__)
        for task in sorted(placed, key=tasks.priority.__getitem__):
            finder.put(task, starts[task], starts[task])
        finder.vacancies.wish = tasks.was_machine
        self.board.keep()

    def place_near(self, starts: Mapping[int, int], machines: array[int]) -> None:
        """At these starts if they can. Those with the least choice of machines go first."""
        needs = {task: self.tasks.shop.tasks[task].needs for task in starts}
        self.finder.vacancies.wish = machines
        for task in sorted(starts, key=lambda k: max(len(need.machines) for need in needs[k])):
            self.finder.put(task, starts[task], starts[task])
        self.finder.vacancies.wish = self.tasks.was_machine
        self.dispatch(sorted(starts, key=starts.__getitem__))

    def dispatch(self, order: Iterable[int], may_be_late: bool = False) -> None:
        """Each task that is out goes to its previous start, or else as early as it can."""
        self.finder.may_be_late = may_be_late
        self.finder.prefer(0, 1.0, 0.0)
        for task in self._out(order):
            self.finder.put(task, 0, NEVER)
        self.finder.may_be_late = False
        self.board.keep()

    def fill(self) -> None:
        """Add whatever can simply be added: first at previous starts, and the most wanted first."""
        if not self.board.left_out.size:
            return
        tasks = self.tasks
        out = sorted(self._out(range(tasks.count)), key=tasks.priority.__getitem__)
        for task in out:
            start = tasks.release[task] if tasks.priority[task] == FIXED else tasks.was[task]
            if start >= 0:
                self.finder.put(task, start, start)
        self.dispatch(out)

    def _out(self, tasks: Iterable[int]) -> list[int]:
        starts = self.board.start
        return [task for task in tasks if starts[task] == OUT]

    def schedule(self) -> Schedule:
        board, tasks = self.board, self.tasks
        board.mind_waiting(True)
        board.mind_waiting(False)
        starts, score = array("q", bytes(board.start)), [round(value) for value in board.score]
        score[MISSING] = board.count_missing()
        score[FINISH], score[COST] = board.makespan(), tasks.shop.cost(self.rented)
        score[LOADS] = sum(load * load for load in compress(board.load, tasks.resources.is_pooled))
        return Schedule(starts, array("i", bytes(board.machine)), self.rented, score)

    def values(self, aims: Sequence[int]) -> list[int]:
        return [round(self.board.score[aim]) for aim in aims]

    def give_back_unused(self) -> None:
        """No task may be placed after this."""
        machines, peak = self.tasks.shop.machines, self.board.profiles.peak
        self.rented = [
            count and min(count, max(0, peak(machine) - machines[machine].owned))
            for machine, count in enumerate(self.rented)
        ]

    def improve(
        self,
        aims: Sequence[int],
        goal: Sequence[int],
        style: Style,
        work: int,
        shares: Sequence[float] = (),
    ) -> Progress:
        """Anneal on the last of these aims, until all are down to the goal. It keeps the best."""
        if all(self.tasks.is_pinned):
            return
        self.board.mind_waiting(aims[-1] == WAITING)
        if aims[-1] >= FIRST_RANK:
            self.board.seek_up_to(aims[-1])
        self.board.edge = max(1, int(EDGE * self.mean))
        self.finder.day_cost = ONE_MORE_DAY * self.mean if DAYS in aims else 0.0
        self.finder.vacancies.load_weight = style.load if LOADS in aims else TO_BREAK_TIES
        annealing = self._annealing(aims, goal, style, shares or self._loads(), self.board.edge)
        unit = {WAITING: self.mean, LOADS: self.mean * self.mean}.get(aims[-1], 1.0)
        try:
            for share, work_limit, heat in cooling(style, self.board.work, work):
                self.board.guide_weight = style.guide * max(0, 1 - share / GUIDED)
                annealing.run(work_limit, unit * heat)
                if annealing.is_at_goal():
                    return
                yield share, round(annealing.best_score[len(aims) - 1])
        finally:
            annealing.restore_best()
            self.board.mind_waiting(False)
            self.board.seek_up_to(len(self.board.score))

    def shorten(
        self, aims: Sequence[int], bound: int, shares: Sequence[float], work: int
    ) -> Progress:
        """Lower the makespan as far as the bound, by way of schedules in which tasks are late.

        `aims` are those that count before it, and `shares` says how busy each machine is.
        """
        board = self.board
        board.aim_at(NEVER, NEVER)
        latest = board.makespan()
        if self._save_if_on_time(bound) or not work:
            return
        annealing = self._annealing([*aims, FINISH], [], FOR_FINISH, shares, max(1, bound))
        board.guide_weight = FOR_FINISH.guide
        self.finder.may_be_late, is_aimed = True, False
        for share, work_limit, heat in cooling(FOR_FINISH, board.work, work):
            while board.work < work_limit:
                best = self.shortest.makespan if self.shortest else None
                if not is_aimed:
                    target = (best or latest + 1) - 1 - int(AHEAD * self.mean)
                    board.aim_at(max(bound, target), (best or NEVER) - 1)
                annealing.run(work_limit, self.mean * heat)
                is_aimed = bool(board.late.size)
                if self._save_if_on_time(bound):
                    return
            yield share, self.shortest and self.shortest.makespan

    def _save_if_on_time(self, bound: int) -> bool:
        """Whether that ends the search."""
        if self.board.late.size:
            return False
        self.shortest = self.schedule()
        self.board.work += 20 * self.tasks.count
        return self.shortest.makespan <= bound

    def _loads(self) -> list[float]:
        """The work on each copy of each machine."""
        tasks, board = self.tasks, self.board
        loads = [0.0] * len(tasks.of_machine)
        for task, machine in zip(tasks.task_of, board.machine, strict=True):
            if board.start[task] != OUT:
                loads[machine] += tasks.duration[task] + tasks.changeover[machine]
        copies = tasks.shop.copies(self.rented)
        return [load / max(1, count) for load, count in zip(loads, copies, strict=True)]

    def _scarcity(self, style: Style, shares: Sequence[float]) -> tuple[list[float], list[float]]:
        """Of each machine and of each task, from 0 to 1."""
        top = max(shares) or 1.0
        machines = [share / top for share in shares]
        for _ in range(style.squarings):  # A power's last digits would differ between computers.
            machines = [share * share for share in machines]
        tasks = [0.0] * self.tasks.count
        for task, machine in zip(self.tasks.task_of, self.board.machine, strict=True):
            tasks[task] = max(tasks[task], machines[machine])
        return machines, tasks

    def _annealing(
        self,
        aims: Sequence[int],
        goal: Sequence[int],
        style: Style,
        shares: Sequence[float],
        reach: int,
    ) -> Annealing:
        """`reach` is the distance over which the guide works."""
        machines, tasks = self._scarcity(style, shares)
        for task, scarcity in enumerate(tasks):
            self.board.pressure[task] = scarcity * self.tasks.duration[task] / reach
        scrap = array("d", [style.scrap * scarcity for scarcity in machines])
        for machine in compress(range(len(scrap)), self.tasks.resources.is_compact):
            scrap[machine] += 1.0 if WAITING in aims else 0.0
        self.finder.vacancies.scrap_weight = scrap
        self.finder.vacancies.toll = array("d", [style.toll * scarcity for scarcity in machines])
        annealing = Annealing(self.finder, self.random, aims, goal)
        if style.ruin:
            ruin = Ruin(self.tasks, self.finder, self.random, style.ruin, tasks)
            ruin.spares_previous = MOVED in aims
            annealing.add_ruin(ruin, style.ruin_chance)
        if style.chain:
            chain = Chain(self.tasks, self.finder, self.random, style.chain)
            annealing.add_chain(chain, style.stress)
        return annealing

    def cause(self, task: int) -> Cause:
        """What keeps out a request that can't be added."""
        tasks, finder = self.tasks, self.finder
        needs = [need.machines for need in tasks.shop.tasks[task].needs]
        if not all(any(tasks.can_meet(task, machine) for machine in own) for own in needs):
            return "hours"
        if finder.is_at_limit(tasks.job_of[task]):
            return "max_visits"
        if any(all(map(finder.vacancies.is_at_limit, own)) for own in needs):
            return "max_visitors"
        if not self._has_room(task, minds_job=False):
            return "full"
        if not self._has_room(task, minds_job=True):
            return "busy"
        return "max_days" if self._has_room(task, minds_job=True, minds_bonds=True) else "each_time"

    def _has_room(self, task: int, minds_job: bool, minds_bonds: bool = False) -> bool:
        """On any day."""
        finder, vacancies = self.finder, self.finder.vacancies
        finder.minds_job, finder.minds_days, vacancies.minds_bonds = minds_job, False, minds_bonds
        has_room = finder.find(task, 0, NEVER)
        finder.minds_job = finder.minds_days = vacancies.minds_bonds = True
        return has_room


def cooling(style: Style, first: int, work: int) -> Iterator[tuple[float, int, float]]:
    """Each share of the work, the limit that it comes to from `first`, and the heat up to it."""
    steps = max(COOLING_STEPS, work // WORK_PER_CALL)
    for step in range(1, steps + 1):
        left = 1 - step / steps
        heat = style.coldest + (style.hottest - style.coldest) * left * left
        yield step / steps, first + work * step // steps, heat

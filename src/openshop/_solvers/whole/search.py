"""The two uses of ruin and recreate: an earlier finish, and less waiting."""

from __future__ import annotations

from array import array
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

from ..random_generator import RandomGenerator
from .annealing import Annealing
from .calendars import NEVER
from .draft import Draft
from .insertion import Insertion
from .ruin import Ruin
from .visits import Visits

Progress = Generator[tuple[float, int | None], None, None]

WORK_PER_CALL = 2_000_000  # Python hears Ctrl-C only between calls into compiled code.
COOLING_STEPS = 40


class Tuning(NamedTuple):
    """Chances are out of 100. Temperatures are shares of a mean duration."""

    max_jobs: int  # In one ruin.
    max_string: int  # Visits of each.
    whole_chance: int  # That the jobs lose all of their visits.
    miss_chance: int  # That a ruin starts at a visit that is late.
    far_chance: int  # That its next job is from any time of day,
    hop_chance: int  # and that it is met on another machine.
    earliest_chance: int  # That visits go back as early as they can.
    by_job_chance: int  # That they go back one job at a time,
    by_start_chance: int  # in about their old order,
    scarce_chance: int  # or else scarce machines first.
    scrap: float  # The weight of a scrap of time that is left on a scarce machine.
    squarings: int  # Of a machine's busy share, which make its scarcity.
    hottest: float
    coldest: float


# These were tuned one at a time on generated days, from benchmarks/sites.py.
FOR_FINISH = Tuning(3, 4, 20, 30, 25, 30, 40, 30, 50, 60, 0.9, 5, 0.3, 0.01)
FOR_WAITING = Tuning(2, 6, 50, 0, 20, 40, 0, 40, 0, 80, 0.3, 1, 1.5, 0.02)
FEW_JOBS = 20  # With so few, small ruins soon reach a dead end, and large ones are cheap.
NOISE = 0.4  # Of a mean duration. It lets a visit pass over its best place.
AHEAD = 0.05  # Of a mean duration: how much sooner than the best plan the search aims.
PRESSURE = 0.2  # What it is worth to move idle time on a scarce machine to the end of the day.
LATE = 1024.0  # While waiting is reduced, lateness outweighs any of it.


class Search:
    """Holds `starts`, which are the best plan so far for these copies. It may be overdue at first.

    `shares` says how busy each machine is. The searches yield the share of their work that is
    done, and their best value in steps.
    """

    def __init__(
        self,
        visits: Visits,
        copies: Sequence[int],
        shares: Sequence[float],
        random: RandomGenerator,
    ) -> None:
        self.visits, self.random, self.shares = visits, random, shares
        self.draft = Draft(visits, copies)
        self.insertion = Insertion(visits, self.draft, random)
        self.mean = sum(visits.duration) / visits.count
        self.starts: list[int] = []
        self.makespan = NEVER

    def dispatch(self, order: list[int]) -> None:
        """A first plan: each visit in turn goes as early as it can."""
        for first in range(0, len(order), 1000):
            self.insertion.place_earliest(order[first : first + 1000])
        self._save()

    def adopt(self, starts: Sequence[int]) -> None:
        for visit in sorted(range(len(starts)), key=starts.__getitem__):
            self.draft.place(visit, starts[visit])
        self._save()

    def _save(self) -> None:
        visits, self.starts = self.visits, list(self.draft.start)
        ends = list(map(int.__add__, self.starts, visits.duration))
        self.makespan = max(ends) if all(map(int.__le__, ends, visits.due)) else NEVER
        self.draft.work += 30 * visits.count

    def shorten(self, bound: int, work: int) -> Progress:
        """Lower the makespan as far as the bound."""
        if self.makespan <= bound or not work:
            return
        tuning, draft, visits = FOR_FINISH, self.draft, self.visits
        annealing = self._annealing(tuning)
        for visit, machine in enumerate(visits.machine_of):
            weight = PRESSURE * annealing.ruin.scarcity[machine]
            draft.pressure[visit] = weight * visits.hold[visit] / bound
        for share, work_limit, temperature in self._cooling(tuning, work):
            while draft.work < work_limit and self.makespan > bound:
                if not annealing.ruin.miss_count:
                    latest = min(self.makespan, visits.makespan(self.starts) + 1)
                    draft.aim_at(max(bound, latest - 1 - int(AHEAD * self.mean)))
                    annealing.ruin.set_limit(self.makespan - 1)
                annealing.run(work_limit, temperature)
                if not annealing.ruin.miss_count:
                    self._save()
            if self.makespan <= bound:
                return
            yield share, None if self.makespan == NEVER else self.makespan * visits.grain
        if self.makespan == NEVER:
            self.starts = list(draft.start)

    def reduce_waiting(
        self, starts: Sequence[int], pauses: Sequence[tuple[int, float]], work: int
    ) -> Progress:
        """`pauses` has the moment of each break, and the length of all breaks up to it."""
        tuning, draft = FOR_WAITING, self.draft
        draft.pause_at = array("q", [moment for moment, _ in pauses])
        draft.paused = array("d", [0.0, *(length for _, length in pauses)])
        draft.waiting_weight, draft.late_weight = 1.0, LATE * self.mean
        draft.target, draft.cost = self.visits.makespan(starts), 0.0
        self.adopt(starts)
        if len(self.visits.of_job) <= FEW_JOBS:
            tuning = tuning._replace(max_jobs=2 * tuning.max_jobs)
        annealing = self._annealing(tuning)
        try:
            for share, work_limit, temperature in self._cooling(tuning, work):
                annealing.run(work_limit, temperature)
                yield share, round(annealing.best_cost * self.visits.grain)
        finally:
            self.starts = list(annealing.best)

    def _annealing(self, tuning: Tuning) -> Annealing:
        ruin = Ruin(self.visits, self.draft, self.random)
        annealing = Annealing(self.draft, self.insertion, ruin, self.random)
        top = max(self.shares) or 1.0
        for machine, share in enumerate(self.shares):
            scarcity = share / top
            for _ in range(tuning.squarings):
                scarcity *= scarcity
            ruin.scarcity[machine] = scarcity
            self.insertion.scrap_weight[machine] = tuning.scrap * scarcity
        ruin.max_jobs, ruin.max_string, ruin.whole_chance = tuning[:3]
        ruin.miss_chance, ruin.far_chance, ruin.hop_chance = tuning[3:6]
        annealing.earliest_chance, annealing.by_job_chance = tuning[6:8]
        annealing.by_start_chance, annealing.scarce_chance = tuning[8:10]
        annealing.noise = NOISE * self.mean
        return annealing

    def _cooling(self, tuning: Tuning, work: int) -> Iterator[tuple[float, int, float]]:
        """Each share of the work, the limit that it comes to, and the temperature up to it."""
        first, steps = self.draft.work, max(COOLING_STEPS, work // WORK_PER_CALL)
        for step in range(1, steps + 1):
            left = 1 - step / steps
            heat = tuning.coldest + (tuning.hottest - tuning.coldest) * left * left
            yield step / steps, first + work * step // steps, self.mean * heat

"""How far the solving has come: the best schedule, and what is proven about each aim."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._model.tasks import Task
from ..effort import Effort
from . import budgets
from .bounds import Bounds
from .score import (
    COST,
    DAYS,
    FINISH,
    GONE,
    LOADS,
    LOST,
    MISSING,
    MOVED,
    SHORTFALL,
    SQUARES,
    WAITING,
    Schedule,
    order_of_aims,
)
from .tasks import Tasks


class Outcome(NamedTuple):
    """What one step did for its aim. A bound above 0 on what is missing says: there is no plan."""

    best: Schedule | None = None
    bound: int = 0
    work: int = 0  # What it took from the budgets that several aims share.
    proof_time: float = 0
    crowd: Sequence[int] = ()  # Some tasks that can't all fit.


class State:
    """With a `deadline`, a schedule that ends later is no plan, and the cost comes first.

    A bound on an aim holds for the plans that equal the best in all earlier aims. So it is kept
    under those values, and no longer applies once one of them improves. `counts` has the first
    aims, which count tasks.
    """

    def __init__(self, bounds: Bounds, budget: int, deadline: int | None = None) -> None:
        self.bounds, self.tasks, self.money, self.deadline = bounds, bounds.tasks, budget, deadline
        aims = order_of_aims(len(self.tasks.ranks), deadline is not None)
        self.aims = [aim for aim in aims if _applies(aim, self.tasks)]
        self.counts = [k for k in self.aims if k not in (FINISH, COST, DAYS, LOADS, WAITING)]
        self.has_choices = len(self.counts) > 1
        self.best = self.tasks.schedule_of([], [0] * len(bounds.most))
        self.proven: dict[tuple[int, ...], int] = {}
        self.work, self.proof_time = 0, 0.0
        self.crowd: Sequence[int] = ()
        self.flows: dict[tuple[Bounds, int], Any] = {}  # The last, by its tasks and its end.
        self.views = {(False, False): bounds}

    @property
    def has_plan(self) -> bool:
        return bool(self.best.score) and not self.best.score[MISSING]

    @property
    def is_impossible(self) -> bool:
        return self.bound(MISSING) > 0

    @property
    def is_classic(self) -> bool:
        """Whether it is the open shop of the literature: single copies, and no rule."""
        return self.bounds.is_single and not self.tasks.has_rules and self.tasks.is_a_matrix

    def scale(self, effort: Effort) -> float:
        if effort.is_stopped:
            return 0
        return effort.scale if self.has_plan else max(effort.scale, budgets.LEAST_FOR_A_PLAN)

    def share(self, effort: Effort) -> float:
        """Of the effort, for the aims that have less to decide when planning again."""
        return effort.scale * (budgets.AGAIN if MOVED in self.aims else 1)

    def before(self, aim: int) -> list[int]:
        return self.aims[: self.aims.index(aim)]

    def terms(self, aim: int) -> tuple[int, ...]:
        return tuple(self.best.values(self.before(aim)))

    def bound(self, aim: int) -> int:
        return self.proven.get(self.terms(aim), 0)

    def is_met(self, aim: int) -> bool:
        if aim == MISSING:
            return self.has_plan or self.is_impossible
        return self.best.score[aim] <= self.bound(aim)

    def first_unproven(self) -> int | None:
        return next((aim for aim in self.aims if not self.is_met(aim)), None)

    def budget(self, aim: int) -> int:
        """The most that a plan may cost, if it is to be better in this aim."""
        return self.best.score[COST] if COST in self.before(aim) else self.money

    def settles(self, aim: int, outcome: Outcome) -> bool:
        """Whether nothing more need be done for an aim after this."""
        found = outcome.best is not None and self.is_plan(outcome.best)
        if aim == MISSING:
            return found or outcome.bound > 0
        aims, bound = [*self.before(aim), aim], max(self.bound(aim), outcome.bound)
        best = min(k.values(aims) for k in (self.best, outcome.best) if k and self.is_plan(k))
        return best <= [*self.terms(aim), bound]

    def is_plan(self, schedule: Schedule) -> bool:
        is_in_time = self.deadline is None or schedule.makespan <= self.deadline
        return is_in_time and not schedule.score[MISSING]

    def take(self, aim: int, outcomes: Sequence[Outcome]) -> None:
        """They all set out from the present best."""
        self.proven[self.terms(aim)] = max(self.bound(aim), *(k.bound for k in outcomes))
        self.work += max(outcome.work for outcome in outcomes)
        self.proof_time += max(outcome.proof_time for outcome in outcomes)
        for outcome in outcomes:
            self.crowd = self.crowd or outcome.crowd
            if outcome.best:
                self.offer(outcome.best)

    def offer(self, schedule: Schedule) -> None:
        if not (self.is_plan(schedule) or schedule.score[MISSING]):
            schedule = schedule._replace(score=[1, *schedule.score[1:]])  # It misses the deadline.
        if not self.has_plan or schedule.values(self.aims) <= self.best.values(self.aims):
            self.best = schedule

    def has_free_choice(self, aim: int) -> bool:
        """Whether plans that are as good before this aim can differ in who takes part or stays."""
        keeps_all, grants_all = self._certainties(aim)
        return (MOVED in self.aims and not keeps_all) or (SQUARES in self.aims and not grants_all)

    def view(self, aim: int) -> Bounds:
        """The bounds, and the tasks, with what all plans that are as good have in common."""
        key = keeps_all, grants_all = self._certainties(aim)
        if key not in self.views:
            shop, was, alike = self.tasks.shop, self.tasks.was, self.tasks.resources.alike

            def settled(at: int, task: Task) -> Task:
                if keeps_all and task.previous and was[at] >= 0:
                    own = [tuple(alike(machine)) for machine in task.previous.machines]
                    return task if task.is_pinned else task.held_at(task.previous.start, own)
                return task._replace(is_required=True) if grants_all else task

            tasks = [settled(at, task) for at, task in enumerate(shop.tasks)]
            self.views[key] = Bounds(Tasks(shop._replace(tasks=tasks), [self.tasks.grain]))
        return self.views[key]

    def _certainties(self, aim: int) -> tuple[bool, bool]:
        """Whether every previous visit that can stay does, and whether every request is in."""
        score, before, tasks = self.best.score, self.before(aim), self.tasks
        keeps_all = MOVED in before and score[LOST] + score[MOVED] == tasks.was.count(GONE)
        ranks = set(tasks.tier) - {MISSING}
        grants_all = bool(ranks) and all(tier in before and not score[tier] for tier in ranks)
        return keeps_all, grants_all


def _applies(aim: int, tasks: Tasks) -> bool:
    if aim in (LOST, MOVED):
        return any(task.previous for task in tasks.shop.tasks)
    applies = {
        SHORTFALL: bool(tasks.ranks) or any(tasks.least_visitors),
        SQUARES: bool(tasks.ranks),
        DAYS: max(tasks.most_days) > 1,
        LOADS: any(tasks.resources.is_pooled),
    }
    return applies.get(aim, True)

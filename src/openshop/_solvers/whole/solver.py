"""From a problem with whole visits to its solution, or to why there is none."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ..._model.instance import Instance
from ..._model.placements import in_shop, sketch_of, timetable_of
from ..._model.previous import Previous
from ..._model.rules import Part
from ..._model.shops import shop_of
from ..._model.solution import Aim, Cause, Gap, NoSolution, Reason, Sketch, Solution
from ..._model.tasks import Shop
from ..effort import Effort
from . import styles
from .bounds import Bounds
from .budgets import work_for
from .copies import placements_of
from .driver import meet_aims, renew_bounds
from .rests import with_rests_back
from .score import (
    COST,
    FINISH,
    FIRST_RANK,
    LOADS,
    LOST,
    MISSING,
    MOVED,
    OUT,
    SHORTFALL,
    SQUARES,
    WAITING,
    Schedule,
)
from .search import Search
from .searches import holding
from .state import Outcome, State
from .tasks import Tasks

AIMS: dict[int, Aim] = {LOST: "lost", MOVED: "moved", SHORTFALL: "shortfall"}


def solve(
    instance: Instance,
    previous: Previous | None,
    deadline: int | None,
    effort: Effort,
    minds_waiting: bool = True,
    known: Sketch | None = None,
) -> Solution:
    """The result is no worse than `known`, which must keep to the budget or the deadline."""
    shop = shop_of(instance, previous)
    effort.report(0, "finish", None)
    try:
        state = _solved(shop, previous, deadline, effort, minds_waiting, known)
    except NoSolution:
        if (
            not shop.now
            or (easier := shop_of(instance, previous, backdates=True)).tasks == shop.tasks
        ):
            raise
        state = _solved(easier, previous, deadline, effort, minds_waiting, known)
    return _solution(instance, previous, state, effort)


def _solved(
    shop: Shop,
    previous: Previous | None,
    deadline: int | None,
    effort: Effort,
    minds_waiting: bool,
    known: Sketch | None,
) -> State:
    bounds = bounds_for(shop, known)
    if deadline is None:
        state = State(bounds, shop.budget)
    else:
        grains = shop.days.end(deadline) // bounds.tasks.grain
        state = State(bounds, bounds.unlimited, min(grains, bounds.horizon))
    if known:
        _resume(state, known, previous, effort)
    last = WAITING if minds_waiting else state.aims[-2]
    solve_or_refuse(state, effort, last)
    if previous and any(state.tasks.is_rest):
        _put_rests_back(state, effort)
        renew_bounds(state, last, effort)
    return state


def _put_rests_back(state: State, effort: Effort) -> None:
    """Even if that costs waiting. The time that a rest gives up may suit a request."""
    while (schedule := with_rests_back(state.tasks, state.best)).starts != state.best.starts:
        left_out = state.best.starts.count(OUT)
        state.best = holding(state, schedule, effort).schedule()
        if state.best.starts.count(OUT) == left_out:
            return


def bounds_for(shop: Shop, known: Sketch | None = None) -> Bounds:
    """Raises `NoSolution` if the required visits pass a limit."""
    starts = [k.start for k in known.placements] + [k.start for k in known.rests] if known else []
    tasks = Tasks(shop, map(shop.days.start, starts))
    for name, limits, required in (
        ("max_visits", tasks.most_visits, [k.job for k in shop.tasks if k.is_required]),
        ("max_visitors", tasks.most_visitors, _sure_origins(tasks)),
    ):
        for owner, count in sorted(Counter(required).items()):
            if count > limits[owner]:
                raise NoSolution(Reason("search"), blames_rules=True, conflict=[Part(name, owner)])
    return Bounds(tasks)


def _sure_origins(tasks: Tasks) -> Iterator[int]:
    """For each required need that leaves no choice but of the copy."""
    origin = tasks.resources.origin
    for (machines, _, _), task in zip(tasks.needs, tasks.task_of, strict=True):
        if tasks.is_required[task] and all(origin[k] == origin[machines[0]] for k in machines):
            yield origin[machines[0]]


def _resume(state: State, known: Sketch, previous: Previous | None, effort: Effort) -> None:
    paid_for = previous.rented if previous else [0] * len(known.rented)
    rented = [max(0, count - paid) for count, paid in zip(known.rented, paid_for, strict=True)]
    schedule = state.tasks.schedule_of(*in_shop(state.tasks.shop, known._replace(rented=rented)))
    state.offer(holding(state, schedule, effort).schedule())
    for aim in state.aims[: known.proven] if state.has_plan else ():
        state.take(aim, [Outcome(bound=state.best.score[aim])])


def solve_or_refuse(state: State, effort: Effort, last: int) -> None:
    """Where no plan is found on these terms, easier ones show why, or give one after all."""
    if meet_aims(state, effort, last).has_plan:
        return
    if state.crowd:
        crowd = [state.tasks.shop.tasks[task] for task in state.crowd]
        raise NoSolution(Reason("search"), blames_rules=True, crowd=crowd)
    easier = _with_any_budget if state.deadline is None else _with_any_finish
    state.offer(easier(state, effort))
    meet_aims(state, effort, last)


def _with_any_budget(state: State, effort: Effort) -> Schedule:
    """A plan within the budget, where the search was only unlucky."""
    bounds, richer = state.bounds, state
    if state.money < bounds.unlimited:
        shop = bounds.shop
        required = [k._replace(previous=k.previous if k.is_pinned else None) for k in shop.tasks]
        required = [task for task in required if task.is_required]
        if len(required) < len(shop.tasks) or state.has_choices:
            bounds = Bounds(Tasks(shop._replace(tasks=required), [state.tasks.grain]))
        richer = meet_aims(State(bounds, bounds.unlimited, bounds.horizon), effort, COST)
    if richer.is_impossible:
        reason = bounds.obstacle(None, bounds.unlimited) or Reason("search")
        crowd = [bounds.shop.tasks[task] for task in richer.crowd]
        raise NoSolution(reason, blames_rules=True, crowd=crowd)
    enough = richer.best.score[COST] if richer.has_plan else None
    if enough is not None and enough <= state.money:
        found = placements_of(bounds.tasks, richer.best)
        placements = [k._replace(task=bounds.shop.tasks[k.task].id) for k in found]
        schedule = state.tasks.schedule_of(placements, richer.best.rented)
        return holding(state, schedule, effort).schedule()
    if state.is_impossible:
        raise NoSolution(bounds.obstacle(None, state.money) or Reason("search"), enough=enough)
    raise NoSolution(Reason("bound"), enough=enough)


def _with_any_finish(state: State, effort: Effort) -> Schedule:
    """A plan that meets the deadline. Otherwise, the shortest says how close that is."""
    assert state.deadline is not None
    bounds, shortest = state.bounds, State(state.bounds, state.money)
    solve_or_refuse(shortest, effort, FINISH)
    if state.is_plan(shortest.best):
        return shortest.best
    is_proven = state.is_impossible or shortest.bound(FINISH) > state.deadline
    raise NoSolution(
        bounds.obstacle(state.deadline, state.money) or Reason("search" if is_proven else "bound"),
        earliest=state.tasks.moment(shortest.best.makespan),
        is_earliest_proven=shortest.is_met(FINISH),
    )


def _solution(
    instance: Instance, previous: Previous | None, state: State, effort: Effort
) -> Solution:
    tasks, best = state.tasks, state.best
    sketch = sketch_of(tasks.shop, placements_of(tasks, best), best.rented)
    paid_for = previous.rented if previous else [0] * len(sketch.rented)
    bound, reason = min(state.bound(FINISH), best.makespan), Reason("bound")
    if state.is_met(FINISH):
        obstacle = (
            None if state.has_choices else state.bounds.obstacle(bound - 1, state.budget(FINISH))
        )
        reason = obstacle or Reason("search")
    unproven = state.first_unproven()
    score = list(best.score)
    score[FINISH], score[LOADS] = tasks.moment(best.makespan), score[LOADS] * tasks.grain**2
    return Solution(
        timetable_of(instance, tasks.shop, sketch.placements),
        [count + paid for count, paid in zip(sketch.rented, paid_for, strict=True)],
        tasks.moment(bound),
        reason,
        is_cheapest=state.is_met(COST),
        left_out=_left_out(tasks, best, effort),
        gap=_gap(state, unproven),
        previous=previous,
        is_waiting_least=state.is_met(WAITING) and (tasks.closes_on_grains or not score[WAITING]),
        score=tuple(score[aim] for aim in state.before(WAITING)),
        proven=len(state.aims if unproven is None else state.before(unproven)),
        listed=None if instance.listed is None else sketch.placements,
        rests=sketch.rests,
        idle=best.score[WAITING] * tasks.grain if any(tasks.resources.is_compact) else None,
    )


def _left_out(tasks: Tasks, best: Schedule, effort: Effort) -> Sequence[tuple[int, Cause]]:
    if OUT not in best.starts:
        return ()
    search = Search(tasks.unnarrowed(), best.rented, effort.random)
    search.adopt(best)
    return tuple((k, search.cause(k)) for k, start in enumerate(best.starts) if start == OUT)


def _gap(state: State, aim: int | None) -> Gap | None:
    if aim is None or (aim not in AIMS and aim < FIRST_RANK):
        return None
    size = state.best.score[aim] - state.bound(aim)
    if aim in AIMS:
        return Gap(AIMS[aim], size)
    return Gap("rank", size, state.tasks.ranks[aim - FIRST_RANK])


def fewest_left_out(
    instance: Instance, previous: Previous | None, known: Sketch, effort: Effort
) -> int | None:
    """What a short search makes of a plan on easier terms. It seeks no proof."""
    shop = shop_of(instance, previous)
    state = State(bounds_for(shop, known), shop.budget)
    _resume(state, known._replace(proven=0), previous, effort)
    if state.best.score[MISSING]:
        return None
    search = holding(state, state.best, effort)
    aims = [aim for aim in state.counts if aim != SQUARES]
    work = work_for(state.tasks.count, effort.scale)
    progress = search.improve(aims, [0] * len(aims), styles.FOR_REQUESTS, work)
    effort.follow(progress, "requests", lambda _: state.best.starts.count(OUT))
    search.fill()
    return min(schedule.starts.count(OUT) for schedule in (state.best, search.schedule()))

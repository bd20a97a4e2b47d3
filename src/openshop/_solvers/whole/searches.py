"""The steps that search. Each sets out from the best schedule, and gives what it found."""

from __future__ import annotations

from collections.abc import Sequence

from ..effort import Effort
from . import budgets, styles
from .budgets import work_for
from .hall import crowd_among
from .orders import first_order
from .score import COST, FINISH, FIRST_RANK, MISSING, OUT, SQUARES, WAITING, Schedule
from .search import Search
from .state import Outcome, State


def holding(state: State, schedule: Schedule, effort: Effort, end: int | None = None) -> Search:
    """A search with as much of this schedule as is valid, and whatever can be added to that."""
    search = Search(state.tasks, schedule.rented, effort.random)
    if end is not None:
        search.end_by(end)
    search.adopt(schedule)
    search.fill()
    return search


def shortened(
    state: State,
    effort: Effort,
    rented: Sequence[int],
    start: Schedule,
    target: int,
    share: float,
) -> Schedule:
    """Ruins on one rental, until the makespan is down to the target. The result may be no plan."""
    tasks, bounds = state.tasks, state.view(FINISH) if state.has_plan else state.bounds
    copies, search = tasks.shop.copies(rented), Search(tasks, rented, effort.random)
    placed = [task for task, moment in enumerate(start.starts) if moment != OUT]
    if state.has_plan and placed:
        order = sorted(placed, key=lambda k: (start.starts[k] != tasks.was[k], start.starts[k]))
    elif set(owed := tasks.owed(range(tasks.count))) <= set(placed):
        order = sorted(owed, key=start.starts.__getitem__)
    else:
        order = first_order(bounds, copies, target, effort)
    if any(tasks.has_pool) and state.has_plan:
        search.adopt(start)
    search.dispatch(order, may_be_late=True)
    aims = state.counts if state.has_plan else [MISSING]
    work = work_for(tasks.count, share * state.scale(effort))
    shares = bounds.busy_shares(copies, target)
    effort.follow(search.shorten(aims, target, shares, work), "finish", state.tasks.in_steps)
    found = search.shortest or search.schedule()
    return holding(state, found, effort).schedule() if state.has_choices else found


def shorten(
    state: State, effort: Effort, rented: Sequence[int], target: int, share: float, afresh: bool
) -> Outcome:
    start = state.tasks.schedule_of([], rented) if afresh else state.best
    return Outcome(shortened(state, effort, rented, start, target, share))


def look_for_a_crowd(state: State, _: Effort) -> Outcome:
    """Around the required tasks that are out or late."""
    tasks, starts = state.tasks, state.best.starts
    suspects = [
        task
        for task in tasks.owed(range(tasks.count))
        if starts[task] == OUT or starts[task] + tasks.duration[task] > tasks.due[task]
    ]
    crowd = crowd_among(tasks, suspects) if suspects else []
    return Outcome(bound=1 if crowd else 0, crowd=crowd)


def fit_in(state: State, effort: Effort, share: float) -> Outcome:
    """Chains that force in the required tasks that are out."""
    search = holding(state, state.best, effort, state.deadline)
    work = work_for(state.tasks.count, share * state.scale(effort))
    progress = search.improve([MISSING], [0], _style(state, MISSING), work)
    effort.follow(progress, "finish", lambda _: None)
    search.fill()
    return Outcome(search.schedule())


def choose(state: State, effort: Effort, aim: int, work: int, is_shared: bool = True) -> Outcome:
    """Chains for an aim that counts tasks. Work that `is_shared` is taken from later aims."""
    search = holding(state, state.best, effort, state.deadline)
    aims = [*state.before(aim), aim]
    first, left_out = search.board.work, sum(state.best.score[FIRST_RANK:])
    progress = search.improve(aims, [*state.terms(aim), state.bound(aim)], _style(state, aim), work)
    effort.follow(progress, "requests", lambda _: left_out)
    spent = min(work, search.board.work - first) if is_shared else 0
    search.fill()
    return Outcome(search.schedule(), work=spent)


def _style(state: State, aim: int) -> styles.Style:
    if aim == MISSING:
        return styles.FOR_POOLS if any(state.tasks.has_pool) else styles.FOR_A_PLAN
    return styles.FOR_EVENNESS if aim == SQUARES else styles.FOR_REQUESTS


def cut_short(state: State, effort: Effort, share: float) -> Outcome:
    """End the day sooner, and win back by chains what that costs in the earlier aims.

    The cut doubles while that works, and is halved when it doesn't.
    """
    best, least, cut, aims = state.best, state.bound(FINISH), 1, state.counts
    left = work_for(state.tasks.count, share * effort.scale)
    while left > 0 and least < best.makespan and not effort.is_stopped:
        end = max(least, best.makespan - cut)
        search = holding(state, best, effort, end)
        work = left if end == best.makespan - 1 else left // 4
        is_as_good = _win_back(state, effort, search, aims, best.values(aims), work)
        left -= search.board.work + budgets.SETTING_UP * state.tasks.count
        if is_as_good:
            search.fill()
            best, cut = search.schedule(), 2 * cut
        elif end == best.makespan - 1:
            break
        else:
            cut = max(1, (best.makespan - end) // 2)
    return Outcome(holding(state, best, effort).schedule())


def _win_back(
    state: State, effort: Effort, search: Search, aims: list[int], goal: list[int], work: int
) -> bool:
    shares: Sequence[float] = ()
    if any(state.tasks.has_pool) and not state.tasks.ranks:
        shares = state.bounds.busy_shares(
            state.tasks.shop.copies(search.rented), state.best.makespan
        )
    for at, aim in enumerate(aims, 1):
        if search.values(aims[:at]) > goal[:at]:
            progress = search.improve(aims[:at], goal[:at], _style(state, aim), work, shares)
            effort.follow(progress, "finish", lambda _: state.best.makespan * state.tasks.grain)
            search.fill()
        if search.values(aims[:at]) > goal[:at]:
            return False
    return True


def refine(state: State, effort: Effort, aim: int, style: styles.Style, work: int) -> Outcome:
    """For an aim that comes after the finish and the cost."""
    search = holding(state, state.best, effort, state.best.makespan)
    earlier = [k for k in state.before(aim) if k not in (FINISH, COST)]
    goal = [*state.best.values(earlier), state.bound(aim)]
    progress = search.improve([*earlier, aim], goal, style, work)
    effort.follow(progress, "waiting", state.tasks.in_steps if aim == WAITING else lambda _: None)
    found = search.schedule()
    return Outcome(holding(state, found, effort).schedule() if state.has_choices else found)

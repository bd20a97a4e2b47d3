"""What runs when. Each aim has a bound, and then stages of searches and proofs.

The steps of one stage set out from the same schedule, side by side. The driver leaves an aim as
soon as the best plan meets its bound. score.py has the order of the aims, and budgets.py the work.
`proofs` is imported late, because OR-Tools is slow to load and often not needed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from ..effort import Effort
from . import budgets, lower_bounds, proof_times, renting, searches, sequencing, styles
from .budgets import work_for
from .rentals import candidates
from .score import COST, DAYS, FINISH, FIRST_RANK, LOADS, MISSING, MOVED, SQUARES, WAITING
from .state import Outcome, State

Step = Callable[[State, Effort], Outcome]
Stages = Iterator[Sequence[Step]]


class Aim(NamedTuple):
    bound: Callable[[State, int], int]
    stages: Callable[[State, int, Effort], Stages]


def aim_for(tier: int) -> Aim:
    aims = {
        MISSING: Aim(lower_bounds.on_a_plan, for_a_plan),
        SQUARES: Aim(lower_bounds.on_a_count, for_evenness),
        FINISH: Aim(lower_bounds.on_the_finish, for_the_finish),
        COST: Aim(lower_bounds.on_the_cost, for_the_cost),
        DAYS: Aim(lower_bounds.zero, for_days_or_loads),
        LOADS: Aim(lower_bounds.on_the_loads, for_days_or_loads),
        WAITING: Aim(lower_bounds.zero, for_waiting),
    }
    return aims.get(tier, Aim(lower_bounds.on_a_count, for_a_count))


def for_a_plan(state: State, aim: int, effort: Effort) -> Stages:
    if state.deadline is not None:
        yield [renting.until_in_time]
        yield [searches.look_for_a_crowd]
        yield _any_plan(state, effort)
        yield [_ruins(state.bounds.most, state.deadline, budgets.MAIN_SEARCH)]
        return
    bound, horizon = state.bounds.shortest(state.money) or 0, state.bounds.horizon
    [rented] = _rentals(state, aim, bound, 1)
    yield [renting.for_requests if state.has_choices else _ruins(rented, bound, 0)]
    yield [searches.look_for_a_crowd]
    if state.has_choices:
        yield [partial(searches.fit_in, share=budgets.FIRST_CHAINS)]
    yield [_ruins(rented, bound, _first_try(state))]
    rentals = _rentals(state, aim, horizon)
    if len(rentals) > 1:
        yield [_ruins(each, horizon, budgets.EACH_RENTAL) for each in rentals]
    chains = partial(searches.fit_in, share=budgets.CHAINS_FOR_A_PLAN)
    ruins = _ruins(rentals[0], horizon, budgets.RUINS_FOR_A_PLAN)
    if state.tasks.count <= budgets.SMALL:
        yield [*_any_plan(state, effort), ruins, chains]
    else:
        yield [chains, ruins]
        yield _any_plan(state, effort)


def for_a_count(state: State, aim: int, effort: Effort) -> Stages:
    """What is lost or moved, the shortfall, and each rank."""
    count, share = state.tasks.count, state.share(effort)
    if any(state.bounds.most):
        yield [renting.for_requests]
    remaining = len(state.counts) - 1 - state.counts.index(aim)
    work_left = work_for(count, budgets.REQUESTS * share) - state.work
    work = work_left // max(1, min(budgets.AIMS_AHEAD, remaining))
    if work > min(budgets.SETTING_UP * count, work_for(count, budgets.LEAST_FOR_A_COUNT)):
        yield [partial(searches.choose, aim=aim, work=work)] * 2
    if limit := proof_times.for_a_count(state, aim, effort):
        work = work_for(count, budgets.BESIDE_A_PROOF * share)
        yield [partial(searches.choose, aim=aim, work=work, is_shared=False), *_better(aim, limit)]


def for_evenness(state: State, aim: int, effort: Effort) -> Stages:
    work = work_for(state.tasks.count, budgets.EVENNESS * state.share(effort))
    yield [partial(searches.choose, aim=aim, work=work)]
    yield _better(aim, proof_times.for_a_count(state, aim, effort))


def for_the_finish(state: State, aim: int, effort: Effort) -> Stages:
    bound = state.bound(aim)
    if state.has_free_choice(aim):
        share = budgets.FINISH_WITH_A_CHOICE
        yield [partial(searches.cut_short, share=share), _ruins(state.best.rented, bound, share)]
        yield _better(aim, proof_times.for_a_plan_that_is_better(state, aim, effort))
        return
    if effort.scale and state.tasks.count <= budgets.MAX_SEQUENCED and MOVED not in state.aims:
        yield from _finish_by_sequence(state)
    [rented], share = _rentals(state, aim, bound, 1), _first_try(state)
    yield [_ruins(rented, bound, share), _ruins(rented, bound, share, afresh=state.is_classic)]
    if not effort.scale:
        return
    rentals = _rentals(state, aim, state.best.makespan - 1)
    if len(rentals) > 1:
        yield [_ruins(each, bound, budgets.EACH_RENTAL) for each in rentals]
    rented = list(state.best.rented) if len(rentals) > 1 else rentals[0]
    ruins = _ruins(rented, bound, budgets.MAIN_SEARCH)
    limit = proof_times.for_a_plan_that_is_better(state, aim, effort)
    if any(state.tasks.has_pool):
        chains = partial(searches.cut_short, share=budgets.FINISH_IN_POOLS)
        yield [chains, ruins if _is_fine(state) else chains]
        yield _better(aim, limit)
    elif not limit or state.tasks.count > budgets.SMALL:
        yield [ruins, ruins]
        yield _better(aim, limit)
    elif state.bounds.is_single:
        yield from _finish_on_single_copies(limit)
    else:
        yield [*_better(aim, limit), ruins]


def _finish_by_sequence(state: State) -> Stages:
    bounds = state.view(FINISH)
    if bounds.clique_end >= budgets.CLIQUE_SHARE * state.bound(FINISH):
        yield [partial(sequencing.around_a_clique, afresh=afresh) for afresh in (True, False)]
    if _is_fine(state) and LOADS in state.aims and bounds.clique_end < state.bound(FINISH):
        yield [sequencing.on_even_loads] * 2


def _finish_on_single_copies(limit: float) -> Stages:
    """There CP-SAT does far better than the search."""
    from . import proofs

    bisection = partial(proofs.improve, aim=FINISH, limit=budgets.BISECTION * limit, bisects=True)
    yield [bisection, partial(proofs.probe, limit=budgets.PROBE * limit)]
    yield _better(FINISH, budgets.DESCENT * limit) * 2
    yield [partial(proofs.improve_by_halves, limit=limit)]


def for_the_cost(state: State, aim: int, effort: Effort) -> Stages:
    yield [renting.give_back] * 2
    yield _better(aim, proof_times.for_a_plan_that_is_better(state, aim, effort))


def for_days_or_loads(state: State, aim: int, effort: Effort) -> Stages:
    style, share = (
        (styles.FOR_DAYS, budgets.DAYS) if aim == DAYS else (styles.FOR_LOADS, budgets.LOADS)
    )
    count = state.tasks.count if aim == DAYS else max(sum(state.tasks.has_pool), budgets.FEW_JOBS)
    if work := work_for(min(count, state.tasks.count), share * state.share(effort)):
        yield [partial(searches.refine, aim=aim, style=style, work=work)] * 2
    yield _better(aim, proof_times.for_days_or_loads(state, effort))


def for_waiting(state: State, aim: int, effort: Effort) -> Stages:
    count, jobs = state.tasks.count, len(state.tasks.of_job)
    style, share = styles.FOR_WAITING, budgets.WAITING
    tries = 2 if count <= budgets.MAX_SEARCHED_TWICE else 1
    if any(state.best.score[FIRST_RANK:]):
        style, share = styles.FOR_WAITING_WITH_REQUESTS, budgets.WAITING_WITH_REQUESTS
    elif jobs <= budgets.FEW_JOBS and state.tasks.has_staff:
        style, share = styles.FOR_WAITING_OF_FEW_WITH_STAFF, budgets.WAITING_OF_FEW
        tries = min(budgets.MAX_TRIES, budgets.MAX_TRIED_JOBS // jobs)
    elif LOADS in state.aims:
        style = styles.FOR_WAITING_IN_POOLS
    elif jobs <= budgets.FEW_JOBS and state.is_classic:
        style, share = styles.FOR_WAITING_OF_FEW, budgets.WAITING_WITHOUT_RULES
    elif jobs <= budgets.FEW_JOBS:
        style, share = styles.FOR_WAITING_OF_FEW, budgets.WAITING_OF_FEW
        tries = min(budgets.MAX_TRIES, budgets.MAX_TRIED_JOBS // jobs)
    if work := budgets.work_for_waiting(count, jobs, share * state.share(effort)):
        yield [partial(searches.refine, aim=aim, style=style, work=work)] * tries
    yield _better(aim, proof_times.for_waiting(state, effort))


def _ruins(rented: Sequence[int], target: int, share: float, afresh: bool = False) -> Step:
    return partial(searches.shorten, rented=rented, target=target, share=share, afresh=afresh)


def _rentals(state: State, aim: int, end: int, most: int = budgets.MAX_RENTALS) -> list[list[int]]:
    return list(islice(candidates(state.view(aim), end, state.budget(aim)), most))


def _is_fine(state: State) -> bool:
    return sum(state.tasks.duration) >= budgets.FINE * state.tasks.count


def _first_try(state: State) -> float:
    return budgets.BEFORE_A_PROOF if state.tasks.count <= budgets.SMALL else budgets.FIRST_TRY


def _any_plan(state: State, effort: Effort) -> list[Step]:
    if not (limit := proof_times.for_a_plan(state, effort)):
        return []
    from . import proofs

    return [partial(proofs.any_plan, limit=limit)]


def _better(aim: int, limit: float) -> list[Step]:
    if not limit:
        return []
    from . import proofs

    return [partial(proofs.improve, aim=aim, limit=limit)]

"""Workers, time limits and further passes, and days with little room to spare."""

import threading
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import pytest
from hypothesis import given, settings

from benchmarks.sites import clinic_day, event
from benchmarks.taillard import taillard
from openshop import InfeasibleError, InputError, Problem, check, curve, solve
from openshop._problem import instance_of
from openshop._solve import effort_from, plan_for
from openshop._solvers import effort as efforts
from openshop._solvers.choice import Goal, solve_once
from openshop._solvers.passes import Passes
from openshop._solvers.whole.search import Search
from openshop._solvers.workers import side_by_side
from tests.enumeration import problems_with_rules

PROBLEMS = {
    "small day": partial(clinic_day, 12, 3),
    "large day": partial(clinic_day, 60, 2),
    "classic": lambda: Problem(list(taillard())[21], interruptible=False),
    "event": partial(event, 25, "mixed", 1),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_one_two_and_four_workers_give_one_plan(name):
    problem = PROBLEMS[name]()
    one, *others = (solve(problem, effort=0.03, seed=4, workers=k) for k in (1, 2, 4))
    assert others == [one, one]
    assert check(problem, one)


def test_also_beyond_the_default_effort_and_in_a_process_pool():
    problem = clinic_day(4, 3)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        elsewhere = pool.submit(solve, problem, effort=1.5, workers=4).result()
    assert elsewhere == solve(problem, effort=1.5, workers=1)


def test_the_first_final_result_counts_even_if_a_later_one_is_quicker():
    is_done = threading.Event()
    tasks = [lambda _: is_done.wait() and "slow", lambda _: is_done.set() or "quick"]
    assert side_by_side(tasks, bool, efforts.Effort(1, workers=2)) == ["slow"]


def working():
    return [thread for thread in threading.enumerate() if thread.name.startswith("openshop")]


@pytest.mark.parametrize("interrupts", [False, True])
def test_a_stop_ends_every_worker(interrupts):
    problem = clinic_day(60, 2)

    def progress(*_):
        if working() and interrupts:
            raise KeyboardInterrupt
        return bool(working())

    search = partial(plan_for, problem, None, Goal(), effort_from(1e6, 0, progress, workers=4))
    if interrupts:
        with pytest.raises(KeyboardInterrupt):
            search()
    else:
        assert check(problem, search())
    assert not working()


def test_a_failure_in_one_worker_is_reported(monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(Search, "improve", fail)
    with pytest.raises(MemoryError):
        solve(clinic_day(12, 3), effort=0.03, workers=2)
    assert not working()


@settings(max_examples=40)
@given(problems_with_rules(6))
def test_more_effort_is_never_worse(problem):
    try:
        usual, more = (solve(problem, effort=effort) for effort in (None, 2))
    except InfeasibleError:
        return
    assert check(problem, more)
    assert (more.makespan, more.cost, more.waiting) <= (usual.makespan, usual.cost, usual.waiting)
    assert more.optimal >= usual.optimal


@pytest.mark.parametrize("name", ["large day", "event"])
def test_of_two_passes_the_better_is_kept(name):
    instance = instance_of(clinic_day(30, 1) if name == "large day" else PROBLEMS[name]())
    poor, good = (solve_once(instance, Goal(), efforts.Effort(scale)) for scale in (0, 0.05))
    assert good.score < poor.score
    for passes in ([poor, good, poor], [good._replace(is_cheapest=False), poor, poor]):
        results = iter(passes)
        best = Passes(instance, True).best(partial(_next_of, results), efforts.Effort(2), None)
        assert best.timetable == good.timetable


def _next_of(results, *_):
    return next(results)


@pytest.mark.parametrize("seed", range(3))
def test_nor_with_interruptions(seed):
    problem = Problem(list(taillard())[10 + seed])
    usual, more = (solve(problem, effort=effort, seed=seed) for effort in (None, 1.1))
    assert (more.interruptions, more.waiting) <= (usual.interruptions, usual.waiting)


@pytest.mark.parametrize("name", ["large day", "event"])
def test_a_time_limit_ends_the_search_with_a_valid_plan(name):
    problem = PROBLEMS[name]()
    assert check(problem, solve(problem, time_limit=1.5, effort=1e6))


@pytest.mark.or_tools
def test_with_every_aim_proven_a_time_limit_is_not_used_up():
    problem = Problem([[2, 3], [4, 1], [1, 1]], job_hours={"1": [(0, 2), (6, None)]}, prices=[1, 2])
    assert solve(problem, time_limit=1e9).waiting == 4
    assert list(curve(problem, time_limit=1e9, workers=2)) == list(curve(problem))


@pytest.mark.parametrize(
    "limits", [{"time_limit": 0}, {"time_limit": "soon"}, {"workers": 0}, {"workers": 1.5}]
)
def test_wrong_limits(limits):
    with pytest.raises(InputError, match=next(iter(limits))):
        solve(Problem([[1]]), **limits)


@pytest.mark.or_tools
def test_a_crowd_is_named_without_the_others():
    others = {f"P{k}": {f"T{k % 40}": 5, f"T{40 + k % 7}": 5} for k in range(150)}
    few = {name: {"T1": 5} for name in ("Ann", "Bo", "Cy")}
    hours = {name: [(0, 5), (50, 55)] for name in few}
    with pytest.raises(InfeasibleError, match="Ann, Bo and Cy") as caught:
        solve(Problem(others | few, job_hours=hours), effort=0)
    assert caught.value.proven and "T1" in str(caught.value) and "P" not in str(caught.value)


@pytest.mark.or_tools
def test_a_day_without_a_gap_is_planned():
    """Made from a timetable in which everyone is busy in every slot of their hours."""
    durations = {
        f"P{k}": {f"T{(k + 3 * slot) % 40}": 5 for slot in range(k % 3, k % 3 + 4)}
        for k in range(40)
    }
    hours = {f"P{k}": [(5 * (k % 3), 5 * (k % 3) + 20)] for k in range(40)}
    problem = Problem(durations, job_hours=hours)
    assert check(problem, solve(problem, effort=0))

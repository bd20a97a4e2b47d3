"""The sweep and the search give valid, merged and reproducible plans."""

import pickle
import shutil
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import instances, taillard
from benchmarks.sites import clinic_day
from benchmarks.staffed_sites import fair, hiring, lab, school
from openshop import Problem, check, solve
from openshop._problem import changed, instance_of
from openshop._solve import effort_from, plan_for
from openshop._solvers.choice import Goal
from openshop._solvers.options import IS_COMPILED
from openshop._solvers.preemptive.schedule import schedule
from tests.support import ROOT, balanced_tables, problems, tables


def hard_problems():
    random = np.random.default_rng(0)
    return [
        Problem(instances.perturbed(random, 7, 0.9)),
        Problem(instances.perturbed(random, 5, 0) * 10**14),
        Problem(instances.balanced(random, 50, 99)),
        Problem(instances.scattered(random, 600, 5, 99)),
        Problem(instances.uniform(random, 30, 3, 50), copies=[9, 10, 10**20]),
        Problem(instances.uniform(random, 3, 900, 9)),
        instances.full_contest(random),
        instances.tight_contest(random),
    ]


@given(problems(tables(14, 5, 40) | balanced_tables()), st.integers(-5, 2**70))
def test_the_search_keeps_a_plan_valid_merged_and_no_worse(problem, seed):
    swept, searched = (solve(problem, effort=effort, seed=seed) for effort in (0, 0.03))
    assert searched.interruptions <= swept.interruptions
    for plan in (swept, searched):
        assert check(problem, plan)
        ends = {(each.job, each.machine, each.start + each.duration) for each in plan.segments}
        assert ends.isdisjoint((each.job, each.machine, each.start) for each in plan.segments)


@pytest.mark.parametrize("problem", hard_problems(), ids=repr)
def test_larger_shapes(problem):
    plan = solve(problem, seed=3)
    assert check(problem, plan)
    assert plan == solve(problem, seed=3)


def test_taillards_instances_reach_his_bounds_and_the_search_earns_its_keep():
    bounds = [bound for each in taillard.PUBLISHED.values() for *_, bound in each]
    swept = searched = 0
    for table, bound in zip(taillard.taillard(), bounds, strict=True):
        problem = Problem(table)
        plan = solve(problem)
        assert plan.makespan == bound
        assert check(problem, plan)
        swept += solve(problem, effort=0).interruptions
        searched += plan.interruptions
    assert searched < swept / (8 if IS_COMPILED else 1)


def test_the_seed_matters():
    problem = hard_problems()[0]
    assert solve(problem, seed=1).segments != solve(problem, seed=2).segments


def test_a_progress_callback_can_stop_the_search():
    problem, shares = hard_problems()[0], []

    def progress(share, *_):
        shares.append(share)
        return len(shares) == 3

    assert check(problem, plan_for(problem, None, Goal(), effort_from(10**9, 0, progress)))
    assert len(shares) == 3


SOLVE_ALL = """
import pickle, sys
from openshop import solve
from openshop._solvers.options import IS_COMPILED
assert not IS_COMPILED
problems = pickle.load(sys.stdin.buffer)
plans = [solve(each, effort=effort, seed=7) for each in problems for effort in (0, 0.03)]
plans += [solve(each, effort=0.005, rounds=True) for each in problems if each.interruptible]
pickle.dump(plans, sys.stdout.buffer)
"""


@pytest.mark.skipif(not IS_COMPILED, reason="the engine is not compiled")
def test_compiled_and_interpreted_plans_are_identical(tmp_path):
    binaries = shutil.ignore_patterns("*.so", "*.pyd")
    shutil.copytree(ROOT / "src" / "openshop", tmp_path / "openshop", ignore=binaries)
    given = hard_problems() + list(map(Problem, taillard.taillard([4, 7])))[::4]
    given += [changed(clinic_day(12, 1), start="9:00", breaks=["10:40-11:00"]), clinic_day(9, 2)]
    given += [Problem(**site) for site in (fair(12, 1), hiring(6, 1), school(10, 1), lab(14, 1))]
    child = subprocess.run(
        [sys.executable, "-c", SOLVE_ALL],
        input=pickle.dumps(given),
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        check=True,
    )
    compiled = [solve(each, effort=effort, seed=7) for each in given for effort in (0, 0.03)]
    compiled += [solve(each, effort=0.005, rounds=True) for each in given if each.interruptible]
    assert pickle.loads(child.stdout) == compiled


@pytest.mark.parametrize("table", taillard.taillard([7]))
def test_after_the_search_no_segment_waits_without_a_reason(table):
    operations = instance_of(Problem(table)).operations
    makespan = max(*map(sum, table), *map(sum, zip(*table, strict=True)))
    searched, swept = (schedule(operations, [1] * 7, makespan, effort) for effort in (0.2, 0))
    rows = list(zip(*searched.columns(), strict=True))
    for job, machine, _, start, _ in rows if searched.interruptions < swept.interruptions else ():
        ends = {row[3] + row[4] for row in rows if row[0] == job or row[1] == machine}
        assert start in {0, *ends}

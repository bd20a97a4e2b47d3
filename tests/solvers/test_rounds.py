"""Rounds, and the ways in which a slow sweep is helped."""

import json
import pickle
from decimal import Decimal
from functools import cache
from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import instances
from openshop import InputError, Problem, check, solve
from openshop._solvers.options import IS_COMPILED
from openshop._solvers.preemptive import schedule
from tests.support import balanced_tables, problems, tables

any_problem = problems(tables(9, 6, 40) | balanced_tables())


def require_valid_and_merged(plan):
    assert (verdict := check(plan.problem, plan)), verdict
    ends = {(each.job, each.machine, each.start + each.duration) for each in plan.segments}
    assert ends.isdisjoint((each.job, each.machine, each.start) for each in plan.segments)
    starts = [each.start for each in plan.segments]
    assert starts == sorted(starts)


@given(any_problem, st.integers(0, 9))
def test_rounds_keep_the_makespan_and_the_rental(problem, seed):
    usual = solve(problem, effort=0)
    greedy, searched = (solve(problem, rounds=True, effort=k, seed=seed) for k in (0, 0.01))
    for plan in (greedy, searched):
        require_valid_and_merged(plan)
        assert (plan.makespan, plan.rented) == (usual.makespan, usual.rented)
    assert len(searched.rounds) <= len(greedy.rounds)


@given(any_problem, st.booleans(), st.sampled_from([1, Decimal("0.25"), 10**14]))
def test_a_round_begins_wherever_a_segment_starts(problem, rounds, scale):
    problem = Problem([[time * scale for time in row] for row in problem.durations], copies=2)
    plan = solve(problem, rounds=rounds, effort=0)
    require_valid_and_merged(plan)
    expected = []
    for start, end in pairwise([*sorted({k.start for k in plan.segments}), plan.makespan]):
        pairs = sorted(k[:2] for k in plan.segments if k.start <= start < k.start + k.duration)
        expected.append((start, end - start, tuple(pairs)))
    assert list(plan.rounds) == plan.rounds[:] == expected
    assert pickle.loads(pickle.dumps(plan)) == plan


@cache
def fewest_rounds(table):
    """Every matching, for every duration."""
    counts = [
        1 + fewest_rounds(tuple(map(tuple, table - time * np.eye(3, dtype=int)[list(order)])))
        for order in permutations(range(3))
        for time in range(1, 1 + min(table[job][order[job]] for job in range(3)))
    ]
    return min(counts, default=0)


@given(st.lists(st.tuples(st.permutations(range(3)), st.integers(1, 3)), min_size=1, max_size=5))
def test_tiny_tables_get_the_fewest_rounds(layers):
    table = sum(time * np.eye(3, dtype=int)[order] for order, time in layers)
    plan = solve(Problem(table), rounds=True, effort=0.05)
    assert len(plan.rounds) == fewest_rounds(tuple(map(tuple, table)))


@pytest.mark.skipif(not IS_COMPILED, reason="the engine is not compiled")
def test_the_search_finds_the_permutations_that_made_a_table():
    random = np.random.default_rng(0)
    given = [Problem(instances.permutations(random, 12, 12, 10**4)) for _ in range(4)]
    greedy = sum(len(solve(k, rounds=True, effort=0).rounds) for k in given)
    assert sum(len(solve(k, rounds=True).rounds) for k in given) <= 4 * 12 < greedy


def test_slack_is_used_to_finish_operations_in_one_round():
    table = instances.uniform(np.random.default_rng(0), 40, 40, 10**6)
    plan = solve(Problem(table), rounds=True, effort=0)
    assert check(plan.problem, plan) and len(plan.rounds) < 3 * 40


def test_long_lists_stay_in_order():
    table = instances.uniform(np.random.default_rng(0), 300, 3, 10**6)
    require_valid_and_merged(solve(Problem(table), rounds=True, effort=0))


@pytest.mark.parametrize("rule", [{"interruptible": False}, {"travel": 1}])
def test_rounds_are_refused_with_whole_visits(rule):
    with pytest.raises(InputError, match="can't go with whole visits"):
        solve(Problem([[1]], **rule), rounds=True)


def test_the_command_lists_the_rounds(run, file, tmp_path):
    problem = file('{"durations": {"a": {"x": 3, "y": 1}, "b": {"x": 1, "y": 3}}}')
    text = " ".join(run("solve", problem, "--rounds", "-o", tmp_path / "plan.json").out.split())
    assert "in 2 rounds" in text and text.endswith("1 0 3 a->x, b->y 2 3 1 a->y, b->x")
    rounds = json.loads((tmp_path / "plan.json").read_text("utf-8"))["rounds"]
    assert rounds[1] == {"start": 3, "duration": 1, "pairs": [["a", "y"], ["b", "x"]]}
    assert run("check", problem, tmp_path / "plan.json").code == 0
    assert "rounds" not in json.loads(run("solve", problem, "--to", "json").out)


@given(any_problem, st.integers(1, 12), st.sampled_from([0, 0.01]))
def test_peeling_can_finish_a_sweep_at_any_point(problem, finished, effort):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(schedule, "OPERATIONS_PER_CALL", finished)
        patch.setattr(schedule, "SLOW_PATHS", 0)
        patch.setattr(schedule, "PATIENCE", 0)
        require_valid_and_merged(solve(problem, effort=effort))


@given(problems(tables(20, 12, 40) | balanced_tables()), st.integers(1, 12))
def test_a_sweep_can_get_its_index_at_any_point(problem, finished):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(schedule, "OPERATIONS_PER_CALL", finished)
        patch.setattr(schedule, "SLOW_SCAN", 0)
        patch.setattr(schedule, "MIN_INDEXED", 0)
        require_valid_and_merged(solve(problem, effort=0))


@pytest.mark.skipif(not IS_COMPILED, reason="the engine is not compiled")
@pytest.mark.parametrize("make", [instances.permutations, instances.scaled])
def test_a_sparse_table_without_slack_is_peeled(make):
    problem = Problem(make(np.random.default_rng(0), 11_000))
    plan = solve(problem, effort=0)
    assert check(problem, plan) and len(plan.rounds) < 200

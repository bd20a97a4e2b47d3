"""A packing, when one is found, fits; and an exact one is found where many exist."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from openshop import Problem, solve
from openshop._solvers.preemptive.packing import pack
from openshop._solvers.random_generator import RandomGenerator


@given(st.lists(st.integers(1, 50), min_size=4, max_size=20), st.integers(2, 4), st.integers(0, 2))
def test_a_packing_fits(durations, copies, running):
    room = max(*durations, -(-sum(durations) // copies))
    copy_of = pack(durations, running, copies, room, RandomGenerator(1))
    for copy in set(copy_of):
        assert sum(time for time, at in zip(durations, copy_of, strict=True) if at == copy) <= room
    assert copy_of[:running] in ([], list(range(running)))


def test_finds_an_exact_half():
    assert pack(list(range(1, 41)), 0, 2, 410, RandomGenerator(1))


def test_the_search_splits_tight_machines_exactly():
    random = np.random.default_rng(0)
    halves = [np.diff([0, *sorted(random.choice(10**4, 19, False) + 1), 10**4 + 1]) for _ in "ab"]
    plan = solve(Problem(np.concatenate(halves)[:, None], copies=2), effort=0.05)
    assert plan.interruptions == 0

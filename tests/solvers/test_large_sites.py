"""What the engine does for sites with staff that are too large to enumerate."""

from array import array
from collections import Counter
from itertools import combinations, permutations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.staffed_sites import fair, hiring, lab, school
from openshop import Problem, Visit, check, solve
from openshop._solvers.options import seeded
from openshop._solvers.whole.bins import Item, Packing
from openshop._solvers.whole.cliques import Core
from openshop._solvers.whole.sequence import Sequence

HOLDS = st.sets(st.integers(0, 4), min_size=1, max_size=3).map(sorted).map(tuple)
TESTS = st.lists(st.tuples(HOLDS, st.integers(1, 30)), min_size=2, max_size=6)


def finish(tests, order):
    free = Counter()
    for holds, length in map(tests.__getitem__, order):
        end = max(free[k] for k in holds) + length
        free.update({k: end - free[k] for k in holds})
    return max(free.values())


def sequence_of(tests):
    holds, lengths = map(list, zip(*tests, strict=True))
    return Sequence(Core(list(range(len(tests))), holds, lengths), seeded(1))


@given(TESTS)
def test_a_task_is_inserted_at_its_best_place(tests):
    sequence, (*others, last) = sequence_of(tests), range(len(tests))
    for task in others:
        sequence.insert(task)
    order = list(sequence.order[:last])
    best = min(finish(tests, [*order[:at], last, *order[at:]]) for at in range(len(tests)))
    assert sequence.insert(last) == best == finish(tests, sequence.order)


@given(TESTS)
def test_the_best_order_is_found(tests):
    sequence = sequence_of(tests)
    sequence.adopt(array("i", range(len(tests))))
    sequence.run(100_000, 3.0, 0)
    best = min(finish(tests, order) for order in permutations(range(len(tests))))
    assert sequence.best == best == finish(tests, sequence.best_order)


@given(TESTS)
def test_the_bound_has_the_heaviest_set_of_visits_that_all_clash(tests):
    visits = [Visit(f"T{at}", [f"M{k}" for k in own], t) for at, (own, t) in enumerate(tests)]
    groups = (group for size in range(len(tests)) for group in combinations(tests, size + 1))
    heaviest = max(
        sum(length for _, length in group)
        for group in groups
        if all(set(one) & set(other) for (one, _), (other, _) in combinations(group, 2))
    )
    assert solve(Problem(visits=visits), effort=0).lower_bound >= heaviest


@given(st.lists(st.lists(st.integers(1, 900), min_size=1, max_size=3), min_size=2, max_size=4))
def test_bins_that_can_be_filled_to_the_brim_are(bins):
    """Each item may go to the bin that it is taken from, or to the first two."""
    items = [Item(size, {0, 1, at}) for at, sizes in enumerate(bins) for size in sizes]
    packing = Packing(items, [0] * len(items), dict(enumerate(map(sum, bins))), seeded(1))
    while packing.work < 10**7 and packing.relieve():
        pass
    loads = [0] * len(bins)
    for item, place in zip(items, packing.places, strict=True):
        assert place in item.bins
        loads[place] += item.size
    assert loads == list(map(sum, bins))


def test_pools_that_overlap_are_bounded_together():
    pools = {"Left": ["A", "B"], "Right": ["B", "C"], "Idle": list("DEFG")}
    visits = [Visit(f"J{k}", ["Left", "Right"][k % 2], 1) for k in range(300)]
    problem = Problem(visits=[*visits, Visit("One", "Idle", 1)], pools=pools)
    assert solve(problem, effort=0).lower_bound == len(visits) // 3


def test_the_bound_of_a_pool_leaves_time_for_rests():
    visits = [Visit(f"J{k}", "Staff", 1) for k in range(200)]
    rests = {name: [(10, 20, 60)] for name in "AB"}
    problem = Problem(visits=visits, pools={"Staff": ["A", "B"]}, machine_rests=rests)
    assert solve(problem, effort=0).lower_bound == len(visits) // 2 + 10


@pytest.mark.parametrize(("kind", "size"), [(fair, 40), (hiring, 20), (school, 40), (lab, 60)])
def test_generated_sites_get_valid_plans_whatever_the_workers(kind, size):
    site = kind(size, 3)
    Random(1).shuffle(site["visits"])
    problem = Problem(**site)
    plan = solve(problem, effort=0.1, workers=1)
    assert (verdict := check(problem, plan)), verdict
    assert solve(problem, effort=0.1, workers=3) == plan


def test_members_of_a_pool_share_its_work_where_the_finish_leaves_a_choice():
    visits = [Visit(f"J{k}", "Staff", 1 + k % 3) for k in range(60)]
    problem = Problem(visits=[*visits, Visit("Long", "Hall", 200)], pools={"Staff": list("ABCD")})
    loads = Counter()
    for visit in solve(problem, effort=0.1).visits:
        loads[visit.machines[0]] += visit.duration
    assert {loads[member] for member in "ABCD"} == {sum(k.duration for k in visits) // 4}

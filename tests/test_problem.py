"""A Problem is valid once built, immutable, and the same however it was given."""

import pickle
from datetime import timedelta
from decimal import Decimal, localcontext

import pytest

from openshop import InputError, Note, OpenShopError, Problem, solve


def test_defaults():
    problem = Problem([[3, 1], [0, 2]], prices=[None, 7])
    assert problem.jobs == problem.machines == ("1", "2")
    assert (problem.copies, problem.rentable) == ((1, 1), (0, 1))
    assert (problem.budget, problem.step) == (0, 1)
    assert problem.durations == [(3, 1), (0, 2)]


def test_a_mapping_equals_its_table():
    mapping = Problem({"a": {"x": 1}, "b": {"y": 3, "x": 2}}, prices={"y": 4})
    table = Problem([[1, None], [2, 3]], jobs=["a", "b"], machines=["x", "y"], prices=[None, 4])
    assert mapping == table
    assert hash(mapping) == hash(table)
    assert mapping != Problem({"a": {"x": 1}, "b": {"y": 3, "x": 1}}, prices={"y": 4})


def test_is_immutable():
    rows = [[1, 2]]
    problem = Problem(rows)
    rows[0][0] = 9
    assert problem.durations == [(1, 2)]
    with pytest.raises(AttributeError):
        problem.budget = 5


def test_pickles():
    problem = Problem({"Zoë": {"x": 1.5}}, prices=2.25, budget=9, copies=2, rentable=3, step=0.5)
    assert pickle.loads(pickle.dumps(problem)) == problem


def test_the_step_is_the_finest_place_in_use():
    assert Problem([[1.5, 0.25]]).step == Decimal("0.01")
    assert Problem([[0.1 + 0.2]]).durations == [(Decimal("0.3"),)]
    assert type(solve(Problem([[2.0]])).makespan) is int


def test_rounding_is_noted():
    with pytest.warns(Note, match="rounded to 6 places"):
        assert Problem([[1 / 3]]).durations == [(Decimal("0.333333"),)]
    with pytest.warns(Note, match="rounded up to steps of 5"):
        assert Problem([[11, 5]], step=5).durations == [(15, 5)]


def test_the_callers_decimal_context_does_not_matter():
    with localcontext(prec=2):
        plan = solve(Problem([[1234.5, 1111.25]]))
    assert plan.makespan == Decimal("2345.75")


@pytest.mark.parametrize(
    "cell", ["1:30", "90 min", "1h30", "1.5 h", "1 h 30 min", "1:30:00", timedelta(hours=1.5)]
)
def test_times_mean_minutes(cell):
    assert Problem([[cell]]).durations == [(90,)]


@pytest.mark.parametrize(
    ("durations", "terms", "message"),
    [
        ([[1, -2]], {}, "job 1, machine 2: '-2' is negative"),
        ([[1], [float("inf")]], {}, "job 2, machine 1: .* not a finite number"),
        ([[float("nan")]], {}, "not a finite number"),
        ([[1, "soon"]], {}, "'soon' is not a number"),
        ([[True]], {}, "not a number"),
        ([[1, 2], [3]], {}, "job 2 has 1 duration, but job 1 has 2"),
        ([], {}, "no jobs"),
        ([1, 2], {}, "must be a list"),
        ("12", {}, "must be a list"),
        ([[2**62, 2**62]], {}, "too large"),
        ([[10**5000]], {}, "too large"),
        ([[1]], {"prices": [1, 2]}, "prices: 2 values for 1 machine"),
        ([[1]], {"budget": -1}, "budget: '-1' is negative"),
        ([[1]], {"copies": 1.5}, "not a whole number"),
        ([[1]], {"copies": 0}, "has work, but no copy"),
        ([[1]], {"rentable": 1}, "has no price"),
        ([[1]], {"step": 0}, "must be above 0"),
        ([[1], [1]], {"jobs": ["a", "a"]}, "two jobs are named 'a'"),
        ({"a": {"Darts": 1}}, {"prices": {"Dart": 1}}, "the nearest is 'Darts'"),
    ],
)
def test_bad_input_is_refused_with_its_place(durations, terms, message):
    with pytest.raises(InputError, match=message) as caught:
        Problem(durations, **terms)
    assert isinstance(caught.value, ValueError)
    assert isinstance(caught.value, OpenShopError)

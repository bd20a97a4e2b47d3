"""`problem.replace` gives what the same arguments, with some of them changed, would give."""

import copy
import inspect
import pickle
import tracemalloc
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from openshop import InputError, Problem, Visit, read
from openshop._problem import reading_of, title_of
from tests.support import DATA, EXAMPLES

PANEL = [Visit("1", ["P", "1"], 7, "Talk"), Visit("2", "P", 2.5, hours="9:30-11:00")]
VALUES = {
    "durations": [
        [[3, 1], [3, 1]],
        [[1.5, 0], [7, 12]],
        np.array([[4.25, 1, 0], [0, 2, 6], [1, 1, 1]]),
        sparse.csr_array([[0, 11], [4, 0]]),
        {"2": {"2": 4}, "1": {"1": 2.5, "2": 8}},
        pd.DataFrame({"Name": ["1", "2"], "1 (hours)": [0.5, 1], "2 (hours)": [1, 0.25]}),
    ],
    "visits": [[Visit("1", "1", 3), Visit("2", ["1", "2"], 4, at=10)], PANEL],
    "prices": [3, [2.5, None], {"2": 7}],
    "budget": [0, 9.5],
    "copies": [2, {"1": 3}],
    "rentable": [0, {"2": 2}],
    "jobs": [["1", "2"], ["2", "1"], ["2", "1", "3"]],
    "machines": [["2", "1"], ["1", "2", "3"], ["x", "y"]],
    "step": [5, 0.5, 2],
    "interruptible": [True, False],
    "job_hours": [{"1": [(0.5, 200)]}, {"2": "9:30-12:00"}],
    "machine_hours": [{"1": "10:00-"}, {"2": [(3, None)]}],
    "changeover": [0.25, {"1": 3}],
    "travel": [1.5, 3],
    "order": [[["1", "2"]]],
    "start": ["9:00", "8:15"],
    "breaks": [["9:10-9:20"]],
    "ranks": [1, {"1": {"1": 2}}],
    "end": [301, "14:00"],
    "min_visits": [2],
    "max_visits": [2, {"1": 3}],
    "max_visitors": [3],
    "fixed": [{"1": {"1": 10}}, {"1": {"1": "10:00"}}],
    "places": [["A", "B"], {"1": "A"}],
    "travel_between": [0.75, {"A": {"B": 3}}],
    "date": ["2027-03-09"],
    "pools": [{"P": ["2", "3"]}, {"P": ["2"]}],
    "each_time": ["same"],
    "never": [{"1": ["3"]}],
    "job_rests": [{"1": [(10, "11:00", "12:00")]}],
    "machine_rests": [{"2": [(3, 20, 41)]}],
    "min_visitors": [1],
    "compact": [True, ["1"]],
    "days": [["2027-03-09 09:00-15:00"], ["2027-03-09 08:00-12:00", "2027-03-11 09:00-12:00"]],
    "max_days": [1],
    "job_details": [{"1": {"email": "a@example.org"}}],
    "machine_details": [{"2": {"Floor": 2}}],
    "title": ["Fair"],
    "time_zone": ["Europe/London"],
}
DISPLACED = {"durations": ["visits"], "visits": ["durations"], "days": ["start", "end", "date"]}


def outcome(make, arguments):
    """The problem, or None if it is refused."""
    try:
        return make(**arguments)
    except InputError:
        return None


def attributes(problem):
    return problem and {name: getattr(problem, name) for name in VALUES}


def test_every_argument_has_values_to_try():
    assert VALUES.keys() == inspect.signature(Problem).parameters.keys()


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.randoms(use_true_random=True))
def test_any_chain_of_changes_equals_building_anew(random):
    arguments = random.choice(
        [{"durations": k} for k in VALUES["durations"]]
        + [{"visits": PANEL, "pools": VALUES["pools"][0], "start": "9:00"}]
    )
    problem = Problem(**arguments)
    for name in random.choices(list(VALUES), k=40):
        change = {name: random.choice([None, *VALUES[name], *VALUES[name]])}
        gone = DISPLACED.get(name, []) if change[name] is not None else []
        anew = {k: v for k, v in (arguments | change).items() if k not in gone}
        loses_clock = problem.start and not (anew.get("start") or anew.get("days"))
        if loses_clock and isinstance(anew.get("durations"), pd.DataFrame):
            continue  # A table in hours stays in minutes once it has had a clock.
        if random.random() < 0.2:
            problem = pickle.loads(pickle.dumps(problem))
        expected, got = outcome(Problem, anew), outcome(problem.replace, change)
        assert attributes(got) == attributes(expected), (arguments, change)
        if got:
            problem, arguments = got, anew


def test_what_followed_from_an_argument_goes_with_it():
    problem = Problem([[3, 1]], travel=0.5, prices=[2, None])
    assert (problem.step, problem.interruptible, problem.rentable) == (
        Decimal("0.1"),
        False,
        (1, 0),
    )
    plain = problem.replace(travel=None, prices=[None, 4])
    assert (plain.step, plain.interruptible, plain.rentable) == (1, True, (0, 1))
    assert problem.__replace__(budget=9) == problem.replace(budget=9) != problem


def test_the_callers_objects_may_change_or_be_used_up():
    prices, hours = np.array([3, 7]), {"1": [[0, 50]]}
    problem = Problem([[3, 1]], prices=prices, job_hours=hours, order=iter([iter("12")]))
    prices[0], hours["1"][0][1] = 9, 60
    assert problem.replace() == copy.deepcopy(problem).replace() == problem


def test_names_of_any_type_still_pickle():
    class Name:
        def __str__(self):
            return "Ann"

    problem = Problem([[3]], jobs=[Name()], machines={"Oak": 1}.keys(), prices=pd.Series([2.5]))
    assert pickle.loads(pickle.dumps(problem)).replace() == problem


def test_a_pickle_of_1_3_keeps_its_arguments():
    problem = pickle.loads((DATA / "problem-1.3.pickle").read_bytes())
    expected = Problem({"Zoë": {"x": 7}}, start="8:00", job_hours={"Zoë": "10:00-"})
    assert problem.replace(start="8:00", step=None, prices=None) == expected


def test_refusals_name_the_way_out():
    problem = Problem([[3]], days=["2027-03-09 09:00-15:00"])
    with pytest.raises(InputError, match="'budjet'; the nearest is 'budget'"):
        problem.replace(budjet=1)
    with pytest.raises(InputError, match="days=None"):
        problem.replace(start="10:00")
    assert problem.replace(start="10:00", days=None) == Problem([[3]], start="10:00")


@pytest.mark.parametrize(
    ("name", "options", "change"),
    [
        ("school.xlsx", {}, {"travel": 2}),
        ("fair.xlsx", {}, {"changeover": 0.5}),
        ("fair.xlsx", {"step": 7}, {"step": 1}),
        ("interviews.json", {}, {"budget": 5}),
        ("party.csv", {"machines": "party-machines.csv", "step": 20}, {"step": None}),
        ("clinic.csv", {"machines": "clinic-machines.csv", "start": "8:00"}, {"start": "7:30"}),
        (
            "signup.csv",
            {"machines": "signup-teachers.csv", "start": "17:00", "duration": 10},
            {"start": "16:30"},
        ),
    ],
)
def test_a_problem_that_was_read_equals_reading_anew(name, options, change, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    problem, expected = read(name, **options), read(name, **options | change)
    for each in (problem, pickle.loads(pickle.dumps(problem))):
        got = each.replace(**change)
        assert attributes(got) == attributes(expected) != attributes(problem)
        assert title_of(got) == title_of(expected)
        assert (reading_of(got) or ())[:6] == (reading_of(expected) or ())[:6]


def test_what_tables_say_follows_new_names_and_durations(file):
    visits = file("Parent,Teacher,Minutes,About\nAnn,Oak,5,Maths\nBo,Elm,10,Art\n")
    hosts = file("Teacher,Room,Price,Email\nOak,12,3,oak@example.org\nElm,14,7,\n", "hosts.csv")
    problem = read(visits, machines=hosts)
    renamed = problem.replace(machines=["Ash", "Fir"])
    assert (renamed.prices, list(renamed.machine_details)) == ((3, 7), ["Ash"])
    assert reading_of(renamed).rooms == {"Ash": "Room 12", "Fir": "Room 14"}
    assert reading_of(renamed).labels["Bo", "Fir"] == "Art"
    doubled = problem.replace(durations=2 * np.array(problem.durations))
    assert (doubled.jobs, doubled.durations) == (problem.jobs, [(10, 0), (0, 20)])
    fewer = problem.replace(durations={"Cy": {"Elm": 5}})
    assert (fewer.prices, reading_of(fewer).rooms) == ((7,), {"Elm": "Room 14"})


def test_a_visit_is_added_to_those_that_were_read():
    fair = read(EXAMPLES / "fair.xlsx")
    more = fair.replace(visits=[*fair.visits, fair.visits[0]._replace(job="Late entry")])
    assert (more.jobs, more.machines) == ((*fair.jobs, "Late entry"), fair.machines)
    assert (more.job_details, more.never) == (fair.job_details, fair.never)


def test_sparse_durations_stay_sparse():
    problem = Problem(sparse.eye_array(5000) * 3, prices=1)
    tracemalloc.start()
    rounded = problem.replace(step=2, budget=5)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert rounded.durations[7][7] == 4 and peak < 5000 * 5000 // 4

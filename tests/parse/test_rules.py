"""How rules are stated, refused, saved and checked."""

import json
import pickle
from datetime import time, timedelta
from decimal import Decimal

import pytest

from openshop import InputError, Note, Problem, check, read, solve, write
from openshop._check.claim import Claim
from openshop._checker import judge
from openshop._problem import changed

VISITS = {"Ann": {"X": 10, "Y": 20, "Z": 5}, "Bo": {"X": 10}}
SEGMENTS = [(0, 0, 0, 0, 10), (1, 0, 0, 12, 10), (0, 1, 0, 12, 20), (0, 2, 0, 40, 5)]


@pytest.mark.parametrize(
    ("given", "spans"),
    [
        ([(30, 60), (0, 30), (50, 70), (80, None)], ((0, 70), (80, None))),
        ((5, 9), ((5, 9),)),
        ("0-30; 45-", ((0, 30), (45, None))),
        ("8:00-12:00, 13:00-17:00", ((0, 420),)),
        ("10:30-", ((90, None),)),
        ("-10:30", ((0, 90),)),
        ("9am to 11:30 AM and 2-3pm", ((0, 150), (240, 300))),
        ([("9:15", time(10)), (time(11), None)], ((15, 60), (120, None))),
        ("day 2 9:00-12:00", ((1380, 1560),)),
        ([(timedelta(hours=1), float("inf"))], ((60, None),)),
    ],
)
def test_hours(given, spans):
    problem = Problem(VISITS, job_hours={"Ann": given}, start="9:00", breaks=["12:00-1:00pm"])
    assert problem.job_hours == {"Ann": spans} and not problem.interruptible
    assert pickle.loads(pickle.dumps(problem)) == problem == changed(problem)
    assert problem != changed(problem, job_hours=None)


def test_hours_repeat_only_where_a_break_spans_midnight():
    terms = {"machine_hours": {"1": "9:00-10:00"}, "start": "9:00"}
    problem = Problem([[40]] * 3, breaks=["17:00-9:00"], **terms)
    assert [segment.start for segment in solve(problem).segments] == [0, 480, 960]
    assert pickle.loads(pickle.dumps(problem)) == problem
    assert Problem([[40]], breaks=["17:00-23:00"], **terms).machine_hours == {"1": ((0, 60),)}


def test_a_night_shift():
    with pytest.warns(Note, match="next day"):
        problem = Problem(VISITS, job_hours={"Bo": "23:00-2:00"}, start="22:00")
    assert problem.job_hours["Bo"] == ((60, 240),)


def test_a_break_of_thirteen_hours_gets_a_note():
    with pytest.warns(Note, match="lasts 13 hours"):
        Problem(VISITS, start="11:00", breaks=["12:00-1:00"])


def test_rules_refine_the_step_unless_it_is_given():
    problem = Problem([[1, 1]], travel=0.25)
    assert (problem.step, solve(problem).makespan) == (Decimal("0.01"), Decimal("2.25"))
    with pytest.warns(Note, match="rounded to steps of 5"):
        problem = Problem([[5, 5]], travel=2, job_hours={"1": [(1, 29)]}, step=5)
    assert (problem.travel, problem.job_hours["1"]) == (5, ((5, 25),))


def test_a_step_that_does_not_divide_the_day():
    problem = Problem([[7]] * 9, step=7, interruptible=False, start="9:00", breaks=["9:20-9:00"])
    assert check(problem, solve(problem))


def test_no_rule_in_use_leaves_a_problem_interruptible():
    assert Problem(VISITS, travel=0, order=[], job_hours={}, changeover=0) == Problem(VISITS)


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"job_hours": {"Anne": []}}, "job_hours: no job is named 'Anne'; the nearest is 'Ann'"),
        ({"machine_hours": {"X": [(9, 3)]}}, "machine 'X': the span '9-3' ends before it begins"),
        ({"job_hours": {"Bo": "12:00-9:30"}, "start": "9:00"}, "ends before it begins"),
        ({"job_hours": {"Bo": "9:00-12:00"}}, "need a start"),
        ({"job_hours": {"Bo": [(-1, 3)]}}, "job 'Bo': '-1' is negative"),
        ({"job_hours": {"Bo": [(1, 2, 3)]}}, "is not a span"),
        ({"job_hours": {"Bo": "mornings"}}, "'mornings' is not a span"),
        ({"job_hours": {"Bo": 5}}, "must be a list"),
        ({"job_hours": [(0, 5)]}, "job_hours must be {name"),
        ({"order": [("X", "Y"), ("Y", "Z", "X")]}, "order has a cycle: '"),
        ({"order": [("X", "W")]}, "order: no machine is named 'W'"),
        ({"order": [("X",)]}, "needs two machines"),
        ({"travel": -1}, "travel: '-1' is negative"),
        ({"changeover": {"X": "soon"}}, "changeover, machine 'X': 'soon' is not a number"),
        ({"travel": 1, "interruptible": True}, "travel needs whole visits"),
        ({"interruptible": "no"}, "neither true nor false"),
        ({"travel": 10**18}, "the rules' times are too large"),
        ({"job_hours": {"Bo": (0, 10**9)}, "start": "9:00", "breaks": "1pm-2pm"}, "1,000 days"),
    ],
)
def test_bad_rules(terms, message):
    with pytest.raises(InputError) as caught:
        Problem(VISITS, **terms)
    assert message in str(caught.value)


def test_limits():
    with pytest.raises(InputError, match="the limit is 100,000"):
        Problem([[1] * 400] * 400, interruptible=False)
    with pytest.raises(InputError, match="the limit is 1,000"):
        Problem([[1] * 1001], travel=1)
    with pytest.raises(InputError, match="the limit is 100"):
        Problem([[1] * 101], order=[range(1, 102)])


@pytest.mark.parametrize("key", ["travell", "job-hours", "Changeover"])
def test_a_misspelt_key_is_refused(key, file):
    with pytest.raises(InputError, match=f"'{key}' is unknown; the nearest is '{key[:3].lower()}"):
        read(file(json.dumps({"durations": VISITS, key: 5})))


@pytest.mark.parametrize(
    ("kept", "broken", "fault"),
    [
        ({"travel": 2}, {"travel": 3}, "follows X with a gap of 2, but travel takes 3"),
        ({"changeover": {"X": 2}}, {"changeover": {"X": 3}}, "during the changeover of 3"),
        ({"order": ["X", "Z"]}, {"order": ["Z", "Y"]}, "out of order: Z comes first"),
        ({"job_hours": {"Bo": (12, 22)}}, {"job_hours": {"Bo": (13, 99)}}, "hours of Bo"),
        (
            {"machine_hours": {"Y": [(0, 20), (20, 32)]}},
            {"machine_hours": {"Y": [(0, 20), (21, 99)]}},
            "outside the hours of Y",
        ),
        (
            {"start": "9:00", "breaks": ["9:32-10:00"]},
            {"start": "9:00", "breaks": ["9:31-10:00"]},
            "Ann on Y, from 12 to 32, spans a break",
        ),
        (
            {"start": "9:00", "breaks": ["9:40-9:00"], "machine_hours": {"Z": "9:00-9:05"}},
            {"start": "9:00", "breaks": ["9:40-9:00"], "machine_hours": {"Z": "9:00-9:04"}},
            "outside the hours of Z",
        ),
    ],
)
def test_each_rule_rejects_a_plan_that_only_it_forbids(kept, broken, fault):
    jobs, machines, _, starts, durations = zip(*SEGMENTS, strict=True)
    without_copies = Claim(jobs, machines, None, starts, durations, rented=[0, 0, 0])
    for verdict_on in (lambda k: check(k, SEGMENTS), lambda k: judge(k, without_copies)):
        assert verdict_on(Problem(VISITS, interruptible=False, **kept))
        verdict = verdict_on(Problem(VISITS, interruptible=False, **broken))
        assert not verdict and fault in verdict.message


def test_the_order_holds_past_a_machine_that_is_skipped():
    problem = Problem([[1, 0, 1]], order=[(1, 2), (2, 3)])
    assert "out of order" in check(problem, [(0, 2, 0, 0, 1), (0, 0, 0, 1, 1)]).message


def test_the_checker_on_whole_visits():
    problem = Problem([[2], [2], [2]], copies=2, interruptible=False)
    first = [(0, 0, 0, 0, 2), (1, 0, 1, 0, 2)]
    assert "makespan 4 is optimal" in check(problem, [*first, (2, 0, 0, 2, 2)]).message
    late = check(problem, [*first, (2, 0, 0, 5, 2)])
    assert late and "at most 3 above" in late.message and "optimal" not in late.message
    cut = check(problem, [*first, (2, 0, 0, 2, 1), (2, 0, 0, 4, 1)])
    assert not cut and "interrupted at 3" in cut.message


@pytest.mark.or_tools
def test_outputs_use_the_problems_clock(tmp_path):
    plan = solve(Problem(VISITS, travel=5, start="9:00", breaks=["9:20-9:30"]))
    write(plan, tmp_path / "plan.json")
    saved = json.loads((tmp_path / "plan.json").read_text("utf-8"))
    assert saved["clock_finish"] == "09:55"
    assert (saved["waiting"], saved["lower_bound"], saved["optimal"]) == (10, 45, True)


def test_the_command_takes_the_rules(run, file, tmp_path):
    table, plan = file("Who,X,Y\nAnn,10,20\nBo,10,\n"), tmp_path / "plan.csv"
    rules = ["--travel", "5 min", "--changeover", 2, "--order", "Y, X", "--start", "9:00"]
    assert "Finish at 09:35" in run("solve", table, *rules, "-o", plan).out
    assert run("check", table, plan, *rules, "--deadline", "9:35").code == 0
    assert run("check", table, plan, "--order", "X,Y").code == 1
    assert '"makespan": 35' in run("curve", table, *rules, "--to", "json").out
    impossible = run(
        "solve", table, "--no-interruptions", "--start", "9:00", "--break", "9:15-9:00"
    )
    assert impossible.code == 1 and "there is no plan" in impossible.err

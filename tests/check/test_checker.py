"""For each rule, a wrong answer that only that rule rejects."""

from types import SimpleNamespace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from openshop import InputError, Problem, check, solve
from openshop._check import feasibility, optimality
from tests.support import problems

PROBLEM = Problem([[3, 1], [3, 1]], prices=[3, 7], budget=9)
SEGMENTS = [(0, 0, 0, 0, 3), (1, 1, 0, 0, 1), (1, 0, 1, 1, 3), (0, 1, 0, 3, 1)]
UNRENTED = [(0, 0, 0, 0, 3), (1, 1, 0, 0, 1), (1, 0, 0, 3, 3), (0, 1, 0, 3, 1)]


def answer(changes=(), segments=SEGMENTS, **totals):
    segments = list({**dict(enumerate(segments)), **dict(changes)}.values())
    return SimpleNamespace(segments=segments, **{"makespan": 4, "rented": (1, 0), **totals})


WRONG = [
    ("_rents_what_is_offered", answer(rented=(2, 0)), "only 1 can be rented"),
    ("require_within_budget", answer(rented=(1, 1)), "costs 10, but the budget is 9"),
    ("_stays_inside_the_makespan", answer({3: (0, 1, 0, 4, 1)}), "ends at 5, after"),
    ("_stays_inside_the_makespan", answer({4: (0, 1, 0, 4, 0)}), "has no length"),
    ("_does_the_work", answer({0: (0, 0, 0, 0, 2)}), "job 1 gets 2 on machine 1, but needs 3"),
    (
        "_keeps_jobs_in_one_place",
        answer({3: (0, 1, 0, 2, 1)}),
        "job 1 is on machine 1 and on machine 2 at once, at time 2",
    ),
    ("_keeps_copies_to_one_job", answer({2: (1, 0, 0, 1, 3)}), "both on copy 1 of machine 1"),
    ("_keeps_copies_to_one_job", answer({2: (1, 0, 2, 1, 3)}), "neither owned nor rented"),
    ("_states_its_totals", answer(cost=2), "states cost '2'"),
    ("_states_its_totals", answer(interruptions=1), "states interruptions '1'"),
    ("require_optimal", answer(makespan=5), "5 is not optimal"),
    ("require_optimal", answer(segments=UNRENTED, makespan=6, rented=(0, 0)), "cost of 3"),
    ("require_optimal", answer(deadline=6), "one for 0 meets the deadline"),
    ("require_optimal", answer(deadline=5, makespan=5), "4 is possible for a cost of 3"),
]


@pytest.mark.parametrize(("rule", "plan", "message"), WRONG)
def test_only_its_own_rule_rejects_a_wrong_answer(rule, plan, message, monkeypatch):
    verdict = check(PROBLEM, plan)
    assert not verdict
    assert message in verdict.message
    monkeypatch.setattr(
        optimality if hasattr(optimality, rule) else feasibility, rule, lambda *_: None
    )
    assert check(PROBLEM, plan)


def test_only_capacity_rejects_a_crowd_where_copies_are_not_told_apart(run, file, monkeypatch):
    problem = file("2 2 9\n3 7\n2 1 3 2 1\n2 1 3 2 1\n")
    crowd = file("4\n00\n4\n1 1 0 3\n2 2 0 1\n2 1 1 3\n1 2 3 1\n", "answer")
    assert "machine 1 has 1 copy, but at time 1 serves 2 jobs" in run("check", problem, crowd).out
    monkeypatch.setattr(feasibility, "_keeps_machines_within_capacity", lambda _: None)
    assert run("check", problem, crowd).code == 0


@pytest.mark.parametrize(
    ("segment", "message"),
    [
        ((2, 0, 0, 0, 3), "job 3, which doesn't exist"),
        ((0, -1, 0, 0, 3), "doesn't exist"),
        ((0, 0, 0, -1, 3), "is negative"),
        ((0, 0, 0, 0.5, 3), "not in whole steps"),
        ((0, 0, 0, "x", 3), "not a number"),
    ],
)
def test_a_segment_must_make_sense(segment, message):
    assert message in check(PROBLEM, answer({0: segment})).message


def test_work_that_was_not_asked_for_is_wrong():
    verdict = check(Problem([[0, 0], [0, 2]]), [(0, 0, 0, 0, 1), (1, 1, 0, 0, 2)])
    assert verdict == (False, "job 1 gets 1 on machine 1, but needs 0")


def test_accepts_bare_segments_touching_ones_and_a_dearer_rental():
    assert check(PROBLEM, SEGMENTS)
    assert check(PROBLEM, answer({0: (0, 0, 0, 0, 1), 4: (0, 0, 0, 1, 2)}))
    assert check(Problem([[3, 1], [3, 1]], prices=[3, 7], budget=10), answer(rented=(1, 1)))


@pytest.mark.parametrize("plan", [None, "plan.json", [(0, 0, 0)], [1, 2]])
def test_what_is_no_plan_is_an_error(plan):
    with pytest.raises(InputError, match="segments must each be"):
        check(PROBLEM, plan)


def test_a_missed_deadline_is_wrong():
    assert check(PROBLEM, answer(deadline=3)) == (False, "makespan 4 misses the deadline of 3")


def test_a_rental_that_is_no_list_gets_a_verdict():
    assert "not a count for each machine" in check(PROBLEM, answer(rented=5)).message


def test_a_plan_for_a_deadline_need_not_be_affordable():
    problem = Problem([[3, 1], [3, 1]], prices=[3, 7])
    assert check(problem, answer(deadline=4))
    assert not check(problem, answer())


def test_sums_and_copies_beyond_64_bits_do_not_wrap():
    pieces = [(0, 0, copy, 0, 2**60) for copy in range(16)] + [(0, 0, 0, 2**60, 1)]
    assert f"gets {2**64 + 1} on" in check(Problem([[1]], copies=16), pieces).message
    assert check(Problem([[1], [1]], copies=10**25), [(0, 0, 2**64, 0, 1), (1, 0, 0, 0, 1)])


@given(problems(), st.data())
def test_a_moved_segment_is_judged_as_a_look_at_every_moment_would(problem, data):
    plan = solve(problem, effort=0)
    assume(plan.segments)
    rows = list(plan.segments)
    at = data.draw(st.integers(0, len(rows) - 1))
    rows[at] = rows[at]._replace(start=data.draw(st.integers(0, plan.makespan - rows[at].duration)))
    moments = [(k, now) for k in rows for now in range(k.start, k.start + k.duration)]
    jobs, copies = {(k.job, now) for k, now in moments}, {(*k[1:3], now) for k, now in moments}
    assert check(problem, rows).ok == (len(jobs) == len(copies) == len(moments))


def test_a_past_visit_must_stay_on_its_copy():
    problem = Problem([[5]], copies=2, interruptible=False)
    previous = solve(problem)
    [(job, machine, copy, *times)] = previous.segments
    assert check(problem, [(job, machine, copy, *times)], previous=previous, now=1)
    verdict = check(problem, [(job, machine, 1 - copy, *times)], previous=previous, now=1)
    assert not verdict and "must stay as it was" in verdict.message


def test_travel_holds_between_visits_that_are_not_neighbours():
    problem = Problem({"Ann": {"A": 1, "B": 1, "C": 1}}, travel_between={"A": {"C": 5}})
    assert check(problem, [(0, 0, 0, 0, 1), (0, 1, 0, 1, 1), (0, 2, 0, 6, 1)])
    verdict = check(problem, [(0, 0, 0, 0, 1), (0, 1, 0, 1, 1), (0, 2, 0, 5, 1)])
    assert not verdict and "follows A with a gap of 4, but travel takes 5" in verdict.message


def test_what_a_previous_plan_rented_needs_no_budget():
    previous = solve(Problem([[5], [5]], prices=3, budget=3, interruptible=False))
    problem, segments = Problem([[5], [5]], prices=3, interruptible=False), list(previous.segments)
    assert check(problem, segments, previous=previous)
    assert "the budget is 0" in check(problem, segments).message


def test_the_verdict_counts_the_visits_that_are_lost_and_moved():
    fixed = {str(job + 1): {"1": job} for job in range(4)}
    previous, problem = solve(Problem([[1]] * 4, fixed=fixed)), Problem([[1]] * 4, ranks=1)
    verdict = check(problem, [(0, 0, 0, 0, 1), (1, 0, 0, 3, 1)], previous=previous)
    assert "it loses 2 and moves 1" in verdict.message

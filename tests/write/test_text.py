"""The text result answers a planner's questions in 80 columns, and names stay text."""

import json

from rich.cells import cell_len

from openshop import solve, write
from tests.support import AWKWARD_NAMES, PARTY, clinic, party, stays


def test_answers_the_four_questions(run):
    plan, unrented = solve(party()), solve(party(0))
    text = " ".join(run("solve", *PARTY, "--budget", 70).out.split())
    assert f"Finish at {plan.makespan}." in text
    assert f"for {plan.cost}. The budget is 70." in text
    assert f"would be {unrented.makespan}" in text
    assert f"For {plan.proof.cost} in all" in text
    assert all(name in text for name in party().jobs + party().machines)


def test_names_stay_text_and_lines_stay_short(run):
    names = [*AWKWARD_NAMES, ":smile:", "a very long name " * 9, "塔" * 70, "\x1b[2J"]
    problem = {"durations": {name: {name: 5} for name in names}}
    text = run("solve", "--start", "23:58", stdin=json.dumps(problem)).out
    assert all(text.count(name) >= 3 for name in [*AWKWARD_NAMES, ":smile:"])
    assert max(map(cell_len, text.splitlines())) <= 80
    assert "\x1b" not in text


def test_a_curve_wraps_long_rentals(run):
    names = [f"machine number {number}" for number in range(9)]
    problem = {"durations": {name + k: {name: 5} for name in names for k in "ab"}, "prices": 1}
    text = run("curve", stdin=json.dumps(problem)).out
    assert all(name in " ".join(text.split()) for name in names)
    assert max(map(len, text.splitlines())) <= 80


def test_a_large_plan_is_summarised(run):
    text = run("solve", stdin=json.dumps([[1] * 50] * 50)).out
    assert len(text.splitlines()) < 40
    assert "-o plan.csv" in text


def test_nothing_to_do(run):
    assert run("solve", stdin="[[0]]").out.startswith("Nothing to do")


def test_the_busy_share_is_the_load_over_the_time_of_all_copies(run):
    problem = {"durations": [[8, 1], [8, 2]], "copies": [2, 1], "machines": ["Saw", "Kiln"]}
    lines = [line.split() for line in run("solve", stdin=json.dumps(problem)).out.splitlines()]
    assert ["Saw", "2", "16", "80%", "#" * 16] in lines
    assert ["Kiln", "1", "3", "30%", "#" * 6] in lines


def test_itineraries_mark_a_resumed_visit_and_one_that_a_break_cuts(run):
    problem = '{"durations": [[2], [2], [2]], "copies": 2}'
    assert run("solve", stdin=problem).out.count(", resumed") == 1
    clock = ["--start", "9:00", "--break", "9:10-9:30"]
    assert run("solve", *clock, stdin="[[15]]").out.count(", with a break") == 1
    assert ", with a break" not in run("solve", *clock, stdin="[[10, 10]]").out


def test_more_money_names_the_next_point_of_the_curve(run):
    text = " ".join(run("solve", *PARTY, "--budget", 40).out.split())
    assert "For 65 in all (25 more), finish at 65: add 1 more of Racing game." in text
    assert "would be 130, which is 40 time units later" in text


def test_everyone_has_a_time_to_arrive_and_to_leave(tmp_path):
    plan = solve(clinic())
    write(plan, tmp_path / "plan.txt")
    text = " ".join((tmp_path / "plan.txt").read_text("utf-8").split())
    for name, (*times, waiting) in stays(plan).items():
        first, last = (f"{8 + k // 60:02}:{k % 60:02}" for k in times)
        assert f"{name} {first} {last} {waiting} min" in text

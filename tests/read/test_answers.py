"""Saved plans read back as themselves, in this release and every later one."""

import csv
import json
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from openshop import InputError, Problem, solve, write
from openshop._read.answers.files import judge_file
from tests.read.test_reading import damaged, junk
from tests.support import DATA, awkward, party, problems

names = st.lists(
    st.text("a=+-@' \t\r\n\",;\\é塔\x1b\u2028", max_size=4), min_size=7, max_size=7, unique=True
)


@given(problems(), names, st.sampled_from([1, 0.25]), st.sampled_from([None, "23:50"]))
def test_round_trip(tmp_path, problem, names, scale, start):
    problem = Problem(
        [[time * scale for time in row] for row in problem.durations],
        jobs=names[: len(problem.jobs)],
        machines=names[: len(problem.machines)],
        **{term: getattr(problem, term) for term in ("prices", "budget", "copies", "rentable")},
    )
    plan = solve(problem, effort=0)
    for path in (tmp_path / "plan.json", tmp_path / "plan.csv"):
        write(plan, path, start=start)
        assert judge_file(problem, path, None)


def test_json_has_names_and_counts_copies_from_1(tmp_path):
    plan = solve(Problem({"a": {"x": 0.1, "y": 0}, "b": {"x": 0.1}}, prices=3, budget=3))
    write(plan, tmp_path / "plan.json", start="9:00")
    document = json.loads((tmp_path / "plan.json").read_text(), parse_float=Decimal)
    assert (document["format"], document["makespan"]) == ("openshop-plan/1", Decimal("0.1"))
    assert (document["cost"], document["rented"], document["interruptions"]) == (3, {"x": 1}, 0)
    assert (document["proof"]["kind"], document["proof"]["job"]) == ("job", "a")
    assert {(each["machine"], each["copy"]) for each in document["segments"]} == {
        ("x", 1),
        ("x", 2),
    }
    assert {(each["start"], each["clock_end"]) for each in document["segments"]} == {
        (0, "09:00:06")
    }


def test_csv_guards_a_formula_and_nothing_else(tmp_path):
    write(solve(awkward()), tmp_path / "plan.csv")
    with open(tmp_path / "plan.csv", encoding="utf-8-sig", newline="") as file:
        jobs = {row["job"] for row in csv.DictReader(file)}
    assert jobs == set(awkward().jobs) - {"=1+1"} | {"'=1+1"}


@pytest.mark.parametrize("name", ["plan-1.json", "plan-1.csv"])
def test_version_1_opens(name):
    problem = Problem({"Zoë": {"x": 1.5, "=y": 1}, "Al": {"x": 2}}, prices=3, budget=3)
    assert judge_file(problem, DATA / name, None)


def test_a_later_version_is_refused(file):
    with pytest.raises(InputError, match="openshop-plan/3"):
        judge_file(party(), file('{"format": "openshop-plan/3"}'), None)


@given(
    junk | damaged([(DATA / k).read_bytes() for k in ("plan-1.json", "plan-1.csv", "sample1.ans")])
)
def test_a_damaged_answer_gets_a_verdict_or_our_own_error(file, data):
    problem = Problem({"Zoë": {"x": 1.5, "=y": 1}, "Al": {"x": 2}}, prices=3, budget=3)
    try:
        message = judge_file(problem, file(data), None).message
    except InputError as error:
        message = str(error)
    assert len(message.splitlines()) == 1


@pytest.mark.parametrize("top", ["", "sep=,\n", "Monday's plan,,,,\n"])
def test_a_plan_that_a_spreadsheet_saved_again(top, file):
    problem = Problem({"007": {"x": 1215, "y": 1}})
    text = f'{top}job,machine,copy,start,duration\n7,x,1,0,"1,215"\n7,y,1,"1,215",1\n'
    assert judge_file(problem, file(text), None)
    assert judge_file(problem, file(text.replace(",", ";").replace("1;215", "1.215")), None)


def test_our_own_workbook_is_an_answer(tmp_path):
    for problem in (party(), awkward()):
        write(solve(problem), tmp_path / "plan.xlsx", start="9:00")
        assert judge_file(problem, tmp_path / "plan.xlsx", None)


def test_accents_may_have_been_taken_apart(file):
    answer = file("job,machine,copy,start,duration\nZoe\u0308,x,1,0,1\n")
    assert judge_file(Problem({"Zoë": {"x": 1}}), answer, None)

"""Saved plans read back as themselves, in this release and every later one."""

import csv
import json
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from openshop import InputError, Problem, Visit, solve, write
from openshop._plan import issued_of
from openshop._read.answers.files import judge_file
from openshop._read.answers.issued import read_issued
from tests.read.test_reading import damaged, junk
from tests.support import DATA, awkward, party, problems
from tests.write.staffed import by_hand, interview_plan, interviews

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
    document = json.loads((tmp_path / "plan.json").read_text("utf-8"), parse_float=Decimal)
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


VERSION_2 = [DATA / f"plan-2.{form}" for form in ("json", "csv", "xlsx")]


@pytest.mark.parametrize("path", VERSION_2)
def test_version_2_opens_and_is_still_what_is_written(path, tmp_path):
    write(interview_plan(), tmp_path / path.name)
    for saved in (path, tmp_path / path.name):
        assert judge_file(interviews(), saved, None).message.endswith("4 visits")
        entries = read_issued(saved, interviews()).entries
        assert sorted(entries) == sorted(issued_of(interview_plan()).entries)


@pytest.mark.parametrize("path", VERSION_2)
@pytest.mark.parametrize(
    ("rests", "message"),
    [
        ({"job_rests": {"Ann": [(10, 31, 70)]}}, "the rest of Ann from 30 to 40 is not"),
        ({"machine_rests": {"Eve": [(15, 60, 90)]}}, "the rest of Eve from 30 to 45 is not"),
    ],
)
def test_saved_rests_are_judged(path, rests, message):
    assert message in judge_file(interviews(**rests), path, None).message


@pytest.mark.parametrize("form", ["json", "csv", "xlsx"])
def test_labels_stay_text_and_tell_visits_apart(form, tmp_path):
    labels = ["=1+1", "007", "rest", "a, b", None]
    problem = Problem(visits=[Visit("Ann", "Oak", 1, about) for about in labels])
    plan = by_hand(problem, {at: (4 - at, ["Oak"]) for at in range(5)})
    write(plan, path := tmp_path / f"plan.{form}")
    assert judge_file(problem, path, None)
    entries = read_issued(path, problem).entries
    assert {entry.visit: entry.about for entry in entries} == dict(enumerate(labels))


@pytest.mark.parametrize("without", [["visits"], ["segments"], ["rests"], ["visits", "rests"]])
def test_json_needs_only_the_visits_or_the_segments(without, file):
    document = json.loads(VERSION_2[0].read_text("utf-8"))
    kept = {key: value for key, value in document.items() if key not in without}
    assert judge_file(interviews(), file(json.dumps(kept)), None)


def test_a_visit_that_is_edited_in_one_place_only_is_wrong(file):
    document = json.loads(VERSION_2[0].read_text("utf-8"))
    document["visits"][-1]["start"] += 5
    verdict = judge_file(interviews(), file(json.dumps(document)), None)
    assert not verdict and "the segments don't have that" in verdict.message


def test_rows_may_be_sorted_and_their_visits_are_judged(file):
    header, *rows = VERSION_2[1].read_text("utf-8-sig").splitlines(keepends=True)
    text = "".join([header, *reversed(rows)])
    assert judge_file(interviews(), file(text), None)
    wrong = judge_file(interviews(), file(text.replace(",4,Tour", ",2,Tour")), None)
    assert wrong == (False, "visit 2 is of Ann, but the plan gives it to Bo")
    with pytest.raises(InputError, match="line 4: the visit 'x' must be its number"):
        judge_file(interviews(), file(text.replace(",4,Tour", ",x,Tour")), None)


def test_headings_may_be_written_as_words(file):
    text = VERSION_2[1].read_text("utf-8-sig").replace("clock_start", "Clock Start")
    assert read_issued(file(text), interviews()) == read_issued(VERSION_2[1], interviews())


def test_a_spreadsheets_own_dates_are_read_only_where_they_leave_no_doubt(file):
    text = VERSION_2[1].read_text("utf-8-sig")
    for first, second in [("09.03.2027", "11.03.2027"), ("3/9/27", "3/11/27")]:
        path = file(text.replace("2027-03-09", first).replace("2027-03-11", second))
        assert read_issued(path, interviews()) == read_issued(VERSION_2[1], interviews())
    with pytest.raises(InputError, match="can't tell which day '3/9/27' is"):
        read_issued(path, interviews(days=["2027-03-09 16:00-17:00", "2027-09-03 16:00-17:00"]))


@given(damaged([path.read_bytes() for path in VERSION_2[:2]]))
def test_a_damaged_plan_with_visits_gets_a_verdict_or_our_own_error(file, data):
    try:
        message = judge_file(interviews(), file(data), None).message
        read_issued(file(data), interviews())
    except InputError as error:
        message = str(error)
    assert len(message.splitlines()) == 1

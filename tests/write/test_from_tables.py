"""What tables say beside the problem, in the outputs: labels, details and notes."""

import html
import pickle
import re
from pathlib import Path

import openpyxl
import pytest

from openshop import Note, Problem, read, solve, write
from openshop._base.notes import collected, kept_for_result, note
from openshop._base.remedies import COMMAND, option, remedy, speaking
from openshop._parse.counting import Reading
from openshop._problem import changed, instance_of, with_notes
from openshop._read.answers.files import judge_file

DURATIONS = {"Ann": {"Oak": 10, "Elm": 10}, "Bo": {"Oak": 10}}
LABELS = {("Ann", "Oak"): "Maths", ("Bo", "Oak"): "Physics", ("Cy", "Oak"): "Latin"}
PLAIN = Problem(DURATIONS, start="17:00", date="2027-03-09", interruptible=False)


def labelled(problem=PLAIN):
    return changed(problem, reading=Reading("pairs", "minutes", labels=LABELS))


def written(plan, path):
    """As text."""
    write(plan, path)
    if path.suffix == ".xlsx":
        return str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])
    return " ".join(html.unescape(path.read_text("utf-8")).split())


def test_labels_last_and_leave_the_problem_the_same():
    problem = labelled()
    saved = (Path(__file__).parents[1] / "data/pickles-4/Problem-labels.pickle").read_bytes()
    copies = pickle.loads(pickle.dumps(problem)), pickle.loads(saved), changed(problem, travel=5)
    assert problem == PLAIN == copies[0] == copies[1]
    for each in (problem, *copies):
        assert [visit.about for visit in instance_of(each).visits()] == ["Maths", None, "Physics"]
    assert {visit.about for visit in solve(problem).visits} == {"Maths", None, "Physics"}


@pytest.mark.parametrize("form", ["txt", "csv", "json", "html", "xlsx", "ics", "svg"])
def test_labels_are_in_every_output(form, tmp_path):
    problem, path = labelled(), tmp_path / f"plan.{form}"
    assert "Physics" in written(solve(problem), path)
    if form in ("csv", "json", "xlsx"):
        assert judge_file(problem, path, None)
        assert not solve(problem, previous=path).changes


def test_labels_leave_the_calendar_entries_the_same(tmp_path):
    def identities(plan):
        return set(re.findall(r"UID:\S+", written(plan, tmp_path / "plan.ics")))

    write(plan := solve(labelled()), tmp_path / "plan.csv")
    fewer = Problem({"Ann": DURATIONS["Ann"]}, start="17:00", date="2027-03-09")
    again = solve(labelled(fewer), previous=tmp_path / "plan.csv")
    assert identities(plan) == identities(solve(PLAIN)) == identities(again)


def test_details_follow_the_other_columns(tmp_path):
    people = {"Ann": {"Class": "=7a", "email": "ann@x.org"}, "Bo": {"id": "007"}}
    problem = changed(PLAIN, job_details=people, machine_details={"Elm": {"email": "elm@x.org"}})
    write(solve(problem), path := tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(path)
    assert [(row[0], *row[4:]) for row in book["Arrivals"].values][1:] == [
        ("Ann", None, "ann@x.org", "=7a"),
        ("Bo", "007", None, None),
    ]
    assert next(book["Arrivals"].values)[3:] == ("Waiting", "ID", "Email", "Class")
    assert [row[0] for row in book["Summary"].values if "elm@x.org" in row] == ["Elm"]


def test_only_notes_that_changed_the_plan_are_kept():
    with collected() as given, kept_for_result() as kept:
        note("harmless")
        note("dropped", changes_plan=True)
        with collected():
            note("on trial", changes_plan=True)
        note("guessed", changes_plan=True)
    assert [each.cause for each in kept] == ["dropped", "guessed"]
    assert len(given) == 3


@pytest.mark.parametrize("form", ["txt", "html", "xlsx"])
def test_such_a_note_is_repeated_beside_the_result(form, file, tmp_path):
    table = 'Parent,Teacher,Minutes,Comments\nAnn,Oak,5,"a\nBo,Elm,5,b"\nCy,Oak,5,'
    with pytest.warns(Note):
        problem = read(file(table, "form.csv"))
    text = written(solve(changed(problem, travel=5)), tmp_path / f"plan.{form}")
    assert "In form.csv: line 2:" in text and "part of one cell" in text


def test_repeated_notes_are_few_and_in_the_words_of_the_caller(tmp_path):
    with collected(), kept_for_result() as notes:
        for number in range(5):
            note(f"guess {number}", remedy("use ", option("from", "wide")), changes_plan=True)
    with speaking(COMMAND):
        text = written(solve(with_notes(labelled(), notes)), tmp_path / "plan.txt")
    assert "Guess 2; use --from wide." in text and "2 more notes" in text and "Guess 3" not in text

"""Every output uses the table's words, in the right number, and gives each length a unit."""

import zipfile

import openpyxl
import pytest

from openshop import Problem, read, solve, write

ROWS = "\nAnn,Oak,5\nBo,Oak,5\n"


@pytest.mark.parametrize(
    ("headings", "options", "size"),
    [
        ("Parent,Teacher,Minutes", [], "2 parents and 1 teacher"),
        ("Child,Game,Minutes", [], "2 children and 1 game"),
        ("Job,Machine,Minutes", [], "2 jobs and 1 machine"),
        ("Job,Machine,Minutes", ["--optional"], "2 jobs and 1 machine"),
        ("Part,Oven,Minutes", ["--optional"], "2 parts and 1 machine"),
        ("Who,With,Minutes", [], "2 jobs and 1 machine"),
        ("Who,With,Minutes", ["--optional"], "2 people and 1 host"),
        ("Eltern,Lehrer,Minutes", ["--optional"], "2 people and 1 host"),
    ],
)
def test_the_size(headings, options, size, run):
    assert f". {size}" in " ".join(run("solve", *options, stdin=headings + ROWS).out.split())


def test_a_word_with_no_known_plural_still_heads_its_column(run):
    text = run("solve", "--optional", stdin="Eltern,Lehrer,Minutes" + ROWS).out
    assert ["Eltern", "From", "To", "Lehrer"] in map(str.split, text.splitlines())


def test_an_event_without_words_has_no_jobs_or_machines(file, tmp_path):
    table = file("Name,Oak,Elm\nAnn,x,x\nBo,x,\n")
    terms = file("Machine,Hours\nOak,9:00-12:00\n", "terms")
    plan = solve(read(table, machines=terms, duration=5, start="9:00", date="2027-03-09"))
    for extension in ("txt", "html", "svg", "xlsx", "zip"):
        write(plan, tmp_path / f"plan.{extension}")
    text, report, chart = (
        (tmp_path / f"plan.{k}").read_text("utf-8") for k in ("txt", "html", "svg")
    )
    assert "2 people and 2 hosts" in text and "Who comes to each host" in report
    assert "By host" in chart and "By person" in chart
    assert not any(word in text.lower() for word in ("job", "machine", "cop"))
    assert next(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Arrivals"].values)[0] == "Person"
    assert {"Person/Bo.ics", "Host/Oak.ics"} < set(
        zipfile.ZipFile(tmp_path / "plan.zip").namelist()
    )


@pytest.mark.parametrize(
    ("heading", "time", "options", "length"),
    [
        ("Time", 38, {}, "38 time units"),
        ("Time", 1, {}, "1 time unit"),
        ("Time", 38, {"start": "9:00"}, "38 minutes"),
        ("Time (h)", 1, {}, "1 hour"),
    ],
)
def test_a_length_in_a_sentence_has_a_unit(heading, time, options, length, file):
    plan = solve(read(file(f"Job,Machine,{heading}\nAnn,Wash,{time}\n"), **options))
    assert str(plan.proof) == f"The visits of Ann take {length} in all."


@pytest.mark.parametrize(
    ("rows", "end", "headline"),
    [
        ([[1]], 1, "1 of 1 request fits"),
        ([[2]], 1, "0 of 1 request fits"),
        ([[1], [1]], 1, "1 of 2 requests fits"),
        ([[1], [1]], 2, "All 2 requests fit"),
    ],
)
def test_the_headline(rows, end, headline, tmp_path):
    write(solve(Problem(rows, ranks=1, end=end)), path := tmp_path / "plan.txt")
    assert path.read_text("utf-8").startswith(f"{headline}.")

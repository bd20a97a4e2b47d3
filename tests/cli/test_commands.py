"""What each command prints, where it prints it, and its exit code."""

import json
import re
import subprocess
import sys

import pytest

from openshop import curve
from openshop._cli import commands
from tests.support import DATA, PARTY, party

SAMPLE, ANSWER = DATA / "sample2.in", DATA / "sample2.ans"


@pytest.mark.parametrize(("name", "makespan"), [("sample1", "4"), ("sample2", "20")])
def test_the_samples(name, makespan, run, file):
    problem, jury = DATA / f"{name}.in", DATA / f"{name}.ans"
    code, out, err = run("solve", stdin=problem.read_text("utf-8"))
    assert (code, out.split()[0], err) == (0, makespan, "")
    assert run("check", problem, file(out), jury).code == 0
    assert run("check", problem, jury).code == 0


def test_nobody_plays(run):
    assert run("solve", "-", stdin="2 3 5\n1 1 1\n0\n0\n").out == "0\n000\n0\n"


@pytest.mark.parametrize(
    "work",
    [
        "from openshop._cli import main; main(['solve'])",
        "from openshop import Problem, solve; solve(Problem([[1, 2], [2, 1]]))",
    ],
)
def test_the_contest_and_a_small_problem_need_only_the_standard_library(work):
    program = (
        f"import sys; before = set(sys.modules); {work}; "
        "print(*{name.split('.')[0] for name in set(sys.modules) - before}, file=sys.stderr)"
    )
    child = subprocess.run(
        [sys.executable, "-c", program],
        input=SAMPLE.read_text("utf-8"),
        capture_output=True,
        text=True,
    )
    foreign = set(child.stderr.split()) - sys.stdlib_module_names
    assert {name for name in foreign if "cython" not in name} == {"openshop"}


@pytest.mark.parametrize(
    ("change", "code", "message"),
    [
        (lambda text: "21" + text[2:], 1, "wrong answer: makespan 21 is not optimal"),
        (lambda text: text.replace("\n01\n", "\n11\n"), 1, "budget"),
        (lambda text: text.replace("\n01\n", "\n1\n"), 2, "line 2: the rental"),
        (lambda text: text[:-9], 2, "the file ends before"),
        (lambda text: text + "1", 2, "more numbers"),
        (lambda text: "", 2, "empty"),
    ],
)
def test_check_has_testlibs_exit_codes(change, code, message, run, file):
    answer = file(change(ANSWER.read_text("utf-8")))
    result = run("check", SAMPLE, answer)
    assert (result.code, message in result.out + result.err) == (code, True)
    assert run("check", SAMPLE, ANSWER, answer).code == 3


def test_check_blames_the_setter_for_a_bad_problem_or_usage(run, file):
    assert run("check", file("1 2"), ANSWER).code == 3
    assert run("check", SAMPLE).code == 3


@pytest.mark.parametrize("form", ["json", "csv"])
@pytest.mark.parametrize("goal", [["--budget", 70], ["--deadline", 70]])
def test_check_reads_our_own_plans(form, goal, run, tmp_path):
    saved = tmp_path / f"plan.{form}"
    printed = run("solve", *PARTY, *goal, "--to", form, "-o", saved).out
    assert printed == saved.read_text("utf-8-sig")
    assert run("check", PARTY[0], saved, *PARTY[1:], *goal).code == 0
    assert run("check", PARTY[0], saved, *PARTY[1:]).code == 1


def test_deadlines(run):
    code, out, err = run("solve", *PARTY, "--deadline", 10)
    assert (code, out, "earliest possible finish" in err) == (1, "", True)
    clock = ["--start", "11:30", "--break", "12:00-13:00", "--deadline", "13:40"]
    assert json.loads(run("solve", *PARTY, *clock, "--to", "json").out)["deadline"] == 70


def test_clock_times_do_not_change_the_finish_or_the_rental(run):
    command = "solve", *PARTY, "--budget", 70, "--to", "json"
    plain, timed = (
        run(*command).out,
        run(*command, "--start", "23:30", "--break", "23:45-06:00").out,
    )
    assert all(json.loads(plain)[k] == json.loads(timed)[k] for k in ("makespan", "rented"))
    assert "day 2 06:" in timed


def test_the_curve_in_every_form(run):
    expected = [(point.cost, point.makespan) for point in curve(party())]
    document = json.loads(run("curve", *PARTY, "--to", "json").out)
    assert document["format"] == "openshop-curve/1"
    assert [(each["cost"], each["makespan"]) for each in document["points"]] == expected
    for form in ("text", "csv"):
        rows = re.findall(r"(?m)^ *(\d+)[ ,]+(\d+)", run("curve", *PARTY, "--to", form).out)
        assert [tuple(map(int, row)) for row in rows] == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--budget", "lots"], "budget: 'lots' is not a number"),
        (["--budget", "1", "--deadline", "2"], "not allowed with"),
        (["--deadline", "15:00"], "needs a start; give one, such as --start"),
        (["--effort", "-1"], "effort"),
        (["--break", "12:00-13:00"], "need a start"),
        (["--to", "contest"], "use JSON or CSV"),
        (["--frobnicate"], "unknown arguments"),
    ],
)
def test_bad_usage_gets_one_message(arguments, message, run):
    code, out, err = run("solve", *PARTY, *arguments)
    assert (code, out, message in err) == (2, "", True)


def test_notes_go_to_standard_error(run):
    code, out, err = run("solve", "--to", "json", stdin="Title\nJob,A,B\nx,1,2\n")
    assert (code, json.loads(out)["makespan"]) == (0, 3)
    assert err == "note: standard input: skipped line 1 ('Title') above the table\n"


def test_version(run):
    assert re.fullmatch(r"openshop [\d.]+ \((compiled|interpreted)\)\n", run("--version").out)


def test_the_time_limit_leaves_time_for_writing(run, file, tmp_path, monkeypatch):
    reserved, effort_from = [], commands.effort_from

    def recording(*arguments):
        reserved.append(arguments[-1])
        return effort_from(*arguments)

    monkeypatch.setattr(commands, "effort_from", recording)
    monkeypatch.setattr(commands, "monotonic", lambda: 0)
    monkeypatch.setattr("time.monotonic", lambda: 0)
    command = "solve", file("Name,Oak\nAnn,10\n"), "--time-limit", 60
    assert run(*command).code == run(*command, "-o", tmp_path / "plan.xlsx").code == 0
    assert reserved[0] == 0 and reserved[1] >= commands.LOADING_SECONDS

"""The examples in the README and the docs do what they show."""

import csv
import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from matplotlib import pyplot

import openshop
from tests.read.books import xlsx
from tests.support import EXAMPLES, ROOT, posix_only

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NO_PLAN = 1  # The exit code of every refusal that the docs show.


def blocks(page, kind):
    return re.findall(rf"(?ms)^```(?:{kind})\n(.*?)^```", page.read_text("utf-8"))


def pages_with(kind):
    pages = [page for page in PAGES if blocks(page, kind)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def in_a_scratch_checkout(tmp_path, monkeypatch):
    for folder in ("examples", "tests/data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@posix_only
@pages_with("console")
def test_commands(page):
    for example in re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]:
        command, shown = re.split(r"(?<!\\)\n", example, maxsplit=1)
        child = subprocess.run(
            command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
        )
        printed = child.stdout
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed
        assert child.returncode == (NO_PLAN if shown.startswith("openshop: ") else 0), command


@pages_with("pycon")
def test_python(page):
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    pyplot.close("all")
    assert result.attempted > result.failed == 0


def test_the_formats_all_show_one_problem(file):
    page = ROOT / "docs" / "formats.md"
    examples = blocks(page, "csv|contest|plain|taillard|json")
    assert len(examples) == 7
    for example in examples:
        assert openshop.read(file(example)).durations == [(20, 90, 0), (15, 0, 5)]
    pairs = openshop.read(file(blocks(page, "pairs")[0]), duration=5)
    assert pairs.durations == [(5, 5, 0), (5, 0, 5)]
    tables = {kind: file(blocks(page, kind)[0], kind) for kind in ("machines", "jobs")}
    day = openshop.read(file(examples[0]), start="9:00", **tables)
    assert (day.rentable, day.order) == ((2, 1, 0), (("Darts", "Pool"),))
    assert (day.machine_hours, day.job_hours) == ({"Pool": ((0, 180),)}, {"Bo": ((30, 240),)})


def planned(path):
    problem = openshop.read(path)
    plan = openshop.solve(problem, effort=0)
    assert openshop.check(problem, plan)
    return problem, plan


def test_the_school_has_siblings_and_namesakes_on_two_evenings():
    problem, plan = planned(EXAMPLES / "school.xlsx")
    assert (len(problem.jobs), len(problem.days), set(problem.max_days)) == (24, 2, {1})
    assert len({visit.about for visit in problem.visits}) == 28
    assert sum(job.startswith("Sam Taylor") for job in problem.jobs) == 2
    assert plan.rests and not plan.shortfall


def test_each_project_of_the_fair_has_three_judges_from_other_schools():
    problem, plan = planned(EXAMPLES / "fair.xlsx")
    pairs = {(visit.job, *visit.machines) for visit in plan.visits}
    assert len(pairs) == 3 * 24
    for project, judge in pairs:
        assert problem.job_details[project]["School"] != problem.machine_details[judge]["School"]


@pytest.mark.parametrize(("event", "count"), [(0, 6), (1, 3), (2, 4), (3, 3)])
def test_the_layouts_of_events(event, count, file):
    text = (ROOT / "docs" / "signups.md").read_text("utf-8")
    section = [each for each in text.split("\n## ") if "```visits" in each][event]
    sheets = {"Settings": [["start", "17:00"], ["duration", 10]]}
    for name, table in re.findall(r"(?ms)^```(visits|machines|settings)\n(.*?)^```", section):
        sheets[name.title()] = list(csv.reader(table.splitlines()))
    _, plan = planned(file(xlsx(sheets)))
    assert len(plan.visits) == count


def test_every_public_name_is_described():
    page = (ROOT / "docs" / "library.md").read_text("utf-8")
    assert [name for name in openshop.__all__ if f"`{name}" not in page] == []

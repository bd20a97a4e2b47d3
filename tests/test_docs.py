"""The examples in the README and the docs do what they show."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from matplotlib import pyplot

import openshop
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, kind):
    return re.findall(rf"(?ms)^```(?:{kind})\n(.*?)^```", page.read_text("utf-8"))


def pages_with(kind):
    pages = [page for page in PAGES if blocks(page, kind)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def in_a_scratch_checkout(tmp_path, monkeypatch):
    for folder in ("examples", "tests"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@pages_with("console")
def test_commands(page):
    for example in re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]:
        command, shown = re.split(r"(?<!\\)\n", example, maxsplit=1)
        printed = subprocess.run(
            command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
        ).stdout
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pages_with("pycon")
def test_python(page):
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    pyplot.close("all")
    assert result.attempted > result.failed == 0


def test_the_formats_all_show_one_problem(file):
    page = ROOT / "docs" / "formats.md"
    examples = blocks(page, "csv|contest|plain|taillard|json")
    assert len(examples) == 6
    for example in examples:
        assert openshop.read(file(example)).durations == [(20, 90, 0), (15, 0, 5)]
    terms = file(blocks(page, "text")[0], "machines")
    assert openshop.read(file(examples[0]), machines=terms).rentable == (2, 1, 0)


def test_every_public_name_is_described():
    page = (ROOT / "docs" / "library.md").read_text("utf-8")
    assert [name for name in openshop.__all__ if f"`{name}" not in page] == []

"""The short way for contest input gives what the long way gives."""

import subprocess

import numpy as np
import pytest

from benchmarks.instances import contest_text, tight_contest
from openshop._cli.shortcut import quick_answer
from tests.support import COMMAND, DATA


@pytest.mark.parametrize("effort", [[], ["--effort", "0"], ["--effort=0"]])
def test_the_same_answer(effort, run, file):
    path = str(file(contest_text(tight_contest(np.random.default_rng(0)))))
    expected = run("solve", path, *effort, "--seed", 0).out
    assert quick_answer(["solve", path, *effort]) == expected
    assert quick_answer(["solve", *effort, path]) == expected


@pytest.mark.parametrize(
    "options", [["--to", "json"], ["--effort", "2"], ["--help"], ["-h"], ["a"]]
)
def test_other_options_take_the_long_way(options):
    assert quick_answer(["solve", str(DATA / "sample1.in"), *options]) is None


@pytest.mark.parametrize(
    "text", [(DATA / "sample2.in").read_text("utf-8"), "2 1 0\n5\n1 1 3\n", "1 2\n"]
)
def test_standard_input_is_not_lost(text, run):
    child = subprocess.run([*COMMAND, "solve"], input=text, capture_output=True, text=True)
    assert (child.returncode, child.stdout, child.stderr) == run("solve", stdin=text)

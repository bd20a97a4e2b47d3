"""Where Windows lacks the library that OR-Tools needs, every way in says so.

tests/windows/comparisons.py takes the library away under Wine.
"""

import pytest

from openshop import Note, Problem, curve, solve
from openshop._solvers import or_tools
from tests.web.planner import Planner

REMEDY = "install Microsoft's Visual C++ Redistributable"


@pytest.fixture(autouse=True)
def lacking(monkeypatch):
    monkeypatch.setattr(or_tools, "LACKS_CPP_LIBRARY", True)


@pytest.mark.parametrize("function", [solve, curve])
def test_the_library(function):
    with pytest.warns(Note, match="MSVCP140.dll"):
        function(Problem([[2, 3], [4, 1]], interruptible=False))


def test_the_command_says_it_once_and_only_for_whole_visits(run):
    problem = '{"durations": [[2, 3], [4, 1]], "prices": 3}'
    whole, plain = run("solve", "--travel", 1, stdin=problem), run("solve", stdin=problem)
    assert (whole.code, whole.err.count(REMEDY), plain.err) == (0, 1, "")


def test_the_page():
    planner = Planner().begin(example="clinic")
    planner.do("plan")
    assert "Visual C++ Redistributable" in planner.screen("plan")

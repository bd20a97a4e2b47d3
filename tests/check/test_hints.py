"""What a verdict adds where the question may have been put wrongly."""

import pytest

from openshop import Problem, Visit, solve, write
from openshop._read.answers.files import judge_file


def staffed(*members):
    visits = [Visit(job, "Leads", 10) for job in ("Ivy", "Jon", "Kai")]
    return Problem(visits=visits, pools={"Leads": members}, start="9:00")


@pytest.mark.parametrize("form", ["json", "csv", "xlsx"])
def test_a_plan_that_was_made_again_needs_the_previous_one(tmp_path, form):
    first, path = solve(staffed("Ada", "Ben")), tmp_path / f"plan.{form}"
    write(first, path)
    assert judge_file(staffed("Ada"), path, None).message.endswith("no machine named 'Ben'")
    write(solve(staffed("Ada"), previous=first, now=5), path)
    assert "'Ben' (it was planned again: check it" in judge_file(staffed("Ada"), path, None).message

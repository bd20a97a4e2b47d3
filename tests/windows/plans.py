"""Saves this Python's plans for many kinds of problem, in the file that the argument names."""

import json
import sys
from pathlib import Path

from benchmarks.sites import clinic_day, event
from benchmarks.staffed_sites import fair, hiring, lab, school
from benchmarks.taillard import taillard
from openshop import Problem, solve
from openshop._solvers.options import IS_COMPILED
from openshop._solvers.whole import proof_times
from tests.solvers.test_schedule import hard_problems


def plans():
    tables = list(taillard([4, 7]))[::5]
    # A C `long` has 32 bits on Windows. These times need more, and have no common divisor.
    huge = [[[time * 2**33 + 1 for time in row] for row in table] for table in tables]
    problems = hard_problems() + [Problem(table, interruptible=False) for table in tables + huge]
    problems += [Problem(table, travel=2**32 + 1, copies=2) for table in huge]
    problems += [clinic_day(30, 1), event(60, "mixed", 1), event(40, "ranked", 2)]
    problems += [Problem(**site) for site in (fair(20, 1), hiring(8, 1), school(20, 1), lab(20, 1))]
    for problem in problems:
        yield solve(problem, effort=0.1, seed=7)
        if problem.interruptible:
            yield solve(problem, effort=0.01, seed=7, rounds=True)


if __name__ == "__main__":
    proof_times.HAS_OR_TOOLS = False  # CP-SAT's own builds need not agree. The flows stay in.
    shown = [repr((plan.rented, list(plan.segments))) for plan in plans()]
    assert IS_COMPILED and "ortools.sat" not in sys.modules
    Path(sys.argv[1]).write_text(json.dumps({"system": sys.platform, "plans": shown}))

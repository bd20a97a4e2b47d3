"""How few rounds, and how fast."""

import json
from functools import partial
from math import isqrt

import numpy as np

from openshop import Problem, solve

from .instances import balanced
from .measure import duration, print_table, race, ratio, timed, verified
from .peers import bottleneck_loop
from .published import ROUNDS

KEY = "scaled_doubly_stochastic_matrix"


def run():
    headings = ["100 x 100, equal sums", "SciPy's time", "Ours at effort 0", "Speed-up"]
    print_table("Rounds", [*headings, "SciPy's rounds", "Ours"], map(_greedy, [99, 2500]))


def _greedy(longest):
    table = balanced(np.random.default_rng(1), 100, longest)
    problem = Problem(table)
    works = partial(bottleneck_loop, table), partial(solve, problem, rounds=True, effort=0)
    seconds, (theirs, plan) = race(*works, rounds=3)
    ours = len(verified(problem, plan).rounds)
    return f"Times 1 to {longest}", *map(duration, seconds), ratio(*seconds), theirs, ours


def run_folder(folder):
    headings = ["File", "Effort 0", "Default", "Slowest by default", "Best published, each"]
    print_table("Rounds in the folder", headings, map(_row, sorted(folder.glob("*.json"))))


def _row(path):
    entries = [each for each in json.loads(path.read_text()).values() if isinstance(each, dict)]
    lists = [each[KEY] for each in entries if KEY in each]
    problems = [Problem(np.reshape(values, (isqrt(len(values)), -1))) for values in lists]
    unsearched, _ = _measure(problems, effort=0)
    searched, slowest = _measure(problems, effort=None)
    return f"`{path.stem}`", unsearched, searched, duration(slowest), ROUNDS.get(path.stem, "")


def _measure(problems, effort):
    """The rounds in all, and the longest time."""
    runs = [timed(partial(solve, each, rounds=True, effort=effort)) for each in problems]
    total = sum(len(verified(plan.problem, plan).rounds) for _, plan in runs)
    return total, max(seconds for seconds, _ in runs)

"""Problems to test on, and answers found by brute force."""

import shutil
import sys
from functools import cache
from itertools import product
from pathlib import Path

import pytest
from hypothesis import strategies as st

from openshop import Problem, read

ROOT = Path(__file__).parents[1]
DATA, EXAMPLES = ROOT / "tests" / "data", ROOT / "examples"
COMMAND = [sys.executable, "-m", "openshop"]
PARTY = [EXAMPLES / "party.csv", "--machines", EXAMPLES / "party-machines.csv"]
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="it needs a POSIX system")
AWKWARD_NAMES = ["Smith, J", "=1+1", "<b>x</b>", "$5 or $6", "[red]", "塔尼娅", "{{ 7 * 7 }}", "_a"]


def party(budget=70):
    return read(PARTY[0], machines=PARTY[2], budget=budget)


def clinic():
    machines, people = EXAMPLES / "clinic-machines.csv", EXAMPLES / "clinic-people.csv"
    return read(EXAMPLES / "clinic.csv", machines=machines, jobs=people, start="8:00")


def stays(plan):
    """Each job's first start, last end and waiting, where there is no break."""
    result = {}
    for job, name in enumerate(plan.problem.jobs):
        if own := [k for k in plan.segments if k.job == job]:
            first, last = own[0].start, own[-1].start + own[-1].duration
            busy = sum(k.duration for k in own) + plan.problem.travel * (len(own) - 1)
            result[name] = first, last, last - first - busy
    return result


def awkward():
    size = len(AWKWARD_NAMES)
    durations = [[7 * (job == machine) for machine in range(size)] for job in range(size)]
    return Problem(durations, jobs=AWKWARD_NAMES, machines=AWKWARD_NAMES)


def program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def tables(jobs=6, machines=4, longest=9):
    cell = st.integers(0, longest)
    return st.integers(1, machines).flatmap(
        lambda width: st.lists(
            st.lists(cell, min_size=width, max_size=width), min_size=1, max_size=jobs
        )
    )


@st.composite
def balanced_tables(draw):
    """Sums of permutation matrices: nothing has any slack."""
    size = draw(st.integers(1, 7))
    table = [[0] * size for _ in range(size)]
    layers = st.tuples(st.permutations(range(size)), st.integers(1, 30))
    for order, time in draw(st.lists(layers, min_size=1, max_size=8)):
        for job, machine in enumerate(order):
            table[job][machine] += time
    return table


@st.composite
def problems(draw, durations=None):
    """With free machines and spare copies, and often a budget exactly enough or one short."""
    table = draw(durations if durations is not None else tables() | balanced_tables())
    width = len(table[0])

    def each(low, high):
        return draw(st.lists(st.integers(low, high), min_size=width, max_size=width))

    prices, rentable = each(0, 6), each(0, 3 if width < 5 else 1)
    wanted = sum(
        price * min(a, b) for price, a, b in zip(prices, rentable, each(0, 3), strict=True)
    )
    budget = max(0, wanted - draw(st.integers(0, 1)))
    copies = each(1, draw(st.sampled_from([1, 1, 2, 8])))
    return Problem(table, prices=prices, rentable=rentable, copies=copies, budget=budget)


def all_rentals(problem):
    """The cost, makespan and copies of every rental, by König's bound."""
    rows = list(problem.durations)
    loads, longest = list(map(sum, zip(*rows, strict=True))), max(map(sum, rows))
    for rented in product(*(range(count + 1) for count in problem.rentable)):
        terms = list(zip(loads, problem.copies, rented, problem.prices, strict=True))
        if all(owned + extra or not load for load, owned, extra, _ in terms):
            times = [-(-load // (owned + extra)) for load, owned, extra, _ in terms if load]
            yield sum(extra * price for *_, extra, price in terms), max([longest, *times]), rented


def shortest_timetable(table, copies):
    """The makespan from trying every assignment at every moment, with no use of the bound."""

    @cache
    def steps(left):
        choices = [[None, *(at for at, time in enumerate(row) if time)] for row in left]
        after = [
            tuple(
                tuple(time - (at == chosen) for at, time in enumerate(row))
                for row, chosen in zip(left, choice, strict=True)
            )
            for choice in product(*choices)
            if all(choice.count(machine) <= count for machine, count in enumerate(copies))
        ]
        return min((1 + steps(rest) for rest in after if rest != left), default=0)

    return steps(tuple(map(tuple, table)))

"""Events that are hard for their size: many ranks, fine times, and a large table of travel."""

import sys
from functools import partial
from itertools import combinations
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from openshop import Problem, solve, write
from openshop._problem import changed

from .measure import against_sorting, changes_in, peak_of, print_table, verified

HEADINGS = ["Event", "Requests", "Shortfall / first choices / all granted", "Proven", "Time"]
NOW = "16:30"
_PLANNING_AGAIN = """import sys, openshop, benchmarks.awkward as awkward
problem = awkward.with_late_hosts(awkward.campus(int(sys.argv[1]), 1))
openshop.solve(problem, previous=sys.argv[2], now=awkward.NOW)"""


def run(people=100, walkers=60):
    events = {
        f"{people} people, {people} ranks each": many_ranks(people, 1),
        f"{people} people, three days in single minutes": three_days(people, 1),
    }
    print_table("Awkward events", HEADINGS, map(_row, events.items()))
    headings = ["People", "Places", "Lost", "Moved", "New", "Proven", "Time", "Peak memory"]
    print_table(f"Planning again at {NOW}, with a table of travel", headings, [_again(walkers)])


def many_ranks(people, seed):
    """Everyone ranks as many hosts as there are people, and has time for 18 of them."""
    random, hosts = Random(seed), [f"H{number}" for number in range(people + people // 5)]
    wanted = {f"P{number}": random.sample(hosts, people) for number in range(people)}
    return _ranked(wanted, dict.fromkeys(hosts, 10), start="16:00", end=180)


def three_days(people, seed):
    """Five hosts whose visits have no common length. Most people can come on one day only."""
    random, lengths = Random(seed), {"H0": 13, "H1": 19, "H2": 29, "H3": 37, "H4": 47}
    wanted, hours = {}, {}
    for person in (f"P{number}" for number in range(people)):
        wanted[person] = random.sample(list(lengths), random.randint(3, 5))
        if random.random() < 0.7:
            first, last = random.randrange(9 * 60, 12 * 60), random.randrange(14 * 60, 17 * 60)
            hours[person] = f"day {random.randint(1, 3)} {_clock(first)}-{_clock(last)}"
    day = {"start": "9:00", "breaks": ["12:00-13:00", "17:00-9:00"], "end": "day 3 17:00"}
    return _ranked(wanted, lengths, job_hours=hours, **day)


def campus(people, seed):
    """Each host is in a place of their own, and every two places have their own travel time."""
    random, hosts = Random(seed), [f"H{number}" for number in range(5 * people)]
    appeal = [1 / (at + people / 2) for at in range(len(hosts))]
    wanted, hours = {}, {}
    for person in (f"P{number}" for number in range(people)):
        wanted[person] = list(dict.fromkeys(random.choices(hosts, appeal, k=5)))
        if random.random() < 0.5:
            hours[person] = random.choice(["16:00-17:30", "17:00-19:00", "17:30-19:00"])
    visited = sorted({host for own in wanted.values() for host in own})
    travel = {host: {} for host in visited[:-1]}
    for origin, destination in combinations(visited, 2):
        travel[origin][destination] = random.randint(1, 12)
    rules = {"job_hours": hours, "travel_between": travel}
    return _ranked(wanted, dict.fromkeys(hosts, 10), start="16:00", end=180, **rules)


def with_late_hosts(problem):
    """The two most wanted hosts can't begin until an hour after the start."""
    loads = dict(zip(problem.machines, map(sum, zip(*problem.durations, strict=True)), strict=True))
    busiest = sorted(loads, key=loads.get)[-2:]
    return changed(problem, machine_hours=dict.fromkeys(busiest, "17:00-"))


def _ranked(wanted, lengths, **rules):
    durations = {person: {host: lengths[host] for host in own} for person, own in wanted.items()}
    ranks = {person: {host: at for at, host in enumerate(own, 1)} for person, own in wanted.items()}
    return Problem(durations, ranks=ranks, **rules)


def _clock(minute):
    return f"{minute // 60}:{minute % 60:02}"


def _row(named):
    name, problem = named
    cell, plan = against_sorting(partial(solve, problem), rounds=1)
    granted = sum(verified(problem, plan).granted)
    score = f"{plan.shortfall:,} / {plan.granted[0]:,} / {granted:,}"
    return name, f"{granted + len(plan.left_out):,}", score, "yes" if plan.optimal else "no", cell


def _again(people):
    """The memory is that of a whole fresh process."""
    on_time = campus(people, 1)
    previous, problem = verified(on_time, solve(on_time)), with_late_hosts(on_time)
    cell, plan = against_sorting(partial(solve, problem, previous=previous, now=NOW), rounds=1)
    verified(problem, plan, previous=previous, now=NOW)
    with TemporaryDirectory() as folder:
        write(previous, saved := Path(folder, "previous.json"))
        peak = peak_of([sys.executable, "-c", _PLANNING_AGAIN, str(people), saved])
    proven = "yes" if plan.optimal else "no"
    return people, len(problem.machines), *changes_in(plan), proven, cell, f"{peak} MB"

"""Fairs, hiring days and schools, beside a direct model in CP-SAT and PyJobShop."""

import json
import re
import sys
from bisect import bisect_right
from collections import Counter
from functools import partial
from operator import attrgetter
from pathlib import Path
from tempfile import TemporaryDirectory

from openshop import Problem, solve

from . import staffed_peers as peers
from .measure import against_sorting, peak_of, print_table, verified
from .staffed_sites import fair, hiring, school

PEER_SECONDS = 30
SIZES = {fair: [60, 200, 600], hiring: [16, 50, 150], school: [60, 250, 1000]}
HEADINGS = ["Site", "Visits", "Solver", "Score", "Proven", "Loads", "Waiting", "Time", "Memory"]
LEGEND = """The score is the finish, or with requests the shortfall / those granted of each rank.
Loads is the widest range of busy time among members with the same pools and hours.
Waiting is the mean of those who have a visit."""
_SOLVING = "import openshop, sys; openshop.solve(openshop.read(sys.argv[1]))"


def run():
    sites = {f"{kind.__name__}-{k}": kind(k, 1) for kind, sizes in SIZES.items() for k in sizes}
    _print("Generated sites with staff", sites)
    headings = ["Site", "Visits", "Score", "Time", "Memory"]
    print_table("Ten times the size", headings, (_large(k, 10 * v[-1]) for k, v in SIZES.items()))


def run_folder(folder):
    _print("The sites in the folder", sites_in(folder))


def sites_in(folder):
    """By name, with numbers in their order."""

    def parts(path):
        return [int(k) if k.isdecimal() else k for k in re.split(r"(\d+)", path.stem)]

    paths = sorted(folder.glob("*.json"), key=parts)
    return {path.stem: json.loads(path.read_text("utf-8")) for path in paths}


def measured(site):
    """A verified plan, and cells for its time and for the memory of a whole process."""
    problem = Problem(**site)
    cell, plan = against_sorting(partial(solve, problem), rounds=1)
    with TemporaryDirectory() as folder:
        path = Path(folder, "site.json")
        path.write_text(json.dumps(site), "utf-8")
        peak = peak_of([sys.executable, "-c", _SOLVING, path])
    return verified(problem, plan), cell, f"{peak:,} MB"


def _print(title, sites):
    print_table(title, HEADINGS, (row for named in sites.items() for row in _rows(*named)))
    print(f"\n{LEGEND}")


def _large(kind, size):
    plan, *cells = measured(site := kind(size, 1))
    return f"{kind.__name__}-{size}", f"{len(site['visits']):,}", _score(site, plan.visits), *cells


def _rows(name, site):
    plan, *cells = measured(site)
    score, *others = _figures(site, plan.visits)
    proven = "yes" if plan.optimal else "no"
    yield name, f"{len(site['visits']):,}", "openshop", score, proven, *others, *cells
    for solver, way in (("CP-SAT", peers.with_cp_sat), ("PyJobShop", peers.with_pyjobshop)):
        if visits := way(site, PEER_SECONDS):
            score, *others = _figures(site, verified(plan.problem, visits))
            yield "", "", solver, score, "", *others, f"Up to {PEER_SECONDS} s", ""
        else:
            yield "", "", solver, "Not modelled" if visits is None else "No plan", *[""] * 5


def _figures(site, visits):
    return _score(site, visits), _widest_range(site, visits), f"{_mean_waiting(site, visits):.1f}"


def _score(site, visits):
    ranks = [visit.get("rank") or 0 for visit in site["visits"]]
    if not any(ranks):
        return f"{max(visit.start + visit.duration for visit in visits):,}"
    without = {visit["job"] for visit in site["visits"]} - {visit.job for visit in visits}
    granted = Counter(ranks[visit.visit] for visit in visits)
    counts = [len(without), *(granted[rank] for rank in range(1, max(ranks) + 1))]
    return " / ".join(f"{count:,}" for count in counts)


def _widest_range(site, visits):
    pools, hours = site.get("pools", {}), site.get("machine_hours", {})
    busy, alike = Counter(), {}
    for visit in visits:
        busy.update(dict.fromkeys(visit.machines, visit.duration))
    for member in {member for members in pools.values() for member in members}:
        own = tuple(name for name, members in pools.items() if member in members)
        alike.setdefault((own, str(hours.get(member))), []).append(busy[member])
    return max((max(loads) - min(loads) for loads in alike.values()), default=0)


def _mean_waiting(site, visits):
    nights = [closes for _, closes in peers.day_spans(site)]
    total, free = 0, {}
    for visit in sorted(visits, key=attrgetter("start")):
        day = visit.job, bisect_right(nights, visit.start)
        total += visit.start - free.get(day, visit.start)
        free[day] = visit.start + visit.duration + site.get("travel", 0)
    return total / len({visit.job for visit in visits})

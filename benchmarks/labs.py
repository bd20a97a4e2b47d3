"""Test labs with shared instruments, beside a direct model in CP-SAT and PyJobShop."""

from openshop import solve

from . import staffed_peers as peers
from .measure import print_table, verified
from .staffed import PEER_SECONDS, measured, sites_in
from .staffed_sites import lab

LIMIT = 60
HEADINGS = ["Lab", "Tests", "Our bound", "openshop", "Time", "Memory", f"With {LIMIT} s"]
HEADINGS += [f"CP-SAT, {PEER_SECONDS} s", f"PyJobShop, {PEER_SECONDS} s"]


def run():
    sizes = [(40, 1), (100, 1), (500, 1), (500, 2), (500, 3)]
    sites = {f"lab-{tests}-{seed}": lab(tests, seed) for tests, seed in sizes}
    print_table("Generated labs: the finish", HEADINGS, _rows(sites))


def run_folder(folder):
    print_table("The labs in the folder: the finish", HEADINGS, _rows(sites_in(folder)))


def _rows(sites):
    figures = []
    for name, site in sites.items():
        plan, time, memory = measured(site)
        problem = plan.problem
        longer = plan if plan.optimal else verified(problem, solve(problem, time_limit=LIMIT))
        theirs = [_finish(problem, site, way) for way in (peers.with_cp_sat, peers.with_pyjobshop)]
        figures.append([plan.lower_bound, plan.makespan, longer.makespan, *theirs])
        ours = f"{plan.lower_bound:,}", _cell(plan), time, memory, _cell(longer)
        yield name, f"{len(site['visits']):,}", *ours, *(_total([k]) for k in theirs)
    bound, finish, *others = map(_total, zip(*figures, strict=True))
    yield "All", "", bound, finish, "", "", *others


def _finish(problem, site, way):
    visits = way(site, PEER_SECONDS)
    return max(k.start + k.duration for k in verified(problem, visits)) if visits else None


def _cell(plan):
    return f"{plan.makespan:,}{', proven' if plan.optimal else ''}"


def _total(finishes):
    if missing := finishes.count(None):
        return "No plan" if len(finishes) == 1 else f"No plan for {missing}"
    return f"{sum(finishes):,}"

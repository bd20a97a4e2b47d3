"""Events with more requests than fit, and planning again, beside three other ways."""

from collections import Counter, defaultdict
from functools import partial

from openshop import read, solve
from openshop._model.operations import Operations
from openshop._problem import changed, instance_of

from . import event_peers as peers
from .measure import against_sorting, changes_in, print_table, verified
from .sites import event
from .whole_peers import result_of, visits_of

PEER_SECONDS = 10
HEADINGS = ["Event", "Requests", "openshop", "Proven", "Waiting", "Time"]
HEADINGS += [
    "First come",
    "Its waiting",
    f"CP-SAT, {PEER_SECONDS} s",
    f"PyJobShop, {PEER_SECONDS} s",
]
KINDS = {50: ["ticks", "ranked", "mixed"], 120: ["mixed"], 200: ["ticks", "ranked", "mixed"]}
LEGEND = "shortfall / first choices / all granted"


def run():
    events = {
        f"{size}, {kind}": event(size, kind, 1) for size, kinds in KINDS.items() for kind in kinds
    }
    print_table(f"Generated events: {LEGEND}", HEADINGS, map(_row, events.items()))
    cell, plan = against_sorting(partial(solve, event(10_000, "ranked", 1)), rounds=1)
    print(f"\n10,000 people take {cell}, and {sum(plan.granted):,} requests fit.")
    headings = ["Change", "Lost", "Moved", "New", "Proven", "Time"]
    print_table("Planning again for 300 people", headings, _again())


def run_folder(folder):
    paths = sorted(folder.iterdir(), key=lambda path: (int(path.stem.partition("-")[0]), path))
    print_table(f"The folder: {LEGEND}", HEADINGS, (_row((k.stem, read(k))) for k in paths))


def _row(named):
    name, problem = named
    cell, plan = against_sorting(partial(solve, problem), rounds=1)
    ours = {(k.job, k.machine): k.start for k in verified(problem, plan).segments}
    first = peers.first_come(problem)
    others = (way(problem, PEER_SECONDS) for way in (peers.with_cp_sat, peers.with_pyjobshop))
    own = _score(problem, ours), "yes" if plan.optimal else "no", f"{plan.waiting:,}", cell
    theirs = (
        _score(problem, first),
        f"{_waiting(problem, first):,}",
        *(_score(problem, k) for k in others),
    )
    return name, f"{len(visits_of(problem)):,}", *own, *theirs


def _score(problem, starts):
    if not starts:
        return "Not modelled" if starts is None else "No plan"
    verified(problem, result_of(problem, starts, False).segments)
    asked, got = (Counter(job for job, _ in each) for each in (visits_of(problem), starts))
    shortfall = sum(max(0, min(k, problem.min_visits[job]) - got[job]) for job, k in asked.items())
    ranks = [rank for visit in starts if (rank := peers.rank_of(problem, visit))]
    return f"{shortfall:,} / {ranks.count(1):,} / {len(ranks):,}"


def _waiting(problem, starts):
    visits, total, free = visits_of(problem), 0, {}
    for visit in sorted(starts, key=starts.get):
        total += starts[visit] - free.get(visit[0], starts[visit])
        free[visit[0]] = starts[visit] + visits[visit] + problem.travel
    return total


def _again():
    everyone = event(320, "ranked", 1)
    on_time = _without(everyone, lambda job, _: job >= 300)
    previous = solve(on_time)
    changes = {
        "20 late sign-ups": everyone,
        "One host gone": _without(on_time, lambda _, machine: machine == 0),
        "One host an hour late": changed(
            on_time, machine_hours={**on_time.machine_hours, "T9": [(60, None)]}
        ),
    }
    for name, problem in changes.items():
        cell, plan = against_sorting(partial(solve, problem, previous=previous), rounds=1)
        yield name, *changes_in(verified(problem, plan)), "yes" if plan.optimal else "no", cell


def _without(problem, is_gone):
    kept, ranks = Operations(len(problem.jobs), len(problem.machines)), defaultdict(dict)
    for (job, machine), steps in _durations(problem).items():
        if not is_gone(job, machine):
            kept.add(job, machine, steps)
            ranks[problem.jobs[job]][problem.machines[machine]] = peers.rank_of(
                problem, (job, machine)
            )
    return changed(problem, kept, ranks=ranks)


def _durations(problem):
    instance = instance_of(problem)
    return dict(zip(instance.pairs(), instance.operations.durations, strict=True))

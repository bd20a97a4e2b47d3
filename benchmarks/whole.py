"""The classic open shop without interruptions, against PyJobShop and CP-SAT."""

from functools import partial

from openshop import Problem, read, solve

from .measure import duration, print_table, timed, verified
from .published import OPTIMA
from .taillard import taillard
from .whole_peers import Result, with_cp_sat, with_pyjobshop

PEER_SECONDS, HIGH_EFFORT, LIMIT = 10, 10, 120
HEADINGS = ["Solver", "Best reached", "Proven", "Sum of makespans", "Time"]


def run():
    problems = [Problem(table, interruptible=False) for table in taillard()]
    print_table("Taillard's 60 without interruptions", HEADINGS, _rows(problems))


def run_folder(folder):
    problems = [read(path, interruptible=False) for path in sorted(folder.iterdir())]
    print_table("The folder without interruptions", HEADINGS, _rows(problems))
    paths = zip(sorted(folder.iterdir()), problems, strict=True)
    rows = (longer(path.stem, problem) for path, problem in paths if not solve(problem).optimal)
    headings = ["Instance", "Optimum", "openshop", "PyJobShop"]
    print_table(f"Those not proven, with {LIMIT} s each", headings, rows)


def longer(name, problem):
    plan = verified(problem, solve(problem, time_limit=LIMIT))
    results = Result((), plan.makespan, plan.optimal), with_pyjobshop(problem, LIMIT)
    cells = [f"{k.makespan:,}{', proven' if k.is_proven else ''}" for k in results]
    return name, f"{OPTIMA[name]:,}" if name in OPTIMA else "", *cells


def _ours(problem, effort):
    plan = solve(problem, effort=effort)
    return Result(plan.segments, plan.makespan, plan.optimal)


def _rows(problems):
    """The best is the least makespan that any of them finds."""
    solvers = {
        "openshop": partial(_ours, effort=None),
        f"openshop, effort {HIGH_EFFORT}": partial(_ours, effort=HIGH_EFFORT),
        f"PyJobShop, {PEER_SECONDS} s each": partial(with_pyjobshop, seconds=PEER_SECONDS),
        f"CP-SAT, {PEER_SECONDS} s each": partial(with_cp_sat, seconds=PEER_SECONDS),
    }
    rows = {name: [0, 0, 0, 0] for name in solvers}
    for problem in problems:
        runs = {name: timed(partial(solver, problem)) for name, solver in solvers.items()}
        best = min(result.makespan for _, result in runs.values())
        for name, (seconds, result) in runs.items():
            verified(problem, result.segments)
            figures = result.makespan == best, result.is_proven, result.makespan, seconds
            rows[name] = list(map(sum, zip(rows[name], figures, strict=True)))
    for name, (reached, proven, total, seconds) in rows.items():
        yield name, reached, proven, f"{total:,}", duration(seconds)

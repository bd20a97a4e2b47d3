"""Timing, verifying and printing."""

import gc
import subprocess
import sys
from pathlib import Path
from time import perf_counter

import numpy as np

from openshop import check

ROUNDS = 7
COMMAND = str(Path(sys.executable).with_name("openshop"))
# A process starts with the peak memory of its parent, so a small one must stand between.
PEAK = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


def timed(work):
    gc.collect()
    began = perf_counter()
    result = work()
    return perf_counter() - began, result


def race(*works, rounds=ROUNDS):
    """The best time of each, and the last results. They take turns, so noise hits them alike."""
    best, results = [float("inf")] * len(works), [None] * len(works)
    for _ in range(rounds):
        for at, work in enumerate(works):
            results[at] = None  # Freeing it is not part of the work.
            seconds, results[at] = timed(work)
            best[at] = min(best[at], seconds)
    return best, results


def sorting():
    """The yardstick: `sorted()` on a million durations from 1 to 2500."""
    durations = np.random.default_rng(1).integers(1, 2501, 10**6).tolist()
    return lambda: sorted(durations)


def against_sorting(work, rounds=3):
    """The time and the ratio as a cell, and the work's result."""
    (reference, seconds), (_, result) = race(sorting(), work, rounds=rounds)
    return time_and_ratio(seconds, reference), result


def peak_of(command):
    """The most memory that a process takes, in MB."""
    child = subprocess.run([sys.executable, "-c", PEAK, *command], stdout=subprocess.PIPE)
    return int(child.stdout) >> (20 if sys.platform == "darwin" else 10)


def verified(problem, plan, **terms):
    if not (verdict := check(problem, plan, **terms)):
        raise SystemExit(f"A wrong plan for {problem}: {verdict}")
    return plan


def changes_in(plan):
    """How many visits are lost, moved and new."""
    lost = sum(change.after is None for change in plan.changes)
    new = sum(change.before is None for change in plan.changes)
    return lost, len(plan.changes) - lost - new, new


def print_table(title, headings, rows):
    """As Markdown, each row as soon as it is measured."""
    print(f"\n## {title}\n\n| {' | '.join(headings)} |\n|{' --- |' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def time_and_ratio(seconds, reference):
    return f"{duration(seconds)} ({ratio(seconds, reference)})"


def ratio(seconds, reference):
    value = seconds / reference
    return f"{value:,.{2 if value < 1 else 1 if value < 100 else 0}f} x"


def duration(seconds):
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.3g} ms"

"""Timing, verifying and printing."""

import gc
from time import perf_counter

from openshop import check

ROUNDS = 7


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


def verified(problem, plan):
    if not (verdict := check(problem, plan)):
        raise SystemExit(f"A wrong plan for {problem}: {verdict}")
    return plan


def print_table(title, headings, rows):
    """As Markdown, each row as soon as it is measured."""
    print(f"\n## {title}\n\n| {' | '.join(headings)} |\n|{' --- |' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def ratio(seconds, reference):
    value = seconds / reference
    return f"{value:,.{2 if value < 1 else 1 if value < 100 else 0}f} x"


def duration(seconds):
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.3g} ms"

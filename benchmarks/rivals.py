"""openshop against the peers, on the same tables."""

from functools import partial

import numpy as np

from openshop import Problem, solve

from . import peers
from .instances import uniform
from .measure import duration, print_table, race, ratio, verified
from .taillard import taillard


def run():
    headings = ["Table", "Peer", "Peer's time", "Our time", "Speed-up"]
    headings += ["Peer's interruptions", "Ours", "Peer's plans with none", "Ours"]
    print_table("Against the peers", headings, _rows())


def _rows():
    random = np.random.default_rng(1)
    for name, peer, size, longest in [
        ("rustworkx", peers.edge_colouring, (40, 10), 2500),
        ("SciPy", peers.matching_loop, (100, 100), 99),
        ("SciPy", peers.matching_loop, (100, 100), 2500),
    ]:
        table = uniform(random, *size, longest)
        label = f"{size[0]} x {size[1]}, times 1 to {longest}, effort 0"
        yield label, name, *_compared([table], peer, 0)
    published = list(map(np.array, taillard()))
    for name, peer in [("rustworkx", peers.edge_colouring), ("SciPy", peers.matching_loop)]:
        yield "Taillard's 60", name, *_compared(published, peer, None)
    # From 7 x 7 on, the published optimum without interruptions equals the makespan.
    uninterrupted = [table for table in published if len(table) >= 7]
    yield (
        "Taillard's 40 from 7 x 7 on",
        "CP-SAT",
        *_compared(uninterrupted, peers.cp_sat, None),
    )


def _compared(tables, peer, effort):
    their_time = our_time = 0
    theirs, ours = [], []
    for table in tables:
        problem = Problem(table)
        works = partial(peer, table), partial(solve, problem, effort=effort)
        seconds, (pieces, plan) = race(*works)
        their_time, our_time = their_time + seconds[0], our_time + seconds[1]
        if pieces is not None:
            theirs.append(len(verified(problem, peers.merged(pieces))) - table.size)
        ours.append(verified(problem, plan).interruptions)
    totals = [f"{sum(theirs):,}", f"{sum(ours):,}", theirs.count(0), ours.count(0)]
    return duration(their_time), duration(our_time), ratio(their_time, our_time), *totals

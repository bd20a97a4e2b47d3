"""What one would write with other libraries. Each turns a table into segments at its makespan."""

import numpy as np
import rustworkx
from ortools.sat.python import cp_model
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

CP_SAT_SECONDS = 60


def bound(table):
    return int(max(table.sum(axis=0).max(), table.sum(axis=1).max()))


def merged(pieces):
    """Pieces of (job, machine, start, duration) as segments, joined where they touch."""
    segments = []
    for job, machine, start, duration in sorted(pieces):
        last = segments[-1] if segments else None
        if last and last[:2] == [job, machine] and last[3] + last[4] == start:
            last[4] += duration
        else:
            segments.append([job, machine, 0, start, duration])
    return segments


def edge_colouring(table):
    """One edge for each step of work, and a colour for each moment."""
    jobs, machines = table.shape
    graph = rustworkx.PyGraph(multigraph=True)
    graph.add_nodes_from(range(jobs + machines))
    pairs = [pair for pair, time in np.ndenumerate(table) for _ in range(time)]
    graph.add_edges_from_no_data([(job, jobs + machine) for job, machine in pairs])
    colours = rustworkx.graph_bipartite_edge_color(graph)
    return [(*pairs[edge], moment, 1) for edge, moment in colours.items()]


def matching_loop(table):
    """Pad the table to a square with equal sums, and peel off perfect matchings."""
    (jobs, machines), makespan = table.shape, bound(table)
    square = np.block(
        [
            [table, np.diag(makespan - table.sum(axis=1))],
            [np.diag(makespan - table.sum(axis=0)), table.T],
        ]
    )
    rows, now, pieces = np.arange(len(square)), 0, []
    while now < makespan:
        columns = maximum_bipartite_matching(csr_array(square), perm_type="column")
        step = int(square[rows, columns].min())
        square[rows, columns] -= step
        visits = enumerate(columns[:jobs].tolist())
        pieces += [(job, machine, now, step) for job, machine in visits if machine < machines]
        now += step
    return pieces


def cp_sat(table):
    """Any timetable without interruptions within the makespan, on all cores. None if time is up."""
    model, makespan = cp_model.CpModel(), bound(table)
    intervals = np.empty(table.shape, object)
    for pair, time in np.ndenumerate(table):
        start = model.new_int_var(0, makespan - int(time), "")
        intervals[pair] = model.new_fixed_size_interval_var(start, int(time), "")
    for line in [*intervals, *intervals.T]:
        model.add_no_overlap(list(line))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = CP_SAT_SECONDS
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return [
        (*pair, solver.value(interval.start_expr()), int(table[pair]))
        for pair, interval in np.ndenumerate(intervals)
    ]


def bottleneck_loop(table):
    """The greedy on SciPy, for equal sums: the number of rounds.

    Each round bisects for the perfect matching whose smallest entry is largest, and then takes the
    one that uses up the most entries.
    """
    table, rows, rounds, step = table.copy(), np.arange(len(table)), 0, table.max()
    while table.any():
        values = np.unique(table[(table > 0) & (table <= step)])
        low, high = 0, len(values) - 1
        while low < high:
            middle = (low + high + 1) // 2
            is_perfect = maximum_bipartite_matching(csr_array(table >= values[middle])).min() >= 0
            low, high = (middle, high) if is_perfect else (low, middle - 1)
        step = values[low]
        costs = np.where(table < step, np.inf, table > step)
        table[rows, linear_sum_assignment(costs)[1]] -= step
        rounds += 1
    return rounds

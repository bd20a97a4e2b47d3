"""Named generators of tables. Each takes a NumPy random generator."""

import numpy as np
from scipy import sparse

from openshop import Problem


def uniform(random, jobs, machines, longest):
    return random.integers(1, longest + 1, (jobs, machines))


def scattered(random, size, visits, longest):
    """A sparse square table, in which each job visits a few machines."""
    machines = random.integers(0, size, (size, visits))
    while (repeats := (np.diff(np.sort(machines), axis=1) == 0).any(axis=1)).any():
        machines[repeats] = random.integers(0, size, (repeats.sum(), visits))
    starts = np.arange(size + 1) * visits
    durations = random.integers(1, longest + 1, size * visits)
    return sparse.csr_array((durations, machines.ravel(), starts), shape=(size, size))


def balanced(random, size, longest):
    """Random times, topped up until all rows and columns have one sum. Nothing has any slack."""
    table = uniform(random, size, size, longest)
    total = max(table.sum(axis=0).max(), table.sum(axis=1).max())
    gaps = total - table.sum(axis=0)
    for row in table:
        extra = random.multivariate_hypergeometric(gaps, total - row.sum())
        row += extra
        gaps -= extra
    return table


def permutations(random, size, count=10, longest=2500):
    """A sum of weighted permutations: sparse, and without any slack."""
    weights = random.integers(1, longest + 1, count)
    machines = np.concatenate([random.permutation(size) for _ in weights])
    jobs = np.tile(np.arange(size), count)
    return sparse.csr_array((np.repeat(weights, size), (jobs, machines)), shape=(size, size))


def scaled(random, size, count=10, total=12_500):
    """Random weights on the same pattern, scaled to equal sums and rounded down."""
    table = permutations(random, size, count).tocoo()
    weights = random.uniform(1, 2500, table.nnz)
    for _ in range(200):
        for line in (table.row, table.col):
            weights /= np.bincount(line, weights)[line]
    table.data = (weights * total).astype(int)
    table.eliminate_zeros()
    return table.tocsr()


def perturbed(random, size, share, total=1000):
    """Equal line sums, from an even table in which time moves round random rectangles.

    Each move takes at least `share` of what it can. Near 1, that leaves many tiny operations, as
    in the instances of Guéret and Prins.
    """
    table = np.full((size, size), total // size) + np.eye(size, dtype=int) * (total % size)
    for _ in range(size**3):
        rows, columns = random.permutation(size)[:2], random.permutation(size)[:2]
        moved = round((table[rows, columns].min() - 1) * random.uniform(share, 1))
        table[rows, columns] -= moved
        table[rows, columns[::-1]] += moved
    return table


def like_gueret_prins(random):
    return [Problem(perturbed(random, size, 0.95)) for size in range(3, 11) for _ in range(10)]


def like_brucker(random):
    """Lines that sum to 1000, of which all jobs but one lose up to 0, 10 or 20 per cent."""
    problems = []
    for size in range(3, 9):
        for cut in [0, 0.1, 0.2] * 3:
            kept = 1 - random.uniform(0, cut, (size, 1))
            kept[0] = 1
            problems.append(Problem(np.ceil(perturbed(random, size, 0) * kept).astype(int)))
    return problems[:52]


def full_contest(random):
    """The contest's largest size, with every second copy affordable."""
    return Problem(uniform(random, 40, 10, 2500), prices=1, budget=10)


def tight_contest(random):
    """The same size, but 20 of the children and all 20 copies have little slack."""
    table = np.zeros((40, 10), int) + 1
    halves = perturbed(random, 20, 0.3, total=12_000)
    table[:20] = np.minimum(halves[:, :10] + halves[:, 10:], 2500)
    return Problem(table, prices=1, budget=10)


def contest_text(problem):
    lines = [
        [len(problem.jobs), len(problem.machines), problem.budget],
        problem.prices,
    ]
    for row in problem.durations:
        visits = [(machine, time) for machine, time in enumerate(row, 1) if time]
        lines.append([len(visits), *(number for visit in visits for number in visit)])
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)

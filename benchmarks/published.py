"""Other people's results, by the name of the file. docs/benchmarks.md has the sources."""

# The optimal makespans of the open shops that the default effort doesn't prove.
OPTIMA = {"j7-per0-0": 1048, "j8-per0-1": 1039, "j8-per10-1": 1000, "j8-per10-2": 1002}
# The fewest rounds for one table of a QOBLIB file, from its easiest table to its hardest.
ROUNDS = {
    "qbench_06_dense": "19 to 20",
    "qbench_10_dense": "46 to 47",
    "qbench_16_dense": "72 to 74",
    "qbench_16_sparse": "16",
}

"""Sums over a million operations, without a million Python objects."""

from __future__ import annotations

from array import array


def totals(group_of: array[int], durations: array[int], groups: int) -> list[int]:
    """The sum of the durations in each group: the length of each job, or each machine's load."""
    sums = array("q", [0]) * groups
    for operation in range(len(durations)):
        sums[group_of[operation]] += durations[operation]
    return [sums[group] for group in range(groups)]


def extents(
    job_of: array[int], operation: array[int], start: array[int], end: array[int], jobs: int
) -> tuple[array[int], array[int]]:
    """Each job's first start and last end, from segments in order of start. 0 where it has none."""
    result = array("q", [0]) * jobs, array("q", [0]) * jobs
    first, last = result
    for index in range(len(operation)):
        job = job_of[operation[index]]
        if not last[job]:
            first[job] = start[index]
        last[job] = end[index]
    return result

"""Sums over a million operations, without a million Python objects."""

from __future__ import annotations

from array import array


def totals(group_of: array[int], durations: array[int], groups: int) -> list[int]:
    """The sum of the durations in each group: the length of each job, or each machine's load."""
    sums = array("q", [0]) * groups
    for operation in range(len(durations)):
        sums[group_of[operation]] += durations[operation]
    return [sums[group] for group in range(groups)]

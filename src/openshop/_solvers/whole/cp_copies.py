"""Several copies of a machine in CP-SAT, as a choice for each task.

A cumulative constraint is shorter, but on a fine grid of time it advances one step at a time.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ortools.sat.python import cp_model


class Stay(NamedTuple):
    start: cp_model.LinearExprT
    hold: int
    is_in: cp_model.IntVar | bool


def add_copies(
    model: cp_model.CpModel,
    stays: Sequence[Stay],
    most: int,
    available: cp_model.LinearExprT,
    has_pairs: bool,
) -> None:
    """With `has_pairs`, a variable for the order of each two tasks lets CP-SAT branch on it."""
    # Copies are alike, so the kth task needs none but the first k.
    picks = [[model.new_bool_var("") for _ in range(min(most, k + 1))] for k in range(len(stays))]
    for stay, choices in zip(stays, picks, strict=True):
        model.add(sum(choices) == stay.is_in)
        for copy, is_picked in enumerate(choices):
            model.add(available > copy).only_enforce_if(is_picked)
    for copy in range(min(most, len(stays))):
        new = model.new_optional_fixed_size_interval_var
        rows = zip(stays[copy:], picks[copy:], strict=True)
        model.add_no_overlap([new(k.start, k.hold, choices[copy], "") for k, choices in rows])
    for one, other in combinations(range(len(stays)), 2) if has_pairs else ():
        orders = []
        for first, second in ((stays[one], stays[other]), (stays[other], stays[one])):
            orders.append(model.new_bool_var(""))
            model.add(first.start + first.hold <= second.start).only_enforce_if(orders[-1])
        for own, others in zip(picks[one], picks[other], strict=False):
            model.add_bool_or([~own, ~others, *orders])

"""Running OR-Tools CP-SAT so that a seed gives one result, and a stop is heard."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from enum import Enum
from math import ceil
from typing import NamedTuple

from ortools.sat.python import cp_model

from ..effort import Effort

POLL_SECONDS = 0.02
Shown = tuple[str, int | None]  # The aim and its best value, for whoever watches.


class Status(Enum):
    PROVEN = cp_model.OPTIMAL
    FOUND = cp_model.FEASIBLE
    RAN_OUT = cp_model.UNKNOWN
    IMPOSSIBLE = cp_model.INFEASIBLE


class Answer(NamedTuple):
    """`values` is empty if nothing was found. No solution has an objective below `bound`."""

    status: Status
    values: Sequence[list[int]]
    bound: int
    time: float  # Deterministic.


def run(
    model: cp_model.CpModel,
    wanted: Sequence[Sequence[cp_model.LinearExprT]],
    settings: Mapping[str, object],
    effort: Effort,
    shown: Shown,
) -> Answer:
    """On one worker. The settings limit its deterministic time."""
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers, parameters.random_seed = 1, effort.seed % (1 << 31)
    parameters.catch_sigint_signal = False
    for name, value in settings.items():
        if hasattr(parameters, name):  # A version of OR-Tools may lack one.
            setattr(parameters, name, value)
    with ThreadPoolExecutor(1) as pool:  # Only a waiting thread can hear Ctrl-C.
        running = pool.submit(solver.solve, model)
        try:
            while wait([running], POLL_SECONDS).not_done and not effort.report(0, *shown):
                pass
        finally:
            while not running.done():
                solver.stop_search()
                wait([running], POLL_SECONDS)
    if running.result() == cp_model.MODEL_INVALID:
        raise RuntimeError(f"openshop built an invalid model for CP-SAT: {model.validate()}")
    status = Status(running.result())
    has_values = status in (Status.PROVEN, Status.FOUND)
    values = [list(map(solver.value, each)) for each in wanted] if has_values else []
    bound = 0 if status is Status.IMPOSSIBLE else ceil(solver.best_objective_bound - 0.01)
    return Answer(status, values, bound, solver.deterministic_time)

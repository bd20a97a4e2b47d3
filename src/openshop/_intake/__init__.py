"""From the Python objects that `Problem` takes to whole steps in flat arrays."""

from __future__ import annotations

from collections.abc import Mapping

from .._numbers import Number
from .nested import from_mapping, from_rows
from .table import Table


def tabulate(durations: object, step: Number | None, jobs: object, machines: object) -> Table:
    """Names that are given label the rows and columns, or put a mapping's keys in order."""
    if isinstance(durations, Table):
        table = durations if step is None else durations.with_step(step)
    elif hasattr(durations, "tocoo") or hasattr(durations, "__array__"):
        from .arrays import from_array

        table = from_array(durations, step)
    elif isinstance(durations, Mapping):
        return from_mapping(durations, step, jobs, machines)
    else:
        table = from_rows(durations, step)
    return table.named(jobs, machines)

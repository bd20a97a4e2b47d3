"""From the Python objects that `Problem` takes to whole steps in flat arrays."""

from collections.abc import Mapping
from typing import Any

from .._base.errors import InputError
from .._base.numbers import Number
from .._parse.counting import Durations
from .._parse.nested import from_mapping, from_rows


def is_frame(given: object) -> bool:
    """Of pandas, Polars or Arrow. A lazy one of Polars warns if it is asked for its columns."""
    return any(hasattr(given, name) for name in ("collect_schema", "column_names", "columns"))


def work_in(given: Mapping[str, Any], step: Number | None, has_clock: bool) -> Durations:
    """From the arguments of `Problem`, which have either durations or visits."""
    durations, visits = given.get("durations"), given.get("visits")
    names = given.get("jobs"), given.get("machines")
    if visits is None:
        if durations is None:
            raise InputError("a problem needs durations, or a list of visits")
        return count_durations(durations, step, *names, has_clock)
    if durations is not None:
        raise InputError("visits stand in place of durations, so give only one of the two")
    from .._parse.visits import count_visits

    return count_visits(visits, given.get("pools"), step, *names)


def count_durations(
    durations: object, step: Number | None, jobs: object, machines: object, has_clock: bool
) -> Durations:
    """Names that are given label the rows and columns, or put a mapping's keys in order."""
    if isinstance(durations, Durations):
        result = durations if step is None else durations.with_step(step)
    elif is_frame(durations):
        from .frames import from_frame

        result = from_frame(durations, step, has_clock)
    elif hasattr(durations, "tocoo") or hasattr(durations, "__array__"):
        from .._parse.arrays import from_array

        result = from_array(durations, step)
    elif isinstance(durations, Mapping):
        return from_mapping(durations, step, jobs, machines)
    else:
        result = from_rows(durations, step)
    return result.named(jobs, machines)

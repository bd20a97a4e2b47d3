"""What the JSON and CSV forms share: segments with names, and with copies counted from 1."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import compress
from typing import Any

from .._checker import Claim, Fault
from .._clock import Clock
from .._errors import quoted
from .._numbers import plain
from .._plan import Plan
from .._problem import Problem

FIELDS = ["job", "machine", "copy", "start", "duration"]


def segment_fields(
    plan: Plan, clock: Clock | None, quote: Callable[[str], str]
) -> Iterator[tuple[object, ...]]:
    """Each segment's fields, ready to print, and with a clock its two clock times."""
    problem, timetable = plan.problem, plan._timetable
    remembered = lru_cache(1 << 16)
    jobs, machines, copies, starts, durations = timetable.columns()
    time = remembered(lambda steps: plain(problem._time(steps)))
    columns: list[Iterable[object]] = [
        map([quote(name) for name in problem.jobs].__getitem__, jobs),
        map([quote(name) for name in problem.machines].__getitem__, machines),
        map((1).__add__, copies),
        map(time, starts),
        map(time, durations),
    ]
    if clock:
        label = remembered(lambda steps, is_end: quote(clock.label(problem._time(steps), is_end)))
        columns.append(label(steps, False) for steps in timetable.start)
        columns.append(label(steps, True) for steps in timetable.end)
    return zip(*columns, strict=True)


def rented_items(prefixes: Sequence[str], rented: Sequence[int]) -> Iterator[str]:
    """Each rented machine's prefix, followed by its count."""
    return map(str.__add__, compress(prefixes, rented), map(str, filter(None, rented)))


def indices(names: Iterable[str], known: Sequence[str], kind: str) -> list[int]:
    index = {name: at for at, name in enumerate(known)}
    try:
        return list(map(index.__getitem__, names))
    except KeyError as error:
        raise Fault(f"the problem has no {kind} named {quoted(error.args[0])}") from None


def claimed_segments(problem: Problem, *columns: Sequence[Any]) -> Claim:
    jobs, machines, copies, starts, durations = columns
    return Claim(
        indices(jobs, problem.jobs, "job"),
        indices(machines, problem.machines, "machine"),
        [copy - 1 for copy in copies],
        starts,
        durations,
    )

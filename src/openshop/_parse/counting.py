"""The durations of a problem, in whole steps, with their step and their names."""

from __future__ import annotations

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

from .._base.errors import InputError, counted, quoted
from .._base.limits import require_size, require_total
from .._base.messages import Message, Sources
from .._base.notes import note
from .._base.numbers import (
    Number,
    divided,
    exact,
    exact_at,
    in_finest_unit,
    plain,
    rounded_up,
    times,
)
from .._model.operations import Operations

if TYPE_CHECKING:
    from .._model.visits import Listing

FINEST_STEP = Decimal("1e-18")


class Reading(NamedTuple):
    """How a table was read."""

    shape: str  # Wide, long, ticks or pairs.
    unit: str | None  # Of the durations, if the table or a clock says so.
    is_transposed: bool = False
    sides: tuple[str | None, str | None] = None, None  # Its words for a job and a machine.
    rooms: Mapping[str, str] = {}  # By machine.
    labels: Mapping[tuple[str, str], str] = {}  # By job and machine: what a cell's visit is about.
    notes: tuple[Message, ...] = ()  # Those that changed the plan.


class Durations(NamedTuple):
    """Operations are in order of job and then machine, so equal problems get equal plans.

    With a `listing` they are in its order, with one for each visit.
    """

    operations: Operations
    step: Number = 1
    jobs: tuple[str, ...] | None = None  # None where they are only numbered.
    machines: tuple[str, ...] | None = None
    rules: Mapping[str, Any] = {}  # Arguments of `Problem` that a table has beside its durations.
    reading: Reading | None = None
    sources: Mapping[str, Sources] = {}  # The tables that other arguments of `Problem` came from.
    listing: Listing | None = None
    unrounded: Any = None  # A list or an array of the durations, where a step was given for them.

    def lengths(self) -> list[Number]:
        """Of each operation as it was given, before any step rounded it up."""
        if self.unrounded is None:
            return [times(count, self.step) for count in self.operations.durations]
        values = self.unrounded if isinstance(self.unrounded, list) else self.unrounded.tolist()
        numbers = {value: exact(value) for value in set(values)}
        return list(map(numbers.__getitem__, values))

    def named(self, jobs: object, machines: object) -> Durations:
        result = self
        if jobs is not None:
            result = result._replace(jobs=names(jobs, "job", self.operations.jobs))
        if machines is not None:
            result = result._replace(machines=names(machines, "machine", self.operations.machines))
        return result

    def with_step(self, step: Number) -> Durations:
        if step == self.step:
            return self
        old = self.operations
        values = [times(count, self.step) for count in old.durations]
        result = in_steps(
            Operations(old.jobs, old.machines), old.job_of, old.machine_of, values, step
        )
        return self._replace(operations=result.operations, step=step)


def step_from(given: object) -> Number | None:
    if given is None:
        return None
    step = exact_at(given, "step")
    if not step or divided(step, FINEST_STEP)[1]:
        raise InputError(f"step: {quoted(given)} must be above 0, with at most 18 decimal places")
    return step


def listed(values: object, what: str) -> list[object]:
    """The items of anything that has an order, except text."""
    if isinstance(values, Iterable) and not isinstance(values, str | bytes | set | frozenset):
        try:
            return list(values)
        except TypeError:  # An array with no dimensions.
            pass
    raise InputError(f"{what} must be a list, not {quoted(values)}")


def names(labels: object, kind: str, count: int | None = None) -> tuple[str, ...]:
    items = listed(labels, f"the {kind} names")
    if any(isinstance(item, list | dict | None) for item in items):
        raise InputError(f"each {kind}'s name must be a text or a number")
    result = tuple(map(str, items))
    if count is not None and len(result) != count:
        raise InputError(f"{counted(len(result), kind + ' name')} for {counted(count, kind)}")
    if len(set(result)) < len(result):
        raise InputError(f"two {kind}s are named {quoted(Counter(result).most_common(1)[0][0])}")
    if re.search("[\0\ud800-\udfff]", "".join(result)):
        raise InputError(f"a {kind}'s name has a null or half a character, which no file can hold")
    return result


def numbered(count: int) -> tuple[str, ...]:
    return tuple(map(str, range(1, count + 1)))


def require_shape(jobs: int, machines: int) -> None:
    require_size(jobs, "jobs")
    require_size(machines, "machines")
    if not jobs or not machines:
        raise InputError(f"the durations have no {'machines' if jobs else 'jobs'}")


def step_counts(values: Set[Number], step: Number | None) -> tuple[Mapping[Number, int], Number]:
    """The number of steps in each duration, and the step."""
    if step is None:
        return in_finest_unit(values, "durations")
    rounded = [value for value in values if divided(value, step)[1]]
    if rounded:
        note(f"durations such as {plain(min(rounded))} were rounded up to steps of {plain(step)}")
    return {value: rounded_up(value, step) for value in values}, step


def in_steps(
    operations: Operations,
    job_of: array[int],
    machine_of: array[int],
    values: Sequence[Number],
    step: Number | None,
) -> Durations:
    """Fill empty operations with positive durations."""
    require_shape(operations.jobs, operations.machines)
    distinct = set(values)
    unrounded = None if step is None else list(values)
    if step is None and all(type(value) is int for value in distinct):
        steps, step = list(map(int, values)), 1
    else:
        counts, step = step_counts(distinct, step)
        steps = [counts[value] for value in values]
    require_total(sum(steps))
    if all(steps):
        operations.job_of = job_of
        operations.machine_of = machine_of
        operations.durations = array("q", steps)
    else:  # Some were rounded to nothing.
        for job, machine, count in zip(job_of, machine_of, steps, strict=True):
            if count:
                operations.add(job, machine, count)
    return Durations(operations, step, unrounded=unrounded)

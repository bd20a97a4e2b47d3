"""Durations as NumPy arrays or SciPy sparse matrices. Nothing is made dense."""

from array import array
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError
from .._base.limits import MAX_STEPS, require_size, require_total
from .._base.numbers import MAX_PLACES, Number, exact, exact_at, note_rounding, unit_of
from .._model.operations import Operations
from .counting import Durations, require_shape, step_counts
from .nested import from_rows

Values = NDArray[Any]
Place = Callable[[int, int], str]
SAFE_FLOAT = 1e9  # Below this, a float still tells millionths apart.


def from_array(source: Any, step: Number | None) -> Durations:
    if not hasattr(source, "tocoo"):
        source = source.filled(0) if np.ma.isMaskedArray(source) else source
        source = np.asarray(source)
    if source.ndim != 2:
        raise InputError(f"the durations must have 2 dimensions, not {source.ndim}")
    if source.dtype.kind not in "iuf" and isinstance(source, np.ndarray):
        return from_rows(_as_objects(source).tolist(), step)
    return _from_numbers(source, step, lambda job, machine: f"job {job + 1}, machine {machine + 1}")


def _as_objects(cells: Values) -> Values:
    """Left to itself, NumPy turns nanoseconds into bare integers."""
    finer = {"m": "timedelta64[us]", "M": "datetime64[us]"}.get(cells.dtype.kind)
    return cells.astype(finer) if finer else cells


def _from_numbers(source: Any, step: Number | None, place: Place) -> Durations:
    require_shape(*source.shape)
    if isinstance(source, np.ndarray):
        require_size(int(np.count_nonzero(source)), "operations")
        visited = source != 0
        job_of, machine_of = np.nonzero(visited)
        values = source[visited]
    else:
        job_of, machine_of, values = _entries(source, place)
    _require_durations(job_of, machine_of, values, place)
    return from_entries(source.shape, job_of, machine_of, values, step)


def from_entries(
    shape: tuple[int, int], job_of: Values, machine_of: Values, values: Values, step: Number | None
) -> Durations:
    """Valid durations in order of job and machine, as floats, integers or exact objects."""
    values = as_printed(values)
    steps, unit = _count_steps(values, step)
    if not steps.all():
        values = values[steps > 0]
        job_of, machine_of, steps = job_of[steps > 0], machine_of[steps > 0], steps[steps > 0]
    require_total((int((steps >> 31).sum()) << 31) + int((steps & 0x7FFFFFFF).sum()))
    operations = Operations(*map(int, shape))
    operations.job_of = array("i", job_of.astype(np.intc).tobytes())
    operations.machine_of = array("i", machine_of.astype(np.intc).tobytes())
    operations.durations = array("q", steps.tobytes())
    return Durations(operations, unit, unrounded=None if step is None else values)


def _entries(sparse: Any, place: Place) -> tuple[Values, Values, Values]:
    """A sparse matrix's entries in order. Repeated ones add up, as they do in SciPy."""
    require_size(sparse.nnz, "operations")
    if sparse.dtype.kind not in "iuf":
        raise InputError(f"the durations must be real numbers, not {sparse.dtype}")
    entries = sparse.tocoo(copy=True)
    _require_durations(entries.row, entries.col, entries.data, place)
    if entries.dtype.kind != "f":  # Widened, and bounded first, so that no sum wraps around.
        require_total(int(entries.data.sum(dtype=np.float64)) // 2)
        entries.data = entries.data.astype(np.int64)
    elif entries.dtype != np.float64 and not entries.has_canonical_format:
        entries.data = as_printed(entries.data)
    entries = entries.tocsr().sorted_indices().tocoo()
    return entries.row, entries.col, entries.data


def _require_durations(job_of: Values, machine_of: Values, values: Values, place: Place) -> None:
    wrong = np.flatnonzero(~(np.isfinite(values) & (values >= 0)))
    if len(wrong):
        first = wrong[0]
        exact_at(values[first], place(int(job_of[first]), int(machine_of[first])))


def _count_steps(values: Values, step: Number | None) -> tuple[Values, Number]:
    if values.dtype == object:
        numbers = values.tolist()
        counts, unit = step_counts(set(numbers), step)
        return np.array([min(counts[number], MAX_STEPS + 1) for number in numbers], np.int64), unit
    largest = values.max(initial=0).item()
    if step is None and values.dtype.kind != "f":
        require_total(largest)
        return values.astype(np.int64), 1
    if step is None and largest < SAFE_FLOAT:
        return _count_decimals(values)
    distinct, positions = np.unique(values, return_inverse=True)
    steps, unit = _count_steps(
        np.array([exact_at(k, "the durations") for k in distinct], object), step
    )
    return steps[positions], unit


def as_printed(values: Values) -> Values:
    """Narrow floats as the wide ones that print the same: 4800.1, and not 4800.10009765625."""
    if values.dtype.kind != "f" or values.dtype.itemsize >= 8:
        return values
    wide = values.astype(np.float64)
    result = wide.copy()
    with np.errstate(all="ignore"):
        for places in range(2 * MAX_PLACES, -1, -1):
            rounded = np.rint(wide * 10**places) / 10**places
            np.copyto(result, rounded, where=rounded.astype(values.dtype) == values)
    return result


def _count_decimals(values: Values) -> tuple[Values, Number]:
    """What `in_finest_unit` does for a few values, for a million floats at once."""
    wide = values.astype(np.float64)
    for places in range(MAX_PLACES + 1):
        counts = np.rint(wide * 10**places)
        differs = counts / 10**places != wide
        if not differs.any():
            return counts.astype(np.int64), unit_of(places)
    example = exact(values[differs.argmax()])
    note_rounding("durations", example, int(np.count_nonzero(differs & (counts == 0))))
    steps = counts.astype(np.int64)
    while places and not (steps % 10).any():
        steps, places = steps // 10, places - 1
    return steps, unit_of(places)

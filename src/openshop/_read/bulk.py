"""Large clean files, parsed whole by pandas or NumPy.

Each function returns None at the least doubt. The careful reader then takes over, and names the
place of any fault.
"""

import io
import warnings
from array import array
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.limits import MAX_OPERATIONS, MAX_STEPS
from .._model.operations import Operations
from .source import line_count

EXACT_DIGITS = 15  # A float keeps this many.
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


class Texts(NamedTuple):
    """A column of text: the code of each row's among the `distinct` ones."""

    distinct: list[str]
    codes: NDArray[Any]


def has_long_number(data: bytes, digits: int = EXACT_DIGITS) -> bool:
    return b"0" * (digits + 1) in data.translate(_DIGITS_AS_ZEROS, b".")


def has_leading_zero(data: bytes, separator: str) -> bool:
    """Such as 007, which may be a name."""
    codes = np.frombuffer(data, np.uint8)
    before = codes[:-2][(codes[1:-1] == ord("0")) & (codes[2:] - np.uint8(ord("0")) < 10)]
    return bool(np.isin(before, list(f'{separator}\n "'.encode())).any())


def whole_numbers(text: str) -> NDArray[np.int64] | None:
    """Where there is nothing else but white space."""
    data = text.encode()
    if data.translate(None, b"0123456789 \t\r\n") or has_long_number(data, 18):
        return None
    return np.fromstring(data, np.int64, sep=" ")


def columns_in(
    body: bytes,
    separator: str,
    width: int,
    texts: Collection[int],
    decimal: str = ".",
    blanks: Collection[str] = ("",),
) -> list[NDArray[Any] | Texts] | None:
    """One row on each line. A column is numbers, with NaN for an empty cell, or else text."""
    import pandas as pd

    try:
        with warnings.catch_warnings(action="ignore"):
            frame = pd.read_csv(
                io.BytesIO(body),
                sep=separator,
                header=None,
                dtype=dict.fromkeys(texts, object),
                decimal=decimal,
                keep_default_na=False,
                na_values={at: [""] if at in texts else blanks for at in range(width)},
                skipinitialspace=True,
                low_memory=False,
            )
    except (ValueError, OverflowError):
        return None
    lines = line_count(body)
    if frame.shape != (lines, width):
        return None
    columns: list[NDArray[Any] | Texts] = []
    separators = lines * (width - 1)
    for _, series in frame.items():
        if series.dtype in (np.int64, np.float64):
            if (series.to_numpy() < 0).any():
                return None
            columns.append(series.to_numpy())
            continue
        codes, values = series.factorize()
        distinct = [*values.tolist(), ""]  # A missing value has the code -1.
        if set(map(type, distinct)) != {str}:
            return None
        columns.append(Texts(distinct, codes))
        if separator in "".join(distinct):
            separators += int(np.array([k.count(separator) for k in distinct])[codes].sum())
    # pandas fills up a row that is too short.
    return columns if body.count(separator.encode()) == separators else None


def contest_in(text: str) -> tuple[Operations, list[int], int] | None:
    """As `parse_contest`."""
    values = whole_numbers(text)
    if values is None or len(values) < 3:
        return None
    jobs, machines, budget = values[:3].tolist()
    if not 0 < min(jobs, machines) <= max(jobs, machines) <= min(len(values), MAX_OPERATIONS):
        return None
    numbers, at, places = values.data, 3 + machines, list[int]()
    while len(places) < jobs and at < len(values):
        places.append(at)
        at += 1 + 2 * numbers[at]
    if (len(places), at) != (jobs, len(values)):
        return None
    used, times = np.delete(values, places)[3 + machines :].reshape(-1, 2).T
    if not ((used >= 1) & (used <= machines)).all() or times.sum(dtype=float) > MAX_STEPS / 2:
        return None
    pairs = np.repeat(np.arange(jobs, dtype=np.int64), values[places]) * machines + used - 1
    order = np.argsort(pairs, kind="stable")
    if not np.diff(pairs[order]).all() or len(pairs) > MAX_OPERATIONS:
        return None
    order = order[times[order] > 0]
    operations = Operations(jobs, machines)
    operations.job_of = array("i", (pairs[order] // machines).astype(np.intc).tobytes())
    operations.machine_of = array("i", (used[order] - 1).astype(np.intc).tobytes())
    operations.durations = array("q", times[order].tobytes())
    return operations, values[3 : 3 + machines].tolist(), budget

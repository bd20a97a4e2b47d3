"""pandas, Polars and Arrow tables, which are read as a file with the same cells would be."""

import re
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError
from .._base.numbers import Number
from .._base.remedies import LIBRARY, Dialect, Option, speaking
from .._parse.arrays import as_printed, from_array
from .._parse.counting import Durations, names, require_shape
from .choices import Choices, Overrules
from .melt_list import FROM_MACHINES
from .notation import Cell
from .reader import read_table
from .table import Column, Table, number_cell, objects


def from_frame(frame: Any, step: Number | None, has_clock: bool) -> Durations:
    """For `Problem`, which has none of the settings that a table may need."""
    table = table_in(frame)
    if table.is_bare:
        return bare_matrix(table, step)
    with speaking(THROUGH_READ):
        choices = Choices(Overrules(), decimal=".", step=step, wants_minutes=has_clock)
        return read_table(table, choices)


def _through_read(setting: Option) -> str:
    words = LIBRARY.words_for(setting._replace(values=setting.values[:1]))
    if "=" not in words:
        return f"{words} in read(frame, ...)"
    each = [setting._replace(values=(value,)) for value in setting.values] or [setting]
    return " or ".join(f"read(frame, {LIBRARY.words_for(one)})" for one in each)


THROUGH_READ = Dialect(
    _through_read, {FROM_MACHINES: "give `read` a machines table with durations"}
)


def table_in(frame: Any) -> Table:
    """A missing value is an empty cell. An index that only counts the rows is a last resort."""
    frame = _collected(frame)
    require_shape(*frame.shape)
    index: Any = getattr(frame, "index", range(frame.shape[0]))
    labels, series = _labels_and_series(frame)
    headings = names(labels, "machine")
    columns = [Column(at + 1, headings[at], _body(each)) for at, each in enumerate(series)]
    table = Table(columns, np.arange(len(index), dtype=np.int64), index=list(map(str, index)))
    if labels == list(range(len(labels))) and all(column.is_parsed for column in columns):
        return replace(table, is_bare=True)
    counts_rows = getattr(index, "name", None) is None and all(
        isinstance(k, int | np.integer) for k in index
    )
    if counts_rows:
        return table
    is_levels = index.nlevels > 1 and len(columns) == 1 and all(index.names)
    levels = [index.get_level_values(k) for k in range(index.nlevels)] if is_levels else [index]
    first = [
        Column(-k, str(level.name or ""), objects(list(map(str, level))))
        for k, level in enumerate(levels)
    ]
    return replace(table, columns=first + columns)


def bare_matrix(table: Table, step: Number | None) -> Durations:
    numbers = np.stack([column.body for column in table.columns], axis=1)
    matrix = np.nan_to_num(numbers, posinf=np.inf, neginf=-np.inf)
    return from_array(matrix, step).named(table.index, [k.heading for k in table.columns])


def tidied(table: Table) -> Table:
    """Without what a file's reader would not see: empty rows, and the headings pandas makes up."""
    columns = [
        replace(k, heading="") if re.fullmatch(r"Unnamed: \d+", str(k.heading)) else k
        for k in table.columns
    ]
    filled = [~np.isnan(k.body) if k.is_parsed else k.body != "" for k in columns]
    has_cells = np.logical_or.reduce(filled)
    if not has_cells.any():
        raise InputError("there is no table: every cell is empty")
    kept = [k for k, cells in zip(columns, filled, strict=True) if k.heading or cells.any()]
    return table.with_columns(kept).with_rows(has_cells)


def columns_in(frame: Any) -> dict[str, list[Any]]:
    """As Python's objects, by heading. An index with a name counts as a column."""
    frame = _collected(frame)
    if hasattr(frame, "iloc") and any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    return {str(k): _listed(each) for k, each in zip(*_labels_and_series(frame), strict=True)}


def _collected(frame: Any) -> Any:
    if hasattr(frame, "collect_schema") and hasattr(frame, "collect"):
        return frame.collect()  # A lazy frame of Polars.
    if b"pandas" in (getattr(getattr(frame, "schema", None), "metadata", None) or ()):
        return frame.to_pandas()  # Which gives it back its index.
    return frame


def _labels_and_series(frame: Any) -> tuple[list[Any], list[Any]]:
    labels = list(frame.column_names if hasattr(frame, "column_names") else frame.columns)
    if hasattr(frame, "iloc"):
        return labels, [series for _, series in frame.items()]
    return labels, list(frame.columns) if hasattr(frame, "column_names") else [
        frame[k] for k in labels
    ]


def _body(series: Any) -> NDArray[Any]:
    if _has_no_numpy_form(series):
        return objects([cell_of(value) for value in _listed(series)])
    # Only the nullable types of pandas have this.
    kind = getattr(getattr(series, "dtype", None), "numpy_dtype", None)
    if kind is not None and kind.kind == "f":
        return as_printed(series.to_numpy(kind, na_value=np.nan))
    is_nullable = hasattr(series, "isna") and not isinstance(series.dtype, np.dtype)
    values = series.to_numpy(object, na_value=None) if is_nullable else np.asarray(series)
    if values.dtype.kind in "iuf":
        return as_printed(values)
    if values.dtype.kind in "mM":
        values = values.astype(f"{values.dtype.kind}8[us]")
    cells = values.tolist()
    return objects([cell.strip() if type(cell) is str else cell_of(cell) for cell in cells])


def _has_no_numpy_form(series: Any) -> bool:
    """NumPy would fill the nulls of an Arrow dictionary, and has no integers of 128 bits."""
    kind = series.type if hasattr(series, "to_pylist") else series.dtype
    return str(kind).startswith("dictionary") or str(kind).endswith("Int128")


def _listed(series: Any) -> list[object]:
    return list(series.to_pylist() if hasattr(series, "to_pylist") else series.to_list())


def cell_of(value: object) -> Cell:
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, time):
        return datetime.combine(date.min, value.replace(tzinfo=None)) - datetime.min
    if isinstance(value, timedelta) or type(value) is int:
        return value
    if isinstance(value, Decimal) and value.is_finite():
        return value
    return number_cell(value) if isinstance(value, float) else str(value).strip()

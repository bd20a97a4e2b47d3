"""A plan in JSON."""

import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from itertools import chain
from operator import attrgetter
from types import GenericAlias
from typing import Any, Literal

import msgspec
import numpy as np

from ..._base.errors import InputError, quoted
from ..._base.messages import within
from ..._check.claim import Claim
from ..._problem import Problem, instance_of
from ..bulk import has_long_number
from ..json_text import parse_json
from ..source import LARGE, decode
from .fields import FIELDS, PLAN_FORMAT, PLAN_FORMAT_2
from .named import claimed_segments, claimed_visits, indices, stated_rests, stated_visits

BATCH = 1 << 18  # Bytes. So few segments stay in the cache while their fields are gathered.
NAME_FIELDS = 2
KINDS: dict[str, set[type]] = {"job": {str}, "machine": {str}, "copy": {int}}
KINDS["start"] = KINDS["duration"] = {int, Decimal}
KINDS |= {"visit": {int}, "about": {str, type(None)}}
Row = tuple[Any, ...]
Columns = dict[str, list[Any]]


def read_json(data: bytes, problem: Problem) -> tuple[Claim, object]:
    """The plan, and the deadline that it says it was made for."""
    quick = _in_bulk(data, problem) if len(data) > LARGE else None
    document, columns = quick or (parse_json(decode(data)), [])
    _require_format(document)
    claim = _schedule(document, columns, problem)
    rented = _member(document, "rented", dict)
    counts = [0] * len(problem.machines)
    for machine, name in zip(indices(rented, problem.machines, "machine"), rented, strict=True):
        counts[machine] = _member(rented, name, int)
    totals = {
        key: _member(document, key, int, Decimal)
        for key in ("makespan", "cost", "interruptions")
        if key in document or key == "makespan"
    }
    rests = stated_rests(problem, _rows(document, "rests", _rest))
    return claim._replace(rented=counts, rests=rests, **totals), document.get("deadline")


def _require_format(document: Any) -> None:
    form = document.get("format")
    if form not in (PLAN_FORMAT, PLAN_FORMAT_2):
        found = "no format" if form is None else f"the format {quoted(form)}"
        known = f"{PLAN_FORMAT} and {PLAN_FORMAT_2}"
        raise InputError(f"this JSON has {found}, but this release reads {known}")


def _schedule(document: Any, columns: list[Any], problem: Problem) -> Claim:
    """The segments, the visits, or both. For a matrix the segments say everything."""
    if "visits" in document and "segments" not in document:
        return claimed_visits(stated_visits(problem, _rows(document, "visits", _visit)))
    segments = _member(document, "segments", list)
    claim = claimed_segments(problem, *(columns or [_column(segments, k) for k in FIELDS]))
    if instance_of(problem).listed is None:
        return claim
    if "visits" in document:
        return claim._replace(visits=stated_visits(problem, _rows(document, "visits", _visit)))
    if any("visit" in segment for segment in segments):
        return claim._replace(visit_of=[number - 1 for number in _column(segments, "visit")])
    return claim


def _rows(document: Any, key: str, row_of: Callable[[Any], Row]) -> list[Row]:
    rows = []
    for number, each in enumerate(_member(document, key, list) if key in document else (), 1):
        with within(f"item {number} of {quoted(key)}"):
            rows.append(row_of(each))
    return rows


def _visit(each: Any) -> Row:
    machines = _member(each, "machines", list)
    if set(map(type, machines)) - {str}:
        raise InputError("'machines' must be a list of names")
    return _field(each, "visit") - 1, _field(each, "job"), machines, *_times(each)


def _rest(each: Any) -> Row:
    times = _times(each)
    if each.get("job") is None:
        copy = 1 if each.get("copy") is None else _field(each, "copy")
        return "machine", _field(each, "machine"), copy - 1, *times
    if each.get("machine") is not None:
        raise InputError("a rest is of a job or of a machine, but this names both")
    return "job", _field(each, "job"), 0, *times


def _times(each: Any) -> Row:
    return _field(each, "start"), _field(each, "duration")


def _field(parent: Any, key: str) -> Any:
    return _member(parent, key, *KINDS[key])


def json_columns(document: Any) -> tuple[Columns, Columns, dict[str, int]]:
    """The fields of the segments and of the rests by key, and the rental by name."""
    _require_format(document)
    segments, rented = _member(document, "segments", list), _member(document, "rented", dict)
    columns = {field: _column(segments, field) for field in FIELDS}
    if document["format"] == PLAN_FORMAT_2 and any("visit" in segment for segment in segments):
        columns |= {field: _column(segments, field) for field in ("visit", "about")}
    starts = _rows(document, "visits", lambda each: (_field(each, "start"), each.get("starts_at")))
    dates = {start: moment for start, moment, *_ in starts}
    columns["date"] = list(map(dates.get, columns["start"]))
    columns["revision"] = [document.get("revision", 0)]
    if all("clock_start" in segment for segment in segments):
        columns["clock_start"] = [segment["clock_start"] for segment in segments]
    return columns, _rest_columns(document), {name: _member(rented, name, int) for name in rented}


def _rest_columns(document: Any) -> Columns:
    """As in a CSV file, where a job rests on copy 0."""
    rows = _rows(document, "rests", lambda each: (*_rest(each), each.get("starts_at")))
    rows = [
        (name, "", 0, *times) if owner == "job" else ("", name, copy + 1, *times)
        for owner, name, copy, *times in rows
    ]
    return {key: [row[at] for row in rows] for at, key in enumerate([*FIELDS, "date"])}


def _in_bulk(data: bytes, problem: Problem) -> tuple[Any, list[Any]] | None:
    """The document without its segments, and their columns. None at the least doubt."""
    opening = re.search(rb'"segments":\s*(?=\[)', data)
    end = data.rfind(b'"rounds":')
    end = data.rfind(b"]", 0, end if end > 0 else len(data)) + 1
    if not opening or end <= opening.end():
        return None
    try:
        rest = parse_json((data[: opening.end()] + b"[]" + data[end:]).decode())
        batches = _batches(data, opening.end() + 1, end - 1)
        jobs, machines, *numbers = _columns(batches, problem, "clock_finish" in rest)
    except (ValueError, msgspec.MsgspecError, RecursionError):
        return None
    if rest.get("segments") != []:
        return None
    arrays = list(map(np.concatenate, numbers))
    if any(array.dtype != np.int64 for array in arrays) and has_long_number(data):
        return None
    if any((array < 0).any() for array in arrays):
        return None
    return rest, [chain.from_iterable(jobs), chain.from_iterable(machines), *arrays]


def _batches(data: bytes, start: int, end: int) -> Iterator[bytes]:
    """The items of a list as several lists. No string has a line break, so none is cut."""
    while (cut := data.find(b"},\n", start + BATCH, end)) >= 0:
        yield b"[%b}]" % data[start:cut]
        start = cut + 2
    yield b"[%b]" % data[start:end]


def _columns(batches: Iterable[bytes], problem: Problem, has_clock: bool) -> list[list[Any]]:
    """For each field, its values in each batch. Raises `ValueError` at the least doubt."""
    decoder = msgspec.json.Decoder(_list_type(problem))
    clock_fields = 2 if has_clock else 0
    keys, texts = len(FIELDS) + clock_fields, NAME_FIELDS + clock_fields
    quotes = 2 * (keys + texts)  # In one segment.
    columns: list[list[Any]] = [[] for _ in FIELDS]
    for batch in batches:
        segments = decoder.decode(batch)
        found = np.count_nonzero(np.frombuffer(batch, np.uint8) == ord('"'))
        if not segments or found != quotes * len(segments):
            raise ValueError("a comma too many, a key twice, or a name with a quotation mark")
        for column, field in zip(columns, FIELDS, strict=True):
            values = list(map(attrgetter(field), segments))
            column.append(values if str in KINDS[field] else _array(values))
    return columns


def _array(numbers: list[Any]) -> Any:
    result = np.array(numbers)
    return result.astype(np.int64) if result.dtype.kind == "i" else result


def _list_type(problem: Problem) -> Any:
    """With the names as literals, the parser makes no string for each segment."""
    literal: Any = Literal
    kinds = literal[problem.jobs], literal[problem.machines], int, int | float, int | float
    segment = msgspec.defstruct("Segment", list(zip(FIELDS, kinds, strict=True)), gc=False)
    return GenericAlias(list, segment)


def _member(parent: Any, key: str, *kinds: type) -> Any:
    value = parent.get(key) if isinstance(parent, dict) else None
    if type(value) not in kinds:
        raise InputError(
            f"{quoted(key)} is " + ("missing" if value is None else "of the wrong type")
        )
    return value


def _column(segments: list[Any], field: str) -> list[Any]:
    kinds = KINDS[field]
    values = [each.get(field) if type(each) is dict else None for each in segments]
    if set(map(type, values)) - kinds:
        at = next(at for at, value in enumerate(values) if type(value) not in kinds)
        with within(f"segment {at + 1}"):
            _member(segments[at], field, *kinds)
    return values

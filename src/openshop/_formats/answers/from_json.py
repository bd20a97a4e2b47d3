"""A plan in JSON."""

import re
from decimal import Decimal
from operator import attrgetter
from typing import Any

import msgspec
import numpy as np

from ..._check.claim import Claim
from ..._errors import InputError, quoted
from ..._notes import within
from ..._problem import Problem
from ..bulk import has_long_number
from ..json_text import parse_json
from ..plan_json import PLAN_FORMAT
from ..segment_fields import FIELDS
from ..source import LARGE, decode
from .named import claimed_segments, indices

KINDS: dict[str, set[type]] = {"job": {str}, "machine": {str}, "copy": {int}}
KINDS["start"] = KINDS["duration"] = {int, Decimal}


class _Segment(msgspec.Struct, gc=False):
    job: str
    machine: str
    copy: int
    start: int | float
    duration: int | float


def read_json(data: bytes, problem: Problem) -> tuple[Claim, object]:
    """The plan, and the deadline that it says it was made for."""
    quick = _in_bulk(data) if len(data) > LARGE else None
    document, columns = quick or (parse_json(decode(data)), [])
    form = document.get("format")
    if form != PLAN_FORMAT:
        found = "no format" if form is None else f"the format {quoted(form)}"
        raise InputError(f"this JSON has {found}, but this release reads {PLAN_FORMAT}")
    segments, rented = _member(document, "segments", list), _member(document, "rented", dict)
    columns = columns or [_column(segments, field) for field in FIELDS]
    counts = [0] * len(problem.machines)
    for machine, name in zip(indices(rented, problem.machines, "machine"), rented, strict=True):
        counts[machine] = _member(rented, name, int)
    totals = {
        key: _member(document, key, int, Decimal)
        for key in ("makespan", "cost", "interruptions")
        if key in document or key == "makespan"
    }
    claim = claimed_segments(problem, *columns)._replace(rented=counts, **totals)
    return claim, document.get("deadline")


def _in_bulk(data: bytes) -> tuple[Any, list[Any]] | None:
    """The document without its segments, and their columns. None at the least doubt."""
    opening = re.search(rb'"segments":\s*(?=\[)', data)
    end = data.rfind(b'"rounds":')
    end = data.rfind(b"]", 0, end if end > 0 else len(data)) + 1
    if not opening or end <= opening.end():
        return None
    try:
        rest = parse_json((data[: opening.end()] + b"[]" + data[end:]).decode())
        segments = msgspec.json.decode(memoryview(data)[opening.end() : end], type=list[_Segment])
    except (ValueError, msgspec.MsgspecError, RecursionError):
        return None
    keys = len(FIELDS) + 2 * ("clock_finish" in rest)
    if rest.get("segments") != [] or data.count(b'":', opening.end(), end) != keys * len(segments):
        return None  # A key may occur twice.
    jobs, machines, *numbers = (list(map(attrgetter(field), segments)) for field in FIELDS)
    arrays = list(map(np.array, numbers))
    if any(array.dtype != np.int64 for array in arrays) and has_long_number(data):
        return None
    if any((array < 0).any() for array in arrays):
        return None
    return rest, [jobs, machines, *arrays]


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

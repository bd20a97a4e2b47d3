"""Plans and curves as JSON. Numbers are written digit for digit, never through a float."""

import json
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain, compress
from typing import Any

from .._check.claim import Claim
from .._curve import Point
from .._errors import InputError, quoted
from .._model.clock import Clock
from .._notes import within
from .._numbers import plain
from .._plan import Plan
from .._problem import Problem
from .json_text import parse_json
from .segment_fields import FIELDS, claimed_segments, field_names, indices, segment_texts

PLAN_FORMAT, CURVE_FORMAT = "openshop-plan/1", "openshop-curve/1"
KINDS: dict[str, set[type]] = {"job": {str}, "machine": {str}, "copy": {int}}
KINDS["start"] = KINDS["duration"] = {int, Decimal}


def plan_lines(plan: Plan, clock: Clock | None) -> Iterator[str]:
    problem, proof = plan.problem, plan.proof._asdict()
    for kind, names in (("job", problem.jobs), ("machine", problem.machines)):
        proof[kind] = None if proof[kind] is None else names[proof[kind]]
    head = {
        "format": PLAN_FORMAT,
        "makespan": plan.makespan,
        "clock_finish": clock and clock.label(plan.makespan, is_end=True),
        "deadline": plan.deadline,
        "cost": plan.cost,
        "rented": _rented(problem, plan.rented),
        "interruptions": plan.interruptions,
        "waiting": plan.waiting,
        "lower_bound": plan.lower_bound,
        "optimal": plan.optimal,
        "proof": proof,
    }
    first, *middle, last = (f'"{key}": %s' for key in field_names(clock))
    templates = [",\n  {" + first, *(", " + each for each in middle), ", " + last + "}"]
    opening = "{" + ",\n ".join(_members(head)) + ',\n "segments": ['
    return _listed(opening, segment_texts(plan, clock, _dump, templates))


def curve_lines(problem: Problem, points: Sequence[Point]) -> Iterator[str]:
    names = [_dump(name) + ": " for name in problem.machines]

    def line(point: Point) -> str:
        rented = ", ".join(_rented_items(names, point.rented))
        optimal = "" if problem.interruptible else f', "optimal": {_dump(point.optimal)}'
        figures = f'"cost": {plain(point.cost)}, "makespan": {plain(point.makespan)}'
        return f',\n  {{{figures}, "rented": {{{rented}}}{optimal}}}'

    return _listed(f'{{"format": "{CURVE_FORMAT}",\n "points": [', map(line, points))


def _listed(opening: str, items: Iterator[str]) -> Iterator[str]:
    """A document that ends in a list. Each item brings the comma before it."""
    return chain([opening + next(items, ",")[1:]], items, ["\n ]}\n"])


def _rented_items(keys: Sequence[str], rented: Sequence[int]) -> Iterator[str]:
    return map(str.__add__, compress(keys, rented), map(str, filter(None, rented)))


def _rented(problem: Problem, rented: Sequence[int]) -> dict[str, int]:
    return dict(compress(zip(problem.machines, rented, strict=True), rented))


def _members(values: dict[str, Any]) -> list[str]:
    return [f"{_dump(key)}: {_dump(value)}" for key, value in values.items() if value is not None]


def _dump(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(_members(value)) + "}"
    if isinstance(value, Decimal):
        return plain(value)
    return json.dumps(value, ensure_ascii=not str(value).isprintable())


def read_plan(text: str, problem: Problem) -> tuple[Claim, object]:
    """The plan, and the deadline that it says it was made for."""
    document = parse_json(text)
    form = document.get("format")
    if form != PLAN_FORMAT:
        found = "no format" if form is None else f"the format {quoted(form)}"
        raise InputError(f"this JSON has {found}, but this release reads {PLAN_FORMAT}")
    segments, rented = _member(document, "segments", list), _member(document, "rented", dict)
    columns = [_column(segments, field) for field in FIELDS]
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

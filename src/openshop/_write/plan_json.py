"""Plans and curves as JSON. Numbers are written digit for digit, never through a float."""

import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from itertools import chain, compress
from typing import Any

from .._base.numbers import plain
from .._curve import Point
from .._model.clock import Clock
from .._model.instance import Instance
from .._plan import (
    Change,
    LeftOut,
    Plan,
    changes_by_visit,
    record_for,
    revision_of,
    saves_a_record,
    solution_of,
)
from .._problem import Problem, instance_of
from .._read.answers.fields import PLAN_FORMAT, PLAN_FORMAT_2
from .._records import PlannedRest, PlannedVisit, rest_records, visit_records
from .._sent.changes import still_dropped
from .._sent.saving import lines_of
from .segment_fields import clock_time, field_names, segment_texts

CURVE_FORMAT = "openshop-curve/1"


def plan_lines(plan: Plan, clock: Clock | None) -> Iterator[str]:
    problem, proof = plan.problem, plan.proof._asdict()
    for kind, names in (("job", problem.jobs), ("machine", problem.machines)):
        proof[kind] = None if proof[kind] is None else names[proof[kind]]
    solution, dates = solution_of(plan), clock.dates if clock else ()
    is_listed = solution.listed is not None
    is_version_2 = bool(is_listed or solution.rests or dates)
    head = {
        "format": PLAN_FORMAT_2 if is_version_2 else PLAN_FORMAT,
        "days": [day.isoformat() for day in dates] or None,
        "makespan": plan.makespan,
        "clock_finish": clock and clock_time(clock, plan.makespan, is_end=True),
        "deadline": plan.deadline,
        "cost": plan.cost,
        "rented": _rented(problem, plan.rented),
        "interruptions": plan.interruptions,
        "waiting": plan.waiting,
        "lower_bound": plan.lower_bound,
        "optimal": plan.optimal,
        "proof": proof,
        "revision": revision_of(plan) or None,
    }
    members = [*_members(head), *_choices(plan)]
    shown = instance_of(problem)._replace(clock=clock)
    if not problem.interruptible:
        members.append(
            _objects("visits", map(_record, visit_records(shown, solution, problem.date)))
        )
    if is_version_2:
        members.append(_objects("rests", map(_record, rest_records(shown, solution, problem.date))))
    if saves_a_record(plan, clock):
        lines = ",".join(f"\n  {line}" for line in lines_of(record_for(plan, clock)))
        members.append(f'"record": [{lines}]')
    keys = field_names(clock, with_visits=is_listed)
    first, *middle, last = (f'"{key}": %s' for key in keys)
    templates = [",\n  {" + first, *(", " + each for each in middle), ", " + last + "}"]
    opening = "{" + ",\n ".join(members) + ',\n "segments": ['
    segments = segment_texts(plan, clock, _dump, keys, templates)
    if not solution.is_in_rounds:
        return _listed(opening, segments)
    return chain(_listed(opening, segments, "\n ],\n"), _listed(' "rounds": [', _rounds(plan)))


def _record(record: PlannedVisit | PlannedRest) -> dict[str, Any]:
    """Visits and copies count from 1 here. Dates come only where they are known."""
    fields = record._asdict()
    for key in ("visit", "copy"):
        if fields.get(key) is not None:
            fields[key] += 1
    if record.starts_at is None:
        del fields["starts_at"], fields["ends_at"]
    return fields


def _choices(plan: Plan) -> Iterator[str]:
    instance, solution = instance_of(plan.problem), solution_of(plan)
    previous = solution.previous
    if not (instance.has_requests or previous or (instance.rules and instance.rules.min_visitors)):
        return
    yield f'"granted": {list(plan.granted)}'
    yield f'"shortfall": {plan.shortfall}'
    left_out = zip(plan.left_out, solution.left_out, strict=True)
    yield _objects("left_out", (_named(instance, row, at) for row, (at, _) in left_out))
    yield _objects("changes", (_named(instance, row, at) for at, row in changes_by_visit(plan)))
    if previous:
        dropped = still_dropped(previous, record_for(plan))
        gone = ({"job": k.job, "machine": k.machine, "before": k.start} for k in dropped)
        yield _objects("dropped", gone)


def _named(instance: Instance, row: LeftOut | Change, at: int) -> dict[str, Any]:
    """A job and a machine don't say which of the listed visits is meant, so those get more."""
    fields = row._asdict()
    fields.update(job=instance.jobs[row.job], machine=instance.machines[row.machine])
    if instance.listed is not None:
        visit = instance.listed[at]
        needs = [_source_name(instance, need) for need in visit.needs]
        fields.update(visit=at + 1, about=visit.about, needs=needs)
    elif instance.labels:
        fields.update(about=instance.about(at))
    return fields


def _source_name(instance: Instance, source: int) -> str:
    pool = instance.pool_of(source)
    return instance.machines[source] if pool is None else instance.pools[pool].name


def _objects(key: str, rows: Iterable[dict[str, Any]]) -> str:
    members = (", ".join(f'"{name}": {_dump(value)}' for name, value in k.items()) for k in rows)
    listing = ",".join(f"\n  {{{each}}}" for each in members)
    return f'"{key}": [{listing}]'


def _rounds(plan: Plan) -> Iterator[str]:
    jobs, machines = (list(map(_dump, k)) for k in (plan.problem.jobs, plan.problem.machines))
    for start, duration, pairs in plan.rounds:
        listing = ", ".join(f"[{jobs[job]}, {machines[machine]}]" for job, machine in pairs)
        times = f'"start": {plain(start)}, "duration": {plain(duration)}'
        yield f',\n  {{{times}, "pairs": [{listing}]}}'


def curve_lines(problem: Problem, points: Sequence[Point]) -> Iterator[str]:
    names = [_dump(name) + ": " for name in problem.machines]

    def line(point: Point) -> str:
        rented = ", ".join(_rented_items(names, point.rented))
        optimal = "" if problem.interruptible else f', "optimal": {_dump(point.optimal)}'
        figures = f'"cost": {plain(point.cost)}, "makespan": {plain(point.makespan)}'
        return f',\n  {{{figures}, "rented": {{{rented}}}{optimal}}}'

    return _listed(f'{{"format": "{CURVE_FORMAT}",\n "points": [', map(line, points))


def _listed(opening: str, items: Iterator[str], closing: str = "\n ]}\n") -> Iterator[str]:
    """A list, by default the last of its document. Each item brings the comma before it."""
    return chain([opening + next(items, ",")[1:]], items, [closing])


def _rented_items(keys: Sequence[str], rented: Sequence[int]) -> Iterator[str]:
    return map(str.__add__, compress(keys, rented), map(str, filter(None, rented)))


def _rented(problem: Problem, rented: Sequence[int]) -> dict[str, int]:
    return dict(compress(zip(problem.machines, rented, strict=True), rented))


def _members(values: dict[str, Any]) -> list[str]:
    return [f"{_dump(key)}: {_dump(value)}" for key, value in values.items() if value is not None]


def _dump(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(_members(value)) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_dump, value)) + "]"
    if isinstance(value, int | Decimal) and not isinstance(value, bool):
        return plain(value)
    if isinstance(value, datetime):
        return f'"{value.isoformat()}"'
    return json.dumps(value, ensure_ascii=not str(value).isprintable())

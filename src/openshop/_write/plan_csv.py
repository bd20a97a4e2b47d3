"""Plans and curves as CSV."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, compress
from operator import attrgetter

from .._base.numbers import plain
from .._curve import Point
from .._model.clock import Clock
from .._model.placed import day_of
from .._plan import Plan, record_for, revision_of, saves_a_record, solution_of
from .._problem import Problem, instance_of
from .._read.answers.fields import NEEDS_GUARD, REST
from .segment_fields import clock_time, field_names, segment_texts


def plan_lines(plan: Plan, clock: Clock | None) -> Iterator[str]:
    solution, revision = solution_of(plan), revision_of(plan)
    keys = field_names(clock, with_visits=solution.listed is not None or bool(solution.rests))
    if instance_of(plan.problem).labels and "about" not in keys:
        keys.append("about")
    if clock and clock.dates:
        keys.append("date")
    told = _told_columns(plan, clock)
    ending = (f",{revision}" if revision else "") + ("" if told else "\n")
    rows = segment_texts(plan, clock, _cell, keys, [*["%s,"] * (len(keys) - 1), f"%s{ending}"])
    rests = list(_rests(plan, clock))
    if revision:
        keys = [*keys, "revision"]
    if told:
        rows = (",".join(cells) + "\n" for cells in zip(rows, *told.values(), strict=True))
        keys = [*keys, *told]
    cells = ({"revision": str(revision), **rest} for rest in rests)
    lines = (",".join(rest.get(key, "") for key in keys) + "\n" for rest in cells)
    return chain([",".join(keys) + "\n"], rows, lines)


def _told_columns(plan: Plan, clock: Clock | None) -> dict[str, list[str]]:
    """What the record has beyond the timetable, for each segment. Empty columns are left out."""
    if not saves_a_record(plan, clock):
        return {}
    record = record_for(plan, clock)
    visits = [(told, machine) for told in record.visits() for machine in told.machines]
    keys = [
        {name: k.key for name, k in people.items()} for people in (record.jobs, record.machines)
    ]
    has_dates = clock is not None and bool(clock.dates)
    dates = [None if has_dates else told.when.date for told, _ in visits]
    columns: dict[str, list[str | None]] = {
        "date": [day.isoformat() if day else None for day in dates],
        "room": [told.room for told, _ in visits],
        "job_key": [keys[0].get(told.job or "") for told, _ in visits],
        "machine_key": [keys[1].get(machine) for _, machine in visits],
        "uid": [told.uid for told, _ in visits],
    }
    return {key: list(map(_cell, cells)) for key, cells in columns.items() if any(cells)}


def _rests(plan: Plan, clock: Clock | None) -> Iterator[dict[str, str]]:
    """The cells of each, by heading."""
    instance = instance_of(plan.problem)
    for rest in sorted(solution_of(plan).rests, key=attrgetter("start")):
        start, end = instance.time(rest.start), instance.time(rest.start + rest.length)
        cells = {"visit": REST, "start": plain(start)}
        cells["duration"] = plain(instance.time(rest.length))
        if rest.owner == "job":
            cells["job"] = _cell(instance.jobs[rest.who])
        else:
            cells.update(machine=_cell(instance.machines[rest.who]), copy=str(rest.copy + 1))
        if clock:
            cells["clock_start"] = clock_time(clock, start)
            cells["clock_end"] = clock_time(clock, end, is_end=True)
        if clock and clock.dates:
            cells["date"] = clock.dates[day_of(instance, rest.start)].isoformat()
        yield cells


def curve_lines(problem: Problem, points: Sequence[Point]) -> Iterator[str]:
    """A column for each machine that is ever rented, and with whole visits one for `optimal`."""
    ever, extra = points[-1].rented, []
    if not problem.interruptible:
        ever, extra = tuple(map(max, zip(*(k.rented for k in points), strict=True))), ["optimal"]
    yield (
        ",".join(["cost", "makespan", *map(_cell, compress(problem.machines, ever)), *extra]) + "\n"
    )
    for point in points:
        cells = [plain(point.cost), plain(point.makespan), *map(str, compress(point.rented, ever))]
        yield ",".join([*cells, str(point.optimal).lower()] if extra else cells) + "\n"


def _cell(name: str | None) -> str:
    if name is None:
        return ""
    name = "'" + name if NEEDS_GUARD.match(name) else name
    return '"' + name.replace('"', '""') + '"' if re.search(r'[,;"\t\r\n]|^ ', name) else name

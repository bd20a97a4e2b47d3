"""A plan that has gone out, as a frame of its segments or of its visits."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from ..._base.errors import InputError, quoted
from ..._base.messages import input_error, within
from ..._base.notes import note
from ..._base.numbers import Number, exact_at, whole_at
from ..._base.phrases import in_words
from ..._model.clock import DAY
from ..._model.previous import Entry, Issued
from ..._parse.durations import duration
from ..._parse.terms import name_at, names_at
from ..._problem import Problem, instance_of
from ..._tables.frames import cell_of, columns_in
from .fields import FIELDS
from .issued import issued_in_rows

VISIT_FIELDS = ["job", "machines", "start", "duration"]
Row = dict[str, Any]


def issued_in_frame(frame: Any, problem: Problem) -> Issued:
    with within("previous"):
        columns = columns_in(frame)
        rows = [dict(zip(columns, k, strict=True)) for k in zip(*columns.values(), strict=True)]
        if columns.keys() >= set(VISIT_FIELDS):
            return Issued(_with_copies(_visits(rows, problem), problem), {})
        if not columns.keys() >= set(FIELDS):
            raise InputError(
                f"a frame needs the columns {in_words(FIELDS)}, as in Plan.to_frame(), or "
                f"{in_words(VISIT_FIELDS)}, as in Plan.visits.to_frame()"
            )
        if rows and 0 not in map(cell_of, columns["copy"]):  # A saved file counts them from 1.
            cells: list[Any] = [list(columns), *(list(map(cell_of, row.values())) for row in rows)]
            return issued_in_rows(enumerate(cells), "", problem)
        _note_lost_labels(problem)
        return Issued([_segment(row, at) for at, row in enumerate(rows)], {})


def _note_lost_labels(problem: Problem) -> None:
    labels: dict[object, object] = {}
    for visit in problem.visits:
        if labels.setdefault((visit.job, visit.needs), visit.about) != visit.about:
            note(
                f"segments have no labels, so visits of {quoted(visit.job)} that differ only in "
                "theirs may change places",
                "give plan.visits.to_frame(), or the plan itself",
            )
            return


def _place(at: int, column: str) -> str:
    return f"row {at}, column {quoted(column)}"


def _filled(row: Row, at: int, column: str) -> tuple[Any, str]:
    """The cell and its place."""
    if cell_of(row[column]) == "":
        raise input_error("it is empty", at=_place(at, column))
    return row[column], _place(at, column)


def _entry(row: Row, at: int) -> Entry:
    """As yet with no machine."""
    start, length = (exact_at(*_filled(row, at, column)) for column in ("start", "duration"))
    if not length:
        raise input_error("it must be above 0", at=_place(at, "duration"))
    return Entry(name_at(*_filled(row, at, "job")), "", 0, start, length, None)


def _segment(row: Row, at: int) -> Entry:
    machine, copy = name_at(*_filled(row, at, "machine")), whole_at(*_filled(row, at, "copy"))
    return _entry(row, at)._replace(machine=machine, copy=copy)


def _visits(rows: list[Row], problem: Problem) -> list[Entry]:
    """An entry for each machine that a visit holds."""
    moments = [_moment(row, at) for at, row in enumerate(rows)]
    days = _day_numbers({moment.date() for moment in moments if moment}, problem)
    entries = []
    for at, (row, moment) in enumerate(zip(rows, moments, strict=True)):
        entry = _entry(row, at)
        if moment:
            wall = DAY * days[moment.date()] + duration(moment.time())
            entry = entry._replace(wall=wall, date=moment.date())
        if problem.visits:
            number = whole_at(*_filled(row, at, "visit")) if "visit" in row else at
            entry = entry._replace(visit=number, about=str(cell_of(row.get("about"))) or None)
        entries += [entry._replace(machine=k) for k in names_at(*_filled(row, at, "machines"))]
    return entries


def _moment(row: Row, at: int) -> datetime | None:
    written = str(cell_of(row.get("starts_at")))
    try:
        return datetime.fromisoformat(written) if written else None
    except ValueError:
        cause = f"{quoted(written)} is not a date and a time such as 2027-03-09 16:00"
        raise input_error(cause, at=_place(at, "starts_at")) from None


def _day_numbers(dates: set[date], problem: Problem) -> dict[date, int]:
    """From 0. They matter only if the whole event has moved to other dates."""
    clock = instance_of(problem).clock
    if clock and clock.dates:
        return {day: number for number, day in enumerate(sorted(dates))}
    first = min(dates, default=date.min)
    return {day: (day - first).days for day in dates}


def _with_copies(entries: Iterable[Entry], problem: Problem) -> list[Entry]:
    """Visits don't tell the copies apart, so each gets the first that is free."""
    changeover = dict(zip(problem.machines, problem.changeover, strict=True))
    most = zip(problem.machines, problem.copies, problem.rentable, strict=True)
    copies = {name: owned + rentable for name, owned, rentable in most}
    ends: dict[str, list[Number]] = {}
    result = []
    for entry in sorted(entries, key=lambda entry: entry.start):
        own = ends.setdefault(entry.machine, [])
        has_spare = len(own) < copies.get(entry.machine, 0)
        gap = changeover[entry.machine] if has_spare else 0
        free = (at for at, end in enumerate(own) if end + gap <= entry.start)
        copy = next(free, len(own))
        own[copy : copy + 1] = [entry.start + entry.duration]
        result.append(entry._replace(copy=copy))
    return result

"""A saved plan that has gone out, read by its own names and clock times."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from ..._base.errors import InputError, called, quoted
from ..._base.limits import MAX_ANSWER_BYTES
from ..._base.messages import within
from ..._base.numbers import Number, exact_at, whole_at
from ..._model.clock import DAY
from ..._model.previous import Entry, Issued, IssuedRest
from ..._parse.clock import parse_time, split_day
from ..._parse.durations import duration
from ..._problem import Problem, instance_of
from ..source import Path, decode, is_workbook, load, source_name
from ..workbook import Workbook
from .contest import read_contest
from .dates import dates_in
from .fields import FIELDS
from .from_json import json_columns
from .from_rows import Columns, apart_from_rests, csv_rows, is_csv, plan_columns, workbook_columns


def read_issued(path: Path, problem: Problem) -> Issued:
    with within(source_name(path)):
        return issued_in(load(path, MAX_ANSWER_BYTES), problem)


def issued_in(data: bytes, problem: Problem) -> Issued:
    if is_workbook(data):
        book = Workbook(data)
        return _issued(problem, *workbook_columns(book, problem), _rental_in(book, problem))
    if re.match(r"\s*\{", text := decode(data)):
        return _issued(problem, *json_columns(text))
    if is_csv(text):
        segments, rests = apart_from_rests(plan_columns(*csv_rows(text), problem))
        return _issued(problem, segments, rests, {})
    return _from_contest(text, problem)


def _rental_in(book: Workbook, problem: Problem) -> dict[str, int]:
    """From the summary's table of machines, since no visit shows a copy that stands idle."""
    if "Summary" not in book.sheets or not any(problem.rentable):
        return {}
    rows = (row.cells for row in book.grid("Summary").rows)
    headings = next((cells for cells in rows if cells[1:3] == ["Owned", "Rented"]), [""])
    names = {called(str(headings[0]), name): name for name in problem.machines}
    return {
        names[title]: whole_at(cells[2] or 0, f"the rented copies of {quoted(title)}")
        for cells in rows
        if (title := str(cells[0])) in names
    }


def _issued(
    problem: Problem, columns: Columns, rests: Columns, rented: Mapping[str, int]
) -> Issued:
    entries = []
    blank = [None] * len(columns["start"])
    clock = instance_of(problem).clock
    cells = [*columns.get("date", blank), *rests.get("date", ())]
    dates = dates_in(cells, clock.dates if clock else ())
    dates, rest_dates = dates[: len(blank)], dates[len(blank) :]
    # The labels of a matrix's plan, which numbers no visits, are no part of what each visit is.
    labels = columns.get("about", blank) if "visit" in columns else blank
    optional = labels, columns.get("visit", blank), dates
    rows = zip(*map(columns.__getitem__, FIELDS), _walls(columns), *optional, strict=True)
    for job, machine, copy, start, length, wall, about, number, day in rows:
        place = f"{quoted(job)} with {quoted(machine)}"
        times = exact_at(start, f"the start of {place}"), exact_at(length, f"the length of {place}")
        copy = whole_at(copy, f"the copy of {place}")
        if not (copy and times[1]):
            raise InputError(f"{place}: the copy and the duration must be above 0")
        entry = Entry(job, machine, copy - 1, *times, wall, about or None)
        visit = None if number is None else number - 1
        entries.append(entry._replace(visit=visit, date=day))
    revisions = [
        whole_at(k or 0, "the revision") for k in set(map(str, columns.get("revision", ())))
    ]
    taken = list(_rests(rests, rest_dates, entries)) if rests else []
    return Issued(entries, rented, max(revisions, default=0), taken)


def _rests(
    columns: Columns, dates: Sequence[date | None], entries: Sequence[Entry]
) -> Iterator[IssuedRest]:
    """JSON has a rest's clock time only beside its date, and the visits say which day that is."""
    blank = [None] * len(columns["start"])
    days = {entry.date: entry.wall // DAY for entry in entries if entry.date and entry.wall}
    optional = _walls(columns), columns.get("date", blank), dates or blank
    for row in zip(*map(columns.__getitem__, FIELDS), *optional, strict=True):
        job, machine, copy, start, length, wall, written, day = row
        owner, name = ("machine", machine) if machine else ("job", job)
        place = f"a rest of {quoted(name)}"
        times = exact_at(start, f"the start of {place}"), exact_at(length, f"the length of {place}")
        copy = max(0, whole_at(copy, f"the copy of {place}") - 1)
        if wall is None and day in days and (time := re.search(r"T(\d\d:\d\d:\d\d)", str(written))):
            wall = _wall(time[1]) + DAY * days[day]
        yield IssuedRest(owner, name, copy, *times, wall, day)


def _walls(columns: Mapping[str, list[Any]]) -> Iterator[Number | None]:
    """A workbook has the day in a column of its own."""
    count = len(columns["start"])
    times = columns.get("clock_start") or columns.get("from") or [None] * count
    for time, day in zip(times, columns.get("day") or [1] * count, strict=True):
        yield None if time is None else _wall(time) + DAY * (whole_at(day, "the day") - 1)


def _wall(cell: object) -> Number:
    if isinstance(cell, timedelta):
        return duration(timedelta(seconds=round(cell.total_seconds())))
    day, time = split_day(str(cell))
    has_seconds = re.fullmatch(r"\d\d?:\d\d:\d\d", time)
    minutes = duration(time) if has_seconds else parse_time(time, "the clock time").minutes
    return minutes + DAY * (day or 0)


def _from_contest(text: str, problem: Problem) -> Issued:
    """That format has numbers for names, and doesn't tell the copies apart."""
    claim = read_contest(text, len(problem.machines))
    columns = claim.starts, claim.jobs, claim.machines, claim.durations
    entries, free_at = [], dict[int, int]()
    for start, job, machine, length in sorted(zip(*(k.tolist() for k in columns), strict=True)):
        if min(start, job, machine, length - 1) < 0:
            raise InputError("a number in this plan is negative, or a visit has no length")
        copy = 1 if start < free_at.get(machine, 0) else 0
        if not copy:
            free_at[machine] = start + length
        names = _name(problem.jobs, job), _name(problem.machines, machine)
        entries.append(Entry(*names, copy, start, length, None))
    return Issued(entries, dict(zip(problem.machines, claim.rented or (), strict=True)))


def _name(names: tuple[str, ...], index: int) -> str:
    return names[index] if index < len(names) else f"number {index + 1}"

"""A saved plan that has gone out, read by its own names and clock times."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from ..._base.errors import InputError, called, quoted
from ..._base.limits import MAX_ANSWER_BYTES
from ..._base.messages import within
from ..._base.notes import note
from ..._base.numbers import Number, exact_at, whole_at
from ..._model.clock import DAY
from ..._model.people import email_in
from ..._model.previous import Entry, Issued, IssuedRest
from ..._model.record import Person, Record, Told, When
from ..._parse.clock import parse_time, split_day
from ..._parse.durations import duration
from ..._problem import Problem, instance_of
from ..._sent.saving import checked_uid, record_in, record_in_lines
from ..json_text import parse_json
from ..source import Path, decode, is_workbook, load, source_name
from ..workbook import Workbook
from .contest import read_contest
from .dates import dates_in
from .fields import FIELDS
from .from_json import json_columns
from .from_rows import (
    Columns,
    Rows,
    apart_from_rests,
    csv_rows,
    is_csv,
    plan_columns,
    workbook_columns,
)


def read_issued(path: Path, problem: Problem) -> Issued:
    with within(source_name(path)):
        return issued_in(load(path, MAX_ANSWER_BYTES), problem)


def issued_in(data: bytes, problem: Problem) -> Issued:
    if is_workbook(data):
        return issued_in_book(Workbook(data), problem)
    if re.match(r"\s*\{", text := decode(data)):
        issued = _issued(problem, *json_columns(document := parse_json(text)))
        return issued._replace(
            record=record_in(document["record"]) if "record" in document else None
        )
    if is_csv(text):
        return issued_in_rows(*csv_rows(text), problem)
    return _from_contest(text, problem)


def issued_in_rows(rows: Rows, separator: str, problem: Problem) -> Issued:
    segments, rests = apart_from_rests(plan_columns(rows, separator, problem))
    issued = _issued(problem, segments, rests, {})
    return issued._replace(record=_record_in_columns(segments, issued))


def issued_in_book(book: Workbook, problem: Problem) -> Issued:
    issued = _issued(problem, *workbook_columns(book, problem), _rental_in(book, problem))
    if "Record" in book.sheets:
        lines = [str(row.cells[0]) for row in book.grid("Record").rows[1:]]
        record = record_in_lines(lines)
        return issued._replace(record=record, rented={**record.rented, **issued.rented})
    if not (first_day := _date_in_settings(book)):
        return issued
    entries = [
        k
        if k.date or k.wall is None
        else k._replace(date=first_day + timedelta(int(k.wall // DAY)))
        for k in issued.entries
    ]
    return issued._replace(entries=entries)


def _date_in_settings(book: Workbook) -> date | None:
    """A workbook that the page of release 1.2.0 saved has its date only there."""
    rows = (
        book.grid("Settings").rows
        if "Settings" in book.sheets and book.has_table("Settings")
        else ()
    )
    cells = [row.cells[1] for row in rows if row.cells[1:] and row.cells[0] == "date"]
    return dates_in(cells[:1], ())[0] if cells else None


def _record_in_columns(columns: Columns, issued: Issued) -> Record | None:
    """As far as a CSV file has it."""
    if not {"room", "job_key", "machine_key", "uid"} & columns.keys():
        return None
    if issued.revision and "uid" in columns:
        note(
            "a CSV file has no cancelled visits, so new calendars lack the earlier cancellations",
            "plan again from the JSON file or the workbook",
        )
    blank, entries = [None] * len(issued.entries), dict[object, Told]()
    cells = (columns.get(key, blank) for key in ("about", "room", "uid"))
    for entry, about, room, uid in zip(issued.entries, *cells, strict=True):
        when = When(entry.start, entry.wall, entry.date)
        told = Told(
            len(entries) + 1, entry.job, (entry.machine,), (entry.copy,), when, entry.duration
        )
        told = told._replace(
            about=about or None, room=room or "", uid=checked_uid(uid) if uid else None
        )
        entries.setdefault((entry.job, entry.start), told)
    people = [
        {
            name: Person(key, email_in(key))
            for name, key in zip(columns[k], columns.get(f"{k}_key", blank), strict=True)
            if key
        }
        for k in ("job", "machine")
    ]
    return Record(list(entries.values()), people[0], people[1])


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

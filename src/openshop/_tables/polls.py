"""Polls and other sheets of who is free when, brought into one form: a column for each slot."""

import re
from collections.abc import Callable
from dataclasses import replace

from .._base.notes import collected
from .._parse.day_names import days_in, is_a_day, is_a_month
from . import vocabulary as known
from .clues import holds_spans, sample
from .grid import Grid, Row, text
from .notation import Cell
from .slots import have_marks, is_ticked, slot_columns, slot_in, time_text
from .table import Column, Table, objects
from .words import means_only

MAX_TITLES = 10  # Rows above a poll's headings.
ABOVE_NAMES = known.JOB | known.MACHINE | known.PARTY | known.NAME | {"time", "slot"}
COUNTS = {"count", "total", "sum", "anzahl", "summe", "nombre", "somme", "recuento"}


def join_headings(grid: Grid) -> None:
    """Make one row of a poll's rows of months, days and times, such as "Tue 9 March 2027 17:00".

    A cell that is merged across has its text in the first column only.
    """
    rows = grid.rows
    for at in range(min(len(rows) - 2, MAX_TITLES)):
        if not _heads_with(rows[at], is_a_day):
            continue
        has_times = _is_row_of_times(rows[at + 1], rows[at + 2])
        has_months = at > 0 and _heads_with(rows[at - 1], is_a_month)
        if has_times or has_months:
            first, last = at - 1 if has_months else at, at + 1 if has_times else at
            rows[first : last + 1] = [_joined(rows[first : last + 1], has_months, has_times)]
            return


def _is_row_of_times(row: Row, below: Row) -> bool:
    """Not somebody's hours, which follow a name."""
    is_nameless = row.cells[0] == "" or means_only(row.cells[0], ABOVE_NAMES)
    has_more_times = any(_is_a_slot(text(cell)) for cell in below.cells[1:])
    return is_nameless and _heads_with(row, _is_a_slot) and not has_more_times


def _joined(rows: list[Row], has_months: bool, has_times: bool) -> Row:
    last = rows[-1]
    days = list(map(_day_of, _spread(rows[1] if has_months else rows[0], last)))
    if has_months:
        days = list(map(_in_month, days, _spread(rows[0], last)))
    cells: list[Cell] = []
    for column, (day, cell) in enumerate(zip(days, last.cells, strict=True)):
        if day and has_times and _is_a_slot(text(cell)):
            cells.append(f"{day} {time_text(cell)}")
        elif day and not has_times and cell != "":
            cells.append(day)
        else:
            stacked = (row.cells[column] for row in reversed(rows) if column < len(row.cells))
            cells.append(next((each for each in stacked if each != ""), ""))
    return Row(last.number, cells)


def _is_a_slot(label: str) -> bool:
    with collected():
        return len(label) < 60 and not days_in(label) and slot_in(label) is not None


def _heads_with(row: Row, is_such: Callable[[str], bool]) -> bool:
    """Whether the row has only such labels, after at most two that head names and addresses."""
    labels = (text(cell) for cell in row.cells[2:] if cell != "")
    return all(map(is_such, labels)) and any(is_such(text(cell)) for cell in row.cells[1:])


def _spread(row: Row, below: Row) -> list[str]:
    """For each cell of the lower row, the last text at or before it in the upper."""
    labels, last = [], ""
    for column in range(len(below.cells)):
        if 0 < column < len(row.cells):
            last = text(row.cells[column]) or last
        labels.append(last)
    return labels


def _day_of(label: str) -> str:
    return days_in(label)[0].written if is_a_day(label) else ""


def _in_month(day: str, month: str) -> str:
    """A day that has its month already stays as it is."""
    return f"{day} {month}" if is_a_month(month) and is_a_day(f"{day} {month}") else day


def with_slot_headings(table: Table) -> Table:
    """With any slots from down the side across the top, and without a row of counts."""
    table = _turned(table) or table
    if len(table.rows) < 2:
        return table
    without_last = table.taken(range(len(table.rows) - 1))
    name, *counts = (text(column.cells()[-1]) for column in table.columns)
    is_counts = name.lower().strip(":") in COUNTS or not name
    if is_counts and all(re.fullmatch(r"[\d:/ ()+]*", count) for count in counts):
        days = [k for k in without_last.columns if is_a_day(text(k.heading)) and is_ticked(k)]
        if len(days) > 1 or slot_columns(without_last.columns):
            return without_last
    return table


def _turned(table: Table) -> Table | None:
    """Its first columns may be a day, and a time, a span or its two ends."""
    sides: list[Column] = []
    for column in table.columns[:3]:
        if not (_holds(column, is_a_day) or _holds(column, _is_a_time)):
            break
        sides.append(column)
    if len(sides) > 1 and not any(map(_has_ticks, table.columns[len(sides) :])):
        sides = sides[:1]  # The times are those of the hosts.
    hosts = table.columns[len(sides) :]
    if not sides or len(table.rows) < 2 or not any(map(sample, hosts)):
        return None
    times = [column for column in sides if not _holds(column, is_a_day)]
    if times and not (any(map(_has_ticks, hosts)) or have_marks(hosts)):
        return None
    are_hours = all(is_ticked(column) or holds_spans(column) for column in hosts)
    if not times and not (are_hours and means_only(sides[0].heading, known.DAY)):
        return None
    labels, day = [], ""
    for row in range(len(table.rows)):
        for column in sides:
            if column not in times:
                day = _day_of(text(column.body[row])) or day
        ends = [time_text(column.body[row], keeps_date=True) or "" for column in times]
        labels.append(f"{day} {'-'.join(ends)}".strip())
    side = replace(sides[-1], heading="Name", body=objects(labels))
    return table.with_columns([side, *hosts]).transposed()


def _has_ticks(column: Column) -> bool:
    return bool(sample(column)) and is_ticked(column)


def _is_a_time(label: str) -> bool:
    with collected():
        return slot_in(label) is not None


def _holds(column: Column, is_such: Callable[[str], bool]) -> bool:
    labels = [text(cell) for cell in sample(column)]
    return bool(labels) and all(map(is_such, labels))

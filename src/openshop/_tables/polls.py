"""Polls and other sheets of who is free when, brought into one form: a column for each slot."""

import re
from collections.abc import Callable
from dataclasses import replace

from .._base.notes import collected
from .._parse.day_names import days_in, is_a_day, is_a_month
from . import vocabulary as known
from .clues import sample
from .grid import Grid, Row, text
from .notation import Cell
from .slots import is_ticked, slot_columns, slot_in, time_text
from .table import Column, Table, objects
from .words import means_only

MAX_TITLES = 10  # Rows above a poll's headings.
COUNTS = {"count", "total", "sum", "anzahl", "summe", "nombre", "somme", "recuento"}


def join_headings(grid: Grid) -> None:
    """Make one row of a poll's rows of months, days and times, such as "Tue 9 March 2027 17:00".

    A cell that is merged across has its text in the first column only.
    """
    rows = grid.rows
    for at in range(1, min(len(rows) - 1, MAX_TITLES)):
        is_times = _heads_with(rows[at], _is_a_slot) and _heads_with(rows[at - 1], is_a_day)
        if is_times:
            first = at - 1
            labels = [_day_of(k) for k in _spread(rows[first], rows[at])]
        elif _heads_with(rows[at - 1], is_a_month) and _heads_with(rows[at], is_a_day):
            if _heads_with(rows[at + 1], _is_a_slot):
                continue
            first, labels = at, [_day_of(text(k)) for k in rows[at].cells]
        else:
            continue
        if first and _heads_with(rows[first - 1], is_a_month):
            first -= 1
            labels = list(map(_in_month, labels, _spread(rows[first], rows[at])))
        cells: list[Cell] = []
        for column, (label, cell) in enumerate(zip(labels, rows[at].cells, strict=True)):
            above = (k.cells[column] for k in rows[first:at] if column < len(k.cells))
            if is_times and label and _is_a_slot(text(cell)):
                cells.append(f"{label} {time_text(cell)}")
            elif not is_times and label:
                cells.append(label)
            elif cell == "":
                cells.append(next((k for k in above if k != ""), ""))
            else:
                cells.append(cell)
        rows[first : at + 1] = [Row(rows[at].number, cells)]
        return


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
    has_month = not day or not is_a_month(month) or not re.search(r"(?:^| )\d\d?[a-z]{0,2}$", day)
    return day if has_month or not is_a_day(f"{day} {month}") else f"{day} {month}"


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
    hosts = table.columns[len(sides) :]
    if not sides or len(table.rows) < 2 or not any(map(sample, hosts)):
        return None
    times = [column for column in sides if not _holds(column, is_a_day)]
    if times and not any(is_ticked(column) and sample(column) for column in hosts):
        return None
    if not times and not (all(map(is_ticked, hosts)) and means_only(sides[0].heading, known.DAY)):
        return None
    labels, day = [], ""
    for row in range(len(table.rows)):
        for column in sides:
            if column not in times:
                day = _day_of(text(column.body[row])) or day
        ends = [time_text(column.body[row], keeps_date=True) or "" for column in times]
        labels.append(f"{day} {'-'.join(ends)}".strip())
    side = replace(sides[-1], body=objects(labels))
    return table.with_columns([side, *hosts]).transposed()


def _is_a_time(label: str) -> bool:
    with collected():
        return slot_in(label) is not None


def _holds(column: Column, is_such: Callable[[str], bool]) -> bool:
    labels = [text(cell) for cell in sample(column)]
    return bool(labels) and all(map(is_such, labels))

"""Time slots: a column of ticks for each, as in a poll, or a list of them in one cell."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import timedelta
from itertools import chain, pairwise

from .._base.errors import InputError, quoted
from .._base.messages import Where, input_error
from .._base.notes import collected, note
from .._base.numbers import Number
from .._base.remedies import remedy
from .._model.clock import DAY, wall_label
from .._parse.clock import DASH, NOON, PLAUSIBLY_EARLY, parse_time, span_of
from .._parse.day_names import are_days, days_in, without_days
from .._parse.durations import NO_VISIT
from . import vocabulary as known
from .choices import Choices
from .clues import holds_ticks, sample
from .grid import text
from .notation import Cell
from .roles import way_out
from .table import Column, Table

Spans = list[object]
Slot = tuple[int, int | None]  # The minutes at which it begins, and ends if its label says so.
FREE = known.TICKS | {"1", "available", "free", "open", "frei", "verfügbar", "disponible", "libre"}
CLOSED = {"unavailable", "not available", "busy", "away", "closed", "off", "day off", "absent"}
CLOSED |= {"break", "lunch", "pause", "blocked", "abwesend", "besetzt", "indisponible"}
BUSY = known.NO_TICKS | NO_VISIT | CLOSED | {"0"}
IF_NEED_BE = {"(ok)", "(yes)", "(x)", "(✓)", "(✔)", "ifneedbe", "if need be", "if needed"}
IF_NEED_BE |= {"under reserve", "wenn nötig", "si nécessaire"}


class OnDays(list[object]):
    """Spans from a table that lays out the days of the event, and the names of all those days."""

    def __init__(self, spans: Iterable[object] = (), days: Sequence[str] = ()) -> None:
        super().__init__(spans)
        self.days = days


def time_text(cell: Cell, keeps_date: bool = False) -> str | None:
    """Without `keeps_date`, a single time loses the weekday or date in front of it."""
    if isinstance(cell, timedelta):  # A spreadsheet's time of day.
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    said = re.sub(r"^(\d\d?),(\d\d)$", r"\1.\2", text(cell))
    if not keeps_date and any(day.position is None for day in days_in(said)):
        undated = without_days(said)
        if undated[:1].isdigit() and not re.search(DASH, undated):
            said = undated
    return None if said.lower() in NO_VISIT else said


def slot_in(cell: Cell, start: int | None = None) -> Slot | None:
    label = re.sub(r".*\[(.+)\]$", r"\1", time_text(cell, keeps_date=True) or "")
    if are_days(label):
        return None
    ends = re.split(DASH, without_days(label).lstrip("-–— "))
    with suppress(InputError):
        if len(ends) == 2 and all(ends):
            return span_of(ends[0], ends[1], "", start)
        if len(ends) == 1:
            time = parse_time(ends[0], "")
            is_later = time.minutes < max(NOON // 2, (start or 0) - PLAUSIBLY_EARLY)
            return (is_later and time.in_the_afternoon) or time.minutes, None
    return None


def holds_single_times(column: Column) -> bool:
    """Such as "16:00, 16:10", as a form's check boxes for slots give them."""
    cells = [re.split("[,;]", text(cell).strip(";")) for cell in sample(column)]
    return any(cells) and all(slot_in(part) for parts in cells for part in parts)


def slot_columns(columns: Sequence[Column]) -> list[Column]:
    timed = [k for k in columns if re.search(r"(?i)\d ?[:.hap]", text(k.heading))]
    slots = [column for column in timed if slot_in(column.heading)]
    return slots if len(slots) > 1 and have_marks(slots) else []


def have_marks(columns: Sequence[Column]) -> bool:
    """Other words may stand among them, and are refused later, each at its cell."""
    if all(map(is_ticked, columns)):
        return any(map(sample, columns))
    cells = {text(cell).lower() for column in columns for cell in sample(column)}
    others = cells - FREE - BUSY - IF_NEED_BE
    return others != cells and not any(re.search(r"\d", cell) for cell in others)


def only_closes(cells: Iterable[Cell]) -> bool:
    """Whoever marks only when they are busy is free where the cells are empty."""
    marks = {text(cell).lower() for cell in cells} - {""}
    return bool(marks) and marks <= CLOSED


def is_ticked(column: Column) -> bool:
    marks = {text(cell).lower() for cell in sample(column)}
    return holds_ticks(column) or marks <= FREE | BUSY | IF_NEED_BE


def mark_in(cell: Cell) -> bool | None:
    """Whether it says that somebody is free. None if it is no such mark."""
    mark = text(cell).lower()
    if mark in IF_NEED_BE:
        note(
            f"read {quoted(cell)} as available",
            "empty those cells to keep the times free",
            changes_plan=True,
        )
        return True
    return None if mark not in FREE and mark not in BUSY else mark in FREE


def ticked_slots(table: Table, columns: list[Column], choices: Choices) -> list[Spans]:
    """For each row."""
    days = [day.written for column in columns for day in days_in(text(column.heading))]
    if not days and len({slot_in(column.heading) for column in columns}) == len(columns):
        columns = sorted(columns, key=lambda k: _begin(k.heading, choices))
    spans = _slot_spans([column.heading for column in columns], choices, table.line())
    days = list(dict.fromkeys(days))
    result: list[Spans] = [OnDays([], days) if days else [] for _ in table.rows]
    by_column = [column.cells() for column in columns]
    all_only_close = only_closes(chain.from_iterable(by_column))
    is_free_if_empty = [all_only_close or only_closes(k) for k in zip(*by_column, strict=True)]
    for column, cells, span in zip(columns, by_column, spans, strict=True):
        marks = {cell: mark_in(cell) for cell in dict.fromkeys(cells)}
        for row, cell in enumerate(cells):
            if marks[cell] is None:
                raise input_error(
                    f"{quoted(cell)} says neither yes nor no",
                    "write one of those",
                    remedy("if this is no time slot, ", way_out(table, column, "ignore")),
                    at=table.place(row, column),
                )
            if marks[cell] or (cell == "" and is_free_if_empty[row]):
                result[row].append(span)
    return result


def listed_slots(
    column: Column, cells: list[str | None], table: Table, choices: Choices
) -> list[str | None]:
    """The cells of a column, with a span in place of each single time."""
    if not holds_single_times(column) or any(re.search(DASH, without_days(k or "")) for k in cells):
        return cells
    lists = [[k.strip() for k in re.split("[,;]", cell or "") if k.strip()] for cell in cells]
    labels = sorted({k for parts in lists for k in parts}, key=lambda k: (_begin(k, choices), k))
    spans = dict(zip(labels, _slot_spans(labels, choices, table.place(None, column)), strict=True))
    return [", ".join(map(spans.__getitem__, parts)) or None for parts in lists]


def _begin(label: Cell, choices: Choices) -> int:
    with collected():
        slot = slot_in(label, choices.start)
    return slot[0] if slot else 0


def _slot_spans(labels: Sequence[Cell], choices: Choices, place: Where) -> list[str]:
    """A slot lasts as long as the shortest gap between two on one day.

    One with no day is on that of the slot before it, or a day later if its time goes back.
    """
    slots, days = list[Slot](), list[str]()
    day, number = "", 1
    for label in labels:
        if (slot := slot_in(label, choices.start)) is None:
            raise input_error(f"{quoted(text(label))} is not a time such as 16:10", at=place)
        if names := days_in(text(label)):
            day = f"{names[0].written} "
        elif slots and slot[0] <= slots[-1][0]:
            number += 1
            day = f"day {number} "
        slots.append(slot)
        days.append(day)
    starts = sorted((day, first) for day, (first, _) in zip(days, slots, strict=True))
    gaps = [b[1] - a[1] for a, b in pairwise(starts) if a[0] == b[0] and a != b]
    length: Number = min(gaps, default=choices.tick or 0)
    if number > 1:
        days = [day or "day 1 " for day in days]
    return [
        f"{day}{wall_label(first)}-{wall_label(min(last or first + length, DAY), is_end=True)}"
        for day, (first, last) in zip(days, slots, strict=True)
    ]

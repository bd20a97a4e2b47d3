"""Hours in a table: a column of spans, one for each end, or one for each slot."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise

from .._base.errors import InputError, quoted
from .._base.messages import Where, input_error
from .._base.numbers import Number
from .._base.remedies import remedy
from .._model.clock import DAY, wall_label
from .._parse.clock import DASH, NOON, PLAUSIBLY_EARLY, parse_time, span_of, split_day
from .._parse.durations import NO_VISIT
from .._parse.hours import DATE
from .._parse.moments import Placed
from . import vocabulary as known
from .choices import Choices
from .clues import holds_ticks, sample
from .grid import text
from .notation import Cell
from .roles import Roles, way_out, without_column
from .table import Column, Table

Spans = list[object]


def hours_by_name(
    table: Table, roles: Roles, names: Sequence[str], choices: Choices, adds_up: bool = False
) -> dict[str, Placed]:
    """`names` has the name on each row. With `adds_up`, a name may have a row for each span."""
    columns = roles.having(table, "hours", "from", "until", "slot")
    result: dict[str, Placed] = {}
    for row, spans in enumerate(_spans(table, roles, choices) if columns else ()):
        if spans is None:
            continue
        filled = next((k for k in columns if k.body[row] != ""), columns[0])
        name, place = names[row], table.place(row, filled)
        earlier = result.setdefault(name, Placed(spans, place)).value
        if adds_up and earlier is not spans and isinstance(earlier, list):
            earlier += spans
        elif earlier != spans:
            raise input_error(
                f"{quoted(name)} has other hours at {result[name].place}",
                remedy("if this is the time of a single visit, ", without_column(table, filled)),
                at=place,
            )
    return result


def _spans(table: Table, roles: Roles, choices: Choices) -> list[Spans | None]:
    """For each row. None where it says nothing."""
    if slots := roles.having(table, "slot"):
        return list(_ticked(table, slots, choices))
    ends = [written(roles.only(table, part), table, choices) for part in ("from", "until")]
    columns = roles.having(table, "hours")
    lists = [_listed(column, table, choices) for column in columns]
    is_daily = len(columns) > 1 and all(_is_a_day(column.heading) for column in columns)
    days, result = _days(table, roles, choices), list[Spans | None]()
    own_days = [f"day {at} " if is_daily else "" for at in range(1, len(columns) + 1)]
    if choices.has_days:
        own_days = [f"{_label(k.heading)} " if _is_a_day(k.heading) else "" for k in columns]
    for row, (first, last) in enumerate(zip(*ends, strict=True)):
        spans: Spans = [
            _on_day(own_day or days[row], cell)
            for own_day, each in zip(own_days, lists, strict=True)
            if (cell := each[row])
        ]
        if spans and (first or last):
            place = table.place(row, columns[0])
            raise input_error("give the hours as spans or as two ends, but not both", at=place)
        if first or last:
            spans = [(days[row] + (first or "0:00") if days[row] else first, last)]
        result.append(spans or None)
    return result


def _label(heading: Cell) -> str:
    """A form's grid has the label of each row in brackets, after the question."""
    return re.sub(r".*\[(.+)\]$", r"\1", text(heading))


def _is_a_day(heading: Cell) -> bool:
    label = _label(heading)
    return bool(DATE.match(f"{label} 0")) or split_day(label)[0] is not None


def _on_day(day: str, spans: str) -> str:
    return (
        ", ".join(day + span.strip() for span in re.split("[,;]", spans) if span.strip())
        if day
        else spans
    )


def written(column: Column | None, table: Table, choices: Choices) -> list[str | None]:
    """Times as text. A spreadsheet has made 10.3 of 10.30, and 11 of 11.00."""
    if column is None:
        return [None] * len(table.rows)
    cells = column.cells()
    is_dotted = choices.start is not None and any(
        isinstance(cell, Decimal) and 1 <= cell < 24 and cell % 1 < Decimal("0.6") for cell in cells
    )
    return [
        f"{cell:.2f}"
        if is_dotted and isinstance(cell, int | Decimal) and cell <= 24
        else time_text(cell, choices.has_days)
        for cell in cells
    ]


def time_text(cell: Cell, keeps_date: bool = False) -> str | None:
    if isinstance(cell, timedelta):  # A spreadsheet's time of day.
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    said = re.sub(r"^(\d\d?),(\d\d)$", r"\1.\2", text(cell))
    if not keeps_date and not re.search(DASH, undated := DATE.sub("", said)):
        said = undated
    return None if said.lower() in NO_VISIT else said


def _days(table: Table, roles: Roles, choices: Choices) -> list[str]:
    """What to put before each row's times."""
    column = roles.only(table, "day")
    if column and choices.has_days:
        labels = map(text, column.cells())
        return [
            label and (f"day {label} " if label.isdecimal() else f"{label} ") for label in labels
        ]
    cells = (
        [text(cell).lower().removeprefix("day").strip() for cell in column.cells()]
        if column
        else []
    )
    if column is None or (len(set(cells) - {""}) < 2 and not any(map(str.isdecimal, cells))):
        return [""] * len(table.rows)
    if odd := [row for row, cell in enumerate(cells) if cell and not cell.isdecimal()]:
        raise input_error(
            "number the days of the event as 1, 2 and so on", at=table.place(odd[0], column)
        )
    return [cell and f"day {cell} " for cell in cells]


def holds_single_times(column: Column) -> bool:
    """Such as "16:00, 16:10", as a form's check boxes for slots give them."""
    cells = [re.split("[,;]", text(cell).strip(";")) for cell in sample(column)]
    return any(cells) and all(_slot(part) for parts in cells for part in parts)


def _listed(column: Column, table: Table, choices: Choices) -> list[str | None]:
    cells = written(column, table, choices)
    if not holds_single_times(column) or any(re.search(DASH, cell or "") for cell in cells):
        return cells
    lists = [
        [part.strip() for part in re.split("[,;]", cell or "") if part.strip()] for cell in cells
    ]
    labels = sorted(
        {part for parts in lists for part in parts}, key=lambda k: _slot(k, choices.start) or (0, 0)
    )
    spans = dict(zip(labels, _slot_spans(labels, choices, table.place(None, column)), strict=True))
    return [", ".join(map(spans.__getitem__, parts)) or None for parts in lists]


def _slot(cell: Cell, start: int | None = None) -> tuple[int, int | None] | None:
    """The minutes at which a slot begins, and ends if its heading says so."""
    ends = re.split(DASH, DATE.sub("", time_text(cell) or "").strip(" ,@"))
    with suppress(InputError):
        if len(ends) == 2 and all(ends):
            return span_of(ends[0], ends[1], "", start)
        if len(ends) == 1:
            time = parse_time(ends[0], "")
            is_later = time.minutes < max(NOON // 2, (start or 0) - PLAUSIBLY_EARLY)
            return (is_later and time.in_the_afternoon) or time.minutes, None
    return None


def slot_columns(columns: Sequence[Column]) -> list[Column]:
    slots = [k for k in columns if re.search(r"\d ?[:.hap]", text(k.heading)) and _slot(k.heading)]
    is_poll = len(slots) > 1 and all(map(_is_ticked, slots)) and any(map(sample, slots))
    return slots if is_poll else []


def _is_ticked(column: Column) -> bool:
    return holds_ticks(column) or set(map(text, sample(column))) <= {"0", "1"}


def _slot_spans(labels: Sequence[Cell], choices: Choices, place: Where) -> list[str]:
    """A slot lasts as long as the shortest gap between two. One that goes back is a day later."""
    slots, day, dates = list[tuple[int, int | None]](), 0, [DATE.search(text(k)) for k in labels]
    for at, label in enumerate(labels):
        if (slot := _slot(label, choices.start)) is None:
            raise input_error(f"{quoted(text(label))} is not a time such as 16:10", at=place)
        first, last = slot
        before = slots[-1][0] % DAY if slots else -1
        date, earlier = dates[at], dates[at - 1] if at else None
        if first <= before or (date and earlier and date[0] != earlier[0]):
            day += 1
        slots.append((first + day * DAY, last and last + day * DAY))
    if choices.has_days and all(dates):
        return _dated_spans([date[0] for date in dates if date], slots, choices)
    gaps = [b[0] - a[0] for a, b in pairwise(slots)]
    length: Number = min(gaps, default=choices.tick or 0)
    return [
        f"{wall_label(first, False, day > 0)}-{wall_label(last or first + length, True, day > 0)}"
        for first, last in slots
    ]


def _dated_spans(
    dates: Sequence[str], slots: Sequence[tuple[int, int | None]], choices: Choices
) -> list[str]:
    starts = sorted({first % DAY for first, _ in slots})
    length: Number = min((b - a for a, b in pairwise(starts)), default=choices.tick or 0)
    spans = [(first % DAY, last - first if last else length) for first, last in slots]
    return [
        f"{date.rstrip(', T')} {wall_label(first)}-{wall_label(first + minutes, is_end=True)}"
        for date, (first, minutes) in zip(dates, spans, strict=True)
    ]


def _ticked(table: Table, columns: list[Column], choices: Choices) -> list[Spans]:
    is_dated = any(DATE.search(text(column.heading)) for column in columns)
    if not is_dated and len({_slot(column.heading) for column in columns}) == len(columns):
        columns = sorted(columns, key=lambda column: _slot(column.heading, choices.start) or (0, 0))
    spans = _slot_spans([column.heading for column in columns], choices, table.line())
    result: list[Spans] = [[] for _ in table.rows]
    for column, span in zip(columns, spans, strict=True):
        for row, cell in enumerate(column.cells()):
            mark = text(cell).lower()
            if mark in known.TICKS or mark == "1":
                result[row].append(span)
            elif mark not in known.NO_TICKS and mark not in NO_VISIT and mark != "0":
                raise input_error(
                    f"{quoted(cell)} says neither yes nor no",
                    "write one of those",
                    remedy("if this is no time slot, ", way_out(table, column, "ignore")),
                    at=table.place(row, column),
                )
    return result

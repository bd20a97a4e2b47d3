"""Hours in a table: a column of spans, one for each end, or one for each day or slot."""

import re
from collections.abc import Sequence
from decimal import Decimal

from .._base.errors import quoted
from .._base.messages import input_error
from .._base.remedies import remedy
from .._parse.day_names import are_days, by_day, days_in, is_a_day
from .._parse.hours import ALL_DAY
from .._parse.moments import Placed
from . import vocabulary as known
from .bare_numbers import with_clear_numbers
from .choices import Choices
from .clues import sample
from .grid import text
from .roles import Roles, without_column
from .slots import (
    OnDays,
    Spans,
    holds_single_times,
    is_ticked,
    listed_slots,
    mark_in,
    only_closes,
    slot_columns,
    slot_in,
    ticked_slots,
    time_text,
)
from .table import Column, Table
from .words import means

__all__ = [
    "day_columns",
    "holds_single_times",
    "hours_by_name",
    "hours_by_row",
    "slot_columns",
    "starts_by_row",
    "time_text",
    "written",
]
ROLES_OF_HOURS = "hours", "from", "until", "slot", "day"


def hours_by_name(
    table: Table, roles: Roles, names: Sequence[str], choices: Choices, adds_up: bool = False
) -> dict[str, Placed]:
    """`names` has the name on each row. With `adds_up`, a name may have a row for each span."""
    result: dict[str, Placed] = {}
    for row, hours in enumerate(hours_by_row(table, roles, choices)):
        if hours is None:
            continue
        name, spans = names[row], hours.value
        earlier = result.setdefault(name, hours).value
        if adds_up and earlier is not spans and isinstance(earlier, list):
            assert isinstance(spans, list)
            earlier += spans
        elif earlier != spans:
            way = without_column(table, _filled(roles.having(table, *ROLES_OF_HOURS), row))
            raise input_error(
                f"{quoted(name)} has other hours at {result[name].place}",
                remedy("if this is the time of a single visit, ", way),
                at=hours.place,
            )
    return result


def hours_by_row(table: Table, roles: Roles, choices: Choices) -> list[Placed | None]:
    """None where a row says nothing."""
    columns = roles.having(table, *ROLES_OF_HOURS)
    if not columns:
        return [None] * len(table.rows)
    return [
        None if spans is None else Placed(spans, table.place(row, _filled(columns, row)))
        for row, spans in enumerate(_spans(table, roles, choices))
    ]


def starts_by_row(
    table: Table, roles: Roles, column: Column, choices: Choices
) -> list[Placed | None]:
    """The fixed starts in a column, each on the day of its row."""
    result: list[Placed | None] = []
    times = with_clear_numbers(table, {column: written(column, table, choices)}, choices)[column]
    for row, (time, days) in enumerate(zip(times, _days(table, roles), strict=True)):
        place = table.place(row, column)
        if time and len(days) > 1:
            raise input_error("this start has several days", "leave one in its row", at=place)
        result.append(Placed(_on_days(days, time)[0], place) if time else None)
    return result


def day_columns(columns: Sequence[Column]) -> list[Column]:
    """Those headed by a day, over spans or ticks. One alone with ticks, as "Sun", is a host."""
    headed = [k for k in columns if _day_over(k) and (is_ticked(k) or _has_times(k))]
    headed = [k for k in headed if not slot_in(k.heading)]
    if not any(map(sample, headed)):
        return []
    if len(headed) == 1 and text(headed[0].heading).isalpha() and not _has_times(headed[0]):
        return []
    return headed


def _has_times(column: Column) -> bool:
    cells = [text(cell).lower() for cell in sample(column)]
    times = r"\d[:.h]\d\d ?[-–—,;a-zà]|\d ?(?:[-–—]|to|bis) ?\d|[-–—a-z] ?\d\d?:\d\d|\d ?[ap]m"
    return any(cell in ALL_DAY or re.search(times, cell) for cell in cells)


def _day_over(column: Column) -> str | None:
    """As in "Tuesday", "When? [Tuesday]" or "Hours on 9 March", but not in "2nd session"."""
    heading = text(column.heading)
    found = re.search(r"\[([^\[]+)\]$|(?:[?:]| -) ([^?:]+)$", heading)
    label = found[1] or found[2] if found and not is_a_day(heading) else heading
    if is_a_day(label):
        return _listed_days(label)[0]
    names = days_in(heading)
    if len(names) != 1 or (names[0].written[0].isdigit() and not names[0].readings[0][1]):
        return None
    asks_when = means(heading, known.WHEN | known.HOURS | {"free", "available", "come", "attend"})
    has_times = any(re.search(r"\d", text(cell)) for cell in sample(column)) and not is_ticked(
        column
    )
    return names[0].written if asks_when or has_times or not sample(column) else None


def _filled(columns: Sequence[Column], row: int) -> Column:
    return next((column for column in columns if column.body[row] != ""), columns[0])


def _spans(table: Table, roles: Roles, choices: Choices) -> list[Spans | None]:
    days = _days(table, roles)
    if slots := roles.having(table, "slot"):
        rows: list[Spans | None] = list(ticked_slots(table, slots, choices))
        if not any(days):
            return rows
        rows = [
            [k for span in spans or () for k in _on_days(days[row], str(span))]
            for row, spans in enumerate(rows)
        ]
        named = []
    else:
        rows = _written_spans(table, roles, choices, days)
        named = [day for day in map(_day_over, roles.having(table, "hours")) if day]
    if roles.kind == "machines":
        named += dict.fromkeys(day for each in days for day in each)
    return [OnDays(k, named) if named and k is not None else k for k in rows]


def _written_spans(
    table: Table, roles: Roles, choices: Choices, days: list[list[str]]
) -> list[Spans | None]:
    columns = roles.having(table, "hours")
    ends = [roles.only(table, part) for part in ("from", "until")]
    cells = {k: listed_slots(k, written(k, table, choices), table, choices) for k in columns}
    cells |= {k: written(k, table, choices) for k in ends if k}
    own_days = {column: _day_over(column) for column in columns}
    if not any(days):  # Beside a day, numbers are by the clock.
        undated = {column: cells[column] for column in cells if not own_days.get(column)}
        cells |= with_clear_numbers(table, undated, choices)
    for column in ends:
        if column and (day := _day_over(column)):
            cells[column] = [cell and _on_days([day], cell)[0] for cell in cells[column]]
    daily = [column for column in columns if own_days[column]]
    is_poll = roles.kind == "machines" and any(
        is_ticked(k) and sample(k) and not only_closes(sample(k)) for k in daily
    )
    starts = roles.having(table, "at")  # The day of a fixed start says nothing of hours.
    result: list[Spans | None] = []
    for row in range(len(table.rows)):
        spans: Spans = []
        is_answered = is_poll
        if only_closes(column.body[row] for column in daily):
            spans += [own_days[column] for column in daily if column.body[row] == ""]
        for column in columns:
            if own_days[column] and column.body[row] != "":  # Even with a dash.
                is_answered = True
            if cell := cells[column][row]:
                is_answered, day = True, own_days[column]
                if day:
                    spans += _under_a_day(day, cell)
                else:
                    spans += _on_days(days[row], cell)
        first, last = (cells[column][row] if column else None for column in ends)
        if spans and (first or last):
            if not all(isinstance(span, str) and are_days(span) for span in spans):
                place = table.place(row, columns[0])
                raise input_error("give the hours as spans or as two ends, but not both", at=place)
            spans = [k for day in spans for k in _between(_listed_days(str(day)), first, last)]
        elif first or last:
            spans = _between(days[row], first, last)
        elif not is_answered and all(column.body[row] == "" for column in starts):
            spans = list(days[row])
        result.append(spans if spans or is_answered else None)
    return result


def _under_a_day(day: str, cell: str) -> Sequence[str]:
    """A tick means all that day."""
    is_free = mark_in(cell)
    if is_free is None:
        return _on_days([day], cell)
    return [day] if is_free else []


def _between(days: list[str], first: str | None, last: str | None) -> Spans:
    if not days or days_in(f"{first} {last}"):
        return [(first, last)]
    return [f"{day} {first or '0:00'}-{last or '24:00'}" for day in days]


def _on_days(days: list[str], cell: str) -> list[str]:
    if not days or days_in(cell):
        return [cell]
    return [f"{day} {span}" for day in days for _, span in by_day(cell)] or [cell]


def _days(table: Table, roles: Roles) -> list[list[str]]:
    """Those of each row, from a column of days."""
    column = roles.only(table, "day")
    if column is None:
        return [[] for _ in table.rows]
    result = []
    is_one_label = len(set(column.cells()) - {""}) < 2  # Such as "Open day".
    for row, cell in enumerate(column.cells()):
        said = time_text(cell, keeps_date=True) or ""
        if re.fullmatch(r"\d+(?: ?[,;&] ?\d+)*", said):
            result.append([f"day {number}" for number in re.findall(r"\d+", said)])
        elif are_days(said):
            result.append(_listed_days(said))
        elif not said or said.lower() in ALL_DAY or is_one_label:
            result.append([])
        else:
            raise input_error(
                f"{quoted(cell)} is not a day",
                "write a weekday or a date, or number the days of the event as 1, 2 and so on",
                at=table.place(row, column),
            )
    return result


def _listed_days(said: str) -> list[str]:
    return [f"{day.written} {part}".strip() if day else part for day, part in by_day(said)]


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
        else time_text(cell, keeps_date=True)
        for cell in cells
    ]

"""Hours such as 5-6 or 1730-1900, which could be clock times or minutes after the start."""

import re
from collections.abc import Iterator, Mapping

from .._base.errors import quoted
from .._base.messages import input_error
from .._base.notes import note
from .._base.remedies import option, remedy
from .._parse.bare_times import as_clock, on_the_day
from .._parse.clock import DASH, LATEST_UNMARKED
from .._parse.day_names import by_day
from .choices import Choices
from .table import Column, Table

Cells = list[str | None]


def with_clear_numbers(
    table: Table, columns: Mapping[Column, Cells], choices: Choices
) -> dict[Column, Cells]:
    """The same cells, in which bare numbers have become clock times or got their unit."""
    result, start = dict(columns), choices.start
    if start is None and choices.hours_as != "clock":
        return result
    spans = {
        cell: list(_bare_spans(cell))
        for cell in {cell for cells in columns.values() for cell in cells if cell}
    }
    has_minutes = any(
        as_clock(k) is None for each in spans.values() for ends in each for k in ends if k
    )
    for column, cells in columns.items():
        meaning = choices.hours_as
        if meaning is None and start is not None and not has_minutes:
            doubtful = (row for row, k in enumerate(cells) if k and _fits(spans[k], start))
            if (row := next(doubtful, None)) is not None:
                _ask(table, row, column, cells[row], choices)
                meaning = "minutes"
        if meaning:
            result[column] = [_as(meaning, k) if k and spans[k] else k for k in cells]
    return result


def _bare_ends(span: str) -> list[str]:
    """One end may be empty. Nothing for 10-5, which is by the clock, since it would go back."""
    ends = re.split(DASH, span)
    if len(ends) > 2 or not re.fullmatch("[0-9]{1,18}", "".join(ends)):
        return []
    goes_back = len(ends) == 2 and all(ends) and int(ends[1]) < int(ends[0]) <= 24
    return [] if goes_back else ends


def _bare_spans(cell: str) -> Iterator[list[str]]:
    return filter(None, (_bare_ends(span) for day, span in by_day(cell) if day is None))


def _fits(spans: list[list[str]], start: int) -> bool:
    """Whether one of them would be on the day of the event, if it were read by the clock."""
    for ends in spans:
        if ends[0] == "0" and start <= LATEST_UNMARKED:  # Only a night shift begins at midnight.
            continue
        if len(ends) == 2 and ends[1]:
            if on_the_day(ends[1], start, is_end=True):
                return True
        elif on_the_day(ends[0], start):
            return True
    return False


def _ask(table: Table, row: int, column: Column, cell: str | None, choices: Choices) -> None:
    place = table.place(row, column)
    by_the_clock = remedy("use ", option("hours-as", "clock"), " for times of day")
    if choices.can_ask:
        raise input_error(
            f"{quoted(cell)} could be by the clock, or minutes after the start",
            by_the_clock,
            remedy(option("hours-as", "minutes"), " for minutes"),
            at=place,
        )
    note(
        f"read {quoted(cell)} as minutes after the start", by_the_clock, at=place, changes_plan=True
    )


def _as(meaning: str, cell: str) -> str:
    def clear(number: str) -> str:
        if meaning == "clock":
            return as_clock(number) or number
        return number and f"{number} min"

    spans = []
    for day, span in by_day(cell):
        if day:
            spans.append(f"{day.written} {span}")
        else:
            spans.append("-".join(map(clear, _bare_ends(span))) or span)
    return "; ".join(spans)

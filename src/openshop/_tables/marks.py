"""The cells of a sign-up grid that say more than a tick: a rank, or a fixed time."""

import re
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from .._base.errors import quoted
from .._base.messages import Where, input_error
from .._base.notes import note
from .._base.remedies import leave_out, option, remedy
from .._parse.clock import NOON, is_time_of_day, parse_time, split_day
from .._parse.day_names import is_a_day
from .._parse.event_kinds import rank_at
from .._parse.moments import Placed
from . import vocabulary as known
from .choices import Choices
from .clues import EARLIEST_HOUR, holds_ticks, sample
from .extras import filled
from .grid import text
from .hours import starts_by_row, time_text, written
from .roles import Roles
from .table import Column, Table, objects
from .words import rank_in

LONGEST_VISIT = 3 * 60  # Among ticks, a longer h:mm is a time of the afternoon if it can be.


class Marks(NamedTuple):
    """Each is by its row, and the number of its column."""

    ranks: dict[tuple[int, int], int]
    starts: dict[tuple[int, int], Placed]


def as_ticks(
    table: Table, work: list[Column], roles: Roles, choices: Choices
) -> tuple[list[Column], Marks]:
    """The columns with a tick for each such cell, and what those cells said."""
    texts = [column for column in work if not column.is_parsed]
    has_ranks = choices.has_ranks or any(rank_in(cell) for k in texts for cell in sample(k))
    is_timed = choices.tick is not None or bool(choices.ticks)
    is_grid = (
        has_ranks or any(map(holds_ticks, texts)) or (is_timed and _has_times_only(work, choices))
    )
    if choices.tick is not None and not has_ranks and _looks_ranked(work):
        raise input_error(
            "these numbers look like ranks",
            remedy("use ", option("ranks"), " if they are, with 1 the most wanted"),
            remedy(leave_out("duration"), " if they are lengths"),
            at=table.line(0),
        )
    marks = Marks({}, {})
    if not is_grid:
        return work, marks
    result = []
    for column in work:
        cells, times = column.cells(), written(column, table, choices)
        starts = cache(partial(starts_by_row, table, roles, column, choices))
        for row, cell in filled(column).items():
            if text(cell).lower() in known.TICKS | known.NO_TICKS | known.MAYBE | {"0"}:
                continue
            place = table.place(row, column)
            if _is_a_start(times[row] or "", choices, place):
                marks.starts[row, column.number] = starts()[row] or Placed(times[row], place)
            elif has_ranks:
                rank = rank_at(rank_in(cell) or text(cell).rstrip("."), place)
                marks.ranks[row, column.number] = rank
            else:
                continue
            cells[row] = "x"
        result.append(replace(column, body=objects(cells)))
    if choices.has_ranks and not marks.ranks:
        raise input_error(
            f"{option('ranks')} has no effect: no cell has a rank",
            leave_out("ranks"),
            remedy("use ", option("optional"), " in its place, to make the ticks requests"),
        )
    return result, marks


def _has_times_only(work: list[Column], choices: Choices) -> bool:
    cells = (time_text(cell) or "" for column in work for cell in sample(column))
    return choices.start is not None and all(map(is_time_of_day, cells))


def _is_a_start(cell: str, choices: Choices, place: Where) -> bool:
    """A cell such as 0:30, which could be a duration too, is read as a duration."""
    day, rest = split_day(cell)
    if is_a_day(cell.rpartition(" ")[0]) and is_time_of_day(cell.rpartition(" ")[2]):
        return True
    is_dotted = re.fullmatch(r"\d\d?[.h][0-5][05]", rest)
    if not (is_time_of_day(rest) or is_dotted):
        return False
    if day is not None or re.search(r"(?i)[ap]\.?m|uhr|noon", rest):
        return True
    minutes = parse_time(rest, place).minutes if int(re.split(r"\D", rest)[0] or 0) < 24 else 0
    if choices.start is None:
        if minutes >= 60 * EARLIEST_HOUR and not is_dotted:
            note(
                f"read {quoted(cell)} as a length",
                remedy("if it is a fixed time, give a start with ", option("start")),
                at=place,
            )
        return False
    if is_dotted:
        return minutes >= choices.start
    return minutes >= 60 * EARLIEST_HOUR or (
        minutes >= LONGEST_VISIT and minutes + NOON >= choices.start >= NOON
    )


def _looks_ranked(work: list[Column]) -> bool:
    """Most rows count from 1, with no number twice."""
    numbers = np.array([column.numbers[:1000] for column in work]).T
    if np.isnan(numbers).any() or not 1 < numbers.max(initial=0) <= len(work):
        return False
    rows = [sorted(row[row > 0].tolist()) for row in numbers if row.any()]
    return 2 * sum(row[0] == 1 and len(set(row)) == len(row) for row in rows) > len(rows)

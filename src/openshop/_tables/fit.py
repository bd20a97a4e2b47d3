"""Whether the cells of a row or column fit what its heading says. A role needs both."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .._base.errors import quoted
from .._base.messages import input_error
from .._parse.day_names import are_days
from . import vocabulary as known
from .choices import VISITS
from .clues import holds_names, holds_spans, is_clock_like, sample
from .grid import text
from .roles import FROM, HOURS, UNTIL, Role, way_out
from .table import Column, Table
from .units import unit_in
from .words import means_only, words

Numbers = NDArray[np.float64]
NEAR = 0.7, 1.4  # A total that is out of date still lies between these shares of the true one.
MAX_AGE, MAX_SCHOOL_YEAR, MAX_RANK, MAX_CODE = 120, 13, 10, 2
LEAST_YEAR, LEAST_LONG_NUMBER, LEAST_IDENTIFIER = 1900, 1000, 100
REST = frozenset({"break", "rest", "lunch", "pause", "dinner", "pausa", "pauze"})


def _filled(column: Column) -> Numbers | None:
    """None if there is text among the cells, or nothing at all. Then no work can be lost."""
    numbers = column.numbers[column.numbers != 0]
    return None if not len(numbers) or np.isnan(numbers).any() else numbers


def fits_a_detail(column: Column) -> bool:
    """Such as an age or a telephone number."""
    numbers, said = _filled(column), set(words(column.heading))
    if numbers is None or said & known.ANY_NUMBER:
        return True
    least, most = numbers.min(), numbers.max()
    fits = {
        known.LONG_NUMBER | known.DATE: least >= LEAST_LONG_NUMBER,
        known.CODE: most <= MAX_CODE,
        known.AGE: most <= MAX_AGE,
        known.YEAR: least >= LEAST_YEAR or most <= MAX_SCHOOL_YEAR,
        known.RANK: most <= max(MAX_RANK, len(column.body)),
    }
    return any(is_fit for kind, is_fit in fits.items() if said & kind)


def fits_an_identifier(column: Column, others: Sequence[Column]) -> bool:
    """Each row has its own, or the rows that share one also share a name."""
    numbers = _filled(column)
    if numbers is None or len(set(numbers.tolist())) == len(numbers):
        return True
    if numbers.min() >= LEAST_IDENTIFIER or column is others[0]:
        return True
    return sum(map(holds_names, others[:20])) > 1


def fits_a_time(column: Column) -> bool:
    """Of arriving or leaving: a clock time, or minutes from the start."""
    cells = sample(column)
    timed = [k for k in cells if is_clock_like(k) or re.match(r"(?i)\d|day|noon|mid", text(k))]
    return 2 * len(timed) >= len(cells)


def leaves_room(until: Column, work: Sequence[Column]) -> bool:
    """Whether most jobs could do their work by then. Clock times always could."""
    if any(not text(cell).replace(".", "").isdecimal() for cell in sample(until)):
        return True
    if any(re.fullmatch(r"\d\d?\.[0-5]\d", text(cell)) for cell in sample(until)):
        return True
    needed, leaves = sum(np.nan_to_num(column.numbers) for column in work), until.numbers
    return bool(2 * ((leaves > 0) & (leaves < needed)).sum() <= (leaves > 0).sum())


def fits_a_total(name: str, line: Numbers, parts: Numbers) -> bool:
    """Whether a line is near the sum of its parts, or their mean if that is its name."""
    if np.isnan(line).any() or np.isnan(parts).any() or not line.any():
        return True
    if not len(parts):
        return False
    sums, counts = parts.sum(axis=0), (parts > 0).sum(axis=0)
    guesses = [sums, sums / 60, sums * 60]  # It may have a unit of its own.
    if not known.MEAN.isdisjoint(words(name)):
        guesses = [sums / len(parts), sums / np.maximum(1, counts), np.median(parts, axis=0)]
    low, high = NEAR
    near = [(low * guess <= line) & (line <= high * guess) & (line > 0) for guess in guesses]
    return any(2 * each.sum() >= (line > 0).sum() for each in near)


def part_of_hours(column: Column) -> Role | None:
    heading = column.heading
    beside = {"time", "at", "by", "available", "zeit", "heure", "hora", "d", "working"}
    if holds_spans(column):
        return HOURS
    if means_only(heading, known.HOURS):
        cells = [text(cell).lower() for cell in sample(column)]
        if not cells or any(re.search(r"[-–]|\bto\b|^day", cell) for cell in cells):
            return HOURS
    if unit_in(heading):
        return None
    for part, role in ((FROM, known.FROM), (UNTIL, known.UNTIL)):
        if means_only(heading, role, beside) and fits_a_time(column):
            return part
    return None


def says_away(column: Column) -> bool:
    """As "Lunch", "Day off" and "Can't come" do, but not "Drop-off"."""
    heading = text(column.heading)
    if set(words(heading)) & known.AWAY or re.search(r"(?i)n['’]t\b", heading):
        return True
    return means_only(heading, REST | {"off"}, known.DAY | known.TIME | {"on", "evening"})


def require_not_away(table: Table, column: Column) -> None:
    """Times under "Lunch" or "Can't come" would be read as the very opposite."""
    if not says_away(column):
        return
    roles = ["ignore", "day" if all(are_days(text(k)) for k in sample(column)) else "hours"]
    if table.kind != VISITS and holds_spans(column):
        roles.insert(0, "break")
    raise input_error(
        f"{quoted(text(column.heading))} seems to have the times when somebody is away",
        "give the hours when they are there",
        way_out(table, column, *roles),
        at=table.place(None, column),
    )

"""What the cells of a row or column give away about its role."""

import re
from collections.abc import Sequence
from datetime import timedelta
from itertools import islice

from .._parse.clock import is_time_of_day
from .._parse.hours import ALL_DAY
from . import vocabulary as known
from .grid import LOOKAHEAD, text
from .notation import Cell, looks_numeric
from .table import Column
from .words import is_blank, is_total, means, rank_in

_AMOUNT_AND_WORD = re.compile(r"(\d+(?:[.,]\d+)?)(?:\s+|(?=[^\x00-\x7f]))([^\W\d]+)\.?")
_GUESS = re.compile(
    r"(?:[~≈<>≤≥]|ca\.?|about|approx\.?|\d{1,3}\s*(?:[-–]|to))\s*\d{1,3}\D{0,9}|\d+[?+]|\?+|tb[acd]"
)
_HOUR = r"(?:[6-9]|[01]\d|2[0-4])"
_CLOCK = rf"(?:{_HOUR}(?::[0-5]\d|[.h][0-5][05]|\s?uhr)|\d\d?(?:[:.]\d\d)?\s?[ap]\.?m)"
_SPAN = re.compile(
    rf"^\D*(?:(?:[\d/.-]{{6,10}}|\d\d? \D+|\d\d?,?) )?(?:{_CLOCK}\D{{0,9}}(?:[-–—]|to|bis|à|until)"
    rf"|\d\d?(?:[:.h]\d\d)?\s?(?:[-–—]|to|bis|à|until)\s?{_CLOCK})"
    r"|^[3-5]:\d\d\s?[-–—]\s?\d:\d\d"
)
_TIMESTAMP = re.compile(
    r"(?i)\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4}\.?"
    r"(?:[ T,]+\d\d?[:.]\d\d(?:[:.]\d\d(?:\.\d+)?)?"
    r"\s?(?:[ap]\.? ?m\.?)?\s?[a-z]{0,4}(?:[-+][\d:]{1,5})?)?"
)
_LONG_UNITS = ("day", "week", "shift", "tag", "woche", "jour", "día", "dia", "giorn")
EARLIEST_HOUR = 6  # A shorter h:mm is more likely a duration than a time of day.


def is_text(cells: Sequence[Cell]) -> bool:
    """Whether most cells are names, so that one slip among numbers is still reported as one."""
    filled = [cell for cell in cells[:LOOKAHEAD] if not is_blank(text(cell))]
    return 2 * sum(cell == "Na" or not looks_numeric(cell) for cell in filled) > len(filled)


def sample(column: Column) -> list[Cell]:
    """The first few cells that have something in them."""
    if column.is_parsed:
        return [cell for cell in column.cells(LOOKAHEAD) if cell != ""]
    filled = (cell for cell in column.body if cell != "" and not is_blank(text(cell)))
    return list(islice(filled, LOOKAHEAD))


def holds_names(column: Column) -> bool:
    """Durations that can't be read, such as "10-15" or "2 days", are no names."""
    if column.is_parsed or not is_text(cells := sample(column)):
        return False
    if set(cells) == {"Na"}:
        return True
    texts = [text(cell)[:100].lower() for cell in cells if not looks_numeric(cell)]
    if 2 * sum(bool(_GUESS.fullmatch(each)) for each in texts) > len(texts):
        return False
    parts = {match.groups() for each in texts if (match := _AMOUNT_AND_WORD.fullmatch(each))}
    stems = {word[:3] for _, word in parts}
    is_unit = len(stems) < len(parts) or any(word.startswith(_LONG_UNITS) for _, word in parts)
    return not (is_unit and len(parts) == len(set(texts)))


def holds_ticks(column: Column) -> bool:
    if column.is_parsed:
        return False
    marks = [text(cell).lower() for cell in sample(column) if not looks_numeric(cell)]
    marks = [mark for mark in marks if not is_time_of_day(mark)]
    plain = sum(k in known.TICKS or k in known.NO_TICKS or k in known.MAYBE for k in marks)
    is_a_word = any(len(mark) > 1 and mark in known.TICKS for mark in marks)  # Y could be a name.
    return bool(marks) and (plain == len(marks) or (is_a_word and 2 * plain >= len(marks)))


def holds_marks(column: Column) -> bool:
    """Ticks, ranks in words or clock times, as the cells of a sign-up grid are."""
    cells = [cell for cell in sample(column) if not is_time_of_day(text(cell))]
    return holds_ticks(column) or all(
        rank_in(k) or text(k).lower() in known.TICKS | known.NO_TICKS for k in cells
    )


def holds_spans(column: Column) -> bool:
    """Such as 16:00-17:00, which no duration or name is."""
    if column.is_parsed or means(column.heading, known.REMARK):
        return False
    cells = [text(cell)[:200].lower() for cell in sample(column)]
    if "x" in cells:
        return False
    spans = sum(bool(_SPAN.search(cell)) for cell in cells)
    return spans > 0 and 2 * (spans + sum(cell in ALL_DAY for cell in cells)) > len(cells)


def holds_timestamps(column: Column) -> bool:
    cells = [] if column.is_parsed else [text(cell)[:60] for cell in sample(column)]
    return bool(cells) and all(map(_TIMESTAMP.fullmatch, cells))


def is_unique(column: Column) -> bool:
    names = [text(cell) for cell in column.cells() if cell != "" and not is_total(text(cell))]
    return len(set(names)) == len(names) > len(column.body) // 2


def is_clock_like(cell: Cell) -> bool:
    return isinstance(cell, timedelta) or bool(re.fullmatch(r"\d+:\d\d(:\d\d)?", text(cell)))


def holds_times_of_day(column: Column) -> bool:
    cells = sample(column)
    hours = [re.match(r"(\d\d?):", text(cell)) for cell in cells if is_clock_like(cell)]
    return len(hours) == len(cells) > 0 and all(
        k and EARLIEST_HOUR <= int(k[1]) < 24 for k in hours
    )


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether they are 1, 2, 3 and so on, or the same from 0."""
    names = [text(cell) for cell in cells if not is_total(text(cell))]
    first = 0 if names[:1] == ["0"] else 1
    return bool(names) and all(name == str(number) for number, name in enumerate(names, first))

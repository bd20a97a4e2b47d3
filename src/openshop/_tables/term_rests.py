"""The breaks in a machines table or a jobs table: within a span, or filling it."""

import re
from collections.abc import Iterator, Sequence

from .._base.errors import quoted
from .._base.messages import Place, input_error
from .._base.remedies import option, remedy
from .._parse.bare_times import on_the_day
from .._parse.clock import DASH, span_of
from .._parse.day_names import by_day, days_in, without_days
from .._parse.durations import NO_VISIT
from .._parse.moments import Placed
from . import vocabulary as known
from .extras import filled
from .grid import text
from .notation import Cell
from .profile import Profile
from .roles import way_out
from .slots import time_text
from .survey import Survey
from .table import Column
from .term_cells import Owners
from .term_roles import is_an_end
from .units import MINUTE, has_unit, unit_among

Rest = tuple[Cell, str, str]  # Its length, and the times that it lies between.


def rests_in(survey: Survey, owners: Owners) -> dict[str, Placed]:
    result: dict[str, Placed] = {}
    for owner, first_place, rests in _rests_by_row(survey, owners):
        earlier, place, _ = result.get(owner, Placed([], first_place))
        assert isinstance(earlier, list)
        result[owner] = Placed(earlier + [k for k in rests if k not in earlier], place)
    return result


def _rests_by_row(survey: Survey, owners: Owners) -> Iterator[tuple[str, Place, list[Rest]]]:
    """A cell may list several. One length holds for each span beside it."""
    table, spans = survey.table, survey.having("break-between")
    ends = [each for each in survey.having("break") if is_an_end(each)]
    fixed = [each for each in survey.having("break") if each.has_spans]
    lengths = [each for each in survey.having("break") if each not in (*ends, *fixed)]
    for extra in (*lengths[len(spans) :], *spans[len(lengths) :]):
        raise input_error(
            "a break needs a column with its length and one with the times that it lies between",
            "head them Break and Break between",
            way_out(table, extra.column, "ignore"),
            at=table.place(None, extra.column),
        )
    for length, span in zip(lengths, spans, strict=True):
        for row, owner in _owned_rows([length, span], owners):
            yield (
                owner,
                table.place(row, span.column),
                _rests(survey, row, length.column, span.column),
            )
    for columns in [*([each] for each in fixed), *_paired(survey, ends)]:
        for row, owner in _owned_rows(columns, owners):
            place = table.place(row, columns[0].column)
            yield owner, place, _fixed_rests(survey, row, columns, place)


def _owned_rows(columns: Sequence[Profile], owners: Owners) -> list[tuple[int, str]]:
    rows = sorted({row for each in columns for row in filled(each.column)})
    return [(row, owner) for row in rows if (owner := owners[row])]


def _paired(survey: Survey, ends: Sequence[Profile]) -> list[list[Profile]]:
    firsts = [each for each in ends if each.words & known.FROM]
    lasts = [each for each in ends if each not in firsts]
    for extra in (*firsts[len(lasts) :], *lasts[len(firsts) :]):
        raise input_error(
            "a break at a fixed time needs a column with its start and one with its end",
            "head them Break start and Break end",
            way_out(survey.table, extra.column, "ignore"),
            at=survey.table.place(None, extra.column),
        )
    return [[first, last] for first, last in zip(firsts, lasts, strict=True)]


def _fixed_rests(survey: Survey, row: int, columns: Sequence[Profile], place: Place) -> list[Rest]:
    """Each fills its span, which stands in one column or has a column for each end."""
    cells = [time_text(each.column.body[row], keeps_date=True) or "" for each in columns]
    if not any(cells):
        return []
    if not all(cells):
        raise input_error("this break needs both a start and an end", at=place)
    result: list[Rest] = []
    for name, span in by_day("-".join(cells)):
        first, last = (end.strip() for end in _ends(span, survey, place))
        begin, end = span_of(without_days(first), without_days(last), place, survey.choices.start)
        if not first or end is None or end <= begin:
            raise input_error(f"{quoted(span)} is not a span such as 17:15-17:30", at=place)
        for day in [name.written] if name else _days_of(survey, row):
            result.append((f"{end - begin} min", f"{day} {first}".strip(), last))
    return result


def _days_of(survey: Survey, row: int) -> list[str]:
    """The days of a row's rests. An empty text stands for any."""
    cells = [text(each.column.body[row]) for each in survey.having("day")]
    if not cells or not survey.choices.has_days:
        return [""]
    if cells[0].isdecimal():
        return [f"day {cells[0]}"]
    return [day.written for day in days_in(cells[0])] or [""]


def _rests(survey: Survey, row: int, length: Column, span: Column) -> list[Rest]:
    place = survey.table.place(row, span)
    lengths = [_with_unit(k, length) for k in _parts(length.body[row], r"[;\n]|,\s")]
    spans = [text(k) for k in _parts(span.body[row], r"[;\n]|(?<=\d:\d\d),|(?<=\d\.\d\d),")]
    if lengths == ["0"]:
        return []
    if not lengths:
        at = survey.table.place(row, length)
        raise input_error("this break has no length", "write one, such as 15 min", at=at)
    if not spans or len(lengths) not in (1, len(spans)):
        way = "write the times that each lies between, such as 17:15-18:15"
        raise input_error("each break needs one span", way, at=place)
    ends = [_ends(each, survey, place) for each in spans]
    lengths = lengths * len(spans) if len(lengths) == 1 else lengths
    return [
        (each, f"{day} {first}".strip(), last)
        for day in _days_of(survey, row)
        for each, (first, last) in zip(lengths, ends, strict=True)
    ]


def _parts(cell: Cell, separator: str) -> list[Cell]:
    if not isinstance(cell, str):
        return [cell]
    return [k.strip() for k in re.split(separator, cell) if k.strip().lower() not in NO_VISIT]


def _with_unit(cell: Cell, column: Column) -> Cell:
    unit = {1: " s", 60 * MINUTE: " h"}.get(unit_among(column.heading) or 0, "")
    return cell if has_unit(cell) else text(cell) + unit


def _ends(span: str, survey: Survey, place: Place) -> tuple[str, str]:
    span = re.sub(r"(?i)\s(?:and|und|et)\s", "-", re.sub(r"(?i)^between\s", "", span))
    dashes = list(re.finditer(DASH, re.sub(r"\d{4}-\d\d-\d\d", "0" * 10, span)))
    if len(dashes) != 1:
        raise input_error(f"{quoted(span)} is not a span such as 17:15-18:15", at=place)
    first, last = span[: dashes[0].start()], span[dashes[0].end() :]
    start, way = survey.choices.start, survey.choices.hours_as
    if start is None or way == "minutes":
        return first, last
    opens, closes = on_the_day(first, start), on_the_day(last, start, is_end=True)
    if not (opens and closes):
        return first, last
    if way is None:
        raise input_error(
            f"{quoted(span)} could be {opens}-{closes}, or minutes after the start",
            remedy("say which with ", option("hours-as", "clock", "minutes")),
            at=place,
        )
    return opens, closes

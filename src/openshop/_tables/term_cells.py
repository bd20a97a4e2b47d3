"""The cells of a machines table or a jobs table that hold more than a number."""

import re
from collections.abc import Iterator, Sequence

from .._base.errors import quoted
from .._base.messages import Place, input_error
from .._base.remedies import option, remedy
from .._model.people import EMAIL, ID
from .._parse.bare_times import on_the_day
from .._parse.clock import DASH
from .._parse.durations import NO_VISIT
from .._parse.moments import Placed
from .._parse.terms import no_such
from . import vocabulary as known
from .extras import filled
from .grid import text
from .notation import Cell
from .profile import Profile
from .roles import way_out
from .survey import Survey
from .table import Column, Table
from .term_names import Index, listed_in
from .units import MINUTE, has_unit, unit_among

Owners = Sequence[str | None]  # The job or machine of each row.


def named_cells(column: Column, owners: Owners, index: Index) -> Iterator[tuple[int, str, str]]:
    """Each row, its owner and its cell. "Na" is an empty cell unless somebody is named so."""
    for row, (owner, cell) in enumerate(zip(owners, map(text, column.cells()), strict=True)):
        if owner and (cell.lower() not in NO_VISIT or cell in index.names):
            yield row, owner, cell


def names_by_owner(
    table: Table, column: Column, owners: Owners, index: Index
) -> dict[str, list[Placed]]:
    result: dict[str, list[Placed]] = {}
    for row, owner, cell in named_cells(column, owners, index):
        names = listed_in(cell, index)
        result.setdefault(owner, []).extend(Placed(k, table.place(row, column)) for k in names)
    return result


def order_in(
    table: Table, column: Column, owners: Owners, index: Index, listed: Sequence[str]
) -> list[tuple[str, str]]:
    """`listed` has the table's own names, of which some may have no visits."""
    pairs, last = [], []
    for row, owner, cell in named_cells(column, owners, index):
        if not index.find(cell) and cell.lower() in ("all", "everything", "*"):
            last.append(owner)
            continue
        for name in [cell] if index.find(cell) else map(str.strip, re.split("[,;\n]", cell)):
            if earlier := index.find(name):
                pairs.append((earlier, owner))
            elif name and name not in listed:
                raise input_error(
                    no_such("machine", name, index.names), at=table.place(row, column)
                )
    later = set(last)  # With what comes after them in turn.
    for _ in pairs:
        later.update(second for first, second in pairs if first in later)
    return pairs + [(name, owner) for owner in last for name in index.names if name not in later]


def ticked(table: Table, column: Column, owners: Owners) -> list[str]:
    result = []
    for row, cell in filled(column).items():
        mark, owner = text(cell).lower(), owners[row]
        if mark not in known.TICKS | known.NO_TICKS | {"0", "1"}:
            raise input_error(f"{quoted(cell)} is neither yes nor no", at=table.place(row, column))
        if owner and (mark in known.TICKS or mark == "1"):
            result.append(owner)
    return result


def details_in(
    columns: Sequence[Profile], ids: Sequence[Profile], owners: Owners
) -> dict[str, dict[str, str]]:
    """The first column of addresses and the first of IDs get their own fields."""
    result: dict[str, dict[str, str]] = {}
    taken: set[str] = set()
    for each in columns:
        field = EMAIL if each.has_addresses or each.says(known.TEXT_ONLY) else ID
        if each not in ids or field in taken:
            is_free = each.heading and each.heading not in (*taken, ID, EMAIL)
            field = each.heading if is_free else f"{each.heading} {each.number}".strip()
        taken.add(field)
        for owner, cell in zip(owners, each.column.cells(), strict=True):
            if owner and cell != "":
                result.setdefault(owner, {}).setdefault(field, text(cell))
    return result


def rests_in(survey: Survey, owners: Owners) -> dict[str, Placed]:
    """A cell may list several. One length holds for each span beside it."""
    table, result = survey.table, dict[str, Placed]()
    lengths, spans = survey.having("break"), survey.having("break-between")
    for extra in (*lengths[len(spans) :], *spans[len(lengths) :]):
        raise input_error(
            "a break needs a column with its length and one with the times that it lies between",
            "head them Break and Break between",
            way_out(table, extra.column, "ignore"),
            at=table.place(None, extra.column),
        )
    for length, span in zip(lengths, spans, strict=True):
        for row in sorted(filled(length.column).keys() | filled(span.column).keys()):
            if owner := owners[row]:
                rests = _rests(survey, row, length.column, span.column)
                earlier, place, _ = result.get(owner, Placed([], table.place(row, span.column)))
                assert isinstance(earlier, list)
                result[owner] = Placed(earlier + [k for k in rests if k not in earlier], place)
    return result


def _rests(survey: Survey, row: int, length: Column, span: Column) -> list[tuple[Cell, str, str]]:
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
    days = [text(each.column.body[row]) for each in survey.having("day")]
    day = days[0] if days and survey.choices.has_days else ""
    day = f"day {day}" if day.isdecimal() else day
    ends = [_ends(each, survey, place) for each in spans]
    lengths = lengths * len(spans) if len(lengths) == 1 else lengths
    return [
        (each, f"{day} {first}".strip(), last)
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

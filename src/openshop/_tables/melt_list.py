"""Melting a list: each row names one host, or several, with their duration or without."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import counted
from .._base.limits import require_size
from .._base.messages import input_error
from .._base.notes import note
from .._base.remedies import leave_out, option, remedy
from .._parse.counting import Reading
from .._parse.event_kinds import rank_at
from .._parse.terms import gist
from . import vocabulary as known
from .answers import latest_answers
from .extras import filled, rooms_by_name
from .fit import fits_a_total
from .grid import text
from .hours import starts_by_row
from .lists import items_of
from .melted import Melted
from .names import Names, joined, names_in
from .notation import looks_numeric
from .roles import TOTAL, Roles, way_out
from .survey import Survey
from .table import Column, Table, number_cell, objects
from .units import unit_among, unit_in
from .values import Values
from .words import is_blank, is_no_answer, is_total, rank_in, side_word, words

FROM_MACHINES = remedy("give durations in the machines table")


def melt_list(survey: Survey) -> Melted:
    roles, has_lists = survey.roles, bool(survey.having("list", "choice"))
    if survey.choices.transpose and not has_lists and len(survey.having("job")) == 1:
        job, machine = (survey.having(role)[0].number for role in ("job", "machine"))
        roles.columns[job], roles.columns[machine] = roles.columns[machine], roles.columns[job]
    table, sides = _body(survey)
    timed = roles.only(table, "duration")
    shape = "long" if timed else "choices" if has_lists else "pairs"
    reading = Reading(shape, None, survey.choices.transpose, sides)
    table = latest_answers(table, survey) if has_lists else table
    melted = _entries(table, survey, reading)
    if not (kept := _rows_of_work(melted, roles)).all():
        melted = _entries(table.with_rows(kept), survey, reading, is_quiet=True)
    melted = _with_hosts(melted, roles)
    if not len(melted.row):
        raise input_error("the table has headings, but no durations", at=table.line())
    require_size(len(melted.row), "operations")
    melted.lengths, unit = _lengths(melted, survey)
    roles.report()
    _add_terms(melted, survey)
    rows = melted.table.taken(melted.row.tolist()) if survey.having("room") else melted.table
    melted.reading = reading._replace(
        unit=unit, rooms=rooms_by_name(rows, roles, melted.hosts.each)
    )
    return melted


def _body(survey: Survey) -> tuple[Table, tuple[str | None, str | None]]:
    """Also the words for the two sides. A first row whose names come up again is no header."""
    table = survey.table
    sides = survey.having("job")[0], survey.having("machine", "list", "choice")[0]
    has_header = not any(k.column.heading in k.column.cells(10_000) for k in sides)
    has_header &= gist(sides[1].heading) not in survey.choices.known.names or sides[1].says(
        known.NAMES
    )
    for timed in survey.having("duration"):
        has_header &= not (looks_numeric(timed.column.heading) or timed.heading[0].isdigit())
    if not has_header and table.index is None:
        return table.headless(), (None, None)
    is_known = any(
        column.says(known.NAMES | {"need", "project", "category", "time"})
        for column in survey.columns
    )
    if not (is_known or survey.having("duration", "list", "choice")):
        way = "if it is a visit, put a row of headings above it"
        note(f"read {table.line()} as headings", way, about=[table.line()])
    is_of_needs = sides[1].words == {"need"} or bool(survey.choices.known.pools)
    return table, (side_word(sides[0].heading, True), side_word(sides[1].heading, not is_of_needs))


def _entries(table: Table, survey: Survey, reading: Reading, is_quiet: bool = False) -> Melted:
    roles, no_lengths = survey.roles, np.zeros(0)
    people = names_in(joined(roles.having(table, "job")))
    if not survey.having("list", "choice"):
        [machine] = roles.having(table, "machine")
        row, hosts = np.arange(len(table.rows), dtype=np.int64), names_in(machine.cells())
        return Melted(
            table, people, row, np.full_like(row, machine.number), hosts, no_lengths, reading
        )
    items = items_of(table, survey, is_quiet)
    row = np.array([item.row for item in items], np.int64)
    column = np.array([item.column for item in items], np.int64)
    hosts = names_in([item.name for item in items])
    melted = Melted(table, people, row, column, hosts, no_lengths, reading)
    melted.ranks = {entry: item.rank for entry, item in enumerate(items) if item.rank}
    melted.labels = {entry: item.label for entry, item in enumerate(items) if item.label}
    return melted


def _rows_of_work(melted: Melted, roles: Roles) -> NDArray[np.bool_]:
    """Without the rows that are totals, or that the user leaves out."""
    table, kept = melted.table, np.ones(len(melted.table.rows), bool)
    assert melted.people
    is_by_row = not roles.having(table, "list", "choice")
    for side, other in [(melted.people, melted.hosts), (melted.hosts, melted.people)]:
        if side is melted.hosts and not is_by_row:
            break
        stated = [roles.is_kept(name) for name in side.names]
        kept &= ~side.where([choice is False for choice in stated])
        for at, name in enumerate(side.names if is_by_row else ()):
            if stated[at] is None and is_total(name) and _sums_up(table, roles, side, other, at):
                for row in np.flatnonzero((side.codes == at) & kept).tolist():
                    roles.skip_row(table, row, name, TOTAL)
                kept &= side.codes != at
    for row in range(len(kept) if roles.overrules.by_label else 0):
        kept[row] &= roles.row_choice(table, row, "") is not False
    return kept


def _sums_up(table: Table, roles: Roles, side: Names, other: Names, at: int) -> bool:
    """Whether the rows of one name, such as "Sum", are totals of the rows that they could sum."""
    timed, rows = roles.only(table, "duration"), side.codes == at
    partners = [other.names[k] for k in other.codes[rows]]
    if any(not name or is_total(name) or (looks_numeric(name) and not timed) for name in partners):
        return True
    if timed is None:
        return known.SURNAMES.isdisjoint(words(side.names[at])) and side.names[at] != "Sum"
    is_work = ~side.where(list(map(is_total, side.names)))
    sums: Any = np.bincount(other.codes[is_work], timed.numbers[is_work], len(other.names))
    if not known.MEAN.isdisjoint(words(side.names[at])):
        sums = sums / np.maximum(1, np.bincount(other.codes[is_work], None, len(other.names)))
    return fits_a_total(side.names[at], timed.numbers[rows], sums[other.codes[rows]][None] * 1.0)


def _with_hosts(melted: Melted, roles: Roles) -> Melted:
    """A row with no answer leaves its job without a visit. Beside a duration, NA is a name."""
    hosts, timed = melted.hosts, roles.only(melted.table, "duration")
    is_none = hosts.where([is_blank(k) if timed else is_no_answer(k) for k in hosts.names])
    if timed and is_none.any():
        is_named = hosts.where([name.lower() in ("", "na", "null") for name in hosts.names])
        is_none &= (timed.numbers[melted.row] == 0) | ~is_named
    if is_none.any():
        hosts = names_in(objects(hosts.names)[hosts.codes[~is_none]].tolist())
        melted = replace(
            melted, row=melted.row[~is_none], column=melted.column[~is_none], hosts=hosts
        )
    if "" in hosts.names:
        raise input_error("the machine has no name", at=melted.naming(hosts.names.index("")))
    return melted


def _lengths(melted: Melted, survey: Survey) -> tuple[NDArray[Any], str | None]:
    table, hosts = melted.table, melted.hosts
    column = survey.roles.only(table, "duration")
    timed = column or Column(0, "", np.full(len(table.rows), np.nan))
    unit = unit_among(timed.heading) or unit_in(table.title)
    reader = Values(table, [timed], [unit], survey.choices)
    values = reader.of(timed, unit)[melted.row]
    is_empty = np.isnan(timed.body) if timed.is_parsed else timed.body == ""
    empty = np.flatnonzero(is_empty[melted.row]).tolist()
    ticks = [reader.tick_for(name) for name in hosts.names] if empty else []
    if any(ticks):
        values, reader.has_ticks = exactly(values), True
        values[empty] = [ticks[host] or 0 for host in hosts.codes[empty]]
    if missing := [entry for entry in empty if not ticks[hosts.codes[entry]]]:
        first = table.line(int(melted.row[missing[0]]))
        if column is None:
            raise input_error(
                "this pair has no duration",
                remedy("say how long each visit takes, such as ", option("duration", "10")),
                FROM_MACHINES,
                at=first,
                kind="no-duration",
            )
        cause = f"skipped {counted(len(missing), 'row')} with no duration; the first is {first}"
        note(cause, about=[first], changes_plan=True)
    reader.require_tick_used(
        remedy(f"if {table.column(timed)} has no lengths, ", way_out(table, timed, "ignore"))
    )
    return values, reader.unit_name()


def exactly(values: NDArray[Any]) -> NDArray[Any]:
    return values if values.dtype == object else objects(list(map(number_cell, values.tolist())))


def _add_terms(melted: Melted, survey: Survey) -> None:
    """The rank and the fixed start of each row."""
    table, roles, choices = melted.table, survey.roles, survey.choices
    ranked, fixed = roles.only(table, "rank"), roles.only(table, "at")
    if choices.has_ranks and ranked is None and not survey.having("list", "choice"):
        raise input_error(
            f"{option('ranks')} has no effect: no column has ranks",
            remedy("give a column the role rank with ", option("role")),
            leave_out("ranks"),
        )
    if ranked:
        cells = filled(ranked)
        for entry, row in enumerate(melted.row.tolist()):
            if row in cells:
                rank = rank_in(cells[row]) or text(cells[row])
                melted.ranks[entry] = rank_at(rank, table.place(row, ranked))
    if fixed:
        starts = starts_by_row(table, roles, fixed, choices)
        entries = enumerate(melted.row.tolist())
        melted.starts = {entry: start for entry, row in entries if (start := starts[row])}

"""A table with a row for each job and machine, with its duration or without."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import counted, quoted
from .._base.limits import require_size
from .._base.messages import input_error
from .._base.notes import note
from .._base.remedies import option, remedy
from .._parse.arrays import from_entries
from .._parse.counting import Durations, Reading
from .._parse.durations import NO_VISIT
from . import vocabulary as known
from .answers import latest_answers
from .choices import Choices
from .clues import holds_times_of_day
from .columns import NAMES
from .extras import job_terms, rooms_by_name, visit_terms
from .fit import fits_a_total
from .grid import text
from .guesses import part_of_hours
from .lists import one_per_row
from .long_shape import Long
from .names import Numbering, joined, note_lookalikes
from .roles import TOTAL, Roles, label_for, way_out
from .table import Column, Table, number_cell, objects
from .units import unit_among, unit_in
from .values import Values
from .words import is_no_answer, is_total, means, side_word, words

Indices = NDArray[np.int64]


class _Party:
    """The jobs or the machines: their names, and the index of each row's."""

    def __init__(self, table: Table, numbers: list[int], kind: str) -> None:
        self.columns = [column for column in table.columns if column.number in numbers]
        self.numbering, cells = Numbering(kind), joined(self.columns)
        self.index: Indices = np.fromiter(
            map(self.numbering.__getitem__, cells), np.int64, len(cells)
        )
        self.names = self.numbering.names

    def by_row(self) -> list[str]:
        return [self.names[at] for at in self.index.tolist()]

    def require_named(self, table: Table) -> None:
        if "" in self.names:
            row = int(np.argmax(self.index == self.names.index("")))
            place = table.place(row, self.columns[0])
            raise input_error(f"the {self.numbering.kind} has no name", at=place)

    def rows_where(self, is_chosen: list[bool]) -> NDArray[np.bool_]:
        return np.array(is_chosen, bool)[self.index]


def read_long(table: Table, shape: Long, roles: Roles, choices: Choices) -> Durations:
    headings = {column.number: column.heading for column in table.columns}
    sides = side_word(headings[shape.names[0]], True), side_word(headings[shape.machine], True)
    if not shape.has_header:
        table, sides = table.headless(), (None, None)
    elif shape.duration is None and not (
        shape.has_lists or any(means(k, NAMES) for k in headings.values())
    ):
        note(
            f"read {table.line()} as headings",
            "if it is a visit, put a row of headings above it",
            about=[table.line()],
        )
    table = latest_answers(table, shape.names, roles, shape.has_lists)
    if shape.has_lists:
        table = one_per_row(table, roles, choices)
    table, jobs, machines = _parties(table, shape, roles)
    rules = job_terms(table, roles, jobs.by_row, choices)
    table, machines = _with_visits(table, shape, jobs, machines)
    if not len(table.rows):
        raise input_error("the table has headings, but no durations", at=table.line())
    require_size(len(table.rows), "operations")
    values, unit = _values(table, shape, machines, roles, choices)
    roles.report()
    rules |= visit_terms(table, roles, jobs.by_row, machines.by_row, choices)
    for party in (jobs, machines):
        note_lookalikes(party.names, party.numbering.kind)
    is_a_wish = shape.duration is None and (
        shape.has_lists or bool(roles.having(table, "timestamp"))
    )
    entries = _added_up(table, jobs, machines, values, is_a_wish)
    durations = from_entries((len(jobs.names), len(machines.names)), *entries, choices.step)
    kind = "long" if shape.duration else "choices" if shape.has_lists else "pairs"
    rooms = rooms_by_name(table, roles, machines.by_row)
    reading = Reading(kind, unit, choices.transpose, sides, rooms)
    return durations.named(jobs.names, machines.names)._replace(rules=rules, reading=reading)


def _parties(table: Table, shape: Long, roles: Roles) -> tuple[Table, _Party, _Party]:
    """Without the rows that are totals, or that the user leaves out."""
    jobs, machines = _Party(table, shape.names, "job"), _Party(table, [shape.machine], "machine")
    kept = np.ones(len(table.rows), bool)
    for party in (jobs, machines):
        choices = [roles.is_kept(name) for name in party.names]
        totals = [
            k is None and is_total(name) for name, k in zip(party.names, choices, strict=True)
        ]
        for at in [at for at, is_named in enumerate(totals) if is_named]:
            totals[at] = _sums_up(table, shape, party, machines if party is jobs else jobs, at)
        for row in np.flatnonzero(party.rows_where(totals) & kept).tolist():
            roles.skip_row(table, row, party.names[party.index[row]], TOTAL)
        kept &= ~party.rows_where(totals) & ~party.rows_where([k is False for k in choices])
    for row in range(len(kept) if roles.overrules.unused else 0):
        kept[row] &= roles.row_choice(table, row, "") is not False
    if not kept.all():
        table = table.with_rows(kept)
        jobs = _Party(table, shape.names, "job")
        machines = _Party(table, [shape.machine], "machine")
    jobs.require_named(table)
    return table, jobs, machines


def _with_visits(table: Table, shape: Long, jobs: _Party, machines: _Party) -> tuple[Table, _Party]:
    """A row with no answer leaves its job without a visit. Beside a duration, NA is a name."""
    is_none = machines.rows_where(
        [k.lower() in NO_VISIT if shape.duration else is_no_answer(k) for k in machines.names]
    )
    if is_none.any():
        for timed in (column for column in table.columns if column.number == shape.duration):
            is_named = machines.rows_where(
                [k.lower() in ("", "na", "null") for k in machines.names]
            )
            is_none &= (timed.numbers == 0) | ~is_named
        table, jobs.index = table.with_rows(~is_none), jobs.index[~is_none]
        machines = _Party(table, [shape.machine], "machine")
    machines.require_named(table)
    return table, machines


def _sums_up(table: Table, shape: Long, party: _Party, other: _Party, at: int) -> bool:
    """Whether the rows of one name, such as "Sum", are totals of the rows that they could sum."""
    timed = next((k for k in table.columns if k.number == shape.duration), None)
    rows = party.index == at
    partners = [other.names[k] for k in other.index[rows]]
    if timed is None or any(not name or is_total(name) for name in partners):
        return True
    is_work = ~party.rows_where(list(map(is_total, party.names)))
    sums: Any = np.bincount(other.index[is_work], timed.numbers[is_work], len(other.names))
    if not known.MEAN.isdisjoint(words(party.names[at])):
        sums = sums / np.maximum(1, np.bincount(other.index[is_work], None, len(other.names)))
    parts = sums[other.index[rows]][None].astype(float)
    return fits_a_total(party.names[at], timed.numbers[rows], parts)


def _values(
    table: Table, shape: Long, machines: _Party, roles: Roles, choices: Choices
) -> tuple[NDArray[Any], str | None]:
    column = next((k for k in table.columns if k.number == shape.duration), None)
    if column and not roles.is_stated(column):
        _require_no_times_of_day(table, column)
    timed = column or Column(0, "", np.full(len(table.rows), np.nan))
    unit = unit_among(timed.heading) or unit_in(table.title)
    reader = Values(table, [timed], [unit], choices)
    values = reader.of(timed, unit)
    empty = np.flatnonzero(np.isnan(timed.body) if timed.is_parsed else timed.body == "").tolist()
    ticks = [reader.tick_for(name) for name in machines.names] if empty else []
    if any(ticks):
        values, reader.has_ticks = _exact(values), True
        values[empty] = [ticks[machine] or 0 for machine in machines.index[empty]]
    if missing := [row for row in empty if not ticks[machines.index[row]]]:
        first = table.line(missing[0])
        if column is None:
            raise input_error(
                "this pair has no duration",
                remedy("say how long each visit takes, such as ", option("duration", "10")),
                "give durations in the machines table",
                at=first,
                kind="no-duration",
            )
        note(
            f"skipped {counted(len(missing), 'row')} with no duration; the first is {first}",
            about=[first],
        )
    reader.require_tick_used(
        remedy(f"if {table.column(timed)} has no lengths, ", way_out(table, timed, "ignore"))
    )
    return values, reader.unit_name()


def _require_no_times_of_day(table: Table, column: Column) -> None:
    says_length = set(words(column.heading)) & (known.DURATION - known.TIME)
    if part_of_hours(column) or (holds_times_of_day(column) and not says_length):
        place = table.column(column)
        label = label_for(text(column.heading), place)
        raise input_error(
            f"{place} seems to have times of day, and not durations",
            "give each visit's length",
            remedy("use ", option("keep", label), " if these are lengths"),
            remedy("if they are fixed starts, ", way_out(table, column, "at")),
            about=[place],
        )


def _exact(values: NDArray[Any]) -> NDArray[Any]:
    return values if values.dtype == object else objects(list(map(number_cell, values.tolist())))


def _added_up(
    table: Table, jobs: _Party, machines: _Party, values: NDArray[Any], is_a_wish: bool
) -> tuple[Indices, Indices, NDArray[Any]]:
    """The entries in order of job and machine, with each pair once. A wish isn't doubled."""
    pairs = jobs.index * len(machines.names) + machines.index
    order = np.argsort(pairs, kind="stable")
    is_new = np.diff(pairs[order], prepend=-1) > 0
    firsts, values = order[is_new], values[order]
    if is_a_wish:
        values = values[is_new]
    elif not is_new.all():
        row = int(order[~is_new].min())
        pair = " on ".join(quoted(party.names[party.index[row]]) for party in (jobs, machines))
        note(
            f"added up {counted(len(order) - len(firsts), 'repeated pair')}; "
            f"the first is {pair} at {table.line(row)}",
            about=[table.line(row)],
        )
        values = np.add.reduceat(_exact(values), np.flatnonzero(is_new))
    return jobs.index[firsts], machines.index[firsts], values

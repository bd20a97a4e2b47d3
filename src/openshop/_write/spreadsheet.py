"""A plan as an Excel workbook, with real numbers and times in the cells."""

import io
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from operator import attrgetter
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from .._base.errors import printable
from .._base.notes import note
from .._base.numbers import Number, plain
from .._base.progress import tracked
from .._model.clock import DAY
from .._model.people import EMAIL, ID, Details, fields_of
from .._plan import revision_of
from .._wording.sentences import labelled
from .colours import ACCENT, COLOURS, RESTING, ink_on
from .notices import Notice
from .overview import Overview
from .rows import Rest, Visit
from .summary import Summary

MAX_ROWS = 1_048_575  # Excel's limit, less the headings. The rest go on a further sheet.
EXCEL_DIGITS = 15
SLOW_SEGMENTS = 50_000
MAX_GRID_CELLS = 300_000
MAX_GRID_COLUMNS = 1000
WIDE_COLUMNS = "About", "With", "Date"
DETAIL_HEADINGS = {ID: "ID", EMAIL: "Email"}
Sheets = Mapping[str, Iterable[Sequence[object]]]


class Styled(NamedTuple):
    value: object
    style: Any


class _Details:
    """A column for each field."""

    def __init__(self, details: Details) -> None:
        self.details, self.fields = details, fields_of(details)

    def cells(self, owner: int) -> list[str | None]:
        own = self.details.get(owner, {})
        return [own.get(field) for field in self.fields]


def spreadsheet(summary: Summary, inputs: Sheets | None = None) -> bytes:
    """`inputs` has further sheets: the tables that the problem was read from."""
    if (count := summary.view.segment_count) > SLOW_SEGMENTS:
        note(f"a workbook with {count:,} rows of visits takes a while; CSV would be far quicker")
    file = io.BytesIO()
    with TemporaryDirectory(prefix="openshop-", ignore_cleanup_errors=True) as folder:
        book = Workbook(file, {"constant_memory": True, "tmpdir": folder})
        try:
            writer = _Writer(book, summary.view)
            writer.summary(summary)
            writer.timetable("By job", attrgetter("job"))
            writer.timetable("By machine", attrgetter("lane"))
            writer.rests()
            writer.grid()
            writer.arrivals()
            writer.waiting_list()
            writer.changes(summary.notices)
            for name, rows in (inputs or {}).items():
                writer.copy(name, rows)
            book.close()  # Not in a `with`, which would go on to pack it all after Ctrl-C.
        finally:
            for sheet in book.worksheets():
                sheet.row_data_fh.close()
    return file.getvalue()


class _Writer:
    def __init__(self, book: Any, view: Overview) -> None:
        self.book, self.view, self.visits = book, view, list(view.visits())
        heading = {"bold": True, "font_color": "white", "bg_color": ACCENT}
        self.heading = book.add_format(heading)
        self.centred_heading = book.add_format({**heading, "align": "center"})
        self.centred = book.add_format({"align": "center"})
        self.bold = book.add_format({"bold": True, "valign": "top"})
        pattern = "hh:mm" if isinstance(view.problem.step, int) else "hh:mm:ss"
        self.time_of_day = book.add_format({"num_format": pattern, "align": "center"})
        problem = view.problem
        self.jobs, self.machines = (
            list(map(printable, each)) for each in (problem.jobs, problem.machines)
        )
        headings = ["Day", "From", "Until day", "Until"] if view.has_days else ["From", "Until"]
        self.clock_headings = headings if view.clock else []
        self.date = book.add_format({"num_format": "ddd d mmmm yyyy", "align": "center"})
        self.date_headings = ["Date"] if view.dates else []

    def summary(self, summary: Summary) -> None:
        view, plan, book = self.view, self.view.plan, self.book
        sheet = book.add_worksheet("Summary")
        sheet.set_column(0, 0, _width([*self.machines, "Without renting"]))
        sheet.set_column(1, 5, 14, self.centred)
        sheet.hide_gridlines(2)
        _write(
            sheet, 0, [Styled(view.headline(), book.add_format({"bold": True, "font_size": 16}))]
        )
        _write(sheet, 1, [view.size()])
        reading = [("Table", summary.reading())] if summary.reading() else []
        wrapped, row = book.add_format({"text_wrap": True, "valign": "top"}), 3
        for heading, sentence in [*summary.facts, *reading]:
            sheet.set_row(row, 15 * (1 + len(sentence) // 65))
            _write(sheet, row, [Styled(heading, self.bold)])
            sheet.merge_range(row, 1, row, 5, "", wrapped)
            _write(sheet, row, [None, Styled(sentence, wrapped)])
            row += 1
        figures = {
            "Makespan": plan.makespan,
            "Cost": plan.cost,
            "Interruptions": plan.interruptions,
            "Waiting": sum(stay.waiting for stay in view.stays if stay),
            "Lower bound": plan.lower_bound,
        }
        for heading, figure in figures.items():
            row += 1
            _write(sheet, row, [Styled(heading, self.bold), figure])
        headings = [view.words.heading("machine"), *view.copy_headings, "Booked", "Busy"]
        self._headings(sheet, row + 2, headings, texts=1)
        details = _Details(view.instance.machine_details)
        self._detail_headings(sheet, row + 2, len(headings), details)
        percent = book.add_format({"num_format": "0%", "align": "center"})
        for at, usage in enumerate(view.busiest(MAX_ROWS - 30), row + 3):
            cells = usage.machine, *usage.copies(view.copy_headings), usage.load
            _write(
                sheet, at, [*cells, Styled(usage.share, percent), *details.cells(usage.position)]
            )
        sheet.fit_to_pages(1, 0)

    def timetable(self, name: str, key: Any) -> None:
        view, visits = self.view, sorted(self.visits, key=key)
        headings = [
            "Job",
            "Machine",
            "Terms",
            "Copy",
            *self.clock_headings,
            "Start",
            "End",
            "Duration",
        ]
        revision = [revision_of(view.plan)] if view.solution.previous else []
        headings += ["Revision"] if revision else []
        is_listed = view.instance.listed is not None
        if is_listed:
            headings += ["Visit", "About", "With"]
        elif view.has_labels:
            headings.append("About")
        headings += self.date_headings
        for part, first in enumerate(range(0, len(visits) or 1, MAX_ROWS)):
            sheet = self._sheet(f"{name} {part + 1}" if part else name, headings, texts=3)
            sheet.set_column(0, 0, _width(self.jobs))
            sheet.set_column(1, 1, _width(self.machines))
            rows = visits[first : first + MAX_ROWS]
            sheet.autofilter(0, 0, len(rows), len(headings) - 1)
            for row, visit in enumerate(tracked(rows, len(rows)), 1):
                job, machine, lane, start, end, duration = visit[:6]
                copy = lane - view.first_lane[machine]
                terms = "owned" if copy < view.problem.copies[machine] else "rented"
                where = self.jobs[job], self.machines[machine], terms, copy + 1
                times = *self._clock_cells(start, end), start, end, duration
                which: list[object] = [visit.about] if view.has_labels else []
                if is_listed:
                    which = [visit.position + 1, visit.about, view.beside(visit)]
                _write(sheet, row, [*where, *times, *revision, *which, *self._date_cells(start)])

    def rests(self) -> None:
        view = self.view
        if not view.rests:
            return
        times = [*self.clock_headings, "Start", "End", "Duration", *self.date_headings]
        sheet = self._sheet("Rests", ["Job", "Machine", "Copy", *times], texts=2)
        sheet.set_column(0, 0, _width(self.jobs))
        sheet.set_column(1, 1, _width(self.machines))
        sheet.autofilter(0, 0, len(view.rests), len(times) + 2)
        for row, (job, lane, start, end, duration) in enumerate(view.rests, 1):
            owner: list[object] = [None if job is None else self.jobs[job], None, None]
            if lane is not None:
                machine = view.machine_of(lane)
                owner[1:] = self.machines[machine], lane - view.first_lane[machine] + 1
            cells = *self._clock_cells(start, end), start, end, duration, *self._date_cells(start)
            _write(sheet, row, [*owner, *cells])

    def arrivals(self) -> None:
        """On the clock if there is one, and else in working time."""
        view = self.view
        times = ["Day", "Arrive", "Leave day", "Leave"] if view.has_days else ["Arrive", "Leave"]
        headings = [view.words.heading("job"), *times, "Waiting", *self.date_headings]
        details = _Details(view.instance.job_details)
        stays = [(job, stay) for job, own in enumerate(view.daily_stays) for stay in own]
        for part, first in enumerate(range(0, len(stays) or 1, MAX_ROWS)):
            name = f"Arrivals {part + 1}" if part else "Arrivals"
            sheet = self._sheet(name, headings, texts=1)
            sheet.set_column(0, 0, _width(self.jobs))
            self._detail_headings(sheet, 0, len(headings), details)
            if not details.fields:
                sheet.set_portrait()
            rows = stays[first : first + MAX_ROWS]
            sheet.autofilter(0, 0, len(rows), len(headings) + len(details.fields) - 1)
            for row, (job, (arrive, leave, waiting)) in enumerate(rows, 1):
                cells = self._clock_cells(arrive, leave) or [arrive, leave]
                cells += [waiting, *self._date_cells(arrive), *details.cells(job)]
                _write(sheet, row, [self.jobs[job], *cells])

    def waiting_list(self) -> None:
        words, requests = self.view.words, self.view.waiting_list
        is_listed = self.view.instance.listed is not None
        rows = [
            [k.needs if is_listed else self.machines[k.machine], self.jobs[k.job], k.reason, k.rank]
            for k in requests
        ]
        headings = [words.heading("machine"), words.heading("job"), "Reason", "Rank"]
        if self.view.has_labels:
            headings.insert(2, "About")
            for row, request in zip(rows, requests, strict=True):
                row.insert(2, request.about)
        self._list("Waiting list", headings, rows, texts=len(headings) - 1)

    def changes(self, notices: Sequence[Notice]) -> None:
        words = self.view.words
        self._list(
            "Changes",
            [words.heading("job"), words.heading("machine"), "Change", "Before", "After"],
            notices,
        )

    def _list(
        self, name: str, headings: list[str], rows: Sequence[Sequence[object]], texts: int = 3
    ) -> None:
        """Columns of text, and then figures. An empty list gets no sheet."""
        if rows:
            sheet = self._sheet(name, headings, texts=texts)
            for column in range(texts):
                sheet.set_column(column, column, _width([str(row[column]) for row in rows], 70))
            sheet.autofilter(0, 0, len(rows), len(headings) - 1)
            for at, row in enumerate(rows, 1):
                _write(sheet, at, row)

    def copy(self, name: str, rows: Iterable[Sequence[object]]) -> None:
        sheet, span = self.book.add_worksheet(name), self.book.add_format({"num_format": "[h]:mm"})
        sheet.set_column(0, 200, 18)
        for at, row in enumerate(rows):
            cells = [
                Styled(k / timedelta(days=1), span) if isinstance(k, timedelta) else k for k in row
            ]
            _write(sheet, at, [None if cell == "" else cell for cell in cells])

    def grid(self) -> None:
        """A row for each stretch of time in which nobody moves, and a column for each copy."""
        view, lanes = self.view, self.view.first_lane[-1]
        rests = [rest for rest in view.shown_rests if rest.lane is not None]
        rows: list[Visit | Rest] = [*self.visits, *rests]
        moments = sorted({moment for row in rows for moment in (row.start, row.end)})
        if lanes > MAX_GRID_COLUMNS or lanes * len(moments) > MAX_GRID_CELLS:
            sheet = self.book.add_worksheet("Grid")
            _write(sheet, 0, ["This plan is too large for a grid. See the sheet By machine."])
            return
        times = [*self.date_headings, *self.clock_headings, "Start", "End"]
        places = list(map(view.where, range(lanes)))
        names = [labelled([self.jobs[visit.job]], visit.about) for visit in self.visits]
        sheet = self._sheet("Grid", times + places, texts=0, frozen=len(times))
        sheet.set_column(len(times), len(times) + lanes - 1, _width([*self.jobs, *names, *places]))
        fills = [
            self.book.add_format(
                {"bg_color": colour, "font_color": ink_on(colour), "align": "center"}
            )
            for colour in COLOURS
        ]
        cells: list[list[Styled | None]] = [[None] * lanes for _ in moments]
        for visit, name in zip(self.visits, names, strict=True):
            for row in _rows_of(visit, moments):
                cells[row][visit.lane] = Styled(name, fills[visit.job % len(fills)])
        resting = self.book.add_format({"bg_color": RESTING, "italic": True, "align": "center"})
        for rest in rests:
            for row in _rows_of(rest, moments):
                cells[row][rest.lane or 0] = Styled("rest", resting)
        for row, (start, end) in enumerate(pairwise(moments)):
            when = *self._date_cells(start), *self._clock_cells(start, end), start, end
            _write(sheet, row + 1, [*when, *cells[row]])

    def _sheet(self, name: str, headings: list[str], texts: int, frozen: int = 0) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.set_column(texts, len(headings) - 1, 12, self.centred)
        for column in range(texts, len(headings)):
            if headings[column] in WIDE_COLUMNS:
                sheet.set_column(column, column, 26, self.centred)
        sheet.freeze_panes(1, frozen)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        self._headings(sheet, 0, headings, texts)
        return sheet

    def _headings(self, sheet: Any, row: int, headings: list[str], texts: int) -> None:
        """The first few stand over texts, at the left."""
        styles = [self.heading] * texts + [self.centred_heading] * len(headings)
        _write(sheet, row, map(Styled, headings, styles))

    def _detail_headings(self, sheet: Any, row: int, first: int, details: _Details) -> None:
        headings = [
            Styled(DETAIL_HEADINGS.get(k, printable(k)), self.heading) for k in details.fields
        ]
        _write(sheet, row, [*[None] * first, *headings])
        if headings:
            sheet.set_column(first, first + len(headings) - 1, 26)

    def _clock_cells(self, start: Number, end: Number) -> list[object]:
        clock = self.view.clock
        cells: list[object] = []
        for moment, is_end in ((start, False), (end, True)):
            if clock:
                day, minute = divmod(float(clock.wall(moment, is_end)), DAY)
                if self.view.has_days:
                    cells.append((clock.day_of(moment, is_end) if clock.dates else int(day)) + 1)
                cells.append(Styled(minute / DAY, self.time_of_day))
        return cells

    def _date_cells(self, start: Number) -> list[object]:
        clock = self.view.clock
        if not (clock and clock.dates):
            return []
        return [Styled(clock.dates[clock.day_of(start)], self.date)]


def _rows_of(visit: Visit | Rest, moments: list[Number]) -> range:
    return range(bisect_left(moments, visit.start), bisect_left(moments, visit.end))


def _width(names: Sequence[str], most: int = 40) -> int:
    return max(12, min(most, 2 + max(map(len, names))))


def _would_be_rounded(number: Number) -> bool:
    if isinstance(number, int) and abs(number) < 10**EXCEL_DIGITS:
        return False
    return len(plain(number).replace(".", "").strip("0")) > EXCEL_DIGITS


def _write(sheet: Any, row: int, cells: Iterable[object]) -> None:
    """Never through `sheet.write`, which would take some names for formulas or links."""
    for column, cell in enumerate(cells):
        value, style = cell if isinstance(cell, Styled) else (cell, None)
        if isinstance(value, int | Decimal) and _would_be_rounded(value):
            value = plain(value)
        if isinstance(value, date):
            sheet.write_datetime(row, column, value, style)
        elif not isinstance(value, str):
            if value is not None:
                sheet.write_number(row, column, value, style)
        elif value.startswith("<r>"):  # XlsxWriter would take it for XML of its own.
            sheet.write_rich_string(row, column, "<", "r", value[2:], *filter(None, [style]))
        else:
            sheet.write_string(row, column, value, style)

"""A plan as an Excel workbook, with real numbers and times in the cells."""

import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from operator import attrgetter
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook

from .._base.notes import note
from .._base.progress import tracked
from .._plan import revision_of
from .cells import Styled, width, write_row
from .grid_sheet import grid_sheet
from .layout import MAX_ROWS, DetailColumns, Layout
from .letter_sheets import letter_sheets
from .notices import Notice
from .record_sheet import record_rows
from .summary import Summary
from .summary_sheet import summary_sheet

SLOW_SEGMENTS = 50_000
Sheets = Mapping[str, Iterable[Sequence[object]]]


def spreadsheet(summary: Summary, inputs: Sheets | None = None) -> bytes:
    """`inputs` has further sheets: the tables that the problem was read from."""
    if (count := summary.view.segment_count) > SLOW_SEGMENTS:
        note(f"a workbook with {count:,} rows of visits takes a while; CSV would be far quicker")
    file = io.BytesIO()
    with TemporaryDirectory(prefix="openshop-", ignore_cleanup_errors=True) as folder:
        book = Workbook(file, {"constant_memory": True, "tmpdir": folder})
        try:
            layout = Layout(book, summary.view)
            summary_sheet(layout, summary)
            _timetable(layout, "By job", attrgetter("job"))
            _timetable(layout, "By machine", attrgetter("lane"))
            _rests(layout)
            grid_sheet(layout)
            _arrivals(layout)
            _waiting_list(layout)
            _changes(layout, summary.notices)
            letter_sheets(layout)
            for name, rows in (inputs or {}).items():
                _copy(book, name, rows)
            _record(layout)
            book.close()  # Not in a `with`, which would go on to pack it all after Ctrl-C.
        finally:
            for sheet in book.worksheets():
                sheet.row_data_fh.close()
    return file.getvalue()


def tables_alone(inputs: Sheets) -> bytes:
    """For an event that has no plan yet."""
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        for name, rows in inputs.items():
            _copy(book, name, rows)
    return file.getvalue()


def _timetable(layout: Layout, name: str, key: Any) -> None:
    view, visits = layout.view, sorted(layout.visits, key=key)
    headings = [
        "Job",
        "Machine",
        "Terms",
        "Copy",
        *layout.clock_headings,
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
    headings += layout.date_headings
    for part, first in enumerate(range(0, len(visits) or 1, MAX_ROWS)):
        sheet = layout.sheet(f"{name} {part + 1}" if part else name, headings, texts=3)
        sheet.set_column(0, 0, width(layout.jobs))
        sheet.set_column(1, 1, width(layout.machines))
        rows = visits[first : first + MAX_ROWS]
        sheet.autofilter(0, 0, len(rows), len(headings) - 1)
        for row, visit in enumerate(tracked(rows, len(rows)), 1):
            job, machine, lane, start, end, duration = visit[:6]
            copy = lane - view.first_lane[machine]
            terms = "owned" if copy < view.problem.copies[machine] else "rented"
            where = layout.jobs[job], layout.machines[machine], terms, copy + 1
            times = *layout.clock_cells(start, end), start, end, duration
            which: list[object] = [visit.about] if view.has_labels else []
            if is_listed:
                which = [visit.position + 1, visit.about, view.beside(visit)]
            write_row(sheet, row, [*where, *times, *revision, *which, *layout.date_cells(start)])


def _rests(layout: Layout) -> None:
    view = layout.view
    if not view.rests:
        return
    times = [*layout.clock_headings, "Start", "End", "Duration", *layout.date_headings]
    sheet = layout.sheet("Rests", ["Job", "Machine", "Copy", *times], texts=2)
    sheet.set_column(0, 0, width(layout.jobs))
    sheet.set_column(1, 1, width(layout.machines))
    sheet.autofilter(0, 0, len(view.rests), len(times) + 2)
    for row, (job, lane, start, end, duration) in enumerate(view.rests, 1):
        owner: list[object] = [None if job is None else layout.jobs[job], None, None]
        if lane is not None:
            machine = view.machine_of(lane)
            owner[1:] = layout.machines[machine], lane - view.first_lane[machine] + 1
        cells = *layout.clock_cells(start, end), start, end, duration, *layout.date_cells(start)
        write_row(sheet, row, [*owner, *cells])


def _arrivals(layout: Layout) -> None:
    """On the clock if there is one, and else in working time."""
    view = layout.view
    times = ["Day", "Arrive", "Leave day", "Leave"] if view.has_days else ["Arrive", "Leave"]
    headings = [view.words.heading("job"), *times, "Waiting", *layout.date_headings]
    details = DetailColumns(view.instance.job_details)
    stays = [(job, stay) for job, own in enumerate(view.daily_stays) for stay in own]
    for part, first in enumerate(range(0, len(stays) or 1, MAX_ROWS)):
        name = f"Arrivals {part + 1}" if part else "Arrivals"
        sheet = layout.sheet(name, headings, texts=1)
        sheet.set_column(0, 0, width(layout.jobs))
        layout.detail_headings(sheet, 0, len(headings), details)
        if not details.fields:
            sheet.set_portrait()
        rows = stays[first : first + MAX_ROWS]
        sheet.autofilter(0, 0, len(rows), len(headings) + len(details.fields) - 1)
        for row, (job, (arrive, leave, waiting)) in enumerate(rows, 1):
            cells = layout.clock_cells(arrive, leave) or [arrive, leave]
            cells += [waiting, *layout.date_cells(arrive), *details.cells(job)]
            write_row(sheet, row, [layout.jobs[job], *cells])


def _waiting_list(layout: Layout) -> None:
    words, requests = layout.view.words, layout.view.waiting_list
    is_listed = layout.view.instance.listed is not None
    rows = [
        [k.needs if is_listed else layout.machines[k.machine], layout.jobs[k.job], k.reason, k.rank]
        for k in requests
    ]
    headings = [words.heading("machine"), words.heading("job"), "Reason", "Rank"]
    if layout.view.has_labels:
        headings.insert(2, "About")
        for row, request in zip(rows, requests, strict=True):
            row.insert(2, request.about)
    layout.listing("Waiting list", headings, rows, texts=len(headings) - 1)


def _changes(layout: Layout, notices: Sequence[Notice]) -> None:
    words = layout.view.words
    layout.listing(
        "Changes",
        [words.heading("job"), words.heading("machine"), "Change", "Before", "After"],
        notices,
    )


def _copy(book: Any, name: str, rows: Iterable[Sequence[object]]) -> None:
    sheet, span = book.add_worksheet(name), book.add_format({"num_format": "[h]:mm"})
    sheet.set_column(0, 200, 18)
    for at, row in enumerate(rows):
        cells = [
            Styled(k / timedelta(days=1), span) if isinstance(k, timedelta) else k for k in row
        ]
        write_row(sheet, at, [None if cell == "" else cell for cell in cells])


def _record(layout: Layout) -> None:
    if rows := list(record_rows(layout.view.plan, layout.view.clock)):
        sheet = layout.book.add_worksheet("Record")
        for at, row in enumerate(rows):
            write_row(sheet, at, row)

"""What the sheets of a workbook share: formats, headings, and the cells for a time."""

from collections.abc import Sequence
from typing import Any

from .._base.colours import ACCENT
from .._base.errors import printable
from .._base.numbers import Number
from .._model.clock import DAY
from .._model.people import EMAIL, ID, Details, fields_of
from .cells import Styled, width, write_row
from .overview import Overview

MAX_ROWS = 1_048_575  # Excel's limit, less the headings. The rest go on a further sheet.
WIDE_COLUMNS = "About", "With", "Date"
DETAIL_HEADINGS = {ID: "ID", EMAIL: "Email"}


class DetailColumns:
    """A column for each field."""

    def __init__(self, details: Details) -> None:
        self.details, self.fields = details, fields_of(details)

    def cells(self, owner: int) -> list[str | None]:
        own = self.details.get(owner, {})
        return [own.get(field) for field in self.fields]


class Layout:
    def __init__(self, book: Any, view: Overview) -> None:
        self.book, self.view, self.visits = book, view, list(view.visits())
        heading = {"bold": True, "font_color": "white", "bg_color": ACCENT}
        self.heading = book.add_format(heading)
        self.centred_heading = book.add_format({**heading, "align": "center"})
        self.centred = book.add_format({"align": "center"})
        self.bold = book.add_format({"bold": True, "valign": "top"})
        self.wrapped = book.add_format({"text_wrap": True, "valign": "top"})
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

    def listing(
        self, name: str, headings: list[str], rows: Sequence[Sequence[object]], texts: int = 3
    ) -> None:
        """Columns of text, and then figures. An empty list gets no sheet."""
        if rows:
            sheet = self.sheet(name, headings, texts=texts)
            for column in range(texts):
                sheet.set_column(column, column, width([str(row[column]) for row in rows], 70))
            sheet.autofilter(0, 0, len(rows), len(headings) - 1)
            for at, row in enumerate(rows, 1):
                write_row(sheet, at, row)

    def sheet(self, name: str, headings: list[str], texts: int, frozen: int = 0) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.set_column(texts, len(headings) - 1, 12, self.centred)
        for column in range(texts, len(headings)):
            if headings[column] in WIDE_COLUMNS:
                sheet.set_column(column, column, 26, self.centred)
        sheet.freeze_panes(1, frozen)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        self.headings(sheet, 0, headings, texts)
        return sheet

    def headings(self, sheet: Any, row: int, headings: list[str], texts: int) -> None:
        """The first few stand over texts, at the left."""
        styles = [self.heading] * texts + [self.centred_heading] * len(headings)
        write_row(sheet, row, map(Styled, headings, styles))

    def detail_headings(self, sheet: Any, row: int, first: int, details: DetailColumns) -> None:
        headings = [
            Styled(DETAIL_HEADINGS.get(k, printable(k)), self.heading) for k in details.fields
        ]
        write_row(sheet, row, [*[None] * first, *headings])
        if headings:
            sheet.set_column(first, first + len(headings) - 1, 26)

    def clock_cells(self, start: Number, end: Number) -> list[object]:
        clock = self.view.clock
        cells: list[object] = []
        for moment, is_end in ((start, False), (end, True)):
            if clock:
                day, minute = divmod(float(clock.wall(moment, is_end)), DAY)
                if self.view.has_days:
                    cells.append((clock.day_of(moment, is_end) if clock.dates else int(day)) + 1)
                cells.append(Styled(minute / DAY, self.time_of_day))
        return cells

    def date_cells(self, start: Number) -> list[object]:
        clock = self.view.clock
        if not (clock and clock.dates):
            return []
        return [Styled(clock.dates[clock.day_of(start)], self.date)]

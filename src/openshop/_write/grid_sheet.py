"""The sheet Grid: time down the side, and the machines across."""

from bisect import bisect_left
from itertools import pairwise

from .._base.colours import COLOURS, RESTING, ink_on
from .._base.numbers import Number
from .._wording.sentences import labelled
from .cells import Styled, width, write_row
from .layout import Layout
from .rows import Rest, Visit

MAX_GRID_CELLS = 300_000
MAX_GRID_COLUMNS = 1000


def grid_sheet(layout: Layout) -> None:
    """A row for each stretch of time in which nobody moves, and a column for each copy."""
    view, lanes = layout.view, layout.view.first_lane[-1]
    rests = [rest for rest in view.shown_rests if rest.lane is not None]
    rows: list[Visit | Rest] = [*layout.visits, *rests]
    moments = sorted({moment for row in rows for moment in (row.start, row.end)})
    if lanes > MAX_GRID_COLUMNS or lanes * len(moments) > MAX_GRID_CELLS:
        sheet = layout.book.add_worksheet("Grid")
        write_row(sheet, 0, ["This plan is too large for a grid. See the sheet By machine."])
        return
    times = [*layout.date_headings, *layout.clock_headings, "Start", "End"]
    places = list(map(view.where, range(lanes)))
    names = [labelled([layout.jobs[visit.job]], visit.about) for visit in layout.visits]
    sheet = layout.sheet("Grid", times + places, texts=0, frozen=len(times))
    sheet.set_column(len(times), len(times) + lanes - 1, width([*layout.jobs, *names, *places]))
    fills = [
        layout.book.add_format(
            {"bg_color": colour, "font_color": ink_on(colour), "align": "center"}
        )
        for colour in COLOURS
    ]
    cells: list[list[Styled | None]] = [[None] * lanes for _ in moments]
    for visit, name in zip(layout.visits, names, strict=True):
        for row in _rows_of(visit, moments):
            cells[row][visit.lane] = Styled(name, fills[visit.job % len(fills)])
    resting = layout.book.add_format({"bg_color": RESTING, "italic": True, "align": "center"})
    for rest in rests:
        for row in _rows_of(rest, moments):
            cells[row][rest.lane or 0] = Styled("rest", resting)
    for row, (start, end) in enumerate(pairwise(moments)):
        when = *layout.date_cells(start), *layout.clock_cells(start, end), start, end
        write_row(sheet, row + 1, [*when, *cells[row]])


def _rows_of(visit: Visit | Rest, moments: list[Number]) -> range:
    return range(bisect_left(moments, visit.start), bisect_left(moments, visit.end))

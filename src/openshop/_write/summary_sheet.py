"""The workbook's first sheet: the facts, the figures, and how busy each machine is."""

from .cells import Styled, width, write_row
from .layout import MAX_ROWS, DetailColumns, Layout
from .summary import Summary


def summary_sheet(layout: Layout, summary: Summary) -> None:
    view, plan, book = layout.view, layout.view.plan, layout.book
    sheet = book.add_worksheet("Summary")
    sheet.set_column(0, 0, width([*layout.machines, "Without renting"]))
    sheet.set_column(1, 5, 14, layout.centred)
    sheet.hide_gridlines(2)
    write_row(sheet, 0, [Styled(view.headline(), book.add_format({"bold": True, "font_size": 16}))])
    write_row(sheet, 1, [view.size()])
    reading = [("Table", summary.reading())] if summary.reading() else []
    wrapped, row = layout.wrapped, 3
    for heading, sentence in [*summary.facts, *reading]:
        sheet.set_row(row, 15 * (1 + len(sentence) // 65))
        write_row(sheet, row, [Styled(heading, layout.bold)])
        sheet.merge_range(row, 1, row, 5, "", wrapped)
        write_row(sheet, row, [None, Styled(sentence, wrapped)])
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
        write_row(sheet, row, [Styled(heading, layout.bold), figure])
    headings = [view.words.heading("machine"), *view.copy_headings, "Booked", "Busy"]
    layout.headings(sheet, row + 2, headings, texts=1)
    details = DetailColumns(view.instance.machine_details)
    layout.detail_headings(sheet, row + 2, len(headings), details)
    percent = book.add_format({"num_format": "0%", "align": "center"})
    for at, usage in enumerate(view.busiest(MAX_ROWS - 30), row + 3):
        cells = usage.machine, *usage.copies(view.copy_headings), usage.load
        write_row(sheet, at, [*cells, Styled(usage.share, percent), *details.cells(usage.position)])
    sheet.fit_to_pages(1, 0)

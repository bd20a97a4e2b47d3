"""Whether a wide table has names along its edges, where they might be durations."""

from collections.abc import Sequence

from .._base.errors import quoted
from .._base.messages import input_error
from .._base.notes import note
from .._base.remedies import option, remedy
from . import vocabulary as known
from .clues import counts_up, is_text
from .grid import text
from .notation import Cell, looks_numeric
from .table import Table
from .words import is_identifier, is_total, means, same_series


def margins(table: Table) -> tuple[bool, bool]:
    """Whether the first row names the machines, and whether the first column names the jobs."""
    corner, *top = (column.heading for column in table.columns)
    side, line = table.columns[0].cells(), table.line()
    top_is_text, side_is_text = is_text(top or [corner]), is_text(side)
    if not top:
        return top_is_text, False
    says_names = (
        is_identifier(corner)
        or means(corner, known.JOB | known.PARTY - {"doctor"})
        or "\\" in text(corner)
    )
    if top_is_text and (side_is_text or says_names or corner == "" or not side):
        return True, True
    if top_is_text:
        if counts_up(side) and len(side) > 2 and not same_series(corner, top[0]):
            note(
                f"read the column {quoted(text(corner))} as the jobs' numbers, not as durations",
                about=[table.column(table.columns[0])],
            )
            return True, True
        if same_series(corner, top[0]) or not _could_be_names(side):
            note("the jobs have no names, so they are numbered")
            return True, False
        raise input_error(
            f"{quoted(text(corner))} could head the jobs' names or be a machine",
            remedy("use ", option("from", "wide"), " for names"),
            remedy("use ", option("from", "matrix"), " for a machine"),
            at=line,
        )
    if corner == "" and (side_is_text or (counts_up(top) and counts_up(side))):
        return True, True
    if says_names or (not side_is_text and not looks_numeric(corner) and counts_up(top)):
        return True, True
    if side_is_text or (not side and not looks_numeric(corner)):
        if not side or same_series(corner, side[0]) or not _could_be_names(top):
            note("the machines have no names, so they are numbered")
            return False, True
    elif corner != "" or not (_could_be_names(top) and _could_be_names(side)):
        ways = []
        if side and counts_up(top) and counts_up(side):
            ways.append(remedy("if it has headings, use ", option("from", "wide")))
        note("read as a bare matrix", *ways)
        return False, False
    raise input_error(
        f"{line} could be machines' numbers or a job's durations",
        remedy("use ", option("from", "wide"), " if it has machines"),
        "add a row of machine names",
        about=[line],
    )


def _could_be_names(cells: Sequence[Cell]) -> bool:
    names = [text(cell) for cell in cells if not is_total(text(cell))]
    return (len(set(names)) == len(names) and all(map(str.isdecimal, names))) or is_text(cells)

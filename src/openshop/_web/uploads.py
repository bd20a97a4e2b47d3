"""From a file that the planner brings to the sheets of an event."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest
from pathlib import PurePath

from .._base.errors import InputError, quoted
from .._base.messages import within
from .._base.notes import collected, note
from .._parse.terms import gist
from .._read.delimited import delimited_grid
from .._read.detect import detect
from .._read.edits import edits_in, in_force
from .._read.options import Options
from .._read.reading import read_data
from .._read.settings import are_settings, settings_in
from .._read.sheets import (
    NAMES,
    STATE_SHEET,
    has_plan,
    input_sheets,
    is_result,
    sheet_for,
    source_of,
)
from .._read.source import is_workbook, unpacked
from .._read.workbook import Workbook
from .._tables.asked import names_among
from .._tables.choices import VISITS
from .._tables.grid import Grid, text
from .._tables.notation import Notation
from .._tables.words import bare
from .as_sheets import as_sheets
from .corrections import corrected
from .event import Book, Event

MAX_BYTES = 20 << 20
TOO_LARGE = f"the page takes files of up to {MAX_BYTES >> 20} MB"
MAX_CELLS = 500_000
MAX_SHEETS, MAX_SHEET_NAME = 20, 31
SHEETS = {VISITS: "Visits", "machines": "Machines", "jobs": "People"}


class WholeEvent(Exception):
    """What was brought as a table is a workbook that the page has saved."""

    def __init__(self, data: bytes, name: str) -> None:
        self.data, self.name = data, name


def opened(data: bytes, name: str) -> tuple[Event, Workbook | None]:
    with within(name):
        sheets, book = _sheets(data)
        event = Event(PurePath(name).stem[:80] or "Event", sheets)
        settings, edits = (sheet_for(kind, list(sheets)) for kind in ("settings", "edits"))
        if settings and len(sheets) > 1 and are_settings(sheets[settings]):
            event = replace(event, settings=settings_in(sheets[settings]))
            event = event.with_sheet(settings, None)
        if edits and (found := edits_in(sheets[edits])):
            event = replace(event, edits=in_force(found)).with_sheet(edits, None)
        names = _free_names(list(event.sheets))
        event = replace(event, sheets=dict(zip(names, event.sheets.values(), strict=True)))
        title = event.setting("title") or event.name
        event = replace(event, name=title).with_settings({"title": ()})
    event = _with_decimal_mark(event)
    if book:
        sheet = sheet_of(event, VISITS)
        with within(name):
            _note_hidden(book, sheet)
    return event, book


def sheets_in(data: bytes, name: str) -> dict[str, Grid]:
    with within(name):
        sheets, book = _sheets(data)
        if book and (STATE_SHEET in book.sheets or has_plan(book.sheets)):
            raise WholeEvent(data, name)
        if book:
            _note_hidden(book, _first_table(sheets))
    return sheets


def with_table(event: Event, kind: str, sheets: Mapping[str, Grid]) -> tuple[Event, str]:
    """A newer table takes the place of the one before. Also the kind that it turned out to be."""
    own = sheet_for(kind if kind == VISITS else kind[:-1], list(sheets)) or _first_table(sheets)
    kind = _kind_of(sheets[own], event) or kind
    sheet, grid = sheet_of(event, kind) or SHEETS[kind], sheets[own]
    typed = [each for each in event.corrections if each.sheet == sheet]
    others = [each for each in event.corrections if each.sheet != sheet]
    if sheet in event.sheets:
        grid, kept = corrected(grid, event.sheets[sheet], typed)
        others += kept
    changed = replace(event.with_sheet(sheet, grid), corrections=others)
    return _with_decimal_mark(changed), kind


def _kind_of(grid: Grid, event: Event) -> str | None:
    """A table that names only one side of the event is no table of visits."""
    problem = event.reading.problem
    if problem is None:
        return None
    body = {text(cell) for row in grid.rows[1:] for cell in row.cells if isinstance(cell, str)}
    everything = names_among(body | set(map(text, grid.rows[0].cells)))
    jobs, hosts = ({gist(bare(k)) for k in names} for names in (problem.jobs, problem.machines))
    columns = zip_longest(*(row.cells for row in grid.rows[1:]), fillvalue="")
    for column in columns:
        names = {gist(bare(cell)) for cell in column if cell != ""}
        is_unique = 2 * len(names) > len(grid.rows) - 1
        if is_unique and jobs.isdisjoint(everything) and 2 * len(names & hosts) > len(names):
            return "machines" if _has_rules(event, "machines", grid) else None
        if is_unique and hosts.isdisjoint(everything) and 2 * len(names & jobs) > len(names):
            return "jobs" if _has_rules(event, "jobs", grid) else None
    return None


def _has_rules(event: Event, kind: str, grid: Grid) -> bool:
    """Whether, as such a table, no column of it would be left over as names."""
    tables = event.with_sheet(sheet_of(event, kind) or SHEETS[kind], grid).reading.tables
    roles = {role.name for k in tables if k.kind == kind for role in k.columns.values()}
    return bool(roles - {"name", "detail", "ignore"})


def _with_decimal_mark(event: Event) -> Event:
    """In a text file the separator says what 1,500 is. A saved workbook has none."""
    for grid in event.sheets.values():
        cells = {k for row in grid.rows for k in row.cells if isinstance(k, str)}
        is_open = any(re.fullmatch(r"\d{1,3},\d{3}", cell) for cell in cells)
        mark = {",": "point", ";": "comma"}.get(grid.separator or "")
        is_unsaid = is_open and mark and not event.setting("decimal")
        if is_unsaid and Notation(cells, grid.separator, None).mark is None:
            return event.with_settings({"decimal": [mark or ""]})
    return event


def sheet_of(event: Event, kind: str) -> str | None:
    sources = [roles.source for roles in event.reading.tables if roles.kind == kind]
    found = (name for name in event.sheets if source_of(name) in sources)
    return next(found, None) or (_first_table(event.sheets) if kind == VISITS else None)


def _note_hidden(book: Workbook, sheet: str | None) -> None:
    """Only the file knows what is hidden, so this is said as it is brought."""
    if sheet and sheet in book.sheets:
        with within(source_of(sheet)):
            book.note_hidden(sheet)


def _first_table(sheets: Mapping[str, Grid]) -> str:
    return next(filter(Book(sheets).has_table, sheets), next(iter(sheets)))


def _sheets(data: bytes) -> tuple[dict[str, Grid], Workbook | None]:
    if len(data) > MAX_BYTES:
        raise InputError(TOO_LARGE)
    data = unpacked(data, MAX_BYTES)
    if is_workbook(data):
        book = Workbook(data)
        return _within_limit(_sheets_of(book)), book
    content = Options().decoded(data)
    if detect(content)[0] != "table":
        return _within_limit(as_sheets(read_data(data, "", Options())[0], MAX_CELLS)), None
    grid = delimited_grid(content)
    with collected():  # No menu could mend rows of unlike lengths, so those are refused here.
        Grid(grid.rows, grid.separator).tidy()
    return _within_limit({SHEETS[VISITS]: grid}), None


def _sheets_of(book: Workbook) -> dict[str, Grid]:
    """All that have anything, so that the reader chooses among them as it does for the command."""
    names = input_sheets(book.sheets)
    if all(map(is_result, names)) and has_plan(names):
        raise InputError("this is a plan without its tables; bring the table of visits")
    known = {sheet_for(kind, names) for kind in NAMES}
    skipped = [name for name in names[MAX_SHEETS:] if name not in known]
    if skipped:
        note(
            f"the page takes {MAX_SHEETS} sheets, so it skipped those from {quoted(skipped[0])} on"
        )
    sheets = {k: book.grid(k) for k in names if k not in skipped and not book.is_empty(k)}
    if not sheets:
        raise InputError("there is no table in this workbook")
    if len(names) == 1 and names[0] in known:  # The only sheet has the visits, whatever its name.
        return {SHEETS[VISITS]: sheets[names[0]]}
    return sheets


def _within_limit(sheets: dict[str, Grid]) -> dict[str, Grid]:
    if sum(len(row.cells) for grid in sheets.values() for row in grid.rows) > MAX_CELLS:
        raise InputError(f"the page takes up to {MAX_CELLS:,} cells; `openshop solve` takes more")
    return sheets


def _free_names(sheets: list[str]) -> list[str]:
    """Names that a workbook can have, and that no sheet of the saved one needs."""
    names: list[str] = []
    for sheet in sheets:
        name = re.sub(r"[][:*?/\\\x00-\x1f]", " ", sheet).strip("' ")[:MAX_SHEET_NAME].strip("' ")
        is_taken = is_result(name.capitalize()) or name.casefold() in (
            "settings",
            "edits",
            "history",
            "",
        )
        name = f"{name} (own)" if is_taken else name
        if name.casefold() in map(str.casefold, names):
            name = f"{name[: MAX_SHEET_NAME - 5]} ({len(names) + 1})"
        names.append(name)
    return names

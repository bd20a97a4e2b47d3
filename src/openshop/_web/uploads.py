"""From a file that the planner brings to the sheets of an event."""

from collections.abc import Mapping
from dataclasses import replace
from importlib.resources import files
from pathlib import PurePath
from typing import NamedTuple

from .._base.errors import InputError, quoted
from .._base.messages import within
from .._base.notes import collected, note
from .._model.previous import Issued
from .._read.answers.issued import issued_in
from .._read.delimited import delimited_grid
from .._read.detect import detect
from .._read.edits import edits_in
from .._read.options import Options
from .._read.reading import read_data
from .._read.settings import are_settings, settings_in
from .._read.sheets import NAMES, has_plan, input_sheets, is_result, sheet_for, source_of
from .._read.source import is_workbook, unpacked
from .._read.workbook import Workbook
from .._tables.choices import VISITS
from .._tables.grid import Grid
from .as_sheets import as_sheets
from .event import Book, Event

MAX_BYTES = 20 << 20
TOO_LARGE = f"the page takes files of up to {MAX_BYTES >> 20} MB"
MAX_CELLS = 500_000
MAX_SHEETS = 20
SHEETS = {VISITS: "Visits", "machines": "Machines", "jobs": "People"}


class Example(NamedTuple):
    title: str
    story: str
    files: dict[str, str]  # By sheet.
    settings: dict[str, str]


EXAMPLES = {
    "party": Example(
        "Tanya's party",
        "Six children, four games and 70 to spend. Which games are worth renting twice?",
        {"Visits": "party.csv", "Machines": "party-machines.csv"},
        {"start": "14:00", "budget": "70", "date": "2027-05-15"},
    ),
    "evening": Example(
        "A parents' evening",
        "A sign-up form as it was exported, with more wishes than the teachers have time for.",
        {"Visits": "signup.csv", "Machines": "signup-teachers.csv"},
        {"start": "17:00", "end": "19:00", "duration": "10", "date": "2027-03-09"},
    ),
    "clinic": Example(
        "A clinic day",
        "Eight patients, rooms with their own hours, and the consultation last.",
        {"Visits": "clinic.csv", "Machines": "clinic-machines.csv", "People": "clinic-people.csv"},
        {"start": "8:00", "date": "2027-03-09"},
    ),
}


def example(key: str) -> Event:
    title, _, names, settings = EXAMPLES[key]
    folder = files(__package__) / "examples"
    sheets = {k: delimited_grid((folder / name).read_text("utf-8")) for k, name in names.items()}
    return Event(title, sheets, list(settings.items()))


def opened(data: bytes, name: str) -> tuple[Event, Issued | None]:
    """Also the plan, in a workbook that the page has saved."""
    with within(name):
        sheets, book = _sheets(data)
        event = Event(PurePath(name).stem[:80] or "Event", sheets)
        settings, edits = (sheet_for(kind, list(sheets)) for kind in ("settings", "edits"))
        if settings and len(sheets) > 1 and are_settings(sheets[settings]):
            event = replace(event, settings=settings_in(sheets[settings])).with_sheet(
                settings, None
            )
        if edits and (found := edits_in(sheets[edits])):
            event = replace(event, edits=found).with_sheet(edits, None)
        event = replace(event, sheets={_free(k): grid for k, grid in event.sheets.items()})
    problem = event.reading.problem
    with within(name):
        if book is None:
            return event, None
        _note_hidden(book, sheet_of(event, VISITS))
        return event, issued_in(data, problem) if has_plan(book.sheets) and problem else None


def with_table(event: Event, kind: str, data: bytes, name: str) -> Event:
    """A newer table takes the place of the one before. Settings and edits stay."""
    with within(name):
        sheets, book = _sheets(data)
        own = sheet_for(kind if kind == VISITS else kind[:-1], list(sheets)) or _first_table(sheets)
        if book and kind == VISITS:
            _note_hidden(book, own)
    return event.with_sheet(sheet_of(event, kind) or SHEETS[kind], sheets[own])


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
    text = Options().decoded(data)
    if detect(text)[0] != "table":
        return _within_limit(as_sheets(read_data(data, "", Options())[0], MAX_CELLS)), None
    grid = delimited_grid(text)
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


def _free(sheet: str) -> str:
    """A name that no sheet of the saved workbook needs."""
    is_taken = is_result(sheet.capitalize()) or sheet.casefold() in ("settings", "edits")
    return f"{sheet} (own)" if is_taken else sheet

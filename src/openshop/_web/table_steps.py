"""The steps that change an event's tables."""

from collections.abc import Sequence
from dataclasses import replace

from flask import request

from .._base.errors import InputError, printable
from .._base.notes import note
from .._base.phrases import in_words
from .._tables.choices import VISITS
from .._tables.grid import Grid, text
from . import forms
from .corrections import with_correction
from .edit_steps import without_outdated_hours
from .fields import TABLE_TITLES
from .uploads import MAX_CELLS, SHEETS, sheet_of, sheets_in, with_table
from .visit_edits import with_corrected_names
from .workspace import Workspace

MAX_ROWS, MAX_COLUMNS = MAX_CELLS, 16_000
MAX_NAMES = 12
STARTING = {"machines": ["Host", "Room", "Hours", "Email"], "jobs": ["Name", "Hours", "Email"]}


def table(workspace: Workspace) -> None:
    data, name = forms.brought()
    event, kind = with_table(workspace.state.event, forms.kind(), sheets_in(data, name))
    if kind != forms.kind():
        note(f"this table has the names of “{TABLE_TITLES[kind]}”, so it was put there")
    before = workspace.state.event
    if kind == VISITS and before.reading.problem and event.reading.problem:
        _note_who_differs(before.reading.problem.jobs, event.reading.problem.jobs)
    elif kind == VISITS and before.reading.problem:
        note(f"this table now stands for “{TABLE_TITLES[kind]}”. If it is another, press “Undo”")
    event = with_corrected_names(event, before, False)
    workspace.change(without_outdated_hours(event, before), "the new table")


def _note_who_differs(old: Sequence[str], new: Sequence[str]) -> None:
    for names, others, verb in ((new, set(old), "adds"), (old, set(new), "no longer has")):
        if own := [printable(name) for name in names if name not in others]:
            note(f"this table {verb} {in_words(own, MAX_NAMES)}")


def start_table(workspace: Workspace) -> None:
    """An empty one, with the names that the visits have."""
    event, kind = workspace.state.event, forms.kind()
    problem = event.reading.required_problem()
    if kind != VISITS and sheet_of(event, kind) is None:
        headings, names = STARTING[kind], getattr(problem, kind)
        rows = [headings, *([name, *[""] * len(headings[1:])] for name in names)]
        workspace.change(event.with_sheet(SHEETS[kind], Grid(enumerate(rows, 1))), "the new table")


def remove_table(workspace: Workspace) -> None:
    event, kind = workspace.state.event, forms.kind()
    sheet = _sheet(workspace) if "sheet" in request.form else sheet_of(event, kind)
    if sheet and sheet != sheet_of(event, VISITS):
        roles = [k for name, k in event.settings if name == "role" and not k.startswith(f"{kind}:")]
        changed = event.with_sheet(sheet, None).with_settings({"role": roles})
        typed = [each for each in event.corrections if each.sheet != sheet]
        workspace.change(replace(changed, corrections=typed), "removing the table")


def cell(workspace: Workspace) -> None:
    """A cell beyond the table adds a row or a column."""
    event, sheet = workspace.state.event, _sheet(workspace)
    number, column = forms.position("row", MAX_ROWS), forms.position("column", MAX_COLUMNS)
    grid, value = event.sheets[sheet], forms.typed("value")
    rows = {row.number: row.cells for row in grid.rows}
    width = max(map(len, rows.values()))
    if not (0 < number <= max(rows) + 1 and 0 < column <= width + 1):
        raise InputError("that cell is not on the page any more, so nothing was changed")
    cells = rows[number] = [*rows.get(number, ()), *[""] * (width + 1)][: max(width, column)]
    if text(cells[column - 1]) != value:
        old, cells[column - 1] = list(cells), value
        typed = with_correction(event.corrections, sheet, old, cells)
        rows = {k: [*own, ""] if column > width == len(own) else own for k, own in rows.items()}
        changed = event.with_sheet(sheet, Grid(sorted(rows.items()), grid.separator))
        changed = with_corrected_names(replace(changed, corrections=typed), event, True)
        workspace.change(without_outdated_hours(changed, event), "the cell")


def remove_row(workspace: Workspace) -> None:
    event, sheet = workspace.state.event, _sheet(workspace)
    grid, number = event.sheets[sheet], forms.position("row", MAX_ROWS)
    old = next((row.cells for row in grid.rows if row.number == number), None)
    if old is None:
        raise InputError("that row is not on the page any more, so nothing was changed")
    rows = [(k - 1 if k > number else k, cells) for k, cells in grid.rows if k != number]
    event = replace(event, corrections=with_correction(event.corrections, sheet, old, ()))
    workspace.change(event.with_sheet(sheet, Grid(rows, grid.separator)), "removing the row")


def role(workspace: Workspace) -> None:
    """By its heading where that is its own, so that it holds for a newer export too."""
    event, kind, label = workspace.state.event, forms.kind(), request.form["column"]
    columns = [k for each in event.reading.tables if each.kind == kind for k in each.table.columns]
    headings = [text(column.heading).casefold() for column in columns]
    for column in columns:
        heading = text(column.heading)
        is_its_own = heading[:1].isalpha() and headings.count(heading.casefold()) == 1
        if str(column.number) == label and is_its_own:
            label = heading
    target = f"{kind}:{label}"
    kept = [k for name, k in event.settings if name == "role" and k.rpartition("=")[0] != target]
    stated = [f"{target}={request.form['role']}"] if request.form["role"] else []
    workspace.change(event.with_settings({"role": kept + stated}), "the column's role")


def forget_roles(workspace: Workspace) -> None:
    names = "role", "ignore", "keep", "columns", "alias", "hours-as"
    event = workspace.state.event.with_settings(dict.fromkeys(names, ()))
    workspace.change(event, "forgetting your answers")


def _sheet(workspace: Workspace) -> str:
    sheets = list(workspace.state.event.sheets)
    return sheets[forms.position("sheet", len(sheets))]

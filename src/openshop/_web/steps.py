"""What each form on the page does to its event."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from flask import request

from .._base.errors import InputError
from .._read.edits import Edit
from .._read.settings import REPEATED
from .._tables.choices import ROLES, VISITS
from .._tables.grid import text
from .fields import FIELDS
from .uploads import sheet_of, with_table
from .workspace import Workspace

LONGER = {"30": "30 seconds", "120": "2 minutes", "600": "10 minutes"}


def brought() -> tuple[bytes, str]:
    """A file, or cells that were pasted."""
    file = request.files.get("file")
    if file and file.filename:
        return file.read(), file.filename
    if not request.form.get("cells", "").strip():
        raise InputError("choose a file, or paste some cells first")
    return request.form["cells"].encode(errors="replace"), "Pasted cells"


def table(workspace: Workspace) -> None:
    event = with_table(workspace.state.event, _kind(), *brought())
    workspace.change(event, "the new table")


def remove_table(workspace: Workspace) -> None:
    event = workspace.state.event
    if _kind() != VISITS and (sheet := sheet_of(event, _kind())):
        roles = [
            k for name, k in event.settings if name == "role" and not k.startswith(f"{_kind()}:")
        ]
        workspace.change(
            event.with_sheet(sheet, None).with_settings({"role": roles}), "removing the table"
        )


def role(workspace: Workspace) -> None:
    """By its heading where that is its own, so that it holds for a newer export too."""
    event, kind, label = workspace.state.event, _kind(), request.form["column"]
    columns = [k for each in event.reading.tables if each.kind == kind for k in each.table.columns]
    headings = [text(column.heading).casefold() for column in columns]
    for column in columns:
        heading = text(column.heading)
        if (
            str(column.number) == label
            and heading[:1].isalpha()
            and headings.count(heading.casefold()) == 1
        ):
            label = heading
    target = f"{kind}:{label}"
    kept = [k for name, k in event.settings if name == "role" and k.rpartition("=")[0] != target]
    stated = [f"{target}={request.form['role']}"] if request.form["role"] else []
    workspace.change(event.with_settings({"role": kept + stated}), "the column's role")


def forget_roles(workspace: Workspace) -> None:
    names = "role", "ignore", "keep", "columns"
    workspace.change(
        workspace.state.event.with_settings(dict.fromkeys(names, ())), "forgetting the roles"
    )


def settings(workspace: Workspace) -> None:
    """A switch that is off sends only the empty value before it."""
    values = {name: request.form.getlist(name)[-1] for name in FIELDS if name in request.form}
    event = workspace.state.event
    changed = {
        name: value.split(";") if name in REPEATED else [value]
        for name, value in values.items()
        if value != event.setting(name)
    }
    workspace.change(event.with_settings(changed), "the setting")


def answer(workspace: Workspace) -> None:
    event, name, value = workspace.state.event, request.form["name"], request.form["value"]
    if name not in (*FIELDS, "role", "ignore", "keep", "alias", "hours-as"):
        raise InputError("there is no such setting")
    adds_up = name in REPEATED and name not in FIELDS
    kept = [each for key, each in event.settings if key == name and adds_up]
    workspace.change(event.with_settings({name: [*kept, value]}), "the answer")


def edit(workspace: Workspace) -> None:
    """One that makes the event impossible to read is refused."""
    form, event = request.form, workspace.state.event
    side, _, name = form.get("who", "").partition(":")
    names = {"job": form.get("job", ""), "machine": form.get("machine", ""), side: name}
    value = form.get("value", "").strip() if form["action"] in ("fix", "hours") else ""
    new = Edit(form["action"], names["job"], names["machine"], value)
    changed = replace(event, edits=[*(k for k in event.edits if k[:3] != new[:3]), new])
    changed.reading.required_problem()
    workspace.change(changed, "the change")


def remove_edit(workspace: Workspace) -> None:
    event = workspace.state.event
    kept = [each for at, each in enumerate(event.edits) if str(at) != request.form["index"]]
    workspace.change(replace(event, edits=kept), "taking back the change")


def plan(workspace: Workspace) -> None:
    settings(workspace)
    workspace.plan()


def again(workspace: Workspace) -> None:
    settings(workspace)
    workspace.plan_again(request.form.get("now", "").strip() or None)


def longer(workspace: Workspace) -> None:
    if request.form["seconds"] in LONGER:
        workspace.search_longer(int(request.form["seconds"]))


def _kind() -> str:
    if request.form["kind"] not in ROLES:
        raise InputError("there is no such table")
    return request.form["kind"]


STEPS: Mapping[str, Callable[[Workspace], None]] = {
    step.__name__: step
    for step in (
        *(table, remove_table, role, forget_roles, settings, answer),
        *(edit, remove_edit, plan, again, longer, Workspace.undo),
    )
}

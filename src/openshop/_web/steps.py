"""What each form on the page does to its event."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from flask import request

from .._base.errors import InputError
from .._problem import instance_of
from .._read.settings import REPEATED, SWITCHES
from . import edit_steps, forms, move_steps, table_steps
from .days import with_days
from .event import Event
from .fields import BUDGET, FIELDS, OF_POOLS, OF_RULES, OPTIONAL, Field
from .planning import longer_order, order_for
from .workspace import Aim, Workspace

LONGER = {"30": "30 seconds", "120": "2 minutes", "600": "10 minutes"}
ANSWERS = "role", "ignore", "keep", "alias"  # Each answer adds to those before it.
MAX_NAME = 80


def applying(event: Event) -> list[Field]:
    """The settings that only some events have a use for."""
    problem = event.reading.problem
    has_prices = bool(problem and any(problem.rentable))
    has_days, has_pools = bool(problem and problem.days[1:]), bool(problem and problem.pools)
    has_requests = bool(problem and instance_of(problem).has_requests)
    uses = [(OPTIONAL, not has_requests), (BUDGET, has_prices), (OF_RULES["max_days"], has_days)]
    uses += [(field, has_pools) for field in OF_POOLS]
    return [field for field, has_a_use in uses if has_a_use or event.setting(field.name)]


def settings(workspace: Workspace) -> None:
    """A switch that is off sends only the empty value before it."""
    form, event = request.form, workspace.state.event
    values = {name: form.getlist(name)[-1] for name in FIELDS if name in form}
    _require_switches(values)
    event = replace(event, name=_name("title") or event.name)
    if "day-date" in form:
        columns = (map(str.strip, form.getlist(f"day-{k}")) for k in ("date", "start", "end"))
        first = (values.pop(name, "").strip() for name in ("date", "start", "end"))
        event = with_days(event, [tuple(first), *zip(*columns, strict=False)])
    changed = {
        name: value.split(";") if name in REPEATED else [value]
        for name, value in values.items()
        if value != event.setting(name)
    }
    workspace.change(event.with_settings(changed), "the setting")


def answer(workspace: Workspace) -> None:
    event, name, value = workspace.state.event, request.form["name"], request.form["value"]
    if name not in (*FIELDS, *ANSWERS, "hours-as"):
        raise InputError("there is no such setting")
    _require_switches({name: value})
    kept = [each for key, each in event.settings if key == name and name in ANSWERS]
    workspace.change(event.with_settings({name: [*kept, value]}), "the answer")


def _require_switches(values: Mapping[str, str]) -> None:
    """With anything else, the workbook wouldn't open."""
    for name, value in values.items():
        if name in SWITCHES and value not in ("", "yes", "no"):
            raise InputError(f"{name} takes yes or no")


def rename(workspace: Workspace) -> None:
    if not (name := _name("name")):
        raise InputError("the event needs a name")
    workspace.change(replace(workspace.state.event, name=name), "the new name")


def _name(field: str) -> str:
    return " ".join(forms.typed(field).split())[:MAX_NAME]


def plan(workspace: Workspace) -> None:
    """From scratch. Once times have gone out, it is first said whom that would affect."""
    settings(workspace)
    state = workspace.state
    kind = (
        Aim("offer", "starting afresh") if state.sent and state.result else Aim("step", "the plan")
    )
    workspace.start(order_for(state, state.event, is_afresh=True), kind)


def again(workspace: Workspace) -> None:
    settings(workspace)
    event = workspace.state.event
    if "now" in request.form:
        event = replace(event, now=forms.typed("now"))
    workspace.start(order_for(workspace.state, event), Aim("step", "the plan"))


def longer(workspace: Workspace) -> None:
    if request.form["seconds"] in LONGER:
        order = longer_order(workspace.state, int(request.form["seconds"]))
        workspace.start(order, Aim("step", "the longer search"))


STEPS: Mapping[str, Callable[[Workspace], None]] = {
    step.__name__: step
    for step in (
        *(settings, answer, rename, plan, again, longer),
        *(table_steps.table, table_steps.start_table, table_steps.remove_table),
        *(table_steps.cell, table_steps.remove_row, table_steps.role, table_steps.forget_roles),
        *(edit_steps.edit, edit_steps.remove_edit, move_steps.move, move_steps.drop),
        *(edit_steps.person, edit_steps.now),
        *(Workspace.undo, Workspace.redo, Workspace.sent, Workspace.accept, Workspace.decline),
    )
}

"""The steps that change somebody's hours or the time now, and that take an edit back."""

from collections.abc import Sequence
from dataclasses import replace

from flask import request

from .._base.errors import InputError, printable
from .._base.notes import note
from .._base.numbers import Number
from .._parse.hours import parse_hours
from .._parse.moments import moment_at
from .._problem import instance_of
from .._read.edits import Edit, in_force
from . import forms
from .event import Event
from .people import Person, hours_text, on_a_day, without
from .planning import order_for
from .visit_edits import OUT_OF_DATE, without_fixes
from .wording import edit_in_words
from .workspace import Aim, Workspace


def edit(workspace: Workspace) -> None:
    """By names. The plan stays as it is until it is made again."""
    form = request.form
    side, _, name = form.get("who", "").partition(":")
    names = {"job": form.get("job", ""), "machine": form.get("machine", ""), side: name}
    value = forms.typed("value") if form["action"] in ("fix", "hours") else ""
    new = Edit(form["action"], names["job"], names["machine"], value)
    workspace.change(_with_edits(workspace.state.event, [new]), "the change")


def remove_edit(workspace: Workspace) -> None:
    event = workspace.state.event
    gone = event.edits[forms.position("index", len(event.edits))]
    changed = replace(event, edits=[each for each in event.edits if each is not gone])
    if request.form.get("then") == "plan":
        _change_and_plan(workspace, changed, "taking back the change", gone)
    else:
        workspace.change(changed, "taking back the change")


def person(workspace: Workspace) -> None:
    """New hours, a late arrival, an absence, or past visits that didn't take place."""
    who, action = Person.in_request(workspace.state), request.form.get("action", "")
    event, past = workspace.state.event, who.past()
    if workspace.state.is_stale and who.name not in getattr(who.problem, f"{who.owner}s"):
        raise InputError(OUT_OF_DATE)
    took_place, ticked = request.form.get("took-place"), request.form.getlist("missed")
    if past and took_place is None:
        raise InputError("please say whether the visits before now took place")
    if took_place in ("no", "some"):
        missed = [k for at, k in enumerate(past) if took_place == "no" or str(at) in ticked]
        event = without_fixes(event, who.problem, [(a.job or "", b.start) for a, b in missed])
        every = [*event.missed, *(each for each, _ in missed)]
        event = replace(event, missed=tuple(dict.fromkeys(every)))
    if action != "missed":
        event = _with_edits(event, [_edit_for(who, action)])
    steps = {"absent": "the absence", "missed": "the missed visits"}
    step = f"{steps.get(action, 'the hours')} of {printable(who.name)}"
    if who.owner == "job" and action in ("hours", "late") and not workspace.state.is_stale:
        workspace.start(
            order_for(workspace.state, event), Aim("offer", step, frozenset([who.name]))
        )
    else:
        _change_and_plan(workspace, event, step)


def _edit_for(who: Person, action: str) -> Edit:
    names = (who.name, "") if who.owner == "job" else ("", who.name)
    clock, day = instance_of(who.problem).clock, forms.typed("day")
    if action == "hours":
        return Edit("hours", *names, forms.typed("hours"))
    span: tuple[Number, Number]
    if action == "late":
        if not forms.typed("arrives"):
            raise InputError("type the time at which they arrive")
        time = on_a_day(who.problem, forms.typed_time("arrives", clock), who.state.event.now)
        arrives = moment_at(time, "the arrival", clock)
        span = (0, *clock.day_ends)[clock.day_of(arrives)] if clock else 0, arrives
    elif day and clock:
        [(first, last)] = parse_hours(f"day {day}", "the day", clock).once
        span = first, last or 0
    else:
        return Edit("absent", *names)
    left = without(who.spans(), span)
    return Edit("hours", *names, hours_text(who.problem, left)) if left else Edit("absent", *names)


def now(workspace: Workspace) -> None:
    event = workspace.state.event
    if time := forms.typed("now"):
        problem = event.reading.required_problem()
        clock = instance_of(problem).clock
        time = on_a_day(problem, forms.typed_time("now", clock), event.now)
        moment_at(time, "the time now", clock)
    changed = replace(event, now=time, missed=event.missed if time else ())
    _change_and_plan(workspace, changed, "the time now")


def without_outdated_hours(event: Event, before: Event) -> Event:
    """Hours that a table gives later win over an earlier edit of them, or an absence."""
    edits = [edit for edit in event.edits if edit.action in ("hours", "absent")]
    if not edits:
        return event
    old, new = (replace(each, edits=()).reading.problem for each in (before, event))
    if not (old and new):
        return event
    outdated = []
    for edit in edits:
        owner, name = ("job", edit.job) if edit.job else ("machine", edit.machine)
        was, now = (getattr(each, f"{owner}_hours").get(name) for each in (old, new))
        if was != now and all(name in getattr(each, f"{owner}s") for each in (old, new)):
            note(f"the table's new hours replace your earlier change ({edit_in_words(edit)})")
            outdated.append(edit)
    kept = [edit for edit in event.edits if edit not in outdated]
    return replace(event, edits=kept) if outdated else event


def _with_edits(event: Event, edits: Sequence[Edit]) -> Event:
    """The later wins. One that makes the event impossible to read is refused."""
    changed = replace(event, edits=in_force([*event.edits, *edits]))
    if changed.reading.error and edits[0].action == "hours":  # They may rule out an earlier move.
        kept = [k for k in changed.edits if k.action != "fix" or not edits[0].covers(k)]
        changed = replace(event, edits=kept)
    changed.reading.required_problem()
    return changed


def _change_and_plan(
    workspace: Workspace, event: Event, step: str, taken_back: Edit | None = None
) -> None:
    """The change is kept at once, and its plan completes that step."""
    before = workspace.state
    if before.result is None or event.reading.problem is None:
        workspace.change(event, step)
        return
    order = order_for(before, event, taken_back=taken_back)
    workspace.change(event, step)
    if workspace.state.is_stale:
        is_new = workspace.state is not before
        workspace.start(order, Aim("completion" if is_new else "step", step))

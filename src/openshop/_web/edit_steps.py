"""The steps that change a visit or a person by hand."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flask import request

from .._base.errors import InputError, printable
from .._base.numbers import Number
from .._model import tally
from .._model.instance import Instance
from .._parse.hours import parse_hours
from .._parse.moments import moment_at
from .._problem import instance_of
from .._read.edits import Edit, in_force
from .._write.overview import Overview
from .._write.rows import Visit
from . import forms
from .event import Event
from .people import Person, hours_text, time_text, without
from .planning import order_by_hand, order_for
from .visit_edits import before_moving, fixed_among, with_visit_edit, without_fixes
from .workspace import Aim, Workspace

OUT_OF_DATE = "the tables no longer have that, so nothing was changed; plan again first"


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


def move(workspace: Workspace) -> None:
    """To a time, and perhaps to another member. Dropped on a visit, the two swap."""
    view, at = _visit(workspace)
    own = _lane_of(view, at, request.form.get("lane", ""))
    lane, _, start = request.form.get("place", "").partition(" ")
    other = next((k for k in view.visits() if (str(k.lane), str(k.start)) == (lane, start)), None)
    assert workspace.state.result
    if other and other.position != at and own and not forms.typed("time"):
        instance = before_moving(workspace.state.result, [at, other.position])
        _offer(workspace, _swapped(view, instance, own, other), "the swap")
    elif start or forms.typed("time"):
        machine = own.machine if own else None
        if lane.isdecimal() and not forms.typed("time"):
            machine = _member(view, before_moving(workspace.state.result, [at]), at, lane)
        time = forms.typed("time") or time_text(view, moment_at(start, "the time", None))
        _offer(workspace, {at: Edit("fix", *_name(view, at, machine), time)}, "the move")
    else:
        raise InputError("choose a place, or type a time")


def drop(workspace: Workspace) -> None:
    view, at = _visit(workspace)
    own = _lane_of(view, at, request.form.get("lane", ""))
    names = _name(view, at, own.machine if own else None)
    _offer(workspace, {at: Edit("drop", *names)}, "dropping the visit")


def _visit(workspace: Workspace) -> tuple[Overview, int]:
    if workspace.state.result is None:
        raise InputError("there is no plan yet")
    view = workspace.state.outputs.summary.view
    at = forms.position("visit", len(view.instance.operations.durations))
    _require_ahead(view, at)
    return view, at


def _require_ahead(view: Overview, at: int) -> None:
    if view.solution.previous and at in view.solution.previous.past():
        raise InputError("that visit has begun. If it didn't take place, pick the person's name")


def _lane_of(view: Overview, at: int, lane: str) -> Visit | None:
    """The visit as one of its lanes shows it. None if it is on the waiting list."""
    shown = [visit for visit in view.visits() if visit.position == at]
    return next((visit for visit in shown if str(visit.lane) == lane), shown[0] if shown else None)


def _name(view: Overview, at: int, machine: int | None) -> tuple[str, str]:
    """With no machine, by its first need."""
    instance = view.instance
    terms, names = instance.visits()[at], [*instance.machines, *view.problem.pools]
    return instance.jobs[terms.job], names[terms.needs[0] if machine is None else machine]


def _member(view: Overview, instance: Instance, at: int, lane: str) -> int:
    machine = view.machine_of(min(int(lane[:9]), view.first_lane[-1] - 1))
    if machine not in tally.usable(instance, instance.visits()[at]):
        raise InputError(f"{view.station(machine)} can't take this visit")
    return machine


def _swapped(view: Overview, instance: Instance, own: Visit, other: Visit) -> dict[int, Edit]:
    """They exchange their times, and their members too where each could have the other's."""
    _require_ahead(view, other.position)
    terms, pair = instance.visits(), ((own, other), (other, own))
    can_trade = all(b.machine in tally.usable(instance, terms[a.position]) for a, b in pair)
    edits = {}
    for visit, place in pair:
        names = _name(view, visit.position, place.machine if can_trade else visit.machine)
        edits[visit.position] = Edit("fix", *names, time_text(view, place.start))
    return edits


def _offer(workspace: Workspace, edits: Mapping[int, Edit], step: str) -> None:
    """By the positions of their visits. Nothing is kept until it is known whom else they touch."""
    state = workspace.state
    problem = state.outputs.plan.problem
    event = without_fixes(state.event, problem, fixed_among(problem, list(edits)))
    for at, each in edits.items():
        event = with_visit_edit(event, problem, at, each)
        if event.skips(event.edits[-1]):
            raise InputError(OUT_OF_DATE)
    event.reading.required_problem()
    aim = Aim("offer", step, frozenset(each.job for each in edits.values()))
    workspace.start(order_by_hand(state, event, edits.keys()), aim)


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
    _change_and_plan(workspace, event, f"{steps.get(action, 'the hours')} of {printable(who.name)}")


def _edit_for(who: Person, action: str) -> Edit:
    names = (who.name, "") if who.owner == "job" else ("", who.name)
    clock, day = instance_of(who.problem).clock, forms.typed("day")
    if action == "hours":
        return Edit("hours", *names, forms.typed("hours"))
    span: tuple[Number, Number]
    if action == "late":
        if not forms.typed("arrives"):
            raise InputError("type the time at which they arrive")
        arrives = moment_at(forms.typed("arrives"), "the arrival", clock)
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
        moment_at(time, "the time now", instance_of(event.reading.required_problem()).clock)
    changed = replace(event, now=time, missed=event.missed if time else ())
    _change_and_plan(workspace, changed, "the time now")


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

"""The steps that move, swap, place or drop a visit on the board."""

from collections.abc import Mapping, Sequence

from flask import request

from .._base.errors import InputError, quoted
from .._model import tally
from .._model.instance import Instance
from .._parse.moments import moment_at
from .._read.edits import Edit
from .._write.overview import Overview
from .._write.rows import Visit
from . import forms
from .kept_times import on_copy
from .people import on_a_day, time_text
from .planning import order_by_hand
from .visit_edits import before_moving, fixed_among, with_visit_edit, without_fixes
from .workspace import Aim, Workspace


def move(workspace: Workspace) -> None:
    """To a time, and perhaps to another member. Dropped on a visit, the two swap."""
    view, at = _visit(workspace)
    own = _lane_of(view, at, request.form.get("lane", ""))
    lane, _, start = request.form.get("place", "").partition(" ")
    other = next((k for k in view.visits() if (str(k.lane), str(k.start)) == (lane, start)), None)
    assert workspace.state.result
    if other and other.position != at and own and not forms.typed("time"):
        instance = before_moving(workspace.state.result, [at, other.position])
        _offer(
            workspace,
            _swapped(view, instance, own, other),
            "the swap",
            [(own, other.lane), (other, own.lane)],
        )
    elif start or forms.typed("time"):
        machine, lanes = own.machine if own else None, []
        if lane.isdecimal() and not forms.typed("time"):
            target = min(int(lane[:9]), view.first_lane[-1] - 1)
            machine = _member(view, before_moving(workspace.state.result, [at]), at, target)
            lanes = [(own, target)] if own else []
        if time := forms.typed_time("time", view.clock):
            today = time_text(view, own.start) if own else workspace.state.event.now
            time = on_a_day(view.problem, time, today)
        else:
            time = time_text(view, moment_at(start, "the time", None))
        _require_time_ahead(view, time)
        _offer(workspace, {at: Edit("fix", *_name(view, at, machine), time)}, "the move", lanes)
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


def _require_time_ahead(view: Overview, time: str) -> None:
    now = view.solution.previous and view.solution.previous.now
    if now and moment_at(time, "the time", view.clock) < view.instance.time(now):
        raise InputError(f"{quoted(time)} is before the time now")


def _lane_of(view: Overview, at: int, lane: str) -> Visit | None:
    """The visit as one of its lanes shows it. None if it is on the waiting list."""
    shown = [visit for visit in view.visits() if visit.position == at]
    return next((visit for visit in shown if str(visit.lane) == lane), shown[0] if shown else None)


def _name(view: Overview, at: int, machine: int | None) -> tuple[str, str]:
    """With no machine, by its first need."""
    instance = view.instance
    terms, names = instance.visits()[at], [*instance.machines, *view.problem.pools]
    return instance.jobs[terms.job], names[terms.needs[0] if machine is None else machine]


def _member(view: Overview, instance: Instance, at: int, lane: int) -> int:
    machine = view.machine_of(lane)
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


def _offer(
    workspace: Workspace,
    edits: Mapping[int, Edit],
    step: str,
    lanes: Sequence[tuple[Visit, int]] = (),
) -> None:
    """By the positions of their visits. Nothing is kept until it is known whom else they touch."""
    state = workspace.state
    problem = state.outputs.plan.problem
    event = without_fixes(state.event, problem, fixed_among(problem, list(edits)))
    for at, each in edits.items():
        event = with_visit_edit(event, problem, at, each)
        event.reading.required_problem()
    is_a_move = all(each.action == "fix" for each in edits.values())
    aim = Aim("offer", step, frozenset(each.job for each in edits.values()), is_a_move)
    order, view = order_by_hand(state, event, edits.keys()), state.outputs.summary.view
    for visit, lane in lanes if order.previous else ():
        assert order.previous
        machine = view.machine_of(lane)
        names = problem.jobs[visit.job], visit.start, problem.machines[machine]
        previous = on_copy(order.previous, *names, lane - view.first_lane[machine])
        order = order._replace(previous=previous)
    workspace.start(order, aim)

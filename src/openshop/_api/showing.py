"""The library's ways to show a plan. Matplotlib and the rest are imported only when used."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from .._analysis.findings import Findings
from .._analysis.searches import SideSearches
from .._base.errors import InputError
from .._base.notes import note
from .._base.numbers import public_call
from .._curve import curve
from .._model.clock import Clock
from .._parse.clock import clock_for, listed_breaks
from .._plan import Plan, search_of, solution_of
from .._problem import Problem, instance_of, reading_of
from .._read.source import Path
from .._solve import effort_from
from .._write.outputs import PLAN_FORMATS, WITH_SUMMARY, PlanOutputs, format_of, require_format
from .._write.saving import require_writable

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@public_call()
def write(plan: Plan, path: Path, *, start: str | None = None, breaks: Iterable[str] = ()) -> None:
    """Save a plan, whole or not at all.

    Args:
        plan: What `solve` returned.
        path: Its extension names the format: .json, .csv, .html, .xlsx, .png, .svg, .pdf, .txt,
            .ics, .zip for a calendar for each name, or .ans for the contest's.
        start: A time of day such as "14:00". Durations are then minutes.
        breaks: Daily pauses such as "12:00-13:00". Both default to the problem's.

    Raises:
        InputError: An argument is wrong, or the file can't be written.
    """
    solution_of(plan)
    form = format_of(path, PLAN_FORMATS)
    clock, findings = _clock(plan, start, breaks), Findings()
    require_format(plan.problem, form, clock)
    require_writable(path)
    if form in WITH_SUMMARY:
        findings = SideSearches(plan, effort_from(*search_of(plan))).findings(form == "html")
    PlanOutputs(plan, findings, clock).save(path, form)


def plot_machines(
    plan: Plan, ax: Axes | None = None, *, start: str | None = None, breaks: Iterable[str] = ()
) -> Axes:
    """Draw a Gantt chart with a lane for each copy of each machine, coloured by job.

    Args:
        plan, start, breaks: As in `write`.
        ax: The Matplotlib axes to draw on; by default new ones.

    Returns:
        The axes.

    Raises:
        InputError: An argument is wrong.
    """
    return _plot_gantt(plan, "machines", ax, start, breaks)


def plot_jobs(
    plan: Plan, ax: Axes | None = None, *, start: str | None = None, breaks: Iterable[str] = ()
) -> Axes:
    """Draw a Gantt chart with a lane for each job, coloured by machine.

    Args:
        plan, start, breaks: As in `write`.
        ax: The Matplotlib axes to draw on; by default new ones.

    Returns:
        The axes.

    Raises:
        InputError: An argument is wrong.
    """
    return _plot_gantt(plan, "jobs", ax, start, breaks)


@public_call()
def plot_curve(problem: Problem, ax: Axes | None = None) -> Axes:
    """Draw a step chart of the earliest finish against the money spent.

    Args:
        problem: As in `curve`.
        ax: The Matplotlib axes to draw on; by default new ones.

    Returns:
        The axes.

    Raises:
        InputError: An argument is wrong.
    """
    from .._write.charts.curve import CURVE_SIZE, draw_curve

    points = curve(problem)
    ax = ax or _new_axes(CURVE_SIZE)
    draw_curve(points, ax)
    return ax


@public_call()
def _plot_gantt(
    plan: Plan, by: str, ax: Axes | None, start: str | None, breaks: Iterable[str]
) -> Axes:
    from .._write.charts.gantt import WIDTH, Gantt
    from .._write.overview import Overview

    gantt = Gantt(Overview(plan, _clock(plan, start, breaks)), by)
    ax = ax or _new_axes((WIDTH, gantt.height))
    gantt.draw(ax)
    return ax


def _clock(plan: Plan, start: str | None, breaks: Iterable[str]) -> Clock | None:
    solution_of(plan)
    problem, spans = plan.problem, listed_breaks(breaks)
    if start is None and not spans:
        return instance_of(problem).clock
    if (clock := instance_of(problem).clock) and clock.dates:
        raise InputError("the problem lists its days, so they give the start and the breaks")
    reading = reading_of(problem)
    if reading and reading.unit not in (None, "minutes"):
        note(f"the table is in {reading.unit}, but a clock counts minutes; give `read` the start")
    return clock_for(problem.start if start is None else start, spans or problem.breaks)


def _new_axes(size: tuple[float, float]) -> Axes:
    from matplotlib import pyplot

    return pyplot.figure(figsize=size, layout="constrained").add_subplot()

"""Which module writes which format. Each is imported only when it is asked for."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from .._analysis.findings import Findings
from .._base.errors import InputError, printable
from .._base.messages import input_error
from .._base.remedies import option, remedy
from .._curve import Curve
from .._model.clock import Clock
from .._model.solution import Offer
from .._plan import Plan, solution_of
from .._problem import Problem, instance_of
from .._read.source import Path, source_name
from .contest import answer_lines
from .saving import batched, save

if TYPE_CHECKING:
    from .summary import Summary

WITH_SUMMARY = {"text", "html", "xlsx"}
IMAGES = ["png", "svg", "pdf"]
CURVE_FORMATS = {".txt": "text", **{f".{form}": form for form in ["json", "csv", *IMAGES]}}
PLAN_FORMATS = {
    **CURVE_FORMATS,
    ".html": "html",
    ".xlsx": "xlsx",
    ".ics": "ics",
    ".zip": "calendars",
    ".ans": "contest",
    ".out": "contest",
}


def format_of(path: Path, formats: dict[str, str]) -> str:
    extension = os.path.splitext(source_name(path))[1].lower()
    if extension not in formats:
        known = ", ".join(formats)
        raise InputError(f"{printable(os.fspath(path))}: the extension must be one of {known}")
    return formats[extension]


def require_format(problem: Problem, form: str, clock: Clock | None) -> None:
    if form in ("ics", "calendars") and not (problem.date and clock):
        missing = option("start", "09:00") if problem.date else option("date", "2027-03-09")
        raise input_error(
            "a calendar needs a date and a start", remedy("give it one, such as ", missing)
        )
    fits = (
        isinstance(problem.step, int) and set(problem.copies) == {1} and max(problem.rentable) < 2
    )
    if form == "contest" and instance_of(problem).listed is not None:
        raise InputError("the contest format can't hold listed visits; use JSON or CSV")
    if form == "contest" and not fits:
        raise InputError(
            "the contest format has only whole times, and one owned and one rentable copy of each "
            "machine; use JSON or CSV for this problem"
        )


class PlanOutputs:
    """One plan in any format."""

    def __init__(
        self, plan: Plan, findings: Findings, clock: Clock | None, chart: str = "both"
    ) -> None:
        self.plan, self.findings, self.clock, self.chart = plan, findings, clock, chart

    @cached_property
    def summary(self) -> Summary:
        from .overview import Overview
        from .summary import Summary

        return Summary(Overview(self.plan, self.clock), self.findings)

    def lines(self, form: str) -> Iterable[str]:
        plan = self.plan
        if form == "contest":
            return answer_lines(solution_of(plan).timetable, plan.rented, int(plan.problem.step))
        if form in ("json", "csv"):
            from . import plan_csv, plan_json

            lines = plan_json.plan_lines if form == "json" else plan_csv.plan_lines
            return lines(plan, self.clock)
        from .text import plan_text

        return [plan_text(self.summary)]

    def save(self, path: Path, form: str) -> None:
        save(path, self.chunks(form))

    def chunks(self, form: str) -> Iterable[bytes]:
        if form in IMAGES:
            from .charts.figures import gantt_image

            return [gantt_image(self.summary.view, self.chart, form)]
        if form == "html":
            from .report import report

            return [report(self.summary).encode()]
        if form == "xlsx":
            from .spreadsheet import spreadsheet

            return [spreadsheet(self.summary)]
        if form in ("ics", "calendars"):
            from .calendars import calendar, calendars

            return [(calendar if form == "ics" else calendars)(self.summary.view)]
        return _encoded(self.plan.problem, form, self.lines(form))


def curve_lines(problem: Problem, offers: Sequence[Offer], form: str) -> Iterable[str]:
    if form in ("json", "csv"):
        from . import plan_csv, plan_json

        return (plan_json.curve_lines if form == "json" else plan_csv.curve_lines)(
            problem, Curve(problem, offers)
        )
    from .text import curve_text

    return [curve_text(problem, offers)]


def save_curve(problem: Problem, offers: Sequence[Offer], path: Path, form: str) -> None:
    if form in IMAGES:
        from .charts.figures import curve_image

        save(path, [curve_image(Curve(problem, offers), form)])
    else:
        save(path, _encoded(problem, form, curve_lines(problem, offers, form)))


def _encoded(problem: Problem, form: str, lines: Iterable[str]) -> Iterable[bytes]:
    # Without a byte-order mark, Excel would misread any name that is not ASCII.
    names = chain(problem.jobs, problem.machines, instance_of(problem).labels_in_use())
    needs_mark = form == "csv" and not all(map(str.isascii, names))
    return map(str.encode, batched(chain(["\ufeff" if needs_mark else ""], lines)))

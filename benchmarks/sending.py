"""Planning again from a saved record, and the letters and calendars that follow."""

import io
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from xlsxwriter import Workbook

from openshop import solve, write
from openshop._problem import changed, instance_of
from openshop._write.layout import Layout
from openshop._write.letter_sheets import letter_sheets
from openshop._write.overview import Overview

from .measure import against_sorting, print_table, verified
from .sites import event


def run():
    with TemporaryDirectory() as name:
        headings = ["Record", "Changes", "Time"]
        print_table("Planning again for 300 people", headings, _again(Path(name)))
        print_table("Telling 1,000 people", ["Output", "Time"], _outputs(Path(name)))


def _events(people):
    """An evening with addresses, and the same with one host an hour late."""
    problem = event(people, "ranked", 1)
    details = {name: {"email": f"{name}@example.org"} for name in problem.jobs}
    problem = changed(problem, start="16:00", date="2027-03-09", job_details=details)
    return problem, changed(problem, machine_hours={**problem.machine_hours, "T9": [(60, None)]})


def _again(folder):
    problem, late = _events(300)
    first = solve(problem)
    for form in ("json", "xlsx", "csv"):
        write(first, path := folder / f"sent.{form}")
        cell, plan = against_sorting(partial(solve, late, previous=path))
        yield form, len(verified(late, plan).changes), cell


def _outputs(folder):
    problem, late = _events(1000)
    plan = solve(late, previous=solve(problem, effort=0), effort=0)
    yield "The two sheets of letters", against_sorting(partial(_letters, plan))[0]
    for name, form in {
        "The whole workbook, with its summary and record": "xlsx",
        "One calendar": "ics",
        "A calendar for each person and host": "zip",
    }.items():
        yield name, against_sorting(partial(write, plan, folder / f"plan.{form}"))[0]


def _letters(plan):
    with Workbook(io.BytesIO(), {"constant_memory": True}) as book:
        letter_sheets(Layout(book, Overview(plan, instance_of(plan.problem).clock)))

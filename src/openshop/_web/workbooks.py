"""The page's workbook, which takes an event elsewhere. Opening it shows exactly what was saved."""

import json
import zlib
from array import array
from base64 import b64decode, b64encode
from dataclasses import replace

from .._analysis.findings import Findings
from .._base.errors import InputError, OpenShopError
from .._base.notes import collected, note
from .._model.previous import Issued
from .._model.record import Record
from .._model.solution import Solution
from .._model.timetable import Timetable
from .._parse.full_record import full_record
from .._plan import issued_of, solution_of
from .._problem import Problem, instance_of
from .._read.answers.issued import issued_in_book
from .._read.sheets import STATE_SHEET, has_plan
from .._read.workbook import Workbook
from .._solve import effort_from, plan_for
from .._solvers.choice import Goal
from .._write.outputs import PlanOutputs
from .._write.spreadsheet import spreadsheet, tables_alone
from .codec import FAULTS, Decoder, Encoder
from .event import Event, Rows
from .planning import Order
from .state import Result, Sent, State

VERSION = "1"
TITLE = "How the page stood when it saved this workbook. Please leave it as it is."
CELL = 30_000  # Characters. A cell holds 32,767.
MAX_STATE_BYTES = 200 << 20


def workbook(state: State, outputs: PlanOutputs | None, exported: Record | None) -> bytes:
    """The tables are those on the screen, even where the plan is an earlier one."""
    shown = state.event.without_tables()
    result = state.result if state.is_stale else state.result and replace(state.result, event=shown)
    data = Encoder().encode([replace(state, event=shown, result=result), state.is_stale, exported])
    text = b64encode(zlib.compress(json.dumps(data, separators=(",", ":")).encode())).decode()
    rows: Rows = [
        (TITLE, VERSION),
        *((f"x{text[at : at + CELL]}",) for at in range(0, len(text), CELL)),
    ]
    sheets = {**state.event.saved_sheets(), STATE_SHEET: rows}
    return spreadsheet(outputs.summary, sheets) if outputs else tables_alone(sheets)


def state_in(book: Workbook | None, event: Event) -> tuple[State, Record | None]:
    """Also what calendars may have. `event` has the workbook's tables."""
    if book is None or STATE_SHEET not in book.sheets:
        return _sent_state(book, State(event)), None
    saved, is_stale, exported = _saved_in(book)
    event = replace(saved.event, sheets=event.sheets, settings=event.settings, edits=event.edits)
    result = saved.result if is_stale else saved.result and replace(saved.result, event=event)
    state = replace(saved, event=event, result=result, step="")
    if result is None or (result.is_valid and _has_its_times(book, result)):
        return state, exported
    note("the workbook was changed after it was saved, so its plan was read from the sheet By job")
    issued = _issued_in(book, event)
    return replace(state, result=issued and _result_for(event, issued)), exported


def _saved_in(book: Workbook) -> tuple[State, bool, Record | None]:
    first, *rows = (row.cells for row in book.grid(STATE_SHEET).rows)
    if first[1:2] and str(first[1]).isdecimal() and int(str(first[1])) > int(VERSION):
        raise InputError("a later release of openshop has saved this workbook; install that one")
    try:
        packed = b64decode("".join(str(cells[0])[1:] for cells in rows))
        data = json.loads(zlib.decompressobj().decompress(packed, MAX_STATE_BYTES))
        state, is_stale, exported = Decoder().decode(data)
        is_whole = isinstance(state, State) and isinstance(exported, Record | None)
        if (
            is_whole
            and isinstance(state.event.name, str)
            and isinstance(state.result, Result | None)
        ):
            return state, is_stale, exported
    except (zlib.error, *FAULTS):
        pass
    raise InputError(f"the sheet '{STATE_SHEET}' is damaged; delete that sheet to open the rest")


def _has_its_times(book: Workbook, result: Result) -> bool:
    """Somebody may have moved a visit on the sheet By job."""
    with collected():
        written = issued_in_book(book, result.plan.problem) if has_plan(book.sheets) else None
    starts = sorted(segment.start for segment in result.plan.segments)
    return written is None or sorted(entry.start for entry in written.entries) == starts


def _issued_in(book: Workbook | None, event: Event) -> Issued | None:
    problem = event.reading.problem
    if not (book and problem and has_plan(book.sheets)):
        return None
    issued = issued_in_book(book, problem)
    return issued._replace(record=full_record(issued, instance_of(problem), problem.date))


def _sent_state(book: Workbook | None, state: State) -> State:
    """A workbook of release 1.2.0 doesn't say whether its plan went out, so it counts as sent."""
    if (issued := _issued_in(book, state.event)) is None:
        return state
    result = _result_for(state.event, issued)
    if result and _same_times(issued_of(result.plan), issued):
        issued = issued_of(result.plan)._replace(record=issued.record)
    return replace(state, result=result, sent=Sent(issued, ""))


def _same_times(one: Issued, other: Issued) -> bool:
    return sorted(k[:4] for k in one.entries) == sorted(k[:4] for k in other.entries)


def _result_for(event: Event, issued: Issued) -> Result | None:
    """The plan that has these times, with no search. None if there is no such plan."""
    problem, effort = event.reading.required_problem(), effort_from(0, 0)
    over = str(max((entry.start for entry in issued.entries), default=0) + 1)
    try:
        with collected():
            if problem.interruptible:
                solution = solution_of(plan_for(problem, None, Goal(), effort))
                result = Result(event, _with_times(solution, problem, issued), Findings())
                return result if result.is_valid else None
    except (OpenShopError, *FAULTS):
        return None
    # A plan that was made during the event keeps some rules only from then on.
    for now in (event.now, over):
        try:
            with collected():
                asked, previous = Order(replace(event, now=now), issued).question()
                plan = plan_for(asked, None, Goal(previous=previous), effort)
        except OpenShopError:
            continue
        if _same_times(issued_of(plan), issued):
            return Result(event, solution_of(plan), Findings())
    return None


def _with_times(solution: Solution, problem: Problem, issued: Issued) -> Solution:
    instance = instance_of(problem)
    named = {(problem.jobs[j], problem.machines[m]): k for k, (j, m) in enumerate(instance.pairs())}
    entries = sorted(issued.entries, key=lambda entry: entry.start)
    ends = array("q", [instance.steps(entry.start + entry.duration) for entry in entries])
    timetable = Timetable(
        instance.operations,
        max(ends),
        array("i", [named[entry.job, entry.machine] for entry in entries]),
        array("i", [entry.copy for entry in entries]),
        array("q", [instance.steps(entry.start) for entry in entries]),
        ends,
    )
    return solution._replace(timetable=timetable, is_waiting_least=False)

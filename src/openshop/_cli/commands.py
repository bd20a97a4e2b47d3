"""What each command does with its arguments."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from functools import partial
from time import monotonic
from typing import TYPE_CHECKING

from .._analysis.findings import Findings
from .._analysis.searches import planned
from .._api.again import questions, with_previous
from .._base.errors import InputError, printable
from .._base.failures import failure, loading_failure
from .._base.notes import note
from .._base.remedies import option, remedy
from .._curve import offers_for
from .._problem import Problem, deadline_of, instance_of
from .._read.options import Options
from .._read.reading import read_with_format
from .._read.source import source_name
from .._solve import effort_from, plan_for
from .._solvers.choice import Goal
from .._solvers.effort import Effort
from .._write import outputs
from .._write.saving import batched, require_writable, save
from .exits import ACCEPTED, BAD_INPUT, UNREADABLE, WRONG_ANSWER, tell
from .progress import SearchProgress, activity

if TYPE_CHECKING:
    from .._checker import Verdict
    from .._tables.roles import Roles

# About what the outputs take on a slow machine. Only so many bars of a chart have room for a label.
LOADING_SECONDS, VISITS_PER_SECOND = 1.5, 1500
LABELS_PER_SECOND, MOST_LABELS = 300, 600


def solve(arguments: Namespace) -> int:
    files = _files(arguments, outputs.PLAN_FORMATS)
    problem, is_contest = _read(arguments)
    problem, previous = with_previous(problem, arguments.previous, arguments.now, arguments.missed)
    clock = instance_of(problem).clock
    printed = arguments.to or ("contest" if is_contest else "text")
    if printed == "contest":  # Then that is also what a .txt file is expected to hold.
        files = {path: "contest" if form == "text" else form for path, form in files.items()}
    for form in (printed, *files.values()):
        outputs.require_format(problem, form, clock)
    if arguments.budget is not None and not any(problem.rentable):
        note(
            "no machine has a price, so the budget buys nothing", "give prices in a machines table"
        )
    if clock and {printed, *files.values()} == {"contest"}:
        note("the contest format has no clock times", remedy(option("to", "text"), " shows them"))
    forms = {printed, *files.values()}
    goal = Goal(None, forms != {"contest"}, arguments.rounds, previous)
    with SearchProgress(instance_of(problem)) as progress:
        effort = _effort(arguments, progress, _writing_seconds(problem, forms))
        if forms & outputs.WITH_SUMMARY:
            aside = "html" in forms, progress.begin_side_searches
            plan, findings = planned(problem, arguments.deadline, goal, effort, *aside)
        else:
            plan, findings = plan_for(problem, arguments.deadline, goal, effort), Findings()
        progress.end()
        result = outputs.PlanOutputs(plan, findings, clock, arguments.chart)
        code = _save_all(files, result.save)
        is_terminal = sys.stdout and sys.stdout.isatty()
        with nullcontext() if is_terminal else activity("Writing the result"):
            _print(result.lines(printed), printed)
    return code


def curve(arguments: Namespace) -> int:
    files = _files(arguments, outputs.CURVE_FORMATS)
    problem, _ = _read(arguments)
    with SearchProgress(instance_of(problem)) as progress:
        offers = offers_for(problem, _effort(arguments, progress))
        progress.end()
        code = _save_all(files, partial(outputs.save_curve, problem, offers))
        _print(outputs.curve_lines(problem, offers, arguments.to), arguments.to)
    return code


def check(arguments: Namespace) -> int:
    from .._api.checking import best_verdict
    from .._read.answers.files import judge_file

    if arguments.report:
        inputs = [*_inputs(arguments), arguments.answer, arguments.jury]
        require_writable(arguments.report, filter(None, inputs))
    problem, _ = _read(arguments)
    asked = questions(problem, arguments.previous, arguments.now, arguments.missed)
    deadline = None if arguments.deadline is None else deadline_of(problem, arguments.deadline)

    def judged(path: str) -> Verdict:
        tried = asked[:1] if path == "-" else asked  # Standard input can be read only once.
        return best_verdict(tried, lambda k, previous: judge_file(k, path, deadline, previous))

    if arguments.jury is not None and not (jury := judged(arguments.jury)):
        raise InputError(f"{printable(arguments.jury)}: the jury's answer is wrong: {jury}")
    try:
        with nullcontext() if arguments.answer == "-" else activity("Checking the answer"):
            verdict = judged(arguments.answer)
        code = ACCEPTED if verdict else WRONG_ANSWER
        message = f"{'ok' if verdict else 'wrong answer'}: {verdict}"
        _print([message + "\n"], "text")
    except InputError as error:
        code, message = UNREADABLE, str(error)
        tell(f"openshop: {error}")
    if arguments.report:
        save(arguments.report, [f"{message}\n".encode()])
    return code


def bundle(arguments: Namespace) -> int:
    from .bundle import bundled

    _print([bundled()], "python")
    return 0


def read(arguments: Namespace) -> int:
    """What was read is shown even where the reading fails, since that is when it is needed."""
    from .._write.text import reading_text

    readings: list[Roles] = []
    try:
        _read(arguments, readings)
    finally:
        _print([reading_text(readings)], "text")
    return 0


def serve(arguments: Namespace) -> int:
    from .._web.server import serve

    serve(arguments.file, arguments.port, not arguments.no_browser, arguments.data)
    return 0


COMMANDS = {each.__name__: each for each in (solve, curve, check, read, serve, bundle)}


def _effort(arguments: Namespace, progress: SearchProgress, afterwards: float = 0) -> Effort:
    """A time limit is for the whole command, with its reading and its writing."""
    spent = monotonic() - arguments.began + afterwards
    limits = arguments.time_limit, arguments.workers, spent
    return effort_from(arguments.effort, arguments.seed, progress, *limits)


def _writing_seconds(problem: Problem, forms: set[str]) -> float:
    visits = len(instance_of(problem).operations.durations)
    seconds = LOADING_SECONDS + visits / VISITS_PER_SECOND
    if forms & {"html", *outputs.IMAGES}:
        return seconds + min(visits, MOST_LABELS) / LABELS_PER_SECOND
    return seconds if "xlsx" in forms else 0


def _read(arguments: Namespace, readings: list[Roles] | None = None) -> tuple[Problem, bool]:
    is_typed = arguments.file == "-" and sys.stdin and sys.stdin.isatty()
    if is_typed:
        key = "Ctrl-Z and Enter end" if os.name == "nt" else "Ctrl-D ends"
        note(f"reading the problem from the keyboard; {key} it")
    options = Options.among(vars(arguments))._replace(can_ask=True, readings=readings)
    with nullcontext() if is_typed else activity(f"Reading {source_name(arguments.file)}"):
        problem, form = read_with_format(arguments.file, options)
    return problem, form == "contest"


def _inputs(arguments: Namespace) -> list[str]:
    return [path for path in (arguments.file, arguments.machines, arguments.jobs) if path]


def _files(arguments: Namespace, formats: dict[str, str]) -> dict[str, str]:
    files = {path: outputs.format_of(path, formats) for path in arguments.output}
    for path in files:
        require_writable(path, _inputs(arguments))
    return files


def _save_all(files: dict[str, str], save_one: Callable[[str, str], None]) -> int:
    """One file that fails must not cost the others, nor the printed result."""
    code = 0
    for path, form in files.items():
        try:
            with activity(f"Writing {path}"):
                save_one(path, form)
        except Exception as error:
            tell(printable(f"openshop: {_why_unsaved(path, error)}"))
            code = BAD_INPUT
    return code


def _why_unsaved(path: str, error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, ImportError):
        return f"{path}: can't be written: {loading_failure(error)}"
    if isinstance(error, MemoryError):
        return f"{path}: can't be written: memory ran out"
    if isinstance(error, OSError):
        return f"{path}: can't be written: {error.strerror or error}"
    return str(failure(f"writing {path}", repr(error)))


def _print(lines: Iterable[str], form: str) -> None:
    """Text suits the terminal's encoding. Data is UTF-8 everywhere."""
    if not sys.stdout:
        raise BrokenPipeError
    encoding = sys.stdout.encoding if form == "text" else "utf-8"
    for batch in batched(lines):
        if sys.stdout.isatty():
            batch = "\n".join(map(printable, batch.split("\n")))
        data = memoryview(batch.encode(encoding, "backslashreplace"))
        while data:  # Unbuffered, a write may take only a part.
            data = data[sys.stdout.buffer.write(data) :]
    sys.stdout.flush()

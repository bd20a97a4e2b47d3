"""What each command does with its arguments."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterable

from .._clock import Clock, clock_for
from .._errors import InputError, printable, quoted
from .._formats.reading import Options, read_with_format
from .._formats.saving import batched, require_writable
from .._notes import note, within
from .._numbers import Number, exact
from .._problem import Problem
from .._solver import solve_watched
from .._views import outputs
from .progress import SearchProgress

ACCEPTED, WRONG_ANSWER, UNREADABLE, FAILED = range(4)  # The exit codes of testlib.


def solve(arguments: Namespace) -> int:
    clock = clock_for(arguments.start, arguments.breaks)
    deadline = _deadline(arguments.deadline, clock)
    files = _files(arguments, outputs.PLAN_FORMATS)
    problem, is_contest = _read(arguments)
    printed = arguments.to or ("contest" if is_contest else "text")
    if printed == "contest":  # Then that is also what a .txt file is expected to hold.
        files = {path: "contest" if form == "text" else form for path, form in files.items()}
    for form in (printed, *files.values()):
        outputs.require_format(problem, form)
    if arguments.budget is not None and not any(problem.rentable):
        note("no machine has a price, so the budget buys nothing; --machines gives prices")
    if clock and {printed, *files.values()} == {"contest"}:
        note("the contest format has no clock times; --to text shows them")
    with SearchProgress() as watcher:
        plan = solve_watched(problem, deadline, arguments.effort, arguments.seed, watcher, clock)
    for path, form in files.items():
        outputs.save_plan(plan, path, form, clock, arguments.chart)
    _print(outputs.plan_lines(plan, printed, clock), printed)
    return 0


def curve(arguments: Namespace) -> int:
    files = _files(arguments, outputs.CURVE_FORMATS)
    problem, _ = _read(arguments)
    for path, form in files.items():
        outputs.save_curve(problem, path, form)
    _print(outputs.curve_lines(problem, arguments.to), arguments.to)
    return 0


def check(arguments: Namespace) -> int:
    from .._formats.answers import judge_file

    deadline = _deadline(arguments.deadline, None)
    problem, _ = _read(arguments)
    if arguments.jury is not None and not (jury := judge_file(problem, arguments.jury, deadline)):
        raise InputError(f"{printable(arguments.jury)}: the jury's answer is wrong: {jury}")
    try:
        verdict = judge_file(problem, arguments.answer, deadline)
    except InputError as error:
        tell(f"openshop: {error}")
        return UNREADABLE
    _print([f"{'ok' if verdict else 'wrong answer'}: {verdict}\n"], "text")
    return ACCEPTED if verdict else WRONG_ANSWER


def bundle(arguments: Namespace) -> int:
    from .bundle import bundled

    _print([bundled()], "python")
    return 0


COMMANDS = {"solve": solve, "curve": curve, "check": check, "bundle": bundle}


def tell(message: str) -> None:
    if sys.stderr:
        print(message, file=sys.stderr)


def _read(arguments: Namespace) -> tuple[Problem, bool]:
    if arguments.file == "-" and sys.stdin and sys.stdin.isatty():
        note("reading the problem from the keyboard; Ctrl-D ends it")
    options = Options(*(getattr(arguments, name) for name in Options._fields))
    problem, form = read_with_format(arguments.file, options)
    return problem, form == "contest"


def _files(arguments: Namespace, formats: dict[str, str]) -> dict[str, str]:
    files = {path: outputs.format_of(path, formats) for path in arguments.output}
    for path in files:
        require_writable(path, filter(None, [arguments.file, arguments.machines]))
    return files


def _deadline(text: str | None, clock: Clock | None) -> Number | None:
    if text is None:
        return None
    if ":" in text and clock:
        return clock.deadline(text)
    if ":" in text:
        raise InputError(f"deadline: {quoted(text)} is a clock time, which needs solve's --start")
    from .._intake.durations import duration

    with within("deadline"):
        return duration(text) if text[:1].isdigit() else exact(text)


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

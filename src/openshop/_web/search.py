"""A search in a process of its own, so that it holds up no request and can't take the page down.

The child reads one order from standard input, and stops searching when that is closed.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from tempfile import TemporaryFile
from threading import Event as Signal
from threading import Thread
from time import monotonic
from typing import NamedTuple

from .._analysis.findings import Findings
from .._analysis.searches import planned
from .._base.children import child_options
from .._base.errors import OpenShopError
from .._base.failures import child_failure, for_terminal
from .._base.messages import Message, message_of
from .._base.notes import collected
from .._base.remedies import speaking
from .._model.solution import Solution
from .._plan import solution_of
from .._problem import instance_of
from .._solve import effort_from
from .._solvers.choice import Goal
from .._wording.sentences import Wording
from .planning import Order
from .wording import PAGE

REPORT_SECONDS = 0.1


class Outcome(NamedTuple):
    solution: Solution
    findings: Findings
    was_stopped: bool
    notes: list[Message]  # Such as whose name was corrected, to match the previous plan.


class Search:
    """`on_end` gets the outcome or a message, on another thread."""

    def __init__(self, order: Order, on_end: Callable[[Outcome | Message], None]) -> None:
        self.status, self.began, self.order = "Getting ready", monotonic(), order
        command = [sys.executable, "-P", "-c", f"from {__name__} import main; main()"]
        pipe = subprocess.PIPE
        self.errors = TemporaryFile()  # noqa: SIM115 (The thread closes it.)
        self.child = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=self.errors, **child_options()
        )
        self.is_sent, self.is_abandoned = Signal(), False
        self.thread = Thread(target=self._follow, args=[on_end], daemon=True)
        self.thread.start()

    def stop(self) -> None:
        self.is_sent.wait()
        with suppress(OSError):
            assert self.child.stdin
            self.child.stdin.close()

    def abandon(self) -> None:
        self.is_abandoned = True
        self.child.kill()

    def _follow(self, on_end: Callable[[Outcome | Message], None]) -> None:
        result: Outcome | Message | None = None
        with suppress(OSError, EOFError, pickle.PickleError), self.child as child:
            assert child.stdin and child.stdout
            try:
                pickle.dump(self.order._replace(event=replace(self.order.event)), child.stdin)
                child.stdin.flush()
            finally:
                self.is_sent.set()
            while isinstance(report := pickle.load(child.stdout), str):
                self.status = report
            result = report
        with self.errors:
            on_end(result or self._failure())

    def _failure(self) -> Message:
        """The page gets the cause, and the terminal all that the child has said."""
        self.errors.seek(0)
        output = self.errors.read().decode(errors="replace")
        error = child_failure("the search", self.child.wait(), output)
        if not self.is_abandoned:
            print(for_terminal(error), file=sys.stderr)
        return message_of(error)


def main() -> None:
    order, is_stopped = pickle.load(sys.stdin.buffer), Signal()
    # On Windows, loading a library may ask about standard input, and hang while that is being read.
    pipe = os.dup(0)
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), 0)

    def listen() -> None:
        os.read(pipe, 1)
        is_stopped.set()

    Thread(target=listen, daemon=True).start()
    with speaking(PAGE):
        try:
            _send(_search(order, is_stopped, _send))
        except OpenShopError as error:
            _send(message_of(error))


def _search(order: Order, is_stopped: Signal, report: Callable[[str], None]) -> Outcome:
    with collected() as notes:
        problem, previous = order.question()
    instance, last, is_aside = instance_of(problem), 0.0, Signal()
    words = Wording(instance, None, instance.clock)

    def progress(share: float, aim: str, value: int | None) -> bool:
        nonlocal last
        if monotonic() > last + REPORT_SECONDS:
            last = monotonic()
            report(
                "Looking for what would improve the plan"
                if is_aside.is_set()
                else words.status(aim, value)
            )
        return is_stopped.is_set()

    effort = effort_from(None, 0, progress, order.time_limit)
    with collected() as later_notes:
        plan, findings = planned(
            problem, None, Goal(previous=previous), effort, True, is_aside.set, order.known
        )
    findings = findings._replace(curve=list(findings.curve[:50]))
    return Outcome(solution_of(plan), findings, is_stopped.is_set(), notes + later_notes)


def _send(report: str | Outcome | Message) -> None:
    """A status, or the end."""
    pickle.dump(report, sys.stdout.buffer)
    sys.stdout.buffer.flush()

"""Progress during a long search, and Ctrl-C to cut it short."""

from __future__ import annotations

import signal
import sys
from contextlib import ExitStack, suppress
from time import monotonic
from typing import TYPE_CHECKING

from .._errors import counted
from .._model.instance import Instance
from .._notes import note
from .._views.sentences import Wording

if TYPE_CHECKING:
    from rich.progress import Progress

QUIET_SECONDS = 0.5


class SearchProgress(ExitStack):
    """The progress callback. From its first call on, Ctrl-C ends only the search."""

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self.words = Wording(instance, None, instance.clock)
        self.began: float | None = None
        self.is_stopped = False
        self.bar: Progress | None = None

    def __call__(self, share: float, aim: str, value: int | None) -> bool:
        if self.began is None:
            self.began = monotonic()
            with suppress(ValueError):  # Only the main thread may handle signals.
                self.callback(
                    signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, self._stop)
                )
        if self.is_stopped:
            self.close()
            proven = "" if self.words.instance.rules else ", and its makespan is optimal"
            note(f"the search was stopped; this is the best plan so far{proven}")
        elif monotonic() - self.began > QUIET_SECONDS and sys.stderr and sys.stderr.isatty():
            self._show(share, self._status(aim, value))
        return self.is_stopped

    def _stop(self, *_: object) -> None:
        self.is_stopped = True

    def _status(self, aim: str, value: int | None) -> str:
        if value is None:
            return "Looking for a plan"
        if aim == "interruptions":
            return counted(value, "interruption")
        if aim == "waiting":
            return f"Waiting {self.words.length(self.words.instance.time(value))} in all"
        return (
            f"Cost {self.words.money(value)}"
            if aim == "cost"
            else f"Finish at {self.words.finish(value)}"
        )

    def _show(self, share: float, status: str) -> None:
        if self.bar is None:
            from rich.console import Console
            from rich.progress import Progress

            self.bar = self.enter_context(Progress(console=Console(stderr=True), transient=True))
            self.bar.add_task("", total=1)
        self.bar.update(
            self.bar.task_ids[0], completed=share, description=f"{status}; Ctrl-C to stop"
        )

"""Progress during a long search, and Ctrl-C to cut it short."""

from __future__ import annotations

import signal
import sys
from contextlib import ExitStack, suppress
from time import monotonic
from typing import TYPE_CHECKING

from .._errors import counted
from .._notes import note

if TYPE_CHECKING:
    from rich.progress import Progress

QUIET_SECONDS = 0.5


class SearchProgress(ExitStack):
    """The progress callback. From its first call there is a plan, so Ctrl-C ends only a search."""

    def __init__(self) -> None:
        super().__init__()
        self.began: float | None = None
        self.is_stopped = False
        self.bar: Progress | None = None

    def __call__(self, share: float, aim: str, interruptions: int) -> bool:
        if self.began is None:
            self.began = monotonic()
            with suppress(ValueError):  # Only the main thread may handle signals.
                self.callback(
                    signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, self._stop)
                )
        if self.is_stopped:
            self.close()
            note(
                "the search was stopped; this is the best plan so far, and its makespan is optimal"
            )
        elif monotonic() - self.began > QUIET_SECONDS and sys.stderr and sys.stderr.isatty():
            self._show(share, interruptions)
        return self.is_stopped

    def _stop(self, *_: object) -> None:
        self.is_stopped = True

    def _show(self, share: float, interruptions: int) -> None:
        if self.bar is None:
            from rich.console import Console
            from rich.progress import Progress

            self.bar = self.enter_context(Progress(console=Console(stderr=True), transient=True))
            self.bar.add_task("", total=1)
        status = f"{counted(interruptions, 'interruption')}; Ctrl-C to stop"
        self.bar.update(self.bar.task_ids[0], completed=share, description=status)

"""Notes on what was skipped, merged, rounded or assumed."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from sys import _getframe

from .messages import Message, Place, Where, message
from .remedies import Remedy

_collector: ContextVar[list[Message] | None] = ContextVar("collector", default=None)
_kept: ContextVar[list[Message] | None] = ContextVar("kept", default=None)
# Ours, and those that stand between a caller and us: decorators, cached properties and copies.
_NOT_THE_CALLER = {"openshop", "contextlib", "functools", "copy"}


class Note(UserWarning):
    """Something in the input was skipped, merged, rounded or assumed."""

    __module__ = "openshop"


def note(
    cause: str,
    *remedies: Remedy | str,
    at: Where | None = None,
    about: Iterable[Place] = (),
    changes_plan: bool = False,
) -> None:
    """A note `changes_plan` if it tells of a visit or of hours that were dropped or guessed."""
    said = message("note", cause, *remedies, at=at, about=about)._replace(changes_plan=changes_plan)
    collector, kept = _collector.get(), _kept.get()
    if changes_plan and kept is not None and said not in kept:
        kept.append(said)
    if collector is None:
        warnings.warn(str(said), Note, stacklevel=_callers_level())
    elif said not in collector:
        collector.append(said)


def _callers_level() -> int:
    """The `stacklevel`, counted from `note`, of the line that called the library."""
    level, frame = 1, _getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] in _NOT_THE_CALLER:
        level, frame = level + 1, frame.f_back
    return level


@contextmanager
def collected() -> Iterator[list[Message]]:
    """The notes go into a list. Unlike a warnings filter, this is safe among threads."""
    notes: list[Message] = []
    token, kept = _collector.set(notes), _kept.set(None)
    try:
        yield notes
    finally:
        _collector.reset(token)
        _kept.reset(kept)


@contextmanager
def kept_for_result() -> Iterator[list[Message]]:
    """Lists the notes that change the plan, which are still given. Those of a trial don't count."""
    notes: list[Message] = []
    token = _kept.set(notes)
    try:
        yield notes
    finally:
        _kept.reset(token)

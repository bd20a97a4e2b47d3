"""Notes on what was skipped, merged, rounded or assumed."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .messages import Message, Place, Where, message
from .remedies import Remedy

_collector: ContextVar[list[Message] | None] = ContextVar("collector", default=None)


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
    collector = _collector.get()
    if collector is None:
        warnings.warn(str(said), Note, stacklevel=2)
    elif said not in collector:
        collector.append(said)


@contextmanager
def collected() -> Iterator[list[Message]]:
    """The notes go into a list. Unlike a warnings filter, this is safe among threads."""
    notes: list[Message] = []
    token = _collector.set(notes)
    try:
        yield notes
    finally:
        _collector.reset(token)

"""Notes on what was assumed, and the name of the file that a note or an error is about."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ._errors import InputError, printable

_source: ContextVar[str] = ContextVar("source", default="")


class Note(UserWarning):
    """Something in the input was skipped, merged, rounded or assumed."""


def note(message: str) -> None:
    warnings.warn(_source.get() + message, Note, stacklevel=2)


@contextmanager
def within(source: str) -> Iterator[None]:
    """Put the name of a file or sheet before each note and error that arises in it."""
    prefix = f"{printable(source)}: "
    token = _source.set(_source.get() + prefix)
    try:
        yield
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None
    finally:
        _source.reset(token)

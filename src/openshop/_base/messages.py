"""An error or a note as a value: its kind, its cause, its place and its remedies."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Literal, NamedTuple, TypeVar

from .errors import InputError, OpenShopError, printable
from .remedies import Option, Remedy, for_caller, remedy, untried

E = TypeVar("E", bound=OpenShopError)
Sources = tuple[str, ...]  # A table: its file, and then any sheet.
MessageKind = Literal[
    "note",
    "input",  # Something that the user gave is wrong.
    "no-duration",  # These two lack what a table can't say, so the page asks for it.
    "no-start",
    "no-plan",
    "failure",  # Of openshop or its installation, and not the user's.
]

_sources: ContextVar[Sources] = ContextVar("sources", default=())


class Place(NamedTuple):
    """A cell, a row or a column, by its numbers in the file. `words` is such as "cell B3"."""

    words: str
    sources: Sources
    row: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        return self.words


Where = Place | Option | str  # A text names an argument, such as "prices, machine 'Oak'".


class Message(NamedTuple):
    """`at` stands before the cause. `about` has the places that the cause itself names."""

    kind: MessageKind
    cause: str
    remedies: tuple[Remedy, ...] = ()
    at: Where | None = None
    about: tuple[Place, ...] = ()
    sources: Sources = ()
    changes_plan: bool = False  # Such a note is repeated beside the result.

    @property
    def places(self) -> tuple[Place, ...]:
        return (self.at, *self.about) if isinstance(self.at, Place) else self.about

    def __str__(self) -> str:
        ways = list(map(for_caller, self.remedies))
        if self.cause.endswith("."):  # Then each remedy is a sentence too.
            said = " ".join([self.cause, *ways])
        else:
            said = f"{self.cause}; {', or '.join(ways)}" if ways else self.cause
        before = [*map(printable, self.sources), *([] if self.at is None else [str(self.at)])]
        return ": ".join([*before, said])


def current_sources() -> Sources:
    return _sources.get()


def place_here(words: str, row: int | None = None, column: int | None = None) -> Place:
    """In the table that is being read. It keeps that table, wherever it is used later."""
    return Place(words, _sources.get(), row, column)


def message(
    kind: MessageKind,
    cause: str,
    *remedies: Remedy | str,
    at: Where | None = None,
    about: Iterable[Place] = (),
) -> Message:
    sources = at.sources if isinstance(at, Place) else _sources.get()
    ways = tuple(untried(map(remedy, remedies)))
    return Message(kind, cause, ways, at, tuple(about), sources)


def input_error(
    cause: str,
    *remedies: Remedy | str,
    at: Where | None = None,
    about: Iterable[Place] = (),
    kind: MessageKind = "input",
) -> InputError:
    """With neither a place nor a setting to name, `InputError(cause)` does as well."""
    return error_with(InputError, message(kind, cause, *remedies, at=at, about=about))


def error_with(error_class: type[E], said: Message) -> E:
    error = error_class(str(said))
    vars(error)["_message"] = said
    return error


def message_of(error: OpenShopError) -> Message:
    said: Message | None = vars(error).get("_message")
    return said or message("input", str(error))


def placed(error: InputError, at: Where) -> InputError:
    """An error about a value, with the place of that value."""
    said = message_of(error)
    cause = said.cause if said.at is None else f"{said.at}: {said.cause}"
    return input_error(cause, *said.remedies, at=at, about=said.about, kind=said.kind)


def with_remedy(error: InputError, way: Remedy) -> InputError:
    said = message_of(error)
    return error_with(InputError, said._replace(remedies=(*said.remedies, *untried([way]))))


def within(source: str) -> AbstractContextManager[None]:
    """Each note and error that arises inside is about this file or sheet."""
    return back_in((*_sources.get(), source) if source else _sources.get())


@contextmanager
def back_in(sources: Sources) -> Iterator[None]:
    """As `within`, for a table that was opened earlier."""
    token = _sources.set(sources)
    try:
        yield
    except InputError as error:
        raise error_with(InputError, message_of(error)) from None
    finally:
        _sources.reset(token)

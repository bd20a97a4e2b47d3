"""The ways out of an error, as settings. The command, the library and the page each word them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from .errors import printable

_NAMING = {
    "missed",
    "role",
    "ignore",
    "keep",
    "day",
    "alias",
    "never-the-same",
    "same-member",
}  # Their values are texts that a shell would split.
_ARGUMENTS = {
    "from": "format",
    "break": "breaks",
    "role": "roles",
    "day": "days",
    "alias": "aliases",
}
_SWITCHES = {
    "no-interruptions": "interruptible=False",
    "optional": "ranks=1",
    "ranks": "ranks=True",
    "transpose": "transpose=True",
}


class Option(NamedTuple):
    """A setting, named as the command's option. In a text it stands in the caller's words."""

    name: str
    values: tuple[str, ...] = ()  # Any one of them may do.
    is_unwanted: bool = False  # The remedy is to leave it out.

    def __str__(self) -> str:
        return _dialect.get().words_for(self)


class Remedy(NamedTuple):
    parts: tuple[str | Option, ...]

    @property
    def options(self) -> list[Option]:
        return [part for part in self.parts if isinstance(part, Option)]


def option(name: str, *values: str) -> Option:
    return Option(name, values)


def remedy(*parts: str | Option | Remedy) -> Remedy:
    """Such as `remedy("use ", option("from", "wide"), " if it has headings")`."""
    joined: list[str | Option] = []
    for part in parts:
        joined += part.parts if isinstance(part, Remedy) else [part]
    return Remedy(tuple(joined))


def leave_out(name: str) -> Remedy:
    return remedy("leave out ", Option(name, is_unwanted=True))


class Dialect(NamedTuple):
    words_for: Callable[[Option], str]
    own_remedies: Mapping[Remedy, str] = {}  # Those for which it has a sentence of its own.


def _as_flag(setting: Option) -> str:
    values = [_for_shell(k) if setting.name in _NAMING else k for k in setting.values]
    return " or ".join(f"--{setting.name} {value}" for value in values) or f"--{setting.name}"


def _for_shell(value: str) -> str:
    if "'" in value and set(value).isdisjoint('"$`\\!'):
        return f'"{printable(value)}"'
    return "'" + printable(value).replace("'", "'\\''") + "'"


def _as_argument(setting: Option) -> str:
    if setting.name in _SWITCHES:
        return _SWITCHES[setting.name]
    argument = _ARGUMENTS.get(setting.name, setting.name.replace("-", "_"))
    values = [
        k if k.isdecimal() and setting.name not in _NAMING else repr(k) for k in setting.values
    ]
    return " or ".join(f"{argument}={value}" for value in values) or f"`{argument}`"


COMMAND, LIBRARY = Dialect(_as_flag), Dialect(_as_argument)
_dialect: ContextVar[Dialect] = ContextVar("dialect", default=LIBRARY)
_given: ContextVar[frozenset[Option]] = ContextVar("given", default=frozenset())


@contextmanager
def speaking(dialect: Dialect) -> Iterator[None]:
    token = _dialect.set(dialect)
    try:
        yield
    finally:
        _dialect.reset(token)


def for_caller(way: Remedy) -> str:
    return _dialect.get().own_remedies.get(way) or "".join(map(str, way.parts))


@contextmanager
def given(options: Iterable[Option]) -> Iterator[None]:
    """The user has these settings already, so no message inside advises them."""
    token = _given.set(_given.get().union(options))
    try:
        yield
    finally:
        _given.reset(token)


def untried(ways: Iterable[Remedy]) -> Iterator[Remedy]:
    """Without the values that were given, and without a remedy that has nothing else."""
    for way in ways:
        parts = [_untried(part) if isinstance(part, Option) else part for part in way.parts]
        if None not in parts:
            yield Remedy(tuple(filter(None, parts)))


def _untried(setting: Option) -> Option | None:
    tried = _given.get()
    values = tuple(k for k in setting.values if option(setting.name, k) not in tried)
    if setting in tried or (setting.values and not values):
        return None
    return setting._replace(values=values)

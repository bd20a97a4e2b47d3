"""What the user can say about a file, in `read` and on the command line alike."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from .._base.errors import InputError, counted, quoted
from .._base.notes import note
from .._base.remedies import Option, option, remedy
from .._parse.days import REPLACED_BY_DAYS
from .._problem import TERMS
from .source import Frame, Path, decode

if TYPE_CHECKING:
    from .._tables.roles import Roles

SHAPES = ["wide", "long", "matrix"]
WORKBOOKS = ["xlsx", "xls", "ods"]
FORMATS = ["contest", "plain", "taillard", "json", "mtx", "csv", "tsv", *WORKBOOKS, *SHAPES]
HOURS_AS = ["clock", "minutes"]
DECIMAL_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ",", None: None}


class Options(NamedTuple):
    """How to read a file. `overrides` has the arguments of `Problem` that outrank the file's."""

    machines: Path | Frame | None = None
    jobs: Path | Frame | None = None
    format: str | None = None
    select: int | str | None = None
    columns: Sequence[str] | str | None = None
    decimal: str | None = None
    encoding: str | None = None
    ignore: Any = None
    keep: Any = None
    transpose: bool = False
    duration: object = None
    roles: Any = None
    has_ranks: bool = False
    optional: bool = False
    aliases: Any = None
    hours_as: str | None = None
    never_the_same: Any = None
    same_member: Any = None  # The names of pools, or True for all.
    overrides: Mapping[str, Any] = {}
    can_ask: bool = False
    has_settings: bool = False  # Whether a sheet has added to these.
    readings: list[Roles] | None = None  # Gets each table as it is read, even if that fails.

    @staticmethod
    def among(given: Mapping[str, Any]) -> Options:
        """From the arguments of `read` or of the command."""
        stated = {name: value for name, value in given.items() if value is not None}
        if isinstance(stated.get("ranks"), bool):
            stated["has_ranks"] = stated.pop("ranks") or stated.get("has_ranks", False)
        for name in ("aliases", "never_the_same", "same_member"):
            if isinstance(stated.get(name), Iterator):
                stated[name] = list(stated[name])
        own = {name: stated[name] for name in Options._fields if name in stated}
        return Options(**own, overrides={k: stated[k] for k in TERMS if k in stated.keys() - own})

    def settings(self) -> Iterator[Option]:
        """Those that a message might otherwise advise."""
        switches = {"transpose": self.transpose, "ranks": self.has_ranks, "optional": self.optional}
        yield from (option(name) for name, is_on in switches.items() if is_on)
        values = {"from": self.format, "decimal": self.decimal, "duration": self.duration}
        values["hours-as"] = self.hours_as
        yield from (option(name, str(k)) for name, k in values.items() if k is not None)
        for name, labels in (("ignore", self.ignore), ("keep", self.keep), ("role", self.roles)):
            if isinstance(labels, list | tuple):
                yield from (option(name, str(label)) for label in labels)
        yield from (option("alias", each) for each in texts_in(self.aliases))

    def not_replaced(self, in_file: Mapping[str, Any]) -> dict[str, Any]:
        """A file's arguments. Days that are given take the place of its start, end and date."""
        replaced = REPLACED_BY_DAYS if self.overrides.get("days") else ()
        return {name: value for name, value in in_file.items() if name not in replaced}

    def decoded(self, data: bytes) -> str:
        text = decode(data, self.encoding)
        return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def texts_in(given: object) -> list[str]:
    """The values of a repeatable option. Each entry of a mapping is KEY=VALUE."""
    if isinstance(given, Mapping):
        return [f"{key}={value}" for key, value in given.items()]
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(map(str, given))
    return [] if given is None or given is False else [str(given)]


def selected(names: list[str], select: int | str | None, kind: str) -> int:
    listing = ", ".join(name if name.isdecimal() else quoted(name) for name in names[:12])
    listing += ", ..." if len(names) > 12 else ""
    if select is None:
        if len(names) > 1:
            note(
                f"read the first of {len(names)} {kind}s ({listing})",
                remedy(option("select"), " picks another"),
            )
        return 0
    for choices in ([name.casefold() for name in names], list(map(str, range(1, len(names) + 1)))):
        if str(select).casefold() in choices:
            return choices.index(str(select).casefold())
    raise InputError(
        f"there is no {kind} {quoted(select)} among {counted(len(names), kind)}: {listing}"
    )

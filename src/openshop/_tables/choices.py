"""What the user has said about a table, which outranks every guess."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from .._base.errors import InputError, quoted
from .._base.messages import input_error
from .._base.numbers import Number
from .._base.remedies import option
from .._parse.rules import RULES
from .._parse.terms import gist, nearest

VISITS = "visits"
TIMES = ["hours", "from", "until", "slot"]
RESTS = ["break", "break-between"]


def rule_roles(owner: str) -> dict[str, str]:
    """The roles that are rules, each with its rule's name."""
    return {rule.role: rule.name for rule in RULES if rule.role and rule.kind.owner == owner}


ROLES = {
    VISITS: [
        *["job", "work", "machine", "list", "choice", "duration", "rank", "at", "room"],
        *["about", "times", "not-with", "also-needs"],
        *[*TIMES, "day", *rule_roles("job"), "timestamp", "id", "detail", "ignore"],
    ],
    "machines": [
        *["name", "price", "copies", "rentable", "duration", "after", "room", "pool", "compact"],
        *[*TIMES, "day", *RESTS, *rule_roles("machine"), "id", "detail", "ignore"],
    ],
    "jobs": [
        *["name", "not-with", "also-needs"],
        *[*TIMES, "day", *RESTS, *rule_roles("job"), "id", "detail", "ignore"],
    ],
}
ALIASES = {
    VISITS: {"name": "job", "keep": "work", "skip": "ignore", "fixed": "at", "needs": "machine"},
    "machines": {"machine": "name", "building": "place", "skip": "ignore"},
    "jobs": {"job": "name", "skip": "ignore"},
}


class Overrule(NamedTuple):
    label: str
    role: str
    tables: Sequence[str]  # Those that it may be about.
    option: str  # The name of the one that gave it.


class Overrules:
    """One for all the tables of a problem. `unused` has what no table has matched yet."""

    def __init__(self, roles: object = None, ignore: object = None, keep: object = None) -> None:
        left_out, kept = (list(map(str, _each(given))) for given in (ignore, keep))
        if both := set(map(_key, left_out)) & set(map(_key, kept)):
            raise InputError(
                f"{option('ignore')} and {option('keep')} both name {quoted(min(both))}"
            )
        self.unused = [
            *(Overrule(label, "ignore", [VISITS], "ignore") for label in left_out),
            *(Overrule(label, "work", [VISITS], "keep") for label in kept),
            *map(_overrule, listed_roles(roles)),
        ]
        self.by_label: dict[str, list[Overrule]] = {}
        for each in self.unused:
            self.by_label.setdefault(_key(each.label), []).append(each)

    def role(self, table: str, labels: Iterable[str]) -> str | None:
        """Of several, the one that was given last."""
        for label in labels if self.by_label else ():
            if found := [k for k in self.by_label.get(_key(label), ()) if table in k.tables]:
                self.unused = [each for each in self.unused if each not in found]
                return ALIASES[table].get(found[-1].role, found[-1].role)
        return None

    def require_used(self, table: str | None = None) -> None:
        for label, role, tables, name in self.unused:
            if table is None or list(tables) == [table]:
                fitting = f" that can be {quoted(role)}" if name == "role" else ""
                raise input_error(
                    f"no row or column{fitting} is called {quoted(label)}", at=option(name)
                )


def listed_roles(roles: object) -> Iterable[object]:
    return [f"{k}={v}" for k, v in roles.items()] if isinstance(roles, Mapping) else _each(roles)


def _each(given: object) -> Iterable[object]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return given
    return [] if given is None else [given]


def _key(label: str) -> str:
    return " ".join(label.casefold().split())


def _overrule(given: object) -> Overrule:
    """From HEADING=ROLE, perhaps with a table and a colon in front."""
    label, _, stated = str(given).rpartition("=")
    role = "-".join(stated.lower().replace("_", " ").split())
    if not label.strip():
        raise input_error(
            f"{quoted(given)} must be a heading or a number, =, and a role", at=option("role")
        )
    prefix, _, rest = label.partition(":")
    is_aimed = bool(rest) and gist(prefix) in ROLES
    tables = [gist(prefix)] if is_aimed else list(ROLES)
    known = list(dict.fromkeys(each for table in tables for each in ROLES[table]))
    tables = [table for table in tables if role in ROLES[table] or role in ALIASES[table]]
    if not tables:
        raise input_error(
            f"{quoted(stated)} is no role; the nearest is {quoted(nearest(role, known))}, "
            f"among {', '.join(known)}",
            at=option("role"),
        )
    label = (rest if is_aimed else label).strip()
    is_a_position = label.removeprefix("column ").isdecimal()
    return Overrule(label, role, tables[:1] if is_a_position else tables, "role")


class Known(NamedTuple):
    """What the machines table names."""

    names: Mapping[str, str] = {}  # Of machines and pools, each by its gist.
    pools: Mapping[str, int] = {}  # The number of members, by name.


class Choices(NamedTuple):
    overrules: Overrules
    shape: str | None = None
    columns: Sequence[str] | None = None
    decimal: str | None = None
    transpose: bool = False
    has_ranks: bool = False
    is_optional: bool = False
    tick: Number | None = None
    ticks: dict[str, Number] | None = None  # By machine.
    known: Known = Known()
    aliases: Sequence[str] = ()  # Each is such as "Mr Bsoe=Mr Bose", or is "none".
    hours_as: str | None = None  # "clock" or "minutes", for hours such as 5-6.
    start: int | None = None  # Of the day, in minutes from midnight.
    has_days: bool = False  # Whether days are listed, so that a date or weekday names one of them.
    step: Number | None = None
    wants_minutes: bool = False
    can_ask: bool = False  # A program can't answer, so it gets a note where a person is asked.

"""The record of a plan: what people were told, with an identity for each visit that lasts."""

import datetime
from collections.abc import Container, Mapping, Sequence
from typing import Literal, NamedTuple

from .._base.numbers import Number

# A visit is "done" if it took place, and the plan can't hold it any more.
State = Literal["planned", "cancelled", "done"]


class When(NamedTuple):
    """`start` is in working time, and `wall` in minutes from the plan's first midnight."""

    start: Number
    wall: Number | None = None
    date: datetime.date | None = None


class Told(NamedTuple):
    """A visit or a rest as it went out. A rest has either no job or no machines."""

    id: int
    job: str | None
    machines: tuple[str, ...]
    copies: tuple[int, ...]
    when: When
    duration: Number
    about: str | None = None
    room: str | None = None  # None where a record of an earlier release doesn't say.
    rank: int | None = None
    uid: str | None = None  # In calendars. It has one from when it first has a date.
    state: State = "planned"
    is_rest: bool = False
    former: tuple[str, ...] = ()  # The machines that had it once, and must cancel it.
    pause: int = 0  # The minutes of break within it.
    visit: int | None = None  # Its position in the problem. That is not saved.


class Person(NamedTuple):
    key: str
    email: str | None = None


class Record(NamedTuple):
    """`revision` is the SEQUENCE of its calendar entries. Those with no key go by their name."""

    entries: Sequence[Told]
    jobs: Mapping[str, Person] = {}
    machines: Mapping[str, Person] = {}
    rented: Mapping[str, int] = {}
    revision: int = 0
    now: When | None = None

    def people(self, owner: str) -> Mapping[str, Person]:
        return self.jobs if owner == "job" else self.machines

    def visits(self) -> list[Told]:
        """Those that are planned."""
        return [k for k in self.entries if k.state == "planned" and not k.is_rest]


class Uids:
    """New UIDs for calendars. They follow from the names, as those of release 1.2.0 do."""

    def __init__(self, first_day: datetime.date, pooled: Container[str], taken: set[str]) -> None:
        self.first_day, self.pooled, self.taken = first_day, pooled, taken
        self.counts: dict[tuple[object, ...], int] = {}

    def new(self, told: Told, is_listed: bool) -> str:
        from uuid import NAMESPACE_OID, uuid5

        machines = tuple(sorted(name for name in told.machines if name not in self.pooled))
        about = told.about if is_listed else None
        kind: tuple[object, ...] = told.job, machines, about
        if told.is_rest:
            kind = "rest", told.job, told.machines, told.copies
        elif len(machines) == 1 and about is None:
            kind = told.job, machines[0]
        while True:
            self.counts[kind] = number = self.counts.get(kind, -1) + 1
            uid = str(uuid5(NAMESPACE_OID, ascii((self.first_day.isoformat(), *kind, number))))
            if uid not in self.taken:
                return uid

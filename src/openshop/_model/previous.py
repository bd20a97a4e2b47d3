"""The plan that went out before a change: as it was given, and matched to the changed problem."""

import datetime
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .._base.numbers import Number
from .tasks import RestTaken

GONE = -1


class Entry(NamedTuple):
    """A visit by its names. `wall` is its clock time, in minutes from the first midnight.

    A listed visit is read as an entry for each machine that it held. Once it is dropped, it is
    a single entry with all its `machines`.
    """

    job: str
    machine: str
    copy: int
    start: Number
    duration: Number
    wall: Number | None
    about: str | None = None
    machines: tuple[str, ...] = ()
    visit: int | None = None  # Its position in the list of visits, from 0.
    date: datetime.date | None = None


class IssuedRest(NamedTuple):
    """A rest by its owner's name. Its times are as those of an `Entry`."""

    owner: str  # "job" or "machine".
    name: str
    copy: int
    start: Number
    duration: Number
    wall: Number | None = None
    date: datetime.date | None = None


class Issued(NamedTuple):
    """A plan that belongs to no problem yet. `revision` counts how often it was planned again."""

    entries: Sequence[Entry]
    rented: Mapping[str, int]
    revision: int = 0
    rests: Sequence[IssuedRest] = ()


class Booking(NamedTuple):
    """A visit of the previous plan, at `time` in the changed problem's working time.

    `start` is the same in steps, or None where no visit can start at that time any more.
    """

    time: Number
    start: int | None
    steps: int
    copy: int
    wall: Number | None
    machines: tuple[int, ...] = ()  # For a listed visit: what it held, in the order of its needs,
    copies: tuple[int, ...] = ()  # and which copy of each. A machine that is gone is `GONE`.
    date: datetime.date | None = None  # Where days are listed. It may be none of them any more.
    entry: Entry | None = None  # A listed visit by its names, in the form of a dropped one.


class Earlier(NamedTuple):
    """A visit of the previous plan. The booking's machines are in the order that it had them."""

    booking: Booking
    about: str | None
    position: int | None  # In the list, as it was then.
    is_past: bool


class Previous(NamedTuple):
    bookings: Mapping[int, Booking]  # By operation.
    rented: Sequence[int]
    now: int | None = None
    dropped: Sequence[Entry] = ()  # What the problem no longer has.
    revision: int = 0
    departed: Mapping[str, int] = {}  # The machines of past visits that are gone, and their copies.
    rests: Sequence[RestTaken] = ()  # Those whose owner and time the problem still has.

    def past(self) -> dict[int, Booking]:
        """The bookings that began before now."""
        now = self.now or 0
        return {k: b for k, b in self.bookings.items() if b.start is not None and b.start < now}

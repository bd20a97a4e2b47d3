"""The plan that went out before a change: as it was given, and matched to the changed problem."""

import datetime
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .._base.numbers import Number
from .instance import Instance
from .record import Record, Told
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
    record: Record | None = None  # A plan of an earlier release has none.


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
    is_missed: bool = False  # Its time is over, but it didn't take place.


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
    sent: Record | None = None  # With the names that the problem has now.
    ids: Mapping[int, int] = {}  # By operation: the ID of its entry there.
    done: frozenset[int] = frozenset()  # The IDs of the visits that have taken place.
    restored: Sequence[Told] = ()  # Those of them that the problem had lost.

    def past(self) -> dict[int, Booking]:
        """The bookings that began before now."""
        now = self.now or 0
        return {k: b for k, b in self.bookings.items() if b.start is not None and b.start < now}


def outside_hours(instance: Instance, previous: Previous) -> list[tuple[int, int, Number]]:
    """The job, a machine and the start of each past visit that the hours no longer allow.

    Those that were past in the previous plan already are settled.
    """
    rules, visits, result = instance.rules, instance.visits(), []
    settled = previous.sent.now.start if previous.sent and previous.sent.now else 0
    for at, booking in sorted(previous.past().items()) if rules else ():
        assert rules
        job, start = visits[at].job, booking.time
        end = start + instance.time(booking.steps)
        for machine in booking.machines or visits[at].needs:
            hours = filter(None, [rules.job_hours.get(job), rules.machine_hours.get(machine)])
            is_open = all(any(a <= start and end <= b for a, b in k.until(end)) for k in hours)
            if machine != GONE and start >= settled and not is_open:
                result.append((job, machine, start))
                break
    return result

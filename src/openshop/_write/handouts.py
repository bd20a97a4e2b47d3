"""A plan as its people read it, on cards, door lists and letters."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache, cached_property
from itertools import groupby
from typing import NamedTuple

from .._base.errors import printable
from .._base.numbers import Number
from .._model.people import EMAIL
from .._problem import title_of
from .._wording.dates import date_in_words
from .._wording.sentences import labelled
from .overview import Overview
from .rows import Request, Rest, Visit

LIMITS = "max_visits", "max_visitors", "max_days"


class DayList(NamedTuple):
    """The visits and rests of one date. Where no date is known, there is one list for all."""

    date: str
    rows: list[Visit | Rest]


class Handouts:
    """`name` is for an event that has no title and no file."""

    def __init__(self, view: Overview, name: str = "") -> None:
        self.view, self.event = view, printable(title_of(view.problem) or name)
        self._date_at = cache(self._date_of)  # Thousands of visits share a few times.

    def cards(self) -> Iterator[tuple[int, list[Visit]]]:
        """Each job with its visits, by name."""
        names, itineraries = self.view.problem.jobs, self.view.itineraries()
        for job in sorted(range(len(names)), key=lambda job: alphabetical(names[job])):
            yield job, itineraries[job]

    def doors(self) -> Iterator[tuple[int, DayList]]:
        """Each machine's list for each day, by room. Those without a room come last."""
        view, stations = self.view, self.view.stations()

        def place(machine: int) -> tuple[bool, list[str], list[str]]:
            room = view.room(machine)
            return not room, alphabetical(room), alphabetical(view.problem.machines[machine])

        for machine in sorted(range(len(stations)), key=place):
            for day in self.days(stations[machine], "machine", machine):
                yield machine, day

    def days(self, visits: list[Visit], owner: str, index: int) -> list[DayList]:
        """Only those on which this job or machine has a visit."""
        rows = self.view.with_rests(visits, owner, index)
        by_date = groupby(rows, key=lambda row: self._date_at(row.start))
        days = [DayList(day, list(own)) for day, own in by_date]
        return [day for day in days if any(isinstance(row, Visit) for row in day.rows)]

    def _date_of(self, start: Number) -> str:
        clock, first_day = self.view.clock, self.view.words.first_day
        if clock is None or first_day is None:
            return full_date(first_day)
        moment = clock.date_and_time(clock.wall(start), first_day)
        return full_date(moment.date() if moment else None)

    @cached_property
    def event_dates(self) -> str:
        """For somebody who has no visit."""
        dates, first_day = self.view.dates, self.view.words.first_day
        if len(dates) > 2:
            return f"{full_date(dates[0])} to {full_date(dates[-1])}"
        return " and ".join(map(full_date, dates)) or full_date(first_day)

    def name(self, owner: str, index: int) -> str:
        """For a door or a greeting."""
        email = self.view.instance.details(owner).get(index, {}).get(EMAIL, "")
        return without_email(self.view.words.title(owner, index), email)

    def shows_copies(self, machine: int) -> bool:
        """At an event a copy is a seat, and any will do, unless each has rests of its own."""
        view = self.view
        has_copies = bool(view.lane(view.first_lane[machine]).copy)
        return has_copies and (not view.instance.is_event or machine in view.terms.machine_rests)

    def hosts(self, lanes: Iterable[int]) -> list[str]:
        return list(map(self.host, lanes))

    def host(self, lane: int) -> str:
        name, copy, _ = self.view.lane(lane)
        return name + copy if copy and self.shows_copies(self.view.machine_of(lane)) else name

    def others(self, visit: Visit) -> str:
        """Such as "with Fay and Room A", on the list of one of a visit's machines."""
        names = self.hosts(lane for lane in visit.lanes if lane != visit.lane)
        return f"with {labelled(names)}" if names else ""

    def waiting_for(self, job: int) -> list[Request]:
        """No free time would help a request that a limit keeps out."""
        return [k for k in self.view.left_out_of.get(job, ()) if k.cause not in LIMITS]


def without_email(name: str, email: str) -> str:
    """Namesakes are told apart as in "Sam Lee (sam@example.org)"."""
    own, bracket, rest = name.rpartition(" (")
    return own if bracket and rest.casefold() == f"{email})".casefold() else name


def full_date(day: date | None) -> str:
    """Such as "Thu 11 March 2027"."""
    return f"{date_in_words(day)} {day.year}" if day else ""


def alphabetical(name: str) -> list[str]:
    """A key that puts Émile beside Emma, and Room 2 before Room 10."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    parts = re.split("([0-9]+)", re.sub("[\u0300-\u036f]", "", letters))
    parts[1::2] = [digits.zfill(20) for digits in parts[1::2]]
    return parts

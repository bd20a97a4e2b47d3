"""The panel of one person or host: their visits, and their hours as text that can be read back."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from flask import request

from .._base.errors import InputError, printable, quoted
from .._base.numbers import Number, plain
from .._model.clock import DAY, wall_label
from .._model.rules import Span
from .._parse.clock import is_time_of_day
from .._parse.missed import Missed
from .._parse.moments import moment_at
from .._problem import Problem, instance_of
from .._wording.dates import date_in_words
from .._write.letters import Letter, letter_to
from .._write.overview import Overview
from .._write.rows import Request, Visit
from . import forms
from .boards import pools_of
from .state import State


class Person(NamedTuple):
    """`at` is the index in the problem of the plan that is shown."""

    state: State
    owner: str
    at: int

    @staticmethod
    def in_request(state: State) -> Person:
        owner = request.values.get("of", "")
        if state.result is None or owner not in ("job", "machine"):
            raise InputError("pick a name in the timetable")
        names = getattr(state.result.plan.problem, f"{owner}s")
        return Person(state, owner, forms.position("who", len(names)))

    @property
    def view(self) -> Overview:
        return self.state.outputs.summary.view

    @property
    def name(self) -> str:
        return str(getattr(self.view.problem, f"{self.owner}s")[self.at])

    @property
    def problem(self) -> Problem:
        """As the tables stand now."""
        return self.state.event.reading.problem or self.view.problem

    def visits(self) -> list[Visit]:
        if self.owner == "job":
            return [visit for visit in self.view.visits_of_jobs() if visit.job == self.at]
        return [visit for visit in self.view.visits() if visit.machine == self.at]

    def past(self) -> list[tuple[Missed, Visit]]:
        """Those that count as having taken place on the last day that has begun."""
        previous, problem, clock = self.view.solution.previous, self.view.problem, self.view.clock
        past = previous.past() if previous and self.state.event.now else {}
        visits = [visit for visit in self.visits() if visit.position in past]
        if visits and clock and clock.dates:
            today = clock.day_of(max(booking.time for booking in past.values()))
            visits = [visit for visit in visits if clock.day_of(visit.start) == today]
        times = (clock.wall(visit.start) % DAY if clock else visit.start for visit in visits)
        return [
            (Missed(problem.jobs[visit.job], problem.machines[visit.machine], time), visit)
            for visit, time in zip(visits, times, strict=True)
        ]

    def requests(self) -> list[Request]:
        return [each for each in self.view.waiting_list if getattr(each, self.owner) == self.at]

    def letter(self) -> Letter:
        return letter_to(self.view, self.owner, self.at)

    def details(self) -> list[str]:
        """What the tables say of them."""
        details = self.view.instance.details(self.owner).get(self.at, {})
        said = [printable(f"{field}: {text}") for field, text in details.items()]
        if self.owner == "machine":
            said = [self.view.room(self.at), *pools_of(self.view, self.at), *said]
        return list(filter(None, said))

    def spans(self) -> list[Span]:
        instance = instance_of(self.problem)
        names = instance.jobs if self.owner == "job" else instance.machines
        hours = getattr(instance.rules, f"{self.owner}_hours", {})
        own = hours.get(names.index(self.name)) if self.name in names else None
        if own is None:
            return [(0, None)]
        return list(own.until(self.problem.end or 7 * DAY) if own.daily else own.once)

    def hours(self) -> str:
        """Empty if they can come at any time."""
        return "" if self.spans() == [(0, None)] else hours_text(self.problem, self.spans())

    def edits(self) -> list[int]:
        edits = enumerate(self.state.event.edits)
        return [number for number, edit in edits if getattr(edit, self.owner) == self.name]


def without(spans: Sequence[Span], gap: tuple[Number, Number]) -> list[Span]:
    result: list[Span] = []
    for first, last in spans:
        if first < gap[0]:
            result.append((first, gap[0] if last is None else min(last, gap[0])))
        if last is None or last > gap[1]:
            result.append((max(first, gap[1]), last))
    return result


def hours_text(problem: Problem, spans: Sequence[Span]) -> str:
    """Such as "17:00-18:30", or with several days "Tue 9 March 17:00-18:30"."""
    clock = instance_of(problem).clock
    if clock is None:
        return ", ".join(f"{plain(a)}-{'' if b is None else plain(b)}" for a, b in spans)
    if not clock.dates:
        ends = ((clock.label(a), "" if b is None else clock.label(b, True)) for a, b in spans)
        return ", ".join(map("-".join, ends))
    texts = []
    for day, (opens, closes) in enumerate(pairwise((0, *clock.day_ends))):
        for first, last in spans:
            first, last = max(first, opens), closes if last is None else min(last, closes)
            if first < last:
                times = clock.wall(first) - day * DAY, clock.wall(last, True) - day * DAY
                span = f"{wall_label(times[0])}-{wall_label(times[1], is_end=True)}"
                texts.append(f"{_day(problem, day)}{span}")
    return ", ".join(texts)


def time_text(view: Overview, start: Number) -> str:
    """A start, as an edit keeps it."""
    clock = view.clock
    if clock is None:
        return plain(start)
    if not clock.dates:
        return clock.label(start)
    return f"{_day(view.problem, clock.day_of(start))}{wall_label(clock.wall(start) % DAY)}"


def on_a_day(problem: Problem, time: str, other: str) -> str:
    """A time with no day is on the day of the other time, or failing that, today."""
    clock = instance_of(problem).clock
    if not (clock and clock.dates[1:] and is_time_of_day(time)):
        return time
    if other:
        named = (day for day in range(len(clock.dates)) if other.startswith(_day(problem, day)))
        day = next(named, clock.day_of(moment_at(other, "the time", clock)))
        return f"{_day(problem, day)}{time}"
    if date.today() in clock.dates:
        return f"{_day(problem, clock.dates.index(date.today()))}{time}"
    raise InputError(f"{quoted(time)} needs its day too, such as {_day(problem, 0)}{time}")


def _day(problem: Problem, day: int) -> str:
    clock = instance_of(problem).clock
    assert clock
    if len(clock.dates) == 1:
        return ""
    is_its_own = clock.dates.count(clock.dates[day]) == 1
    return f"{date_in_words(clock.dates[day])} " if is_its_own else f"day {day + 1} "

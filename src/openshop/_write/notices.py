"""Who must be told what, after planning again."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._base.errors import called, counted
from .._base.numbers import Number, plain
from .._base.phrases import in_words
from .._model import tally
from .._model.clock import DAY, wall_label
from .._model.previous import Booking, Entry
from .._wording.dates import date_in_words
from .._wording.sentences import labelled
from .overview import Overview


class Notice(NamedTuple):
    """`before` and `after` are empty where there is no visit."""

    who: str
    where: str
    kind: str
    before: str
    after: str

    def __str__(self) -> str:
        if self.kind == "moved":
            return f"moved from {self.before} to {self.after}"
        return f"new, at {self.after}" if self.kind == "new" else f"cancelled, was at {self.before}"


def notices(view: Overview) -> list[Notice]:
    """By name, so that one call or letter covers a person."""
    return sorted(_notices(view), key=lambda notice: notice.who.casefold())


def _notices(view: Overview) -> Iterator[Notice]:
    previous, words = view.solution.previous, view.words
    if previous is None:
        return
    visits, time = view.instance.visits(), view.instance.time

    for at, booking, placement in tally.changed(view.solution):
        visit = visits[at]
        old = _earlier_time(view, booking.time, booking) if booking else ""
        new = words.time(time(placement.start)) if placement else ""
        had = booking.entry.machines if booking and booking.entry else ()
        has = [view.problem.machines[k] for k in placement.machines] if placement else []
        if had and has:
            old, new = old + _with(view, had, has), new + _with(view, has, had)
        where = _held(view, has or had, visit.about) if has or had else words.wanted(visit)
        yield Notice(view.who(visit.job), where, _kind(old, new), old, new)
    for entry in previous.dropped:
        if not _is_past(view, entry.start, entry.wall):
            who = called(words.heading("job"), entry.job)
            where = _held(view, entry.machines or [entry.machine], entry.about)
            yield Notice(who, where, "cancelled", _earlier_time(view, entry.start, entry), "")


def _earlier_time(view: Overview, start: Number, visit: Booking | Entry) -> str:
    """Its date may be none of the plan's any more."""
    if visit.wall is None:
        return plain(start)
    if visit.date and (view.has_days or visit.date != view.words.first_day):
        return f"{date_in_words(visit.date)} {wall_label(visit.wall % DAY)}"
    return view.words.wall_time(visit.wall)


def _held(view: Overview, machines: Sequence[str], about: str | None) -> str:
    return labelled([called(view.words.heading("machine"), name) for name in machines], about)


def _with(view: Overview, machines: Sequence[str], others: Sequence[str]) -> str:
    """Names the machines that a visit holds in only one of the two plans."""
    names = [called(view.words.machine, name) for name in machines if name not in others]
    return f" with {in_words(names)}" if names else ""


def _kind(before: str, after: str) -> str:
    if not before:
        return "new"
    return "moved" if after else "cancelled"


def _is_past(view: Overview, start: Number, wall: Number | None) -> bool:
    previous, clock = view.solution.previous, view.instance.clock
    if not (previous and previous.now):
        return False
    now = view.instance.time(previous.now)
    return wall < clock.wall(now) if clock and wall is not None else start < now


def changes_in_words(told: list[Notice]) -> str:
    if not told:
        return "Nothing changes, so nobody needs to be told."
    kinds = [notice.kind for notice in told]
    counts = [
        f"{counted(kinds.count(kind), 'visit is', 'visits are')} {kind}"
        for kind in ("moved", "cancelled", "new")
        if kind in kinds
    ]
    people = list(dict.fromkeys(notice.who for notice in told))
    unmoved = "" if "moved" in kinds else " No visit is moved."
    return f"{in_words(counts)}.{unmoved} Tell {in_words(people)}."

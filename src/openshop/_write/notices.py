"""Who must be told what, after planning again."""

from collections.abc import Iterator
from typing import NamedTuple

from .._base.errors import called, counted
from .._base.numbers import Number, plain
from .._base.phrases import in_words
from .._model.clock import DAY, wall_label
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
    pairs = view.instance.pairs()
    walls = {pairs[at]: booking.wall for at, booking in previous.bookings.items()}

    def label(time: Number, wall: Number | None) -> str:
        return plain(time) if wall is None else wall_label(wall, False, view.has_days or wall > DAY)

    for job, machine, before, after in view.plan.changes:
        old = "" if before is None else label(before, walls[job, machine])
        new = "" if after is None else words.time(after)
        yield Notice(view.who(job), view.station(machine), _kind(before, after), old, new)
    for entry in previous.dropped:
        if not _is_past(view, entry.start, entry.wall):
            who = called(words.heading("job"), entry.job)
            where = called(words.heading("machine"), entry.machine)
            yield Notice(who, where, "cancelled", label(entry.start, entry.wall), "")


def _kind(before: Number | None, after: Number | None) -> str:
    if before is None:
        return "new"
    return "cancelled" if after is None else "moved"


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

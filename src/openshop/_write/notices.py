"""Who must be told what, after planning again."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from .._base.errors import called, counted, printable
from .._base.numbers import plain
from .._base.phrases import in_words
from .._model.clock import DAY, wall_label
from .._model.record import Told
from .._plan import differences_of
from .._sent.changes import Difference
from .._wording.dates import date_in_words
from .._wording.sentences import labelled
from .overview import Overview

KINDS = "moved", "changed", "cancelled", "new"
MAX_REDATED = 12  # Of the people who are named for having another date.


class Notice(NamedTuple):
    """`before` and `after` are empty where there is no visit."""

    who: str
    where: str
    kind: str
    before: str
    after: str

    def __str__(self) -> str:
        if self.before and self.after:
            return f"{self.kind} from {self.before} to {self.after}"
        return f"new, at {self.after}" if self.after else f"cancelled, was at {self.before}"


def notices(view: Overview, differences: Sequence[Difference] | None = None) -> list[Notice]:
    """By name, so that one call or letter covers a person."""
    chosen = _in_order(view) if differences is None else differences
    found = (notice_of(view, each) for each in chosen)
    return sorted(found, key=lambda notice: notice.who.casefold())


def told_to(view: Overview, owner: str) -> dict[str, list[str]]:
    """For each "job" or "machine" that must be told, a line for each change."""
    lines = defaultdict(list)
    for difference in _in_order(view):
        before, after = difference
        if owner == "job":
            notice = notice_of(view, difference)
            lines[difference.latest.job or ""].append(f"{notice.where}: {notice}")
            continue
        had, has = (told.machines if told else () for told in difference)
        for name in dict.fromkeys(has + had):
            own = Difference(before if name in had else None, after if name in has else None)
            notice = notice_of(view, own)
            lines[name].append(f"{labelled([notice.who], own.latest.about)}: {notice}")
    return dict(lines)


def _in_order(view: Overview) -> list[Difference]:
    return sorted(differences_of(view.plan), key=lambda difference: difference.latest.when.start)


def notice_of(view: Overview, difference: Difference) -> Notice:
    (before, after), told = difference, difference.latest
    who = called(view.words.heading("job"), told.job or "")
    names = [called(view.words.heading("machine"), name) for name in told.machines]
    kind = "moved" if difference.is_moved or difference.has_other_machines else "changed"
    if not (before and after):
        kind = "new" if after else "cancelled"
    old = _described(view, before, after, difference) if before else ""
    new = _described(view, after, before, difference) if after else ""
    return Notice(who, labelled(names, told.about), kind, old, new)


def _described(view: Overview, told: Told, other: Told | None, difference: Difference) -> str:
    """Its time, and whatever else differs between the two plans."""
    parts = [_time(view, told, other)]
    if difference.has_other_length:
        parts.append(f"for {view.words.length(told.duration)}")
    if own := [name for name in told.machines if other and name not in other.machines]:
        parts.append(f"with {in_words([called(view.words.machine, name) for name in own])}")
    if told.room and (difference.has_other_room or difference.before is None):
        parts.append(f"in {printable(told.room)}")
    elif difference.has_other_room:
        parts.append("with no room")
    return " ".join(parts)


def _time(view: Overview, told: Told, other: Told | None) -> str:
    """The date is said wherever it may not go without saying."""
    start, wall, day = told.when
    if wall is None:
        return plain(start)
    is_another_day = other is not None and other.when.date not in (None, day)
    if day and (view.has_days or is_another_day or day != view.words.first_day):
        return f"{date_in_words(day)} {wall_label(wall % DAY)}"
    return view.words.wall_time(wall)


def changes_in_words(view: Overview, told: Sequence[Notice]) -> str:
    if not told:
        return "Nothing changes, so nobody needs to be told."
    kinds = [notice.kind for notice in told]
    counts = [
        f"{counted(kinds.count(kind), 'visit is', 'visits are')} {kind}"
        for kind in KINDS
        if kind in kinds
    ]
    people = list(dict.fromkeys(notice.who for notice in told))
    unmoved = "" if "moved" in kinds else " No visit is moved."
    sentences = f"{in_words(counts)}.{unmoved} Tell {in_words(people)}."
    on_other_dates = notices(view, [k for k in _in_order(view) if k.has_other_date])
    redated = list(dict.fromkeys(notice.who for notice in on_other_dates))
    if not redated:
        return sentences
    whom = "all of them" if len(redated) == len(people) > 1 else in_words(redated, MAX_REDATED)
    return f"{sentences} The date changes for {whom}."

"""When an owner's rests may be taken, given what has begun and what the previous plan said."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .days import Days
from .rules import Rest

Stretch = tuple[int, int]  # A start and an end.


class Owed(NamedTuple):
    """A rest to be planned, and the start that it had. Times are stretched by the nights."""

    length: int
    opens: int
    closes: int
    was: int | None = None


def owed_rests(
    due: Sequence[Rest], had: Sequence[Stretch], past: Sequence[Stretch], days: Days, now: int
) -> list[Owed]:
    """`had` are the owner's previous rests, and `past` its visits that have begun.

    A rest for which those visits leave no room is waived. The rests that have begun are held
    where they were, unless that leaves no room for another.
    """
    rests = [Owed(k.length, days.start(k.opens), days.end(k.closes)) for k in due]
    taken = [*past, *nights(days)]
    rests = [rest for rest in rests if not past or first_free(rest, taken) is not None]
    rests = _with_previous_starts(rests, had, taken)
    begun = {
        at: (rest.was, rest.was + rest.length)
        for at, rest in enumerate(rests)
        if rest.was is not None and rest.was < now
    }
    taken += begun.values()
    if begun and all(at in begun or first_free(k, taken) is not None for at, k in enumerate(rests)):
        for at, (start, end) in begun.items():
            rests[at] = rests[at]._replace(opens=start, closes=end)
    return rests


def not_in_the_past(
    rests: Sequence[Owed], past: Sequence[Stretch], days: Days, now: int
) -> list[Owed]:
    """Each opens no sooner than now, if its span has room for it from then on."""
    taken = [*past, *nights(days)]
    taken += [(k.was, k.was + k.length) for k in rests if k.was is not None and k.was < now]
    later = [rest._replace(opens=max(rest.opens, now)) for rest in rests]
    return [
        rest if rest == late or first_free(late, taken) is None else late
        for rest, late in zip(rests, later, strict=True)
    ]


def _with_previous_starts(
    rests: Sequence[Owed], had: Sequence[Stretch], taken: Sequence[Stretch]
) -> list[Owed]:
    """Each previous rest counts for the one that closes first, of those that it would do for."""
    result, unmatched = list(rests), sorted(range(len(rests)), key=lambda at: rests[at].closes)
    free_from = 0
    for start, end in sorted(had):
        if start < free_from or not is_free((start, end), taken):
            continue
        for at in unmatched:
            length, opens, closes, _ = rests[at]
            if length == end - start and opens <= start and end <= closes:
                result[at], free_from = rests[at]._replace(was=start), end
                unmatched.remove(at)
                break
    return result


def nights(days: Days) -> list[Stretch]:
    return [(first - days.night, first) for first in days.first_moments()[1:]]


def is_free(stretch: Stretch, taken: Iterable[Stretch]) -> bool:
    start, end = stretch
    return all(end <= begins or ends <= start for begins, ends in taken)


def first_free(rest: Owed, taken: Iterable[Stretch]) -> int | None:
    """Its earliest start, or None where it has no room."""
    start = rest.opens
    for begins, ends in sorted(taken):
        if start + rest.length <= begins:
            break
        start = max(start, ends)
    return start if start + rest.length <= rest.closes else None

"""Rests: a stretch of some length without a visit, somewhere between two moments."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import takewhile
from types import MappingProxyType
from typing import Any

from .._base.errors import InputError, quoted
from .._base.limits import MAX_RESTS, MAX_RESTS_OF_ONE
from .._base.messages import input_error
from .._base.notes import note
from .._base.numbers import Number, divided, plain, rounded_up, times
from .._base.phrases import in_words
from .._base.remedies import option, remedy
from .._model.clock import DAY, Clock
from .._model.rules import Rest
from .clock import is_clock_time, no_start, split_day
from .counting import listed
from .days import with_day_numbers
from .durations import duration_at
from .hours import walls_of
from .kind import Kind, Site, Words
from .terms import by_owner

Stated = tuple[Number, Number, Number]  # The length, from and to, in working time.


def _of_two_pools(some: list[Stated], others: list[Stated]) -> list[Stated]:
    """A rest that both pools have is taken once."""
    rests = _in_order((Counter(some) | Counter(others)).elements())
    if len(rests) > MAX_RESTS_OF_ONE:
        raise InputError(f"machine_rests: the limit is {MAX_RESTS_OF_ONE:,} rests for one")
    return rests


def _in_order(rests: Iterable[Stated]) -> list[Stated]:
    return sorted(rests, key=lambda rest: (rest[1], rest[2], rest[0]))


class RestsBy(Kind):
    owner: str

    def __init__(self, owner: str) -> None:
        self.owner, self.joined = owner, _of_two_pools

    def parse(self, given: Any, name: str, site: Site) -> dict[int, list[Stated]] | None:
        if not hasattr(given, "items"):
            raise InputError(
                f"{name} must be {{name: [(length, from, to), ...]}}, not {quoted(given)}"
            )
        reader = _Reader(name, site.clock)
        rests = by_owner(given, name, self.owner, site.names(self.owner), reader.rests)
        if reader.needless:
            note(
                "this rest is not planned where a break, or the time before or after a day, "
                "already gives it",
                at=reader.needless[0],
            )
        if reader.undated:
            way = remedy("for one on each day, list the days with ", option("day"))
            note("a rest with no day holds on the first day only", way, at=reader.undated[0])
        return {at: each for at, each in enumerate(rests) if each} or None

    def require_few(self, value: dict[int, list[Stated]], name: str) -> None:
        require_few_rests(sum(map(len, value.values())), name)

    def times(self, value: dict[int, list[Stated]]) -> Iterable[Number]:
        return {time for rests in value.values() for rest in rests for time in rest}

    def compiled(self, value: dict[int, list[Stated]], site: Site) -> dict[int, tuple[Rest, ...]]:
        names = site.names(self.owner)
        return {
            at: tuple(
                _in_steps(rest, site, f"{self.owner}_rests, {self.owner} {quoted(names[at])}")
                for rest in rests
            )
            for at, rests in value.items()
        }

    def attribute(self, value: Any, compiled: dict[int, Any], site: Site) -> Mapping[str, Any]:
        names = site.names(self.owner)
        return MappingProxyType(
            {
                names[at]: tuple(tuple(times(k, site.step) for k in rest) for rest in rests)
                for at, rests in compiled.items()
            }
        )

    def default(self, site: Site) -> Mapping[str, Any]:
        return MappingProxyType({})

    def described(self, compiled: dict[int, tuple[Rest, ...]], site: Site, words: Words) -> str:
        lengths = {rest.length for rests in compiled.values() for rest in rests}
        length = " to ".join(map(words.steps, sorted({min(lengths), max(lengths)})))
        return f"{length} for {in_words([words.name(self.owner, at) for at in compiled], 4)}"


class _Reader:
    def __init__(self, name: str, clock: Clock | None) -> None:
        self.name, self.clock, self.count = name, clock, 0
        self.needless: list[str] = []  # The places of rests that are kept whatever the plan.
        self.undated: list[str] = []  # Of those with no day, where unlisted days repeat.
        self.longest_pause = cache(_longest_pause)

    def rests(self, given: object, place: str) -> list[Stated]:
        items = listed(given, place)
        if items and all(map(_is_single, items)):
            items = [items]
        result: list[Stated] = []
        for item in items:
            result += self._rest(item, place)
            if len(result) > MAX_RESTS_OF_ONE:
                raise input_error(f"the limit is {MAX_RESTS_OF_ONE:,} rests for one", at=place)
        self.count += len(result)
        require_few_rests(self.count, self.name)
        return _in_order(result)

    def _rest(self, item: object, place: str) -> Iterator[Stated]:
        parts = [] if _is_single(item) else listed(item, place)
        if len(parts) != 3 or not all(k is not None and _is_single(k) for k in parts):
            raise self._no_rest(item, place)
        length, clock, (first, last) = duration_at(parts[0], place), self.clock, parts[1:]
        if not length:
            raise input_error("the length of a rest must be above 0", at=place)
        shown = quoted(f"{first}-{last}")
        first, last = (with_day_numbers(end, place, clock) for end in (first, last))
        if not (is_clock_time(first, clock) or is_clock_time(last, clock)):
            opens, closes = duration_at(first, place), duration_at(last, place)
            _require_room(length, closes - opens, shown, place, clock)
            yield length, opens, closes
            return
        if clock is None:
            raise no_start(f"{shown} has clock times, which need a start", place)
        if clock.has_nights and split_day(str(first))[0] is None:
            self.undated.append(place)
        for begin, end in walls_of(first, last, place, clock):
            if end is None:
                raise self._no_rest(item, place)
            _require_room(length, end - begin, shown, place, clock)
            opens, closes = (max(0, clock.working(wall)) for wall in (begin, end))
            if self.longest_pause(clock, begin, end) >= length:
                self.needless.append(place)
            elif closes - opens < length:
                raise input_error(
                    f"{_a_rest(length, clock)} is longer than the {closes - opens} minutes of "
                    f"working time in {shown}",
                    at=place,
                )
            else:
                yield length, opens, closes

    def _no_rest(self, item: object, place: str) -> InputError:
        example = '[30, "12:00", "14:00"]' if self.clock else "[30, 120, 240]"
        form = f"a rest such as {example}, which is its length, from and to"
        return input_error(f"{quoted(item)} is not {form}", at=place)


def require_few_rests(count: int, name: str) -> None:
    if count > MAX_RESTS:
        raise InputError(f"{name} has more than the limit of {MAX_RESTS:,} rests")


def _is_single(value: object) -> bool:
    return isinstance(value, str) or not isinstance(value, Iterable)


def _a_rest(length: Number, clock: Clock | None) -> str:
    unit = "minute" if clock else "time unit"
    return f"a rest of {plain(length)} {unit}{'' if length == 1 else 's'}"


def _require_room(
    length: Number, room: Number, shown: str, place: str, clock: Clock | None
) -> None:
    if room < 0:
        raise input_error(f"the span {shown} ends before it begins", at=place)
    if room < length:
        raise input_error(f"{_a_rest(length, clock)} is longer than its span {shown}", at=place)


def _longest_pause(clock: Clock, begin: int, end: int) -> int:
    """The longest time between two wall times in which nobody works. No night between counts."""
    opens, closes = (max(0, clock.working(wall)) for wall in (begin, end))
    if opens == closes:
        return end - begin
    inside = takewhile(lambda moment: moment < opens + DAY, clock.pauses(closes))
    breaks = [k for k in inside if k > opens and k not in clock.day_ends]
    before, after = clock.wall(opens) - begin, end - clock.wall(closes, is_end=True)
    return int(max(before, after, *(clock.paused(k - 1, k + 1) for k in breaks)))


def _in_steps(stated: Stated, site: Site, place: str) -> Rest:
    (length, opens, closes), step = stated, site.step
    rest = Rest(rounded_up(length, step), rounded_up(opens, step), divided(closes, step)[0])
    shown = f"{_a_rest(length, site.clock)} between {plain(opens)} and {plain(closes)}"
    if rest.opens + rest.length > rest.closes:
        raise input_error(f"{shown} doesn't fit in steps of {plain(step)}", at=place)
    if site.clock and site.clock.day_ends and not _fits_a_day(rest, site.clock.day_ends, step):
        raise input_error(f"{shown} doesn't fit within any one of the days", at=place)
    return rest


def _fits_a_day(rest: Rest, day_ends: Sequence[int], step: Number) -> bool:
    start = rest.opens
    for day_end in day_ends[bisect_right(day_ends, times(start, step)) :]:
        if start + rest.length <= min(rest.closes, divided(day_end, step)[0]):
            return True
        start = rounded_up(day_end, step)
    return False

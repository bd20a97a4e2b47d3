"""The kinds of rule that an event with requests needs: ranks, limits, moments and places."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import Any, TypeVar

from .._base.errors import InputError, printable, quoted
from .._base.limits import MAX_PLACES_IN_A_TABLE, MAX_RANK
from .._base.messages import Where, input_error
from .._base.numbers import Number, divided, plain, rounded_up, times, whole_at
from .._base.phrases import in_words
from .._model.rules import Pair, Route
from .bare_times import note_bare_time
from .durations import duration_at
from .kind import Kind, Site, Words, by_value
from .moments import moment_at
from .terms import by_owner, no_such, rows_of, with_place

T = TypeVar("T")


def _by_visit(
    given: Any, name: str, site: Site, convert: Callable[[object, str], T]
) -> dict[Pair, T]:
    """From {job: {machine: value}}."""
    jobs, machines = ({each: at for at, each in enumerate(k)} for k in (site.jobs, site.machines))
    visits, result = set(site.pairs()), {}
    for job, row in rows_of(given, name, "{job: {machine: value}}"):
        if job not in jobs:
            raise InputError(f"{name}: {no_such('job', job, site.jobs)}")
        for machine, value in row:
            if machine not in machines:
                raise InputError(f"{name}: {no_such('machine', machine, site.machines)}")
            if value is None:
                continue
            pair, place = (
                (jobs[job], machines[machine]),
                f"{name}, {quoted(job)} at {quoted(machine)}",
            )
            if pair not in visits:
                raise input_error("there is no such visit among the durations", at=place)
            result[pair] = convert(value, place)
    return dict(sorted(result.items()))


def _nested(entries: Iterable[tuple[str, str, object]]) -> Mapping[str, Any]:
    rows: dict[str, dict[str, object]] = {}
    for outer, inner, value in entries:
        rows.setdefault(outer, {})[inner] = value
    return MappingProxyType({name: MappingProxyType(row) for name, row in rows.items()})


def rank_at(value: object, place: Where) -> int:
    value, place = with_place(value, place)
    rank = whole_at(value, place)
    if not 1 <= rank <= MAX_RANK:
        raise input_error(
            f"{rank} is no rank; 1 is the most wanted, and {MAX_RANK} the least", at=place
        )
    return rank


class Ranks(Kind):
    def parse(self, given: Any, name: str, site: Site) -> dict[Pair, int] | None:
        if hasattr(given, "items"):
            return _by_visit(given, name, site, rank_at) or None
        return dict.fromkeys(site.pairs(), rank_at(given, name)) or None

    def attribute(self, value: Any, compiled: dict[Pair, int], site: Site) -> Mapping[str, Any]:
        return _nested((site.jobs[j], site.machines[m], rank) for (j, m), rank in compiled.items())

    def default(self, site: Site) -> Mapping[str, Any]:
        return MappingProxyType({})

    def described(self, compiled: dict[Pair, int], site: Site, words: Words) -> str:
        required = len(site.operations.durations) - len(compiled)
        return (
            f"any visit may be left out, except for {required:,} that must take place"
            if required
            else "any visit may be left out"
        )


def start_in_steps(start: Number, step: Number, place: Where) -> int:
    steps, is_between = divided(start, step)
    if is_between:
        raise input_error(
            f"no visit can start at {plain(start)} in steps of {plain(step)}", at=place
        )
    return steps


class FixedStarts(Kind):
    def parse(self, given: Any, name: str, site: Site) -> dict[Pair, Number] | None:
        def start(value: object, place: str) -> Number:
            return moment_at(value, place, site.clock, is_start=True)

        return _by_visit(given, name, site, start) or None

    def times(self, value: dict[Pair, Number]) -> Iterable[Number]:
        return value.values()

    def compiled(self, value: dict[Pair, Number], site: Site) -> dict[Pair, int]:
        return {pair: start_in_steps(start, site.step, "fixed") for pair, start in value.items()}

    def attribute(self, value: dict[Pair, Number], compiled: Any, site: Site) -> Mapping[str, Any]:
        return _nested((site.jobs[j], site.machines[m], start) for (j, m), start in value.items())

    def default(self, site: Site) -> Mapping[str, Any]:
        return MappingProxyType({})

    def described(self, compiled: dict[Pair, int], site: Site, words: Words) -> str:
        return in_words(
            [f"{words.name('job', j)} at {words.name('machine', m)}" for j, m in compiled], 4
        )


class End(Kind):
    def parse(self, given: Any, name: str, site: Site) -> Number:
        note_bare_time(name, given, site.clock)
        return moment_at(given, name, site.clock)

    def times(self, value: Number) -> Iterable[Number]:
        return [value]

    def compiled(self, value: Number, site: Site) -> int:
        return divided(value, site.step)[0]

    def attribute(self, value: Number, compiled: int, site: Site) -> Number:
        return times(compiled, site.step)

    def described(self, compiled: int, site: Site, words: Words) -> str:
        return words.finish(compiled)


class CountBy(Kind):
    owner: str

    def __init__(self, owner: str, usual: int | None = None, least: int = 0) -> None:
        self.owner, self.usual, self.least = owner, usual, least

    def _count_at(self, value: object, place: Where) -> int:
        if (count := whole_at(value, place)) < self.least:
            raise input_error(f"it must be at least {self.least}", at=place)
        return count

    def parse(self, given: Any, name: str, site: Site) -> dict[int, int] | None:
        counts = enumerate(
            by_owner(given, name, self.owner, site.names(self.owner), self._count_at)
        )
        return {
            at: count for at, count in counts if count is not None and count != self.usual
        } or None

    def attribute(self, value: Any, compiled: dict[int, int], site: Site) -> tuple[int | None, ...]:
        return tuple(compiled.get(at, self.usual) for at in range(len(site.names(self.owner))))

    def default(self, site: Site) -> tuple[int | None, ...]:
        return (self.usual,) * len(site.names(self.owner))

    def described(self, compiled: dict[int, int], site: Site, words: Words) -> str:
        [(count, owners)] = Counter(compiled.values()).most_common(1)
        if owners == len(site.names(self.owner)):
            return f"{count:,} each"
        return by_value({at: f"{k:,} for" for at, k in compiled.items()}, self.owner, words, 4)


class Places(Kind):
    owner: str = "machine"

    def parse(self, given: Any, name: str, site: Site) -> dict[int, str] | None:
        places = by_owner(given, name, self.owner, site.names(self.owner), _place_at)
        return {machine: place for machine, place in enumerate(places) if place} or None

    def attribute(self, value: dict[int, str], compiled: Any, site: Site) -> tuple[str | None, ...]:
        return tuple(map(value.get, range(len(site.machines))))

    def default(self, site: Site) -> tuple[None, ...]:
        return (None,) * len(site.machines)

    def described(self, compiled: dict[int, str], site: Site, words: Words) -> str:
        return in_words(list(map(printable, dict.fromkeys(compiled.values()))))


def _place_at(value: object, place: Where) -> str:
    if isinstance(value, list | tuple | dict):
        raise input_error(f"{quoted(value)} is not the name of a place", at=place)
    return str(value)


Trips = dict[Route | None, Any]


class LengthByRoute(Kind):
    """One length for any two different places, or a table of them."""

    def parse(self, given: Any, name: str, site: Site) -> Trips | None:
        if not hasattr(given, "items"):
            return {None: duration_at(given, name)}
        stated: dict[Route, Number] = {}
        for origin, row in rows_of(given, name, "{place: {place: time}}"):
            for destination, time in row:
                if time is not None:
                    place = f"{name}, from {quoted(origin)} to {quoted(destination)}"
                    stated[origin, destination] = duration_at(time, place)
        if len({place for route in stated for place in route}) > MAX_PLACES_IN_A_TABLE:
            raise InputError(f"{name} has more than the limit of {MAX_PLACES_IN_A_TABLE} places")
        both_ways = {(second, first): time for (first, second), time in stated.items()} | stated
        return {route: both_ways[route] for route in sorted(both_ways)} or None

    def times(self, value: Trips) -> Iterable[Number]:
        return value.values()

    def compiled(self, value: Trips, site: Site) -> Trips:
        return {route: rounded_up(time, site.step) for route, time in value.items()}

    def attribute(self, value: Any, compiled: Trips, site: Site) -> object:
        if None in compiled:
            return times(compiled[None], site.step)
        return _nested((*route, times(k, site.step)) for route, k in compiled.items() if route)

    def described(self, compiled: Trips, site: Site, words: Words) -> str:
        least, most = min(compiled.values()), max(compiled.values())
        return (
            words.steps(most) if least == most else f"{words.steps(least)} to {words.steps(most)}"
        )

"""The kinds of rule whose values are times."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any

from .._base.errors import InputError, quoted
from .._base.limits import MAX_SPANS
from .._base.numbers import Number, divided, exact, rounded_up, times
from .._base.phrases import in_words
from .._model.rules import Hours, merged
from .durations import duration_at
from .hours import parse_hours, stated
from .kind import Kind, Site, Words, by_value
from .moments import Placed
from .terms import by_owner, no_such


class Length(Kind):
    """One length of time for the whole problem."""

    def parse(self, given: Any, name: str, site: Site) -> Number | None:
        return duration_at(given, name) or None

    def times(self, value: Number) -> Iterable[Number]:
        return [value]

    def compiled(self, value: Number, site: Site) -> int:
        return rounded_up(value, site.step)

    def attribute(self, value: Number, compiled: int, site: Site) -> Number:
        return times(compiled, site.step)

    def default(self, site: Site) -> Number:
        return 0

    def described(self, compiled: int, site: Site, words: Words) -> str:
        return words.steps(compiled)


class LengthByMachine(Kind):
    owner: str = "machine"

    def parse(self, given: Any, name: str, site: Site) -> dict[int, Number] | None:
        lengths = by_owner(given, name, self.owner, site.names(self.owner), duration_at)
        return {machine: length for machine, length in enumerate(lengths) if length} or None

    def times(self, value: dict[int, Number]) -> Iterable[Number]:
        return value.values()

    def compiled(self, value: dict[int, Number], site: Site) -> dict[int, int]:
        return {machine: rounded_up(length, site.step) for machine, length in value.items()}

    def attribute(self, value: Any, compiled: dict[int, int], site: Site) -> tuple[Number, ...]:
        return tuple(times(compiled.get(k, 0), site.step) for k in range(len(site.machines)))

    def default(self, site: Site) -> tuple[Number, ...]:
        return (0,) * len(site.machines)

    def described(self, compiled: dict[int, int], site: Site, words: Words) -> str:
        if len(compiled) == len(site.machines) > 1 and len(set(compiled.values())) == 1:
            return words.steps(compiled[0])
        return by_value(
            {at: f"{words.steps(k)} at" for at, k in compiled.items()}, "machine", words
        )


class HoursBy(Kind):
    owner: str

    def __init__(self, owner: str) -> None:
        self.owner = owner

    def parse(self, given: Any, name: str, site: Site) -> dict[int, Hours] | None:
        if not hasattr(given, "items"):
            raise InputError(f"{name} must be {{name: [(from, to), ...]}}, not {quoted(given)}")
        names = site.names(self.owner)
        index, result = {each: at for at, each in enumerate(names)}, {}
        spans = parsed = 0
        busy = set(site.operations.job_of if self.owner == "job" else site.operations.machine_of)
        for key, value in given.items():
            if str(key) not in index:
                raise InputError(f"{name}: {no_such(self.owner, str(key), names)}")
            if value is None:
                continue
            if isinstance(value, Placed) and index[str(key)] not in busy:
                value = value._replace(is_needed=False)
            spans += len(value) if isinstance(value, list | tuple) else 1
            require_few_spans(spans, name)
            place = f"{name}, {self.owner} {quoted(key)}"
            result[index[str(key)]] = hours = parse_hours(value, place, site.clock)
            parsed += len(hours.once)  # On listed days, one text may make many.
            require_few_spans(parsed, name)
        return dict(sorted(result.items())) or None

    def require_few(self, value: dict[int, Hours], name: str) -> None:
        require_few_spans(sum(len(hours.once) for hours in value.values()), name)

    def times(self, value: dict[int, Hours]) -> Iterable[Number]:
        return {edge for hours in value.values() for span in hours.once for edge in span if edge}

    def compiled(self, value: dict[int, Hours], site: Site) -> dict[int, Hours]:
        return {at: rounded_inward(hours, site.step) for at, hours in value.items()}

    def attribute(self, value: Any, compiled: dict[int, Hours], site: Site) -> Mapping[str, Any]:
        names = site.names(self.owner)
        return MappingProxyType({names[at]: stated(k, site.clock) for at, k in compiled.items()})

    def default(self, site: Site) -> Mapping[str, Any]:
        return MappingProxyType({})

    def described(self, compiled: dict[int, Hours], site: Site, words: Words) -> str:
        return f"set for {in_words([words.name(self.owner, at) for at in compiled])}"


def require_few_spans(count: int, name: str) -> None:
    if count > MAX_SPANS:
        raise InputError(f"{name} has more than the limit of {MAX_SPANS:,} spans")


def rounded_inward(hours: Hours, step: Number) -> Hours:
    spans = []
    for first, last in hours.once:
        first = exact(times(rounded_up(first, step), step))
        last = None if last is None else exact(times(divided(last, step)[0], step))
        if last is None or first < last:
            spans.append((first, last))
    return hours._replace(once=tuple(merged(spans)))

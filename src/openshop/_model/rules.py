"""What a plan with whole visits must keep to."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from .._base.numbers import Number

Span = tuple[Number, Number | None]  # From and to, in working time. None is no end.
Pair = tuple[int, int]  # A job and a machine.
Route = tuple[str, str]  # From one place to another.


class Hours(NamedTuple):
    """When a job or machine is available. Unlike the other rules, these are not in steps.

    `daily` has the first day's spans, which may lie before 0. They repeat every `day`.
    """

    once: tuple[Span, ...]
    daily: tuple[tuple[int, int], ...] = ()
    day: int = 0

    def until(self, end: Number) -> list[tuple[Number, Number]]:
        """The spans between 0 and a moment, in order. No two touch."""
        days = range(int(end) // self.day + 2) if self.daily else ()
        repeats = [(a + k * self.day, b + k * self.day) for k in days for a, b in self.daily]
        clipped = [
            (max(first, 0), end if last is None else min(last, end))
            for first, last in merged([*self.once, *repeats])
        ]
        return [(first, last) for first, last in clipped if first < last]


class Rest(NamedTuple):
    """A stretch of this length, somewhere between two moments, has no visit. In steps."""

    length: int
    opens: int
    closes: int


class Part(NamedTuple):
    """One rule, or the part of it that is about one job or machine."""

    name: str
    owner: int | None = None

    @property
    def is_of_a_job(self) -> bool:
        return self.name in ("job_hours", "max_visits", "never", "job_rests", "max_days")


class Rules(NamedTuple):
    """Each field is named as its argument of `Problem`. Times are in steps.

    Jobs and machines that are missing from a mapping have no such rule.
    """

    job_hours: Mapping[int, Hours] = {}
    machine_hours: Mapping[int, Hours] = {}
    changeover: Mapping[int, int] = {}
    travel: int = 0
    order: Mapping[int, frozenset[int]] = {}  # Every source that comes first, directly or not.
    ranks: Mapping[Pair, int] = {}  # These visits are requests, and may be left out.
    end: int | None = None
    min_visits: Mapping[int, int] = {}  # A job that is missing has 1.
    max_visits: Mapping[int, int] = {}
    max_visitors: Mapping[int, int] = {}
    fixed: Mapping[Pair, int] = {}
    places: Mapping[int, str] = {}
    travel_between: Mapping[Route | None, int] = {}  # None is any two different places.
    each_time: Mapping[int, Literal["same", "different"]] = {}  # By the index of a pool.
    never: Mapping[int, frozenset[int]] = {}  # By job, the machines that no pool gives it.
    job_rests: Mapping[int, tuple[Rest, ...]] = {}
    machine_rests: Mapping[int, tuple[Rest, ...]] = {}
    min_visitors: Mapping[int, int] = {}
    compact: frozenset[int] = frozenset()
    max_days: Mapping[int, int] = {}

    def longest_gap(self) -> int:
        """The most that two visits can be kept apart, hours aside."""
        travel = max([self.travel, *self.travel_between.values()])
        return travel + max(self.changeover.values(), default=0)

    def only(self, parts: Iterable[Part]) -> "Rules":
        kept: dict[str, Any] = {"places": self.places}  # They only give names to machines.
        for name, owner in parts:
            if owner is None:
                kept[name] = getattr(self, name)
            else:
                kept.setdefault(name, {})[owner] = getattr(self, name)[owner]
        return Rules(**kept)


NO_RULES = Rules()
BREAKS = Part("breaks")  # They belong to the clock, but can be one side of a conflict too.
TIME_LEFT = Part("now")  # So can the time now, when planning again.


def merged(spans: Iterable[Span]) -> Sequence[Span]:
    """In order, and joined where they touch or overlap."""
    result: list[Span] = []
    for first, last in sorted(spans, key=lambda span: span[0]):
        if not result or (result[-1][1] is not None and result[-1][1] < first):
            result.append((first, last))
        elif result[-1][1] is not None:
            result[-1] = result[-1][0], None if last is None else max(last, result[-1][1])
    return result

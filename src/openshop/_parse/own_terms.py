"""What each listed visit says for itself: its rank, its fixed start and its hours."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any

from .._base.errors import InputError, quoted
from .._base.lazy import Brief
from .._base.messages import input_error
from .._base.numbers import Number
from .._model.instance import Instance
from .._model.rules import Hours
from .._model.visits import Listing, VisitTerms
from .event_kinds import rank_at, start_in_steps
from .hours import parse_hours, stated
from .kind import Site
from .moments import moment_at
from .pools import with_visits
from .terms import no_such, rows_of
from .time_kinds import require_few_spans, rounded_inward


class OwnTerms:
    """By the index of a visit, checked, and in the user's numbers.

    The arguments `ranks` and `fixed` fill in what a visit leaves open.
    """

    def __init__(self, listing: Listing, site: Site, given: Mapping[str, Any]) -> None:
        self.listing, self.site = listing, site
        self.ranks: dict[int, int] = {}
        self.starts: dict[int, Number] = {}
        self.hours: dict[int, Hours] = {}
        self._add_ranks(given["ranks"])
        self._add_starts(given["fixed"])
        spans = 0
        for index, visit in enumerate(listing.stated):
            if visit.rank is not None:
                self.ranks[index] = rank_at(visit.rank, listing.place(index, "rank"))
            if visit.at is not None:
                self.starts[index] = moment_at(
                    visit.at, listing.place(index, "at"), site.clock, True
                )
            if visit.hours is not None:
                self.hours[index] = parse_hours(
                    visit.hours, listing.place(index, "hours"), site.clock
                )
                spans += len(self.hours[index].once)
                require_few_spans(spans, "the list of visits")

    def _add_ranks(self, given: Any) -> None:
        if hasattr(given, "items"):
            for indices, value, place in self._named(given, "ranks"):
                rank = rank_at(value, place)
                self.ranks |= {index: min(rank, self.ranks.get(index, rank)) for index in indices}
        elif given is not None:
            self.ranks = dict.fromkeys(range(len(self.listing.needs)), rank_at(given, "ranks"))

    def _add_starts(self, given: Any) -> None:
        for indices, value, place in () if given is None else self._named(given, "fixed"):
            if len(indices) > 1:
                raise input_error(
                    f"there are {len(indices)} such visits; give one of them its own `at`", at=place
                )
            start = moment_at(value, place, self.site.clock, is_start=True)
            if self.starts.setdefault(indices[0], start) != start:
                raise input_error("that visit has another start under its other need", at=place)

    def _named(self, given: Any, name: str) -> Iterator[tuple[list[int], object, str]]:
        """From {job: {need: value}}: the job's visits with that need, the value, and its place."""
        visits, jobs = defaultdict(list), set(self.site.jobs)
        for index, visit in enumerate(self.listing.stated):
            for need in set(visit.needs):
                visits[visit.job, need].append(index)
        for job, row in rows_of(given, name, "{job: {machine: value}}"):
            if job not in jobs:
                raise InputError(f"{name}: {no_such('job', job, self.site.jobs)}")
            for need, value in row:
                place = f"{name}, {quoted(job)} at {quoted(need)}"
                if value is None:
                    continue
                if (job, need) not in visits:
                    raise input_error("there is no such visit in the list", at=place)
                yield visits[job, need], value, place

    def times(self) -> set[Number]:
        """Those that the step must divide."""
        edges = {k for hours in self.hours.values() for span in hours.once for k in span if k}
        return edges.union(self.starts.values())

    def added_to(self, instance: Instance) -> Instance:
        operations, step, visits = instance.operations, instance.step, []
        for index, needs in enumerate(self.listing.needs):
            job, steps = operations.job_of[index], operations.durations[index]
            rank, at, hours = self.ranks.get(index), None, self.hours.get(index)
            if index in self.starts:
                rank, at = None, start_in_steps(self.starts[index], step, self.listing.place(index))
            if hours is not None:
                hours = rounded_inward(hours, step)
            about = self.listing.stated[index].about
            visits.append(VisitTerms(job, needs, steps, about, rank, at, hours))
        fixed_ranks = {index: self.ranks[index] for index in self.starts if index in self.ranks}
        is_event = instance.is_event or any(self.ranks.values())
        instance = instance._replace(fixed_ranks=fixed_ranks, is_event=is_event)
        return with_visits(instance, visits, self.listing)

    def attributes(self, instance: Instance) -> dict[str, Any]:
        """As `Problem` shows them. Given back to `Problem`, they make the same visits."""
        visits = tuple(
            stated_visit._replace(
                duration=instance.time(visit.steps),
                rank=visit.rank,
                at=None if visit.at is None else instance.time(visit.at),
                hours=None if visit.hours is None else stated(visit.hours, instance.clock),
            )
            for stated_visit, visit in zip(self.listing.stated, instance.visits(), strict=True)
        )
        name = instance.machines.__getitem__
        pools = {pool.name: tuple(map(name, pool.members)) for pool in instance.pools}
        return {"visits": Brief(visits), "pools": MappingProxyType(pools)}

"""A plan of whole visits, as one record for each, whichever way the problem lists them."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from .._base.phrases import in_words
from .claim import Answer
from .identity import Group, groups_of


class Stay(NamedTuple):
    """A visit that takes place. `needs`, `machines` and `copies` go together."""

    visit: int
    job: int
    start: int
    end: int
    needs: tuple[int, ...]
    machines: tuple[int, ...]
    copies: tuple[int, ...]


class Stage(NamedTuple):
    """For the order: the machine and pools that a visit counts as being at, and those before."""

    sources: set[int]
    predecessors: set[int]


class Visits:
    """Every list is in order of start. No rule holds for a visit that has begun."""

    def __init__(self, answer: Answer) -> None:
        self.answer, self.instance, self.rules = answer, answer.instance, answer.rules
        self.terms = self.instance.visits()
        self.past = answer.past
        self.has_copies = answer.copies is not None
        self._copies = answer.copies if self.has_copies else answer.first_free_copies()
        stays = map(self._stay, groups_of(answer, self.terms))
        self.all = sorted(stays, key=attrgetter("start"))
        self.to_come = [stay for stay in self.all if stay.start >= answer.now]
        self.of_job: dict[int, list[Stay]] = defaultdict(list)
        self.of_machine: dict[int, list[Stay]] = defaultdict(list)
        for stay in self.all:
            self.of_job[stay.job].append(stay)
            for machine in stay.machines:
                self.of_machine[machine].append(stay)
        self._stage_at = cache(self._stage)
        self._pools_with: dict[int, list[int]] = defaultdict(list)
        for source, pool in enumerate(self.instance.pools, len(self.instance.machines)):
            for machine in pool.members:
                self._pools_with[machine].append(source)

    def _stay(self, group: Group) -> Stay:
        answer, (visit, segments) = self.answer, group
        machines = tuple([answer.machines[index] for index in segments])
        copies = tuple([self._copies[index] for index in segments])
        needs = self.terms[visit].needs
        if visit in self.past and self.past[visit].machines:
            # It may have had other needs.
            met = dict(zip(self.past[visit].machines, needs, strict=False))
            needs = tuple(met.get(machine, machine) for machine in machines)
        start, end = answer.starts[segments[0]], answer.ends[segments[0]]
        return Stay(visit, self.terms[visit].job, start, end, needs, machines, copies)

    def on_copies(self, machine: int) -> dict[int, list[Stay]]:
        """By copy, without the past visits to copies that are gone."""
        lanes = defaultdict(list)
        for stay in self.of_machine.get(machine, ()):
            lanes[stay.copies[stay.machines.index(machine)]].append(stay)
        return {copy: own for copy, own in lanes.items() if copy < self.answer.available[machine]}

    def _lead(self, machines: Sequence[int]) -> int:
        """A visit is where its first machine with a place is, or else at its first machine."""
        for at, machine in enumerate(machines):
            if machine in self.rules.places:
                return at
        return 0

    def location(self, stay: Stay) -> int:
        return stay.machines[self._lead(stay.machines)]

    def travel(self, first: Stay, second: Stay) -> int:
        if not self.rules.travel_between:
            return self.rules.travel
        return self.instance.travel(self.location(first), self.location(second))

    def stage(self, stay: Stay) -> Stage:
        at = self._lead(stay.machines)
        return self._stage_at(stay.needs[at], stay.machines[at])

    def _stage(self, need: int, machine: int) -> Stage:
        pools = self._pools_with.get(machine, ()) if need == machine else [need]
        sources = {machine, *pools}
        return Stage(sources, {k for source in sources for k in self.rules.order.get(source, ())})

    def name(self, visit: int, sources: Sequence[int]) -> str:
        """Such as "Ann on Scan", or "Ann on Oak and Room A (visit 3)"."""
        where = in_words(list(map(self.answer.source, sources)), 10)
        number = "" if self.instance.listed is None else f" (visit {visit + 1})"
        return f"{self.answer.job(self.terms[visit].job)} on {where}{number}"

    def when(self, stay: Stay) -> str:
        start, end = self.answer.time(stay.start), self.answer.time(stay.end)
        return f"{self.name(stay.visit, stay.machines)}, from {start} to {end},"

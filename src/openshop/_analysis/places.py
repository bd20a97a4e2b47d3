"""Where one visit could go, or with which it could swap, while all others stay.

This looks at hours, breaks, days and clashes. A search has the last word on the other rules.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._model import tally
from .._model.instance import Instance
from .._model.placed import Placed, placed
from .._model.rules import NO_RULES, Hours
from .._model.solution import Solution

Lane = tuple[int, int]  # A machine and a copy.
REST = -1


class Place(NamedTuple):
    """`swap` is the visit that is there now."""

    lane: Lane
    start: int
    swap: Placed | None = None


class Places:
    """For a plan of whole visits. Times are in steps."""

    def __init__(self, instance: Instance, solution: Solution) -> None:
        self.instance, self.rules, self.terms = (
            instance,
            instance.rules or NO_RULES,
            instance.visits(),
        )
        self.copies = instance.copies(solution.rented)
        self.now = (solution.previous and solution.previous.now) or 0
        self.placed = {each.visit: each for each in placed(instance, solution)}
        self.of_lane: dict[Lane, list[Placed]] = defaultdict(list)
        self.of_job: dict[int, list[Placed]] = defaultdict(list)
        for each in self.placed.values():
            self.of_job[each.job].append(each)
            for lane in zip(each.machines, each.copies, strict=True):
                self.of_lane[lane].append(each)
        for owner, who, copy, start, length in solution.rests:
            rest = Placed(REST, who, None, start, start + length, (), ())
            (self.of_job[who] if owner == "job" else self.of_lane[who, copy]).append(rest)

    def of(self, visit: int, machine: int | None, starts: Iterable[int]) -> Iterator[Place]:
        """`machine` is the one of its machines that may be changed for another member."""
        own = self.placed.get(visit)
        need = own.machines.index(machine) if own and machine in own.machines else 0
        lanes = [(k, copy) for k in self._members(visit, need) for copy in range(self.copies[k])]
        here = own and ((own.machines[need], own.copies[need]), own.start)
        for start in starts:
            for lane in lanes if self._suits(visit, start, {visit}) else ():
                is_here = here and (lane[0], start) == (here[0][0], here[1])  # On any copy.
                if not is_here and self._has_machines(visit, need, lane, start, {visit}):
                    yield Place(lane, start)
        for lane in lanes if here else ():
            for other in self.of_lane[lane]:
                if here and self._can_swap(visit, need, here[0], other, lane):
                    yield Place(lane, other.start, other)

    def _members(self, visit: int, need: int) -> list[int]:
        """Those that could meet this need, while the job's other needs keep theirs."""
        terms = self.terms[visit]
        source = terms.needs[need]
        members, pool = (
            tally.candidates(self.instance, terms.job, source),
            self.instance.pool_of(source),
        )
        if pool is None:
            return members
        beside, of_pool = set(), set()
        for each in self.of_job[terms.job]:
            for at, machine in enumerate(each.machines):
                if (each.visit, at) == (visit, need):
                    continue
                if each.visit == visit:
                    beside.add(machine)
                if self.terms[each.visit].needs[at] == source:
                    of_pool.add(machine)
        rule = self.rules.each_time.get(pool)
        if rule == "same" and of_pool:
            members = [k for k in members if k in of_pool]
        barred = beside | of_pool if rule == "different" else beside
        return [k for k in members if k not in barred]

    def _can_swap(self, visit: int, need: int, here: Lane, other: Placed, there: Lane) -> bool:
        if other.visit in (REST, visit) or other.start < self.now:
            return False
        own = self.placed[visit]
        is_alike = (own.job, own.about) == (other.job, other.about)
        if is_alike or (own.start, here[0]) == (other.start, there[0]):  # Nothing would change.
            return False
        both, start = {visit, other.visit}, own.start
        its_need = other.machines.index(there[0])
        return (
            here[0] in self._members(other.visit, its_need)
            and self._suits(visit, other.start, both)
            and self._suits(other.visit, start, both)
            and self._has_machines(visit, need, there, other.start, both)
            and self._has_machines(other.visit, its_need, here, start, both)
            and self._are_apart(own, other, here, there)
        )

    def _are_apart(self, own: Placed, other: Placed, here: Lane, there: Lane) -> bool:
        """Once they are swapped. Of two unlike lengths, the longer may reach into the other."""
        mine = set(zip(own.machines, own.copies, strict=True)) - {here} | {there}
        its = set(zip(other.machines, other.copies, strict=True)) - {there} | {here}
        gaps = [self.rules.changeover.get(machine, 0) for machine, _ in mine & its]
        if own.job == other.job:
            gaps.append(self.rules.travel)
        moved = other._replace(start=own.start, end=own.start + other.end - other.start)
        end = other.start + own.end - own.start
        return not gaps or _is_free([moved], other.start, end, max(gaps))

    def _suits(self, visit: int, start: int, leaving: set[int]) -> bool:
        """Whether the day and the job allow it."""
        terms, rules, clock, time = (
            self.terms[visit],
            self.rules,
            self.instance.clock,
            self.instance.time,
        )
        end = start + terms.steps
        if start < self.now or (rules.end is not None and end > rules.end):
            return False
        if clock and clock.paused(time(start), time(end)):
            return False
        others = [each for each in self.of_job[terms.job] if each.visit not in leaving]
        if clock and clock.dates and terms.job in rules.max_days:
            days = {clock.day_of(time(k.start)) for k in others if k.visit != REST}
            if len(days | {clock.day_of(time(start))}) > rules.max_days[terms.job]:
                return False
        is_there = all(
            self._is_open(k, start, end) for k in (terms.hours, rules.job_hours.get(terms.job))
        )
        return is_there and _is_free(others, start, end, rules.travel)

    def _has_machines(
        self, visit: int, need: int, lane: Lane, start: int, leaving: set[int]
    ) -> bool:
        own, terms = self.placed.get(visit), self.terms[visit]
        for at in range(len(terms.needs)):
            if at == need:
                lanes = [lane]
            else:
                machines = [own.machines[at]] if own else self._members(visit, at)
                lanes = [(k, copy) for k in machines for copy in range(self.copies[k])]
            if not any(self._takes(each, start, start + terms.steps, leaving) for each in lanes):
                return False
        return True

    def _takes(self, lane: Lane, start: int, end: int, leaving: set[int]) -> bool:
        others = (each for each in self.of_lane[lane] if each.visit not in leaving)
        is_free = _is_free(others, start, end, self.rules.changeover.get(lane[0], 0))
        return is_free and self._is_open(self.rules.machine_hours.get(lane[0]), start, end)

    def _is_open(self, hours: Hours | None, start: int, end: int) -> bool:
        first, last = self.instance.time(start), self.instance.time(end)
        return hours is None or any(a <= first and last <= b for a, b in hours.until(last))


def _is_free(others: Iterable[Placed], start: int, end: int, gap: int) -> bool:
    """A rest needs no gap."""
    spans = ((k.start, k.end) if k.visit == REST else (k.start - gap, k.end + gap) for k in others)
    return all(last <= start or end <= first for first, last in spans)

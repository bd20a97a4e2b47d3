"""Where a further request would fit, with every visit and every rest left where it is."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from .._base.numbers import rounded_up
from .._model.rules import Hours
from .._model.visits import VisitTerms
from .hours import is_open
from .matching import complete_matching
from .needs import each_time
from .rests import Stretch, rests_in
from .visits import Stay, Visits

Options = Sequence[Sequence[int]]  # For each need, the machines that may meet it.
Edges = list[int]  # The beginning and the end of each taken stretch, one after another.


class Vacancies:
    """A request could start when something else ends or opens."""

    def __init__(self, visits: Visits) -> None:
        self.visits, self.answer = visits, visits.answer
        self.instance, self.rules = visits.instance, visits.rules
        self.rests = rests_in(visits)
        self.lanes = [list(self._lanes(k)) for k in range(len(self.instance.machines))]

    def _lanes(self, machine: int) -> Iterator[tuple[Edges, Edges]]:
        """When it is full, and when it rests. Copies that have no rests can swap their visits."""
        count, by_copy = self.answer.available[machine], self.visits.on_copies(machine)

        def held(stays: Iterable[Stay]) -> list[Stretch]:
            return [(stay.start, self.answer.free_again(machine, stay.end)) for stay in stays]

        if machine in self.rules.machine_rests:
            for (kind, who, copy), rests in self.rests.items():
                if (kind, who) == ("machine", machine):
                    yield _full(held(by_copy.get(copy, ())), 1), _full(rests, 1)
        elif count:
            yield _full(held(stay for own in by_copy.values() for stay in own), count), []

    def first_for(self, at: int) -> Stay | None:
        visit = self.visits.terms[at]
        route = self.visits.of_job.get(visit.job, [])
        if len(route) >= self.rules.max_visits.get(visit.job, len(route) + 1):
            return None
        options = [self._members(visit, need, route) for need in visit.needs]
        for start in self._starts(visit, options, route) if all(options) else ():
            end = start + visit.steps
            if not self._can_come(visit, start, end, route):
                continue
            free = [[k for k in each if self._is_free(k, start, end)] for each in options]
            for machines in self._choices(free) if all(free) else ():
                stay = Stay(at, visit.job, start, end, visit.needs, machines, ())
                if all(self._is_apart(stay, other) for other in route):
                    return stay
        return None

    def _members(self, visit: VisitTerms, need: int, route: list[Stay]) -> list[int]:
        members, rule = self.instance.members(need), each_time(self.visits, need)
        barred = set[int]()
        if self.instance.pool_of(need) is not None:
            barred.update(self.rules.never.get(visit.job, ()))
        had = {m for k in route for n, m in zip(k.needs, k.machines, strict=True) if n == need}
        if rule == "different":
            barred |= had
        elif rule == "same":
            is_twice = visit.needs.count(need) > 1
            barred.update(machine for machine in members if is_twice or had - {machine})
        return [k for k in members if k not in barred and not self._is_at_limit(k)]

    def _is_at_limit(self, machine: int) -> bool:
        visitors = len(self.visits.of_machine.get(machine, ()))
        return visitors >= self.rules.max_visitors.get(machine, visitors + 1)

    def _starts(self, visit: VisitTerms, options: Options, route: list[Stay]) -> list[int]:
        answer, instance, clock = self.answer, self.instance, self.instance.clock
        machines = {machine for each in options for machine in each}
        starts = {answer.now, *answer.nights}
        starts.update(end for _, end in self.rests.get(("job", visit.job, 0), ()))
        for machine in machines:
            for full, resting in self.lanes[machine]:
                starts.update(full[1::2], resting[1::2])
            starts.update(k.end + instance.travel(self.visits.location(k), machine) for k in route)
        everyone = [visit.hours, self.rules.job_hours.get(visit.job)]
        all_hours = list(filter(None, [*everyone, *map(self.rules.machine_hours.get, machines)]))
        openings = [first for hours in all_hours for first, _ in hours.once]
        # Two days show every daily opening.
        margin = 2 * len(clock.open) if clock and not clock.day_ends else 1
        latest = max([instance.time(max(starts)), *openings]) + margin
        openings += [first for hours in all_hours for first, _ in hours.until(latest)]
        openings += clock.pauses(latest) if clock else ()
        starts.update(rounded_up(moment, instance.step) for moment in openings)
        return sorted(start for start in starts if start >= answer.now)

    def _can_come(self, visit: VisitTerms, start: int, end: int, route: list[Stay]) -> bool:
        """Whatever machines it gets."""
        answer, rules, instance = self.answer, self.rules, self.instance
        taken = [(k.start, k.end) for k in route] + [*self.rests.get(("job", visit.job, 0), ())]
        if any(first < end and start < last for first, last in taken):
            return False
        if (rules.end is not None and end > rules.end) or not answer.is_within_a_day(start, end):
            return False
        if visit.job in rules.max_days:
            days = {answer.day(stay.start) for stay in route}
            if answer.day(start) not in days and len(days) >= rules.max_days[visit.job]:
                return False
        if instance.clock and instance.clock.paused(instance.time(start), instance.time(end)):
            return False
        both = visit.hours, rules.job_hours.get(visit.job)
        return all(self._is_open(hours, start, end) for hours in both)

    def _is_open(self, hours: Hours | None, start: int, end: int) -> bool:
        return hours is None or is_open(hours, self.instance.time(start), self.instance.time(end))

    def _is_free(self, machine: int, start: int, end: int) -> bool:
        ready = self.answer.free_again(machine, end)
        return any(
            _is_clear(full, start, ready) and _is_clear(resting, start, end)
            for full, resting in self.lanes[machine]
        ) and self._is_open(self.rules.machine_hours.get(machine), start, end)

    def _choices(self, options: Options) -> Iterator[tuple[int, ...]]:
        """A different machine for each need: one choice for each machine that it could be at."""
        places = self.rules.places
        placeless = [[k for k in each if k not in places] for each in options]
        for at, each in enumerate(options):
            for machine in each:
                if machine in places or at == 0:
                    later = (options if machine in places else placeless)[at + 1 :]
                    if machines := complete_matching([*placeless[:at], [machine], *later]):
                        yield machines

    def _is_apart(self, stay: Stay, other: Stay) -> bool:
        visits = self.visits
        first, second = (stay, other) if stay.start < other.start else (other, stay)
        arrival = self.answer.after_gap(first.end, visits.travel(first, second))
        if arrival > second.start:
            return False
        return not visits.stage(first).predecessors & visits.stage(second).sources


def _full(stretches: Iterable[Stretch], copies: int) -> Edges:
    """When these take up all the copies."""
    changes = Counter[int]()
    for start, end in stretches:
        changes[start] += 1
        changes[end] -= 1
    edges, used = list[int](), 0
    for moment in sorted(changes):
        used += changes[moment]
        was_full = len(edges) % 2 == 1
        if (used >= copies) != was_full:
            edges.append(moment)
    return edges


def _is_clear(edges: Edges, start: int, end: int) -> bool:
    at = bisect_right(edges, start)
    starts_inside = at % 2 == 1
    return not starts_inside and (at == len(edges) or end <= edges[at])

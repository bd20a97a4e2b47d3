"""Faults in the input that only show when two rules are put together."""

from collections import defaultdict
from itertools import combinations

from .._base.errors import InputError, quoted
from .._base.limits import MAX_SEPARATE_COPIES
from .._base.messages import Place, back_in, current_sources, input_error
from .._base.numbers import plain
from .._base.phrases import in_words
from .._model.instance import Instance
from .._model.rules import Rules
from .._model.visits import Listing
from .kind import site_of
from .rests import require_few_rests
from .terms import no_such


def require_consistent(instance: Instance, rules: Rules, listing: Listing | None) -> None:
    places = list(dict.fromkeys(map(instance.place, range(len(instance.machines)))))
    named = {place for route in rules.travel_between if route for place in route}
    if unknown := named.difference(places):
        raise InputError(f"travel_between: {no_such('place', min(unknown), places)}")
    copies = instance.copies(instance.rentable)
    for machine in sorted({*rules.machine_rests, *rules.compact}):
        if instance.owned[machine] > MAX_SEPARATE_COPIES:
            raise InputError(
                f"machine {quoted(instance.machines[machine])} has too many copies for rests or "
                f"for compact: the limit is {MAX_SEPARATE_COPIES:,}"
            )
    rests = sum(copies[machine] * len(each) for machine, each in rules.machine_rests.items())
    require_few_rests(rests, "machine_rests, counted for each copy,")
    if rules.fixed or instance.listed:
        _Appointments(instance, rules, listing).require_possible()


class _Appointments:
    """The visits with a fixed start, by index. What depends on a pool's choice is left open."""

    def __init__(self, instance: Instance, rules: Rules, listing: Listing | None) -> None:
        self.instance, self.rules, self.visits = instance, rules, instance.visits()
        self.listing = listing
        self.start = {k: visit.at for k, visit in enumerate(self.visits) if visit.at is not None}
        self.end = {k: start + self.visits[k].steps for k, start in self.start.items()}
        self.machines = {
            k: [need for need in self.visits[k].needs if instance.pool_of(need) is None]
            for k in self.start
        }

    def require_possible(self) -> None:
        of_job, of_machine = defaultdict(list), defaultdict(list)
        for visit in sorted(self.start, key=self.start.__getitem__):
            self._require_open(visit)
            of_job[self.visits[visit].job].append(visit)
            for machine in self.machines[visit]:
                of_machine[machine].append(visit)
        for route in of_job.values():
            for first, second in combinations(route, 2):
                self._require_reachable(first, second)
        for machine, queue in of_machine.items():
            self._require_copies(machine, queue)

    def _require_open(self, visit: int) -> None:
        instance, rules, job = self.instance, self.rules, self.visits[visit].job
        start, end = instance.time(self.start[visit]), instance.time(self.end[visit])
        clock = instance.clock
        is_overnight = clock and clock.day_of(start) != clock.day_of(end, is_end=True)
        if is_overnight or (rules.end is not None and self.end[visit] > rules.end):
            raise self._error(f"{self._named(visit)} would go on past the end of the day", visit)
        if clock and clock.paused(start, end):
            raise self._error(f"{self._named(visit)} would run into a break", visit)
        for hours, whose in (
            (self.visits[visit].hours, "that visit"),
            (rules.job_hours.get(job), quoted(instance.jobs[job])),
            *(
                (rules.machine_hours.get(k), quoted(instance.machines[k]))
                for k in self.machines[visit]
            ),
        ):
            if hours and not any(a <= start and end <= b for a, b in hours.until(end)):
                raise self._error(f"{self._named(visit)} is outside the hours of {whose}", visit)

    def _require_reachable(self, first: int, second: int) -> None:
        if self.end[first] > self.start[second]:
            raise self._collision(first, second, "they overlap")
        origin, destination = self._location(first), self._location(second)
        if origin is None or destination is None:
            return
        if not self._leaves(self.instance.travel(origin, destination), first, second):
            raise self._collision(first, second, "they leave too little time for travel")
        if destination in self.rules.order.get(origin, ()):
            raise self._collision(first, second, "they are against the order")

    def _location(self, visit: int) -> int | None:
        machines = self.machines[visit]
        is_known = len(machines) == len(self.visits[visit].needs)
        return machines[self.instance.location(machines)] if is_known else None

    def _leaves(self, gap: int, first: int, second: int) -> bool:
        """Whether there is that much time between two visits. A night is always enough."""
        clock, time = self.instance.clock, self.instance.time
        if clock and clock.day_of(time(self.start[first])) < clock.day_of(time(self.start[second])):
            return True
        return self.end[first] + gap <= self.start[second]

    def _require_copies(self, machine: int, queue: list[int]) -> None:
        copies = self.instance.owned[machine] + self.instance.rentable[machine]
        by_end, gap = sorted(queue, key=self.end.__getitem__), self.rules.changeover.get(machine, 0)
        for first, second in zip(by_end, queue[copies:], strict=False):
            if not self._leaves(gap, first, second):
                is_plain = self.instance.listed is None
                name = "the machine" if is_plain else quoted(self.instance.machines[machine])
                raise self._collision(first, second, f"{name} isn't free for both")

    def _collision(self, first: int, second: int, cause: str) -> InputError:
        both = f"{self._named(first)} collides with {self._named(second)}"
        return self._error(f"{both}: {cause}", first, second)

    def _error(self, cause: str, *visits: int) -> InputError:
        """A listed visit may have its start from `at`, so its number or its row is its place."""
        if self.listing is None:
            return InputError(f"fixed: {cause}")
        rows = [row for row in map(self.listing.place, visits) if isinstance(row, Place)]
        with back_in(rows[0].sources if rows else current_sources()):
            return input_error(cause, about=rows)

    def _named(self, visit: int) -> str:
        instance, terms = self.instance, self.visits[visit]
        time, sources = instance.time(self.start[visit]), site_of(instance).sources()
        when = instance.clock.label(time) if instance.clock else plain(time)
        needs = in_words([quoted(sources[need]) for need in terms.needs])
        who = quoted(instance.jobs[terms.job])
        if self.listing is None:
            return f"{who} with {needs} at {when}"
        what = f"{who}, {quoted(terms.about)}" if terms.about else f"{who} with {needs}"
        return f"{self.listing.place(visit)} ({what}) at {when}"

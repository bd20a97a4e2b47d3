"""From a problem to its tasks and resources."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import gcd

from .days import days_of
from .instance import Instance
from .previous import Booking, Previous
from .rests import Owed, Stretch, not_in_the_past, owed_rests
from .rules import NO_RULES
from .tasks import NOWHERE, Need, Placement, Resource, Shop, Task
from .visits import VisitTerms


def shop_of(instance: Instance, previous: Previous | None = None, backdates: bool = False) -> Shop:
    """What the previous plan rented counts as owned, and as paid for.

    If it `backdates`, a rest that has not begun may lie in the past, though there is time left.
    """
    return _Builder(instance, previous).shop(backdates)


class _Builder:
    """`units` has the resources of each machine: itself, or one for each copy."""

    def __init__(self, instance: Instance, previous: Previous | None) -> None:
        self.instance, self.previous = instance, previous
        self.rules = instance.rules or NO_RULES
        self.rented = previous.rented if previous else [0] * len(instance.machines)
        self.days = days_of(instance.clock, instance.step, self._night())
        self.now = self.days.start(previous.now or 0) if previous else 0
        self.machines = list(map(self._machine, range(len(instance.machines))))
        self.units = list(map(self._tell_copies_apart, range(len(instance.machines))))
        self.jobs = list(map(self._job, range(len(instance.jobs))))
        self.needs: dict[tuple[int, frozenset[int]], Need] = {}

    def shop(self, backdates: bool) -> Shop:
        instance, rules = self.instance, self.rules
        self._add_lanes()
        tasks = [self._task(at, visit) for at, visit in enumerate(instance.visits())]
        past = [task for task in tasks if task.is_pinned]
        for lane, (length, opens, closes, was) in list(self._rests(past, backdates)):
            task = Task(len(tasks), len(self.jobs), (Need((lane,)),), length, opens, closes)
            tasks.append(task._replace(is_rest=True, preferred=was))
            self.jobs.append(Resource(""))
        sources = enumerate(instance.pools, len(instance.machines))
        return Shop(
            self.jobs,
            self.machines,
            tasks,
            budget=max(0, instance.budget - instance.cost(self.rented)),
            step=instance.step,
            clock=None if self.days.windows else instance.clock,
            travel=rules.travel,
            travel_between=rules.travel_between,
            order=rules.order,
            pools={source: self._units_of(pool.members) for source, pool in sources},
            days=self.days,
            now=self.now,
        )

    def _night(self) -> int:
        """Longer than any gap, and a multiple of the lengths' divisor, which keeps the grain."""
        if not (self.instance.clock and self.instance.clock.day_ends):
            return 0
        unit = gcd(*self.instance.operations.durations) or 1
        return unit * (self.rules.longest_gap() // unit + 1)

    def _job(self, job: int) -> Resource:
        return Resource(
            self.instance.jobs[job],
            hours=self.days.hours(self.rules.job_hours.get(job), self.instance.step),
            least=self.rules.min_visits.get(job, 1),
            most=self.rules.max_visits.get(job),
            most_days=self.rules.max_days.get(job),
        )

    def _machine(self, machine: int) -> Resource:
        instance, rules = self.instance, self.rules
        return Resource(
            instance.machines[machine],
            owned=instance.owned[machine] + self.rented[machine],
            rentable=instance.rentable[machine] - self.rented[machine],
            price=instance.prices[machine],
            hours=self.days.hours(rules.machine_hours.get(machine), instance.step),
            changeover=rules.changeover.get(machine, 0),
            place=rules.places.get(machine),
            least=rules.min_visitors.get(machine, 0),
            most=rules.max_visitors.get(machine),
            is_compact=machine in rules.compact,
            origin=machine,
        )

    def _tell_copies_apart(self, machine: int) -> tuple[int, ...]:
        """Rests and gaps are those of one copy."""
        whole, first = self.machines[machine], len(self.machines)
        count = whole.owned + min(whole.rentable, len(self.instance.operations.durations))
        if count <= 1 or not (whole.is_compact or machine in self.rules.machine_rests):
            return (machine,)
        owned = [whole._replace(owned=1, rentable=0, copy=k) for k in range(whole.owned)]
        offered = [whole._replace(owned=0, rentable=1, copy=k) for k in range(whole.owned, count)]
        self.machines[machine], *others = owned + offered
        self.machines += others
        return (machine, *range(first, len(self.machines)))

    def _units_of(self, machines: Sequence[int]) -> tuple[int, ...]:
        return tuple(unit for machine in machines for unit in self.units[machine])

    def _add_lanes(self) -> None:
        for owners, resting in (
            (self.jobs, list(self.rules.job_rests)),
            (self.machines, self._units_of(list(self.rules.machine_rests))),
        ):
            for owner in resting:
                owners[owner] = owners[owner]._replace(lane=len(self.machines))
                self.machines.append(Resource(""))

    def _need(self, source: int, job: int) -> Need:
        pool = self.instance.pool_of(source)
        barred = frozenset() if pool is None else self.rules.never.get(job, frozenset())
        if (source, barred) not in self.needs:
            members = [k for k in self.instance.members(source) if k not in barred]
            each_time = None if pool is None else self.rules.each_time.get(pool)
            self.needs[source, barred] = Need(self._units_of(members), source, each_time)
        return self.needs[source, barred]

    def _task(self, at: int, visit: VisitTerms) -> Task:
        """The lane of a job is a last need of its visits."""
        needs = [self._need(source, visit.job) for source in visit.needs]
        if (lane := self.jobs[visit.job].lane) is not None:
            needs.append(Need((lane,)))
        release, due = 0, None if self.rules.end is None else self.days.end(self.rules.end)
        if visit.at is not None:
            release = self.days.start(visit.at)
            due = release + visit.steps
        task = Task(
            at,
            visit.job,
            tuple(needs),
            visit.steps,
            max(release, self.now),
            due,
            visit.rank,
            is_required=visit.rank is None,
            hours=self.days.hours(visit.hours, self.instance.step),
        )
        if self.previous and at in self.previous.bookings:
            return self._booked(task, visit, self.previous.bookings[at])
        return task

    def _booked(self, task: Task, visit: VisitTerms, booking: Booking) -> Task:
        machines, copies = booking.machines or visit.needs, booking.copies or (booking.copy,)
        start = NOWHERE if booking.start is None else self.days.start(booking.start)
        held = [self._unit(*each) for each in zip(machines, copies, strict=True) if each[0] >= 0]
        lanes = task.needs[len(visit.needs) :]
        if NOWHERE < start < self.now and held:
            is_alike = len(held) == len(visit.needs)
            needs = task.needs if is_alike else (*(Need((k,), k) for k, _ in held), *lanes)
            task = task._replace(needs=needs, length=booking.steps, rank=None, is_pinned=True)
        elif start < self.now or len(held) != len(visit.needs):
            return task._replace(previous=Placement(task.id, NOWHERE, (), ()))
        units, numbers = zip(*held, *((lane.machines[0], 0) for lane in lanes), strict=True)
        task = task._replace(previous=Placement(task.id, start, units, numbers))
        return task.held_at(start, [(unit,) for unit in units]) if task.is_pinned else task

    def _unit(self, machine: int, copy: int) -> tuple[int, int]:
        """The resource of one copy, and its number there."""
        units = self.units[machine]
        return (units[copy], 0) if 0 < copy < len(units) else (machine, copy)

    def _rests(self, past: list[Task], backdates: bool) -> Iterator[tuple[int, Owed]]:
        """Each with its lane."""
        taken: dict[int | None, list[Stretch]] = defaultdict(list)
        for task in past:
            owners = [self.jobs[task.job], *(self.machines[k.machines[0]] for k in task.needs)]
            for owner in owners:
                taken[owner.lane].append((task.release, task.release + task.length))
        lanes = [(self.jobs[job].lane, own) for job, own in self.rules.job_rests.items()]
        for machine, own in self.rules.machine_rests.items():
            lanes += [(self.machines[unit].lane, own) for unit in self.units[machine]]
        had = self._previous_rests()
        for lane, due in lanes:
            assert lane is not None
            rests = owed_rests(due, had[lane], taken[lane], self.days, self.now)
            if self.now and not backdates:
                rests = not_in_the_past(rests, taken[lane], self.days, self.now)
            yield from ((lane, rest) for rest in rests)

    def _previous_rests(self) -> dict[int | None, list[Stretch]]:
        """By lane."""
        result = defaultdict(list)
        for owner, who, copy, start, length in self.previous.rests if self.previous else ():
            start = self.days.start(start)
            if owner == "job":
                result[self.jobs[who].lane].append((start, start + length))
            elif copy < len(self.units[who]):
                result[self.machines[self.units[who][copy]].lane].append((start, start + length))
        return result

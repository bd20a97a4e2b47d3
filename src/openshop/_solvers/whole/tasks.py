"""A shop in flat arrays, as the search, the bounds and the models read it."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property, reduce
from itertools import accumulate, chain
from math import gcd

from ..._model.rules import Hours
from ..._model.tasks import NOWHERE, Need, Placement, Resource, Shop
from .calendars import ALWAYS, NEVER, Calendar, Calendars, Window, for_rests, require_few_windows
from .modes import Modes
from .narrowing import narrowed
from .resources import NONE, Resources
from .score import FIRST_RANK, GONE, LOST, MISSING, NEW, OUT, SHORTFALL, Schedule
from .spacing import Spacing

FIXED = -1  # The priority of a fixed task. That of any other is its tier.


class Tasks:
    """Times are in grains of several steps. Some best plan starts every task on a grain.

    Needs are numbered through: task k has those from `first_need[k]` to `first_need[k + 1]`.
    It can start at `release` at the earliest, must end by `due`, and is followed by at least
    `tail`. `calendars[calendar_of[k]]` has the windows that its job and its sure machines allow:
    those of its needs that leave no choice. `travel` is the least there is. A job's needs with the
    same `bond` must get the same machine if that is above 0, and different ones if it is below.
    """

    def __init__(self, shop: Shop, starts: Iterable[int] = ()) -> None:
        """The grain also divides any `starts`."""
        self.shop, self.count = shop, len(shop.tasks)
        self.resources = Resources(shop)
        self._list_needs()
        self._count_in_grains(starts)
        self.modes = Modes(shop)
        self.spacing = Spacing(shop, self.modes, self.grain)
        self.travel = self.spacing.least
        self.release, self.due, self.tail, self.pairs = narrowed(self)
        self._list_aims()
        self._list_limits()
        self._list_previous()

    def _list_needs(self) -> None:
        shop, tasks = self.shop, self.shop.tasks
        self.job_of = array("i", [task.job for task in tasks])
        self.needs = [need for task in tasks for need in task.needs]
        self.first_need = array("i", accumulate([len(task.needs) for task in tasks], initial=0))
        self.task_of = array("i", [at for at, task in enumerate(tasks) for _ in task.needs])
        self.most_needs = max(len(task.needs) for task in tasks)
        self.is_required = [task.is_required for task in tasks]
        self.is_pinned = [task.is_pinned for task in tasks]
        self.is_rest = [task.is_rest for task in tasks]
        self.bond = array("i", map(_bond, self.needs))
        self.of_job: list[list[int]] = [[] for _ in shop.jobs]
        self.of_machine: list[list[int]] = [[] for _ in shop.machines]  # Whoever may use it,
        self.sure_of_machine: list[list[int]] = [[] for _ in shop.machines]  # and whoever must.
        self.has_pool = array("i", [0]) * self.count
        for at, task in enumerate(tasks):
            self.of_job[task.job].append(at)
            for machines, _, each_time in task.needs:
                if len(machines) == 1:
                    self.sure_of_machine[machines[0]].append(at)
                if len(machines) > 1 or each_time:
                    self.has_pool[at] = True
                for machine in machines:
                    if self.of_machine[machine][-1:] != [at]:
                        self.of_machine[machine].append(at)

    def _count_in_grains(self, starts: Iterable[int]) -> None:
        shop, tasks = self.shop, self.shop.tasks
        hours = dict.fromkeys(owner.hours for owner in chain(shop.jobs, shop.machines))
        hours |= dict.fromkeys(task.hours for task in tasks)
        known = Calendars(filter(None, hours), shop)
        own = [*map(known.__getitem__, hours), for_rests(shop.days)]
        moments = [opens for calendar in own for opens, _ in calendar.windows]
        moments += [task.release for task in tasks]
        moments += [k.previous.start for k in tasks if k.previous and k.previous.start != NOWHERE]
        moments += [task.preferred for task in tasks if task.preferred is not None]
        gaps = shop.travel, *shop.travel_between.values(), *(k.changeover for k in shop.machines)
        lengths = [task.length for task in tasks]
        self.grain = grain = gcd(*lengths, *gaps, known.period, *moments, *starts) or 1
        self.duration = array("q", [length // grain for length in lengths])
        self.changeover = array("q", [machine.changeover // grain for machine in shop.machines])
        self.own_release = array("q", [task.release // grain for task in tasks])
        self.own_due = array("q", [NEVER if k.due is None else k.due // grain for k in tasks])
        self._list_calendars(list(hours), [calendar.coarser(grain) for calendar in own])
        self.has_hours = any(calendar != ALWAYS for calendar in self.calendars)
        self.has_hours |= any(self.own_release) or min(self.own_due, default=NEVER) < NEVER
        self.has_gaps = any(gaps)
        # Otherwise a job might wait less if it began between two grains.
        closings = [closes for calendar in own for _, closes in calendar.windows if closes < NEVER]
        self.closes_on_grains = gcd(grain, *closings) == grain

    def _list_calendars(self, hours: list[Hours | None], own: list[Calendar]) -> None:
        """Those of the hours and of rests come first, then one for each set of owners of a task."""
        shop, index = self.shop, {each: at for at, each in enumerate(hours)}
        self.job_calendar = [index[job.hours] for job in shop.jobs]
        self.machine_calendar = array("i", [index[machine.hours] for machine in shop.machines])
        owners: list[tuple[int, ...]] = [(self.job_calendar[job],) for job in self.job_of]
        for calendar, members in zip(self.machine_calendar, self.sure_of_machine, strict=True):
            for task in members:
                owners[task] += (calendar,)
        for task, terms in enumerate(shop.tasks):
            if terms.is_rest:
                owners[task] = (len(hours),)
            elif terms.hours:
                owners[task] += (index[terms.hours],)
        keys = [() if is_pinned else k for k, is_pinned in zip(owners, self.is_pinned, strict=True)]
        shared = {key: len(own) + at for at, key in enumerate(dict.fromkeys(keys))}
        require_few_windows(sum(len(own[k].windows) for k in chain.from_iterable(shared)) // 2)
        self.calendars = own + [_in_common([own[k] for k in key]) for key in shared]
        self.calendar_of = array("i", [shared[key] for key in keys])

    def _list_aims(self) -> None:
        shop = self.shop
        self.ranks = sorted({task.rank for task in shop.tasks if task.rank is not None})
        tiers = {None: MISSING} | {rank: FIRST_RANK + at for at, rank in enumerate(self.ranks)}
        self.tier = array("i", [tiers[task.rank] for task in shop.tasks])
        self.priority = [FIXED if self.is_fixed(k) else tier for k, tier in enumerate(self.tier)]

    def _list_limits(self) -> None:
        """Those of a machine stand at its origin."""
        shop, days = self.shop, self.spacing.days
        routes = zip(shop.jobs, self.of_job, strict=True)
        self.least = array("i", [min(job.least, len(route)) for job, route in routes])
        self.most_visits = array("i", map(self._limit, shop.jobs, self.of_job))
        self.most_days = array("i", [min(job.most_days or days, days) for job in shop.jobs])
        visitors, visits = list(self.of_machine), self.is_rest.count(False)
        self.least_visitors = array("i", [0]) * len(visitors)
        for origin, units in self.resources.units.items():
            if len(units) > 1:
                visitors[origin] = list({task for unit in units for task in self.of_machine[unit]})
            self.least_visitors[origin] = min(shop.machines[origin].least, visits)
        self.most_visitors = array("i", map(self._limit, shop.machines, visitors))

    def _limit(self, owner: Resource, members: list[int]) -> int:
        """What has begun stays, even beyond a limit."""
        if owner.most is None:
            return len(members)
        return max(min(owner.most, len(members)), sum(self.is_pinned[k] for k in members))

    def _list_previous(self) -> None:
        """`was` has each task's previous start. A pinned need is over unless it still holds a copy.

        Only the last to begin on a copy does, and only if the machine still has that copy.
        """
        self.was = array("q", [NEW]) * self.count
        self.was_machine = array("i", [NEW]) * len(self.needs)
        self.is_over = array("i", [self.is_pinned[task] for task in self.task_of])
        booked = [(k.previous, at) for at, k in enumerate(self.shop.tasks) if k.previous]
        last = {}
        for was, task in sorted(booked, key=lambda each: each[0].start):
            self.was[task] = was.start // self.grain if self._allows(task, was) else GONE
            held = zip(self.needs_of(task), was.machines, was.copies, strict=False)
            for need, machine, number in held:
                self.was_machine[need] = machine
                if self.is_pinned[task] and number < self.shop.machines[machine].owned:
                    last[machine, number] = need
        for need in last.values():
            self.is_over[need] = False

    def _allows(self, task: int, placement: Placement) -> bool:
        start, needs = placement.start // self.grain, self.shop.tasks[task].needs
        end = start + self.duration[task]
        if self.is_pinned[task]:
            return True
        if start < self.release[task] or end > self.due[task]:
            return False
        if len(needs) != len(placement.machines):
            return False
        return self.calendar(task).allows(start, end) and all(
            machine in need.machines and self.hours_of(machine).allows(start, end)
            for need, machine in zip(needs, placement.machines, strict=True)
        )

    @property
    def has_rules(self) -> bool:
        return bool(self.has_hours or self.pairs or self.has_gaps)

    @property
    def has_staff(self) -> bool:
        """Whether there are pools, rests, compact machines or several days."""
        has_any = any(self.has_pool) or any(self.is_rest) or any(self.resources.is_compact)
        return has_any or self.spacing.days > 1

    @property
    def has_even_gaps(self) -> bool:
        """Whether one travel time keeps every two tasks of a job apart. In the past it may not."""
        return self.spacing.most == self.travel and not any(self.is_pinned)

    @cached_property
    def is_spaced(self) -> bool:
        """Whether it matters which two tasks of a job meet: to the order, or to travel."""
        return any(self.spacing.stage) or self.spacing.least < self.spacing.most

    @property
    def is_symmetric(self) -> bool:
        """Whether a plan is as good backwards. This goes by the compiled data, not by the rules."""
        return not (self.has_hours or self.is_spaced or any(was != NEW for was in self.was))

    @cached_property
    def is_a_matrix(self) -> bool:
        """Whether each task has one sure machine, and no job comes to a machine twice."""
        cells = {(task.job, task.needs) for task in self.shop.tasks}
        is_plain = not (any(self.has_pool) or any(self.is_rest))
        return is_plain and len(cells) == self.count == len(self.needs)

    @cached_property
    def size(self) -> int:
        """For CP-SAT, to which a few machines to choose from are as much as a task."""
        return max(self.count, sum(map(len, self.of_machine)) // 3)

    def waiters(self) -> array[int]:
        """The job whose waiting each task bears on. For a job's rest, that is not its own."""
        result = self.job_of[:]
        for job, lane in enumerate(self.resources.job_lane):
            for rest in self.resources.rests_on(lane):
                result[rest] = job
        return result

    def machine_needs(self, task: int) -> tuple[Need, ...]:
        """Without the lane of its job."""
        needs = self.shop.tasks[task].needs
        return needs if self.resources.job_lane[self.job_of[task]] == NONE else needs[:-1]

    def in_steps(self, grains: int | None) -> int | None:
        return None if grains is None else grains * self.grain

    def moment(self, grains: int) -> int:
        """In steps of working time."""
        return self.shop.days.shrunk(grains * self.grain)

    def needs_of(self, task: int) -> range:
        return range(self.first_need[task], self.first_need[task + 1])

    def calendar(self, task: int) -> Calendar:
        return self.calendars[self.calendar_of[task]]

    def hours_of(self, machine: int) -> Calendar:
        return self.calendars[self.machine_calendar[machine]]

    def owed(self, members: Iterable[int]) -> list[int]:
        """Those that are required, and have not begun."""
        return [k for k in members if self.is_required[k] and not self.is_pinned[k]]

    def can_meet(self, task: int, machine: int) -> bool:
        """Whether the hours of a task and of a machine have room for it in common."""
        calendar = self.calendar(task).shared_with(self.hours_of(machine))
        start = calendar.earliest_start(self.release[task], self.duration[task])
        return start + self.duration[task] <= self.due[task]

    def unnarrowed(self) -> Tasks:
        """Only its own hours limit each task, and no other task of its job does."""
        result = copy(self)
        result.release, result.due = self.own_release, self.own_due
        result.tail = array("q", [min(0, tail) for tail in self.tail])
        return result

    def can_move(self, task: int) -> bool:
        return self.release[task] + self.duration[task] < self.due[task]

    def is_fixed(self, task: int) -> bool:
        """Whether every plan has it at one start, and on the same machines."""
        has_choice = self.has_pool[task] and not self.is_pinned[task]
        return self.is_required[task] and not (self.can_move(task) or has_choice)

    def holds(self, task: int, machine: int) -> bool:
        """Whether it counts against a machine's copies, as all do but some that have begun."""
        needs = self.needs_of(task) if self.is_pinned[task] else ()
        return not any(self.is_over[k] and self.was_machine[k] == machine for k in needs)

    def walk(self, task: int, later: int) -> int:
        """The least travel from one to the other."""
        modes = self.modes
        return min(self.spacing.travel(a, b) for a in modes.of(task) for b in modes.of(later))

    def precedes(self, task: int, later: int) -> bool:
        """Whatever machines they get."""
        modes = self.modes
        return all(self.spacing.comes_before(a, b) for a in modes.of(task) for b in modes.of(later))

    def depth(self, task: int) -> int:
        """Sorting by this keeps the order: a later stage has more stages before it."""
        return self.spacing.depth[self.spacing.stage[self.modes.first[task]]]

    def starts_up_to(self, task: int, makespan: int) -> list[Window]:
        """The first and the last start in each window, in a plan that ends by then."""
        duration, end = self.duration[task], min(self.due[task], makespan - self.tail[task])
        windows = self.calendar(task).between(self.release[task], end)
        return [(a, b - duration) for a, b in windows if b - a >= duration]

    @property
    def period(self) -> int:
        return max((calendar.period for calendar in self.calendars), default=0)

    @property
    def longest_gap(self) -> int:
        return self.spacing.most + max(self.changeover)

    def horizon(self) -> int:
        """If there is any plan, there is one that is as good on every aim and ends by then."""
        if max(self.due) < NEVER:
            return max(self.due)
        edges = [k for each in self.calendars for window in each.windows for k in window]
        last_edge = max(k for k in chain(edges, self.release, self.due, self.was) if k < NEVER)
        return last_edge + sum(self.duration) + self.count * (self.longest_gap + self.period)

    def worst(self) -> list[int]:
        """The score of a schedule with no task."""
        score = [0] * (FIRST_RANK + len(self.ranks))
        for tier, was in zip(self.tier, self.was, strict=True):
            score[tier] += 1
            if tier != MISSING and was != NEW:
                score[LOST] += 1
        score[SHORTFALL] = sum(self.least) + sum(self.least_visitors)
        return score

    def schedule_of(self, placements: Iterable[Placement], rented: Sequence[int]) -> Schedule:
        """It has no score, and may break any rule."""
        starts, machines = array("q", [OUT]) * self.count, array("i", self.was_machine)
        for task, start, own, _ in placements:
            starts[task] = start // self.grain
            for need, machine in zip(self.needs_of(task), own, strict=True):
                machines[need] = machine
        return Schedule(starts, machines, rented)


def _bond(need: Need) -> int:
    if need.each_time is None or need.source is None:
        return 0
    return need.source if need.each_time == "same" else -need.source


def _in_common(calendars: list[Calendar]) -> Calendar:
    return reduce(Calendar.shared_with, calendars) if calendars else ALWAYS

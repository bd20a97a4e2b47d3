"""How long each job, and each compact machine, spends between its visits."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

from .._base.numbers import EXACT, Number
from .clock import Clock
from .instance import Instance
from .placed import Placed, day_of, placed
from .solution import Solution
from .tasks import RestTaken
from .timetable import Timetable
from .totals import extents, totals


def waits(instance: Instance, solution: Solution, clock: Clock | None) -> list[Number]:
    """By job. Breaks count. Travel, its own rests and the night between listed days don't."""
    if instance.rules is None:
        return _between_segments(instance, solution.timetable, clock)
    visits, rests = _by_job(instance, solution)
    jobs = range(len(instance.jobs))
    return [_between_visits(instance, visits[job], rests[job], clock) for job in jobs]


def days_of_jobs(instance: Instance, solution: Solution) -> Iterator[tuple[list[Placed], Number]]:
    """A job's visits on one listed day, and how long it waits then."""
    visits, rests = _by_job(instance, solution)
    for job, own in visits.items():
        for _, group in groupby(own, key=lambda visit: day_of(instance, visit.start)):
            day = list(group)
            yield day, _between_visits(instance, day, rests[job], instance.clock)


def _by_job(
    instance: Instance, solution: Solution
) -> tuple[dict[int, list[Placed]], dict[int, list[RestTaken]]]:
    visits, rests = defaultdict(list), defaultdict(list)
    for visit in placed(instance, solution):
        visits[visit.job].append(visit)
    for rest in solution.rests:
        if rest.owner == "job":
            rests[rest.who].append(rest)
    return visits, rests


def gaps(instance: Instance, solution: Solution) -> dict[int, int]:
    """By compact machine, in steps of working time. Changeover, rests and nights don't count."""
    rules = instance.rules
    if not (rules and rules.compact):
        return {}
    visits, rests = defaultdict(list), defaultdict(list)  # By machine and copy.
    for visit in placed(instance, solution):
        for machine, copy in zip(visit.machines, visit.copies, strict=True):
            if machine in rules.compact:
                visits[machine, copy].append(visit)
    for rest in solution.rests:
        if rest.owner == "machine":
            rests[rest.who, rest.copy].append(rest)
    result = dict.fromkeys(sorted(rules.compact), 0)
    for (machine, copy), own in visits.items():
        changeover = rules.changeover.get(machine, 0)
        for before, after in _on_one_day(instance, own):
            result[machine] += max(0, _idle(before, after, rests[machine, copy]) - changeover)
    return result


def _on_one_day(instance: Instance, visits: list[Placed]) -> Iterator[tuple[Placed, Placed]]:
    """Each visit with the next, unless a night lies between them."""
    for before, after in pairwise(visits):
        if day_of(instance, before.start) == day_of(instance, after.start):
            yield before, after


def _idle(before: Placed, after: Placed, rests: list[RestTaken]) -> int:
    resting = sum(rest.length for rest in rests if before.end <= rest.start < after.start)
    return after.start - before.end - resting


def _between_segments(
    instance: Instance, timetable: Timetable, clock: Clock | None
) -> list[Number]:
    """From the totals, since there may be millions."""
    operations, time = instance.operations, instance.time
    segments = timetable.operation, timetable.start, timetable.end
    firsts, lasts = extents(operations.job_of, *segments, operations.jobs)
    work = totals(operations.job_of, operations.durations, operations.jobs)
    return [
        _sum(
            time(last - first - steps),
            clock.paused(time(first), time(last)) if clock and last else 0,
        )
        for first, last, steps in zip(firsts, lasts, work, strict=True)
    ]


def _between_visits(
    instance: Instance, visits: list[Placed], rests: list[RestTaken], clock: Clock | None
) -> Number:
    """Of one job. A gap that is shorter than the travel and the rests in it counts as 0."""

    def paused(first: Placed, last: Placed) -> int:
        return clock.paused(instance.time(first.start), instance.time(last.end)) if clock else 0

    # A break that was given only to show the plan may cut a visit, and the job then waits too.
    total = _sum(instance.time(0), sum(paused(visit, visit) for visit in visits))
    for before, after in _on_one_day(instance, visits):
        ends = (k.machines[instance.location(k.machines)] for k in (before, after))
        idle = instance.time(_idle(before, after, rests) - instance.travel(*ends))
        breaks = paused(before, after) - paused(before, before) - paused(after, after)
        total = _sum(total, max(0, _sum(idle, breaks)))
    return total


def _sum(first: Number, second: Number) -> Number:
    if isinstance(first, int) and isinstance(second, int):
        return first + second
    return EXACT.add(first, second)

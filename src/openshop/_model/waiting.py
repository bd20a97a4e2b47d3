"""How long each job spends between its visits."""

from .._base.numbers import EXACT, Number
from .clock import Clock
from .instance import Instance
from .timetable import Timetable
from .totals import extents, totals


def waits(instance: Instance, timetable: Timetable, clock: Clock | None) -> list[Number]:
    """The gaps between each job's segments, less its travel. Breaks count."""
    operations, time = instance.operations, instance.time
    segments = timetable.operation, timetable.start, timetable.end
    firsts, lasts = extents(operations.job_of, *segments, operations.jobs)
    if instance.rules:
        gaps = _gaps_beyond_travel(instance, timetable)
    else:
        work = totals(operations.job_of, operations.durations, operations.jobs)
        gaps = [last - first - k for first, last, k in zip(firsts, lasts, work, strict=True)]
    result = []
    for first, last, steps in zip(firsts, lasts, gaps, strict=True):
        idle = time(steps)
        paused = clock.paused(time(first), time(last)) if clock and last else 0
        result.append(idle + paused if isinstance(idle, int) else EXACT.add(idle, paused))
    return result


def _gaps_beyond_travel(instance: Instance, timetable: Timetable) -> list[int]:
    """Past visits may be closer together than travel now allows. Such a gap counts as 0."""
    gaps = [0] * len(instance.jobs)
    latest: dict[int, tuple[int, int]] = {}  # By job: the machine that it left, and when.
    for job, machine, _, start, steps in zip(*timetable.columns(), strict=True):
        if job in latest:
            origin, left = latest[job]
            gaps[job] += max(0, start - left - instance.travel(origin, machine))
        latest[job] = machine, start + steps
    return gaps

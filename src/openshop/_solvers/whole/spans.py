"""The starts that are left to each task, once the fixed tasks stand."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .calendars import NEVER, Window, require_few_windows
from .tasks import FIXED, Tasks

Spans = tuple[Window, ...]  # The first and the last start of each.
MAX_MOMENTS = 2000  # Of one job or machine. With more, its time is taken to be no limit.


def own_spans(tasks: Tasks, end: int = NEVER) -> list[Spans | None]:
    """From each task's hours alone. None where they have no end."""
    known, size = dict[tuple[int, ...], Spans | None](), 0
    terms = tasks.calendar_of, tasks.release, tasks.due, tasks.tail, tasks.duration
    keys = list(zip(*terms, strict=True))
    for task, key in enumerate(keys):
        if key not in known:
            is_endless = min(end, tasks.due[task]) == NEVER > tasks.release[task]
            known[key] = spans = None if is_endless else tuple(tasks.starts_up_to(task, end))
            size += len(spans or ())
            require_few_windows(size)
    return [known[key] for key in keys]


def free_spans(tasks: Tasks, copies: Sequence[int], end: int = NEVER) -> list[Spans | None]:
    spans = own_spans(tasks, end)
    if FIXED not in tasks.priority:
        return spans
    full = [_full(tasks, machine, count) for machine, count in enumerate(copies)]
    for task, own in enumerate(spans):
        if own and not tasks.is_fixed(task):
            spans[task] = _without(own, _barred(tasks, task, full))
    return spans


def _full(tasks: Tasks, machine: int, copies: int) -> list[Window]:
    """With c copies, none is free from the (k + c - 1)th start to the kth end."""
    fixed = [k for k in tasks.sure_of_machine[machine] if tasks.is_fixed(k)]
    fixed = [k for k in fixed if tasks.holds(k, machine)]
    starts = sorted(tasks.release[task] for task in fixed)
    ends = sorted(tasks.due[task] + tasks.changeover[machine] for task in fixed)
    pairs = zip(starts[max(0, copies - 1) :], ends, strict=False)
    return [(start, end) for start, end in pairs if start < end]


def _barred(tasks: Tasks, task: int, full: list[list[Window]]) -> Iterable[Window]:
    duration = tasks.duration[task]
    for need in tasks.shop.tasks[task].needs:
        if len(need.machines) == 1:
            hold = duration + tasks.changeover[need.machines[0]]
            yield from ((start - hold, end) for start, end in full[need.machines[0]])
    for other in filter(tasks.is_fixed, tasks.of_job[tasks.job_of[task]]):
        before = tasks.release[other] - tasks.walk(task, other) - duration
        yield before, tasks.due[other] + tasks.walk(other, task)


def _without(spans: Spans, barred: Iterable[Window]) -> Spans:
    """Starts strictly between the two ends of a barred stretch are taken away."""
    for before, after in barred:
        earlier = [(low, min(high, before)) for low, high in spans if low <= before]
        later = [(max(low, after), high) for low, high in spans if high >= after]
        spans = (*earlier, *later)
    return spans


def moments_for(spans: list[tuple[int, int, int]]) -> list[int]:
    """So that every start covers one, from each first start, last start and length.

    Each is the last moment of the first task to end, of those that start after the moment before.
    That makes them as few as can be. The result is empty if they are too many.
    """
    moments, spans = [-1], list(set(spans))
    while spans := [span for span in spans if span[1] > moments[-1]]:
        after = moments[-1] + 1
        ends = [(low if low > after else after) + length for low, _, length in spans]
        moments.append(min(ends) - 1)
        if len(moments) > MAX_MOMENTS:
            return []
    return moments[1:]

"""What the JSON and CSV forms share: segments with names, and with copies counted from 1."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from .._base.numbers import Number, plain
from .._base.progress import tracked
from .._model.clock import Clock
from .._model.placed import day_of, positions
from .._plan import Plan, solution_of
from .._problem import instance_of
from .._read.answers.fields import FIELDS

MAX_REMEMBERED = 200_000


def field_names(clock: Clock | None, with_visits: bool) -> list[str]:
    times = ["clock_start", "clock_end"] if clock else []
    return [*FIELDS, *times, *(["visit", "about"] if with_visits else [])]


def clock_time(clock: Clock, moment: Number, is_end: bool = False) -> str:
    """As it can be read back. Where several days are listed, it names the first one too."""
    return clock.label(moment, is_end, with_day=len(clock.dates) > 1)


def segment_texts(
    plan: Plan,
    clock: Clock | None,
    quote: Callable[[str | None], str],
    keys: Sequence[str],
    templates: list[str],
) -> Iterator[str]:
    """Each key has a template, with %s for its value. Values repeat, so each is written once."""
    instance, solution = instance_of(plan.problem), solution_of(plan)
    timetable, time = solution.timetable, instance.time
    jobs, machines, copies, starts, durations = timetable.columns()
    visits = positions(solution)
    fields: dict[str, tuple[Iterable[int], Callable[[int], str]]] = {
        "job": (jobs, lambda job: quote(instance.jobs[job])),
        "machine": (machines, lambda machine: quote(instance.machines[machine])),
        "copy": (copies, lambda copy: str(copy + 1)),
        "start": (starts, lambda steps: plain(time(steps))),
        "duration": (durations, lambda steps: plain(time(steps))),
        "visit": (visits, lambda at: str(at + 1)),
        "about": (visits, lambda at: quote(instance.about(at))),
    }
    if clock:
        fields["clock_start"] = starts, lambda k: quote(clock_time(clock, time(k)))
        fields["clock_end"] = timetable.end, lambda k: quote(clock_time(clock, time(k), True))
        fields["date"] = starts, lambda k: clock.dates[day_of(instance, k)].isoformat()
    texts = [
        map(_Written(template, field).__getitem__, column)
        for template, (column, field) in zip(templates, map(fields.__getitem__, keys), strict=True)
    ]
    return tracked(map("".join, zip(*texts, strict=True)), len(timetable.copy))


class _Written(dict[int, str]):
    def __init__(self, template: str, field: Callable[[int], str]) -> None:
        self.template, self.field = template, field

    def __missing__(self, value: int) -> str:
        if len(self) > MAX_REMEMBERED:
            self.clear()
        self[value] = text = self.template % self.field(value)
        return text

"""The part of the summary that asks whether some past visits really took place."""

from .._base.errors import counted
from .._base.phrases import in_words
from .._base.remedies import for_caller, option, remedy
from .._model.clock import DAY
from .._model.placed import Placed, placed
from .._model.previous import outside_hours
from .._parse.missed import has_separate_days
from .overview import Overview


def doubtful_past(view: Overview) -> str:
    previous, words = view.solution.previous, view.words
    found = outside_hours(view.instance, previous) if previous else []
    if not found:
        return ""
    visits = [
        f"{words.name('job', job)} with {words.name('machine', machine)} at {words.time(start)}"
        for job, machine, start in found
    ]
    subject = counted(len(found), "past visit lies", "past visits lie")
    verb, they = ("counts", "it") if len(found) == 1 else ("count", "they")
    name = _to_name(view, [(job, machine) for job, machine, _ in found])
    way = remedy(f"If {they} didn't take place, say so, as in ", option("missed", name), ".")
    fact = f"{subject} outside the new hours, and {verb} as done: {in_words(visits)}."
    return f"{fact} {for_caller(way)}"


def _to_name(view: Overview, doubtful: list[tuple[int, int]]) -> str:
    """One name stands for a day's past visits, so it will do only if all are in doubt."""
    assert view.solution.previous
    (job, machine), now = doubtful[0], view.solution.previous.now or 0
    past = [visit for visit in placed(view.instance, view.solution) if visit.start < now]
    job_name, machine_name = view.problem.jobs[job], view.problem.machines[machine]
    of_machine = _on_the_latest_day(view, [k for k in past if machine in k.machines])
    if all((k.job, machine) in doubtful for k in of_machine):
        return machine_name
    of_job = _on_the_latest_day(view, [k for k in past if k.job == job])
    if all((job, k.machines[0]) in doubtful for k in of_job):
        return job_name
    return f"{job_name},{machine_name}"


def _on_the_latest_day(view: Overview, visits: list[Placed]) -> list[Placed]:
    clock = view.instance.clock
    if not (clock and has_separate_days(clock)):
        return visits
    days = [clock.wall(view.instance.time(visit.start)) // DAY for visit in visits]
    latest = max(days, default=0)
    return [visit for visit, day in zip(visits, days, strict=True) if day == latest]

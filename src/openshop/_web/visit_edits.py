"""From a visit on the board to the edit that means just that visit, and back."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from .._base.errors import InputError
from .._base.notes import collected
from .._base.numbers import Number
from .._model.instance import Instance
from .._parse.missed import Missed
from .._parse.moments import moment_at
from .._problem import Problem, instance_of
from .._read.edits import Edit, in_force
from .event import Event
from .state import Result

OUT_OF_DATE = "the tables no longer have that, so nothing was changed; plan again first"
Traits = tuple[object, ...]


def fixed_start(edit: Edit, problem: Problem) -> Number | None:
    with suppress(InputError), collected():
        if edit.action == "fix":
            return moment_at(edit.value, "the time", instance_of(problem).clock)
    return None


def without_fixes(event: Event, problem: Problem, visits: Sequence[tuple[str, Number]]) -> Event:
    """Each visit is a job and a start. A job has one at a time, so that says which it is."""
    kept = [k for k in event.edits if (k.job, fixed_start(k, problem)) not in visits]
    return event if len(kept) == len(event.edits) else replace(event, edits=kept)


def fixed_among(problem: Problem, positions: Sequence[int]) -> list[tuple[str, Number]]:
    instance = instance_of(problem)
    visits = (instance.visits()[at] for at in positions)
    return [(problem.jobs[k.job], instance.time(k.at)) for k in visits if k.at is not None]


def before_moving(result: Result, positions: Sequence[int]) -> Instance:
    """A visit that was moved names its member. Here it has its pool again, so it can move on."""
    problem = result.plan.problem
    planned, fixed = instance_of(problem), fixed_among(problem, positions)
    if not (fixed and problem.pools):
        return planned
    event = without_fixes(result.event, problem, fixed)
    if event.reading.error:
        return planned
    loose = instance_of(replace(result, event=event).plan.problem)
    return loose if _shape(loose) == _shape(planned) else planned


def _shape(instance: Instance) -> object:
    visits = [(visit.job, visit.steps, visit.about) for visit in instance.visits()]
    return list(instance.machines), visits


def with_visit_edit(event: Event, problem: Problem, at: int, edit: Edit) -> Event:
    """Where several visits have the edit's names, it gets the label or number that says which.

    The result may have an error, such as a clash with another fixed time.
    """
    instance = instance_of(problem)
    own, before = _traits(instance, at), _visits_of(event, edit.job)
    if own not in before:  # An edit had fixed it.
        own = *own[:-1], None
    refused = None
    for name in _names(event, instance, at, edit):
        changed = replace(event, edits=in_force([*event.edits, edit._replace(machine=name)]))
        after = _visits_of(changed, edit.job)
        is_fixed_again = edit.action == "fix" and own[-1] is not None and after == before
        if is_fixed_again or (changed.reading.problem and before - after == Counter([own])):
            return changed
        if changed.reading.error:
            refused = refused or changed
    if refused is None:
        raise InputError(OUT_OF_DATE)
    return refused


def _names(event: Event, instance: Instance, at: int, edit: Edit) -> list[str]:
    """Among several, even the first has its number. Without, another edit could take its place."""
    terms = instance.visits()[at]
    name = f"{edit.machine} ({terms.about})" if terms.about else edit.machine
    own = [k for k in instance.visits() if k.job == terms.job]
    drops = [k for k in event.edits if (k.action, k.job) == ("drop", edit.job)]
    hosts = {edit.machine}
    for pool in instance.pools:
        names = {pool.name, *(instance.machines[k] for k in pool.members)}
        hosts |= names if edit.machine in names else set()
    alike = [
        visit
        for visit in own
        if visit.about == terms.about
        and any(instance.machines[k] in hosts for n in visit.needs for k in instance.members(n))
    ]
    is_numbered = alike[1:] or any(k.host != k.machine and k.host == name for k in drops)
    numbered = [f"{name} #{number}" for number in range(1, len(own) + len(drops) + 1)]
    if instance.listed is None and not is_numbered:
        return list(dict.fromkeys([edit.machine, name, *(numbered if drops else ())]))
    return numbered if is_numbered else [name, *numbered]


def _visits_of(event: Event, job: str) -> Counter[Traits]:
    if event.reading.problem is None:
        return Counter()
    instance = instance_of(event.reading.problem)
    own = (at for at, visit in enumerate(instance.visits()) if instance.jobs[visit.job] == job)
    return Counter(_traits(instance, at) for at in own)


def _traits(instance: Instance, at: int) -> Traits:
    """What tells a visit from its job's others, whichever members it has. The last is its time."""
    visit, pooled = instance.visits()[at], {k for pool in instance.pools for k in pool.members}
    named = [k for k in visit.needs if instance.pool_of(k) is None and k not in pooled]
    start = None if visit.at is None else instance.time(visit.at)
    machines = frozenset(instance.machines[k] for k in named)
    return visit.about, instance.time(visit.steps), len(visit.needs), machines, start


def with_corrected_names(event: Event, before: Event, is_one_cell: bool) -> Event:
    """The edits follow somebody who has the same key, or whose name was typed over."""
    old, new = before.reading.problem, event.reading.problem
    if not (old and new and event.edits):
        return event
    jobs, machines = (_renamed(old, new, owner, is_one_cell) for owner in ("job", "machine"))
    if not (jobs or machines):
        return event
    missed = tuple(
        Missed(jobs.get(a or "", a), machines.get(b or "", b), at) for a, b, at in event.missed
    )
    return replace(event, edits=[k.renamed(jobs, machines) for k in event.edits], missed=missed)


def _renamed(old: Problem, new: Problem, owner: str, is_one_cell: bool) -> dict[str, str]:
    was, now = (
        dict(zip(getattr(k, f"{owner}s"), instance_of(k).keys(owner), strict=True))
        for k in (old, new)
    )
    gone, come = [k for k in was if k not in now], {now[k]: k for k in now if k not in was}
    if is_one_cell and len(gone) == len(come) == 1:
        return dict(zip(gone, come.values(), strict=True))
    return {name: come[was[name]] for name in gone if was[name] in come}

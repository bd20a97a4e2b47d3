"""The past stays: visits that took place come back into a problem that no longer has them."""

from collections.abc import Mapping, Sequence
from typing import Any

from .._base.errors import InputError, quoted
from .._base.notes import collected
from .._base.numbers import rounded_up
from .._model.operations import Operations
from .._model.record import Told
from .._model.visits import Visit
from .._parse.rules import RULES
from .._problem import Problem, as_asked, as_listed, changed, instance_of, reading_of, used_terms

OWNERS = {"prices": "machine", "rentable": "machine"} | {k.name: k.kind.owner for k in RULES}


def with_past(problem: Problem, visits: Sequence[Told], copies: Mapping[str, int]) -> Problem:
    """`copies` has the machines of past visits that are gone, or have no copy any more.

    They come last, so that no index changes, and they get no other visits.
    """
    if renamed := copies.keys() & problem.pools.keys():
        raise InputError(
            f"{quoted(min(renamed))} is a pool, but a visit has taken place with a machine of that "
            "name; give the pool another"
        )
    with collected():  # The problem's notes have been given.
        if not problem.visits and not _fit_a_matrix(problem, visits):
            problem = as_listed(problem)
        terms, reading = _names_and_copies(problem, visits, copies), reading_of(problem)
        if reading:
            rooms = {k.machines[0]: k.room for k in visits if k.room and k.machines[0] in copies}
            labels = {(k.job or "", k.machines[0]): k.about for k in visits if k.about}
            reading = reading._replace(
                rooms={**rooms, **reading.rooms}, labels={**labels, **reading.labels}
            )
        asked = as_asked(problem)
        if problem.visits:
            past = [Visit(k.job, k.machines, k.duration, k.about, k.rank) for k in visits]
            listed = [*asked.get("visits", problem.visits), *past]
            return changed(problem, reading=reading, visits=listed, **terms)
        ranks = {job: dict(own) for job, own in asked.get("ranks", problem.ranks).items()}
        for told in visits:
            ranks.setdefault(told.job or "", {})[told.machines[0]] = told.rank
        operations = _operations(problem, visits, terms["jobs"], terms["machines"])
        return changed(problem, operations, reading, ranks=ranks, **terms)


def _fit_a_matrix(problem: Problem, visits: Sequence[Told]) -> bool:
    pairs = [(problem.jobs[j], problem.machines[m]) for j, m in instance_of(problem).pairs()]
    every = {*pairs, *((told.job, told.machines[0]) for told in visits)}
    return len(every) == len(pairs) + sum(len(told.machines) for told in visits)


def _names_and_copies(
    problem: Problem, visits: Sequence[Told], copies: Mapping[str, int]
) -> dict[str, Any]:
    names = {
        "job": tuple(dict.fromkeys([*problem.jobs, *(told.job for told in visits)])),
        "machine": tuple(dict.fromkeys([*problem.machines, *copies])),
    }
    terms: dict[str, Any] = {"jobs": names["job"], "machines": names["machine"]}
    for name in used_terms(problem):
        owner, value = OWNERS.get(name), getattr(problem, name)
        if owner in names and isinstance(value, tuple):
            terms[name] = value + (None,) * (len(names[owner]) - len(value))
    terms["copies"] = dict(zip(problem.machines, problem.copies, strict=True)) | dict(copies)
    if absent := copies.keys() & set(problem.machines):
        terms["machine_hours"] = {**problem.machine_hours, **dict.fromkeys(absent, ())}
    return terms


def _operations(
    problem: Problem, visits: Sequence[Told], jobs: Sequence[str], machines: Sequence[str]
) -> Operations:
    old = instance_of(problem).operations
    job, machine = ({name: at for at, name in enumerate(names)} for names in (jobs, machines))
    rows = list(zip(old.job_of, old.machine_of, old.durations, strict=True))
    for told in visits:
        steps = rounded_up(told.duration, problem.step)
        rows.append((job[told.job or ""], machine[told.machines[0]], steps))
    operations = Operations(len(jobs), len(machines))
    for row in sorted(rows):
        operations.add(*row)
    return operations

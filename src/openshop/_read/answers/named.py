"""A plan's parts as files and records have them: with names."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any
from unicodedata import normalize

import numpy as np

from ..._base.errors import quoted
from ..._check.claim import Claim, Fault, StatedRest, StatedVisit
from ..._problem import Problem


def indices(names: Iterable[str], known: Sequence[str], kind: str) -> Any:
    index = {name: at for at, name in enumerate(known)}
    for form in ("NFC", "NFD"):  # Some editors compose accents, and others take them apart.
        index = {normalize(form, name): at for at, name in enumerate(known)} | index
    try:
        return np.fromiter(map(index.__getitem__, names), np.int64)
    except KeyError as error:
        raise Fault(f"the problem has no {kind} named {quoted(error.args[0])}") from None


def claimed_segments(problem: Problem, *columns: Any) -> Claim:
    """The copies count from 1."""
    jobs, machines, copies, starts, durations = columns
    return Claim(
        indices(jobs, problem.jobs, "job"),
        indices(machines, problem.machines, "machine"),
        copies - 1 if isinstance(copies, np.ndarray) else [copy - 1 for copy in copies],
        starts,
        durations,
    )


def stated_visits(problem: Problem, rows: Sequence[Sequence[Any]]) -> list[StatedVisit]:
    """Each row has the fields of `StatedVisit`, with names for the job and the machines."""
    jobs = indices((row[1] for row in rows), problem.jobs, "job").tolist()
    names = (name for row in rows for name in row[2])
    machines = iter(indices(names, problem.machines, "machine").tolist())
    return [
        StatedVisit(visit, job, tuple(islice(machines, len(held))), start, duration)
        for job, (visit, _, held, start, duration) in zip(jobs, rows, strict=True)
    ]


def stated_rests(problem: Problem, rows: Sequence[Sequence[Any]]) -> list[StatedRest]:
    """Each row has the fields of `StatedRest`, with a name for whose it is."""
    rests = []
    for owner, known in (("job", problem.jobs), ("machine", problem.machines)):
        own = [row for row in rows if row[0] == owner]
        found = indices((row[1] for row in own), known, owner).tolist()
        rests += [StatedRest(owner, who, *row[2:]) for who, row in zip(found, own, strict=True)]
    return rests


def claimed_visits(visits: Sequence[StatedVisit]) -> Claim:
    """For a plan that has no segments, and so doesn't tell the copies apart."""
    rows = [(k.job, machine, k.start, k.duration) for k in visits for machine in k.machines]
    jobs, machines, starts, durations = ([row[at] for row in rows] for at in range(4))
    return Claim(jobs, machines, None, starts, durations, visits=visits)

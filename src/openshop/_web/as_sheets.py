"""A problem from JSON or the contest's format, as the tables that would say the same."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from .._base.errors import InputError
from .._base.numbers import plain
from .._base.phrases import in_words
from .._parse.rules import RULES
from .._problem import Problem, instance_of, used_terms
from .._tables.grid import Grid

WITHOUT_A_COLUMN = (
    *("visits", "pools", "each_time", "never", "job_rests", "machine_rests"),
    *("min_visitors", "compact", "days", "max_days"),
)


def as_sheets(problem: Problem, most_visits: int) -> dict[str, Grid]:
    instance = instance_of(problem)
    if len(instance.operations.durations) > most_visits:
        raise InputError("this problem is too large for the page; `openshop solve` takes it")
    if others := [name for name in used_terms(problem) if name in WITHOUT_A_COLUMN]:
        raise InputError(
            f"this problem has {in_words(others, len(others))}, which the page can't take yet; "
            "`openshop solve` plans it"
        )
    pairs = [(problem.jobs[job], problem.machines[machine]) for job, machine in instance.pairs()]
    visits: dict[str, Sequence[Any]] = {
        "Job": [job for job, _ in pairs],
        "Machine": [machine for _, machine in pairs],
        "Duration": list(map(instance.time, instance.operations.durations)),
        "Rank": [problem.ranks.get(job, {}).get(machine) for job, machine in pairs],
        "At": [problem.fixed.get(job, {}).get(machine) for job, machine in pairs],
    }
    earlier = {
        k: [a for chain in problem.order for a, b in pairwise(chain) if b == k]
        for k in problem.machines
    }
    machines = {
        "Machine": problem.machines,
        "Copies": problem.copies,
        "Price": problem.prices,
        "Rentable": problem.rentable if any(k is not None for k in problem.prices) else (),
        "After": ["; ".join(names) or None for names in earlier.values()],
    }
    sheets = {
        "Visits": _grid(visits),
        "Machines": _grid(machines | _rule_columns(problem, "machine")),
        "Settings": Grid(enumerate([("Setting", "Value"), *_settings(problem)], 1)),
    }
    if own := _rule_columns(problem, "job"):
        sheets["People"] = _grid({"Job": problem.jobs, **own})
    if isinstance(trips := problem.travel_between, Mapping):
        times = {place: [trips[origin].get(place) for origin in trips] for place in trips}
        sheets["Travel"] = _grid({"": list(trips), **times})
    return sheets


def _rule_columns(problem: Problem, owner: str) -> dict[str, Sequence[Any]]:
    rules = instance_of(problem).rules
    columns = {
        rule.role.replace("-", " ").capitalize(): getattr(problem, rule.name)
        for rule in RULES
        if rule.role and rule.kind.owner == owner and getattr(rules, rule.name, None)
    }
    if hours := getattr(problem, f"{owner}_hours"):
        columns["Hours"] = [
            _spans(hours.get(name), " min" if problem.start else "")
            for name in getattr(problem, f"{owner}s")
        ]
    return columns


def _spans(spans: Sequence[Any] | None, unit: str) -> str | None:
    if spans == ():
        raise InputError("a table can't say that somebody has no hours at all; leave them out")
    texts = []
    for span in spans or ():
        if isinstance(span, str):
            texts.append(span)
        elif span[1]:
            texts.append(f"{plain(span[0])}-{plain(span[1])}{unit}")
        else:
            texts.append(f"{plain(span[0])}{unit}-")
    return ", ".join(texts) or None


def _settings(problem: Problem) -> Iterable[tuple[str, str]]:
    values = {
        "start": problem.start,
        "break": ", ".join(problem.breaks),
        "date": problem.date,
        "budget": problem.budget,
        "end": problem.end is not None and f"{problem.end}{' min' if problem.start else ''}",
        "travel": problem.travel,
        "travel-between": not isinstance(problem.travel_between, Mapping)
        and problem.travel_between,
        "ranks": problem.ranks and "yes",
        "no-interruptions": not problem.interruptible and "yes",
    }
    return [(name, str(value)) for name, value in values.items() if value]


def _grid(columns: Mapping[str, Sequence[Any]]) -> Grid:
    used = {k: cells for k, cells in columns.items() if any(cell is not None for cell in cells)}
    rows = (
        ["" if cell is None else cell for cell in row] for row in zip(*used.values(), strict=True)
    )
    return Grid(enumerate([list(used), *rows], 1))

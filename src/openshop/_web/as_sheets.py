"""A problem from JSON or the contest's format, as the tables that would say the same."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from .._base.errors import InputError
from .._base.numbers import in_finest_unit, plain
from .._model.people import EMAIL, ID, fields_of
from .._parse.rules import RULES
from .._problem import Problem, as_asked, instance_of
from .._tables.grid import Grid
from .visit_rows import needs_text, visit_rows

Columns = dict[str, Sequence[Any]]
STATED_ROLES = {"Needs": "machine", "Times": "times", "About": "about"}
FIELD_HEADINGS = {ID: "ID", EMAIL: "Email"}


def as_sheets(problem: Problem, most_visits: int) -> dict[str, Grid]:
    instance = instance_of(problem)
    if len(instance.operations.durations) > most_visits:
        raise InputError("this problem is too large for the page; `openshop solve` takes it")
    machines = _machine_columns(problem) | _rule_columns(problem, "machine")
    jobs: Columns = {"Job": problem.jobs, **_rule_columns(problem, "job")}
    if problem.never:
        jobs["Not with"] = [_listed(problem.never.get(job, ())) for job in problem.jobs]
    settings = [("Setting", "Value"), *_settings(problem)]
    for owner, columns in (("machine", machines), ("job", jobs)):
        details = _detail_columns(problem, owner, columns)
        columns.update(details)
        for heading in details:  # Otherwise a detail such as "Cost" would be read as a rule.
            role = "id" if heading in FIELD_HEADINGS.values() else "detail"
            settings.append(("role", f"{owner}s:{heading}={role}"))
    visits = _grid(_listed_visits(problem) if problem.visits else _pairs(problem))
    stated = [heading for heading in STATED_ROLES if heading in visits.rows[0].cells]
    settings += [("role", f"visits:{heading}={STATED_ROLES[heading]}") for heading in stated]
    sheets = {
        "Visits": visits,
        "Machines": _grid(machines),
        "Settings": Grid(enumerate(settings, 1)),
    }
    if len(jobs) > 1:
        sheets["People"] = _grid(jobs)
    if isinstance(trips := problem.travel_between, Mapping):
        times = {place: [trips[origin].get(place) for origin in trips] for place in trips}
        sheets["Travel"] = _grid({"": list(trips), **times})
    return sheets


def _pairs(problem: Problem) -> Columns:
    instance = instance_of(problem)
    ranks = as_asked(problem).get("ranks", problem.ranks)
    pairs = [(problem.jobs[job], problem.machines[machine]) for job, machine in instance.pairs()]
    return {
        "Job": [job for job, _ in pairs],
        "Machine": [machine for _, machine in pairs],
        "Duration": list(map(instance.time, instance.operations.durations)),
        "Rank": [ranks.get(job, {}).get(machine) for job, machine in pairs],
        "At": [_moment(problem.fixed.get(job, {}).get(k), problem) for job, k in pairs],
    }


def _listed_visits(problem: Problem) -> Columns:
    rows = visit_rows(problem)
    visits = [visit for visit, _ in rows]
    return {
        "Job": [visit.job for visit in visits],
        "Needs": [needs_text(visit.needs) for visit in visits],
        "Duration": [visit.duration for visit in visits],
        "Times": [times for _, times in rows],
        "About": [visit.about for visit in visits],
        "Rank": [visit.rank for visit in visits],
        "At": [_moment(visit.at, problem) for visit in visits],
        "Hours": [_spans(visit.hours, _unit(problem)) for visit in visits],
    }


def _machine_columns(problem: Problem) -> Columns:
    names, pools = problem.machines, problem.pools
    links = [link for chain in problem.order for link in pairwise(chain)]
    if any(later in pools for _, later in links):
        raise InputError(
            "a table can't say that a pool comes after something, so the page can't take this "
            "problem; `openshop solve` plans it"
        )
    pools_of: dict[str, list[str]] = {name: [] for name in names}
    for pool, members in pools.items():
        for member in members:
            pools_of[member].append(pool)
    return {
        "Machine": names,
        "Pool": list(map(_listed, pools_of.values())),
        "Copies": problem.copies,
        "Price": problem.prices,
        "Rentable": problem.rentable if any(k is not None for k in problem.prices) else (),
        "After": ["; ".join(a for a, b in links if b == name) or None for name in names],
        "Compact": ["yes" if name in problem.compact else None for name in names],
    }


def _rule_columns(problem: Problem, owner: str) -> Columns:
    rules, names = instance_of(problem).rules, getattr(problem, f"{owner}s")
    columns = {
        rule.role.replace("-", " ").capitalize(): getattr(problem, rule.name)
        for rule in RULES
        if rule.role and rule.kind.owner == owner and getattr(rules, rule.name, None)
    }
    unit = _unit(problem)
    if hours := getattr(problem, f"{owner}_hours"):
        columns["Hours"] = [_spans(hours.get(name), unit) for name in names]
    if by_name := getattr(problem, f"{owner}_rests"):
        rests = [by_name.get(name, ()) for name in names]
        columns["Break"] = ["; ".join(plain(k[0]) for k in each) or None for each in rests]
        columns["Break between"] = [
            "; ".join(f"{plain(first)}{unit}-{plain(last)}{unit}" for _, first, last in each)
            or None
            for each in rests
        ]
    return columns


def _detail_columns(problem: Problem, owner: str, others: Columns) -> Columns:
    details, names = getattr(problem, f"{owner}_details"), getattr(problem, f"{owner}s")
    taken, columns = set(map(str.casefold, others)), Columns()
    for field in fields_of(details):
        heading = f"{field} (detail)" if field.casefold() in taken else field
        columns[FIELD_HEADINGS.get(field, heading)] = [details.get(k, {}).get(field) for k in names]
    return columns


def _listed(names: Sequence[str]) -> str | None:
    """A semicolon keeps a comma within its name."""
    has_comma = len(names) == 1 and "," in names[0]
    return "; ".join(names) + (";" if has_comma else "") or None


def _unit(problem: Problem) -> str:
    """Beside a clock, a bare 17 could be a time of day."""
    return " min" if problem.start else ""


def _moment(moment: Any, problem: Problem) -> Any:
    return f"{plain(moment)} min" if moment is not None and problem.start else moment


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
    instance = instance_of(problem)
    lengths = set(map(instance.time, instance.operations.durations))
    has_end = problem.end is not None and not problem.days
    values = {
        "start": not problem.days and problem.start,
        "break": ", ".join(problem.breaks),
        "date": not problem.days and problem.date,
        "step": problem.step > in_finest_unit(lengths, "durations")[1] and plain(problem.step),
        "budget": problem.budget,
        "end": has_end and f"{problem.end}{_unit(problem)}",
        "travel": problem.travel,
        "travel-between": not isinstance(problem.travel_between, Mapping)
        and problem.travel_between,
        "ranks": (instance.has_requests or instance.fixed_ranks) and "yes",
        "title": problem.title,
        "time-zone": problem.time_zone,
        "no-interruptions": not problem.interruptible and "yes",
    }
    return [
        *((name, str(value)) for name, value in values.items() if value),
        *(("day", day) for day in problem.days),
        *(("same-member", pool) for pool, rule in problem.each_time.items() if rule == "same"),
    ]


def _grid(columns: Mapping[str, Sequence[Any]]) -> Grid:
    used = {k: cells for k, cells in columns.items() if any(cell is not None for cell in cells)}
    rows = (
        ["" if cell is None else cell for cell in row] for row in zip(*used.values(), strict=True)
    )
    return Grid(enumerate([list(used), *rows], 1))

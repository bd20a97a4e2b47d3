"""The arguments of a `Problem`, with some of them replaced."""

from collections.abc import Mapping, Sequence
from typing import Any

from .._base.errors import InputError
from .._base.numbers import EXACT, Number, exact
from .._model.operations import Operations
from .._parse.counting import Durations, in_steps, numbered, step_from
from .._parse.days import REPLACED_BY_DAYS
from .._parse.durations import SECONDS_IN
from .._parse.renaming import Renaming
from .arguments import Arguments, arguments_from, has_clock, stated

NAMES = "jobs", "machines"


def replaced(old: Arguments, changes: Mapping[str, Any]) -> Arguments:
    new = stated(changes)
    old = _without(old, {*changes, *_displaced(old, new, changes)})
    if changes.get("durations") is not None:
        return _with_durations(old, changes["durations"], new)
    has_list = old.work.listing is not None
    if has_list or "visits" in new:
        return _with_visits(old, new, changes)
    if "durations" in changes:
        raise InputError("a problem needs durations, or a list of visits")
    result = old._replace(terms={**old.terms, **new})
    if "step" in changes or _seconds_in_unit(result) != 60:
        result = _counted_again(result)
    if not changes.keys().isdisjoint(NAMES):
        result = _ordered(result) if old.is_keyed else _renamed(result, new)
    return result


def _displaced(old: Arguments, new: Mapping[str, Any], changes: Mapping[str, Any]) -> list[str]:
    """The arguments that the new ones stand in place of."""
    names = [] if changes.get("durations") is None else ["visits"]
    if "days" in new:
        return [*names, *REPLACED_BY_DAYS]
    keeps_days = "days" not in changes and len(old.terms.get("days", ()))
    for name in REPLACED_BY_DAYS:
        if keeps_days and name in new:
            raise InputError(
                f"`{name}` can't go with listed days, which have their own dates and times; "
                "replace `days`, or give days=None too"
            )
    return names


def _without(old: Arguments, names: set[str]) -> Arguments:
    """Whatever a table says for these arguments goes too."""

    def others(values: Mapping[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in values.items() if name not in names}

    work = old.work._replace(rules=others(old.work.rules), sources=others(old.work.sources))
    return old._replace(work=work, terms=others(old.terms))


def _names(work: Durations) -> tuple[Sequence[str], Sequence[str]]:
    operations = work.operations
    return work.jobs or numbered(operations.jobs), work.machines or numbered(operations.machines)


def _with_durations(old: Arguments, durations: object, new: dict[str, Any]) -> Arguments:
    """A file's names stay if the new durations have none. What it says of other names goes."""
    result = arguments_from(durations, {**old.terms, **new})
    if not old.is_read:
        return result
    work, (jobs, machines) = result.work, _names(old.work)
    if (work.operations.jobs, work.operations.machines) == (len(jobs), len(machines)):
        work = work.named(work.jobs or jobs, work.machines or machines)
    staying = Renaming(*({name: name for name in names} for names in _names(work)))
    if old.work.reading and not work.reading:
        work = work._replace(reading=staying.reading(old.work.reading)._replace(notes=()))
    return result._replace(
        work=work._replace(sources=old.work.sources),
        terms=staying.terms(old.terms) | new,
        own_names=result.own_names if result.is_keyed else (work.jobs, work.machines),
        is_read=True,
    )


def _with_visits(old: Arguments, new: dict[str, Any], changes: Mapping[str, Any]) -> Arguments:
    terms = {**old.terms, **new}
    is_from_table = old.is_read or (old.work.reading is not None and "visits" not in new)
    if not is_from_table:
        return arguments_from(None, terms)
    from .._parse.visits import names_in

    old = old._replace(terms=dict(terms))
    terms |= {name: value for name, value in _listed(old).items() if name not in changes}
    if "visits" in terms:  # A file's names stay, and new ones follow them.
        used = names_in(terms["visits"], terms.get("pools"))
        for name, known, others in zip(NAMES, _names(old.work), used, strict=True):
            terms[name] = new.get(name, tuple(dict.fromkeys([*known, *others])))
    work = arguments_from(None, terms).work
    reading = _in_minutes(old).reading
    work = work._replace(rules=old.work.rules, reading=reading, sources=old.work.sources)
    return Arguments(work, terms, is_read=True)


def _listed(old: Arguments) -> dict[str, Any]:
    """A table's visits and pools as arguments."""
    listing, machines = old.work.listing, _names(old.work)[1]
    if listing is None:
        return {}
    visits = zip(listing.stated, _lengths(old), strict=True)
    return {
        "visits": [visit._replace(duration=length) for visit, length in visits],
        "pools": {pool.name: [machines[at] for at in pool.members] for pool in listing.pools},
    }


def _seconds_in_unit(arguments: Arguments) -> int:
    """Not 60 only for a table in hours or seconds that has just got a clock."""
    reading = arguments.work.reading
    return (
        SECONDS_IN[reading.unit] if reading and reading.unit and has_clock(arguments.terms) else 60
    )


def _lengths(arguments: Arguments) -> Sequence[Number]:
    lengths, seconds = arguments.work.lengths(), _seconds_in_unit(arguments)
    if seconds == 60:
        return lengths
    return [exact(EXACT.divide(EXACT.multiply(length, seconds), 60)) for length in lengths]


def _in_minutes(arguments: Arguments) -> Durations:
    work = arguments.work
    if work.reading and _seconds_in_unit(arguments) != 60:
        return work._replace(reading=work.reading._replace(unit="minutes"))
    return work


def _counted_again(arguments: Arguments) -> Arguments:
    old, step = arguments.work.operations, step_from(arguments.terms.get("step"))
    empty = Operations(old.jobs, old.machines)
    new = in_steps(empty, old.job_of, old.machine_of, _lengths(arguments), step)
    work = _in_minutes(arguments)
    work = work._replace(operations=new.operations, step=new.step, unrounded=new.unrounded)
    return arguments._replace(work=work)


def _ordered(arguments: Arguments) -> Arguments:
    """From the mapping again. Its first row has every machine, to give them their order."""
    work, (jobs, machines) = arguments.work, _names(arguments.work)
    own_jobs, own_machines = (names or () for names in arguments.own_names)
    rows: dict[str, dict[str, Number]] = {job: {} for job in own_jobs}
    if own_jobs:
        rows[own_jobs[0]] = dict.fromkeys(own_machines, 0)
    cells = zip(work.operations.job_of, work.operations.machine_of, work.lengths(), strict=True)
    for job, machine, length in cells:
        rows[jobs[job]][machines[machine]] = length
    result = arguments_from(rows, dict(arguments.terms))
    return result._replace(
        work=result.work._replace(reading=work.reading), is_read=arguments.is_read
    )


def _renamed(arguments: Arguments, new: Mapping[str, Any]) -> Arguments:
    """What a table says about a row or a column follows it to its new name."""
    old, terms, (jobs, machines) = arguments.work, arguments.terms, arguments.own_names
    work = old._replace(jobs=jobs, machines=machines)
    work = work.named(terms.get("jobs"), terms.get("machines"))
    pairs = zip(_names(old), _names(work), strict=True)
    renaming = Renaming(*(dict(zip(before, after, strict=True)) for before, after in pairs))
    reading = work.reading and renaming.reading(work.reading)
    work = work._replace(rules=renaming.terms(work.rules), reading=reading)
    if arguments.is_read:
        terms = renaming.terms(terms) | dict(new)
    return arguments._replace(work=work, terms=terms)

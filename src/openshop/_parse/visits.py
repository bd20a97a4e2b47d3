"""A list of visits: from their names to jobs, machines and pools, and their durations to steps."""

from array import array
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from math import isnan
from typing import Any

from .._base.errors import InputError, quoted
from .._base.limits import (
    MAX_CHOICES,
    MAX_MEMBERS,
    MAX_NEEDS,
    MAX_POOLS,
    MAX_VISITS,
    require_listed,
)
from .._base.messages import Where, input_error
from .._base.numbers import Number
from .._model.operations import Operations
from .._model.visits import Listing, Pool, Visit
from .counting import Durations, in_steps, names
from .durations import duration_at
from .terms import gist, name_at, names_at, nearest, no_such

MISSPELT = 0.8
MAX_COMPARISONS = 20_000  # Of names with those of pools, in the search for a misspelt one.


def place_of(index: int, field: str = "") -> str:
    return f"visit {index + 1}, {field}" if field else f"visit {index + 1}"


def count_visits(
    given: object, pools: object, step: Number | None, jobs: object, machines: object
) -> Durations:
    """Names that are given put the jobs and machines in order, and are then the only ones."""
    visits = [_visit(each, index) for index, each in enumerate(_items(given))]
    members = _members(pools)
    job_names = names(dict.fromkeys(k.job for k in visits) if jobs is None else jobs, "job")
    machine_names = _machines(visits, members, machines)
    job_index = {name: at for at, name in enumerate(job_names)}
    source = {name: at for at, name in enumerate([*machine_names, *members])}
    for index, visit in enumerate(visits):
        if visit.job not in job_index:
            raise input_error(no_such("job", visit.job, job_names), at=place_of(index))
        for name in visit.needs:
            if name not in source:
                raise input_error(no_such("machine or pool", name, [*source]), at=place_of(index))
    listing = Listing(
        visits,
        [tuple(map(source.__getitem__, visit.needs)) for visit in visits],
        [Pool(name, tuple(map(source.__getitem__, each))) for name, each in members.items()],
    )
    _require_few_choices(visits, members)
    job_of = array("i", [job_index[visit.job] for visit in visits])
    firsts = array("i", [source[members.get(k.needs[0], k.needs)[0]] for k in visits])
    empty = Operations(len(job_names), len(machine_names))
    result = in_steps(empty, job_of, firsts, [visit.duration for visit in visits], step)
    if len(result.operations.durations) < len(visits):
        index = min(range(len(visits)), key=lambda at: visits[at].duration)
        raise input_error("it is too short to count", at=place_of(index, "duration"))
    return result._replace(jobs=job_names, machines=machine_names, listing=listing)


def _items(given: Any) -> list[object]:
    if isinstance(given, Visit | Mapping | str) or not isinstance(given, Iterable):
        raise InputError(f"visits must be a list of visits, not {quoted(given)}")
    if hasattr(given, "columns"):
        raise InputError("visits must be a list of visits, not a table")
    items = list(islice(given, MAX_VISITS + 1))
    require_listed(len(items))
    if not items:
        raise InputError("the list of visits is empty")
    return items


def _visit(given: object, index: int) -> Visit:
    """With its names as text, and its duration as a number."""
    place = place_of(index)
    visit = given if isinstance(given, Visit) else _from_mapping(given, place)
    optional: Sequence[Any] = visit[3:]
    about, rank, at, hours = (None if _is_blank(value) else value for value in optional)
    needs = names_at(visit.needs, f"{place}, needs")
    if not needs:
        raise input_error("it needs no machine or pool; name at least one", at=place)
    if len(needs) > MAX_NEEDS:
        raise input_error(f"it has {len(needs):,} needs: the limit is {MAX_NEEDS}", at=place)
    duration = duration_at(visit.duration, f"{place}, duration")
    if not duration:
        raise input_error("it must be above 0", at=f"{place}, duration")
    about = None if about is None else name_at(about, f"{place}, about")
    return Visit(name_at(visit.job, f"{place}, job"), needs, duration, about, rank, at, hours)


def _is_blank(value: object) -> bool:
    """As an empty cell comes from a CSV file, or from pandas."""
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, float) and isnan(value))


def _from_mapping(given: object, place: Where) -> Visit:
    if not isinstance(given, Mapping):
        raise input_error(
            f"{quoted(given)} is not a visit, which names its job, needs and duration", at=place
        )
    for key in given:
        if key not in Visit._fields:
            meant = quoted(nearest(str(key), Visit._fields))
            raise input_error(f"the key {quoted(key)} is unknown; the nearest is {meant}", at=place)
    for key in ("job", "needs", "duration"):
        if _is_blank(given.get(key)):
            raise input_error(f"{quoted(key)} is missing or empty", at=place)
    return Visit(**given)


def _members(pools: Any) -> dict[str, tuple[str, ...]]:
    if pools is None:
        return {}
    if not isinstance(pools, Mapping):
        raise InputError(f"pools must be {{name: [machines]}}, not {quoted(pools)}")
    if len(pools) > MAX_POOLS:
        raise InputError(f"{len(pools):,} pools are too many: the limit is {MAX_POOLS:,}")
    result, total = {}, 0
    for name, given in zip(names(pools, "pool"), pools.values(), strict=True):
        place = f"pool {quoted(name_at(name, 'pools'))}"
        members = result[name] = () if given is None else names_at(given, place)
        if not members:
            raise InputError(f"{place} is empty; give it at least one member")
        if len(set(members)) < len(members):
            twice = Counter(members).most_common(1)[0][0]
            raise InputError(f"{place} has {quoted(twice)} twice")
        if (total := total + len(members)) > MAX_MEMBERS:
            raise InputError(f"the pools have more than the limit of {MAX_MEMBERS:,} members")
    return result


def _machines(
    visits: Sequence[Visit], pools: Mapping[str, Sequence[str]], given: object
) -> tuple[str, ...]:
    """By default those that only visits name, and then the members of the pools."""
    pool_of = {member: pool for pool, members in pools.items() for member in members}
    if given is None:
        needed = dict.fromkeys(name for visit in visits for name in visit.needs)
        others = [name for name in needed if name not in pools and name not in pool_of]
        _require_no_misspelt_pool(others, list(pools), visits)
        given = [*others, *pool_of]
    machines = names(given, "machine")
    known = set(machines)
    for pool in pools:
        if pool in pool_of:
            raise InputError(
                f"{quoted(pool)} is a pool, and also a member of the pool {quoted(pool_of[pool])}; "
                "a member must be a machine, with a name of its own"
            )
        if pool in known:
            raise InputError(f"a pool and a machine are both named {quoted(pool)}; rename one")
    for member, pool in pool_of.items():
        if member not in known:
            raise InputError(f"pool {quoted(pool)}: {no_such('machine', member, machines)}")
    return machines


def _require_no_misspelt_pool(
    machines: Sequence[str], pools: Sequence[str], visits: Sequence[Visit]
) -> None:
    """Such a name would make a new machine, and the plan would be wrong without a word."""
    by_gist = {gist(pool): pool for pool in pools}
    is_small = len(machines) * len(pools) <= MAX_COMPARISONS
    for name in machines if pools else ():
        meant = by_gist.get(gist(name)) or (is_small and nearest(name, pools, MISSPELT))
        if meant and not _is_one_of(name, meant):
            index = next(at for at, visit in enumerate(visits) if name in visit.needs)
            raise input_error(
                f"no pool is named {quoted(name)}; the nearest is {quoted(meant)}",
                "if it is a machine, list all the machines under `machines`",
                at=place_of(index),
            )


def _is_one_of(name: str, pool: str) -> bool:
    """As "Engineer 1" and "Engineer B" are, beside a pool "Engineers"."""
    has_number = name[-1].isdigit() and not pool[-1].isdigit()
    return gist(name) != gist(pool) and (has_number or len(name.split()) > len(pool.split()))


def _require_few_choices(visits: Sequence[Visit], pools: Mapping[str, Sequence[str]]) -> None:
    choices = sum(len(pools.get(name, [name])) for visit in visits for name in visit.needs)
    if choices > MAX_CHOICES:
        raise InputError(
            f"the visits have {choices:,} members to choose from in all: the limit is "
            f"{MAX_CHOICES:,}; split the largest pools"
        )

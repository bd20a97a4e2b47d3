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
from .._model.visits import Listing, Pool, Visit, place_of
from .counting import Durations, in_steps, names
from .durations import duration_at
from .moments import Placed
from .terms import gist, name_at, names_at, nearest, no_such, place_of_name, with_place

MISSPELT = 0.8
MAX_COMPARISONS = 20_000  # Of names with those of pools, in the search for a misspelt one.


def count_visits(
    given: object, pools: object, step: Number | None, jobs: object, machines: object
) -> Durations:
    """Names that are given put the jobs and machines in order, and are then the only ones.

    From a table, a visit, each of its fields, a pool's members and each name may be `Placed`.
    """
    items = _items(given)
    rows = {at: item.place for at, item in enumerate(items) if isinstance(item, Placed)}
    visits = [_visit(each, index) for index, each in enumerate(items)]
    unresolved = Listing(visits, [], [], rows)
    members = _members(pools)
    job_names = names(dict.fromkeys(k.job for k in visits) if jobs is None else jobs, "job")
    machine_names = _machines(unresolved, members, machines, pools)
    job_index = {name: at for at, name in enumerate(job_names)}
    source = {name: at for at, name in enumerate([*machine_names, *members])}
    for index, visit in enumerate(visits):
        if visit.job not in job_index:
            raise input_error(no_such("job", visit.job, job_names), at=unresolved.place(index))
        for name in visit.needs:
            if name not in source:
                cause = no_such("machine or pool", name, [*source])
                raise input_error(cause, at=unresolved.place(index))
    listing = Listing(
        visits,
        [tuple(map(source.__getitem__, visit.needs)) for visit in visits],
        [Pool(name, tuple(map(source.__getitem__, each))) for name, each in members.items()],
        rows,
    )
    _require_few_choices(visits, members)
    job_of = array("i", [job_index[visit.job] for visit in visits])
    firsts = array("i", [source[members.get(k.needs[0], k.needs)[0]] for k in visits])
    empty = Operations(len(job_names), len(machine_names))
    result = in_steps(empty, job_of, firsts, [visit.duration for visit in visits], step)
    if len(result.operations.durations) < len(visits):
        index = min(range(len(visits)), key=lambda at: visits[at].duration)
        raise input_error("it is too short to count", at=listing.place(index, "duration"))
    return result._replace(jobs=job_names, machines=machine_names, listing=listing)


def names_in(given: object, pools: object) -> tuple[list[str], list[str]]:
    """The jobs and the machines that some visits and pools name, each as often as they do."""
    visits = [_visit(each, index) for index, each in enumerate(_items(given))]
    members = _members(pools)
    machines = [name for visit in visits for name in visit.needs if name not in members]
    machines += [name for each in members.values() for name in each]
    return [str(visit.job) for visit in visits], machines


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
    given, place = with_place(given, place_of(None, index))
    visit = given if isinstance(given, Visit) else _from_mapping(given, place)
    optional: Sequence[Any] = visit[3:]
    about, rank, at, hours = (None if _is_blank(value) else value for value in optional)
    needs = names_at(visit.needs, place_of(place, index, "needs"))
    if not needs:
        raise input_error("it needs no machine or pool; name at least one", at=place)
    if len(needs) > MAX_NEEDS:
        raise input_error(f"it has {len(needs):,} needs: the limit is {MAX_NEEDS}", at=place)
    length, cell = with_place(visit.duration, place_of(place, index, "duration"))
    duration = duration_at(length, cell)
    if not duration:
        raise input_error("it must be above 0", at=cell)
    about = None if about is None else name_at(about, place_of(place, index, "about"))
    job = name_at(visit.job, place_of(place, index, "job"))
    return Visit(job, needs, duration, about, rank, at, hours)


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
    listing: Listing, pools: Mapping[str, Sequence[str]], given: object, stated: Any
) -> tuple[str, ...]:
    """By default those that only visits name, and then the members of the pools.

    `stated` has the pools as they were given, with any cells.
    """

    def cell(pool: str, member: str) -> Any:
        return place_of_name(member, stated.get(pool), "") or None

    pool_of = {member: pool for pool, members in pools.items() for member in members}
    if given is None:
        needed = dict.fromkeys(name for visit in listing.stated for name in visit.needs)
        others = [name for name in needed if name not in pools and name not in pool_of]
        _require_no_misspelt_pool(others, list(pools), listing)
        given = [*others, *pool_of]
    machines = names(given, "machine")
    known = set(machines)
    for pool in pools:
        if pool in pool_of:
            raise input_error(
                f"{quoted(pool)} is a pool, and also a member of the pool {quoted(pool_of[pool])}",
                "a member must be a machine, with a name of its own",
                at=cell(pool_of[pool], pool),
            )
        if pool in known:
            raise input_error(
                f"a pool and a machine are both named {quoted(pool)}",
                "rename one",
                at=cell(pool, pools[pool][0]),
            )
    for member, pool in pool_of.items():
        if member not in known:
            place = cell(pool, member) or f"pool {quoted(pool)}"
            raise input_error(no_such("machine", member, machines), at=place)
    return machines


def _require_no_misspelt_pool(
    machines: Sequence[str], pools: Sequence[str], listing: Listing
) -> None:
    """Such a name would make a new machine, and the plan would be wrong without a word."""
    by_gist = {gist(pool): pool for pool in pools}
    is_small = len(machines) * len(pools) <= MAX_COMPARISONS
    for name in machines if pools else ():
        meant = by_gist.get(gist(name)) or (is_small and nearest(name, pools, MISSPELT))
        if meant and not _is_one_of(name, meant):
            index = next(at for at, visit in enumerate(listing.stated) if name in visit.needs)
            where = "in the machines table" if listing.rows else "under `machines`"
            raise input_error(
                f"no pool is named {quoted(name)}; the nearest is {quoted(meant)}",
                f"if it is a machine, list all the machines {where}",
                at=listing.place(index),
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

"""Listed visits from the visits that were read, the pools, and what each job also needs."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from .._base.errors import quoted
from .._base.limits import MAX_NEEDS
from .._base.messages import input_error, place_here
from .._base.notes import note
from .._base.phrases import in_words
from .._base.remedies import option
from .._model.visits import Visit
from .._parse.moments import Placed
from .._parse.terms import gist, names_at, nearest, no_such, rows_of, with_place
from .._parse.visits import MAX_COMPARISONS, MISSPELT
from .._tables.term_names import Index
from .._tables.term_roles import same_heading
from .merging import BY_VISIT, Statement
from .options import texts_in

Named = Mapping[str, Sequence[Placed]]  # Names from cells, by pool or by job.


def with_pools(statement: Statement, pools: Named, also_needs: Named, hosts: Index) -> None:
    """`hosts` has every name in the machines tables. Members become machines."""
    machines = Index(statement.machines)
    stated = {name: names_at(k, "pools") for name, k in statement.pools.items()}
    pool_names = Index([*stated, *pools])
    pool_of = {k: pool for k in machines.names if (pool := _pool_named(k, pool_names, hosts))}
    if not (pool_of or also_needs or (stated and pools)):
        if pools:
            note("no visit needs a pool, so who is in which pool changes nothing")
        return
    members: dict[str, list[object]] = {name: list(each) for name, each in stated.items()}
    for pool, each in pools.items():
        own = [k._replace(value=_spelt(str(k.value), machines, pool_of)) for k in each]
        members[pool] = [
            *(k for k in own if k.value not in stated.get(pool, ())),
            *stated.get(pool, ()),
        ]
    everyone = Index([*(k for k in machines.names if k not in pool_of), *members, *hosts.names])
    extras = {job: list(_needs_in(each, machines, everyone)) for job, each in also_needs.items()}
    visits = []
    for visit, place in _listed(statement):
        needs = [pool_of.get(name, name) for name in visit.needs]
        added = Counter(pool_of.get(k, k) for k in extras.get(visit.job, ())) - Counter(needs)
        visits.append(Placed(visit._replace(needs=[*needs, *added.elements()]), place))
    if members:
        listed = {name for each in members.values() for name in names_at(each, "pools")}
        strays = [k for k in machines.names if k not in pool_of and k not in listed]
        strays = [name for name in strays if not hosts.find(name)]
        _tell_of_strays(strays, list(members), visits)
    needed = (name for each in extras.values() for name in each)
    pooled = (name for each in members.values() for name in names_at(each, "pools"))
    names = [k for k in (*machines.names, *needed) if k not in pool_of and k not in members]
    statement.list_anew(visits, members, list(dict.fromkeys([*names, *pooled])))


def _pool_named(name: str, pools: Index, hosts: Index) -> str | None:
    """Also in the singular. A machine that has just this name is meant itself."""
    found = pools.find(name) or pools.find(f"{name}s")
    return found if found == name or not hosts.find(name) else None


def _spelt(member: str, machines: Index, pool_of: Mapping[str, str]) -> str:
    """As the visits spell it."""
    found = machines.find(member)
    return found if found and found not in pool_of else member


def _listed(statement: Statement) -> Iterator[tuple[Visit, Any]]:
    """Each visit with its place. A matrix hands its ranks, starts and labels over to them."""
    if statement.durations.listing:
        yield from statement.visits()
        return
    reading = statement.durations.reading
    labels = reading.labels if reading else {}
    ranks, fixed = _taken(statement, "ranks"), _taken(statement, "fixed")
    for pair, length in zip(statement.pairs(), statement.lengths(), strict=True):
        job, name = pair
        visit = Visit(job, [name], length, labels.get(pair), ranks.get(pair), fixed.get(pair))
        yield visit, place_here(f"the visit to {quoted(name)}")


def _taken(statement: Statement, name: str) -> dict[tuple[str, str], Any]:
    if not isinstance(statement.terms.get(name), Mapping):
        return {}
    statement.tables.pop(name, None)
    rows = rows_of(statement.terms.pop(name), name, BY_VISIT)
    return {(job, machine): value for job, row in rows for machine, value in row}


def _needs_in(cells: Iterable[Placed], machines: Index, everyone: Index) -> Iterator[str]:
    """Each cell is a name, or such as "2 Interpreters"."""
    for value, place, _ in cells:
        name, count = str(value), 1
        counted = re.fullmatch(r"([1-9]\d?)\s*[x×]?\s+(.+)", name)
        if counted and not everyone.find(name):
            name, count = counted[2], min(int(counted[1]), MAX_NEEDS)
        found = machines.find(name) or everyone.find(name) or everyone.find(f"{name}s")
        if found is None and (count > 1 or nearest(name, everyone.names, MISSPELT)):
            raise input_error(no_such("machine or pool", name, everyone.names), at=place)
        if found is None:
            cause = f"no other table names {quoted(name)}, so it counts as one machine"
            note(cause, at=place, changes_plan=True)
        yield from [found or name] * count


def _tell_of_strays(names: Sequence[str], pools: Sequence[str], visits: Sequence[Any]) -> None:
    """A name that the machines table lacks may be a misspelt pool, or one with no members."""
    places = {need: place for visit, place, _ in reversed(visits) for need in visit.needs}
    for name in names[: MAX_COMPARISONS // len(pools)]:
        if (meant := nearest(name, pools, MISSPELT)) and not name[-1].isdigit():
            raise input_error(
                f"no pool is named {quoted(name)}; the nearest is {quoted(meant)}",
                "spell them alike",
                "if it is a machine, list it in the machines table",
                at=places.get(name),
            )
    firsts = {visit.needs[0] for visit, _, _ in visits}
    are_mostly_pools = 2 * len(firsts.intersection(pools)) > len(firsts)
    for name in names if are_mostly_pools else ():
        if name in firsts:
            raise input_error(
                f"the machines table has nobody for {quoted(name)}",
                "write it beside those who can take these visits",
                "if it is a machine, list it there",
                at=places[name],
            )
    if names:
        each = "it" if len(names) == 1 else "each"
        note(
            f"the machines table has no pool or machine named "
            f"{in_words(list(map(quoted, names)), 4)}, so {each} counts as one machine",
            "if it is a pool, write it beside its members",
            changes_plan=True,
        )


def settle_never(statement: Statement, hosts: Index) -> None:
    """Spell the barred names as the visits do. A host whom nobody visits needs no bar."""
    if "never" not in statement.tables:
        return
    index, never = Index([*statement.machines, *statement.pools]), {}
    for job, given in statement.terms["never"].items():
        barred, row = with_place(given, "never")
        never[job] = [
            Placed(index.find(str(name)) or name, place)
            for name, place in (with_place(each, row) for each in barred)
            if index.find(str(name)) or not hosts.find(str(name))
        ]
    statement.terms["never"] = {job: names for job, names in never.items() if names}


def bar_the_same(statement: Statement) -> None:
    """No pool gives a job a member with the same value under a heading of that option."""
    members = {name for each in statement.pools.values() for name in each}
    for heading in texts_in(statement.options.never_the_same):
        jobs, machines = (_values(statement, kind, heading) for kind in ("job", "machine"))
        if not members:
            note(f"no visit needs a pool, so {option('never-the-same')} changes nothing")
        pooled = {name: value for name, value in machines.items() if name in members}
        alike = {own: [k for k in pooled if _share(own, pooled[k])] for own in set(jobs.values())}
        statement.add_table({"never": {job: alike[own] for job, own in jobs.items() if alike[own]}})


def _values(statement: Statement, kind: str, heading: str) -> dict[str, str]:
    name = f"{kind}_details"
    rows = list(rows_of(statement.terms.get(name) or {}, name, "{name: {field: text}}"))
    fields = list(dict.fromkeys(field for _, row in rows for field, _ in row))
    fitting = [field for field in fields if same_heading(field, heading)]
    fitting = fitting or list(filter(None, [nearest(heading, fields, MISSPELT)]))
    if not fitting:
        raise input_error(
            f"no table has a filled column {quoted(heading)} for the {kind}s",
            "give both sides a column with that heading",
            at=option("never-the-same"),
        )
    return {
        owner: str(value)
        for owner, row in rows
        for field, value in row
        if field == fitting[0] and value not in (None, "")
    }


def _share(one: str, other: str) -> bool:
    """Either may list several values."""
    first, second = gist(one), gist(other)
    if not set(first.split(";")).isdisjoint(set(second.split(";")) - {""}):
        return True
    return first in second.split(",") or second in first.split(",")


def keep_the_same_member(statement: Statement) -> None:
    """With yes, in the pools that would give different ones, or else in all that can."""
    given, pools = statement.options.same_member, Index(statement.pools)
    each_time = statement.terms.get("each_time") or {}
    if not isinstance(each_time, Mapping):
        each_time = dict.fromkeys(pools.names, each_time)
    if given is True:
        names = [k for k, rule in each_time.items() if with_place(rule, "")[0] == "different"]
        twice = {
            k for visit, _ in statement.visits() for k in visit.needs if visit.needs.count(k) > 1
        }
        names = [name for name in names or pools.names if name not in twice]
    else:
        names = texts_in(given)
    for name in names:
        if (pool := pools.find(name)) is None:
            raise input_error(no_such("pool", name, pools.names), at=option("same-member"))
        statement.terms["each_time"] = each_time = {**each_time, pool: "same"}

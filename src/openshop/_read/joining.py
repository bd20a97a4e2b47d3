"""The machines tables and the jobs tables, joined to the visits by their names."""

from collections.abc import Sequence

from .._base.messages import back_in
from .._parse.moments import Placed
from .._parse.terms import gist
from .._tables.term_names import Details, Index
from .._tables.terms import Terms
from .merging import Statement
from .staffing import bar_the_same, keep_the_same_member, settle_never, with_pools


def matching_tables(
    statement: Statement, stated: Sequence[Terms], guessed: Sequence[Terms]
) -> list[Terms]:
    """Those of the guessed that name a job or a machine, or a pool that is asked for."""
    of_jobs = [k for k in guessed if k.kind == "job" and _names_any(k, statement.jobs)]
    extras = _needs(statement, [*stated, *of_jobs], "also-needs", Index(()))
    named = (str(k.value).lstrip("0123456789 ") for each in extras.values() for k in each)
    asked = [*statement.machines, *statement.pools, *named]
    gists = {gist(name).removesuffix("s") for name in asked}
    of_machines = [terms for terms in guessed if terms.kind == "machine"]
    pooled = [k for k in of_machines if any(gist(p).removesuffix("s") in gists for p in k.pools())]
    asked += [name for terms in (*stated, *pooled) if terms.pools() for name in terms.names()]
    used = [*of_jobs, *pooled, *(terms for terms in of_machines if _names_any(terms, asked))]
    return [terms for terms in guessed if terms in used]


def _names_any(terms: Terms, names: Sequence[str]) -> bool:
    """A table of mere details must have them in its likeliest column."""
    counts = terms.matches(names)
    return bool(max(counts) if terms.has_rules() else counts[0])


def join_tables(statement: Statement, stated: Sequence[Terms], guessed: Sequence[Terms]) -> None:
    """The pools come first, since their members become machines."""
    tables, reading = [*guessed, *stated], statement.durations.reading
    hosts = Index(name for k in tables if k.kind == "machine" for name in k.names())
    everyone = Index([*statement.machines, *hosts.names])
    with_pools(statement, _pools(tables), _needs(statement, tables, "also-needs", everyone), hosts)
    is_list = reading is not None and reading.shape in ("long", "pairs", "choices")
    for terms in tables:
        with back_in(terms.roles.sources):
            names = getattr(statement, f"{terms.kind}s")
            allows_others = is_list or terms in guessed or bool(statement.durations.listing)
            allows_others = allows_others or bool(terms.survey.having("pool"))
            details = _details(statement, terms.kind)
            statement.add_table({"never": _needs(statement, [terms], "not-with", everyone)})
            statement.add_table(terms.arguments(names, allows_others, details, statement.pools))
            reading = reading and terms.added_to(reading, names)
    statement.durations = statement.durations._replace(reading=reading)
    settle_never(statement, hosts)
    bar_the_same(statement)
    keep_the_same_member(statement)


def _details(statement: Statement, kind: str) -> Details:
    details = statement.terms.get(f"{kind}_details")
    return details if isinstance(details, dict) and f"{kind}_details" in statement.tables else {}


def _pools(tables: Sequence[Terms]) -> dict[str, list[Placed]]:
    result: dict[str, list[Placed]] = {}
    for terms in tables:
        with back_in(terms.roles.sources):
            for pool, members in terms.pools().items():
                known = result.setdefault(Index(result).find(pool) or pool, [])
                names = {each.value for each in known}
                known += [each for each in members if each.value not in names]
    return result


def _needs(
    statement: Statement, tables: Sequence[Terms], role: str, hosts: Index
) -> dict[str, list[Placed]]:
    result: dict[str, list[Placed]] = {}
    for terms in tables:
        with back_in(terms.roles.sources):
            details = _details(statement, "job")
            for job, names in terms.needs(role, statement.jobs, details, hosts).items():
                result.setdefault(job, []).extend(names)
    return result

"""The kinds of rule that say which members a job gets, and whose gaps are to be short."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any

from .._base.errors import InputError, counted, printable, quoted
from .._base.limits import MAX_MEMBERS
from .._base.messages import Where, input_error
from .._base.phrases import in_words
from .by_pool import unknown_machine
from .kind import Kind, Site, Words
from .moments import Placed
from .terms import by_owner, names_at, place_of_name

EACH_TIME = "any", "same", "different"


class EachTime(Kind):
    owner = "pool"

    def parse(self, given: Any, name: str, site: Site) -> dict[int, str] | None:
        if not (isinstance(given, str | Placed) or hasattr(given, "items")):
            raise InputError(f'{name} must be {{pool: "same" or "different"}}, not {quoted(given)}')
        if not site.pools and len(given):
            raise InputError(f"{name} is about pools, but the problem has none")
        values = enumerate(by_owner(given, name, "pool", site.names("pool"), _each_time_at))
        return {pool: value for pool, value in values if value and value != "any"} or None

    def attribute(self, value: dict[int, str], compiled: Any, site: Site) -> Mapping[str, str]:
        return MappingProxyType({site.pools[pool].name: each for pool, each in value.items()})

    def default(self, site: Site) -> Mapping[str, str]:
        return MappingProxyType({})

    def described(self, compiled: dict[int, str], site: Site, words: Words) -> str:
        parts = []
        for rule, phrase in (("same", "the same member"), ("different", "a different member")):
            if pools := [printable(site.pools[k].name) for k in compiled if compiled[k] == rule]:
                parts.append(f"{phrase} of {in_words(pools, 4)}")
        return "; ".join(parts)


def _each_time_at(value: object, place: Where) -> str:
    if not (isinstance(value, str) and value.lower() in EACH_TIME):
        raise input_error(f"{quoted(value)} is none of any, same and different", at=place)
    return value.lower()


class _Machines:
    """Finds machines by their names. The name of a pool stands for all its members."""

    def __init__(self, site: Site) -> None:
        self.site, self.found = site, 0
        self.named = {name: (at,) for at, name in enumerate(site.machines)} | dict(site.pools)

    def find(self, given: object, place: Where) -> frozenset[int]:
        result: set[int] = set()
        for name in dict.fromkeys(names_at(given, place)):
            if name not in self.named:
                raise unknown_machine(name, place_of_name(name, given, place), self.site)
            result.update(self.named[name])
        self.found += len(result)
        if self.found > MAX_MEMBERS:
            raise input_error(f"this passes the limit of {MAX_MEMBERS:,} names in all", at=place)
        return frozenset(result)


def _names(machines: Iterable[int], site: Site) -> tuple[str, ...]:
    return tuple(site.machines[machine] for machine in sorted(machines))


Bars = dict[int, frozenset[int]]


class Barred(Kind):
    owner = "job"

    def parse(self, given: Any, name: str, site: Site) -> Bars | None:
        if not hasattr(given, "items"):
            raise InputError(f"{name} must be {{job: [machines]}}, not {quoted(given)}")
        barred = by_owner(given, name, "job", site.jobs, _Machines(site).find)
        return {job: machines for job, machines in enumerate(barred) if machines} or None

    def attribute(self, value: Bars, compiled: Any, site: Site) -> Mapping[str, tuple[str, ...]]:
        return MappingProxyType({site.jobs[job]: _names(k, site) for job, k in value.items()})

    def default(self, site: Site) -> Mapping[str, tuple[str, ...]]:
        return MappingProxyType({})

    def described(self, compiled: Bars, site: Site, words: Words) -> str:
        pairs = [(job, machine) for job in compiled for machine in sorted(compiled[job])]
        if len(pairs) > 3:
            return counted(len(pairs), "pair")
        return "; ".join(f"{words.name('job', j)} and {words.name('machine', m)}" for j, m in pairs)


class SomeMachines(Kind):
    """A list of names, or true for all."""

    def parse(self, given: Any, name: str, site: Site) -> frozenset[int] | None:
        if type(given).__name__ in ("bool", "bool_"):  # NumPy's too.
            return frozenset(range(len(site.machines))) if given else None
        if hasattr(given, "items"):
            raise InputError(f"{name} must be true or a list of machines, not {quoted(given)}")
        return _Machines(site).find(given, name) or None

    def attribute(self, value: frozenset[int], compiled: Any, site: Site) -> tuple[str, ...]:
        return _names(value, site)

    def default(self, site: Site) -> tuple[str, ...]:
        return ()

    def described(self, compiled: frozenset[int], site: Site, words: Words) -> str:
        if len(compiled) == len(site.machines) > 1:
            return "for all"
        return f"for {in_words([words.name('machine', k) for k in sorted(compiled)], 4)}"

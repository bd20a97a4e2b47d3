"""The order of machines and pools: in each chain, a job visits the earlier before the later."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

from .._base.errors import InputError, printable, quoted
from .._base.limits import MAX_ORDERED_MACHINES
from .._base.phrases import in_words
from .by_pool import unknown_machine
from .counting import listed
from .kind import Kind, Site, Words

Chains = tuple[tuple[str, ...], ...]
Earlier = Mapping[int, frozenset[int]]
MAX_DESCRIBED = 4


class Order(Kind):
    def parse(self, given: Any, name: str, site: Site) -> Chains | None:
        return _chains(given, site) or None

    def compiled(self, value: Chains, site: Site) -> Earlier:
        earlier = _closure(value, site.sources())
        _require_apart_from_members(earlier, site)
        return earlier

    def attribute(self, value: Chains, compiled: Earlier, site: Site) -> Chains:
        return value

    def default(self, site: Site) -> Chains:
        return ()

    def described(self, compiled: Earlier, site: Site, words: Words) -> str:
        def name(source: int) -> str:
            pool = source - len(site.machines)
            return words.name("machine", source) if pool < 0 else printable(site.pools[pool].name)

        def names(sources: Any) -> str:
            return in_words(list(map(name, sorted(sources))))

        after: dict[frozenset[int], list[int]] = {}  # By the machines that come directly before.
        last = []
        for machine, earlier in sorted(compiled.items()):
            if len(earlier) == len(site.machines) - 1 > 1 and not site.pools:
                last.append(f"{names([machine])} last")
            elif direct := earlier.difference(*(compiled.get(k, ()) for k in earlier)):
                after.setdefault(direct, []).append(machine)
        parts = [f"{names(first)} before {names(later)}" for first, later in after.items()] + last
        if len(parts) > MAX_DESCRIBED:
            parts[MAX_DESCRIBED:] = [f"{len(parts) - MAX_DESCRIBED:,} more"]
        return "; ".join(parts)


def _chains(given: object, site: Site) -> Chains:
    chains = listed(given, "order")
    if chains and all(isinstance(item, str | int) for item in chains):
        chains = [chains]
    result = tuple(tuple(map(str, listed(chain, "order: a chain"))) for chain in chains)
    named = {name for chain in result for name in chain}
    if unknown := named.difference(site.sources()):
        raise unknown_machine(min(unknown), "order", site)
    if len(named) > MAX_ORDERED_MACHINES:
        raise InputError(
            f"order names {len(named):,} machines: the limit is {MAX_ORDERED_MACHINES}"
        )
    for chain in result:
        if len(chain) < 2:
            raise InputError(f"order: the chain {quoted(', '.join(chain))} needs two machines")
    return result


def _closure(chains: Sequence[Sequence[str]], machines: Sequence[str]) -> Earlier:
    direct: dict[str, dict[str, None]] = {}
    for chain in chains:
        for earlier, later in pairwise(chain):
            direct.setdefault(later, {})[earlier] = None
    try:
        in_order = list(TopologicalSorter(direct).static_order())
    except CycleError as error:
        cycle = " before ".join(map(quoted, error.args[1]))
        raise InputError(f"order has a cycle: {cycle}") from None
    index = {name: machines.index(name) for name in in_order}
    before: dict[int, frozenset[int]] = {}
    for name in filter(direct.__contains__, in_order):
        nearest = frozenset(map(index.__getitem__, direct[name]))
        before[index[name]] = nearest.union(*(before.get(at, ()) for at in nearest))
    return before


def _require_apart_from_members(earlier: Earlier, site: Site) -> None:
    for source, pool in enumerate(site.pools, len(site.machines)):
        later = [k for k in earlier if source in earlier[k]]
        if own := earlier.get(source, frozenset()).union(later).intersection(pool.members):
            raise InputError(
                f"order: the pool {quoted(pool.name)} can't come before or after "
                f"{quoted(site.machines[min(own)])}, which is one of its members"
            )


def chain_in(text: str) -> list[str]:
    """As a line of CSV, so that a name with a comma can stand in quotation marks."""
    import csv

    cells = next(csv.reader([text.replace("\n", " ")], skipinitialspace=True), [])
    return [name.strip() for name in cells]

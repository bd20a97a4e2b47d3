"""In a mapping by machine, the name of a pool stands for each of its members."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from .._base.errors import InputError, quoted
from .._base.messages import Where, input_error
from .kind import Site
from .terms import NEAR, nearest, no_such, with_place

T = TypeVar("T")


def by_member(
    given: Any,
    name: str,
    site: Site,
    parse: Callable[[Any, str], Mapping[int, T]],
    joined: Callable[[T, T], T] | None = None,
) -> dict[int, T]:
    """The values by machine. A member's own entry wins over those of its pools.

    `parse` reads entries whose owner is "machine" or "pool", and may leave out default values.
    The pools of one member must agree, unless their values can be `joined`.
    """
    if not isinstance(given, Mapping):
        return dict(parse(given, "machine"))
    entries = {str(key): value for key, value in given.items()}
    if unknown := entries.keys() - site.sources():
        raise unknown_machine(min(unknown), name, site)
    own, pools = (
        {key: entries[key] for key in site.names(owner) if entries.get(key) is not None}
        for owner in ("machine", "pool")
    )
    result, values = dict(parse(own, "machine")), parse(pools, "pool")
    first_pool: dict[int, int] = {}  # By member.
    for at, pool in enumerate(site.pools):
        for member in pool.members if pool.name in pools else ():
            if site.machines[member] in own:
                continue
            first = first_pool.setdefault(member, at)
            if not joined and values.get(first) != values.get(at):
                raise input_error(
                    f"the pools {quoted(site.pools[first].name)} and {quoted(pool.name)} have "
                    f"different values, and {quoted(site.machines[member])} is in both",
                    "give that member an entry of its own",
                    at=with_place(pools[pool.name], name)[1],
                )
            if at in values:
                value = values[at]
                if joined and member in result:
                    value = joined(result[member], value)
                result[member] = value
    return dict(sorted(result.items()))


def unknown_machine(name: str, place: Where, site: Site) -> InputError:
    """A member that is taken out of its pool is no machine any more."""
    if not site.pools:
        return input_error(no_such("machine", name, site.machines), at=place)
    meant = nearest(name, site.sources(), NEAR)
    return input_error(
        f"no visit or pool names {quoted(name)}",
        *([f"write {quoted(meant)} if you mean that"] if meant else []),
        "remove it here too if it has left",
        at=place,
    )

"""Notes on needs that became machines, but may be misspelt or may be pools that were not given."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from .._base.errors import quoted
from .._base.notes import note
from .._base.phrases import in_words
from .._model.instance import Instance
from .._model.rules import NO_RULES
from .._model.visits import place_of
from .rules import RULES
from .terms import gist, nearest
from .visits import MAX_COMPARISONS, MISSPELT

BY_MACHINE = "prices", "copies", "rentable", *(k.name for k in RULES if k.kind.owner == "machine")
TITLES = {"mr", "mrs", "ms", "miss", "mx", "dr", "prof"}
MAX_NOTES = 3  # On misspelt names.
IF_RIGHT = "if that is right, list all the machines under `machines`"


def note_stray_needs(instance: Instance, given: Mapping[str, Any]) -> None:
    """For listed visits whose machines were not given. A table's reader asks for itself."""
    names, visits = instance.machines, instance.visits()
    uses = Counter(need for visit in visits for need in visit.needs)
    known = _named_elsewhere(instance, given)
    strays = [machine for machine in range(len(names)) if machine not in known]
    misspelt = {}
    for machine in sorted(strays, key=uses.__getitem__)[: MAX_COMPARISONS // len(names)]:
        likelier = [k for at, k in enumerate(names) if at in known or uses[at] > 2 * uses[machine]]
        if meant := _meant(names[machine], likelier):
            misspelt[machine] = meant
    for machine, meant in list(misspelt.items())[:MAX_NOTES]:
        index = next(at for at, visit in enumerate(visits) if machine in visit.needs)
        cause = (
            f"{quoted(names[machine])} looks like {quoted(meant)}, but counts as another machine"
        )
        note(cause, IF_RIGHT, at=place_of(None, index))
    doubtful = [
        quoted(names[machine])
        for machine in (strays if instance.pools else ())
        if machine not in misspelt and (uses[machine] == 1 or _is_plural(names[machine]))
    ]
    if doubtful:
        each = "it" if len(doubtful) == 1 else "each"
        note(f"no pool is named {in_words(doubtful, 4)}, so {each} counts as one machine", IF_RIGHT)


def _named_elsewhere(instance: Instance, given: Mapping[str, Any]) -> set[int]:
    """The machines that a pool or a rule names."""
    rules = instance.rules or NO_RULES
    keys = {str(k) for name in BY_MACHINE if isinstance(given[name], Mapping) for k in given[name]}
    known = {at for at, name in enumerate(instance.machines) if name in keys}
    if len(rules.compact) < len(instance.machines):  # True names nobody.
        known |= rules.compact
    members = (pool.members for pool in instance.pools)
    return known.union(rules.order, *rules.order.values(), *rules.never.values(), *members)


def _meant(name: str, others: list[str]) -> str | None:
    """Room 1 is no misspelling of Room 12, nor Room A of Room B."""
    alike = {gist(other): other for other in others}.get(gist(name))
    marks = _marks(name)
    return alike or nearest(name, [other for other in others if _marks(other) == marks], MISSPELT)


def _marks(name: str) -> list[str]:
    """Its numbers and single letters."""
    return re.findall(r"\d+\w*|\b\w\b", name.casefold())


def _is_plural(name: str) -> bool:
    """As "Designers" is, but not "Ms Jones" or "Press"."""
    words = name.casefold().replace(".", " ").split() or [""]
    has_ending = words[-1].endswith("s") and not words[-1].endswith(("ss", "us", "is"))
    return has_ending and words[0] not in TITLES

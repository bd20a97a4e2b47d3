"""What is known about jobs and machines beside their names, and the key that tells each apart."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, chain, repeat

ID, EMAIL = "id", "email"  # Any other field is a column's heading.
Details = Mapping[int, Mapping[str, str]]  # By job or machine, and then by field.


def fields_of(details: Details) -> list[str]:
    """The ID and the address, if anyone has them, and then the others in order of first use."""
    used = dict.fromkeys(chain.from_iterable(details.values()))
    return [k for k in (ID, EMAIL) if k in used] + [k for k in used if k not in (ID, EMAIL)]


def keys_of(names: Sequence[str], details: Details) -> list[str]:
    """A different key for each: the ID, else the address in small letters, else the name.

    Those who would share one also get the next of the three: siblings get "pat@example.org / Mia"
    and "pat@example.org / Tom". No key depends on the order of the people.
    """
    keys = list(names)
    longer = {at: _keys(names[at], own) for at, own in details.items() if own.keys() & {ID, EMAIL}}
    unsettled = list(longer)
    while unsettled:
        for at in unsettled:
            keys[at] = next(longer[at])
        holders = Counter(keys)
        unsettled = [at for at in longer if holders[keys[at]] > 1]
    return keys


def email_in(key: str) -> str | None:
    """The address that a key was made from, if any."""
    return next((k for k in key.split(" / ") if re.search(r"[^\s@]@[^\s@]", k)), None)


def _keys(name: str, own: Mapping[str, str]) -> Iterator[str]:
    """Ever longer ones. Names differ, so two people's keys can't stay equal."""
    known = filter(None, (own.get(ID), own.get(EMAIL, "").lower()))
    return accumulate(chain(known, repeat(name)), lambda key, part: f"{key} / {part}")

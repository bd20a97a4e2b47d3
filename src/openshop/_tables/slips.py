"""Hosts whose names are probably those of other hosts. One question covers all of them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

from .._base.errors import quoted
from .._base.messages import input_error
from .._base.phrases import in_words
from .._base.remedies import option, remedy
from .._parse.terms import gist
from . import vocabulary as known
from .choices import Known
from .melted import Melted
from .names import looks
from .words import bare, words

MAX_COMPARISONS = 200_000
LONG_NAME = 9  # Letters. From here on, a name may have two slips.


class Doubt(NamedTuple):
    host: int
    written: str
    meant: str


def require_no_doubts(melted: Melted, doubts: Sequence[Doubt]) -> None:
    if not doubts:
        return
    doubts = sorted(doubts)
    pairs = [f"{quoted(doubt.written)} may be {quoted(doubt.meant)}" for doubt in doubts]
    aliases = "; ".join(f"{doubt.written}={doubt.meant}" for doubt in doubts)
    raise input_error(
        in_words(pairs, 6),
        remedy("if so, use ", option("alias", aliases)),
        remedy("if they are different, use ", option("alias", "none")),
        at=melted.naming(doubts[0].host),
    )


def slips_in(needs: Mapping[str, int], every: Set[str], hosts: Known) -> list[Doubt]:
    """Among `needs`, which has each with the host that names it."""
    if len(needs) * len(hosts.names) > MAX_COMPARISONS:
        return []
    spellings, doubts = Counter(map(gist, every)), []
    for need, host in needs.items():
        meant = hosts.names.get(gist(need))
        if meant is None and gist(bare(need)) not in hosts.names:
            meant = _likeliest(need, list(hosts.names.values()))
        elif spellings[gist(need)] == 1:  # Only its case or its spaces differ, throughout.
            continue
        if meant and meant != need:
            doubts.append(Doubt(host, need, meant))
    return doubts


def _likeliest(name: str, others: Sequence[str]) -> str | None:
    mistyped = (other for other in others if _is_mistyped(name, other))
    return next(mistyped, None) or next((k for k in others if _is_the_same_person(name, k)), None)


def _is_mistyped(name: str, other: str) -> bool:
    """Room 1 is no slip for Room 2, nor Ms Lee for Mr Lee, nor Kim for Tim."""
    (title, own), (other_title, others) = _parts(name), _parts(other)
    if title and other_title and title != other_title:
        return False
    if _marks(own) != _marks(others):
        return False
    one, two = looks("".join(own)), looks("".join(others))
    if len(one) < 4 and len(two) < 4:
        return sorted(one) == sorted(two) and _edits(one, two) <= 1
    most = 2 if min(len(one), len(two)) >= LONG_NAME else 1
    return abs(len(one) - len(two)) <= most and _edits(one, two) <= most


def _is_the_same_person(name: str, other: str) -> bool:
    """Dr Gray, Gray, H. Gray and "Gray, Helen" may all be Helen Gray."""
    (title, own), (other_title, others) = _parts(name), _parts(other)
    if not (own and others) or (title and other_title and title != other_title):
        return False
    if sorted(own) == sorted(others):
        return True
    short, long = sorted((own, others), key=lambda parts: len("".join(parts)))
    if short[-1] != long[-1] or len(short[-1]) < 3 or not short[-1].isalpha():
        return False
    if len(short) == 1:
        return len(long) == 2 and known.MACHINE.isdisjoint(words(short[0]))
    return len(short[0]) == 1 and long[0].startswith(short[0])


def _parts(name: str) -> tuple[str, list[str]]:
    """Any title, and the other words."""
    parts = re.findall(r"[^\s.,]+", name[:100].casefold())
    is_titled = len(parts) > 1 and not known.TITLES.isdisjoint(words(parts[0]))
    return (parts[0], parts[1:]) if is_titled else ("", parts)


def _marks(parts: list[str]) -> list[str]:
    """The numbers and single letters."""
    return re.findall(r"\d+\w*|\b\w\b", " ".join(parts))


def _edits(one: str, two: str) -> int:
    """The optimal string alignment distance: letters added, dropped, changed or swapped."""
    rows = [list(range(len(two) + 1))]
    for i, letter in enumerate(one, 1):
        row = [i]
        for j, other in enumerate(two, 1):
            change = rows[-1][j - 1] if letter == other else rows[-1][j - 1] + 1
            row.append(min(change, rows[-1][j] + 1, row[-1] + 1))
            if i > 1 and j > 1 and (letter, one[i - 2]) == (two[j - 2], other):
                row[j] = min(row[j], rows[-2][j - 2] + 1)
        rows.append(row)
    return rows[-1][-1]

"""The names in a table's columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from .._base.errors import quoted
from .._base.notes import note
from .._parse.terms import gist
from .grid import text
from .notation import Cell
from .table import Column

MAX_COMPARED = 20_000  # More names than this were not typed.


def joined(columns: Sequence[Column]) -> list[Cell]:
    if len(columns) == 1:
        return columns[0].cells()
    rows = zip(*(column.cells() for column in columns), strict=True)
    return [" ".join(filter(None, map(text, parts))) for parts in rows]


class Names(NamedTuple):
    """The different names in some cells, and for each cell the index of its name."""

    names: list[str]
    codes: NDArray[np.int64]

    def each(self) -> list[str]:
        return [self.names[at] for at in self.codes.tolist()]

    def where(self, is_chosen: Sequence[bool]) -> NDArray[np.bool_]:
        """For each cell, from a truth value for each name."""
        return np.array(is_chosen, bool)[self.codes]


def names_in(cells: Sequence[Cell]) -> Names:
    numbering = _Numbering()
    index = np.fromiter(map(numbering.__getitem__, cells), np.int64, len(cells))
    return Names(numbering.names, index)


class _Numbering(dict[Cell, int]):
    """A number for the name in each cell. A slip in one would make a new job or machine."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.by_looks: dict[str, int] = {}

    def __missing__(self, cell: Cell) -> int:
        name = text(cell)
        looks = name if name.isascii() else normalize("NFC", name).replace("\u00a0", " ")
        self[cell] = number = self.by_looks.setdefault(looks, len(self.names))
        if number == len(self.names):
            self.names.append(name)
        return number


def note_lookalikes(names: Sequence[str], kind: str) -> None:
    by_looks: dict[str, str] = {}
    pairs = []
    for name in names[:MAX_COMPARED]:
        if (other := by_looks.setdefault(looks(name), name)) != name:
            pairs.append(f"{quoted(other)} and {quoted(name)}")
    if pairs:
        more = f" (and {len(pairs) - 1:,} more pairs)" if len(pairs) > 1 else ""
        note(f"read {pairs[0]} as two {kind}s{more}", "if they are one, spell them alike")


def looks(name: str) -> str:
    """Also without accents, and without the marks between letters."""
    return re.sub(
        r"[\u0300-\u036f]|(?<=[^\W\d])[-.'’](?=[^\W\d])", "", normalize("NFD", gist(name))
    )

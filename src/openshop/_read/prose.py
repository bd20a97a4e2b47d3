"""Telling a sheet with a table from a page of instructions."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, islice

from .._tables.vocabulary import JOB, MACHINE
from .sheets import sheet_for

SENTENCE = 40  # Characters.
MAX_ITEM_WORDS = 4
SAMPLE = 50  # Rows.


def has_table(sheet: str, content: Iterable[Sequence[object]]) -> bool:
    """A page of instructions has neither a grid of short cells nor a column of numbers."""
    rows = [[cell for cell in cells if cell != ""] for cells in islice(content, SAMPLE)]
    is_named = any(sheet_for(kind, [sheet]) for kind in ("visits", "settings", "edits"))
    if any(map(_are_headings, rows)) or (is_named and any(len(cells) > 1 for cells in rows)):
        return True
    counts = Counter(chain.from_iterable(rows))
    prose = {cell for cell in counts if counts[cell] == 1 and _is_sentence(str(cell))}
    tabular = [cells for cells in rows if _is_tabular(cells, prose)]
    return len(tabular) > 1 or (len(tabular) == 1 and len(rows) <= 2)


def _are_headings(cells: Sequence[object]) -> bool:
    words = {str(cell).strip().casefold() for cell in cells}
    return any(job != machine for job in words & JOB for machine in words & MACHINE)


def _is_sentence(cell: str) -> bool:
    """A long list of names is none."""
    is_list = all(len(item.split()) <= MAX_ITEM_WORDS for item in re.split("[,;\n]", cell))
    return len(cell) >= SENTENCE and not is_list


def _is_tabular(cells: Sequence[object], prose: set[object]) -> bool:
    """Instructions may have a keyword or two before each sentence. A form has more answers."""
    if prose.isdisjoint(cells):
        return len(cells) > 1 or not all(isinstance(cell, str) for cell in cells)
    return sum(cell not in prose for cell in cells) > 2

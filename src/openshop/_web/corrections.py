"""What was typed into a table, so that it holds for a newer export too."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from .._base.errors import counted, quoted
from .._base.notes import note
from .._base.phrases import in_words
from .._tables.grid import Grid, text
from .._tables.notation import Cell

Texts = tuple[str, ...]
MAX_LISTED = 8


class Correction(NamedTuple):
    """A row as it was brought, and as it is. One was added or removed if either is empty."""

    sheet: str
    before: Texts
    after: Texts

    def __str__(self) -> str:
        if self.before and self.after:
            pairs = zip_longest(self.before, self.after, fillvalue="")
            return ", ".join(f"{quoted(b)} for {quoted(a)}" for a, b in pairs if a != b)
        cells = ", ".join(list(filter(None, self.before or self.after))[:3])
        return f"{'adding' if self.after else 'removing'} the row {quoted(cells)}"


def _texts(cells: Iterable[Cell]) -> Texts:
    texts = list(map(text, cells))
    while texts and not texts[-1]:
        texts.pop()
    return tuple(texts)


def with_correction(
    corrections: Sequence[Correction], sheet: str, old: Iterable[Cell], new: Iterable[Cell]
) -> list[Correction]:
    """A row has one, however often it is changed."""
    kept, before, after = list(corrections), _texts(old), _texts(new)
    earlier = next((k for k in kept if before and (k.sheet, k.after) == (sheet, before)), None)
    if earlier:
        kept.remove(earlier)
        before = earlier.before
    return kept if before == after else [*kept, Correction(sheet, before, after)]


def corrected(
    newer: Grid, present: Grid, corrections: Sequence[Correction]
) -> tuple[Grid, list[Correction]]:
    """The newer table with those that still apply to it. Notes say which do, and which don't."""
    rows = {row.number: row.cells for row in newer.rows}
    untouched = {number: _texts(cells) for number, cells in rows.items()}
    kept, lost = [], []
    for each in sorted(corrections, key=lambda each: not each.before):
        number = next((k for k, texts in untouched.items() if texts == each.before), None)
        if number is not None:
            del untouched[number]
            cells = zip_longest(rows[number], each.after, fillvalue="")
            rows[number] = [cell if text(cell) == typed else typed for cell, typed in cells]
            kept.append(each)
        elif not each.after or each.after in untouched.values():
            continue  # The export has caught up.
        elif not each.before and _texts(rows[min(rows)]) == _texts(present.rows[0].cells):
            rows[max(rows) + 1] = list(each.after)
            kept.append(each)
        else:
            lost.append(each)
    if lost:
        note(
            f"this table has other rows or columns, so {_listed(lost)} could not be "
            "carried over. “Undo” brings the earlier table back"
        )
    if not kept:
        return newer, []
    note(f"kept {_listed(kept)}")
    width = max(map(len, rows.values()))
    padded = ((number, [*cells, *[""] * (width - len(cells))]) for number, cells in rows.items())
    return Grid(padded, newer.separator), kept


def _listed(corrections: Sequence[Correction]) -> str:
    listed = in_words(list(map(str, corrections)), MAX_LISTED)
    return f"{counted(len(corrections), 'change')} that you typed ({listed})"

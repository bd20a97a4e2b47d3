"""CSV, TSV and their kin, as a grid of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from .._base.errors import InputError, quoted
from .._base.limits import MAX_CELLS
from .._base.messages import place_here
from .._base.notes import note
from .._base.progress import tracked
from .._parse.comments import COMMENT
from .._tables.grid import Grid

END = "\uffff"  # No text has this character. As a last line, an open quotation would swallow it.
SEPARATORS = "\t;|,"  # A comma last, since it may also be a decimal mark.
CLOSING = re.compile(' *"')


def delimited_grid(text: str) -> Grid:
    separator, text = declared_separator(text)
    separator = separator or separator_of(text)
    if text.count(separator) > MAX_CELLS and separator != " ":
        raise InputError(f"the table has more than the limit of {MAX_CELLS:,} cells")
    if separator in " \t" and not re.search(r"^[^#\n]*[^\d\s#.,-]", text, re.MULTILINE):
        text = re.sub(COMMENT + ".*", "", text)  # Among bare numbers, that starts a comment.
    if separator == "|":  # Markdown has a rule under the headings, and may have bold text.
        text = re.sub(r"(?m)^[ |:]*-[ |:-]*\|[ |:-]*-[ |:-]*$|\*\*", "", text)
    if separator != " ":
        return Grid(records(text, separator), separator)
    trimmed = re.sub(r"(?m)^[ \t]+|(?<![ \t])[ \t]+$", "", text).replace("\t", " ")
    rows = list(records(trimmed, " "))
    if text.lstrip("\n")[:1] == " " and len(rows) > 1 and len(rows[0][1]) == len(rows[1][1]) - 1:
        rows[0][1].insert(0, "")  # Aligned columns, with an empty corner.
    return Grid(rows, separator)


def declared_separator(text: str) -> tuple[str, str]:
    """Excel's way to name the separator, if it is used, and the text with that line emptied."""
    declared = re.match(r'"?sep=(.)"?\r?\n', text)
    return (declared[1], text[declared.end() - 1 :]) if declared else ("", text)


def records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each record that is not blank, with the line on which it starts."""
    if '"' not in text:
        yield from _records(text, separator, text.count("\n"))
        return
    line = width = 0
    quotes = _QuotedLines(text, separator)
    for line, cells in _records(f"{text}\n{END}", separator, text.count("\n")):
        if not width and len(cells) > 1:
            width = len(cells)
        if cells[-1].endswith(END):
            break
        if any(quotes.swallows_rows(cell, line, width) for cell in cells if "\n" in cell):
            break
        yield line, cells
    if cells != [END]:
        raise InputError(
            f"line {line}: a quotation mark is left open, and swallows the lines below"
        )


class _QuotedLines:
    """Tells a comment of several lines from the rows between two stray quotation marks."""

    def __init__(self, text: str, separator: str) -> None:
        self.text, self.separator, self.position = text, separator, 0
        self.is_noted = False

    def swallows_rows(self, cell: str, line: int, width: int) -> bool:
        separator = self.separator
        rows = [k for k in cell.split("\n")[1:] if k.count(separator) == width - 1]
        if width < 2 or not rows:
            return False
        if not self._is_well_quoted(cell):
            return True
        if separator == " " or all(f"{separator} " in row for row in rows):  # As in a sentence.
            return False
        if cell.endswith(separator):  # The closing mark is a cell of its own, as a ditto mark is.
            return True
        if not self.is_noted:
            self.is_noted = True
            note(
                f"{quoted(rows[0].strip())} is inside quotation marks, so it is part of one cell",
                "if it is a row of its own, remove the marks",
                at=place_here(f"line {line}", line),
                changes_plan=True,
            )
        return False

    def _is_well_quoted(self, cell: str) -> bool:
        """Nothing but spaces follows the closing mark. Cells come in the order of the text."""
        opening = '"' + cell.rstrip(" ").replace('"', '""')
        found = self.text.find(opening, self.position)
        self.position = found + len(opening)
        return found >= 0 and bool(CLOSING.match(self.text, self.position))


def _records(text: str, separator: str, lines: int = 0) -> Iterator[tuple[int, list[str]]]:
    line = 1
    try:
        reader = csv.reader(io.StringIO(text, ""), delimiter=separator, skipinitialspace=True)
        for cells in tracked(reader, lines) if lines else reader:
            if cells:
                yield line, cells
            line = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        raise InputError(f"line {line}: {error}; is a quotation mark left open?") from None


def separator_of(text: str) -> str:
    """The one that cuts most lines into the same number of cells; failing that, a space."""
    sample = re.sub(rf"(?m)^{COMMENT}.*\n", "", text[:2_000_000]) or text
    best, most = " ", 0.34
    for separator in SEPARATORS:
        try:
            rows = [row for _, row in islice(_records(sample, separator), 50)]
        except InputError:
            continue
        widths = Counter(len(row) for row in rows if len(row) > 1)
        share = (widths.total() + max(widths.values(), default=0) / 10) / max(1, len(rows))
        if share > most:
            best, most = separator, share
    return best

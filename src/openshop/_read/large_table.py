"""A large CSV table by the quick way. Its ends and its odd lines show what clutter it has."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError
from .._base.limits import MAX_CELLS
from .._base.notes import collected
from .._parse.arrays import SAFE_FLOAT
from .._tables.choices import Choices
from .._tables.clues import is_text
from .._tables.grid import Grid, text, trimmed
from .._tables.notation import Cell, Notation
from .._tables.table import Column, Table, objects
from .._tables.vocabulary import NAMES
from .._tables.words import means
from .bulk import Texts, columns_in, has_leading_zero, has_long_number
from .delimited import declared_separator, records, separator_of

HEAD, TAIL, SAMPLED_ROWS = 20, 8, 5  # Lines.
MAX_ODD_LINES = 40
MAX_NAME_COLUMNS = 8  # Later ones hold no names, so there 007 is 7.


def large_table(content: str, choices: Choices) -> Table | None:
    """The same table as the careful reader's, or None."""
    separator, content = declared_separator(content)
    separator = separator or separator_of(content)
    if separator in " |" or content.count(separator) > MAX_CELLS:
        return None
    lines = content.rstrip("\n").split("\n")
    odd = _odd_lines(content, separator)
    ends = *range(HEAD), *range(len(lines) - TAIL, len(lines))
    sampled = sorted({at for at in (*ends, *odd) if 0 <= at < len(lines)})
    try:
        with collected():
            grid = _tidied(lines, sampled, separator)
    except InputError:
        return None
    kept = np.ones(len(lines), bool)
    kept[sampled] = False
    kept[[row.number - 1 for row in grid.rows[1:]]] = True
    numbers = np.flatnonzero(kept)
    if len(grid.rows) < 3 or grid.rows[0].number > HEAD // 2 or len(odd) > 3 * MAX_ODD_LINES:
        return None
    body = "\n".join(objects(lines)[numbers].tolist()).encode()
    columns = _columns(grid, body, lines[grid.rows[0].number - 1], choices)
    if columns is None:
        return None
    _tidied(lines, sampled, separator)  # Now with its notes.
    return Table(columns, numbers + 1, grid.rows[0].number, separator, grid.title)


def _odd_lines(content: str, separator: str) -> list[int]:
    """Those that are empty or comments, each with its neighbours."""
    odd, line, position = [], 0, 0
    for found in re.finditer(rf"\n(?=[#\n]|[{re.escape(separator)} ]+\n)", content):
        line, position = line + content.count("\n", position, found.end()), found.end()
        odd += [line - 1, line, line + 1]
        if len(odd) > 3 * MAX_ODD_LINES:
            break
    return odd


def _tidied(lines: list[str], sampled: Sequence[int], separator: str) -> Grid:
    rows = [(at + 1, cells) for at in sampled for _, cells in records(lines[at], separator)]
    grid = Grid(rows, separator)
    grid.tidy()
    return grid


def _columns(grid: Grid, body: bytes, first_line: str, choices: Choices) -> list[Column] | None:
    (top, *rows), separator = (row.cells for row in grid.rows), grid.separator
    notation = Notation((cell for row in rows for cell in row), separator, choices.decimal)
    if notation.mark == separator:
        return None
    mark = "." if separator == "," else notation.mark
    is_headed, is_narrow = is_text(top[1:] or top), len(top) <= MAX_NAME_COLUMNS
    names = [
        at for at, k in enumerate(top) if at == 0 or (is_narrow and (at == 1 or means(k, NAMES)))
    ]
    is_padded, texts = has_leading_zero(body, separator), []
    for at, place in enumerate(grid.columns):
        form = r"\d+" if at in names else r"[\d.,]*|-"  # Room 1.10 is not room 1.1.
        is_named = not all(re.fullmatch(form, text(row[at])) for row in rows[:SAMPLED_ROWS])
        if is_named or (is_padded and at < MAX_NAME_COLUMNS):
            texts.append(place)
    width = len(next(records(first_line, separator))[1])
    parsed = columns_in(body, separator, width, texts, mark or ".", ["", "-"])
    if parsed is None:
        return None
    bodies = list(map(_body, parsed))
    if any(_is_filled(k).any() for at, k in enumerate(bodies) if at not in grid.columns):
        return None
    bodies = [bodies[place] for place in grid.columns]
    decimals = [k for k in bodies if k.dtype == np.float64]
    if any(bodies[at].dtype == np.float64 for at in names) or _has_blank_row(bodies):
        return None
    if decimals and not _are_exact(decimals, body, mark, choices.step):
        return None
    headings = top if is_headed else [_number(cell, mark) for cell in top]
    places = zip(grid.columns, [top[0], *headings[1:]], bodies, strict=True)
    return [Column(place + 1, heading, column) for place, heading, column in places]


def _number(cell: Cell, mark: str | None) -> Cell:
    """A first row of decimals can't be names, and as numbers it can join the parsed ones."""
    is_decimal = mark and re.fullmatch(rf"\d{{1,8}}[{mark}]\d{{1,6}}", text(cell))
    return Decimal(text(cell).replace(",", ".")) if is_decimal else cell


def _is_filled(column: NDArray[Any]) -> NDArray[np.bool_]:
    return np.asarray(column != "" if column.dtype == object else ~np.isnan(column))


def _has_blank_row(bodies: list[NDArray[Any]]) -> bool:
    is_blank = np.ones(len(bodies[0]), bool)
    for column in bodies:
        if is_blank.any():
            is_blank &= ~_is_filled(column)
    return bool(is_blank.any())


def _body(column: NDArray[Any] | Texts) -> NDArray[Any]:
    if isinstance(column, Texts):
        return objects(list(map(trimmed, column.distinct))).take(column.codes)
    return column


def _are_exact(columns: list[NDArray[Any]], body: bytes, mark: str | None, step: object) -> bool:
    """Without a known mark, 1.234 might be a thousand. Digits beyond a float's seldom matter."""
    if (mark is None and b"." in body) or any(np.isinf(column).any() for column in columns):
        return False
    could_matter = step is not None or any((column >= SAFE_FLOAT).any() for column in columns)
    return not (could_matter and has_long_number(body.replace((mark or ".").encode(), b"")))

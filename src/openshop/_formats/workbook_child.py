"""The child process of workbook.py: a workbook on standard input, JSON on standard output."""

import io
import json
import re
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .workbook_errors import error_cells

BASE_MEMORY = 400 << 20
MEMORY_PER_BYTE = 200  # A packed workbook takes about 3 bytes a cell, and reading it about 150.
MAX_MEMORY = 12 << 30


def main() -> None:
    data = sys.stdin.buffer.read()
    _limit_memory(min(BASE_MEMORY + MEMORY_PER_BYTE * len(data), MAX_MEMORY))
    sys.stdout.write(answer(data, *map(json.loads, sys.argv[1:])))


def answer(data: bytes, sheet: str | None = None) -> str:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if sheet is not None:
        return json.dumps(_rows(book, sheet, data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    sheets.sort(key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
    return json.dumps([sheet.name for sheet in sheets])


def _limit_memory(size: int) -> None:
    with suppress(ImportError, OSError, ValueError):  # Not every system can.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (size, size))


def _rows(book: CalamineWorkbook, name: str, data: bytes) -> list[tuple[int, list[object]]]:
    sheet = book.get_sheet_by_name(name)
    top, left = sheet.start or (0, 0)
    rows: dict[int, list[object]] = {}
    for at, cells in enumerate(sheet.to_python(), top):
        if cells.count("") < len(cells):
            rows[at] = [*[""] * left, *map(_plain, cells)]
    for at, column, label in error_cells(data, book.sheet_names.index(name)):
        row = rows.setdefault(at, [])
        row += [""] * (column + 1 - len(row))
        if row[column] == "":
            row[column] = label
    width = max(map(len, rows.values()), default=0)
    return [(at + 1, rows[at] + [""] * (width - len(rows[at]))) for at in sorted(rows)]


def _plain(cell: object) -> object:
    """A text, a number, or a time as [milliseconds]."""
    if isinstance(cell, float):
        if cell.is_integer() and abs(cell) < 1e18:
            return int(cell)
        return float(f"{cell:.15g}") if abs(cell) < 1e300 else str(cell)
    if isinstance(cell, str) and (long := re.fullmatch(r"PT(\d{1,9})H(\d\d)M(\d\d)S", cell)):
        cell = timedelta(hours=int(long[1]), minutes=int(long[2]), seconds=int(long[3]))  # In ods.
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        return [round(cell / timedelta(milliseconds=1))]
    return str(cell) if isinstance(cell, bool | date) else cell


if __name__ == "__main__":
    main()

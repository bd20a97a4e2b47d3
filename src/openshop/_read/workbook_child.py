"""The child process of workbook.py: a workbook on standard input, JSON on standard output."""

import io
import json
import re
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .workbook_details import Place, details

EPOCH = datetime(1899, 12, 31)  # Of a spreadsheet's dates.
BASE_MEMORY = 1500 << 20
MEMORY_PER_BYTE = 200  # A packed workbook takes about 3 bytes a cell, and reading it about 150.
MAX_MEMORY = 12 << 30


def main() -> None:
    data = sys.stdin.buffer.read()
    _limit_memory(min(BASE_MEMORY + MEMORY_PER_BYTE * len(data), MAX_MEMORY))
    sys.stdout.write(answer(data, *map(json.loads, sys.argv[1:])))


def answer(data: bytes, sheet: str | None = None) -> str:
    """A list, or an object that says why the workbook can't be read."""
    try:
        return _content(data, sheet)
    except (ImportError, KeyboardInterrupt):  # Neither is the workbook's fault.
        raise
    except BaseException as error:  # A panic in Rust is no `Exception`.
        is_too_large = isinstance(error, MemoryError) or "limit exceeded" in str(error).lower()
        return json.dumps({"refusal": str(error), "is_too_large": is_too_large})


def _content(data: bytes, sheet: str | None) -> str:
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


def _rows(book: CalamineWorkbook, name: str, data: bytes) -> tuple[object, list[int], list[int]]:
    """The rows that have anything, and which rows and columns among those are hidden."""
    sheet, found = book.get_sheet_by_name(name), details(data, book.sheet_names.index(name))
    top, left = sheet.start or (0, 0)
    rows: dict[int, list[object]] = {}
    for at, cells in enumerate(sheet.to_python(), top):
        if cells.count("") < len(cells):
            rows[at] = [*[""] * left, *(cell if cell == "" else _plain(cell) for cell in cells)]
    for (at, column), label in found.cells.items():
        row = rows.setdefault(at, [])
        row += [""] * (column + 1 - len(row))
        row[column] = label
    width = max(map(len, rows.values()), default=0)
    for row in rows.values():
        row += [""] * (width - len(row))
    for first, last in sheet.merged_cell_ranges or found.merged:
        _spread(rows, first, last)
    columns = [k for k in range(width) if any(a <= k <= b for a, b in found.hidden_columns)]
    columns = [k for k in columns if any(row[k] != "" for row in rows.values())]
    return (
        [(at + 1, rows[at]) for at in sorted(rows)],
        sorted(rows.keys() & found.hidden_rows),
        columns,
    )


def _spread(rows: dict[int, list[object]], first: Place, last: Place) -> None:
    """A merged cell holds for every row that it spans, and a number for every column too."""
    (top, left), (bottom, right) = first, last
    value = rows[top][left] if top in rows and left < len(rows[top]) else ""
    right = left if isinstance(value, str) else right  # Across, a text is a title.
    for at in range(top, bottom + 1) if value != "" else ():
        if at in rows:
            rows[at][left : right + 1] = [value] * len(rows[at][left : right + 1])


def _plain(cell: object) -> object:
    """A text, a number, or a time as [milliseconds]."""
    if isinstance(cell, float):
        if cell.is_integer() and abs(cell) < 1e18:
            return int(cell)
        return float(f"{cell:.15g}") if abs(cell) < 1e300 else str(cell)
    if isinstance(cell, str) and (long := re.fullmatch(r"PT(\d{1,9})H(\d\d)M(\d\d)S", cell)):
        cell = timedelta(hours=int(long[1]), minutes=int(long[2]), seconds=int(long[3]))  # In ods.
    if isinstance(cell, date) and cell.year == 1900 and cell.month < 3:  # 27:15, formatted as h:mm.
        cell = (cell if isinstance(cell, datetime) else datetime.combine(cell, time())) - EPOCH
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        return [round(cell / timedelta(milliseconds=1))]
    return str(cell) if isinstance(cell, bool | date) else cell


if __name__ == "__main__":
    main()

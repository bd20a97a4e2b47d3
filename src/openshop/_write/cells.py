"""Values in a workbook's cells. A text stays a text, and a number loses no digit."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from .._base.numbers import Number, plain

EXCEL_DIGITS = 15


class Styled(NamedTuple):
    value: object
    style: Any


def width(names: Sequence[str], most: int = 40) -> int:
    return max(12, min(most, 2 + max(map(len, names))))


def _would_be_rounded(number: Number) -> bool:
    if isinstance(number, int) and abs(number) < 10**EXCEL_DIGITS:
        return False
    return len(plain(number).replace(".", "").strip("0")) > EXCEL_DIGITS


def write_row(sheet: Any, row: int, cells: Iterable[object]) -> None:
    """Never through `sheet.write`, which would take some names for formulas or links."""
    for column, cell in enumerate(cells):
        value, style = cell if isinstance(cell, Styled) else (cell, None)
        if isinstance(value, int | Decimal) and _would_be_rounded(value):
            value = plain(value)
        if isinstance(value, date):
            sheet.write_datetime(row, column, value, style)
        elif not isinstance(value, str):
            if value is not None:
                sheet.write_number(row, column, value, style)
        elif value.startswith("<r>"):  # XlsxWriter would take it for XML of its own.
            sheet.write_rich_string(row, column, "<", "r", value[2:], *filter(None, [style]))
        else:
            sheet.write_string(row, column, value, style)

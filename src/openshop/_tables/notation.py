"""How one table writes its numbers: with a decimal point or comma, and grouped or not."""

import re
from collections.abc import Callable, Iterable
from datetime import timedelta

from .._base.errors import InputError, quoted
from .._base.messages import input_error
from .._base.notes import note
from .._base.numbers import Number
from .._base.remedies import option, remedy
from .._parse.durations import NO_VISIT, duration

Cell = str | Number | timedelta
UNCALCULATED = "#UNCALCULATED!"  # Stands in a cell whose formula has no result.

_SPACE = "[ \u00a0\u202f\u2009'’]"
_NUMBER = re.compile(rf"[\d.,]*\d(?:{_SPACE}\d{{3}}(?!\d)[\d.,]*)*")
_WRITTEN = {
    ".": re.compile(rf"(\d*|[1-9]\d{{0,2}}((,\d\d)*(,\d{{3}})+|({_SPACE}\d{{3}})+))(\.\d+)?"),
    ",": re.compile(rf"(\d*|[1-9]\d{{0,2}}((\.\d{{3}})+|({_SPACE}\d{{3}})+))(,\d+)?"),
}
_NUMERIC = re.compile(
    rf"[-+−]?(?:[\d.,:]|{_SPACE})+(e[-+]?\d+)?|[-+]?(inf(inity)?|nan)|#[a-z/0]+[!?]?|#{{3,}}"
)


def looks_numeric(cell: Cell) -> bool:
    """Whether a cell is meant as a duration, even a wrong one, and not as a name."""
    if not isinstance(cell, str):
        return True
    lower = cell[:100].lower()
    if lower in NO_VISIT or _NUMERIC.fullmatch(lower):
        return True
    try:
        return lower[0].isdigit() and duration(lower.replace(",", ".")) >= 0
    except InputError:
        return False


def rough_value(cell: Cell) -> float:
    try:
        return float(duration(cell[:100].replace(",", ".") if isinstance(cell, str) else cell))
    except InputError:
        return float("nan")


class Notation(dict[Cell, Number]):
    """The value of each cell, worked out once. `1,234` is read as the table's other numbers say."""

    def __init__(
        self,
        cells: Iterable[Cell],
        separator: str,
        decimal: str | None,
        convert: Callable[[object], Number] = duration,
    ) -> None:
        self.separator, self.convert = separator, convert
        self.mark = decimal
        self.has_hundreds = self.has_noted = False
        for cell in () if decimal else cells:
            if not isinstance(cell, str) or cell.isdigit():
                self.has_hundreds |= isinstance(cell, str) and len(cell) == 3
            elif number := _NUMBER.search(cell[:100]):
                marks = [mark for mark in ".," if _WRITTEN[mark].fullmatch(number.group())]
                if len(marks) == 1:
                    self.mark = marks[0]
                    break

    def __missing__(self, cell: Cell) -> Number:
        if not isinstance(cell, str):
            value = self.convert(cell)
        elif cell == UNCALCULATED:
            raise InputError(
                "this formula was never calculated; open the file in a spreadsheet and save it"
            )
        elif len(cell) > 100:
            raise InputError(f"{quoted(cell)} is too long for a number")
        elif cell.isdecimal() and len(cell) < 19:
            value = int(cell)
        else:
            value = self.convert(_NUMBER.sub(self._standard, cell.replace("−", "-")))
        self[cell] = value
        return value

    def _standard(self, match: re.Match[str]) -> str:
        number = match.group()
        if number.isdigit():
            return number
        mark = self.mark or self._assume(number)
        if not _WRITTEN[mark].fullmatch(number):
            kind = "point" if mark == "." else "comma"
            raise InputError(f"{quoted(number)} is not a number in a table with a decimal {kind}")
        return re.sub(rf"[^\d{mark}]", "", number).replace(",", ".")

    def _assume(self, number: str) -> str:
        """Only the separator is left to go by."""
        usual = "," if self.separator == ";" else "."
        if not ("." in number or "," in number) or not _WRITTEN[usual].fullmatch(number):
            return usual
        if self.separator != "," and (usual not in number or (usual == "." and self.has_hundreds)):
            raise input_error(
                f"{quoted(number)} could be a decimal or have grouped thousands",
                remedy("name the decimal mark with ", option("decimal", "point", "comma")),
            )
        if not self.has_noted and (self.separator != "," or usual not in number):
            self.has_noted = True
            how = "a decimal" if usual in number else "grouped thousands"
            note(
                f"read {quoted(number)} and numbers like it as {how}",
                remedy(option("decimal"), " changes that"),
            )
        return usual

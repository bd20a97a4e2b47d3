"""Reading xlsx, xls and ods.

Calamine makes room for the whole rectangle between a sheet's cells, and may abort the process when
it can't. So it runs in a child process with limited memory (workbook_child.py).
"""

import json
import os
import re
import subprocess
import sys
from datetime import timedelta
from decimal import Decimal
from typing import Any

from .._base.children import child_options
from .._base.errors import InputError, printable
from .._base.failures import child_failure, failure, loading_failure
from .._base.messages import place_here
from .._base.notes import note
from .._base.remedies import option, remedy
from .._tables.grid import Grid, letters, trimmed
from .._tables.notation import Cell
from .prose import has_table

SLOW_BYTES = 3 << 20
KILLED = -9
TASK = "reading the workbook"
TOO_LARGE = (
    "the sheet spans too many cells to read; look for a stray cell far from the table "
    "(Ctrl+End goes to it), or save the table as CSV"
)


class Workbook:
    def __init__(self, data: bytes) -> None:
        if len(data) > SLOW_BYTES:
            note("a workbook of this size takes a while; CSV would be far quicker")
        self.data = data
        self.rows: dict[str, Any] = {}
        self.sheets: list[str] = self._ask()
        if not self.sheets:
            raise InputError("the workbook has no sheet")

    def grid(self, sheet: str) -> Grid:
        rows = self._content(sheet)[0]
        return Grid((number, list(map(_cell, cells))) for number, cells in rows)

    def note_hidden(self, sheet: str) -> None:
        _, rows, columns = self._content(sheet)
        hidden = [place_here(f"row {k + 1}", k + 1) for k in rows]
        hidden += [place_here(f"column {letters(k + 1)}", None, k + 1) for k in columns]
        if hidden:
            more = f" and {len(hidden) - 1:,} more" if len(hidden) > 1 else ""
            note(
                f"the hidden {hidden[0]}{more} counts too",
                remedy(option("ignore"), " leaves out a row or column"),
                about=hidden[:1],
            )

    def has_table(self, sheet: str) -> bool:
        rows = self._content(sheet)[0]
        return has_table(sheet, (list(map(_cell, cells)) for _, cells in rows))

    def is_empty(self, sheet: str) -> bool:
        rows = self._content(sheet)[0]
        return not any(trimmed(str(cell)) for _, cells in rows for cell in cells)

    def _content(self, sheet: str) -> Any:
        if sheet not in self.rows:
            self.rows[sheet] = self._ask(sheet)
        return self.rows[sheet]

    def _ask(self, *sheet: str) -> Any:
        """The names of the sheets, hidden ones last, or the rows of one."""
        python = _python()
        if python is None:  # Then there is no guard against a sheet that asks for too much memory.
            return self._ask_here(*sheet)
        command = [python, "-P", "-m", f"{__package__}.workbook_child", *map(json.dumps, sheet)]
        try:
            child = subprocess.run(command, input=self.data, capture_output=True, **child_options())
        except OSError as error:
            raise failure(TASK, str(error)) from None
        if child.returncode == 0:
            return _answer_in(child.stdout)
        output = child.stderr.decode(errors="replace")
        # Rust aborts with these words where it gets no memory, and the system kills without any.
        if "memory allocation of" in output or child.returncode == KILLED:
            raise InputError(TOO_LARGE)
        raise child_failure(TASK, child.returncode, output)

    def _ask_here(self, *sheet: str) -> Any:
        try:
            from .workbook_child import answer
        except ImportError as error:
            raise loading_failure(error) from error
        return _answer_in(answer(self.data, *sheet))


def _answer_in(reply: str | bytes) -> Any:
    answer = json.loads(reply, parse_float=Decimal)
    if not isinstance(answer, dict):
        return answer
    if answer["is_too_large"]:
        raise InputError(TOO_LARGE)
    cause = printable(answer["refusal"][:200])
    raise InputError(f"this workbook is damaged, protected or of another kind ({cause})")


def _python() -> str | None:
    """Where Python is embedded or frozen, `sys.executable` is some other program."""
    path = sys.executable or ""
    is_python = re.match("python|pypy", os.path.basename(path).lower()) and os.path.isfile(path)
    return path if is_python and not hasattr(sys, "frozen") else None


def _cell(cell: Cell | list[int]) -> Cell:
    return timedelta(milliseconds=cell[0]) if isinstance(cell, list) else cell

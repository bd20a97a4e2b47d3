"""The durations in a table's cells: numbers in the unit of their heading, or ticks."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError, quoted
from .._base.messages import input_error, placed
from .._base.numbers import EXACT, Number, exact
from .._base.remedies import Remedy, leave_out, option, remedy
from .._parse.terms import gist
from . import vocabulary as known
from .choices import Choices
from .clues import is_clock_like
from .grid import text
from .notation import Cell, Notation, looks_numeric
from .roles import without_column
from .table import Column, Table, objects
from .units import MINUTE, MINUTES_AND_SECONDS, has_unit, tick_in
from .words import bare

UNIT_NAMES = {1: "seconds", MINUTE: "minutes", 3600: "hours"}


class Values:
    """Numbers stay as they are where they share one unit, and no clock needs minutes.

    `unit` is that of the results, in seconds, or None where the table doesn't say.
    """

    def __init__(
        self, table: Table, columns: Sequence[Column], units: Sequence[int | None], choices: Choices
    ) -> None:
        self.table, self.choices, self.has_ticks = table, choices, False
        self.ticked: set[int] = set()  # The columns that have nothing but ticks.
        cells = dict.fromkeys(
            chain.from_iterable(k.body.tolist() for k in columns if not k.is_parsed)
        )
        self.notation = Notation(cells, table.separator, choices.decimal)
        stated = {MINUTE if unit == MINUTES_AND_SECONDS else unit for unit in units}
        is_timed = any(map(has_unit, cells)) or any(tick_in(k.heading) for k in columns)
        self.unit = MINUTE if is_timed or choices.wants_minutes or len(stated) > 1 else stated.pop()

    def of(self, column: Column, unit: int | None, tick: Number | None = None) -> NDArray[Any]:
        """Exact numbers, unless a parser has read the column and there is nothing to convert."""
        is_plain = unit in (None, self.unit) and tick is None
        if column.is_parsed and is_plain and not (np.isinf(column.body) | (column.body < 0)).any():
            return np.where(np.isnan(column.body), 0, column.body)
        cells = column.cells()
        values = self._read(column, cells, lambda k: self._value(column, k, unit, tick))
        if tick is not None and {v for k, v in values.items() if not _is_tick(k)} <= {0, 1}:
            self.ticked.add(column.number)
            self.has_ticks |= 1 in values.values()
            values = {cell: tick if value else 0 for cell, value in values.items()}
        return objects(list(map(values.__getitem__, cells)))

    def _read(
        self, column: Column, cells: list[Cell], read: Callable[[Cell], Number]
    ) -> dict[Cell, Number]:
        values = {}
        for cell in dict.fromkeys(cells):
            try:
                values[cell] = read(cell)
            except InputError as error:
                raise placed(error, self.table.place(cells.index(cell), column)) from None
        return values

    def _value(self, column: Column, cell: Cell, unit: int | None, tick: Number | None) -> Number:
        if _is_tick(cell):
            if tick is None:
                raise input_error(
                    f"{quoted(cell)} is a tick, not a number",
                    remedy("say how long it takes with ", option("duration")),
                    without_column(self.table, column),
                    kind="no-duration",
                )
            self.has_ticks = True
            return tick
        if isinstance(cell, str) and cell.lower() in known.NO_TICKS:
            return 0
        if isinstance(cell, str) and (
            cell.lower() in known.MAYBE or (tick and not looks_numeric(cell) and cell[0].isalpha())
        ):
            raise input_error(
                f"{quoted(cell)} says neither yes nor no",
                "write one of those or a number there",
                without_column(self.table, column),
            )
        value = self.notation[cell]
        if unit == MINUTES_AND_SECONDS:
            is_short = is_clock_like(cell) and text(cell).count(":") == 1
            return exact(EXACT.divide(value, 60)) if is_short else value
        if unit is None or unit == self.unit or has_unit(cell):
            return value
        return exact(EXACT.divide(EXACT.multiply(value, unit), MINUTE))

    def tick_for(self, machine: str) -> Number | None:
        ticks = self.choices.ticks or {}
        own = ticks.get(machine) or ticks.get(gist(machine)) or ticks.get(gist(bare(machine)))
        own = own or tick_in(machine)
        if own and self.unit is None and tick_in(machine):
            self.unit = MINUTE
        return own or self.choices.tick

    def require_tick_used(self, way_out: Remedy) -> None:
        if self.choices.tick is not None and not self.has_ticks:
            raise input_error(
                f"{option('duration')} has no effect, since each visit has its own length",
                leave_out("duration"),
                way_out,
            )

    def unit_name(self) -> str | None:
        return UNIT_NAMES.get(self.unit or 0)


def _is_tick(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in known.TICKS

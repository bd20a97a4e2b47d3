"""Step 3 of reading: whatever the layout, an entry for each cell that asks for a visit."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.messages import Place
from .._parse.counting import Reading
from .._parse.moments import Placed
from .grid import text
from .names import Names
from .table import Table

Indices = NDArray[np.int64]


@dataclass
class Melted:
    """`row`, `column`, `hosts.codes` and `lengths` have one item for each entry.

    A grid's entries are in order of row and host. One of length 0 asks for nothing.
    """

    table: Table  # Without the rows that were left out.
    people: Names | None  # By row. None where they are only numbered.
    row: Indices
    column: Indices  # The number of the column that names the host.
    hosts: Names
    lengths: NDArray[Any]
    reading: Reading
    has_host_names: bool = True
    ranks: dict[int, int] = field(default_factory=dict)  # These three are by entry.
    starts: dict[int, Placed] = field(default_factory=dict)
    labels: dict[int, str] = field(default_factory=dict)

    @property
    def is_a_list(self) -> bool:
        return self.reading.shape in ("long", "pairs", "choices")

    def cell(self, entry: int) -> Place:
        column = next(k for k in self.table.columns if k.number == self.column[entry])
        return self.table.place(int(self.row[entry]), column)

    def naming(self, host: int) -> Place:
        """The first cell that names a host. In a grid, that is its heading."""
        entries = np.flatnonzero(self.hosts.codes == host)
        if self.is_a_list:
            return self.cell(int(entries[0]))
        name = self.hosts.names[host]
        return self.table.place(
            None, next(k for k in self.table.columns if text(k.heading) == name)
        )

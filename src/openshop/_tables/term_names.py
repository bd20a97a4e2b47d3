"""Which job or machine each row of a machines table or a jobs table is about."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from .._base.errors import quoted
from .._base.messages import input_error
from .._base.phrases import in_words
from .._parse.terms import gist
from .grid import text
from .names import joined
from .table import Column, Table
from .words import bare

Details = Mapping[str, Mapping[str, object]]  # By name, and then by field.


def names_in(columns: Sequence[Column]) -> list[str]:
    return list(map(text, joined(columns)))


class Index:
    """A name also answers to its gist, and "MRI (30 min)" to "MRI", if no other does."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(dict.fromkeys(names))
        self.by_key = {name: name for name in self.names}
        for short in (gist, lambda name: gist(bare(name))):
            counts = Counter(map(short, self.names))
            self.by_key = {short(k): k for k in self.names if counts[short(k)] == 1} | self.by_key

    def find(self, name: str) -> str | None:
        return self.by_key.get(name) or self.by_key.get(gist(name))


class Namesakes:
    """Those whom the visits name as "Alex (7a)" and "Alex (7b)", or know by an address."""

    def __init__(self, names: Sequence[str], details: Details) -> None:
        self.by_name: defaultdict[str, list[str]] = defaultdict(list)
        self.details = details
        for name in names:
            self.by_name[gist(bare(name))].append(name)

    def of(self, name: str) -> list[str]:
        return self.by_name.get(gist(name), [])

    def fitting(self, name: str, table: Table, row: int) -> list[str]:
        """Those of this name with whom the row shares the most."""
        cells = {gist(text(column.body[row])) for column in table.columns} - {""}
        shared = {each: len(self._marks(each) & cells) for each in self.of(name)}
        most = max(shared.values(), default=0)
        return [each for each, count in shared.items() if count == most > 0]

    def _marks(self, name: str) -> set[str]:
        remark = name.removeprefix(bare(name)).strip(" ()")
        own = self.details.get(name, {}).values()
        return {gist(str(mark)) for mark in (remark, *remark.split(","), *own)}


def owners_of_rows(
    table: Table, columns: Sequence[Column], names: Sequence[str], details: Details
) -> list[str | None]:
    """None where the visits have nobody of that name, or only a namesake."""
    index, namesakes, written = Index(names), Namesakes(names, details), names_in(columns)
    owners, exact = list(map(index.find, written)), set(names)
    rows_by_name = defaultdict(list)
    for row, name in enumerate(written):
        rows_by_name[gist(name)].append(row)
    for rows in rows_by_name.values():
        name = written[rows[0]]
        sharers = namesakes.of(name)
        is_doubtful = len(sharers) > 1 and name not in exact
        if not is_doubtful and (len(rows) == 1 or len(sharers) != 1):
            continue
        fitting = {row: namesakes.fitting(name, table, row) for row in rows}
        if not is_doubtful:
            fitting = _by_address(table, rows, sharers[0], details)
        elif not any(len(each) == 1 for each in fitting.values()):
            raise input_error(
                f"{quoted(name)} could be {' or '.join(map(quoted, sharers[:4]))}",
                f"write the name as one of {in_words(list(map(quoted, sharers)), 2)}",
                "add a column with what tells them apart",
                at=table.place(rows[0], columns[0]),
            )
        for row, found in fitting.items():
            owners[row] = found[0] if len(found) == 1 else None
    return owners


def _by_address(
    table: Table, rows: Sequence[int], name: str, details: Details
) -> dict[int, list[str]]:
    """Of several rows for one name, those with another address or ID are somebody else's."""
    for key in (gist(str(v)) for k, v in details.get(name, {}).items() if k in ("id", "email")):
        for column in table.columns:
            cells = {row: gist(text(column.body[row])) for row in rows}
            if key in cells.values():
                return {row: [name] if cell in (key, "") else [] for row, cell in cells.items()}
    return {}


def listed_in(cell: str, index: Index | None = None) -> list[str]:
    """The names in a cell. Beside a semicolon, a comma is part of a name."""
    if index and index.find(cell):
        return [cell]
    parts = re.split(r"[;\n]" if ";" in cell else r"[,\n]|\s\+\s", cell)
    return [part.strip() for part in parts if part.strip()]

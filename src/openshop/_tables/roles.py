"""The role of every row and column of one table, and the reason for it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._base.errors import quoted
from .._base.messages import Place, current_sources, input_error
from .._base.notes import note
from .._base.remedies import Remedy, option, remedy
from .choices import VISITS, Choices
from .grid import LOOKAHEAD, letters, text
from .table import Column, Table

MAX_LISTED = 4
MAX_LABEL = 30  # Characters. A longer name is not repeated in a remedy.


class Role(NamedTuple):
    """`name` is as --role takes it. `reason` follows the word "which"."""

    name: str
    reason: str
    remedy: Remedy | None = None  # For the note, if the guess leaves something out.


STATED = "was given this role"
HOURS = Role("hours", "says when they can come")
FROM, UNTIL = Role("from", "says when they arrive"), Role("until", "says when they leave")
SLOT = Role("slot", "is a time slot with ticks")
TOTAL, NOT_WORK = Role("ignore", "is a total"), Role("ignore", "is not work")


class Roles:
    """`kind` is "visits", "machines" or "jobs". `columns` and `rows` go by number in the file."""

    def __init__(self, table: Table, kind: str, choices: Choices, source: str = "") -> None:
        self.table, self.kind, self.source = table, kind, source
        self.sources = current_sources()
        self.overrules, self.can_ask = choices.overrules, choices.can_ask
        self.columns: dict[int, Role] = {}
        self.rows: dict[int, Role] = {}  # Only those that are not plain rows of the table.
        self.skipped: dict[Role, list[tuple[Place, str]]] = {}  # With their names.

    def begin(self, table: Table) -> None:
        """With the roles that the user gave. A bare number means a column, unless it is a name."""
        self.table, self.columns, self.skipped = table, {}, {}
        if not self.overrules.by_label:
            return
        taken = {text(k.heading).casefold() for k in table.columns}
        taken.update(k.casefold() for k in map(text, table.columns[0].cells()) if not k.isdecimal())
        for column in table.columns:
            labels = [text(column.heading), table.column(column).words]
            if not table.is_transposed:
                letter = "" if table.separator else letters(column.number).casefold()
                labels += sorted({str(column.number), letter, f"column {column.number}"} - taken)
            if role := self.overrules.role(self.kind, filter(None, labels)):
                self.columns[column.number] = Role(role, STATED)

    def of(self, column: Column) -> str | None:
        role = self.columns.get(column.number)
        return role and role.name

    def is_stated(self, column: Column) -> bool:
        return column.number in self.columns and self.columns[column.number].reason == STATED

    def having(self, table: Table, *names: str) -> list[Column]:
        return [column for column in table.columns if self.of(column) in names]

    def only(self, table: Table, name: str) -> Column | None:
        found = self.having(table, name)
        if len(found) > 1:
            raise input_error(
                f"this column means the same as {quoted(text(found[0].heading))}",
                way_out(table, found[1], "ignore"),
                at=table.place(None, found[1]),
            )
        return found[0] if found else None

    def assign(self, columns: Iterable[Column], role: Role) -> None:
        """Unless a column has a role already. Whatever is skipped is said, unless it is empty."""
        for column in columns:
            if column.number not in self.columns:
                self.columns[column.number] = role
                is_skipped = role.name == "ignore" or (
                    self.kind == VISITS and _is_no_work(column, role)
                )
                if is_skipped and any(map(text, column.cells())):
                    self._say(self.table.column(column), text(column.heading), role)

    def drop(self, column: Column, role: Role) -> None:
        """A column that was taken for something else."""
        self.columns.pop(column.number, None)
        self.assign([column], role)

    def is_kept(self, *labels: str) -> bool | None:
        """For a row. None if the user has said nothing about it."""
        role = self.overrules.role(self.kind, labels)
        return None if role is None else role != "ignore"

    def row_choice(self, table: Table, row: int, name: str) -> bool | None:
        if not self.overrules.by_label:
            return None
        number = int(table.rows[row])
        is_free = (
            number > max(column.number for column in self.table.columns) or table.is_transposed
        )
        labels = [name, table.line(row).words, f"row {number}", *([str(number)] if is_free else [])]
        if (choice := self.is_kept(*labels)) is not None:
            self.rows[number] = Role("work" if choice else "ignore", STATED)
        return choice

    def skip_row(self, table: Table, row: int, name: str, role: Role) -> None:
        self.rows[int(table.rows[row])] = role
        self._say(table.line(row), name, role)

    def _say(self, where: Place, name: str, role: Role) -> None:
        role = role._replace(name="ignore") if role.name == "timestamp" else role
        self.skipped.setdefault(role, []).append((where, name))

    def report(self) -> None:
        if self.kind == VISITS:
            self.overrules.require_used(VISITS)
        for (name, reason, way), lines in self.skipped.items():
            which = "each of which" if len(lines) > 1 else "which"
            places = [place for place, _ in lines[:MAX_LISTED]]
            ways = [] if way is None else [way]
            done = "skipped" if name == "ignore" else "made no visits of"
            note(f"{done} {_listing(lines)}, {which} {reason}", *ways, about=places)
        self.skipped = {}


def _is_no_work(column: Column, role: Role) -> bool:
    """Nobody would take addresses, classes or schools for visits, so those need no note."""
    if role.name not in ("timestamp", "id", "detail"):
        return False
    has_addresses = any("@" in text(cell) for cell in column.cells(LOOKAHEAD))
    return not has_addresses and text(column.heading).lower() not in ("class", "school")


def _listing(lines: Sequence[tuple[Place, str]]) -> str:
    more = f" and {len(lines) - MAX_LISTED:,} more" if len(lines) > MAX_LISTED else ""
    return ", ".join(f"{place} ({quoted(name)})" for place, name in lines[:MAX_LISTED]) + more


def way_out(table: Table, column: Column, *roles: str) -> Remedy:
    """The column goes by its number where its heading is unfit, or is not its alone."""
    label = text(column.heading)
    namesakes = [k for k in table.columns if text(k.heading).casefold() == label.casefold()]
    if len(namesakes) > 1 or ":" in label or not _is_a_label(label):
        label = table.column(column).words if table.is_transposed else str(column.number)
        if table.kind != VISITS:
            label = f"{table.kind}:{label}"
    return remedy("say what it is with ", option("role", *(f"{label}={role}" for role in roles)))


def label_for(name: str, place: Place) -> str:
    """A row or column as --ignore and --keep take it."""
    return name if _is_a_label(name) else place.words


def _is_a_label(name: str) -> bool:
    return 0 < len(name) < MAX_LABEL and name.isprintable() and not name.isdecimal()


def without_column(table: Table, column: Column) -> Remedy:
    if table.kind != VISITS:
        return way_out(table, column, "ignore")
    label = label_for(text(column.heading), table.column(column))
    return remedy("leave its column out with ", option("ignore", label))

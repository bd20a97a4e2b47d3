"""The cells of the columns that stand beside the visits."""

from collections.abc import Callable

from .grid import text
from .notation import Cell
from .roles import Roles
from .table import Column, Table
from .words import is_blank

Names = Callable[[], list[str]]  # The name on each row. A million are made only where needed.


def rooms_by_name(table: Table, roles: Roles, machines: Names) -> dict[str, str]:
    """Only for the machines that stay in one room."""
    rooms: dict[str, set[str]] = {}
    for column in roles.having(table, "room")[:1]:
        names = machines()
        for row, cell in filled(column).items():
            rooms.setdefault(names[row], set()).add(room_text(column, cell))
    return {name: min(each) for name, each in rooms.items() if len(each) == 1}


def room_text(column: Column, cell: Cell) -> str:
    """On a card, a bare "101" needs its heading."""
    is_bare = len(text(cell)) < 6 and len(text(column.heading)) < 12
    return (
        f"{text(column.heading)} {text(cell)}"
        if is_bare and any(map(str.isdigit, text(cell)))
        else text(cell)
    )


def filled(column: Column) -> dict[int, Cell]:
    """By row."""
    return {at: cell for at, cell in enumerate(column.cells()) if not is_blank(text(cell))}

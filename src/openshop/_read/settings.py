"""The sheet Settings: a name and a value in each row, for the options that describe a problem."""

import re
from collections.abc import Iterable
from datetime import timedelta
from itertools import dropwhile
from typing import Any

from .._base.errors import InputError, quoted
from .._base.messages import input_error, within
from .._parse.heading import FOR_OUTPUTS
from .._parse.rules import SETTINGS
from .._parse.terms import nearest
from .._tables import vocabulary as known
from .._tables.choices import listed_roles
from .._tables.grid import Grid, Row, text
from .._tables.hours import time_text
from .._tables.notation import Cell
from .._tables.units import MINUTE, unit_in
from .._tables.words import bare
from .day_setting import day_in
from .days import require_clear_time
from .options import Options
from .sheets import Book, sheet_for, source_of

SWITCHES = ["optional", "ranks", "transpose", "no-interruptions"]
REPEATED = {
    "break": "breaks",
    "role": "roles",
    "ignore": "ignore",
    "keep": "keep",
    "order": "order",
    "day": "days",
    "compact": "compact",
    "alias": "aliases",
    "never-the-same": "never_the_same",
    "same-member": "same_member",
}
NAMES_OR_ALL = ["compact", "same-member"]  # Each takes names, or yes for all.
CLOCK_TIMES = ["start", "end"]
LENGTHS = ["duration", *(rule.option[2:] for rule in SETTINGS if rule.metavar == "T")]
OTHERS = ["date", "budget", "step", "from", "select", "columns", "decimal", "hours-as"]
TELLING = sorted(
    {*CLOCK_TIMES, *LENGTHS, *SWITCHES, *REPEATED, *OTHERS, *(k.option[2:] for k in SETTINGS)}
)
COMMON = {name.replace("_", "-") for name in FOR_OUTPUTS}  # Anybody's own sheet may have these.
NAMES = sorted({*TELLING, *COMMON})
ALIASES = {
    **{plural: name for name, plural in REPEATED.items()},
    "format": "from",
    "timezone": "time-zone",
    "start-time": "start",
    "end-time": "end",
    "at-least": "min-visits",
    "maximum-days": "max-days",
    "most-days": "max-days",
    "minimum-visitors": "min-visitors",
    "same-members": "same-member",
    "never-same": "never-the-same",
}
MISSPELT = 0.85
HEADINGS = {"setting", "settings", "option", "name", "key", "parameter"}
Setting = tuple[str, str]  # A name as the option has it, without its dashes, and a value.


def are_settings(grid: Grid) -> bool:
    """If no row is one, the sheet is somebody's own."""
    names = [_name(_entry(row)[0]) for row in grid.rows]
    has_a_setting = any(nearest(name, TELLING, MISSPELT) for name in names[:50])
    return has_a_setting or set(names) <= HEADINGS | COMMON


def _entry(row: Row) -> tuple[Cell, Cell]:
    label, value, *_ = *dropwhile(lambda cell: cell == "", row.cells), ""
    return label, value


def settings_in(grid: Grid) -> list[Setting]:
    result = []
    for row in grid.rows if are_settings(grid) else ():
        label, value = _entry(row)
        name = _name(label)
        if name == "day" and value != "":
            result.append((name, day_in(row.cells[row.cells.index(label) + 1 :])))
        elif name in NAMES and value != "":
            result.append((name, _written(name, label, value)))
        elif value != "" and name not in HEADINGS:
            raise input_error(
                f"there is no setting {quoted(label)}; the nearest is "
                f"{quoted(nearest(name, NAMES))}, among {', '.join(NAMES)}",
                at=grid.line(row),
            )
    return result


def _name(label: Cell) -> str:
    name = "-".join(re.findall(r"[^\W_]+", bare(label).lower()))
    return "day" if re.fullmatch(r"day-?\d+", name) else ALIASES.get(name, name)


def _written(name: str, label: Cell, value: Cell) -> str:
    if name in SWITCHES:
        return "yes" if _is_on(name, text(value)) else "no"
    if isinstance(value, timedelta):
        return time_text(value) or ""
    if name in CLOCK_TIMES and re.fullmatch(r"\d\d?\.[0-5]", text(value)):
        return f"{text(value)}0"  # A spreadsheet has made 9.3 of 9.30.
    unit = {1: " s", 60 * MINUTE: " h"}.get(unit_in(label) or 0, "")
    return text(value) + (unit if name in LENGTHS and text(value)[-1].isdigit() else "")


def arguments_of(settings: Iterable[Setting]) -> dict[str, Any]:
    """As `read` takes them."""
    given: dict[str, Any] = {}
    for_all = {}
    for name, value in settings:
        key = REPEATED.get(name) or {"from": "format"}.get(name) or name.replace("-", "_")
        if name in NAMES_OR_ALL and value.lower() in known.TICKS | known.NO_TICKS | {"all"}:
            if value.lower() not in known.NO_TICKS:
                for_all[key] = True
        elif name in REPEATED:
            given.setdefault(key, []).extend(_items(name, value))
        elif name == "no-interruptions":
            given["interruptible"] = False if value == "yes" else None
        elif key in given:
            raise InputError(f"{quoted(name)} is set twice")
        else:
            given[key] = value == "yes" if name in SWITCHES else value
    return given | for_all


def _items(name: str, value: str) -> list[object]:
    if name == "break":
        return [part.strip() for part in re.split("[,;\n]", value) if part.strip()]
    if name == "day":
        return [day_in([part.strip()]) for part in re.split("[;\n]", value) if part.strip()]
    each = next((rule.each for rule in SETTINGS if rule.name == name), None)
    return [each(value) if each else value]


def _is_on(name: str, value: str) -> bool:
    if value.lower() not in known.TICKS | known.NO_TICKS | {"0", "1"}:
        raise InputError(f"{name}: {quoted(value)} is neither yes nor no")
    return value.lower() in known.TICKS or value == "1"


def with_settings(options: Options, book: Book) -> Options:
    """An option outranks the setting of the same name."""
    sheet = sheet_for("settings", book.sheets) if len(book.sheets) > 1 else None
    if sheet is None or not book.has_table(sheet):
        return options
    with within(source_of(sheet)):
        grid = book.grid(sheet)
        given = options.not_replaced(arguments_of(settings_in(grid)))
        if "end" in given and "end" not in options.overrides:
            start = options.overrides.get("start", given.get("start"))
            require_clear_time("end", given["end"], start)
    stated = {k: v for k, v in options._asdict().items() if v is not None and v is not False}
    stated["roles"] = [*given.get("roles", ()), *listed_roles(options.roles)]
    stated["has_settings"] = are_settings(grid)
    del stated["overrides"]
    return Options.among({**given, **stated, **options.overrides})

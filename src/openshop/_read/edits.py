"""The sheet Edits: changes on the day, which outlast a newer export of the form."""

from collections.abc import Iterable
from typing import NamedTuple

from .._base.errors import InputError, quoted
from .._base.messages import place_here
from .._base.notes import note
from .._parse.moments import Placed
from .._tables.grid import Grid, text
from .._tables.hours import time_text
from .merging import Statement

HEADINGS = ["Action", "Job", "Machine", "Value"]
ACTIONS = ["fix", "drop", "absent", "hours"]


class Edit(NamedTuple):
    """To fix or drop a visit takes both names. Absence and hours take one of them."""

    action: str
    job: str
    machine: str
    value: str = ""


def edits_in(grid: Grid) -> list[Edit]:
    """Nothing if the headings are others, since the sheet is then somebody's own."""
    first, *rows = ([*row.cells, "", "", ""][:4] for row in grid.rows)
    if first != HEADINGS:
        return []
    return [
        Edit(text(a).lower(), text(job), text(machine), time_text(k) or "")
        for a, job, machine, k in rows
    ]


def apply_edits(statement: Statement, edits: Iterable[Edit]) -> None:
    """On top of the tables. Of two edits of one thing, the later wins."""
    pairs, terms, gone = statement.pairs(), statement.terms, set[tuple[str, str]]()
    if statement.keeps_whole():  # Also where an edit takes the last rule away.
        terms["interruptible"] = False
    for edit in edits:
        _require_complete(edit)
        _, job, machine, value = edit
        names = " with ".join(map(quoted, filter(None, (job, machine))))
        concerned = [k for k in pairs if job in ("", k[0]) and machine in ("", k[1])]
        if not concerned:
            note(f"skipped the edit for {names}, since there is no such visit any more")
        elif edit.action == "fix":
            start = Placed(value, place_here(f"the time for {names}"))
            terms.setdefault("fixed", {}).setdefault(job, {})[machine] = start
        elif edit.action == "hours":
            hours = Placed(value, place_here(f"the hours of {names}")) if value else None
            terms.setdefault("job_hours" if job else "machine_hours", {})[job or machine] = hours
        else:
            gone.update(concerned)
    statement.cancel(gone)


def _require_complete(edit: Edit) -> None:
    if edit.action not in ACTIONS:
        raise InputError(f"{quoted(edit.action)} is no edit; use one of {', '.join(ACTIONS)}")
    names = [name for name in (edit.job, edit.machine) if name]
    if edit.action in ("fix", "drop") and len(names) != 2:
        raise InputError(f"{quoted(edit.action)} needs both names")
    if edit.action in ("absent", "hours") and len(names) != 1:
        raise InputError(f"{quoted(edit.action)} needs one name")
    if edit.action == "fix" and not edit.value:
        raise InputError(f"say when the visit of {quoted(edit.job)} is to start")

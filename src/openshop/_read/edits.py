"""The sheet Edits: changes on the day, which outlast a newer export of the form."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from .._base.errors import InputError, quoted
from .._base.messages import input_error, place_here
from .._base.notes import note
from .._model.visits import Visit
from .._parse.moments import Placed
from .._parse.terms import with_place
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
        Edit(text(a).lower(), text(job), text(machine), time_text(k, keeps_date=True) or "")
        for a, job, machine, k in rows
    ]


def apply_edits(statement: Statement, edits: Iterable[Edit]) -> None:
    """On top of the tables. Of two edits of one thing, the later wins."""
    if statement.keeps_whole():  # Also where an edit takes the last rule away.
        statement.terms["interruptible"] = False
    editor = _ListEditor(statement) if statement.durations.listing else _MatrixEditor(statement)
    for edit in edits:
        _require_complete(edit)
        _, job, machine, value = edit
        names = " with ".join(map(quoted, filter(None, (job, machine))))
        if not editor.concerned(edit):
            note(f"skipped the edit for {names}, since there is no such visit any more")
        elif edit.action == "fix":
            editor.fix(edit, Placed(value, place_here(f"the time for {names}")))
        elif edit.action == "hours":
            hours = Placed(value, place_here(f"the hours of {names}")) if value else None
            owners = [job] if job else statement.pools.get(machine, [machine])
            by_name = statement.terms.setdefault("job_hours" if job else "machine_hours", {})
            by_name.update(dict.fromkeys(owners, hours))
        else:
            editor.cancel(edit)
    editor.finish()


class _MatrixEditor:
    def __init__(self, statement: Statement) -> None:
        self.statement, self.pairs = statement, statement.pairs()
        self.gone: set[tuple[str, str]] = set()

    def concerned(self, edit: Edit) -> list[tuple[str, str]]:
        return [k for k in self.pairs if edit.job in ("", k[0]) and edit.machine in ("", k[1])]

    def fix(self, edit: Edit, start: Placed) -> None:
        self.statement.terms.setdefault("fixed", {}).setdefault(edit.job, {})[edit.machine] = start

    def cancel(self, edit: Edit) -> None:
        self.gone.update(self.concerned(edit))

    def finish(self) -> None:
        self.statement.cancel(self.gone)


class _ListEditor:
    """The machine of an edit is a need, or a member of one. "Oak (Mia)" is the visit about Mia."""

    def __init__(self, statement: Statement) -> None:
        self.statement, self.pools = statement, statement.pools
        self.visits = [visit for visit, _ in statement.visits()]
        self.gone: set[int] = set()
        self.absent: set[str] = set()

    def concerned(self, edit: Edit) -> list[int]:
        """The visits that name the machine, or else those that a pool could give it."""
        own = [at for at, visit in enumerate(self.visits) if edit.job in ("", visit.job)]
        if not edit.machine:
            return own
        named = [at for at in own if self._machine(edit, at) in self.visits[at].needs]
        return named or [at for at in own if self._pool(edit, at)]

    def _machine(self, edit: Edit, at: int) -> str:
        about = self.visits[at].about
        return edit.machine.removesuffix(f" ({about})") if about else edit.machine

    def _pool(self, edit: Edit, at: int) -> str | None:
        """The need that the machine would meet as a member."""
        machine, needs = self._machine(edit, at), self.visits[at].needs
        pools = (need for need in needs if machine in self.pools.get(need, ()))
        return None if machine in needs else next(pools, None)

    def _one(self, edit: Edit) -> int:
        """Among visits that are alike, any will do, and one that is still open comes first."""
        found = self.concerned(edit)
        labels = list(dict.fromkeys(self.visits[at].about for at in found))
        if len(labels) > 1 and all(labels):
            raise input_error(
                f"{quoted(edit.job)} has {len(found)} visits with {quoted(edit.machine)}",
                f"say which, as in {quoted(f'{edit.machine} ({labels[0]})')}",
            )
        return min(found, key=lambda at: (at in self.gone, bool(self.visits[at].about)))

    def fix(self, edit: Edit, start: Placed) -> None:
        at = self._one(edit)
        self._give_member(edit, at)
        self.visits[at] = self.visits[at]._replace(at=start)

    def _give_member(self, edit: Edit, at: int) -> None:
        """The visit then names the member. The job's other visits keep their pool's rule."""
        if (pool := self._pool(edit, at)) is None:
            return
        member = self._machine(edit, at)
        rule = with_place(self.statement.terms.get("each_time", {}).get(pool), "")[0]
        if rule == "different":
            self.statement.add_table({"never": {edit.job: [member]}})
        for index, visit in enumerate(self.visits):
            if index == at or (rule == "same" and visit.job == edit.job and pool in visit.needs):
                self.visits[index] = _with_member(visit, pool, member)

    def cancel(self, edit: Edit) -> None:
        if edit.action == "drop":
            at = self._one(edit)
            self._give_member(edit, at)
            self.gone.add(at)
        elif edit.job:
            self.gone.update(self.concerned(edit))
        else:
            self.absent.update(self.pools.get(edit.machine, [edit.machine]))

    def finish(self) -> None:
        """The other members of its pools stand in for a machine that is absent."""
        statement = self.statement
        empty = {pool for pool, members in self.pools.items() if self.absent.issuperset(members)}
        lacking = self.absent | empty
        kept: list[Any] = [
            Placed(self.visits[at], place)
            for at, (_, place) in enumerate(statement.visits())
            if at not in self.gone and lacking.isdisjoint(self.visits[at].needs)
        ]
        if not kept:
            raise InputError("these edits leave no visit")
        for name in ("copies", "rentable") if self.absent else ():
            statement.terms[name] = statement.terms.get(name, {}) | dict.fromkeys(self.absent, 0)
        statement.list_anew(kept, self.pools, statement.machines)


def _with_member(visit: Visit, pool: str, member: str) -> Visit:
    needs = list(visit.needs)
    needs[needs.index(pool)] = member
    return visit._replace(needs=needs)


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

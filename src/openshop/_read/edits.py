"""The sheet Edits: changes on the day, which outlast a newer export of the form."""

import re
from collections.abc import Iterable, Mapping, Sequence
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
NUMBER = re.compile(r" #([1-9][0-9]{0,5})$")  # Of a visit among those that are alike.


class Edit(NamedTuple):
    """To fix or drop a visit takes both names. Absence and hours take one of them."""

    action: str
    job: str
    machine: str
    value: str = ""

    @property
    def host(self) -> str:
        """The machine, without a visit's number."""
        return NUMBER.sub("", self.machine)

    def covers(self, other: "Edit") -> bool:
        """Whether the other is about this one's visit, or about a visit of its person."""
        names = other.machine, other.host, other.host.rpartition(" (")[0]
        return self.job in ("", other.job) and self.machine in ("", *names)

    def renamed(self, jobs: Mapping[str, str], machines: Mapping[str, str]) -> "Edit":
        """Both map old names to new ones."""
        old = next((k for k in machines if Edit("", "", k).covers(self)), "")
        machine = machines.get(old, "") + self.machine.removeprefix(old)
        return self._replace(job=jobs.get(self.job, self.job), machine=machine)


def in_force(edits: Iterable[Edit]) -> list[Edit]:
    """Of two edits that contradict one another, the later wins."""
    kept: list[Edit] = []
    for edit in edits:
        kept = [*(earlier for earlier in kept if not _undoes(edit, earlier)), edit]
    return kept


def _undoes(edit: Edit, earlier: Edit) -> bool:
    if (edit.job, edit.machine) == (earlier.job, earlier.machine):
        return True
    if edit.action == "absent":
        return earlier.action == "fix" and edit.covers(earlier)
    return edit.action == "fix" and earlier.action == "absent" and earlier.covers(edit)


def edits_in(grid: Grid) -> list[Edit]:
    """Nothing if the headings are others, since the sheet is then somebody's own."""
    first, *rows = ([*row.cells, "", "", ""][:4] for row in grid.rows)
    if first != HEADINGS:
        return []
    return [
        Edit(text(a).lower(), text(job), text(machine), time_text(k, keeps_date=True) or "")
        for a, job, machine, k in rows
    ]


def apply_edits(statement: Statement, edits: Sequence[Edit]) -> None:
    """On top of the tables. Of two edits of one thing, the later wins."""
    if statement.keeps_whole():  # Also where an edit takes the last rule away.
        statement.terms["interruptible"] = False
    editor = _ListEditor(statement) if statement.durations.listing else _MatrixEditor(statement)
    for edit in edits:
        _require_complete(edit)
    rows = {edit: row for row, edit in enumerate(edits, 2)}
    for edit in in_force(edits):
        _, job, machine, value = edit
        names = " with ".join(map(quoted, filter(None, (job, machine))))
        if not editor.concerned(edit):
            cause = f"skipped the edit for {names}, since there is no such visit any more"
            note(cause, about=[place_here(f"row {rows[edit]}", rows[edit])])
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
    """The machine of an edit is a need, or a member of one.

    "Oak (Mia)" is the visit about Mia, and "Oak #2" the second of those that Oak could have.
    """

    def __init__(self, statement: Statement) -> None:
        self.statement, self.pools = statement, statement.pools
        self.asked = [visit for visit, _ in statement.visits()]
        self.visits = list(self.asked)
        self.gone: set[int] = set()
        self.edited: set[int] = set()
        self.absent: set[str] = set()

    def concerned(self, edit: Edit) -> list[int]:
        """The visits that name the machine, or else those that a pool could give it."""
        own = [at for at, visit in enumerate(self.asked) if edit.job in ("", visit.job)]
        if not edit.machine:
            return own
        named = [at for at in own if self._machine(edit, at) in self.asked[at].needs]
        pooled = [at for at in own if self._pool(edit, at)]
        if number := self._number(edit):
            return [*named, *pooled][number - 1 : number]
        return named or pooled

    def _number(self, edit: Edit) -> int | None:
        """A machine's own name may end in one, as in "Room #2"."""
        found = NUMBER.search(edit.machine)
        is_a_name = edit.machine in self.statement.machines or edit.machine in self.pools
        return int(found[1]) if found and not is_a_name else None

    def _machine(self, edit: Edit, at: int) -> str:
        about, name = self.asked[at].about, edit.host if self._number(edit) else edit.machine
        return name.removesuffix(f" ({about})") if about else name

    def _pool(self, edit: Edit, at: int) -> str | None:
        """The need that the machine would meet as a member."""
        machine, needs = self._machine(edit, at), self.asked[at].needs
        pools = (need for need in needs if machine in self.pools.get(need, ()))
        return None if machine in needs else next(pools, None)

    def _one(self, edit: Edit) -> int:
        """Among visits that are alike, any will do, and one that has no edit yet comes first."""
        found = self.concerned(edit)
        labels = list(dict.fromkeys(self.visits[at].about for at in found))
        if len(labels) > 1 and all(labels):
            raise input_error(
                f"{quoted(edit.job)} has {len(found)} visits with {quoted(edit.machine)}",
                f"say which, as in {quoted(f'{edit.machine} ({labels[0]})')}",
            )
        at = min(found, key=lambda k: (k in self.gone, k in self.edited, bool(self.asked[k].about)))
        self.edited.add(at)
        return at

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
            is_bound = rule == "same" and visit.job == edit.job
            if pool in visit.needs and (index == at or is_bound):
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

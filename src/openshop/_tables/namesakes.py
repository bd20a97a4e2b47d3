"""A name that the user leaves out may be that of several people."""

from collections import defaultdict

from .._base.errors import quoted
from .._base.notes import note
from .._base.phrases import in_words
from .._base.remedies import Option, option, remedy
from .._parse.terms import gist
from .grid import text
from .names import joined
from .people import telling_columns, told_apart
from .survey import Survey
from .table import Table


def note_ignored_namesakes(survey: Survey, kept: Table) -> None:
    table, roles = survey.table, survey.roles
    columns = roles.having(table, "job")
    if not (columns and roles.overrules.by_label) or len(kept.rows) == len(table.rows):
        return
    names, left = list(map(text, joined(columns))), set(kept.rows.tolist())
    spelling = {gist(name): name for name in names}
    people = told_apart([spelling[gist(name)] for name in names], telling_columns(table, survey))
    ignored: dict[str, dict[str, list[int]]] = defaultdict(dict)
    for row, name in enumerate(names):
        if table.rows[row] not in left and roles.is_kept(name) is False:
            ignored[spelling[gist(name)]].setdefault(people[row], []).append(row)
    for name, rows_of in ignored.items():
        if len(rows_of) > 1:
            _note(table, name, rows_of)


def _note(table: Table, name: str, rows_of: dict[str, list[int]]) -> None:
    shown = [
        f"{quoted(person)} on {in_words([table.line(row).words for row in rows])}"
        for person, rows in rows_of.items()
    ]
    way: list[str | Option] = []
    for row in next(iter(rows_of.values())):
        way += [" and ", option("ignore", table.line(row).words)]
    note(
        f"left out {len(rows_of):,} different people named {quoted(name)}: {in_words(shown, 4)}",
        remedy("to leave out only the first, use ", *way[1:], " in place of the name"),
        about=[table.line(rows[0]) for rows in rows_of.values()],
        changes_plan=True,
    )

"""Who is who: namesakes are kept apart, siblings are one family, and other columns are details."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from .._base.errors import quoted
from .._base.notes import note
from .._base.phrases import in_words
from .._base.remedies import remedy
from .._model.people import EMAIL, ID
from .._parse.terms import gist
from . import vocabulary as known
from .grid import text
from .lists import numbered_children
from .names import MAX_COMPARED, Names, joined, names_in
from .profile import Profile
from .roles import way_out
from .survey import Survey
from .table import Column, Table
from .words import is_blank, means

MAX_SIBLINGS = 4  # More names with one address were signed up by an office.
MAX_VALUES = 6  # Of one detail of one person. With more, it is no detail of theirs.
_CLASS = re.compile(
    r"(?i)(?:(?:year|grade|class|klasse|form|y|p)\s?)?\d\d?[\s./-]?[^\W\d]{0,2}\d?|[a-z]"
)


class People(NamedTuple):
    """`jobs` and `labels` are by row."""

    jobs: Names
    labels: list[str] | None = None  # Whom or what the row's visits are about.
    details: dict[str, dict[str, str]] | None = None


def people_of(table: Table, names: Names, survey: Survey) -> People:
    has_columns = survey.having("id", "detail", "about") or survey.is_form
    if not has_columns or (len(table.rows) > MAX_COMPARED and not survey.having("id", "about")):
        return People(names)
    written = names.each()
    if survey.is_form:  # The same person may type their name in two ways.
        spelling = {gist(name): name for name in written}
        written = [spelling[gist(name)] for name in written]
    telling = telling_columns(table, survey)
    jobs = told_apart(written, telling)
    _note_namesakes(table, written, jobs, telling)
    labels = _labels(table, survey)
    jobs, labels = _families_by_address(table, survey, jobs, labels)
    details, varying = _details(table, survey, jobs)
    if labels is None and varying:
        labels = [", ".join(filter(None, cells)) for cells in zip(*varying, strict=True)]
    return People(names_in(jobs), labels, details)


def _cells(column: Column) -> list[str]:
    return ["" if is_blank(cell) else cell for cell in map(text, column.cells())]


def _in(table: Table, profiles: Sequence[Profile]) -> list[Column]:
    """Those columns, with the rows that are left."""
    by_number = {column.number: column for column in table.columns}
    return [by_number[profile.number] for profile in profiles]


class Telling(NamedTuple):
    column: Column
    is_a_key: bool  # Then rows that agree in it are one person's, whatever else differs.


def telling_columns(table: Table, survey: Survey) -> list[Telling]:
    """What tells namesakes apart, the surest first: an ID, an address, and then some details."""
    keys = sorted(survey.having("id"), key=lambda column: column.has_addresses)
    details = [k for k in survey.having("detail") if not survey.roles.is_stated(k.column)]
    others = _in(table, [column for column in details if _tells_apart(column, survey)])
    return [*(Telling(k, True) for k in _in(table, keys)), *(Telling(k, False) for k in others)]


def _tells_apart(column: Profile, survey: Survey) -> bool:
    """A parent's children differ in their class and their names, and are one family."""
    is_a_family = any(k.says(known.PARENT) for k in survey.having("job"))
    is_a_family |= any(k.words & known.CHILD for k in survey.having("about"))
    is_of_a_child = column.says(known.CHILD) and not any(
        k.says(known.CHILD) for k in survey.having("job")
    )
    if is_of_a_child or (
        column.says(known.PARTY - known.PLACE - {"eltern"}) and not has_classes(column)
    ):
        return False
    if column.says(known.LONG_NUMBER):
        return True
    if is_a_family:
        return False
    if column.says(known.PARENT | known.NAME_PART | {"dob", "birthday", "birth", "school"}):
        return True
    return has_classes(column)


def has_classes(column: Profile) -> bool:
    """Such as 7a. Under "Class", a subject is none. Under another heading, a bare 7 is none."""
    if not column.texts or not all(map(_CLASS.fullmatch, column.texts)):
        return False
    if column.says(known.CLASS):
        return True
    is_a_place = column.says(known.ROOM | {"bed", "seat", "ward", "floor"})
    return not is_a_place and all(re.fullmatch(r"\d\d? ?[^\W\d]", k) for k in column.texts)


def told_apart(names: list[str], columns: Sequence[Telling]) -> list[str]:
    """Each row's name, with what tells it from a namesake, as in "Alex (7a)".

    The first column in which the rows of a name differ decides.
    """
    rows_of = defaultdict(list)
    for row, name in enumerate(names if columns else ()):
        rows_of[name].append(row)
    result, every = list(names), [(_cells(k.column), k.is_a_key) for k in columns]
    for name, rows in rows_of.items():
        for cells, is_a_key in every if name and len(rows) > 1 else ():
            marks = {_plain(cells[row]): cells[row] for row in rows}
            if len(marks.keys() - {""}) > 1:
                for row in (row for row in rows if cells[row]):
                    result[row] = f"{name} ({marks[_plain(cells[row])]})"
                break
            if is_a_key and "" not in marks:
                break
    return result


def _plain(mark: str) -> str:
    return gist(mark) if "@" in mark else re.sub(r"[\s()/.-]", "", mark.casefold())


def _note_namesakes(
    table: Table, names: list[str], jobs: list[str], telling: list[Telling]
) -> None:
    rows = [row for row, job in enumerate(jobs) if job != names[row]]
    if not rows:
        return
    shown = [quoted(job) for job in dict.fromkeys(jobs[row] for row in rows)]
    mark = _plain(jobs[rows[0]].removeprefix(names[rows[0]])[2:-1])
    column, is_a_key = next(k for k in telling if _plain(text(k.column.body[rows[0]])) == mark)
    way = way_out(table, column, "detail")
    note(
        f"{in_words(shown, 4)} count as different people",
        remedy(f"if {table.column(column)} doesn't tell people apart, ", way),
        about=[table.line(rows[0])],
        changes_plan=not is_a_key,
    )


def _labels(table: Table, survey: Survey) -> list[str] | None:
    """A child's first and last name make one name. A subject follows it after a comma."""
    columns = survey.roles.having(table, "about")
    columns = [column for column in columns if column not in numbered_children(columns)]
    parts = [column for column in columns if means(column.heading, known.NAME_PART)]
    every = [_cells(column) for column in columns if column not in parts]
    if parts:
        every.insert(0, list(map(text, joined(parts))))
    return [", ".join(filter(None, cells)) for cells in zip(*every, strict=True)] or None


def _families_by_address(
    table: Table, survey: Survey, jobs: list[str], labels: list[str] | None
) -> tuple[list[str], list[str] | None]:
    """Where a form asks only for the child, the parent's address shows who are siblings."""
    addresses = [column for column in survey.having("id") if column.has_addresses]
    names = survey.having("job")
    if not addresses or not any(column.says(known.CHILD) for column in names):
        return jobs, labels
    is_a_pupils_own = names[0].says({"student", "pupil", "learner", "schuler", "eleve", "alumno"})
    see_teachers = any(k.says({"teacher", "lehrer", "lehrkraft"}) for k in survey.columns)
    if is_a_pupils_own and not (see_teachers or addresses[0].says(known.PARENT)):
        return jobs, labels
    cells, children = list(map(gist, _cells(_in(table, addresses)[0]))), defaultdict(list)
    for address, job in dict.fromkeys(zip(cells, jobs, strict=True)):
        children[address].append(job)
    families = {
        k: in_words(own) for k, own in children.items() if k and 1 < len(own) <= MAX_SIBLINGS
    }
    if not families:
        return jobs, labels
    example = quoted(next(iter(families.values())))
    note(f"children with one address, such as {example}, count as one family", changes_plan=True)
    about = [", ".join(filter(None, k)) for k in zip(jobs, labels or [""] * len(jobs), strict=True)]
    return [families.get(address, job) for address, job in zip(cells, jobs, strict=True)], about


def _details(
    table: Table, survey: Survey, jobs: list[str]
) -> tuple[dict[str, dict[str, str]], list[list[str]]]:
    """Each person's other columns. Also the columns of text in which one person's rows differ."""
    details, varying = dict[str, dict[str, str]](), []
    children = [column for column in survey.having("about") if column.words & known.CHILD]
    profiles = [*survey.having("id"), *children, *survey.having("detail")]
    for profile, column in zip(profiles, _in(table, profiles), strict=True):
        cells, values = _cells(column), defaultdict[str, dict[str, str]](dict)
        for job, cell in zip(jobs, cells, strict=True):
            if cell:
                values[job].setdefault(gist(cell), cell)
        field = profile.heading or table.column(column).words
        if survey.roles.of(column) == "id":
            field = EMAIL if profile.has_addresses else ID
        for job, own in values.items():
            if len(own) <= MAX_VALUES:
                details.setdefault(job, {}).setdefault(field, ", ".join(own.values()))
        if _could_be_a_label(profile, survey) and any(len(own) > 1 for own in values.values()):
            varying.append(cells)
    return details, varying


def _could_be_a_label(column: Profile, survey: Survey) -> bool:
    """Only in an event. An engineer's repeated pairs add up, whatever stands beside them."""
    is_event = survey.has_tick_length or survey.is_form or survey.choices.start is not None
    is_text = column.has_names and not (column.has_ticks or column.has_addresses)
    is_a_detail = survey.roles.of(column.column) == "detail" and not survey.roles.is_stated(
        column.column
    )
    return is_event and is_a_detail and (is_text or column.says(known.CLASS))

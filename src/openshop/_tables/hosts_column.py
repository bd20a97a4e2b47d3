"""Guesses for the column that says whom or what people visit. With one, the table is a list."""

import re

from .._base.errors import InputError, quoted
from .._base.messages import input_error
from .._base.remedies import option
from .._parse.terms import gist
from . import vocabulary as known
from .details import candidates
from .grid import LOOKAHEAD
from .lists import holds_lists, note_commas, require_plain_lists
from .parties import relatives
from .profile import Profile
from .roles import STATED, Role
from .sides import HOSTS, listed_headings, sides_of, work_columns
from .survey import Survey
from .visit_columns import lengths
from .words import bare, means, means_a_choice, ordinal_in, rank_in


def has_hosts(survey: Survey) -> bool:
    return any(k.name in ("machine", "list", "choice") for k in survey.roles.columns.values())


def state_columns(survey: Survey) -> None:
    """The job, machine and duration that the user has named, by heading or number."""
    if survey.choices.columns is None:
        return
    by_number, chosen = {str(column.number): column for column in survey.columns}, []
    for name in (str(name).strip() for name in survey.choices.columns):
        headed = [k for k in survey.columns if k.heading.casefold() == name.casefold()]
        if name not in by_number and len(headed) != 1:
            cause = f"{quoted(name)} is not one column among {listed_headings(survey.columns)}"
            raise input_error(cause, at=option("columns"))
        chosen.append(by_number.get(name) or headed[0])
    if len(set(chosen)) != len(chosen) or len(chosen) not in (2, 3):
        raise InputError(
            f"{option('columns')} needs three different columns: the job, machine and duration"
        )
    for column, role in zip(chosen, ("job", "machine", "duration"), strict=False):
        survey.roles.assign([column.column], Role(role, "is one of the three that were named"))
    for column in survey.free():
        survey.roles.columns[column.number] = Role("ignore", STATED)


def known_headings(survey: Survey) -> list[Profile]:
    """Whatever else such a heading could mean, as Price and Day could."""
    names = survey.choices.known.names
    if not names or has_hosts(survey):
        return []
    found = [
        k for k in survey.free()[1:] if gist(k.heading) in names or gist(bare(k.heading)) in names
    ]
    return [column for column in found if column.has_marks or not column.has_names]


def choices(survey: Survey) -> list[Profile]:
    """Name, First choice, Second choice."""
    found = [column for column in _numbered(survey) if means_a_choice(column.heading)]
    return found if any(column.sample for column in found) else []


def series(survey: Survey) -> list[Profile]:
    """Name, Teacher 1, Teacher 2. Under other words, the columns must share a name."""
    groups: dict[frozenset[str], list[Profile]] = {}
    for column in _numbered(survey):
        groups.setdefault(column.words, []).append(column)
    for said, columns in groups.items():
        cells = [set(column.texts) for column in columns]
        is_shared = sum(map(len, cells)) > len(set().union(*cells))
        is_of_people = said & (known.JOB | known.PARENT | known.CLASS | known.NOT_WORK)
        is_headed = said & (known.PARTY | known.MACHINE | known.VISIT | known.ASKING)
        is_known = any(column.has_known_hosts for column in columns)
        if (
            len(columns) > 1
            and any(cells)
            and (is_headed or is_known or (is_shared and not is_of_people))
        ):
            return columns
    return []


def by_subject(survey: Survey) -> list[Profile]:
    """Pupil, Maths, English, over the names of teachers."""
    named = [column for column in sides_of(survey)[1:] if column.says(known.SUBJECTS)]
    if len(named) < 2 or work_columns(survey):
        return []
    is_titled = [k for k in sides_of(survey) if all(means(t, known.TITLES) for t in k.texts)]
    others = [k for k in sides_of(survey)[1:] if k.has_known_hosts or k in is_titled]
    return [
        k
        for k in survey.free()
        if k in named or (k in others and not k.says(known.NAMES | known.PARENT))
    ]


def numbers_in_lists(survey: Survey) -> list[Profile]:
    """Judge, Projects, over "101, 102, 103", which no duration is."""
    found = [
        k
        for k in survey.free()[1:]
        if not k.column.is_parsed
        and any(re.fullmatch(r"\d+(?:(?:, |; ?)\d+)+;?", t) for t in k.texts)
    ]
    return found if len(found) == 1 and len(work_columns(survey)) < 2 else []


def _numbered(survey: Survey) -> list[Profile]:
    return [
        k
        for k in survey.free()[:LOOKAHEAD]
        if ordinal_in(k.heading) and not k.words & known.NAME
        if not k.sample or (k.has_names and not k.has_ticks and not all(map(rank_in, k.texts)))
    ]


def ranking(survey: Survey) -> list[Profile]:
    """Name, Rank the teachers."""
    said = {"rank", "ranking", "order", "sort", "arrange", "reihenfolge", "classez"}
    found = [k for k in sides_of(survey) if k.says(said) and not k.says_only(known.JOB)]
    return [column for column in found if holds_lists(column, survey)][:1]


def needs(survey: Survey) -> list[Profile]:
    """Candidate, Needs."""
    found = [k for k in survey.free()[1:] if k.words == {"need"} and k.sample]
    is_alone = not any(k.says(HOSTS) or k.has_ticks for k in survey.free())
    return [k for k in found if k.has_known_hosts or (is_alone and not k.has_counts)][:1]


def known_cells(survey: Survey) -> list[Profile]:
    """Project, School, Category, where the machines table has those categories."""
    if survey.choices.transpose or survey.having("work") or len(work_columns(survey)) > 1:
        return []
    found = [column for column in sides_of(survey) if column.has_known_hosts]
    found = [column for column in found if not column.says(known.AWAY)]
    is_left = len(found) < len(candidates(survey)) + len(survey.having("job"))
    is_asked = all(column.is_question or holds_lists(column, survey) for column in found)
    has_ticks = any(column.has_ticks for column in work_columns(survey))
    return found if is_left and not has_ticks and (len(found) == 1 or is_asked) else []


def asked_for(survey: Survey) -> list[Profile]:
    """Parent, Child, Which teachers? Two plain columns of names are left to their order."""
    sides = sides_of(survey)
    count = len(sides) + len(survey.having("job"))
    if count < 2 or survey.having("work") or not all(k.is_question for k in work_columns(survey)):
        return []
    if count == 2 and lengths(survey) and not survey.is_form:
        return []
    unnamed = [k for k in sides if k.says(HOSTS) or not k.says(known.NAME | known.NAME_PART)]
    listed = [column for column in unnamed if holds_lists(column, survey)]
    is_a_form = survey.has_tick_length and (survey.is_form or work_columns(survey))
    if count == 2 and not listed and not is_a_form:
        return []
    hosts = [column for column in unnamed if column.words & (HOSTS | known.ASKING)]
    hosts = hosts or [column for column in unnamed if column.says({"subject"})]
    best = [column for column in listed if column in hosts] or hosts or listed
    if not best and relatives(survey)[1]:  # Parent, Child, and one more.
        best = [k for k in sides if not k.says(known.PARENT | known.CHILD | known.NAME)]
    return best if len(best) == 1 or all(k in listed or k.is_question for k in best) else []


def lists(survey: Survey) -> list[Profile]:
    """Beside a length, a comma is part of a name, unless a form or the machines table says so."""
    machines = survey.having("machine")
    if len(survey.having("machine", "list", "choice")) > 1:
        return machines
    for column in machines:
        if survey.roles.is_stated(column.column):
            continue
        may_have_lists = not lengths(survey) or survey.is_form or column.has_known_hosts
        if may_have_lists and holds_lists(column, survey):
            require_plain_lists(column, survey)
            return [column]
        note_commas(survey.table, column.column)
    return []

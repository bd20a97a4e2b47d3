"""Guesses for the columns that say who comes, whom it is about, and what tells people apart."""

from collections import Counter

from .._base.messages import input_error
from . import vocabulary as known
from .clues import counts_up, is_text
from .details import candidates, is_name_column, name_parts, seems_a_detail
from .grid import LOOKAHEAD, text
from .margins import margins
from .names import joined
from .profile import Profile
from .survey import Survey
from .visit_columns import is_of_a_visit
from .words import is_identifier, ordinal_in

OF_A_NAME = known.NAME | known.NAME_PART | known.YOU | {"or", "what", "i", "is", "and", "du", "des"}
OF_A_ROW = known.VISIT | {"response", "row", "line", "entry", "booking", "request", "submission"}
NO_NAME = known.NOT_WORK | known.CLASS | known.IDENTIFIER | (known.PARTY - {"eltern"})


def relatives(survey: Survey) -> tuple[list[Profile], list[Profile]]:
    """The columns with a parent's name and with a child's, if the table has both."""
    names = [k for k in survey.free()[:LOOKAHEAD] if k.has_names and not k.has_ticks]
    names = [k for k in names if not k.has_addresses and k.words.isdisjoint(NO_NAME)]
    names = [k for k in names if k.words.isdisjoint(known.ASKING)]
    children = [k for k in names if k.words & known.CHILD and not k.words & known.PARENT]
    others = [column for column in names if column not in children]
    parents = [
        k for k in others if k.says(known.PARENT) and not k.says_only(known.NAME_PART | known.NAME)
    ]
    parents = parents or [k for k in others if k.says_only(known.NAME | {"family"}, OF_A_NAME)]
    parents = survey.having("job") or _one_name(parents)
    return (parents, children) if parents and children else ([], [])


def _one_name(columns: list[Profile]) -> list[Profile]:
    """A first and a last name, or else the first of the columns."""
    parts = [column for column in columns if column.says(known.NAME_PART)]
    return parts if len(parts) > 1 else columns[:1]


def families(survey: Survey) -> list[Profile]:
    """Where children share a parent or a name. Otherwise either column tells the rows apart."""
    parents, children = relatives(survey)
    if not children or survey.having("job"):
        return []
    columns = (joined([k.column for k in each]) for each in (parents, _one_name(children)))
    pairs = {pair for pair in zip(*columns, strict=True) if all(pair)}
    is_one_to_one = all(len(set(side)) == len(pairs) for side in zip(*pairs, strict=True))
    is_numbered = any(ordinal_in(k.heading) and not k.says(known.NAME_PART) for k in children)
    is_named = all(
        any(cell != "" for cell in row)
        for row in zip(*(k.column.cells() for k in parents), strict=True)
    )
    return parents if is_named and (is_numbered or not is_one_to_one) else []


def of_a_list(survey: Survey) -> list[Profile]:
    if survey.having("job"):
        return []
    free = [column for column in survey.free() if not is_of_a_visit(column, survey)]
    plain = [column for column in free if not seems_a_detail(column, survey)]
    if not free:
        raise input_error(
            "no column names who comes; add one, such as Name", at=survey.table.line()
        )
    named = [column for column in plain if column.has_names and not column.has_ticks]
    if parts := _parts(named):
        return parts
    people = (known.JOB | known.PARENT) - known.IDENTIFIER
    said = [k for k in named if k.says(people) and not k.says(known.PLACE)]
    numbered = [
        k for k in plain if k.says_only(known.JOB - known.IDENTIFIER - known.PLACE, known.YOU)
    ]
    teams = [k for k in free if k.says_only({"team", "group"})]
    sides = [k for k in named if not k.says_only(known.ROOM | known.CLASS | known.ABOUT)]
    addresses = [column for column in free if column.has_addresses]
    ids = [column for column in free if is_identifier(column.heading)]
    return (said or numbered or sides or teams or named or addresses or ids or plain or free)[:1]


def _parts(columns: list[Profile]) -> list[Profile]:
    """Under "Pupil's first name", the last name joins it only where first names repeat."""
    parts = name_parts([column.column for column in columns])
    if parts:
        return [column for column in columns if column.column in parts]
    whose = [k for k in columns if k.says(known.NAME_PART - {"family"}) and k.says(known.NAME)]
    own = [k for k in whose if k.words - known.NAME_PART == whose[0].words - known.NAME_PART]
    if len(own) < 2:
        return []
    firsts = set(own[0].column.cells())
    return own if len(set(joined([column.column for column in own]))) > len(firsts) else []


def of_a_grid(survey: Survey) -> list[Profile]:
    """Where the headings don't tell, the numbers along the table's edges do."""
    shape, columns = survey.choices.shape, candidates(survey)
    if shape in ("bare", "matrix"):
        survey.has_header = shape == "matrix" and is_text([k.column.heading for k in survey.free()])
        return []
    if survey.having("job"):
        return []
    if survey.is_headed and (names := _names_of_a_grid(columns, survey)):
        return names
    columns = sorted({*columns, *survey.having("work")}, key=lambda column: column.number)
    if not columns or survey.table.index is not None:
        return []
    edges = survey.table.with_columns([column.column for column in columns])
    survey.has_header, has_names = (True, True) if shape else margins(edges)
    return columns[:1] if has_names else []


def _names_of_a_grid(columns: list[Profile], survey: Survey) -> list[Profile]:
    """In a form people may answer twice, so there the names need not all differ."""
    names = [column for column in columns if is_name_column(column, survey)]
    if parts := _parts(names):
        return parts
    unique = [column for column in names if column.is_unique]
    people = [k for k in names if k.says(known.JOB | known.PARENT) and not k.says(NO_NAME)]
    headed = [k for k in unique if k.says(known.JOB | known.PARTY) or not k.heading]
    headed.sort(key=lambda k: (is_identifier(k.heading), not k.heading))
    if people and (survey.is_form or not any(column in people for column in headed)):
        is_a_class = all(k.says(known.CLASS | known.PLACE) for k in headed)
        return people[:1] if survey.is_form or is_a_class else headed[:1]
    first = [k for k in columns[:1] if k in unique or (k not in names and _heads_names(k))]
    numbered = [k for k in columns[:3] if k.says_only(known.JOB | known.PARENT) and k.is_unique]
    return (headed or first or unique or numbered or [k for k in columns[:1] if k in names])[:1]


def _heads_names(column: Profile) -> bool:
    return column.says_only(known.JOB) or is_identifier(column.heading)


def subjects(survey: Survey) -> list[Profile]:
    """A child beside its parent, or a column such as Subject."""
    if survey.having("about"):
        return []
    is_a_child = any(k.says(known.CHILD) and not k.says(known.PARENT) for k in survey.having("job"))
    children = [] if is_a_child else relatives(survey)[1]
    numbered = [k for k in children if ordinal_in(k.heading) and not k.says(known.NAME_PART)]
    named = [
        k for k in survey.free() if k.says_only(known.ABOUT) and k.has_names and not k.has_marks
    ]
    return (numbered or _one_name(children)) + named[:1]


def row_numbers(survey: Survey) -> list[Profile]:
    """An ID that tells rows apart and not people, as Microsoft Forms gives each answer one."""
    jobs = survey.having("job")
    if not jobs:
        return []
    return [k for k in _identifiers(survey) if k.is_unique and _numbers_rows(k, jobs, survey)]


def _numbers_rows(column: Profile, jobs: list[Profile], survey: Survey) -> bool:
    if column.says(OF_A_ROW):
        return True
    is_anybodys = column.words <= known.IDENTIFIER | {""}
    if survey.is_form:
        return is_anybodys and (column is survey.columns[0] or counts_up(column.sample))
    if not survey.having("machine"):  # Each row is somebody's.
        return False
    names = Counter(map(text, joined([job.column for job in jobs])))
    repeated = sum(count > 1 for count in names.values())
    are_too_many = max(names.values(), default=0) > 2 or (
        repeated > 1 and 3 * repeated > len(names)
    )
    is_of_people = column.says(known.PARENT | known.CHILD | {"patient", "person", "candidate"})
    has_lengths = bool(survey.having("duration"))
    return not is_of_people and (are_too_many or has_lengths or counts_up(column.sample))


def keys(survey: Survey) -> list[Profile]:
    """A person's own ID and address. Beside a child's name, an ID is the child's."""
    has_children = any(column.words & known.CHILD for column in survey.having("about"))
    ids = [k for k in _identifiers(survey) if not has_children or k.says(known.PARENT)]
    addresses = [
        k for k in survey.free() if k.has_addresses and not k.says(known.PARTY - known.PLACE)
    ]
    addresses = [k for k in addresses if not (has_children and k.says(known.CHILD))]
    addresses.sort(
        key=lambda column: column is not survey.columns[0] and not column.says(known.PARENT)
    )
    return ids[:1] + addresses[:1]


def _identifiers(survey: Survey) -> list[Profile]:
    others = known.LONG_NUMBER | known.MACHINE | known.PLACE | known.PARTY | known.CLASS
    whose = known.IDENTIFIER | known.JOB | known.PARENT | known.CHILD | known.YOU | OF_A_ROW
    whose |= {"", "insurance", "member", "applicant", "registration", "badge", "employee", "nh"}
    return [
        k
        for k in survey.free()[:LOOKAHEAD]
        if is_identifier(k.heading) and k.words <= whose and not k.says(others)
        if k.sample and not k.has_addresses and seems_a_detail(k, survey)
    ]

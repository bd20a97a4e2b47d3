"""Which columns may hold names, and which are details, whatever the table's layout."""

from collections.abc import Sequence

from . import vocabulary as known
from .fit import fits_a_detail, fits_an_identifier
from .grid import LOOKAHEAD
from .profile import Profile
from .survey import Survey
from .table import Column
from .words import is_identifier, means, means_only

WHOSE = known.JOB | known.PARENT | known.CHILD | known.YOU | {"e"}


def is_a_host(column: Profile, survey: Survey) -> bool:
    """Ticks or ranks under a heading such as Price, Ward or Day."""
    if not column.sample or len(column.words) != 1 or column.says(known.NO_HOST):
        return False
    if column.has_marks and not column.has_clock_times:
        return column is not survey.columns[0]
    if not (column.says(known.SURNAMES) and survey.has_tick_length):
        return False
    most = len(survey.columns) if survey.choices.has_ranks else 1
    return column.has_clock_times or (column.has_counts and column.column.numbers.max() <= most)


def seems_a_detail(column: Profile, survey: Survey) -> bool:
    """Such as an ID, an age or an address. Both the heading and the cells must fit."""
    if not survey.is_headed or column.unit or is_a_host(column, survey):
        return False
    if column.has_addresses or _is_a_school_year(column):
        return True
    if is_identifier(column.heading):
        return fits_an_identifier(column.column, [k.column for k in survey.columns])
    if column.says_only(known.PLACE):
        is_alone = not any(k.says(known.JOB - known.IDENTIFIER) for k in survey.columns[:LOOKAHEAD])
        names_jobs = is_alone and column.says(known.PARTY) and column.has_names and column.is_unique
        return not names_jobs and _has_work_beside(column, survey)
    return column.says_only(known.NOT_WORK, WHOSE) and fits_a_detail(column.column)


def _is_a_school_year(column: Profile) -> bool:
    is_headed = column.says_only({"year", "grade"}, WHOSE | known.CLASS | {"group", "level"})
    return is_headed and len(column.words) > 1


def _has_work_beside(place: Profile, survey: Survey) -> bool:
    """Beside several machines, Room or Team says where a job belongs. Else it is a side."""
    columns = [*survey.free()[:LOOKAHEAD], *survey.having("work")[:2]]
    work = [k for k in columns if k is not place and not is_name_column(k, survey)]
    work = [k for k in work if k.says_only(known.PLACE) or not seems_a_detail(k, survey)]
    work = [k for k in work if not k.says_only(known.RANK | known.FIXED | known.DURATION)]
    return len(work) > 1 or any(k.has_ticks for k in work)


def is_name_column(column: Profile, survey: Survey) -> bool:
    """In the first column, X and Y are names, unless another column is headed as those."""
    if not (column.has_names and column.has_marks):
        return column.has_names
    others = (k for k in survey.columns[1:LOOKAHEAD] if k.says_only(known.JOB) and k.has_names)
    return column is survey.columns[0] and (column.says(known.NAMES) or not any(others))


def beside_the_names(survey: Survey) -> list[Profile]:
    """The free columns, but for the first if that is needed for the names."""
    first, *others = survey.columns
    has_names = any(k.says(known.JOB) or (k.has_names and not k.has_marks) for k in others[:8])
    is_spare = survey.having("job") or (has_names and not first.says(known.JOB))
    return [column for column in survey.free() if is_spare or column is not first]


def candidates(survey: Survey) -> list[Profile]:
    """The free columns that are no details. The first counts if nothing else names the jobs."""
    free = survey.free()
    rest = [column for column in free if not seems_a_detail(column, survey)]
    names = [column for column in rest[:LOOKAHEAD] if is_name_column(column, survey)]
    has_work = len(rest) - len(names) + len(survey.having("work")) > 1
    has_jobs = survey.having("job") or any(k.says(known.NAMES) or has_work for k in names)
    if free and free[0] not in rest and not has_jobs and len(names) < 2:
        addresses = [k for k in free if k.has_addresses and survey.is_form]
        return [(addresses or free)[0], *rest]
    return rest


def name_parts(columns: Sequence[Column]) -> list[Column]:
    """Such as First name and Last name."""
    parts = [k for k in columns if means_only(k.heading, known.NAME_PART | known.NAME)]
    return parts if len(parts) > 1 and any(means(k.heading, known.NAME_PART) for k in parts) else []

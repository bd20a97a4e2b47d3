"""Which columns could be the two sides of a list, and which the work of a grid."""

from collections.abc import Sequence

from .._base.errors import quoted
from . import vocabulary as known
from .details import candidates, is_a_host, is_name_column
from .grid import LOOKAHEAD
from .profile import Profile
from .survey import Survey
from .visit_columns import is_of_a_visit, lengths

HOSTS = (known.MACHINE | known.PARTY | {"workshop"}) - known.PLACE - {"eltern"}


def sides_of(survey: Survey) -> list[Profile]:
    """The columns of names. A room or a class is a side only where it is needed as one."""
    names = [k for k in candidates(survey)[:LOOKAHEAD] if is_name_column(k, survey)]
    names = [k for k in names if not is_of_a_visit(k, survey)]
    spare = _spare(survey, names)
    return [k for k in names if k not in spare]


def _spare(survey: Survey, names: list[Profile]) -> list[Profile]:
    places = known.ROOM | known.PLACE | known.CLASS | {"about"}
    spare = [k for k in survey.free()[:LOOKAHEAD] if k.says_only(places, known.JOB | known.CHILD)]
    spare = [column for column in spare if not is_a_host(column, survey)]
    others = len([k for k in names if k not in spare]) + len(survey.having("job"))
    if others > 1:
        return spare
    spare.sort(key=lambda k: (not k.has_known_hosts, not k.says(known.NAMES), k.says(known.ROOM)))
    return spare[2 - others :]


def main_columns(survey: Survey) -> list[Profile]:
    """The candidates, without what a list says beside its two sides and its lengths."""
    columns = candidates(survey)
    rest = [column for column in columns if not is_of_a_visit(column, survey)]
    names = [column for column in rest[:LOOKAHEAD] if is_name_column(column, survey)]
    spare = _spare(survey, names)
    rest = [column for column in rest if column not in spare]
    is_a_list = len([k for k in rest if k not in names and k.sample]) < 2 and len(rest) > 1
    return rest if is_a_list else columns


def work_columns(survey: Survey) -> list[Profile]:
    """The columns that would be machines in a grid."""
    rest = [k for k in main_columns(survey) if k.sample and not is_name_column(k, survey)]
    timed = lengths(survey)
    return [column for column in rest if column not in timed]


def listed_headings(columns: Sequence[Profile]) -> str:
    return ", ".join(quoted(column.heading) for column in columns[:12])

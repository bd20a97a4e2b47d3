"""Guesses for what a list says about each visit: its rank, repeats, start, length and room."""

import re

from .._base.errors import quoted
from .._parse.terms import gist
from . import vocabulary as known
from .details import seems_a_detail
from .profile import Profile
from .survey import Survey
from .time_columns import could_be_times_of_day
from .words import is_total, rank_in

MAX_RANKS, MAX_REPEATS = 100, 20
_REPEATED = "times|judges|judgings|reviews|reviewers|visits|interviews|rounds|sessions"
_REPEATS = re.compile(
    rf"(?i)times|repeats?|(?:{_REPEATED}) needed"
    rf"|(?:number of|no\.? of|#|how many) (?:{_REPEATED})\??"
)
_JUDGES = re.compile("(?i)judges|reviewers|jurors|assessors")


def is_of_a_visit(column: Profile, survey: Survey) -> bool:
    """Whether in a list it would say something of each visit."""
    return _has_ranks(column) or _has_starts(column, survey) or _has_repeats(column, survey)


def ranks(survey: Survey) -> list[Profile]:
    """Also where rows differ in nothing but their rank: without it they would be merged."""
    found = unused_ranks(survey)
    if survey.choices.has_ranks or not found or not survey.has_tick_length:
        return found if survey.choices.has_ranks else []
    others = [column.column.cells() for column in survey.columns if column is not found[0]]
    rows = set(zip(found[0].column.cells(), *others, strict=True))
    return found[:1] if len({row[1:] for row in rows}) < len(rows) else []


def unused_ranks(survey: Survey) -> list[Profile]:
    return list(filter(_has_ranks, survey.free()))


def _has_ranks(column: Profile) -> bool:
    return column.says_only(known.RANK | known.CHOICE, {"order"}) and all(
        rank_in(cell) or (cell.isdecimal() and int(cell) <= MAX_RANKS) for cell in column.texts
    )


def repeats(survey: Survey) -> list[Profile]:
    return [column for column in survey.free() if _has_repeats(column, survey)]


def _has_repeats(column: Profile, survey: Survey) -> bool:
    """Where nothing else gives a length, "Times" are lengths."""
    if not (_REPEATS.fullmatch(column.heading) or _counts_members(column, survey)):
        return False
    others = (k for k in survey.columns if k is not column and k.says(known.DURATION))
    has_lengths = survey.has_tick_length or any(others) or bool(survey.choices.known.pools)
    return has_lengths and _has_small_counts(column)


def _has_small_counts(column: Profile) -> bool:
    return column.has_counts and bool(column.column.numbers.max(initial=0) <= MAX_REPEATS)


def _counts_members(column: Profile, survey: Survey) -> bool:
    """Project, Category, Judges, where the categories are pools and Judges is not one."""
    heading, hosts = column.heading, survey.choices.known
    if not (_JUDGES.fullmatch(heading) or re.fullmatch(f"(?i){_REPEATED}", heading)):
        return False
    if not (hosts.pools and column.sample) or gist(heading) in hosts.names:
        return False
    return any(other.has_known_hosts for other in survey.columns)


def ask_about_judges(survey: Survey) -> list[Profile]:
    """A number of judges is no length, though the list may have no other numbers."""
    for column in survey.having("duration"):
        is_guessed = not (survey.roles.is_stated(column.column) or survey.choices.columns)
        if is_guessed and _JUDGES.fullmatch(column.heading) and _has_small_counts(column):
            cause = f"{quoted(column.heading)} could be a number of visits, or their length"
            raise survey.question(column, cause, "times", "duration", "ignore")
    return []


def starts(survey: Survey) -> list[Profile]:
    """Clock times under a heading that doesn't say what they are get a question."""
    found = [column for column in survey.free() if _has_starts(column, survey)]
    for column in survey.free():
        says_length = column.says(known.DURATION - known.TIME - {"slot"}) or column.unit
        if column not in found and not says_length and could_be_times_of_day(column, survey):
            cause = f"{quoted(column.heading)} seems to have times of day, and not lengths"
            raise survey.question(column, cause, "at", "from", "until", "duration", "ignore")
    return found


def _has_starts(column: Profile, survey: Survey) -> bool:
    if column.says_only(known.TIME | known.WHEN | {"slot"}) and survey.has_tick_length:
        return could_be_times_of_day(column, survey) or _has_days_and_times(column)
    if not column.says_only(known.FIXED, known.TIME | {"start"}):
        return False
    if "appointment" in column.words:
        return could_be_times_of_day(column, survey) or _has_days_and_times(column)
    return all(any(map(str.isdigit, cell)) for cell in column.texts)


def _has_days_and_times(column: Profile) -> bool:
    return bool(column.texts) and all(re.search(r"\S\s.*\d:\d\d", cell) for cell in column.texts)


def lengths(survey: Survey) -> list[Profile]:
    """A plain heading such as Minutes comes before one such as Waiting time."""
    if stated := survey.having("duration"):
        return stated
    timed = [k for k in survey.free() if k.says(known.DURATION) and not is_of_a_visit(k, survey)]
    timed = [k for k in timed if not is_total(k.heading) or len(timed) == 1]
    plain = [k for k in timed if k.says_only(known.DURATION, {"lesson"})]
    return (plain or [k for k in timed if not k.has_names])[:1]


def rooms(survey: Survey) -> list[Profile]:
    return [k for k in survey.free() if k.says_only(known.ROOM, known.JOB)][:1]


def only_numbers(survey: Survey) -> list[Profile]:
    """In a form whose visits have a length, a number answers some other question."""
    numbers = [k for k in survey.free() if k.sample and not k.has_names]
    numbers = [k for k in numbers if not (seems_a_detail(k, survey) or k.says_only(known.PLACE))]
    is_asked = (
        survey.is_form or survey.having("list", "choice") or any(k.is_question for k in numbers)
    )
    has_length = survey.has_tick_length and (is_asked or len(survey.columns) > 3)
    return numbers if len(numbers) == 1 and not (has_length or survey.having("duration")) else []

"""Guesses for the columns that say when people can come."""

import re

from .._parse.clock import NOON, parse_time
from .._parse.day_names import are_days
from . import vocabulary as known
from .clues import holds_times_of_day
from .details import beside_the_names, is_a_host
from .fit import leaves_room, part_of_hours, require_not_away
from .grid import text
from .hours import day_columns
from .profile import Profile
from .roles import FROM, HOURS, UNTIL, Role
from .slots import holds_single_times, slot_columns
from .survey import Survey
from .words import is_total

LONGEST_VISIT = 3 * 60  # A longer h:mm is a time of day, if it can be.
ARRIVING = (known.FROM - {"ab", "von", "open", "opening"}) | {"there", "come", "arriving", "after"}
LEAVING = (known.UNTIL - {"to", "bi"}) | {"leaving", "go", "gone", "before"}
OF_A_DAY = known.DAY | known.WHEN | {"evening", "afternoon", "abend", "soir"}
NO_DAY = known.YEAR | known.SUBMITTED | {"birthday", "dob", "due", "order", "deadline"}


def slots(survey: Survey) -> list[Profile]:
    """Only where something is left to visit. Else the times are the machines' names."""
    found = slot_columns([k.column for k in survey.free()])
    is_left = len(survey.free()) + len(survey.having("job", "work", "machine", "list", "choice"))
    return [k for k in survey.free() if k.column in found] if len(found) < is_left - 1 else []


def hours(survey: Survey) -> list[Profile]:
    daily = day_columns([k.column for k in survey.free()])
    others = [k for k in survey.free() if k.column not in daily] + survey.having("work", "job")
    if len(others) < 2:  # Then the days are what is visited.
        daily = []
    return [k for k in survey.free() if k.column in daily] + _parts_of_hours(survey, HOURS)


def days(survey: Survey) -> list[Profile]:
    is_event = survey.choices.start is not None or survey.is_form
    found = [
        column for column in beside_the_names(survey) if is_event and _has_days(column, survey)
    ]
    for column in found:
        require_not_away(survey.table, column.column)
    return found


def _has_days(column: Profile, survey: Survey) -> bool:
    """A date of birth, or the day of an order, is no day of an event."""
    if column.says(NO_DAY) or not column.sample or column.has_known_hosts:
        return False
    if column.has_counts:
        is_numbered = column.says_only(known.DAY) and survey.choices.has_days
        return is_numbered and not is_a_host(column, survey)
    if 2 * sum(map(are_days, column.texts)) <= len(column.texts):
        return False
    if column.says_only(known.DATE) and not survey.choices.has_days:
        has_times = survey.having("hours") or any(k.has_clock_times for k in survey.free())
        return bool(has_times) and len(set(column.texts)) > 1
    has_words = any(re.search(r"[^\W\d]{3}", cell) for cell in column.texts)
    return column.says(OF_A_DAY) or (has_words and len(survey.free()) > 2)


def arrivals(survey: Survey) -> list[Profile]:
    return _parts_of_hours(survey, FROM)


def departures(survey: Survey) -> list[Profile]:
    return _parts_of_hours(survey, UNTIL)


def _parts_of_hours(survey: Survey, part: Role) -> list[Profile]:
    """Under Start and Finish, numbers that leave no room for the work are work themselves."""
    columns = beside_the_names(survey)
    parts = {k: _part_of_hours(k, survey) for k in columns if not is_a_host(k, survey)}
    work = [k.column for k in columns if not parts.get(k) and not k.has_names]
    work = [k for k in work if not is_total(text(k.heading))]
    ends = [k for k in parts if parts[k] == UNTIL]
    if part != HOURS and not all(leaves_room(k.column, work) for k in ends):
        return []
    found = [column for column in parts if parts[column] == part]
    for column in found:
        require_not_away(survey.table, column.column)
    return found


def _part_of_hours(column: Profile, survey: Survey) -> Role | None:
    """Where a question asks when, an answer that is no time is refused later, at its cell."""
    if part := part_of_hours(column.column):
        return part
    if column.has_ticks or column.unit or len(column.words) < 2:
        return None
    if column.has_names and not column.says(known.REMARK) and _mentions_times(column):
        return HOURS
    if not holds_single_times(column.column):
        is_asked = column.is_question and column.says(known.WHEN) and column.has_names
        return HOURS if is_asked and not all(map(are_days, column.texts)) else None
    if column.is_question and any(re.search("[,;]", cell) for cell in column.texts):
        return HOURS
    if not (column.is_question or could_be_times_of_day(column, survey)):
        return None
    if column.says(ARRIVING) != column.says(LEAVING):
        return FROM if column.says(ARRIVING) else UNTIL
    is_a_name = column.says(known.TITLES) or not survey.has_tick_length
    is_a_phrase = column.is_question or (len(column.words) > 2 and not is_a_name)
    if is_a_phrase and not column.says((known.FIXED - {"at"}) | known.DURATION - known.TIME):
        raise survey.question(
            column, "this column has times of day", "from", "until", "hours", "at", "ignore"
        )
    return None


def _mentions_times(column: Profile) -> bool:
    """Such as "After 6pm", where a cell that is nothing but a time could be a start."""
    pattern = r"(?i)\b(?:after|before|from|until|till|ab|bis)\s+\d\d?(?::\d\d|\s?[ap]m)"
    return 3 * sum(bool(re.search(pattern, cell)) for cell in column.texts) > len(column.texts)


def could_be_times_of_day(column: Profile, survey: Survey) -> bool:
    """Such as 17:30, or 5:30 where the day begins in the afternoon."""
    start = survey.choices.start
    if not column.has_clock_times or start is None:
        return holds_times_of_day(column.column)
    times = [
        parse_time(cell, "").minutes for cell in column.texts if re.match(r"[01]?\d\D|2[0-3]", cell)
    ]
    late = [k + NOON if k < start - LONGEST_VISIT else k for k in times if k >= LONGEST_VISIT]
    return len(late) == len(column.texts) and min(late) >= start - LONGEST_VISIT

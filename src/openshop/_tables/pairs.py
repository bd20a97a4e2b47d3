"""Guesses for a plain list of job, machine and duration, by its headings or its order."""

from .._base.errors import InputError
from .._base.messages import input_error
from .._base.remedies import option, remedy
from . import vocabulary as known
from .clues import counts_up, is_clock_like, is_text
from .details import is_name_column, name_parts
from .grid import LOOKAHEAD, text
from .notation import looks_numeric
from .parties import relatives
from .profile import Profile
from .roles import Role
from .sides import HOSTS, listed_headings, main_columns
from .survey import Survey
from .visit_columns import is_of_a_visit, lengths
from .words import is_identifier, same_series

ENDS = {"from", "source", "origin", "src"}, {"to", "destination", "target", "dst"}
PEOPLE = known.CHILD | known.PARENT | known.PARTY | {"project", "candidate", "visitor", "guest"}


def destinations(survey: Survey) -> list[Profile]:
    """From, To and an amount, as a network's traffic is listed."""
    if len(survey.columns) != 3:
        return []
    firsts, lasts = ([k for k in survey.columns if k.words <= end and k.words] for end in ENDS)
    rest = [column for column in survey.columns if column not in firsts + lasts]
    if not len(firsts) == len(lasts) == len(rest) == 1 or rest[0].has_names:
        return []
    first, last, amount = (k[0].column.numbers for k in (firsts, lasts, rest))
    if (last >= first + amount).all() or any(map(is_clock_like, firsts[0].sample)):
        return []
    survey.roles.columns.clear()  # The two ends were taken for hours.
    survey.roles.assign([firsts[0].column], Role("job", "says where it comes from"))
    survey.roles.assign([rest[0].column], Role("duration", "has the amount"))
    return lasts


def beside_lengths(survey: Survey) -> list[Profile]:
    """Job, Machine, Minutes: the headings say it, even where the names are numbers."""
    timed = lengths(survey)
    if not timed or len(survey.columns) < 3:
        return []
    is_plain = timed[0].says_only(known.DURATION, {"lesson"})
    others = [column for column in main_columns(survey) if column is not timed[0]]
    others += [
        k for k in survey.free() if k.says_only(known.NAMES) and k not in others and len(others) < 2
    ]
    others += [
        k for k in survey.free() if k.says_only(known.MACHINE - known.ROOM) and k not in others
    ]
    others.sort(key=lambda column: column.number)
    parts = name_parts([column.column for column in others])
    sides = [k for k in others if _heads_a_side(k, is_plain) and k.column not in parts]
    machines = [column for column in sides if column.says(known.MACHINE)]
    if not machines and len(sides) == (1 if parts or survey.having("job") else 2):
        machines = _by_order(sides, survey)
    rest = [column for column in others if column not in machines]
    has_jobs = bool(rest or survey.having("job")) or any(
        is_identifier(k.heading) for k in survey.free()
    )
    has_work = not is_plain and any(k not in sides and not k.has_names for k in rest[1:])
    return machines if len(machines) == 1 and has_jobs and not has_work else []


def _heads_a_side(column: Profile, may_be_numbers: bool) -> bool:
    if column.words <= known.IDENTIFIER:
        return False
    if may_be_numbers and column.says_only(known.NAMES):
        return True
    return column.says(known.NAMES) and column.has_names


def second_names(survey: Survey) -> list[Profile]:
    """Job, machine and duration stand in that order, unless headings or cells say otherwise."""
    columns = sorted(
        {*main_columns(survey), *survey.having("job", "duration")}, key=lambda k: k.number
    )
    names = [column for column in columns[:LOOKAHEAD] if _is_named(column, survey)]
    is_stated = survey.choices.shape or survey.having("duration")
    if not is_stated and (survey.having("work") or not _is_a_list(survey, columns, names)):
        return []
    if len(names) == len(columns) and len(sides := [k for k in names if k.says(known.NAMES)]) == 2:
        columns = sides
    numbers = lengths(survey) or [column for column in columns if column not in names]
    if len(columns) == 3 and numbers:
        survey.roles.assign([numbers[-1].column], Role("duration", "has the length of each visit"))
        columns = [column for column in columns if column is not numbers[-1]]
    if len(columns) != 2:
        raise _which_columns(survey, columns, names)
    machines = _by_order([k for k in columns if k in survey.free()], survey)
    jobs = [column.column for column in columns if column not in machines]
    if not relatives(survey)[1]:
        survey.roles.assign(jobs, Role("job", "names who comes"))
    return machines


def _which_columns(survey: Survey, columns: list[Profile], names: list[Profile]) -> InputError:
    has_people = any(column.says(PEOPLE) for column in names)
    if len(names) < 3 or not (has_people or survey.is_form or survey.has_tick_length):
        return input_error(
            "this looks like rows of job, machine and duration, but has "
            f"{len(columns)} columns ({listed_headings(columns)})",
            remedy("name the ones to use with ", option("columns", "JOB,MACHINE,DURATION")),
            remedy("keep one column of names and use ", option("from", "wide")),
            at=survey.table.line(),
        )
    ways = [remedy("choose the two with ", option("columns", "WHO,WHOM"))]
    if not survey.choices.known.names:
        ways.insert(0, remedy("list those who are visited in ", option("machines")))
    return input_error(
        f"it isn't clear which of the columns {listed_headings(names)} says who comes, "
        "and which says whom they visit",
        *ways,
        at=survey.table.line(),
    )


def _by_order(sides: list[Profile], survey: Survey) -> list[Profile]:
    """The second, unless the first is headed as hosts and it matters who is who."""
    if len(sides) != 2:
        return sides[-1:]
    first, second = sides
    terms = (k for k in survey.free() if is_of_a_visit(k, survey) or k.says_only(known.ROOM))
    is_event = survey.choices.is_optional or survey.is_form or any(k not in sides for k in terms)
    are_swapped = first.says(HOSTS) and second.says(known.JOB) and not second.says(HOSTS)
    if first.says(known.MACHINE) and not second.says(known.MACHINE):
        return [first]
    return [first if is_event and are_swapped and not survey.choices.transpose else second]


def _is_named(column: Profile, survey: Survey) -> bool:
    if not len(survey.table.rows):
        return is_text([column.column.heading])
    has_lengths = any(k.says_only(known.DURATION) for k in lengths(survey))
    return (
        column.has_names if has_lengths or not survey.is_headed else is_name_column(column, survey)
    )


def _is_a_list(survey: Survey, columns: list[Profile], names: list[Profile]) -> bool:
    headings, rows = [column.column.heading for column in columns], len(survey.table.rows)
    if len(columns) < 2 or (not rows and is_text(headings[2:] or headings)):
        return False
    if names and len(name_parts([k.column for k in names])) == len(names):
        return False
    if len(columns) == 2:
        first, second = columns
        is_room = second.says_only(known.MACHINE) and not second.has_ticks
        has_pairs = not first.is_unique and second.says_only(known.CHOICE)  # Ann, Option 1.
        return (
            len(names) == 2
            or has_pairs
            or (is_room and (survey.has_tick_length or not first.is_unique))
        )
    has_header = survey.is_headed and not any(map(looks_numeric, headings[1:3]))
    is_a_series = same_series(headings[1], headings[2]) and not same_series(*headings[:2])
    if has_header and (rows == 1 or is_a_series):
        return False  # Then a text among the durations is a slip, not a column of names.
    if names and names != columns[:1]:
        return not (has_header and _looks_like_a_grid(survey, columns, names))
    if len(columns) == 3 and survey.table.index is None and _could_be_numbered(survey, columns):
        raise _list_or_grid(survey)
    return False


def _looks_like_a_grid(survey: Survey, columns: list[Profile], names: list[Profile]) -> bool:
    """For a table with a header, and with names beyond its first column."""
    numbers = [column for column in columns if column not in names]
    unique = [column for column in names if column.is_unique]
    if any(column.has_ticks for column in numbers):
        return True
    if not numbers or any(column.says_only(known.DURATION) for column in numbers):
        return False
    if len(columns) > 3:
        first = columns[0]
        has_ids = (first.says_only(known.JOB) or is_identifier(first.heading)) and first.is_unique
        has_people = any(k.says(known.JOB) for k in names) and not any(k.says(HOSTS) for k in names)
        return len(numbers) > 1 and bool(unique or has_ids or has_people)
    if len(names) == 1:
        return bool(unique) and (names[0].says(known.JOB) or not names[0].heading)
    if len(unique) == 2 and not any(k.says(known.MACHINE | known.DURATION) for k in columns):
        raise _list_or_grid(survey)
    return False


def _could_be_numbered(survey: Survey, columns: list[Profile]) -> bool:
    """Whether three columns of numbers could be jobs, machines and durations."""
    if any(column.has_ticks for column in columns[1:]):
        return False
    if survey.is_headed and columns[1].says_only(known.PLACE | known.MACHINE - {"game", "bench"}):
        return True
    jobs, machines = (
        k.column.cells() if survey.is_headed else [k.column.heading, *k.column.cells()]
        for k in columns[:2]
    )
    if len(set(jobs)) == len(jobs) or not all(text(cell).isdecimal() for cell in machines):
        return False
    if survey.is_headed or is_text(jobs):
        return True
    is_distinct = len(set(zip(jobs, machines, strict=True))) == len(jobs) > 3
    return is_distinct and all(counts_up(list(dict.fromkeys(ids))) for ids in (jobs, machines))


def _list_or_grid(survey: Survey) -> InputError:
    return input_error(
        "this could be rows of job, machine and duration, or a table with a column "
        "for each machine",
        remedy("say which with ", option("from", "long", "wide", "matrix")),
        at=survey.table.line(),
    )

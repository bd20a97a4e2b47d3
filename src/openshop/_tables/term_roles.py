"""The role of each column in the machines table and the jobs table, from one ordered list."""

import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal

from .._base.errors import quoted
from .._base.remedies import option, remedy
from .._parse.clock import DASH, PLAUSIBLY_EARLY
from .._parse.day_names import are_days, days_in
from .._parse.hours import ALL_DAY
from .._parse.rules import RULE_NAMED
from . import vocabulary as known
from .choices import ROLES, TIMES
from .clues import holds_timestamps
from .details import name_parts
from .fit import REST, part_of_hours, require_not_away, says_away
from .hours import day_columns
from .profile import Profile
from .roles import FROM, HOURS, SLOT, UNTIL, Role
from .slots import holds_single_times, slot_columns
from .survey import Guess, Survey
from .table import Column
from .term_amounts import AMOUNTS, amount_in, has_clock_times
from .words import bare, is_identifier, means, words

HEADED = "has the heading and the cells for it"
PLACES = frozenset(RULE_NAMED["places"].headings.split())
HOSTS = (known.PARTY - known.PLACE - {"eltern", "klasa"}) | {"judge", "juror", "interpreter"}
HOSTS |= {"engineer", "reviewer", "assessor", "volunteer", "member", "panelist", "panellist"}
POOL = frozenset({"pool"})
# Such a column has pools if the visits ask for its values.
KINDS = {"category", "categorie", "expertise", "subject", "team", "skill", "role", "field", "fach"}
KINDS |= {"speciality", "specialty", "specialism", "topic", "discipline", "department", "area"}
KINDS |= {"type", "group", "language"}
AFFILIATION = frozenset({"school", "class", "organisation", "organization", "institution", "form"})
# With one of these, as in "Hours after the break", a heading is not that of the break itself.
AROUND = known.WHEN | known.HOURS | {"before", "after", "without", "no", "not", "except"}
SPAN = frozenset({"between", "window", "within", "during", "zwischen", "entre"})
CLOCK_TIME = re.compile(
    r"(?i)\b(?:[01]?\d|2[0-3])(?::[0-5]\d|h[0-5]\d\b|(?:\.[0-5]\d)?\s?(?:[ap]\.?m|uhr)\b)"
)
Find = Callable[[Survey], list[Profile]]


def _where(test: Callable[[Profile], object]) -> Find:
    return lambda survey: [each for each in survey.free() if test(each)]


def _among(select: Callable[[Sequence[Column]], Sequence[Column]]) -> Find:
    def find(survey: Survey) -> list[Profile]:
        selected = set(select([each.column for each in survey.free()]))
        return [each for each in survey.free() if each.column in selected]

    return find


def _has_rest_spans(column: Profile) -> bool:
    has_spans = all(re.search(DASH, cell) for cell in column.texts)
    return has_spans and column.says(REST) and column.says(SPAN)


def _spans_beside_rests(survey: Survey) -> list[Profile]:
    """Such as "Between" after "Break"."""
    lengths = {each.number for each in survey.having("break")}
    return [
        each
        for each in survey.free()
        if each.number - 1 in lengths and each.says_only(SPAN | REST, known.TIME | {"when"})
    ]


def _has_rest_lengths(column: Profile) -> bool:
    """Times of day under "Break" are when somebody is away."""
    if not column.says_only(REST, known.DURATION) or has_clock_times(column):
        return False
    return all(k[0].isdigit() and not re.search(DASH, k) for k in column.texts)


def _rest_lengths(survey: Survey) -> list[Profile]:
    """With no span beside it, "Lunch" may be work, or a number of meals."""
    has_spans = survey.having("break-between") or any(k.says(SPAN) for k in survey.columns)
    found = _where(_has_rest_lengths)(survey)
    return [each for each in found if has_spans or (each.words == {"break"} and each.sample)]


def is_an_end(column: Profile) -> bool:
    """Such as "Break start" over times of day."""
    is_headed = not column.words.isdisjoint(known.FROM | known.UNTIL)
    return is_headed and any(map(CLOCK_TIME.match, column.texts)) and not column.has_spans


def _fixed_rests(survey: Survey) -> list[Profile]:
    """Such as "Tea break" over spans. Beside a length, they may be what a break lies between."""
    if any(each.sample for each in _where(_has_rest_lengths)(survey)):
        return []
    headed = _where(lambda k: "break" in words(bare(k.heading)) and not k.words & AROUND)(survey)
    return [each for each in headed if each.has_spans or is_an_end(each)]


def mentions_times(column: Profile) -> bool:
    """Such as "not before 18:00". When a form was sent says nothing of the event."""
    return any(map(CLOCK_TIME.search, column.texts)) and not holds_timestamps(column.column)


def _hours(part: Role) -> Find:
    def find(survey: Survey) -> list[Profile]:
        found = [each for each in survey.free() if _part_of_hours(each) == part]
        for each in found:
            require_not_away(survey.table, each.column)
        return found

    return find


def _part_of_hours(column: Profile) -> Role | None:
    has_slots = holds_single_times(column.column) and any("," in cell for cell in column.texts)
    is_hours = has_slots or column.says_only({"hour", "opening", "availability"}, {"working"})
    asks_when = column.is_question and column.says(known.WHEN | known.TIME)
    if asks_when and not column.says(known.REMARK) and not has_clock_times(column):
        is_hours = is_hours or mentions_times(column)
    return part_of_hours(column.column) or (HOURS if is_hours else None)


def _pools(survey: Survey) -> list[Profile]:
    """Alone, "Pool" heads the names of swimming pools."""
    found = _where(lambda k: k.says_only(POOL) and k.has_names and not k.has_ticks)(survey)
    others = [each for each in survey.free() if each not in found]
    has_names = any(k.has_names or k.says(known.MACHINE | known.NAME) for k in others)
    return found if has_names else []


def _is_compact(column: Profile) -> bool:
    is_headed = column.says_only({"compact"}) or column.words == {"short", "gap"}
    return is_headed and (column.has_marks or set(column.texts) <= {"0", "1"})


def heads_not_with(column: Profile) -> bool:
    return column.words in ({"not", "with"}, {"never", "with"}) or column.says_only({"avoid"})


def heads_also_needs(column: Profile) -> bool:
    return column.words in ({"also", "need"}, {"also", "require"})


def _heads_most_days(column: Profile) -> bool:
    return column.says({"day"}) and column.says_only(AMOUNTS["at-most"], {"day", "at"})


def _limits_beside_a_price(survey: Survey) -> list[Profile]:
    """There "Max" could as well be the most to pay, or to rent."""
    if not any(each.says(known.PRICE) for each in survey.columns):
        return []
    return _where(lambda k: k.heading.lower().strip(".") in ("max", "maximum", "minimum"))(survey)


def _amounts(role: str) -> Find:
    return lambda survey: [each for each in survey.free() if amount_in(survey, each) == role]


def _arrivals(survey: Survey) -> list[Profile]:
    """Of two columns of clock times under unknown headings, the one that is always earlier."""
    timed = _where(has_clock_times)(survey)
    if len(timed) != 2 or survey.having(*TIMES) or any(k.says(known.AWAY) for k in timed):
        return []
    first, last = sorted(timed, key=lambda each: each.column.numbers.sum())
    arrive, leave = first.column.numbers, last.column.numbers
    return [first] if ((arrive < leave) | (leave == 0)).all() else []


def _departures(survey: Survey) -> list[Profile]:
    is_guessed = EARLIER in survey.roles.columns.values()
    return _where(has_clock_times)(survey) if is_guessed else []


def _ask_about_times(survey: Survey) -> list[Profile]:
    for each in survey.free():
        if has_clock_times(each) or _has_dotted_times(each, survey.choices.start):
            cause = f"{quoted(each.heading)} has times of day"
            if each.says(REST) and is_an_end(each):
                raise survey.question(each, cause, "break", "ignore")
            raise survey.question(each, cause, "from", "until", "ignore")
    return []


def _has_dotted_times(column: Profile, start: int | None) -> bool:
    """Such as 17.30, of which a spreadsheet makes 17.3, and all on the day of the event."""
    if start is None or column.says(known.ROOM | known.NOT_WORK | known.IDENTIFIER):
        return False
    times = [re.fullmatch(r"(\d\d?)(?:[.,h]([0-5][05]?))?", cell) for cell in column.texts]
    hours = [Decimal(time[1]) for time in times if time]
    is_dotted = len(hours) == len(times) and any(time and time[2] for time in times)
    return is_dotted and all(start - PLAUSIBLY_EARLY <= 60 * hour <= 24 * 60 for hour in hours)


def _days(survey: Survey) -> list[Profile]:
    """Beside hours, or under a heading such as "Which evening?"."""
    has_times = survey.having(*TIMES)
    found = [
        each
        for each in survey.free()
        if (has_times and each.says_only(known.DAY)) or (each.number > 1 and _holds_days(each))
    ]
    for each in found:
        require_not_away(survey.table, each.column)
    return found


def _holds_days(column: Profile) -> bool:
    """Dates alone may be birthdays, and Sun may be somebody's name."""
    cells = [cell for cell in column.texts if cell.lower() not in ALL_DAY]
    if not cells or not all(map(are_days, cells)) or column.says({"birth"}):
        return False
    if column.says(known.WHEN | {"day", "evening", "weekday"}) or says_away(column.column):
        return True
    has_weekdays = all(day.weekday is not None for cell in cells for day in days_in(cell))
    return has_weekdays and not column.says_only(known.NAMES | known.NAME | known.NAME_PART | HOSTS)


def _is_an_id(column: Profile) -> bool:
    return column.has_addresses or is_identifier(column.heading)


def _is_a_detail(column: Profile) -> bool:
    """Numbers or ticks under an unknown heading may be meant as a rule, so they get a note."""
    if not column.heading or column.says(known.AWAY | known.WHEN | known.HOURS | known.DAY):
        return False
    is_text = column.has_names and not column.has_ticks
    return is_text or column.says(known.LONG_NUMBER | known.YEAR | AFFILIATION | {"grade"})


EARLIER = Role("from", "has the earlier of two times of day")
GIVE_A_ROLE = remedy("to use a column, give it a role with ", option("role"))
# The first guess that finds a column gives it its role. Those that are left may have the names.
TERMS = [
    Guess("slot", SLOT.reason, _among(slot_columns)),
    Guess("break-between", "says when a break may be taken", _where(_has_rest_spans)),
    Guess("break", "has the length of a break", _rest_lengths),
    Guess("break-between", "says when a break may be taken", _spans_beside_rests),
    Guess("break", "has the times of a break", _fixed_rests),
    Guess("hours", "has the hours of one day", _among(day_columns)),
    *(Guess(part.name, part.reason, _hours(part)) for part in (HOURS, FROM, UNTIL)),
    Guess("pool", "names the pools that each is in", _pools),
    Guess("compact", "says whose gaps are to be short", _where(_is_compact)),
    Guess("not-with", "names those whom no pool is to give", _where(heads_not_with)),
    Guess("also-needs", "names what each visit needs too", _where(heads_also_needs)),
    Guess("max-days", HEADED, _where(_heads_most_days)),
    Guess("ignore", "could be a limit on several things", _limits_beside_a_price, GIVE_A_ROLE),
    *(Guess(role, HEADED, _amounts(role)) for role in AMOUNTS),
    Guess("after", HEADED, _where(lambda k: means(bare(k.heading), known.AFTER))),
    Guess(EARLIER.name, EARLIER.reason, _arrivals),
    Guess("until", "has the later of two times of day", _departures),
    Guess("hours", HOURS.reason, _ask_about_times),
    Guess("day", HEADED, _days),
]
# For those that are left once the names are known.
DETAILS = [
    Guess("place", HEADED, _where(lambda k: k.says_only(PLACES))),
    Guess("room", HEADED, _where(lambda k: k.says_only(known.ROOM))),
    Guess("id", "has addresses or IDs", _where(_is_an_id)),
    Guess("detail", "is carried to the outputs", _where(_is_a_detail)),
]
LEFTOVERS = Guess("ignore", "was not understood", Survey.free, GIVE_A_ROLE)


def guesses_for(kind: str, guesses: Sequence[Guess]) -> list[Guess]:
    """Those whose role a table of this kind can have."""
    return [guess for guess in guesses if guess.role in ROLES[kind]]


def name_candidates(survey: Survey) -> Iterator[Sequence[Column]]:
    """Those with a heading for names come first, and rooms and details last among their like."""
    if stated := survey.having("name"):
        yield [each.column for each in stated]
        return
    is_of_machines = survey.roles.kind == "machines"
    heads = (known.MACHINE | HOSTS if is_of_machines else known.JOB - known.IDENTIFIER) | known.NAME
    free = sorted(
        survey.free(),
        key=lambda k: (k.has_addresses, not k.says(heads), k.says(known.ROOM | AFFILIATION)),
    )
    if parts := name_parts([each.column for each in survey.free()]):
        yield parts
    yield from ([each.column] for each in free)


def same_heading(one: str, other: str) -> bool:
    """Whatever the case, the spacing, a plural, or a remark in brackets."""
    if one.casefold() == other.casefold():
        return True
    first, second = (("".join(words(bare(k))), re.findall(r"\d+", k)) for k in (one, other))
    return first == second and bool(first[0])

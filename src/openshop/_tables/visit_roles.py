"""Why a column of the table of visits gets its role. The first guess that finds it decides.

A role that the user gives comes before all of these. A table with a column of hosts is a *list*.
Any other is a *grid*, with a column for each host.
"""

from .._base.remedies import option, remedy
from . import beside, form, hosts_column, pairs, parties, time_columns, visit_columns
from .hosts_column import has_hosts
from .survey import Guess, Survey


def _headed(survey: Survey) -> bool:
    return survey.is_headed and survey.choices.shape != "bare"


def _maybe_a_list(survey: Survey) -> bool:
    is_allowed = survey.choices.shape in (None, "long") and not survey.table.is_transposed
    has_work = any(survey.roles.is_stated(k.column) for k in survey.having("work"))
    return (
        is_allowed
        and not has_hosts(survey)
        and not (has_work and not visit_columns.lengths(survey))
    )


def _list(survey: Survey) -> bool:
    return has_hosts(survey)


def _grid(survey: Survey) -> bool:
    awaits_turning = survey.choices.transpose and not survey.table.is_transposed
    return not has_hosts(survey) and not awaits_turning


def _either(survey: Survey) -> bool:
    return _headed(survey) and (_list(survey) or _grid(survey))


OWN, JOB = "belongs to the form", "names who comes"
HOSTS, WORK = "names whom or what they visit", "has durations, ticks or ranks"
DETAIL = "is kept as a detail"
REPEATS = "says how many such visits there are"
USE_RANKS = remedy(option("ranks"), " makes those visits requests")

GUESSES = [
    # What another table names, and what needs no thought.
    Guess("work", "is named in the machines table", hosts_column.known_headings, when=_headed),
    Guess("work", WORK, beside.many_numbers, when=_headed),
    # What a form adds.
    Guess("timestamp", OWN, form.timestamp, when=_headed),
    Guess("ignore", OWN, form.own_columns, when=_headed),
    Guess("ignore", "has links or files", form.links, when=_headed),
    Guess("ignore", "asks for consent", form.consent, when=_headed),
    # When people can come, and how often.
    Guess("slot", "is a time slot with ticks", time_columns.slots, when=_headed),
    Guess("hours", "says when they can come", time_columns.hours, when=_headed),
    Guess("day", "says on which days they can come", time_columns.days, when=_headed),
    Guess("from", "says when they arrive", time_columns.arrivals, when=_headed),
    Guess("until", "says when they leave", time_columns.departures, when=_headed),
    *(Guess(k, "has a number of visits", find, when=_headed) for k, find in beside.LIMITS.items()),
    Guess("not-with", "names whom they must not get", beside.not_with, when=_headed),
    Guess("also-needs", "names what else their visits need", beside.also_needs, when=_headed),
    # What is surely no visit.
    Guess("ignore", "has remarks", form.free_text, when=_headed),
    Guess("detail", "is a question about something else", form.other_questions, when=_headed),
    Guess("ignore", "is a total", beside.totals, when=_headed),
    # A column of hosts. The first guess that finds one makes the table a list.
    Guess("choice", "has one choice of several", hosts_column.choices, when=_maybe_a_list),
    Guess("list", "has one host of several", hosts_column.series, when=_maybe_a_list),
    Guess("list", "has the host for one subject", hosts_column.by_subject, when=_maybe_a_list),
    Guess(
        "list", "has several numbers in a cell", hosts_column.numbers_in_lists, when=_maybe_a_list
    ),
    Guess("choice", "has hosts in order of preference", hosts_column.ranking, when=_maybe_a_list),
    Guess("machine", "says what a visit needs", hosts_column.needs, when=_maybe_a_list),
    Guess(
        "machine", "has names of the machines table", hosts_column.known_cells, when=_maybe_a_list
    ),
    Guess("machine", "has whom or what they ask for", hosts_column.asked_for, when=_maybe_a_list),
    Guess("machine", "says where it goes", pairs.destinations, when=_maybe_a_list),
    Guess("machine", HOSTS, pairs.beside_lengths, when=_maybe_a_list),
    Guess("machine", HOSTS, pairs.second_names, when=_maybe_a_list),
    Guess("list", "has several names in a cell", hosts_column.lists, when=_list, is_final=True),
    # What a list says about each visit.
    Guess("rank", "has ranks", visit_columns.ranks, when=_list),
    Guess("ignore", "seems to have ranks", visit_columns.unused_ranks, USE_RANKS, when=_list),
    Guess("times", REPEATS, visit_columns.repeats, when=_list),
    Guess("at", "has fixed times", visit_columns.starts, when=_list),
    Guess("duration", "has the length of each visit", visit_columns.lengths, when=_list),
    # Who comes.
    Guess("job", "names the families", parties.families, when=_either),
    Guess("job", JOB, parties.of_a_list, when=_list),
    Guess("job", JOB, parties.of_a_grid, when=_grid),
    Guess("about", "says whom or what a visit is about", parties.subjects, when=_either),
    Guess("ignore", "only numbers the rows", parties.row_numbers, when=_either),
    Guess("id", "tells people apart", parties.keys, when=_either),
    # The rest.
    Guess("room", "says where a visit is", visit_columns.rooms, when=_list),
    Guess("duration", "has the only numbers", visit_columns.only_numbers, when=_list),
    Guess("times", REPEATS, visit_columns.ask_about_judges, when=_list),
    Guess("detail", DETAIL, Survey.free, when=_list),
    Guess("detail", DETAIL, beside.details_of_a_grid, when=_grid),
    Guess("work", WORK, beside.work, when=_grid),
]

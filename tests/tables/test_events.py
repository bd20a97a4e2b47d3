"""A random event, written in every layout, is read as that event or else asked about."""

import csv
import io
import random
from typing import NamedTuple

import pytest

from openshop import InputError
from openshop._base.messages import message_of
from openshop._problem import instance_of
from tests.tables.asked import Reader, visits

pytestmark = pytest.mark.usefixtures("as_the_command")
EVENTS = 30
MOST_QUESTIONS = 3
PARENTS = ["Pat Lund", "Sam Roy", "Kim Aho", "Alex Wu", "Jo Marsh", "Uma Sen"]
CHILDREN = ["Mia", "Tom", "Leo", "Ida", "Noor"]
HOSTS = ["Oak", "Elm", "Ash", "Birch", "Price", "Ward", "Day"]
POOL, MEMBERS = "Biology", ["Fir", "Yew"]
DAYS = {"Tuesday": "2027-03-09 17:00-19:00", "Thursday": "2027-03-11 17:00-19:00"}
ORDINALS = ["1st", "2nd", "3rd"]
HARMLESS = {
    "Comments": ["", "", "Thank you", "We may be a little late, sorry"],
    "I agree that the school may keep my answers": ["Yes"],
    "Phone": ["+44 7700 900123", "+44 7700 900456", "+44 7700 900789"],
    "Year group": ["7", "8", "9"],
    "Upload a photo": ["https://x.org/a", "https://x.org/b", ""],
}


class Answer(NamedTuple):
    """What a parent asks for one child. `evening` is empty if either will do."""

    parent: str
    email: str
    child: str
    hosts: list[str]
    evening: str


class Event(NamedTuple):
    answers: list[Answer]
    hosts: list[str]
    has_days: bool

    def job(self, answer):
        addresses = {each.email for each in self.answers if each.parent == answer.parent}
        return f"{answer.parent} ({answer.email})" if len(addresses) > 1 else answer.parent

    def has_siblings(self):
        return len({answer.email for answer in self.answers}) < len(self.answers)


def random_event(rng):
    hosts = rng.sample(HOSTS, rng.randint(3, 5)) + rng.choice([[], [POOL]])
    has_days, answers = rng.random() < 0.5, []
    for number in range(rng.randint(3, 6)):
        parent, email = rng.choice(PARENTS), f"home{number}@x.org"
        evening = rng.choice(["", *DAYS]) if has_days else ""
        for child in rng.sample(CHILDREN, rng.choice([1, 1, 1, 2, 3])):
            wanted = rng.sample(hosts, rng.randint(1, len(ORDINALS)))
            answers.append(Answer(parent, email, child, wanted, evening))
    rng.shuffle(answers)
    return Event(answers, [k for k in hosts if any(k in each.hosts for each in answers)], has_days)


# A layout gives its headings, and a function from an answer's hosts to its rows.


def row_for_each_visit(event, rng):
    return ["Teacher"], lambda hosts: [[host] for host in hosts]


def list_in_a_cell(event, rng):
    separator = rng.choice([", ", ";", "; "])
    heading = rng.choice(["Teachers", "Which teachers would you like to see?"])
    return [heading], lambda hosts: [[separator.join(hosts)]]


def choice_columns(event, rng):
    headings = [f"{ordinal} choice" for ordinal in ORDINALS]
    return headings, lambda hosts: [[*hosts, "", ""][: len(headings)]]


def ticks(event, rng):
    yes, no = rng.choice([("x", ""), ("Yes", "No"), ("TRUE", "FALSE")])
    return event.hosts, lambda hosts: [[yes if host in hosts else no for host in event.hosts]]


def question_headings(event, rng):
    question = rng.choice(["Whom do you want to see? - {}", "Teachers: {}", "Teachers [{}]"])
    names, rows = ticks(event, rng)
    return list(map(question.format, names)), rows


def table_of(event, layout, is_form, rng):
    """By column, so that the harmless ones can stand before the hosts or after."""
    headings, rows_of = layout(event, rng)
    names = ["Parent", "Child"]
    if event.has_siblings():  # Otherwise the first of the two is the job.
        rng.shuffle(names)
    before = [*names, "Email"]
    if is_form:
        before.insert(0, "Timestamp")
    after = ["Which evening?"] if event.has_days else []
    for heading in rng.sample(list(HARMLESS), rng.randint(0, 3)):
        rng.choice([before, after]).append(heading)
    rows = [[*before, *headings, *after]]
    for number, answer in enumerate(event.answers):
        family = random.Random(answer.email)
        cells = {heading: family.choice(values) for heading, values in HARMLESS.items()}
        cells |= {"Parent": answer.parent, "Child": answer.child, "Email": answer.email}
        cells["Timestamp"] = f"2027/03/01 9:{10 + number}:02 AM GMT+1"
        cells["Which evening?"] = answer.evening or ", ".join(DAYS)
        for own in rows_of(answer.hosts):
            rows.append([*map(cells.get, before), *own, *map(cells.get, after)])
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()


def options_of(event, rng):
    options = {"days": list(DAYS.values()), "start": None, "date": None} if event.has_days else {}
    if POOL in event.hosts or rng.random() < 0.5:
        rows = [f"{host},{room}," for room, host in enumerate(event.hosts, 101) if host != POOL]
        if POOL in event.hosts:
            rows += [f"{member},{room},{POOL}" for room, member in enumerate(MEMBERS, 201)]
        options["machines"] = " / ".join(["Teacher,Room,Pool", *rows])
    return options


def asked_for(event, is_ranked):
    """One visit for each cell, or item of a list, that names or ticks a host."""
    wanted = [
        (event.job(answer), (host,), answer.child, rank if is_ranked else None, None)
        for answer in event.answers
        for rank, host in enumerate(answer.hosts, 1)
    ]
    return sorted(wanted, key=str)


def evenings(problem, job):
    instance = instance_of(problem)
    hours = instance.rules.job_hours.get(problem.jobs.index(job))
    if hours is None:
        return set(DAYS)
    spans = hours.until(problem.end)
    moments = (moment for first, last in spans for moment in range(first, last, 10))
    return {list(DAYS)[instance.clock.day_of(moment)] for moment in moments}


@pytest.mark.parametrize("is_form", [False, True], ids=["sheet", "form"])
@pytest.mark.parametrize(
    "layout", [row_for_each_visit, list_in_a_cell, choice_columns, ticks, question_headings]
)
def test_an_event_is_read_or_asked_about(layout, is_form, file):
    reading, questions = Reader(file), []
    for seed in range(EVENTS):
        event = random_event(rng := random.Random(seed))
        table, options = table_of(event, layout, is_form, rng), options_of(event, rng)
        case = f"seed {seed}, {options}\n{table}"
        try:
            problem = reading(table.encode(), **options)
        except InputError as error:
            assert message_of(error).remedies, f"{error}\n{case}"
            questions.append(f"{error}\n{case}")
            continue
        assert visits(problem) == asked_for(event, layout is choice_columns), case
        assert {visit.steps * problem.step for visit in instance_of(problem).visits()} == {10}, case
        if POOL in event.hosts:
            assert problem.pools == {POOL: tuple(MEMBERS)}, case
        for answer in event.answers:
            job = event.job(answer)
            assert problem.job_details[job]["email"] == answer.email, case
            if event.has_days:
                expected = {answer.evening} if answer.evening else set(DAYS)
                assert evenings(problem, job) == expected, case
    assert len(questions) <= MOST_QUESTIONS, "\n".join(questions)


def test_the_events_have_every_difficulty():
    events = [random_event(random.Random(seed)) for seed in range(EVENTS)]
    difficulties = [
        Event.has_siblings,
        lambda event: any(event.job(answer) != answer.parent for answer in event.answers),
        lambda event: "Price" in event.hosts,
        lambda event: POOL in event.hosts,
        lambda event: event.has_days,
    ]
    for has_it in difficulties:
        assert sum(map(has_it, events)) > MOST_QUESTIONS

"""The settings as the page asks for them."""

from typing import NamedTuple

from .._base.errors import counted, printable
from .._base.phrases import in_words
from .._model import tally
from .._parse.rules import SETTINGS
from .._problem import Problem, instance_of
from .._read.settings import SWITCHES


class Field(NamedTuple):
    """`name` is that of the setting. With `menu`, these are its values and their labels."""

    name: str
    label: str
    hint: str = ""
    menu: dict[str, str] | None = None

    @property
    def is_switch(self) -> bool:
        return self.name in SWITCHES


OF_RULES = {rule.name: Field(rule.option[2:], rule.label, rule.hint) for rule in SETTINGS}
DAY = [Field("date", "Date"), Field("start", "Start"), Field("end", "End")]
MAIN = [
    Field("duration", "Length of a visit", "Minutes, such as 10"),
    Field("break", "Breaks for all", "Such as 12:00-13:00"),
]
OPTIONAL = Field("optional", "Visits may be left out", "Plan what fits, and keep a waiting list")
BUDGET = Field("budget", "Budget", "The most to spend on renting")
OF_POOLS = [
    Field("never-the-same", "Never the same", "A column of both tables, such as School"),
    Field("same-member", "Same member", "A pool from which each keeps one member"),
]
FOLDED = [
    *(field for name, field in OF_RULES.items() if name not in ("end", "max_days")),
    Field("time-zone", "Time zone", "For the calendars, such as Europe/London"),
    Field(
        "from",
        "Layout",
        menu={
            "": "Work it out",
            "wide": "A row per person",
            "long": "A row per visit",
            "matrix": "Numbers only",
        },
    ),
    Field("decimal", "Decimal mark", menu={"": "Work it out", "point": "Point", "comma": "Comma"}),
    Field("select", "Sheet", "The sheet that has the visits"),
    Field(
        "no-interruptions", "Keep each visit whole", "An end, hours or any other rule does so too"
    ),
    Field("ranks", "The numbers are ranks", "1 is the most wanted"),
    Field("transpose", "The people are along the top"),
]
FIELDS = {
    field.name: field
    for field in [*DAY, *MAIN, OPTIONAL, BUDGET, OF_RULES["max_days"], *OF_POOLS, *FOLDED]
}
TABLE_TITLES = {"visits": "Who asks for what", "machines": "Hosts or rooms", "jobs": "People"}
# Offered for a new column.
HEADINGS = {
    "visits": ["Child", "Email", "Hours", "Times", "Not with", "Also needs"],
    "machines": [
        "Room",
        "Email",
        "Hours",
        "Pool",
        "Break",
        "Break between",
        "At most",
        "Copies",
        "Price",
    ],
    "jobs": ["Email", "Hours", "At most", "Not with", "Also needs"],
}
ROLE_LABELS = {
    "job": "Who comes",
    "name": "Name",
    "work": "Can be visited",
    "machine": "Whom they visit",
    "list": "List of whom they visit",
    "choice": "Ranked choice",
    "duration": "Length of a visit",
    "at": "Fixed time",
    "hours": "Hours",
    "slot": "Time slot",
    "at-least": "At least",
    "at-most": "At most",
    "timestamp": "Time sent",
    "id": "Address or number",
    "copies": "How many at once",
    "rentable": "How many to rent",
    "after": "Comes after",
    "place": "Building",
    "about": "Child or subject",
    "times": "How many times",
    "not-with": "Not with",
    "also-needs": "Also needs",
    "break-between": "Break between",
    "max-days": "Most days",
    "compact": "Short gaps",
    "detail": "For the letters",
    "ignore": "Not used",
}


def role_label(role: str) -> str:
    return ROLE_LABELS.get(role, role.capitalize())


def counts(problem: Problem) -> str:
    instance = instance_of(problem)
    visits, requests = len(instance.operations.durations), sum(tally.asked(instance))
    asked = counted(visits, "request" if visits == requests else "visit")
    names = in_words([printable(name) for name in problem.pools or problem.machines], 4)
    return f"{asked} from {counted(len(problem.jobs), 'name')}, for {names}"

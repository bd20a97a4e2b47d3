"""What the jobs and the machines of a problem are called."""

from typing import NamedTuple

from .._base.errors import counted
from .._model.events import GOODS, IN_A_SHOP, is_about_people
from .._model.instance import Instance

# The words of a table whose plural is known. It ends in s, unless IRREGULAR has it.
REGULAR = GOODS | {
    *("machine", "resource", "station", "room", "game", "workstation", "team", "group"),
    *("kid", "patient", "student", "customer", "pupil", "parent", "candidate", "visitor"),
    *("guest", "client", "participant", "teacher", "doctor", "interviewer", "examiner", "tutor"),
    *("host", "professor", "employer", "mentor", "advisor", "adviser", "counsellor"),
    *("project", "judge"),
}
IRREGULAR = {
    "bench": "benches",
    "child": "children",
    "class": "classes",
    "coach": "coaches",
    "company": "companies",
    "family": "families",
    "person": "people",
}
PLURALS = {word: f"{word}s" for word in REGULAR} | IRREGULAR
AT_AN_EVENT = "person", "host"


class Noun(NamedTuple):
    """`word` is the table's own, if it has one. Counts use another where its plural is unknown."""

    word: str
    singular: str
    plural: str

    def counted(self, count: int) -> str:
        return counted(count, self.singular, self.plural)


def nouns(instance: Instance) -> tuple[Noun, Noun]:
    """For a job and for a machine."""
    usual = AT_AN_EVENT if is_about_people(instance) else IN_A_SHOP
    job, machine = map(_noun, instance.sides, usual)
    return job, machine


def _noun(own: str | None, usual: str) -> Noun:
    if own is None or own.lower() in IN_A_SHOP:
        return Noun(usual, usual, PLURALS[usual])
    if own.lower() in PLURALS:
        return Noun(own.lower(), own.lower(), PLURALS[own.lower()])
    return Noun(own, usual, PLURALS[usual])

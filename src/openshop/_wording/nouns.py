"""What the jobs and the machines of a problem are called."""

from typing import NamedTuple

from .._base.errors import counted
from .._model.instance import Instance

# The words of a table whose plural is known. It ends in s, unless IRREGULAR has it.
GOODS = {"job", "task", "order", "item", "product", "part", "device", "sample"}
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
IN_A_SHOP = "job", "machine"
AT_AN_EVENT = "person", "host"


class Noun(NamedTuple):
    """`word` is the table's own, if it has one. Counts use another where its plural is unknown."""

    word: str
    singular: str
    plural: str

    def counted(self, count: int) -> str:
        return counted(count, self.singular, self.plural)


def nouns(instance: Instance) -> tuple[Noun, Noun]:
    """For a job and for a machine. Where goods are worked on, there are no people and hosts."""
    is_shop = any(word and word.lower() in {*GOODS, *IN_A_SHOP} for word in instance.sides)
    usual = (
        AT_AN_EVENT if (instance.is_event or _is_staffed(instance)) and not is_shop else IN_A_SHOP
    )
    job, machine = map(_noun, instance.sides, usual)
    return job, machine


def _is_staffed(instance: Instance) -> bool:
    """Pools, a clock and names, as on a hiring day. A lab has codes, such as t1 and m1."""
    if not (instance.pools and instance.clock):
        return False
    sides = instance.jobs, instance.machines
    return any(not any(name[-1].isdigit() for name in names) for names in sides)


def _noun(own: str | None, usual: str) -> Noun:
    if own is None or own.lower() in IN_A_SHOP:
        return Noun(usual, usual, PLURALS[usual])
    if own.lower() in PLURALS:
        return Noun(own.lower(), own.lower(), PLURALS[own.lower()])
    return Noun(own, usual, PLURALS[usual])

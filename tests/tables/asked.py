"""The visits that a table asks for, and the questions that its reading raises.

In a table, " / " is a line break, and {0} to {3} are timestamps in order.
"""

import pytest

from openshop import InputError, read
from openshop._base.messages import message_of
from openshop._base.notes import collected
from openshop._problem import instance_of

STAMPS = [f"2027/03/0{day} 9:15:02 AM GMT+1" for day in range(1, 5)]
USUAL = {"duration": 10, "start": "17:00", "date": "2027-03-09"}
ARGUMENTS = {"alias": "aliases", "role": "roles"}


class Reader:
    """`notes` has those of the last reading."""

    def __init__(self, file):
        self.file, self.notes = file, []

    def __call__(self, table, **options):
        for side in {"machines", "jobs"} & options.keys():
            options[side] = self.file(options[side].replace(" / ", "\n"), side)
        content = table if isinstance(table, bytes) else table.format(*STAMPS).replace(" / ", "\n")
        with collected() as self.notes:
            return read(self.file(content), **USUAL | options)

    def question(self, table, **options):
        with pytest.raises(InputError) as raised:
            self(table, **options)
        return message_of(raised.value)

    def answered(self, table, question, **options):
        """With all that the first remedy offers, of those that have aliases or roles."""
        offers = [[k for k in way.options if k.name in ARGUMENTS] for way in question.remedies]
        assert any(offers), f"no alias or role is offered: {question}"
        for offer in next(filter(None, offers)):
            options.setdefault(ARGUMENTS[offer.name], []).append(offer.values[0])
        return self(table, **options)


def visits(problem):
    """Sorted, each as (job, needs, about, rank, minutes from the start to its fixed time)."""
    instance = instance_of(problem)
    names = [*instance.machines, *(pool.name for pool in instance.pools)]
    found = [
        (
            instance.jobs[visit.job],
            tuple(sorted(names[need] for need in visit.needs)),
            visit.about,
            visit.rank,
            None if visit.at is None else instance.time(visit.at),
        )
        for visit in instance.visits()
    ]
    return sorted(found, key=str)


def written(problem):
    """Such as "Pat:Oak+Rooms[Mia]=1; Pat:Elm@60", with a label, a rank and a fixed time."""
    return "; ".join(sorted(_written(*visit) for visit in visits(problem)))


def _written(job, needs, about, rank, at):
    extras = {"[{}]": about, "={}": rank, "@{}": at}
    shown = [form.format(value) for form, value in extras.items() if value is not None]
    return f"{job}:{'+'.join(needs)}{''.join(shown)}"

"""What each job and each machine is told, for a mail merge or a single message."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from .._base.errors import called
from .._base.phrases import in_words
from .._model.people import EMAIL
from .._plan import sent_before
from .._wording.sentences import labelled
from .handouts import Handouts, alphabetical, without_email
from .notices import told_to
from .overview import Overview
from .rows import Rest, Visit


class Letter(NamedTuple):
    """All is plain text. After planning again, only those with `changes` must be told."""

    name: str
    email: str
    event: str
    date: str  # Those of the visits, or without any, those of the event.
    changes: Sequence[str]
    must_be_told: bool
    details: Mapping[str, str] = {}  # The other columns of their table.
    room: str = ""  # Of a machine.
    visits: Sequence[str] = ()  # With the rests between them.
    waiting_list: Sequence[str] = ()

    def subject(self) -> str:
        topic = "Your times have changed" if self.changes else "Your times"
        return f"{self.event}: {topic}" if self.event else topic

    def body(self) -> str:
        occasion = ", ".join(filter(None, [self.event, self.date, self.room]))
        paragraphs = [f"Dear {self.name},", occasion, _listed("What has changed:", self.changes)]
        paragraphs.append(_listed("Your times:", self.visits) or "You have no visits.")
        paragraphs.append(_listed("On the waiting list:", self.waiting_list))
        return "\n\n".join(filter(None, paragraphs)) + "\n"


def letters(view: Overview, owner: str) -> list[Letter]:
    """For each "job" or "machine", by name, with those who have left since the last plan."""
    writer = _Writer(view, owner)
    return sorted([*writer.present(), *writer.departed()], key=lambda k: alphabetical(k.name))


def letter_to(view: Overview, owner: str, at: int) -> Letter:
    return next(islice(_Writer(view, owner).present(), at, None))


class _Writer:
    def __init__(self, view: Overview, owner: str) -> None:
        self.view, self.owner, self.handouts = view, owner, Handouts(view)
        self.names = view.problem.jobs if owner == "job" else view.problem.machines
        self.told = told_to(view, owner)
        self.event_dates = self.handouts.event_dates

    def present(self) -> Iterator[Letter]:
        view, handouts, is_job = self.view, self.handouts, self.owner == "job"
        details = view.instance.details(self.owner)
        for at, visits in enumerate(view.itineraries() if is_job else view.stations()):
            days, own = handouts.days(visits, self.owner, at), details.get(at, {})
            changes = self.told.get(self.names[at], [])
            yield Letter(
                name=handouts.name(self.owner, at),
                email=own.get(EMAIL, ""),
                event=handouts.event,
                date=in_words([day.date for day in days], len(days)) if days else self.event_dates,
                changes=changes,
                must_be_told=bool(changes) or sent_before(view.plan) is None,
                details={field: text for field, text in own.items() if field != EMAIL},
                room="" if is_job else view.room(at),
                visits=[self._line(row) for day in days for row in day.rows],
                waiting_list=[k.wanted for k in handouts.waiting_for(at)] if is_job else [],
            )

    def departed(self) -> Iterator[Letter]:
        record = sent_before(self.view.plan)
        known = (record.jobs if self.owner == "job" else record.machines) if record else {}
        for name in sorted(self.told.keys() - set(self.names)):
            email = (known[name].email or "") if name in known else ""
            yield Letter(
                name=called(self.view.words.heading(self.owner), without_email(name, email)),
                email=email,
                event=self.handouts.event,
                date=self.event_dates,
                changes=self.told[name],
                must_be_told=True,
            )

    def _line(self, row: Visit | Rest) -> str:
        """Such as "Tue 9 March 16:00-16:10  Mr Oak (Maths), Room 4"."""
        day, start, end = self.view.day_and_times(row)
        when = f"{day} {start}-{end}".strip()
        parts = ["Rest"] if isinstance(row, Rest) else self._about(row)
        lane = row.lane if self.owner == "machine" else None
        if lane is not None and self.handouts.shows_copies(self.view.machine_of(lane)):
            parts.append(f"at {self.handouts.host(lane)}")
        return f"{when}  {', '.join(filter(None, parts))}"

    def _about(self, visit: Visit) -> list[str]:
        view, room = self.view, self.view.rooms(visit)
        if self.owner == "job":
            return [labelled(self.handouts.hosts(visit.lanes), visit.about), room]
        elsewhere = "" if room == view.room(visit.machine) else room
        return [
            labelled([view.who(visit.job)], visit.about),
            self.handouts.others(visit),
            elsewhere,
        ]


def _listed(heading: str, lines: Sequence[str]) -> str:
    return "\n".join([heading, *lines]) if lines else ""

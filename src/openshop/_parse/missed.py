"""The argument `missed`: visits before now that didn't take place."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._base.errors import InputError, quoted
from .._base.messages import input_error
from .._base.notes import note
from .._base.numbers import Number
from .._base.phrases import in_words
from .._base.remedies import option, remedy
from .._model.clock import DAY, Clock
from .._model.instance import Instance
from .._model.previous import Entry
from .identities import stem
from .terms import NEAR, gist, name_index, nearest, no_such

MAX_OFFERED = 6
Visits = list[list[Entry]]


class Missed(NamedTuple):
    """With one name, the visits of that job or machine."""

    job: str | None
    machine: str | None
    time: Number | None = None  # Of just one visit: its time of day, or with no clock its start.

    def among(self, visits: Visits) -> Visits:
        return [visit for visit in visits if self._covers(visit)]

    def _covers(self, visit: Sequence[Entry]) -> bool:
        has_machine = self.machine is None or any(k.machine == self.machine for k in visit)
        time = visit[0].start if visit[0].wall is None else visit[0].wall % DAY
        return has_machine and self.job in (None, visit[0].job) and self.time in (None, time)

    def as_typed(self) -> str:
        return ",".join(name for name in (self.job, self.machine) if name is not None)

    def __str__(self) -> str:
        return " with ".join(quoted(name) for name in (self.job, self.machine) if name is not None)


def has_separate_days(clock: Clock | None) -> bool:
    """Work that runs on through midnight is one day."""
    return bool(clock and (clock.dates or clock.has_nights))


def missed_visits(
    named: Sequence[Missed], past: Visits, clock: Clock | None
) -> set[tuple[str, Number]]:
    """Each by its job and its start."""
    own = {missed: missed.among(past) for missed in named}
    latest = (visit for visits in own.values() for visit in _on_the_latest_day(visits, clock))
    found = {(visit[0].job, visit[0].start) for visit in latest}
    for missed, visits in own.items():
        if not visits:
            note(f"{missed} had no visit before now, so none was missed", at=option("missed"))
        elif any((visit[0].job, visit[0].start) not in found for visit in visits):
            cause = f"{missed} had visits on an earlier day too, and those count as done"
            note(cause, at=option("missed"))
    return found


def name_for(visit: Sequence[Entry], past: Visits, clock: Clock | None) -> str:
    """What to give as `missed` for one of the past visits."""
    host = Missed(None, visit[0].machine)
    if visit in _on_the_latest_day(host.among(past), clock):
        return host.as_typed()
    return Missed(visit[0].job, visit[0].machine).as_typed()


def _on_the_latest_day(visits: Visits, clock: Clock | None) -> Visits:
    if not (visits and has_separate_days(clock)):
        return visits
    latest = _day(max(visits, key=lambda visit: visit[0].start))
    return [visit for visit in visits if _day(visit) == latest]


def _day(visit: Sequence[Entry]) -> object:
    return visit[0].date or (visit[0].wall or 0) // DAY


def parse_missed(given: object, instance: Instance, entries: Sequence[Entry]) -> list[Missed]:
    """From names, texts such as "Ann,Oak", or pairs. Those who have left are in `entries`."""
    if given is None:
        return []
    job, machine = instance.sides
    jobs = _Side(job or "job", [*instance.jobs, *(k.job for k in entries)])
    machines = _Side(machine or "machine", [*instance.machines, *(k.machine for k in entries)])
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return list(map(_Reader(jobs, machines).missed, items))


class _Side:
    def __init__(self, word: str, names: Iterable[str]) -> None:
        self.word, self.names = word.lower(), list(dict.fromkeys(names))
        self.index = name_index(self.names)

    def named(self, name: str) -> list[str]:
        """Several, if they are namesakes such as "Alex (7a)" and "Alex (9b)"."""
        if (at := self.index(name.strip())) is not None:
            return [self.names[at]]
        wanted = gist(name)
        return [each for each in self.names if stem(each) == wanted]


class _Reader(NamedTuple):
    jobs: _Side
    machines: _Side

    def missed(self, item: object) -> Missed:
        if isinstance(item, Missed):
            return item
        if isinstance(item, list | tuple):
            parts = list(map(str, item))
            text, splits = ",".join(parts), [(parts[0], parts[1])] if len(parts) == 2 else []
            found = self._pairs(splits)
        else:
            text = str(item)
            splits = [(text[:at], text[at + 1 :]) for at, k in enumerate(text[:500]) if k == ","]
            found = self._people(text) or self._pairs(splits)
        if not found:
            raise self._unknown(text, splits)
        if len(found) > 1:
            ways = [each.as_typed() for each in found[:MAX_OFFERED]]
            raise input_error(
                f"{quoted(text)} could mean {in_words(list(map(str, found)), MAX_OFFERED)}",
                remedy("say which with ", option("missed", *ways)),
                at=option("missed"),
            )
        return found[0]

    def _people(self, name: str) -> list[Missed]:
        jobs, machines = self.jobs.named(name), self.machines.named(name)
        if name in self.jobs.names and name not in machines:
            machines = []
        if name in self.machines.names and name not in jobs:
            jobs = []
        if jobs and machines:
            cause = f"{quoted(name)} names both somebody who comes and a host"
            raise input_error(
                cause, "give both names of a visit, as in Ann,Oak", at=option("missed")
            )
        return [*(Missed(k, None) for k in jobs), *(Missed(None, k) for k in machines)]

    def _pairs(self, splits: list[tuple[str, str]]) -> list[Missed]:
        """Where both orders fit, the job is first."""
        for first, second in [*splits, *((second, first) for first, second in splits)]:
            jobs, machines = self.jobs.named(first), self.machines.named(second)
            if jobs and machines:
                return [Missed(job, machine) for job in jobs for machine in machines]
        return []

    def _unknown(self, text: str, splits: list[tuple[str, str]]) -> InputError:
        """One name is never offered in place of a pair, since it stands for more visits."""
        words, names = (self.jobs.word, self.machines.word), self.jobs.names + self.machines.names
        unknown = [[part.strip() for part in split if not self._knows(part)] for split in splits]
        if [] in unknown:
            return input_error(
                f"{quoted(text)} is not one {words[0]} and one {words[1]}",
                remedy("give each of the two names separately to ", option("missed")),
                at=option("missed"),
            )
        fewest = min(unknown, key=len, default=[text])
        with_commas = [name for name in names if "," in name]
        if len(fewest) > 1 and nearest(text, with_commas, NEAR):
            fewest, names = [text], with_commas
        return input_error(no_such(" or ".join(words), fewest[0], names), at=option("missed"))

    def _knows(self, name: str) -> bool:
        return bool(self.jobs.named(name) or self.machines.named(name))

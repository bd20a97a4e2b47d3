"""Who is who in a plan that has gone out: by their key, and then by their name."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from .._base.errors import quoted
from .._base.notes import note
from .._model.instance import Instance
from .._model.previous import Issued
from .._model.record import Person, Record
from .labels import CORRECTED, MAX_COMPARISONS, marks
from .terms import gist, name_index, nearest


def with_present_names(issued: Issued, record: Record, instance: Instance) -> Issued:
    """Everybody has the name that the problem has for them. Nobody else has one of its names."""
    old_jobs = [k.job for k in record.entries if k.job is not None]
    old_machines = [name for k in record.entries for name in k.machines + k.former]
    machines = _Names(instance, "machine", [*old_machines, *record.rented], record.machines)
    jobs = _Names(instance, "job", old_jobs, record.jobs)
    if jobs.missing():
        _match_by_visits(jobs, machines.renaming(), record, instance)
    job, machine = jobs.renaming(), machines.renaming()

    def each(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(map(machine, names))

    record = record._replace(
        entries=[
            k._replace(job=k.job and job(k.job), machines=each(k.machines), former=each(k.former))
            for k in record.entries
        ],
        jobs={job(name): person for name, person in record.jobs.items()},
        machines={machine(name): person for name, person in record.machines.items()},
    )
    return issued._replace(
        entries=[k._replace(job=job(k.job), machine=machine(k.machine)) for k in issued.entries],
        rented={machine(name): count for name, count in issued.rented.items()},
        rests=[
            k._replace(name=(job if k.owner == "job" else machine)(k.name)) for k in issued.rests
        ],
        record=record,
    )


class _Names:
    """`found` has the present name for each old one that has been matched."""

    def __init__(
        self, instance: Instance, owner: str, old: Sequence[str], people: Mapping[str, Person]
    ) -> None:
        self.names = instance.jobs if owner == "job" else instance.machines
        self.old, self.people = list(dict.fromkeys([*old, *people])), people
        self.found: dict[str, str] = {}
        self.free = set(self.names)
        keys = dict(zip(instance.keys(owner), self.names, strict=True))
        keyed = {key: name for key, name in keys.items() if key != name}
        for name in sorted(people, key=lambda name: keyed.get(people[name].key) != name):
            self.match(name, keyed.get(people[name].key))
        for name in self.missing():
            self.match(name, name)
        index = name_index(self.names)
        for name in self.missing():
            self.match(name, None if (at := index(name)) is None else self.names[at])
        for name in self.missing():  # Those who have come back for their past visits.
            self.match(name, self._apart(name))

    def _apart(self, name: str) -> str:
        return f"{name} ({self.people[name].key if name in self.people else 'earlier'})"

    def match(self, old: str, name: str | None) -> None:
        if name in self.free and old not in self.found:
            self.found[old] = name
            self.free.remove(name)

    def missing(self) -> list[str]:
        return [name for name in self.old if name not in self.found]

    def renaming(self) -> Callable[[str], str]:
        """Somebody who has left may have had a name that is now another's."""
        renamed, taken = dict(self.found), {gist(name) for name in self.names}
        for name in self.missing():
            renamed[name] = name
            while gist(renamed[name]) in taken:
                renamed[name] = self._apart(renamed[name])
        return lambda name: renamed.get(name, name)


def _match_by_visits(
    jobs: _Names, machine: Callable[[str], str], record: Record, instance: Instance
) -> None:
    """Where no key says it: Alex becomes "Alex (7a)", a child its parent, or a slip is mended."""
    had, asks, family = (defaultdict[str, set[str]](set) for _ in range(3))
    for told in record.visits():
        had[told.job or ""].update(map(machine, told.machines))
        family[told.job or ""].update(filter(None, [told.about]))
    for visit in instance.visits():
        name = instance.jobs[visit.job]
        if name in jobs.free:
            asks[name].update(
                instance.machines[k] for n in visit.needs for k in instance.members(n)
            )
            family[name].update(filter(None, [visit.about]))
    by_stem, by_child = defaultdict(list), defaultdict(list)
    for name in asks:
        by_stem[stem(name)].append(name)
        for child in family[name]:
            by_child[child].append(name)
    missing = [name for name in jobs.missing() if had[name] and name not in jobs.people]
    pairs = [
        (len(had[old] & asks[name]), old, name)
        for old in missing
        for name in [*by_stem[stem(old)], *by_child[old], *(family[old] & asks.keys())]
        if _could_be(old, name)
    ]
    for shared, old, name in sorted(pairs, key=lambda pair: -pair[0]):
        jobs.match(old, name if shared else None)
    _match_corrected(jobs, [k for k in missing if k not in jobs.found], had, asks)


def _could_be(old: str, name: str) -> bool:
    """Alex (7a) may be Alex, but not Alex (9b)."""
    return stem(old) != stem(name) or stem(old) in (gist(old), gist(name))


def stem(name: str) -> str:
    return gist(re.sub(r" \([^()]*\)$", "", name))


def _match_corrected(
    jobs: _Names, missing: list[str], had: Mapping[str, set[str]], asks: Mapping[str, set[str]]
) -> None:
    """One who has gone and one who is new, with nearly one name, and asking for the same."""
    if len(missing) * len(asks) > MAX_COMPARISONS:
        return
    meant = {}
    for old in missing:
        alike = [k for k in asks if k in jobs.free and had[old] <= asks[k]]
        alike = [name for name in alike if marks(name) == marks(old)]
        if name := nearest(old, alike, CORRECTED):
            meant[old] = name
    uses = Counter(meant.values())
    for old, name in meant.items():
        if uses[name] == 1:
            jobs.match(old, name)
            note(f"took {quoted(name)} to be the same as {quoted(old)} in the previous plan")

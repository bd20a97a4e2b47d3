"""Whether the pools have enough members for each visit, and for each job."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice

from .._base.errors import quoted
from .._base.messages import Where, input_error
from .._base.notes import note
from .._base.phrases import in_words
from .._base.remedies import option, remedy
from .._model.events import is_about_people
from .._model.instance import Instance
from .._model.operations import Operations
from .._model.rules import NO_RULES
from .._model.visits import Listing, VisitTerms
from .kind import site_of
from .matching import maximum_matching, reachable

NOBODY: frozenset[int] = frozenset()
PLAN_WHAT_FITS = remedy("to plan what fits and leave out the rest, use ", option("optional"))


def with_visits(instance: Instance, visits: Sequence[VisitTerms], listing: Listing) -> Instance:
    """Each operation gets a machine that its visit can have."""
    staff, old = _Staff(instance, listing), instance.operations
    operations = Operations(old.jobs, old.machines)
    for index, visit in enumerate(visits):
        operations.add(visit.job, staff.first_machine(index, visit), visit.steps)
    staff.require_enough_for_jobs(visits)
    staff.note_unneeded(visits)
    return instance._replace(operations=operations, listed=visits)


class _Staff:
    def __init__(self, instance: Instance, listing: Listing) -> None:
        self.instance, self.rules, self.listing = instance, instance.rules or NO_RULES, listing
        self.names = site_of(instance).sources()
        self.copies = instance.copies(instance.rentable)
        self.known: dict[tuple[tuple[int, ...], frozenset[int]], int] = {}

    def _usable(self, source: int, barred: frozenset[int], most: int) -> list[int]:
        """The first few machines that can meet a need."""
        if self.instance.pool_of(source) is None:
            return [source]
        members = self.instance.members(source)
        return list(islice((k for k in members if self.copies[k] and k not in barred), most))

    def first_machine(self, index: int, visit: VisitTerms) -> int:
        """Raises `InputError` unless each need can have a different machine."""
        key = visit.needs, self.rules.never.get(visit.job, NOBODY)
        if key not in self.known:
            self._require_no_twins(index, visit)
            usable = (self._usable(need, key[1], len(visit.needs)) for need in visit.needs)
            self.known[key] = self._matched(index, visit, dict(enumerate(usable)))[0]
        return self.known[key]

    def _matched(
        self, index: int, visit: VisitTerms, choices: Mapping[int, Sequence[int]]
    ) -> dict[int, int]:
        machine_of = maximum_matching(choices)
        if unmet := choices.keys() - machine_of.keys():
            need_of = {machine: need for need, machine in machine_of.items()}
            too_few = reachable(min(unmet), choices, need_of)
            needs = sorted([min(unmet), *(need_of[machine] for machine in too_few)])
            lack = self._lack(visit.job, [visit.needs[need] for need in needs], len(too_few))
            raise input_error(f"it needs {lack}", at=self._place(index, visit))
        return machine_of

    def _require_no_twins(self, index: int, visit: VisitTerms) -> None:
        for source in {need for need in visit.needs if visit.needs.count(need) > 1}:
            pool, name = self.instance.pool_of(source), quoted(self.names[source])
            if pool is None:
                raise input_error(
                    f"it needs {name} twice, but each need takes a different machine",
                    "to take several of a kind, make them a pool",
                    at=self._place(index, visit),
                )
            if self.rules.each_time.get(pool) == "same":
                rule = "the setting" if self.listing.rows else "each_time"
                raise input_error(
                    f"it needs several members of {name} at once, but {rule} asks for "
                    "the same one each time",
                    at=self._place(index, visit),
                )

    def require_enough_for_jobs(self, visits: Sequence[VisitTerms]) -> None:
        """Requests don't count, since they may be left out."""
        first_pool = len(self.instance.machines)
        varied = {first_pool + k for k, rule in self.rules.each_time.items() if rule == "different"}
        required = (visit for visit in visits if visit.rank is None)
        counts = Counter((k.job, need) for k in required for need in k.needs if need in varied)
        for (job, source), count in counts.items():
            usable = len(self._usable(source, self.rules.never.get(job, NOBODY), count))
            if usable < count:
                name, lack = (
                    quoted(self.instance.jobs[job]),
                    self._lack(job, [source] * count, usable),
                )
                index = next(
                    at for at, k in enumerate(visits) if k.job == job and source in k.needs
                )
                fixed = [
                    k for k in visits if k.job == job and k.at is not None
                ]  # They stay required.
                would_help = sum(k.needs.count(source) for k in fixed) <= usable
                ways = [PLAN_WHAT_FITS] if would_help else []
                place = self.listing.rows.get(index, "each_time")
                raise input_error(f"{name} needs {lack}", *ways, at=place)

    def _lack(self, job: int, sources: Sequence[int], usable: int) -> str:
        """Such as "3 different members of 'Judges', but there are only 2"."""
        names = in_words([quoted(self.names[k]) for k in dict.fromkeys(sources)])
        wanted = f"{len(sources):,} different members of" if len(sources) > 1 else "a member of"
        if len(set(sources)) > 1:
            wanted = f"{len(sources):,} different machines for"
        members = {member for source in sources for member in self.instance.members(source)}
        causes = []
        if barred := members.difference(sources) & self.rules.never.get(job, NOBODY):
            rule = "a table" if self.listing.rows else "`never`"
            causes.append(f"{rule} rules out {self._listed(barred)}")
        if absent := {member for member in members if not self.copies[member]}:
            causes.append(self._absence(absent))
        there = {0: "is none", 1: "is only 1"}.get(usable, f"are only {usable:,}")
        since = f", since {' and '.join(causes)}" if causes else ""
        return f"{wanted} {names}, but there {there}{since}"

    def _absence(self, members: set[int]) -> str:
        if not is_about_people(self.instance):
            return f"there is no copy of {self._listed(members)}"
        return f"{self._listed(members)} {'is' if len(members) == 1 else 'are'} absent"

    def _listed(self, sources: set[int]) -> str:
        return in_words([quoted(self.names[source]) for source in sorted(sources)], 4)

    def _place(self, index: int, visit: VisitTerms) -> Where:
        return self.listing.place(index, f"of {quoted(self.instance.jobs[visit.job])}")

    def note_unneeded(self, visits: Sequence[VisitTerms]) -> None:
        """A pool that the order names has a use too."""
        order = self.rules.order
        used = set(order).union(*order.values(), *(visit.needs for visit in visits))
        if idle := set(range(len(self.instance.machines), len(self.names))) - used:
            note(f"no visit needs the {'pool' if len(idle) == 1 else 'pools'} {self._listed(idle)}")

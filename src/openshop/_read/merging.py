"""The one place where a problem's sources meet: options win over edits, and edits over tables."""

from collections.abc import Iterable, Mapping, Sequence, Set
from functools import cached_property
from typing import Any

from .._base.errors import quoted
from .._base.messages import Sources, Where, back_in, current_sources, input_error
from .._base.notes import note
from .._base.numbers import Number, times
from .._base.phrases import in_words
from .._base.remedies import leave_out, option, remedy
from .._model.operations import Operations
from .._model.visits import Visit
from .._parse.counting import listed, numbered, step_from
from .._parse.details import DETAILS
from .._parse.moments import Placed
from .._parse.rules import OPTIONS, RULE_NAMED, RULES
from .._parse.terms import by_owner, rows_of, with_place
from .._parse.visits import count_visits
from .._problem import Problem
from .._tables.objects import work_in
from .days import settle_days
from .options import Options

BY_VISIT = "{job: {machine: value}}"
BY_MACHINE = "prices", "copies", "rentable", *(k.name for k in RULES if k.kind.owner == "machine")
OPTION_NAMES = {rule.name: rule.option[2:] for rule in OPTIONS}


class Statement:
    """The arguments of `Problem`, as far as they are stated. A later source outranks an earlier."""

    def __init__(self, arguments: Mapping[str, Any], options: Options) -> None:
        """`arguments` are those of the file with the durations."""
        self.options, self.terms = options, dict(arguments)
        step = step_from(options.overrides.get("step", arguments.get("step")))
        durations = work_in(arguments, step, has_clock=False)
        for name in ("durations", "visits", "jobs", "machines"):
            self.terms.pop(name, None)
        self.durations = durations._replace(rules={})
        self.tables: dict[str, Sources] = {}  # The last table that states each argument.
        self.cancelled: Set[tuple[str, str]] = set()
        self.in_file = set(self.terms)
        for name, value in durations.rules.items():
            with back_in(durations.sources.get(name, current_sources())):
                self.add_table({name: value})

    @cached_property
    def jobs(self) -> Sequence[str]:
        return self.durations.jobs or numbered(self.durations.operations.jobs)

    @cached_property
    def machines(self) -> Sequence[str]:
        return self.durations.machines or numbered(self.durations.operations.machines)

    def pairs(self) -> list[tuple[str, str]]:
        operations = self.durations.operations
        indices = zip(operations.job_of, operations.machine_of, strict=True)
        return [(self.jobs[job], self.machines[machine]) for job, machine in indices]

    def lengths(self) -> list[Number]:
        return [times(steps, self.durations.step) for steps in self.durations.operations.durations]

    @property
    def pools(self) -> dict[str, list[str]]:
        listing = self.durations.listing
        pools = listing.pools if listing else ()
        return {pool.name: [self.machines[at] for at in pool.members] for pool in pools}

    def visits(self) -> list[tuple[Visit, Where]]:
        """Those that are listed, each with its place."""
        listing = self.durations.listing
        return [(k, listing.place(at)) for at, k in enumerate(listing.stated)] if listing else []

    def list_anew(
        self, visits: Sequence[Placed], pools: Mapping[str, Any], machines: Sequence[str]
    ) -> None:
        """The jobs stay. A file's lists by machine would no longer fit, so they get their names."""
        old = self.durations
        for name in BY_MACHINE:
            if isinstance(self.terms.get(name), list | tuple):
                self.terms[name] = self._by_name(name, self.terms[name])
        new = count_visits(visits, pools, old.step, self.jobs, machines)
        self.durations = new._replace(reading=old.reading)
        self.machines = machines

    def add_table(self, stated: Mapping[str, Any]) -> None:
        """What the table being read says, by name. Other names keep their values."""
        if stated.get("prices"):
            self._offer_once_priced()
        for name, value in stated.items():
            if value and name == "machine_hours" and name in self.tables:
                self._require_same_hours(value)
            if value:
                self._add(name, value)
                self.tables[name] = current_sources()

    def _require_same_hours(self, hours: Mapping[str, Any]) -> None:
        """Of two sheets, neither outranks the other."""
        for name, new in hours.items():
            old = self.terms["machine_hours"].get(name)
            if isinstance(old, Placed) and isinstance(new, Placed) and old.value != new.value:
                other = self.tables["machine_hours"][-1]
                cause = f"{quoted(name)} has other hours in the {other}"
                raise input_error(cause, "keep them in one place", at=new.place)

    def keeps_whole(self) -> bool:
        """Whether a table has a rule that needs whole visits."""
        if self.durations.listing:
            return True
        return any(RULE_NAMED[name].keeps_whole for name in self.tables if name in RULE_NAMED)

    def cancel(self, visits: Set[tuple[str, str]]) -> None:
        old = self.durations.operations
        kept = Operations(old.jobs, old.machines)
        lengths, unrounded = self.durations.lengths(), []
        for at, pair in enumerate(self.pairs()):
            if pair not in visits:
                kept.add(old.job_of[at], old.machine_of[at], old.durations[at])
                unrounded.append(lengths[at])
        self.durations = self.durations._replace(operations=kept, unrounded=unrounded)
        self.cancelled = visits

    def problem(self) -> Problem:
        for name, value in self.options.overrides.items():
            self._add_option(name, value)
        for name in ("ranks", "fixed"):
            if self.cancelled and hasattr(self.terms.get(name), "items"):
                self.terms[name] = {
                    job: {machine: k for machine, k in row if (job, machine) not in self.cancelled}
                    for job, row in rows_of(self.terms[name], name, BY_VISIT)
                }
        if self.options.optional:
            self._rank_the_rest()
        needs_whole_visits = self.keeps_whole() or self.options.optional
        if needs_whole_visits and self.terms.get("interruptible") is True:
            note("these tables and settings need whole visits, so no visit is interrupted")
            self.terms["interruptible"] = False
        sources = {name: self.tables[name] for name in self.tables.keys() - self.in_file}
        durations = settle_days(self.terms, self.durations._replace(sources=sources))
        return Problem(durations, **self.terms)

    def _add(self, name: str, value: Any) -> None:
        old = self.terms.get(name)
        if old is None:
            self.terms[name] = value
        elif name == "order":
            self.terms[name] = [*listed(old, name), *listed(value, name)]
        elif name == "compact":
            self.terms[name] = True if True in (old, value) else [*_each(old), *_each(value)]
        elif name == "never":
            barred = {job: [*_each(old.get(job)), *_each(k)] for job, k in value.items()}
            self.terms[name] = {**old, **barred}
        elif name in DETAILS:
            merged = {key: {**(old.get(key) or {}), **own} for key, own in value.items()}
            self.terms[name] = {**old, **merged}
        else:
            self.terms[name] = self._by_name(name, old) | self._by_name(name, value)

    def _by_name(self, name: str, value: Any) -> dict[str, Any]:
        """From a mapping, a list, or one value for all."""
        if isinstance(value, Mapping):
            return {str(key): each for key, each in value.items()}
        is_by_job = name in RULE_NAMED and RULE_NAMED[name].kind.owner == "job"
        owner, names = ("job", self.jobs) if is_by_job else ("machine", self.machines)
        values = by_owner(value, name, owner, names, lambda each, _: each)
        return {key: each for key, each in zip(names, values, strict=True) if each is not None}

    def _offer_once_priced(self) -> None:
        """A machine that had no price was not for rent. With one, it is by default."""
        prices = self._by_name("prices", self.terms.get("prices"))
        rentable = self._by_name("rentable", self.terms.get("rentable"))
        self.terms["rentable"] = {
            name: count for name, count in rentable.items() if count or prices.get(name) is not None
        }

    def _add_option(self, name: str, value: Any) -> None:
        """It replaces what a file of JSON says. It adds to a table's order and short gaps."""
        if name not in self.tables:
            self.terms[name] = value
        elif name in ("order", "compact"):
            self._add(name, value)
        elif isinstance(value, Iterable) and not isinstance(value, str):
            self._note_overridden(name, self._by_name(name, value))
            self._add(name, value)
            del self.tables[name]
        else:
            self._note_overridden(name, dict.fromkeys(self.terms[name], value))
            self.terms[name] = value
            del self.tables[name]

    def _note_overridden(self, name: str, values: Mapping[str, Any]) -> None:
        old = self.terms[name]
        changed = [key for key in values if key in old and str(old[key]) != str(values[key])]
        if not changed:
            return
        values_for = f"what this table says for {in_words(list(map(quoted, changed)), 3)}"
        with back_in(self.tables[name]):
            if flag := OPTION_NAMES.get(name):
                way = remedy(leave_out(flag), " to use the table")
                note(f"{option(flag)} overrides {values_for}", way)
            else:
                note(f"`{name}` overrides {values_for}")

    def _rank_the_rest(self) -> None:
        stated = self.terms.get("ranks")
        if stated is None:
            self.terms["ranks"] = 1
        elif hasattr(stated, "items"):
            ranks = {job: dict(row) for job, row in rows_of(stated, "ranks", BY_VISIT)}
            self.terms["ranks"] = ranks
            if listing := self.durations.listing:
                visits = [(visit.job, visit.needs) for visit in listing.stated]
            else:
                visits = [(job, [machine]) for job, machine in self.pairs()]
            unranked = [
                (job, needs[0])
                for job, needs in visits
                if all(ranks.get(job, {}).get(need) is None for need in needs)
            ]
            for job, need in unranked:
                ranks.setdefault(job, {})[need] = 1


def _each(names: object) -> list[object]:
    """From one name, several, or none."""
    value = with_place(names, "")[0]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return list(value)
    return [names] if value else []

"""Step 4 of reading: from melted entries to a matrix, or to a list of visits where it takes one."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._base.errors import counted, quoted
from .._base.messages import input_error
from .._base.notes import note
from .._base.numbers import EXACT, Number, exact
from .._model.visits import Visit
from .._parse.arrays import from_entries
from .._parse.counting import Durations, Reading, numbered
from .._parse.moments import Placed
from .._parse.visits import count_visits
from . import vocabulary as known
from .hosts import Host, hosts_of
from .melt_list import exactly
from .melted import Melted
from .names import Names, note_lookalikes
from .people import People, people_of
from .row_terms import RowTerms
from .survey import Survey
from .table import objects
from .words import means


class Wish(NamedTuple):
    """All that an entry says but its length. Entries that agree in it are one visit."""

    job: str
    needs: tuple[str, ...]
    about: str
    rank: int | None
    at: str | None
    hours: str


def work_from(melted: Melted, survey: Survey) -> Durations:
    table = melted.table
    if melted.people:
        people = people_of(table, melted.people, survey)
    else:
        people = People(Names(list(numbered(len(table.rows))), np.arange(len(table.rows))))
    terms = RowTerms(table, people.jobs, survey)
    _require_names(melted, people, terms, survey)
    hosts = hosts_of(melted, survey)
    machines = list(dict.fromkeys(need for host in hosts for need in host.needs))
    note_lookalikes(people.jobs.names if melted.people else (), "job")
    note_lookalikes(machines if melted.has_host_names else (), "machine")
    work = _Work(melted, survey, people, hosts, machines, terms)
    durations = work.as_arrays() if work.is_plain() else work.one_by_one()
    return durations._replace(
        jobs=durations.jobs if melted.people else None,
        machines=durations.machines if melted.has_host_names else None,
        rules={**durations.rules, **terms.rules, "job_details": people.details},
    )


def _require_names(melted: Melted, people: People, terms: RowTerms, survey: Survey) -> None:
    """In a grid a name has one row, unless the rows are about different things or times."""
    table, jobs = melted.table, people.jobs
    columns = survey.roles.having(table, "job") or table.columns
    if "" in jobs.names:
        row = int(np.argmax(jobs.codes == jobs.names.index("")))
        cause = "the job has no name" if melted.is_a_list else "this job has durations, but no name"
        ways = ["write the name on each of its rows"] if melted.is_a_list else []
        raise input_error(cause, *ways, at=table.place(row, columns[0]))
    if melted.is_a_list or survey.is_form or len(jobs.names) == len(jobs.codes):
        return
    has_labels = survey.having("about") or any(k.says(known.PARENT) for k in survey.having("job"))
    first: dict[object, int] = {}
    for row, name in enumerate(jobs.each()):
        key = (
            name,
            has_labels and people.labels and people.labels[row],
            _shown(terms.hours.get(row)),
        )
        if first.setdefault(key, row) != row:
            cause = f"the job {quoted(name)} is also at {table.place(first[key], columns[0])}"
            raise input_error(cause, "give each its own name", at=table.place(row, columns[0]))


def _shown(value: Placed | None) -> str:
    return "" if value is None else str(value.value)


class _Work(NamedTuple):
    melted: Melted
    survey: Survey
    people: People
    hosts: list[Host]
    machines: list[str]
    terms: RowTerms

    def is_plain(self) -> bool:
        """Whether the entries have nothing but a job, one machine and a length."""
        melted, terms = self.melted, self.terms
        own = melted.ranks, melted.starts, melted.labels, terms.hours, terms.times, terms.also_needs
        has_pools = not self.survey.choices.known.pools.keys().isdisjoint(self.machines)
        are_names = all(
            host == Host((name,)) for host, name in zip(self.hosts, melted.hosts.names, strict=True)
        )
        return are_names and not (any(own) or self.people.labels or has_pools)

    def is_a_wish(self) -> bool:
        """Then asking twice makes a visit no longer."""
        return self.melted.reading.shape == "choices" or (
            self.survey.is_form and self.melted.reading.shape != "long"
        )

    def as_arrays(self) -> Durations:
        melted, jobs = self.melted, self.people.jobs
        job, machine, lengths = jobs.codes[melted.row], melted.hosts.codes, melted.lengths
        pairs = job * len(self.machines) + machine
        if (np.diff(pairs) <= 0).any():
            order = np.argsort(pairs, kind="stable")
            is_new = np.diff(pairs[order], prepend=-1) > 0
            job, machine, lengths = job[order[is_new]], machine[order[is_new]], lengths[order]
            if self.is_a_wish() or is_new.all():
                lengths = lengths[is_new]
            else:
                self._note_added(np.sort(order[~is_new]).tolist())
                lengths = np.add.reduceat(exactly(lengths), np.flatnonzero(is_new))
        shape = len(jobs.names), len(self.machines)
        durations = from_entries(shape, job, machine, lengths, self.survey.choices.step)
        return durations.named(jobs.names, self.machines)._replace(reading=melted.reading)

    def _note_added(self, entries: list[int]) -> None:
        melted, jobs = self.melted, self.people.jobs
        row, host = int(melted.row[entries[0]]), melted.hosts.codes[entries[0]]
        pair = f"{quoted(jobs.names[jobs.codes[row]])} on {quoted(melted.hosts.names[host])}"
        line = melted.table.line(row)
        cause = f"added up {counted(len(entries), 'repeated pair')}; the first is {pair} at {line}"
        note(cause, about=[line], changes_plan=self.survey.has_tick_length)

    def one_by_one(self) -> Durations:
        """A request for a pool is never added to another: each gets a member of its own."""
        pools = self.survey.choices.known.pools
        firsts: dict[Wish, int] = {}
        lengths: dict[int, Number] = {}
        visits, added = list[tuple[int, Wish]](), []
        for entry, asked, length in self._entries():
            count = self.terms.times.get(int(self.melted.row[entry]), 1)
            is_its_own = count != 1 or (asked.needs[0] in pools and not self.is_a_wish())
            first = entry if is_its_own else firsts.setdefault(asked, entry)
            if first == entry:
                visits += [(entry, asked)] * count
                lengths[entry] = length
            elif not self.is_a_wish():
                lengths[first] = exact(EXACT.add(lengths[first], length))
                added.append(entry)
        if added:
            self._note_added(added)
        cells = {(asked.job, asked.needs) for _, asked in visits}
        has_panels = any(len(asked.needs) > 1 or asked.hours for _, asked in visits)
        is_listed = has_panels or len(cells) < len(visits)
        return self._listed(visits, lengths) if is_listed else self._matrix(visits, lengths)

    def _entries(self) -> Iterator[tuple[int, Wish, Number]]:
        melted, jobs, labels = self.melted, self.people.jobs.each(), self.people.labels
        ranks = self._ranks_in_brackets()
        columns = melted.row.tolist(), melted.hosts.codes.tolist(), exactly(melted.lengths).tolist()
        for entry, (row, at, length) in enumerate(zip(*columns, strict=True)):
            host = self.hosts[at]
            also = tuple(str(need.value) for need in self.terms.also_needs.get(row, ()))
            about = melted.labels.get(entry), labels and labels[row], not ranks and host.label
            asked = Wish(
                job=jobs[row],
                needs=host.needs + tuple(need for need in also if need not in host.needs),
                about=", ".join(label for label in about if isinstance(label, str) and label),
                rank=ranks.get(entry) or melted.ranks.get(entry),
                at=_shown(melted.starts.get(entry)),
                hours=_shown(self.terms.hours.get(row)),
            )
            if length:
                yield entry, asked, length

    def _ranks_in_brackets(self) -> dict[int, int]:
        """As in "Oak (1);Elm (2)", where each row counts from 1."""
        labels = [self.hosts[at].label for at in self.melted.hosts.codes.tolist()]
        if self.melted.reading.shape != "choices" or not all(map(str.isdecimal, labels)):
            return {}
        counts = Counter(self.melted.row.tolist())
        pairs = list(zip(self.melted.row.tolist(), map(int, labels), strict=True))
        if len(set(pairs)) < len(pairs) or any(not 1 <= k <= counts[row] for row, k in pairs):
            return {}
        return {entry: rank for entry, (_, rank) in enumerate(pairs)}

    def _matrix(self, visits: list[tuple[int, Wish]], lengths: dict[int, Number]) -> Durations:
        jobs = {name: at for at, name in enumerate(self.people.jobs.names)}
        machines = {name: at for at, name in enumerate(self.machines)}
        cells = sorted((jobs[k.job], machines[k.needs[0]], entry) for entry, k in visits)
        job, machine = (np.array([cell[side] for cell in cells], np.int64) for side in (0, 1))
        values = objects([lengths[entry] for _, _, entry in cells])
        shape, step = (len(jobs), len(machines)), self.survey.choices.step
        rules: dict[str, Any] = {"ranks": {}, "fixed": {}}
        for entry, asked in visits:
            if asked.rank:
                rules["ranks"].setdefault(asked.job, {})[asked.needs[0]] = asked.rank
            if asked.at:
                rules["fixed"].setdefault(asked.job, {})[asked.needs[0]] = self.melted.starts[entry]
        labels = {(k.job, k.needs[0]): k.about for _, k in visits if k.about}
        durations = from_entries(shape, job, machine, values, step).named(jobs, machines)
        return durations._replace(rules=rules, reading=self._reading(labels=labels))

    def _listed(self, visits: list[tuple[int, Wish]], lengths: dict[int, Number]) -> Durations:
        melted, listed = self.melted, []
        for entry, (job, needs, about, rank, *_) in visits:
            at, hours = melted.starts.get(entry), self.terms.hours.get(int(melted.row[entry]))
            visit = Visit(job, needs, lengths[entry], about or None, rank, at, hours)
            listed.append(Placed(visit, melted.cell(entry)))
        machines = dict.fromkeys([*self.machines, *(k for _, asked in visits for k in asked.needs)])
        step, jobs = self.survey.choices.step, self.people.jobs.names
        durations = count_visits(listed, None, step, jobs, list(machines))
        return durations._replace(rules=self._different_members(visits), reading=self._reading())

    def _reading(self, **more: Any) -> Reading:
        """Rooms go by the machine's name, which may have lost its label."""
        reading = self.melted.reading
        names = dict(zip(self.melted.hosts.names, self.hosts, strict=True))
        rooms = {names[name].needs[0]: room for name, room in reading.rooms.items()}
        return reading._replace(rooms=rooms, **more)

    def _different_members(self, visits: list[tuple[int, Wish]]) -> dict[str, Any]:
        """A repeated visit is with another member of its pool. The room may well be the same."""
        pools, each_time = self.survey.choices.known.pools, {}
        for asked, count in Counter(asked for _, asked in visits).items():
            for need in asked.needs if count > 1 else ():
                has_enough = pools.get(need, 0) >= count * asked.needs.count(need)
                is_main = need == asked.needs[0] or has_enough
                if need in pools and is_main and not means(need, known.ROOM):
                    each_time[need] = "different"
        return {"each_time": each_time}

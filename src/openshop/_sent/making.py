"""The record of a plan. Its visits carry on the identities of the record that went out before."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter

from .._base.numbers import Number
from .._model.clock import Clock
from .._model.people import EMAIL
from .._model.placed import positions
from .._model.record import Person, Record, State, Told, Uids, When
from .._model.solution import Solution
from .._problem import Problem, instance_of, reading_of
from .changes import is_same_time

NEW = -1  # In place of an ID.
Likeness = Callable[[Told], object]


def record_of(
    problem: Problem, solution: Solution, clock: Clock | None, sent: Record | None
) -> Record:
    instance, previous = instance_of(problem), solution.previous
    maker = _Maker(problem, solution, clock)
    entries = [*maker.visits(), *maker.rests()]
    is_matched = previous is not None and previous.sent is sent
    ids, done = (previous.ids, previous.done) if previous and is_matched else ({}, frozenset())
    entries = [k._replace(id=ids.get(k.visit, NEW)) if k.visit is not None else k for k in entries]
    if sent:
        _keep_unchanged(entries, sent)
    now = instance.time(previous.now) if previous and previous.now else 0
    entries = _carried_on(entries, sent.entries if sent else (), done, now, _likenesses(problem))
    if problem.date and clock:
        pooled = {instance.machines[k] for pool in instance.pools for k in pool.members}
        uids = Uids(problem.date, pooled, {told.uid for told in entries if told.uid})
        for at in sorted(range(len(entries)), key=lambda at: entries[at].visit or 0):
            if not entries[at].uid and entries[at].state == "planned":
                uid = uids.new(entries[at], instance.listed is not None)
                entries[at] = entries[at]._replace(uid=uid)
    rented = zip(problem.machines, solution.rented, strict=True)
    return Record(
        entries,
        _people(problem, "job", sent),
        _people(problem, "machine", sent),
        {name: count for name, count in rented if count},
        sent.revision + 1 if sent else 0,
        maker.when(now) if now else None,
    )


def superseding(record: Record, exported: Record) -> Record:
    """With a higher revision, and with whatever only the other has as cancelled."""
    others = {told.uid: told for told in exported.entries if told.uid}
    entries = []
    for told in record.entries:
        other = others.pop(told.uid or "", told)
        known = dict.fromkeys(told.former + other.former + other.machines)
        entries.append(told._replace(former=tuple(k for k in known if k not in told.machines)))
    next_id = max((told.id for told in entries), default=0) + 1
    for number, told in enumerate(others.values(), next_id):
        entries.append(told._replace(id=number, state="cancelled", visit=None))
    return record._replace(entries=entries, revision=max(record.revision, exported.revision + 1))


def room_of(problem: Problem, machines: Sequence[int]) -> str:
    """Where a visit is: at the first of its machines that has a place or a room."""
    reading = reading_of(problem)
    for machine in (machines[instance_of(problem).location(machines)], *machines):
        parts = reading and reading.rooms.get(problem.machines[machine]), problem.places[machine]
        if any(parts):
            return ", ".join(dict.fromkeys(filter(None, parts)))
    return ""


class _Maker:
    def __init__(self, problem: Problem, solution: Solution, clock: Clock | None) -> None:
        self.problem, self.solution, self.clock = problem, solution, clock
        self.instance = instance_of(problem)
        self.whens: dict[Number, When] = {}

    def when(self, start: Number) -> When:
        if start not in self.whens:
            wall = self.clock.wall(start) if self.clock else None
            moment = None
            if self.clock and wall is not None:
                moment = self.clock.date_and_time(wall, self.problem.date)
            self.whens[start] = When(start, wall, moment.date() if moment else None)
        return self.whens[start]

    def visits(self) -> Iterator[Told]:
        """Each part of an interrupted visit is an entry of its own."""
        instance, time, terms = self.instance, self.instance.time, self.instance.visits()
        held = defaultdict(list)
        segments = zip(positions(self.solution), *self.solution.timetable.columns(), strict=True)
        for at, job, machine, copy, start, steps in segments:
            held[at, job, start, steps].append((machine, copy))
        for (at, job, start, steps), lanes in held.items():
            machines, copies = zip(*lanes, strict=True)
            yield Told(
                NEW,
                instance.jobs[job],
                tuple(instance.machines[machine] for machine in machines),
                copies,
                self.when(time(start)),
                time(steps),
                about=terms[at].about,
                room=room_of(self.problem, machines),
                rank=terms[at].rank,
                pause=self.clock.paused(time(start), time(start + steps)) if self.clock else 0,
                visit=at,
            )

    def rests(self) -> Iterator[Told]:
        instance, time = self.instance, self.instance.time
        for owner, who, copy, start, steps in sorted(self.solution.rests, key=attrgetter("start")):
            rest = Told(NEW, None, (), (), self.when(time(start)), time(steps), is_rest=True)
            if owner == "job":
                yield rest._replace(job=instance.jobs[who])
            else:
                yield rest._replace(machines=(instance.machines[who],), copies=(copy,))


def _keep_unchanged(entries: list[Told], sent: Record) -> None:
    """A visit that is just as one that went out takes its ID, in exchange for its own.

    Visits that are alike were matched before the search, which may have let them change places.
    """

    def terms(told: Told) -> object:
        return told.job, told.about, frozenset(told.machines), told.duration

    alike = defaultdict[object, dict[int, When]](dict)
    for told in sent.visits():
        alike[terms(told)][told.id] = told.when
    holders = {told.id: at for at, told in enumerate(entries)}
    for at, told in enumerate(entries):
        whens = alike.get(terms(told), {})
        if told.id in whens and is_same_time(whens[told.id], told.when):
            del whens[told.id]
            continue
        same = next((k for k, when in whens.items() if is_same_time(when, told.when)), None)
        if same is None:
            continue
        del whens[same]
        entries[at] = told._replace(id=same)
        holders.pop(told.id, None)
        if (other := holders.get(same)) is not None:
            entries[other] = entries[other]._replace(id=told.id)
            holders[told.id] = other


def _carried_on(
    entries: list[Told],
    sent: Sequence[Told],
    done: frozenset[int],
    now: Number,
    likenesses: Sequence[Likeness],
) -> list[Told]:
    """With their IDs, and after them what went out once and is no longer in the plan."""
    old = {told.id: told for told in sent}
    left = old.keys() - {told.id for told in entries} - done
    for likeness in likenesses:  # For those that the search has not matched.
        alike = defaultdict(list)
        for told in reversed(sent):
            if told.id in left and told.state == "planned":
                alike[likeness(told)].append(told.id)
        for at, told in enumerate(entries):
            if told.id == NEW and (ids := alike.get(likeness(told))):
                entries[at] = told._replace(id=ids.pop())
                left.remove(entries[at].id)
    result, next_id = [], max(old, default=0) + 1
    for told in entries:
        if told.id == NEW:
            result.append(told._replace(id=next_id))
            next_id += 1
        else:
            result.append(_continued(old.pop(told.id), told, told.when.start < now))
    for told in old.values():
        state: State = "done" if told.id in done else "cancelled"
        is_settled = told.state != "planned"
        result.append(told._replace(state=told.state if is_settled else state, visit=None))
    return result


def _likenesses(problem: Problem) -> list[Likeness]:
    """The closest first. A visit stays the same with another member of its pool."""
    pool_of = {member: pool for pool, members in problem.pools.items() for member in members}

    def needs(told: Told) -> object:
        names = told.machines if told.is_rest else (pool_of.get(k, k) for k in told.machines)
        return tuple(sorted(names))

    return [
        lambda k: (k.is_rest, k.job, k.machines, k.about, k.when.start),
        lambda k: (k.is_rest, k.job, needs(k), k.about, k.when.start),
        lambda k: (k.is_rest, k.job, k.machines, k.about, k.copies if k.is_rest else None),
        lambda k: (k.is_rest, k.job, needs(k) if k.is_rest or not k.about else k.about),
    ]


def _continued(before: Told, told: Told, is_past: bool) -> Told:
    """What has taken place keeps the room that it had."""
    former = [k for k in dict.fromkeys(before.former + before.machines) if k not in told.machines]
    room = before.room if is_past and before.room is not None else told.room
    return told._replace(uid=before.uid, former=tuple(former), room=room)


def _people(problem: Problem, owner: str, sent: Record | None) -> dict[str, Person]:
    """Those who have left are kept: they may have to be told, and they may come back."""
    instance = instance_of(problem)
    names, details = getattr(problem, f"{owner}s"), instance.details(owner)
    people = dict(sent.people(owner)) if sent else {}
    for at, key in enumerate(instance.keys(owner) if details else ()):
        if key != names[at]:
            people[names[at]] = Person(key, details[at].get(EMAIL))
    return people

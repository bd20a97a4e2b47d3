"""The record of a saved plan, made to agree with its timetable.

The timetable says when and with whom, since somebody may have edited it. The record adds the rest.
A plan of an earlier release has none, and its calendars' UIDs follow from its names.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta

from .._model.clock import DAY
from .._model.instance import Instance
from .._model.previous import Entry, Issued, Previous
from .._model.record import Record, Told, Uids, When


def visits_in(entries: Sequence[Entry]) -> list[list[Entry]]:
    """A job has one visit at a time, so its entries with the same start are one visit."""
    visits = defaultdict(list)
    for entry in entries:
        visits[entry.job, entry.start].append(entry)
    return list(visits.values())


def full_record(issued: Issued, instance: Instance, first_day: date | None) -> Record:
    record = issued.record or Record([])
    unused = {told.id: told for told in record.visits()}
    timetable, known = list(map(_told, visits_in(issued.entries))), dict[int, Told]()
    for likeness in (lambda k: (k.job, k.when.start, k.machines[0]), lambda k: (k.job, k.machines)):
        alike = {likeness(told): told.id for told in reversed(unused.values())}
        for at, told in enumerate(timetable):
            if at not in known and likeness(told) in alike:
                known[at] = unused.pop(alike.pop(likeness(told)))
    next_id = max((told.id for told in record.entries), default=0) + 1
    entries = [
        _merged(known[at], told) if at in known else told._replace(id=next_id + at)
        for at, told in enumerate(timetable)
    ]
    if issued.record is None:
        entries = _with_uids(entries, issued, instance, first_day)
    entries += [told._replace(state="cancelled") for told in unused.values()]
    entries += [told for told in record.entries if told.is_rest or told.state != "planned"]
    return record._replace(entries=entries, revision=max(record.revision, issued.revision))


def _told(visit: list[Entry]) -> Told:
    first = visit[0]
    machines, copies = zip(*((entry.machine, entry.copy) for entry in visit), strict=True)
    when = When(first.start, first.wall, first.date)
    return Told(
        0, first.job, machines, copies, when, first.duration, first.about, visit=first.visit
    )


def _merged(recorded: Told, told: Told) -> Told:
    """Most timetables have no column of dates."""
    old, when = recorded.when, told.when
    if when.date is None and old.date and old.wall is not None and when.wall is not None:
        when = when._replace(date=old.date + timedelta(int(when.wall // DAY - old.wall // DAY)))
    former = recorded.former + tuple(k for k in recorded.machines if k not in told.machines)
    return recorded._replace(
        machines=told.machines, copies=told.copies, when=when, duration=told.duration, former=former
    )


def _with_uids(
    entries: list[Told], issued: Issued, instance: Instance, first_day: date | None
) -> list[Told]:
    """They were made from that plan's own first day, where the file has it."""
    dated = [k.when for k in entries if k.when.date and k.when.wall is not None]
    if dated and not (instance.clock and instance.clock.dates):
        first_day = (dated[0].date or date.min) - timedelta(int((dated[0].wall or 0) // DAY))
    elif dated:
        first_day = min(when.date for when in dated if when.date)
    if first_day is None or not any(told.when.wall is not None for told in entries):
        return entries
    pooled = {instance.machines[k] for pool in instance.pools for k in pool.members}
    uids = Uids(first_day, pooled, {told.uid for told in entries if told.uid})
    is_listed = any(entry.visit is not None for entry in issued.entries)
    for at in sorted(range(len(entries)), key=lambda at: entries[at].visit or 0):
        entries[at] = entries[at]._replace(uid=entries[at].uid or uids.new(entries[at], is_listed))
    return entries


def with_derived_record(previous: Previous, instance: Instance, first_day: date | None) -> Previous:
    """For a pickle of an earlier release, which has only the bookings and what was dropped."""
    terms, entries, operations = instance.visits(), [], {}
    for at, booking in previous.bookings.items():
        job, length = instance.jobs[terms[at].job], instance.time(booking.steps)
        own = booking.entry or Entry(
            job,
            instance.machines[terms[at].needs[0]],
            booking.copy,
            booking.time,
            length,
            booking.wall,
        )
        operations[own.job, own.start] = at
        entries.append(own)
    entries += previous.dropped
    entries = [k._replace(machine=name) for k in entries for name in k.machines or [k.machine]]
    sent = full_record(Issued(entries, {}, previous.revision), instance, first_day)
    keys = {(told.job or "", told.when.start): told for told in sent.entries}
    now = instance.time(previous.now or 0)
    return previous._replace(
        sent=sent,
        ids={at: keys[key].id for key, at in operations.items()},
        done=frozenset(told.id for told in sent.entries if told.when.start < now),
    )

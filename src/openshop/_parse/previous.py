"""Matching the plan that went out to a changed problem, by names and by clock time."""

from .._base.errors import InputError, quoted
from .._base.numbers import EXACT, Number, divided, plain, rounded_up
from .._base.remedies import option
from .._model.clock import DAY, Clock, wall_label
from .._model.instance import Instance
from .._model.previous import Booking, Entry, Issued, Previous
from .clock import BeforeTheStart
from .moments import moment_at
from .terms import name_index


def matched(instance: Instance, issued: Issued, now: object) -> Previous:
    job_named, machine_named = name_index(instance.jobs), name_index(instance.machines)
    listed = {entry.job for entry in issued.entries}
    operations = {pair: at for at, pair in enumerate(instance.pairs())}
    moment = None if now is None else _now(now, instance.clock)
    bookings: dict[int, Booking] = {}
    dropped, rented = [], [issued.rented.get(name, 0) for name in instance.machines]
    for entry in issued.entries:
        job, machine = job_named(entry.job), machine_named(entry.machine)
        if (
            job is None
            or machine is None
            or (instance.jobs[job] != entry.job and instance.jobs[job] in listed)
        ):
            dropped.append(entry)
            continue
        operation = operations.get((job, machine))
        if operation is None:
            dropped.append(entry)
            continue
        if operation in bookings:
            raise InputError(
                f"the previous plan has {_named(entry)} in several parts, but planning again "
                f"needs whole visits; make the first plan with {option('no-interruptions')}"
            )
        bookings[operation] = booking = _booking(instance, entry)
        if booking.start is None and moment is not None and booking.time < moment:
            raise InputError(
                f"{_named(entry)} has taken place, but no visit can begin then any more; "
                "keep the start, the breaks and the step of the previous plan"
            )
        rented[machine] = max(rented[machine], entry.copy + 1 - instance.owned[machine])
    _require_same_event(issued, instance, len(bookings))
    steps = None if moment is None else rounded_up(moment, instance.step)
    rented = list(map(min, rented, instance.rentable))
    return Previous(bookings, rented, steps, dropped, issued.revision)


def _now(given: object, clock: Clock | None) -> Number:
    """Before the day has begun, nothing has."""
    try:
        return moment_at(given, "now", clock)
    except BeforeTheStart:
        return 0


def _require_same_event(issued: Issued, instance: Instance, shared: int) -> None:
    if shared or not issued.entries:
        return
    entry, jobs, machines = issued.entries[0], set(instance.jobs), set(instance.machines)
    has_jobs = any(each.job in jobs for each in issued.entries)
    if not (has_jobs and any(each.machine in machines for each in issued.entries)):
        raise InputError(
            "the previous plan seems to be of another event: this one has none of its visits, "
            f"such as {quoted(entry.job)} with {quoted(entry.machine)}"
        )


def _booking(instance: Instance, entry: Entry) -> Booking:
    clock, time, is_open = instance.clock, entry.start, True
    wall = entry.wall if clock else None
    if clock and wall is not None:
        minute = int(wall)
        is_open = minute >= clock.start and minute % DAY in clock.open
        time = clock.working(minute)
        if wall != minute:  # A clock time is written to the second, and a start may be finer.
            time = EXACT.add(time, entry.start % 1)
    elif clock:
        wall = clock.wall(time)
    start, has_rest = divided(max(0, time), instance.step)
    steps = rounded_up(entry.duration, instance.step)
    return Booking(time, start if is_open and not has_rest else None, steps, entry.copy, wall)


def _named(entry: Entry) -> str:
    when = plain(entry.start) if entry.wall is None else wall_label(entry.wall)
    return f"{quoted(entry.job)} with {quoted(entry.machine)} at {when}"

"""Whether a plan keeps its visits whole, and keeps to the rules. One function for each."""

from collections import Counter
from itertools import combinations, pairwise

from .._base.errors import counted
from .._model.previous import Booking
from .._model.rules import Hours
from .claim import Fault
from .hours import is_open
from .visits import Stay, Visits


def require_rules(visits: Visits) -> None:
    _keeps_visits_whole(visits)
    _keeps_the_past(visits)
    _spans_no_night(visits)
    _spans_no_break(visits)
    _keeps_hours(visits)
    _leaves_travel(visits)
    _keeps_the_order(visits)
    _leaves_changeovers(visits)
    _ends_in_time(visits)
    _keeps_fixed_starts(visits)
    _keeps_limits(visits)
    _keeps_max_days(visits)


def _keeps_visits_whole(visits: Visits) -> None:
    if visits.instance.listed is not None:
        return
    pieces = Counter(stay.visit for stay in visits.all)
    for stay in visits.all if len(pieces) < len(visits.all) else ():
        if pieces[stay.visit] > 1:
            raise Fault(
                f"{visits.name(stay.visit, stay.machines)} is interrupted at "
                f"{visits.answer.time(stay.end)}, but visits must be whole"
            )


def _keeps_the_past(visits: Visits) -> None:
    answer = visits.answer
    begun = {stay.visit: stay for stay in visits.all if stay.start < answer.now}
    for visit, booking in visits.past.items():
        held, stay = _held_in(visits, visit, booking), begun.pop(visit, None)
        is_same = stay and stay.start == booking.start and set(stay.machines) == set(held)
        if stay and is_same and visits.has_copies:
            is_same = dict(zip(stay.machines, stay.copies, strict=True)) == held
        if not is_same:
            raise Fault(
                f"{visits.name(visit, list(held))} began at "
                f"{answer.time(booking.start or 0)}, and must stay as it was"
            )
    for stay in begun.values():
        raise Fault(f"{visits.when(stay)} is in the past: now is {answer.time(answer.now)}")


def _held_in(visits: Visits, visit: int, booking: Booking) -> dict[int, int]:
    """The copy of each machine that a past visit had. A need that is new has none."""
    if not booking.machines:
        return {visits.terms[visit].needs[0]: booking.copy}
    pairs = zip(booking.machines, booking.copies, strict=True)
    return {machine: copy for machine, copy in pairs if machine >= 0}


def _spans_no_night(visits: Visits) -> None:
    answer = visits.answer
    for stay in visits.to_come if answer.day_ends else ():
        if not answer.is_within_a_day(stay.start, stay.end):
            day = min(answer.day(stay.start) + 1, len(answer.day_ends))
            raise Fault(
                f"{visits.when(stay)} goes past the end of day {day} at {answer.day_ends[day - 1]}"
            )


def _spans_no_break(visits: Visits) -> None:
    answer, clock, time = visits.answer, visits.instance.clock, visits.instance.time
    for stay in visits.to_come:
        is_paused = clock and clock.paused(time(stay.start), time(stay.end))
        if is_paused and answer.is_within_a_day(stay.start, stay.end):
            raise Fault(f"{visits.when(stay)} spans a break, but visits must be whole")


def _keeps_hours(visits: Visits) -> None:
    answer, rules, time = visits.answer, visits.rules, visits.instance.time

    def is_outside(hours: Hours | None, stay: Stay) -> bool:
        return hours is not None and not is_open(hours, time(stay.start), time(stay.end))

    for stay in visits.to_come if visits.instance.listed else ():
        if is_outside(visits.terms[stay.visit].hours, stay):
            raise Fault(f"{visits.when(stay)} is outside the hours of that visit")
    for stay in visits.to_come if rules.job_hours or rules.machine_hours else ():
        if is_outside(rules.job_hours.get(stay.job), stay):
            raise Fault(f"{visits.when(stay)} is outside the hours of {answer.job(stay.job)}")
        for machine in stay.machines:
            if is_outside(rules.machine_hours.get(machine), stay):
                name = answer.machine(machine)
                raise Fault(f"{visits.when(stay)} is outside the hours of {name}")


def _leaves_travel(visits: Visits) -> None:
    """Between places a detour may be quicker, so every two visits count, not just neighbours."""
    answer, has_places = visits.answer, bool(visits.rules.travel_between)
    for route in visits.of_job.values() if has_places or visits.rules.travel else ():
        for first, second in combinations(route, 2) if has_places else pairwise(route):
            gap, travel = second.start - first.end, visits.travel(first, second)
            if gap < travel and answer.now <= second.start < answer.after_gap(first.end, travel):
                raise Fault(
                    f"{visits.when(second)} follows {answer.machine(visits.location(first))} with "
                    f"a gap of {answer.time(gap)}, but travel takes {answer.time(travel)}"
                )


def _keeps_the_order(visits: Visits) -> None:
    for route in visits.of_job.values() if visits.rules.order else ():
        later, fault = set[int](), None
        for stay in reversed(route):
            sources, predecessors = visits.stage(stay)
            if skipped := predecessors & later:
                first = visits.answer.source(min(skipped))
                fault = Fault(f"{visits.when(stay)} is out of order: {first} comes first")
            if stay.start >= visits.answer.now:
                later |= sources
        if fault:
            raise fault


def _leaves_changeovers(visits: Visits) -> None:
    """Where copies are not told apart, c of them need the (k + c)th start after the kth end."""
    answer = visits.answer
    for machine, changeover in visits.rules.changeover.items():
        groups, copies = list(visits.on_copies(machine).values()), 1
        if not visits.has_copies:
            groups, copies = [visits.of_machine.get(machine, [])], answer.available[machine]
        for group in groups:
            ends = sorted(stay.end for stay in group)
            for stay, end in zip(group[copies:], ends, strict=False):
                is_early = answer.now <= stay.start < end + changeover
                if is_early and stay.start < answer.free_again(machine, end):
                    on = f" on {answer.machine(machine)}" if len(stay.machines) > 1 else ""
                    raise Fault(
                        f"{visits.when(stay)} starts during the changeover of "
                        f"{answer.time(changeover)}{on} after the visit that ends at "
                        f"{answer.time(end)}"
                    )


def _ends_in_time(visits: Visits) -> None:
    end = visits.rules.end
    for stay in visits.to_come:
        if end is not None and stay.end > end:
            raise Fault(f"{visits.when(stay)} goes past the end at {visits.answer.time(end)}")


def _keeps_fixed_starts(visits: Visits) -> None:
    for stay in visits.to_come:
        start = visits.terms[stay.visit].at
        if start is not None and stay.start != start:
            raise Fault(f"{visits.when(stay)} is fixed to start at {visits.answer.time(start)}")


def _keeps_limits(visits: Visits) -> None:
    answer, rules = visits.answer, visits.rules
    for limits, stays, name in (
        (rules.max_visits, visits.of_job, answer.job),
        (rules.max_visitors, visits.of_machine, answer.machine),
    ):
        for owner, limit in limits.items():
            own = stays.get(owner, [])
            if len(own) > limit and own[-1].start >= answer.now:
                has = counted(len(own), "visit")
                raise Fault(f"{name(owner)} has {has}, but the limit is {limit:,}")


def _keeps_max_days(visits: Visits) -> None:
    """The past counts, but is no fault."""
    answer = visits.answer
    for job, limit in visits.rules.max_days.items():
        route = visits.of_job.get(job, [])
        days = {answer.day(stay.start) for stay in route}
        past = {answer.day(stay.start) for stay in route if stay.start < answer.now}
        if len(days) > max(limit, len(past)):
            raise Fault(f"{answer.job(job)} comes on {len(days)} days, but the limit is {limit:,}")

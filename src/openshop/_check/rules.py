"""Whether a plan keeps its visits whole, and keeps to the rules. One function for each."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, pairwise

from .._base.errors import counted
from .._base.numbers import Number
from .._model.rules import NO_RULES, Hours, Pair, Rules
from .claim import Answer, Fault


def require_rules(whole: Answer, rules: Rules) -> None:
    answer = whole.listed()
    _keeps_visits_whole(answer)
    _keeps_the_past(answer)
    _spans_no_break(answer)
    _keeps_hours(answer, rules.job_hours, answer.jobs, answer.job)
    _keeps_hours(answer, rules.machine_hours, answer.machines, answer.machine)
    routes = _in_order(answer, answer.jobs)
    _leaves_travel(answer, routes)
    _keeps_the_order(answer, routes, rules.order)
    _leaves_changeovers(whole.on_present_copies().listed(), rules.changeover)
    _ends_in_time(answer, rules.end)
    _keeps_fixed_starts(answer, rules.fixed)
    _keeps_limits(answer, rules.max_visits, answer.jobs, answer.job)
    _keeps_limits(answer, rules.max_visitors, answer.machines, answer.machine)


def _to_come(answer: Answer) -> list[int]:
    """In order of start. No rule holds for a visit that has begun."""
    return [index for index in answer.order if answer.starts[index] >= answer.now]


def _in_order(answer: Answer, holders: Sequence[object]) -> list[list[int]]:
    """The segments of each holder, in order of start."""
    groups: dict[object, list[int]] = {}
    for index in answer.order:
        groups.setdefault(holders[index], []).append(index)
    return list(groups.values())


def _when(answer: Answer, index: int) -> str:
    start, end = answer.time(answer.starts[index]), answer.time(answer.ends[index])
    return f"{answer.who(index)}, from {start} to {end},"


def _keeps_visits_whole(answer: Answer) -> None:
    for first, *others in _in_order(answer, list(zip(answer.jobs, answer.machines, strict=True))):
        if others:
            raise Fault(
                f"{answer.who(first)} is interrupted at {answer.time(answer.ends[first])}, but "
                "visits must be whole"
            )


def _keeps_the_past(answer: Answer) -> None:
    pairs, past = answer.instance.pairs(), answer.previous.past() if answer.previous else {}
    begun = {
        (answer.jobs[k], answer.machines[k]): k
        for k in answer.order
        if answer.starts[k] < answer.now
    }
    for operation, booking in past.items():
        job, machine = pairs[operation]
        index = begun.pop((job, machine), None)
        is_same = index is not None and answer.starts[index] == booking.start
        if not is_same or (answer.copies and answer.copies[index] != booking.copy):
            raise Fault(
                f"{answer.job(job)} on {answer.machine(machine)} began at "
                f"{answer.time(booking.start or 0)}, and must stay as it was"
            )
    for index in begun.values():
        raise Fault(f"{_when(answer, index)} is in the past: now is {answer.time(answer.now)}")


def _spans_no_break(answer: Answer) -> None:
    clock, time = answer.instance.clock, answer.instance.time
    for index in _to_come(answer):
        if clock and clock.paused(time(answer.starts[index]), time(answer.ends[index])):
            raise Fault(f"{_when(answer, index)} spans a break, but visits must be whole")


def _keeps_hours(
    answer: Answer, hours: Mapping[int, Hours], owners: Sequence[int], name: Callable[[int], str]
) -> None:
    time = answer.instance.time
    for index in _to_come(answer):
        own = hours.get(owners[index])
        if own is not None and not is_open(
            own, time(answer.starts[index]), time(answer.ends[index])
        ):
            raise Fault(f"{_when(answer, index)} is outside the hours of {name(owners[index])}")


def is_open(hours: Hours, moment: Number, end: Number) -> bool:
    """Goes from span to span, since they may overlap."""
    while moment < end:
        at = bisect_right(hours.once, moment, key=lambda span: span[0])
        closings = [end if last is None else last for _, last in hours.once[max(0, at - 1) : at]]
        for first, last in hours.daily:
            if first <= moment:
                closings.append(last + int(moment - first) // hours.day * hours.day)
        if max(closings, default=moment) <= moment:
            return False
        moment = max(closings)
    return True


def _leaves_travel(answer: Answer, routes: list[list[int]]) -> None:
    """Between places a detour may be quicker, so every two visits count, not just neighbours."""
    has_places = answer.instance.rules and answer.instance.rules.travel_between
    for route in routes:
        for first, second in combinations(route, 2) if has_places else pairwise(route):
            gap = answer.starts[second] - answer.ends[first]
            travel = answer.instance.travel(answer.machines[first], answer.machines[second])
            if gap < travel and answer.starts[second] >= answer.now:
                origin = answer.machine(answer.machines[first])
                raise Fault(
                    f"{_when(answer, second)} follows {origin} with a gap of {answer.time(gap)}, "
                    f"but travel takes {answer.time(travel)}"
                )


def _keeps_the_order(
    answer: Answer, routes: list[list[int]], before: Mapping[int, frozenset[int]]
) -> None:
    for route in routes if before else ():
        to_come = {answer.machines[index] for index in route if answer.starts[index] >= answer.now}
        for index in route:
            to_come.discard(answer.machines[index])
            if skipped := before.get(answer.machines[index], frozenset()) & to_come:
                raise Fault(
                    f"{_when(answer, index)} is out of order: {answer.machine(min(skipped))} "
                    "comes first"
                )


def free_again(answer: Answer, machine: int, end: int) -> int:
    """When a copy can take the next visit, after one that ends then."""
    return end + (answer.instance.rules or NO_RULES).changeover.get(machine, 0)


def _leaves_changeovers(answer: Answer, changeover: Mapping[int, int]) -> None:
    """Where copies are not told apart, c of them need the (k + c)th start after the kth end."""
    copies = answer.copies or [0] * len(answer.machines)
    for group in _in_order(answer, list(zip(answer.machines, copies, strict=True))):
        machine = answer.machines[group[0]]
        ends = sorted(answer.ends[index] for index in group)
        later = group[1 if answer.copies else answer.available[machine] :]
        for index, end in zip(later, ends, strict=False):
            if answer.now <= answer.starts[index] < free_again(answer, machine, end):
                raise Fault(
                    f"{_when(answer, index)} starts during the changeover of "
                    f"{answer.time(changeover[machine])} after the visit that "
                    f"ends at {answer.time(end)}"
                )


def _ends_in_time(answer: Answer, end: int | None) -> None:
    for index in _to_come(answer):
        if end is not None and answer.ends[index] > end:
            raise Fault(f"{_when(answer, index)} goes past the end at {answer.time(end)}")


def _keeps_fixed_starts(answer: Answer, fixed: Mapping[Pair, int]) -> None:
    for index in _to_come(answer):
        start = fixed.get((answer.jobs[index], answer.machines[index]))
        if start is not None and answer.starts[index] != start:
            raise Fault(f"{_when(answer, index)} is fixed to start at {answer.time(start)}")


def _keeps_limits(
    answer: Answer, limits: Mapping[int, int], owners: Sequence[int], name: Callable[[int], str]
) -> None:
    counts = Counter(owners)
    for owner in map(owners.__getitem__, _to_come(answer)):
        if counts[owner] > limits.get(owner, counts[owner]):
            visits = counted(counts[owner], "visit")
            raise Fault(f"{name(owner)} has {visits}, but the limit is {limits[owner]:,}")

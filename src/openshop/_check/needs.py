"""Whether listed visits take place as asked, on the right machines. One function for each rule."""

from collections import Counter, defaultdict
from itertools import pairwise

from .._base.errors import counted
from .claim import Fault
from .visits import Stay, Visits


def require_needs(visits: Visits) -> None:
    _has_no_visit_twice(visits)
    _has_the_required_visits(visits)
    _gives_visits_their_length(visits)
    _has_a_machine_for_each_need(visits)
    _meets_each_need(visits)
    _holds_different_machines(visits)
    _gives_no_barred_member(visits)
    _keeps_each_time(visits)
    _has_one_visit_at_a_time(visits)


def _has_no_visit_twice(visits: Visits) -> None:
    starts = dict[int, int]()
    for stay in visits.all:
        if stay.visit in starts:
            first = visits.answer.time(starts[stay.visit])
            raise Fault(f"{visits.when(stay)} has already taken place at {first}")
        starts[stay.visit] = stay.start


def _has_the_required_visits(visits: Visits) -> None:
    present = {stay.visit for stay in visits.all}
    for at, visit in enumerate(visits.terms):
        if not (visit.rank or at in present):
            raise Fault(f"{visits.name(at, visit.needs)} is required, but is not in the plan")


def _gives_visits_their_length(visits: Visits) -> None:
    """A past visit is as long as it was."""
    for stay in visits.all:
        steps = (visits.past.get(stay.visit) or visits.terms[stay.visit]).steps
        if stay.end - stay.start != steps:
            raise Fault(f"{visits.when(stay)} must last {visits.answer.time(steps)}")


def _has_a_machine_for_each_need(visits: Visits) -> None:
    for stay in visits.to_come:
        if len(stay.machines) != len(stay.needs):
            holds = counted(len(stay.machines), "machine")
            raise Fault(f"{visits.when(stay)} holds {holds}, but needs {len(stay.needs)}")


def _meets_each_need(visits: Visits) -> None:
    answer, instance = visits.answer, visits.instance
    for stay in visits.to_come:
        for need, machine in zip(stay.needs, stay.machines, strict=False):
            if machine not in instance.members(need):
                article = "" if instance.pool_of(need) is None else "a member of "
                raise Fault(
                    f"{visits.when(stay)} has {answer.machine(machine)} where it needs "
                    f"{article}{answer.source(need)}"
                )


def _holds_different_machines(visits: Visits) -> None:
    for stay in visits.to_come:
        if len(set(stay.machines)) < len(stay.machines):
            [(machine, count)] = Counter(stay.machines).most_common(1)
            raise Fault(
                f"{visits.when(stay)} has {visits.answer.machine(machine)} for {count} needs, but "
                "each takes a different machine"
            )


def _gives_no_barred_member(visits: Visits) -> None:
    answer = visits.answer
    for stay in visits.to_come:
        for need, machine in zip(stay.needs, stay.machines, strict=False):
            is_pool = visits.instance.pool_of(need) is not None
            if is_pool and machine in visits.rules.never.get(stay.job, ()):
                raise Fault(
                    f"{visits.when(stay)} gets {answer.machine(machine)} from "
                    f"{answer.source(need)}, which {answer.job(stay.job)} must never get"
                )


def _keeps_each_time(visits: Visits) -> None:
    answer = visits.answer
    given: dict[tuple[int, int], dict[int, Stay]] = defaultdict(dict)  # By job and pool.
    for stay in visits.all:
        for need, machine in zip(stay.needs, stay.machines, strict=False):
            rule, earlier = each_time(visits, need), given[stay.job, need]
            others = [k for k in earlier if (k != machine if rule == "same" else k == machine)]
            if rule and others and stay.start >= answer.now:
                member = "the same member" if rule == "same" else "a different member"
                raise Fault(
                    f"{visits.when(stay)} must have {member} of {answer.source(need)} each time, "
                    f"but visit {earlier[others[0]].visit + 1} has {answer.machine(others[0])}"
                )
            earlier.setdefault(machine, stay)


def each_time(visits: Visits, need: int) -> str | None:
    pool = visits.instance.pool_of(need)
    return None if pool is None else visits.rules.each_time.get(pool)


def _has_one_visit_at_a_time(visits: Visits) -> None:
    for route in visits.of_job.values():
        for first, second in pairwise(route):
            if second.start < first.end:
                raise Fault(
                    f"{visits.when(second)} overlaps visit {first.visit + 1}, which ends at "
                    f"{visits.answer.time(first.end)}"
                )

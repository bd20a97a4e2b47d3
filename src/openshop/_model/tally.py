"""What a plan of whole visits grants, and what it changes."""

from collections import Counter

from .instance import Instance
from .rules import NO_RULES
from .solution import Solution
from .visits import VisitTerms


def asked(instance: Instance) -> list[int]:
    """The number of requests of each rank, from 1 to the highest in use."""
    if not instance.has_requests:
        return []
    counts = Counter(visit.rank for visit in instance.visits() if visit.rank)
    return [counts[rank] for rank in range(1, max(counts) + 1)]


def granted(instance: Instance, solution: Solution) -> list[int]:
    if not instance.has_requests:
        return []
    visits = instance.visits()
    counts = Counter(visits[each.task].rank for each in solution.placements())
    return [counts[rank] for rank in range(1, len(asked(instance)) + 1)]


def visits_by_job(instance: Instance, solution: Solution) -> Counter[int]:
    job_of = instance.operations.job_of
    return Counter(job_of[each.task] for each in solution.placements())


def visitors_by_machine(solution: Solution) -> Counter[int]:
    return Counter(machine for each in solution.placements() for machine in each.machines)


def candidates(instance: Instance, job: int, need: int) -> list[int]:
    """The machines that may meet a need of this job. `never` limits only pools."""
    if instance.pool_of(need) is None:
        return [need]
    barred = (instance.rules or NO_RULES).never.get(job, frozenset())
    return [machine for machine in instance.members(need) if machine not in barred]


def usable(instance: Instance, visit: VisitTerms) -> set[int]:
    """Every machine that a visit might hold."""
    return {machine for need in visit.needs for machine in candidates(instance, visit.job, need)}


def lacking_visits(instance: Instance, solution: Solution) -> dict[int, int]:
    """By job, the visits that it lacks to reach its minimum, which is at most what it asked for."""
    if not (instance.rules and instance.has_requests):
        return {}
    got, least = visits_by_job(instance, solution), instance.rules.min_visits
    wanted = Counter(instance.operations.job_of).items()
    short = {job: min(count, least.get(job, 1)) - got[job] for job, count in wanted}
    return {job: count for job, count in short.items() if count > 0}


def lacking_visitors(instance: Instance, solution: Solution) -> dict[int, int]:
    """By machine, the visits that it lacks to reach its minimum."""
    if not (instance.rules and instance.rules.min_visitors):
        return {}
    got, minimums = visitors_by_machine(solution), sorted(instance.rules.min_visitors.items())
    return {machine: least - got[machine] for machine, least in minimums if got[machine] < least}

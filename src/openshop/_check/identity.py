"""Which of the problem's visits each segment of a plan belongs to."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._base.errors import counted
from .._model.visits import VisitTerms
from .claim import Answer, Fault, StatedVisit
from .hours import is_open
from .matching import complete_matching, matching


class Group(NamedTuple):
    """The segments of one visit, in the order of its needs."""

    visit: int
    segments: Sequence[int]


def groups_of(answer: Answer, terms: Sequence[VisitTerms]) -> list[Group]:
    if answer.claim.visits is not None:
        return list(_as_stated(answer, terms, answer.claim.visits))
    if answer.instance.listed is None:
        position = {pair: at for at, pair in enumerate(answer.instance.pairs())}
        pairs = zip(answer.jobs, answer.machines, strict=True)
        return [Group(position[pair], (index,)) for index, pair in enumerate(pairs)]
    numbers = answer.claim.visit_of or [0] * len(answer.jobs)
    together = defaultdict(list)
    for index, number in enumerate(numbers):
        together[number, answer.jobs[index], answer.starts[index], answer.ends[index]].append(index)
    if answer.claim.visit_of:
        groups = [Group(numbers[own[0]], own) for own in together.values()]
    else:
        groups = list(_recognised(answer, terms, list(together.values())))
    for visit, segments in groups:
        _require_known(answer, terms, visit, answer.jobs[segments[0]])
    return [Group(at, _by_need(answer, terms[at], own) or own) for at, own in groups]


def _require_known(answer: Answer, terms: Sequence[VisitTerms], visit: int, job: int) -> None:
    if not 0 <= visit < len(terms):
        has = counted(len(terms), "visit")
        raise Fault(f"{answer.job(job)} has visit {visit + 1}, but the problem has {has}")
    if terms[visit].job != job:
        raise Fault(
            f"visit {visit + 1} is of {answer.job(terms[visit].job)}, but the plan gives it to "
            f"{answer.job(job)}"
        )


def _as_stated(
    answer: Answer, terms: Sequence[VisitTerms], stated: Sequence[StatedVisit]
) -> Iterator[Group]:
    """The visits and the segments must say the same."""
    unclaimed = defaultdict(list)
    for index, row in enumerate(
        zip(answer.jobs, answer.machines, answer.starts, answer.durations, strict=True)
    ):
        unclaimed[row].append(index)
    for visit, job, machines, start, duration in stated:
        _require_known(answer, terms, visit, job)
        name = f"visit {visit + 1} of {answer.job(job)}"
        start = answer.steps(start, f"{name}: the start")
        duration = answer.steps(duration, f"{name}: the duration")
        if not machines:
            raise Fault(f"{name} has no machine")
        segments = []
        for machine in machines:
            if not (found := unclaimed[job, machine, start, duration]):
                raise Fault(
                    f"{name} is on {answer.machine(machine)} from {answer.time(start)} to "
                    f"{answer.time(start + duration)}, but the segments don't have that"
                )
            segments.append(found.pop(0))
        yield Group(visit, segments)
    for index, *_ in filter(None, unclaimed.values()):
        when = answer.time(answer.starts[index])
        raise Fault(f"{answer.who(index)}: the segment at {when} belongs to none of the visits")


def _by_need(answer: Answer, visit: VisitTerms, segments: Sequence[int]) -> Sequence[int] | None:
    """Rows may have been sorted. None if these can't meet the needs in any order."""
    if len(segments) != len(visit.needs):
        return None
    members = map(answer.instance.members, visit.needs)
    options = [[k for k in segments if answer.machines[k] in each] for each in members]
    is_in_order = all(k in fitting for k, fitting in zip(segments, options, strict=True))
    return segments if is_in_order else complete_matching(options)


def _recognised(
    answer: Answer, terms: Sequence[VisitTerms], groups: list[list[int]]
) -> Iterator[Group]:
    """For bare segments. Where several visits would fit, the most wanted are taken to be in."""
    past = answer.past
    by_job = defaultdict(list)
    for at, segments in enumerate(groups):
        by_job[answer.jobs[segments[0]]].append(at)

    def fits(at: int, segments: list[int]) -> bool:
        visit, start, end = terms[at], answer.starts[segments[0]], answer.ends[segments[0]]
        if at in past or start < answer.now:
            return at in past and past[at].start == start
        span = answer.instance.time(start), answer.instance.time(end)
        return (
            end - start == visit.steps
            and visit.at in (None, start)
            and (visit.hours is None or is_open(visit.hours, *span))
            and _by_need(answer, visit, segments) is not None
        )

    wanted = sorted(range(len(terms)), key=lambda at: 0 if at in past else terms[at].rank or 0)
    options = [[k for k in by_job[terms[at].job] if fits(at, groups[k])] for at in wanted]
    visit_of = dict(zip(matching(options), wanted, strict=True))
    for at, segments in enumerate(groups):
        if at not in visit_of:
            first = segments[0]
            raise Fault(
                f"{answer.who(first)}, from {answer.time(answer.starts[first])} to "
                f"{answer.time(answer.ends[first])}, fits none of the visits that are still due"
            )
        yield Group(visit_of[at], segments)

"""The part of the summary that is about pools, days and the gaps of compact machines."""

from collections import Counter, defaultdict

from .._base.errors import counted
from .._base.numbers import plain
from .._base.phrases import in_words
from .._model.clock import DAY
from .._model.placed import day_of, days_by_job, placed
from .._model.record import Record
from .._model.waiting import gaps
from .._plan import record_for, sent_before
from .._wording.dates import date_in_words
from .overview import Overview

MAX_POOLS = 8
MAX_DAYS = 7
MAX_NAMED = 8
MAX_NAMED_ANEW = 40


def staff_facts(view: Overview) -> list[tuple[str, str]]:
    return [("Days", _days(view)), ("Loads", _loads(view)), ("Gaps", _gaps(view))]


def _days(view: Overview) -> str:
    if len(view.dates) < 2:
        return ""
    instance = view.instance
    visits = placed(instance, view.solution)
    counts = Counter(day_of(instance, visit.start) for visit in visits)
    sizes = [
        f"{counted(counts[at], 'visit')} on {date_in_words(day)}"
        for at, day in enumerate(view.dates)
    ]
    opening = in_words(sizes, MAX_DAYS)
    if len(sizes) > MAX_DAYS:
        opening = f"The visits are on {len(counts):,} of the {len(sizes):,} days"
    days = {job: len(own) for job, own in sorted(days_by_job(instance, visits).items())}
    return f"{opening}. {_who_returns(view, {job: k for job, k in days.items() if k > 1})}"


def _who_returns(view: Overview, days: dict[int, int]) -> str:
    """`days` has the jobs that come on several. Those who didn't have to before come first."""
    if not days:
        return "Nobody comes on more than one day."
    sent = sent_before(view.plan)
    if sent is None:
        verb = "comes" if len(days) == 1 else "come"
        return _named(view, list(days), f"{verb} on more than one day", MAX_NAMED)
    before = _days_before(view, sent)
    anew = [job for job in days if days[job] > len(before[view.problem.jobs[job]])]
    as_before = sorted(days.keys() - set(anew))
    extra = "more than one day" if all(days[job] == 2 for job in anew) else "more days than before"
    sentences = [
        _named(view, anew, f"must now come on {extra}", MAX_NAMED_ANEW),
        _named(view, as_before, "already had to come on more than one day", MAX_NAMED),
    ]
    return " ".join(filter(None, sentences))


def _days_before(view: Overview, sent: Record) -> dict[str | None, set[object]]:
    """By the name that each job has now."""
    names = {told.id: told.job for told in record_for(view.plan).entries}
    days: dict[str | None, set[object]] = defaultdict(set)
    for told in sent.visits():
        days[names.get(told.id, told.job)].add(told.when.date or (told.when.wall or 0) // DAY)
    return days


def _named(view: Overview, jobs: list[int], predicate: str, most: int) -> str:
    names = in_words([view.words.name("job", job) for job in jobs], most)
    return f"{view.words.nouns['job'].counted(len(jobs))} {predicate}: {names}." if jobs else ""


def _loads(view: Overview) -> str:
    """Of the pools that some visit needs. Where there are many, those with the widest range."""
    instance, ranges = view.instance, {}
    needs = sorted({need for visit in instance.listed or () for need in visit.needs})
    for need in needs:
        if (pool := instance.pool_of(need)) is not None:
            loads = [view.loads[member] for member in instance.members(need)]
            ranges[pool] = min(loads), max(loads)
    widest = sorted(ranges, key=lambda pool: ranges[pool][0] - ranges[pool][1])[:MAX_POOLS]
    parts = []
    for pool in sorted(widest):
        least, most = map(instance.time, ranges[pool])
        lengths = ("" if least == most else f"{plain(least)} to ") + view.words.duration(most)
        each = " each" if len(instance.pools[pool].members) > 1 else ""
        parts.append(f"{view.words.title('pool', pool)}: {lengths}{each}.")
    if len(ranges) > MAX_POOLS:
        parts.append(f"These are the least even of {len(ranges):,} pools.")
    return " ".join(parts)


def _gaps(view: Overview) -> str:
    idle, words = gaps(view.instance, view.solution), view.words
    if not idle:
        return ""
    machine = max(idle, key=idle.__getitem__)
    names = in_words([words.name("machine", each) for each in idle])
    if not idle[machine]:
        return f"There are no gaps between the visits to {names}."
    longest, total = (
        words.duration(view.instance.time(k)) for k in (idle[machine], sum(idle.values()))
    )
    who = words.title("machine", machine)
    if len(idle) == 1:
        return f"{who} is idle between visits for {longest} in all."
    return (
        f"{who} is idle the longest between visits, {longest} in all. "
        f"The gaps of {names} add up to {total}."
    )

"""The part of the summary that is about requests. No sentence says more than is proven."""

from collections import Counter

from .._analysis.findings import Findings
from .._base.errors import counted
from .._base.numbers import money
from .._base.phrases import in_words
from .._model import tally
from .overview import Overview

MAX_NAMED = 3


def request_facts(view: Overview, findings: Findings) -> list[tuple[str, str]]:
    return [
        ("By rank", _by_rank(view)),
        ("Minimum", _minimum(view)),
        ("Left out", _left_out(view)),
        ("One more copy", _one_more_copy(view, findings)),
        ("Longer hours", _longer_hours(view, findings)),
        ("A longer day", _longer_day(view, findings)),
    ]


def _by_rank(view: Overview) -> str:
    counts = view.by_rank().items()
    parts = [f"Rank {rank}: {fit:,} of {asked:,}." for rank, (fit, asked) in counts]
    return " ".join(parts) if len(parts) > 1 else ""


def _minimum(view: Overview) -> str:
    return " ".join(filter(None, [_minimum_of_jobs(view), _minimum_of_machines(view)]))


def _minimum_of_jobs(view: Overview) -> str:
    lacking = tally.lacking_visits(view.instance, view.solution)
    if not lacking:
        is_in_doubt = view.plan.left_out and view.terms.min_visits
        return "Everyone gets their minimum number of visits." if is_in_doubt else ""
    if not view.terms.min_visits:
        names = [view.words.name("job", job) for job in lacking]
        return f"There is no visit for {in_words(names, 8)}."
    got = tally.visits_by_job(view.instance, view.solution)
    return f"There are too few visits for {_short(view, 'job', lacking, got)}."


def _minimum_of_machines(view: Overview) -> str:
    if not view.terms.min_visitors:
        return ""
    lacking = tally.lacking_visitors(view.instance, view.solution)
    if not lacking:
        return f"No {view.words.nouns['machine'].singular} has too few visitors."
    got = tally.visitors_by_machine(view.solution)
    return f"There are too few visitors for {_short(view, 'machine', lacking, got)}."


def _short(view: Overview, owner: str, lacking: dict[int, int], got: Counter[int]) -> str:
    names = [
        f"{view.words.name(owner, at)} ({got[at]} of {got[at] + count})"
        for at, count in lacking.items()
    ]
    return in_words(names, 8)


def _left_out(view: Overview) -> str:
    """The machines and pools that turn the most requests away. A request counts for its first."""
    visits, fixed = view.instance.visits(), view.instance.fixed_ranks
    asked = Counter(visit.needs[0] for at, visit in enumerate(visits) if visit.rank or at in fixed)
    left_out = Counter(visits[at].needs[0] for at, _ in view.solution.left_out)
    named = dict(left_out.most_common(MAX_NAMED))
    parts = [
        f"{count:,} of {counted(asked[at], 'request')} for {view.words.source(at)}"
        for at, count in named.items()
    ]
    if rest := left_out.total() - sum(named.values()):
        parts.append(counted(rest, "other request"))
    return f"{in_words(parts)}." if parts else ""


def _one_more_copy(view: Overview, findings: Findings) -> str:
    if findings.one_more_copy is None:
        return ""
    machine, gain = findings.one_more_copy
    price, problem = view.problem.prices[machine], view.problem
    sentence = _what_if(f"there were one more copy of {view.words.name('machine', machine)}", gain)
    if price is not None and view.plan.rented[machine] < problem.rentable[machine]:
        return f"{sentence} It costs {money(price)} to rent."
    return sentence


def _longer_hours(view: Overview, findings: Findings) -> str:
    trial, words = findings.longer_hours, view.words
    if trial is None:
        return ""
    name, until = words.name("machine", trial.machine), words.time(trial.until, is_end=True)
    more = words.duration(view.instance.time(trial.steps))
    sentence = _what_if(f"{name} had {more} more (until {until})", trial.gain)
    if trial.closing is None or not trial.gain:
        return sentence
    jobs, closing = words.nouns["job"].plural, words.time(trial.closing, is_end=True)
    return f"{sentence} This assumes that {jobs} who can stay until {closing} can stay longer."


def _longer_day(view: Overview, findings: Findings) -> str:
    if findings.longer_day is None:
        return ""
    steps, gain = findings.longer_day
    return _what_if(f"the day ended {view.words.duration(view.instance.time(steps))} later", gain)


def _what_if(condition: str, gain: int) -> str:
    if gain:
        return f"If {condition}, {counted(gain, 'more request')} would fit."
    return f"A short search found room for no more requests if {condition}."

"""Requests and planning again, against every choice, timetable and rental of tiny events."""

import pickle

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.sites import event
from openshop import InfeasibleError, InputError, Problem, check, solve
from openshop._plan import solution_of
from openshop._solvers.whole import budgets, proofs
from openshop._solvers.whole.state import Outcome
from tests.enumeration import Event, events

RANKED = slice(0, 6)  # The part of a score that `optimal` speaks of.
EVEN, FINISH = slice(0, 7), 7


def built(arguments):
    try:
        return Problem(**arguments)
    except InputError as error:
        assert str(error).startswith("fixed:")
        assume(False)


def starts_of(plan):
    return {(k.job, k.machine): k.start for k in plan.segments}


def solved(problem, scores, **options):
    """None where there is rightly no plan."""
    try:
        plan = solve(problem, **options)
    except InfeasibleError as error:
        assert not (scores and error.proven), error
        assert not scores or options.get("effort") == 0
        assert "ranks=1" in str(error) or not error.proven
        return None
    verdict = check(problem, plan)
    assert verdict, verdict
    assert not plan.left_out or "no other request could still be added" in verdict.message
    return plan


def assert_claims_hold(plan, own, scores):
    best, gap = min(scores), solution_of(plan).gap
    if plan.optimal:
        assert own[RANKED] == best[RANKED]
    elif gap:
        at = {"lost": 0, "moved": 1, "shortfall": 2, "rank": 2 + gap.rank}[gap.aim]
        assert own[:at] == best[:at]
        assert own[at] - best[at] <= gap.size
    assert plan.lower_bound <= min(k[FINISH] for k in scores if k[EVEN] == own[EVEN])


@given(events(), st.sampled_from([None, None, 0]))
def test_each_aim_in_its_order(arguments, effort):
    event = Event(problem := built(arguments))
    scores = [event.score(*each) for each in event.plans()]
    if plan := solved(problem, scores, effort=effort):
        own = event.score(starts_of(plan), plan.rented)
        assert_claims_hold(plan, own, scores)
        assert effort == 0 or (own, plan.optimal) == (min(scores), True)
        assert plan.shortfall == own[2]
        assert sum(plan.granted) + len(plan.left_out) == sum(map(bool, event.rank.values()))
        assert pickle.loads(pickle.dumps(plan)) == plan


@given(events(6), st.sampled_from([None, 0]))
def test_nothing_could_be_added_and_every_reason_is_true(arguments, effort):
    event = Event(problem := built(arguments))
    plan = solved(problem, list(event.plans()), effort=effort)
    for job, machine, rank, reason in plan.left_out if plan else ():
        pair, starts = (job, machine), starts_of(plan)
        assert rank == event.rank[pair]
        assert not event.openings(starts, pair, plan.rented)
        free = [
            k for k in event.starts(pair) if event.machine_is_free(starts, pair, k, plan.rented)
        ]
        facts = {
            "no hours in common": not event.starts(pair),
            "reached the limit": event.is_at_a_limit(starts, pair),
            "is full": not free,
            "whenever": free and not any(event.job_is_free(starts, pair, k) for k in free),
        }
        assert [bool(fact) for words, fact in facts.items() if words in reason] == [True]


@given(events(), st.data())
def test_the_checker_names_just_what_could_be_added(arguments, data):
    event = Event(problem := built(arguments | {"copies": 1, "rentable": 0}))
    plans = list(event.plans())
    assume(plans)
    starts, rented = data.draw(st.sampled_from(plans))
    verdict = check(problem, [(*pair, 0, k, event.length[pair]) for pair, k in starts.items()])
    assert verdict, verdict
    for pair in event.length.keys() - starts.keys():
        name = f"{problem.jobs[pair[0]]} on {problem.machines[pair[1]]} at"
        assert (name in verdict.message) == bool(event.openings(starts, pair, rented))


CHANGES = st.sampled_from(["job_hours", "machine_hours", "end", "max_visits", "ranks", "copies"])


@given(
    events(),
    st.integers(3, 6),
    st.sets(CHANGES, max_size=2),
    st.sampled_from([None, None, 1, 2]),
    st.sampled_from([None, 0]),
)
def test_the_fewest_changes(arguments, end, keys, now, effort):
    visits = arguments["durations"]
    late = {job: dict(list(row.items())[: 1 + (job == "A")]) for job, row in visits.items()}
    early = {
        key: {
            job: {m: v for m, v in row.items() if m in late[job]}
            for job, row in arguments[key].items()
        }
        for key in ("ranks", "fixed")
    }
    try:
        previous = solve(built(arguments | early | {"durations": late}), effort=0)
    except InfeasibleError:
        assume(False)
    changes = {
        "job_hours": {"A": [(1, 5)]},
        "machine_hours": {"x": [(2, 6)]},
        "end": end,
        "max_visits": 1,
        "ranks": 1,
        "copies": 2,
    }
    problem, had = built(arguments | {key: changes[key] for key in keys}), starts_of(previous)
    event = Event(problem, {pair: k for pair, k in had.items() if k < (now or 0)}, now or 0)
    spent = list(previous.rented)
    scores = [event.score(*each, had) for each in event.plans(spent)]
    if plan := solved(problem, scores, previous=previous, now=now, effort=effort):
        own = event.score(starts := starts_of(plan), plan.rented, had)
        assert_claims_hold(plan, own, scores)
        assert effort == 0 or own == min(scores)
        differing = {k for k in had.keys() | starts.keys() if had.get(k) != starts.get(k)}
        assert set(plan.changes) == {(*k, had.get(k), starts.get(k)) for k in differing}
        assert check(problem, list(plan.segments), previous=previous, now=now)
        assert pickle.loads(pickle.dumps(plan)).changes == plan.changes


@pytest.mark.parametrize(("people", "hosts"), [(36, 14), (50, 21)])
def test_the_finish_is_searched_while_the_choice_is_open(people, hosts):
    """Each has half of the hosts to choose from, and a limit. The load can be spread evenly."""
    durations = {
        f"P{job}": {f"H{(job + k * k) % hosts}": 10 for k in range(hosts)} for job in range(people)
    }
    plan = solve(problem := Problem(durations, ranks=1, max_visits=5, end=240))
    assert check(problem, plan) and plan.granted == (5 * people,)
    assert plan.makespan == plan.lower_bound == 10 * -(-5 * people // hosts)


def test_a_retry_beside_the_proof_can_meet_the_bound(monkeypatch):
    monkeypatch.setattr(budgets, "REQUESTS", 0)
    monkeypatch.setattr(proofs, "improve", lambda *_, **__: Outcome())
    problem = event(40, "ranked", 2)
    assert solve(problem).optimal and not solve(problem, effort=0).optimal


def test_a_deadline_takes_requests_as_required():
    problem = Problem([[2], [2]], ranks=1, end=3, prices=[5])
    assert len(solve(problem).left_out) == 1
    with pytest.warns(UserWarning, match="requests count as required"):
        plan = solve(problem, deadline=3)
    assert (plan.cost, plan.left_out) == (5, ())

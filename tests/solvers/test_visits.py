"""Pools, panels, rests and days, with every other rule, against every plan of tiny sites."""

import pickle
from collections import defaultdict

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from openshop import DeadlineError, InfeasibleError, check, curve, solve
from openshop._plan import solution_of
from tests.tiny_sites import HOURS, RANDOMS, RESTS, accepted, sites
from tests.visit_enumeration import OPEN_END, Site, Stay

RANKED, EVEN = slice(0, 4), slice(0, 5)  # What `optimal` speaks of, and what precedes the finish.
EFFORTS = st.sampled_from([None, None, 0])
FEWER = settings(max_examples=settings().max_examples // 2)


def stays_of(plan):
    jobs, machines = plan.problem.jobs, plan.problem.machines
    copy = {(jobs[k.job], machines[k.machine], k.start): k.copy for k in plan.segments}
    return tuple(
        Stay(
            k.visit,
            k.start,
            k.start + k.duration,
            k.machines,
            tuple(copy[k.job, machine, k.start] for machine in k.machines),
        )
        for k in plan.visits
    )


def rental_of(problem, plan):
    return dict(zip(problem.machines, plan.rented, strict=True))


def rests_of(plan):
    rests = defaultdict(list)
    for k in plan.rests:
        rests[k.job or (k.machine, k.copy)].append((k.start, k.start + k.duration))
    return rests


def solved(problem, site, plans, **options):
    """A plan that both judges accept, or None where there is rightly none."""
    has_end = site.given["end"] or site.given["days"] or "deadline" in options
    try:
        plan = solve(problem, **options)
    except InfeasibleError as error:
        assert not (plans and error.proven), error
        assert error.proven or options.get("effort") == 0
        return None
    verdict = check(problem, plan)
    assert verdict, verdict
    assert not plan.left_out or "no other request could still be added" in verdict.message
    if not has_end and plan.makespan > OPEN_END:
        assert not plans or options.get("effort") == 0
        return None
    stays, rests = stays_of(plan), rests_of(plan)
    assert set(stays) in map(set, plans)
    waiting = 0
    for owner, due, own in site.owners(stays, rental_of(problem, plan)):
        assert sorted(rests[owner]) in map(sorted, site.ways_to_rest(due, own, owner))
        waiting += site.idle(owner, own, rests[owner]) if isinstance(owner, str) else 0
    assert plan.waiting == waiting
    assert pickle.loads(pickle.dumps(plan)) == plan
    return plan


def score_of(site, plan):
    return site.score(stays_of(plan), rental_of(plan.problem, plan))


def assert_claims_hold(site, plans, plan):
    own, scores = score_of(site, plan), list(map(site.score, plans))
    best, gap = min(scores), solution_of(plan).gap
    assert plan.shortfall == own.shortfall
    assert plan.lower_bound <= min(k.finish for k in scores if k[EVEN] == own[EVEN])
    if plan.optimal:
        assert own[RANKED] == best[RANKED]
        assert own.finish == best.finish or any("rank" in visit for visit in site.visits)
    elif gap:
        ours, least = ((*k[:3], *k.left_out) for k in (own, best))
        at = {"lost": 0, "moved": 1, "shortfall": 2, "rank": 2 + gap.rank}[gap.aim]
        assert ours[:at] == least[:at] and ours[at] - least[at] <= gap.size


def assert_is_best(site, plans, plan, key=tuple):
    stays, rests, scores = stays_of(plan), rests_of(plan), list(map(site.score, plans))
    best = min(scores, key=key)
    assert score_of(site, plan) == best
    assert plan.optimal
    owners = site.owners(stays, rental_of(plan.problem, plan))
    idle = sum(site.idle(owner, own, rests[owner]) for owner, _, own in owners)
    equals = [other for other, score in zip(plans, scores, strict=True) if score == best]
    # A visit that stays need not swap its copies for less waiting.
    swaps = {k for other in equals for k in other if site.is_unmoved(k)} - {*site.previous, *stays}
    least = min(site.least_idle(other) for other in equals if swaps.isdisjoint(other))
    if any(site.rested.values()):  # To put a rest back may cost waiting.
        assert idle == least or not solution_of(plan).is_waiting_least
        idle = site.least_idle(stays)
    assert idle == least


def assert_rests_stay(site, plan):
    """No other way to rest between these visits keeps more of an owner's rests."""
    rests = rests_of(plan)
    for owner, due, own in site.owners(stays_of(plan), rental_of(plan.problem, plan)):
        had = set(site.rested.get(owner, ()))
        ways = site.ways_to_rest(due, own, owner)
        assert not any(had & set(way) > had & set(rests[owner]) for way in ways)


def assert_reasons_hold(site, plan):
    stays, rests, rented = stays_of(plan), rests_of(plan), rental_of(plan.problem, plan)

    def is_resting(owner, stay):
        return any(start < stay.end and stay.start < end for start, end in rests[owner])

    def has_free_machines(stay):
        held = zip(stay.machines, stay.copies, strict=True)
        return site.machines_are_free(stays, stay) and not any(is_resting(k, stay) for k in held)

    def has_a_free_job(stay):
        return site.job_is_free(stays, stay) and not is_resting(site.job(stay), stay)

    def is_below_limits(stay):
        return not any(site.has_most_visitors(stays, machine) for machine in stay.machines)

    causes = solution_of(plan).left_out
    assert {at for at, _ in causes} == set(range(len(site.visits))) - {k.visit for k in stays}
    for (at, cause), request in zip(causes, plan.left_out, strict=True):
        job, choices = site.visits[at]["job"], list(site.choices(at, rented))
        allowed = list(filter(is_below_limits, choices))
        eligible = [stay for stay in allowed if site.keeps_each_time(stays, stay)]
        free = list(filter(has_free_machines, eligible))
        possible = list(filter(has_a_free_job, free))
        facts = {
            "hours": not choices,
            "max_visits": site.has_most_visits(stays, job),
            "max_visitors": not allowed and any(site.has_most_visitors(stays, k) for k in rented),
            "each_time": len(eligible) < len(allowed) and not possible,
            "full": not free,
            "busy": not possible,
            "max_days": len(site.days_of(stays, job)) >= site.given["max_days"].get(job, 99),
        }
        assert facts[cause], request.reason
        assert not any(site.fits(stays, stay) for stay in possible)
        assert request.rank == site.visits[at]["rank"]


@given(sites(), EFFORTS)
@pytest.mark.or_tools
def test_each_aim_in_its_order(arguments, effort):
    problem, site = accepted(arguments), Site(arguments)
    plans = site.plans(arguments.get("budget", 0))
    if plan := solved(problem, site, plans, effort=effort):
        assert_claims_hold(site, plans, plan)
        assert_reasons_hold(site, plan)
        if effort is None:
            assert_is_best(site, plans, plan)


@given(sites(has_requests=True))
def test_every_reason_on_the_waiting_list_is_true(arguments):
    """With every visit a request and little time, many are left out."""
    visits = [{"rank": 1, **visit} if "at" not in visit else visit for visit in arguments["visits"]]
    arguments = arguments | {"visits": visits} | ({"end": 4} if "end" in arguments else {})
    problem, site = accepted(arguments), Site(arguments)
    if plan := solved(problem, site, site.plans(arguments.get("budget", 0)), effort=0):
        assert_reasons_hold(site, plan)


@FEWER
@given(sites(has_requests=False), st.integers(2, OPEN_END))
@pytest.mark.or_tools
def test_a_deadline_gets_the_least_cost(arguments, deadline):
    problem, site = accepted(arguments), Site(arguments)
    every = site.plans()
    plans = [plan for plan in every if site.score(plan).finish <= deadline]
    if plan := solved(problem, site, plans, deadline=deadline):
        assert_is_best(site, plans, plan, key=lambda k: (k.shortfall, k.cost, k))
    elif every and "min_visitors" not in arguments:
        with pytest.raises(DeadlineError) as caught:
            solve(problem, deadline=deadline)
        assert caught.value.earliest == min(site.score(plan).finish for plan in every)


@FEWER
@given(sites(has_requests=False, has_end=True))
@pytest.mark.or_tools
def test_the_curve_has_every_point(arguments):
    arguments = {key: value for key, value in arguments.items() if key != "min_visitors"}
    problem, site, expected = accepted(arguments), Site(arguments), []
    for cost, finish in sorted((k.cost, k.finish) for k in map(site.score, site.plans())):
        if not expected or finish < expected[-1][1]:
            expected.append((cost, finish))
    if not expected:
        with pytest.raises(InfeasibleError):
            curve(problem)
        return
    points = curve(problem)
    assert [point[:2] for point in points] == expected
    assert all(point.optimal for point in points)


def change(random, problem):
    job, machine = random.choice(problem.jobs), random.choice(problem.machines)
    hours, rest = random.choice(HOURS), random.choice(RESTS)[:1]
    options = [
        {"job_hours": {job: hours}},
        {"machine_hours": {machine: hours}},
        {"job_rests": {job: rest}},
        {"machine_rests": {machine: rest}},
        {"changeover": {machine: 1}},
        {"max_visitors": {machine: 1}},
        {"travel": 1},
    ]
    if problem.pools:
        pool = random.choice(sorted(problem.pools))
        options.append({"never": {job: [random.choice(problem.pools[pool])]}})
        options.append({"each_time": {pool: random.choice(["same", "different"])}})
    if problem.days:
        options.append({"max_days": {job: 1}})
    return random.choice(options) | random.choice([{}, *options])


@given(sites(has_end=True), st.sampled_from([None, None, 1, 2, 4]), EFFORTS, RANDOMS)
@pytest.mark.or_tools
def test_the_fewest_changes(arguments, now, effort, random):
    """A visit may be new, and some rules have changed. Labels tell the visits apart."""
    visits = [visit | {"about": f"No. {at}"} for at, visit in enumerate(arguments["visits"])]
    arguments = arguments | {"visits": visits}
    try:
        earlier = solve(accepted(arguments), effort=0)
    except InfeasibleError:
        assume(False)
    if not arguments.get("is_matrix") and random.choice([False, True]):
        arguments["visits"] = [*visits, random.choice(visits) | {"about": "New"}]
    arguments |= change(random, earlier.problem)
    problem, had = accepted(arguments), stays_of(earlier)
    site = Site(arguments, had, now or 0, rental_of(earlier.problem, earlier), rests_of(earlier))
    if not (plans := site.plans(arguments.get("budget", 0))):
        site.backdates = True
        plans = site.plans(arguments.get("budget", 0))
    if plan := solved(problem, site, plans, previous=earlier, now=now, effort=effort):
        assert_claims_hold(site, plans, plan)
        assert_reasons_hold(site, plan)
        assert_rests_stay(site, plan)
        own, new = score_of(site, plan), {k.visit for k in plan.visits} - {k.visit for k in had}
        assert len(plan.changes) == own.lost + own.moved + len(new)
        assert f"loses {own.lost} and moves {own.moved}" in check(problem, plan).message
        if effort is None:
            assert_is_best(site, plans, plan)


@given(sites(has_end=True), st.sampled_from([None, 1, 2, 4]), EFFORTS)
def test_no_rest_moves_if_nothing_changes(arguments, now, effort):
    problem = accepted(arguments)
    assume(problem.job_rests or problem.machine_rests)
    try:
        earlier = solve(problem, effort=0)
    except InfeasibleError:
        assume(False)
    plan = solve(problem, previous=earlier, now=now, effort=effort)
    if not plan.changes:
        assert rests_of(plan) == rests_of(earlier)

"""Listed visits, pools, rests and days. For each rule, a wrong plan that only that rule rejects."""

from types import SimpleNamespace

import pytest
from hypothesis import assume, given, settings

from openshop import InputError, Problem, Visit, check
from openshop._check import needs, rests, rules
from tests.tiny_sites import RANDOMS, accepted, sites
from tests.visit_enumeration import Site, Stay
from tests.write.staffed import by_hand

VISITS = [
    Visit("Ann", ["Staff", "Staff", "Room"], 10),
    Visit("Ann", "Staff", 10),
    Visit("Bo", ["Elm", "Room"], 5),
]
PLAN = [(0, "Ann", ("Oak", "Elm", "Room"), 0, 10), (1, "Ann", ("Ash",), 20, 10)]
PLAN += [(2, "Bo", ("Elm", "Room"), 15, 5)]
POOLS = {"Staff": ["Oak", "Elm", "Ash"]}


def days(first):
    return [f"2027-03-09 9:00-9:{first:02}", "2027-03-11 9:00-10:00"]


def site(visits=VISITS, **terms):
    return Problem(visits=visits, **{"pools": POOLS, **terms})


def stated(rows=PLAN, resting=(), **changes):
    """A change such as `v1=("Oak",), 20, 10` replaces the machines and the times of a visit."""
    rows = [(*row[:2], *changes.get(f"v{row[0]}", row[2:])) for row in rows]
    visits = [_record("visit job machines start duration", row) for row in rows]
    taken = [_record("job machine copy start duration", row) for row in resting]
    return SimpleNamespace(visits=visits, rests=taken)


def _record(fields, row):
    return SimpleNamespace(**dict(zip(fields.split(), row, strict=True)))


def with_last(**fields):
    return [*VISITS[:2], Visit("Bo", ["Elm", "Room"], 5, **fields)]


OAK = {"machine_rests": {"Oak": [(5, 0, 30)]}}
WRONG = [
    (
        "_has_no_visit_twice",
        {},
        stated([*PLAN, (*PLAN[2][:3], 40, 5)]),
        "already taken place at 15",
    ),
    ("_has_the_required_visits", {}, stated(PLAN[:2]), "Bo on Elm and Room (visit 3) is required"),
    ("_gives_visits_their_length", {}, stated(v1=(("Ash",), 20, 9)), "must last 10"),
    ("_has_a_machine_for_each_need", {}, stated(v2=(("Elm",), 15, 5)), "1 machine, but needs 2"),
    ("_meets_each_need", {}, stated(v1=(("Room",), 20, 10)), "where it needs a member of Staff"),
    ("_meets_each_need", {}, stated(v2=(("Oak", "Room"), 15, 5)), "has Oak where it needs Elm"),
    (
        "_holds_different_machines",
        {"copies": {"Oak": 2}},
        stated(v0=(("Oak", "Oak", "Room"), 0, 10)),
        "has Oak for 2 needs",
    ),
    ("_gives_no_barred_member", {"never": {"Ann": ["Ash"]}}, stated(), "Ann must never get"),
    (
        "_keeps_each_time",
        {"each_time": {"Staff": "different"}},
        stated(v1=(("Elm",), 20, 10)),
        "a different member of Staff each time, but visit 1 has Elm",
    ),
    (
        "_keeps_each_time",
        {"visits": [VISITS[1]] * 2, "each_time": {"Staff": "same"}},
        stated([(0, "Ann", ("Oak",), 0, 10), PLAN[1]]),
        "the same member of Staff each time, but visit 1 has Oak",
    ),
    ("_has_one_visit_at_a_time", {}, stated(v1=(("Ash",), 9, 10)), "overlaps visit 1"),
    ("_keeps_hours", {"visits": with_last(hours=[(0, 19)])}, stated(), "hours of that visit"),
    ("_keeps_hours", {"machine_hours": {"Room": [(0, 19)]}}, stated(), "hours of Room"),
    ("_keeps_fixed_starts", {"visits": with_last(at=16)}, stated(), "fixed to start at 16"),
    ("_leaves_changeovers", {"changeover": {"Room": 6}}, stated(), "changeover of 6 on Room"),
    ("_keeps_limits", {"max_visitors": {"Room": 1}, "visits": with_last(rank=1)}, stated(), "is 1"),
    (
        "_leaves_travel",
        {"places": {"Room": "North"}, "travel_between": {"North": {"Ash": 11}}},
        stated(),
        "follows Room with a gap of 10, but travel takes 11",
    ),
    (
        "_keeps_the_order",
        {"places": {"Room": "North"}, "travel_between": 1, "order": [("Staff", "Room")]},
        stated(),
        "out of order: Staff comes first",
    ),
    ("_spans_no_night", {"days": days(25)}, stated(), "past the end of day 1 at 25"),
    ("_keeps_max_days", {"days": days(20), "max_days": 1}, stated(), "Ann comes on 2 days"),
    (
        "_leaves_room_to_rest",
        {"job_rests": {"Ann": [(11, 0, 35)]}},
        stated(),
        "Ann has no room for the rest of 11 between 0 and 35",
    ),
    (
        "_leaves_room_to_rest",
        {"job_rests": {"Ann": [(6, 0, 30), (5, 0, 30)]}},
        stated(),
        "no room for all 2 rests",
    ),
    (
        "_leaves_room_to_rest",
        {"job_rests": {"Ann": [(6, 0, 30)]}, "days": days(15)},
        stated(),
        "Ann has no room",
    ),
    (
        "_states_the_rests_that_are_due",
        OAK,
        stated(resting=[(None, "Oak", 0, 26, 5)]),
        "the rest of Oak from 26 to 31 is not the rest of 5 between 0 and 30",
    ),
    ("_states_the_rests_that_are_due", OAK, stated(resting=[(None, "Oak", 0, 20, 4)]), "is not"),
    (
        "_states_the_rests_that_are_due",
        {"job_rests": {"Bo": [(5, 0, 10), (5, 20, 30)]}},
        stated(resting=[("Bo", None, None, 0, 5)]),
        "Bo lacks the rest of 5 between 20 and 30",
    ),
    (
        "_rests_within_a_day",
        OAK | {"days": days(15)},
        stated(resting=[(None, "Oak", 0, 12, 5)]),
        "does not lie within one day",
    ),
    (
        "_takes_one_rest_at_a_time",
        {"job_rests": {"Bo": [(5, 0, 15), (5, 0, 15)]}},
        stated(resting=[("Bo", None, None, 0, 5), ("Bo", None, None, 4, 5)]),
        "overlaps the one that ends at 5",
    ),
    (
        "_has_no_visit_in_a_rest",
        OAK,
        stated(resting=[(None, "Oak", 0, 9, 5)]),
        "overlaps the rest of Oak from 9 to 14",
    ),
]


@pytest.mark.parametrize(("rule", "terms", "plan", "message"), WRONG)
def test_only_its_own_rule_rejects_a_wrong_plan(rule, terms, plan, message, monkeypatch):
    verdict = check(site(**terms), plan)
    assert not verdict and message in verdict.message
    [module] = [module for module in (needs, rules, rests) if hasattr(module, rule)]
    monkeypatch.setattr(module, rule, lambda *_: None)
    assert check(site(**terms), plan)


@pytest.mark.parametrize(
    "terms",
    [
        {"never": {"Bo": ["Elm"]}},  # Bo needs Elm by name.
        {"days": days(15), "travel": 30, "changeover": 30},  # The night is long enough.
        {"job_rests": {"Ann": [(10, 0, 30)]}, "travel": 10},
        {"job_rests": {"Ann": [(10, 0, 40), (10, 5, 20)]}, "end": 30},
        {"machine_rests": {"Room": [(5, 0, 20)]}, "changeover": {"Room": 5}},
        {"order": [("Staff", "Room")]},  # Without a place, the room doesn't say where a visit is.
    ],
)
def test_what_the_rules_allow(terms):
    verdict = check(site(**terms), stated())
    assert verdict, verdict


def test_a_named_member_counts_as_its_pool_for_the_order():
    problem = site([Visit("Ann", "Oak", 5), Visit("Ann", "Room", 5)], order=[("Room", "Staff")])
    plan = stated([(0, "Ann", ["Oak"], 0, 5), (1, "Ann", ["Room"], 5, 5)])
    assert "Room comes first" in check(problem, plan).message


def test_rests_need_not_come_in_the_order_of_their_spans():
    problem = site(job_rests={"Bo": [(3, 0, 14), (5, 1, 6)]})
    assert check(problem, stated())
    problem = site(job_rests={"Bo": [(5, 0, 14), (5, 0, 6)]})
    assert check(problem, stated(resting=[("Bo", None, None, 0, 5), ("Bo", None, None, 9, 5)]))


def test_the_bound_knows_of_nights_and_of_pools_that_overlap():
    problem = Problem([[5, 5]], travel=9, days=days(5))
    assert "at most 2 above" in check(problem, [(0, 0, 0, 0, 5), (0, 1, 0, 7, 5)]).message
    pools = {"Few": ["Oak"], "Staff": ["Oak", "Elm"]}
    problem = site([Visit("Ann", "Few", 5), Visit("Bo", "Staff", 5)], pools=pools)
    plan = stated([(0, "Ann", ["Oak"], 0, 5), (1, "Bo", ["Oak"], 5, 5)])
    assert "at most 5 above" in check(problem, plan).message


def test_a_request_could_not_be_added_during_a_machines_rest():
    problem = site([Visit("Ann", "Oak", 5, rank=1)], machine_rests={"Oak": [(5, 0, 5)]}, end=10)
    assert "(visit 1) at 5 could still be added" in check(problem, []).message


def test_the_past_may_exceed_the_days_and_take_the_room_of_a_stated_rest():
    previous = by_hand(site(days=days(15)), {at: (start, k) for at, _, k, start, _ in PLAN})
    problem = site(days=days(15), max_days=1, machine_rests={"Oak": [(5, 0, 12), (5, 20, 30)]})
    verdict = check(problem, stated(resting=[(None, "Oak", 0, 20, 5)]), previous=previous, now=21)
    assert verdict, verdict


def test_each_copy_rests():
    problem = Problem([[5], [5]], copies=2, machine_rests={"1": [(5, 0, 10)]})
    assert check(problem, [(0, 0, 0, 0, 5), (1, 0, 1, 5, 5)])
    verdict = check(problem, [(0, 0, 1, 0, 5), (1, 0, 1, 5, 5)])
    assert not verdict and "copy 2 of machine 1 has no room" in verdict.message


def test_the_shortfall_has_what_machines_lack():
    assert "the shortfall is 3" in check(site(min_visitors={"Oak": 3, "Ash": 2}), stated()).message


def segments_of(problem, rows=PLAN):
    return [
        (problem.jobs.index(job), problem.machines.index(machine), 0, start, duration)
        for _, job, machines, start, duration in rows
        for machine in machines
    ]


def test_bare_segments_are_recognised_in_any_order():
    problem = site()
    assert check(problem, segments_of(problem)[::-1]).message.endswith("3 visits")
    assert "fits none of the visits" in check(problem, segments_of(problem)[1:]).message


def test_bare_segments_stand_for_the_most_wanted_visits():
    problem = site([Visit("Ann", "Oak", 5, rank=1), Visit("Ann", "Staff", 5)])
    verdict = check(problem, segments_of(problem, [(0, "Ann", ["Oak"], 0, 5)]))
    assert verdict and "it grants 0 of 1 request" in verdict.message


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (PLAN[:2], "the segment at 15 belongs to none of the visits"),
        ([*PLAN[:2], (*PLAN[2][:3], 16, 5)], "but the segments don't have that"),
        ([*PLAN[:2], (3, *PLAN[2][1:])], "Bo has visit 4, but the problem has 3 visits"),
        ([*PLAN[:2], (1, *PLAN[2][1:])], "visit 2 is of Ann, but the plan gives it to Bo"),
        ([*PLAN[:2], (2, "Bo", (), 15, 5)], "has no machine"),
        ([*PLAN[:2], (2, "Bo", ("Yew",), 15, 5)], "no machine named 'Yew'"),
        ([*PLAN[:2], (*PLAN[2][:3], "x", 5)], "visit 3 of Bo: the start 'x' is not a number"),
    ],
)
def test_visits_and_segments_must_agree(rows, message):
    plan = SimpleNamespace(visits=stated(rows).visits, segments=segments_of(site()))
    verdict = check(site(), plan)
    assert not verdict and message in verdict.message


@pytest.mark.parametrize("parts", [{"visits": [1]}, {"visits": stated().visits, "rests": [1]}])
def test_what_is_no_record_is_an_error(parts):
    with pytest.raises(InputError, match="must each have"):
        check(site(), SimpleNamespace(**parts))


@pytest.mark.parametrize(
    ("changes", "plan", "message"),
    [
        ({}, stated(v1=(("Oak",), 20, 10)), "it loses 0 and moves 1"),
        ({}, stated(v0=(("Elm", "Oak", "Room"), 0, 10)), "it loses 0 and moves 0"),
        ({"never": {"Ann": ["Oak"]}}, stated(), "is valid"),
        ({"machine_rests": {"Oak": [(5, 0, 12)]}}, stated(), "is valid"),
        ({"machine_rests": {"Elm": [(6, 0, 20)]}}, stated(), "Elm has no room"),
        ({"each_time": {"Staff": "different"}}, stated(v1=(("Oak",), 20, 10)), "visit 1 has Oak"),
        ({"days": days(15), "max_days": 1}, stated(), "Ann comes on 2 days"),
        ({}, stated(v0=(("Oak", "Ash", "Room"), 0, 10)), "began at 0, and must stay as it was"),
        ({"pools": {"Staff": ["Elm", "Ash"]}}, stated(), "is valid"),
        ({"pools": {"Staff": ["Elm", "Ash"]}}, stated(v1=(("Oak",), 20, 10)), "needs a member"),
    ],
)
def test_planning_again_exempts_the_past_and_counts_it(changes, plan, message):
    previous = by_hand(site(), {at: (start, names) for at, _, names, start, _ in PLAN})
    verdict = check(site(**changes), plan, previous=previous, now=1)
    assert message in verdict.message


def claim_of(problem, site, plan):
    rows = [(k.visit, site.job(k), k.machines, k.start, k.end - k.start) for k in plan]
    segments = [
        (problem.jobs.index(site.job(k)), problem.machines.index(m), copy, k.start, k.end - k.start)
        for k in plan
        for m, copy in zip(k.machines, k.copies, strict=True)
    ]
    return SimpleNamespace(visits=stated(rows).visits, segments=segments)


@settings(max_examples=settings().max_examples // 2)
@given(sites(has_end=True), RANDOMS)
def test_a_changed_plan_is_judged_as_the_enumeration_does(arguments, random):
    problem, site = accepted(arguments), Site(arguments)
    plans = site.plans(arguments.get("budget", 0))
    assume(plans)
    plan = random.choice(plans)
    valid = set(map(frozenset, plans))
    for at, visit in enumerate(site.visits):
        others = [stay for stay in plan if stay.visit != at]
        machines = tuple(random.choice(site.pools.get(need, [need])) for need in visit["needs"])
        copies = tuple(random.choice([0, 0, 0, 1]) for _ in machines)
        for start in range(site.end):
            changed = [*others, Stay(at, start, start + visit["duration"], machines, copies)]
            verdict = check(problem, claim_of(problem, site, changed))
            assert verdict.ok == (frozenset(changed) in valid), verdict


@given(sites(has_requests=True), RANDOMS)
def test_the_verdict_names_just_what_could_be_added(arguments, random):
    """Rests that can't move leave no doubt about where they are."""
    arguments = {key: value for key, value in arguments.items() if key not in ("copies", "prices")}
    for key in {"job_rests", "machine_rests"} & arguments.keys():
        pinned = {
            k: [(size, at, at + size) for size, at, _ in v] for k, v in arguments[key].items()
        }
        arguments[key] = pinned
    problem, site = accepted(arguments | {"is_matrix": False}), Site(arguments)
    plans = site.plans()
    assume(plans and any("rank" in visit for visit in site.visits))
    plan = random.choice(plans)
    verdict = check(problem, claim_of(problem, site, plan))
    assert f"the shortfall is {site.score(plan).shortfall};" in verdict.message
    larger = [{*other} - {*plan} for other in plans if {*other} > {*plan}]
    addable = {stay.visit for more in larger if len(more) == 1 for stay in more}
    assert addable == {at for at in range(5) if f"(visit {at + 1}) at" in verdict.message}

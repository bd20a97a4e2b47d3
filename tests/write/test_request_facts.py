"""What the summary says of requests and of each aim, held against enumeration."""

import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from openshop import InfeasibleError, InputError, Plan, Problem, solve
from openshop._model.solution import Gap
from openshop._plan import solution_of
from openshop._problem import changed
from tests.enumeration import Event, events
from tests.write.summaries import facts

# Where each aim stands in a score of the enumeration.
LOST, MOVED, SHORTFALL, SHARE, FINISH, COST = 0, 1, 2, 6, 7, 8
CLAIMS = {
    "cancels fewer": LOST,
    "moves fewer": MOVED,
    "comes closer": SHORTFALL,
    "leaves fewer": SHORTFALL,
    "more requests,": SHARE - 1,
}
EVENING = {name: {"Oak": 10} for name in ("Ann", "Bo", "Cy", "Di", "Ed")}


def starts_of(plan):
    return {(k.job, k.machine): k.start for k in plan.segments}


@given(events(), st.sampled_from([None, 0]), st.booleans())
def test_what_is_said_to_be_proven_is_true(arguments, effort, is_again):
    try:
        problem, previous = Problem(**arguments), None
        if is_again:
            previous = solve(problem, effort=0)
            problem = changed(problem, machine_hours={"x": [(2, 6)]})
        plan = solve(problem, effort=effort, previous=previous)
    except (InputError, InfeasibleError):
        assume(False)
    event, had = Event(problem), previous and starts_of(previous)
    scores = [event.score(*each, had) for each in event.plans(previous and list(previous.rented))]
    own, said = event.score(starts_of(plan), plan.rented, had), facts(plan)
    proven, doubts = said.get("Proven", ""), said.get("Not proven", "")
    for words, aim in CLAIMS.items():
        assert words not in proven or own[: aim + 1] == min(scores)[: aim + 1]
    as_good = [score for score in scores if score[:FINISH] == own[:FINISH]]
    if "finishes sooner" in proven:
        assert own[FINISH] == min(as_good)[FINISH]
    if "No cheaper" in proven:
        assert own[COST] == min(k[COST] for k in as_good if k[FINISH] <= own[FINISH])
    assert not plan.segments or ("finishes sooner" in proven) != ("finish sooner" in doubts)
    assert not plan.left_out or "more requests," in proven or "A better plan might" in doubts


@pytest.mark.or_tools
def test_an_unproven_finish_or_cost_is_named_beside_a_proven_choice():
    problem = Problem(EVENING, ranks=1, end=20, start="9:00", prices=3, budget=3)
    solution = solution_of(solve(problem))._replace(lower_bound=10, is_cheapest=False)
    said = facts(Plan(problem, solution, None))
    assert said["Proven"] == (
        "No plan leaves fewer people without a visit. "
        "No plan fits more requests, unless it leaves more people without a visit."
    )
    assert said["Not proven"].startswith(
        "A plan within the budget that serves everyone as well might finish sooner, but not "
        "before 10. A cheaper rental might do as well. A higher"
    )


@pytest.mark.parametrize(
    ("gap", "proven", "doubt"),
    [
        (Gap("lost", 1), [], "save 1 more visit from being cancelled."),
        (Gap("moved", 2), [], "save up to 2 more visits from being moved."),
        (Gap("shortfall", 2), [], "give up to 2 more visits to those who have too few."),
        (Gap("rank", 1, 1), [], "fit 1 more request of rank 1."),
        (Gap("rank", 3, 2), ["of rank 1,"], "fit up to 3 more requests of rank 2."),
    ],
)
@pytest.mark.or_tools
def test_a_gap_ends_the_claims_about_the_choice(gap, proven, doubt):
    problem = Problem({"Ann": {"Oak": 5, "Elm": 5}}, ranks={"Ann": {"Oak": 1, "Elm": 2}}, end=5)
    said = facts(Plan(problem, solution_of(solve(problem))._replace(gap=gap), None))
    assert said["Not proven"].startswith(f"A better plan might {doubt} A higher")
    assert re.findall("fits more requests ?([^,]*,)", said["Proven"]) == proven


def test_a_host_gets_more_time_and_no_other_host_does():
    visits = EVENING | {name: {"Elm": 10} for name in ("Flo", "Gus")}
    said = facts(solve(Problem(visits, ranks=1, start="9:00", end=10)))
    assert said["Left out"] == "4 of 5 requests for Oak and 1 of 2 requests for Elm."
    assert said["Longer hours"] == (
        "If Oak had 30 minutes more (until 40), 3 more requests would fit. "
        "This assumes that people who can stay until 10 can stay longer."
    )
    assert said["A longer day"] == "If the day ended 30 minutes later, 4 more requests would fit."
    assert "One more copy" not in said


@pytest.mark.parametrize(
    ("rules", "sentence"),
    [
        ({}, "If Oak had 10 time units more (until 30), 1 more request would fit."),
        ({"end": 30}, "If Oak had 10 time units more (until 30), 1 more request would fit."),
        (
            {"end": 90, "job_hours": {name: [(0, 20)] for name in EVENING} | {"Al": [(0, 90)]}},
            "A short search found room for no more requests if Oak had 10 time units more "
            "(until 30).",
        ),
    ],
)
def test_a_host_who_leaves_early_stays_longer(rules, sentence):
    visits = EVENING | {"Al": {"Elm": 10}}
    problem = Problem(visits, ranks=1, machine_hours={"Oak": [(0, 20)]}, **rules)
    assert facts(solve(problem))["Longer hours"] == sentence


@pytest.mark.parametrize(
    ("terms", "ending"), [({"copies": 2}, ""), ({"prices": 7}, " It costs 7 to rent.")]
)
def test_a_copy_is_offered_of_what_has_copies_or_a_price(terms, ending):
    said = facts(solve(Problem(EVENING, ranks=1, end=10, **terms)))
    assert said["One more copy"] == (
        f"If there were one more copy of Oak, 1 more request would fit.{ending}"
    )
    assert "Longer hours" not in said


def test_who_has_too_few_visits():
    visits = {"Ann": {"Oak": 10, "Elm": 10, "Fir": 10}}
    for end, sentence in (
        (10, "There are too few visits for Ann (1 of 2)."),
        (20, "Everyone gets their minimum number of visits."),
    ):
        assert facts(solve(Problem(visits, ranks=1, min_visits=2, end=end)))["Minimum"] == sentence


def test_each_rank_and_every_request_that_is_left_out_is_counted():
    hosts = ["Oak", "Elm", "Fir", "Ash", "Yew"]
    ranks = {"Ann": dict(zip(hosts, [1, 1, 2, 2, 2], strict=True))}
    said = facts(solve(Problem({"Ann": dict.fromkeys(hosts, 10)}, ranks=ranks, end=10)))
    assert said["By rank"] == "Rank 1: 1 of 2. Rank 2: 0 of 3."
    assert said["Left out"].count("1 of 1 request for") == 3
    assert said["Left out"].endswith(" and 1 other request.")


@pytest.mark.or_tools
def test_a_claim_after_planning_again_is_about_plans_that_change_as_little():
    ranks = {"Ann": {"Oak": 2}, "Bo": {"Oak": 1}}
    first = solve(Problem({"Ann": {"Oak": 10}}, end=10))
    visits = {"Ann": {"Oak": 10}, "Bo": {"Oak": 10}}
    proven = facts(solve(Problem(visits, ranks=ranks, end=10), previous=first))["Proven"]
    assert proven.count("it cancels or moves more visits.") == 1
    assert proven.count(", or cancels or moves more visits.") == 1


def test_a_longer_day_keeps_nobody_who_leaves_before_its_end():
    hours = {name: [(0, 10)] for name in ("Ann", "Bo", "Cy", "Di")}
    said = facts(solve(Problem(EVENING, ranks=1, end=20, job_hours=hours)))
    assert said["A longer day"].startswith("A short search found room for no more requests")


def test_hours_that_repeat_daily_are_not_prolonged_past_the_end():
    day = {"start": "9:00", "breaks": ["9:20-9:00"], "end": 20}
    said = facts(solve(Problem(EVENING, ranks=1, machine_hours={"Oak": "9:00-9:20"}, **day)))
    assert "Left out" in said and not {"A longer day", "Longer hours"} & said.keys()

"""What is said of solved problems with pools, rests and days: refusals, reasons and the summary."""

import pytest
from hypothesis import assume, given, settings

from openshop import InfeasibleError, InputError, Problem, Visit, solve
from openshop._model.waiting import gaps
from openshop._plan import solution_of
from openshop._problem import instance_of
from tests.tiny_sites import RANDOMS, accepted, problem_of, sites
from tests.write import summaries
from tests.write.staffed import DAYS
from tests.write.test_calendars import imported
from tests.write.test_staffed import outputs

TUTORS = {"Tutors": ["Eve", "Fay"]}


def lessons(names, needs="Tutors", duration=30, **terms):
    return [Visit(name, needs, duration, **terms) for name in names]


@pytest.mark.parametrize(
    ("visits", "terms", "cause"),
    [
        (
            lessons("ABCDEFGHI"),
            {"days": DAYS},
            "the members of Tutors are needed for 270 minutes in all. With at most 2 of them "
            "booked at a time, their visits don't fit the listed days.",
        ),
        (
            lessons("ABCD"),
            {"end": 60, "machine_rests": {"Eve": [(15, 0, 60)]}},
            "the end of the day at 60, together with the rests of Eve.",
        ),
        (lessons("A"), {"end": 50, "job_rests": {"A": [(10, 15, 35)]}}, "the rests of A"),
        (lessons("ABC", at=0), {}, "don't fit the fixed times."),
        (lessons("ABC", hours=[(0, 40)]), {}, "the hours of single visits"),
        (
            lessons("AB"),
            {"end": 30, "never": {"A": ["Eve"], "B": ["Eve"]}},
            "the visits that can't do without Fay take 60",
        ),
    ],
)
@pytest.mark.or_tools
def test_a_refusal_names_what_is_in_the_way(visits, terms, cause):
    with pytest.raises(InfeasibleError) as caught:
        solve(Problem(visits=visits, pools=TUTORS, **terms))
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("visits", "terms", "reason"),
    [
        (
            lessons("AA", duration=40, rank=1),
            {"days": DAYS, "max_days": 1},
            "A would have to come on another day, and has reached the limit of 1 day",
        ),
        (
            lessons("AAA", rank=1),
            {"end": 200, "each_time": {"Tutors": "different"}},
            "A must have a different member of Tutors each time, which leaves no room",
        ),
        (
            [*lessons("AB"), *lessons("C", rank=1)],
            {"end": 30},
            "no member of Tutors is free for long enough during the hours when C can come",
        ),
        (
            [*lessons("A", "Fay"), *lessons("C", rank=1)],
            {"end": 30, "never": {"C": ["Eve"]}},
            "no eligible member of Tutors is free for long enough during the hours when C can come",
        ),
        (
            [*lessons("A"), *lessons("C", ["Tutors", "Tutors"], rank=1)],
            {"end": 30},
            "2 members of Tutors are never free together for long enough during the hours when C "
            "can come",
        ),
        (
            lessons("ABC", rank=1),
            {"end": 200, "max_visitors": 1},
            "Eve and Fay have reached their limits of visitors",
        ),
        (
            [*lessons("A", "Room"), *lessons("A", rank=1)],
            {"end": 60, "job_rests": {"A": [(10, 0, 60)]}},
            "A is busy or resting whenever a member of Tutors is free",
        ),
    ],
)
def test_the_reasons_on_the_waiting_list(visits, terms, reason):
    plan = solve(Problem(visits=visits, pools=TUTORS, **terms))
    assert [request.reason for request in plan.left_out] == [reason]
    assert outputs(plan).summary.view.waiting_list[0].wanted.endswith("of Tutors")


def test_no_member_is_blamed_for_a_full_pool():
    said = summaries.facts(solve(Problem(visits=lessons("ABC", rank=1), pools=TUTORS, end=30)))
    assert said["Left out"] == "1 of 3 requests for Tutors."
    assert "Longer hours" not in said
    assert said["A longer day"].endswith("1 more request would fit.")


@pytest.mark.parametrize(("until", "is_tried"), [(30, True), (60, False)])
def test_longer_hours_stay_within_a_listed_day(until, is_tried):
    hours = {"Eve": [(0, until)]}
    plan = solve(Problem(visits=lessons("ABC", "Eve", rank=1), days=DAYS, machine_hours=hours))
    said = summaries.facts(plan)
    assert ("Longer hours" in said, "A longer day" in said) == (is_tried, False)


@settings(max_examples=settings().max_examples // 2)
@given(sites())
def test_every_site_is_put_into_whole_sentences(arguments):
    problem = accepted(arguments | ({} if "days" in arguments else {"date": "2027-03-09"}))
    try:
        plan = solve(problem, effort=0.05)
    except InfeasibleError as error:
        sentences = [str(error)]
    else:
        solution, instance = solution_of(plan), instance_of(problem)
        if solution.idle is not None:
            idle = plan.waiting + instance.time(sum(gaps(instance, solution).values()))
            assert idle == instance.time(solution.idle)
        assert all(b"".join(outputs(plan).chunks(k)) for k in ("text", "json", "csv", "xlsx"))
        sentences = [*summaries.facts(plan).values(), *(k.reason for k in plan.left_out)]
    for sentence in sentences:
        assert not any(hole in f" {sentence}" for hole in (" .", " ,", "  ", "None")), sentence


@settings(max_examples=settings().max_examples // 2)
@given(sites(has_requests=True), RANDOMS)
def test_calendars_follow_a_plan_that_is_made_again(arguments, random):
    """One visit goes, and one machine comes late."""
    arguments |= {} if "days" in arguments else {"date": "2027-03-09"}
    problem = accepted(arguments)
    visits = random.sample(arguments["visits"], len(arguments["visits"]) - 1)
    visits.sort(key=arguments["visits"].index)
    late = {random.choice(problem.machines): [(2, None)]}
    changes = {"visits": visits, "machine_hours": late, "is_matrix": False}
    try:
        old = solve(problem, effort=0)
        new = solve(problem_of(arguments | changes), previous=old, effort=0)
    except (InfeasibleError, InputError):
        assume(False)
    expected = {name: own for name, own in imported(new).items() if own}
    shown = {name: own for name, own in imported(old, new).items() if own}
    assert without_rests(shown) == without_rests(expected)


def without_rests(calendars):
    """A previous plan is read without its rests, so one that is gone is not cancelled."""
    rows = ((name, *entry) for name, entries in calendars.items() for entry in entries)
    return sorted(row for row in rows if not row[2].startswith("Rest"))

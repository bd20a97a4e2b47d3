"""What becomes of the rests when planning again."""

import json

import pytest

from openshop import InputError, Problem, Visit, check, solve, write

LUNCH = {"Oak": [(10, 0, 60)]}
CLOCKS = [{"start": "9:00"}, {"start": "9:00", "date": "2027-03-09"}]
FORMS = ["json", "csv", "xlsx", None]


def problem_with(*visits, **rules):
    return Problem(visits=list(visits), **{"machine_rests": LUNCH, "end": 60} | rules)


def resting_at(start, *visits):
    """A plan in which Oak's lunch begins then."""
    return solve(problem_with(*visits, machine_rests={"Oak": [(10, start, start + 10)]}))


def again(problem, previous, now=None):
    plan = solve(problem, previous=previous, now=now)
    assert check(problem, plan)
    return plan


def saved(plan, extension, folder):
    if extension is None:
        return plan
    write(plan, path := folder / f"plan.{extension}")
    return path


def starts(records):
    return [record.start for record in records]


@pytest.mark.parametrize("extension", FORMS)
@pytest.mark.parametrize("clock", CLOCKS)
def test_rests_are_matched_by_name_and_clock_time(extension, clock, tmp_path):
    def problem(opens, closes, **more):
        rests = [(10, opens, closes)]
        visits = [Visit("Ann", "Oak", 10), Visit("Bo", "Elm", 10)]
        rules = {"job_rests": {"Bo": rests}, "machine_rests": {"Oak": rests}, "copies": {"Oak": 2}}
        return Problem(visits=visits, **rules | clock | more)

    previous = saved(solve(problem("9:33", "9:43")), extension, tmp_path)
    plan = again(problem("9:00", "11:00", start="8:40"), previous)
    assert starts(plan.rests) == [53] * 3


@pytest.mark.parametrize("extension", FORMS)
def test_rests_are_matched_by_date(extension, tmp_path):
    def problem(opens, closes, *dates):
        days = [f"2027-03-{day} 9:00-10:00" for day in dates]
        rests = {"Oak": [(10, opens, closes)]}
        return Problem(visits=[Visit("Ann", "Oak", 10)], machine_rests=rests, days=days)

    previous = saved(solve(problem("9:33", "9:43", 16, 18)), extension, tmp_path)
    plan = again(problem("9:00", "10:00", 15, 16, 18), previous)
    assert starts(plan.rests)[1:] == [60 + 33, 120 + 33]


def test_a_rest_under_way_is_not_cut_short():
    ann = Visit("Ann", "Oak", 10)
    plan = again(problem_with(ann, Visit("Bo", "Oak", 10)), resting_at(25, ann), now=30)
    assert starts(plan.rests) == [25]
    assert starts(plan.visits) == [0, 35]


def test_a_rest_that_makes_way_does_not_go_into_the_past():
    ann = Visit("Ann", "Oak", 10)
    plan = again(problem_with(ann, Visit("Bo", "Oak", 20, at=30)), resting_at(35, ann), now=30)
    assert starts(plan.rests) == [50]


def test_a_request_does_not_send_a_rest_into_the_past():
    ann = Visit("Ann", "Oak", 10)
    plan = again(problem_with(ann, Visit("Bo", "Oak", 30, rank=1)), resting_at(35, ann), now=30)
    assert starts(plan.rests) == [35]
    assert len(plan.left_out) == 1


def test_only_the_rest_that_has_to_goes_into_the_past():
    ann, cy = Visit("Ann", "Oak", 10), Visit("Cy", "Elm", 10)
    rests = LUNCH | {"Elm": LUNCH["Oak"]}
    problem = problem_with(ann, cy, Visit("Bo", "Oak", 30), machine_rests=rests)
    plan = again(problem, resting_at(35, ann, cy), now=30)
    assert {k.machine: k.start < 30 for k in plan.rests} == {"Oak": True, "Elm": False}


def test_a_rest_stays_though_that_costs_waiting():
    visits = [Visit("Ann", "Oak", 10, at=0), Visit("Ann", "Elm", 10, at=20)]
    earlier = solve(Problem(visits=visits, job_rests={"Ann": [(10, 40, 50)]}))
    plan = again(Problem(visits=visits, job_rests={"Ann": [(10, 0, 60)]}), earlier)
    assert (starts(plan.rests), plan.waiting) == ([40], 10)


def test_a_damaged_rest_is_named(tmp_path):
    plan = resting_at(20, Visit("Ann", "Oak", 10))
    path = saved(plan, "json", tmp_path)
    document = json.loads(path.read_text("utf-8"))
    document["rests"][0]["start"] = -1
    path.write_text(json.dumps(document))
    with pytest.raises(InputError, match="the start of a rest of 'Oak'"):
        solve(plan.problem, previous=path)

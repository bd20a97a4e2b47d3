"""The makespan, the rental, the proof, deadlines and the curve, against enumeration."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from openshop import DeadlineError, InputError, Problem, check, curve, solve
from tests.support import all_rentals, problems, shortest_timetable, tables


@given(problems(), st.sampled_from([0, 0.01]))
def test_no_rental_in_the_budget_is_sooner_or_as_soon_and_cheaper(problem, effort):
    plan = solve(problem, effort=effort)
    best = min(
        (makespan, cost, sum(rented), rented)
        for cost, makespan, rented in all_rentals(problem)
        if cost <= problem.budget
    )
    assert (plan.makespan, plan.cost, sum(plan.rented), plan.rented) == best
    assert check(problem, plan)


@given(problems(tables(jobs=3, machines=3, longest=2)))
def test_no_timetable_beats_the_bound(problem):
    plan = solve(problem)
    copies = [owned + extra for owned, extra in zip(problem.copies, plan.rented, strict=True)]
    assert plan.makespan == shortest_timetable(problem.durations, copies)


@given(problems())
def test_the_proof_is_true(problem):
    plan = solve(problem, effort=0)
    proof = plan.proof
    sooner = [cost for cost, makespan, _ in all_rentals(problem) if makespan < plan.makespan]
    if proof.kind == "cost":
        assert problem.budget < proof.cost == min(sooner)
    elif proof.kind == "job":
        assert proof.work == sum(problem.durations[proof.job]) == plan.makespan
    elif proof.kind == "machine":
        assert proof.work == sum(row[proof.machine] for row in problem.durations)
        assert proof.copies == problem.copies[proof.machine] + problem.rentable[proof.machine]
        assert proof.work > proof.copies * (plan.makespan - 1)
    else:
        assert plan.makespan == 0


@given(problems())
def test_the_curve_has_exactly_the_unbeaten_rentals(problem):
    expected = []
    for point in sorted(all_rentals(problem), key=lambda each: (*each[:2], sum(each[2]))):
        if not expected or point[1] < expected[-1][1]:
            expected.append(point)
    points = curve(problem)
    assert list(points) == expected
    assert [points[at] for at in range(len(points))] == expected


@given(problems(), st.integers(0, 60))
def test_a_deadline_gets_the_cheapest_rental_in_time(problem, deadline):
    rentals = list(all_rentals(problem))
    in_time = [(cost, at, sum(rented), rented) for cost, at, rented in rentals if at <= deadline]
    if in_time:
        plan = solve(problem, deadline=deadline, effort=0)
        assert (plan.cost, plan.makespan, sum(plan.rented), plan.rented) == min(in_time)
        assert check(problem, plan)
    else:
        with pytest.raises(DeadlineError) as caught:
            solve(problem, deadline=deadline)
        assert caught.value.earliest == min(makespan for _, makespan, _ in rentals)


@pytest.mark.parametrize(
    ("durations", "copies", "makespan"),
    [
        ([[0.1, 0.2, 0.7], [0.2, 0.7, 0.1], [0.7, 0.1, 0.2]], 1, 1),
        ([[1.5, 2.5], [2.5, 1.5]], 1, 4),
        ([[2, 0], [0, 3]], 1, 3),
        ([[0, 10, 0], [3, 0, 2], [2, 0, 3]], 1, 10),
        ([[0, 0], [0, 4]], 1, 4),
        ([[0]], 1, 0),
        ([[3, 2, 2], [2, 4, 1], [0, 4, 3]], 1, 10),
        ([[time * 10**9 for time in row] for row in [[3, 2, 2], [2, 4, 1], [0, 4, 3]]], 1, 10**10),
        ([[1] * 12] * 25, 2, 13),
        ([[10**18 // 3]] * 3, 10**25, 10**18 // 3),
        ({job: {job: 1, job + 1: 1} for job in range(5000)}, 1, 2),
    ],
)
def test_awkward_tables(durations, copies, makespan):
    problem = Problem(durations, copies=copies)
    plan = solve(problem)
    assert plan.makespan == makespan
    assert check(problem, plan)
    assert all(segment.duration >= problem.step for segment in plan.segments)


def test_interrupts_only_where_it_must():
    assert solve(Problem([[5] * 4] * 4)).interruptions == 0
    plan = solve(Problem([[2]] * 3, copies=2))
    assert (plan.makespan, plan.interruptions) == (3, 1)


@pytest.mark.parametrize(("budget", "makespan", "rented"), [(6, 12, (0, 0, 0)), (7, 6, (1, 1, 0))])
def test_rents_nothing_unless_it_helps(budget, makespan, rented):
    plan = solve(Problem([[2, 2, 0]] * 6, prices=[3, 4, 1], budget=budget))
    assert (plan.makespan, plan.rented) == (makespan, rented)


def test_a_missed_deadline_names_what_is_in_the_way():
    with pytest.raises(
        DeadlineError, match=r"machine 1 take 6 time units.*earliest possible finish is 6"
    ):
        solve(Problem([[3, 0], [3, 1]]), deadline=5)
    with pytest.raises(DeadlineError, match="visits of Ann take 7 time units"):
        solve(Problem({"Ann": {"a": 3, "b": 4}}), deadline=6.5)


def test_money_is_exact():
    plan = solve(Problem([[1, 1]] * 4, prices=[0.1, 0.2], budget=0.3))
    assert (plan.makespan, plan.cost) == (2, Decimal("0.3"))
    assert (type(plan.makespan), type(plan.cost)) == (int, Decimal)


def test_a_machine_that_is_not_owned_must_be_rented():
    terms = {"copies": [0, 1], "prices": [5, 1], "rentable": [2, 0]}
    assert solve(Problem([[4, 1]] * 2, budget=5, **terms)).rented == (1, 0)
    assert [point.cost for point in curve(Problem([[4, 1]] * 2, **terms))] == [5, 10]
    with pytest.raises(InputError, match="costs 5, but the budget is 4"):
        solve(Problem([[4, 1]] * 2, budget=4, **terms))


def test_the_curve_of_thousands_of_machines():
    visits = {(machine, job): {machine: 5000 + machine} for machine in range(3000) for job in "ab"}
    points = curve(Problem(visits, prices=1))
    assert len(points) == 3001
    assert points[-1][:2] == (3000, 7999)


@pytest.mark.parametrize(
    "options", [{"effort": -1}, {"effort": float("nan")}, {"seed": 0.5}, {"deadline": "soon"}]
)
def test_bad_options_are_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        solve(Problem([[1]]), **options)


def test_a_deadline_takes_a_free_copy_that_finishes_sooner():
    problem = Problem([[4], [4]], prices=0)
    assert solve(problem, deadline=9).makespan == curve(problem)[0].makespan == 4
    assert not check(problem, [(0, 0, 0, 0, 4), (1, 0, 0, 4, 4)], deadline=9)

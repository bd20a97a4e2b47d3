"""Whole visits and rules, judged by enumeration and by the checker."""

import pickle
from decimal import Decimal
from itertools import count, product
from random import Random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.sites import clinic_day, parents_evening
from benchmarks.taillard import taillard
from openshop import DeadlineError, InfeasibleError, Problem, check, curve, solve
from openshop._model.rules import BREAKS
from openshop._model.shops import shop_of
from openshop._model.solution import NoSolution
from openshop._parse.rules import parts_of
from openshop._problem import changed, instance_of
from openshop._solve import effort_from, plan_for
from openshop._solvers import choice
from openshop._solvers.choice import Goal
from openshop._solvers.effort import Effort, Stop
from openshop._solvers.whole import budgets, cp_intervals, non_delay, proofs
from openshop._solvers.whole import curve as whole_curve
from openshop._solvers.whole.bounds import Bounds
from openshop._solvers.whole.calendars import NEVER
from openshop._solvers.whole.conflict import conflict
from openshop._solvers.whole.cp_intervals import Intervals
from openshop._solvers.whole.cp_run import Status
from openshop._solvers.whole.score import COST, FINISH
from openshop._solvers.whole.state import Outcome, State
from openshop._solvers.whole.tasks import Tasks
from tests.enumeration import all_answers, problems_with_rules, shortest_with


def best_within_budget(problem):
    return min(((b, a) for a, b in all_answers(problem) if a <= problem.budget), default=None)


def bounds_of(problem):
    return Bounds(Tasks(shop_of(instance_of(problem))))


def shortest_by_cp_sat(bounds, budget, limit=1, effort=None):
    model = Intervals(bounds, budget, 0, bounds.horizon)
    model.minimize(FINISH, 0, bounds.horizon)
    return model.solve(FINISH, limit, effort or Effort(1), ("finish", None))[0]


@given(problems_with_rules())
def test_the_finish_and_the_cost_are_the_least_and_proven(problem):
    best = best_within_budget(problem)
    if best is None:
        with pytest.raises(InfeasibleError) as caught:
            solve(problem)
        costs = [cost for cost, _ in all_answers(problem)]
        assert caught.value.proven
        assert ("would do" in str(caught.value)) == bool(costs)
        assert not costs or f"budget of {min(costs)} would do" in str(caught.value)
        return
    plan = solve(problem)
    assert (plan.makespan, plan.cost) == best
    assert plan.optimal and plan.lower_bound == plan.makespan and plan.proof.kind != "bound"
    verdict = check(problem, plan)
    assert verdict, verdict
    assert pickle.loads(pickle.dumps(plan)) == plan


@given(problems_with_rules(), st.integers(3, 22))
def test_a_deadline_gets_the_least_cost(problem, deadline):
    answers = all_answers(problem)
    if in_time := [answer for answer in answers if answer[1] <= deadline]:
        plan = solve(problem, deadline=deadline)
        assert (plan.cost, plan.makespan) == min(in_time)
        assert plan.optimal and plan.lower_bound == plan.makespan and check(problem, plan)
        return
    with pytest.raises(DeadlineError if answers else InfeasibleError) as caught:
        solve(problem, deadline=deadline)
    assert caught.value.proven
    assert not answers or caught.value.earliest == min(makespan for _, makespan in answers)


@given(problems_with_rules())
def test_the_curve_has_every_point(problem):
    expected = []
    for cost, makespan in sorted(all_answers(problem)):
        if not expected or makespan < expected[-1][1]:
            expected.append((cost, makespan))
    if not expected:
        with pytest.raises(InfeasibleError):
            curve(problem)
        return
    points = curve(problem)
    assert [point[:2] for point in points] == expected
    for point in points:
        copies = list(map(int.__add__, problem.copies, point.rented))
        assert point.optimal and shortest_with(problem, copies) == point.makespan


def test_a_minimum_of_visitors_keeps_each_point_within_its_money(monkeypatch):
    """Else the same point would be found for ever."""

    def checked(state, *arguments, meet_aims=whole_curve.meet_aims):
        meet_aims(state, *arguments)
        assert not state.has_plan or state.best.score[COST] <= state.money

    monkeypatch.setattr(whole_curve, "meet_aims", checked)
    problem = Problem([[3, 1], [3, 1], [2, 2]], prices=[3, 7], interruptible=False)
    assert list(curve(changed(problem, min_visitors=5))) == list(curve(problem))


@given(problems_with_rules())
def test_the_bounds_alone_are_never_too_high(problem):
    bounds = bounds_of(problem)
    for cost, makespan in all_answers(problem):
        assert bounds.shortest(cost) * bounds.tasks.grain <= makespan


@given(problems_with_rules())
def test_cp_sat_alone_finds_the_optimum(problem):
    bounds, best = bounds_of(problem), best_within_budget(problem)
    if bounds.shortest(problem.budget) is not None:
        status, _, bound, _ = shortest_by_cp_sat(bounds, problem.budget)
        assert status is (Status.PROVEN if best else Status.IMPOSSIBLE)
        assert not best or bound == best[0] // bounds.tasks.grain


@given(problems_with_rules())
def test_a_probe_at_the_bound_finds_a_plan_there_or_raises_the_bound(problem):
    problem = changed(problem, copies=1, rentable=0)
    state, best = State(bounds_of(problem), 0), best_within_budget(problem)
    if best:
        bound, least = state.bounds.shortest(0), best[0] // state.tasks.grain
        state.offer(proofs.any_plan(state, Effort(1), 1).best)
        state.take(FINISH, [Outcome(bound=bound)])
        outcome = proofs.probe(state, Effort(1), 1)
        if least == bound:
            assert outcome.best.makespan == outcome.bound == least
        else:
            assert (outcome.best, outcome.bound) == (None, bound + 1)


@given(problems_with_rules())
def test_the_two_halves_of_a_proof_leave_out_no_plan(problem):
    state, best = State(bounds_of(problem), problem.budget), best_within_budget(problem)
    if best:
        least = best[0] // state.tasks.grain
        plan = proofs.any_plan(state, Effort(1), 1).best
        state.offer(
            plan._replace(score=[*plan.score[:FINISH], least + 3, *plan.score[FINISH + 1 :]])
        )
        outcome = proofs.improve_by_halves(state, Effort(1), 1)
        assert outcome.best.makespan == outcome.bound == least


@given(problems_with_rules())
def test_ruin_and_recreate_alone_finds_the_optimum_and_claims_no_more(problem):
    best = best_within_budget(problem)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(budgets, "MAX_MODEL_NUMBER", 0)
        try:
            plan = solve(problem)
        except InfeasibleError:
            assert best is None
            return
    assert plan.lower_bound <= plan.makespan == best[0] and check(problem, plan)
    assert plan.optimal == (plan.lower_bound == plan.makespan) == (plan.proof.kind != "bound")


@given(problems_with_rules(), st.sampled_from([Decimal("0.25"), 10**15]))
def test_the_unit_does_not_matter(problem, unit):
    def scaled(hours):
        spans = {name: [k for k in each if not isinstance(k, str)] for name, each in hours.items()}
        return {name: [(a * unit, b and b * unit) for a, b in each] for name, each in spans.items()}

    def with_unit():
        terms = {name: getattr(problem, name) for name in ("prices", "copies", "order", "budget")}
        return Problem(
            [[time * unit for time in row] for row in problem.durations],
            interruptible=False,
            job_hours=scaled(problem.job_hours),
            changeover=[time * unit for time in problem.changeover],
            travel=problem.travel * unit,
            **terms,
        )

    large, factor, unit = with_unit(), unit, 1
    if best := best_within_budget(with_unit()):
        plan = solve(large)
        assert (plan.makespan, plan.cost) == (best[0] * factor, best[1]) and check(large, plan)


@pytest.mark.parametrize("copies", [1, [1, 2, 1, 2]])
@pytest.mark.parametrize("seed", range(8))
def test_small_problems_in_fine_steps_are_proven(copies, seed):
    random = Random(seed)
    table = [[round(random.uniform(1, 60), 6) for _ in range(4)] for _ in range(5)]
    problem = Problem(table, copies=copies, travel=5, machine_hours={"1": [(0, 100), (160, None)]})
    plan = solve(problem)
    assert plan.optimal and check(problem, plan)


def test_three_whole_visits_on_two_copies():
    plan = solve(Problem([[2], [2], [2]], copies=2, interruptible=False))
    assert (plan.makespan, plan.proof.kind) == (4, "machine")
    assert "in all. Taken at most 2 at a time, in one piece and under the rules," in str(plan)


@pytest.mark.parametrize("seed", range(3))
def test_a_generated_day_is_near_its_bound_with_little_waiting(seed):
    problem = clinic_day(30, seed)
    plan, first = solve(problem, effort=0.1), solve(problem, effort=0)
    assert check(problem, plan) and check(problem, first)
    assert plan.makespan <= min(first.makespan, 1.1 * plan.lower_bound)
    assert plan.waiting < first.waiting / 3
    assert plan == solve(problem, effort=0.1) != solve(problem, effort=0.1, seed=1)


@settings(max_examples=100)
@given(problems_with_rules())
def test_a_non_delay_schedule_has_each_visit_once_and_keeps_the_order(problem):
    visits = bounds_of(problem).tasks
    assume(max(visits.release, default=0) < NEVER)
    order = non_delay.NonDelay(visits, [1] * len(problem.machines)).order
    assert sorted(order) == list(range(visits.count))
    assert all(order.index(first) < order.index(second) for first, second in visits.pairs)


def test_a_large_day_with_an_order_starts_better_than_job_by_job(monkeypatch):
    days = [clinic_day(300, seed) for seed in range(3)]
    plans = [solve(day, effort=0) for day in days]
    assert all(map(check, days, plans))
    monkeypatch.setattr(non_delay, "MIN_TASKS", 10**9)
    assert sum(k.makespan for k in plans) < sum(solve(k, effort=0).makespan for k in days)


def least_waiting_by_enumeration(problem, makespan):
    def timings(row):
        visits = [(machine, time) for machine, time in enumerate(row) if time]
        for starts in product(*(range(makespan - time + 1) for _, time in visits)):
            pairs = zip(starts, visits, strict=True)
            busy = [(start + k, machine) for start, (machine, time) in pairs for k in range(time)]
            if len(dict(busy)) == len(busy):
                yield max(busy)[0] + 1 - min(busy)[0] - len(busy), busy

    def fits(jobs, used, allowed):
        return not jobs or any(
            fits(jobs[1:], used + busy, allowed - wait)
            for wait, busy in jobs[0]
            if wait <= allowed and all(used.count(k) < problem.copies[k[1]] for k in busy)
        )

    jobs = [list(timings(row)) for row in problem.durations]
    return next(allowed for allowed in count() if fits(jobs, [], allowed))


@pytest.mark.parametrize("seed", range(12))
def test_cp_sat_alone_brings_a_small_day_to_the_least_waiting(monkeypatch, seed):
    monkeypatch.setattr(budgets, "WAITING", 0)
    random = Random(seed)
    table = [random.sample([0, random.randint(1, 2), random.randint(1, 2)], 3) for _ in range(5)]
    problem = Problem(table, copies=[1, 1, 2], interruptible=False)
    plan = solve(problem)
    assert check(problem, plan)
    assert plan.waiting == least_waiting_by_enumeration(problem, plan.makespan)


def test_equal_slots_need_no_waiting():
    plan = solve(parents_evening(40, 12, 1))
    assert plan.optimal and plan.waiting == 0


def test_an_interruptible_plan_waits_little_too():
    problem = Problem([[3, 3, 4, 2, 3, 2, 5, 6]] * 20, copies=2)
    plan, first = solve(problem), solve(problem, effort=0)
    assert check(problem, plan) and plan.interruptions <= first.interruptions
    assert plan.waiting < first.waiting / 10


def test_waiting_counts_breaks_but_not_travel():
    hours = {"1": "9:00-9:10", "2": "10:00-"}
    terms = {"machine_hours": hours, "travel": 5, "start": "9:00", "breaks": ["9:20-9:50"]}
    plan = solve(Problem([[10, 10]], **terms))
    assert (plan.makespan, plan.waiting) == (40, 45)


def test_the_search_keeps_a_job_to_one_side_of_a_break():
    problem = Problem([[5, 5]] * 4, interruptible=False, start="9:00", breaks=["9:15-12:00"])
    assert solve(changed(problem, breaks=["9:10-12:00"])).waiting == 0
    assert solve(problem).waiting == 2 * 165


def test_an_unproven_plan_says_so():
    plan = solve(clinic_day(30, 1), effort=0)
    assert not plan.optimal and plan.lower_bound < plan.makespan and plan.proof.kind == "bound"
    assert f"up to {plan.makespan - plan.lower_bound} time unit" in str(plan.proof)
    points = pickle.loads(pickle.dumps(curve(plan.problem, effort=0)))
    assert not all(point.optimal for point in points) and len(points[0]) == 3


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        (
            {"job_hours": {"Ann": [(0, 25)], "Bo": [(0, 99)]}, "travel": 1},
            "the visits of Ann take 30 time units in all, and don't fit the hours of Ann.",
        ),
        (
            {"machine_hours": {"MRI": [(0, 30)]}},
            "MRI take 40 time units in all. Taken one at a time, they don't fit the hours of MRI.",
        ),
        (
            {"machine_hours": {"MRI": [(0, 30)]}, "prices": {"MRI": 70}, "budget": 50},
            "within the budget of 50. Any plan costs at least 70. A budget of 70 would do.",
        ),
        (
            {"start": "9:00", "breaks": ["9:15-9:00"], "interruptible": False},
            "don't fit the breaks",
        ),
        (
            {
                "job_hours": {"Ann": [(0, 30)], "Bo": [(0, 45)], "Cy": [(0, 500)]},
                "changeover": {"Blood": 25},
                "machine_hours": {"MRI": [(0, 999)]},
                "order": [("Blood", "MRI")],
            },
            "the hours of Ann and Bo, together with the changeover of Blood",
        ),
    ],
)
def test_an_impossible_problem_names_its_cause(terms, cause):
    visits = {"Blood": 10, "MRI": 20}
    with pytest.raises(InfeasibleError) as caught:
        solve(Problem({"Ann": visits, "Bo": visits, "Cy": {"Blood": 1}}, **terms))
    assert cause in str(caught.value)


def test_a_search_that_runs_out_proves_nothing(monkeypatch):
    monkeypatch.setattr(budgets, "MAX_MODEL_NUMBER", 0)
    table = next(iter(taillard()))  # Its totals allow 186, but whole visits take 193.
    with pytest.raises(InfeasibleError, match=r"ran out.*`effort`") as caught:
        solve(Problem(table, job_hours={name: [(0, 190)] for name in "1234"}))
    assert not caught.value.proven


@pytest.mark.parametrize("aim", ["finish", "waiting"])
def test_every_search_can_be_stopped(aim):
    problem, aims = clinic_day(100, 6), []

    def progress(share, now, value):
        aims.append(now)
        return now == aim and value is not None

    plan = plan_for(
        problem, None, Goal(), effort_from(1e6 if aim == "finish" else 0.02, 0, progress)
    )
    assert check(problem, plan) and aims[-1] == aim and aims.count("waiting") <= 1


def test_cp_sat_can_be_stopped():
    bounds = bounds_of(clinic_day(100, 6))
    stopped = Effort(1, 0, Stop(lambda *_: True))
    assert shortest_by_cp_sat(bounds, 0, 1e6, stopped).status is not Status.IMPOSSIBLE


def test_an_invalid_model_is_never_taken_for_an_answer():
    model = Intervals(bounds_of(Problem([[1, 2]], travel=1)), 0, 0, 9)
    model.model.new_int_var(5, 4, "")
    with pytest.raises(RuntimeError, match="invalid model"):
        model.solve(FINISH, 1, Effort(1), ("finish", None))


@given(problems_with_rules())
def test_copies_as_choices_give_the_same_optimum(problem):
    bounds, best = bounds_of(problem), best_within_budget(problem)
    if best:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(cp_intervals, "FINE", 0)
            assert shortest_by_cp_sat(bounds, problem.budget).bound * bounds.tasks.grain == best[0]


def test_four_visits_in_millionths_on_two_copies():
    table = [[seconds / 60] for seconds in (2315, 1170, 418, 1371)]
    plan = solve(Problem(table, copies=2, interruptible=False))
    assert plan.optimal and abs(plan.makespan - Decimal("45.55")) < Decimal("0.0001")


def test_a_refusal_names_the_hours_behind_an_order():
    visits = {name: {"Scan": 30, "Doctor": 10} for name in ("Ann", "Bo")}
    with pytest.raises(InfeasibleError, match="the hours of Doctor, together with the order"):
        solve(Problem(visits, order=["Scan", "Doctor"], machine_hours={"Doctor": (0, 60)}))


@settings(max_examples=250)
@given(problems_with_rules(), st.integers(6, 12), st.integers(0, 1))
def test_the_rules_that_a_refusal_names_conflict_on_their_own(problem, closing, scale):
    problem = changed(problem, machine_hours={"1": [(0, closing)], **problem.machine_hours})
    instance, effort = instance_of(problem), Effort(scale)
    try:
        choice.solve(instance, Goal(minds_waiting=False), effort)
        return
    except NoSolution as failure:
        assume(failure.blames_rules)
        named = conflict(instance, None, list(parts_of(instance.rules)), failure, effort)

    def own(name, names):
        values = getattr(problem, name)
        values = dict(zip(names, values, strict=True)) if name == "changeover" else values
        return {names[k.owner]: values[names[k.owner]] for k in named if k.name == name}

    alone = changed(
        problem,
        job_hours=own("job_hours", problem.jobs),
        machine_hours=own("machine_hours", problem.machines),
        changeover=own("changeover", problem.machines),
        travel=problem.travel if ("travel", None) in named else 0,
        order=problem.order if ("order", None) in named else (),
        breaks=problem.breaks if BREAKS in named else (),
    )
    assert not all_answers(alone)

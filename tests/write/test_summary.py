"""Each sentence of the summary, held against the plan and against enumeration."""

import re
from collections import Counter
from decimal import Decimal
from itertools import product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.sites import clinic_day
from openshop import InfeasibleError, Note, Plan, Point, Problem, check, curve, read, solve, write
from openshop._analysis.findings import Findings, Trial
from openshop._analysis.searches import SideSearches, settled
from openshop._model.solution import Reason
from openshop._plan import solution_of
from openshop._problem import changed
from openshop._solve import effort_from
from openshop._write.overview import Overview
from openshop._write.summary import Summary
from tests.enumeration import all_answers, problems_with_rules, shortest_with
from tests.support import all_rentals, clinic, problems, stays
from tests.write.summaries import facts


@st.composite
def plans(draw):
    """With or without rules, prices, a deadline and a search. Times are bare numbers."""
    problem = draw(problems() | problems_with_rules().filter(lambda k: not k.breaks))
    if draw(st.booleans()):
        problem = changed(problem, rentable=0)
    goal = {"deadline": draw(st.none() | st.integers(8, 30)), "effort": draw(st.integers(0, 1))}
    try:
        plan = solve(problem, **goal)
    except InfeasibleError:
        assume(False)
    assume(plan.makespan)
    return plan


def answers(problem):
    """The cost and the makespan of every rental."""
    return [k[:2] for k in all_rentals(problem)] if problem.interruptible else all_answers(problem)


def shortest(problem, copies):
    if problem.interruptible:
        return answers(changed(problem, copies=copies, rentable=0))[0][1]
    return shortest_with(problem, copies)


def numbers(sentence):
    return [Decimal(k) for k in re.findall(r"(?<!ob )(?<!achine )\b\d+(?:\.\d+)?", sentence)]


@given(plans())
def test_the_finish_the_waiting_and_the_splits(plan):
    said, problem = facts(plan), plan.problem
    money = problem.budget if plan.deadline is None else plan.cost
    best = min(makespan for cost, makespan in answers(problem) if cost <= money)
    proven, doubts = said.get("Proven", ""), said.get("Not proven", "")
    if "finishes sooner" in proven:
        assert plan.makespan == best and "finish sooner" not in doubts
    else:
        assert numbers(doubts)[0] == plan.lower_bound <= best
        assert "`effort`" in doubts and "Why not sooner" not in said
    assert ("fewer interruptions" in doubts) == (plan.interruptions > 0)
    assert ("less waiting" in proven + doubts) == (plan.waiting > 0)
    waits = {name: stay[2] for name, stay in stays(plan).items()}
    if any(waits.values()):
        longest, average = numbers(said["Waiting"])
        assert abs(float(average) - sum(waits.values()) / len(waits)) < 0.051
        assert longest == max(waits.values()) == waits[re.search(r"Job (\d+)", said["Waiting"])[1]]
    else:
        assert said["Waiting"].startswith("Nobody waits")
    split = sum(count > 1 for count in Counter(k[:2] for k in plan.segments).values())
    assert numbers(said.get("Split visits", "0")) == [split]
    assert ("kept whole" in said.get("Rules", "")) != problem.interruptible
    assert ("Rent" in said) == any(problem.rentable)
    assert not {"Rent", "Bottleneck"} <= said.keys()


def test_the_waiting_is_called_least_only_with_a_proof():
    problem = Problem([[1, 1], [2, 2]], fixed={"2": {"1": 0, "2": 3}})
    plan = solve(problem)
    pairs = list(product(range(2), range(2)))
    waits = set()
    for starts in product(range(plan.makespan), repeat=4):
        rows = [(j, m, 0, k, j + 1) for (j, m), k in zip(pairs, starts, strict=True)]
        if max(k[3] + k[4] for k in rows) <= plan.makespan and check(problem, rows):
            waits.add(abs(starts[0] - starts[1]) - 1 + abs(starts[2] - starts[3]) - 2)
    assert plan.waiting == min(waits) > 0
    for is_least, heading in ((True, "Proven"), (False, "Not proven")):
        solution = solution_of(plan)._replace(is_waiting_least=is_least)
        said = facts(Plan(problem, solution, None))
        assert [key for key, sentence in said.items() if "less waiting" in sentence] == [heading]


@given(plans())
def test_what_money_would_do(plan):
    assume(any(plan.problem.rentable))
    said, every = facts(plan), answers(plan.problem)
    due = plan.makespan if plan.deadline is None else plan.deadline
    if "A cheaper rental might" not in said.get("Not proven", ""):
        assert plan.cost == min(cost for cost, makespan in every if makespan <= due)
        assert not plan.cost or "No cheaper rental" in said["Proven"]
    unrented, sentence = (
        shortest(plan.problem, plan.problem.copies),
        said.get("Without renting", ""),
    )
    assert bool(sentence) == any(plan.rented)
    if sentence.startswith("The finish would be"):
        assert numbers(sentence)[0] == unrented
    elif "a finish at" in sentence:
        assert numbers(sentence)[0] >= unrented
    assert sentence != "There would be no plan." or unrented is None
    offer = said.get("Better plan") or said["More money"]
    if offer.startswith("For"):
        cost, finish = numbers(offer)[0], int(re.search(r"finish at (\d+)", offer)[1])
        assert any(a <= cost and b <= finish for a, b in every)
        if "More money" in said:
            money = plan.problem.budget if plan.deadline is None else plan.cost
            assert finish < plan.makespan and cost > money
    elif "wouldn't help" in offer:
        assert min(makespan for _, makespan in every) == plan.makespan


@given(problems_with_rules(), st.sampled_from([0, 0.01]))
def test_the_curve_claims_no_more_than_is_true(problem, effort):
    every = all_answers(problem)
    try:
        points = curve(problem, effort=effort)
    except InfeasibleError as error:
        assert not (error.proven and every)
        return
    for point in points:
        assert any(a <= point.cost and b <= point.makespan for a, b in every)
        if point.optimal:
            assert point.makespan == min(b for a, b in every if a <= point.cost)
            assert point.cost == min(a for a, b in every if b <= point.makespan)
    assert not points[-1].optimal or points[-1].makespan == min(b for _, b in every)


def test_an_unproven_curve_does_not_say_that_nothing_is_sooner(run):
    problem = '{"durations": [[3,2],[4,1],[1,5]], "prices": [1,3], "travel": 1}'
    text = run("curve", "--effort", 0, stdin=problem).out
    assert "No rental finishes sooner" not in text or re.search(r"\d  +7  ", text)


def test_a_better_plan_from_a_side_search_is_the_result():
    poor = solve(Problem([[5, 5], [5, 5]], travel=5, prices=[30, 40], budget=30), effort=0)
    findings = SideSearches(poor, effort_from(1, 0)).findings(with_curve=False)
    said = dict(Summary(Overview(poor, None), findings).facts)
    assert poor.makespan == 20 and said["Better plan"].startswith("For 0, finish at 15")
    assert "Without renting" not in said and "More money" not in said
    plan, findings = settled(poor, effort_from(1, 0), with_curve=False)
    assert (plan.makespan, plan.cost, findings.better) == (15, 0, None)


def test_side_searches_obey_a_stop():
    plan, effort = solve(clinic_day(20, 1), effort=0), effort_from(1e9, 0, lambda *_: True)
    effort.report(0, "finish", None)
    same, findings = settled(plan, effort, with_curve=True)
    assert same is plan and findings.sooner is None


@given(plans())
def test_what_one_more_copy_would_do(plan):
    assume(not any(plan.problem.rentable))
    sentence, copies = facts(plan).get("Bottleneck", ""), list(plan.problem.copies)
    if not sentence:
        assert plan.proof.machine is None or copies[plan.proof.machine] == 1
        return
    if sentence.startswith("More machines wouldn't help"):
        assert shortest(plan.problem, [9] * len(copies)) == plan.makespan
        return
    machine = int(sentence.split()[1]) - 1
    assert copies[machine] > 1
    copies[machine] += 1
    finish = shortest(plan.problem, copies)
    if "would be" in sentence:
        assert numbers(sentence) == [finish, plan.makespan - finish]
    elif "a finish at" in sentence:
        assert numbers(sentence)[0] >= finish
    elif "no plan would finish sooner" in sentence:
        assert finish == plan.makespan
    else:
        assert sentence.endswith("a short search found no earlier finish.")
    assert ("holds the day up" in sentence) == (plan.proof.kind == "machine")


@pytest.mark.parametrize(
    ("finish", "is_proven", "ending"),
    [
        (4, True, "With one more copy, the finish would be 4, which is 2 time units sooner."),
        (4, False, "a short search found a finish at 4, which is 2 time units sooner."),
        (6, True, "With one more copy of it alone, no plan would finish sooner."),
        (6, False, "With one more copy, a short search found no earlier finish."),
    ],
)
def test_another_copy_is_judged_only_as_far_as_its_search_proved(finish, is_proven, ending):
    plan = solve(Problem([[2]] * 6, copies=2))
    findings = Findings(with_another={0: Trial(Point(0, finish, (0,)), is_proven)})
    assert dict(Summary(Overview(plan, None), findings).facts)["Bottleneck"].endswith(ending)


@pytest.mark.parametrize(
    ("field", "point", "heading"),
    [
        ("unrented", Point(0, 9, (0,)), "Without renting"),
        ("unrented", None, "Without renting"),
        ("sooner", None, "More money"),
    ],
)
def test_other_rentals_are_judged_only_as_far_as_their_search_proved(field, point, heading):
    view = Overview(solve(Problem([[2], [2]], prices=1, budget=1)), None)
    for is_proven in (True, False):
        sentence = dict(Summary(view, Findings(**{field: Trial(point, is_proven)})).facts)[heading]
        assert sentence.startswith("A short search") != is_proven


def test_an_unproven_plan_claims_nothing(tmp_path):
    problem = clinic_day(8, 1)
    solution = solution_of(solve(problem, effort=0))
    doubts = {"lower_bound": 1, "reason": Reason("bound"), "is_cheapest": False}
    plan = Plan(problem, solution._replace(**doubts, is_waiting_least=False), None, (0, 0))
    write(plan, tmp_path / "plan.txt")
    text = " ".join((tmp_path / "plan.txt").read_text("utf-8").split())
    assert not plan.optimal and f"but not before {plan.lower_bound}." in text
    assert not re.search("optimal|cheapest|Proven|Why not sooner", text)


def test_the_rules_are_named():
    assert facts(solve(changed(clinic(), travel=2), effort=0))["Rules"] == (
        "Visits are kept whole. Opening hours: set for Blood test, Consultation, Ultrasound and "
        "Physiotherapy. Own hours: set for Björn Lindqvist, Dolores Ibáñez and Grace Murphy. "
        "Changeover: 15 at MRI and 5 at Ultrasound. Travel: 2. Order: ECG before Physiotherapy; "
        "Consultation last."
    )


def test_a_visit_that_a_break_cuts_is_counted(run):
    text = run("solve", "--start", "9:00", "--break", "9:10-9:30", stdin="[[15, 0], [0, 15]]").out
    assert "2 visits are cut by a break. --no-interruptions" in " ".join(text.split())
    assert "no interruptions" not in text


def test_a_plan_of_several_days_names_the_day_in_every_time(run):
    day = ["--start", "9:00", "--break", "17:00-9:00", "--no-interruptions"]
    text = " ".join(run("solve", *day, stdin="[[300, 20], [300, 20]]").out.split())
    times = re.findall(r"(day \d )?\d\d:\d\d", text.replace("17:00-9:00", ""))
    assert len(times) > 10 and all(times)


@pytest.mark.parametrize(
    ("table", "options", "reading"),
    [
        (",A,B\nx,1,2\n", [], "a wide table, with no unit of time. Jobs: x. Machines: A and B."),
        ("Job,Room,Time (h)\nx,A,2\n", [], "a long table, in hours. Jobs: x. Rooms: A."),
        ("Parent,Teacher\nx,A\n", ["--duration=5min"], "a list of pairs, in minutes. Parents: x."),
        (
            ",A,B\nx,1,2\n",
            ["--transpose"],
            "a wide table, transposed, with no unit of time. Jobs: A",
        ),
    ],
)
def test_the_text_begins_with_how_the_table_was_read(table, options, reading, run):
    text = " ".join(run("solve", *options, stdin=table).out.split())
    assert text.startswith(f"Read as {reading}")


def test_a_clock_on_a_table_in_hours_gets_a_note(file, tmp_path):
    plan = solve(read(file("Job,Room,Time (h)\nx,A,2\n")))
    with pytest.warns(Note, match="the table is in hours"):
        write(plan, tmp_path / "plan.txt", start="9:00")


def test_two_machines_that_are_both_full():
    said = facts(solve(Problem([[2, 2]] * 6, copies=2)))["Bottleneck"]
    assert said.endswith("With one more copy of it alone, no plan would finish sooner.")


def test_no_copy_is_offered_of_what_there_is_only_one_of():
    said = facts(solve(Problem({"Ann": {"Dr Hart": 5}, "Bo": {"Dr Hart": 5}})))
    assert "copy" not in " ".join(said.values())
    assert said["Why not sooner"].startswith("The visits to Dr Hart take 10 time units in all.")


def test_a_rental_that_could_be_cheaper_says_so():
    problem = Problem([[2], [2], [2]], interruptible=False, prices=5, rentable=2)
    plan = solve(problem, deadline=4)
    doubted = facts(Plan(problem, solution_of(plan)._replace(is_cheapest=False), 4))
    assert facts(plan)["Proven"].endswith("No cheaper rental would meet the deadline.")
    assert doubted["Proven"] == "No plan at this cost finishes sooner."
    assert doubted["Not proven"].startswith("A cheaper rental might meet the deadline. A higher")
    assert doubted["Rent"] == "1 more of machine 1, for 5. The deadline is 4."


def test_breaks_that_the_search_never_saw_leave_the_waiting_unproven(tmp_path):
    problem = Problem([[1, 1]], fixed={"1": {"1": 0, "2": 3}})
    plan = Plan(problem, solution_of(solve(problem))._replace(is_waiting_least=True), None)
    for breaks, is_doubted in (([], False), (["9:02-9:10"], True)):
        write(plan, path := tmp_path / "plan.txt", start="9:00", breaks=breaks)
        assert ("might be a plan with less waiting" in path.read_text("utf-8")) == is_doubted


def test_a_machine_is_said_to_be_too_slow_by_its_total_only_where_that_is_enough():
    by_total, by_pieces = (Problem([[2]] * k, copies=2, interruptible=False) for k in (4, 3))
    assert "2 at a time, they can't" in facts(solve(by_total))["Why not sooner"]
    assert "2 at a time, in one piece" in facts(solve(by_pieces))["Why not sooner"]

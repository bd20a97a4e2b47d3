"""A Plan is a value: it prints, compares and pickles, and its segments act as a list."""

import pickle

import pytest

from openshop import DeadlineError, Plan, Problem, Segment, check, solve
from openshop._model.previous import Previous
from openshop._model.solution import Gap
from openshop._plan import solution_of
from tests.support import DATA, party


def test_segments_act_as_a_list():
    segments = solve(party()).segments
    listed = list(segments)
    assert [segments[at] for at in range(len(segments))] == listed
    assert (segments[-1], segments[2:5]) == (listed[-1], listed[2:5])
    assert isinstance(listed[0], Segment)
    assert listed == sorted(listed, key=lambda segment: segment.start)
    with pytest.raises(IndexError):
        segments[len(listed)]


def test_printing_is_short_and_answers_the_questions():
    text = str(solve(Problem([[3, 1], [3, 1]], prices=[3, 7], budget=100)))
    assert text.splitlines() == [
        "Finish at 4, in 4 segments with 0 interruptions.",
        "Rent 1 more of machine 1, for 3.",
        "The visits of job 1 take 4 time units in all.",
    ]


def test_is_immutable():
    plan = solve(party())
    with pytest.raises(AttributeError, match="immutable"):
        del plan.makespan
    with pytest.raises(AttributeError, match="immutable"):
        plan.makespan = 1


def test_plans_and_errors_pickle():
    plan = solve(party(), deadline=100)
    copy = pickle.loads(pickle.dumps(plan))
    assert (copy, copy.segments, copy.deadline) == (plan, plan.segments, 100)
    with pytest.raises(DeadlineError) as caught:
        solve(party(), deadline=1)
    assert pickle.loads(pickle.dumps(caught.value)).earliest == caught.value.earliest


def test_a_pickle_keeps_the_rounds_and_what_is_not_proven():
    problem = Problem([[2, 1], [1, 2]], prices=1)
    doubts = {"is_cheapest": False, "gap": Gap("rank", 2, 1)}
    in_rounds = solution_of(solve(problem, rounds=True))
    for solution in (in_rounds, in_rounds._replace(is_in_rounds=False, **doubts)):
        copy = solution_of(pickle.loads(pickle.dumps(Plan(problem, solution, None))))
        for field in ("is_in_rounds", "is_cheapest", "gap", "lower_bound", "reason"):
            assert getattr(copy, field) == getattr(solution, field)


def test_a_pickle_of_version_1_opens():
    plan = pickle.loads((DATA / "plan-1.pickle").read_bytes())
    assert plan.problem == Problem({"Zoë": {"x": 1.5, "y": 1}, "Al": {"x": 2}}, prices=3, budget=3)
    assert check(plan.problem, plan)


@pytest.mark.parametrize(("time", "kind"), [(3, "int64"), (0.3, "float64"), (0, "int64")])
def test_segments_as_an_array_and_a_frame(time, kind):
    problem = Problem({"b": {"y": time, "x": 2 * time}, "a": {"x": time}}, copies=2)
    plan = solve(problem)
    array, frame = plan.to_numpy(), plan.to_frame()
    assert (array.dtype.names, array["start"].dtype) == (Segment._fields, kind)
    assert array.tolist() == [(*k[:3], float(k.start), float(k.duration)) for k in plan.segments]
    assert check(problem, array)
    assert list(frame["job"]) == [problem.jobs[k.job] for k in plan.segments]
    assert list(frame["machine"].cat.categories) == ["y", "x"]


def test_times_beyond_64_bits_become_floats():
    plan = solve(Problem([[10**25]], step=10**20))
    assert plan.to_numpy()["duration"].tolist() == [1e25]


@pytest.mark.parametrize(
    ("terms", "deadline", "doubt", "optimal"),
    [
        ({}, None, {"lower_bound": 1}, False),
        ({}, None, {"is_cheapest": False}, True),
        ({}, 9, {"lower_bound": 1}, True),
        ({}, 9, {"is_cheapest": False}, False),
        ({"ranks": 1}, None, {"lower_bound": 1}, True),
        ({"ranks": 1}, None, {"gap": Gap("rank", 1, 1)}, False),
        ({}, None, {"previous": Previous({}, [0])}, True),
        ({}, None, {"previous": Previous({}, [0]), "lower_bound": 1}, False),
    ],
)
def test_optimal_speaks_of_the_first_aims(terms, deadline, doubt, optimal):
    problem = Problem([[2], [2]], interruptible=False, **terms)
    solution = solution_of(solve(problem))._replace(**doubt)
    assert Plan(problem, solution, deadline).optimal is optimal

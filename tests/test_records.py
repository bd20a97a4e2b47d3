"""`plan.visits` and `plan.rests`, and the pickles of plans that have them."""

import pickle
from datetime import datetime
from decimal import Decimal

import pytest

from openshop import InputError, Problem, Visit, check, solve
from openshop._model.solution import Reason
from openshop._plan import solution_of
from tests.support import DATA
from tests.write.staffed import RESTS, VISITS, by_hand, interview_plan, interviews
from tests.write.test_calendars import booked, files
from tests.write.test_staffed import outputs


def test_a_visit_has_its_names_and_dates():
    first, *_, last = interview_plan().visits
    assert first[:6] == (0, "Ann", "Design", ("Fay", "Eve", "Room"), 0, 30)
    assert last._asdict() == {
        "visit": 3,
        "job": "Bo",
        "about": "Tour",
        "machines": ("Room",),
        "start": 70,
        "duration": 10,
        "starts_at": datetime(2027, 3, 11, 16, 10),
        "ends_at": datetime(2027, 3, 11, 16, 20),
    }


def test_a_visit_that_ends_its_day_ends_on_that_day():
    plan = by_hand(interviews(), VISITS | {1: (50, ["Eve"]), 3: (60, ["Room"])}, RESTS)
    assert plan.visits[2].ends_at == datetime(2027, 3, 9, 17)
    assert plan.visits[3].starts_at == datetime(2027, 3, 11, 16)


def test_a_visit_that_ends_at_midnight_does_not_reach_the_next_listed_day():
    days = ["2027-03-05 23:00-24:00", "2027-03-08 00:00-01:00"]
    plan = by_hand(Problem(visits=[Visit("Ann", "Eve", 60)], days=days), {0: (0, ["Eve"])})
    assert plan.visits[0].ends_at == files(plan)["Ann"][0]["dtend"].dt == datetime(2027, 3, 6)


def test_rests_and_segments():
    plan = interview_plan()
    assert [rest[:5] for rest in plan.rests] == [
        (None, "Eve", 0, 30, 15),
        ("Ann", None, None, 30, 10),
    ]
    held = [(k.start, name) for k in plan.visits for name in k.machines]
    assert [(k.start, plan.problem.machines[k.machine]) for k in plan.segments] == held
    assert (plan.interruptions, plan.waiting) == (0, 5)


def test_a_matrix_has_visits_unless_one_is_interrupted():
    plan = solve(Problem({"Ann": {"MRI": 1.5}}))
    assert plan.visits == ((0, "Ann", None, ("MRI",), 0, Decimal("1.5"), None, None),)
    assert plan.visits.to_frame()["duration"].tolist() == [1.5]
    assert list(plan.rests.to_frame().columns)[:3] == ["job", "machine", "copy"]
    with pytest.raises(InputError, match="only segments"):
        _ = solve(Problem([[2], [2], [2]], copies=2)).visits


def test_the_frame_has_real_times():
    frame = interview_plan().visits.to_frame()
    assert frame["starts_at"].dt.day.tolist() == [9, 9, 9, 11]
    assert frame["machines"][0] == ("Fay", "Eve", "Room")


def planned_again():
    visits = [*interviews().visits, Visit("Bo", "Room", 90, rank=1)]
    reason = Reason("pool", work=90, copies=3, pools=(0,))
    fields = {"previous": booked(interview_plan()), "left_out": [(4, "hours")], "reason": reason}
    return by_hand(interviews(visits=visits), VISITS | {1: (45, ["Gus"])}, RESTS, **fields)


def test_the_pickles_of_version_4():
    plan = planned_again()
    saved = [(DATA / "pickles-4" / f"{name}.pickle").read_bytes() for name in ("Plan", "visits")]
    for copy, (visits, rests) in (
        map(pickle.loads, saved),
        pickle.loads(pickle.dumps((plan, (plan.visits, plan.rests)))),
    ):
        assert copy.problem == plan.problem
        assert check(copy.problem, copy)
        assert (copy.visits, copy.rests) == (visits, rests) == (plan.visits, plan.rests)
        assert (copy.segments, copy.left_out) == (plan.segments, plan.left_out)
        assert copy.changes == ((0, plan.problem.machines.index("Gus"), 45, 45),)
        assert list(outputs(copy).summary.notices) == list(outputs(plan).summary.notices)
        assert solution_of(copy).reason == solution_of(plan).reason
        assert len(visits.to_frame()) == 4

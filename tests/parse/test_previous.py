"""Recognizing a previous plan's visits in a list that has changed."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from openshop import InputError, Note, Problem, Visit
from openshop._model.clock import DAY
from openshop._model.previous import GONE, Entry, Issued
from openshop._parse.previous import matched
from openshop._problem import instance_of

pytestmark = pytest.mark.filterwarnings("ignore:no visit needs")
POOLS = {"P": [*"ab"], "Q": [*"bc"]}
TUESDAY, THURSDAY = "2027-03-09 16:00-19:00", "2027-03-11 16:00-19:00"


def previous_for(visits, plan, now=None, **terms):
    """`plan` has, for each visit of the job J, its start, its machines and its label."""
    entries = [
        Entry("J", machine, 0, start, 10, None, about, visit=position)
        for position, (start, machines, about) in enumerate(plan)
        for machine in machines
    ]
    problem = Problem(visits=visits, **{"pools": POOLS} | terms)
    return problem, matched(instance_of(problem), Issued(entries, {}), now)


def bookings(visits, plan, now=None, **terms):
    """For each listed visit, its previous start and machines. A machine that is gone is "-"."""
    problem, previous = previous_for(visits, plan, now, **terms)
    names = dict(enumerate(problem.machines)) | {GONE: "-"}
    found = map(previous.bookings.get, range(len(visits)))
    return [each and (each.start, "".join(map(names.get, each.machines))) for each in found]


def visit(needs, about=None, **fields):
    return Visit("J", [*needs], fields.pop("duration", 10), about, **fields)


@pytest.mark.parametrize(
    ("visits", "plan", "expected"),
    [
        pytest.param(
            [visit("x", "new"), visit("x", "two"), visit("x", "one")],
            [(0, "x", "one"), (10, "x", "two")],
            [None, (10, "x"), (0, "x")],
            id="by label",
        ),
        pytest.param(
            [visit("P"), visit("Q")],
            [(0, "b", None), (10, "a", None)],
            [(10, "a"), (0, "b")],
            id="pools that overlap",
        ),
        pytest.param([visit("QxP")], [(0, "bcx", None)], [(0, "cxb")], id="needs reordered"),
        pytest.param([visit("PP")], [(0, "ba", None)], [(0, "ba")], id="members in place"),
        pytest.param([visit("PP")], [(0, "za", None)], [(0, "-a")], id="the second stays"),
        pytest.param([visit("Px")], [(0, "zx", None)], [(0, "-x")], id="a member is gone"),
        pytest.param([visit("P")], [(0, "c", None)], [(0, "c")], id="a member left the pool"),
        pytest.param([visit("Px")], [(0, "x", None)], [(0, "-x")], id="a new need"),
        pytest.param([visit("x", "one")], [(0, "x", None)], [(0, "x")], id="a new label"),
        pytest.param([visit("x", "two")], [(0, "x", "one")], [None], id="another label"),
        pytest.param([visit("c", "one")], [(0, "a", "one")], [(0, "a")], id="the only label"),
        pytest.param(
            [visit("x", "one"), visit("c", "one")],
            [(0, "x", "one"), (10, "a", "one")],
            [(0, "x"), None],
            id="another teacher for one child",
        ),
        pytest.param(
            [visit("y"), visit("x", rank=2), visit("x", rank=1)],
            [(0, "x", None)],
            [None, None, (0, "x")],
            id="the most wanted",
        ),
        pytest.param(
            [visit("x", rank=2), visit("x", rank=1)],
            [(0, "x", None)],
            [(0, "x"), None],
            id="the same position",
        ),
        pytest.param(
            [visit("x", duration=5), visit("x", at=50), visit("x", hours=[(5, 60)]), visit("x")],
            [(0, "x", None)],
            [None, None, None, (0, "x")],
            id="the one that fits its time",
        ),
        pytest.param([visit("x", duration=5)], [(0, "x", None)], [(0, "x")], id="shorter"),
    ],
)
def test_which_visit_a_booking_is(visits, plan, expected):
    assert bookings(visits, plan) == expected


def test_what_took_place_with_somebody_else_is_another_visit():
    visits, plan = [visit("c", "one"), visit("x")], [(0, "a", "one"), (10, "x", None)]
    assert bookings(visits, plan, now=5) == [None, (10, "x")]


def test_a_dropped_visit_is_one_entry():
    _, previous = previous_for([visit("x")], [(0, "x", None), (10, "ab", "panel")])
    assert [(k.about, k.machines, k.start) for k in previous.dropped] == [("panel", (*"ab",), 10)]


def test_each_machine_keeps_its_rented_copy():
    problem = Problem(visits=[visit("xy")], prices=1)
    entries = [Entry("J", "y", 1, 0, 10, None), Entry("J", "x", 0, 0, 10, None)]
    previous = matched(instance_of(problem), Issued(entries, {}), None)
    assert (previous.rented, previous.bookings[0].copies) == ([0, 1], (0, 1))


STAFFED = [("P", "a"), ("P", "b"), ("Q", "b"), ("Q", "c"), ("b", "b"), ("PQ", "bc"), ("PQ", "ab")]


@given(st.lists(st.tuples(st.sampled_from(STAFFED), st.sampled_from("12")), min_size=1), st.data())
def test_every_booking_is_found_in_any_order(staffed, data):
    plan = [(10 * at, machines, about) for at, ((_, machines), about) in enumerate(staffed)]
    visits = data.draw(st.permutations([visit(needs, about) for (needs, _), about in staffed]))
    for each, (start, machines) in zip(visits, bookings(visits, plan), strict=True):
        assert each.about == plan[start // 10][2]
        assert all(k in POOLS.get(need, need) for need, k in zip(each.needs, machines, strict=True))


def on_days(now=None, **terms):
    """The previous plan had Ann on Tuesday and Bo on Thursday, both at 16:30."""
    entries = [
        Entry("Ann", "Oak", 0, 30, 10, 990, date=date(2027, 3, 9)),
        Entry("Bo", "Oak", 0, 210, 10, DAY + 990, date=date(2027, 3, 11)),
    ]
    problem = Problem({"Ann": {"Oak": 10}, "Bo": {"Oak": 10}}, interruptible=False, **terms)
    previous = matched(instance_of(problem), Issued(entries, {}), now, problem.date)
    return [previous.bookings[at].start for at in range(2)], previous.now


def test_days_are_matched_by_their_dates():
    assert on_days(days=["2027-03-08 9:00-10:00", TUESDAY, THURSDAY]) == ([90, 270], None)
    assert on_days(days=[THURSDAY]) == ([None, 30], None)
    assert on_days(days=["2027-03-11 0:00-19:00"]) == ([None, 990], None)
    assert on_days(start="16:00", date="2027-03-11") == ([None, 30], None)
    with pytest.warns(Note, match="the whole event counts as postponed"):
        assert on_days(days=["2027-04-09 16:00-19:00", "2027-04-10 16:15-19:00"])[0] == [30, 195]


def test_now_on_listed_days():
    assert on_days("2027-03-10 8:00", days=[TUESDAY, THURSDAY]) == ([30, 210], 180)
    with pytest.raises(InputError, match="now: '17:00' needs its day"):
        on_days("17:00", days=[TUESDAY, THURSDAY])
    with pytest.raises(InputError, match=r"'Ann' with 'Oak' .* has taken place.* keep the days"):
        on_days("17:00", days=[THURSDAY])

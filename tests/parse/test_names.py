"""Names that stand for several machines, for none, or perhaps for another."""

import json
import re
import warnings

import pytest

from openshop import InputError, Problem, Visit, read
from openshop._problem import deadline_of

POOLS = {"Leads": ["Ada", "Ben"], "Engineers": ["Ben", "Cleo", "Dev"]}
VISITS = [Visit("Ivy", ["Leads", "Engineers"], 30)]
TUE_AND_THU = ["2027-03-09 16:00-17:00", "2027-03-11 16:00-17:00"]


def staffed(**terms):
    return Problem(**{"visits": VISITS, "pools": POOLS} | terms)


@pytest.mark.parametrize(
    ("name", "shared", "own"),
    [
        ("machine_hours", [(0, 60)], [(0, 90)]),
        ("machine_rests", [(10, 0, 60)], []),
        ("changeover", 5, 0),
        ("places", "North", "South"),
        ("min_visitors", 2, 0),
        ("max_visitors", 2, 3),
        ("copies", 2, 1),
        ("prices", 2, 3),
    ],
)
def test_a_pool_stands_for_each_member_without_an_entry(name, shared, own):
    spelt_out = staffed(**{name: {"Ben": shared, "Cleo": own, "Dev": shared}})
    assert staffed(**{name: {"Cleo": own, "Engineers": shared}}) == spelt_out != staffed()


def test_two_pools_must_agree_about_a_member():
    assert staffed(changeover={"Leads": 5, "Engineers": "5"}).changeover == (5, 5, 5, 5)
    assert staffed(changeover={"Leads": 5, "Engineers": 0, "Ben": 1}).changeover == (5, 1, 0, 0)
    for name in ("changeover", "copies"):
        with pytest.raises(InputError, match="'Engineers' have different values, and 'Ben' is in"):
            staffed(**{name: {"Leads": 5, "Engineers": 0}})


def test_the_rests_of_two_pools_add_up_but_a_shared_one_is_taken_once():
    lunch, tea, walk = (30, 60, 120), (10, 200, 240), (5, 0, 50)
    rests = staffed(machine_rests={"Leads": [lunch, tea], "Engineers": [lunch, walk]}).machine_rests
    assert (rests["Ada"], rests["Ben"]) == ((lunch, tea), (walk, lunch, tea))


def test_the_limits_count_each_member():
    pools = POOLS | {"Leads": [f"Lead {k}" for k in range(600)]}
    with pytest.raises(InputError, match="limit of 500,000 spans"):
        staffed(pools=pools, machine_hours={"Leads": [(2 * k, 2 * k + 1) for k in range(1000)]})


@pytest.mark.parametrize(
    ("terms", "said"),
    [
        ({"machine_rests": {"Eli": []}}, "machine_rests: no visit or pool names 'Eli'; remove it"),
        ({"copies": {"Eli": 2}}, "copies: no visit or pool names 'Eli'; remove it"),
        ({"never": {"Ivy": "Eli"}}, "no visit or pool names 'Eli'; remove it"),
        ({"order": [("Ada", "Eli")]}, "order: no visit or pool names 'Eli'; remove it"),
        ({"changeover": {"Lead": 1}}, "names 'Lead'; write 'Leads' if you mean that, or remove"),
        ({"changeover": {"Leads": -1}}, "changeover, pool 'Leads': "),
        ({"machine_rests": {"Ada": [(90, "12:00", "13:00")]}}, "a rest of 90 minutes is longer"),
        ({"machine_rests": {"Ada": [(9, "12:00-13:00")]}}, 'such as [30, "12:00", "14:00"]'),
        (
            {"visits": [Visit("Ivy", "Leads", 9, k, at="9:00") for k in ("Panel", "Tour")]},
            "visit 1 ('Ivy', 'Panel') at 09:00 collides with visit 2 ('Ivy', 'Tour') at 09:00",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:no visit needs")
def test_an_error_says_what_to_change(terms, said):
    with pytest.raises(InputError, match=re.escape(said)) as caught:
        staffed(start="9:00", **terms)
    assert "fixed" not in str(caught.value)


def test_a_name_that_is_not_near_is_not_offered():
    with pytest.raises(InputError, match=r"no machine is named 'Ben'$"):
        Problem({"Ivy": {"Elm": 1}}, prices={"Ben": 1})


def notes_on(needs, **terms):
    visits = [Visit(f"Job {at}", need, 5) for at, need in enumerate(needs)]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        Problem(visits=visits, **terms)
    return [str(each.message).partition(";")[0] for each in caught]


def test_a_misspelt_machine_gets_a_note():
    said = ["visit 2: 'Ms Oka' looks like 'Ms Oak', but counts as another machine"]
    assert notes_on(["Ms Oak", "Ms Oka", "Ms Oak", "Ms Oak"]) == said
    assert notes_on(["Ms Oak", "Ms Oka"], changeover={"Ms Oak": 1}) == said
    assert not notes_on(["Ms Oak", "Ms Oka"], changeover={"Ms Oak": 1, "Ms Oka": 1})
    assert not notes_on(["Room A"] * 3 + ["Room B", "Room 12"] + ["Room 1"] * 3)


def test_a_need_that_may_be_a_pool_gets_a_note():
    pools = {"Leads": ["Ada"]}
    said = "no pool is named '{}', so it counts as one machine"
    assert notes_on(["Leads", "Cooks", "Cooks"], pools=pools) == [said.format("Cooks")]
    assert notes_on(["Leads", "Staff"], pools=pools) == [said.format("Staff")]
    assert not notes_on(["Leads", *["Desk", "Ms Jones", "Press"] * 2], pools=pools)
    assert not notes_on(["Leads", "Cooks"], pools=pools, copies={"Cooks": 2})
    assert not notes_on(["Desk", "Cooks"])


@pytest.mark.filterwarnings("error")
def test_a_list_of_machines_settles_the_doubt(tmp_path):
    path = tmp_path / "day.json"
    visits = [{"job": "Ivy", "needs": ["Leads", "Cooks"], "duration": 5}]
    terms = {"visits": visits, "pools": {"Leads": ["Ada"]}}
    path.write_text(json.dumps(terms | {"machines": ["Ada", "Cooks"]}))
    assert read(path).machines == ("Ada", "Cooks")
    with pytest.raises(InputError, match="no machine or pool is named 'Cooks'"):
        Problem(**terms, machines=["Ada"])


def test_a_day_between_the_listed_ones_is_a_moment_but_has_no_hours():
    problem = staffed(days=TUE_AND_THU)
    assert deadline_of(problem, "Wed 9:00") == deadline_of(problem, "10 March 9:00") == 60
    with pytest.raises(InputError, match=r"\(Tue 2027-03-09 and Thu 2027-03-11\)$"):
        staffed(days=TUE_AND_THU, job_hours={"Ivy": "Wed"})
    fortnight = staffed(days=[TUE_AND_THU[0], "2027-03-18 16:00-17:00"])
    for event, text in (problem, "Mon 9:00"), (problem, "Wed"), (fortnight, "Wed 9:00"):
        with pytest.raises(InputError, match="write its date and a time"):
            deadline_of(event, text)

"""How listed visits, pools and the rules about them are stated, refused and saved."""

import json
import pickle
import re
from decimal import Decimal
from itertools import count, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from openshop import InputError, Note, Problem, Visit, read
from openshop._problem import changed, instance_of
from openshop._read.options import Options
from openshop._read.oversize import refuse_oversize
from openshop._web import uploads
from tests.support import EXAMPLES

POOLS = {"Judges": ["Ada", "Ben"], "Rooms": ["Oak", "Elm"]}
VISITS = [
    Visit("Ivy", ["Judges", "Judges", "Rooms"], 30, about="Panel"),
    Visit("Jon", "Desk", "1h", rank=2, hours=[(10, 90)]),
    {"job": "Ivy", "needs": ["Desk", "Judges"], "duration": 5, "at": 40, "rank": 3},
]


def problem_with(**terms):
    return Problem(**{"visits": VISITS, "pools": POOLS} | terms)


def test_names_become_sources():
    problem = problem_with(each_time={"Rooms": "same", "Judges": "any"}, never={"Jon": "Judges"})
    assert (problem.jobs, problem.machines) == (
        ("Ivy", "Jon"),
        ("Desk", "Ada", "Ben", "Oak", "Elm"),
    )
    assert problem.visits == (
        Visit("Ivy", ("Judges", "Judges", "Rooms"), 30, "Panel"),
        Visit("Jon", ("Desk",), 60, rank=2, hours=((10, 90),)),
        Visit("Ivy", ("Desk", "Judges"), 5, at=40),
    )
    assert problem.pools == {"Judges": ("Ada", "Ben"), "Rooms": ("Oak", "Elm")}
    assert (problem.each_time, problem.never) == ({"Rooms": "same"}, {"Jon": ("Ada", "Ben")})
    assert repr(problem) == "<Problem: 2 jobs, 5 machines, 3 visits, 2 pools, budget 0>"
    instance = instance_of(problem)
    assert [visit.needs for visit in instance.listed] == [(5, 5, 6), (0,), (0, 5)]
    assert (instance.rules.each_time, instance.rules.never) == ({1: "same"}, {1: {1, 2}})
    assert instance.is_event and not problem.interruptible and problem.durations == ()


def test_an_operation_has_a_machine_that_its_visit_may_get():
    problem = Problem(visits=[Visit("Ivy", "P", 5)], pools={"P": [*"abc"]}, never={"Ivy": ["a"]})
    assert instance_of(changed(problem, copies={"b": 0})).pairs() == [(0, 2)]


@pytest.mark.parametrize(
    "terms",
    [
        {"each_time": {"Rooms": "different"}},
        {"never": {"Ivy": ["Oak"]}},
        {"job_rests": {"Ivy": (5, 0, 20.5)}},
        {"machine_rests": {"Ada": [(5, 0, 20), (5, 30, 50)]}},
        {"min_visitors": {"Ada": 2}},
        {"compact": ["Judges"]},
        {"days": ["2027-03-09 9:00-12:00"], "max_days": 1},
        {"order": [("Desk", "Rooms")]},
        {"step": 5},
        {"pools": POOLS | {"Rooms": ["Oak"]}},
        {"visits": [*VISITS, Visit("Jon", "Desk", 0.5)]},
    ],
)
def test_each_argument_is_compared_and_saved(terms):
    problem = problem_with(**terms)
    assert pickle.loads(pickle.dumps(problem)) == problem == changed(problem) != problem_with()
    assert problem_with(**terms | {name: getattr(problem, name) for name in terms}) == problem


def test_a_matrix_takes_the_rules_that_need_no_pool():
    terms = {"machine_rests": {"2": [(1, 0, 4)]}, "compact": True, "min_visitors": 1}
    problem = Problem([[1, 2]], days=["2027-03-09 9:00-12:00"], max_days=1, **terms)
    instance = instance_of(problem)
    assert (instance.listed, instance.rules.compact, problem.compact) == (None, {0, 1}, ("1", "2"))
    assert instance.rules.machine_rests == {1: ((1, 0, 4),)}
    assert b"_restore_problem_3" in pickle.dumps(problem)
    assert pickle.loads(pickle.dumps(problem)) == problem


def test_a_problem_with_nothing_new_is_pickled_as_before():
    """An earlier release makes the call that restores it, and ignores the state that follows."""
    problem = Problem([[1]], travel=1, compact=False, min_visitors=0, days=[], never={})
    saved = pickle.dumps(problem.__reduce__()[:2])
    assert saved == pickle.dumps(Problem([[1]], travel=1).__reduce__()[:2])
    assert b"_restore_problem_2" in saved and b"days" not in saved and b"pools" not in saved


def test_a_visits_own_times_refine_the_step():
    problem = Problem(visits=[Visit("Ivy", "Desk", 2, at=0.5)])
    assert (problem.step, instance_of(problem).listed[0][2:6]) == (
        Decimal("0.1"),
        (20, None, None, 5),
    )


def test_a_fixed_step_shrinks_a_visits_hours():
    with pytest.warns(Note, match="rounded to steps of 5"):
        problem = Problem(visits=[Visit("Ivy", "Desk", 5, hours=(3, 18))], step=5)
    assert problem.visits[0].hours == ((5, 15),)


def test_fixed_visits_need_time_for_travel_only_where_their_places_are_known():
    terms = {"pools": {"Rooms": ["Oak"]}, "places": {"Oak": "North"}, "travel_between": 5}
    first = Visit("Ivy", "Oak", 5, at=0)
    assert Problem(visits=[first, Visit("Ivy", ["Ada", "Rooms"], 5, at=5)], **terms).visits
    with pytest.raises(InputError, match="too little time for travel"):
        Problem(visits=[first, Visit("Ivy", "Ada", 5, at=5)], travel_between=5)


def test_ranks_and_fixed_fill_in_what_a_visit_leaves_open(file):
    assert [visit.rank for visit in problem_with(ranks=1).visits] == [1, 2, None]
    problem = problem_with(
        ranks={"Ivy": {"Rooms": 4}},
        fixed={"Jon": {"Desk": 45}},
        copies=2,
        visits=[VISITS[0], Visit("Jon", "Desk", 5)],
    )
    assert [(visit.rank, visit.at) for visit in problem.visits] == [(4, None), (None, 45)]
    visits = [{"job": k, "needs": ["Judges", "Rooms"], "duration": 5} for k in ("Ivy", "Jon")]
    path = file(json.dumps({"visits": visits, "pools": POOLS, "ranks": {"Ivy": {"Rooms": 4}}}))
    assert [visit.rank for visit in read(path, optional=True).visits] == [4, 1]


def test_blank_fields_are_left_open():
    blank = {"about": "", "rank": float("nan"), "at": None, "hours": " "}
    problem = Problem(visits=[{"job": 7, "needs": 1, "duration": 5, **blank}])
    assert problem.visits == (Visit("7", ("1",), 5),)


def test_a_pool_that_nobody_needs_gets_a_note():
    pools = POOLS | {"Guides": ["Gus"]}
    with pytest.warns(Note, match="no visit needs the pool 'Guides'"):
        problem = problem_with(pools=pools)
    assert pickle.loads(pickle.dumps(problem)) == problem  # A second note would fail this test.
    ordered = problem_with(pools=pools, order=[("Guides", "Rooms")])
    assert instance_of(ordered).rules.order == {7: {8}}


def one(*needs, **fields):
    return {"visits": [{"job": "Ivy", "needs": needs, "duration": 5, **fields}]}


@pytest.mark.parametrize(
    ("terms", "said"),
    [
        ({"durations": [[1]]}, "visits stand in place of durations"),
        ({"visits": None}, "a problem needs durations, or a list of visits"),
        ({"visits": None, "durations": [[1]]}, "pools needs visits in place of durations"),
        ({"visits": []}, "the list of visits is empty"),
        ({"visits": VISITS[0]}, "visits must be a list of visits"),
        ({"visits": 7}, "visits must be a list of visits, not '7'"),
        ({"visits": ["Ivy"]}, "visit 1: 'Ivy' is not a visit"),
        ({"visits": [{"job": "Ivy", "needs": "Oak"}]}, "visit 1: 'duration' is missing"),
        (one("Oak", abuot="x"), "visit 1: the key 'abuot' is unknown; the nearest is 'about'"),
        (one(), "visit 1: it needs no machine or pool"),
        (one(["Oak"]), "visit 1, needs: '['Oak']' is not a name"),
        (one(" "), "visit 1, needs: the name is empty"),
        (one("Oak", job=True), "visit 1, job: 'True' is not a name"),
        (one("Oak", about="\0"), "visit 1, about: the name has a null"),
        (one("Oak", duration=0), "visit 1, duration: it must be above 0"),
        (one("Oak", duration=-1), "visit 1, duration: '-1' is negative"),
        (one("Oak", rank=0), "visit 1, rank: 0 is no rank"),
        (one("Oak", at="9:00"), "visit 1, at: '9:00' is a clock time, which needs a start"),
        (one("Oak", at=3) | {"step": 5}, "visit 1: no visit can start at 3 in steps of 5"),
        (one("Oak", hours="9-3"), "visit 1, hours: the span '9-3' ends before it begins"),
        (one("Jugdes"), "visit 1: no pool is named 'Jugdes'; the nearest is 'Judges'"),
        (one("rooms"), "no pool is named 'rooms'; the nearest is 'Rooms'"),
        ({"machines": ["Ada", "Ben", "Oak", "Elm"]}, "visit 2: no machine or pool is named 'Desk'"),
        ({"machines": ["Ada", "Desk"]}, "pool 'Judges': no machine is named 'Ben'"),
        ({"jobs": ["Ivy"]}, "visit 2: no job is named 'Jon'"),
        ({"pools": ["Ada"]}, "pools must be {name: [machines]}"),
        ({"pools": POOLS | {"Rooms": []}}, "pool 'Rooms' is empty"),
        ({"pools": POOLS | {"Rooms": ["Oak", "Oak"]}}, "pool 'Rooms' has 'Oak' twice"),
        ({"pools": POOLS | {"Ada": ["Cy"]}}, "'Ada' is a pool, and also a member of the pool 'Ju"),
        ({"machines": ["Rooms"]}, "a pool and a machine are both named 'Rooms'"),
        (one(*["Judges"] * 3), "it needs 3 different members of 'Judges', but there are only 2"),
        (one("Ada", "Judges", "Judges"), "3 different machines for 'Ada' and 'Judges', but there"),
        (one("Ada", "Ada"), "it needs 'Ada' twice"),
        ({"never": {"Ivy": ["Ben"]}}, "there is only 1, since `never` rules out 'Ben'"),
        ({"copies": {"Oak": 0, "Elm": 0}}, "there is none, since 'Oak' and 'Elm' are absent"),
        ({"copies": {"Desk": 0}}, "machine 'Desk' has work, but no copy"),
        ({"each_time": {"Judges": "different"}}, "each_time: 'Ivy' needs 3 different members"),
        ({"each_time": {"Judges": "same"}}, "several members of 'Judges' at once, but each_time"),
        ({"each_time": {"Judge": "same"}}, "each_time: no pool is named 'Judge'; the nearest is"),
        ({"each_time": {"Rooms": "other"}}, "'other' is none of any, same and different"),
        ({"each_time": ["same"]}, "each_time must be {pool:"),
        (one("Oak") | {"pools": None, "each_time": {"P": "same"}}, "the problem has none"),
        ({"never": ["Ada"]}, "never must be {job: [machines]}"),
        ({"never": {"Ivy": ["Adda"]}}, "never, job 'Ivy': no visit or pool names 'Adda'"),
        ({"compact": ["Ed"]}, "compact: no visit or pool names 'Ed'"),
        ({"compact": {"Ada": True}}, "compact must be true or a list of machines"),
        ({"min_visitors": 1.5}, "min_visitors: '1.5' is not a whole number"),
        ({"order": [("Judges", "Ada")]}, "'Judges' can't come before or after 'Ada', which is one"),
        ({"interruptible": True}, "a list of visits needs whole visits"),
        ({"fixed": {"Ivy": {"Judges": 0}}}, "there are 2 such visits"),
        ({"ranks": {"Jon": {"Oak": 1}}}, "'Jon' at 'Oak': there is no such visit"),
        ({"fixed": {"Ivy": {"Rooms": 20}}}, "visit 3 ('Ivy' with 'Desk' and 'Judges') at 40"),
        ({"fixed": {"Jon": {"Desk": 10}}}, "'Desk' isn't free for both"),
        ({"fixed": {"Jon": {"Desk": 50}}}, "is outside the hours of that visit"),
        (one(*map(str, range(31))), "it has 31 needs: the limit is 30"),
        ({"visits": [VISITS[0]] * 1001}, "job 'Ivy' has 1,001 operations"),
        (
            {"visits": (Visit(k, "Oak", 1) for k in count())},
            "too many visits: the limit is 100,000",
        ),
        ({"pools": dict.fromkeys(range(10_001), "Oak")}, "10,001 pools are too many"),
        ({"compact": True, "copies": 1001}, "too many copies for rests or for compact"),
        (
            {"visits": [Visit(k, "P", 1) for k in range(5000)], "pools": {"P": range(4001)}},
            "20,005,000 members to choose from in all",
        ),
    ],
)
def test_bad_input(terms, said):
    with pytest.raises(InputError, match=re.escape(said)):
        problem_with(**terms)


def test_what_only_looks_wrong():
    """Machines named after a pool, a request beyond `each_time`, and a barred machine by name."""
    visits = [Visit("Ivy", need, 5) for need in ("Judges", "Judges", "Judge 3", "Room B", "Rooms")]
    visits += [Visit("Ivy", "Judges", 5, rank=1), Visit("Ivy", "Oak", 5)]
    problem = problem_with(visits=visits, each_time="different", never={"Ivy": ["Oak"]})
    assert problem.machines[:2] == ("Judge 3", "Room B")
    named = Problem(
        visits=[Visit(1, ["Room", "Rooms"], 5)], pools={"Rooms": "Oak"}, machines=["Room", "Oak"]
    )
    assert instance_of(named).listed[0].needs == (0, 2)


@given(
    st.lists(st.sets(st.sampled_from("abcd"), min_size=1), min_size=3, max_size=3),
    st.lists(st.sampled_from("PQRPQRab"), min_size=1, max_size=4),
    st.sets(st.sampled_from("abcd"), max_size=2),
)
@pytest.mark.filterwarnings("ignore::openshop.Note")
def test_a_visit_is_refused_just_where_no_choice_of_members_works(members, needs, barred):
    pools = dict(zip("PQR", members, strict=True))
    choices = [pools[need] - barred if need in pools else need for need in needs]
    firsts = {chosen[0] for chosen in product(*choices) if len(set(chosen)) == len(needs)}
    terms = {"visits": [Visit(1, needs, 5)], "pools": pools, "machines": [*"abcd"]}
    if firsts:
        assert "abcd"[instance_of(Problem(**terms, never={1: barred})).pairs()[0][1]] in firsts
    else:
        with pytest.raises(InputError, match="visit 1, of '1': it needs"):
            Problem(**terms, never={1: barred})


def test_json_with_options_and_a_machines_table(file):
    path = EXAMPLES / "interviews.json"
    assert read(path) == Problem(**json.loads(path.read_text("utf-8")))
    table = file("Machine,Copies,Hours\nOak,2,Thu 10:00-12:00\n")
    problem = read(path, machines=table, min_visitors=2, compact=["Managers"], max_days=2)
    assert (problem.copies[-2], problem.machine_hours["Oak"]) == (2, ((240, 360),))
    assert (problem.min_visitors[0], problem.max_days[0]) == (2, 2)
    assert problem.compact == ("Mira", "Noor") and problem.visits == read(path).visits


def test_other_data_beside_durations_is_still_skipped(file):
    with pytest.warns(Note, match="skipped the unknown key 'contact'"):
        assert read(file('{"durations": [[1]], "contact": "Ann"}')) == Problem([[1]])
    with pytest.raises(InputError, match="'pool' is unknown; the nearest is 'pools'"):
        read(file(json.dumps(one("Oak") | {"pool": POOLS})))


def test_a_huge_list_is_refused_before_it_is_parsed():
    data = json.dumps({"visits": one("Oak")["visits"] * 100_001}).encode()
    with pytest.raises(InputError, match="too many visits"):
        refuse_oversize(data, Options())


@pytest.mark.parametrize(
    "terms", [{"order": [["Oak", "Judges"]]}, {"each_time": {"Judges": "different"}}]
)
def test_the_page_refuses_what_its_tables_cannot_hold(terms):
    needs = [("Oak", 5), ("Judges", 5), ("Judges", 10)]
    visits = [{"job": "Ann", "needs": need, "duration": length} for need, length in needs]
    data = json.dumps({"visits": visits, "pools": {"Judges": ["Ada", "Bo"]}} | terms).encode()
    with pytest.raises(InputError, match="the page can't take this problem"):
        uploads.opened(data, "event.json")

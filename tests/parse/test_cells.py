"""Visits and rules that come from a table: errors name their cells, and the reading lasts."""

import pickle

import pytest

from openshop import InputError, Problem, Visit
from openshop._base.messages import Place, message_of
from openshop._base.notes import collected
from openshop._parse.counting import Reading
from openshop._parse.moments import Placed
from openshop._parse.visits import count_visits
from openshop._problem import changed, instance_of, reading_of
from openshop._tables.objects import count_durations

CELL = Place("cell C2", ("staff.csv",), 2, 3)
READING = Reading("pairs", "hours", sides=("Family", "Teacher"), rooms={"Oak": "Room 12"})
POOLS = {"Judges": ["Oak", "Elm"]}
VISIT = Visit("Ann", "Judges", 10)


def row(number):
    return Place(f"line {number}", ("visits.csv",), number)


def from_table(*visits, pools=POOLS, machines=None, **rules):
    placed = [Placed(visit, row(number)) for number, visit in enumerate(visits, 2)]
    table = count_visits(placed, pools, None, None, machines)
    return Problem(table._replace(reading=READING), **rules)


def in_cell(value):
    return Placed(value, CELL)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"never": {"Ann": in_cell(["Oaks"])}}, "no visit or pool names 'Oaks'"),
        ({"never": {"Ann": ["Elm", in_cell("Oaks")]}}, "no visit or pool names 'Oaks'"),
        ({"compact": [in_cell("Ash")]}, "no visit or pool names 'Ash'"),
        ({"each_time": {"Judges": in_cell("twice")}}, "'twice' is none of"),
        ({"each_time": in_cell("twice")}, "'twice' is none of"),
        ({"job_rests": {"Ann": in_cell([(30, 0, 20)])}}, "a rest of 30 .* is longer than"),
        ({"machine_rests": {"Judges": in_cell([(0, 0, 20)])}}, "the length of a rest"),
        ({"min_visitors": {"Oak": in_cell("1.5")}}, "'1.5' is not a whole number"),
        ({"max_days": {"Ann": in_cell(0)}}, "it must be at least 1"),
        ({"copies": {"Oak": in_cell("x")}}, "'x'"),
        ({"pools": {"Judges": ["Oak", in_cell("Ash")]}, "machines": ["Oak"]}, "no machine is"),
        ({"pools": {"Judges": [in_cell("Oak")]}, "machines": ["Oak", "Judges"]}, "a pool and"),
    ],
)
def test_an_error_about_a_rule_names_its_cell(rules, cause):
    with pytest.raises(InputError, match=f"^staff.csv: cell C2: {cause}") as caught:
        from_table(VISIT, **rules)
    assert message_of(caught.value).places == (CELL,)


def test_values_with_cells_make_the_same_problem():
    rules = {"never": {"Ann": ["Oak"]}, "job_rests": {"Ann": [(5, 0, 20)]}}
    rules |= {"each_time": {"Judges": "same"}, "min_visitors": {"Elm": 1}}
    placed = {name: {k: in_cell(v) for k, v in rule.items()} for name, rule in rules.items()}
    visit = Visit("Ann", ["Judges"], 10, "Mia", 2)
    in_cells = Visit(*map(in_cell, visit[:5]))
    assert from_table(in_cells, **placed) == Problem(visits=[visit], pools=POOLS, **rules)


@pytest.mark.parametrize(
    ("visit", "rules", "words"),
    [
        (VISIT._replace(needs=["Judges"] * 3), {}, "line 3, of 'Ann': it needs 3 different"),
        (VISIT._replace(rank=0), {}, "line 3, rank: 0 is no rank"),
        (VISIT._replace(duration=0), {}, "line 3, duration: it must be above 0"),
        (VISIT._replace(needs="Judgs"), {}, "line 3: no pool .* in the machines table"),
        (VISIT._replace(at=5), {"end": 10}, r"line 3 \('Ann' with 'Judges'\) at 5 would go on"),
        (
            VISIT._replace(job="Bo"),
            {"never": {"Bo": ["Judges"]}},
            "line 3, of 'Bo': .* since a table rules out",
        ),
    ],
)
def test_an_error_about_a_visit_names_its_row(visit, rules, words):
    with pytest.raises(InputError, match=f"^visits.csv: {words}") as caught:
        from_table(VISIT, visit, **rules)
    assert [place.row for place in message_of(caught.value).places] == [3]


def test_too_few_members_for_a_job_names_its_first_row():
    with pytest.raises(InputError, match=r"^visits\.csv: line 2: 'Ann' needs 3 different members"):
        from_table(VISIT, VISIT, VISIT, each_time="different")


def test_a_table_may_describe_pools_that_no_visit_needs():
    matrix = count_durations({"Ann": {"Oak": 1}}, None, None, None, False)
    with collected() as notes:
        problem = Problem(matrix._replace(sources={"never": ("a.csv",)}), never={"Ann": ["Rao"]})
    assert problem == Problem({"Ann": {"Oak": 1}})
    assert str(*notes).startswith("a.csv: no visit needs a pool")


def test_listed_visits_keep_the_reading_of_their_table():
    problem = from_table(VISIT)
    for each in (changed(problem, travel=1), pickle.loads(pickle.dumps(problem))):
        assert reading_of(each) == READING
        assert (instance_of(each).sides, instance_of(each).unit) == (READING.sides, "hours")

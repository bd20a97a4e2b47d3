"""Which visit is which, after a label is corrected or visits that are alike change places."""

import json
from itertools import permutations

import pytest

from openshop import Problem, Visit, check, read, solve, write
from openshop._base.notes import collected
from tests.calendar_program import entries

MORNING = {"start": "9:00", "date": "2027-03-09"}
POOLS = {"Biology": ["Ali", "Day", "Eng"]}


def family(**children):
    visits = [Visit("Carla", k, 10, about) for about, hosts in children.items() for k in hosts]
    return Problem(visits=[Visit("Ben", "Oak", 10, "Bo"), *visits], **MORNING)


def cal(name):
    return family(**{name: ["Oak", "Elm"]})


def calendar(plan, tmp_path):
    write(plan, tmp_path / "plan.ics")
    return {uid: k[1:5] for uid, k in entries((tmp_path / "plan.ics").read_bytes()).items()}


def again(problem, previous):
    with collected() as notes:
        plan = solve(problem, previous=previous, effort=0)
    return plan, " ".join(map(str, notes))


def saved(plan, tmp_path):
    write(plan, tmp_path / "saved.json")
    return json.loads((tmp_path / "saved.json").read_bytes())


@pytest.mark.parametrize("form", ["json", "xlsx", "csv"])
@pytest.mark.parametrize("name", ["Callum Costa", "Cal Costas", "Cal", "cal costa (7a)"])
def test_a_corrected_label_moves_nothing(tmp_path, form, name):
    first, record = solve(cal("Cal Costa"), effort=0), tmp_path / f"first.{form}"
    with collected():
        write(first, record)
    second, notes = again(cal(name), record)
    assert not second.changes
    assert calendar(second, tmp_path) == calendar(first, tmp_path)
    assert f"took '{name}' to be the same as 'Cal Costa'" in notes


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({"Cal Costa": ["Oak"]}, {"Cat Costa": ["Oak"]}),
        ({"Amy Featherstonehaugh": ["Oak"]}, {"Tom Featherstonehaugh": ["Oak"]}),
        ({"Round 1": ["Oak"]}, {"Round 12": ["Oak"]}),
        ({"Cal": ["Oak"]}, {"Callum": ["Elm"]}),
        ({"Al": ["Oak"]}, {"Alan": ["Oak"], "Alice": ["Oak"]}),
    ],
)
def test_another_label_is_another_visit(before, after):
    second, notes = again(family(**after), solve(family(**before), effort=0))
    assert [change.before for change in second.changes] == [None] * len(after)
    assert "took" not in notes


def test_in_a_matrix_a_sibling_who_takes_over_gets_a_note(file):
    def problem(child):
        table = f"Parent,Child,Teachers\nCarla,{child},Oak;Elm\nBen,Bo,Oak\n"
        with collected():
            return read(file(table), duration=10, **MORNING)

    _, notes = again(problem("Mia"), solve(problem("Cal"), effort=0))
    assert "were about 'Cal' are now about 'Mia'" in notes


def fair(*visits, **terms):
    listed = [Visit("Cal", need, 10, at=at) for need, at in visits]
    return Problem(visits=listed, pools=POOLS, **MORNING, **terms)


@pytest.mark.parametrize("before", list(permutations([("Day", "9:00"), ("Ali", "9:10")])))
@pytest.mark.parametrize("after", list(permutations([("Biology", None), ("Ali", "9:20")])))
def test_fixing_one_of_two_alike_visits_leaves_the_other(tmp_path, before, after):
    first = solve(fair(*before), effort=0)
    second, _ = again(fair(*after), first)
    assert [change[2:] for change in second.changes] == [(10, 20)]
    old, new = calendar(first, tmp_path), calendar(second, tmp_path)
    assert old.keys() == new.keys()
    assert len([uid for uid in old if old[uid] == new[uid]]) == 1


@pytest.mark.parametrize("before", list(permutations([("Day", "9:00"), ("Ali", "9:10")])))
@pytest.mark.parametrize("others", [[], [("Eng", "9:20")]])
def test_a_visit_that_the_search_puts_back_is_no_change(tmp_path, before, others):
    first = solve(fair(*before), effort=0)
    hours = {"Ali": "10:00-10:05", "Day": "9:00-9:10", "Eng": "9:20-9:30"}
    problem = fair(("Biology", None), *others, machine_hours=hours)
    second, _ = again(problem, first)
    assert check(problem, second, previous=first)
    record = saved(second, tmp_path)
    assert [k["before"] for k in record["changes"] + record["dropped"] if k["before"] == 0] == []
    assert 10 in [k["before"] for k in record["changes"] + record["dropped"]]
    assert calendar(first, tmp_path).items() & calendar(second, tmp_path).items()

"""Options win over edits, and edits over tables."""

import json
import warnings

import pytest

from openshop import InputError, Note, Problem, read, solve, write
from tests.read.books import xlsx

VISITS = [["Name", "Oak", "Elm"], ["Ann", 10, 10], ["Bo", 10, 10]]
EDITS = ["Action", "Job", "Machine", "Value"]


@pytest.fixture
def book(file):
    return lambda **sheets: file(xlsx({"Visits": VISITS, **sheets}))


@pytest.mark.parametrize(
    ("sheet", "heading", "name", "argument"),
    [
        ("People", "At most", "Ann", "max_visits"),
        ("People", "At least", "Ann", "min_visits"),
        ("Machines", "At most", "Oak", "max_visitors"),
        ("Machines", "Changeover", "Oak", "changeover"),
    ],
)
def test_an_option_or_a_setting_wins_over_a_table(sheet, heading, name, argument, book):
    table = {sheet: [["Name", heading], [name, 3]]}
    assert getattr(read(book(**table)), argument)[0] == 3
    said = f"sheet '{sheet}': `{argument}` overrides what this table says for '{name}'"
    with pytest.warns(Note, match=said):
        assert getattr(read(book(**table), **{argument: 2}), argument) == (2, 2)
    with pytest.warns(Note, match=said):
        assert getattr(read(book(**table, Settings=[[argument, 2]])), argument) == (2, 2)
    with warnings.catch_warnings(action="error"):
        assert getattr(read(book(**table), **{argument: 3}), argument) == (3, 3)


def test_an_option_wins_over_a_column_of_the_visits(file, run):
    path = file("Name,At most,Oak,Elm\nAnn,2,10,10\nBo,2,10,10\n")
    code, out, err = run("solve", path, "--optional", "--max-visits", 1)
    assert (code, "2 of 4 requests" in out) == (0, True)
    assert "--max-visits overrides what this table says for 'Ann' and 'Bo'" in err


def test_an_option_wins_over_the_travel_sheet(book):
    path = book(Travel=[["", "Oak", "Elm"], ["Oak", 0, 7], ["Elm", 7, 0]])
    assert read(path).travel_between["Oak"]["Elm"] == 7
    with pytest.warns(Note, match="sheet 'Travel': `travel_between` overrides"):
        assert read(path, travel_between=2).travel_between == 2


def test_an_option_by_name_leaves_the_other_names(book):
    path = book(Machines=[["Name", "Changeover"], ["Oak", 3], ["Elm", 4]])
    assert read(path, changeover={"Oak": 1}).changeover == (1, 4)


def test_orders_hold_together(file):
    visits, machines = file("Name,A,B,C\nAnn,5,9,2\n"), file("Name,After\nB,A\n", "machines")
    order = read(visits, machines=machines, order=[["B", "C"]]).order
    assert set(order) == {("A", "B"), ("B", "C")}


def test_an_edit_wins_over_a_table(book):
    people = [["Name", "Hours"], ["Ann", "10-50"], ["Bo", "20-60"]]
    edits = [EDITS, ["hours", "Ann", "", "30-90"], ["drop", "Bo", "Elm"], ["fix", "Bo", "Oak", 25]]
    problem = read(book(People=people, Edits=edits), ranks={"Bo": {"Elm": 2}}, optional=True)
    assert problem.job_hours == {"Ann": ((30, 90),), "Bo": ((20, 60),)}
    assert list(problem.durations) == [(10, 10), (10, 0)]
    assert (problem.ranks, problem.fixed) == ({"Ann": {"Oak": 1, "Elm": 1}}, {"Bo": {"Oak": 25}})


def test_visits_stay_whole_when_an_edit_removes_the_last_rule(book):
    path = book(People=[["Name", "Hours"], ["Ann", "10-50"]], Edits=[EDITS, ["hours", "Ann"]])
    assert (read(path).job_hours, read(path).interruptible) == ({}, False)


def test_a_tables_rule_keeps_visits_whole_whatever_was_asked(book):
    with pytest.warns(Note, match="no visit is interrupted"):
        problem = read(book(People=[["Name", "Hours"], ["Ann", "10-50"]]), interruptible=True)
    assert not problem.interruptible


def test_a_table_adds_to_json(file):
    stated = {"durations": [[5, 5]], "prices": [None, 4], "rentable": [0, 0], "changeover": 2}
    machines = file("Machine,Price,Changeover\n1,9,3\n", "machines")
    problem = read(file(json.dumps(stated)), machines=machines)
    assert (problem.prices, problem.rentable, problem.changeover) == ((9, 4), (1, 0), (3, 2))


def test_a_fault_of_the_json_is_not_blamed_on_a_table(file):
    machines = file("Machine,Changeover\n1,3\n", "machines")
    with pytest.raises(InputError, match="input: changeover, machine '2'"):
        read(file('{"durations": [[5, 5]], "changeover": [1, -1]}'), machines=machines)


def test_the_problem_is_built_once(book, monkeypatch):
    built, build = [], Problem.__init__
    monkeypatch.setattr(Problem, "__init__", lambda *k, **terms: built.append(build(*k, **terms)))
    machines, people = [["Name", "Price"], ["Oak", 3]], [["Name", "Hours"], ["Ann", "10-50"]]
    read(book(Machines=machines, People=people, Edits=[EDITS, ["absent", "Bo"]]), optional=True)
    assert len(built) == 1


@pytest.mark.parametrize(
    ("sheets", "said"),
    [
        ({"Machines": [["Name", "Rentable"], ["Oak", 1]]}, "'Machines': machine 'Oak' is rentable"),
        ({"Machines": [["Name", "After"], ["Oak", "Elm"], ["Elm", "Oak"]]}, "'Machines': order"),
        ({"People": [["Name", "Hours"], ["Ann", "50-10"]]}, "'People': cell B2: the span"),
        ({"Edits": [EDITS, ["hours", "Ann", "", "50-10"]]}, "'Edits': the hours of 'Ann': the"),
        ({"Machines": [["Name", "Price"], ["Oak", 1], ["", 2]]}, "'Machines': cell A3: this row"),
        ({"Edits": [EDITS, ["drop", "Ann"]]}, "'Edits': 'drop' needs both names"),
        ({"Edits": [EDITS, ["absent", "Ann", "Oak"]]}, "'Edits': 'absent' needs one name"),
    ],
)
def test_an_error_names_the_table_that_has_the_value(sheets, said, book):
    with pytest.raises(InputError, match=f"input: sheet {said}"):
        read(book(**sheets))


@pytest.mark.parametrize("machine", ["Oak", "7"])
def test_a_workbook_remembers_a_rented_copy_that_stands_idle(machine, tmp_path):
    terms = {"prices": 5, "budget": 5, "interruptible": False}
    first = solve(Problem({"Ann": {machine: 10}, "Bo": {machine: 10}}, **terms))
    [stays] = [first.problem.jobs[k.job] for k in first.segments if k.copy == 0]
    problem = Problem({stays: {machine: 10}}, **terms)
    second = solve(problem, previous=first)
    assert (second.rented, [k.copy for k in second.segments]) == ((1,), [0])
    for name in ("plan.json", "plan.xlsx"):
        write(second, tmp_path / name)
        assert solve(problem, previous=tmp_path / name).rented == (1,), name

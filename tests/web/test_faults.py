"""Ways in which the page could lose work or mislead, each through its routes."""

import io
import json
import random
from unittest.mock import patch

import openpyxl
import pytest

from openshop import read
from openshop._read import workbook
from openshop._web.fields import FIELDS
from openshop._web.steps import STEPS
from tests.read.books import ods
from tests.support import DATA
from tests.web.events import SIGN_UPS, TEACHERS, evening, two_days
from tests.web.planner import Planner, standing, words

INTERRUPTED = "Name,Oak,Elm,Ash\nAnn,3,5,7\nBo,7,4,4\nCy,5,6,4\nDi,2,2,2"


@pytest.fixture(autouse=True)
def no_child_for_a_workbook():
    with patch.object(workbook, "_python", lambda: None):
        yield


@pytest.fixture(params=[evening, two_days])
def planner(request):
    return request.param()


@pytest.fixture
def interrupted():
    planner = Planner.pasting(INTERRUPTED, start="17:00")
    planner.do("plan")
    assert planner.state.outputs.plan.interruptions
    return planner


def example(key):
    planner = Planner().begin(example=key)
    planner.do("plan")
    return planner


def at(planner, time):
    return f"Tue {time}" if planner.reading.problem.days else time


def change(planner, name, action, **form):
    planner.do("person", action=action, **planner.who(name), **form)


def to_a_free_place(planner, visit, choose=-1):
    place = [k for k in planner.places(**visit) if k["kind"] == "free"][choose]["place"]
    planner.do("move", place=place, **visit)
    return int(place.split()[1])


def require_the_same_elsewhere(planner):
    other = planner.elsewhere()
    assert standing(other) == standing(planner)
    return other


def test_the_workbook_has_a_change_that_is_not_planned_yet(planner):
    planner.do("edit", action="absent", who="machine:Elm")
    other = require_the_same_elsewhere(planner)
    other.do("again")
    assert "Elm" not in {machine for _, machine in other.starts()}


def test_the_workbook_keeps_a_plan_that_was_made_during_the_event(planner):
    planner.do("now", now=at(planner, "17:20"))
    change(planner, "Bogdan Marsh", "missed", **{"took-place": "no"})
    require_the_same_elsewhere(planner)


def test_the_workbook_keeps_interrupted_visits(interrupted):
    require_the_same_elsewhere(interrupted)


@pytest.mark.parametrize("key", ["party", "evening", "school", "fair", "clinic"])
def test_the_workbook_keeps_each_example(key):
    planner = example(key)
    assert require_the_same_elsewhere(planner).screen("letters")


def test_a_workbook_of_1_2_counts_as_sent():
    planner = Planner().open((DATA / "saved-1.2" / "page.xlsx").read_bytes())
    assert "These times went out." in planner.screen("plan") and planner.board()


def test_a_workbook_whose_table_was_changed_elsewhere_has_that_change():
    planner = evening()
    planner.do("sent")
    book, saved = openpyxl.load_workbook(io.BytesIO(planner.download("xlsx"))), io.BytesIO()
    book["Visits"].append(["Gudrun Pike", "pike@example.org", "Elm"])
    book.save(saved)
    other = Planner().open(saved.getvalue())
    other.do("again")
    assert other.told() == {"Gudrun Pike", "Elm"}


@pytest.mark.parametrize("is_sent", [False, True])
def test_a_smaller_budget_rents_less(is_sent):
    planner = example("party")
    assert planner.state.outputs.plan.cost
    if is_sent:
        planner.do("sent")
    planner.do("again", budget="0")
    assert not planner.state.outputs.plan.cost
    assert planner.told() if is_sent else "More money" in planner.screen("plan")


@pytest.mark.parametrize("is_sent", [False, True])
def test_a_corrected_role_gives_a_new_plan(is_sent):
    rows = "Table,Parent,Teacher,Minutes\nT1,Ann,Oak,10\nT2,Bo,Oak,10\nT3,Cy,Elm,10"
    planner = Planner.pasting(rows)
    for column, role in ((1, "job"), (2, "ignore")):
        planner.do("role", kind="visits", column=column, role=role)
    planner.do("plan")
    if is_sent:
        planner.do("sent")
    for column, role in ((1, "ignore"), (2, "job")):
        planner.do("role", kind="visits", column=column, role=role)
    planner.do("again")
    assert {job for job, _ in planner.starts()} == {"Ann", "Bo", "Cy"}


def test_all_changes_are_listed_until_they_are_sent():
    planner = evening()
    planner.do("sent")
    for job, host in (("Bogdan Marsh", "Elm"), ("Cynthia Vale", "Ash"), ("Farid Stone", "Ash")):
        planner.do("drop", **planner.visit(job, host))
    assert planner.told() >= {"Bogdan Marsh", "Cynthia Vale", "Farid Stone", "Elm", "Ash"}
    planner.do("sent")
    assert not planner.told()


def test_a_longer_search_keeps_what_was_sent(planner):
    to_a_free_place(planner, planner.visit("Bogdan Marsh", "Elm"))
    planner.do("sent")
    board = planner.board()
    planner.do("remove_edit", index=0, then="plan")
    planner.send("longer", seconds="30")
    search = planner.workspace.search
    search.order = search.order._replace(time_limit=1)
    search.thread.join()
    assert planner.board() == board and planner.workspace.head.undo == "the longer search"


def test_starting_afresh_first_says_whom_it_affects(planner):
    to_a_free_place(planner, planner.visit("Bogdan Marsh", "Elm"))
    planner.do("sent")
    planner.do("remove_edit", index=0, then="plan")
    board = planner.board()
    planner.post("plan")
    assert "Starting afresh would affect" in planner.screen("plan") and planner.board() == board
    planner.do("accept")
    assert planner.told() >= {job for job, *_ in set(board) - set(planner.board())} != set()


@pytest.mark.parametrize("is_sent", [False, True])
@pytest.mark.parametrize("step", ["drop", "move", "absent"])
@pytest.mark.parametrize("name", ["Cynthia Vale", "Annabel Reed"])
def test_what_is_taken_back_returns_to_its_time(name, step, is_sent, planner):
    if is_sent:
        planner.do("sent")
    board = planner.board()
    visit = planner.visit(name, next(k[1] for k in board if k[0] == name and k[1] != "Oak"))
    if step == "absent":
        change(planner, name, "absent")
    elif step == "drop":
        planner.do("drop", **visit)
    else:
        to_a_free_place(planner, visit)
    taken = {k[1:3] for k in set(planner.board()) - set(board)}
    planner.do("remove_edit", index=0, then="plan")
    assert {k for k in board if k[1:3] not in taken} <= set(planner.board())


def test_the_later_of_two_edits_wins(planner):
    change(planner, "Bogdan Marsh", "absent")
    change(planner, "Bogdan Marsh", "hours", hours="17:10-17:50")
    planner.do("edit", action="drop", job="Bogdan Marsh", machine="Elm")
    planner.do("edit", action="fix", job="Bogdan Marsh", machine="Elm", value=at(planner, "17:40"))
    planner.do("again")
    assert [edit.action for edit in planner.state.event.edits] == ["hours", "fix"]
    assert planner.starts()["Bogdan Marsh", "Elm"] == 40


def test_somebody_who_is_late_still_leaves_on_time():
    planner = evening()
    panel = "person?of=machine&who={who}".format(**planner.who("Oak"))
    assert 'value="17:00-17:50"' in planner.screen(panel)
    change(planner, "Oak", "late", arrives="17:20")
    assert 'value="17:20-17:50"' in planner.screen(panel)
    assert sorted(k[2] for k in planner.board() if k[1] == "Oak") == [20, 30, 40]


def test_a_table_of_hosts_is_recognised_beside_its_panel():
    planner = evening()
    visits = planner.state.event.sheets["Visits"].rows
    planner.do("table", kind="visits", cells=TEACHERS.replace("R1", "Hall"))
    assert "so it was put there" in planner.screen()
    assert planner.state.event.sheets["Visits"].rows == visits
    assert "Hall" in planner.state.event.sheets["Machines"].rows[1].cells


@pytest.mark.parametrize("kind", ["visits", "machines"])
def test_a_saved_workbook_beside_a_panel_is_an_event_of_its_own(kind):
    planner, saved = evening(), two_days()
    event = planner.state.event
    response = planner.send("table", kind=kind, file=(io.BytesIO(saved.download("xlsx")), "a.xlsx"))
    assert planner.state.event == event
    assert Planner(key=response.location.split("/")[2]).board() == saved.board()


@pytest.mark.parametrize(
    "name", ["Ann\nLee", "Ann\r\nLee", "Ann: Lee", "Ann #2", "Ann (Mia)", "007"]
)
@pytest.mark.parametrize("more", ["", "Bo,Elm,10,2"])
def test_any_name_can_be_marked_absent(name, more):
    for row, owner in ((f'"{name}",Oak,10,1', "job"), (f'Bo,"{name}",10,1', "machine")):
        rows = ["Parent,Teacher,Minutes,Times", row, "Cy,Oak,10,1", "Di,Oak,10,1", more]
        planner = Planner.pasting("\n".join(rows), start="17:00", end="18:00")
        planner.do("plan")
        count = len(planner.board())
        planner.do("person", action="absent", of=owner, who=0)
        assert len(require_the_same_elsewhere(planner).board()) == count - 1


def test_a_sheet_with_a_long_name_is_saved():
    rows = [["Name", "Oak", "Elm"], ["Ann", 10, 20], ["Bo", 20, 10]]
    planner = Planner().open(ods({"The answers to our form of the spring term": rows}), "a.ods")
    planner.do("plan")
    require_the_same_elsewhere(planner)


JSON = {"durations": [[10, 20], [20, 5]], "jobs": ["Ann", "Bo"], "machines": ["Oak", "Elm"]}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.json", json.dumps(JSON | {"step": 15})),
        ("a.json", (DATA / "saved-1.2" / "problem.json").read_text("utf-8")),
        ("a.csv", "Name;Oak;Elm\nAnn;1,500;2\nBo;3;2,250\n"),
        ("a.in", (DATA / "sample2.in").read_text("utf-8")),
    ],
    ids=["step", "json", "semicolons", "contest"],
)
@pytest.mark.filterwarnings("ignore::openshop.Note")
def test_a_file_is_read_as_the_command_reads_it(name, content, file):
    expected, planner = read(file(content, name)), Planner().open(content.encode(), name)
    planner.do("plan")
    for problem in (planner.reading.problem, planner.elsewhere().reading.problem):
        for term in ("step", "budget", "prices", "copies", "start", "end", "interruptible"):
            assert getattr(problem, term) == getattr(expected, term)
        assert problem.durations == expected.durations


@pytest.mark.parametrize(
    ("query", "name"), [("Muller Zoe", "Zoë Müller"), ("lukasz", "Łukasz Wrona")]
)
def test_a_name_is_found_without_its_accents(query, name):
    rows = ["Name,Oak", *(f"Guest {k},1" for k in range(60)), "Zoë Müller,1", "Łukasz Wrona,1"]
    planner = Planner.pasting("\n".join(rows))
    planner.do("plan")
    for screen in ("setup?", "plan?tab=jobs&", "letters?"):
        shown = planner.screen(f"{screen}q={query}").partition('id="halves"')[0]
        assert name in shown and "Guest 1" not in shown
    assert planner.send("undo", screen="setup", query="?q=zoe").location.endswith("?q=zoe")


@pytest.mark.parametrize("step", ["undo", "remove_edit"])
def test_a_form_that_is_sent_twice_is_one_step(step, planner):
    for name in ("Cynthia Vale", "Dimitri Holt"):
        change(planner, name, "absent")
    version = planner.workspace.version
    for _ in range(2):
        planner.post(step, index=0, version=version)
    assert len(planner.state.event.edits) == 1


@pytest.mark.parametrize("hosts", ["Oak\nElm", "Email\nHours", "Name\nTotal", "7\n8", "A=b\nC; d"])
def test_a_blank_event(hosts):
    planner = Planner().begin(name="Spring", people="Ann\nBo\n\nCy", hosts=hosts)
    assert "Tick who sees whom" in planner.screen()
    require_the_same_elsewhere(planner)
    for row, column in ((2, 2), (2, 3), (4, 3), (3, 2)):
        planner.do("cell", sheet=0, row=row, column=column, value="x")
        assert planner.reading.problem, planner.reading.error
    planner.do("cell", sheet=0, row=3, column=2, value="")
    planner.do("plan")
    first, second = hosts.split("\n")
    assert planner.starts().keys() == {("Ann", first), ("Ann", second), ("Cy", second)}


def test_a_blank_event_refuses_a_name_twice():
    form = {"name": "", "people": "Ann\nAnn", "hosts": "Oak"}
    assert "'Ann' is there twice" in words(Planner().client.post("/new", data=form).text)


def set_days(planner, first, *further):
    form = dict(zip(("date", "start", "end"), first, strict=True))
    columns = zip(("day-date", "day-start", "day-end"), zip(*further, strict=True), strict=True)
    return planner.post("settings", **form, **{name: list(cells) for name, cells in columns})


def test_days_are_added_and_removed():
    planner, blank = evening(), ("", "", "")
    tuesday, wednesday = ("2027-03-09", "17:00", "18:10"), ("2027-03-10", "17:00", "18:10")
    one_day = planner.state.event
    assert not set_days(planner, tuesday, (wednesday[0], "", ""))
    planner.do("again")
    assert len(planner.board()) == 12 and 'value="2027-03-10"' in planner.screen()
    version = planner.workspace.version
    set_days(planner, tuesday, wednesday, blank)
    assert planner.workspace.version == version
    set_days(planner, tuesday, ("", *wednesday[1:]), blank)
    assert planner.state.event == one_day
    planner.do("undo")
    set_days(planner, ("", *tuesday[1:]), wednesday, blank)
    planner.do("again")
    assert {str(k.starts_at.date()) for k in planner.state.outputs.plan.visits} == {wednesday[0]}


def test_a_further_day_needs_a_whole_first_one():
    planner = Planner.pasting("\n".join(SIGN_UPS), duration="10")
    assert "the first needs its date" in set_days(
        planner, ("", "17:00", ""), ("2027-03-10", "", "")
    )


TYPED = ["", " ", "0", "1", "2", "-1", "9" * 30, "1e9", "²", "soon", "17:10", "25:99", "Tue 17:20"]
TYPED += [
    "17:10-17:30",
    "0 10",
    "1 x",
    "3 1.5",
    "2027-03-10",
    "yes",
    "Oak",
    "=",
    "\\",
    "a\nb",
    "\0",
]
CHOSEN = {
    "action": ["fix", "drop", "absent", "hours", "late", "missed"],
    "of": ["job", "machine"],
    "kind": ["visits", "machines", "jobs"],
    "took-place": ["yes", "no", "some"],
    "role": ["job", "machine", "work", "hours", "ignore", "name", "duration", "at"],
    "name": [*FIELDS, "role", "ignore", "alias"],
    "job": ["Annabel Reed"],
    "machine": ["Oak", "Advisers", "Oak #2", "Oak (Mia)"],
    **dict.fromkeys(("who", "visit", "lane", "sheet", "row", "column", "index", "day"), "0123"),
}
FREE = "value", "place", "time", "hours", "arrives", "now", "cells", "missed", "then", "seconds"


def type_anything(planner, seed, count):
    chance = random.Random(seed)
    for _ in range(count):
        form = {name: chance.choice(TYPED) for name in FREE if chance.random() < 0.8}
        for name, values in CHOSEN.items():
            form[name] = chance.choice(values if chance.random() < 0.9 else TYPED)
        step = chance.choice([*STEPS, "move", "person", "cell"])
        if step in ("settings", "again", "plan"):
            form = {chance.choice([*FIELDS]): chance.choice(TYPED)}
        planner.last = step, form
        assert planner.send(step, **form).status_code in (303, 400)
        if planner.workspace.search:
            planner.workspace.search.thread.join()
        assert "failure" not in {message.kind for message in planner.workspace.messages}
        for screen in ("plan", "setup", "person?of=job&who=0"):
            planner.screen(screen)
        if chance.random() < 0.15:
            require_the_same_elsewhere(planner)
        if planner.reading.error and chance.random() < 0.7:
            planner.do("undo")


def test_nothing_that_is_typed_makes_a_step_fail(planner):
    type_anything(planner, 0, 60)

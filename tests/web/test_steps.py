"""What the page's forms do, and what it makes of a message. These need no browser."""

import html
import io

import pytest

from openshop._base.messages import message
from openshop._web import app
from openshop._web.previews import previews
from openshop._web.search import Search
from openshop._wording.sentences import SEARCH_LONGER
from tests.web.planner import Planner

PAIRS = "Parent,Teacher,Minutes\nAnn,Oak,10\nAnn,Elm,10\nBo,Oak,10\nCy,Oak,10\n"


def marks(planner):
    shown = previews(planner.state.event, planner.reading.error)
    return {preview.kind: preview.marks for preview in shown}


@pytest.fixture
def planner():
    planner = Planner.pasting(PAIRS, start="17:00", end="19:00")
    planner.post("plan")
    return planner


def test_a_dropped_visit_goes_and_nothing_else_moves(planner):
    before = planner.starts()
    planner.post("edit", action="drop", job="Ann", machine="Oak")
    assert "Ann with Oak: dropped" in planner.screen("plan")
    planner.post("again")
    del before["Ann", "Oak"]
    assert planner.starts() == before


@pytest.mark.parametrize(
    ("who", "visit"), [("job:Bo", ("Bo", "Oak")), ("machine:Elm", ("Ann", "Elm"))]
)
def test_new_hours_move_only_that_visit(who, visit, planner):
    before = planner.starts()
    planner.post("edit", action="hours", who=who, value="18:00-18:10")
    planner.post("again")
    assert planner.starts() == before | {visit: 60}


def test_a_second_edit_of_one_thing_replaces_the_first(planner):
    for hours in ("18:00-", "18:30-"):
        planner.post("edit", action="hours", who="job:Bo", value=hours)
    assert [edit.value for edit in planner.workspace.state.event.edits] == ["18:30-"]


def test_the_page_has_its_own_way_to_search_longer():
    planner = Planner.pasting(PAIRS)
    planner.workspace.messages = [message("no-plan", "it ran out.", SEARCH_LONGER)]
    assert "It ran out. “Search longer” may find one." in planner.screen()


def test_hours_that_make_no_sense_are_refused(planner):
    planner.post("edit", action="hours", who="job:Bo", value="soon")
    assert "The hours of 'Bo': 'soon' is not a span" in html.unescape(planner.screen("plan"))
    assert not planner.workspace.state.event.edits


def test_a_newer_export_keeps_the_settings_and_the_edits(planner):
    before = planner.starts()
    planner.post("edit", action="absent", who="machine:Elm")
    export = io.BytesIO(f"{PAIRS}Di,Oak,10\nDi,Elm,10\n".encode()), "newer.csv"
    planner.post("table", kind="visits", file=export)
    planner.post("again")
    del before["Ann", "Elm"]
    assert planner.starts() == before | {("Di", "Oak"): 30}
    assert planner.reading.problem.end == 120


def test_nothing_new_starts_before_the_time_now(planner):
    before = planner.starts()
    planner.post("table", kind="visits", cells=f"{PAIRS}Di,Elm,10\n")
    planner.post("again", now="18:15")
    assert planner.starts() == before | {("Di", "Elm"): 75}


@pytest.mark.parametrize("heading", ["Mr O'Neil", "Price's 'x' --keep", "Long " * 20])
def test_a_button_works_whatever_the_heading(heading):
    rows = [f"Name,Oak,Elm,{heading}", "Ann,5,7,maybe", "Bo,3,2,4", "Cy,3,9,6"]
    planner = Planner.pasting("\n".join(rows))
    assert marks(planner)["visits"][2, 4] == "error"
    planner.press("Leave it out")
    assert planner.reading.problem.machines == ("Oak", "Elm")


def test_a_question_has_only_its_own_field():
    screen = Planner.pasting("Name,Oak,Elm\nAnn,x,x\nBo,x,\n").screen()
    assert "How many minutes" in screen and "Use this" in screen and "Leave it out" not in screen


def test_only_the_cell_at_fault_is_marked():
    planner = Planner.pasting("Name,Oak,Elm\nAnn,5,7\nBo,3,2\n")
    planner.post("table", kind="jobs", cells="Name,Hours\nAnn,10-50\nBo,60-20\n")
    assert marks(planner) == {"visits": {}, "jobs": {(3, 2): "error"}}


def test_a_mark_follows_a_table_that_is_turned():
    planner = Planner.pasting("Host,Ann,Bo,Cy\nOak,5,7,-3\nElm,3,2,4\n", transpose="yes")
    assert marks(planner) == {"visits": {(2, 4): "error"}}


def test_a_note_stands_under_its_table_and_marks_its_column():
    planner = Planner.pasting("Name,Oak,Notes\nAnn,5,comes late\nBo,3,\n")
    assert marks(planner) == {"visits": {(None, 3): "note"}}
    assert planner.screen().count("<li>Skipped column 3") == 1


def test_a_setting_without_effect_can_be_cleared():
    planner = Planner.pasting(PAIRS, duration="10")
    planner.press("Clear “Length of a visit”")
    assert planner.reading.problem


def test_a_refusal_offers_its_remedy_in_the_pages_terms():
    planner = Planner.pasting(PAIRS, start="17:00", end="17:20")
    planner.post("plan")
    messages = list(planner.workspace.messages)
    assert "use “Visits may be left out”." in planner.screen()
    planner.workspace.messages = messages
    planner.press("Visits may be left out")
    planner.post("plan")
    assert len(planner.starts()) == 3


def test_a_search_that_fails_says_why(tmp_path, monkeypatch, capsys):
    planner = Planner.pasting(PAIRS)
    planner.search = Search
    (tmp_path / "numpy.py").write_text("raise ImportError('libfoo.so is missing')")
    monkeypatch.syspath_prepend(tmp_path)
    planner.post("plan")
    assert "The search failed inside openshop: ImportError: libfoo.so" in planner.screen()
    assert "numpy.py" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "kind"),
    [("page.js", "text/javascript"), ("page.css", "text/css"), ("icon.svg", "image/svg+xml")],
)
def test_a_file_has_its_type_whatever_the_system_says(name, kind, monkeypatch):
    monkeypatch.setattr("mimetypes.guess_type", lambda *_, **__: ("text/plain", None))
    with Planner().client.get(f"/static/{name}") as response:
        assert response.mimetype == kind


@pytest.mark.parametrize("is_compiled", [True, False])
def test_the_page_says_when_the_engine_is_interpreted(is_compiled, monkeypatch):
    monkeypatch.setattr(app, "IS_COMPILED", is_compiled)
    assert ("searches slowly" in app.Page().app.test_client().get("/new").text) != is_compiled

"""The data folder: what it keeps through a kill, a full disk and damage, and what it gives up."""

import os
import random
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from unittest.mock import patch

import pytest

from openshop._web import event_file, store
from tests.support import DATA, PARTY, ROOT
from tests.web.events import SIGN_UPS, evening, two_days
from tests.web.planner import Planner, words

SAVED = DATA / "saved-1.3"
LARGE = "\n".join(
    [SIGN_UPS[0], *(f"{random.Random(k).randbytes(40).hex()},,Oak" for k in range(800))]
)
HALF_WAY = """
import sqlite3, sys
from openshop._web import event_file
from tests.web.planner import Planner
from tests.web.test_store import LARGE

def connect(*arguments, connect=sqlite3.connect, **options):
    connection = connect(*arguments, **options)
    connection.execute("PRAGMA cache_size = 1")  # So the file itself is half written.
    return connection

def wait(base, *rest, move=event_file._move):
    move(base, *rest)
    base.execute("INSERT INTO parts VALUES ('more', zeroblob(500000))")
    print("writing", flush=True)
    sys.stdin.read()

sqlite3.connect, event_file._move = connect, wait
planner = Planner(*sys.argv[1:])
planner.post("table", kind="visits", cells=LARGE) if planner.key else planner.begin(cells=LARGE)
"""


def file_of(planner):
    return planner.page.store.folder / f"{planner.key}.sqlite3"


def kept(planner):
    """What a restart finds."""
    again = Planner(planner.folder, planner.key)
    return again.workspace.head, again.state.event, again.board()


def listed(planner):
    return words(planner.client.get("/new").text)


def kill_while_writing(*arguments):
    command, pipe = [sys.executable, "-c", HALF_WAY, *arguments], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=ROOT) as child:
        said = child.stdout.readline()
        child.kill()
    assert said.strip() == b"writing"


@contextmanager
def full_disk():
    """No file can grow."""

    def connect(*arguments, connect=sqlite3.connect, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA max_page_count = 1")
        return connection

    with patch.object(sqlite3, "connect", connect):
        yield


@pytest.fixture
def one(tmp_path):
    return evening(tmp_path)


@pytest.fixture
def other(tmp_path):
    """No test may harm it."""
    planner = two_days(tmp_path)
    before = kept(planner)
    yield planner
    assert kept(planner) == before


def test_a_kill_in_a_write_loses_no_finished_step(one, other):
    before, content = kept(one), file_of(one).read_bytes()
    kill_while_writing(one.folder, one.key)
    assert file_of(one).read_bytes() != content
    assert kept(one) == before
    one.do("undo")
    one.do("redo")
    assert kept(one)[1:] == before[1:]


def test_a_kill_leaves_nothing_of_a_new_event(other, tmp_path):
    kill_while_writing(tmp_path)
    assert [k.key for k in Planner(tmp_path).page.store.events()] == [other.key]
    assert len(list(tmp_path.iterdir())) > 1  # Another program could still be at work on it.
    (tmp_path / "notes.unfinished").touch()
    for path in tmp_path.iterdir():
        os.utime(path, (10**9, 10**9))
    Planner(tmp_path)
    assert {k.name for k in tmp_path.iterdir()} == {file_of(other).name, "notes.unfinished"}


def test_a_full_disk_is_reported_and_the_step_can_be_taken_later(one, other):
    before = kept(one)
    with full_disk():
        one.post("table", kind="visits", cells=LARGE)
        assert "The disk is full, so that step was not taken" in one.screen()
    assert kept(one) == before == (one.workspace.head, one.state.event, one.board())
    one.do("table", kind="visits", cells=LARGE)
    assert len(kept(one)[1].reading.problem.jobs) == 800


def test_a_plan_that_the_disk_has_no_room_for_is_not_shown(tmp_path):
    rows = (f"P{k},{k % 7 + 3},{k * k % 11 + 3},{k % 13 + 5}" for k in range(900))
    planner = Planner.pasting("\n".join(["Name,Oak,Elm,Ash", *rows]), tmp_path)
    with full_disk():
        assert "the disk is full" in planner.post("plan")
    assert planner.state.result is None


def test_a_new_event_on_a_full_disk_leaves_no_file(other, tmp_path):
    with full_disk():
        assert "The disk is full" in other.client.post("/new", data={"cells": LARGE}).text
        assert "The disk is full" in other.client.post(f"/e/{other.key}/copy").text
    assert list(tmp_path.iterdir()) == [file_of(other)]


@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: b"Dear parents," * 999,
        lambda data: data[:4096] + bytes(len(data) - 4096),
    ],
    ids=["empty", "cut", "replaced", "zeroed"],
)
def test_a_damaged_file_is_named_and_can_be_deleted(damage, is_open, one, other):
    file_of(one).write_bytes(damage(file_of(one).read_bytes()))
    if not is_open:
        one.restart()
    assert "file is damaged" in words(one.client.get(f"/e/{one.key}/plan").text)
    assert f"The event {one.key} This event's file is damaged" in listed(one)
    one.client.post(f"/e/{one.key}/delete")
    assert not file_of(one).exists() and "is damaged" not in listed(one)


def test_a_changed_byte_never_gives_another_plan(one):
    data, board, outcomes = file_of(one).read_bytes(), one.board(), set()
    used = [at for at, byte in enumerate(data) if byte]
    for at in random.Random(0).sample(used, 150):
        file_of(one).write_bytes(data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :])
        one.restart()
        screen = words(one.client.get(f"/e/{one.key}/plan").text)
        outcomes.add(is_refused := one.key not in one.page.workspaces)
        assert "file is damaged" in screen if is_refused else one.board() == board
    assert outcomes == {False, True}


def test_a_file_of_a_later_version_is_left_alone(one, other):
    with closing(sqlite3.connect(file_of(one))) as base:
        base.execute(f"PRAGMA user_version = {event_file.VERSION + 1}")
    content = file_of(one).read_bytes()
    assert "A later release of openshop" in listed(one)
    assert "A later release of openshop" in one.send("undo").text
    assert file_of(one).read_bytes() == content


def test_a_folder_that_cannot_be_used_is_reported(run, file):
    result = run("serve", "--no-browser", "--data", file("a file"))
    assert result.code and "the data folder" in result.err


def test_two_programs_see_each_others_steps(one):
    second = Planner(one.folder, one.key)
    second.screen()
    one.do("rename", name="Spring")
    assert "changed in another tab" in second.post("undo")
    assert "Spring" in second.screen()
    second.do("undo")
    assert "Spring" not in one.screen()


@pytest.mark.parametrize("looks", [False, True])
def test_a_search_does_not_overwrite_another_programs_step(looks, one):
    one.send("again")
    Planner(one.folder, one.key).do("rename", name="Spring")
    if looks:
        one.get("progress")
    one.workspace.search.thread.join()
    assert "Another openshop has changed this event" in one.screen()
    assert kept(one)[1].name == "Spring"


def test_an_event_that_another_program_deletes_stays_deleted(one, tmp_path):
    one.send("again")
    Planner(tmp_path).client.post(f"/e/{one.key}/delete")
    one.workspace.search.thread.join()
    assert "has been deleted" in one.client.get(f"/e/{one.key}/plan").text
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="there the user's own folder guards them")
def test_only_the_user_can_read_the_files(tmp_path):
    folder, usual = tmp_path / "data", os.umask(0)
    try:
        planner = evening(folder)
        planner.page.store.token()
        kill_while_writing(folder, planner.key)  # This leaves a journal too.
    finally:
        os.umask(usual)
    modes = [path.stat().st_mode & 0o777 for path in (folder, *folder.iterdir())]
    assert modes == [0o700, 0o600, 0o600, 0o600]


def test_deleting_leaves_nothing_of_the_event(one, other, tmp_path):
    others = file_of(other).read_bytes()
    one.do("sent")
    one.download("ics")
    kill_while_writing(tmp_path, one.key)
    one.client.post(f"/e/{one.key}/delete")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [others]
    assert one.client.get(f"/e/{one.key}/plan").status_code == 404


def test_a_copy_is_a_draft_of_its_own(one):
    one.do("sent")
    one.do("drop", **one.visit("Bogdan Marsh", "Elm"))
    before = kept(one)
    one.client.post(f"/e/{one.key}/copy")
    [key] = {k.key for k in one.page.store.events()} - {one.key}
    copy = Planner(one.folder, key)
    assert copy.board() == one.board() and not copy.state.is_stale
    assert "A draft." in copy.screen("plan") and not copy.told()
    copy.do("person", action="absent", **copy.who("Ash"))
    assert kept(one) == before


def test_a_new_name_is_listed_with_the_date_and_can_be_undone(one):
    board = one.board()
    one.client.post(
        f"/e/{one.key}/rename", data={"name": " <b>Spring\n evening", "screen": "start"}
    )
    one.restart()
    assert "<b>Spring evening Tue 9 March 2027" in listed(one)
    assert one.board() == board and not one.state.is_stale
    assert "Undo the new name" in one.screen()
    one.do("undo")
    assert "Spring" not in listed(one) and "Redo the new name" in one.screen()


def test_the_token_lasts_and_replaces_no_file(tmp_path):
    (tmp_path / "token").write_text("mine")
    assert store.Store(tmp_path).token() == store.Store(tmp_path).token()
    assert (tmp_path / "token").read_text("utf-8") == "mine"


def test_the_command_and_the_library_know_nothing_of_the_store(tmp_path):
    home, plan = tmp_path / "home", str(tmp_path / "plan.xlsx")
    home.mkdir()
    script = f"""
import sys, openshop, openshop._cli
assert not openshop._cli.main({["solve", *map(str, PARTY), "-o", plan]})
openshop.solve(openshop.read({str(PARTY[0])!r}))
assert not {{"platformdirs", "sqlite3"}} & sys.modules.keys()
"""
    places = dict.fromkeys(["HOME", "XDG_DATA_HOME", "LOCALAPPDATA"], str(home))
    subprocess.run([sys.executable, "-c", script], env=os.environ | places, check=True)
    assert not list(home.iterdir())


def require_the_saved_event(planner):
    """The two days went out. At 17:10 Elm fell ill, one visit was moved and one was missed."""
    event = planner.state.event
    assert (event.name, event.now) == ("Two evenings", "Tue 17:10")
    assert [edit.action for edit in event.edits] == ["absent", "fix"]
    assert not planner.state.is_stale and not planner.workspace.messages
    assert len(planner.board()) == 8 and len(planner.state.outputs.plan.rests) == 2
    assert ("Annabel Reed", "Yew", 90, 10) in planner.board()
    told = {"Annabel Reed", "Bogdan Marsh", "Dimitri Holt", "Ash", "Elm", "Yew"}
    told |= {"Cynthia Vale", "Fir"}
    assert planner.told() == told
    assert planner.download("ics").count(b"STATUS:CANCELLED") == 2
    board = planner.board()
    planner.do("again")
    assert planner.board() == board and planner.told() == told


def test_version_1_of_the_store(tmp_path):
    shutil.copy(SAVED / "event.sqlite3", tmp_path / "0123abcd.sqlite3")
    planner = Planner(tmp_path, "0123abcd")
    require_the_saved_event(planner)
    steps = []
    while step := planner.workspace.head.undo:
        steps.append(step)
        planner.do("undo")
        planner.screen("plan")
        assert not planner.workspace.messages
    assert "marking as sent" in steps and planner.state.result is None


def test_version_1_of_the_workbook(tmp_path):
    require_the_saved_event(Planner(tmp_path).open((SAVED / "page.xlsx").read_bytes()))

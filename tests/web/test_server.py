"""The server, its guards and its search's process, with no browser."""

import json
import os
import re
import time
from urllib.parse import urlencode, urlsplit

import pytest

from openshop import Problem
from openshop._web import steps, uploads
from openshop._web.app import SCREENS, Page
from tests.web.serving import Server, ask

PATIENCE_SECONDS = 180


@pytest.fixture
def server(tmp_path):
    server = Server(tmp_path / "Données #1 塔")
    yield server
    server.kill()


def get(server, path):
    status, _, text = ask(server.address, f"{path}?{urlsplit(server.address).query}")
    assert status == 200, path
    return text


def post(server, path, **form):
    """Returns where the answer leads."""
    path, kind = f"{path}?{urlsplit(server.address).query}", "application/x-www-form-urlencoded"
    return ask(server.address, path, "POST", urlencode(form), Content_Type=kind)[1]["Location"]


def screen_after_the_search(server, event):
    ends = time.monotonic() + PATIENCE_SECONDS
    while not json.loads(get(server, f"{event}/progress"))["done"]:
        assert time.monotonic() < ends, "the search hangs"
        time.sleep(0.1)
    return get(server, f"{event}/plan")


def visits_on(screen):
    return re.findall(r'data-(?:job|machine|time)="([^"]*)"', screen)


@pytest.mark.parametrize("example", ["clinic", "fair"])
def test_an_event_is_planned_kept_through_a_kill_and_deleted(example, server):
    event = post(
        server, "/new", example=example, **{"time-zone-here": "Europe/Paris"}
    ).removesuffix("/plan")
    post(server, f"{event}/plan", version=0)
    visits = visits_on(screen_after_the_search(server, event))
    assert visits
    server.kill()
    server.start()
    assert visits_on(get(server, f"{event}/plan")) == visits
    assert re.search(r"DTSTART:\w+Z", get(server, f"{event}/download/ics"))
    assert get(server, f"{event}/download/xlsx").startswith("PK")
    assert "</html>" in get(server, f"{event}/download/html")
    post(server, f"{event}/delete")
    assert [path.name for path in server.folder.iterdir()] == ["openshop.token"]
    post(server, "/quit")
    assert server.process.wait(PATIENCE_SECONDS) == 0


def test_a_search_is_stopped(server):
    event = post(server, "/new", example="evening").removesuffix("/plan")
    post(server, f"{event}/plan", version=0)
    post(server, f"{event}/stop")
    assert "stopped" in screen_after_the_search(server, event)


def test_the_guards(server):
    address = server.address
    token = "?" + urlsplit(address).query
    form = {
        "method": "POST",
        "body": "example=party",
        "Content_Type": "application/x-www-form-urlencoded",
    }
    status, headers, _ = ask(address, "/" + token)
    cookie = {"Cookie": headers["Set-Cookie"].partition(";")[0]}
    assert (status, urlsplit(address).hostname) == (200, "127.0.0.1")
    assert "unsafe" not in headers["Content-Security-Policy"]
    event = ask(address, "/new", **form, **cookie)[1]["Location"]
    for path in ("/", "/?token=wrong", "/?token=%C3%A9", "/static/page.js", event):
        assert ask(address, path)[0] == 403
    assert ask(address, "/" + token, Host="example.org")[0] == 403
    for origin in ("http://example.org", "http://127.0.0.1:1", "null"):
        assert ask(address, "/new", **form, **cookie, Origin=origin)[0] == 403
    base = event.removesuffix("/plan")
    for path in (*SCREENS, "progress", "places?visit=0", "download/xlsx"):
        assert ask(address, f"{base}/{path}")[0] == 403
        assert ask(address, f"{base}/{path}", **cookie, Host="example.org")[0] == 403
    for step in (*steps.STEPS, "stop", "copy", "delete"):
        assert ask(address, f"{base}/{step}", **form)[0] == 403
        assert ask(address, f"{base}/{step}", **form, **cookie, Origin="null")[0] == 403
    assert ask(address, "/quit", **form)[0] == 403
    assert ask(address, "/quit", **form, **cookie, Origin="null")[0] == 403
    too_much = form | {"body": "cells=" + "a" * (uploads.MAX_BYTES + (1 << 17))}
    status, _, text = ask(address, "/new", **too_much, **cookie)
    assert (status, "up to 20 MB" in text) == (413, True)
    assert "Trampoline" in ask(address, event, **cookie)[2]


def test_a_search_that_dies_leaves_the_page_working():
    site = Page()
    client = site.app.test_client()
    event = client.post("/new", data={"example": "clinic"}).location
    [workspace] = site.workspaces.values()
    client.post(event, data={"version": 0})
    running = workspace.search
    running.child.kill()
    running.thread.join()
    text = client.get(event).text
    cause = "ended with exit code 1" if os.name == "nt" else "ended by signal 9"
    assert cause in text and "Ready to plan" in text


def test_a_problem_in_json_becomes_tables():
    arguments = {
        "durations": {"Ann": {"Oak": 10, "Elm": 20}, "Bo": {"Oak": 10}},
        "ranks": {"Ann": {"Oak": 2}},
        "fixed": {"Bo": {"Oak": 30}},
        "start": "9:00",
        "end": 90,
        "job_hours": {"Ann": [[0, 40], [50, None]]},
        "max_visits": 2,
        "order": [["Oak", "Elm"]],
        "places": ["N", "S"],
        "travel_between": {"N": {"S": 5}},
        "prices": [3, None],
        "budget": 3,
    }
    event, _ = uploads.opened(json.dumps(arguments).encode(), "event.json")
    assert event.reading.problem == Problem(**arguments)

"""The page in a real browser, and its guards, on a server that the test starts."""

import csv
import http.client
import io
import json
import re
import signal
import subprocess
import zipfile
from urllib.parse import urlsplit

import openpyxl
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from benchmarks.sites import signup_form
from openshop import Problem
from openshop._web import uploads
from openshop._web.app import Page
from tests.support import AWKWARD_NAMES, COMMAND, EXAMPLES, ROOT

expect.set_options(timeout=60_000)
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    const options = { dataTransfer, bubbles: true, cancelable: true };
    document.querySelector(".drop").dispatchEvent(new DragEvent("drop", options));
}"""


@pytest.fixture(scope="module")
def address():
    command = [*COMMAND, "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        server.stdout.readline()
        yield server.stdout.readline().strip()
        server.send_signal(signal.SIGINT)
        assert server.wait(30) == 0


@pytest.fixture
def page(browser, address):
    """It fails the test at any error in the console, or any request to another address."""
    context, troubles = browser.new_context(), []
    context.set_default_timeout(60_000)
    origin = address.partition("?")[0]
    context.on("console", lambda said: said.type == "error" and troubles.append(said.text))
    context.on("weberror", lambda error: troubles.append(error.error))
    context.on("request", lambda asked: asked.url.startswith(origin) or troubles.append(asked.url))
    page = context.new_page()
    page.goto(address)
    yield page
    context.close()
    assert not troubles


def assert_accessible(page):
    found = Axe().run(page).response["violations"]
    assert [k["id"] for k in found if k["impact"] in ("serious", "critical")] == [], found


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def settle(page):
    expect(page.locator("body[aria-busy], #searching")).to_have_count(0)


def downloaded(page, name, folder):
    with page.expect_download() as waiting:
        page.get_by_role("link", name=name, exact=True).click()
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path


def visits(page):
    script = "all => all.map(k => [k.dataset.job, k.dataset.machine, k.dataset.time])"
    return {
        (job, host): time for job, host, time in page.locator(".board button").evaluate_all(script)
    }


def planned(page, button):
    press(page, button)
    expect(page.locator(".stale")).to_have_count(0)
    expect(page.locator(".board")).to_be_visible()
    return visits(page)


def test_the_whole_way(page, address, run, tmp_path):
    assert_accessible(page)
    page.evaluate(DROP, ["evening.csv", (EXAMPLES / "signup.csv").read_text()])
    expect(page.get_by_text("How many minutes does a visit take?")).to_be_visible()
    assert_accessible(page)
    press(page, "Use this")
    expect(page.get_by_text("When does the event begin?")).to_be_visible()
    page.fill("#start", "17:00")
    page.fill("#end", "19:00")
    expect(page.get_by_text("Ready to plan: 83 requests")).to_be_visible()
    page.get_by_label("Role of Third choice").select_option("ignore")
    expect(page.get_by_text("Ready to plan: 60 requests")).to_be_visible()
    page.reload()
    expect(page.locator("#end")).to_have_value("19:00")
    first = planned(page, "Make the plan")
    assert_accessible(page)

    (job, host), time = next(k for k in first.items() if k[0][1] == "Mr Bose")
    page.locator(f'[data-job="{job}"][data-machine="{host}"]').click()
    assert_accessible(page)
    press(page, "Fix at this time")
    expect(page.get_by_text(f"{job} with {host}: fixed at {time}")).to_be_visible()
    page.select_option("#who", "machine:Ms Clarke")
    press(page, "Mark absent")
    expect(page.get_by_text("Ms Clarke: absent")).to_be_visible()
    second = planned(page, "Plan again")
    kept = {pair: start for pair, start in first.items() if pair[1] != "Ms Clarke"}
    assert kept.items() <= second.items()
    expect(page.get_by_text("cancelled, was at")).to_have_count(len(first) - len(kept))
    press(page, "Undo the last plan")
    expect(page.locator(".stale")).to_be_visible()
    assert visits(page) == first
    assert planned(page, "Plan again") == second

    page.fill("#date", "2027-03-09")
    press(page, "Use this date")
    assert (
        f"Parent/{job}.ics" in zipfile.ZipFile(downloaded(page, "Calendars", tmp_path)).namelist()
    )
    saved = downloaded(page, "Workbook", tmp_path)
    assert run("check", saved, saved).code == 0
    assert "Nothing changes" in run("solve", saved, "--previous", saved).out
    page.get_by_role("link", name="Print the cards").click()
    expect(page.locator(".card")).to_have_count(30)
    assert_accessible(page)

    page.goto(address)
    page.set_input_files("#file", saved)
    expect(page.get_by_text("Ms Clarke: absent")).to_be_visible()
    assert visits(page) == second


def test_a_long_search_can_be_stopped(page):
    page.evaluate(DROP, ["large.csv", signup_form(400, 1)])
    for name, value in (("start", "16:00"), ("end", "19:00"), ("duration", "10")):
        page.fill(f"#{name}", value)
    press(page, "Make the plan")
    press(page, "Stop, and keep")
    expect(page.get_by_text("The search was stopped")).to_be_visible()
    page.select_option("#seconds", "600")
    press(page, "Search longer")
    expect(page.locator("#status")).to_contain_text(re.compile("left out|Waiting"))
    assert_accessible(page)
    press(page, "Stop, and keep")
    expect(page.get_by_role("heading", name="requests fit")).to_be_visible()


@pytest.mark.parametrize(
    ("title", "said"),
    [
        ("Tanya's party", "What money buys"),
        ("A parents' evening", "Waiting list"),
        ("A clinic day", "By patient"),
    ],
)
def test_the_examples_by_keyboard_in_a_narrow_window(title, said, page):
    page.set_viewport_size({"width": 380, "height": 700})
    for name in (title, "Make the plan"):
        page.get_by_role("button", name=name).press("Enter")
    page.get_by_role("link", name=said).press("Enter")
    expect(page.get_by_role("link", name=said)).to_have_attribute("aria-current", "true")
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    assert_accessible(page)


def test_the_examples_are_those_of_the_docs():
    for path in (ROOT / "src" / "openshop" / "_web" / "examples").iterdir():
        assert path.read_bytes() == (EXAMPLES / path.name).read_bytes()


def test_two_tabs_do_not_overwrite_one_another(page):
    press(page, "A parents' evening")
    expect(page.locator("#end")).to_have_value("19:00")
    other = page.context.new_page()
    other.goto(page.url)
    for tab, end in ((page, "18:30"), (other, "20:00")):
        tab.fill("#end", end)
        tab.press("#end", "Tab")
        settle(tab)
    expect(other.get_by_text("changed in another tab")).to_be_visible()
    expect(other.locator("#end")).to_have_value("18:30")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "the file is empty"),
        (b"PK\x03\x04 no workbook", "damaged"),
        (b"a,b\n" * (uploads.MAX_BYTES // 4 + 1), "up to 20 MB"),
    ],
    ids=["empty", "damaged", "large"],
)
def test_a_bad_upload_loses_nothing(content, said, page):
    press(page, "A parents' evening")
    page.set_input_files(
        "#visits-file", {"name": "<b>x.csv", "mimeType": "text/csv", "buffer": content}
    )
    expect(page.get_by_role("alert")).to_contain_text(said)
    assert planned(page, "Make the plan")


def test_names_stay_text(page, tmp_path):
    names, table = [*AWKWARD_NAMES, "<img src=x onerror=alert(1)>", "../up"], io.StringIO()
    csv.writer(table).writerows([("Job", "Machine", "Minutes"), *((k, k, 5) for k in names)])
    page.evaluate(DROP, ["=<i>x.csv", table.getvalue()])
    page.fill("#start", "9:00")
    assert planned(page, "Make the plan").keys() == {(name, name) for name in names}
    expect(page.locator("main img, main b:text-is('x')")).to_have_count(0)
    saved = downloaded(page, "Workbook", tmp_path)
    assert saved.name == "i-x.xlsx"
    cells = [k for sheet in openpyxl.load_workbook(saved) for row in sheet.iter_rows() for k in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}


def ask(address, path="/", method="GET", body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)
    try:
        connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
        response = connection.getresponse()
        return response.status, response.headers, response.read().decode()
    finally:
        connection.close()


def test_the_guards(address):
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
    assert "ended by signal 9" in text and "Ready to plan" in text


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

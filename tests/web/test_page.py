"""The page in a real browser, on a server that the test starts."""

import csv
import io
import re
import zipfile
from urllib.parse import parse_qs, unquote, urlsplit

import openpyxl
import pytest
from playwright.sync_api import expect

from benchmarks.sites import signup_form
from openshop._base.errors import printable
from openshop._web import uploads
from tests.support import AWKWARD_NAMES, EXAMPLES, ROOT
from tests.web.browsing import (
    DROP,
    assert_accessible,
    downloaded,
    follow,
    planned,
    press,
    settle,
    tab_at,
    visits,
)
from tests.web.serving import Server


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("data"))
    yield server.address
    server.kill()


@pytest.fixture
def page(browser, address):
    with tab_at(browser, address) as page:
        yield page


def paste(page, cells):
    page.evaluate(DROP, ["event.csv", cells])
    settle(page)


def test_from_an_export_to_the_calendars(page, run, tmp_path):
    assert_accessible(page)
    paste(page, (EXAMPLES / "signup.csv").read_text("utf-8"))
    expect(page.get_by_text("How many minutes does a visit take?")).to_be_visible()
    assert_accessible(page)
    press(page, "Use this")
    expect(page.get_by_text("When does the event begin?")).to_be_visible()
    page.fill("#start", "17:00")
    page.fill("#end", "19:00")
    page.press("#end", "Tab")
    expect(page.get_by_text("Ready to plan: 83 requests")).to_be_visible()
    page.get_by_label("Role of Third choice").select_option("ignore")
    expect(page.get_by_text("Ready to plan: 60 requests")).to_be_visible()
    page.reload()
    expect(page.locator("#end")).to_have_value("19:00")
    job, _ = next(iter(planned(page, "Make the plan")))
    assert_accessible(page)
    page.fill("#date", "2027-03-09")
    press(page, "Use this date")
    calendars = zipfile.ZipFile(downloaded(page, "Calendars", tmp_path))
    assert f"Parent/{job}.ics" in calendars.namelist()
    page.locator("#gone-out .primary").click()
    expect(page.get_by_text("These times went out")).to_be_visible()
    saved = downloaded(page, "Workbook", tmp_path)
    assert "Nothing changes" in run("solve", saved, "--previous", saved).out


def test_an_error_shows_its_cell_where_it_is_corrected(page):
    rows = [f"P{number},5,{'soon' if number == 40 else 7}" for number in range(60)]
    paste(page, "\n".join(["Name,Oak,Elm", *rows]))
    cell = page.locator("[aria-invalid]")
    expect(cell).to_be_in_viewport()
    cell.fill("8")
    cell.press("Enter")
    expect(page.get_by_text("120 visits from 60 names")).to_be_visible()
    expect(page.get_by_label("Elm, row 42")).to_have_value("8")
    follow(page, "Add a row")
    page.get_by_label("Name, row 62").focus()
    for text in ("Late", "5", "7"):
        page.keyboard.type(text, delay=30)
        page.keyboard.press("Tab")
    expect(page.get_by_text("122 visits from 61 names")).to_be_visible()


def test_nothing_typed_is_wiped(page):
    press(page, "A parents' evening")
    page.locator("#visits-cells-box summary").click()
    page.fill("#visits-cells", "Name,Oak\nAnn,1,2,3,4\nBo")
    page.fill("#end", "18:30")
    press(page, "Use these cells")
    expect(page.locator("#message .error")).to_be_visible()
    expect(page.locator("#visits-cells")).to_have_value("Name,Oak\nAnn,1,2,3,4\nBo")
    planned(page, "Make the plan")
    follow(page, "Mr Bose")
    page.fill("#hours", "soon")
    press(page, "Set hours")
    expect(page.locator("#message .error")).to_contain_text("soon")
    expect(page.locator("#hours")).to_have_value("soon")


def test_a_double_click_is_one_step(page):
    press(page, "A parents' evening")
    for end in ("18:30", "18:40"):
        page.fill("#end", end)
        page.press("#end", "Tab")
    settle(page)
    page.locator("#undo").dblclick(delay=100)
    settle(page)
    expect(page.locator("#end")).to_have_value("18:30")


def test_a_name_is_found_and_the_search_outlasts_a_change(page):
    names = [*(f"P{number}" for number in range(40)), "Zoë Müller", "Łukasz"]
    paste(page, "\n".join(["Name,Oak", *(f"{name},10" for name in names)]))
    page.fill("#end", "900")
    planned(page, "Make the plan")
    for query, name in (("Muller Zoe", "Zoë Müller"), ("lukasz", "Łukasz")):
        page.fill("#q", query)
        expect(page.locator(".found")).to_contain_text(name)
        expect(page.locator(".found")).to_be_in_viewport()
    page.locator(".found button").click()
    page.fill("#time", "800")
    press(page, "Put it there")
    assert visits(page)["Łukasz", "Oak"] == "800"
    expect(page.locator(".found")).to_contain_text("Łukasz")


def test_a_change_that_touches_others_says_whom_first(page):
    press(page, "A parents' evening")
    before = planned(page, "Make the plan")
    for answer in ("Leave it as it is", "Go ahead"):
        assert visits(page) == before
        follow(page, "Waiting list")
        request = page.get_by_role("button", name="Find a place").first
        pair = request.get_attribute("data-job"), request.get_attribute("data-machine")
        [(displaced, _)] = [k for k, time in before.items() if (k[1], time) == (pair[1], "18:00")]
        request.click()
        page.fill("#time", "18:00")
        press(page, "Put it there")
        expect(page.locator("#offer")).to_contain_text(displaced)
        assert_accessible(page)
        press(page, answer)
        follow(page, "By teacher")
    assert visits(page)[pair] == "18:00"


def test_a_long_search_can_be_stopped(page):
    page.evaluate(DROP, ["large.csv", signup_form(400, 1)])
    for name, value in (("start", "16:00"), ("end", "19:00"), ("duration", "10")):
        page.fill(f"#{name}", value)
    page.locator("#plan").click()
    press(page, "Stop, and keep")
    expect(page.get_by_text("The search was stopped")).to_be_visible()
    page.select_option("#seconds", "600")
    page.get_by_role("button", name="Search longer").click()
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
        ("Two evenings", "By parent"),
        ("A science fair", "By judge"),
    ],
)
def test_the_examples_by_keyboard_in_a_narrow_window(title, said, page):
    page.set_viewport_size({"width": 380, "height": 700})
    for name in (title, "Make the plan"):
        assert page.evaluate("document.documentElement.scrollWidth") <= 380
        page.get_by_role("button", name=name).last.press("Enter")
        settle(page)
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
    other.goto(page.url)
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
    expect(page.get_by_role("alert").first).to_contain_text(said)
    assert planned(page, "Make the plan")


def test_names_stay_text(page, tmp_path):
    names, table = [*AWKWARD_NAMES, "<img src=x onerror=alert(1)>", "../up"], io.StringIO()
    csv.writer(table).writerows([("Job", "Machine", "Minutes"), *((k, k, 5) for k in names)])
    page.evaluate(DROP, ["=<i>x.csv", table.getvalue()])
    settle(page)
    page.fill("#start", "9:00")
    assert planned(page, "Make the plan").keys() == {(printable(k),) * 2 for k in names}
    expect(page.locator("main img, main b:text-is('x')")).to_have_count(0)
    saved = downloaded(page, "Workbook", tmp_path)
    assert saved.name == "i-x.xlsx"
    cells = [k for sheet in openpyxl.load_workbook(saved) for row in sheet.iter_rows() for k in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    for screen in ("Letters", "Cards", "Tables and settings"):
        follow(page, screen)
        expect(page.locator("main img")).to_have_count(0)


def test_a_name_or_an_address_adds_nothing_to_a_mail(page):
    paste(page, "Name,Email,Oak\nA&bcc=b@example.org,a?cc=c&x@example.org,10\n")
    planned(page, "Make the plan")
    follow(page, "Letters")
    link = urlsplit(page.get_by_role("link", name="Open in mail").get_attribute("href"))
    assert unquote(link.path) == "a?cc=c&x@example.org"
    assert parse_qs(link.query).keys() == {"subject", "body"}
    assert parse_qs(link.query)["body"][0].startswith("Dear A&bcc=b@example.org,")

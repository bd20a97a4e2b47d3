"""One event's whole life in a real browser, by mouse and by keyboard."""

import signal
import zipfile
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.web.browsing import assert_accessible, downloaded, settle, tab_at, visits
from tests.web.serving import Server, ask

PEOPLE, HOSTS = ["Ann", "Bo", "Zoë Müller"], ["Oak", "Elm"]


class Mouse:
    def __init__(self, page):
        self.page = page

    def use(self, target):
        target.click()
        settle(self.page)

    def press(self, name, role="button"):
        self.use(self.page.get_by_role(role, name=name).first)

    def tick(self, target):
        self.use(target)

    def type(self, target, text):
        target.fill(text)

    def visit(self, job, host):
        return self.page.locator(f'.board [data-job="{job}"][data-machine="{host}"]')

    def move(self, job, host, minute, kind):
        """To the same host's place at that minute, which is "free" or a "swap"."""
        visit = self.visit(job, host)
        place = f"{visit.get_attribute('data-lane')} {minute}"
        visit.hover()
        box = visit.bounding_box()
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + 5, box["y"] + 5)
        self.page.locator(f'td[data-place="{place}"][data-offers="{kind}"]').hover()
        self.page.mouse.up()
        settle(self.page)
        if kind == "swap":
            self.press("Swap them")


class Keyboard(Mouse):
    """It gets to everything with the Tab key."""

    def reach(self, target):
        for _ in range(300):
            if target.evaluate("element => element === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        pytest.fail(f"Tab never reaches {target}")

    def use(self, target, key="Enter"):
        self.reach(target)
        self.page.keyboard.press(key)
        settle(self.page)

    def tick(self, target):
        self.use(target, "Space")

    def type(self, target, text):
        self.reach(target)
        self.page.keyboard.press("Control+a")
        self.page.keyboard.type(text)

    def move(self, job, host, minute, kind):
        self.use(self.visit(job, host))
        places = self.page.locator("#place")
        for _ in range(places.locator("option").count()):
            if not places.input_value().endswith(f" {minute}"):
                self.page.keyboard.press("ArrowDown")
        assert_accessible(self.page)
        self.press("Swap them" if kind == "swap" else "Put it there")


@pytest.fixture
def server(tmp_path):
    server = Server(tmp_path / "data")
    yield server
    server.kill()


@pytest.fixture(params=[Mouse, Keyboard])
def hand(request, browser, server):
    with tab_at(browser, server.address) as page:
        yield request.param(page)


def told(page):
    return set(page.locator("#told li b").all_inner_texts())


def minute(time):
    return (int(time[:2]) - 17) * 60 + int(time[3:])


def test_from_a_blank_event_to_the_night(hand, server, tmp_path, run):
    page = hand.page
    type_the_event(hand)
    draft = visits(page)
    assert draft.keys() == {(job, "Oak") for job in PEOPLE} | {("Ann", "Elm")}

    hand.move("Ann", "Elm", 50, "free")
    sent = visits(page)
    assert sent == draft | {("Ann", "Elm"): "17:50"} and not told(page)
    hand.press("Cards", "link")
    expect(page.locator(".card")).to_have_count(3)
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert_accessible(page)
    hand.press("These times have gone out")
    hand.press("Timetable", "link")

    hand.move("Bo", "Oak", minute(sent["Ann", "Oak"]), "swap")
    swapped = sent | {("Bo", "Oak"): sent["Ann", "Oak"], ("Ann", "Oak"): sent["Bo", "Oak"]}
    assert visits(page) == swapped and told(page) == {"Ann", "Bo", "Oak"}
    hand.press("Elm", "link")
    assert_accessible(page)
    hand.press("Mark absent")
    assert told(page) == {"Ann", "Bo", "Oak", "Elm"}
    assert_accessible(page)

    server.kill()
    hand.press("Undo the absence of Elm")
    expect(page.locator("#toast")).to_contain_text("openshop has been closed")
    server.start()
    hand.press("Undo the absence of Elm")
    assert visits(page) == swapped and told(page) == {"Ann", "Bo", "Oak"}
    tell_them(hand)

    miss_a_visit(hand, swapped)
    saved, shown = downloaded(page, "Workbook", tmp_path), visits(page)
    assert run("check", saved, saved).code == 0
    assert len(zipfile.ZipFile(downloaded(page, "Calendars", tmp_path)).namelist()) == 5
    hand.press("Not yet")
    delete_it(hand, server)
    page.set_input_files("#file", saved)
    expect(page.locator("#told")).to_be_visible()
    assert visits(page) == shown


def type_the_event(hand):
    page = hand.page
    hand.use(page.get_by_text("No spreadsheet?"))
    for field, text in {"name": "Spring", "people": "\n".join(PEOPLE), "hosts": "Oak\nElm"}.items():
        hand.type(page.locator(f"#{field}"), text)
    assert_accessible(page)
    hand.press("Next: tick")
    for label in ("Oak, row 2", "Elm, row 2", "Oak, row 3", "Oak, row 4"):
        hand.tick(page.get_by_label(label))
    page.fill("#date", "2027-03-09")
    hand.type(page.locator("#end"), "18:00")
    assert_accessible(page)
    hand.press("Make the plan")


def tell_them(hand):
    page = hand.page
    hand.press("Letters", "link")
    assert_accessible(page)
    hand.press("Copy the letter to Bo")
    letter = page.evaluate("navigator.clipboard.readText()")
    assert letter.startswith("Dear Bo,") and "Oak: moved from" in letter
    link = page.get_by_role("link", name="the letter to Bo").get_attribute("href")
    assert parse_qs(urlsplit(link).query)["body"] == [letter.replace("\n", "\r\n")]
    hand.press("These times have gone out")
    hand.press("Timetable", "link")
    assert not told(page)


def miss_a_visit(hand, before):
    page = hand.page
    [first] = [pair for pair, time in before.items() if time == "17:00" and pair[1] == "Oak"]
    hand.type(page.locator("#now"), "17:05")
    hand.press("Set the time")
    hand.press("Oak", "link")
    hand.type(page.locator("#arrives"), "17:10")
    hand.tick(page.get_by_role("checkbox"))
    assert_accessible(page)
    hand.press("Mark late")
    after = visits(page)
    assert after[first] >= "17:10" and after == before | {first: after[first]}
    assert told(page) == set(first)
    expect(page.locator("#now")).to_have_value("17:05")


def delete_it(hand, server):
    hand.press("openshop", "link")
    expect(hand.page.locator("#events")).to_contain_text("Tue 9 March 2027")
    hand.press("Delete Spring")
    assert_accessible(hand.page)
    hand.press("Delete it for good")
    assert not list(server.folder.glob("*.sqlite3*"))


def test_quit_ends_the_program_and_keeps_the_work(browser, server):
    with tab_at(browser, server.address) as page:
        hand = Mouse(page)
        hand.press("A clinic day")
        hand.press("Quit")
        expect(page.get_by_role("heading", name="openshop is closed")).to_be_visible()
        assert server.process.wait(30) == 0
        server.kill()
        server.start()
        page.reload()
        expect(page.locator("#events")).to_contain_text("A clinic day")


def test_ctrl_c_ends_the_program(tmp_path):
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell may ignore it.
    server = Server(tmp_path)
    signal.signal(signal.SIGINT, usual)
    try:
        ask(server.address)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(30) == 0
    finally:
        server.kill()

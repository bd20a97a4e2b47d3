"""A browser on the page."""

import re
from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

expect.set_options(timeout=60_000)
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    const options = { dataTransfer, bubbles: true, cancelable: true };
    document.querySelector(".drop").dispatchEvent(new DragEvent("drop", options));
}"""


@contextmanager
def tab_at(browser, address):
    """It fails the test at any error in the console, or any request to another address."""
    context, troubles = browser.new_context(permissions=["clipboard-read", "clipboard-write"]), []
    context.set_default_timeout(60_000)
    origin = address.partition("?")[0]
    context.on("console", lambda said: said.type == "error" and troubles.append(said.text))
    context.on("weberror", lambda error: troubles.append(str(error.error)))
    context.on("request", lambda asked: asked.url.startswith(origin) or troubles.append(asked.url))
    page = context.new_page()
    page.goto(address)
    yield page
    context.close()
    assert [k for k in troubles if "ERR_CONNECTION_REFUSED" not in k] == []  # A test's own kill.


def assert_accessible(page):
    found = Axe().run(page).response["violations"]
    assert [k["id"] for k in found if k["impact"] in ("serious", "critical")] == [], found


def settle(page):
    expect(page.locator("[aria-busy], #searching")).to_have_count(0)


def press(page, name):
    page.get_by_role("button", name=re.compile(f"^{name}")).first.click()
    settle(page)


def follow(page, name):
    page.get_by_role("link", name=name).first.click()
    settle(page)


def downloaded(page, name, folder):
    with page.expect_download() as waiting:
        page.get_by_role("link", name=name, exact=True).click()
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path


def visits(page):
    script = "all => all.map(k => [k.dataset.job, k.dataset.machine, k.dataset.time])"
    shown = page.locator(".board button").evaluate_all(script)
    return {(job, host): time for job, host, time in shown}


def planned(page, button):
    press(page, button)
    expect(page.locator(".stale")).to_have_count(0)
    expect(page.locator(".board")).to_be_visible()
    return visits(page)

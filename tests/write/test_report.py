"""The report in a real browser."""

import re

import pytest

from benchmarks.sites import clinic_day
from openshop import solve, write
from tests.support import AWKWARD_NAMES, awkward, clinic, party, stays


@pytest.fixture
def show(browser, tmp_path):
    """Opens a plan's report, which must load nothing else and raise no error."""
    page, path, events = browser.new_page(offline=True), tmp_path / "plan.html", []
    page.on("request", lambda request: events.append(request.url))
    page.on("pageerror", events.append)

    def show(plan, **clock):
        write(plan, path, **clock)
        page.goto(path.as_uri())
        return page

    yield show
    page.close()
    assert events == [path.as_uri()]


def test_has_the_summary_the_charts_and_a_card_each(show):
    plan = solve(party())
    page = show(plan)
    assert page.inner_text("h1") == f"Finish at {plan.makespan}"
    assert page.locator("svg").count() == 3
    assert page.locator(".bar").count() == 2 * len(plan.segments)
    assert page.locator(".card h3").all_inner_texts() == sorted(party().jobs)


@pytest.mark.parametrize("chart", ["#machines", "#jobs"])
def test_hovering_says_who_where_and_when(chart, show):
    plan = solve(party())
    page, (job, machine, _, _, duration) = show(plan, start="14:00"), plan.segments[0]
    page.locator(f"{chart} .bar").first.hover()
    assert page.is_visible("#tip")
    tip = page.inner_text("#tip")
    assert tip.startswith(f"{party().jobs[job]}: {party().machines[machine]}")
    assert tip.endswith(f"from 14:00 to 14:{duration:02}")


def test_names_stay_text(show):
    page = show(solve(awkward()))
    assert sorted(page.locator(".card h3").all_inner_texts()) == sorted(AWKWARD_NAMES)
    for bar in page.locator("#jobs .bar").all():
        bar.hover()
        assert page.inner_text("#tip").partition(": ")[0] in AWKWARD_NAMES
    assert sorted(page.locator(".station h3").all_inner_texts()) == sorted(AWKWARD_NAMES)
    assert page.locator("b").count() == 0


def test_fits_a_phone_and_prints_whole_cards(show):
    page = show(solve(party()), start="14:00")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.emulate_media(media="print")
    assert page.eval_on_selector(".card", "card => getComputedStyle(card).breakInside") == "avoid"
    assert page.eval_on_selector(".chart", "chart => chart.scrollWidth <= chart.clientWidth")


def clock(minutes):
    return f"{8 + minutes // 60:02}:{minutes % 60:02}"


def test_a_day_has_arrivals_and_a_list_for_each_machine(show):
    plan = solve(clinic())
    page, problem = show(plan), plan.problem
    assert page.inner_text("body").startswith("Read as a long table, in minutes.")
    assert "rent" not in page.inner_text("body").lower()
    expected = [
        [clock(a), clock(b), f"{wait} min"] if wait else [clock(a), clock(b)]
        for _, (a, b, wait) in sorted(stays(plan).items())
    ]
    assert [k.locator("dd").all_inner_texts() for k in page.locator(".card").all()] == expected
    names = sorted(problem.machines, key=str.casefold)
    for name, station in zip(names, page.locator(".station").all(), strict=True):
        visits = [k for k in plan.segments if problem.machines[k.machine] == name]
        rows = [row.split("\t") for row in station.locator("tbody tr").all_inner_texts()]
        assert [(k[0][:5], k[-1]) for k in rows] == [
            (clock(k.start), problem.jobs[k.job]) for k in visits
        ]
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_each_machines_list_prints_on_a_page_of_its_own(show):
    page = show(solve(clinic()))
    whole = len(re.findall(rb"/Type /Page\b", page.pdf()))
    page.evaluate("document.getElementById('stations').remove()")
    assert whole - len(re.findall(rb"/Type /Page\b", page.pdf())) == len(clinic().machines)


def test_an_unproven_plan_and_its_curve_say_so(show):
    page = show(solve(clinic_day(20, 1), effort=0))
    assert "Not proven" in page.inner_text(".facts")
    assert "not proven" in page.inner_text(".money table")
    assert {"Not proven", "This plan"} <= set(page.locator("#curve text").all_text_contents())

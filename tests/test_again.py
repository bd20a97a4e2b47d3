"""Planning again from each form of a saved plan, and telling people about it."""

import json
import zipfile
from datetime import datetime

import openpyxl
import pytest
from icalendar import Calendar

from openshop import InputError, Problem, Visit, check, solve, write

VISITS = {"Ann": {"Oak": 10, "Elm": 10}, "Bo": {"Oak": 10}, "Cy": {"Oak": 10, "Elm": 10}}
DAY = {"start": "9:00", "end": "9:30", "date": "2027-03-09", "ranks": 1}


def clock_times(plan, first):
    names = plan.problem.jobs, plan.problem.machines
    return {(names[0][k.job], names[1][k.machine]): first + k.start for k in plan.segments}


@pytest.mark.parametrize("extension", ["json", "csv", "xlsx", None])
def test_it_is_matched_by_names_and_clock_time(extension, tmp_path):
    previous = first = solve(Problem(VISITS, **DAY))
    if extension:
        write(first, previous := tmp_path / f"plan.{extension}")
    later = {"Di": {"Elm": 10, "Oak": 10}, **dict(reversed(VISITS.items()))}
    plan = solve(Problem(later, **DAY | {"start": "8:40"}), previous=previous)
    assert clock_times(first, 20).items() <= clock_times(plan, 0).items()
    assert [(k.job, k.before) for k in plan.changes] == [(0, None), (0, None)]
    assert plan.optimal


def test_a_visit_keeps_its_copy_and_a_rental_stays(tmp_path):
    first = solve(Problem([[5], [5]], prices=[3], budget=3, interruptible=False))
    write(first, path := tmp_path / "plan.ans")
    for previous in (first, path):
        plan = solve(Problem([[5], [5]], prices=[3]), previous=previous)
        assert (list(plan.segments), plan.rented) == (list(first.segments), (1,))


def test_what_stays_keeps_its_copy_before_what_moves():
    visits = {"Ann": {"Oak": 10}, "Bo": {"Oak": 10}}
    first = solve(Problem(visits, fixed={"Ann": {"Oak": 10}, "Bo": {"Oak": 0}}))
    plan = solve(Problem(visits, copies=2, fixed={"Ann": {"Oak": 0}}), previous=first)
    assert sorted(plan.segments) == [(0, 0, 1, 0, 10), (1, 0, 0, 0, 10)]


def test_the_past_stays_whatever_the_rules_now_say():
    first = solve(Problem(VISITS, **DAY))
    problem = Problem(VISITS, **DAY, machine_hours={"Oak": "9:20-9:30"})
    plan = solve(problem, previous=first, now="9:05")
    assert [k for k in plan.segments if k.start < 5] == [k for k in first.segments if k.start < 5]
    assert check(problem, list(plan.segments), previous=first, now="9:05")
    assert not check(problem, list(plan.segments))


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"previous": solve(Problem({"Zed": {"Fir": 1}}))}, "of another event"),
        ({"now": "9:10"}, "`now` needs the plan"),
        ({"previous": 3}, "must be a Plan, a file or a frame"),
    ],
)
def test_a_wrong_previous_plan(options, said):
    with pytest.raises(InputError, match=said):
        solve(Problem(VISITS, **DAY), **options)


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ({"ranks": {"Ann": {"Oak": 0}}}, "0 is no rank"),
        ({"ranks": {"Bo": {"Elm": 1}}}, "no such visit"),
        ({"fixed": {"Ann": {"Oak": 0}, "Bo": {"Oak": 5}}}, "collides"),
        ({"fixed": {"Ann": {"Oak": 0}}, "job_hours": {"Ann": [(5, None)]}}, "outside the hours"),
        ({"travel_between": {"Oak": {"Mars": 5}}}, "Mars"),
    ],
)
def test_wrong_rules(rules, said):
    with pytest.raises(InputError, match=said):
        Problem(VISITS, **rules)


SEGMENTS = [
    (0, 0, 0, 0, 10),
    (0, 1, 0, 10, 10),
    (1, 0, 0, 10, 10),
    (2, 1, 0, 0, 10),
    (2, 0, 0, 20, 10),
]


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        ({"end": 29}, "goes past the end"),
        ({"max_visits": {"Cy": 1}}, "Cy has 2 visits, but the limit is 1"),
        ({"max_visitors": 2}, "Oak has 3 visits, but the limit is 2"),
        ({"fixed": {"Bo": {"Oak": 0}}}, "is fixed to start at 0"),
        ({"travel_between": 1}, "travel takes 1"),
    ],
)
def test_a_wrong_plan_that_only_one_rule_rejects(rule, said):
    assert check(Problem(VISITS, interruptible=False), SEGMENTS)
    verdict = check(Problem(VISITS, **rule), SEGMENTS)
    assert not verdict and said in verdict.message


def test_only_requests_may_be_left_out():
    assert (
        "Cy on Oak at 20 could still be added"
        in check(Problem(VISITS, ranks=1), SEGMENTS[:-1]).message
    )
    assert (
        "Cy gets 0 on Oak"
        in check(Problem(VISITS, ranks={"Bo": {"Oak": 1}}), SEGMENTS[:-1]).message
    )


def test_the_checker_guards_the_past():
    fixed = {"Ann": {"Oak": 0, "Elm": 10}, "Bo": {"Oak": 10}, "Cy": {"Elm": 0, "Oak": 20}}
    previous, problem = solve(Problem(VISITS, fixed=fixed)), Problem(VISITS, ranks=1)
    assert "must stay as it was" in check(problem, SEGMENTS[1:], previous=previous, now=5).message
    early = [*SEGMENTS[:1], (0, 1, 0, 12, 10), *SEGMENTS[2:]]
    previous = solve(Problem(VISITS, fixed=fixed | {"Ann": {"Oak": 0, "Elm": 20}}))
    assert check(problem, early, previous=previous, now=12)
    assert "is in the past" in check(problem, early, previous=previous, now=13).message


def test_every_output_has_the_waiting_list_and_the_changes(run, file, tmp_path):
    first, outputs = (
        tmp_path / "first.json",
        [tmp_path / f"plan.{k}" for k in ("json", "xlsx", "html")],
    )
    assert run("solve", file(json.dumps({"durations": VISITS} | DAY)), "-o", first).code == 0
    later = {"Ann": {"Oak": 10}, "Bo": {"Oak": 10}, "Cy": VISITS["Cy"], "Di": {"Oak": 10}}
    problem = file(json.dumps({"durations": later} | DAY))
    code, out, _ = run("solve", problem, "--previous", first, *(f"-o{path}" for path in outputs))
    reason, saved = (
        "Oak is full during the hours when Di can come",
        json.loads(outputs[0].read_text("utf-8")),
    )
    assert (code, out.partition(".")[0]) == (0, "4 of 5 requests fit")
    assert saved["left_out"] == [{"job": "Di", "machine": "Oak", "rank": 1, "reason": reason}]
    assert (saved["granted"], saved["shortfall"], saved["changes"]) == ([4], 1, [])
    for text in (" ".join(out.split()), outputs[2].read_text("utf-8")):
        for said in (
            reason,
            "cancelled, was at",
            "There is no visit for Di.",
            "If Oak had 30 minutes more (until 10:00), 1 more request would fit.",
        ):
            assert said in text
    book = openpyxl.load_workbook(outputs[1])
    assert list(book["Waiting list"].values)[1] == ("Oak", "Di", reason, 1)
    assert list(book["Changes"].values)[1][:3] == ("Ann", "Elm", "cancelled")
    for answer in outputs[:2]:
        assert run("check", problem, answer, "--previous", first).code == 0


def events_in(data):
    return {str(event["summary"]): event for event in Calendar.from_ical(data).walk("VEVENT")}


@pytest.mark.parametrize("extension", ["json", "csv", "xlsx"])
def test_a_calendar_updates_a_visit_that_moves(extension, tmp_path):
    path, saved, previous, seen = tmp_path / "plan.ics", tmp_path / f"plan.{extension}", None, []
    for start in (0, 10, 20):
        plan = solve(Problem(VISITS, **DAY, fixed={"Bo": {"Oak": start}}), previous=previous)
        write(plan, path)
        write(plan, previous := saved)
        seen.append(events_in(path.read_bytes())["Bo with Oak"])
    assert [k.decoded("dtstart") for k in seen] == [datetime(2027, 3, 9, 9, k) for k in (0, 10, 20)]
    assert [k["sequence"] for k in seen] == [0, 1, 2]
    assert len({k["uid"] for k in seen}) == 1


def test_a_calendar_cancels_a_visit_that_is_lost_or_no_longer_asked_for(tmp_path):
    fixed = {"Ann": {"Oak": 0, "Elm": 10}, "Bo": {"Oak": 10}, "Cy": {"Elm": 0, "Oak": 20}}
    write(first := solve(Problem(VISITS, **DAY, fixed=fixed)), path := tmp_path / "plan.ics")
    before = events_in(path.read_bytes())
    without_bo = {name: VISITS[name] for name in ("Ann", "Cy")}
    problem = Problem(without_bo, **DAY, job_hours={"Cy": "9:00-9:10"})
    write(solve(problem, previous=first), path)
    after = {k.removeprefix("Cancelled: "): v for k, v in events_in(path.read_bytes()).items()}
    cancelled = {name for name, event in after.items() if event["status"] == "CANCELLED"}
    assert cancelled == {"Bo with Oak", "Cy with Oak"} and after.keys() == before.keys()
    for name, event in after.items():
        assert event["sequence"] > before[name]["sequence"]
        for key in ("uid", "dtstart", "dtend"):
            assert event.decoded(key) == before[name].decoded(key)


def test_a_calendar_for_each_name(tmp_path):
    problem = Problem(
        {"../a": {"X": 5}, "..\\A": {"X": 5}, "con": {"X": 5}, "Di": {}},
        start="9:00",
        date="2027-03-09",
    )
    write(solve(problem), path := tmp_path / "calendars.zip")
    with zipfile.ZipFile(path) as archive:
        counts = {name: len(events_in(archive.read(name))) for name in archive.namelist()}
    assert counts == {"Job/_a.ics": 1, "Job/_A (2).ics": 1, "Job/con_.ics": 1, "Machine/X.ics": 3}
    with pytest.raises(InputError, match="date='2027-03-09'"):
        write(solve(Problem([[5]], start="9:00")), path)


def test_a_name_that_was_typed_anew_keeps_its_times():
    first = solve(Problem(VISITS, **DAY))
    retyped = {name.upper(): visits for name, visits in VISITS.items()}
    assert solve(Problem(retyped, **DAY), previous=first).changes == ()


@pytest.mark.parametrize(("start", "waiting"), [(25, 0), (28, 3)])
def test_past_visits_with_no_time_for_travel_count_as_no_waiting(start, waiting, tmp_path):
    visits, past = {"Ann": {"Oak": 10, "Elm": 10, "Fir": 10}}, {"Oak": 0, "Elm": 10}
    first = solve(Problem(visits, fixed={"Ann": past | {"Fir": start}}))
    plan = solve(Problem(visits, travel=5), previous=first, now=15)
    assert plan.waiting == waiting
    for extension in ("txt", "html", "xlsx"):
        write(plan, tmp_path / f"plan.{extension}")
    arrivals = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Arrivals"]
    assert list(arrivals.values)[1] == ("Ann", 0, start + 10, waiting)


def test_who_is_told_what_during_the_day(tmp_path):
    """Ann's visit has taken place, so she needs no word that it is gone from the problem."""
    visits = {name: {"Oak": 10} for name in ("Ann", "Bo", "Cy", "Di", "Ed")}
    fixed = {"Ann": {"Oak": 0}, "Bo": {"Oak": 10}, "Cy": {"Oak": 20}}
    first = solve(Problem({name: visits[name] for name in fixed}, **DAY, fixed=fixed))
    later = {name: visits[name] for name in ("Bo", "Di", "Ed")}
    problem = Problem(later, **DAY, job_hours={"Bo": "9:20-", "Di": "9:10-", "Ed": "9:00-9:10"})
    plan = solve(problem, previous=first, now="9:05")
    write(plan, path := tmp_path / "plan.txt")
    text = " ".join(path.read_text("utf-8").split())
    assert "1 visit is moved, 1 visit is cancelled and 1 visit is new. Tell Bo, Cy and Di." in text
    assert "Bo Oak moved from 09:10 to 09:20 Cy Oak cancelled, was at 09:20 Di Oak new" in text
    assert plan.left_out[0].reason.endswith("long enough, from now on")


def test_each_part_of_an_interrupted_visit_has_its_own_entry_and_place(tmp_path):
    plan = solve(Problem([[2], [2], [2]], copies=2, start="9:00", date="2027-03-09"))
    write(plan, path := tmp_path / "plan.ics")
    events = Calendar.from_ical(path.read_bytes()).walk("VEVENT")
    assert len({event["uid"] for event in events}) == len(plan.segments) > 3
    places = [f"Machine 1, copy {segment.copy + 1}" for segment in plan.segments]
    assert [event["location"] for event in events] == places


STAFFED = {
    "visits": [
        Visit(job, needs, 30, about)
        for job in ("Ivy", "Jon")
        for about, needs in (("Panel", ["Staff", "Staff", "Hall"]), ("Chat", "Staff"))
    ],
    "pools": {"Staff": ["Ada", "Ben", "Cleo", "Dev"]},
    "days": ["2027-03-09 16:00-16:30", "2027-03-11 16:00-18:00"],
}


def appointments(plan):
    return {(k.job, k.about): (k.starts_at, set(k.machines)) for k in plan.visits}


@pytest.mark.parametrize("extension", ["json", "csv", "xlsx", None])
def test_listed_visits_stay_when_the_list_and_the_days_change(extension, tmp_path):
    previous = first = solve(Problem(**STAFFED))
    if extension:
        write(first, previous := tmp_path / f"plan.{extension}")
    visits = [Visit("Kai", "Staff", 30), *reversed(STAFFED["visits"][1:])]
    days = ["2027-03-08 9:00-12:00", *STAFFED["days"]]
    problem = Problem(**STAFFED | {"visits": visits, "days": days})
    plan = solve(problem, previous=previous)
    before, after = appointments(first), appointments(plan)
    del before["Ivy", "Panel"], after["Kai", None]
    assert after == before
    assert [(k.job, k.before) for k in plan.changes] == [(0, None)]
    assert check(problem, plan, previous=previous)


@pytest.mark.parametrize("now", [None, "2027-03-10 12:00"])
def test_a_visit_with_another_member_has_moved(now):
    first = solve(Problem(**STAFFED))
    gone = first.visits[0].machines[0]
    staff = [name for name in [*STAFFED["pools"]["Staff"], "Eve"] if name != gone]
    problem = Problem(**STAFFED | {"pools": {"Staff": staff}})
    plan = solve(problem, previous=first, now=now)
    affected = [k for k in first.visits if gone in k.machines and (k.start >= 30 or not now)]
    assert sorted(k.before for k in plan.changes) == [k.start for k in affected]
    assert all(k.after == k.before for k in plan.changes)
    assert check(problem, plan, previous=first, now=now) and check(problem, plan)


def test_a_removed_member_keeps_only_its_past_visits():
    terms = {"visits": [Visit(job, "Staff", 10) for job in "ABCDEF"], "changeover": 0.5}
    first = solve(Problem(**terms, pools={"Staff": ["Ada", "Ben"]}, copies={"Ada": 2}))
    plan = solve(Problem(**terms, pools={"Staff": ["Ben"]}), previous=first, now=5)
    assert set(first.visits[:3]) == set(plan.visits[:3])
    assert [visit.machines for visit in plan.visits[3:]] == [("Ben",)] * 3
    clash = Problem(**terms, pools={"Staff": "Ben", "Ada": "Cy"}, order=["Ada", "Staff"])
    with pytest.raises(InputError, match="'Ada' is a pool, but a visit has taken place"):
        solve(clash, previous=first, now=5)

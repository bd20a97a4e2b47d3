"""Calendars and notices of plans with pools: one entry for a visit, which lasts through changes."""

import io
from collections import defaultdict
from datetime import datetime
from zipfile import ZipFile

from icalendar import Calendar

from openshop import Problem, Visit, solve
from openshop._parse.previous import matched
from openshop._plan import issued_of
from openshop._problem import instance_of
from tests.write.staffed import DAYS, RESTS, VISITS, by_hand, interview_plan, interviews
from tests.write.test_staffed import outputs


def events(data):
    return Calendar.from_ical(data).walk("VEVENT")


def files(plan):
    archive = ZipFile(io.BytesIO(b"".join(outputs(plan).chunks("calendars"))))
    return {name.split("/")[1][:-4]: events(archive.read(name)) for name in archive.namelist()}


def imported(*plans):
    """What each calendar shows once its files of these plans were imported, one after another."""
    shown = defaultdict(dict)
    for plan in plans:
        for name, own in files(plan).items():
            assert len({k["uid"] for k in own}) == len(own)
            shown[name].update({k["uid"]: k for k in own})
    return {
        name: sorted(
            (k["dtstart"].dt, k["summary"]) for k in own.values() if k["status"] == "CONFIRMED"
        )
        for name, own in shown.items()
    }


def booked(plan, problem=None):
    """The plan as the previous one of a problem, by default its own."""
    return matched(instance_of(problem or plan.problem), issued_of(plan), None, plan.problem.date)


def test_a_visit_is_one_entry_with_its_real_date():
    entries = events(b"".join(outputs(interview_plan()).chunks("ics")))
    assert [(k["summary"], k["dtstart"].dt) for k in entries] == [
        ("Ann with Fay, Eve and Room (Design)", datetime(2027, 3, 9, 16)),
        ("Bo with Gus", datetime(2027, 3, 9, 16, 5)),
        ("Ann with Eve (Terms)", datetime(2027, 3, 9, 16, 45)),
        ("Bo with Room (Tour)", datetime(2027, 3, 11, 16, 10)),
        ("Rest for Eve", datetime(2027, 3, 9, 16, 30)),
        ("Rest for Ann", datetime(2027, 3, 9, 16, 30)),
    ]
    counts = {name: len(own) for name, own in files(interview_plan()).items()}
    assert counts == {"Ann": 3, "Bo": 2, "Eve": 3, "Fay": 1, "Gus": 1, "Room": 2}


def test_another_member_gets_the_same_entry_and_the_first_loses_it():
    old = interview_plan()
    new = by_hand(interviews(), VISITS | {1: (45, ["Gus"])}, RESTS, previous=booked(old))
    assert [k["uid"] for k in files(old)["Ann"]] == [k["uid"] for k in files(new)["Ann"]]
    assert imported(old, new) == imported(new) != imported(old)
    [notice] = outputs(new).summary.notices
    assert (notice.who, notice.where) == ("Ann", "Gus (Terms)")
    assert str(notice) == "moved from Tue 9 March 16:45 with Eve to Tue 9 March 16:45 with Gus"


JUDGES = {"pools": {"Judges": ["Eve", "Fay", "Gus"]}, "start": "9:00", "date": "2027-03-09"}
POSTER = Visit("Ann", "Judges", 10, about="Poster")


def test_one_of_several_alike_is_dropped():
    starts = [(0, ["Eve"]), (10, ["Fay"]), (20, ["Gus"])]
    visits = [Visit("Ann", "Judges", 5, about="Poster"), POSTER, POSTER]
    old = by_hand(Problem(visits=visits, **JUDGES), dict(enumerate(starts)))
    problem = Problem(visits=visits[1:], **JUDGES)
    new = by_hand(problem, dict(enumerate(starts[1:])), previous=booked(old, problem))
    assert imported(old, new) == imported(new) != imported(old)
    assert list(outputs(new).summary.notices) == [("Ann", "Eve (Poster)", "cancelled", "09:00", "")]


def test_a_member_falls_ill():
    old = by_hand(Problem(visits=[POSTER], **JUDGES), {0: (0, ["Eve"])})
    new = solve(Problem(visits=[POSTER], **JUDGES | {"pools": {"Judges": ["Fay"]}}), previous=old)
    assert [k["uid"] for k in files(old)["Ann"]] == [k["uid"] for k in files(new)["Ann"]]
    assert imported(old, new)["Eve"] == []
    assert list(map(str, outputs(new).summary.notices)) == [
        "moved from 09:00 with Eve to 09:00 with Fay"
    ]


def test_a_day_that_is_called_off_keeps_its_date():
    visits = [Visit("Ann", "Eve", 60), Visit("Bo", "Eve", 60, rank=1)]
    old = by_hand(Problem(visits=visits, days=DAYS), {0: (0, ["Eve"]), 1: (60, ["Eve"])})
    new = solve(Problem(visits=visits, days=DAYS[:1]), previous=old)
    assert list(map(str, outputs(new).summary.notices)) == ["cancelled, was at Thu 11 March 16:00"]
    [entry] = files(new)["Bo"]
    assert (entry["status"], entry["dtstart"].dt) == ("CANCELLED", datetime(2027, 3, 11, 16))


def test_a_visit_is_where_its_room_is():
    assert files(interview_plan(places={"Room": "Annex"}))["Eve"][0]["location"] == "Annex"


def test_a_listed_visit_has_the_uid_that_it_had_in_a_matrix():
    terms = {"start": "9:00", "date": "2027-03-09"}
    matrix = solve(Problem({"Ann": {"MRI": 10}}, interruptible=False, **terms))
    listed = by_hand(Problem(visits=[Visit("Ann", "MRI", 10)], **terms), {0: (0, ["MRI"])})
    assert files(matrix)["Ann"][0]["uid"] == files(listed)["Ann"][0]["uid"]

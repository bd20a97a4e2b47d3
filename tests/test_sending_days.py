"""Planning again over several days, and with namesakes."""

from datetime import date, timedelta
from warnings import catch_warnings

import openpyxl
import pytest

from openshop import InputError, Note, Problem, read, solve
from tests.test_sending import FORMS, HOSTS, THURSDAY, TUESDAY, require_update, send

__all__ = ["send"]

FAMILIES = """Parent,Email,Child,Teachers,Which evening?
Sam Taylor,sam1@x.org,Mia,Oak;Elm,Thursday
Sam Taylor,sam2@x.org,Tom,Oak;Elm,Tuesday
Pat Lee,pat@x.org,Leo,Oak;Elm,Thursday
"""
MIA, TOM = "Sam Taylor (sam1@x.org)", "Sam Taylor (sam2@x.org)"
LONG_DAYS = [TUESDAY, THURSDAY.replace("18:30", "19:30")]
SIX = "Parent,Teacher\n" + "".join(f"{k},Oak\n" for k in ("Ann", "Bo", "Cy", "Di", "Ed", "Flo"))


@pytest.mark.parametrize(
    ("now", "missed", "again"),
    [
        ("Thu 18:30", ["Oak"], {MIA, "Pat Lee"}),
        ("Thu 18:00", ["Oak"], {TOM}),
        ("Thu 18:30", [f"{TOM},Oak"], {TOM}),
        ("Thu 18:30", ["Oak", f"Oak,{TOM}"], {MIA, TOM, "Pat Lee"}),
    ],
)
def test_a_name_is_missed_on_its_latest_day(send, now, missed, again):
    event = {"visits": FAMILIES, "days": LONG_DAYS}
    first = send("--optional", **event)
    options = ["--optional", f"--now={now}", *(f"--missed={k}" for k in missed)]
    second = send(*options, **event, after=first)
    assert second.told == again
    assert ("earlier day" in second.notes) == (TOM not in again)


@pytest.mark.parametrize(
    ("terms", "count"),
    [
        ({"days": ["2027-03-09 18:00-18:10", "2027-03-11 18:00-19:00"]}, 1),
        ({"start": "18:00", "breaks": ["18:10-18:00"]}, 1),
        ({"start": "23:50"}, 2),
    ],
)
def test_only_a_night_divides_the_missed_visits(terms, count):
    problem = Problem({"Ann": {"Oak": 10}, "Bo": {"Oak": 10}}, interruptible=False, **terms)
    with catch_warnings(action="ignore"):
        plan = solve(problem, previous=solve(problem, effort=0), now=20, missed="Oak", effort=0)
    assert len(plan.changes) == count


def test_a_host_who_is_late_on_the_second_day_is_offered_by_name(send):
    event = {"visits": FAMILIES, "days": LONG_DAYS}
    late = HOSTS.replace("Oak,A1,10,", "Oak,A1,10,Tue 18:00-18:30; Thu 18:30-19:30")
    second = send("--now=Thu 18:30", **event, hosts=late, after=send(**event))
    assert "--missed 'Oak'." in second.text


def listed(*days):
    return [f"--day=2027-03-{day:02} 18:00-18:20" for day in days]


@FORMS
@pytest.mark.parametrize(
    "moves", [{11: 18}, {9: 16}, {11: 8}, {9: 15, 10: 19}, {9: 23, 11: 18}], ids=str
)
def test_a_date_that_is_replaced_keeps_its_people_and_times(send, form, moves):
    first = send(visits=SIX, days=listed(9, 10, 11))
    days = listed(*sorted(moves.get(day, day) for day in (9, 10, 11)))
    backwards = "\n".join(["Parent,Teacher", *reversed(SIX.split()[1:])])
    second = send(visits=backwards, days=days, after=first, form=form)
    starts = {uid: entry.start for uid, entry in first.calendar.items()}
    moved = {uid: k.replace(day=moves.get(k.day, k.day)) for uid, k in starts.items()}
    assert {uid: entry.start for uid, entry in second.calendar.items()} == moved
    assert second.told == {job for (job, _), k in first.times.items() if int(k[8:10]) in moves}
    assert "The date changes for all of them." in second.text
    require_update(first.calendar, second.calendar)


def test_a_date_that_is_over_is_not_replaced():
    def event(first_day):
        days = [f"{first_day + timedelta(k)} 18:00-18:10" for k in (0, 2)]
        return Problem({"Ann": {"Oak": 10}, "Bo": {"Oak": 10}}, days=days, interruptible=False)

    first = solve(event(date(2027, 3, 9)), effort=0)
    with pytest.raises(InputError, match=r"has taken place.*missed='\w+,Oak'"):
        solve(event(date(2027, 3, 11)), previous=first, now="Thu 18:05")


def test_the_summary_names_those_whose_date_changes(send):
    event = {"visits": "Parent,Teachers\nAnn,Oak\nBo,Elm\n", "days": [TUESDAY, THURSDAY]}
    first, hosts = send(**event), HOSTS.replace("Elm,A2,10,", "Elm,A2,10,Tue 18:10-18:30")
    assert "date changes" not in send(**event, hosts=hosts, after=first).text
    second = send(**event, hosts=hosts.replace("Oak,A1,10,", "Oak,A1,10,Thu"), after=first)
    assert "Tell Ann and Bo. The date changes for Ann." in second.text


@pytest.mark.parametrize("child", ["Leo", "=Leo"])
def test_the_letters_from_a_csv_file_are_those_from_json(send, child):
    first = send(visits=FAMILIES.replace("Leo", child), days=LONG_DAYS)
    left, letters = "\n".join(FAMILIES.split("\n")[0:3:2]), []
    for form in ("csv", "json"):
        second = send(visits=left, days=LONG_DAYS, after=first, form=form)
        book = openpyxl.load_workbook(second.path("xlsx"))
        letters.append([*book["Letters"].values, *book["Host letters"].values])
    assert letters[0] == letters[1]
    assert ("Sam Taylor", "sam1@x.org", "yes") in [row[:3] for row in letters[0]]


def missing(missed):
    visits = {name: {"Oak": 10, "Elm": 10} for name in (MIA, TOM, "Pat Lee", "Tan, Alex")}
    problem = Problem(visits, interruptible=False)
    plan = solve(problem, previous=solve(problem, effort=0), now=99, missed=missed, effort=0)
    return {(problem.jobs[k.job], problem.machines[k.machine]) for k in plan.changes}


@pytest.mark.parametrize("job", ["Pat Lee", "Tan, Alex", TOM])
def test_a_missed_pair_may_have_the_host_first(job):
    assert missing(f"Oak,{job}") == missing([("Oak", job)]) == {(job, "Oak")}


@pytest.mark.parametrize(
    ("missed", "said"),
    [
        ("Sam Taylor", f"missed='{MIA}' or missed='{TOM}'"),
        ("Oak,sam taylor", f"missed='{MIA},Oak' or missed='{TOM},Oak'"),
        ("Oak,Elm", "not one job and one machine"),
        ("Oak,Pat Le", "named 'Pat Le'; the nearest is 'Pat Lee'"),
        ("Ok,Pat Le", "named 'Ok'"),
        ("Tan, Alec", "the nearest is 'Tan, Alex'"),
    ],
)
def test_a_missed_name_that_is_not_clear_is_refused(missed, said):
    with pytest.raises(InputError) as error:
        missing(missed)
    assert said in str(error.value)


@pytest.mark.parametrize(
    ("table", "lines"),
    [
        ("Parent,Email,Teachers\nSam,a@x.org,Oak;Elm\nSam,b@x.org,Oak\nBo,c@x.org,Elm\n", [2]),
        ("Parent,Email,Oak,Elm\nSam,a@x.org,x,x\nSam,b@x.org,x,\nBo,c@x.org,,x\n", [2]),
        (
            "Parent,Email,Teacher\nSam,a@x.org,Oak\nSam,b@x.org,Oak\nSam,a@x.org,Elm\nBo,c@x.org,Elm",
            [2, 4],
        ),
    ],
)
def test_leaving_out_namesakes_is_noted_with_a_way_to_name_one(file, table, lines):
    path, labels = file(table, "visits.csv"), [f"line {k}" for k in lines]
    with pytest.warns(Note, match="2 different people named 'Sam'") as notes:
        assert read(path, duration=10, ignore="Sam").jobs == ("Bo",)
    assert " and ".join(f"ignore='{k}'" for k in labels) in str(notes[0].message)
    with catch_warnings(action="error"):
        rest = read(path, duration=10, ignore=labels)
        read(file(table.replace("b@", "a@").replace("Sam", "Al", 1)), duration=10, ignore="Sam")
    assert rest.jobs == ("Sam", "Bo")

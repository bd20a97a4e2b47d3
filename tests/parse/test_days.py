"""Listed days, the times that name them, and rests."""

import json
import re
from datetime import date, datetime, timedelta

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from openshop import InputError, Note, Problem, Visit, read
from openshop._model.clock import DAY, Day, ListedDays
from openshop._parse.day_names import are_days, is_a_day
from openshop._problem import deadline_of, instance_of
from tests.read.books import xlsx

DAYS = ["2027-03-09 16:00-19:00", "2027-03-11 15:00-18:00"]  # A Tuesday and a Thursday.


def event(**terms):
    return Problem({"Ann": {"Oak": 10}, "Bo": {"Oak": 10}}, **{"days": DAYS} | terms)


def test_days_give_the_start_the_end_and_the_date():
    problem = event(days=["2027-03-09T4pm to 7pm", "2027-03-11, 15:00-24:00"], breaks="17:00-17:30")
    assert problem.days == ("2027-03-09 16:00-19:00", "2027-03-11 15:00-24:00")
    assert (problem.start, problem.end, problem.date) == ("16:00", 660, date(2027, 3, 9))
    clock = instance_of(problem).clock
    assert (clock.day_ends, list(clock.pauses(10**9))) == ((150, 660), [60, 150, 270])
    assert (clock.label(150, is_end=True), clock.label(150)) == ("19:00", "day 2 15:00")
    assert clock.date_and_time(clock.wall(151)) == datetime(2027, 3, 11, 15, 1)
    assert clock.date_and_time(clock.wall(660, is_end=True)) == datetime(2027, 3, 12)
    assert not problem.interruptible


SPANS = st.sets(st.sampled_from(range(0, DAY + 1, 240)), min_size=2, max_size=2).map(sorted)


@given(st.lists(SPANS, min_size=1, max_size=3), st.lists(SPANS, max_size=2))
def test_the_clock_agrees_with_counting_minutes(spans, breaks):
    paused = {minute for span in breaks for minute in range(*span)}
    assume(all(set(range(*span)) - paused for span in spans))
    days = [Day(date(2027, 3, 1 + 3 * at), *span) for at, span in enumerate(spans)]
    clock = ListedDays(days, paused)
    walls = [at * DAY + k for at, span in enumerate(spans) for k in range(*span) if k not in paused]
    for wall in range(0, len(days) * DAY, 120):
        assert clock.working(wall) == sum(each < wall for each in walls)
        assert clock.is_open(wall) == (wall in walls)
    for moment in range(0, len(walls), 120):
        day, minute = divmod(walls[moment], DAY)
        assert (clock.wall(moment), clock.day_of(moment)) == (walls[moment], day)
        assert clock.date_and_time(walls[moment]) == datetime(2027, 3, 1 + 3 * day, minute // 60)
        last = walls[moment + 119]
        assert clock.wall(moment + 120, is_end=True) == last + 1
        assert clock.day_of(moment + 120, is_end=True) == last // DAY
        ends_at = datetime(2027, 3, 1 + 3 * (last // DAY)) + timedelta(minutes=last % DAY + 1)
        assert clock.date_and_time(last + 1, is_end=True) == ends_at


@pytest.mark.parametrize(
    ("given", "spans"),
    [
        ("17:00-18:00", ((60, 120), (300, 360))),
        ("17:30-", ((90, 180), (330, 360))),
        ("-16:00", ((180, 240),)),
        ("day 2", ((180, 360),)),
        ("day 2 16:00-17:00", ((240, 300),)),
        ("day 1 18:00-day 2 15:30", ((120, 210),)),
        ("2027-03-11 16:00-17:00", ((240, 300),)),
        ("Tue 16:00-16:30, Thursday 16:00-17:00", ((0, 30), (240, 300))),
        ("Thu, 11 March 2027 16:00-17:00; March 9th", ((0, 180), (240, 300))),
        (["Tue", "Thu"], ((0, 360),)),
        ("11/3 16:00-17:00", ((240, 300),)),
        ("3/11/27, 16:00-17:00", ((240, 300),)),
        ("jeudi 11 mars de 16h00 à 17h00", ((240, 300),)),
        ("Thu 16-17", ((240, 300),)),
        ("Tue from 18:00", ((120, 180),)),
        ("Thu 15:00-15:30, 17:00-18:00", ((180, 210), (300, 360))),
        ("Tue and Thu 17:00-18:00", ((60, 120), (300, 360))),
        ("Tue; Thu - 17:00-18:00", ((0, 180), (300, 360))),
        ("Tue 18:00-Thu 15:30", ((120, 210),)),
        ([(datetime(2027, 3, 11, 16), datetime(2027, 3, 11, 17))], ((240, 300),)),
        ([(170, 200)], ((170, 200),)),
    ],
)
def test_hours(given, spans):
    assert event(job_hours={"Ann": given}).job_hours == {"Ann": spans}


@pytest.mark.parametrize(
    ("given", "moment"),
    [
        ("day 2 15:30", 210),
        ("Thu 11 March 15:30", 210),
        ("2027-03-11T15:30", 210),
        (datetime(2027, 3, 9, 16, 5, 30), 5),
        ("day 1 22:00", 180),
        ("2027-03-10 12:00", 180),
        ("2027-03-01 17:00", 0),
        ("2027-04-01 9:00", 360),
        (200, 200),
    ],
)
def test_moments(given, moment):
    assert deadline_of(event(), given) == moment


def test_a_bare_time_is_the_afternoons_where_the_day_is():
    with pytest.warns(Note, match="read '4:30-5:00' as 16:30-17:00"):
        assert event(job_hours={"Ann": "Thu 4:30-5:00"}).job_hours == {"Ann": ((270, 300),)}
    with pytest.warns(Note, match="read '4:30' as 16:30"):
        assert deadline_of(event(), "Thu 4:30") == 270


def test_two_days_may_share_a_date():
    problem = event(days=["2027-03-09 9:00-12:00", "2027-03-09 14:00-17:00"])
    assert [deadline_of(problem, f"2027-03-09 {k}:00") for k in (10, 13, 15)] == [60, 180, 240]


def test_a_night_is_enough_for_travel_between_fixed_visits():
    visits = [Visit("Ann", "Oak", 10, at="Tue 18:50"), Visit("Ann", "Oak", 10, at="Thu 15:00")]
    problem = Problem(visits=visits, days=DAYS, travel=5, changeover=5)
    assert [visit.at for visit in problem.visits] == [170, 180]


@pytest.mark.parametrize(
    ("given", "terms", "rests"),
    [
        ((15, 30, 90), {}, [(15, 30, 90)]),
        ([("15 min", "16:30", "17:30")], {}, [(15, 30, 90), (15, 270, 330)]),
        ([(15, "Thu 16:30", "17:30")], {}, [(15, 270, 330)]),
        ([(15, "15:50", "17:00")], {}, [(15, 0, 60), (15, 230, 300)]),
        ([(15, "Tue 18:00", "Thu 16:00")], {}, [(15, 120, 240)]),
        ([(30, "12:00", "14:00")], {"days": None, "start": "9:00"}, [(30, 180, 300)]),
        ([(20, "day 1 16:00", "17:00")], {"breaks": "16:30-16:40"}, [(20, 0, 50)]),
    ],
)
def test_rests(given, terms, rests):
    assert event(job_rests={"Ann": given}, **terms).job_rests == {"Ann": tuple(rests)}


@pytest.mark.parametrize(
    ("given", "terms", "rests"),
    [
        ((30, "17:30", "18:30"), {}, {"Oak": ((30, 90, 150),)}),
        ((30, "15:00", "16:30"), {}, {"Oak": ((30, 180, 270),)}),
        ((30, "16:00", "18:00"), {"breaks": "16:30-17:00"}, {}),
    ],
)
def test_a_rest_that_every_plan_gives_is_not_planned(given, terms, rests):
    with pytest.warns(Note, match="machine 'Oak': this rest is not planned where"):
        assert event(machine_rests={"Oak": given}, **terms).machine_rests == rests


def test_a_rest_repeats_only_on_listed_days():
    with pytest.warns(Note, match="holds on the first day only"):
        event(days=None, start="9:00", breaks="17:00-9:00", job_rests={"Bo": (5, "12:00", "13:00")})


def rest(*parts):
    return {"job_rests": {"Ann": [parts]}}


@pytest.mark.parametrize(
    ("terms", "said"),
    [
        ({"days": [DAYS[0], "2027-03-09 18:00-20:00"]}, "and '2027-03-09 18:00-20:00' overlap"),
        ({"days": DAYS[::-1]}, "list the days in order of time"),
        ({"days": ["Tuesday"]}, "day 1: 'Tuesday' is not a day such as 2027-03-09 16:00-19:30"),
        ({"days": [DAYS[0], "2027-03-11 16:00-"]}, "day 2: '2027-03-11 16:00-' is not a day"),
        ({"days": ["2027-02-30 9:00-10:00"]}, "the calendar has no date '2027-02-30'"),
        ({"days": ["2027-03-09 22:00-02:00"]}, "must end after it begins, and by 24:00"),
        ({"days": 2}, "days must be a list"),
        ({"days": DAYS * 501}, "1,002 days are too many"),
        ({"start": "9:00"}, "`start` can't go with listed days"),
        ({"end": 90}, "`end` can't go with listed days"),
        ({"interruptible": True}, "a list of days needs whole visits"),
        ({"breaks": "15:00-18:00"}, "the breaks fill all of day 2"),
        ({"days": None, "max_days": 1}, "`max_days` needs the days of the event"),
        ({"max_days": 0}, "max_days: it must be at least 1"),
        ({"job_hours": {"Ann": "day 3"}}, "there is no 'day 3': the event has 2 days"),
        ({"job_hours": {"Ann": "Wed 16:00-17:00"}}, "'Wed' is none of the listed days"),
        ({"job_hours": {"Ann": "Tue 11 March"}}, "'Tue 11 March' is none of the listed days"),
        ({"job_hours": {"Ann": "12/3 16:00-17:00"}}, "'12/3' is none of the listed days"),
        ({"job_hours": {"Ann": "18:00-17:00"}}, "ends before it begins"),
        (
            {"days": [DAYS[0], "2027-03-16 9:00-10:00"], "job_hours": {"Ann": "Tue"}},
            "'Tue' could be day 1 or day 2",
        ),
        ({"fixed": {"Ann": {"Oak": "17:00"}}}, "'17:00' needs its day, as in day 2 17:00"),
        ({"fixed": {"Ann": {"Oak": "Thu"}}}, "'Thu' needs a time too"),
        ({"fixed": {"Ann": {"Oak": "day 1 19:00"}}}, "outside the listed days"),
        ({"fixed": {"Ann": {"Oak": "2027-03-10 17:00"}}}, "outside the listed days"),
        ({"fixed": {"Ann": {"Oak": 175}}}, "would go on past the end of the day"),
        ({"job_rests": [(5, 0, 9)]}, "job_rests must be {name: [(length, from, to), ...]}"),
        ({"job_rests": {"An": [(5, 0, 9)]}}, "no job is named 'An'"),
        ({"job_rests": {"Ann": 5}}, "job_rests, job 'Ann' must be a list"),
        (rest(5, 0), "is not a rest such as [30, "),
        (rest(5, 0, None), "is not a rest such as"),
        (rest(0, 0, 9), "the length of a rest must be above 0"),
        (rest(30, 10, 39), "job 'Ann': a rest of 30 minutes is longer than its span '10-39'"),
        (rest(30, "16:00", "16:20"), "a rest of 30 minutes is longer than its span '16:00-16:20'"),
        (rest(30, "Tue 15:45", "16:20"), "longer than the 20 minutes of working time"),
        (rest(5, 9, 0), "the span '9-0' ends before it begins"),
        (rest(30, 160, 200), "doesn't fit within any one of the days"),
        (rest(30, 400, 500), "doesn't fit within any one of the days"),
        (rest(5, "9:00", "10:00") | {"days": None}, "has clock times, which need a start"),
        ({"job_rests": {"Ann": [(1, 0, 9)] * 1001}}, "the limit is 1,000 rests for one"),
        (
            {"machine_rests": {"Oak": [(1, 0, 9)] * 101}, "copies": 1000},
            "counted for each copy, has more than the limit of 100,000 rests",
        ),
    ],
)
def test_bad_input(terms, said):
    with pytest.raises(InputError, match=re.escape(said)):
        event(**terms)


def test_a_rest_must_fit_a_fixed_step():
    with pytest.warns(Note), pytest.raises(InputError, match="doesn't fit in steps of 10"):
        event(**rest(10, 5, 15), step=10)


def test_given_days_replace_a_files_start_end_and_date(file):
    terms = {"durations": [[5]], "start": "9:00", "end": 60, "date": "2027-01-01"}
    assert read(file(json.dumps(terms)), days=DAYS) == Problem([[5]], days=DAYS)
    book = xlsx({"Visits": [["Name", "Oak"], ["Ann", 5]], "Settings": [["Start", "9:00"]]})
    assert read(file(book), days=DAYS).start == "16:00"


@pytest.mark.parametrize(
    "table",
    [
        "Name,Hours\nAnn,Thu 16:00-17:00\n",
        "Name,From,Until\nAnn,2027-03-11 16:00,2027-03-11 17:00\n",
        "Name,Day,From,Until\nAnn,Thu,16:00,17:00\n",
        "Name,Thu 11 March 16:00,Thu 11 March 16:30,Thu 11 March 17:00\nAnn,x,x,\n",
        "Name,Hours [Thursday],Hours [Tuesday]\nAnn,16:00-17:00,\n",
    ],
)
def test_a_date_in_a_table_names_a_listed_day(table, file):
    problem = read(file("Name,Oak\nAnn,10\nBo,5\n"), jobs=file(table, "jobs"), days=DAYS)
    assert problem.job_hours == {"Ann": ((240, 300),)}


def test_the_options(run, file):
    days = [part for day in DAYS for part in ("--day", day)]
    options = "--max-days", 1, "--min-visitors", 1, "--compact", "Oak"
    result = run("solve", file("Name,Oak\nAnn,100\nBo,100\n"), *days, *options, "--to", "json")
    assert json.loads(result.out)["days"] == ["2027-03-09", "2027-03-11"]
    result = run("read", file("Name,Oak\nAnn,10\n"), "--max-days", 1)
    assert "--max-days needs the days of the event" in result.err
    assert "--day '2027-03-09 16:00-19:30'" in result.err


@pytest.mark.parametrize(
    "text",
    [
        *("Thursday", "Thu.", "Thursday evening only", "Thu 11", "Thursday (11 March)", "day 2"),
        *("March 11th", "the 11th", "11. März 2027", "jueves 11 de marzo", "11.3.", "3/11/27"),
        "2027-03-11 00:00:00",
    ],
)
def test_the_name_of_a_day(text):
    assert is_a_day(text)
    assert event(job_hours={"Ann": text}).job_hours == {"Ann": ((180, 360),)}


@pytest.mark.parametrize("text", ["Monroe", "Sato", "May", "Sun Li", "not Tue", "11", "1st choice"])
def test_what_names_no_day(text):
    assert not are_days(text)


def on_one_date(**terms):
    return Problem({"Ann": {"Oak": 10}}, **{"start": "17:00", "date": "2027-03-09"} | terms)


@pytest.mark.parametrize(
    "terms",
    [
        {"job_hours": {"Ann": "Wed 17:00-18:00"}},
        {"job_hours": {"Ann": "25th"}},
        {"job_hours": {"Ann": "Thu 17:00-18:00"}, "end": "Wed 19:00"},
        {"job_hours": {"Ann": [(datetime(2027, 3, 8, 17), datetime(2027, 3, 8, 18))]}},
        {"fixed": {"Ann": {"Oak": "10 March 17:00"}}},
        {"job_rests": {"Ann": [(5, "Wed 17:00", "18:00")]}},
    ],
)
def test_a_day_that_the_event_does_not_reach(terms):
    with pytest.raises(InputError, match=r"is no day of the event, which .* Tue 2027-03-09"):
        on_one_date(**terms)


@pytest.mark.parametrize(
    ("terms", "span"),
    [({"end": "Wed 19:00"}, (1440, 1500)), ({"breaks": "19:00-17:00"}, (120, 180))],
)
def test_a_later_day_that_the_event_reaches(terms, span):
    assert on_one_date(job_hours={"Ann": "Wed 17:00-18:00"}, **terms).job_hours == {"Ann": (span,)}

"""Days, polls and bare numbers in tables.

" / " is a line break. Unless a case says otherwise, a visit takes 10, from 17:00 on a Tuesday.
"""

import re
import warnings
from datetime import date

import pytest

from openshop import InputError, read
from tests.read.books import xlsx

pytestmark = pytest.mark.usefixtures("as_the_command")
PAIRS = "Parent,Teacher / Ann,Oak / Bo,Oak / Bo,Elm"
USUAL = {"duration": 10, "start": "17:00", "date": "2027-03-09"}
DAYS = "2027-03-09 17:00-19:00", "2027-03-11 17:00-19:00"
LISTED = {"days": DAYS, "start": None, "date": None}


@pytest.fixture
def reading(file):
    def stored(table, name):
        return file(table if isinstance(table, bytes) else table.replace(" / ", "\n"), name)

    def reading(table=PAIRS, **options):
        for side in {"machines", "jobs"} & options.keys():
            options[side] = stored(options[side], side)
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            problem = read(stored(table, "input"), **USUAL | options)
        return problem, " ".join(str(note.message) for note in notes)

    return reading


ON_THURSDAY = [
    ("Name,Hours / Ann,Thu 17:00-18:00", {}, (120, 180)),
    ("Name,Hours / Ann,2027-03-11 17:00-18:00", {}, (120, 180)),
    ("Name,Hours / Ann,11/3/2027 17:00-18:00", {}, (120, 180)),
    ("Name,Hours / Ann,17:00-18:00 (Donnerstag)", {}, (120, 180)),
    ("Name,Day,From,Until / Ann,11th,17:00,18:00", {}, (120, 180)),
    ("Name,Day,From / Ann,Thursday,17:30", {}, (150, 240)),
    ("Name,Which evening? / Ann,Thursday", {"roles": "jobs:2=day"}, (120, 240)),
    ("Name,Hours / Ann,Thursday evening only", {"roles": "Hours=hours"}, (120, 240)),
]


@pytest.mark.parametrize(("table", "options", "span"), ON_THURSDAY)
def test_a_day_in_an_answer(table, options, span, reading):
    assert reading(jobs=table, **options, **LISTED)[0].job_hours == {"Ann": (span,)}
    said = r"line 2, column 2: .* is on Tue 2027-03-09.*--day "
    with pytest.raises(InputError, match=said):
        reading(jobs=table, **options)


def test_the_day_of_the_event_changes_nothing(reading):
    table = "Name,Hours / Ann,Tue 17:30-18:00 / Bo,9 March 17:00-17:30"
    for options in {}, {"date": None}:
        problem, notes = reading(jobs=table, **options)
        assert (problem.job_hours, notes) == ({"Ann": ((30, 60),), "Bo": ((0, 30),)}, "")


def test_two_days_in_answers_need_dates(reading):
    with pytest.raises(InputError, match=r"line 3, column 2: 'Thu' and 'Tue' .*--day "):
        reading(jobs="Name,Hours / Ann,Tue 17:00-18:00 / Bo,Thu 17:00-18:00", date=None)


def test_the_day_of_a_fixed_start(reading):
    table = "Parent,Teacher,At / Ann,Oak,Thu 17:30"
    assert reading(table, roles="At=at", **LISTED)[0].fixed == {"Ann": {"Oak": 150}}
    with pytest.raises(InputError, match="'Thu' is no day of the event"):
        reading(table, roles="At=at")


def doodle(months, days):
    times = ["5:00 PM – 6:00 PM", "6:00 PM – 7:00 PM"] * 2
    rows = [['Poll "Spring"'], ["https://example.org/poll"], [], ["", *months], ["", *days]]
    rows += [["", *times], ["Oak", "", "", "(OK)", ""], ["Elm", "OK", "OK", "OK", "OK"]]
    return xlsx({"Poll": [*rows, ["Count", "1:0:1", "1:0:1", "1:1:0", "1:0:1"]]})


OAK_ON_THURSDAY = [
    "Host,Tuesday,Thursday / Oak,,17:00-18:00 / Elm,17:00-19:00,17:00-19:00",
    "Host,When? [Thu],When? [Tue] / Oak,5-6pm,no / Elm,17:00-19:00,17:00-19:00",
    "Host,Tuesday hours,Hours (Thu) / Oak,,17-18 / Elm,17-19,17-19",
    "Day,Oak,Elm / Tue,,17:00-19:00 / Thu,17:00-18:00,17:00-19:00",
    "Host,9/3/2027,11/3/2027 / Oak,,17:00-18:00 / Elm,17:00-19:00,17:00-19:00",
    "Host,Day,From,Until / Oak,Thu,17:00,18:00 / Elm,Tue or Thu,17:00,19:00",
    "Host,Tue 9 17:00,Tue 9 18:00,Thu 11 17:00,Thu 11 18:00 / Oak,,,x, / Elm,x,x,x,x",
    ",2027-03-09,,2027-03-11, / ,17:00,18:00,17:00,18:00 / Oak,No,No,Yes,No / Elm,Yes,Yes,Yes,Yes",
    "Day,Time,Oak,Elm / Tue,17:00,0,1 / ,18:00,0,1 / Thu,17:00,1,1 / ,18:00,0,1",
    doodle(["March 2027", "", "", ""], ["Tue 9", "", "Thu 11", ""]),
    doodle(["", "", "", ""], [date(2027, 3, 9), "", date(2027, 3, 11), ""]),
]


@pytest.mark.parametrize("table", OAK_ON_THURSDAY, ids=range(len(OAK_ON_THURSDAY)))
def test_a_table_lays_out_the_days(table, reading):
    problem, notes = reading(machines=table)
    assert (problem.days, problem.machine_hours["Oak"]) == (DAYS, ((120, 180),))
    assert "took the days of the event" in notes
    assert reading(machines=table, **LISTED)[0] == problem


def test_a_poll_needs_no_start_or_date(reading):
    problem, notes = reading(machines=OAK_ON_THURSDAY[-2], start=None, date=None)
    assert problem.days == DAYS
    assert "read '(OK)' as available" in notes


def test_a_dash_on_every_day_is_no_hours(reading):
    problem, _ = reading(machines="Host,Tue,Thu / Oak,-,- / Elm,17:00-18:00,17:00-18:00")
    assert problem.machine_hours["Oak"] == ()


def test_a_tick_is_for_all_of_its_day(reading):
    problem, _ = reading(machines="Host,Tue,Thu / Oak,,x / Elm,x,", end="19:00")
    assert (problem.days, problem.machine_hours) == (
        DAYS,
        {"Oak": ((120, 240),), "Elm": ((0, 120),)},
    )


@pytest.mark.parametrize("options", [{}, {"date": None}])
def test_consecutive_days_stay_on_the_running_clock(options, reading):
    machines = "Host,Tuesday,Wednesday / Oak,17:00-18:00,17:00-18:00"
    problem, _ = reading(machines=machines, jobs="Name,Hours / Ann,Wed 17:30-18:00", **options)
    assert (problem.days, problem.job_hours) == ((), {"Ann": ((1470, 1500),)})
    with pytest.raises(InputError, match="'Fri' is not one of the days"):
        reading(machines=machines, jobs="Name,Hours / Ann,Fri 17:30-18:00", **options)


@pytest.mark.parametrize(
    ("table", "options", "said"),
    [
        ("Host,Wed,Thu / Oak,17:00-18:00,17:00-18:00", {}, "'Wed' is no day of the event"),
        ("Host,Mon,Tue / Oak,17:00-18:00,17:00-18:00", {}, "the table begins with 'Mon'"),
        (OAK_ON_THURSDAY[0], {"date": None, "end": "19:00"}, "their dates are unknown"),
        ("Host,Day,Hours / Oak,Tue,17:00-18:00 / Elm,Soon,17:00-18:00", {}, "'Soon' is not a day"),
    ],
)
def test_days_that_are_unclear(table, options, said, reading):
    with pytest.raises(InputError, match=re.escape(said)):
        reading(machines=table, **options)


@pytest.mark.parametrize(
    "table",
    [
        "Time,Oak,Elm / 17:00,x, / 17:10,x,x / 17:20,,x",
        "Slot,Oak,Elm / 17:00-17:20,available,busy / 17:20-17:40,,available",
        "From,To,Oak,Elm / 17:00,17:20,1,0 / 17:20,17:30,0,1",
        "Date,Time,Oak,Elm / 2027-03-09,5:00 PM,yes,no / 2027-03-09,5:20 PM,no,yes",
    ],
)
def test_slots_down_the_side(table, reading):
    assert reading(machines=table)[0].machine_hours["Oak"] == ((0, 20),)


@pytest.mark.parametrize(
    ("table", "by_the_clock", "in_minutes"),
    [
        ("Host,Hours / Oak,5-6", (0, 60), (5, 6)),
        ("Host,Hours / Oak,17-19", (0, 120), (17, 19)),
        ("Host,Hours / Oak,1730-1900", (30, 120), (1730, 1900)),
        ("Host,From,Until / Oak,17,18", (0, 60), (17, 18)),
        ("Host,Hours / Elm,17:00-18:00 / Oak,18 to 19", (60, 120), (18, 19)),
    ],
)
def test_bare_numbers_are_asked_about(table, by_the_clock, in_minutes, reading):
    with pytest.raises(InputError, match=r"column 2: .*--hours-as clock.*--hours-as minutes"):
        reading(machines=table)
    for meaning, span in ("clock", by_the_clock), ("minutes", in_minutes):
        assert reading(machines=table, hours_as=meaning)[0].machine_hours["Oak"] == (span,)


@pytest.mark.parametrize("cells", ["10-20 min", "10 min-20 min", "10-20 / Elm,30-120"])
def test_minutes_that_are_clear(cells, reading):
    problem, notes = reading(machines=f"Host,Hours / Oak,{cells}")
    assert (problem.machine_hours["Oak"], notes) == (((10, 20),), "")


@pytest.mark.parametrize("end", [19, 1900, 7])
def test_a_bare_end(end, reading):
    problem, notes = reading(end=str(end))
    assert problem.end == end
    assert "--end 19:00" in notes
    sheets = {
        "Visits": [["Name", "Oak"], ["Ann", "x"]],
        "Settings": [["Start", "17:00"], ["End", end]],
    }
    with pytest.raises(InputError, match="could be 19:00, or minutes"):
        reading(xlsx(sheets), start=None)


@pytest.mark.parametrize("hours", ["0:00-2:00", "12am-2am", "Wed 00:00-02:00"])
def test_hours_from_midnight(hours, reading):
    problem, _ = reading(machines=f"Host,Hours / Oak,{hours}", start="22:00")
    assert problem.machine_hours == {"Oak": ((120, 240),)}


@pytest.mark.parametrize(
    ("table", "options", "spans"),
    [
        ("Teacher,Room,Works on / Oak,12,Thu", LISTED, [(120, 240)]),
        ("Teacher,What time suits you? / Oak,After 6pm", {}, [(60, None)]),
        ("Time,Oak,Elm / 17:00,,x / 17:10,BREAK,x / 17:20,x,x", {}, [(20, 30)]),
        ("Time,Oak,Elm / 17:00,busy,x / 17:10,,x / 17:20,,x", {}, [(10, 30)]),
        ("Time,Oak,Elm / 17:00,,busy / 17:10,,", {}, [(0, 20)]),
        ("Teacher,Tue 9 March,Thu 11 March / Oak,off,17:30-19:00", LISTED, [(150, 240)]),
        ("Teacher,Tue 9 March,Thu 11 March / Oak,away,", LISTED, [(120, 240)]),
        ("Teacher,Tue 9 March,Thu 11 March / Oak,off,no / Elm,x,x", LISTED, []),
    ],
)
def test_hours_of_staff_in_words(table, options, spans, reading):
    problem, _ = reading(machines=table, **options)
    assert list(problem.machine_hours["Oak"]) == spans


def test_another_word_in_a_grid_of_slots_is_refused(reading):
    with pytest.raises(InputError, match=r"(B3|line 3).*choir.*neither yes nor no"):
        reading(machines="Time,Oak,Elm / 17:00,x,x / 17:10,choir,x")


@pytest.mark.parametrize(("remark", "is_noted"), [("not before 18:00", True), ("floor 2", False)])
def test_times_in_a_remark_get_a_note(remark, is_noted, reading):
    _, notes = reading(machines=f"Teacher,Room,Notes / Oak,12,{remark}")
    assert ("are not used" in notes) == is_noted

"""Families, namesakes, other columns and repeated visits. asked.py has the notation."""

import csv
import io

import pytest

from openshop import InputError, Problem
from openshop._base.messages import message_of
from tests.read.books import xlsx
from tests.tables.asked import Reader, visits, written

pytestmark = pytest.mark.usefixtures("as_the_command")
FAMILY = "Pat:Ash[Tom]; Pat:Elm[Mia]; Pat:Oak[Mia]; Pat:Oak[Tom]"
STAFF = "Name,Pool / Oak,Biology / Elm,Biology / Ash,Interpreters / A1,Rooms / A2,Rooms"
MICROSOFT = "ID,Start time,Completion time,Email,Name"


@pytest.fixture
def reading(file):
    return Reader(file)


def submitted(number, email="anonymous", name=""):
    return f"{number},3/{number}/27 9:15:02,3/{number}/27 9:17:40,{email},{name}"


@pytest.mark.parametrize(
    "table",
    [
        'Timestamp,Parent,Child,Teachers / {0},Pat,Mia,"Oak, Elm" / {1},Pat,Tom,"Oak, Ash"',
        'Timestamp,Child,Parent,Teachers / {0},Mia,Pat,"Oak, Elm" / {1},Tom,Pat,"Oak, Ash"',
        "Parent,Child,Teacher / Pat,Mia,Oak / Pat,Mia,Elm / Pat,Tom,Oak / Pat,Tom,Ash",
        "Parent,Pupil,Oak,Elm,Ash / Pat,Mia,x,x, / Pat,Tom,x,,x",
        "Timestamp,Your name,Child's name,Teachers / {0},Pat,Mia,Oak;Elm / {1},Pat,Tom,Oak;Ash",
    ],
)
def test_siblings_are_one_job(table, reading):
    assert written(reading(table)) == FAMILY
    assert not any(note.changes_plan for note in reading.notes)


def test_siblings_keep_their_own_ranks(reading):
    problem = reading("Parent,Child,1st choice,2nd choice / Pat,Mia,Oak,Elm / Pat,Tom,Ash,Oak")
    assert written(problem) == "Pat:Ash[Tom]=1; Pat:Elm[Mia]=2; Pat:Oak[Mia]=1; Pat:Oak[Tom]=2"


def test_a_later_answer_replaces_only_that_of_the_same_child(reading):
    rows = "{0},Pat,Mia,Ash / {1},Pat,Tom,Oak;Ash / {2},Pat,Mia,Oak;Elm"
    assert written(reading(f"Timestamp,Parent,Child,Teachers / {rows}")) == FAMILY
    assert any(note.changes_plan for note in reading.notes)


@pytest.mark.parametrize(
    ("table", "jobs"),
    [
        ("Child,Parent,Teachers / Mia,Pat,Oak;Elm / Tom,Sam,Oak", ["Mia", "Tom"]),
        ("Timestamp,Child,Parent,Teachers / {0},Mia,Pat,Oak;Elm / {1},Tom,Sam,Oak", ["Mia", "Tom"]),
        ("Parent,Child,Teachers / Pat,Mia,Oak;Elm / Sam,Tom,Oak", ["Pat", "Sam"]),
    ],
)
def test_without_siblings_the_problem_is_a_matrix_by_the_first_name(table, jobs, reading):
    plain = reading("Name,Teachers / {},Oak;Elm / {},Oak".format(*jobs))
    assert reading(table) == plain


@pytest.mark.parametrize(
    "table",
    [
        "Timestamp,Child,Parent,Teachers / {0},Leo,Pat,Oak;Elm / {1},Leo,Sam,Oak;Ash",
        "Child,Parent,Teacher / Leo,Pat,Oak / Leo,Pat,Elm / Leo,Sam,Oak / Leo,Sam,Ash",
        "Pupil,Parent,Oak,Elm,Ash / Leo,Pat,x,x, / Leo,Sam,x,,x",
    ],
)
def test_two_families_each_have_a_leo(table, reading):
    problem = reading(table)
    hosts = [[k[1][0] for k in visits(problem) if k[0] == job] for job in problem.jobs]
    assert hosts == [["Elm", "Oak"], ["Ash", "Oak"]]
    assert "Pat" in problem.jobs[0] and "Sam" in problem.jobs[1]


@pytest.mark.parametrize(
    ("heading", "one", "other"),
    [("Email", "a1@x.org", "a2@x.org"), ("ID", "17", "23"), ("Class", "7a", "8b")],
)
@pytest.mark.parametrize(
    "layout",
    [
        "Name,HEADING,Teacher / Alex,ONE,Oak / Alex,OTHER,Elm",
        "Timestamp,Name,HEADING,Teachers / {0},Alex,ONE,Oak / {1},Alex,OTHER,Elm",
        "Name,HEADING,Oak,Elm / Alex,ONE,x, / Alex,OTHER,,x",
    ],
)
def test_namesakes_are_two_people(layout, heading, one, other, reading):
    table = layout.replace("HEADING", heading).replace("ONE", one).replace("OTHER", other)
    assert written(reading(table)) == f"Alex ({one}):Oak; Alex ({other}):Elm"


@pytest.mark.parametrize(
    "table",
    [
        "Name,Email,Teacher / Alex,a@x.org,Oak / Alex,A@X.org,Elm",
        "Name,Email,Teacher / Alex,a@x.org,Oak / Alex,,Elm",
        "Name,ID,Email,Teacher / Alex,17,a@x.org,Oak / Alex,17,b@x.org,Elm",
    ],
)
def test_one_key_is_one_person(table, reading):
    assert written(reading(table)) == "Alex:Elm; Alex:Oak"


@pytest.mark.parametrize(
    "table",
    [
        f"{MICROSOFT},Your name,Teachers / {submitted(1)},Ann,Oak; / {submitted(2)},Bo,Oak;"
        f" / {submitted(4)},Ann,Elm;Ash;",
        f"{MICROSOFT},Teachers / {submitted(1, 'a@x.org', 'Ann')},Oak;"
        f" / {submitted(2, 'b@x.org', 'Bo')},Oak; / {submitted(3, 'a@x.org', 'Ann')},Elm;Ash;",
        f"{MICROSOFT},Parent,Oak,Elm,Ash / {submitted(4)},Ann,,Yes,Yes / {submitted(2)},Bo,Yes,,"
        f" / {submitted(1)},Ann,Yes,,",
    ],
)
def test_the_id_of_microsoft_forms_numbers_the_answer(table, reading):
    assert written(reading(table)) == "Ann:Ash; Ann:Elm; Bo:Oak"
    assert any(note.changes_plan for note in reading.notes)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("Name,Email,Class,Teacher / Ann,a@x.org,7a,Oak / Bo,b@x.org,8b,Elm", {}),
        ("Name,Oak,Elm,Class,E-mail address / Ann,x,,7a,a@x.org / Bo,,x,8b,b@x.org", {}),
        (
            "Name,Teacher / Ann,Oak / Bo,Elm",
            {"jobs": "Name,Email,Class / Ann,a@x.org,7a / Bo,b@x.org,8b"},
        ),
    ],
)
def test_other_columns_are_carried(table, options, reading):
    problem = reading(table, **options)
    assert written(problem) == "Ann:Oak; Bo:Elm"
    assert problem.job_details["Ann"] == {"email": "a@x.org", "Class": "7a"}


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Team,Station,At / Red,Table,17:00 / Red,Table,18:00", "Red:Table@0; Red:Table@60"),
        ("Team,Station,At / Red,Table,17:30 / Red,Table,", "Red:Table; Red:Table@30"),
        ("Team,Station,Rank / Red,Table, / Red,Table,2", "Red:Table; Red:Table=2"),
        ("Team,Station,Rank / Red,Table,1 / Red,Table,2", "Red:Table=1; Red:Table=2"),
        ("Parent,Teacher,Subject / Al,Oak,Art / Al,Oak,Maths", "Al:Oak[Art]; Al:Oak[Maths]"),
    ],
)
def test_one_pair_twice_is_two_visits(table, expected, reading):
    problem = reading(table)
    assert written(problem) == expected
    assert [visit.duration for visit in problem.visits] == [10, 10]


def test_rows_that_differ_only_in_length_add_up(reading):
    problem = reading("Team,Station,Minutes / Red,Table,10 / Red,Table,15", duration=None)
    assert list(problem.durations) == [(25,)]


@pytest.mark.parametrize("heading", ["About", "Child", "Subject"])
def test_labels_leave_a_matrix_as_it_is(heading, reading):
    problem = reading(f"Parent,Teacher,{heading} / Ann,Oak,Iris / Ann,Elm,Iris / Bo,Oak,Rose")
    assert written(problem) == "Ann:Elm[Iris]; Ann:Oak[Iris]; Bo:Oak[Rose]"
    assert problem == reading("Parent,Teacher / Ann,Oak / Ann,Elm / Bo,Oak")


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Name,Needs / Ann,Biology / Bo,Oak", "Ann:Biology; Bo:Oak"),
        ("Name,Teachers / Ann,Biology;Ash / Bo,Oak", "Ann:Ash; Ann:Biology; Bo:Oak"),
        ("Name,Biology,Ash / Ann,x, / Bo,x,x", "Ann:Biology; Bo:Ash; Bo:Biology"),
        ("Name,Needs / Ann,2 Biology + Rooms", "Ann:Biology+Biology+Rooms"),
        ("Name,Needs / Ann,Rooms+2 Biology / Bo,Oak", "Ann:Biology+Biology+Rooms; Bo:Oak"),
        ("Name,Needs / Ann,Oak + Interpreters", "Ann:Interpreters+Oak"),
        ("Name,Teacher / Ann,Oak + Elm / Bo,Oak", "Ann:Elm+Oak; Bo:Oak"),
        ("Name,1st choice,2nd choice / Ann,Oak + Rooms,Biology", "Ann:Biology=2; Ann:Oak+Rooms=1"),
        ("Name,Needs,Times / Ann,Oak,3 / Bo,Elm,1", "Ann:Oak; Ann:Oak; Ann:Oak; Bo:Elm"),
        ("Name,Needs,Times / Ann,Biology,2 / Bo,Oak,", "Ann:Biology; Ann:Biology; Bo:Oak"),
        ("Name,Times,Teacher,About / Ann,2,Oak,Essay", "Ann:Oak[Essay]; Ann:Oak[Essay]"),
        (
            "Name,Teacher,Also needs / Ann,Oak,Interpreters / Bo,Oak,",
            "Ann:Interpreters+Oak; Bo:Oak",
        ),
        (
            "Name,Teachers,Also needs / Ann,Oak;Elm,Interpreters",
            "Ann:Elm+Interpreters; Ann:Interpreters+Oak",
        ),
        ("Name,Oak,Elm,Also needs / Ann,x,,Ash / Bo,,x,", "Ann:Ash+Oak; Bo:Elm"),
    ],
)
def test_the_columns_for_pools_panels_and_repeats(table, expected, reading):
    assert written(reading(table, machines=STAFF)) == expected


@pytest.mark.parametrize(
    "table",
    [
        "Name,Needs,Not with / Ann,Biology,Oak / Bo,Biology,",
        "Name,Not with,Teacher / Ann,Oak,Biology / Bo,,Biology",
        "Name,Biology,Not with / Ann,x,Oak / Bo,x,",
    ],
)
def test_not_with(table, reading):
    problem = reading(table, machines=STAFF)
    assert written(problem) == "Ann:Biology; Bo:Biology"
    assert problem.never == {"Ann": ("Oak",)}


def test_repeats_to_a_pool_are_with_different_members(reading):
    problem = reading("Name,Needs,Times / Ann,Biology,2", machines=STAFF)
    assert problem.each_time["Biology"] == "different"


QUALTRICS = [  # The field, its words, its import ID, and the first answer.
    ("StartDate", "Start Date", "startDate", "2027-03-01 09:15:02"),
    ("EndDate", "End Date", "endDate", "2027-03-01 09:17:40"),
    ("Status", "Response Type", "status", "IP Address"),
    ("IPAddress", "IP Address", "ipAddress", "192.0.2.7"),
    ("Progress", "Progress", "progress", 100),
    ("Duration (in seconds)", "Duration (in seconds)", "duration", 158),
    ("Finished", "Finished", "finished", "True"),
    ("RecordedDate", "Recorded Date", "recordedDate", "2027-03-01 09:17:41"),
    ("ResponseId", "Response ID", "_recordId", "R_1aB2cD3eF4gH5i1"),
    ("RecipientLastName", "Recipient Last Name", "recipientLastName", ""),
    ("RecipientFirstName", "Recipient First Name", "recipientFirstName", ""),
    ("RecipientEmail", "Recipient Email", "recipientEmail", ""),
    ("ExternalReference", "External Data Reference", "externalDataReference", ""),
    ("LocationLatitude", "Location Latitude", "locationLatitude", 52.52),
    ("LocationLongitude", "Location Longitude", "locationLongitude", 13.41),
    ("DistributionChannel", "Distribution Channel", "distributionChannel", "anonymous"),
    ("UserLanguage", "User Language", "userLanguage", "EN"),
]


def qualtrics(questions, answers, form):
    fields, words, imports, first = map(list, zip(*QUALTRICS, strict=True))
    numbers = [f"Q{k + 1}" for k in range(len(questions))]
    rows = [fields + numbers, words + questions]
    if form == "csv":
        rows.append([f'{{"ImportId":"{name}"}}' for name in imports + numbers])
    for day, answer in enumerate(answers, 1):
        own = [k.replace("03-01", f"03-0{day}") if isinstance(k, str) else k for k in first]
        own[fields.index("ResponseId")] += str(day)
        own[fields.index("Duration (in seconds)")] += 7 * day
        rows.append(own + answer)
    if form == "xlsx":
        return xlsx({"Sheet0": rows})
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode()


@pytest.mark.parametrize("form", ["csv", "xlsx"])
@pytest.mark.parametrize(
    ("questions", "answers", "expected"),
    [
        (
            ["Which teachers would you like to see?"],
            [["Oak,Elm"], ["Oak"], ["Elm"]],
            "Ann:Elm; Ann:Oak; Bo:Oak; Cy:Elm",
        ),
        (
            ["First choice", "Second choice"],
            [["Oak", "Elm"], ["Elm", ""], ["Oak", ""]],
            "Ann:Elm=2; Ann:Oak=1; Bo:Elm=1; Cy:Oak=1",
        ),
        (
            ["Whom do you want to see? - Oak", "Whom do you want to see? - Elm"],
            [["Oak", "Elm"], ["Oak", ""], ["", "Elm"]],
            "Ann:Elm; Ann:Oak; Bo:Oak; Cy:Elm",
        ),
    ],
)
def test_qualtrics(questions, answers, expected, form, reading):
    rows = [[name, *own] for name, own in zip(["Ann", "Bo", "Cy"], answers, strict=True)]
    problem = reading(qualtrics(["What is your name?", *questions], rows, form))
    assert written(problem) == expected
    assert {length for row in problem.durations for length in row} == {0, 10}


@pytest.mark.parametrize(
    ("table", "starts"),
    [
        ("Student,Company,Time / Ann,Oak,5:00 / Bo,Oak,5:50", (0, 50)),
        ("Student,Company,Time / Ann,Oak,17:10 / Bo,Oak,17:50", (10, 50)),
        ("Time,Student,Company / 5:30,Ann,Oak / 6:15,Bo,Oak", (30, 75)),
    ],
)
def test_times_of_day_are_no_lengths(table, starts, reading):
    problem = read_or_answered(reading, table)
    assert written(problem) == "Ann:Oak@{}; Bo:Oak@{}".format(*starts)
    assert list(problem.durations) == [(10,), (10,)]


@pytest.mark.parametrize("heading", ["Evening arrival", "I can be there by", "Getting in at"])
@pytest.mark.parametrize(
    "layout",
    [
        "Name,Oak,Elm,HEADING / Ann,x,,17:30 / Bo,x,x,18:00",
        "Name,HEADING,Teachers / Ann,5:30 PM,Oak / Bo,6:00 PM,Oak;Elm",
    ],
)
def test_a_column_of_arrivals_is_no_host(layout, heading, reading):
    problem = read_or_answered(reading, layout.replace("HEADING", heading))
    assert written(problem) == "Ann:Oak; Bo:Elm; Bo:Oak"
    hours = {"Ann": [(30, None)], "Bo": [(60, None)]}
    expected = Problem({"Ann": {"Oak": 10}, "Bo": {"Oak": 10}}, start="17:00", job_hours=hours)
    assert problem.job_hours == expected.job_hours


def read_or_answered(reading, table):
    try:
        return reading(table)
    except InputError as error:
        return reading.answered(table, message_of(error))

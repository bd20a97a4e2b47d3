"""Sign-up forms, sheets of hours and the other tables that planners bring.

In a table, " / " is a line break. Unless a case says otherwise, a visit takes 10 from 9:00.
"""

import random
import warnings
from datetime import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from openshop import InputError, Problem, read, solve
from tests.read.books import ods, xlsx
from tests.support import EXAMPLES

pytestmark = pytest.mark.usefixtures("as_the_command")
PAIRS = "Parent,Teacher / Ann,Oak / Bo,Oak / Bo,Elm"
VISITS = "Ann:Oak Bo:Elm,Oak"
STAMPS = "2027/03/01 9:15:02 AM GMT+1", "2027/03/01 1:20:45 PM GMT+1", "2027/03/02 8:00:09 AM GMT+1"


@pytest.fixture
def reading(file):
    def reading(table, **options):
        for side in {"machines", "jobs"} & options.keys():
            options[side] = file(options[side].replace(" / ", "\n"), side)
        content = table if isinstance(table, bytes) else table.format(*STAMPS).replace(" / ", "\n")
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            problem = read(file(content), **{"duration": 10, "start": "9:00", **options})
        return problem, " ".join(str(note.message) for note in notes)

    return reading


def wishes(problem):
    """Such as "Ann:Elm,Oak=1", where 1 is a rank."""
    people = []
    for job, row in zip(problem.jobs, problem.durations, strict=True):
        ranks = problem.ranks.get(job, {})
        names = sorted(name for name, length in zip(problem.machines, row, strict=True) if length)
        people.append(
            f"{job}:{','.join(k + (f'={ranks[k]}' if k in ranks else '') for k in names)}"
        )
    return " ".join(sorted(people))


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        # A list in a cell.
        (
            'Parent,Teachers / Ann,"Oak, Elm" / Bo,Oak / Cy,"Elm, Oak"',
            "Ann:Elm,Oak Bo:Oak Cy:Elm,Oak",
        ),
        ("Parent,Teachers / Ann,Oak; / Bo,Elm;Oak;", VISITS),
        ("Parent,Teacher / Ann,Oak / Bo,Elm and Oak / Cy,Elm", VISITS + " Cy:Elm"),
        ('Name,Whom? / Ann,"Oak (art, music), Elm" / Bo,Elm', "Ann:Elm,Oak (art, music) Bo:Elm"),
        (
            'Parent,Teacher / Bo,"Oak, Ann" / Cy,"Oak, Ann" / Cy,"Elm, Di"',
            "Bo:Oak, Ann Cy:Elm, Di,Oak, Ann",
        ),
        ('Name,Teachers / Bo,"Oak, Al, Elm, Di" / Cy,"Oak, Al"', "Bo:Elm, Di,Oak, Al Cy:Oak, Al"),
        ('Name,Teachers / Bo,"Oak, Al;Elm, Di;" / Cy,"Oak, Al;"', "Bo:Elm, Di,Oak, Al Cy:Oak, Al"),
        ("Name,Teachers / Ann,Oak / Bo,Oak/Elm / Cy,Elm", VISITS + " Cy:Elm"),
        # Ranked choices.
        ("Name,1st,2nd / Ann,Oak,No second choice / Bo,Elm,Oak", "Ann:Oak=1 Bo:Elm=1,Oak=2"),
        (
            "Name,Choice 1,Choice 2,Choice 3 / Ann,Oak,Elm, / Bo,Elm,Oak,Ash / Cy,Oak,,",
            "Ann:Elm=2,Oak=1 Bo:Ash=3,Elm=1,Oak=2 Cy:Oak=1",
        ),
        ("Second choice,Name,First choice / ,Ann,Oak / Oak,Bo,Elm", "Ann:Oak=1 Bo:Elm=1,Oak=2"),
        ("Name;1. Wunsch;2. Wunsch / Ann;Oak;Oak / Bo;Elm;Oak", "Ann:Oak=1 Bo:Elm=1,Oak=2"),
        (
            "Name,Who? [1st choice],Who? [2nd choice] / Ann,Oak, / Bo,Elm,Oak",
            "Ann:Oak=1 Bo:Elm=1,Oak=2",
        ),
        (
            "Name,Who? [Oak],Who? [Elm] / Ann,1st choice, / Bo,2nd choice,1st choice",
            "Ann:Oak=1 Bo:Elm=1,Oak=2",
        ),
        ("Name,Teacher 1,Teacher 2 / Ann,Oak, / Bo,Elm,Oak", VISITS),
        # The form's own columns.
        (
            "ID,Start time,Completion time,Email,Name,Oak,Elm / "
            "1,3/1/27 9:00:12,3/1/27 9:01:40,a@example.org,Ann,Yes,No / "
            "2,3/1/27 9:05:00,3/1/27 9:06:02,b@example.org,Bo,Yes,Yes",
            VISITS,
        ),
        (
            "ID,Start time,Completion time,Email,Name,Your name,Whom do you want to see? / "
            "1,3/1/27 9:00 AM,3/1/27 9:01 AM,anonymous,,Ann,Oak; / "
            "2,3/1/27 9:05 AM,3/1/27 9:06 AM,anonymous,,Bo,Oak;Elm;",
            VISITS,
        ),
        (
            "Timestamp,Email Address,Parent's name,Child's class,Which teachers?,Any comments?,"
            'I agree to the terms / {0},a@example.org,Ann,7a,Oak,"Thanks, all",Yes / '
            '{1},b@example.org,Bo,7b,"Oak, Elm",,Yes',
            VISITS,
        ),
        (
            "Zeitstempel,Name,Oak,Elm,Do you need an interpreter?,Consent / "
            "01.03.2027 09:15:02,Ann,Ja,Nein,Nein,Ja / 01.03.2027 10:00:00,Bo,Ja,Ja,Ja,Ja",
            VISITS,
        ),
        (
            "Timestamp,Email Address,Oak,Elm / {0},a@b.c,x, / {1},d@b.c,x,x",
            "a@b.c:Oak d@b.c:Elm,Oak",
        ),
        ("Timestamp,Parent,Teacher / {0},Ann,Oak / {1},Bo,Oak / {2},Bo,Elm / {2},Bo,Elm", VISITS),
        ("Timestamp,Name,Siblings,Oak,Elm / {0},Ann,2,Yes,No / {1},Bo,3,Yes,Yes", VISITS),
        # A second answer.
        ("ID,Name,Oak,Elm / 7,Ann,x, / 8,Ann,,x", "Ann (7):Oak Ann (8):Elm"),
        ("Timestamp,Name,Oak,Elm / {0},Ann,x,x / {1},Bo,x,x / {2},Ann,x,", VISITS),
        ("Timestamp,Name,Oak,Elm / {1},Ann,x, / {2},Bo,x,x / {0},ann,x,x", VISITS),
        ('Timestamp,Name,Teachers / {0},Ann,Elm / {1},Bo,"Oak, Elm" / {2},Ann,Oak', VISITS),
        ("Timestamp,ID,Name,Oak,Elm / {0},7,Ann,x, / {1},8,Ann,,x", "Ann (7):Oak Ann (8):Elm"),
        # Further columns.
        ("Student,Teacher,Room / Ann,Oak,101 / Bo,Oak,101 / Bo,Elm,102", VISITS),
        ("Room,Student,Class,Teacher / B1,Ann,7a,Oak / B1,Bo,7b,Oak / B2,Bo,7b,Elm", VISITS),
        ("Parent,Phone,Teacher / Ann,555123,Oak / Bo,555124,Oak / Bo,555124,Elm", VISITS),
        # Other words for a tick.
        ("Name,Oak,Elm / Ann,Checked,Unchecked / Bo,Checked,Checked", VISITS),
        ("Name,Oak,Elm / Ann,Oak, / Bo,Oak,Elm", VISITS),
        ("Name,Oak,Elm / Ann,Gerne, / Bo,Gerne,Gerne", VISITS),
        ("Name,Teachers [Oak],Teachers [Elm] / Ann,Kyllä,Ei / Bo,Kyllä,Kyllä", VISITS),
        # No answer.
        (PAIRS + " / Cy,n/a", VISITS + " Cy:"),
        (PAIRS + " / Cy,None / Di,-", VISITS + " Cy: Di:"),
        ('Name,Teachers / Ann,Oak / Bo,"Oak, Elm" / Cy,', VISITS + " Cy:"),
    ],
)
def test_who_asks_for_whom(table, expected, reading):
    problem, _ = reading(table)
    assert wishes(problem) == expected
    assert {length for row in problem.durations for length in row} <= {0, 10}
    assert not problem.job_hours


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Name,Oak,Elm,Ash / Ann,1,2,3 / Cy,3,,1", "Ann:Ash=3,Elm=2,Oak=1 Cy:Ash=1,Oak=3"),
        ("Name,Oak,Elm / Ann,1,2 / Bo,1,", "Ann:Elm=2,Oak=1 Bo:Oak=1"),
        ("Name,Oak,Elm / Ann,x,1 / Bo,2,1", "Ann:Elm=1,Oak Bo:Elm=1,Oak=2"),
        ("Parent,Teacher,Rank / Ann,Oak,1 / Bo,Oak, / Bo,Elm,2", "Ann:Oak=1 Bo:Elm=2,Oak"),
        ("Priority,Parent,Teacher / 1,Ann,Oak / 2,Bo,Oak / 1,Bo,Elm", "Ann:Oak=1 Bo:Elm=1,Oak=2"),
        ("Name,Rank the teachers / Ann,Oak;Elm; / Bo,Elm;Oak;", "Ann:Elm=2,Oak=1 Bo:Elm=1,Oak=2"),
    ],
)
def test_ranks(table, expected, reading):
    assert wishes(reading(table, ranks=True)[0]) == expected


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("Parent,Teacher,Rank / Ann,Oak,1 / Bo,Oak,2", "--ranks"),
        (
            "Timestamp,Name,Oak / {0},Ann,x / {1},Ann,x / {2},Bo,x",
            "line 2 ('Ann'), which has an answer",
        ),
        ("Parent,Teacher / Ann,Lefèvre / Bo,Lefevre", "'Lefèvre' and 'Lefevre'"),
        ("Name,Lefèvre,Lefevre / Ann,x,x / Bo,x,", "'Lefèvre' and 'Lefevre'"),
        ("Name,Oak / Anne-Marie,x / Anne Marie,x", "'Anne-Marie' and 'Anne Marie'"),
        ("Name,Choice 1,Choice 2 / Ann,Zoë,Oak / Bo,Zoe,", "'Zoë' and 'Zoe'"),
        ('Name,Teachers / Ann,"Oak, Elm" / Bo,"Ash, Fir"', "--role 'Teachers=list'"),
    ],
)
def test_what_is_assumed_is_said(table, said, reading):
    assert said in reading(table)[1]


@pytest.mark.parametrize(
    ("table", "options", "said"),
    [
        ("Name,Oak,Elm,Ash / Ann,1,2,3 / Bo,2,1,3 / Cy,3,,1", {}, "--ranks"),
        ("Name,Oak,Elm / Ann,1,2 / Bo,1,", {}, "--ranks"),
        ("Name,Oak,Elm / Ann,Yes,Maybe / Bo,Yes,No / Cy,No,Yes", {}, "line 2, column 3: 'Maybe'"),
        ("Name,Oak,Elm / Ann,Yes,Yes / Bo,Later,No / Cy,No,Yes", {}, "line 3, column 2: 'Later'"),
        ("Name,Oak,Elm / Ann,20,30 / Bo,15,", {}, "--duration has no effect"),
        ("Parent,Teacher,Siblings / Ann,Oak,2 / Bo,Oak,1", {}, "--role 'Siblings=ignore'"),
        ("Name,Oak,Elm / Ann,1,0 / Bo,x,101", {"ranks": True}, "line 3, column 3: 101 is no rank"),
        (
            "Name,When can you come?,Oak / Ann,Mornings,x / Bo,Late,x",
            {},
            "'Mornings' is not a span",
        ),
        (PAIRS, {"ranks": True}, "--ranks has no effect"),
        ("Name,Can't come,Oak / Ann,10:00-11:00,x / Bo,,x", {}, "when somebody is away"),
        (PAIRS, {"machines": "Teacher,Break minutes / Oak,30"}, "--role 'Break minutes=duration'"),
        (PAIRS, {"machines": "Teacher,Extra minutes / Oak,5"}, "could mean several things"),
        (PAIRS, {"machines": "Teacher,Lunch / Oak,12:00-13:00"}, "when somebody is away"),
        (PAIRS, {"machines": "Teacher,Coffee,Copies / Oak,10:30,1"}, "has times of day"),
        (PAIRS, {"machines": "Room,Hours / B1,10:00-11:00"}, "none of these names"),
        (PAIRS, {"jobs": "Name,From / Xavier,10:00"}, "none of these names"),
        (PAIRS, {"machines": "Teacher,Hours / Oak,07:00-08:30"}, "over before the start"),
        (PAIRS, {"roles": "Nobody=job"}, "no row or column"),
        (PAIRS, {"roles": "Parent=boss"}, "'boss' is no role"),
    ],
)
def test_what_would_be_misread_or_unused_stops_the_run(table, options, said, reading):
    with pytest.raises(InputError) as caught:
        reading(table, **options)
    assert said in str(caught.value)


@pytest.mark.parametrize(
    ("table", "start", "fixed"),
    [
        ("Name,Oak,Elm / Ann,x,12:30 / Bo,x,x", "9:00", 210),
        ("Name,Oak,Elm / Ann,x,2pm / Bo,x,", "9:00", 300),
        ("Name,Oak,Elm / Ann,x,5:30 / Bo,x,x", "16:00", 90),
        ("Name,Oak,Elm / Ann,x,12.30 / Bo,x,x", "9:00", 210),
        ("Parent,Teacher,At / Ann,Elm,9:30 / Bo,Elm,", "9:00", 30),
    ],
)
def test_a_time_among_ticks_is_fixed(table, start, fixed, reading):
    problem, _ = reading(table, start=start)
    assert problem.fixed == {"Ann": {"Elm": fixed}}
    assert max(map(max, problem.durations)) == 10


def test_a_time_that_could_be_a_duration_stays_one(reading):
    problem, _ = reading("Name,Oak,Elm / Ann,x,0:30 / Bo,x,1:15")
    assert (list(problem.durations), problem.fixed) == ([(10, 30), (10, 75)], {})


def test_two_copies_take_two_fixed_visits_at_once(reading):
    problem, _ = reading("Name,Oak,Elm / Ann,9:30,x / Bo,9:30,", machines="Teacher,Copies / Oak,2")
    assert solve(problem).makespan == 40


@pytest.mark.parametrize(
    ("table", "start", "spans"),
    [
        (
            'Name,When can you come?,Oak / Ann,"16:00-17:00, 17:00-18:00",x / Bo,,x',
            "16:00",
            [(0, 120)],
        ),
        (
            "Name,Teachers,Wann? / Ann,Oak;Elm;,16:00 - 16:30;17:00 - 17:30; / Bo,Oak;,",
            "16:00",
            [(0, 30), (60, 90)],
        ),
        (
            'Name,Which times suit you?,Oak / Ann,"9:00, 9:20",x / Bo,9:10,x',
            "9:00",
            [(0, 10), (20, 30)],
        ),
        (
            "Name,Oak,When? [9:00-9:30],When? [9:30-10:00] / Ann,x,,Yes / Bo,x,Yes,Yes",
            "9:00",
            [(30, 60)],
        ),
        ("Name,Arrival,Oak / Ann,10.30,x / Bo,,x", "9:00", [(90, None)]),
        ("Name;Arrival;Oak / Ann;10,30;x / Bo;;x", "9:00", [(90, None)]),
        (xlsx({"a": [["Name", "From", "Oak"], ["Ann", 10.3, "x"]]}), "9:00", [(90, None)]),
        ("Name,Hours,Oak / Ann,30-120,x / Bo,,x", "9:00", [(30, 120)]),
        ("Name,From,Oak / Ann,5:30,x / Bo,,x", "16:00", [(90, None)]),
        ("Name,Hours,Oak / Ann,10-5,x / Bo,,x", "9:00", [(60, 480)]),
        ("Name,From,Until,Oak / Ann,2027-03-09 10:00,2027-03-09 11:00,x", "9:00", [(60, 120)]),
    ],
)
def test_when_people_can_come(table, start, spans, reading):
    assert reading(table, start=start)[0].job_hours["Ann"] == tuple(spans)


@pytest.mark.parametrize(
    ("table", "spans"),
    [
        ("Teacher,Hours / Oak,9h30-12h00", [(30, 180)]),
        ("Teacher,Hours / Oak,10:00 bis 12:00 Uhr", [(60, 180)]),
        ("Teacher,Hours / Oak,10am to noon", [(60, 180)]),
        ("Teacher,Hours / Oak,all day", [(0, None)]),
        ("Teacher,Hours / Oak,2027-03-09 10:00-12:00", [(60, 180)]),
        ("Teacher,Hours / Oak,10:00-12:00;", [(60, 180)]),
        ("Teacher,Opening time,Closing time / Oak,10:00,12:00", [(60, 180)]),
        ("Teacher,Working hours / Oak,10:00-12:00", [(60, 180)]),
        ("Teacher,Out,In / Oak,12:00,10:00", [(60, 180)]),
        ("Učitel,Kdy / Oak,10:00-12:00", [(60, 180)]),
        ("Teacher,From,To / Oak,9:00,9:30 / Elm,9:00, / Oak,10:00,12:00", [(0, 30), (60, 180)]),
        ("Teacher,Day,From,To / Oak,1,9:00,9:30 / Oak,2,9:00,9:30", [(0, 30), (1440, 1470)]),
        ("Teacher,9:00,9:10,9:20,9:30 / Oak,,,x,x / Elm,x,x,x,x", [(20, 40)]),
        (",9:00 AM – 9:30 AM,9:30 AM – 10:00 AM / Oak,,OK / Elm,OK,OK / Count,1,2", [(30, 60)]),
        (
            ",2027-03-09,2027-03-10 / ,09:00-09:30,10:00-10:30 / Oak,No,Yes / Elm,Yes,No",
            [(1500, 1530)],
        ),
        ("Time,Oak,Elm / 9:00,,x / 9:10,x,x / 9:20,x,x", [(10, 30)]),
        ("Teacher,Mon,Tue / Oak,10:00-11:00,9:00-9:30", [(60, 120), (1440, 1470)]),
        ("Teacher,Room,Hours / Oak,B1,10:00-11:00", [(60, 120)]),
        ("Name,Surname,Hours / Jo,Oak,10:00-11:00", [(60, 120)]),
        ("Staff,Subject,Hours / Oak,Art,10:00-11:00", [(60, 120)]),
    ],
)
def test_the_hours_of_machines(table, spans, reading):
    assert reading(PAIRS, machines=table)[0].machine_hours["Oak"] == tuple(spans)


def test_limits_places_and_rooms(reading, run, file, tmp_path):
    machines = "Teacher,Room,Building,At most / Oak,101,North,1 / Elm,Gym,South,"
    problem, notes = reading(PAIRS, machines=machines, jobs="Name,At least,At most / Bo,2,2")
    assert (problem.places, problem.max_visitors) == (("North", "South"), (1, None))
    assert (problem.min_visits, problem.max_visits, notes) == ((1, 2), (None, 2), "")
    options = ["--machines", tmp_path / "machines", "--duration", 10, "--optional"]
    assert run("solve", tmp_path / "input", *options, "-o", tmp_path / "plan.html").code == 0
    assert "Room 101, North" in (tmp_path / "plan.html").read_text("utf-8")


def rows(table):
    return [line.split(",") for line in table.split(" / ")]


@pytest.mark.parametrize("name", ["Rooms", "Teachers", "Availability"])
@pytest.mark.parametrize("is_first", [False, True])
def test_a_sheet_by_another_name(name, is_first, reading):
    sheets = [("Answers", rows(PAIRS)), (name, rows("Teacher,Hours / Oak,10:00-11:00"))]
    problem, _ = reading(xlsx(dict(sheets[::-1] if is_first else sheets)))
    assert (wishes(problem), problem.machine_hours) == (VISITS, {"Oak": ((60, 120),)})


@pytest.mark.parametrize("book", [xlsx, ods])
def test_one_workbook_holds_the_whole_question(book, file):
    settings = "Setting,Value / Start,9:00 / End,11:00 / Duration,10 / Break,10:00-10:15"
    sheets = {
        "Settings": rows(settings + " / Optional,yes / Date,2027-03-09 / --max-visits,1"),
        "Visits": rows(PAIRS),
        "Machines": rows("Teacher,Building / Oak,North / Elm,South"),
        "Travel": [["", "North", "South"], ["North", 0, 7], ["South", "", 0]],
    }
    expected = Problem(
        {"Ann": {"Oak": 10}, "Bo": {"Oak": 10, "Elm": 10}},
        start="9:00",
        end="11:00",
        breaks=["10:00-10:15"],
        date="2027-03-09",
        ranks=1,
        max_visits=1,
        places=["North", "South"],
        travel_between={"North": {"South": 7}},
    )
    assert read(file(book(sheets))) == expected
    assert read(file(book(sheets)), duration=5, end="9:30").durations[0] == (5, 0)


def test_a_misspelt_setting_stops_the_run(file):
    sheets = {"Visits": rows(PAIRS), "Settings": [["Start", time(9)], ["Duraton", 10]]}
    with pytest.raises(InputError, match=r"row 2: there is no setting 'Duraton'.*'duration'"):
        read(file(xlsx(sheets)))


def test_the_template_needs_no_option(run):
    code, out, err = run("solve", EXAMPLES / "template.xlsx")
    assert (code, err) == (0, "")
    assert "Finish at" in out


@pytest.mark.parametrize(
    ("table", "options", "expected"),
    [
        (
            "A,B,C / Oak,7a,Ann / Oak,7b,Bo / Elm,7b,Bo",
            {"roles": {"C": "job", 1: "machine"}},
            VISITS,
        ),
        ('Name,Teachers / Ann,"Oak, Elm"', {"roles": "Teachers=list"}, "Ann:Elm,Oak"),
        (
            'Name,Teachers / Ann,"Oak, Elm" / Bo,Oak',
            {"roles": "Teachers=machine"},
            "Ann:Oak, Elm Bo:Oak",
        ),
        (
            "Name,Top,Spare / Ann,Oak,Elm",
            {"roles": ["Top=choice", "Spare=choice"]},
            "Ann:Elm=2,Oak=1",
        ),
        ("Name,Oak,Elm,Cake / Ann,x,,x / Bo,x,x,", {"roles": "cake=ignore"}, VISITS),
        ("Parent,Teacher,N / Ann,Oak,2", {"roles": "N=rank"}, "Ann:Oak=2"),
    ],
)
def test_a_role_overrules_any_guess(table, options, expected, reading):
    assert wishes(reading(table, **options)[0]) == expected


def test_roles_in_the_other_tables(reading):
    tables = {"machines": "Teacher,Break minutes / Oak,30", "jobs": "Name,Bus / Ann,10:00"}
    problem, _ = reading(PAIRS, **tables, roles=["Break minutes=changeover", "jobs:2=from"])
    assert (problem.changeover, problem.job_hours) == ((30, 0), {"Ann": ((60, None),)})


def test_the_reading_can_be_shown(run, file):
    table = f"Timestamp,Name,Oak\n{STAMPS[0]},Ann,x\n{STAMPS[1]},Ann,x\n"
    code, out, _ = run("read", file(table))
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert code == 2  # A tick has no length yet.
    assert "column 1 Timestamp timestamp belongs to the form" in lines
    assert "line 2 ignore has an answer that a later one replaces" in lines


def test_the_tables_own_words(run, file):
    table = file(PAIRS.replace(" / ", "\n"))
    out = run("solve", table, "--duration", 10, "--end", 10, "--optional").out
    assert "Parent" in out and "Teacher" in out
    assert not any(word in out.lower() for word in ("job", "machine", "cop"))


@pytest.mark.parametrize(
    ("text", "makespan"),
    [
        ("From,To,Volume / a,b,5 / b,a,3 / a,c,2", 7),
        ("from,to,bytes / 1,2,5 / 2,1,3 / 1,3,2", 7),
        ("Source,Destination,Load / a,b,5 / b,a,3 / a,c,2", 7),
        (
            "%%MatrixMarket matrix coordinate real general / % a / 2 3 3 / 1 1 1.5 / 1 3 2 / 2 3 1",
            3.5,
        ),
        ("%%MatrixMarket matrix coordinate integer symmetric / 3 3 2 / 2 1 4 / 3 1 5", 9),
        ("%%MatrixMarket matrix array integer general / 2 2 / 1 / 2 / 0 / 7", 9),
        ("%%MatrixMarket matrix coordinate pattern general / 2 2 2 / 1 1 / 1 2", 2),
        ("Times / Name,Oak,Elm / Ann,5,3 / Bo,2,1", 8),
        ("Processing times: / Name;Oak;Elm / Ann;5;3 / Bo;2;1", 8),
    ],
)
def test_matrices(text, makespan, reading):
    assert solve(reading(text, duration=None, start=None)[0]).makespan == makespan


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("2 2 1 / 3 1 5", "line 3: '3' is not"),
        ("2 2 1 / 1 1 -5", "line 3: '-5'"),
        ("2 2 2 / 1 1 5", "promises 2"),
    ],
)
def test_a_wrong_matrix_market_file(body, said, reading):
    with pytest.raises(InputError, match=said):
        reading(f"%%MatrixMarket matrix coordinate real general / {body}", duration=None)


PEOPLE, HOSTS = ["Ann", "Bo", "Cy", "Di", "Eve"], ["Ash", "Elm", "Fir", "Oak"]
HARMLESS = {"Email": "{}@example.org", "Phone": "0171555{}", "Comments": "Thanks from {}"}


def layouts(event):
    """Each has the columns of one table, and whether its numbers are ranks."""
    pairs = [(who, host, rank) for who in event for rank, host in enumerate(event[who], 1)]
    yield dict(zip(["Parent", "Teacher", "Rank"], zip(*pairs, strict=True), strict=True)), True
    names, lists = {"Name": list(event)}, event.values()
    yield names | {"Teachers": [";".join(own) + ";" for own in lists]}, True
    choices = {f"Choice {k + 1}": [[*own, "", "", ""][k] for own in lists] for k in range(4)}
    yield names | choices, False
    ranks = {k: [own.index(k) + 1 if k in own else "" for own in lists] for k in HOSTS}
    yield names | ranks, True
    words = {f"Who? [{k}]": [rank and f"Choice {rank}" for rank in ranks[k]] for k in HOSTS}
    yield names | words, False


@given(
    st.lists(st.lists(st.sampled_from(HOSTS), min_size=1, unique=True), min_size=3, max_size=5),
    st.sets(st.sampled_from([*HARMLESS, "Timestamp"])),
    st.sampled_from([",", "\t", "|"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.sampled_from([str, str.upper, str.lower]),
    st.sampled_from(["", "Parents' evening\n\n"]),
    st.integers(0, 99),
)
def test_one_event_in_every_layout(reading, lists, extras, separator, encoding, case, title, seed):
    event = dict(zip(PEOPLE, lists, strict=False))
    ranks = {who: {host: at for at, host in enumerate(own, 1)} for who, own in event.items()}
    expected = wishes(Problem({k: dict.fromkeys(own, 10) for k, own in event.items()}, ranks=ranks))
    for columns, has_ranks in layouts(event):
        people = next(iter(columns.values()))
        for extra in sorted(extras):
            cell = HARMLESS.get(extra, "2027-03-01 09:0{}:30")
            columns[extra] = [cell.format(PEOPLE.index(who)) for who in people]
        headings = random.Random(seed).sample(list(columns), len(columns))
        top = [k if k[-3:] in HOSTS or k[-4:-1] in HOSTS else case(k) for k in headings]
        lines = [top, *zip(*map(columns.get, headings), strict=True)]
        text = title + "".join(separator.join(map(str, line)) + "\n" for line in lines)
        assert wishes(reading(text.encode(encoding), ranks=has_ranks)[0]) == expected, text

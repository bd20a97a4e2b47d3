"""The machines and jobs tables: pools, rests, details, further sheets, settings and edits."""

import datetime
import json

import pytest

from openshop import InputError, check, read, solve
from openshop._base.notes import collected
from openshop._web.uploads import opened
from tests.read.books import xlsx

EVENING = {"duration": 10, "start": "17:00", "date": "2027-03-09"}
PAIRS = "Parent,Teacher / Ann,Oak / Ann,Elm / Bo,Oak"
FAIR = "Project,Needs / Volcano,Biology / Rocket,Physics / Mould,Biology"
JUDGES = "Judge,Pool,School / Ada,Biology,North / Bo,Biology;Physics,South / Cy,Physics,East"
POOLS = {"Biology": ("Ada", "Bo"), "Physics": ("Bo", "Cy")}
EDITS = "Action,Job,Machine,Value / "


def rows(text):
    return [line.split(",") for line in text.split(" / ")] if isinstance(text, str) else text


@pytest.fixture
def said():
    with collected() as notes:
        yield notes


@pytest.fixture
def event(file):
    def event(options=EVENING, **sheets):
        return read(file(xlsx({name: rows(each) for name, each in sheets.items()})), **options)

    return event


def needs(problem):
    return [(visit.job, *visit.needs) for visit in problem.visits]


@pytest.mark.parametrize("heading", ["Pool", "Category", "Expertise", "Subjects", "Team"])
@pytest.mark.parametrize("sheet", ["Machines", "Judges", "Sheet2"])
@pytest.mark.parametrize("is_first", [False, True])
def test_pools_from_any_sheet_in_any_order(heading, sheet, is_first, event):
    sheets = [("Projects", FAIR), (sheet, JUDGES.replace("Pool", heading))]
    problem = event(**dict(sheets[::-1] if is_first else sheets))
    assert (problem.pools, problem.machines) == (POOLS, ("Ada", "Bo", "Cy"))
    assert needs(problem) == [("Volcano", "Biology"), ("Rocket", "Physics"), ("Mould", "Biology")]
    assert problem.machine_details["Ada"] == {"School": "North"}


@pytest.mark.parametrize("heading", ["Class", "School", "Subject", "Pool"])
def test_pairs_with_addresses_are_still_the_visits(heading, event):
    pairs = f"Name,Email,{heading} / Ann,a@x.org,Yoga / Bo,b@x.org,Art / Cy,c@x.org,Art"
    assert event(Sheet1=pairs, Notes="What,When / Tea,Later").jobs == ("Ann", "Bo", "Cy")


def test_pools_from_two_sheets(event):
    problem = event(
        Sheet1="Name,Team / Ada,Engineers / Bo,Engineers",
        Sheet2="Room,Pool / 1,Rooms / 2,Rooms",
        Sheet3="Candidate,Needs / Ann,Engineers / Ann,Rooms / Cy,Engineers",
    )
    assert problem.pools == {"Engineers": ("Ada", "Bo"), "Rooms": ("1", "2")}


def test_a_subject_is_a_detail_where_the_visits_name_the_teachers(event):
    problem = event(Visits=PAIRS, Machines="Teacher,Subject,Room / Oak,Maths,1 / Elm,Maths,2")
    assert (problem.pools, problem.machine_details["Oak"]) == ({}, {"Subject": "Maths"})


def test_a_matrix_keeps_its_ranks_and_starts_when_it_names_a_pool(event):
    visits = "Job,Machine,Rank,At / Volcano,biology,2, / Rocket,Physics,,17:20 / Rocket,Ada,1,"
    problem = event(EVENING | {"ranks": True}, Visits=visits, Machines=JUDGES)
    assert [(k.needs, k.rank, k.at) for k in problem.visits] == [
        (("Biology",), 2, None),
        (("Physics",), None, 20),
        (("Ada",), 1, None),
    ]


def test_a_pool_that_the_table_lacks_is_not_passed_over(event, said):
    with pytest.raises(InputError, match="'Biology'"):
        event(Visits=FAIR + " / Fern,Biolgy", Machines=JUDGES)
    with pytest.raises(InputError, match="has nobody for 'Chemistry'"):
        event(Visits=FAIR + " / Salt,Chemistry", Machines=JUDGES)
    event(Visits=FAIR + " / Salt,Biology + Chemistry", Machines=JUDGES)
    assert any("'Chemistry'" in note.cause and note.changes_plan for note in said)


@pytest.mark.parametrize("heading", ["School", "school", "Schools "])
def test_never_the_same(heading, event):
    people = "Project,School / Volcano,north / Rocket,West / Mould,South"
    settings = f"never the same,{heading}"
    problem = event(Visits=FAIR, Machines=JUDGES, People=people, Settings=settings)
    assert problem.never == {"Volcano": ("Ada",), "Mould": ("Bo",)}


@pytest.mark.parametrize(("heading", "side"), [("School", "jobs"), ("Town", "machines")])
def test_never_the_same_needs_the_column_on_both_sides(heading, side, event):
    people = "Project,Town,Email / Volcano,Ely,v@x.org"
    with pytest.raises(InputError, match=f"'{heading}' for the {side}"):
        event(EVENING | {"never_the_same": heading}, Visits=FAIR, Machines=JUDGES, People=people)


@pytest.mark.parametrize(("value", "pools"), [("yes", POOLS), ("physics", ["Physics"]), ("no", [])])
def test_the_same_member(value, pools, event):
    problem = event(Visits=FAIR, Machines=JUDGES, Settings=f"same member,{value}")
    assert problem.each_time == dict.fromkeys(pools, "same")


@pytest.mark.parametrize(
    ("cell", "added"),
    [("Interpreters", ["Interpreters"]), ("2 interpreters", ["Interpreters"] * 2), ("Na", ["Na"])],
)
def test_also_needs(cell, added, event):
    staff = "Name,Pool / Oak, / Elm, / Na,Interpreters / Price,Interpreters"
    problem = event(Visits=PAIRS, Staff=staff, Families=f"Parent,Also needs / Ann,{cell} / Bo,")
    assert needs(problem) == [("Ann", "Oak", *added), ("Ann", "Elm", *added), ("Bo", "Oak")]


def test_not_with(event):
    sheets = {"Visits": FAIR, "Machines": JUDGES + " / Dr Rao,,West"}
    problem = event(**sheets, People="Project,Not with / Volcano,ada; Dr Rao / Rocket,Dr Rao")
    assert problem.never == {"Volcano": ("Ada",)}
    with pytest.raises(InputError, match=r"cell B2: .*'Zed'"):
        event(**sheets, People="Project,Not with / Volcano,Zed")


@pytest.mark.parametrize(
    ("columns", "rests"),
    [
        ("Break,Break between / Oak,15 min,17:15-18:15", [(15, 15, 75)]),
        ("Rest (min),Between / Oak,15,17.15 to 18.15", [(15, 15, 75)]),
        ("Break,Break between / Oak,5; 10,17:15-17:45; 18:00-19:00", [(5, 15, 45), (10, 60, 120)]),
    ],
)
def test_rests(columns, rests, event):
    assert event(Visits=PAIRS, Machines=f"Name,{columns}").machine_rests == {"Oak": tuple(rests)}
    people = f"Name,{columns}".replace("Oak", "Ann")
    assert event(Visits=PAIRS, People=people).job_rests == {"Ann": tuple(rests)}


@pytest.mark.parametrize(
    ("cells", "message"),
    [("15,", "C2: each break needs"), (",17:00-18:00", "B2: .* no length"), ("15,5-6", "could be")],
)
def test_half_a_rest_is_refused(cells, message, event):
    with pytest.raises(InputError, match=message):
        event(Visits=PAIRS, Machines=f"Name,Break,Break between / Oak,{cells}")


@pytest.mark.parametrize(
    "days",
    [
        "day,2027-03-09 16:00-19:00 / day,2027-03-11 17:00-19:00",
        "Day 1,Tue 9 March 2027,16:00-19:00 / Day 2,11.03.2027,17.00,19.00",
        [
            ["Day", datetime.date(2027, 3, 9), datetime.time(16), datetime.time(19)],
            ["Day", datetime.date(2027, 3, 11), "17:00-19:00"],
        ],
    ],
)
def test_days_and_their_columns(days, event):
    problem = event(
        {"duration": 10},
        Visits=PAIRS,
        Machines="Name,At least,Compact,Break,Break between / Oak,3,yes,15,Thu 17:00-18:00 / "
        "Elm,,no,15,17:00-18:00",
        People="Name,Max days / Ann,1",
        Settings=days,
    )
    assert problem.days == ("2027-03-09 16:00-19:00", "2027-03-11 17:00-19:00")
    assert (problem.min_visitors, problem.compact, problem.max_days) == (
        (3, 0),
        ("Oak",),
        (1, None),
    )
    assert problem.machine_rests == {
        "Oak": ((15, 180, 240),),
        "Elm": ((15, 60, 120), (15, 180, 240)),
    }


@pytest.mark.parametrize(("value", "compact"), [("yes", ("Oak", "Elm")), ("Elm", ("Elm",))])
def test_settings_for_hosts(value, compact, event):
    problem = event(Visits=PAIRS, Settings=f"compact,{value} / Min visitors,2")
    assert (problem.compact, problem.min_visitors) == (compact, (2, 2))


@pytest.mark.parametrize("heading", ["Min", "Duration min", "Min per visit"])
def test_min_still_means_minutes(heading, event):
    problem = event({}, Visits=PAIRS, Machines=f"Name,{heading} / Oak,5 / Elm,7")
    assert (problem.durations[0], problem.min_visitors) == ((5, 7), (0, 0))


@pytest.mark.parametrize("heading", ["Max", "max.", "Maximum"])
def test_max_beside_a_price_is_no_limit_on_visitors(heading, event):
    problem = event(Visits=PAIRS, Machines=f"Machine,Price,{heading} / Oak,5,1")
    assert (problem.prices, problem.max_visitors) == ((5, None), (None, None))


def test_addresses_alone_make_a_table(event, said):
    problem = event(
        Visits=PAIRS,
        Machines="Teacher,E-mail / Oak,oak@x.org",
        People="Name,ID,Contact,Class / Ann,7,ann@x.org,7a",
    )
    assert problem.machine_details == {"Oak": {"email": "oak@x.org"}}
    assert problem.job_details == {"Ann": {"id": "7", "email": "ann@x.org", "Class": "7a"}}
    assert not said


@pytest.mark.parametrize(
    ("heading", "one", "other"), [("Email", "a1@x.org", "a2@x.org"), ("Class", "7a", "7b")]
)
def test_rows_find_namesakes(heading, one, other, event):
    visits = f"Job,Machine / Alex ({one}),Oak / Alex ({other}),Elm"
    problem = event(Visits=visits, People=f"Name,{heading},At most / Alex,{other},2 / Alex,{one},1")
    assert problem.max_visits == (1, 2)
    with pytest.raises(InputError, match="'Alex' could be"):
        event(Visits=visits, People="Name,At most / Alex,2")


@pytest.mark.parametrize(
    "hosts",
    [
        "{},12,17:00-18:00 / Elm,14,17:00-19:00",
        "{},17:00-18:00 / Elm,17:00-19:00",
        "{},17:00,18:00 / Elm,17:00,19:00",
    ],
)
@pytest.mark.parametrize("name", ["Oak", "Price", "Day"])
def test_a_table_without_headings(hosts, name, event):
    visits = PAIRS.replace("Oak", name)
    headed = f"Name,Hours / {name},17:00-18:00 / Elm,17:00-19:00"
    assert event(Visits=visits, Sheet2=hosts.format(name)) == event(Visits=visits, Machines=headed)


@pytest.mark.parametrize("time", ["17:30", "17.30", 17.3, datetime.time(17, 30)])
def test_clock_times_under_an_unknown_heading_are_asked_about(time, event):
    with pytest.raises(InputError, match="'Saapuu' has times of day"):
        event(Visits=PAIRS, Machines=[["Opettaja", "Saapuu"], ["Oak", time]])


FAULTY = [
    "Name,Rate / Oak,20 / Oak,25",
    "Name,Rent / Oak,20 / Elm,25",
    "Name,Rentable / Oak,1 / Elm,1",
    "Name,Hours / Oak,18:00-17:61 / Elm,17:00-18:00",
]


@pytest.mark.parametrize("table", FAULTY)
def test_a_guessed_sheet_with_a_fault_is_skipped(table, event, said):
    assert event(Visits=PAIRS, Payroll=table) == event(Visits=PAIRS)
    [note] = [note for note in said if "Payroll" in str(note) and "first of" not in note.cause]
    assert note.changes_plan
    with pytest.raises(InputError, match="sheet 'Teachers'"):
        event(Visits=PAIRS, Teachers=table)


@pytest.mark.parametrize("sheet", ["Last year", "Teacher", "2026"])
def test_the_note_on_a_guessed_sheet_leaves_it_out(sheet, event, said):
    sheets = {"Visits": PAIRS, sheet: "Name,Hours / Oak,17:00-18:00"}
    assert event(**sheets).machine_hours
    [label] = said[0].remedies[0].options[0].values
    assert event(EVENING | {"ignore": label}, **sheets) == event(Visits=PAIRS)


@pytest.mark.parametrize(
    ("edit", "holds"),
    [
        ("absent,,Ada,", lambda got: "Ada" not in {k[0] for k in got.values()} and len(got) == 3),
        ("absent,,Physics,", lambda got: got.keys() == {"Volcano", "Mould"}),
        ("absent,Mould,,", lambda got: got.keys() == {"Volcano", "Rocket"}),
        ("drop,Mould,Bo,", lambda got: got.keys() == {"Volcano", "Rocket"}),
        ("fix,Mould,Bo,17:30", lambda got: got["Mould"] == ("Bo", 30)),
        ("fix,Mould,Biology,17:30", lambda got: got["Mould"][1] == 30),
        ("hours,,Biology,18:00-19:00", lambda got: got["Mould"][1] >= 60),
    ],
)
def test_edits_of_listed_visits(edit, holds, event):
    problem = event(Visits=FAIR, Machines=JUDGES, Edits=EDITS + edit)
    plan = solve(problem, effort=0)
    assert check(problem, plan)
    assert holds({visit.job: (*visit.machines, visit.start) for visit in plan.visits})


@pytest.mark.parametrize(
    "terms",
    [
        {"durations": [[10, 20]], "step": 10},
        {
            "durations": {"Ann": {"Oak": 10, "Elm": 10}},
            "days": ["2027-03-09 16:00-19:00", "2027-03-11 17:00-19:00"],
            "machine_rests": {"Oak": [[15, "17:00", "18:00"]]},
            "job_rests": {"Ann": [[5, 6, 20]]},
            "fixed": {"Ann": {"Elm": 5}},
            "max_days": 1,
            "min_visitors": {"Oak": 2},
            "compact": ["Elm"],
            "job_details": {"Ann": {"email": "a@x.org", "Hours": "few"}},
            "machine_details": {"Oak": {"id": "4", "Cost": "12"}},
        },
        {
            "visits": [{"job": "Ann", "needs": "Judges", "duration": 5, "rank": 2}],
            "pools": {"Judges": ["Ada", "Bo"]},
            "never": {"Ann": ["Bo"]},
            "each_time": {"Judges": "same"},
        },
    ],
)
def test_the_page_reads_json_as_the_command_does(terms, file):
    text = json.dumps(terms)
    ours, theirs = opened(text.encode(), "a.json")[0].reading.required_problem(), read(file(text))
    assert ours == theirs
    assert (ours.job_details, ours.machine_details) == (theirs.job_details, theirs.machine_details)


def test_a_sheet_with_cells_of_time(event):
    staff = [["Teacher", "Start", "Finish"], ["Oak", datetime.time(18), datetime.time(19)]]
    assert event(Visits=PAIRS, Staff=staff).machine_hours == {"Oak": ((60, 120),)}


@pytest.mark.parametrize(
    ("columns", "roles"),
    [
        ("Tea break / Oak,17:10-17:40", None),
        ("Break start,Break end / Oak,17:10,17:40", None),
        ("Lunch / Oak,17:10-17:40", "Lunch=break"),
    ],
)
def test_a_fixed_break_fills_its_span(columns, roles, event):
    options, table = EVENING | {"roles": roles}, f"Name,{columns}"
    assert event(options, Visits=PAIRS, Machines=table).machine_rests == {"Oak": ((30, 10, 40),)}
    people = table.replace("Oak", "Ann")
    assert event(options, Visits=PAIRS, People=people).job_rests == {"Ann": ((30, 10, 40),)}


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("Lunch / Oak,17:10-17:40", "is with roles=.Lunch=break"),
        ("Day off / Oak,Tue", "is with roles=.Day off=ignore"),
        ("Break start / Oak,17:10", "one with its end"),
        ("Break start,Break end / Oak,17:10, / Elm,17:10,17:20", "both a start and an end"),
    ],
)
def test_unclear_times_away_are_asked_about(columns, message, event):
    with pytest.raises(InputError, match=message):
        event(Visits=PAIRS, Machines=f"Name,{columns}")

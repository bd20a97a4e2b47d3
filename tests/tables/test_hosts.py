"""Who the hosts are, however a table writes them. asked.py has the notation."""

import pytest

from tests.tables.asked import Reader, written

pytestmark = pytest.mark.usefixtures("as_the_command")
VISITS = "Ann:Elm; Ann:Oak; Bo:Oak"
RANKED = "Ann:Elm=2; Ann:Oak=1; Bo:Elm=1; Bo:Oak=2"
TEACHERS = "Teacher,Room / Oak,12 / Elm,14"


@pytest.fixture
def reading(file):
    return Reader(file)


@pytest.mark.parametrize("name", ["Price", "Ward", "Day", "Na"])
@pytest.mark.parametrize(
    "layout",
    [
        "Parent,Oak,HOST / Ann,x,x / Bo,x, / Cy,,x",
        "Timestamp,Name,HOST,Oak / {0},Ann,Yes,Yes / {1},Bo,No,Yes / {2},Cy,Yes,No",
        "Parent,Teachers / Ann,Oak;HOST / Bo,Oak / Cy,HOST",
        "Parent,Teacher / Ann,Oak / Ann,HOST / Bo,Oak / Cy,HOST",
    ],
)
def test_surnames_that_are_also_headings(layout, name, reading):
    expected = sorted(["Ann:Oak", f"Ann:{name}", "Bo:Oak", f"Cy:{name}"])
    assert written(reading(layout.replace("HOST", name))) == "; ".join(expected)


BRACKETS = [
    "Parent,Teacher / Ann,Oak (Maths) / Ann,Elm / Bo,Oak (Physics)",
    "Parent,Teachers / Ann,Oak [Maths];Elm / Bo,Oak [Physics]",
    "Parent,Oak (Maths),Oak (Physics),Elm / Ann,x,,x / Bo,,x,",
    "Parent,Teachers / Ann,Oak (1);Elm (2) / Bo,Oak (2)",
    'Parent,Teachers / Ann,"Oak, Maths;Elm, Art" / Bo,"Oak, Physics"',
]


def pairs(problem):
    """Brackets may become a label or a rank."""
    return "; ".join(k.split("[")[0].split("=")[0] for k in written(problem).split("; "))


@pytest.mark.parametrize("table", BRACKETS)
def test_the_machines_table_says_who_is_meant_with_brackets(table, reading):
    problem = reading(table, machines=TEACHERS)
    assert sorted(problem.machines) == ["Elm", "Oak"]
    assert pairs(problem) == VISITS


@pytest.mark.parametrize("table", BRACKETS)
def test_brackets_are_otherwise_asked_about(table, reading):
    question = reading.question(table)
    assert "--alias" in str(question)
    problem = reading.answered(table, question)
    assert [name for name in problem.machines if "Oak" in name] == ["Oak"]
    assert len(problem.machines) == 2 and pairs(problem).count("Oak") == 2


def test_brackets_that_the_machines_table_has_too_are_part_of_the_name(reading):
    machines = "Teacher,Room / Oak (Maths),12 / Oak (Physics),13 / Elm,14"
    problem = reading(BRACKETS[0], machines=machines)
    assert written(problem) == "Ann:Elm; Ann:Oak (Maths); Bo:Oak (Physics)"


@pytest.mark.parametrize(
    ("slip", "name"),
    [
        ("Mr Bsoe", "Mr Bose"),
        ("mr bose", "Mr Bose"),
        ("Dr Gray", "Helen Gray"),
        ("Mr Boes", "Mr Bose"),
        ("Bose", "Mr Bose"),
    ],
)
@pytest.mark.parametrize(
    "layout",
    [
        "Parent,Teacher / Ann,SLIP / Bo,NAME / Cy,Ms Elm",
        "Parent,Teachers / Ann,SLIP; / Bo,NAME; / Cy,Ms Elm;",
        "Parent,NAME,Ms Elm,SLIP / Ann,,,x / Bo,x,, / Cy,,x,",
    ],
)
def test_a_slip_is_asked_about_with_the_likely_name(layout, slip, name, reading):
    table = layout.replace("SLIP", slip).replace("NAME", name)
    machines = f"Teacher,Hours / {name},17:00-18:00 / Ms Elm,17:00-19:00"
    question = reading.question(table, machines=machines)
    assert f"--alias '{slip}={name}'" in str(question)
    problem = reading.answered(table, question, machines=machines)
    assert written(problem) == f"Ann:{name}; Bo:{name}; Cy:Ms Elm"


def test_all_slips_are_asked_about_at_once(reading):
    table = "Parent,Teacher / Ann,Mr Bsoe / Bo,Mr Bose / Cy,Ms Hrat / Di,Ms Hart"
    machines = "Teacher,Hours / Mr Bose,17:00-18:00 / Ms Hart,17:00-19:00"
    question = reading.question(table, machines=machines)
    assert reading.answered(table, question, machines=machines).machines == ("Mr Bose", "Ms Hart")


@pytest.mark.parametrize("options", [{}, {"machines": TEACHERS}], ids=["alone", "machines"])
@pytest.mark.parametrize(
    "heading",
    [
        "Whom do you want to see? - {}",
        "Teachers: {}",
        "I would like to see {}",
        "Whom do you want to see? [{}]",
        "Do you want to meet {}?",
    ],
)
def test_the_question_in_the_heading(heading, options, reading):
    headings = ",".join(map(heading.format, ["Oak", "Elm"]))
    table = f"Timestamp,Name,{headings} / {{0}},Ann,Yes,Yes / {{1}},Bo,Yes,"
    assert written(reading(table, **options)) == VISITS


def test_a_wish_that_everybody_has_is_no_consent(reading):
    headings = "I would like to see Mr Oak,I would like to see Ms Elm"
    problem = reading(f"Name,{headings} / Ann,Yes,Yes / Bo,Yes,No")
    assert written(problem) == "Ann:Mr Oak; Ann:Ms Elm; Bo:Mr Oak"


@pytest.mark.parametrize("names", [("Room 1", "Room 2"), ("Lab: A", "Lab: B"), ("X - Y", "Z - Y")])
def test_headings_that_are_names_stay_whole(names, reading):
    assert reading(f"Name,{','.join(names)} / Ann,10,20 / Bo,15,", duration=None).machines == names


@pytest.mark.parametrize(
    ("table", "machines"),
    [
        (
            'Patient,Test / Ann,"X-ray, chest" / Ann,MRI / Bo,X-ray / Cy,MRI',
            ["MRI", "X-ray", "X-ray, chest"],
        ),
        (
            'Patient,Test / Ann,"MRI, left knee" / Ann,ECG / Bo,MRI / Bo,ECG',
            ["ECG", "MRI", "MRI, left knee"],
        ),
        (
            'Job,Machine / A,"Saw, large" / A,Drill / B,"Saw, small" / B,Saw',
            ["Drill", "Saw", "Saw, large", "Saw, small"],
        ),
    ],
)
def test_a_comma_in_a_name(table, machines, reading):
    assert sorted(reading(table).machines) == machines


@pytest.mark.parametrize(
    ("heading", "one", "other"),
    [
        ("What would you like to talk about?", '"Reading, and homework"', "Maths"),
        ("Anything else we should know?", "We may be late", "No"),
        ("Upload your CV for First Preference", "https://x.org/1", "https://x.org/2"),
        ("Link to your second choice essay", "https://x.org/?id=1", ""),
        ("Year group", "7", "9"),
        ("School year", "10", "11"),
        ("Age", "12", "14"),
    ],
)
@pytest.mark.parametrize(
    ("headings", "first", "second", "expected"),
    [
        ("Teachers", "Oak;Elm", "Oak", VISITS),
        ("Oak,Elm", "x,x", "x,", VISITS),
        ("First Preference,Second Preference", "Oak,Elm", "Elm,Oak", RANKED),
    ],
)
def test_free_text_links_and_a_school_year_ask_for_nothing(
    heading, one, other, headings, first, second, expected, reading
):
    problem = reading(f"Name,{heading},{headings} / Ann,{one},{first} / Bo,{other},{second}")
    assert written(problem) == expected
    assert {length for row in problem.durations for length in row} <= {0, 10}


@pytest.mark.parametrize(
    ("heading", "options"),
    [
        ("Rank the teachers", {}),
        ("Rank the teachers", {"roles": {"Rank the teachers": "choice"}}),
        ("Please put the teachers in order of preference", {}),
        ("Teachers", {"roles": {"Teachers": "choice"}}),
    ],
)
def test_a_ranking_question(heading, options, reading):
    problem = reading(f"Name,{heading} / Ann,Oak;Elm;Ash; / Bo,Ash;Oak;Elm;", **options)
    assert written(problem) == "Ann:Ash=3; Ann:Elm=2; Ann:Oak=1; Bo:Ash=1; Bo:Elm=3; Bo:Oak=2"


@pytest.mark.parametrize(
    "rows",
    [
        "Oak,12,17:00-18:00 / Elm,14,17:00-19:00",
        "Oak,17:00-18:00 / Elm,17:00-19:00",
        "Oak;17:00;18:00 / Elm;17:00;19:00",
    ],
)
def test_a_hosts_table_with_no_headings(rows, reading):
    table = "Parent,Teacher / Ann,Oak / Ann,Elm / Bo,Oak"
    headed = reading(table, machines="Teacher,Hours / Oak,17:00-18:00 / Elm,17:00-19:00")
    problem = reading(table, machines=rows)
    assert problem.machine_hours == headed.machine_hours
    assert problem.copies == (1, 1) and written(problem) == VISITS


@pytest.mark.parametrize(
    "headings",
    ["氏名,第1希望,第2希望", "名前,第１希望,第２希望", "氏名,第一希望,第二希望"],
)
def test_choices_in_japanese(headings, reading):
    assert written(reading(f"{headings} / Ann,Oak,Elm / Bo,Elm,Oak")) == RANKED


@pytest.mark.parametrize("stem", ["Prof", "Faculty ", "Teacher_"])
def test_numbered_columns_of_hosts(stem, reading):
    headings = ",".join(f"{stem}{number}" for number in range(1, 5))
    problem = reading(f"Student,{headings} / Ann,Oak,Elm,Ash,Fir / Bo,Elm,Oak,,")
    assert pairs(problem) == "Ann:Ash; Ann:Elm; Ann:Fir; Ann:Oak; Bo:Elm; Bo:Oak"


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Patient,Choice / Ann,Option 1 / Ann,Option 2", "Ann:Option 1; Ann:Option 2"),
        ("Name,Choice / Ann,Oak / Ann,Elm / Bo,Oak", VISITS),
        ("Child,Choice / Ann,Game 1 / Bo,Game 1 / Bo,Game 2", "Ann:Game 1; Bo:Game 1; Bo:Game 2"),
    ],
)
def test_one_column_named_choice_has_the_hosts(table, expected, reading):
    assert written(reading(table)) == expected


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (
            "Pupil,Form,Maths,English / Ann,7A,Mr Oak,Ms Elm / Bo,7B,Mr Oak,",
            "Ann:Mr Oak[Maths]; Ann:Ms Elm[English]; Bo:Mr Oak[Maths]",
        ),
        ('Judge,Projects / Rao,"101, 102" / Lu,104', "Lu:104; Rao:101; Rao:102"),
        (
            "Timestamp,Pupil name,Tutor group,Teachers / {0},Al,7A,Oak;Elm; / {1},Al,9C,Ash;",
            "Al (7A):Elm; Al (7A):Oak; Al (9C):Ash",
        ),
        (
            "Timestamp,Email,Student first name,Student last name,Teachers / "
            "{0},ng@x.org,Mia,Ng,Oak; / {1},ng@x.org,Tom,Ng,Oak; / {2},roy@x.org,Mia,Roy,Elm;",
            "Mia Ng and Tom Ng:Oak[Mia Ng]; Mia Ng and Tom Ng:Oak[Tom Ng]; Mia Roy:Elm[Mia Roy]",
        ),
        (
            "Parent,Child 1,Teachers for child 1,Child 2,Teachers for child 2 / "
            "Pat,Mia,Oak;Elm,Tom,Oak / Sam,Leo,Elm,,",
            "Pat:Elm[Mia]; Pat:Oak[Mia]; Pat:Oak[Tom]; Sam:Elm[Leo]",
        ),
    ],
)
def test_further_layouts(table, expected, reading):
    assert written(reading(table)) == expected


def test_a_conflict_is_no_wish(reading):
    problem = reading(
        "Project,Category,Number of judges,Conflict of interest / Volcano,Biology,2,Rao / "
        "Mould,Biology,1,",
        machines="Judge,Category / Rao,Biology / Kim,Biology / Po,Biology",
    )
    assert written(problem) == "Mould:Biology; Volcano:Biology; Volcano:Biology"
    assert problem.never == {"Volcano": ("Rao",)}


def test_hours_in_words(reading):
    problem = reading("Parent,Teacher,What time suits? / Ann,Oak,After 6pm / Bo,Oak,Before 6pm")
    assert problem.job_hours == {"Ann": ((60, None),), "Bo": ((0, 60),)}

"""A planner's table is read as it was meant, or the reader asks. ` / ` is a line break."""

import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from openshop import InputError, Note, read, solve

pytestmark = pytest.mark.usefixtures("as_the_command")
BASE = "Patient,X-ray,MRI,Blood / Ann,20,30,10 / Bo,15,25,5 / Cy,10,40,20"


def with_column(cells, at=4, table=BASE):
    rows = [row.split(",") for row in table.split(" / ")]
    pairs = zip(rows, cells.split(","), strict=True)
    return " / ".join(",".join([*row[:at], cell, *row[at:]]) for row, cell in pairs)


@pytest.fixture
def reading(file):
    """The problem and all notes."""

    def reading(text, **options):
        for name in {"machines", "jobs"} & options.keys():
            options[name] = file(options[name].replace(" / ", "\n"), name)
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always", Note)
            problem = read(file(text.replace(" / ", "\n") + "\n"), **options)
        return problem, " ".join(str(note.message) for note in notes)

    return reading


@pytest.mark.parametrize("at", [0, 1, 2, 4])
@pytest.mark.parametrize(
    "cells",
    [
        "ID,1001,1002,1003",
        "Age,41,57,65",
        "Age (years),41,57,65",
        "Phone,5551234,5559876,5550000",
        "Phone number,555-123,555-987,555-000",
        "Priority,1,3,2",
        "Patient no.,17,4,90",
        "Alter,41,57,65",
        "年龄,41,57,65",
        "Room,101,101,204",
        "Ref,A-17,B-4,C-9",
        "Date,2026-01-05,2026-01-05,2026-01-06",
        "Sukupuoli,F,M,F",
        "Mean,20,15,23.3",
        "Total (min),60,45,99",
    ],
)
def test_a_column_that_is_not_work_is_skipped_with_a_note(cells, at, reading):
    problem, notes = reading(with_column(cells, at))
    assert problem == reading(BASE)[0] and cells.split(",")[0] in notes


@pytest.mark.parametrize(
    ("text", "options", "makespan"),
    [
        ("Team #,Team Name,Robot,Field / 4101,Otters,10,15 / 4102,Herons,20,5", {}, 30),
        (
            "Pupil,Art,Maths / Ada,10,15 / Bo,20,5 / 7a Total,30,20 / Cy,10,15 / Di,20,5 / "
            "7b Total,30,20",
            {},
            60,
        ),
        ("Pupil,Art,Maths / Ada,10,15 / Bo,20,5 / Total 7a,30,20 / Cy,10,15", {}, 40),
        (BASE.replace("Ann", "Sum,45,95,35 / Ann"), {}, 95),
        (BASE + " / Sum,40,90,30", {}, 95),
        (BASE + " / Sum,45,95,35 / Avg,15,31.7,11.7", {}, 95),
        (BASE + " / Moyenne,15,31.7,11.7", {}, 95),
        ("Patient,Room,Duration (h) / Ann,X-ray,0.5 / Ann,MRI,1.5 / Bo,MRI,2", {}, 3.5),
        ("Patient,Room,Hours / Ann,X-ray,0.5 / Ann,MRI,1.5 / Bo,MRI,2", {"start": "9:00"}, 210),
        ("Patient,MRI [h] / Ann,1.5 / Bo,2", {"travel": "5 min"}, 210),
        ("All times in hours / Patient,MRI,CT / Ann,1.5,1 / Bo,2,0", {"start": "9:00"}, 210),
        ("Patient,X-ray (min.),MRI (hrs.) / Ann,20,1.5 / Bo,15,2", {}, 210),
        ("Patient,X-ray,MRI / ,min,h / Ann,20,1.5 / Bo,15,2", {}, 210),
        ("Patient,Room,Duration (mm:ss) / Ann,MRI,1:30 / Bo,MRI,2:00", {}, 3.5),
        (
            "Patient,Room,Duration / Ada,101,10 Minuten / Bo,101,20 Minuten / Ada,102,15 Minuten",
            {},
            30,
        ),
        ("Teacher,Class,Lessons / Kim,5h,3 / Lee,5m,4", {}, 4),
        ("Teacher,Class,Lessons / Kim,5,3 / Lee,5,4", {}, 7),
        ("Lehrer,Klasse,Stunden / Kim,5,3 / Lee,5,4", {}, 7),
        ("First name,Last name,MRI / Ann,Lee,30 / Bo,Kim,25 / Cy,Roy,40", {}, 95),
        ("Nachname,Vorname,MRT,CT / Lee,Ann,30,1 / Lee,Bo,25,1 / Roy,Ann,40,1", {}, 95),
        (
            "Patient,X-ray (20 min),MRI (30 min),Blood (10 min) / Ann,1,1,0 / Bo,0,1,1 / Cy,1,0,1",
            {},
            60,
        ),
        ("Parent,Teacher / Ann,Kim / Ann,Lee / Bo,Kim", {"duration": 10}, 20),
        ("Ann,Kim / Ann,Lee / Bo,Kim", {"duration": "10 min"}, 20),
        ("Parent,Teacher,Subject / Ann,Kim,Art / Ann,Lee,PE / Bo,Kim,Art", {"duration": 10}, 20),
        ("Parent,Room / Ann,101 / Bo,101", {"duration": 10}, 20),
        ("Parent,Kim,Lee / Ann,x,X / Bo,✓,", {"duration": 10}, 20),
        ("Parent,Kim,Lee / Ann,yes,yes / Bo,yes,no", {"duration": 10}, 20),
        ("Parent,Kim,Lee / Ann,1,1 / Bo,1,0", {"duration": 10}, 20),
        ("Parent,Kim,Lee / Ann,x,x / Bo,x,", {"machines": "Name,Duration / Kim,10 / Lee,15"}, 25),
        ("Dept,Teacher,7a,7b / Arts,Kim,10,15 / Science,Lee,20,5", {}, 30),
        ("| Job | A | B | / |:---|---:|--| / | **Ann** | 10 | 15 | / | Bo | 20 | 5 |", {}, 30),
        ("Gear,Lathe,4,20 / Gear,Mill,1,10 / Axle,Drill,1,15", {"columns": "1,2,4"}, 30),
        ("Patient,Room,Minutes,Age / Ann,MRI,30,50 / Bo,MRI,5,60", {}, 35),
        ("ID,Name,MRI / 17,Ann,30 / 4,Bo,25", {}, 55),
        (BASE, {"machines": "Machine,Price,Copies to rent / MRI,50,2"}, 95),
        (BASE, {"ignore": "mri"}, 45),
        (BASE, {"ignore": [3, "Ann"]}, 30),
        (BASE, {"ignore": "line 4"}, 60),
        ("Job,Room,Time / Ann,MRI,30 / Bo,MRI,5 / Bo,CT,50", {"ignore": "CT"}, 35),
        (with_column("Age,41,57,65"), {"keep": "Age"}, 163),
        (BASE + " / Staff,20,20,20", {"keep": ["staff"]}, 115),
        ("Agent,Phone,Email,Chat / Ann,50,30,20 / Bo,40,30,10", {}, 100),
        ("Desk,Mail,Fax,Year / Ann,50,30,20 / Bo,40,30,45", {}, 115),
        ("Flight,Fuel,Departure / A1,25,10 / B2,20,15", {}, 45),
        ("Batch,Start,Bake,Finish / a,5,30,10 / b,7,20,15", {}, 50),
        ("Job,Total hip,Sum / Ann,1,5 / Sum,2,9", {}, 14),
        ("Job,Room,Time / Ann,MRI,30 / Sum,MRI,5 / Bo,MRI,10", {}, 45),
        ("Job,Room,Time / Ann,MRI,30 / Bo,MRI,10 / Sum,MRI,40", {}, 40),
        ("From,To,Volume / a,b,5 / b,a,3 / a,c,2", {}, 7),
        ("2 3 / 4 6 1 / 5 2 3 / 12 11", {}, 11),
        ("11 *12 / 2 3 / 4 6 1 / 5 2 3", {}, 11),
        ("TotalJobs: 2 TotalMachines: 3 / Costs: / 4 6 1 / 5 2 3", {}, 11),
    ],
)
def test_read_as_meant(text, options, makespan, reading):
    assert solve(reading(text, **options)[0], effort=0).makespan == makespan


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_column("Tunnus,1001,1002,1003"), "'Tunnus'.*--ignore"),
        (with_column("Puhelin,5551234,5559876,5550000", 1), "'Puhelin'.*far larger"),
        (with_column("Saapuu,9:00,9:15,9:30"), "'Saapuu'.*times of day"),
        (with_column("Kokku,60,45,70"), "'Kokku'.*the sum of others"),
        (BASE + " / Kokku,45,95,35", "line 5 .'Kokku'.*the sum"),
        (BASE + " / Keskmine,15,31.7,11.7", "'Keskmine'.*the mean"),
        (
            "Kes,A,B / Ada,10,15 / Bo,20,5 / Kokku a,30,20 / Cy,10,15 / Di,25,5 / Kokku b,35,20",
            "Kokku a",
        ),
        (with_column("Arrival,9:00,9:15,9:30"), "line 2, column 5: .*--start"),
        *(
            (f"{BASE} / {k},100,300,50", "--machines")
            for k in ["Price (€)", "Cost", "Rooms", "Staff", "Budget", "Prix"]
        ),
        ("Device,Oven,Shaker / A,2 days,3 h / B,1 day,30 min", "line 2, column 2: '2 days'"),
        ("Kes,A,B / Ann,10 minutit,3 / Bo,20 minutit,4", "line 2, column 2: '10 minutit'"),
        ("Patient,X-ray,MRI / Ann,10-15,30 / Bo,15-20,25 / Cy,10,40", "line 2, column 2: '10-15'"),
        ("Eesnimi,Perenimi,MRI / Ann,Lee,30 / Bo,Kim,25", "--from long"),
        (
            'Child,Darts,Notes / Ann,20,ok / Bo,30,"late / Cy,35,ok / Di,40,ok',
            "line 3: a quotation",
        ),
        ('Child,Darts,Notes / Bo,30,"late / Cy,35,ok / Di,40,"early', "line 2: a quotation"),
        ("1\t2\t3\t4 / #REF!\t5\t6\t7 / 7\t8\t9\t1", "line 2, column 1"),
        ("Patient,Room,Start time / Ann,MRI,9:00 / Bo,MRI,9:30", "times of day|no duration"),
        ("Patient,Room,Time / Ann,MRI,9:00 / Bo,MRI,9:30", "times of day"),
        ("Parent,Teacher / Ann,Kim / Ann,Lee / Bo,Kim", "--duration"),
        ("Parent,Kim,Lee / Ann,x,x / Bo,x,", "--duration"),
        ("n_jobs = 2; / duration = [| 1, 2 | 3, 4 |];", "MiniZinc"),
        (BASE + " /  / Machine,Price / MRI,50", "a second table seems to begin at line 6"),
        (
            "Job,A,,Machine,Price / Ann,1,,A,5 / Bo,2,,,",
            "a second table seems to begin at column 4",
        ),
    ],
)
def test_refused_with_the_place_and_the_way_out(text, message, reading):
    with pytest.raises(InputError, match=message):
        reading(text)


@pytest.mark.parametrize(
    "text",
    [
        BASE,
        with_column("Burn-in,1440,1440,2880"),
        with_column("Oven,480,365,610"),
        with_column("Phone interview,30,20,25"),
        with_column("Weight,2,3,2"),
        with_column("ID check,2,3,2"),
        BASE + " / Di,600,900,450",
        BASE + " / Max,5,5,5",
        "Job,A,B,C / p,10,10,10 / q,10,10,10 / r,20,20,20",
        "Job,A,B / p,1,4 / q,2,5 / r,3,6",
        "Job,A,B / p,0:30,8:00 / q,0:45,9:00",
    ],
)
def test_a_clean_table_stays_quiet(text, reading):
    problem, notes = reading(text)
    assert (notes, len(problem.jobs), len(problem.machines)) == (
        "",
        text.count("/"),
        text.split("/")[0].count(","),
    )


def test_an_option_that_names_nothing_is_refused(reading):
    with pytest.raises(InputError, match="--ignore: no row or column is called 'CT'"):
        reading(BASE, ignore="CT")


def test_notes_of_one_kind_are_counted(reading):
    rows = "".join(f" / p{k},5,5 / {k}a Total,5,5" for k in range(9))
    assert reading("Pupil,A,B" + rows)[1].count("is a total") == 1
    _, notes = reading("Patient,Room,Minutes / Ann,MRI,30 / Bo,MRI, / Cy,MRI,")
    assert "2 rows with no duration; the first is line 3" in notes


def test_transposed(reading):
    problem, _ = reading("Station,Ann,Bo / MRI (30 min),x,x / CT (5 min),,x", transpose=True)
    assert (problem.jobs, problem.durations) == (("Ann", "Bo"), [(30, 0), (30, 5)])
    assert reading("Ann,MRI,3 / Bo,MRI,4", transpose=True)[0].jobs == ("MRI",)
    with pytest.raises(InputError, match="line 3, column 2: 'five'"):
        reading("Station,Ann,Bo / MRI,1,2 / CT,five,3 / ECG,4,4", transpose=True)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("工件,车床,铣床 / 甲,10,20 / 乙,5,5 / 合计,15,25", "gbk"),
        ("Имя,А,Б / Я,10,20 / Ю,5,5 / Итого,15,25", "cp1251"),
    ],
)
def test_a_code_page_does_not_hide_a_total(text, encoding, file):
    assert read(file(text.replace(" / ", "\n").encode(encoding))).durations == [(10, 20), (5, 5)]


def test_rules_in_tables(reading):
    problem, _ = reading(
        with_column("Arrival,,9:15,9:30 am"),
        machines="Room,Opens,Closes,Changeover (min),After / MRI,10:00,2pm,5,Blood / X-ray,,,,all",
        jobs='Name,Hours / Ann,"9:00-12:00, 13:00-"',
        start="9:00",
    )
    assert problem.job_hours == {
        "Ann": ((0, 180), (240, None)),
        "Bo": ((15, None),),
        "Cy": ((30, None),),
    }
    assert (problem.machine_hours, problem.changeover) == ({"MRI": ((60, 300),)}, (0, 5, 0))
    assert set(problem.order) == {("Blood", "MRI"), ("MRI", "X-ray"), ("Blood", "X-ray")}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"jobs": "Name,From / Anne,5"}, "jobs: line 2, column 1: no job is named 'Anne'"),
        ({"jobs": "Name,From,Until / Ann,50,20"}, "jobs: line 2, column 2: .*ends before"),
        ({"jobs": "Name,Age / Ann,50"}, "headed hours, from or until"),
        ({"machines": "Room,After / MRI,Blod"}, "line 2, column 2: .*the nearest is 'Blood'"),
        ({"machines": "Room,After / MRI,Blood / Blood,MRI"}, "cycle"),
        ({"machines": "Room,Hours / MRI,9:00-12:00"}, "machines: line 2, column 2: .*--start"),
    ],
)
def test_faults_in_rules_have_their_place(options, message, reading):
    with pytest.raises(InputError, match=message):
        reading(BASE, **options)


@given(
    st.data(), st.integers(3, 7), st.integers(3, 5), st.sampled_from(["Xyzzy", "Столбец", "Sum"])
)
def test_an_intruder_is_never_scheduled_in_silence(reading, data, jobs, machines, name):
    times = st.lists(st.integers(5, 45), min_size=machines, max_size=machines)
    rows = data.draw(st.lists(times, min_size=jobs, max_size=jobs, unique_by=tuple))
    lines = [["Who", *"ABCDE"[:machines]], *([f"p{k}", *row] for k, row in enumerate(rows))]
    clean = " / ".join(",".join(map(str, line)) for line in lines)
    column = data.draw(
        st.sampled_from(
            [
                [1001 + k for k in range(jobs)],
                [5551234 + 977 * k * k for k in range(jobs)],
                [f"{9 + k}:15" for k in range(jobs)],
                ["red", "green", *["red"] * (jobs - 2)],
                list(map(sum, rows)),
                None,
            ]
        )
    )
    if column:
        at = data.draw(st.integers(1, machines + 1))
        text = with_column(",".join(map(str, [name, *column])), at, clean)
    else:
        total = ",".join([name, *(str(sum(k)) for k in zip(*rows, strict=True))])
        text = (
            clean.replace("p0", f"{total} / p0")
            if data.draw(st.booleans())
            else f"{clean} / {total}"
        )
    try:
        said = reading(text)[1]
    except InputError as error:
        said = str(error)
        if "looks like no work" in said and name not in said:
            return  # The clean part has a line that looks odd by chance.
    assert name in said

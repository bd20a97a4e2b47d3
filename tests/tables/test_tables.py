"""However a table was saved, it gives the same problem, or a message that settles the doubt."""

import pytest

from openshop import InputError, Note, Problem, read

pytestmark = pytest.mark.usefixtures("as_the_command")

EXPECTED = Problem({"Zoë": {"Darts": 90, "Café": 1.5}, "Al": {"Darts": 1200}})
CLEAN = "Job,Darts,Café\nZoë,90,1.5\nAl,1200,\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, newline, file):
    assert read(file(CLEAN.replace("\n", newline).encode(encoding))) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"), [("Татьяна Иванова", "cp1251"), ("Michał", "cp1250"), ("塔尼娅", "gbk")]
)
def test_a_guessed_code_page_is_noted_and_can_be_set(name, encoding, file):
    path = file(f"Job,A,B\n{name},1,2\n".encode(encoding))
    with pytest.warns(Note, match="--encoding"):
        assert read(path).durations == [(1, 2)]
    assert read(path, encoding=encoding).jobs == (name,)


@pytest.mark.parametrize(
    "text",
    [
        ",Darts,Café\nZoë,90,1.5\nAl,1200,-\n",
        "Job;Darts;Café\nZoë;90;1,5\nAl;1.200;NA\n",
        "sep=;\nJob;Darts;Café\nZoë;90;1,5\nAl;1 200;0\n",
        "Job\tDarts\tCafé\nZoë\t90\t1.5\nAl\t1,200\t\n",
        "Job|Darts|Café\nZoë|90|1.5\nAl|1'200|\n",
        '"Job","Darts","Café"\n"Zoë","90","1,5"\n"Al","1200",""\n',
        " Job , Darts , Café \n Zoë , 90 , 1.5 \n Al , 1200 ,  \n",
        "Job  Darts  Café\nZoë     90   1.5\nAl    1200     0\n",
        "Party plan,,,,\n,,,,\n,Job,Darts,,Café\n,Zoë,90,,1.5\n,,,,\n,Al,1200,,\n",
        "Party plan\n\n" + CLEAN + "\nAll times in minutes\n",
        "Job,Darts,Café,Total\nZoë,90,1.5,91.5\nAl,1200,,1200\nTotal,1290,1.5,1291.5\n",
        "Job,Darts,Café,Sum\nZoë,90,1.5,91.5\nAl,1200,,1200\n,1290,1.5,1291.5\n",
        "Job,Darts,Café\nZoë,1:30,0:01:30\nAl,20h,\n",
        "Job,Darts,Café\nZoë,1h30,1.5 min\nAl,1200 min,\n",
        "Job,Machine,Duration\nZoë,Darts,90\nZoë,Café,1.5\nAl,Darts,1200\n",
        "Darts,Café,Child\n90,1.5,Zoë\n1200,,Al\n",
        "ID,Name,Darts,Café,Notes\n17,Zoë,90,1.5,late\n4,Al,1200,,\n",
        "Job,Machine,Duration,Comment\nZoë,Darts,90,\nZoe\u0308,Café,1.5,\nAl,Darts,1200,\n",
        "儿童,游戏机,分钟\nZoë,Darts,90\nZoë,Café,1.5\nAl,Darts,1200\n",
        "Dauer;Maschine;Auftrag\n90;Darts;Zoë\n1,5;Café;Zoë\n1200;Darts;Al\n",
        "Zoë,Darts,90\nZoë,Café,1.5\nAl,Darts,1200\nTotal,,1291.5\n",
    ],
)
def test_ways_to_write_one_table(text, file):
    assert read(file(text)) == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Plan\n" + CLEAN, "skipped line 1 .'Plan'. above the table"),
        (CLEAN + "Total,1290,1.5\n", "line 4 .'Total'., which is a total"),
        ("Zoë,Darts,60\nZoë,Café,1.5\nAl,Darts,1200\nZoë,Darts,30\n", "1 repeated pair.*line 4"),
    ],
)
def test_what_is_skipped_or_merged_is_noted(text, message, file):
    with pytest.warns(Note, match=message):
        assert read(file(text)) == EXPECTED


def test_machines_may_have_the_words_of_a_long_tables_headings(file):
    assert read(file("Child,Game room,Story time\nx,1,2\ny,3,4\n")).durations == [(1, 2), (3, 4)]
    assert read(file("Child,Room no.,Time (min)\nx,1,2\ny,3,4\n")).durations == [(2, 0), (0, 4)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Job,Saw,Drill\nx,soon,2\n", "line 2, column 2: 'soon' is not a number"),
        ("Job,M1,M2\nx,5,?\ny,6,?\n", "line 2, column 3"),
    ],
)
def test_a_wrong_wide_table_is_not_read_as_something_else(text, message, file):
    with pytest.raises(InputError, match=message):
        read(file(text))


def test_names_that_nearly_match_are_noted(file):
    with pytest.warns(Note, match="'Darts' and 'darts.' as two machines"):
        assert len(read(file("Ann,Darts,1\nBo,darts.,2\nBo,Darts,2\n")).machines) == 2


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page(file):
    with pytest.raises(InputError, match="line 5: this is not valid UTF-8"):
        read(file((CLEAN + "塔尼娅,1,2\n").encode() + b"Ren\xe9,1,2\n"))


def test_a_name_that_only_looks_like_a_total_is_kept(file):
    problem = read(file("Job,Total hip,Dim sum\nAnn,1,5\nSumi,2,9\n"))
    assert (problem.jobs, problem.machines) == (("Ann", "Sumi"), ("Total hip", "Dim sum"))


@pytest.mark.parametrize(
    ("text", "hint", "options", "rows"),
    [
        ("J;A;B\nx;1.234;500\n", "--decimal", {"decimal": "comma"}, [(1234, 500)]),
        ("J\tA\tB\nx\t1,234\t5\n", "--decimal", {"decimal": "point"}, [(1234, 5)]),
        ("a,w,c\n1,1,5\n1,2,6\n2,1,7\n", "--from long", {"format": "long"}, [(5, 6), (7, 0)]),
        ("Lathe,Drill\n7,2\n3,4\n", "--from matrix", {"format": "matrix"}, [(7, 2), (3, 4)]),
        ("Who,At,Wing,Time\nx,A,n,5\ny,A,s,6", "--columns", {"columns": "Who,at,4"}, [(5,), (6,)]),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(text, hint, options, rows, file):
    with pytest.raises(InputError, match=hint):
        read(file(text))
    assert read(file(text), **options).durations == rows


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Bo,-5,1", "line 4, column 2: '-5' is negative"),
        ("Bo,5,inf", "line 4, column 3: 'inf' is not a finite number"),
        ("Bo,five,1", "line 4, column 2: 'five' is not a number"),
        ("Bo,#REF!,1", "line 4, column 2"),
        ("Bo,5 days,1", "not a duration such as"),
        ("Bo,5", "line 4 has 2 cells, but line 1 has 3"),
        ("Smith, J,5,1", "line 4 has 4 cells"),
        ("Al,5.5,1", "'Al' is also at line 3"),
        (",5,1", "line 4, column 1: this job has durations, but no name"),
    ],
)
def test_faults_have_their_place(row, message, file):
    with pytest.raises(InputError, match=message):
        read(file(CLEAN + row))

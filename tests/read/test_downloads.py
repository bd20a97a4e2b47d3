"""Files as forms download them, which the command and the page must read in one way."""

import io
import zipfile

import openpyxl
import pytest

from openshop import InputError, read
from openshop._base.notes import collected
from openshop._read.source import load
from openshop._web import uploads
from tests.read.books import saved, xlsx

TABLE = "Parent,Teacher,Minutes\nAnn,Oak,10\nBo,Elm,20\n"
ROWS = [["Parent", "Teacher", "Minutes"], ["Ann", "Oak", 10], ["Bo", "Elm", 20]]
CONSENT = "I agree that the school may keep my answers for a year"
README = [
    ["1", "Fill in the next sheet, with one row for each visit"],
    ["2", CONSENT],
    ["3", "Save"],
]


def zipped(members, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def with_consent(rows):
    return [[*rows[0], "Comments"], *([*row, CONSENT] for row in rows[1:])]


FILES = {
    "zip": lambda: zipped({"Form.csv": TABLE}),
    "zip of a Mac": lambda: zipped({"a/F.CSV": TABLE, "__MACOSX/a/._F.CSV": "\0", ".DS_Store": ""}),
    "long cells": lambda: xlsx({"Form": with_consent(ROWS)}),
    "long cells, then more": lambda: xlsx({"Form": with_consent(ROWS), "Read me": README}),
    "instructions first": lambda: xlsx({"Read me": README, "Form": with_consent(ROWS), "S": []}),
    "one sheet with a known name": lambda: xlsx({"Machines": ROWS}),
    "comment": lambda: (
        b'Parent,Teacher,Minutes,Comments\nAnn,Oak,10,"Hello\nat 5, or 6, or 7, thanks"\nBo,Elm,20,'
    ),
}


@pytest.mark.parametrize("kind", FILES)
def test_the_command_and_the_page_read_the_same(kind, file):
    data = FILES[kind]()
    with collected() as notes:
        expected = read(file(TABLE, "plain"))
        assert read(file(data)) == expected
        assert uploads.opened(data, "upload")[0].reading.required_problem() == expected
    assert not any(note.changes_plan for note in notes)


def test_the_page_tells_of_a_hidden_row_too():
    book = openpyxl.load_workbook(io.BytesIO(xlsx({"Form": ROWS})))
    book["Form"].row_dimensions[3].hidden = True
    with collected() as notes:
        uploads.opened(saved(book), "upload")
    assert [place.row for note in notes for place in note.places] == [3]


def test_the_other_tables_may_be_zipped(file):
    tables = {"machines": "Teacher,Copies\nOak,2\n", "jobs": "Parent,Hours\nAnn,9:30-10:00\n"}
    packed = {k: file(zipped({"t.csv": table}), f"{k}.zip") for k, table in tables.items()}
    problem = read(file(TABLE), start="9:00", **packed)
    assert problem.copies == (2, 1) and list(problem.job_hours) == ["Ann"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped({"a.csv": TABLE, "b.csv": TABLE}), "several CSV files: 'a.csv' and 'b.csv'"),
        (zipped({"a.pdf": "x"}), "no CSV file"),
        (zipped({}), "no CSV file"),
        (zipped({"a.csv": TABLE}, zipfile.ZIP_BZIP2), "unusual way"),
        (zipped({"a.csv": TABLE}, zipfile.ZIP_STORED).replace(b"Ann", b"Abe"), "zip is damaged"),
    ],
    ids=["several", "none", "empty", "bzip2", "damaged"],
)
def test_a_zip_without_one_table_is_refused(data, cause, file):
    with pytest.raises(InputError, match=cause):
        read(file(data))
    with pytest.raises(InputError, match=cause):
        uploads.opened(data, "upload")


def test_the_limit_holds_for_the_unpacked_size(file):
    with pytest.raises(InputError, match=r"unpacked, 'a\.csv' is larger than the limit of 1 MiB"):
        load(file(zipped({"a.csv": "1" * (2 << 20)})), 1 << 20)


@pytest.mark.parametrize("rows", ['Ann,Oak,5,"\nBo,Elm,5,"', 'Ann,Oak,5,"a\nBo,Elm,x,"b'])
def test_stray_marks_swallow_no_row(rows, file):
    with pytest.raises(InputError, match="line 2: a quotation mark is left open"):
        read(file(f"Parent,Teacher,Minutes,Comments\n{rows}\n"))


def test_a_quoted_line_that_looks_just_like_a_row_gets_a_note(file):
    with collected() as notes:
        problem = read(
            file('Parent,Teacher,Minutes,Comments\nAnn,Oak,5,"a\nBo,Elm,5,b"\nCy,Oak,5,')
        )
    assert problem.jobs == ("Ann", "Cy")
    assert [note.at.row for note in notes if note.changes_plan] == [2]

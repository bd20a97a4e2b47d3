"""Workbooks take the same path as CSV, and what a reader would hide is brought to light."""

from datetime import date, time, timedelta

import openpyxl
import pytest
import xlwt

from openshop import InputError, Note, Problem, read
from tests.formats.books import ods, saved, xls, xlsx

ROWS = [["Plan"], [], [None, "Darts", "Pool"], ["Zoë", 0.1 + 0.2, "15 min"], [7, None, 2]]
DURATIONS = {"Zoë": {"Darts": 0.3, "Pool": 15}, "7": {"Pool": 2}}


@pytest.mark.parametrize("book", [xlsx, xls, ods])
def test_sheets(book, file):
    terms = [["Machine", "Price"], ["Pool", 2.5]]
    path = file(book({"Machines": terms, "Monday": ROWS, "Tuesday": [["", "Pool"], ["Al", 1]]}))
    with pytest.warns(Note) as notes:
        assert read(path) == Problem(DURATIONS, prices={"Pool": 2.5})
    assert any("'Tuesday'); --select" in str(note.message) for note in notes)
    assert read(path, select="tuesday").jobs == ("Al",)


def test_time_cells_mean_minutes(file):
    rows = [["Job", "A", "B"], ["Ann", time(1, 30), timedelta(hours=25, seconds=30)]]
    assert read(file(xlsx({"Sheet": rows}))).durations == [(90, 1500.5)]


@pytest.mark.parametrize("cell", ["#DIV/0!", "=1+1", date(2026, 1, 2), True, -1])
def test_a_cell_that_is_no_duration_is_never_taken_for_no_visit(cell, file):
    rows = [["Job", "A", "B"], ["Ann", 1, 2], ["Bo", 3, cell], ["Cy", 4, 5]]
    with pytest.raises(InputError, match="sheet 'Sheet': cell C3"):
        read(file(xlsx({"Sheet": rows})))


def test_an_error_cell_in_xls(file):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    for at, cell in enumerate(["Job", "A", "B", "Ann", 1, 2, "Bo", 3]):
        sheet.write(*divmod(at, 3), cell)
    sheet.row(2).set_cell_error(2, "#REF!")
    with pytest.raises(InputError, match="cell C3"):
        read(file(saved(book)))


def test_a_stray_cell_in_the_far_corner(file):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    with pytest.raises(InputError, match="stray cell"):
        read(file(saved(book)))


@pytest.mark.parametrize("book", [xlsx, xls, ods])
def test_a_workbook_cut_short(book, file):
    with pytest.raises(InputError, match="damaged"):
        read(file(book({"Sheet": ROWS})[:700]))


def test_a_built_in_east_asian_time_format(file):
    book = openpyxl.Workbook()
    book.active.append(["Job", "A"])
    book.active.append(["Ann", 90 / 1440])
    book.active["B2"].number_format = "h:mm"
    book.active["B2"]._style.numFmtId = 32
    assert read(file(saved(book))).durations == [(90,)]

"""The workbook, read back by another library."""

import json
from collections import Counter
from datetime import time

import openpyxl
import pytest

from openshop import Note, Problem, check, solve, write
from openshop._write import spreadsheet
from tests.support import AWKWARD_NAMES, clinic, party, stays


def book_of(plan, tmp_path, **clock):
    write(plan, tmp_path / "plan.xlsx", **clock)
    return openpyxl.load_workbook(tmp_path / "plan.xlsx")


def records(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_both_timetables_are_the_plan_in_real_numbers_and_times(tmp_path):
    problem = party()
    book = book_of(solve(problem), tmp_path, start="14:00")
    assert book.sheetnames == ["Summary", "By job", "By machine", "Grid", "Arrivals"]
    for rows in (records(book["By job"]), records(book["By machine"])):
        job, machine = problem.jobs.index, problem.machines.index
        segments = [
            (
                job(row["Job"]),
                machine(row["Machine"]),
                row["Copy"] - 1,
                row["Start"],
                row["Duration"],
            )
            for row in rows
        ]
        assert check(problem, segments)
        assert all(row["From"] == time(*divmod(14 * 60 + row["Start"], 60)) for row in rows)


def test_the_grid_gives_everyone_their_time(tmp_path):
    problem, minutes = party(), Counter()
    for row in records(book_of(solve(problem), tmp_path)["Grid"]):
        length = row.pop("End") - row.pop("Start")
        minutes.update(dict.fromkeys(filter(None, row.values()), length))
    assert minutes == dict(zip(problem.jobs, map(sum, problem.durations), strict=True))


def test_names_stay_text(tmp_path):
    names = [*AWKWARD_NAMES, "007", "mailto:a", "{=1}", "<r>x</r>"]
    book = book_of(solve(Problem({name: {name: 1} for name in names})), tmp_path)
    assert [row["Job"] for row in records(book["By job"])] == names
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)


def test_everyone_has_a_time_to_arrive_and_to_leave(tmp_path):
    plan = solve(clinic())
    assert list(book_of(plan, tmp_path)["Arrivals"].values)[1:] == [
        (name, time(*divmod(480 + first, 60)), time(*divmod(480 + last, 60)), waiting)
        for name, (first, last, waiting) in stays(plan).items()
    ]


def test_a_large_workbook_warns_first_and_leaves_nothing_after_ctrl_c(tmp_path, monkeypatch):
    def interrupted(_):
        assert len(list(tmp_path.rglob("*"))) > 1
        raise KeyboardInterrupt

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(spreadsheet, "SLOW_SEGMENTS", 1)
    monkeypatch.setattr(spreadsheet, "grid_sheet", interrupted)
    with pytest.warns(Note, match="CSV would be"), pytest.raises(KeyboardInterrupt):
        write(solve(party()), tmp_path / "plan.xlsx")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["'=q", "_x0041_", "a_x005F_b", "_x0041__x0042_", "'a"])
def test_an_odd_name_comes_back_from_a_workbook(name, run, file, tmp_path):
    problem = file(json.dumps({"durations": {name: {name: 1}, "A": {"A": 2}}}))
    assert run("solve", problem, "-o", tmp_path / "plan.xlsx").code == 0
    assert run("check", problem, tmp_path / "plan.xlsx").code == 0


def test_each_copy_is_marked_as_owned_or_rented(tmp_path):
    book = book_of(solve(Problem([[5], [5]], prices=1, budget=1)), tmp_path)
    terms = [(row["Copy"], row["Terms"]) for row in records(book["By machine"])]
    assert terms == [(1, "owned"), (2, "rented")]


def test_the_waiting_list_has_the_most_wanted_first(tmp_path):
    problem = Problem([[5], [5], [5]], ranks={"1": {"1": 3}, "2": {"1": 2}, "3": {"1": 1}}, end=5)
    rows = records(book_of(solve(problem), tmp_path)["Waiting list"])
    assert [(row["Person"], row["Rank"]) for row in rows] == [("2", 2), ("1", 3)]

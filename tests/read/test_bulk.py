"""The quick readers of large files agree with the careful ones."""

import json
import warnings
from contextlib import contextmanager

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.instances import contest_text
from openshop import InputError, Problem, read, solve, write
from openshop._read import oversize, reading, site
from openshop._read.answers import from_json, from_rows
from openshop._read.answers.files import judge_file
from openshop._read.large_table import large_table
from openshop._read.options import Options
from openshop._tables.choices import Choices, Overrules
from tests.read.books import xlsx
from tests.support import tables

ODD_CELLS = [
    "",
    "0",
    "007",
    "1.5",
    "1,5",
    "1.234",
    "-",
    "NA",
    "-3",
    "x",
    "1:30",
    " 4 ",
    "nan",
    "inf",
]
ODD_CELLS += ["1e3", '"', '"a,b"', "True", "Total", "#REF!", "9" * 17, "0.30000000000000004", "\n"]


@contextmanager
def all_large():
    with pytest.MonkeyPatch.context() as patch:
        for module in (reading, site, from_json, from_rows):
            patch.setattr(module, "LARGE", 0)
        patch.setattr(from_json, "BATCH", 100)
        yield


def outcome(work, *arguments, **options):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        try:
            return work(*arguments, **options), [str(note.message) for note in notes]
        except InputError as error:
            return str(error)


def require_agreement(*arguments, **options):
    careful = outcome(*arguments, **options)
    with all_large():
        assert outcome(*arguments, **options) == careful


def wide(table):
    rows = [[f"J{job}", *map(str, row)] for job, row in enumerate(table)]
    return [["Job", *(f"M{k}" for k in range(len(table[0])))], *rows]


def long(table):
    rows = [[f"J{j}", str(m), str(k)] for j, row in enumerate(table) for m, k in enumerate(row)]
    return [["job", "machine", "duration"], *rows]


def joined(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


@given(tables(70, 4, 99), st.sampled_from([wide, long]), st.sampled_from(",;\t"), st.data())
def test_a_table_with_odd_cells(file, table, shape, separator, data):
    rows = shape(table * data.draw(st.sampled_from([1, 20])))
    for _ in range(data.draw(st.integers(0, 2))):
        row = data.draw(st.sampled_from(rows[::-1]))
        at = data.draw(st.integers(0, len(row)))
        row[at : at + 1] = data.draw(st.lists(st.sampled_from(ODD_CELLS), min_size=0, max_size=1))
    step = data.draw(st.sampled_from([None, 0.1]))
    require_agreement(read, file(joined(rows, separator)), step=step)


@pytest.mark.parametrize(
    "text",
    [
        'Job,A,B\n"Lee, J",1,1.5\nBo,2,\nCy,1,2\n',
        "Job;A;B\nAl;1;1,5\nBo;1;2\nCy;1;3\n",
        "1,2\n3,4\n5,6\n",
    ],
)
def test_clean_tables_take_the_quick_way(text):
    assert large_table(text, Choices(Overrules())).columns[-1].is_parsed


def test_names_that_look_like_decimals_stay_apart(file):
    with all_large():
        problem = read(file("Job,Room,Time\nAl,1.10,5\nAl,1.1,5\nBo,2,5\n"))
    assert problem.machines == ("1.10", "1.1", "2")


@st.composite
def changed_number(draw, text):
    """One digit is replaced by something else, or none is."""
    at = draw(st.sampled_from([k for k, char in enumerate(text) if char.isdigit()]))
    new = draw(st.sampled_from([text[at], "0", "2", "", "-1", "1.0", "1.5", "9" * 20, "1 1", "1,"]))
    return text[:at] + new + text[at + 1 :]


@given(tables(), st.data())
def test_contest_input(file, table, data):
    text = data.draw(changed_number(contest_text(Problem(table, prices=1))))
    require_agreement(read, file(text), format="contest")


@given(tables(), st.sampled_from(["json", "csv"]), st.sampled_from([1, 0.1]), st.data())
def test_an_answer(file, tmp_path, table, form, scale, data):
    problem = Problem([[scale * time for time in row] for row in [[1] * len(table[0]), *table]])
    plan = solve(problem, effort=0, rounds=data.draw(st.booleans()))
    write(plan, tmp_path / f"plan.{form}", start=data.draw(st.sampled_from([None, "9:00"])))
    text = data.draw(changed_number((tmp_path / f"plan.{form}").read_text("utf-8")))
    require_agreement(judge_file, problem, file(text), None)


@pytest.mark.parametrize("start", [None, "9:00"])
def test_a_written_plan_is_read_in_batches(tmp_path, start):
    problem = Problem([[3, 1, 2], [3, 1, 4], [1, 1, 1]])
    plan, path = solve(problem), tmp_path / "plan.json"
    write(plan, path, start=start)
    with all_large():
        *_, durations = from_json._in_bulk(path.read_bytes(), problem)[1]
    assert durations.tolist() == [segment.duration for segment in plan.segments]


def test_a_comma_after_the_last_segment(file):
    segment = '{"job": "1", "machine": "1", "copy": 1, "start": 0, "duration": 1' + " " * 100
    plan = f'{{"format": "openshop-plan/1", "makespan": 1, "rented": {{}}, "segments": [{segment}'
    require_agreement(judge_file, Problem([[1]]), file(plan + "},\n]}"), None)


def test_a_key_that_occurs_twice_in_a_segment(file):
    segment = '{"job": "1", "machine": "1", "copy": 1, "start": 5, "start": 0, "duration": 1}'
    plan = (
        f'{{"format": "openshop-plan/1", "makespan": 1, "rented": {{}}, "segments": [{segment}]}}'
    )
    with all_large(), pytest.raises(InputError, match="occurs twice"):
        judge_file(Problem([[1]]), file(plan), None)


LAYOUTS = {
    "wide": lambda table: joined(wide(table)),
    "long": lambda table: joined(row for row in long(table) if row[2] != "0"),
    "matrix": lambda table: joined(row[1:] for row in wide(table)[1:]),
    "plain": lambda table: joined([["30", "5"], *(row[1:] for row in wide(table)[1:])], " "),
    "contest": lambda table: contest_text(Problem(table, prices=0)),
    "rows": json.dumps,
    "mapping": lambda table: json.dumps(
        {"durations": {k: dict(enumerate(row)) for k, row in enumerate(table)}, "prices": {"1": 5}}
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_huge_file_is_counted_before_it_is_read(layout, monkeypatch):
    table = [[(7 * job + machine**2) % 11 * 10 for machine in range(5)] for job in range(30)]
    count, counted = sum(map(bool, sum(table, []))), []  # noqa: RUF017
    monkeypatch.setattr(oversize, "HEAD", 250)
    monkeypatch.setattr(oversize, "CHUNK", 37)
    monkeypatch.setattr(oversize, "require_size", lambda count, _: counted.append(count))
    oversize.refuse_oversize(LAYOUTS[layout](table).encode(), Options())
    assert counted == [count]


def test_a_huge_workbook_is_counted_before_it_is_read(file, monkeypatch):
    monkeypatch.setattr(oversize, "MAX_OPERATIONS", 2)
    monkeypatch.setattr("openshop._base.limits.MAX_OPERATIONS", 2)
    monkeypatch.delattr(site, "Workbook")
    with pytest.raises(InputError, match="3 operations are too many"):
        read(file(xlsx({"Sheet": [["", "A", "B"], ["x", 7, 0], ["y", 1, 2]]})))


@pytest.mark.parametrize("last", ["007,1,1", ",,", "Cy,1", "Cy,1,1,1", "# remark", "Cy,1.10,1"])
@pytest.mark.parametrize("prefix", ["", "J"])
def test_an_odd_line_far_down(last, prefix, file):
    rows = "".join(f"{prefix}{job},{prefix}{job % 3},5\n" for job in range(99))
    require_agreement(read, file(f"job,machine,duration\n{rows}{last}\n5,1,2\n"))

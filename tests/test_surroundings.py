"""The caller's settings, environment and bad luck change no result, and lose none."""

import decimal
import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import pytest

from openshop import Problem, check, curve, read, solve, write
from tests.read.books import xlsx
from tests.support import COMMAND, DATA, PARTY, party, posix_only


@pytest.mark.parametrize("backend", ["inline", "module://matplotlib_inline.backend_inline"])
def test_charts_need_no_backend(backend, tmp_path):
    command = [*COMMAND, "solve", *PARTY, "-o", tmp_path / "plan.png"]
    subprocess.run(command, env={**os.environ, "MPLBACKEND": backend}, check=True)
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")


def test_an_output_that_fails_does_not_cost_the_others(run, tmp_path, monkeypatch):
    def replace(draft, target, replace=os.replace):
        if target.endswith(".xlsx"):
            raise PermissionError(errno.EACCES, "it is open in another program")
        replace(draft, target)

    monkeypatch.setattr(os, "replace", replace)
    code, out, err = run("solve", *PARTY, "-o", tmp_path / "a.xlsx", "-o", tmp_path / "b.csv")
    assert (code, "Finish at" in out, "a.xlsx: can't be written" in err) == (2, True, True)
    assert [path.name for path in tmp_path.iterdir()] == ["b.csv"]


def test_a_byte_order_mark_in_a_name_does_not_stop_a_pdf(tmp_path):
    write(solve(Problem({"a\ufeffb": {"\ufeff": 5}})), tmp_path / "plan.pdf")
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")


def test_threads_leave_matplotlibs_settings_alone(tmp_path):
    plan = solve(party())
    with matplotlib.rc_context({"font.size": 33}), ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda k: write(plan, tmp_path / f"{k}.svg"), range(6)))
        assert matplotlib.rcParams["font.size"] == 33
    assert len({path.read_bytes() for path in tmp_path.iterdir()}) == 1


def test_the_callers_decimal_context_has_no_effect(file, tmp_path):
    def everything():
        problem = read(file("Job,A,B,Sum\nx,1234.5,1.25,1235.75\ny,1111.25,2,1113.25\n"))
        plans = [solve(problem, effort=0.5), solve(Problem([[1234.5, 0.1]], prices=10.255))]
        for name in ("a.html", "a.txt", "a.csv"):
            write(plans[0], tmp_path / name, start="9:00", breaks=["12:00-13:00"])
        texts = [(tmp_path / name).read_text("utf-8") for name in ("a.html", "a.txt", "a.csv")]
        return texts, list(map(str, plans)), check(problem, plans[0]), list(curve(problem))

    expected = everything()
    with decimal.localcontext(prec=4, traps=[decimal.Inexact, decimal.FloatOperation]):
        assert everything() == expected


@pytest.mark.parametrize("executable", [sys.executable, "/bin/false", "", None])
def test_a_workbook_is_read_wherever_python_runs(executable, file, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", executable)
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path])
    assert read(file(xlsx({"Sheet": [["", "A"], ["x", 7]]}))).durations == [(7,)]


def test_check_takes_a_report_file_and_options_between_the_files(run, tmp_path):
    problem, answer, report = DATA / "sample2.in", DATA / "sample2.ans", tmp_path / "report.txt"
    assert run("check", problem, answer, "--from", "contest", answer, report).code == 0
    assert report.read_text("utf-8").startswith("ok: makespan 20")
    assert run("check", problem, answer, answer, problem).code == 3


@posix_only
def test_says_when_memory_runs_out_in_the_engine(run, monkeypatch):
    def mmap(*_, **__):
        raise OSError(errno.ENOMEM, "Cannot allocate memory")

    monkeypatch.setattr("mmap.mmap", mmap)
    code, _, err = run("solve", stdin=str([[1] * 300] * 300))
    assert (code, "memory ran out" in err) == (2, True)

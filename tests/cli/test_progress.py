"""Ctrl-C and closed pipes, in real processes."""

import os
import signal
import subprocess
import sys

import pytest

from openshop import Problem, solve, write
from openshop._analysis import searches
from openshop._base.progress import watcher
from openshop._cli import commands
from tests.support import COMMAND, posix_only

# Three jobs on two copies can't do without an interruption, so the search never stops early.
UNSOLVABLE = '{"durations": [[2], [2], [2]], "copies": 2}'


@posix_only
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_plan(run, file, tmp_path):
    problem, plan = file(UNSOLVABLE), tmp_path / "plan.json"
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [*COMMAND, "solve", problem, "--effort", "1e9", "-o", plan],
        stdout=subprocess.DEVNULL,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        os.close(terminal)
        shown = b""
        while b"1 interruption; Ctrl-C to stop" not in shown:
            shown += os.read(screen, 4096)
        child.send_signal(signal.SIGINT)
    os.close(screen)
    assert child.returncode == 0
    assert run("check", problem, plan).code == 0


@posix_only
def test_a_library_call_can_be_interrupted():
    program = (
        "import signal, openshop; signal.signal(signal.SIGALRM, signal.default_int_handler); "
        "signal.setitimer(signal.ITIMER_REAL, 0.2); "
        "openshop.solve(openshop.Problem([[2]] * 3, copies=2), effort=1e9)"
    )
    child = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=120)
    assert child.stderr.endswith(b"KeyboardInterrupt\n")


def test_ctrl_c_before_there_is_a_plan_is_quiet(run, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("openshop._cli.commands.read_with_format", interrupted)
    assert run("solve") == (130, "", "")


@pytest.mark.parametrize("command", ["solve", "bundle"])
def test_a_closed_pipe_is_quiet(command):
    closed, pipe = os.pipe()
    os.close(closed)
    child = subprocess.run(
        [*COMMAND, command], input=UNSOLVABLE.encode(), stdout=pipe, stderr=subprocess.PIPE
    )
    os.close(pipe)
    assert (child.returncode, child.stderr) == (141, b"")


@posix_only
def test_a_terminal_shows_a_slow_read():
    screen, terminal = os.openpty()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": terminal}
    with subprocess.Popen(
        [*COMMAND, "curve"], env={**os.environ, "TERM": "xterm"}, **pipes
    ) as child:
        os.close(terminal)
        shown = b""
        while b"Reading standard input" not in shown:
            shown += os.read(screen, 4096)
        child.stdin.write(UNSOLVABLE.encode())
    os.close(screen)
    assert child.returncode == 0


def test_writing_tells_how_far_it_has_come(tmp_path):
    shares = []
    token = watcher.set(shares.append)
    write(solve(Problem([[1] * 4])), tmp_path / "plan.csv")
    watcher.reset(token)
    assert shares == [0, 0.25, 0.5, 0.75]


@pytest.mark.parametrize("step", ["settled", "_save_all", "_print"])
def test_ctrl_c_after_there_is_a_plan_loses_nothing(step, run, monkeypatch, tmp_path):
    module = searches if step == "settled" else commands
    usual = getattr(module, step)

    def interrupted(*arguments, **options):
        signal.raise_signal(signal.SIGINT)
        return usual(*arguments, **options)

    monkeypatch.setattr(module, step, interrupted)
    problem = '{"durations": [[2, 1], [2, 3]], "travel": 1, "prices": 3}'
    result = run("solve", "-o", tmp_path / "plan.html", stdin=problem)
    assert result.code == 0 and "Finish at" in result.out and (tmp_path / "plan.html").exists()


def test_ctrl_c_before_the_search_has_a_plan_says_so(run, monkeypatch):
    monkeypatch.setattr(commands.SearchProgress, "__call__", lambda *_: True)
    problem = (
        '{"durations": [[5, 5], [5, 5]], "travel": 5, "job_hours": {"1": [0, 15], "2": [0, 15]}}'
    )
    result = run("solve", stdin=problem)
    assert result.code == 1 and "no plan yet" in result.err and "best plan" not in result.err

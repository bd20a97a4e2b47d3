"""Tests on Linux that call the Python under Wine. Only `make test-windows` collects them."""

import json
import subprocess
import sys

from tests.support import EXAMPLES, ROOT
from tests.windows import wine


def test_both_systems_give_the_same_plans(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    paths, program = [tmp_path / "linux.json", tmp_path / "wine.json"], "tests.windows.plans"
    with subprocess.Popen([sys.executable, "-m", program, paths[0]]) as child:
        assert wine.python("-m", program, paths[1]) == 0
    assert child.returncode == 0
    here, there = (json.loads(path.read_text("utf-8")) for path in paths)
    assert (here["system"], there["system"]) == ("linux", "win32")
    pairs = list(zip(here["plans"], there["plans"], strict=True))
    assert pairs and [at for at, (ours, theirs) in enumerate(pairs) if ours != theirs] == []


def test_without_microsofts_library_there_is_a_plan_and_a_remedy(monkeypatch, capfd):
    overrides = wine.ENVIRONMENT["WINEDLLOVERRIDES"]
    monkeypatch.setitem(wine.ENVIRONMENT, "WINEDLLOVERRIDES", f"{overrides};msvcp140=d")
    assert wine.python("-c", "import ortools") == 1
    capfd.readouterr()
    tables = [EXAMPLES / "clinic.csv", "--machines", EXAMPLES / "clinic-machines.csv"]
    assert wine.python("-m", "openshop", "solve", *tables, "--start", "8:00") == 0
    said = capfd.readouterr().out
    assert said.count("Visual C++ Redistributable") == 1 and "Finish at" in said

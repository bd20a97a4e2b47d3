"""The start by double click, with stand-ins for the slow programs that it runs."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT


class Folder:
    """A download of the project. `ran` has the modules that were run, such as pip."""

    def __init__(self, path, monkeypatch):
        self.path, self.ran, self.failing = path, [], None
        self.source = path / "src" / "engine.py"
        self.source.parent.mkdir(parents=True)
        self.source.write_text("1")
        for name in ("start.py", "pyproject.toml"):
            shutil.copy(ROOT / name, path)
        self.script, popen = runpy.run_path(str(path / "start.py")), subprocess.Popen

        def stand_in(command, **streams):
            self.ran.append(module := command[2])
            self.script["PYTHON"].parent.mkdir(parents=True, exist_ok=True)
            self.script["PYTHON"].touch()
            code = "raise SystemExit('no network')" if module == self.failing else ""
            return popen([sys.executable, "-c", code], **streams)

        monkeypatch.setattr(subprocess, "Popen", stand_in)

    def start(self):
        self.ran.clear()
        return self.script["main"](), self.ran


@pytest.fixture
def folder(tmp_path, monkeypatch):
    return Folder(tmp_path / "my download", monkeypatch)


def test_it_sets_up_once_and_again_for_a_new_release(folder, capsys):
    assert folder.start() == (0, ["venv", "pip", "openshop"])
    assert "Setting openshop up" in capsys.readouterr().out
    assert folder.start() == (0, ["openshop"])
    folder.source.write_text("2")
    assert folder.start() == (0, ["venv", "pip", "openshop"])


def test_a_set_up_that_fails_says_why_and_is_tried_again(folder, capsys):
    folder.failing = "pip"
    assert folder.start() == (1, ["venv", "pip"])
    assert "no network\n\nThe set-up failed" in capsys.readouterr().out
    folder.failing = None
    assert folder.start() == (0, ["venv", "pip", "openshop"])


def test_the_systems_own_file_runs_the_script_from_any_folder(tmp_path):
    name = "start-windows.bat" if sys.platform == "win32" else "start-macos.command"
    (folder := tmp_path / "my download (1)").mkdir()
    shutil.copy(ROOT / name, folder)
    (folder / "start.py").write_text("import sys; print('started', *sys.argv[1:])")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
        said = subprocess.check_output([folder / name, "--no-browser"], cwd=tmp_path, text=True)
    assert said.strip() == "started --no-browser"

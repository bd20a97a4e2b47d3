"""The package installs from its source archive, with a C compiler or without. No test is online."""

import os
import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest

from compiling import system, zig
from openshop._solvers.options import IS_COMPILED
from tests.support import DATA, EXAMPLES, ROOT
from tests.windows import wine


@pytest.fixture(autouse=True)
def index(tmp_path, monkeypatch):
    """All that pip can download. It is empty at first."""
    folder = tmp_path / "index"
    folder.mkdir()
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(folder))
    return folder


def offer_zig(index, script):
    """A wheel of `ziglang` whose program is a shell script."""
    version = zig.REQUIREMENT.partition("==")[2]
    with zipfile.ZipFile(index / f"ziglang-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr("ziglang/zig", f"#!/bin/sh\n{script}\n")
        about = f"ziglang-{version}.dist-info"
        metadata = f"Metadata-Version: 2.1\nName: ziglang\nVersion: {version}\n"
        wheel.writestr(f"{about}/METADATA", metadata)
        wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nTag: py3-none-any\n")


def build(kind, source, target, **environment):
    subprocess.run(
        [sys.executable, "-m", "build", kind, "--no-isolation", "--outdir", target, source],
        env={**os.environ, **environment},
        capture_output=True,
        check=True,
    )
    [result] = target.iterdir()
    return result


@pytest.mark.parametrize("engine", ["compiled", "interpreted"])
def test_a_wheel_from_the_source_archive(engine, tmp_path, index):
    if engine == "compiled" and not IS_COMPILED:
        pytest.skip("there is no C compiler")
    if engine == "compiled":
        offer_zig(index, "exit 1")  # It must not be used. In the other case its download fails.
    litter = shutil.ignore_patterns(".*", "build", "dist", "*.egg-info")
    archive = build(
        "--sdist", shutil.copytree(ROOT, tmp_path / "copy", ignore=litter), tmp_path / "s"
    )
    with tarfile.open(archive) as tar:
        tar.extractall(tmp_path / "unpacked", filter="data")
    [source] = (tmp_path / "unpacked").iterdir()
    compiler = {"CFLAGS": "-O0"} if engine == "compiled" else {"CC": "no-such-compiler"}
    wheel, site = build("--wheel", source, tmp_path / "w", **compiler), tmp_path / "site"
    install = [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps"]
    subprocess.run([*install, "--target", site, wheel], capture_output=True, check=True)

    def python(*arguments):
        return subprocess.check_output([sys.executable, *arguments], cwd=site, text=True)

    assert python("-c", "import openshop; print(openshop.__file__)").startswith(str(site))
    assert engine in python("-m", "openshop", "--version")
    assert python("-m", "openshop", "solve", DATA / "sample2.in").startswith("20\n")
    assert python("-m", "openshop", "bundle").endswith("sys.exit(main())\n")
    assert python("-m", "openshop", "solve", EXAMPLES / "party.csv", "-o", "plan.html")
    for path in (ROOT / "src" / "openshop" / "_web").glob("[est]*/*"):
        assert (site / path.relative_to(ROOT / "src")).exists()


@pytest.mark.parametrize("has_pip", [True, False])
def test_zig_is_downloaded_where_the_build_has_no_pip(has_pip, index, tmp_path, monkeypatch):
    """pip hides itself through PYTHONPATH, and uv builds in an environment that has none."""
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.modules['pip'] = None")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    if not has_pip:
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "v"], check=True)
        monkeypatch.setattr(sys, "executable", str(tmp_path / "v" / "bin" / "python"))
    offer_zig(index, "echo here")
    assert subprocess.check_output([zig.obtain(tmp_path / "scratch")]) == b"here\n"


def test_a_module_that_does_not_load_is_a_failure(file):
    with pytest.raises(zig.FAILURES):
        zig.require_loadable([file("not a library", "module.so")])


def test_the_compiler_is_the_one_that_is_named(monkeypatch):
    monkeypatch.setenv("CC", "sh -e")
    assert system.has_compiler()
    monkeypatch.setenv("CC", "no-such-compiler")
    assert not system.has_compiler()


@pytest.mark.parametrize(
    ("code", "folder", "expected"), [(0, "/", True), (0, "/no/such/folder", False), (2, "", False)]
)
def test_the_stub_of_macos_is_never_started(code, folder, expected, monkeypatch):
    def run(command, **_):
        assert command == ["/usr/bin/xcode-select", "-p"]
        return subprocess.CompletedProcess(command, code, f"{folder}\n".encode())

    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(shutil, "which", lambda _: "/usr/bin/clang")
    monkeypatch.setattr(subprocess, "run", run)
    assert system.has_compiler() == expected


def test_the_command_for_windows_is_the_one_that_wine_tests(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(sys, "base_prefix", str(wine.HOME))
    monkeypatch.setattr("sysconfig.get_platform", lambda: "win-amd64")
    monkeypatch.setattr("sysconfig.get_config_var", lambda _: wine.VERSION.replace(".", ""))
    assert zig.this_python() == wine.TARGET


def test_a_windows_without_msvc_has_no_compiler(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert not system.has_compiler()

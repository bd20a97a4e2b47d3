"""A Windows Python under Wine, with all that the tests import."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from compiling import zig

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "build" / "windows"
VERSION = "3.12"
HOME, PREFIX = FOLDER / "python", FOLDER / "wine"
PACKAGES = HOME / "Lib" / "site-packages"
TARGET = zig.windows(HOME, VERSION.replace(".", ""))
# For browsers and for builds, neither of which runs here.
LEFT_OUT = {"axe-playwright-python", "build", "cython", "playwright"}
# pip picks requirements by the system that it runs on, so it misses those for Windows alone.
ONLY_ON_WINDOWS = ["colorama", "tzdata"]
ENVIRONMENT = {
    "WINEPREFIX": str(PREFIX),
    "WINEDEBUG": "-all",
    # NumPy needs Microsoft's C library, which that Python has.
    # The others would ask for a download, add to the desktop's menu, or wait after a crash.
    "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d",
    "LC_ALL": "C.UTF-8",  # For file names. Windows programs still get code page 1252.
    "PYTHONDONTWRITEBYTECODE": "",  # Without it, each new process takes seconds to start.
}


def run(*command: object) -> int:
    """Python under Wine can't start unless its standard streams are pipes."""
    with subprocess.Popen(
        ["wine", *map(str, command)],
        env={**os.environ, **ENVIRONMENT},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as child:
        child.stdin.close()
        while output := child.stdout.read1():
            sys.stdout.buffer.write(output)
            sys.stdout.flush()
    return child.returncode


def python(*arguments: object) -> int:
    return run(HOME / "python.exe", *arguments)


def set_up(compiler: Path) -> None:
    """Once for each list of requirements."""
    wanted, done = _requirements(), FOLDER / "requirements.txt"
    if done.exists() and done.read_text("utf-8").splitlines() == wanted:
        return
    for folder in (HOME, PREFIX):
        shutil.rmtree(folder, ignore_errors=True)
    create = ["micromamba", "create", "--quiet", "--yes", "--platform", "win-64", "--prefix", HOME]
    subprocess.run([*create, "--channel", "conda-forge", f"python={VERSION}"], check=True)
    _install(wanted)
    if run("winecfg", "-v", "win10"):
        sys.exit("Wine didn't start.")
    _fill_gaps(compiler)
    done.write_text("\n".join(wanted))


def _requirements() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    tools = [name for name in project["optional-dependencies"]["test"] if name not in LEFT_OUT]
    return [*project["dependencies"], *tools, *ONLY_ON_WINDOWS, "pip"]


def _install(requirements: list[str]) -> None:
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    wheels = FOLDER / "wheels"  # odfpy has none of its own, and is pure Python.
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", wheels, "odfpy"], check=True)
    system = ["--platform", "win_amd64", "--python-version", VERSION, "--only-binary=:all:"]
    options = ["--no-compile", "--upgrade", "--find-links", wheels, "--target", PACKAGES]
    subprocess.run([*pip, "install", *system, *options, *requirements], check=True)


def _fill_gaps(compiler: Path) -> None:
    """Those of Wine 8."""
    (HOME / "DLLs" / "_wmi.pyd").unlink()  # Python does without it.
    copying = HOME / "Lib" / "shutil.py"  # Wine has only a stub of this function, which crashes.
    source = copying.read_bytes()
    copying.unlink()  # It is a link to micromamba's own copy.
    copying.write_bytes(source.replace(b'hasattr(_winapi, "CopyFile2")', b"False"))
    stand_in = Path(__file__).with_name("bcryptprimitives.c")
    library = PREFIX / "drive_c" / "windows" / "system32" / "bcryptprimitives.dll"
    if not library.exists():
        zig.compile_all(compiler, TARGET, {library: str(stand_in)}, FOLDER)

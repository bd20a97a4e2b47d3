"""Zig's C compiler, from the package `ziglang`, for computers that have no other.

It is no build requirement, because pip gives up the whole install if one of those can't be had.
"""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from .system import FLAGS

REQUIREMENT = "ziglang==0.15.2"
WINDOWS_PROCESSORS = {"win-amd64": "x86_64", "win-arm64": "aarch64", "win32": "x86"}
# Any processor of the family can run the result, and overflow wraps as in Python's own build.
ZIG_FLAGS = [*FLAGS, "-mcpu=baseline", "-fno-sanitize=undefined", "-fwrapv", "-DNDEBUG", "-s"]
ISOLATION = {"PYTHONPATH", "PYTHONNOUSERSITE"}  # With these pip hides itself from a build.
FAILURES = OSError, subprocess.CalledProcessError, zipfile.BadZipFile


class Target(NamedTuple):
    """The Python that will load the modules. `triple` is Zig's name for its system."""

    triple: str
    headers: Path
    options: list[str]


def windows(home: Path, version: str, processor: str = "x86_64") -> Target:
    """`home` is the folder of python.exe, and `version` is such as "312"."""
    options = [str(home / "libs" / f"python{version}.lib")]
    if processor != "x86":
        options.append("-DMS_WIN64=")  # Older headers work this out only for MSVC.
    return Target(f"{processor}-windows-gnu", home / "include", options)


def this_python() -> Target:
    if sys.platform == "win32":
        version = sysconfig.get_config_var("py_version_nodot")
        return windows(Path(sys.base_prefix), version, WINDOWS_PROCESSORS[sysconfig.get_platform()])
    headers = Path(sysconfig.get_path("include"))
    processor = platform.machine().replace("arm64", "aarch64")
    if sys.platform == "darwin":
        return Target(f"{processor}-macos", headers, ["-undefined", "dynamic_lookup"])
    library = "gnu.2.17" if platform.libc_ver()[0] == "glibc" else "musl"
    # Debian's pyconfig.h includes another, from the folder above.
    options = ["-fPIC", "-idirafter", str(headers.parent)]
    return Target(f"{processor}-linux-{library}", headers, options)


def command(target: Target, source: str, module: Path) -> list[str]:
    """Zig's arguments for making one module from its C file."""
    files = ["-I", str(target.headers), source, "-o", str(module)]
    return ["cc", "-target", target.triple, "-shared", *ZIG_FLAGS, *files, *target.options]


def compile_all(zig: Path, target: Target, sources: dict[Path, str], scratch: Path) -> None:
    """`sources` has the C file of each module. Zig's own files stay in `scratch`."""
    cache = str(scratch / "cache")
    environment = {**os.environ, "ZIG_GLOBAL_CACHE_DIR": cache, "ZIG_LOCAL_CACHE_DIR": cache}
    # Zig builds the C library anew for each working folder, and leaves by-products there.
    folder = scratch / "modules"
    folder.mkdir(exist_ok=True)

    def compile_one(module: Path) -> None:
        made = folder / module.name
        arguments = command(target, os.path.abspath(sources[module]), made)
        subprocess.run([zig, *arguments], cwd=folder, env=environment, check=True)
        module.parent.mkdir(parents=True, exist_ok=True)
        module.unlink(missing_ok=True)  # A running program may have the old one loaded.
        shutil.copy(made, module)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(compile_one, sources))


def require_loadable(modules: list[Path]) -> None:
    """A module that the system refuses to load would hide the source that could run instead."""
    program = "import ctypes, sys; [ctypes.PyDLL(path) for path in sys.argv[1:]]"
    subprocess.run([sys.executable, "-c", program, *map(os.path.abspath, modules)], check=True)


def obtain(folder: Path) -> Path:
    """The program. Unless `ziglang` is installed, it is downloaded into `folder`."""
    name = "zig.exe" if sys.platform == "win32" else "zig"
    if (installed := find_spec("ziglang")) and installed.origin:
        return Path(installed.origin).with_name(name)
    with zipfile.ZipFile(_download(folder)) as wheel:
        wheel.extractall(folder)
    program = folder / "ziglang" / name
    program.chmod(0o755)
    return program


def _download(folder: Path) -> Path:
    """Through pip, so that its settings for an index, a proxy and a cache hold."""
    environment = {name: value for name, value in os.environ.items() if name not in ISOLATION}
    pip = [sys.executable, "-m", "pip"]
    if subprocess.run([*pip, "--version"], env=environment, capture_output=True).returncode:
        home = folder / "venv"  # uv's environments have no pip, but a new one of Python's has.
        subprocess.run([sys.executable, "-m", "venv", home], env=environment, check=True)
        pip[0] = str(home / ("Scripts" if sys.platform == "win32" else "bin") / "python")
    options = ["--no-deps", "--only-binary=:all:", "--no-input", "--retries=2", "--dest", folder]
    subprocess.run([*pip, "download", *options, REQUIREMENT], env=environment, check=True)
    [wheel] = folder.glob("ziglang-*.whl")
    return wheel

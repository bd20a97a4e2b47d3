"""`make test-windows`: build a wheel for Windows, install it under Wine, and run pytest there.

The arguments go to pytest. `--quick` stands for a selection of the tests.
"""

import os
import shutil
import subprocess
import sys

from compiling import zig
from tests.windows import wheel, wine

NEEDS = {"wine": "Debian's packages wine and wine64", "micromamba": "conda-forge"}
# These need Playwright, a POSIX shell, or a compiler that runs there.
LEFT_OUT = ["web/test_page.py", "web/test_life.py", "write/test_report.py", "test_install.py"]
QUICK = [
    "cli",
    "solvers/test_workers.py",
    "test_surroundings.py",
    "web/test_server.py",
    "web/test_store.py",
    "write/test_calendars.py",
    "write/test_handouts.py",
    "write/test_saving.py",
]


def main(arguments: list[str]) -> int:
    for program, origin in NEEDS.items():
        if not shutil.which(program):
            sys.exit(f"The tests for Windows need `{program}` on the PATH. It comes from {origin}.")
    if "--quick" in arguments:
        arguments.remove("--quick")
        arguments += [f"tests/{path}" for path in QUICK]
    os.environ.pop("OPENSHOP_NO_SKIPS", None)  # Some tests are for other systems.
    install()
    ignored = [f"--ignore=tests/{path}" for path in LEFT_OUT]
    there = wine.python(
        "-m", "pytest", "-n", "auto", "-p", "no:cacheprovider", *ignored, *arguments
    )
    both = subprocess.run([sys.executable, "-m", "pytest", "-q", "tests/windows/comparisons.py"])
    return there or both.returncode


def install() -> None:
    folder = wine.FOLDER / zig.REQUIREMENT.replace("==", "-")
    compiler = folder / "ziglang" / "zig"
    if not os.access(compiler, os.X_OK):
        compiler = zig.obtain(folder)
    wine.set_up(compiler)
    options = [
        "--quiet",
        "--no-index",
        "--no-deps",
        "--force-reinstall",
        "--no-warn-script-location",
    ]
    if wine.python("-m", "pip", "--isolated", "install", *options, wheel.build(compiler)):
        sys.exit("The wheel didn't install under Wine.")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

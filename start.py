"""Opens openshop's page, and first installs openshop into the folder .installed if need be.

start-windows.bat and start-macos.command run this. Any arguments go to `openshop serve`.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENVIRONMENT = HERE / ".installed"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP, LOG = ENVIRONMENT / "source.txt", HERE / "install.log"
SOURCES = {".py", ".pxd", ".pyx", ".jinja", ".js", ".css"}


def fingerprint() -> str:
    """It changes with the source, with the folder's place, and with the Python that runs this."""
    digest = hashlib.sha256(ascii([str(HERE), sys.version]).encode())
    files = sorted(path for path in (HERE / "src").rglob("*") if path.suffix in SOURCES)
    for path in (HERE / "pyproject.toml", *sorted(HERE.glob("compiling/*.py")), *files):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def install() -> bool:
    steps = {
        "Making a place for openshop": [sys.executable, "-m", "venv", "--clear", ENVIRONMENT],
        "Fetching its libraries and building its engine": [PYTHON, "-m", "pip", "install", HERE],
    }
    print("Setting openshop up. This happens once, needs the internet, and takes a few minutes.")
    with LOG.open("wb") as log:
        for number, (words, command) in enumerate(steps.items(), 1):
            print(f"{number} of {len(steps)}: {words}", end=" ", flush=True)
            if not succeeds(subprocess.Popen(command, stdout=log, stderr=log)):
                return False
    STAMP.write_text(fingerprint())
    return True


def succeeds(process: subprocess.Popen) -> bool:
    """A dot every few seconds shows that it is still at work."""
    while process.poll() is None:
        try:
            process.wait(5)
        except subprocess.TimeoutExpired:
            print(".", end="", flush=True)
    print()
    return process.returncode == 0


def main() -> int:
    is_installed = PYTHON.exists() and STAMP.exists() and STAMP.read_text() == fingerprint()
    if not (is_installed or install()):
        print(*LOG.read_text(errors="replace").splitlines()[-5:], sep="\n")
        print(f"\nThe set-up failed. Check that you are online, and try again. {LOG} says more.")
        return 1
    print("Opening the page in your browser. Keep this window open while you work.", flush=True)
    return subprocess.call([PYTHON, "-m", "openshop", "serve", *sys.argv[1:]])


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="replace")
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(0)
    except OSError as error:
        sys.exit(f"openshop can't be set up in {HERE}: {error}")

"""Print the tables of docs/benchmarks.md."""

import argparse
import importlib
import subprocess
import sys
from pathlib import Path

PARTS = ["quality", "scale", "bulk", "rounds", "contest", "rivals", "days", "whole"]
PARTS += ["events", "awkward", "tight", "staffed", "labs", "page", "sending"]


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="also run the open shops in here")
    parser.add_argument("--days", type=Path, help="also run these JSON problems with rules")
    parser.add_argument("--events", type=Path, help="also run these JSON problems with requests")
    parser.add_argument("--tight", type=Path, help="also run these JSON problems with tight hours")
    parser.add_argument("--staffed", type=Path, help="also run these JSON problems with pools")
    parser.add_argument("--labs", type=Path, help="also run these JSON problems of test labs")
    parser.add_argument("--birkhoff", type=Path, help="also run these files of QOBLIB")
    parser.add_argument("--only", choices=PARTS, action="append", help="repeatable")
    arguments = parser.parse_args()
    subprocess.run([sys.executable, "-m", "openshop", "--version"], check=True)
    folders = {"quality": arguments.folder, "whole": arguments.folder}
    folders |= {"days": arguments.days, "rounds": arguments.birkhoff}
    folders |= {"events": arguments.events, "tight": arguments.tight}
    folders |= {"staffed": arguments.staffed, "labs": arguments.labs}
    for name in arguments.only or PARTS:
        part = importlib.import_module(f"benchmarks.{name}")  # Only some of them need the peers.
        part.run()
        if folders.get(name):
            part.run_folder(folders[name])


if __name__ == "__main__":
    main()

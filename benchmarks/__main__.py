"""Print the tables of docs/benchmarks.md."""

import argparse
import importlib
import subprocess
import sys

PARTS = ["quality", "scale", "contest", "rivals"]


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("folder", nargs="?", help="also count the interruptions of these files")
    parser.add_argument("--only", choices=PARTS, action="append", help="repeatable")
    arguments = parser.parse_args()
    subprocess.run([sys.executable, "-m", "openshop", "--version"], check=True)
    for name in arguments.only or PARTS:
        part = importlib.import_module(f"benchmarks.{name}")  # Only one of them needs the peers.
        part.run()
        if name == "quality" and arguments.folder:
            part.run_folder(arguments.folder)


if __name__ == "__main__":
    main()

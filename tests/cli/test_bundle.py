"""The bundle is one small file that solves contest input on its own."""

import ast
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest

from benchmarks.instances import contest_text, full_contest, tight_contest
from openshop._cli.bundle import bundled
from tests.support import DATA, program


def test_is_small_ascii_and_for_python_3_9():
    text = bundled()
    assert text.isascii()
    assert len(text) <= 55_000
    assert "  # " not in text
    assert ast.parse(text, feature_version=(3, 9))


def test_no_name_means_two_things():
    meanings = set()
    for node in ast.parse(bundled()).body:
        for target in getattr(node, "targets", [node]):
            if name := getattr(target, "id", getattr(target, "name", None)):
                meanings.add((name, ast.dump(node)))
    assert max(Counter(name for name, _ in meanings).values()) == 1


@pytest.mark.parametrize("python", [sys.executable, "pypy3"], ids=["cpython", "pypy"])
def test_solves_without_the_package(python, run, file):
    command = [program(python), "-I", "-S", file(run("bundle").out, "bundle.py")]
    random = np.random.default_rng(0)
    texts = [(DATA / "sample2.in").read_text("utf-8"), "1 1 1\n1\n0\n"]
    for text in [*texts, *(contest_text(make(random)) for make in (full_contest, tight_contest))]:
        answer = subprocess.run(command, input=text, capture_output=True, text=True).stdout
        assert run("check", file(text), file(answer, "answer")).code == 0
    refusal = subprocess.run(command, input="1 1 1\n1\n", capture_output=True, text=True)
    assert (refusal.returncode, "line 2" in refusal.stderr) == (2, True)

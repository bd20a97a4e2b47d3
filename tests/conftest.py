import io
import os
import sys
from typing import NamedTuple

import matplotlib
import platformdirs
import pytest
from hypothesis import HealthCheck, settings

from openshop._base.remedies import COMMAND, speaking
from openshop._cli import main
from openshop._read.options import Options
from openshop._solvers.or_tools import HAS_OR_TOOLS
from tests.support import program

matplotlib.use("agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=3000)
settings.load_profile("seeded")
collect_ignore = [] if HAS_OR_TOOLS else ["solvers/test_requests.py", "solvers/test_whole.py"]


def pytest_configure(config):
    config.addinivalue_line("markers", "or_tools: it expects a proof that needs OR-Tools")


def pytest_runtest_setup(item):
    if item.get_closest_marker("or_tools") and not HAS_OR_TOOLS:
        pytest.skip("OR-Tools is not installed")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has every tool, so there a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("OPENSHOP_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", report.longrepr[2]
    return report


@pytest.fixture(scope="session", autouse=True)
def data_home(tmp_path_factory):
    """No test may touch the user's own events."""
    folder = tmp_path_factory.mktemp("data-home")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(folder))
        patch.setattr(platformdirs, "user_data_path", lambda name, **_: folder / name)
        yield folder


class Result(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def run(capsys, monkeypatch):
    """The command, in this process."""

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            code = main(list(map(str, arguments)))
        except SystemExit as stop:
            code = stop.code
        return Result(code, *capsys.readouterr())

    return run


@pytest.fixture
def file(tmp_path):
    """Makes a file, by default with a name that says nothing of its format."""

    def file(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return file


@pytest.fixture
def as_the_command(monkeypatch):
    """`read` names options in its messages, and asks where it is in doubt."""
    among = Options.among
    monkeypatch.setattr(Options, "among", lambda given: among(given)._replace(can_ask=True))
    with speaking(COMMAND):
        yield


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright  # The tests under Wine do without it.

    path = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])

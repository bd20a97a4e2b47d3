"""A file is written whole or not at all, and never over an input."""

import pytest

from openshop import InputError
from openshop._write.saving import save
from tests.support import posix_only


def test_a_failure_leaves_the_old_file_and_no_litter(file, tmp_path):
    def chunks():
        yield b"half"
        raise OSError("the disk is full")

    path = file("old")
    with pytest.raises(InputError, match="input: can't be written: the disk is full"):
        save(path, chunks())
    assert [each.read_text("utf-8") for each in tmp_path.iterdir()] == ["old"]


@posix_only
def test_an_input_is_never_overwritten_under_any_name(run, file, tmp_path):
    table, terms = file("Job,A\nx,1\n", "table.csv"), file("Machine,Price\nA,1\n", "terms.csv")
    (tmp_path / "link.csv").symlink_to(table)
    for target in (table, terms, tmp_path / "link.csv"):
        result = run("solve", table, "--machines", terms, "-o", target)
        assert (result.code, "is one of the inputs" in result.err) == (2, True)
    assert table.read_text("utf-8") == "Job,A\nx,1\n"


@pytest.mark.parametrize(
    ("name", "message"), [("no/plan.csv", "folder doesn't exist"), ("plan.doc", "extension")]
)
def test_a_bad_path_is_reported_before_anything_is_read_or_written(name, message, run, tmp_path):
    result = run("solve", tmp_path / "missing", "-o", tmp_path / "a.csv", "-o", tmp_path / name)
    assert (result.code, message in result.err) == (2, True)
    assert not list(tmp_path.iterdir())

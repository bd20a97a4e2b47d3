"""Errors and notes: their remedies in each caller's terms, and whose fault they are."""

import pickle
import shlex
import sys

import pytest

from openshop import InfeasibleError, InputError, OpenShopError, Problem, read, solve
from openshop._base.messages import input_error, message_of
from openshop._base.remedies import COMMAND, given, option, remedy, speaking
from openshop._read import workbook, workbook_child
from tests.read.books import xlsx

TICKS = "Name,Oak,Elm\nAnn,x,x\nBo,x,\n"
TIGHT = "Name,Oak\nAnn,10\nBo,10\n"


def test_an_error_has_its_kind_place_and_remedies(file):
    with pytest.raises(InputError) as caught:
        read(path := file(TICKS))
    said = message_of(caught.value)
    assert (said.kind, said.at[1:]) == ("no-duration", ((str(path),), 2, 2))
    options = [k[:2] for way in said.remedies for k in way.options]
    assert options == [("duration", ()), ("ignore", ("Oak",))]
    assert str(caught.value).endswith("with `duration`, or leave its column out with ignore='Oak'")


def test_a_pickled_error_has_only_its_words(file):
    with pytest.raises(InputError) as caught:
        read(file(TICKS))
    assert pickle.dumps(caught.value) == pickle.dumps(InputError(str(caught.value)))


def test_a_name_that_looks_like_an_option_stays_as_it_is(file):
    with pytest.raises(InputError, match=r"'it's --start' is not a"):
        read(file("Name,Oak\nAnn,5\n"), travel="it's --start")


@pytest.mark.parametrize("heading", ["Kid's", 'Kid\'s "$5"', "A question of many words " * 3])
def test_a_remedy_can_be_typed_as_it_is_shown(heading, file, run):
    path = file(xlsx({"Visits": [["Name", "Oak", heading], ["Ann", 5, "x"], ["Bo", 7, None]]}))
    advice = run("solve", path).err.partition("leave its column out with ")[2]
    assert run("solve", path, *shlex.split(advice)).code == 0


def test_a_column_of_another_table_is_named_with_that_table(file, run):
    machines = file("Name,Price,Price\nOak,5,6\n", "machines")
    command = "solve", file(TIGHT), "--machines", machines
    advice = shlex.split(run(*command).err.partition("say what it is with ")[2])
    assert advice == ["--role", "machines:3=ignore"]
    assert run(*command, *advice).code == 0


def test_no_message_advises_a_switch_that_was_given(file, run):
    visits = file("Child,Game,Minutes\nAnn,Yew,10\nAnn,Elm,5\n")
    command = "solve", visits, "--machines", file("Name,Price\nQqq,5\n", "machines")
    assert "spell them alike, or use --transpose" in run(*command).err
    assert run(*command, "--transpose").err.endswith("; spell them alike\n")


def test_no_message_advises_a_value_that_was_given():
    way = remedy("use ", option("from", "long", "wide"))
    with speaking(COMMAND), given([option("from", "long")]):
        assert str(input_error("unclear", way)) == "unclear; use --from wide"
        with given([option("from", "wide")]):
            assert str(input_error("unclear", way)) == "unclear"


def test_a_refusal_advises_only_what_can_help(file, run):
    command = "solve", file(TIGHT), "--end", 15
    assert "--optional" in run(*command).err
    code, _, err = run(*command, "--optional", "--deadline", 15)
    assert (code, "--optional" in err, "use --end in its place" in err) == (1, False, True)
    with pytest.raises(InfeasibleError) as caught:
        solve(Problem([[10], [10]], fixed={1: {1: 0}, 2: {1: 0}}, prices=5))
    assert not message_of(caught.value).remedies


def test_ticks_are_not_doubted_as_a_sum_of_others(file, run):
    rows = "Name,Oak,Elm,Ash,Yew", "Ann,x,x,x,x", "Bo,x,x,x,x", "Cy,x,x,x,x", "Di,x,x,x,x"
    machines = file("Name,Duration\nOak,5\nElm,7\nAsh,9\nYew,21\n", "machines")
    code, _, err = run("solve", file("\n".join(rows)), "--machines", machines)
    assert (code, err) == (0, "")


@pytest.fixture
def broken_library(tmp_path, monkeypatch):
    (folder := tmp_path / "libraries").mkdir()
    (folder / "python_calamine.py").write_text("raise ImportError('libfoo.so is missing')")
    monkeypatch.syspath_prepend(folder)


@pytest.mark.usefixtures("broken_library")
def test_a_library_that_fails_to_load_is_no_damaged_workbook(file, run, monkeypatch):
    path = file(xlsx({"Visits": [["Name", "Oak"], ["Ann", 5]]}))
    code, _, err = run("solve", path)
    assert (code, "damaged" in err, "python_calamine.py" in err) == (2, False, True)
    assert err.endswith("workbook failed inside openshop: ImportError: libfoo.so is missing\n")

    monkeypatch.setattr(workbook, "_python", lambda: None)
    for name in ("python_calamine", "openshop._read.workbook_child"):
        monkeypatch.delitem(sys.modules, name, raising=False)
    with pytest.raises(OpenShopError, match=r"failed to load: libfoo\.so") as caught:
        read(path)
    assert not isinstance(caught.value, InputError)


def test_a_library_that_fails_to_load_gets_one_message(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "openshop._web.server", None)
    code, _, err = run("serve", "--no-browser")
    assert (code, err.count("\n"), "failed to load" in err) == (2, 1, True)


def test_an_output_whose_library_fails_costs_no_other(file, run, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "openshop._write.spreadsheet", None)
    code, _, err = run("solve", file(TIGHT), "-o", tmp_path / "a.xlsx", "-o", tmp_path / "a.csv")
    assert (code, "a.xlsx: can't be written: a library" in err) == (2, True)
    assert (tmp_path / "a.csv").exists()


def test_a_library_that_fails_during_the_reading_is_no_damage(monkeypatch):
    def fail(*_):
        raise ImportError("libfoo.so is missing")

    monkeypatch.setattr(workbook_child, "details", fail)
    with pytest.raises(ImportError):
        workbook_child.answer(xlsx({"Visits": [["Name", "Oak"]]}), "Visits")

"""The details of jobs and machines, and their keys."""

import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from openshop import InputError, Problem, Visit, read
from openshop._base.notes import collected, note
from openshop._model.people import keys_of
from openshop._problem import changed, instance_of
from openshop._tables.objects import count_durations

WORK = {"Ann": {"Oak": 1}, "Bo": {"Oak": 1, "Elm": 2}, "Cy": {"Elm": 1}}
VISITS = [Visit("Ann", "Oak", 1), Visit("Bo", "Staff", 1)]
JOBS = {"Ann": {"id": "7", "Class": "5B"}, "Bo": {"email": "Bo@example.org"}}
MACHINES = {"Oak": {"email": "oak@example.org"}}


@pytest.mark.parametrize(
    "work", [{"durations": WORK}, {"visits": VISITS, "pools": {"Staff": ["Oak", "Elm"]}}]
)
def test_details_are_kept_but_not_compared(work):
    problem = Problem(**work, job_details=JOBS, machine_details=MACHINES)
    copies = [problem, pickle.loads(pickle.dumps(problem)), changed(problem, travel=1)]
    for each in copies:
        assert (each.job_details, each.machine_details) == (JOBS, MACHINES)
    assert problem == Problem(**work) and hash(problem) == hash(Problem(**work))
    assert Problem(**work).job_details == {}
    with pytest.raises(TypeError):
        problem.job_details["Ann"]["id"] = "8"


def test_json_has_them(tmp_path):
    path = tmp_path / "problem.json"
    path.write_text(json.dumps({"durations": WORK, "job_details": {"Ann": {"id": 7, "Fee": 1.5}}}))
    assert read(path).job_details == {"Ann": {"id": "7", "Fee": "1.5"}}


def test_empty_fields_are_left_out():
    details = {"Ann": {"id": 7.0, "a": " ", "b": None, "c": float("nan")}, "Bo": {}, "Cy": None}
    assert Problem(WORK, job_details=details).job_details == {"Ann": {"id": "7"}}


def test_a_pool_stands_for_its_members():
    details = {"Staff": {"Team": "Red"}, "Elm": {"Team": "Blue"}}
    problem = Problem(visits=VISITS, pools={"Staff": ["Oak", "Elm"]}, machine_details=details)
    assert problem.machine_details == {"Oak": {"Team": "Red"}, "Elm": {"Team": "Blue"}}


@pytest.mark.parametrize(
    ("details", "words"),
    [
        (["a"], "job_details must be {name: {field: text}}"),
        ({"Ann": "a@example.org"}, "but 'Ann' has 'a@example.org'"),
        ({"Anne": {"id": 1}}, "job_details: no job is named 'Anne'; the nearest is 'Ann'"),
        ({"Ann": {"email": ["a", "b"]}}, "job 'Ann', 'email': .* must be given as one text"),
        ({"Ann": {"id": 10**5000}}, "a huge number must be given as one text"),
        ({"Ann": {" ": "x"}}, "job 'Ann', a field: the name is empty"),
        ({"Ann": {"id": "\ud800"}}, "job 'Ann', 'id': it has a null or half a character"),
        ({"Ann": dict.fromkeys(range(1001), "x")}, "1,001 fields are too many"),
    ],
)
def test_bad_details(details, words):
    with pytest.raises(InputError, match=words):
        Problem(WORK, job_details=details)


def test_a_table_is_not_refused_for_its_details():
    wide = {"Ann": {**dict.fromkeys(map(str, range(1001)), "x\0"), "id": "7"}}
    table = count_durations(WORK, None, None, None, False)._replace(rules={"job_details": wide})
    with collected() as notes:
        own = Problem(table, job_details={"Ann": {"id": "8"}}).job_details["Ann"]
    assert (len(own), own["id"], own["0"]) == (1000, "8", "x\ufffd")
    assert "those from '999' on are left out" in str(*notes)


def test_the_key_is_the_id_else_the_address_else_the_name():
    instance = instance_of(Problem(WORK, job_details=JOBS, machine_details=MACHINES))
    assert instance.keys("job") == ["7", "bo@example.org", "Cy"]
    assert instance.keys("machine") == ["oak@example.org", "Elm"]


def test_those_who_share_a_key_get_longer_ones():
    details = [{"email": "p@x"}, {"email": "P@x"}, {"id": "7", "email": "a@x"}, {"id": "7"}]
    keys = keys_of(["Mia", "Tom", "Al", "Bo"], dict(enumerate(details)))
    assert keys == ["p@x / Mia", "p@x / Tom", "7 / a@x", "7 / Bo"]


TEXTS = st.lists(st.sampled_from("ab"), min_size=1, max_size=3).map(" / ".join)


@given(st.dictionaries(TEXTS, st.dictionaries(st.sampled_from(["id", "email"]), TEXTS)))
def test_keys_differ_and_depend_on_no_order(people):
    def keys(names):
        details = {at: people[name] for at, name in enumerate(names)}
        return dict(zip(names, keys_of(names, details), strict=True))

    assert keys(list(people)) == keys(list(reversed(people)))
    assert len(set(keys(list(people)).values())) == len(people)


def test_a_note_says_whether_it_changed_the_plan():
    with collected() as notes:
        note("skipped a title")
        note("took the later answer", changes_plan=True)
    assert [each.changes_plan for each in notes] == [False, True]

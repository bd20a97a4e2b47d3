"""The tables of a fair, and what is said where they fall short."""

import pytest

from openshop import solve
from openshop._base.remedies import option, speaking
from openshop._web.wording import PAGE
from tests.tables.asked import Reader, written

FAIR = "Project,Category,{} / Beans,Biology,2 / Mould,Biology,1"
JUDGES = "Judge,Pool,Copies / Ali,Biology,1 / Bell,Biology,{0} / Cox,Biology,{0}"
PRESENT, ABSENT = JUDGES.format(1), JUDGES.format(0)
TWICE_AND_ONCE = "Beans:Biology; Beans:Biology; Mould:Biology"


@pytest.fixture
def reader(file):
    return Reader(file)


def offered(message):
    return [setting for way in message.remedies for setting in way.options]


@pytest.mark.parametrize("heading", ["Judges", "reviewers", "Rounds"])
def test_a_number_of_judges_beside_a_pool_is_a_number_of_visits(reader, heading):
    problem = reader(FAIR.format(heading), machines=PRESENT)
    assert written(problem) == TWICE_AND_ONCE
    assert {visit.duration for visit in problem.visits} == {10}


def test_a_number_of_judges_is_not_taken_for_a_length(reader):
    table = FAIR.format("Judges")
    assert written(reader.answered(table, reader.question(table))) == TWICE_AND_ONCE
    as_lengths = reader(table, roles=["Judges=duration"], duration=None)
    assert written(as_lengths) == "Beans:Biology; Mould:Biology"


def test_absent_judges_are_named_with_a_way_out_that_works(reader):
    refusal = reader.question(FAIR.format("Times"), machines=ABSENT)
    assert "'Bell' and 'Cox' are absent" in refusal.cause
    assert offered(refusal) == [option("optional")]
    plan = solve(reader(FAIR.format("Times"), machines=ABSENT, ranks=1, end="18:00"), effort=0)
    assert len(plan.left_out) == 1


def test_fixed_visits_cannot_be_left_out(reader):
    table = "Project,Category,Times,At / Beans,Biology,2,17:00"
    assert not offered(reader.question(table, machines=ABSENT))


def test_a_fair_without_its_judges_asks_who_visits_whom(reader):
    table = "Project,Student,Category / Beans,Amy,Biology / Mould,Bo,Biology"
    question = reader.question(table)
    assert "who comes" in question.cause
    assert [setting.name for setting in offered(question)] == ["machines", "columns"]
    problem = reader(table, columns=["Project", "Category"])
    assert written(problem) == "Beans:Biology; Mould:Biology"


def test_an_empty_column_gets_no_note(reader):
    hosts = "Teacher,Email,Room / Oak,,A1 / Elm,,A2"
    reader("Parent,Email,Teachers / Ann,,Oak;Elm / Bo,,Oak", machines=hosts)
    assert not [note for note in reader.notes if "Email" in str(note)]


def test_the_page_names_the_button_for_each_answer_about_a_slip(reader):
    table = "Parent,Teachers / Ann,Okafor;Elm / Bo,Okafr"
    question = reader.question(table, machines="Teacher,Room / Okafor,A1 / Elm,A2")
    with speaking(PAGE):
        assert "“It is Okafor”, or" in str(question)
        assert str(question).endswith("“They are different”")


def test_in_a_shop_nobody_is_absent(reader):
    refusal = reader.question("Job,Needs,Times / j1,Biology,2", machines=ABSENT)
    assert "there is no copy of 'Bell' and 'Cox'" in refusal.cause

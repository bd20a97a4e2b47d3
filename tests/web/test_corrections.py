"""What was typed or changed by hand outlasts a newer export or a new date, or gives way openly."""

import pytest

from tests.web.events import SIGN_UPS, evening, two_days
from tests.web.planner import words

NEWER = [*SIGN_UPS, "Gudrun Pike,pike@example.org,Elm"]


def type_in(planner, row, *values, sheet=0, first=1):
    for column, value in enumerate(values, first):
        planner.do("cell", sheet=sheet, row=row, column=column, value=value)


def rows(planner):
    return [row.cells for row in planner.state.event.sheets["Visits"].rows]


@pytest.mark.parametrize("is_reopened", [False, True])
def test_a_newer_export_keeps_what_was_typed(is_reopened):
    planner = evening()
    type_in(planner, 8, "Lara Late", "late@example.org", "Ash")
    for address in ("one@example.org", "right@example.org"):
        type_in(planner, 3, address, first=2)
    planner.do("remove_row", sheet=0, row=5)
    typed = rows(planner)
    planner = planner.elsewhere() if is_reopened else planner
    for _ in range(2):
        planner.do("table", kind="visits", cells="\n".join(NEWER))
        assert sorted(rows(planner)) == sorted([*typed, NEWER[-1].split(",")])
    assert "Kept 3 changes that you typed" in words(planner.screen())


def test_a_correction_that_no_longer_applies_is_named():
    planner = evening()
    type_in(planner, 5, "right@example.org", first=2)
    newer = "\n".join(NEWER[:-2] + NEWER[-1:]).replace("holt@example.org,Oak", "h@example.org,Elm")
    planner.do("table", kind="visits", cells=newer)
    said = words(planner.screen())
    assert "('right@example.org' for 'holt@example.org') could not be carried over" in said
    assert "adds Gudrun Pike." in said and "no longer has Farid Stone." in said


def test_a_row_that_the_export_has_caught_up_with_is_not_doubled():
    planner = evening()
    type_in(planner, 8, *NEWER[-1].split(","))
    planner.do("table", kind="visits", cells="\n".join(NEWER))
    assert len(rows(planner)) == len(NEWER)


def test_later_hours_in_a_table_win_over_an_edit():
    planner = evening()
    planner.do("person", action="late", arrives="17:10", **planner.who("Elm"))
    planner.do("person", action="late", arrives="17:10", **planner.who("Ash"))
    type_in(planner, 3, "17:30-18:00", sheet=1, first=3)
    assert planner.reading.problem.machine_hours["Elm"] == ((30, 60),)
    assert [edit.machine for edit in planner.state.event.edits] == ["Ash"]


def test_a_time_with_no_day_is_on_the_day_that_is_set():
    planner = two_days()
    assert "needs its day too, such as Tue 9 March 17:05" in planner.post("now", now="17:05")
    planner.do("now", now="Tue 17:05")
    planner.do("now", now="17:15")
    assert planner.state.event.now == "Tue 9 March 17:15"


def test_a_moved_visit_follows_its_day_to_a_new_date():
    planner = two_days()
    planner.do("move", time="Wed 17:40", **planner.visit("Dimitri Holt", "Elm"))
    days = {"date": "2027-03-16", "start": "17:00", "end": "17:50", "day-date": "2027-03-17"}
    planner.do("again", **days, **{"day-start": "", "day-end": ""})
    assert planner.starts()["Dimitri Holt", "Elm"] == 90


def test_a_move_says_first_that_the_same_family_must_move_again():
    planner = evening()
    before = planner.starts()
    time = planner.view.words.time(before["Annabel Reed", "Ash"])
    assert not planner.post("move", time=time, **planner.visit("Annabel Reed", "Elm"))
    assert ("Annabel Reed", "Ash") in [notice[:2] for notice in planner.workspace.offer.notices]
    assert planner.starts() == before

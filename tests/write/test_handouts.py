"""Letters, cards and door lists, and what the summary says of fixed visits, days and the past."""

import pickle
import re
from html import unescape

import openpyxl
import pytest

from openshop import InputError, Problem, Visit, read, solve, write
from openshop._problem import changed, instance_of, title_of
from openshop._write.letters import letters
from openshop._write.overview import Overview

DAYS = ["2027-03-09 16:00-17:00", "2027-03-11 16:00-17:00"]
FIRST, SECOND = [(0, 60)], [(60, 120)]
WISHES = {"Zoe": {"Oak": 10, "Ash": 10}, "Émile": {"Oak": 10}, "bo": {"Ash": 10}}


def evening(wishes=WISHES, **terms):
    usual = {
        "days": DAYS,
        "ranks": 1,
        "title": "Spring <evening>",
        "places": {"Oak": "Room 2", "Ash": "Room 10"},
        "job_details": {k: {"email": f"{len(k)}@example.org", "date": "=1"} for k in wishes},
    }
    return Problem(wishes, **usual | terms)


def rows_of(plan, tmp_path, sheet="Letters"):
    write(plan, tmp_path / "plan.xlsx")
    headings, *rows = openpyxl.load_workbook(tmp_path / "plan.xlsx")[sheet].values
    assert all(isinstance(cell, str | None) for row in rows for cell in row)
    return {row[0]: dict(zip(headings, row, strict=True)) for row in rows}


def papers(plan, tmp_path, pattern):
    write(plan, tmp_path / "plan.html")
    found = re.findall(pattern, (tmp_path / "plan.html").read_text("utf-8"), re.S)
    return [" ".join(unescape(re.sub("<[^>]*>", " ", each)).split()) for each in found]


def cards(plan, tmp_path):
    return papers(plan, tmp_path, '<article class="card">(.*?)</article>')


def doors(plan, tmp_path):
    return papers(plan, tmp_path, '<table class="station">(.*?)</table>')


def said(plan, tmp_path):
    write(plan, tmp_path / "plan.txt")
    return " ".join((tmp_path / "plan.txt").read_text("utf-8").split())


def test_everyone_has_a_letter_with_their_visits(tmp_path):
    plan = solve(evening(job_hours={"bo": [(0, 5)]}, fixed={"Zoe": {"Oak": 70, "Ash": 0}}))
    rows = rows_of(plan, tmp_path)
    assert list(rows) == ["bo", "Émile", "Zoe"]
    assert rows["Zoe"] == {
        "Name": "Zoe",
        "Email": "3@example.org",
        "Tell": "yes",
        "Event": "Spring <evening>",
        "Date": "Tue 9 March 2027 and Thu 11 March 2027",
        "Visits": "Tue 9 March 16:00-16:10  Ash, Room 10\nThu 11 March 16:10-16:20  Oak, Room 2",
        "Waiting": None,
        "Changes": None,
        "date 2": "=1",
    }
    assert (rows["bo"]["Visits"], rows["bo"]["Waiting"]) == ("No visits", "Ash")
    host = rows_of(plan, tmp_path, "Host letters")["Ash"]
    assert (host["Room"], host["Visits"]) == ("Room 10", "Tue 9 March 16:00-16:10  Zoe")


def test_after_a_change_only_those_concerned_are_told_even_if_they_left(tmp_path):
    first = solve(evening())
    plan = solve(evening({k: WISHES[k] for k in ("Zoe", "bo")}), previous=first)
    rows = rows_of(plan, tmp_path)
    assert {k: row["Tell"] for k, row in rows.items()} == {"bo": "no", "Émile": "yes", "Zoe": "no"}
    assert rows["Émile"]["Email"] == "5@example.org" and "cancelled" in rows["Émile"]["Changes"]
    hosts = rows_of(plan, tmp_path, "Host letters")
    assert [k for k, row in hosts.items() if row["Tell"] == "yes"] == ["Oak"]
    _, gone, kept = letters(Overview(plan, instance_of(plan.problem).clock), "job")
    assert gone.subject() == "Spring <evening>: Your times have changed"
    assert gone.changes[0] in gone.body() and "You have no visits." in gone.body()
    assert "\n".join(kept.visits) in kept.body() and "changed" not in kept.body()


def test_a_list_too_long_for_a_cell_says_so(tmp_path):
    problem = Problem({f"{k} {'x' * 90}": {"Desk": 1} for k in range(400)}, interruptible=False)
    *lines, last = rows_of(solve(problem), tmp_path, "Host letters")["Desk"]["Visits"].split("\n")
    assert f"{400 - len(lines)} more lines" in last


def test_doors_go_by_room_with_a_list_for_each_day(tmp_path):
    fixed = {"Zoe": {"Oak": 70, "Ash": 0}, "Émile": {"Oak": 0}, "bo": {"Ash": 0}}
    assert doors(solve(evening(fixed=fixed, copies=2)), tmp_path)[:2] == [
        "Spring <evening> Oak Room 2 Tue 9 March 2027 When Who 16:00 – 16:10 Émile",
        "Spring <evening> Oak Room 2 Thu 11 March 2027 When Who 16:10 – 16:20 Zoe",
    ]


def test_no_door_shows_a_namesakes_address(tmp_path):
    name = "Sam (sam@example.org)"
    plan = solve(evening({name: WISHES["Zoe"]}, job_details={name: {"email": "sam@example.org"}}))
    assert all(door.endswith(" Sam") for door in doors(plan, tmp_path))
    assert list(rows_of(plan, tmp_path)) == ["Sam"]


def test_a_workbook_has_a_title_and_an_edit_that_fixes_a_request(tmp_path):
    book = openpyxl.Workbook()
    book.remove(book.active)
    sheets = {
        "Visits": [["Parent", "Teacher"], ["Ann", "Oak"], ["Bo", "Oak"]],
        "Settings": [["Title", "Fair"], ["Time zone", "UTC"], ["Optional", "yes"]],
        "Edits": [["Action", "Job", "Machine", "Value"], ["fix", "Ann", "Oak", "16:10"]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "in.xlsx")
    problem = read(tmp_path / "in.xlsx", duration=10, start="16:00")
    assert (title_of(problem), problem.time_zone) == ("Fair", "UTC")
    assert problem.fixed and "All 2 requests fit" in said(solve(problem), tmp_path)


def test_a_card_has_only_what_its_reader_needs(tmp_path):
    plan = solve(evening(copies=2, max_visits=1, job_hours={"bo": [(0, 5)]}))
    bo, emile, zoe = cards(plan, tmp_path)
    assert len(plan.left_out) == 2
    assert bo.endswith("No visits On the waiting list: Ash") and "waiting" not in zoe.lower()
    assert emile.startswith("Spring <evening> Émile Tue 9 March 2027") and "#" not in emile


@pytest.mark.parametrize("is_listed", [False, True])
def test_a_fixed_request_still_counts(is_listed, tmp_path):
    ranks = {"Zoe": {"Oak": 1, "Ash": 2}, "Émile": {"Oak": 1}, "bo": {"Ash": 1}}
    visits = [Visit(j, m, 10, rank=rank) for j, row in ranks.items() for m, rank in row.items()]
    work = {"visits": visits} if is_listed else {"durations": WISHES, "ranks": ranks}
    problem = Problem(**work, job_hours={"bo": [(0, 5)]}, fixed={"Zoe": {"Ash": 0}})
    assert "Ash" not in problem.ranks.get("Zoe", {})
    for each in (problem, changed(problem, travel=1), pickle.loads(pickle.dumps(problem))):
        text = said(solve(each), tmp_path)
        assert "3 of 4 requests fit" in text and "Rank 2: 1 of 1." in text


def test_a_request_that_a_table_fixes_still_counts(tmp_path):
    (tmp_path / "in.csv").write_text("Parent,Teacher,Rank,At\nAnn,Oak,1,16:10\nBo,Oak,1,\n")
    problem = read(tmp_path / "in.csv", duration=10, start="16:00", ranks=True)
    assert "All 2 requests fit" in said(solve(problem), tmp_path)


def test_the_summary_says_who_must_now_come_twice(tmp_path):
    wishes = {"Zoe": {"Oak": 10, "Ash": 10}, "Al": {"Elm": 10, "Ash": 10}}
    first = solve(evening(wishes, machine_hours={"Oak": FIRST, "Ash": FIRST, "Elm": SECOND}))
    problem = evening(wishes, machine_hours={"Oak": SECOND, "Ash": FIRST, "Elm": SECOND})
    assert (
        "1 person must now come on more than one day: Zoe. "
        "1 person already had to come on more than one day: Al."
    ) in said(solve(problem, previous=first), tmp_path)


def test_past_visits_outside_the_new_hours_are_questioned(tmp_path):
    first = solve(evening(fixed={"Émile": {"Oak": 0}, "Zoe": {"Oak": 10}}))
    late = evening(machine_hours={"Oak": [(20, 120)]})
    text = said(solve(late, previous=first, now=20), tmp_path)
    assert "2 past visits lie outside the new hours" in text and "missed='Oak'" in text
    assert "past visit" not in said(solve(late, previous=first, now=20, missed="Oak"), tmp_path)
    less_late = evening(machine_hours={"Oak": [(10, 120)]})
    assert "missed='Émile'" in said(solve(less_late, previous=first, now=20), tmp_path)


@pytest.mark.parametrize("second", ["Bo,Oak,10,,B4", "Ann,Oak,10,Art,B4"])
def test_a_pickle_keeps_the_name_of_the_file_and_the_rooms(second, tmp_path):
    path = tmp_path / "Open day.csv"
    path.write_text(f"Parent,Teacher,Minutes,Subject,Room\nAnn,Oak,10,Maths,B4\n{second}\n")
    problem = pickle.loads(pickle.dumps(changed(read(path, start="9:00"), travel=1)))
    assert (problem.title, title_of(problem)) == (None, "Open day")
    assert "B4" in rows_of(solve(problem), tmp_path)["Ann"]["Visits"]
    assert "parent" in said(solve(problem), tmp_path)


def test_the_title_and_the_time_zone_are_checked_but_not_compared():
    problem = Problem([[1]], title="Fair", time_zone="europe/london")
    assert problem == Problem([[1]])
    assert pickle.loads(pickle.dumps(problem)).time_zone == "Europe/London"
    for zone in ("London", "Europe", "../x", "/x", "\0", 5):
        with pytest.raises(InputError, match="there is no time zone"):
            Problem([[1]], time_zone=zone)

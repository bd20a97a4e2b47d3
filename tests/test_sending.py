"""After times have gone out, exactly those whom a change concerns are told."""

import csv
import json
import pickle
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple
from warnings import catch_warnings

import openpyxl
import pytest

from openshop import InputError, Problem, check, read, solve, write
from tests.calendar_program import entries, files, imported, shown
from tests.support import DATA

FORMS = pytest.mark.parametrize("form", ["json", "xlsx", "csv"])
FULL_FORMS = pytest.mark.parametrize("form", ["json", "xlsx"])
VISITS = "Parent,Email,Teachers\nAnn,a@x.org,Oak;Elm\nBo,b@x.org,Oak\nCy,c@x.org,Elm;Ash\n"
HOSTS = "Teacher,Room,Duration,Hours\nOak,A1,10,\nElm,A2,10,\nAsh,A3,10,\n"
EVENING = ["--start=18:00", "--end=19:30", "--date=2027-03-09"]
TUESDAY, THURSDAY = "--day=2027-03-09 18:00-18:30", "--day=2027-03-11 18:00-18:30"
NOBODY = "nobody needs to be told"
WITHOUT_OAK = VISITS.replace("Oak;", "").replace("Bo,b@x.org,Oak\n", "")
WITHOUT_BO = VISITS.replace("Bo,b@x.org,Oak\n", "")


class Sent(NamedTuple):
    """One run of the command, with every form saved."""

    stem: Path
    text: str
    notes: str

    def path(self, form):
        return self.stem.with_suffix(f".{form}")

    def part(self, key):
        return json.loads(self.path("json").read_bytes())[key]

    @property
    def times(self):
        return {(k["job"], *k["machines"]): k["starts_at"] for k in self.part("visits")}

    @property
    def told(self):
        """A dropped visit that has taken place is still in the plan."""
        gone = [k for k in self.part("dropped") if (k["job"], k["machine"]) not in self.times]
        return {k["job"] for k in self.part("changes") + gone}

    @property
    def calendar(self):
        return entries(self.path("ics").read_bytes())

    @property
    def files(self):
        return files(self.path("zip").read_bytes())

    def before(self, clock_time):
        return {k: start for k, start in self.times.items() if start[11:16] < clock_time}


@pytest.fixture
def send(run, file, tmp_path):
    """Plans from two tables, and has the checker judge the plan with the same options."""
    plans = []

    def send(*options, visits=VISITS, hosts=HOSTS, days=EVENING, after=None, form="json"):
        stem = tmp_path / f"plan{len(plans)}"
        table = file(visits, "visits.csv")
        options = ["--machines", file(hosts, "hosts.csv"), *days, *options]
        if after:
            options += ["--previous", after.path(form)]
        outputs = [f"--output={stem}.{k}" for k in ("json", "xlsx", "csv", "ics", "zip")]
        result = run("solve", table, *options, *outputs, "--effort=0")
        assert result.code == 0, result.err
        verdict = run("check", table, f"{stem}.json", *options)
        assert verdict.code == 0, verdict
        plans.append(Sent(stem, " ".join(result.out.split()), result.err))
        return plans[-1]

    return send


def require_update(old, new):
    assert shown(imported(old, new)) == shown(new)


@FORMS
def test_the_same_tables_bother_nobody(send, form):
    first = send()
    second = send(after=first, form=form)
    assert NOBODY in second.text
    assert (second.times, second.calendar.keys()) == (first.times, first.calendar.keys())


@FORMS
@pytest.mark.parametrize(
    ("old", "new", "people", "word"),
    [
        ("Oak,A1", "Oak,B7", {"Ann", "Bo"}, "B7"),
        ("Ash,A3", "Ash,Library", {"Cy"}, "Library"),
        ("Ash,A3,10", "Ash,A3,5", {"Cy"}, "5 min"),
        ("Elm,A2,10", "Elm,A2,8", {"Ann", "Cy"}, "8 min"),
    ],
)
def test_another_room_or_length_is_told_though_the_start_stays(send, form, old, new, people, word):
    first = send()
    second = send(hosts=HOSTS.replace(old, new), after=first, form=form)
    assert (second.told, second.times) == (people, first.times)
    assert NOBODY not in second.text and word in second.text
    assert second.calendar.keys() == first.calendar.keys()
    require_update(first.calendar, second.calendar)


def test_another_copy_is_no_change(tmp_path):
    day = {"start": "9:00", "date": "2027-03-09", "fixed": {"Bo": {"Scan": "9:00"}}}
    first = solve(Problem({"Ann": {"Scan": 10}, "Bo": {"Scan": 10}}, copies=2, **day), effort=0)
    on_second = first.problem.jobs[next(k.job for k in first.segments if k.copy)]
    alone = Problem({on_second: {"Scan": 10}}, start="9:00", date="2027-03-09")
    assert solve(alone, previous=first, effort=0).changes == ()


@FORMS
@pytest.mark.parametrize(
    ("days", "later", "delay"),
    [
        (EVENING, [*EVENING[:2], "--date=2027-03-16"], 7),
        (EVENING, [*EVENING[:2], "--date=2027-03-08"], -1),
        ([TUESDAY, THURSDAY], [TUESDAY.replace("09", "16"), THURSDAY.replace("11", "18")], 7),
    ],
)
def test_a_postponed_event_moves_the_same_entries(send, form, days, later, delay):
    first = send(days=days)
    second = send(days=later, after=first, form=form)
    assert second.told == {"Ann", "Bo", "Cy"}
    moved = {uid: entry.start + timedelta(delay) for uid, entry in first.calendar.items()}
    assert {uid: entry.start for uid, entry in second.calendar.items()} == moved
    require_update(first.calendar, second.calendar)


@FORMS
@pytest.mark.parametrize(
    ("days", "left", "date"),
    [
        ([TUESDAY, THURSDAY], [THURSDAY], "2027-03-11"),
        ([TUESDAY, THURSDAY], [TUESDAY], "2027-03-09"),
        (
            ["--start=18:00", "--break=18:30-18:00", "--date=2027-03-09", "--end=day 2 18:30"],
            ["--start=18:00", "--end=18:30", "--date=2027-03-10"],
            "2027-03-10",
        ),
    ],
)
def test_when_a_day_is_called_off_the_other_stays(send, form, days, left, date):
    visits = "Parent,Teacher\n" + "".join(f"{k},Oak\n" for k in ("Ann", "Bo", "Cy", "Di", "Ed"))
    first = send("--optional", visits=visits, days=days)
    second = send("--optional", visits=visits, days=left, after=first, form=form)
    kept = {visit: start for visit, start in first.times.items() if start.startswith(date)}
    assert kept and kept.items() <= second.times.items()
    assert second.told == {job for job, _ in first.times.keys() - kept.keys()}
    require_update(first.calendar, second.calendar)


@FORMS
@pytest.mark.parametrize(
    ("heading", "one", "other"),
    [("Email", "a@x.org", "z@x.org"), ("ID", "S1001", "S1009"), ("Class", "7a", "8b")],
)
def test_a_namesake_who_signs_up_moves_nobody(send, form, heading, one, other):
    top, alex = f"Pupil,{heading},Teachers\n", f"Alex Tan,{one},Oak;Elm\n"
    bo = f"Bo,{one.replace('a', 'c').replace('01', '02')},Oak;Ash\n"
    first = send(visits=top + alex + bo)
    second = send(visits=f"{top}Alex Tan,{other},Ash\n{alex}{bo}", after=first, form=form)
    assert [(k["machine"], k["before"]) for k in second.part("changes")] == [("Ash", None)]
    assert not second.part("dropped")
    assert all(second.calendar[uid][1:5] == entry[1:5] for uid, entry in first.calendar.items())


@FORMS
@pytest.mark.parametrize(
    "names", [{"Ann,": "Anne Marie,"}, {"Ann,a": "Bo,a", "Bo,b": "Ann,b"}, {"a@x": "ann@x"}]
)
def test_a_corrected_name_or_address_moves_nothing(send, form, names):
    first, visits = send(), VISITS
    for old, new in names.items():
        visits = visits.replace(old, new)
    second = send(visits=visits, after=first, form=form)
    assert NOBODY in second.text
    assert {uid: k[1:5] for uid, k in second.calendar.items()} == {
        uid: k[1:5] for uid, k in first.calendar.items()
    }


@FULL_FORMS
def test_a_host_is_known_by_the_address_too(send, form):
    hosts = "Teacher,Email,Duration\nOak,o@x.org,10\nElm,e@x.org,10\nAsh,s@x.org,10\n"
    first = send(hosts=hosts)
    tables = {"visits": VISITS.replace("Oak", "Birch"), "hosts": hosts.replace("Oak", "Birch")}
    second = send(**tables, after=first, form=form)
    assert NOBODY in second.text
    assert second.calendar.keys() == first.calendar.keys()


@FORMS
@pytest.mark.parametrize(
    "tables",
    [
        {"visits": WITHOUT_OAK, "hosts": HOSTS.replace("Oak,A1,10,\n", "")},
        {"visits": VISITS.replace("Cy,c@x.org,Elm;Ash\n", "")},
    ],
    ids=["a host", "a guest"],
)
def test_the_past_stays_when_somebody_is_taken_out(send, form, tables):
    first = send()
    second = send("--now=18:05", **tables, after=first, form=form)
    assert second.before("18:05") == first.before("18:05")
    for uid, entry in first.calendar.items():
        if entry.start.minute == 0:
            assert second.calendar[uid][:5] == entry[:5]
    rows = csv.DictReader(second.path("csv").read_text("utf-8-sig").splitlines())
    assert {(row["job"], row["machine"]) for row in rows} == second.times.keys()
    assert second.told == {job for job, _ in first.times.keys() - second.times.keys()}


@pytest.mark.parametrize(("limit", "starts"), [(1, [0]), (2, [0, 30])])
def test_a_past_visit_to_a_host_who_left_counts_for_time_and_limits(limit, starts):
    first = solve(Problem({"Ann": {"Oak": 30}, "Bo": {"Elm": 5}}, ranks=1), effort=0)
    problem = Problem({"Ann": {"Elm": 10}, "Bo": {"Elm": 5}}, ranks=1, max_visits=limit)
    plan = solve(problem, previous=first, now=5)
    assert [k.start for k in plan.visits if k.job == "Ann"] == starts
    assert plan.problem.machines == ("Elm", "Oak")
    assert check(problem, plan, previous=first, now=5)


@FULL_FORMS
def test_the_time_now_lasts_in_the_record(send, form):
    second = send("--now=18:45", after=send())
    third = send(visits=VISITS + "Di,d@x.org,Ash\n", after=second, form=form)
    assert third.times["Di", "Ash"] >= "2027-03-09T18:45"


@FORMS
@pytest.mark.parametrize(
    ("missed", "again"),
    [
        (["Oak"], {("Ann", "Oak"), ("Bo", "Oak")}),
        (["Cy"], {("Cy", "Elm"), ("Cy", "Ash")}),
        (["Ann,Elm"], {("Ann", "Elm")}),
        (["Bo", "Cy, Ash"], {("Bo", "Oak"), ("Cy", "Ash")}),
    ],
)
def test_missed_visits_are_planned_again(send, form, missed, again):
    first = send()
    second = send("--now=18:40", *(f"--missed={k}" for k in missed), after=first, form=form)
    assert second.times.keys() == first.times.keys()
    assert second.before("18:40") == {k: v for k, v in first.times.items() if k not in again}
    assert second.told == {job for job, _ in again}
    assert second.calendar.keys() == first.calendar.keys()


@pytest.mark.parametrize("missed", ["Tan, Al", ["Tan, Al"], [("Tan, Al", "Oak")], "Tan, Al,Oak"])
def test_missed_takes_names_with_commas_and_pairs(missed):
    problem = Problem({"Tan, Al": {"Oak": 10}, "Bo": {"Elm": 10}}, interruptible=False)
    first = solve(problem, effort=0)
    plan = solve(problem, previous=first, now=20, missed=missed, effort=0)
    assert plan.changes == ((0, 0, 0, 20),)
    assert check(problem, plan, previous=first, now=20, missed=missed)
    assert not check(problem, plan, previous=first, now=20)


@pytest.mark.parametrize(
    ("arguments", "word"),
    [
        ({"now": 20, "missed": "Zed"}, "Zed"),
        ({"now": 20, "missed": [("Ann", "Yew")]}, "Yew"),
        ({"now": 20, "missed": 3}, "missed"),
        ({"missed": "Ann"}, "now"),
        ({"missed": "Ann", "previous": None}, "previous"),
    ],
)
def test_a_missed_visit_that_cannot_be_is_refused(arguments, word):
    problem = Problem({"Ann": {"Oak": 10}}, interruptible=False)
    with pytest.raises(InputError, match=word):
        solve(problem, **{"previous": solve(problem, effort=0)} | arguments)


@pytest.mark.parametrize("host", ["Oak", "Ash"])
def test_past_visits_outside_the_new_hours_are_named(send, host):
    first = send()
    late = "\n".join(k + "18:40-19:30" if k.startswith(host) else k for k in HOSTS.split("\n"))
    second = send("--now=18:40", hosts=late, after=first)
    assert "outside the new hours" in second.text and "--missed" in second.text
    assert second.times == first.times
    assert "--missed" not in send("--now=18:40", f"--missed={host}", hosts=late, after=first).text


@pytest.mark.parametrize("limit", [[], ["--max-days=1"]])
def test_a_host_who_is_ill_on_one_of_two_days(send, limit):
    tables = {"visits": "Parent,Teachers\nAnn,Oak;Elm\nBo,Elm;Ash\n", "days": [TUESDAY, THURSDAY]}
    first = send(*limit, **tables)
    ill = HOSTS.replace("Oak,A1,10,", "Oak,A1,10,Thu")
    second = send(*limit, **tables, hosts=ill, after=first)
    dates = {start[:10] for (job, _), start in second.times.items() if job == "Ann"}
    assert (len(dates), second.told) == (1 if limit else 2, {"Ann"})
    assert ("must now come on more than one day: Ann" in second.text) == (not limit)


@pytest.mark.parametrize("fixes", [[("Ann", "Oak")], [("Ann", "Oak"), ("Bo", "Elm")]])
def test_a_request_that_is_fixed_by_hand_still_counts(run, tmp_path, fixes):
    book = openpyxl.Workbook()
    for row in [("Parent", "Teachers"), *((k, "Oak;Elm") for k in ("Ann", "Bo", "Cy"))]:
        book.active.append(row)
    edits = book.create_sheet("Edits")
    for row in [("Action", "Job", "Machine", "Value"), *(("fix", *k, "18:10") for k in fixes)]:
        edits.append(row)
    book.save(tmp_path / "event.xlsx")
    options = ["--optional", "--duration=10", "--start=18:00", "--end=18:20"]
    assert "4 of 6 requests fit" in run("solve", tmp_path / "event.xlsx", *options).out


@FULL_FORMS
@pytest.mark.parametrize("visits", [WITHOUT_BO, VISITS.replace("Elm;Ash", "Elm")])
def test_a_cancellation_stays_in_every_later_file(send, form, visits):
    first = latest = send()
    for _ in range(3):
        latest = send(visits=visits, after=latest, form=form)
        [cancelled] = [entry for entry in latest.calendar.values() if entry.is_cancelled]
        assert cancelled.title.startswith("Cancelled")
        require_update(first.calendar, latest.calendar)
        for name, file in first.files.items():
            require_update(file, latest.files[name])
    assert NOBODY in latest.text


@FORMS
def test_a_visit_that_comes_back_has_a_higher_sequence(send, form):
    first = send()
    second = send(visits=WITHOUT_BO, after=first, form=form)
    third = send(after=second, form=form)
    assert third.told == {"Bo"}
    assert {entry.sequence for entry in third.calendar.values()} == {2}
    require_update(imported(first.calendar, second.calendar), third.calendar)


def test_csv_says_that_it_keeps_no_cancellations(send):
    second = send(visits=WITHOUT_BO, after=send())
    assert "cancel" in second.notes + send(visits=WITHOUT_BO, after=second, form="csv").notes


@pytest.mark.parametrize("idle", ["Bo", "Elm"])
def test_somebody_with_no_entry_gets_no_file(tmp_path, idle):
    visits = {"Ann": {"Oak": 10}, "Bo": {"Oak": 30, "Elm": 0}}
    problem = Problem(visits, ranks=1, start="9:00", end="9:20", date="2027-03-09")
    write(solve(problem, effort=0), tmp_path / "all.zip")
    names = files((tmp_path / "all.zip").read_bytes()).keys()
    assert idle not in names and {"Ann", "Oak"} <= names


@pytest.mark.parametrize("names", [["रीना", "राना"], ["สุดา", "สีดา"]])
def test_file_names_keep_their_combining_marks(tmp_path, names):
    problem = Problem({k: {"Oak": 10} for k in names}, start="9:00", date="2027-03-09")
    write(solve(problem, effort=0), tmp_path / "all.zip")
    assert files((tmp_path / "all.zip").read_bytes()).keys() == {*names, "Oak"}


@pytest.mark.parametrize(
    ("zone", "month", "hour"),
    [("Europe/London", 3, 18), ("Europe/London", 7, 17), ("America/New_York", 3, 23)],
)
def test_with_a_time_zone_calendars_are_in_utc(send, zone, month, hour):
    days = [*EVENING[:2], f"--date=2027-{month:02}-09"]
    first = send(days=days)
    assert all(entry.start.tzinfo is None for entry in first.calendar.values())
    second = send(f"--time-zone={zone}", days=days, after=first)
    earliest = min(entry.start for entry in second.calendar.values())
    assert earliest == datetime(2027, month, 9, hour, tzinfo=UTC)
    assert earliest.utcoffset() == timedelta(0)
    assert second.calendar.keys() == first.calendar.keys() and NOBODY in second.text


@pytest.mark.parametrize("zone", ["Europe/Londres", "Europe", 1])
def test_an_unknown_time_zone_is_refused(zone):
    with pytest.raises(InputError, match="zone"):
        Problem([[1]], start="9:00", date="2027-03-09", time_zone=zone)


SAVED = DATA / "saved-1.2"


@FORMS
@pytest.mark.parametrize("date", ["2027-03-09", "2027-03-16"])
def test_the_calendar_of_1_2_is_updated_and_not_doubled(run, tmp_path, form, date):
    """The second plan is made from the first one's record, which must have kept the old UIDs."""
    old = entries((SAVED / "plan.ics").read_bytes())
    previous = SAVED / f"plan.{form}"
    for name, day in (("first", "2027-03-09"), ("second", date)):
        outputs = [f"--output={tmp_path / name}.{k}" for k in ("ics", form)]
        options = [f"--date={day}", "--previous", previous, *outputs]
        assert run("solve", SAVED / "problem.json", *options).code == 0
        new, previous = (
            entries((tmp_path / f"{name}.ics").read_bytes()),
            tmp_path / f"{name}.{form}",
        )
        require_update(old, new)
        assert len(shown(new)) == len(shown(old))


@pytest.mark.parametrize("date", ["2027-03-09", "2027-03-16"])
@pytest.mark.parametrize(
    ("event", "record", "calendar"),
    [
        ("reopened.xlsx", "reopened.xlsx", "reopened.ics"),
        ("problem.json", "Plan-again", "plan.ics"),
    ],
)
def test_a_record_of_1_2_that_has_its_date_can_be_postponed(
    tmp_path, date, event, record, calendar
):
    previous = SAVED / record
    if record == "Plan-again":
        previous = pickle.loads((DATA / "pickles-3" / "Plan-again.pickle").read_bytes())
    write(solve(read(SAVED / event, date=date), previous=previous, effort=0), tmp_path / "new.ics")
    old, new = (entries(k.read_bytes()) for k in (SAVED / calendar, tmp_path / "new.ics"))
    require_update(old, new)
    assert {str(entry[1].date()) for entry in shown(new)} == {date}


@FORMS
def test_a_record_of_1_1_serves(run, form):
    examples = DATA.parents[1] / "examples"
    options = ["--machines", examples / "clinic-machines.csv", "--start=8:00", "--effort=0"]
    options += ["--jobs", examples / "clinic-people.csv", "--previous", DATA / f"clinic-1.1.{form}"]
    assert NOBODY in run("solve", examples / "clinic.csv", *options).out


@FORMS
def test_a_record_of_1_0_serves(form):
    problem = read(DATA / "saved-1.0" / "problem.json", interruptible=False)
    assert solve(problem, previous=DATA / "saved-1.0" / f"plan.{form}", effort=0).changes == ()


def refusal(run, file, previous, visits=VISITS, hosts=HOSTS):
    tables = [file(visits, "visits.csv"), "--machines", file(hosts, "hosts.csv")]
    result = run("solve", *tables, *EVENING, "--previous", previous, "--effort=0")
    assert (result.code, result.out) == (2, ""), result
    [message] = [line for line in result.err.splitlines() if "note" not in line[:16]]
    assert "Error" not in message
    return message


@FULL_FORMS
@pytest.mark.parametrize("share", [0.3, 0.97])
def test_a_record_that_is_cut_short_is_refused(send, run, file, form, share):
    data = send().path(form).read_bytes()
    assert "cut" in refusal(run, file, file(data[: int(len(data) * share)], f"cut.{form}"))


@FORMS
@pytest.mark.parametrize("hosts", [("Yew", "Fir"), ("Oak", "Elm")])
def test_the_record_of_another_event_is_refused(send, run, file, form, hosts):
    visits = "Parent,Teacher\nXi,{}\nYo,{}\n".format(*hosts)
    terms = "Teacher,Duration\n{},10\n{},10\n".format(*hosts)
    assert "another event" in refusal(run, file, send().path(form), visits, terms)


@pytest.mark.parametrize(
    ("line", "key", "value", "cause"),
    [
        (0, "version", 2, "later release"),
        (0, "revision", "one", "damaged"),
        (0, "rented", [1], "damaged"),
        (0, "entries", 4, "damaged"),
        (1, "key", 7, "damaged"),
        (-1, "id", 1, "damaged"),
        (-1, "machines", "Oak", "damaged"),
        (-1, "start", -1, "damaged"),
        (-1, "date", "2027-02-30", "damaged"),
        (-1, "state", "lost", "damaged"),
        (-1, "uid", "two\r\nlines", "damaged"),
    ],
)
def test_a_damaged_record_is_refused(run, file, line, key, value, cause):
    document = json.loads((DATA / "saved-1.3" / "plan.json").read_bytes())
    document["record"][line][key] = value
    assert cause in refusal(run, file, file(json.dumps(document), "damaged.json"))


@pytest.mark.parametrize("cell", [None, 12, "{", "[]"])
def test_a_damaged_sheet_record_is_refused(run, file, tmp_path, cell):
    book = openpyxl.load_workbook(DATA / "saved-1.3" / "plan.xlsx")
    book["Record"].cell(book["Record"].max_row - 1, 1).value = cell
    book.save(tmp_path / "damaged.xlsx")
    assert "damaged" in refusal(run, file, tmp_path / "damaged.xlsx")


@pytest.mark.parametrize("form", ["json", "xlsx", "csv", "pickle"])
def test_the_records_of_1_3(tmp_path, form):
    """They are of revision 1, in which Bo's visit is cancelled. Since then Ann has a new name."""
    saved = DATA / "saved-1.3"
    previous = saved / f"plan.{form}"
    if form == "pickle":
        previous = pickle.loads(previous.read_bytes())
    with catch_warnings(action="ignore"):
        plan = solve(read(saved / "problem.json"), previous=previous, effort=0)
    write(plan, tmp_path / "new.ics")
    old, new = (entries(k.read_bytes()) for k in (saved / "plan.ics", tmp_path / "new.ics"))
    assert plan.changes == ()
    assert new.keys() == {uid for uid, k in old.items() if form != "csv" or not k.is_cancelled}
    require_update(old, new)

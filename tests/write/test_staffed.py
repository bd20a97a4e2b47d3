"""Every output of a plan with pools, labels, rests and days."""

import csv
import json
import re
from datetime import datetime
from html import unescape

import openpyxl
import pytest
from matplotlib.figure import Figure

from openshop import (
    InfeasibleError,
    InputError,
    Problem,
    Visit,
    check,
    plot_jobs,
    plot_machines,
    solve,
    write,
)
from openshop._analysis.findings import Findings, Trial
from openshop._model.solution import Gap, Reason
from openshop._problem import instance_of
from openshop._write.outputs import PlanOutputs
from openshop._write.summary import Summary
from tests.support import AWKWARD_NAMES
from tests.write.staffed import RESTS, VISITS, by_hand, interview_plan, interviews
from tests.write.test_charts import bars, lanes


def outputs(plan):
    return PlanOutputs(plan, Findings(), instance_of(plan.problem).clock)


def text_of(plan, form):
    return b"".join(outputs(plan).chunks(form)).decode("utf-8-sig")


def facts(plan):
    return dict(outputs(plan).summary.facts)


def test_the_plan_of_these_tests_is_valid():
    assert check(interviews(), interview_plan())


def test_json_has_the_visits_and_the_rests():
    saved = json.loads(text_of(interview_plan(), "json"))
    assert (saved["format"], saved["days"]) == ("openshop-plan/2", ["2027-03-09", "2027-03-11"])
    assert [k["machines"] for k in saved["visits"]] == [
        ["Fay", "Eve", "Room"],
        ["Gus"],
        ["Eve"],
        ["Room"],
    ]
    assert saved["visits"][-1] == {
        "visit": 4,
        "job": "Bo",
        "about": "Tour",
        "machines": ["Room"],
        "start": 70,
        "duration": 10,
        "starts_at": "2027-03-11T16:10:00",
        "ends_at": "2027-03-11T16:20:00",
    }
    rests = [(k["job"], k["machine"], k["copy"], k["duration"]) for k in saved["rests"]]
    assert rests == [(None, "Eve", 1, 15), ("Ann", None, None, 10)]
    assert [k["visit"] for k in saved["segments"]] == [1, 1, 1, 3, 2, 4]


def test_a_plan_that_uses_nothing_new_keeps_its_format():
    plan = solve(Problem({"Ann": {"MRI": 2}}, interruptible=False))
    saved = json.loads(text_of(plan, "json"))
    assert (saved["format"], "rests" in saved) == ("openshop-plan/1", False)
    assert saved["visits"] == [
        {"visit": 1, "job": "Ann", "about": None, "machines": ["MRI"], "start": 0, "duration": 2}
    ]
    assert text_of(plan, "csv") == "job,machine,copy,start,duration\nAnn,MRI,1,0,2\n"


def test_json_says_which_request_is_left_out():
    visits = [Visit("Ann", "Tutors", 5, about=child, rank=1) for child in ("Cy", "Di")]
    problem = Problem(visits=visits, pools={"Tutors": ["Eve"]}, end=5)
    saved = json.loads(text_of(by_hand(problem, {0: (0, ["Eve"])}, left_out=[(1, "full")]), "json"))
    [request] = saved["left_out"]
    assert (request["visit"], request["about"], request["needs"]) == (2, "Di", ["Tutors"])
    assert saved["granted"] == [1]


def test_csv_has_a_row_for_each_machine_and_each_rest():
    lines = text_of(interview_plan(), "csv").splitlines()
    assert [line.rpartition(",")[0] for line in lines] == [
        "job,machine,copy,start,duration,clock_start,clock_end,visit,about,date",
        "Ann,Fay,1,0,30,day 1 16:00,day 1 16:30,1,Design,2027-03-09",
        "Ann,Eve,1,0,30,day 1 16:00,day 1 16:30,1,Design,2027-03-09",
        "Ann,Room,1,0,30,day 1 16:00,day 1 16:30,1,Design,2027-03-09",
        "Bo,Gus,1,5,20,day 1 16:05,day 1 16:25,3,,2027-03-09",
        "Ann,Eve,1,45,10,day 1 16:45,day 1 16:55,2,Terms,2027-03-09",
        "Bo,Room,1,70,10,day 2 16:10,day 2 16:20,4,Tour,2027-03-11",
        ",Eve,1,30,15,day 1 16:30,day 1 16:45,rest,,2027-03-09",
        "Ann,,,30,10,day 1 16:30,day 1 16:40,rest,,2027-03-09",
    ]


def test_a_label_beyond_ascii_marks_the_csv_for_excel():
    plan = by_hand(Problem(visits=[Visit("Ann", "Eve", 1, about="Zoë")]), {0: (0, ["Eve"])})
    assert b"".join(outputs(plan).chunks("csv")).startswith(b"\xef\xbb\xbf")


def test_the_workbook_has_labels_dates_and_rests(tmp_path):
    outputs(interview_plan()).save(tmp_path / "plan.xlsx", "xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")

    def column(sheet, heading):
        headings, *rows = book[sheet].values
        return [row[headings.index(heading)] for row in rows]

    assert column("By job", "Machine") == ["Fay", "Eve", "Room", "Eve", "Gus", "Room"]
    assert column("By job", "Visit") == [1, 1, 1, 2, 3, 4]
    assert column("By job", "With")[:2] == ["Eve and Room", "Fay and Room"]
    assert [column("By job", k)[-1] for k in ("About", "Day")] == ["Tour", 2]
    assert column("By job", "Date")[-1] == datetime(2027, 3, 11)
    assert (column("Rests", "Job"), column("Rests", "Machine")) == ([None, "Ann"], ["Eve", None])
    assert list(dict.fromkeys(column("Grid", "Eve"))) == [
        "Ann (Design)",
        "rest",
        "Ann (Terms)",
        None,
    ]


def test_the_text_has_one_line_for_a_visit():
    text = re.sub(" +", " ", text_of(interview_plan(), "text"))
    assert text.startswith("Finish at 16:20 on Thu 11 March. ")
    assert (
        "Ann Tue 9 March 16:00 16:30 Fay, Eve and Room (Design)\n"
        " Tue 9 March 16:30 16:40 rest\n"
        " Tue 9 March 16:45 16:55 Eve (Terms)\n"
        "Bo Tue 9 March 16:05 16:25 Gus\n"
        " Thu 11 March 16:10 16:20 Room (Tour)\n"
    ) in text
    assert "\nEve Tue 9 March 16:30 16:45\n" in text


def test_somebody_arrives_and_leaves_on_each_day():
    text = re.sub(" +", " ", text_of(interview_plan(), "text"))
    assert (
        "Ann Tue 9 March 16:00 16:55 5 min\n"
        "Bo Tue 9 March 16:05 16:25 0 min\n"
        "Bo Thu 11 March 16:10 16:20 0 min\n"
    ) in text
    rules = facts(interview_plan())["Rules"]
    assert "Days: Tue 9 March 16:00-17:00 and Thu 11 March 16:00-17:00." in rules
    assert "End" not in rules


def test_a_rest_outside_the_hours_is_saved_but_not_shown():
    plan = interview_plan(machine_hours={"Eve": [(0, 30), (45, 60)]})
    assert len(json.loads(text_of(plan, "json"))["rests"]) == 2
    assert re.findall("Rest for (\\w+)", text_of(plan, "ics")) == ["Ann"]


def test_the_report_has_cards_lists_and_tips():
    html = text_of(interview_plan(), "html")
    words = " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())
    assert "16:00 – 16:30 Fay, Eve, Room Design 16:30 – 16:40 Rest 16:45" in words
    assert "Ann Design, with Fay and Room 16:30 – 16:45 Rest 16:45 – 16:55 Ann Terms" in words
    assert "Thu 11 March 2027 Arrive 16:10 Leave 16:20 16:10 – 16:20 Room Tour" in words
    by_machine, by_job = (re.findall("<title>(.*?)<", k) for k in html.split("<svg")[1:])
    assert (len(by_machine), len(by_job)) == (6, 4)
    assert by_job[1] == by_machine[3] == "Bo: Gus, from Tue 9 March 16:05 to 16:25"


def test_a_visit_is_one_bar_for_its_job_and_one_for_each_machine():
    plan = interview_plan()
    ax = plot_jobs(plan, Figure().add_subplot())
    assert bars(ax) == [(0, 0, 30), (0, 45, 10), (1, 5, 20), (1, 70, 10)]
    assert bars(ax, 1) == [(0, 30, 10)]
    assert "Fay, Eve, Room" in [label.get_text() for label in ax.texts]
    ticks = {tick.get_position()[0]: tick.get_text() for tick in ax.get_xticklabels()}
    assert (ticks[0], ticks[60], ticks[70]) == (
        "16:00\nTue 9 March",
        "16:00\nThu 11 March",
        "16:10",
    )
    ax = plot_machines(plan, Figure().add_subplot())
    assert (len(bars(ax)), bars(ax, 1)) == (6, [(lanes(ax).index("Eve"), 30, 15)])


def test_few_labels_give_the_colours_where_there_are_many_names():
    visits = [Visit(f"P{k}", "Desk", 1, about="Odd" if k % 2 else "Even") for k in range(11)]
    plan = by_hand(Problem(visits=visits), {k: (10 - k, ["Desk"]) for k in range(11)})
    ax = plot_machines(plan, Figure().add_subplot())
    assert [k.get_text() for k in ax.get_legend().texts] == ["Even", "Odd"]
    colours = list(map(tuple, ax.collections[0].get_facecolors()))
    assert len(set(colours[::2])) == len(set(colours[1::2])) == 1 < len(set(colours))


def test_the_summary_has_days_loads_and_waiting():
    said = facts(interview_plan())
    assert said["Days"] == (
        "3 visits on Tue 9 March and 1 visit on Thu 11 March. "
        "1 person comes on more than one day: Bo."
    )
    assert said["Loads"] == "Engineers: 20 to 40 minutes each."
    assert said["Waiting"].startswith("Ann waits the longest between visits, 5 minutes in all.")
    one_day = by_hand(interviews(), VISITS | {3: (30, ["Room"])}, RESTS)
    assert facts(one_day)["Days"].endswith("Nobody comes on more than one day.")


def test_of_many_pools_the_least_even_are_named():
    pools = {f"Pool {k}": [f"a{k}", f"b{k}"] for k in range(10)}
    problem = Problem(visits=[Visit(f"j{k}", f"Pool {k}", k + 1) for k in range(10)], pools=pools)
    loads = facts(by_hand(problem, {k: (0, [f"a{k}"]) for k in range(10)}))["Loads"]
    assert loads.startswith("Pool 2: 0 to 3 time units each. Pool 3")
    assert loads.endswith("These are the least even of 10 pools.")


def test_gaps_leave_out_rests_changeover_and_nights():
    assert facts(interview_plan(compact=["Eve", "Room"]))["Gaps"].startswith("There are no gaps")
    later = VISITS | {1: (50, ["Eve"])}
    plan = by_hand(interviews(compact=["Eve"], changeover={"Eve": 2}), later, RESTS)
    assert facts(plan)["Gaps"] == "Eve is idle between visits for 3 minutes in all."


def test_a_machine_with_too_few_visitors_is_named():
    plan = interview_plan(min_visitors={"Gus": 5, "Eve": 2})
    assert plan.shortfall == 4
    assert facts(plan)["Minimum"] == "There are too few visitors for Gus (1 of 5)."


@pytest.mark.parametrize(("owned", "is_blamed"), [({"Eve": 0}, False), ({"Room": 0}, True)])
def test_a_member_that_is_only_for_rent_is_not_needed(owned, is_blamed):
    problem = interviews(copies=owned, prices=dict.fromkeys(owned, 1), budget=1)
    plan = by_hand(problem, VISITS, RESTS, rented=problem.rentable)
    summary = Summary(outputs(plan).summary.view, Findings(unrented=Trial(None, False)))
    assert ("is not owned" in dict(summary.facts)["Without renting"]) == is_blamed


def test_the_proofs_of_a_pool_and_a_clique():
    visits = [Visit(name, ["Tutors", "Tutors"], 5) for name in ("Ann", "Bo")]
    problem = Problem(visits=visits, pools={"Tutors": ["Eve", "Fay"]}, start="9:00")
    starts = {0: (0, ["Eve", "Fay"]), 1: (5, ["Eve", "Fay"])}
    steps = instance_of(problem).steps

    def proof(reason):
        return str(by_hand(problem, starts, lower_bound=steps(10), reason=reason).proof)

    assert proof(Reason("pool", work=steps(20), copies=2, pools=(0,))).startswith(
        "The members of Tutors are needed for 20 minutes in all. With at most 2 of them booked"
    )
    assert proof(Reason("clique", work=steps(10))).endswith("They take 10 minutes in all.")


def test_a_date_names_the_days_of_a_matrix_too():
    terms = {"start": "23:00", "date": "2027-12-31", "interruptible": False}
    text = text_of(solve(Problem({"Ann": {"MRI": 60, "Lab": 60}}, **terms)), "text")
    assert text.startswith("Finish at 01:00 on Sat 1 January")
    assert re.search("Fri 31 December 23:00 +24:00", text)


def test_labels_stay_text(tmp_path):
    visits = [Visit("Ann", "Desk", 1, about=name) for name in AWKWARD_NAMES]
    plan = by_hand(Problem(visits=visits), {k: (k, ["Desk"]) for k in range(len(visits))})
    labels = [visit.about for visit in plan.visits]
    assert [k["about"] for k in json.loads(text_of(plan, "json"))["visits"]] == labels
    cells = [row["about"] for row in csv.DictReader(text_of(plan, "csv").splitlines(True))]
    assert not any(cell.startswith(("=", "+", "@")) for cell in cells)
    assert "\x1b" not in text_of(plan, "text")
    assert text_of(plan, "html").count("<script") == 1
    outputs(plan).save(tmp_path / "plan.xlsx", "xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert "f" not in {cell.data_type for sheet in book for row in sheet for cell in row}


@pytest.mark.parametrize("form", ["text", "json", "csv", "html", "xlsx", "ics", "calendars"])
def test_a_plan_in_which_nothing_fits(form):
    problem = interviews(visits=[Visit("Ann", ["Engineers", "Room"], 90, rank=1)])
    assert b"".join(outputs(by_hand(problem, {}, RESTS, left_out=[(0, "hours")])).chunks(form))


def test_what_a_plan_with_days_cannot_be_written_as(tmp_path):
    with pytest.raises(InputError, match="lists its days"):
        write(interview_plan(), tmp_path / "plan.csv", start="9:00")
    with pytest.raises(InputError, match="can't hold listed visits"):
        write(interview_plan(), tmp_path / "plan.ans")


@pytest.mark.parametrize(
    ("job", "member", "start", "size"),
    [
        ("Ivy", "Ada", "9:00", "1 person and 1 host."),
        ("Project 1", "Ada", "9:00", "1 person and 1 host."),
        ("t1", "m1", "9:00", "1 job and 1 machine."),
        ("Ivy", "Ada", None, "1 job and 1 machine."),
    ],
)
def test_pools_with_a_clock_and_names_are_an_event(job, member, start, size):
    problem = Problem(visits=[Visit(job, "Any", 5)], pools={"Any": [member]}, start=start)
    assert outputs(by_hand(problem, {0: (0, [member])})).summary.view.size() == size


def test_a_machine_is_busy_against_the_time_for_which_it_is_there():
    plan = interview_plan(machine_hours={"Gus": [(0, 40)], "Eve": [(0, 40), (45, 55)]})
    shares = {usage.machine: usage.share for usage in outputs(plan).summary.view.usage()}
    assert shares == {"Room": 40 / 80, "Eve": 1, "Fay": 30 / 80, "Gus": 20 / 40}


@pytest.mark.parametrize(("start", "is_shown"), [(0, False), (20, True), (40, False)])
def test_a_job_is_shown_its_rest_only_during_its_stay(start, is_shown):
    problem = Problem(visits=[Visit("Jon", "Desk", 10)] * 2, job_rests={"Jon": [(10, 0, 60)]})
    plan = by_hand(problem, {0: (10, ["Desk"]), 1: (30, ["Desk"])}, [("Jon", start, 10)])
    assert ("<td>Rest</td>" in text_of(plan, "html")) == is_shown
    assert len(json.loads(text_of(plan, "json"))["rests"]) == 1


def test_a_chart_has_labels_whole_rests_and_no_needless_key():
    ax = plot_jobs(interview_plan(), Figure().add_subplot())
    keys = [k.get_text() for k in ax.get_legend().texts]
    assert keys == ["Design", "Terms", "No label", "Tour", "Rest"]
    assert "Fay, Eve, Room (Design)" in [label.forms[0] for label in ax.texts]
    visits = [Visit("Jon", ["Eve", "Oak"], 10), Visit("Kai", "Eve", 5)]
    problem = Problem(visits=visits, machine_rests={"Oak": [(20, 0, 60)]})
    plan = by_hand(problem, {0: (0, ["Eve", "Oak"]), 1: (10, ["Eve"])}, [("Oak", 10, 20)])
    assert plot_machines(plan, Figure().add_subplot()).get_xlim() == (0, 30)
    legend = plot_jobs(plan, Figure().add_subplot()).get_legend()
    assert [k.get_text() for k in legend.texts] == ["Eve"]


def test_the_waiting_list_has_a_column_for_the_label(tmp_path):
    visits = [Visit("Baker", "Ms Bay", 5, about=k, rank=at) for at, k in enumerate(["Cy", "Di"], 1)]
    plan = solve(Problem(visits=visits, end=5))
    assert re.search(r"Person +About +Rank.*\nMs Bay +Baker +Di +2", text_of(plan, "txt"))
    assert "<td>Ms Bay</td><td>Baker</td><td>Di</td>" in text_of(plan, "html")
    write(plan, tmp_path / "plan.xlsx")
    headings, row = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Waiting list"].values
    assert (headings[2], row[:3]) == ("About", ("Ms Bay", "Baker", "Di"))


def test_a_shared_value_is_said_once():
    rules = facts(interview_plan(changeover={"Engineers": 2}, max_visitors={"Engineers": 3}))
    assert "Changeover: 2 min at Eve, Fay and Gus." in rules["Rules"]
    assert "Most visitors: 3 for Eve, Fay and Gus." in rules["Rules"]


def test_the_gaps_of_several_are_added_up_by_name():
    plan = by_hand(interviews(compact=["Eve", "Room"]), VISITS | {1: (50, ["Eve"])}, RESTS)
    assert facts(plan)["Gaps"].endswith("The gaps of Room and Eve add up to 5 minutes.")


def test_the_ranks_that_are_proven_are_named():
    problem = Problem(visits=[Visit("Ann", "Eve", 5, rank=rank) for rank in (1, 2, 3)])
    visits = {at: (5 * at, ["Eve"]) for at in range(3)}
    plan = by_hand(problem, visits, gap=Gap(aim="rank", size=1, rank=3))
    said = "No plan fits more requests of rank 1 or 2, unless it fits fewer of a better rank, or"
    assert said in facts(plan)["Proven"]


def test_a_refusal_has_the_end_and_the_time_available():
    visits = [Visit(job, "Rooms", 30) for job in ("Ann", "Bo", "Cy")]
    problem = Problem(visits=visits, pools={"Rooms": ["Oak", "Elm"]}, start="9:00", end="9:40")
    with pytest.raises(InfeasibleError, match=r"at 09:40\. There is time for at most 80 minutes"):
        solve(problem)


def test_a_verdict_has_the_finish_by_the_clock():
    assert "; the finish is at Thu 11 March 16:20;" in check(interviews(), interview_plan()).message

"""Every released name, argument, flag and pickle keeps working. Add to this; never take away."""

import inspect
import io
import json
import pickle
import re
import time
from decimal import Decimal

import openpyxl
import pytest
from icalendar import Calendar
from matplotlib.figure import Figure

import openshop
from openshop._web.app import Page
from tests.support import DATA, EXAMPLES, PARTY

VISITS = {"Zoë": {"x": 1.5, "y": 1}, "Al": {"x": 2}}
RULES = {
    "job_hours": {"Zoë": [(1, None)]},
    "machine_hours": {"x": "9:00-9:30"},
    "changeover": {"x": 1},
    "travel": 0.5,
    "order": [("y", "x")],
    "start": "9:00",
    "breaks": ["17:00-9:00"],
}
FIELDS = {
    "Segment": ("job", "machine", "copy", "start", "duration"),
    "Proof": ("kind", "sentence", "job", "machine", "work", "copies", "cost"),
    "Point": ("cost", "makespan", "rented"),
    "Verdict": ("ok", "message"),
}
SAVED = DATA / "saved-1.2"  # plan.* answer problem.json, after previous.json, at 17:05.


def unpickled(name, version=1):
    value = pickle.loads((DATA / f"pickles-{version}" / f"{name}.pickle").read_bytes())
    assert isinstance(value, getattr(openshop, name.partition("-")[0]))
    return value


def test_the_names_of_1_0():
    names = """DeadlineError InputError Note OpenShopError Plan Point Problem Proof Segment Verdict
        check curve plot_curve plot_jobs plot_machines read solve write"""
    assert set(names.split()) <= set(openshop.__all__) <= set(dir(openshop))
    assert {name: getattr(openshop, name)._fields for name in FIELDS} == FIELDS
    assert issubclass(openshop.InputError, openshop.OpenShopError)
    assert issubclass(openshop.InputError, ValueError)
    assert issubclass(openshop.DeadlineError, openshop.OpenShopError)
    assert issubclass(openshop.Note, UserWarning)
    assert openshop.__version__ >= "1.0.0"


def test_the_pickles_of_1_0():
    problem, plan = unpickled("Problem"), unpickled("Plan")
    assert problem == plan.problem == openshop.Problem(VISITS, prices=3, budget=3)
    assert (plan.makespan, plan.rented, plan.cost, plan.deadline) == (2.5, (1, 0), 3, 3)
    assert openshop.check(problem, plan)
    assert unpickled("Segment") == plan.segments[0]
    sentence = "The work of Zoë alone takes 2.5."
    assert unpickled("Proof") == plan.proof._replace(sentence=sentence)
    assert unpickled("Point") == openshop.curve(problem)[1]
    assert unpickled("Verdict").ok
    assert unpickled("DeadlineError").earliest == Decimal("2.5")
    assert [str(unpickled(k)) for k in ("InputError", "OpenShopError", "Note")] == [
        "bad",
        "bad",
        "mind",
    ]


def test_the_pickles_of_1_1():
    problem, plan = unpickled("Problem", 2), unpickled("Plan", 2)
    assert problem == plan.problem == openshop.Problem(VISITS, prices=3, budget=3, **RULES)
    assert (plan.makespan, plan.lower_bound, plan.optimal, plan.waiting) == (4, 4, True, 0)
    assert openshop.check(problem, plan)
    assert not unpickled("Point", 2).optimal
    assert not unpickled("InfeasibleError", 2).proven


def test_the_arguments_of_1_0(file, tmp_path):
    terms = {"prices": (3, 7), "budget": 9, "copies": (1, 1), "rentable": (1, 0), "step": 1}
    terms |= {"jobs": ("a", "b"), "machines": ("x", "y")}
    problem = openshop.Problem(durations=[[3, 1], [3, 1]], **terms)
    assert {name: getattr(problem, name) for name in terms} == terms
    assert problem.durations == [(3, 1), (3, 1)]
    assert problem == openshop.read(
        path=file("Who;At;Ward;Time\na;x;n;3\na;y;n;0,5\nb;x;s;3\nb;y;s;1\n"),
        machines=file("Machine,Price,Copies,Rentable\nx,3,1,1\ny,7,1,0\n", "terms"),
        budget=9,
        format="long",
        select=1,
        step=1,
        columns=["Who", "At", "Time"],
        decimal="comma",
        encoding="cp1252",
    )
    plan = openshop.solve(problem=problem, deadline=5, effort=0.5, seed=3)
    assert (plan.makespan, plan.rented, plan.cost, plan.interruptions) == (4, (1, 0), 3, 0)
    assert (plan.problem, plan.deadline, plan.proof.kind) == (problem, 5, "job")
    assert str(plan.proof) == plan.proof.sentence
    assert openshop.check(problem=problem, plan=plan.segments, deadline=5).ok
    assert list(openshop.curve(problem=problem)) == [(0, 6, (0, 0)), (3, 4, (1, 0))]
    clock = {"start": "9:00", "breaks": ["9:02-9:10"]}
    openshop.write(plan=plan, path=tmp_path / "plan.json", **clock)
    assert json.loads((tmp_path / "plan.json").read_text("utf-8"))["clock_finish"] == "09:12"
    ax = Figure().add_subplot()
    assert openshop.plot_machines(plan=plan, ax=ax, **clock) is ax
    assert openshop.plot_jobs(plan=plan, ax=ax, **clock) is ax
    ax = Figure().add_subplot()
    assert openshop.plot_curve(problem=problem, ax=ax) is ax


def test_the_flags_of_1_0(run, file, tmp_path):
    table = file("Who,At,Ward,Time\na,x,n,3\nb,x,s,3\n")
    reading = ["--machines", file("Machine,Price\nx,3\n", "terms"), "--from", "long", "--select", 1]
    reading += ["--step", 1, "--columns", "1,2,4", "--decimal", "point", "--encoding", "utf-8"]
    search = ["--effort", 2, "--seed", 5, "--start", "9:00", "--break", "9:01-9:05"]
    plan, chart = tmp_path / "plan.json", tmp_path / "chart.svg"
    for goal in (["--budget", 3], ["--deadline", 4]):
        outputs = ["--to", "csv", "-o", plan, "--output", chart, "--chart", "jobs"]
        assert run("solve", table, *reading, *goal, *search, *outputs).code == 0
        assert run("check", table, plan, plan, *reading, *goal).code == 0
    assert run("curve", table, *reading, "--budget", 1, "--to", "json", "-o", chart).code == 0
    assert run("bundle").code == run("--version").code == run("solve", "--help").code == 0


@pytest.mark.parametrize("form", ["text", "contest", "json", "csv"])
def test_the_printed_formats_of_1_0(form, run):
    assert "20" in run("solve", DATA / "sample2.in", "--from", "contest", "--to", form).out


def test_the_saved_formats_of_1_0(run, tmp_path):
    extensions = ["txt", "json", "csv", "png", "svg", "pdf", "html", "xlsx", "ans", "out"]
    paths = [tmp_path / f"plan.{extension}" for extension in extensions]
    assert run("solve", PARTY[0], *(f"--output={path}" for path in paths)).code == 0
    assert all(path.stat().st_size for path in paths)


def test_the_arguments_and_flags_of_1_1(run, file, tmp_path):
    table = file("Room,Ann,Bo,Cy\nA,x,x,x\nB,x,,4\n")
    jobs = file("Name,From\nAnn,9:05\n", "people")
    reading = {"ignore": "Cy", "keep": "B", "duration": 5, "jobs": jobs}
    rules = {"changeover": 1, "travel": 2, "start": "9:00"}
    others = {"interruptible": False, "order": [("A", "B")], "breaks": ["12:00-13:00"]}
    problem = openshop.read(table, transpose=True, **reading, **rules, **others)
    assert (problem.job_hours, problem.machine_hours) == ({"Ann": ((5, None),)}, {})
    assert (problem.changeover, problem.travel, problem.order) == ((1, 1), 2, (("A", "B"),))
    assert not problem.interruptible
    assert (problem.start, problem.breaks) == ("9:00", ("12:00-13:00",))
    assert openshop.curve(problem, effort=1, seed=2)[0].optimal
    assert issubclass(openshop.DeadlineError, openshop.InfeasibleError)
    plan = openshop.solve(openshop.Problem([[2]]), rounds=True)
    assert list(plan.rounds) == [openshop.Round(start=0, duration=2, pairs=((0, 0),))]
    assert len(plan.to_numpy()) == len(plan.to_frame()) == 1
    assert run("solve", "--rounds", stdin="[[2]]").code == 0
    flags = [f"--{name}={value}" for name, value in (reading | rules).items()]
    flags += ["--transpose", "--no-interruptions", "--order=A,B", "--break=12:00-13:00"]
    assert run("solve", table, *flags, "-o", tmp_path / "plan.json").code == 0
    assert run("check", table, tmp_path / "plan.json", *flags).code == 0
    assert run("curve", table, *flags, "--effort=1", "--seed=2").code == 0


def test_the_names_of_1_1():
    assert {"InfeasibleError", "Round"} <= set(openshop.__all__)
    assert openshop.Round._fields == ("start", "duration", "pairs")
    assert issubclass(openshop.InfeasibleError, openshop.OpenShopError)
    plan = openshop.solve(openshop.Problem(VISITS, interruptible=False, **RULES))
    assert (plan.lower_bound, plan.optimal, plan.waiting) == (plan.makespan, True, 0)
    assert plan.to_numpy().dtype.names == tuple(plan.to_frame().columns) == FIELDS["Segment"]
    assert pickle.loads(pickle.dumps(plan)) == plan
    with pytest.raises(openshop.InfeasibleError) as caught:
        openshop.solve(openshop.Problem([[5]], job_hours={"1": [(0, 4)]}))
    assert caught.value.proven is True


def test_the_json_keys_of_1_1(file):
    problem = openshop.read(file(json.dumps({"durations": VISITS, "interruptible": False} | RULES)))
    assert problem == openshop.Problem(VISITS, **RULES)


@pytest.mark.parametrize("extension", ["json", "csv", "xlsx"])
def test_the_saved_plans_of_1_1(extension, run):
    tables = [EXAMPLES / "clinic.csv", DATA / f"clinic-1.1.{extension}", "--start", "8:00"]
    tables += ["--machines", EXAMPLES / "clinic-machines.csv"]
    assert run("check", *tables, "--jobs", EXAMPLES / "clinic-people.csv").code == 0


def test_the_pickles_of_1_2():
    plan = unpickled("Plan", 3)
    problem = openshop.Problem(
        VISITS, ranks=1, end=2, start="9:00", date="2027-03-09", travel_between=1
    )
    assert plan.problem == problem
    assert openshop.check(problem, plan)
    assert unpickled("LeftOut", 3) == plan.left_out[0]._replace(
        reason="x is full while Zoë is there"
    )
    assert unpickled("Change", 3) == plan.changes[0]


@pytest.mark.parametrize(
    ("name", "positional", "keywords"),
    [
        (
            "Problem",
            "durations",
            """prices budget copies rentable jobs machines step interruptible job_hours
            machine_hours changeover travel order start breaks ranks end min_visits max_visits
            max_visitors fixed places travel_between date""",
        ),
        (
            "read",
            "path",
            """machines budget format select step columns decimal encoding jobs ignore keep
            transpose duration interruptible changeover travel order start breaks roles ranks
            optional end min_visits max_visits max_visitors travel_between date""",
        ),
        ("solve", "problem", "deadline effort seed rounds previous now time_limit workers"),
        ("curve", "problem", "effort seed time_limit workers"),
        ("check", "problem plan", "deadline previous now"),
        ("write", "plan path", "start breaks"),
        ("plot_machines", "plan ax", "start breaks"),
        ("plot_jobs", "plan ax", "start breaks"),
        ("plot_curve", "problem ax", ""),
    ],
)
def test_the_signatures_of_1_2(name, positional, keywords):
    signature, first = inspect.signature(getattr(openshop, name)), positional.split()
    bound = signature.bind(*first, **{key: key for key in keywords.split()})
    assert bound.arguments == {key: key for key in [*first, *keywords.split()]}


def test_the_names_and_attributes_of_1_2():
    assert openshop.LeftOut._fields == ("job", "machine", "rank", "reason")
    assert openshop.Change._fields == ("job", "machine", "before", "after")
    terms = {
        "ranks": {"Zoë": {"x": 2}},
        "end": 60,
        "min_visits": (2, 1),
        "max_visits": (2, 1),
        "max_visitors": (2, 1),
        "fixed": {"Al": {"x": 0}},
        "places": ("North", "South"),
        "travel_between": 5,
    }
    problem = openshop.Problem(VISITS, start="9:00", date="2027-03-09", **terms)
    assert {name: getattr(problem, name) for name in terms} == terms
    assert problem.date.isoformat() == "2027-03-09"
    plan = openshop.solve(problem, time_limit=60, workers=1)
    assert (plan.granted, plan.shortfall, plan.left_out, plan.changes) == ((0, 1), 0, (), ())
    assert openshop.curve(problem, time_limit=60, workers=1)[0].makespan == plan.makespan


def test_the_flags_of_1_2(run, file, tmp_path):
    table = file("Who,A,B,Age\nAnn,1,2,7\nBo,2,1,8\n")
    flags = ["--ranks", "--optional", "--duration=10", "--role=Age=ignore", "--travel-between=5"]
    flags += ["--min-visits=1", "--max-visits=2", "--max-visitors=2"]
    flags += ["--start=9:00", "--end=10:00", "--date=2027-03-09"]
    search = ["--time-limit=60", "--workers=1"]
    first, second = tmp_path / "first.json", tmp_path / "second.json"
    calendars = ["-o", tmp_path / "plan.ics", "-o", tmp_path / "plan.zip"]
    again = ["--previous", first, "--now=9:05"]
    assert run("read", table, *flags, "--budget=0").code == 0
    assert run("solve", table, *flags, *search, "-o", first, *calendars).code == 0
    assert run("solve", table, *flags, *again, "-o", second).code == 0
    assert run("check", table, second, *flags, *again).code == 0
    assert run("curve", table, *flags, *search).code == 0
    assert {"--port", "--no-browser"} <= set(run("serve", "--help").out.split())


@pytest.mark.parametrize("extension", ["json", "csv", "xlsx"])
def test_the_saved_plans_of_1_2(extension, run):
    saved, problem = SAVED / f"plan.{extension}", SAVED / "problem.json"
    again = ["--previous", SAVED / "previous.json", "--now", "17:05"]
    assert run("check", problem, saved, *again).code == 0
    plan = json.loads(run("solve", problem, "--previous", saved, "--to", "json").out)
    assert (plan["changes"], plan["granted"], plan["revision"]) == ([], [5, 1], 2)


def test_a_pickle_of_1_2_that_was_planned_again():
    plan = unpickled("Plan-again", 3)
    assert plan.problem == openshop.read(SAVED / "problem.json")
    assert openshop.check(plan.problem, plan, previous=SAVED / "previous.json", now="17:05")
    assert plan.changes == ((1, 0, 10, 20), (3, 0, None, 10))
    assert [request[:3] for request in plan.left_out] == [(4, 0, 2)]
    assert (plan.granted, plan.shortfall, plan.optimal) == ((5, 1), 1, True)
    assert pickle.loads(pickle.dumps(plan)) == plan


def planned_again(path):
    problem = openshop.read(SAVED / "problem.json")
    openshop.write(openshop.solve(problem, previous=SAVED / "previous.json", now="17:05"), path)
    return path


def test_the_json_keys_of_1_2(tmp_path):
    old = json.loads((SAVED / "plan.json").read_bytes())
    new = json.loads(planned_again(tmp_path / "plan.json").read_bytes())
    assert old["format"] == new["format"] and old.keys() <= new.keys()
    for key in ("left_out", "changes", "dropped", "segments"):
        assert old[key][0].keys() <= new[key][0].keys()


def test_the_csv_columns_of_1_2(tmp_path):
    old = (SAVED / "plan.csv").read_bytes().splitlines()[0]
    assert planned_again(tmp_path / "plan.csv").read_bytes().startswith(old)


def test_the_sheets_and_headings_of_1_2(tmp_path):
    """The other sheets are headed with the table's own words."""
    old = openpyxl.load_workbook(SAVED / "plan.xlsx")
    new = openpyxl.load_workbook(planned_again(tmp_path / "plan.xlsx"))
    assert set(old.sheetnames) <= set(new.sheetnames)
    for name in ("By job", "By machine", "Grid"):
        headings = next(old[name].values)
        assert next(new[name].values)[: len(headings)] == headings


def test_the_calendar_uids_of_1_2(tmp_path):
    def entries(path):
        events = Calendar.from_ical(path.read_bytes()).walk("VEVENT")
        return {(k["uid"], k["sequence"]) for k in events}

    assert entries(planned_again(tmp_path / "plan.ics")) == entries(SAVED / "plan.ics")


class Visitor:
    """Uses the page by its addresses and forms alone."""

    def __init__(self, client, **form):
        self.client = client
        self.base = client.post("/new", data=form).location.removesuffix("/plan")

    def get(self, path):
        while not self.client.get(f"{self.base}/progress").json["done"]:
            time.sleep(0.05)
        response = self.client.get(f"{self.base}/{path}")
        assert response.status_code == 200
        return response

    def version(self):
        return re.search(r'name="version" value="(\d+)"', self.get("setup").text)[1]

    def post(self, step, **form):
        form["version"] = self.version()
        assert self.client.post(f"{self.base}/{step}", data=form).status_code == 303
        assert self.version() != form["version"], f"{step} changed nothing"


@pytest.fixture
def client():
    page = Page()
    yield page.app.test_client()
    page.close()


def test_the_routes_of_1_2(client):
    for path in ("/", "/new", "/report.css"):
        assert client.get(path).status_code == 200
    visitor = Visitor(client, cells="Name,Oak,Elm\nAnn,10,10\nBo,10,5\n")
    visitor.post("table", kind="machines", cells="Machine,Copies\nOak,2\n")
    visitor.post("remove_table", kind="machines")
    visitor.post("role", kind="visits", column="3", role="ignore")
    visitor.post("forget_roles")
    visitor.post("settings", start="9:00", date="2027-03-09")
    visitor.post("answer", name="end", value="10:00")
    visitor.post("plan")
    visitor.post("edit", action="fix", job="Ann", machine="Oak", value="9:30")
    visitor.post("remove_edit", index="0")
    visitor.post("undo")
    visitor.post("again", now="")
    visitor.post("longer", seconds="30")
    assert client.post(f"{visitor.base}/stop").status_code == 303
    for screen in ("setup", "plan", "cards"):
        assert "Ann" in visitor.get(screen).text
    for extension in ("xlsx", "html", "csv", "ics", "zip"):
        assert (
            f".{extension}" in visitor.get(f"download/{extension}").headers["Content-Disposition"]
        )


def test_the_workbook_of_the_page_of_1_2(client, run, file):
    """It has the tables, the settings, an edit of each kind, and a plan."""
    saved = SAVED / "page.xlsx"
    problem = openshop.read(saved)
    assert (problem.fixed, problem.end) == ({"Amal Haddad": {"Mr Bose": 90}}, 120)
    assert problem.job_hours["Dina Petrova"] == ((60, 120),)
    assert "Mr Ivers" not in problem.ranks["Carlos Ruiz"]
    assert not any("Ms Clarke" in ranks for ranks in problem.ranks.values())
    assert run("check", saved, saved).code == 0
    visitor = Visitor(client, file=(io.BytesIO(saved.read_bytes()), "page.xlsx"))
    reopened = file(visitor.get("download/xlsx").data, "reopened.xlsx")
    assert openshop.read(reopened) == problem
    assert openshop.solve(problem, previous=saved).changes == ()
    old, new = (openpyxl.load_workbook(path)["By job"].values for path in (saved, reopened))
    assert {row[:9] for row in old} == {row[:9] for row in new}


def staffed_problem():
    """It uses every argument and field that came with version 3 of the pickle."""
    return openshop.Problem(
        visits=[
            openshop.Visit("Zoë", ["Judges", "Hall"], 7.5, about="Talk", rank=2, hours="Thu"),
            openshop.Visit(job="Al", needs="Judges", duration=10, at="day 1 16:30"),
        ],
        pools={"Judges": ["Ada", "Ben"]},
        each_time={"Judges": "different"},
        never={"Al": ["Ada"]},
        job_rests={"Zoë": [(5, 0, 20)]},
        machine_rests={"Ada": [(15, "17:00", "18:00")]},
        min_visitors={"Ben": 1},
        compact=["Ben"],
        days=["2027-03-09 16:00-19:30", "2027-03-11 16:00-19:30"],
        max_days=1,
    )


def test_the_pickles_of_listed_visits():
    problem = unpickled("Problem", 4)
    assert problem == staffed_problem()
    assert unpickled("Visit", 4) == problem.visits[0]
    assert openshop.Visit._fields == ("job", "needs", "duration", "about", "rank", "at", "hours")
    assert unpickled("Problem-matrix", 4) == openshop.Problem(
        VISITS, days=problem.days, compact=True
    )

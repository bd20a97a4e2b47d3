"""The library in a notebook: frames in and out, what is shown, warnings and help."""

import inspect
import pickle
import pydoc
import re
import warnings
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import openshop
from openshop import InputError, Note, Problem, Visit, check, curve, read, solve, write
from openshop._problem import reading_of
from tests.support import EXAMPLES, party

KINDS = pytest.mark.parametrize(
    "kind", [lambda frame: frame, pl.from_pandas, pa.Table.from_pandas], ids=["pd", "pl", "pa"]
)
PAIRS = pd.DataFrame({"Parent": ["Ann", "Ann", "Bo"], "Teacher": ["Oak", "Elm", "Oak"]})


@KINDS
@pytest.mark.parametrize(
    ("tables", "options"),
    [
        ({"path": "party", "machines": "party-machines"}, {"budget": 70}),
        ({"path": "party"}, {"transpose": True}),
        ({"path": "party"}, {"ignore": ["Karaoke", "Omar"]}),
        ({"path": "parents-evening"}, {"duration": 10}),
        ({"path": "signup", "machines": "signup-teachers"}, {"duration": 10, "start": "17:00"}),
        (
            {"path": "clinic", "machines": "clinic-machines", "jobs": "clinic-people"},
            {"start": "8:00"},
        ),
    ],
)
def test_frames_are_read_as_their_files(kind, tables, options):
    files = {name: EXAMPLES / f"{stem}.csv" for name, stem in tables.items()}
    frames = {name: kind(pd.read_csv(path)) for name, path in files.items()}
    expected = read(**files, **options)
    for given in (frames, frames | {"path": files["path"]}, files | {"path": frames["path"]}):
        problem = read(**given, **options)
        assert (problem, problem.job_details) == (expected, expected.job_details)
        assert reading_of(problem).rooms == reading_of(expected).rooms


@pytest.mark.parametrize("name", ["school", "fair"])
def test_the_sheets_of_a_workbook_as_frames(name, tmp_path):
    sheets = pd.read_excel(EXAMPLES / f"{name}.xlsx", sheet_name=None, engine="calamine")
    del sheets["Settings"]
    whole = read(EXAMPLES / f"{name}.xlsx")
    options = {"days": whole.days} if whole.days else {"start": whole.start}
    keys = {"Machines": "machines", "People": "jobs"}
    frames = {keys.get(sheet, "path"): frame for sheet, frame in sheets.items()}
    files = {key: tmp_path / f"{key}.csv" for key in frames}
    for key, frame in frames.items():
        frame.to_csv(files[key], index=False)
    assert read(**frames, duration=10, **options) == read(**files, duration=10, **options)


def test_an_index_names_the_rows_and_empty_ones_are_skipped():
    hosts = pd.DataFrame({"Price": [3, 7.5]}, pd.Index(["Oak", "Elm"], name="Teacher"))
    visits = PAIRS.reindex([0, 9, 1, 2]).assign(**{"Unnamed: 2": np.nan})
    problem = read(visits, machines=hosts, duration=10)
    assert problem == Problem({"Ann": {"Oak": 10, "Elm": 10}, "Bo": {"Oak": 10}}, prices=[3, 7.5])


def test_a_frame_of_bare_numbers():
    frame = pd.DataFrame([[1, 2, 3], [4, 5, 9]])
    assert read(frame) == Problem(frame)
    assert read(frame, transpose=True).durations == [(1, 4), (2, 5), (3, 9)]


@KINDS
def test_an_error_names_the_frame_the_row_and_the_column(kind):
    hosts = kind(pd.DataFrame({"Teacher": ["Oak", "Elm"], "Price": [3, -7]}))
    with pytest.raises(InputError, match="the machines frame: row '1', column 'Price': "):
        read(kind(PAIRS), machines=hosts, duration=10)
    grid = kind(pd.DataFrame({"Name": ["Ann", "Bo"], "Oak": [5, 6], "Elm": [1, -2]}))
    with pytest.raises(InputError, match="the frame: row '1', column 'Elm': "):
        read(grid)
    with pytest.raises(InputError, match="column 'Elm', row 'Bo': "):
        read(grid, transpose=True)


def test_the_advice_for_a_frame_works():
    with pytest.raises(InputError) as caught:
        Problem(PAIRS)
    [advice] = re.findall(r"read\(frame, .*?\)", str(caught.value))
    assert eval(advice, {"read": read, "frame": PAIRS}).jobs == ("Ann", "Bo")


@KINDS
@pytest.mark.parametrize("of_visits", [False, True])
@pytest.mark.parametrize("name", ["school.xlsx", "interviews.json", "party.csv"])
def test_a_frame_is_a_previous_plan(kind, of_visits, name):
    problem = party().replace(changeover=5) if name == "party.csv" else read(EXAMPLES / name)
    plan = solve(problem, effort=0, seed=5)
    frame = kind((plan.visits if of_visits else plan).to_frame())
    again = solve(problem, previous=frame, effort=0)
    assert not again.changes and set(again.segments) == set(plan.segments)
    assert not of_visits or set(again.visits) == set(plan.visits)
    assert check(problem, again, previous=frame)


def test_segments_dont_tell_siblings_apart():
    problem = Problem(visits=[Visit("Ann", "Oak", 5, child) for child in ("Cy", "Di")])
    with pytest.warns(Note, match="visits of 'Ann'.*may change places"):
        solve(problem, previous=solve(problem).to_frame())


def test_a_frame_of_visits_keeps_its_clock_times():
    problem = read(PAIRS, duration=10, start="17:00", date="2027-03-09", interruptible=False)
    plan = solve(problem)
    again = solve(problem.replace(start="16:30"), previous=plan.visits.to_frame())
    assert {k.starts_at for k in again.visits} == {k.starts_at for k in plan.visits}


def test_a_saved_plan_that_pandas_has_read(tmp_path):
    problem = party().replace(interruptible=False)
    write(plan := solve(problem), tmp_path / "plan.csv")
    again = solve(problem, previous=pd.read_csv(tmp_path / "plan.csv"))
    assert not again.changes and again.rented == plan.rented


def test_a_wrong_previous_frame_is_refused():
    problem = read(PAIRS, duration=10, interruptible=False)
    with pytest.raises(InputError, match="previous: a frame needs the columns job, machine"):
        solve(problem, previous=PAIRS)
    with pytest.raises(InputError, match="row 1, column 'start': it is empty"):
        solve(problem, previous=solve(problem).to_frame().assign(start=[0, None, 10]))


def test_the_curve_as_a_frame():
    points = curve(Problem([[3, 1], [3, 1]], prices=[2.5, 7], machines=["Oak", "Elm"]))
    assert points.to_frame().to_dict("list") == {
        "cost": [0, 2.5],
        "makespan": [6, 4],
        "rented": [{}, {"Oak": 1}],
        "optimal": [True, True],
    }
    assert pickle.loads(pickle.dumps(points)) == list(points)


@pytest.mark.parametrize("in_rounds", [False, True])
@pytest.mark.parametrize("unit", [1, 0.5, 0])
def test_the_rounds_as_a_frame(in_rounds, unit):
    problem = Problem(unit * np.random.default_rng(1).integers(0, 9, (6, 5)))
    rounds = solve(problem, rounds=in_rounds).rounds
    assert list(rounds.to_frame().itertuples(index=False)) == [
        (at, k.start, k.duration, problem.jobs[job], problem.machines[machine])
        for at, k in enumerate(rounds)
        for job, machine in k.pairs
    ]


class Shown(HTMLParser):
    def __init__(self, value):
        super().__init__()
        self.tags, self.text, self.html = [], "", value._repr_html_()
        self.feed(self.html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("is_listed", [False, True])
def test_names_stay_text_and_times_are_by_the_clock(is_listed):
    job, host = "<script>$x$", "<b>&amp;"
    work = {"durations": {job: {host: 30}, "Bo": {host: 30}}}
    if is_listed:
        work = {"visits": [Visit(job, host, 30, "<i>"), Visit("Bo", host, 30)]}
    problem = Problem(**work, prices=5, start="9:00", title="<u>")
    pages = [Shown(value) for value in (problem, solve(problem), curve(problem))]
    for page in pages:
        assert {"script", "b", "i", "u"}.isdisjoint(page.tags) and host in page.text
    assert job in pages[0].text and job in pages[1].text and "09:00" in pages[0].text
    assert all("10:00" in page.text and "svg" in page.tags for page in pages[1:])


def test_an_empty_plan_is_shown():
    assert "nothing to do" in Shown(solve(Problem([[0]]))).text
    assert "svg" in Shown(curve(Problem([[0]]))).tags


def test_what_is_shown_stays_small():
    rows = np.random.default_rng(1).integers(1, 99, (150, 60))
    problem = Problem(rows, prices=range(1, 61), rentable=5, jobs=[f"{k:0999}" for k in range(150)])
    plan, points = solve(problem, effort=0), curve(problem)
    assert all(len(value._repr_html_()) < 100_000 for value in (problem, plan, points))
    assert "140 more rows" in Shown(problem).text
    crowd = solve(Problem(rows[:, :5], ranks=1, end=300), effort=0)
    listed = Problem(visits=[Visit(k, "Oak", 5) for k in range(99)])
    sequences = plan.rounds, plan.segments, points, crowd.visits, crowd.left_out, listed.visits
    assert all(len(repr(each)) < 1100 and " more" in repr(each) for each in sequences)


def test_printing_gives_the_rounds_and_the_clock():
    plan = solve(Problem([[5, 2], [2, 5]], start="9:00", breaks=["9:05-9:15"]), rounds=True)
    assert str(plan).startswith(f"Finish at 09:17, in {len(plan.rounds)} rounds")


def test_a_note_points_at_the_callers_line(file):
    wishes, grid = Problem([[7]], ranks=1), Problem([[7]])
    first, path = solve(grid), file("Name,Oak\nAnn,7\n")
    for call in (
        lambda: Problem([[7]], step=5),
        lambda: grid.replace(step=5),
        lambda: read(path, step=5),
        lambda: read(PAIRS, duration=7, step=5),
        lambda: solve(wishes, deadline=9),
        lambda: curve(wishes),
        lambda: check(grid, first, previous=first),
    ):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", Note)
            call()
        assert {(k.filename, k.lineno) for k in caught} == {
            (__file__, call.__code__.co_firstlineno)
        }


@pytest.mark.parametrize("name", ["Problem", "read", "solve", "check"])
def test_help_has_short_lines_and_the_signature_keeps_its_types(name):
    public = getattr(openshop, name)
    text = pydoc.render_doc(public, renderer=pydoc.plaintext)
    assert max(map(len, text.splitlines())) < 120 and "SupportsFloat" not in text
    function = public.__init__ if name == "Problem" else public
    for parameter in inspect.signature(public).parameters.values():
        assert parameter.annotation == function.__annotations__[parameter.name]

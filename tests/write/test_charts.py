"""What the charts draw, and that every plan can be drawn."""

from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure

from benchmarks.sites import clinic_day
from openshop import Problem, curve, plot_curve, plot_jobs, plot_machines, solve, write
from openshop._write.charts.curve import draw_curve
from openshop._write.charts.style import _fonts_for
from tests.support import AWKWARD_NAMES, PARTY, awkward, party, stays


@pytest.fixture
def ax():
    return Figure().add_subplot()


def lanes(ax):
    return [label.get_text() for label in ax.get_yticklabels()]


def bars(ax, layer=0):
    boxes = [path.get_extents() for path in ax.collections[layer].get_paths()]
    return sorted((round((box.y0 + box.y1) / 2), box.x0, box.width) for box in boxes)


def test_each_copy_has_a_labelled_lane(ax):
    plan = solve(Problem([[4]] * 3, machines=["Darts"], copies=2, prices=1, budget=1))
    assert plot_machines(plan, ax) is ax
    assert lanes(ax) == ["Darts #1", "Darts #2", "Darts #3 (rented)"]
    assert bars(ax) == [(0, 0, 4), (1, 0, 4), (2, 0, 4)]


def test_each_segment_is_a_bar_in_its_jobs_lane(ax):
    plan = solve(party())
    plot_jobs(plan, ax, start="14:00")
    lane = [lanes(ax).index(name) for name in party().jobs]
    assert bars(ax) == sorted((lane[k.job], k.start, k.duration) for k in plan.segments)
    arrivals = [stays(plan)[name][0] for name in lanes(ax)]
    assert arrivals == sorted(arrivals)
    assert ax.get_xticklabels()[0].get_text() == "14:00"


def test_the_curve_passes_through_its_points(ax):
    plot_curve(party(), ax)
    points = [[point.cost, point.makespan] for point in curve(party())]
    assert ax.lines[0].get_xydata().tolist()[:-1] == points


def test_closed_hours_changeover_and_absence_are_shaded(ax):
    hours = {"machine_hours": {"1": [(2, 6), (9, None)]}, "job_hours": {"2": [(7, None)]}}
    plan = solve(Problem([[4], [4]], changeover=1, **hours))
    plot_machines(plan, ax)
    assert (bars(ax, 1), bars(ax, 2)) == ([(0, 0, 2), (0, 6, 3)], [(0, 6, 1), (0, 13, 1)])
    assert [k.get_text() for k in ax.get_legend().texts[2:]] == ["Not available", "Changeover"]
    assert bars(plot_jobs(plan, Figure().add_subplot()), 1) == [(1, 0, 7)]


def test_the_curve_marks_what_is_not_proven(ax):
    points = curve(clinic_day(20, 1), effort=0)
    draw_curve(points, ax)
    [marks] = [line for line in ax.lines if line.get_label() == "Not proven"]
    assert marks.get_xydata().tolist() == [[k.cost, k.makespan] for k in points if not k.optimal]


def test_a_large_plan_is_one_picture(ax):
    plot_machines(solve(Problem(np.ones((100, 100), int))), ax)
    assert not ax.collections
    assert ax.images[0].get_array()[..., 3].all()  # No machine is ever idle.


def test_names_stay_text(tmp_path):
    write(solve(awkward()), tmp_path / "plan.svg")
    texts = {each.text for each in ElementTree.parse(tmp_path / "plan.svg").iterfind(".//{*}text")}
    assert texts >= set(AWKWARD_NAMES)


@pytest.mark.skipif(bool(_fonts_for(frozenset("塔"))[1]), reason="no font for Chinese is installed")
def test_chinese_names_have_their_letters(ax):
    plot_jobs(solve(awkward()), ax)
    ax.figure.draw_without_rendering()  # A missing letter warns, and here a warning fails.
    assert "塔尼娅" in lanes(ax)


@pytest.mark.parametrize("durations", [[[0]], [[0, 0], [0, 4]], [[10**17]], [[1e-6]]])
def test_every_view_of_an_extreme_plan(durations, tmp_path):
    for name in ("plan.html", "plan.xlsx", "plan.txt"):
        write(solve(Problem(durations)), tmp_path / name, start="9:00", breaks=["12:00-13:00"])
        assert (tmp_path / name).stat().st_size


@pytest.mark.parametrize("command", ["solve", "curve"])
def test_image_formats(command, run, tmp_path):
    starts = {"a.png": b"\x89PNG", "a.pdf": b"%PDF", "a.svg": b"<?xml"}
    run(command, *PARTY, *(f"--output={tmp_path / name}" for name in starts))
    assert all((tmp_path / name).read_bytes().startswith(start) for name, start in starts.items())

"""The report: one HTML file that needs no network."""

from collections.abc import Iterable, Iterator, Sequence
from xml.etree import ElementTree

from jinja2 import BaseLoader, ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from .._base.colours import COLOURS
from .._base.numbers import money, plain
from .._curve import Point
from .handouts import Handouts
from .overview import Overview
from .rows import Rest, Visit
from .summary import Summary

MAX_LISTED = 20_000  # Whole visits, on cards and in lists.
MAX_CARDS = 1000
MAX_STATIONS = 200
MAX_ROWS = 50


def report(summary: Summary) -> str:
    from .charts.figures import curve_image, gantt_image  # The page needs no Matplotlib.
    from .charts.gantt import MAX_BARS

    view = summary.view
    points = summary.findings.curve
    has_tips = 0 < view.segment_count <= MAX_BARS
    most_listed = MAX_BARS if view.problem.interruptible else MAX_LISTED
    has_lists = view.visit_count <= most_listed
    bars = {"machines": view.visits(), "jobs": view.visits_of_jobs()}
    gantts = {
        by: _inline(gantt_image(view, by, "svg", has_tips), _tips(view, visits if has_tips else ()))
        for by, visits in bars.items()
    }
    return (
        templates()
        .get_template("report.html.jinja")
        .render(
            view=view,
            gantts=gantts,
            summary=summary,
            curve=_inline(curve_image(points, "svg", view), ()) if points else None,
            steps=curve_steps(view, points[:MAX_ROWS]),
            step_count=len(points),
            has_stations=has_lists and len(view.problem.machines) <= MAX_STATIONS,
            has_tips=has_tips,
            has_cards=has_lists and len(view.problem.jobs) <= MAX_CARDS,
            most_rows=MAX_ROWS,
        )
    )


def _tips(view: Overview, visits: Iterable[Visit]) -> list[str]:
    return [
        f"{view.who(visit.job)}: {view.held(visit)}, from {view.words.time(visit.start)} "
        f"to {view.day_and_times(visit)[2]}"
        for visit in visits
    ]


def templates(*others: BaseLoader) -> Environment:
    environment = Environment(
        loader=ChoiceLoader([*others, PackageLoader("openshop._write", "templates")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(plain=plain, money=money)
    environment.tests.update(rest=lambda row: isinstance(row, Rest))
    environment.globals.update(colours=COLOURS, handouts=Handouts)
    return environment


def curve_steps(view: Overview, points: Sequence[Point]) -> Iterator[tuple[Point, str]]:
    """Each point, with what it adds to the one before."""
    before: Sequence[int] = [0] * len(view.problem.machines)
    for point in points:
        changes = enumerate(map(int.__sub__, point.rented, before))
        yield point, view.words.change({machine: change for machine, change in changes if change})
        before = point.rented


def _inline(svg: bytes, tips: Sequence[str]) -> Markup:
    """Matplotlib's SVG as part of a page, where each linked bar has a tip in place of its link."""
    root = ElementTree.fromstring(svg)
    root[:] = [child for child in root if not child.tag.endswith("metadata")]
    for element in list(root.iter()):
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {key.rpartition("}")[2]: value for key, value in element.items()}
        if element.tag == "g":
            element.attrib.pop("id", None)  # Every chart would have the same ones.
        elif element.tag == "a":
            tip = ElementTree.Element("title")
            tip.text = tips[int(element.attrib["href"][1:])]
            element.insert(0, tip)
            element.tag, element.attrib = "g", {"class": "bar"}
    del root.attrib["width"], root.attrib["height"]
    return Markup(ElementTree.tostring(root, encoding="unicode"))

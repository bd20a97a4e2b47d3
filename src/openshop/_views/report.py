"""The report: one HTML file that needs no network."""

from collections.abc import Sequence
from xml.etree import ElementTree

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from .._numbers import plain
from .charts.figures import curve_image, gantt_image
from .charts.gantt import MAX_BARS
from .colours import COLOURS
from .overview import Overview

MAX_CARDS = 1000
MAX_ROWS = 50


def report(view: Overview) -> str:
    has_detail = view.segment_count <= MAX_BARS
    tips = [
        f"{view.who(visit.job)} on {view.where(visit.lane)}, from {view.time(visit.start)} "
        f"to {view.time(visit.end, is_end=True)}"
        for visit in (view.visits() if has_detail else ())
    ]
    environment = Environment(
        loader=PackageLoader("openshop._views", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(plain=plain)
    return environment.get_template("report.html.jinja").render(
        view=view,
        gantts={
            by: _inline(gantt_image(view, by, "svg", True), tips) for by in ("machines", "jobs")
        },
        curve=_inline(curve_image(view.problem, view.offers, "svg", view), ()),
        offers=view.offers,
        has_tips=bool(tips),
        has_cards=has_detail and len(view.problem.jobs) <= MAX_CARDS,
        most_rows=MAX_ROWS,
        colours=COLOURS,
    )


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

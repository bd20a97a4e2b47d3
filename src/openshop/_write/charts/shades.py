"""What a Gantt chart shows besides the work: closed hours, changeover, rests, and who is away."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from numpy.typing import NDArray

from ..._base.colours import FAINT, RESTING
from ..overview import Overview
from ..rows import Rest

BAR = 0.38  # Half the height of a bar, in lanes.
UNAVAILABLE = {"facecolor": "#f0f2f5", "edgecolor": "#c3cad4", "hatch": "////"}
CHANGEOVER = {"facecolor": FAINT}
REST = {"facecolor": RESTING, "edgecolor": "#c98f1b", "hatch": "...."}
MAX_SHADES = 20_000  # Of one kind. More would be too thin to see.


class Shade(NamedTuple):
    """`boxes` has a row of lane, start and end for each."""

    label: str
    boxes: NDArray[np.float64]
    height: float
    style: dict[str, Any]

    def draw(self, ax: Axes) -> None:
        lane, start, end = self.boxes.T
        corners = rectangles(lane, start, end, self.height)
        shades = PolyCollection(corners, linewidths=0, zorder=0.4, **self.style)
        ax.add_collection(shades, autolim=False)

    def key(self) -> Patch:
        return Patch(linewidth=0, **self.style)


def rectangles(lane: Any, start: Any, end: Any, height: float) -> list[Any]:
    top, bottom = lane - height, lane + height
    corners = [(start, top), (end, top), (end, bottom), (start, bottom)]
    return list(np.array(corners).transpose(2, 0, 1))


def drawn_rests(view: Overview) -> list[Rest]:
    """Those that begin before the finish."""
    return [rest for rest in view.shown_rests if rest.start < view.plan.makespan]


def machine_shades(view: Overview) -> list[Shade]:
    closed = [
        (lane, *span)
        for machine, hours in view.terms.machine_hours.items()
        for span in view.unavailable(hours)
        for lane in range(*view.first_lane[machine : machine + 2])
    ]
    times = view.problem.changeover
    visits = view.visits() if view.terms.changeover else ()
    changeovers = [(k.lane, k.end, k.end + times[k.machine]) for k in visits if times[k.machine]]
    rests = [
        (rest.lane, rest.start, rest.end) for rest in drawn_rests(view) if rest.lane is not None
    ]
    return [
        *_shade("Not available", closed, 0.5, UNAVAILABLE),
        *_shade("Rest", rests, BAR, REST),
        *_shade("Changeover", changeovers, BAR / 2.5, CHANGEOVER),
    ]


def job_shades(view: Overview, lane_of: NDArray[Any]) -> list[Shade]:
    hours = view.terms.job_hours
    away = [(lane_of[job], *span) for job in hours for span in view.unavailable(hours[job])]
    rests = [(lane_of[k.job], k.start, k.end) for k in drawn_rests(view) if k.job is not None]
    return [*_shade("Not available", away, 0.5, UNAVAILABLE), *_shade("Rest", rests, BAR, REST)]


def _shade(label: str, boxes: list[Any], height: float, style: dict[str, Any]) -> list[Shade]:
    is_shown = 0 < len(boxes) <= MAX_SHADES
    return [Shade(label, np.array(boxes, float), height, style)] if is_shown else []

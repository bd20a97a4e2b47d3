"""The budget curve as a step chart."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..._base.colours import ACCENT, COLOURS, FAINT, INK
from ..._base.numbers import plain
from ..._curve import Point
from ..overview import Overview
from .style import dress

CURVE_SIZE = 6.0, 3.6
MAX_MARKERS = 60


def draw_curve(points: Sequence[Point], ax: Axes, view: Overview | None = None) -> None:
    """With a plan's overview, mark where that plan lies."""
    points = [point._replace(rented=()) for point in points]  # All rentals could fill the memory.
    costs = [float(each.cost) for each in points]
    finishes = [float(each.makespan) for each in points]
    right, top = 1.25 * costs[-1] or 1.0, 1.15 * finishes[0] or 1.0
    dress(ax, "What more money buys", "y")
    ax.step([*costs, right], [*finishes, finishes[-1]], where="post", color=ACCENT, linewidth=1.8)
    if len(points) <= MAX_MARKERS:
        ax.plot(costs, finishes, "o", color=ACCENT, markersize=5, clip_on=False)
        _label(ax, points, view, right, top)
    doubts = [(float(k.cost), float(k.makespan)) for k in points if not k.optimal]
    if doubts:
        [marks] = ax.plot(*zip(*doubts, strict=True), "o", color=ACCENT, label="Not proven")
        marks.set(markersize=6, markerfacecolor="white", clip_on=False)
    if view:
        place = float(view.plan.cost), float(view.plan.makespan)
        [ring] = ax.plot(*place, "o", color=COLOURS[1], label="This plan", clip_on=False)
        ring.set(markersize=12, markeredgewidth=2, fillstyle="none")
    if view or doubts:
        ax.legend(frameon=False, fontsize=9, loc="lower right")
    if len(points) == 1:
        remark = "No rental " + ("was found that " if doubts else "") + "finishes sooner"
        ax.text(0.5, 0.4, remark, ha="center", color=FAINT, transform=ax.transAxes)
    ax.set(xlim=(-right / 50, right), ylim=(0, top))
    for axis, value in ((ax.xaxis, points[-1].cost), (ax.yaxis, points[0].makespan)):
        axis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=isinstance(value, int)))
    ax.ticklabel_format(useOffset=False, scilimits=(-4, 9), useMathText=False)
    ax.set_xlabel("Cost of the rental", color=FAINT, size=9)
    caption = "Finish, in working minutes" if view and view.clock else "Finish"
    ax.set_ylabel(caption, color=FAINT, size=9)


def _label(
    ax: Axes, points: Sequence[Point], view: Overview | None, right: float, top: float
) -> None:
    clear_from, clear_below = 0.0, top  # Where the last label leaves room for the next.
    for point in points:
        cost, finish = float(point.cost), float(point.makespan)
        if cost >= clear_from or finish <= clear_below:
            label = view.words.time(point.makespan, is_end=True) if view else plain(point.makespan)
            ax.annotate(
                label, (cost, finish), (6, 6), textcoords="offset points", size=9, color=INK
            )
            clear_from, clear_below = cost + right * (len(label) + 1) / 55, finish - top / 18

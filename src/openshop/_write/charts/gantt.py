"""The Gantt chart, by machine or by job."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.patches import Patch
from matplotlib.text import Text
from matplotlib.transforms import offset_copy
from numpy.typing import NDArray

from ..._base.colours import ACCENT, BUSY, COLOURS, INK, RENTED, ink_on
from ..._base.errors import printable
from ..overview import Overview
from .shades import BAR, drawn_rests, job_shades, machine_shades, rectangles
from .style import abbreviations, dress, lettering, shortened
from .time_axis import draw_time_axis

WIDTH = 11.0  # This and the heights are in inches.
FRAME_HEIGHT = 1.3  # Of the title and the time axis.
LEGEND_HEIGHT = 0.4
MAX_BARS = 5000  # More are painted as one picture.
MAX_LABELLED_LANES = 80
MAX_LABELS = 600
PICTURE = 800, 1600


class Gantt:
    """`by` is "machines" or "jobs". Whichever the lanes are not gives the colours and labels.

    By job, a visit is one bar, however many machines it holds. Where the visits have a few labels,
    those give the colours.
    """

    def __init__(self, view: Overview, by: str) -> None:
        self.view, self.by_machine = view, by == "machines"
        timetable, problem = view.timetable, view.problem
        operation = np.asarray(timetable.operation, np.int64)
        jobs = np.asarray(timetable.operations.job_of, np.int64)[operation]
        machines = np.asarray(timetable.operations.machine_of, np.int64)[operation]
        self.start = np.asarray(timetable.start, float) * float(problem.step)
        self.end = np.asarray(timetable.end, float) * float(problem.step)
        is_plain = view.instance.listed is None and not view.has_labels
        self.visits = [] if is_plain else list(view.visits())
        self.owner: str | None = "job" if self.by_machine else "machine"  # Of the colours.
        self.names: Sequence[str]
        if self.by_machine:
            self.lane = np.array(view.first_lane)[machines] + np.asarray(timetable.copy, np.int64)
            self.lanes, self.kind, self.names = view.first_lane[-1], jobs, problem.jobs
            self.shades = machine_shades(view)
        else:
            self.lanes = len(problem.jobs)
            self.job_in = _by_arrival(jobs, self.lanes)
            lane_of = np.argsort(self.job_in)
            self.lane, self.shades = lane_of[jobs], job_shades(view, lane_of)
            self.kind, self.names = machines, problem.machines
            if self.visits:
                self._keep_one_bar_for_each_visit()
        if view.has_labels:
            self._colour_by_label()
        ends = [view.plan.makespan, *(rest.end for rest in drawn_rests(view))]
        self.span = float(max(ends)) or 1.0
        self.has_bars = len(self.lane) <= MAX_BARS
        self.has_legend = len(self.lane) > 0 and len(self.names) <= len(COLOURS)
        self.is_labelled = self.lanes <= MAX_LABELLED_LANES
        self.lanes_height = min(0.42 * self.lanes, 2 + 0.2 * self.lanes) if self.is_labelled else 7
        legend_height = LEGEND_HEIGHT if self.has_legend or self.shades else 0
        self.height = FRAME_HEIGHT + self.lanes_height + legend_height

    def _keep_one_bar_for_each_visit(self) -> None:
        firsts = [at for at, visit in enumerate(self.visits) if visit.lane == visit.lanes[0]]
        self.visits = [self.visits[at] for at in firsts]
        self.lane, self.kind = self.lane[firsts], self.kind[firsts]
        self.start, self.end = self.start[firsts], self.end[firsts]

    def _colour_by_label(self) -> None:
        """Only if there is a colour for each. The order is the problem's, as in the other chart."""
        listed = self.view.instance.visits()
        labels = list(dict.fromkeys(visit.about for visit in listed))
        tells_more = len(labels) > 1 or len(self.names) > len(COLOURS)
        if tells_more and len(labels) <= len(COLOURS):
            kinds = [labels.index(listed[visit.position].about) for visit in self.visits]
            self.kind, self.owner = np.array(kinds, np.int64), None
            self.names = [printable(label or "No label") for label in labels]

    def _bar_names(self, at: int) -> list[str]:
        """Who comes, or all that the visit holds."""
        if not self.visits:
            return [printable(self.names[self.kind[at]])]
        visit, problem = self.visits[at], self.view.problem
        if self.by_machine:
            return [printable(problem.jobs[visit.job])]
        return [printable(problem.machines[self.view.machine_of(lane)]) for lane in visit.lanes]

    def _about(self, at: int) -> str:
        return self.visits[at].about if self.visits else ""

    def draw(self, ax: Axes, links: bool = False) -> None:
        """With `links`, bar k of an SVG links to #k, so that a page can find it."""
        words = self.view.words
        heading = (
            f"By {words.machine}" if self.by_machine else f"By {words.job}, in order of arrival"
        )
        dress(ax, heading, "x")
        stride = 1 if self.is_labelled else -(-self.lanes // 25)
        ticks = range(0, self.lanes, stride)
        labels = [self._lane_label(lane) for lane in ticks]
        labelled = self._labelled_bars() if self.is_labelled else []
        legend = map(printable, self.names if self.has_legend else ())
        abouts = map(self._about, labelled)
        font = lettering([*labels, *legend, *abouts, *chain(*map(self._bar_names, labelled))])
        ax.set_yticks(ticks, labels, **font)
        if self.by_machine and self.is_labelled:
            for lane in (lane for lane in ticks if self.view.lane(lane).is_rented):
                ax.axhspan(lane - 0.5, lane + 0.5, color=RENTED, linewidth=0, zorder=0)
                ax.yaxis.get_major_ticks()[lane].label1.set_color(ACCENT)
        if self.has_bars:
            self._draw_bars(ax, links)
        else:
            self._paint(ax)
        for shade in self.shades:
            shade.draw(ax)
        for at in labelled:
            self._label_bar(ax, at, font)
        if not len(self.lane):
            ax.text(0.5, 0.5, "No visits", ha="center", va="center", transform=ax.transAxes)
        draw_time_axis(ax, self.view)
        ax.set(xlim=(0, self.span), ylim=(self.lanes - 0.5, -0.5))
        if self.has_legend or self.shades:
            self._draw_legend(ax, font)

    def _lane_label(self, lane: int) -> str:
        if not self.by_machine:
            return shortened(self.view.who(self.job_in[lane]), 28)
        whole = self.view.lane(lane)
        return str(whole._replace(machine=shortened(whole.machine, 28)))

    def _draw_bars(self, ax: Axes, links: bool) -> None:
        # A white edge would hide a thin bar altogether.
        is_wide = (self.end - self.start > self.span / 400) & self.is_labelled
        colours = to_rgba_array(COLOURS)[self.kind % len(COLOURS)]
        bars = PolyCollection(
            rectangles(self.lane, self.start, self.end, BAR),
            facecolors=colours,
            edgecolors=np.where(is_wide[:, None], 1.0, colours),
            linewidths=np.where(is_wide, 0.7, 0.2).tolist() or 0,
        )
        if links:
            bars.set_urls([f"#{at}" for at in range(len(self.lane))])
        ax.add_collection(bars, autolim=False)

    def _paint(self, ax: Axes) -> None:
        """Colour each pixel by the segment under its centre. O(segments log segments)."""
        lanes = np.linspace(0, self.lanes, min(self.lanes, PICTURE[0]), endpoint=False).astype(
            np.int64
        )
        moments = (np.arange(PICTURE[1], dtype=np.int64) + 0.5) * self.span / PICTURE[1]
        order = np.argsort(self.lane, kind="stable")
        bounds = np.searchsorted(self.lane[order], [lanes, lanes + 1]).T
        picture = np.zeros((len(lanes), len(moments), 4), np.uint8)
        # Without a legend, many colours are only noise. One still tells busy from idle.
        colours = (255 * to_rgba_array(COLOURS if self.has_legend else BUSY)).astype(np.uint8)
        for pixels, (first, last) in zip(picture, bounds, strict=True):
            if first < last:
                segments = order[first:last]
                at = segments[np.searchsorted(self.start[segments], moments, "right") - 1]
                is_busy = (self.start[at] <= moments) & (moments < self.end[at])
                pixels[is_busy] = colours[self.kind[at[is_busy]] % len(colours)]
        if self.is_labelled:  # Leave a gap between lanes, as bars do.
            picture = np.repeat(picture, 8, axis=0)
            picture[0::8] = picture[7::8] = 0
        extent = 0, self.span, self.lanes - 0.5, -0.5
        ax.imshow(picture, aspect="auto", interpolation="nearest", extent=extent, zorder=1)

    def _labelled_bars(self) -> list[int]:
        """The widest, if there are too many."""
        widths = self.end - self.start
        wide_enough = np.flatnonzero(widths > self.span / 120)
        return list(wide_enough[np.argsort(-widths[wide_enough], kind="stable")[:MAX_LABELS]])

    def _label_bar(self, ax: Axes, at: int, font: dict[str, Any]) -> None:
        names = self._bar_names(at)
        colour = COLOURS[self.kind[at] % len(COLOURS)]
        label = _BarLabel(
            self.start[at], self.end[at], self.lane[at], names, color=ink_on(colour), **font
        )
        if about := self._about(at):
            label.forms.insert(0, f"{label.get_text()} ({about})")
        label.may_turn = self.owner is None  # The colours then don't say who it is.
        if self.view.clock:  # Keeps the line of a break from striking through the name.
            label.set_bbox({"color": colour, "linewidth": 0, "pad": 0})
        ax.add_artist(label)

    def _draw_legend(self, ax: Axes, font: dict[str, Any]) -> None:
        kinds = np.unique(self.kind).tolist() if self.has_legend else []
        title = self.view.words.title
        names = [title(self.owner, at) if self.owner else self.names[at] for at in kinds]
        names = [shortened(name, 28) for name in names]
        keys = [Patch(color=COLOURS[at]) for at in kinds]
        names += [shade.label for shade in self.shades]
        widths = [len(name) + 5 for name in names]
        figure, drop = ax.get_figure(root=True), 48 if self.view.has_days else 38
        legend = ax.legend(
            [*keys, *(shade.key() for shade in self.shades)],
            ["name"] * len(names),  # Matplotlib would drop one that starts with an underscore.
            loc="upper left",
            bbox_to_anchor=(0, 0),
            bbox_transform=offset_copy(ax.transAxes, figure, y=-drop, units="points"),
            ncols=len(names) if sum(widths) <= 110 else max(2, 100 // max(widths)),
            frameon=False,
            fontsize=9,
            borderaxespad=0,
            borderpad=0,
            handlelength=1,
            handletextpad=0.4,
            columnspacing=1.2,
        )
        for text, name in zip(legend.get_texts(), names, strict=True):
            text.set(text=name, color=INK, **font)


def _by_arrival(jobs: NDArray[Any], count: int) -> NDArray[Any]:
    """From the job of each segment, in order of start. Jobs with no visits come last."""
    first = np.full(count, len(jobs))
    np.minimum.at(first, jobs, np.arange(len(jobs), dtype=np.int64))
    return np.argsort(first, kind="stable")


class _BarLabel(Text):
    """Shows as much of the names as fits in its bar, at whatever size the chart is drawn."""

    may_turn = False  # Whether it may run upwards in a narrow bar.

    def __init__(self, start: float, end: float, lane: int, names: list[str], **style: Any) -> None:
        text = ", ".join(names)
        super().__init__((start + end) / 2, lane, text, ha="center", va="center", size=8, **style)
        self.forms = abbreviations(names[0])
        if len(names) > 1:
            self.forms = [text, *(form.removesuffix("…") + "…" for form in self.forms)]
        self.corners = (start, lane - BAR), (end, lane + BAR)
        self.set(in_layout=False, clip_on=True)

    def draw(self, renderer: RendererBase) -> None:
        width, height = abs(np.diff(self.get_transform().transform(self.corners), axis=0)[0])
        room, name = width - renderer.points_to_pixels(2), self.get_text()
        if height < renderer.points_to_pixels(7):
            return
        is_drawn = self._draw_if_it_fits(renderer, room)
        if self.may_turn and not is_drawn and height > width >= renderer.points_to_pixels(8):
            self.set_rotation(90)
            self._draw_if_it_fits(renderer, height)
        self.set(text=name, rotation=0)

    def _draw_if_it_fits(self, renderer: RendererBase, room: float) -> bool:
        for text in dict.fromkeys(self.forms):
            self.set_text(text)
            box = self.get_window_extent(renderer)
            if (box.height if self.get_rotation() else box.width) <= room:
                super().draw(renderer)
                return True
        return False

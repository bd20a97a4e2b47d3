"""The time axis of a Gantt chart. It runs in working time, so a break or a night is a line."""

from itertools import islice, pairwise

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..._base.colours import FAINT, INK
from ..._base.numbers import Number
from ..._model.clock import DAY, Clock
from ..overview import Overview

MAX_TICKS = 12
MAX_PAUSES = 60
INTERVALS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360]


def draw_time_axis(ax: Axes, view: Overview) -> None:
    clock, makespan = view.clock, view.plan.makespan
    caption = "Time"
    if not makespan:
        ax.set_xticks([0], [view.words.time(0)])
    elif clock is None:
        is_whole = isinstance(makespan, int)
        ax.xaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10], integer=is_whole))
        ax.ticklabel_format(axis="x", useOffset=False, scilimits=(-4, 9), useMathText=False)
    else:
        nights = [end for end in clock.day_ends if end < makespan]
        breaks = (moment for moment in clock.pauses(makespan) if moment not in nights)
        pauses = list(islice(breaks, MAX_PAUSES + 1))
        pauses = pauses if len(pauses) <= MAX_PAUSES else []
        for moment in pauses:
            ax.axvline(moment, color=INK, linewidth=1, linestyle=(0, (4, 3)))
        for moment in nights[:MAX_PAUSES]:
            ax.axvline(moment, color=INK, linewidth=2)
        ticks = _listed_ticks(clock, makespan) if nights else _clock_ticks(clock, makespan)
        ax.set_xticks(list(map(float, ticks)), _clock_labels(view, ticks))
        caption = "Time of day" + (" (dashed lines are breaks)" if pauses else "")
    ax.set_xlabel(f"{caption}. {view.headline()}." if makespan else caption, color=FAINT, size=9)


def _clock_ticks(clock: Clock, makespan: Number) -> list[int]:
    """Round times of day, or the starts of days where the plan is long."""
    least = float(makespan) / MAX_TICKS
    interval = next((each for each in INTERVALS if each >= least), 0)
    if not interval or makespan > 5 * len(clock.open):
        interval = DAY * (1 + int(1.5 * least / len(clock.open)))
    last = int(clock.wall(makespan, is_end=True))
    ticks = [0]
    for wall in range(0, last + 1, interval):
        moment = clock.working(wall)
        if moment - ticks[-1] > 0.7 * least and moment <= makespan:
            ticks.append(moment)
    return ticks


def _listed_ticks(clock: Clock, makespan: Number) -> list[int]:
    """The start of each listed day, and round times of day that keep clear of those."""
    least = float(makespan) / MAX_TICKS
    interval = next((each for each in INTERVALS if each >= least), DAY)
    ticks: list[int] = []
    for first, last in pairwise([0, *clock.day_ends]):
        if first >= makespan or (ticks and first - ticks[-1] < 0.7 * least):
            continue
        ticks.append(first)
        opens, closes = int(clock.wall(first)), int(clock.wall(last, is_end=True))
        for wall in range(opens - opens % interval + interval, closes, interval):
            moment = clock.working(wall)
            is_clear = min(moment - ticks[-1], last - moment) > 0.7 * least
            if is_clear and moment <= makespan:
                ticks.append(moment)
    return ticks


def _clock_labels(view: Overview, ticks: list[int]) -> list[str]:
    """The day stands under the time. A date is long, so it stands only under its first."""
    labels, last_day = [], ""
    for moment in ticks:
        day, _, time = view.words.time(moment, moment == view.plan.makespan).rpartition(" ")
        is_repeated = view.words.first_day and day == last_day
        labels.append(time if is_repeated else f"{time}\n{day}".strip())
        last_day = day
    return labels

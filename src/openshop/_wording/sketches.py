"""Small charts for notebooks, as SVG. They take their ink from the page, so dark themes work.

Their size doesn't grow with the plan, and they need no Matplotlib, which is slow to import.
"""

from collections.abc import Sequence
from html import escape
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.colours import BUSY, COLOURS, ink_on
from .._base.errors import printable
from .._base.numbers import divided, plain
from .._model.arrays import columns_of
from .._model.solution import Offer, Solution
from .sentences import Wording

WIDTH, LEFT, RIGHT = 720, 150, 680  # These and the heights are in pixels.
LANE, BAR, AXIS, LETTER = 22, 18, 24, 6.5
CURVE_HEIGHT, CURVE_LEFT = 170, 110
MAX_LANES, MAX_BARS, MAX_POINTS, MAX_MARKERS = 12, 400, 200, 40
COLUMNS = 130  # Of a lane that has too many bars to draw.
MAX_TICKS = 6
ROUND_MINUTES = 1, 2, 5, 10, 15, 30, 60, 120, 240, 480


def as_text(name: str, most: int) -> str:
    """For HTML. The dollar sign stands apart, since a notebook typesets what lies between two."""
    return escape(shortened(name, most)).replace("$", "<span>$</span>")


def shortened(name: str, most: int) -> str:
    return printable(name if len(name) <= most else name[: most - 1] + "…")


def gantt_sketch(words: Wording, solution: Solution) -> tuple[str, int]:
    """A lane for each of the first copies in use, and the number of those that are left off."""
    jobs, machines, copies, starts, lengths = columns_of(solution.timetable)
    most = int(copies.max()) + 1
    lane_of = machines.astype(np.int64) * most + copies
    used, scale = np.unique(lane_of), (RIGHT - LEFT) / solution.timetable.makespan
    lanes, parts = used[:MAX_LANES].tolist(), []
    has_bars = np.count_nonzero(lane_of <= lanes[-1]) <= MAX_BARS
    for row, lane in enumerate(lanes):
        own, top = np.flatnonzero(lane_of == lane), row * LANE
        parts.append(_text(LEFT - 8, top + 13, _lane(words, solution, *divmod(lane, most)), "end"))
        lefts, widths = starts[own] * scale, lengths[own] * scale
        if has_bars:
            bars = zip(jobs[own].tolist(), lefts.tolist(), widths.tolist(), strict=True)
            parts += [_bar(words, job, LEFT + left, top, width) for job, left, width in bars]
        else:
            parts += _busy(lefts, widths, top)
    bottom = len(lanes) * LANE
    parts.append(_line(f"M{LEFT} {bottom}H{RIGHT}"))
    for steps in _ticks(words, solution.timetable.makespan):
        x, time = LEFT + steps * scale, words.instance.time(steps)
        parts += [_line(f"M{x:.1f} {bottom}v4"), _text(x, bottom + 17, words.time(time), "middle")]
    return _svg(parts, bottom + AXIS, "The plan as a Gantt chart"), len(used) - len(lanes)


def _lane(words: Wording, solution: Solution, machine: int, copy: int) -> str:
    name, owned = shortened(words.title("machine", machine), 16), words.instance.owned[machine]
    return f"{name} #{copy + 1}" if owned + solution.rented[machine] > 1 else name


def _bar(words: Wording, job: int, left: float, top: int, width: float) -> str:
    name, colour = words.instance.jobs[job], COLOURS[job % len(COLOURS)]
    bar = (
        f'<rect x="{left:.1f}" y="{top}" width="{max(width - 1, 0.5):.1f}" height="{BAR}" '
        f'fill="{colour}"><title>{escape(shortened(words.title("job", job), 40))}</title></rect>'
    )
    room = int((width - 4) / LETTER)
    if not name.isascii() and max(name) >= "\u2e80":  # Such letters are twice as wide.
        room //= 2
    if room < min(len(name), 4):
        return bar
    return bar + _text(left + width / 2, top + 13, shortened(name, room), "middle", ink_on(colour))


def _busy(lefts: NDArray[Any], widths: NDArray[Any], top: int) -> list[str]:
    """The stretches in which a lane is at work, as seen at the middle of each column."""
    width = (RIGHT - LEFT) / COLUMNS
    middles = (np.arange(COLUMNS, dtype=np.int64) + 0.5) * width
    last = np.searchsorted(lefts, middles, "right") - 1
    is_busy = (last >= 0) & (middles < (lefts + widths)[last])
    edges = np.flatnonzero(np.diff(is_busy, prepend=False, append=False)) * width
    return [
        f'<rect x="{LEFT + a:.1f}" y="{top}" width="{b - a:.1f}" height="{BAR}" fill="{BUSY}"/>'
        for a, b in edges.reshape(-1, 2).tolist()
    ]


def _ticks(words: Wording, makespan: int) -> range:
    """In steps, at round distances. Long labels get more room."""
    most = min(MAX_TICKS, int((RIGHT - LEFT) / (LETTER * len(words.finish(makespan)) + 20)))
    counts = [divided(k, words.instance.step) for k in ROUND_MINUTES] if words.clock else []
    minutes = [steps for steps, has_rest in counts if not has_rest]
    decimal = (digit * 10**power for power in count() for digit in (1, 2, 5))
    least = makespan / max(most, 1)
    stride = next((k for k in minutes if k >= least), 0) or next(k for k in decimal if k >= least)
    return range(0, makespan + 1, stride)


def curve_sketch(words: Wording, offers: Sequence[Offer]) -> str:
    """The finish against the cost, as steps. A point that is not proven is hollow."""
    first, last = offers[0], offers[-1]
    shown = [*offers[: -1 : len(offers) // MAX_POINTS + 1], last]
    across = (RIGHT - 60 - CURVE_LEFT) / ((last.cost - first.cost) or 1)
    down = (CURVE_HEIGHT - 50) / ((first.makespan - last.makespan) or 1)
    places = [
        (CURVE_LEFT + (k.cost - first.cost) * across, 30 + (first.makespan - k.makespan) * down)
        for k in shown
    ]
    steps = "".join(f"H{x:.1f}V{y:.1f}" for x, y in places)
    parts = [
        _line(f"M{CURVE_LEFT - 8} 20V{CURVE_HEIGHT}H{RIGHT}"),
        _text(CURVE_LEFT - 14, 12, "Finish", "end"),
        _text(RIGHT, CURVE_HEIGHT + 17, "Cost", "end"),
        f'<path d="M{CURVE_LEFT} 30{steps}H{RIGHT}" fill="none" stroke="{BUSY}" stroke-width="2"/>',
    ]
    clear_x, clear_y = 0.0, 0.0  # Where the last labels leave room for the next.
    for offer, (x, y) in zip(shown, places, strict=True):
        if len(shown) <= MAX_MARKERS:
            fill = BUSY if offer.is_proven else "none"
            parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4" fill="{fill}" stroke="{BUSY}"/>')
        if x >= clear_x:
            parts.append(_text(x, CURVE_HEIGHT + 17, words.money(offer.cost), "middle"))
            clear_x = x + LETTER * len(plain(words.instance.money(last.cost))) + 20
        if y >= clear_y:
            parts.append(_text(CURVE_LEFT - 14, y + 4, words.finish(offer.makespan), "end"))
            clear_y = y + 16
    return _svg(parts, CURVE_HEIGHT + AXIS, "The earliest finish for each cost")


def _text(x: float, y: float, text: str, anchor: str, ink: str = "currentColor") -> str:
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{ink}">{escape(text)}</text>'
    )


def _line(path: str) -> str:
    return f'<path d="{path}" fill="none" stroke="currentColor" opacity="0.5"/>'


def _svg(parts: list[str], height: int, label: str) -> str:
    return (
        f'<svg width="{WIDTH}" viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{label}" '
        'font-size="11" font-family="sans-serif" style="display:block;max-width:100%;margin:8px 0">'
        f"{''.join(parts)}</svg>"
    )

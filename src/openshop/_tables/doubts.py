"""Rows and columns whose numbers don't look like their neighbours'. A line is either of them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Lines = NDArray[np.float64]

# How many times larger than all other durations a line must be. An oven can honestly take a day
# where all else takes minutes, but then its times are round, or the same for everyone.
FAR_IF_ODD, FAR_IF_ROUND, FAR_IF_REGULAR = 20, 50, 2000
MIN_NEIGHBOURS = 4  # Fewer durations don't show what is usual.
MIN_COUNTED, SURELY_COUNTED = 3, 6
SURELY_SUMMED = 3  # Cells that are each a sum of several.


class Doubt(NamedTuple):
    """One that `is_strong` is seldom chance."""

    line: int
    looks: str
    is_strong: bool
    is_summary: bool = False


def doubts(lines: Lines, min_counted: int = MIN_COUNTED) -> list[Doubt]:
    """At most one for each line."""
    found = [*_summaries(lines), *_far_larger(lines), *_counting(lines, min_counted)]
    return list(
        {
            doubt.line: doubt for doubt in sorted(found, key=lambda k: k.is_summary or k.is_strong)
        }.values()
    )


def decides(lines: Lines, line: int) -> bool:
    """Whether the makespan on single copies depends on this line."""
    others = np.delete(lines, line, axis=0)
    with_it, without = (max(k.sum(0).max(), k.sum(1).max(initial=0)) for k in (lines, others))
    return bool(with_it > without)


def _summaries(lines: Lines) -> Iterator[Doubt]:
    """A subtotal follows its block. A total or a mean is over all lines that are left."""
    sums, blocks, first, running = lines.sum(axis=1), {}, 0, 0.0
    for at, total in enumerate(sums.tolist()):
        if (
            at > first + 1
            and abs(total - running) < 1e-9 * total
            and _is_sum(lines[at], lines[first:at])
        ):
            blocks[at], first, running = lines[first:at], at + 1, 0.0
        else:
            running += total
    left = np.delete(np.arange(len(lines), dtype=np.int64), list(blocks))
    for at in left[np.isclose(2 * sums[left], sums[left].sum())].tolist():
        if len(left) > 2 and _is_sum(lines[at], lines[left[left != at]]):
            blocks[at], left = lines[left[left != at]], left[left != at]
    for at, parts in blocks.items():
        added = _telling_sums(parts)
        is_strong = added >= SURELY_SUMMED or (added > 1 and (len(parts) > 2 or len(blocks) > 1))
        yield Doubt(at, "is the sum of others" if is_strong else "", bool(is_strong), True)
    for at in {*left[:1].tolist(), *left[-1:].tolist()} if len(left) > 2 else ():
        yield from _mean(at, lines[at], lines[left[left != at]])


def _telling_sums(parts: Lines) -> int:
    """Only a cell that adds up several durations is evidence, and not if it merely doubles one."""
    if len(parts) == 2 and (parts[0] == parts[1]).all():
        return 0
    return int(((parts > 0).sum(axis=0) > 1).sum())


def _is_sum(line: Lines, parts: Lines) -> bool:
    return bool(line.any() and np.allclose(line, parts.sum(axis=0)))


def _mean(at: int, line: Lines, parts: Lines) -> Iterator[Doubt]:
    """Of all cells or of the filled ones, to as many places as the line shows."""
    rounding = 0.051 if (line % 1).any() else 1e-9
    for counts in (len(parts), np.maximum(1, (parts > 0).sum(axis=0))):
        if line.any() and np.allclose(line, parts.sum(axis=0) / counts, 0, rounding):
            varied = int(((parts != line) & (parts > 0)).any(axis=0).sum())
            is_odd = (line % 1).any() and not (parts % 1).any()
            is_strong = bool(len(parts) > 2 and varied > 1 and (is_odd or varied > SURELY_SUMMED))
            yield Doubt(at, "is the mean of the others" if is_strong else "", is_strong, True)
            return


def _far_larger(lines: Lines) -> Iterator[Doubt]:
    """Several lines can be, such as a telephone number and a postcode."""
    largest, counts = lines.max(axis=1), (lines > 0).sum(axis=1)
    order = np.argsort(largest, kind="stable")
    neighbours = np.cumsum(counts[order])
    for rank in range(len(order) - 1, max(0, len(order) - 6), -1):
        values, usual = lines[order[rank]][lines[order[rank]] > 0], largest[order[rank - 1]]
        if len(values) > 1 and neighbours[rank - 1] >= MIN_NEIGHBOURS:
            is_regular = not (values % 60).any() or len(set(values.tolist())) < len(values)
            is_round = not (values % 5).any() or (values % 1).any()
            far = FAR_IF_REGULAR if is_regular else FAR_IF_ROUND if is_round else FAR_IF_ODD
            if values.min() >= max(far * usual, 1000):
                for line in order[rank:].tolist():
                    yield Doubt(line, "is far larger than the others", True)


def _counting(lines: Lines, least: int) -> Iterator[Doubt]:
    if lines.shape[1] >= least and len(lines) > 1:
        found = np.flatnonzero((lines[:, 1] - lines[:, 0] == 1) & (lines[:, 0] % 1 == 0))
        found = found[(np.diff(lines[found], axis=1) == 1).all(axis=1)]
        for line in found.tolist() if 2 * len(found) <= len(lines) else ():
            is_strong = lines.shape[1] >= SURELY_COUNTED or lines[line, 0] >= 100
            yield Doubt(line, "has numbers that count up", bool(is_strong))

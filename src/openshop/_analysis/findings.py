"""What the side searches found. Writers only word and draw this."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .._base.numbers import Number
from .._curve import Point


class Trial(NamedTuple):
    """`point` is None where no plan was found. Then `is_proven` says that there is none."""

    point: Point | None
    is_proven: bool


class OneMoreCopy(NamedTuple):
    """Here and below, `gain` counts the further requests that fit."""

    machine: int
    gain: int


class LongerHours(NamedTuple):
    """One machine stays some steps longer, up to `until`."""

    machine: int
    steps: int
    until: Number
    closing: Number | None  # Set if it stays past the day's closing, so that jobs must too.
    gain: int


class LongerDay(NamedTuple):
    steps: int
    gain: int


class Findings(NamedTuple):
    """Whatever was not asked for, or was stopped, is missing."""

    unrented: Trial | None = None  # The earliest finish with nothing rented.
    sooner: Trial | None = None  # The cheapest way to any earlier finish.
    with_another: Mapping[int, Trial] = {}  # The finish with one more copy, the busiest first.
    curve: Sequence[Point] = ()
    better: Point | None = None  # It beats the plan on the plan's own terms.
    one_more_copy: OneMoreCopy | None = None
    longer_hours: LongerHours | None = None
    longer_day: LongerDay | None = None

"""Visits in integers, however the problem wrote them, and the pools that they may need."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from .rules import Hours


class Pool(NamedTuple):
    name: str
    members: tuple[int, ...]


class Listing(NamedTuple):
    """Visits whose names are resolved. `stated` has each as it was given, for its other fields."""

    stated: Sequence[Any]
    needs: Sequence[tuple[int, ...]]
    pools: Sequence[Pool]


class VisitTerms(NamedTuple):
    """What one visit asks for. Times are in steps.

    Each need is a *source*: the index of a machine, or the number of machines plus that of a pool.
    A visit that is fixed `at` a start has no rank.
    """

    job: int
    needs: tuple[int, ...]
    steps: int
    about: str | None = None
    rank: int | None = None
    at: int | None = None
    hours: Hours | None = None

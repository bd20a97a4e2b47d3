"""A visit as the user states it and in integers, and the pools that it may need."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from .rules import Hours


class Visit(NamedTuple):
    """One visit of a job, for `Problem(visits=...)`.

    Args:
        job: Who comes. A job may have any number of visits to one machine.
        needs: A name or a list of names, each of a machine or a pool. The visit holds a different
            machine for each, all the time.
        duration: How long it takes.
        about: A label for every output, such as the child or the subject.
        rank: Makes it a request, which may be left out. 1 is the most wanted.
        at: Its fixed start. Such a visit is required, whatever its rank.
        hours: When it may take place, in the form of one job's hours.
    """

    job: Any
    needs: Any
    duration: Any
    about: str | None = None
    rank: int | None = None
    at: Any = None
    hours: Any = None


Visit.__module__ = "openshop"  # Pickles then have the public name.


class Pool(NamedTuple):
    name: str
    members: tuple[int, ...]


class Listing(NamedTuple):
    """Visits whose names are resolved. `stated` has each as it was given, for its other fields."""

    stated: Sequence[Visit]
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

"""A visit as the user states it and in integers, and the pools that it may need."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from .._base.messages import Place, Where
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
    rows: Mapping[int, Where] = {}  # By visit: where a table asks for it.

    def place(self, index: int, field: str = "") -> Where:
        """As an error names a visit, or one of its fields."""
        return place_of(self.rows.get(index), index, field)


def place_of(row: Where | None, index: int, field: str = "") -> Where:
    """Such as "visit 3, rank", or from a table "line 4, rank"."""
    place = row or f"visit {index + 1}"
    if not field:
        return place
    words = f"{place}, {field}"
    return place._replace(words=words) if isinstance(place, Place) else words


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

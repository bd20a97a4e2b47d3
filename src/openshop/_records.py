"""A plan's visits and rests as records with names, and with dates where those are known."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from typing import Any, Generic, NamedTuple, TypeVar

from ._base.numbers import Number
from ._model.instance import Instance
from ._model.placed import placed
from ._model.solution import Solution


class PlannedVisit(NamedTuple):
    """`visit` is its position in the problem's list, and `machines` are in the order of needs."""

    visit: int
    job: str
    about: str | None
    machines: tuple[str, ...]
    start: Number
    duration: Number
    starts_at: datetime | None
    ends_at: datetime | None


class PlannedRest(NamedTuple):
    """Of a job, or of one copy of a machine. The other fields of these three are None."""

    job: str | None
    machine: str | None
    copy: int | None
    start: Number
    duration: Number
    starts_at: datetime | None
    ends_at: datetime | None


Record = TypeVar("Record", PlannedVisit, PlannedRest)


class Records(tuple[Record, ...], Generic[Record]):
    """A tuple of records, in order of start."""

    _columns: tuple[str, ...]

    def to_frame(self) -> Any:
        """Give the records as a pandas frame.

        Returns:
            A column for each field. Times that are not whole are floats.
        """
        import pandas as pd

        frame = pd.DataFrame(list(self), columns=list(self._columns))
        for column in ("start", "duration"):
            frame[column] = pd.to_numeric(frame[column])
        return frame

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


def visit_records(
    instance: Instance, solution: Solution, first_day: date | None
) -> Records[PlannedVisit]:
    records = (
        PlannedVisit(
            each.visit,
            instance.jobs[each.job],
            each.about,
            tuple(instance.machines[machine] for machine in each.machines),
            *_times(instance, each.start, each.end, first_day),
        )
        for each in placed(instance, solution)
    )
    return _records(PlannedVisit, records)


def rest_records(
    instance: Instance, solution: Solution, first_day: date | None
) -> Records[PlannedRest]:
    records = []
    for start, owner, who, copy, length in sorted(
        (k.start, *k[:3], k.length) for k in solution.rests
    ):
        times = _times(instance, start, start + length, first_day)
        if owner == "job":
            records.append(PlannedRest(instance.jobs[who], None, None, *times))
        else:
            records.append(PlannedRest(None, instance.machines[who], copy, *times))
    return _records(PlannedRest, records)


def date_and_time(first_day: date, wall: Number) -> datetime | None:
    """None beyond the last year that a calendar has."""
    try:
        return datetime.combine(first_day, time()) + timedelta(seconds=round(60 * wall))
    except OverflowError:
        return None


def _times(
    instance: Instance, first: int, last: int, first_day: date | None
) -> tuple[Number, Number, datetime | None, datetime | None]:
    start, duration, clock = instance.time(first), instance.time(last - first), instance.clock
    if not (clock and first_day):
        return start, duration, None, None
    starts_at = date_and_time(first_day, clock.wall(start))
    ends_at = date_and_time(first_day, clock.wall(instance.time(last), is_end=True))
    return start, duration, starts_at, ends_at


def _records(kind: type[Record], records: Iterable[Record]) -> Records[Record]:
    result = Records(records)
    result._columns = kind._fields
    return result

"""A plan's visits and rests as records with names, and with dates where those are known."""

from datetime import date, datetime
from operator import attrgetter
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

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
    """A tuple of records, in order of start. Pickles name this module's classes."""

    _columns: ClassVar[tuple[str, ...]]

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


class PlannedVisits(Records[PlannedVisit]):
    _columns = PlannedVisit._fields


class PlannedRests(Records[PlannedRest]):
    _columns = PlannedRest._fields


def visit_records(instance: Instance, solution: Solution, first_day: date | None) -> PlannedVisits:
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
    return PlannedVisits(records)


def rest_records(instance: Instance, solution: Solution, first_day: date | None) -> PlannedRests:
    records = []
    for owner, who, copy, start, length in sorted(solution.rests, key=attrgetter("start")):
        times = _times(instance, start, start + length, first_day)
        if owner == "job":
            records.append(PlannedRest(instance.jobs[who], None, None, *times))
        else:
            records.append(PlannedRest(None, instance.machines[who], copy, *times))
    return PlannedRests(records)


def _times(
    instance: Instance, first: int, last: int, first_day: date | None
) -> tuple[Number, Number, datetime | None, datetime | None]:
    start, duration, clock = instance.time(first), instance.time(last - first), instance.clock
    if clock is None:
        return start, duration, None, None
    starts_at = clock.date_and_time(clock.wall(start), first_day)
    end = clock.wall(instance.time(last), is_end=True)
    ends_at = clock.date_and_time(end, first_day, is_end=True)
    return start, duration, starts_at, ends_at

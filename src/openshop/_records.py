"""A plan's visits, rests and rounds as records with names, and with dates where those are known."""

from collections.abc import Callable
from datetime import date, datetime
from operator import attrgetter
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from ._base.errors import InputError
from ._base.lazy import Lazy, T, brief_tuple
from ._base.limits import MAX_OPERATIONS
from ._base.numbers import Number
from ._model.instance import Instance
from ._model.placed import placed
from ._model.solution import Solution
from ._model.timetable import Timetable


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

    def __repr__(self) -> str:
        return brief_tuple(self)


class PlannedVisits(Records[PlannedVisit]):
    _columns = PlannedVisit._fields


class PlannedRests(Records[PlannedRest]):
    _columns = PlannedRest._fields


class PlannedRounds(Lazy[T]):
    def __init__(self, instance: Instance, timetable: Timetable, record: Callable[..., T]) -> None:
        from ._model.arrays import Rounds

        rounds, time = Rounds(timetable), instance.time
        self._instance, self._rounds = instance, rounds

        def timed(row: tuple[int, int, Any]) -> T:
            return record(time(row[0]), time(row[1]), row[2])

        super().__init__(rounds.count, lambda at: timed(rounds.at(at)), lambda: map(timed, rounds))

    def to_frame(self) -> Any:
        """Give the rounds as a pandas frame.

        Returns:
            A row for each pair of each round, with `round` from 0, the round's `start` and
            `duration`, and the names of the `job` and the `machine` as categories.

        Raises:
            InputError: It would have more than 20 million rows.
        """
        import numpy as np
        import pandas as pd

        from ._model.arrays import as_times

        instance, rounds = self._instance, self._rounds
        first, counts = rounds.spans()
        if (rows := int(counts.sum())) > MAX_OPERATIONS:
            raise InputError(
                f"these rounds have {rows:,} pairs in all, and the limit for a frame is "
                f"{MAX_OPERATIONS:,}; `plan.to_frame()` has the same plan as segments"
            )
        numbers = np.repeat(first - counts.cumsum() + counts, counts) + np.arange(rows)
        jobs, machines = np.repeat(rounds.jobs, counts), np.repeat(rounds.machines, counts)
        order = np.lexsort((machines, jobs, numbers))
        numbers, scale = numbers[order], (instance.step, int(rounds.moments[-1]))
        columns = {
            "round": numbers,
            "start": as_times(rounds.moments[numbers], *scale),
            "duration": as_times(np.diff(rounds.moments)[numbers], *scale),
            "job": pd.Categorical.from_codes(jobs[order], instance.jobs),
            "machine": pd.Categorical.from_codes(machines[order], instance.machines),
        }
        return pd.DataFrame(columns)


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

"""An event's state as JSON, for the store and for the page's workbook. Nothing is ever unpickled.

The names of these classes and of their fields are the saved format. A new field needs a default.
"""

from array import array
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from .._analysis.findings import Findings, LongerDay, LongerHours, OneMoreCopy, Trial
from .._curve import Point, unproven
from .._model.operations import Operations
from .._model.previous import Booking, Entry, Issued, IssuedRest, Previous
from .._model.record import Person, Record, Told, When
from .._model.solution import Gap, Reason, Solution
from .._model.tasks import Placement, RestTaken
from .._model.timetable import Timetable
from .._parse.missed import Missed
from .._read.edits import Edit
from .._tables.grid import Grid
from .corrections import Correction
from .event import Event
from .state import Result, Sent, State

CLASSES: dict[str, Any] = {
    each.__name__: each
    for each in (
        *(State, Event, Correction, Edit, Missed, Result, Sent),
        *(Solution, Timetable, Reason, Gap, Placement, RestTaken),
        *(Previous, Booking, Entry, Issued, IssuedRest, Record, Told, When, Person),
        *(Findings, Trial, Point, OneMoreCopy, LongerHours, LongerDay),
    )
}
PARTS = Grid, Event, Result, Sent  # Many states share these, so the store keeps each once.
FAULTS = ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError
PLAIN = {type(None), bool, int, str}
MILLISECOND = timedelta(milliseconds=1)


class Encoder:
    """`part` stores one of the `PARTS`, and returns its name."""

    def __init__(self, part: Callable[[Any], str] | None = None) -> None:
        self.part = part

    def encode(self, value: Any) -> Any:
        if type(value) in PLAIN:
            return value
        if self.part and isinstance(value, PARTS):
            return {"part": self.part(value)}
        return self.whole(value)

    def whole(self, value: Any) -> Any:
        if hasattr(value, "_fields") or is_dataclass(value):
            return self._record(value)
        if isinstance(value, list):
            return list(map(self.encode, value))
        if isinstance(value, tuple | frozenset):
            kind = "tuple" if isinstance(value, tuple) else "set"
            return {kind: list(map(self.encode, value))}
        if isinstance(value, Mapping):
            return {"map": [[self.encode(k), self.encode(each)] for k, each in value.items()]}
        if isinstance(value, Grid):
            rows = [[number, self.encode(cells)] for number, cells in value.rows]
            return {"grid": [rows, value.separator]}
        if isinstance(value, Operations):
            columns = value.job_of, value.machine_of, value.durations
            return {"operations": [value.jobs, value.machines, *map(list, columns)]}
        if isinstance(value, array):
            return {"array": [value.typecode, value.tolist()]}
        if isinstance(value, timedelta):
            return {"milliseconds": round(value / MILLISECOND)}
        if isinstance(value, date | Decimal):
            return {"date" if isinstance(value, date) else "decimal": str(value)}
        return int(value)  # One of NumPy's.

    def _record(self, value: Any) -> dict[str, Any]:
        if isinstance(value, Point) and not value.optimal:
            return {"unproven": self.encode(Point(*value))}
        if is_dataclass(value):
            own = {field.name: getattr(value, field.name) for field in fields(value)}
        else:
            usual = value._field_defaults
            own = {
                k: v for k, v in zip(value._fields, value, strict=True) if v != usual.get(k, ...)
            }
        return {type(value).__name__: {name: self.encode(each) for name, each in own.items()}}


class Decoder:
    """What makes no sense raises one of the `FAULTS`."""

    def __init__(self, part: Callable[[str], Any] | None = None) -> None:
        self.part = part

    def decode(self, data: Any) -> Any:
        if type(data) in PLAIN:
            return data
        if isinstance(data, list):
            return list(map(self.decode, data))
        [(kind, content)] = data.items()
        if kind in CLASSES:
            return CLASSES[kind](**{name: self.decode(each) for name, each in content.items()})
        if kind == "part" and self.part:
            return self.part(content)
        return MAKERS[kind](self.decode(content))


def _operations(content: list[Any]) -> Operations:
    jobs, machines, job_of, machine_of, durations = content
    operations = Operations(jobs, machines)
    operations.job_of, operations.machine_of = array("i", job_of), array("i", machine_of)
    operations.durations = array("q", durations)
    return operations


MAKERS: dict[str, Callable[[Any], Any]] = {
    "tuple": tuple,
    "set": frozenset,
    "map": dict,
    "grid": lambda content: Grid(*content),
    "operations": _operations,
    "array": lambda content: array(*content),
    "milliseconds": lambda count: count * MILLISECOND,
    "date": date.fromisoformat,
    "decimal": Decimal,
    "unproven": unproven,
}

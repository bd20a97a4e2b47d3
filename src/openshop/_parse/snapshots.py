"""Copies of a caller's arguments, which a problem keeps so that one of them can be replaced."""

import datetime
import numbers
from collections.abc import Iterable, Iterator, Mapping, MappingView, Set
from decimal import Decimal
from itertools import islice
from typing import Any

from .._base.limits import MAX_OPERATIONS, MAX_VISITS
from .._model.visits import Visit
from .moments import Placed

SCALARS = {type(None), bool, int, float, str, Decimal}
SCALARS |= {datetime.date, datetime.time, datetime.datetime, datetime.timedelta}
MAX_DEPTH = 6  # No argument is nested so deeply, unless it contains itself.


def snapshot(name: str, value: object) -> Any:
    """It parses as the argument would, any number of times, whatever becomes of the original."""
    if name == "visits" and isinstance(value, Iterator):
        value = list(islice(value, MAX_VISITS + 1))
    return _copied(value, MAX_DEPTH)


def _copied(value: Any, depth: int) -> Any:
    if type(value) in SCALARS or isinstance(value, Placed) or not depth:
        return value
    if isinstance(value, Mapping):
        return {key: _copied(each, depth - 1) for key, each in value.items()}
    if isinstance(value, Visit):
        return Visit(*(_copied(field, depth - 1) for field in value))
    if isinstance(value, Iterator):
        value = list(islice(value, MAX_OPERATIONS + 1))
    if isinstance(value, MappingView):
        return dict.fromkeys(value).keys() if isinstance(value, Set) else list(value)  # type: ignore[call-overload]
    if type(value) in (list, tuple):
        if SCALARS.issuperset(map(type, value)):
            return value[:]
        return type(value)(_copied(each, depth - 1) for each in value)
    return value.copy() if isinstance(value, Iterable) and hasattr(value, "copy") else value


def for_pickle(value: Any) -> Any:
    """The same in the standard library's types, and without the cells that it came from."""
    if type(value) in SCALARS:
        return value
    if isinstance(value, Placed):
        return for_pickle(value.value)
    if isinstance(value, Visit):
        return for_pickle(value._asdict())
    if hasattr(value, "iloc") and list(value.index) == list(range(len(value))):
        return [for_pickle(each) for each in value]
    if hasattr(value, "items"):
        return {str(key): for_pickle(each) for key, each in value.items()}
    if isinstance(value, set | frozenset):
        return set(map(for_pickle, value))
    if hasattr(value, "as_py"):
        return for_pickle(value.as_py())
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [for_pickle(each) for each in value]
    return _scalar(value)


def _scalar(value: Any) -> object:
    """NumPy's, a subclass of one of Python's, or any object that stands for a name."""
    if type(value).__name__ == "timedelta64":
        return value.astype("timedelta64[us]").item()
    if type(value).__name__ in ("bool", "bool_"):
        return bool(value)
    if isinstance(value, datetime.timedelta):
        return datetime.timedelta(value.days, value.seconds, value.microseconds)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Rational | float):
        return float(value)
    return float(str(value)) if isinstance(value, numbers.Real) else str(value)

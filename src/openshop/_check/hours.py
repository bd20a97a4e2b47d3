"""Whether a stretch of time lies within somebody's hours."""

from bisect import bisect_right

from .._base.numbers import Number
from .._model.rules import Hours


def is_open(hours: Hours, moment: Number, end: Number) -> bool:
    """Goes from span to span, since they may overlap."""
    while moment < end:
        at = bisect_right(hours.once, moment, key=lambda span: span[0])
        closings = [end if last is None else last for _, last in hours.once[max(0, at - 1) : at]]
        for first, last in hours.daily:
            if first <= moment:
                closings.append(last + int(moment - first) // hours.day * hours.day)
        if max(closings, default=moment) <= moment:
            return False
        moment = max(closings)
    return True

"""Whole columns of integers. Beyond 64 bits they hold Python's, so that nothing ever wraps."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[Any]
SAFE = 2**61  # Two of these can be added.


def integers(values: Sequence[int] | Integers) -> Integers:
    try:
        result = np.asarray(values, None if isinstance(values, np.ndarray) else np.int64)
    except OverflowError:
        return np.array(values, object)
    is_safe = -SAFE < int(result.min(initial=0)) <= int(result.max(initial=0)) < SAFE
    return result.astype(np.int64 if is_safe else object, copy=False)


def first(is_wrong: NDArray[np.bool_]) -> int | None:
    return int(is_wrong.argmax()) if is_wrong.any() else None


def paired(major: Integers, minor: Integers, width: int) -> Integers:
    """One number for each pair, in their order. `minor` must be below `width`."""
    is_safe = (int(major.max(initial=0)) + 1) * width < SAFE
    return np.asarray((major if is_safe else major.astype(object)) * width + minor)


def grouped(holders: Integers, order: Integers) -> Integers:
    """The indices in `order`, sorted by their holders, and otherwise as they were."""
    count = len(order)
    if holders.dtype == object or (int(holders.max(initial=0)) + 1) * count >= SAFE:
        return order[np.argsort(holders[order], kind="stable")]
    # Sorting one combined key is far quicker than a stable sort.
    places = np.sort(holders[order] * count + np.arange(count, dtype=np.int64))
    return np.asarray(order[places % max(1, count)])

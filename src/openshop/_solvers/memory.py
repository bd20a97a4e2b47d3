"""Flat arrays, laid out to suit the processor's caches."""

from __future__ import annotations

import mmap
from array import array
from contextlib import suppress
from itertools import accumulate
from typing import Literal

HUGE_PAGE = 1 << 21


def zeros(typecode: Literal["i", "q"], count: int) -> memoryview:
    """An array of zeros. A large one asks for huge pages, which make random access cheaper."""
    zero = array(typecode, [0])
    if count * zero.itemsize < HUGE_PAGE or not hasattr(mmap, "MADV_HUGEPAGE"):
        return memoryview(zero * count)
    try:
        pages = mmap.mmap(-1, count * zero.itemsize, flags=mmap.MAP_PRIVATE)
    except OSError:
        raise MemoryError from None
    with suppress(OSError):  # The kernel has none.
        pages.madvise(mmap.MADV_HUGEPAGE)
    return memoryview(pages).cast(typecode)


def halves(whole: memoryview) -> memoryview:
    """The same memory as twice as many 32-bit numbers."""
    return whole.cast("B").cast("i")


def carve(whole: memoryview, sizes: list[int]) -> list[memoryview]:
    """Consecutive parts of one array."""
    ends = list(accumulate(sizes, initial=0))
    return [whole[ends[part] : ends[part + 1]] for part in range(len(sizes))]


def fields(records: memoryview, width: int) -> list[memoryview]:
    """Read an array as records of `width` numbers, and give a view of each field.

    The fields of one record share a cache line, where separate arrays would each miss the cache.
    """
    return [records[field::width] for field in range(width)]

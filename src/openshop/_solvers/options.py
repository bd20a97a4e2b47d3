"""What every search is given besides the problem."""

from __future__ import annotations

from collections.abc import Callable
from typing import Optional

from .random_generator import RandomGenerator

IS_COMPILED = not hasattr(RandomGenerator(0), "__dict__")  # A compiled class has none.
DEFAULT_EFFORT = 1.0 if IS_COMPILED else 0.03  # The interpreter is about thirty times slower.

# Is told the share of a search that is done, what it reduces, and any best value. True stops it.
ProgressCallback = Callable[[float, str, Optional[int]], bool]  # noqa: UP045 (Python 3.9)


def seeded(seed: int) -> RandomGenerator:
    """The large factor sets neighbouring seeds far apart."""
    return RandomGenerator(seed * 506_952_113 % 0x7FFFFFFF)

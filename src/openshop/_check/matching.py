"""Bipartite matching by augmenting paths."""

from collections import deque
from collections.abc import Sequence


def matching(options: Sequence[Sequence[int]]) -> list[int | None]:
    """A different one of its options for as many as possible. The earlier are served first."""
    chosen: list[int | None] = [None] * len(options)
    holder: dict[int, int] = {}
    for newcomer in range(len(options)):
        reached_from, free = _search(options, holder, newcomer)
        while free is not None:
            holder[free] = taker = reached_from[free]
            chosen[taker], free = free, chosen[taker]
    return chosen


def complete_matching(options: Sequence[Sequence[int]]) -> tuple[int, ...] | None:
    chosen = tuple(option for option in matching(options) if option is not None)
    return chosen if len(chosen) == len(options) else None


def _search(
    options: Sequence[Sequence[int]], holder: dict[int, int], newcomer: int
) -> tuple[dict[int, int], int | None]:
    """Breadth first, up to an option that nobody holds."""
    reached_from, queue = dict[int, int](), deque([newcomer])
    while queue:
        taker = queue.popleft()
        for option in options[taker]:
            if option not in reached_from:
                reached_from[option] = taker
                if option not in holder:
                    return reached_from, option
                queue.append(holder[option])
    return reached_from, None

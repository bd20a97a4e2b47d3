"""A maximum matching in a bipartite graph, by augmenting paths."""

from collections.abc import Iterable, Mapping, Sequence


def maximum_matching(choices: Mapping[int, Sequence[int]]) -> dict[int, int]:
    """A different choice for as many keys as can have one. Earlier keys and choices come first."""
    choice_of: dict[int, int] = {}
    key_of: dict[int, int] = {}
    for key in choices:
        came_from = reachable(key, choices, key_of)
        choice = next(reversed(came_from), None)
        if choice in key_of:
            continue
        while choice is not None:
            taker = key_of[choice] = came_from[choice]
            choice_of[taker], choice = choice, choice_of.get(taker)
    return choice_of


def reachable(
    key: int, choices: Mapping[int, Iterable[int]], key_of: Mapping[int, int]
) -> dict[int, int]:
    """The choices that exchanges could give to a key, each with the key that would take it.

    The search stops at the first free one. If there is none, Hall's condition fails for this key
    and those that hold the choices found.
    """
    came_from: dict[int, int] = {}
    queue = [key]
    for taker in queue:
        for choice in choices[taker]:
            if choice not in came_from:
                came_from[choice] = taker
                if choice not in key_of:
                    return came_from
                queue.append(key_of[choice])
    return came_from

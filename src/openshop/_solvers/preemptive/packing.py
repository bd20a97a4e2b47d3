"""Sharing a machine's operations between its copies without cutting any of them.

A machine with several copies and little slack goes uninterrupted only if its operations add up
just so on every copy. A sweep meets such a sum by luck alone, so the search looks for it first.
"""

from __future__ import annotations

from bisect import bisect_left

from ..random_generator import RandomGenerator

SHUFFLES = 24  # Random tries for each copy. Where so many fail, there is seldom a packing.
MAX_SPARES = 64  # Operations to consider for an exchange, which keeps a try cheap.


def pack(
    durations: list[int], running: int, copies: int, room: int, random: RandomGenerator
) -> list[int]:
    """A copy for each operation such that none gets more than `room`, or [] if none is found.

    The first `running` operations are under way, so each stays on a copy of its own.
    """
    copy_of = [copy if copy < running else copies - 1 for copy in range(len(durations))]
    loose = list(range(running, len(durations)))
    load = sum(durations)
    for copy in range(copies - 1):
        held = durations[copy] if copy < running else 0
        least = load - (copies - 1 - copy) * room  # What the later copies can't take.
        for _ in range(SHUFFLES):
            taken = _choose(loose, durations, least - held, room - held, random)
            if taken >= 0:
                break
        else:
            return []
        for _ in range(taken):
            operation = loose.pop()
            copy_of[operation] = copy
            held += durations[operation]
        load -= held
    return copy_of


def _choose(
    loose: list[int], durations: list[int], least: int, most: int, random: RandomGenerator
) -> int:
    """Reorder `loose` so that its last few sum to least..most. Return how many, or -1."""
    total, cut = 0, len(loose)
    while cut and total < least:
        other = random.below(cut)
        cut -= 1
        loose[cut], loose[other] = loose[other], loose[cut]
        total += durations[loose[cut]]
    if least <= total <= most:
        return len(loose) - cut
    # Close the gap by exchanging one operation for another.
    spare = sorted(
        [(durations[loose[place]], place) for place in range(max(0, cut - MAX_SPARES), cut)]
    )
    for place in range(cut, len(loose)):
        rest = total - durations[loose[place]]
        found = bisect_left(spare, (least - rest, 0))
        if found < len(spare) and rest + spare[found][0] <= most:
            other = spare[found][1]
            loose[place], loose[other] = loose[other], loose[place]
            return len(loose) - cut
    return -1

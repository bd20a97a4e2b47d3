"""Many noisy sweeps at once, of which only the most promising go on."""

from __future__ import annotations

from array import array

from ..event_queue import EventQueue
from ..memory import zeros
from .snapshots import Snapshots
from .sweep import Sweep

MASK = 0x7FFFFFFF
POINT = 1 << 20  # What one interruption adds to a score.
MAX_LEVELS = 200  # Each level copies the shop, so larger plans take longer strides.
CHILDREN_PER_PLACE = 5  # The best fifth of each level goes on.
CHILDREN_PER_PARENT = 50  # More than this would mostly repeat one another.
MAX_SAVED_OPERATIONS = 200_000  # Width times operations: about 30 MB.
MAX_WAIT_CHANCE = 600  # Out of 1024. Waiting for a better neighbour spares interruptions later.
PREEMPT_CHANCE = 40  # Out of 1024. Half of the beams also try interrupting before they must.
MIN_CAUTION = 60  # Per cent of a point, and up to twice that, so that beams differ in taste.
EASE_DIVISOR = 5  # A fifth of a mean duration is slack enough to halve the risk.
SCORE_BITS = 20  # Longer durations are shifted down, which keeps the scores inside 64 bits.


class Beam:
    """A beam search for a sweep that makes at most `allowed` interruptions.

    Each level finishes a few more operations. A child is its parent, swept on with a seed of its
    own, so a parent and a seed for each place on each level are enough to replay the winner.
    """

    def __init__(self, sweep: Sweep, children: int, allowed: int, mean_duration: int) -> None:
        self.sweep, self.shop, self.allowed = sweep, sweep.shop, allowed
        operations, random = self.shop.edges, self.shop.random
        self.width = width = max(
            1, min(children // CHILDREN_PER_PLACE, MAX_SAVED_OPERATIONS // operations)
        )
        self.stride = 1 + operations // MAX_LEVELS
        self.level, self.levels = 0, (operations + self.stride - 1) // self.stride
        self.preempt_chance = PREEMPT_CHANCE * random.below(2)
        # A vertex with work waiting and no slack scores about a point; with `ease` slack, half.
        self.shift = max(0, mean_duration.bit_length() - SCORE_BITS)
        self.ease = 1 + (mean_duration >> self.shift) // EASE_DIVISOR
        self.caution = self.ease * (POINT * (MIN_CAUTION + random.below(MIN_CAUTION)) // 100)
        self.reward = POINT * allowed // operations  # Finishing early spares later interruptions.
        self.parent = array("i", [0]) * (self.levels * width)
        self.seed = array("i", [0]) * (self.levels * width)
        self.met = array("q", [-1]) * (4 * CHILDREN_PER_PLACE * width + 1)
        self.snapshots = Snapshots(
            sweep, 2 * width + 1
        )  # Parents, children, and the starting state.
        self.snapshots.save(0)
        self.snapshots.save(2 * width)
        self.alive, self.best = 1, 0
        self.vacated = zeros("i", 1)
        self.sweep.recording, self.shop.is_noisy, self.shop.choices = False, True, 1

    def advance(self) -> None:
        """Go down one level. The search has failed if that leaves nobody alive."""
        parents, old = self.alive, self.width * (self.level & 1)
        worst_first, least = EventQueue(self.width), 0
        self.alive = 0
        for child in range(min(self.width * CHILDREN_PER_PLACE, parents * CHILDREN_PER_PARENT)):
            parent, seed = child % parents, self.shop.random.below(MASK)
            self.snapshots.restore(old + parent)
            self._step(seed)
            if self.sweep.interruptions > self.allowed:
                continue
            score, is_full = self._score(), self.alive == self.width
            if (is_full and -score <= worst_first.earliest()) or self._is_repeat():
                continue
            if is_full:
                worst_first.pop(self.vacated, 1)
            place = self.vacated[0] if is_full else self.alive
            if not self.alive or score < least:
                least, self.best = score, place
            self.alive += not is_full
            worst_first.put(place, -score)
            self.snapshots.save(self.width - old + place)
            self.parent[self.level * self.width + place] = parent
            self.seed[self.level * self.width + place] = seed
        self.level += 1

    def replay(self) -> None:
        """After the last level: run the winner again from the start, recording its segments."""
        seeds, place = [], self.best
        for level in range(self.levels - 1, -1, -1):
            seeds.append(self.seed[level * self.width + place])
            place = self.parent[level * self.width + place]
        self.snapshots.restore(2 * self.width)
        self.sweep.recording = True
        for level in range(self.levels):
            self.level = level
            self._step(seeds.pop())

    def _step(self, seed: int) -> None:
        random = self.shop.random
        state, random.state = random.state, seed ^ (seed >> 13)
        self.sweep.wait_chance = random.below(MAX_WAIT_CHANCE)
        self.sweep.preempt_chance = (
            self.preempt_chance if self.sweep.interruptions < self.allowed else 0
        )
        self.sweep.run(min((self.level + 1) * self.stride, self.shop.edges))
        random.state = state

    def _score(self) -> int:
        """The interruptions so far, plus a guess at those to come. Lower is better."""
        shop = self.shop
        score = POINT * self.sweep.interruptions - self.reward * self.sweep.finished
        for vertex in range(shop.vertices):
            if shop.waiting[vertex] < shop.limit[vertex]:
                score += self.caution // ((shop.slack(vertex) >> self.shift) + self.ease)
        shop.work += shop.vertices
        return score + shop.random.below(1024)

    def _is_repeat(self) -> bool:
        """Whether this level has met the same state before. A rare mistake costs one child."""
        sweep, shop = self.sweep, self.shop
        # The factors are arbitrary primes, which only mix the bits.
        mark = (sweep.fingerprint + shop.now + sweep.interruptions * 7919 + self.level) & MASK
        for job in range(shop.jobs):
            mark = mark * 48271 + (sweep.events.entries[job] & MASK)
            mark = (mark + (shop.previous[job] + 1) * 8191) & MASK
        place = mark % len(self.met)
        if self.met[place] == mark:
            return True
        self.met[place] = mark
        return False

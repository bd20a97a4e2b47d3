"""Many noisy sweeps at once, of which only the most promising go on."""

from __future__ import annotations

from array import array

from .agenda import Agenda
from .memory import zeros
from .shelf import Shelf
from .sweep import Sweep

MASK = 0x7FFFFFFF
POINT = 1 << 20  # What one interruption adds to a score.
MOST_LEVELS = 200
CHILDREN_PER_PLACE = 5
CHILDREN_PER_PARENT = 50  # More than this would mostly repeat one another.
MOST_SHELVED = 200_000  # Width times operations: about 30 MB.
MOST_PATIENCE = 600
BOLDNESS = 40


class Beam:
    """A beam search for a sweep that makes at most `allowed` interruptions.

    Each level finishes a few more operations. A child is its parent, swept on with dice of its
    own, so a parent and a seed for each place on each level are enough to replay the winner.
    """

    def __init__(self, sweep: Sweep, children: int, allowed: int, mean_duration: int) -> None:
        self.sweep, self.shop, self.allowed = sweep, sweep.shop, allowed
        operations, dice = self.shop.operations, self.shop.dice
        self.width = width = max(1, min(children // CHILDREN_PER_PLACE, MOST_SHELVED // operations))
        self.stride = 1 + operations // MOST_LEVELS
        self.level, self.levels = 0, (operations + self.stride - 1) // self.stride
        self.boldness = BOLDNESS * dice.below(2)
        # A vertex with work waiting and no slack scores about a point; with `ease` slack, half.
        self.shift = max(0, mean_duration.bit_length() - 20)  # Keeps the scores inside 64 bits.
        self.ease = 1 + (mean_duration >> self.shift) // 5
        self.caution = self.ease * (POINT * (60 + dice.below(60)) // 100)
        self.reward = POINT * allowed // operations  # Finishing early spares later interruptions.
        self.parent = array("i", [0]) * (self.levels * width)
        self.seed = array("i", [0]) * (self.levels * width)
        self.met = array("q", [-1]) * (4 * CHILDREN_PER_PLACE * width + 1)
        self.shelf = Shelf(sweep, 2 * width + 1)  # Parents, children, and the starting state.
        self.shelf.save(0)
        self.shelf.save(2 * width)
        self.alive, self.best = 1, 0
        self.vacated = zeros("i", 1)
        self.sweep.recording, self.shop.is_noisy, self.shop.choices = False, True, 1

    def advance(self) -> None:
        """Go down one level. The search has failed if that leaves nobody alive."""
        parents, old = self.alive, self.width * (self.level & 1)
        worst_first, least = Agenda(self.width), 0
        self.alive = 0
        for child in range(min(self.width * CHILDREN_PER_PLACE, parents * CHILDREN_PER_PARENT)):
            parent, seed = child % parents, self.shop.dice.below(MASK)
            self.shelf.restore(old + parent)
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
            self.shelf.save(self.width - old + place)
            self.parent[self.level * self.width + place] = parent
            self.seed[self.level * self.width + place] = seed
        self.level += 1

    def replay(self) -> None:
        """After the last level: run the winner again from the start, recording its segments."""
        seeds, place = [], self.best
        for level in range(self.levels - 1, -1, -1):
            seeds.append(self.seed[level * self.width + place])
            place = self.parent[level * self.width + place]
        self.shelf.restore(2 * self.width)
        self.sweep.recording = True
        for level in range(self.levels):
            self.level = level
            self._step(seeds.pop())

    def _step(self, seed: int) -> None:
        dice = self.shop.dice
        state, dice.state = dice.state, seed ^ (seed >> 13)
        self.sweep.patience = dice.below(MOST_PATIENCE)
        self.sweep.boldness = self.boldness if self.sweep.interruptions < self.allowed else 0
        self.sweep.run(min((self.level + 1) * self.stride, self.shop.operations))
        dice.state = state

    def _score(self) -> int:
        """The interruptions so far, plus a guess at those to come. Lower is better."""
        shop = self.shop
        score = POINT * self.sweep.interruptions - self.reward * self.sweep.finished
        for vertex in range(shop.vertices):
            if shop.waiting[vertex] < shop.limit[vertex]:
                score += self.caution // ((shop.slack(vertex) >> self.shift) + self.ease)
        shop.work += shop.vertices
        return score + shop.dice.below(1024)

    def _is_repeat(self) -> bool:
        """Whether this level has met the same state before. A rare mistake costs one child."""
        sweep, shop = self.sweep, self.shop
        mark = (sweep.fingerprint + shop.now + sweep.interruptions * 7919 + self.level) & MASK
        for job in range(shop.jobs):
            mark = mark * 48271 + (sweep.agenda.entries[job] & MASK)
            mark = (mark + (shop.previous[job] + 1) * 8191) & MASK
        place = mark % len(self.met)
        if self.met[place] == mark:
            return True
        self.met[place] = mark
        return False

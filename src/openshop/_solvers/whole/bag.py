# cython: infer_types=True
"""A set of tasks from which one can be drawn at random, all in constant time."""

from array import array

from ..random_generator import RandomGenerator

NONE = -1


class Bag:
    """The members are `items[:size]`."""

    def __init__(self, count: int) -> None:
        self.items, self.place, self.size = array("i", [0]) * count, array("i", [NONE]) * count, 0

    def file(self, task: int, is_member: bool) -> None:
        at = self.place[task]
        if is_member and at == NONE:
            self.items[self.size], self.place[task] = task, self.size
            self.size += 1
        elif not is_member and at != NONE:
            self.size -= 1
            self.items[at] = self.items[self.size]
            self.place[self.items[at]] = at
            self.place[task] = NONE

    def clear(self) -> None:
        for at in range(self.size):
            self.place[self.items[at]] = NONE
        self.size = 0

    def draw(self, random: RandomGenerator) -> int:
        return self.items[random.below(self.size)]

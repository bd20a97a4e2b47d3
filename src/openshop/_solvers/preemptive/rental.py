"""The makespan and the cheapest rental: arithmetic on totals alone.

A makespan is possible exactly when no job is longer and each machine has the copies that its
load then needs (docs/method.md). Times are whole steps here, and money is whole units.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import add

from ..._model.operations import Operations
from ..._model.totals import totals


def ceiling(work: int, share: int) -> int:
    return (work + share - 1) // share if work else 0


class Market:
    """What each machine has to do, and the terms on which more copies of it can be had.

    Every machine with work must have at least one copy, owned or rentable.
    """

    def __init__(
        self,
        operations: Operations,
        owned: Sequence[int],
        rentable: Sequence[int],
        prices: Sequence[int],
    ) -> None:
        self.owned, self.rentable, self.prices = owned, rentable, prices
        self.lengths = totals(operations.job_of, operations.durations, operations.jobs)
        self.loads = totals(operations.machine_of, operations.durations, operations.machines)
        self.longest = max(self.lengths)
        times = self._times(rentable)
        self.bottleneck = times.index(max(times))  # The slowest machine with every copy rented.
        self.earliest = max(self.longest, times[self.bottleneck])  # What no money can beat.
        self.scarce = [  # The machines that are ever worth renting.
            machine
            for machine, load in enumerate(self.loads)
            if load > owned[machine] * self.earliest
        ]

    def copies(self, rented: Sequence[int]) -> list[int]:
        return list(map(add, self.owned, rented))

    def _times(self, rented: Sequence[int]) -> list[int]:
        terms = zip(self.loads, self.copies(rented))
        return [load if copies == 1 else ceiling(load, copies) for load, copies in terms]

    def makespan(self, rented: Sequence[int]) -> int:
        return max(self.longest, max(self._times(rented)))

    def needed(self, machine: int, makespan: int) -> int:
        """The copies that a machine needs in all to be done by then."""
        return ceiling(self.loads[machine], makespan)

    def rental(self, makespan: int) -> list[int]:
        """The only rental that reaches a makespan with nothing to spare. Needs >= `earliest`."""
        rented = [0] * len(self.loads)
        for machine in self.scarce:
            rented[machine] = max(0, self.needed(machine, makespan) - self.owned[machine])
        return rented

    def cost(self, makespan: int) -> int:
        return sum(
            self.prices[machine] * max(0, self.needed(machine, makespan) - self.owned[machine])
            for machine in self.scarce
        )

    def latest(self) -> int:
        """The makespan with nothing rented but one copy of each machine that is not owned."""
        return self.makespan([0 if owned else 1 for owned in self.owned])

    def shortest(self, budget: int) -> int:
        """The least makespan within a budget that covers `latest`. O(machines x log makespan)."""
        low, high = self.earliest, self.latest() if self.scarce else self.earliest
        while low < high:
            middle = (low + high) // 2
            if self.cost(middle) <= budget:
                high = middle
            else:
                low = middle + 1
        return low

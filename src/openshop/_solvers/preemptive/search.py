"""The search for fewer interruptions: passes that each sweep some tail of the plan again."""

from __future__ import annotations

from collections.abc import Iterator

from ..._model.operations import Operations
from ..random_generator import RandomGenerator
from ..segments import Row
from .beam import Beam
from .tail import Tail, shifted_left

# Costs are in units of work, never in seconds, so that every machine finds the same plan.
WORK_PER_PASS = 20_000
WORK_PER_ROW = 400
WORK_PER_OPERATION = 130  # For one child on one level, besides copying the shop.
MAX_COPIED_OPERATIONS = 200  # Beyond this, the levels grow longer instead of the copying.

# These were tuned on the standard benchmarks.
FIRST_CHILDREN = 20  # Easy plans need only cheap passes. Each pass gets half as much again.
EARLY_CUT_INTERVAL = 3  # Every third pass redoes the whole plan, to leave a dead end.
MIN_TAIL_ROWS = 10  # A tail needs some room before its first interruption,
GROW_TENTHS = 7  # and grows by half with this chance, again and again.
PACK_TENTHS = 7  # Packing usually helps, but it can also rule out the best plan.


class Search:
    """Improves `rows`, which are the segments of a plan that end at `floor` or later."""

    def __init__(
        self,
        operations: Operations,
        copies: list[int],
        rows: list[Row],
        floor: int,
        random: RandomGenerator,
    ) -> None:
        self.operations, self.copies, self.random = operations, copies, random
        self.rows, self.floor = rows, floor
        self.makespan = max(end for _, end, _ in rows)
        self.operation_count = len({operation for _, _, operation in rows})
        self.mean = sum(end - start for start, end, _ in rows) // self.operation_count

    def run(self, work_limit: int) -> Iterator[int]:
        """Go on until no interruption or no work is left. Yields the work so far, often."""
        spent = passes = 0
        allowance = FIRST_CHILDREN * WORK_PER_OPERATION * self.operation_count
        while len(self.rows) > self.operation_count and spent < work_limit:
            passes += 1
            allowance = min(allowance * 3 // 2, work_limit // 2, work_limit - spent)
            cut = self._late_cut() if passes % EARLY_CUT_INTERVAL else self._early_cut()
            work = 0
            for work in self._pass(cut, allowance):
                yield spent + work
            spent += work + WORK_PER_PASS + WORK_PER_ROW * len(self.rows)

    def result(self) -> list[Row]:
        return shifted_left(self.rows, self.floor, self.operations, self.copies)

    def _mirror(self) -> None:
        """A whole plan is just as good backwards, and then its other end is the tail."""
        if not self.floor:
            last = self.makespan
            self.rows = sorted([(last - end, last - start, k) for start, end, k in self.rows])

    def _early_cut(self) -> int:
        if self.random.below(2):
            self._mirror()
        return self.floor

    def _late_cut(self) -> int:
        """A moment somewhat before the last interruption."""
        if self.random.below(2) or 2 * self._clean_rows() > len(self.rows):
            self._mirror()
        size = self._clean_rows() + MIN_TAIL_ROWS
        while self.random.below(10) < GROW_TENTHS and size < len(self.rows):
            size += size // 2
        return max(self.floor, self.rows[max(0, len(self.rows) - size)][0])

    def _clean_rows(self) -> int:
        """How many rows at the end have no operation twice among them."""
        seen: set[int] = set()
        for _, _, operation in reversed(self.rows):
            if operation in seen:
                break
            seen.add(operation)
        return len(seen)

    def _pass(self, cut: int, allowance: int) -> Iterator[int]:
        """Look for a tail with fewer interruptions, and take it if there is one."""
        random, room = self.random, self.makespan - cut
        tail = Tail(self.rows, cut, self.operations, self.copies)
        if random.below(10) < PACK_TENTHS:
            tail.split_tight_machines(room, random)
        sweep, size = tail.sweep(room, random), len(tail.originals)
        children = allowance // (
            self.operation_count * (WORK_PER_OPERATION + min(size, MAX_COPIED_OPERATIONS) // 2)
        )
        beam = Beam(sweep, children, max(0, tail.interruptions - 1), self.mean)
        while beam.alive and beam.level < beam.levels:
            beam.advance()
            yield sweep.shop.work
        if beam.alive:
            beam.replay()
            self.rows = tail.spliced(sweep)

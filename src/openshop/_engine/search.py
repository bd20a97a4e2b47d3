"""The search for fewer interruptions: rounds that each sweep some tail of the plan again."""

from __future__ import annotations

from collections.abc import Iterator

from .beam import Beam
from .dice import Dice
from .operations import Operations
from .segments import Row
from .tail import Tail, shifted_left

# Costs are in units of work, never in seconds, so that every machine finds the same plan.
WORK_PER_ROUND = 20_000
WORK_PER_ROW = 400
WORK_PER_OPERATION = 130  # For one child on one level, besides copying the shop.


class Search:
    """Improves `rows`, which are the segments of a plan that end at `floor` or later."""

    def __init__(
        self, table: Operations, copies: list[int], rows: list[Row], floor: int, dice: Dice
    ) -> None:
        self.table, self.copies, self.rows, self.floor, self.dice = table, copies, rows, floor, dice
        self.makespan = max(end for _, end, _ in rows)
        self.operations = len({operation for _, _, operation in rows})
        self.mean = sum(end - start for start, end, _ in rows) // self.operations

    def run(self, budget: int) -> Iterator[int]:
        """Go on until no interruption or no budget is left. Yields the work so far, often."""
        spent = rounds = 0
        allowance = 20 * WORK_PER_OPERATION * self.operations  # Easy plans need only cheap rounds.
        while len(self.rows) > self.operations and spent < budget:
            rounds += 1
            allowance = min(allowance * 3 // 2, budget // 2, budget - spent)
            cut = self._late_cut() if rounds % 3 else self._early_cut()
            work = 0
            for work in self._round(cut, allowance):
                yield spent + work
            spent += work + WORK_PER_ROUND + WORK_PER_ROW * len(self.rows)

    def result(self) -> list[Row]:
        return shifted_left(self.rows, self.floor, self.table, self.copies)

    def _mirror(self) -> None:
        """A whole plan is just as good backwards, and then its other end is the tail."""
        if not self.floor:
            last = self.makespan
            self.rows = sorted([(last - end, last - start, k) for start, end, k in self.rows])

    def _early_cut(self) -> int:
        if self.dice.below(2):
            self._mirror()
        return self.floor

    def _late_cut(self) -> int:
        """A moment somewhat before the last interruption."""
        if self.dice.below(2) or 2 * self._clean_rows() > len(self.rows):
            self._mirror()
        size = self._clean_rows() + 10
        while self.dice.below(10) < 7 and size < len(self.rows):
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

    def _round(self, cut: int, allowance: int) -> Iterator[int]:
        """Look for a tail with fewer interruptions, and take it if there is one."""
        dice, room = self.dice, self.makespan - cut
        tail = Tail(self.rows, cut, self.table, self.copies)
        if dice.below(10) < 7:
            tail.split_tight_machines(room, dice)
        sweep, size = tail.sweep(room, dice), len(tail.originals)
        children = allowance // (self.operations * (WORK_PER_OPERATION + min(size, 200) // 2))
        beam = Beam(sweep, children, max(0, tail.interruptions - 1), self.mean)
        while beam.alive and beam.level < beam.levels:
            beam.advance()
            yield sweep.shop.work
        if beam.alive:
            beam.replay()
            self.rows = tail.spliced(sweep)

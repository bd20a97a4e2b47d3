# cython: infer_types=True
"""Simulated annealing over the two moves, on a score with tiers."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from math import log

from ..gil import Gil
from ..random_generator import RandomGenerator
from .bag import Bag
from .chain import Chain
from .finder import Finder
from .ruin import Ruin

OUT = -1
STRESS_PERIOD = 16  # In moves.
TOLERANCE = 1e-6  # Far more than the rounding of a score, and far less than one grain.
# Exponential random numbers. Rounded, because the last digits of a logarithm differ by computer.
LEVELS = array("d", [round(-log((k + 0.5) / 4096), 3) for k in range(4096)])


class Annealing:
    """Only the tiers in `aims` count, and the first in which a move differs decides.

    The last may get worse by chance, as far as the heat allows. That is drawn before the move, so
    a ruin can be given up early. The best schedule so far is remembered.
    """

    def __init__(
        self, finder: Finder, random: RandomGenerator, aims: Sequence[int], goal: Sequence[int]
    ) -> None:
        board = finder.board
        self.board, self.finder, self.random, self.gil = board, finder, random, Gil()
        self.aims, self.goal, self.levels = array("i", aims), array("d", goal), LEVELS
        self.best_score = array("d", [board.score[aim] for aim in aims])
        self.best_start, self.best_mode = (
            array("q", list(board.start)),
            array("i", list(board.mode)),
        )
        self.best_machine = array("i", list(board.machine))
        self.unsaved = Bag(len(board.start))  # The tasks that have moved since the best.
        self.ruin_chance, self.stress = 0, 0.0

    def add_ruin(self, ruin: Ruin, chance: int) -> None:
        self.ruin, self.ruin_chance = ruin, chance

    def add_chain(self, chain: Chain, stress: float) -> None:
        self.chain, self.stress = chain, stress

    def run(self, work_limit: int, heat: float) -> None:
        self.gil.release()
        while self.board.work < work_limit and not self.is_at_goal():
            self._step(heat)
        self.gil.acquire()

    def is_at_goal(self) -> bool:
        """Where tasks may be late, the goal is that none is."""
        if self.finder.may_be_late:
            return not self.board.late.size
        last = len(self.aims) - 1
        for at in range(last):
            if self.best_score[at] != self.goal[at]:
                if self.best_score[at] > self.goal[at]:
                    return False
                break
        return self.best_score[last] <= self.goal[last] + TOLERANCE

    def _step(self, heat: float) -> None:
        last = self.aims[len(self.aims) - 1]
        allowed = heat * self.levels[self.random.below(len(self.levels))] + TOLERANCE
        self.board.work += 25 + len(self.aims)
        if self.random.below(100) < self.ruin_chance:
            is_made = self.ruin.move(last, allowed)
        else:
            is_made = self.chain.move()
        if is_made:
            self.board.settle()
        if is_made and self._is_accepted(allowed):
            self._keep()
        else:
            self.board.undo()
        if self.stress and not self.random.below(STRESS_PERIOD):
            self.board.stress(self.stress)

    def _is_accepted(self, allowed: float) -> bool:
        last = len(self.aims) - 1
        for at in range(last):
            if self.board.score[self.aims[at]] != self.board.kept_score[self.aims[at]]:
                return self.board.score[self.aims[at]] < self.board.kept_score[self.aims[at]]
        return self.board.loss(self.aims[last]) <= allowed

    def _keep(self) -> None:
        for index in range(self.board.touched.size):
            self.unsaved.file(self.board.touched.items[index], True)
        self.board.keep()
        for at in range(len(self.aims)):
            gain = self.best_score[at] - self.board.score[self.aims[at]]
            if abs(gain) > TOLERANCE:
                if gain > 0:
                    self._save()
                return

    def _save(self) -> None:
        for at in range(len(self.aims)):
            self.best_score[at] = self.board.score[self.aims[at]]
        for index in range(self.unsaved.size):
            task = self.unsaved.items[index]
            self.best_start[task] = self.board.start[task]
            self.best_mode[task] = self.board.mode[task]
            for need in range(self.board.first_need[task], self.board.first_need[task + 1]):
                self.best_machine[need] = self.board.machine[need]
        self.unsaved.clear()

    def restore_best(self) -> None:
        for index in range(self.unsaved.size):
            if self.board.start[self.unsaved.items[index]] != OUT:
                self.board.remove(self.unsaved.items[index])
        for index in range(self.unsaved.size):
            task = self.unsaved.items[index]
            for need in range(self.board.first_need[task], self.board.first_need[task + 1]):
                self.board.machine[need] = self.best_machine[need]
            if self.best_start[task] != OUT:
                self.board.place(task, self.best_start[task], self.best_mode[task])
        self.unsaved.clear()
        self.board.keep()

"""What is to be done, on which machines, and what can be rented."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, SupportsFloat

from ._engine.operations import Operations
from ._errors import InputError, counted, quoted
from ._intake import tabulate
from ._intake.table import Table
from ._intake.terms import by_machine
from ._lazy import Lazy
from ._numbers import Number, divided, exact_at, in_finest_unit, plain, times, whole_at

ByMachine = SupportsFloat | Iterable[SupportsFloat | None] | Mapping[Any, SupportsFloat | None]
FINEST_STEP = Decimal("1e-18")


class Problem:
    """Jobs, machines and a budget. Immutable, and valid once built.

    `durations` has a row for each job and a column for each machine: nested sequences, a NumPy
    array, a SciPy sparse matrix, a pandas frame or `{job: {machine: time}}`. `prices`, `copies`
    (owned) and `rentable` are each a list, a mapping by machine name, or one value for all.
    `step` rounds every duration up to a multiple of itself.
    """

    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    prices: tuple[Number | None, ...]
    copies: tuple[int, ...]
    rentable: tuple[int, ...]
    budget: Number
    step: Number

    def __init__(
        self,
        durations: object,
        *,
        prices: ByMachine | None = None,
        budget: SupportsFloat | str | None = 0,
        copies: ByMachine | None = None,
        rentable: ByMachine | None = None,
        jobs: Iterable[object] | None = None,
        machines: Iterable[object] | None = None,
        step: SupportsFloat | str | None = None,
    ) -> None:
        table = tabulate(durations, None if step is None else _step(step), jobs, machines)
        names = table.machines or _numbered(table.operations.machines)
        offers = by_machine(prices, "prices", names, exact_at)
        counts, coin = in_finest_unit({price for price in offers if price is not None}, "prices")
        owned = by_machine(copies, "copies", names, whole_at)
        extra = by_machine(rentable, "rentable", names, whole_at)
        self._table, self._coin = table, coin  # Inside, money is a whole number of coins.
        self._coins = [0 if price is None else counts[price] for price in offers]
        vars(self).update(
            jobs=table.jobs or _numbered(table.operations.jobs),
            machines=names,
            prices=tuple(None if price is None else times(counts[price], coin) for price in offers),
            copies=tuple(1 if count is None else count for count in owned),
            rentable=tuple(
                int(price is not None) if count is None else count
                for price, count in zip(offers, extra, strict=True)
            ),
            budget=exact_at(0 if budget is None else budget, "budget"),
            step=table.step,
        )
        self._require_machines()

    def _require_machines(self) -> None:
        visited = set() if all(self.copies) else set(self._table.operations.machine_of)
        for machine, name in enumerate(self.machines):
            if self.rentable[machine] and self.prices[machine] is None:
                raise InputError(f"machine {quoted(name)} is rentable, but has no price")
            if machine in visited and not self.copies[machine] + self.rentable[machine]:
                raise InputError(f"machine {quoted(name)} has work, but no copy to own or rent")

    @property
    def durations(self) -> Sequence[tuple[Number, ...]]:
        """A row for each job, made when it is asked for."""
        return Lazy(len(self.jobs), self._row)

    def _row(self, job: int) -> tuple[Number, ...]:
        table = self._table.operations
        row = [self._time(0)] * table.machines
        for index in range(bisect_left(table.job_of, job), bisect_left(table.job_of, job + 1)):
            row[table.machine_of[index]] = self._time(table.durations[index])
        return tuple(row)

    def _time(self, steps: int) -> Number:
        return times(steps, self.step)

    def _money(self, coins: int) -> Number:
        return times(coins, self._coin)

    @property
    def _budget_coins(self) -> int:
        return divided(self.budget, self._coin)[0]

    def _with(self, **changes: Any) -> Problem:
        terms = {name: getattr(self, name) for name in ("prices", "budget", "copies", "rentable")}
        return Problem(self._table, **{**terms, **changes})

    def _key(self) -> tuple[object, ...]:
        terms = self.prices, self.copies, self.rentable, self.budget
        return self.jobs, self.machines, self.step, *terms

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Problem):
            return NotImplemented
        mine, theirs = self._table.operations, other._table.operations
        return self._key() == other._key() and vars(mine) == vars(theirs)

    def __hash__(self) -> int:
        return hash(self._key())

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError("a Problem is immutable")
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Problem is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        table = self._table.operations
        columns = table.job_of, table.machine_of, table.durations
        return _restore_problem_1, (*columns, *self._key())

    def __repr__(self) -> str:
        size = counted(len(self.jobs), "job"), counted(len(self.machines), "machine")
        return f"<Problem: {', '.join(size)}, budget {plain(self.budget)}>"


def require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, not {type(problem).__name__}: see Problem and read")


def _restore_problem_1(*saved: Any) -> Problem:
    """Pickles name this function, so it keeps its name and its arguments for good."""
    *columns, jobs, machines, step, prices, copies, rentable, budget = saved
    operations = Operations(len(jobs), len(machines))
    operations.job_of, operations.machine_of, operations.durations = columns
    table = Table(operations, step, jobs, machines)
    return Problem(table, prices=prices, budget=budget, copies=copies, rentable=rentable)


def _numbered(count: int) -> tuple[str, ...]:
    return tuple(map(str, range(1, count + 1)))


def _step(given: object) -> Number:
    step = exact_at(given, "step")
    if not step or divided(step, FINEST_STEP)[1]:
        raise InputError(f"step: {quoted(given)} must be above 0, with at most 18 decimal places")
    return step

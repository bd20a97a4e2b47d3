"""A problem in integers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from operator import add, mul
from typing import TYPE_CHECKING, NamedTuple

from .._base.numbers import Number, divided, times
from .operations import Operations
from .totals import totals

if TYPE_CHECKING:
    from .clock import Clock
    from .people import Details
    from .rules import Pair, Rules
    from .visits import Pool, VisitTerms


class Instance(NamedTuple):
    """Times are whole steps and money is whole coins. Jobs and machines are indices from 0.

    `owned`, `rentable` and `prices` have an entry for each machine. The names, the details, and
    `step` and `coin`, which are the user's numbers for one of each, serve only to show results.
    `rules` is None where jobs may be interrupted, and `clock` where the problem has no start.
    `sides` has the table's words for a job and a machine, and `unit` its unit of time.
    An event is a problem with requests, or from a table that only says who wants to see whom.

    A problem that is no matrix has its visits `listed`, with their own ranks and fixed times. Each
    is then also an operation, whose machine is only the first that it might get. The visits of a
    matrix may have `labels`, which only show what they are about.

    A request that gets a fixed time is required, and has no rank. `fixed_ranks` has the one that
    it had, by operation, only so that a result can count it among the requests.
    """

    operations: Operations
    owned: Sequence[int]
    rentable: Sequence[int]
    prices: Sequence[int]
    budget: int
    jobs: Sequence[str]
    machines: Sequence[str]
    step: Number
    coin: Number
    rules: Rules | None = None
    clock: Clock | None = None
    sides: tuple[str | None, str | None] = None, None
    unit: str | None = None
    is_event: bool = False
    listed: Sequence[VisitTerms] | None = None
    pools: Sequence[Pool] = ()
    job_details: Details = {}  # noqa: RUF012
    machine_details: Details = {}  # noqa: RUF012
    labels: Mapping[Pair, str] = {}
    fixed_ranks: Mapping[int, int] = {}

    def time(self, steps: int) -> Number:
        return times(steps, self.step)

    def steps(self, time: Number) -> int:
        """Rounded down."""
        return divided(time, self.step)[0]

    def money(self, coins: int) -> Number:
        return times(coins, self.coin)

    def cost(self, rented: Sequence[int]) -> int:
        return sum(map(mul, self.prices, rented))

    def copies(self, rented: Sequence[int]) -> list[int]:
        return list(map(add, self.owned, rented))

    def has_copies(self, machine: int) -> bool:
        """Whether it makes sense to speak of one more. It doesn't for a teacher."""
        return self.owned[machine] > 1 or self.rentable[machine] > 0

    def details(self, owner: str) -> Details:
        """Of each "job" or "machine" that has any."""
        return self.job_details if owner == "job" else self.machine_details

    def keys(self, owner: str) -> list[str]:
        """A different one for each "job" or "machine", by which another plan can know it."""
        from .people import keys_of

        return keys_of(self.jobs if owner == "job" else self.machines, self.details(owner))

    def pairs(self) -> list[Pair]:
        """The job and the machine of each operation."""
        return list(zip(self.operations.job_of, self.operations.machine_of, strict=True))

    def visits(self) -> Sequence[VisitTerms]:
        """One for each operation. For a matrix they are made anew at each call."""
        from .visits import VisitTerms

        if self.listed is not None:
            return self.listed
        ranks, fixed = (self.rules.ranks, self.rules.fixed) if self.rules else ({}, {})
        cells = zip(self.pairs(), self.operations.durations, strict=True)
        return [
            VisitTerms(k[0], k[1:], steps, self.labels.get(k), ranks.get(k), fixed.get(k))
            for k, steps in cells
        ]

    def about(self, visit: int) -> str | None:
        if self.listed is not None:
            return self.listed[visit].about
        return self.labels.get((self.operations.job_of[visit], self.operations.machine_of[visit]))

    def labels_in_use(self) -> set[str]:
        if self.listed is None:
            return set(self.labels.values())
        return {visit.about for visit in self.listed if visit.about}

    @property
    def has_requests(self) -> bool:
        if self.listed is not None:
            return any(visit.rank for visit in self.listed)
        return bool(self.rules and self.rules.ranks)

    def all_required(self) -> Instance:
        """A deadline and the curve ask what it takes to fit everything."""
        listed = self.listed and [visit._replace(rank=None) for visit in self.listed]
        return self._replace(rules=self.rules and self.rules._replace(ranks={}), listed=listed)

    def pool_of(self, source: int) -> int | None:
        return source - len(self.machines) if source >= len(self.machines) else None

    def members(self, source: int) -> tuple[int, ...]:
        pool = self.pool_of(source)
        return (source,) if pool is None else self.pools[pool].members

    def location(self, machines: Sequence[int]) -> int:
        """Which of a visit's machines says where it is: the first with a place, or the first."""
        places = self.rules.places if self.rules else {}
        return next((at for at, machine in enumerate(machines) if machine in places), 0)

    def place(self, machine: int) -> str:
        own = self.machines[machine]
        return self.rules.places.get(machine, own) if self.rules else own

    def travel(self, origin: int, destination: int) -> int:
        """From a visit on one machine to any later visit of the same job."""
        if self.rules is None or not self.rules.travel_between:
            return self.rules.travel if self.rules else 0
        route, times = (self.place(origin), self.place(destination)), self.rules.travel_between
        usual = self.rules.travel if route[0] == route[1] else times.get(None, self.rules.travel)
        return times.get(route, usual)

    def loads(self) -> list[int]:
        return totals(self.operations.machine_of, self.operations.durations, len(self.machines))

"""Lower bounds on the makespan and the cost, from each job, machine, pool and clique."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import compress

from ..._model.solution import Reason
from .calendars import NEVER
from .cliques import heavy_clique
from .loads import Load
from .pools import PoolLoad, Pools
from .tasks import Tasks


class Bounds:
    """They count the required tasks alone. Times are in grains. docs/method.md has the arguments.

    `contended` has the machines with more visitors than copies, and `most` what it could help to
    rent of each machine.
    """

    def __init__(self, tasks: Tasks) -> None:
        self.tasks, self.shop, machines = tasks, tasks.shop, tasks.shop.machines
        self.horizon = tasks.horizon()
        ends = [self._job_end(job) for job in range(len(tasks.of_job))]
        self.longest_job = ends.index(max(ends))
        self.longest = max([*ends, *compress(tasks.due, tasks.is_pinned)])
        spare = [len(own) - k.owned for k, own in zip(machines, tasks.of_machine, strict=True)]
        is_lane = tasks.resources.is_lane
        self.contended = [k for k, count in enumerate(spare) if count > 0 and not is_lane[k]]
        self.most = [min(k.rentable, max(0, n)) for k, n in zip(machines, spare, strict=True)]
        self.unlimited = self.shop.cost(self.most)  # A budget that buys everything.
        copies = self.shop.copies(self.most)
        self.is_single = all(copies[machine] == 1 for machine in self.contended)
        self.is_single &= not any(tasks.has_pool)
        self.pools, self.clique = Pools(tasks, copies), heavy_clique(tasks, copies)
        self.clique_end = sum(tasks.duration[task] for task in self.clique)
        self.clique_end += min((tasks.release[task] for task in self.clique), default=0)
        self.loads = {}
        for machine in self.contended if self.longest < NEVER else ():
            members = tasks.owed(tasks.sure_of_machine[machine])
            if len(members) > machines[machine].owned:
                hours, changeover = tasks.hours_of(machine), tasks.changeover[machine]
                self.loads[machine] = Load(tasks, members, hours, changeover)

    def _job_end(self, job: int) -> int:
        """The tasks that are released from some moment on must fit into the job's hours."""
        tasks, travel = self.tasks, self.tasks.travel
        route = sorted(tasks.owed(tasks.of_job[job]), key=tasks.release.__getitem__, reverse=True)
        end = work = due = 0
        if route and tasks.is_rest[route[0]]:
            return 0
        for at, task in enumerate(route):
            release, duration = tasks.release[task], tasks.duration[task]
            if release + duration > tasks.due[task]:
                return NEVER
            end, due = max(end, release + duration + tasks.tail[task]), max(due, tasks.due[task])
            work += duration + travel
            if at + 1 == len(route) or tasks.release[route[at + 1]] < release:
                end = max(end, self._end_within_hours(job, release, due, work))
        return end

    def _end_within_hours(self, job: int, release: int, due: int, work: int) -> int:
        travel, calendar = self.tasks.travel, self.tasks.calendars[self.tasks.job_calendar[job]]
        for opens, closes in calendar.between(release, due):
            if work - travel <= closes - opens:
                return opens + work - travel
            work -= closes - opens + travel
        return NEVER

    def affordable(self, budget: int) -> list[int]:
        """For each machine on its own, the most copies that are worth renting."""
        terms = zip(self.most, self.shop.machines, strict=True)
        return [min(most, budget // k.price) if k.price else most for most, k in terms]

    def rental(self, makespan: int) -> list[int]:
        """What must be rented at the least to finish by then, whether or not it is on offer."""
        rented = [0] * len(self.most)
        for machine, load in self.loads.items():
            rented[machine] = max(0, load.needed(makespan) - self.shop.machines[machine].owned)
        return rented

    def obstacle(self, makespan: int | None, budget: int) -> Reason | None:
        """What rules out this makespan, or with None every makespan, if anything does."""
        makespan = NEVER if makespan is None else makespan
        if makespan < self.longest or self.longest == NEVER:
            route = self.tasks.of_job[self.longest_job]
            return Reason("job", job=self.longest_job, work=self._steps(route))
        rented = self.rental(makespan)
        for machine, resource in enumerate(self.shop.machines):
            if rented[machine] > self.most[machine]:
                work = self._steps(self.tasks.sure_of_machine[machine])
                copies = resource.owned + resource.rentable
                return Reason("machine", machine=machine, work=work, copies=copies)
        for load in self.pools.tested:
            if load.further_copies(makespan, self.most) == NEVER:
                return self._too_few(load)
        if makespan < self.clique_end:
            return Reason("clique", work=self._steps(self.clique))
        cost = self.least_cost(makespan) if budget < self.unlimited else 0
        return Reason("cost", cost=cost) if cost > budget else None

    def least_cost(self, makespan: int) -> int:
        costs = [self.shop.cost(self.rental(makespan))]
        for load in self.pools.tested:
            left, cost = load.further_copies(makespan, self.most), 0
            for price, most in sorted(
                (self.shop.machines[k].price, self.most[k]) for k in load.machines
            ):
                left, cost = max(0, left - most), cost + price * min(left, most)
            costs.append(cost)
        return max(costs)

    def _too_few(self, load: PoolLoad) -> Reason:
        shop, work = self.shop, self._steps(load.members)
        copies = sum(shop.machines[k].owned + shop.machines[k].rentable for k in load.machines)
        if load.sources[0] not in shop.pools:
            return Reason("machine", machine=load.sources[0], work=work, copies=copies)
        pools = tuple(source - min(shop.pools) for source in load.sources)
        return Reason("pool", work=work, copies=copies, pools=pools)

    def _steps(self, members: Sequence[int]) -> int:
        return sum(self.shop.tasks[task].length for task in self.tasks.owed(members))

    def shortest(self, budget: int) -> int | None:
        """None if there is no plan."""
        if self.obstacle(None, budget):
            return None
        low = max(self.longest, self.clique_end)
        return self._least(lambda makespan: not self.obstacle(makespan, budget), low)

    def with_copies(self, machine: int, copies: int, low: int) -> int | None:
        """The least makespan from `low` on for which these copies of one machine could do."""
        load = self.loads[machine]
        if load.needed(NEVER) > copies:
            return None
        return self._least(lambda makespan: load.needed(makespan) <= copies, low)

    def _least(self, is_possible: Callable[[int], bool], low: int) -> int | None:
        high = low
        while not is_possible(high):
            if high >= self.horizon:
                return None
            low, high = high + 1, min(2 * high + 1, self.horizon)
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if is_possible(middle) else (middle + 1, high)
        return low

    def busy_shares(self, copies: Sequence[int], makespan: int) -> list[float]:
        shares = [0.0] * len(copies)
        for machine, load in self.loads.items():
            shares[machine] = load.busy_share(copies[machine], makespan)
        for pool in self.pools.singles:
            share = pool.busy_share(copies, makespan)
            for machine in pool.machines:
                shares[machine] = max(shares[machine], share)
        return shares

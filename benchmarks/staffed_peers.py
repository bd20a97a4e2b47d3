"""Listed visits with a direct model in CP-SAT, and with PyJobShop. Both use all cores.

Each takes a problem's JSON keys, with whole numbers for times. It gives the visits that it placed,
or None if it can't model the problem.
"""

from collections import Counter, defaultdict
from itertools import accumulate, combinations
from typing import NamedTuple

import pyjobshop
from ortools.sat.python import cp_model

from openshop import Problem

FOR_BOTH = {"visits", "pools", "never", "each_time", "travel"}
FOR_BOTH |= {"job_hours", "machine_hours", "machine_rests"}


class Booked(NamedTuple):
    visit: int
    job: str
    machines: tuple
    start: int
    duration: int


def needs_of(visit):
    return [visit["needs"]] if isinstance(visit["needs"], str) else visit["needs"]


def _members(site, visit, need):
    barred = site.get("never", {}).get(visit["job"], ())
    pool = site.get("pools", {}).get(need)
    return [need] if pool is None else [member for member in pool if member not in barred]


def _is_plain(site, keys, fields):
    return (
        site.keys() <= keys
        and all(
            visit.keys() <= {"job", "needs", "duration", "about", *fields}
            for visit in site["visits"]
        )
        and "same" not in site.get("each_time", {}).values()
    )


def _horizon(site):
    """Late enough for the visits to follow one another, after every opening and rest."""
    hours = [*site.get("job_hours", {}).values(), *site.get("machine_hours", {}).values()]
    moments = [opens for spans in hours for opens, _ in spans]
    moments += [closes for rests in site.get("machine_rests", {}).values() for *_, closes in rests]
    work = sum(visit["duration"] + site.get("travel", 0) for visit in site["visits"])
    return max(moments, default=0) + work


def day_spans(site):
    """In working time."""

    def minutes(time):
        hours, minutes = time.split(":")
        return 60 * int(hours) + int(minutes)

    times = [day.split()[-1].split("-") for day in site.get("days", ())]
    ends = list(accumulate(minutes(closes) - minutes(opens) for opens, closes in times))
    return list(zip([0, *ends], ends, strict=False)) or [(0, _horizon(site))]


def with_cp_sat(site, seconds):
    if not _is_plain(site, FOR_BOTH | {"days", "max_days"}, ["rank"]):
        return None
    direct, solver = _Direct(site), cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(direct.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return []
    booked = []
    for at, (visit, start, is_in, chosen) in enumerate(direct.visits):
        if solver.value(is_in):
            held = {
                k: [m for m, is_held in own.items() if solver.value(is_held)]
                for k, own in chosen.items()
            }
            machines = tuple(held[need].pop() for need in needs_of(visit))
            booked.append(
                Booked(at, visit["job"], machines, solver.value(start), visit["duration"])
            )
    return booked


class _Direct:
    """An optional interval for each member that a visit may hold."""

    def __init__(self, site):
        self.site, self.model, self.days = site, cp_model.CpModel(), day_spans(site)
        self.end = self.days[-1][1]
        self.lanes = defaultdict(list)
        self.visits = list(map(self._visit, site["visits"]))
        self._rests()
        self._each_time()
        for intervals in self.lanes.values():
            self.model.add_no_overlap(intervals)
        self._max_days()
        self._aim()

    def _starts(self, spans, length):
        closed = [(opens, self.end if closes is None else closes) for opens, closes in spans]
        return cp_model.Domain.from_intervals(
            [[a, b - length] for a, b in closed if b - a >= length]
        )

    def _keep_hours(self, key, name, start, length, is_in):
        if spans := self.site.get(key, {}).get(name):
            starts = self._starts(spans, length)
            self.model.add_linear_expression_in_domain(start, starts).only_enforce_if(is_in)

    def _visit(self, visit):
        model, job, length = self.model, visit["job"], visit["duration"]
        start = model.new_int_var_from_domain(self._starts(self.days, length), "")
        is_in = model.new_bool_var("") if visit.get("rank") else model.new_constant(1)
        away = length + self.site.get("travel", 0)
        self.lanes["job", job].append(
            model.new_optional_fixed_size_interval_var(start, away, is_in, "")
        )
        self._keep_hours("job_hours", job, start, length, is_in)
        chosen = {}
        for need, count in Counter(needs_of(visit)).items():
            members = _members(self.site, visit, need)
            chosen[need] = {k: is_in if k == need else model.new_bool_var("") for k in members}
            model.add(sum(chosen[need].values()) == count * is_in)
            for machine, is_held in chosen[need].items():
                interval = model.new_optional_fixed_size_interval_var(start, length, is_held, "")
                self.lanes["machine", machine].append(interval)
                self._keep_hours("machine_hours", machine, start, length, is_held)
        return visit, start, is_in, chosen

    def _rests(self):
        for machine, rests in self.site.get("machine_rests", {}).items():
            for length, opens, closes in rests:
                start = self.model.new_int_var(opens, closes - length, "")
                interval = self.model.new_fixed_size_interval_var(start, length, "")
                self.lanes["machine", machine].append(interval)

    def _each_time(self):
        given = defaultdict(list)
        for visit, _, _, chosen in self.visits:
            for pool in chosen.keys() & self.site.get("each_time", {}).keys():
                for machine, is_held in chosen[pool].items():
                    given[visit["job"], pool, machine].append(is_held)
        for (_, pool, _), literals in given.items():
            if self.site["each_time"][pool] == "different":
                self.model.add_at_most_one(literals)

    def _max_days(self):
        model, limits, stays_home = self.model, self.site.get("max_days"), {}
        for visit, start, is_in, _ in self.visits if limits else ():
            if (job := visit["job"]) not in stays_home:
                stays_home[job] = [model.new_bool_var("") for _ in self.days]
                most = limits.get(job, len(self.days)) if isinstance(limits, dict) else limits
                model.add(sum(stays_home[job]) >= len(self.days) - most)
            for is_home, (opens, closes) in zip(stays_home[job], self.days, strict=True):
                elsewhere = cp_model.Domain(opens, closes - 1).complement()
                model.add_linear_expression_in_domain(start, elsewhere).only_enforce_if(
                    is_in, is_home
                )

    def _aim(self):
        """The finish. With requests, the shortfall and the ranks, each worth thrice the next."""
        model, by_job, worth = self.model, defaultdict(list), []
        if not any(visit.get("rank") for visit in self.site["visits"]):
            finish = model.new_int_var(0, self.end, "")
            for visit, start, _, _ in self.visits:
                model.add(start + visit["duration"] <= finish)
            model.minimize(finish)
            return
        for visit, _, is_in, _ in self.visits:
            by_job[visit["job"]].append(is_in)
            worth.append(3 ** max(0, 9 - (visit.get("rank") or 0)) * is_in)
        for literals in by_job.values():
            has_a_visit = model.new_bool_var("")
            model.add(has_a_visit <= sum(literals))
            worth.append(3**10 * has_a_visit)
        model.maximize(sum(worth))


def with_pyjobshop(site, seconds):
    """For required visits."""
    if not _is_plain(site, FOR_BOTH, []):
        return None
    shop, booked = _JobShop(site), []
    done = shop.model.solve(time_limit=seconds, display=False).best.tasks
    for at, (visit, first, choosing) in enumerate(shop.visits if done else ()):
        chosen = iter([shop.names[done[task].resources[0]] for task in choosing])
        machines = tuple(next(chosen) if k in shop.pools else k for k in needs_of(visit))
        booked.append(Booked(at, visit["job"], machines, done[first].start, visit["duration"]))
    return booked


class _JobShop:
    """A mode for each combination of members would be too many, so each pool gets a task."""

    def __init__(self, site):
        self.site, self.model, self.horizon = site, pyjobshop.Model(), _horizon(site)
        self.pools, self.names = site.get("pools", {}), Problem(**site).machines
        self.machines = {name: self._resource("machine_hours", name) for name in self.names}
        self.jobs = {
            job: self._resource("job_hours", job)
            for job, count in Counter(visit["job"] for visit in site["visits"]).items()
            if count > 1 or job in site.get("job_hours", {})
        }
        self.tasks, self.different = [], defaultdict(list)
        self.visits = list(map(self._visit, site["visits"]))
        for name, rests in site.get("machine_rests", {}).items():
            for length, opens, closes in rests:
                self._task([[self.machines[name]]], length, earliest_start=opens, latest_end=closes)
        for group in self.different.values():
            for pair in combinations(group, 2):
                self.model.add_different_resources(*pair)

    def _resource(self, key, name):
        return self.model.add_machine(_closed(self.site.get(key, {}).get(name), self.horizon))

    def _task(self, modes, length, **window):
        self.tasks.append(self.model.add_task(**window))
        for resources in modes:
            self.model.add_mode(self.tasks[-1], resources, length)

    def _visit(self, visit):
        """Also the index of its first task, and of each that chooses a member."""
        job, length, first, choosing = visit["job"], visit["duration"], len(self.tasks), []
        named = [self.machines[need] for need in needs_of(visit) if need not in self.pools]
        for pool in filter(self.pools.__contains__, needs_of(visit)):
            choosing.append(len(self.tasks))
            members = [self.machines[name] for name in _members(self.site, visit, pool)]
            if self.site.get("each_time", {}).get(pool) == "different":
                self._task([[member] for member in members], length)
                self.different[job, pool].append(self.tasks[-1])
            else:
                self._task([[member, *named] for member in members], length)
                named = []
        if named:
            self._task([named], length)
        if job in self.jobs:
            self._task([[self.jobs[job]]], length + self.site.get("travel", 0))
        for task in self.tasks[first + 1 :]:
            self.model.add_start_before_start(self.tasks[first], task)
            self.model.add_start_before_start(task, self.tasks[first])
        return visit, first, choosing


def _closed(spans, horizon):
    """The stretches outside some hours."""
    if not spans:
        return []
    closings, openings = [0, *(k[1] for k in spans)], [*(k[0] for k in spans), horizon]
    return [(a, b) for a, b in zip(closings, openings, strict=True) if a is not None and a < b]

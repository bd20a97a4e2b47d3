"""Every choice of start, members and copies for the tiny sites of `tiny_sites`.

It reads the arguments as they were drawn, so it shares nothing with the parser either.
"""

from collections import Counter, defaultdict
from functools import cache
from itertools import combinations, pairwise, product
from typing import NamedTuple

OPEN_END = 8  # How far it looks where there is no end.


class Stay(NamedTuple):
    visit: int
    start: int
    end: int
    machines: tuple[str, ...]
    copies: tuple[int, ...]


class Score(NamedTuple):
    """The aims before the waiting, in their order."""

    lost: int
    moved: int
    shortfall: int
    left_out: tuple[int, ...]  # By rank.
    share: int
    finish: int
    cost: int
    days: int  # Beyond each job's first.
    loads: int


class Site:
    """A plan is a tuple of stays. The owner of a rest is a job, or (machine, copy)."""

    def __init__(self, arguments, previous=(), now=0, spent=None, rested=None):
        self.given = defaultdict(dict, {k: v for k, v in arguments.items() if v is not None})
        self.visits, self.pools = arguments["visits"], self.given["pools"]
        self.previous, self.now, self.spent = previous, now, spent or {}
        self.rested = rested or {}  # By owner, the rests of the previous plan.
        self.backdates = False  # Whether a rest may be put into the past while there is time left.
        self.past = tuple(stay for stay in previous if stay.start < now)
        self.minutes = self._minutes()
        self.end = len(self.minutes) if self.given["days"] else self.given["end"] or OPEN_END

    def _minutes(self):
        """The day and the time since 9:00 of each working minute. The only break is at 9:02."""
        days = [int(day[-1]) for day in self.given["days"]] or [40]
        every = [(day, minute) for day, length in enumerate(days) for minute in range(length)]
        return [(day, k) for day, k in every if k != 2 or not self.given["breaks"]]

    def day(self, moment):
        return self.minutes[moment][0] if moment < len(self.minutes) else None

    def job(self, stay):
        return self.visits[stay.visit]["job"]

    def route(self, plan, job):
        return [stay for stay in plan if self.job(stay) == job]

    def lane(self, plan, held):
        return [k for k in plan if held in zip(k.machines, k.copies, strict=True)]

    def copies(self, machine, rented):
        return self.given["copies"].get(machine, 1) + rented.get(machine, 0)

    def choices(self, at, rented):
        """Every stay that a visit could have if it were the only one."""
        visit, given = self.visits[at], self.given
        barred = given["never"].get(visit["job"], ())
        members = [
            [k for k in self.pools[need] if k not in barred] if need in self.pools else [need]
            for need in visit["needs"]
        ]
        length = visit["duration"]
        for start, machines in product(range(self.now, self.end - length + 1), product(*members)):
            (day, first), last = self.minutes[start], self.minutes[start + length - 1]
            hours = [visit.get("hours"), given["job_hours"].get(visit["job"])]
            hours += map(given["machine_hours"].get, machines)
            if (
                last == (day, first + length - 1)
                and visit.get("at") in (None, start)
                and len(set(machines)) == len(machines)
                and all(_is_open(spans, start, start + length) for spans in hours)
            ):
                for copies in product(*(range(self.copies(k, rented)) for k in machines)):
                    yield Stay(at, start, start + length, machines, copies)

    def _where(self, stay):
        """The need and the machine at which a visit is."""
        held = list(zip(self.visits[stay.visit]["needs"], stay.machines, strict=True))
        return next((k for k in held if k[1] in self.given["places"]), held[0])

    def travel(self, first, second):
        usual, between = self.given["travel"] or 0, self.given["travel_between"]
        here, there = (self.given["places"].get(k, k) for _, k in map(self._where, (first, second)))
        if here == there or not between:
            return usual
        return between if isinstance(between, int) else between.get(here, {}).get(there, usual)

    def _is_at(self, stay, name):
        need, machine = self._where(stay)
        return name in (need, machine) or (need == machine and machine in self.pools.get(name, ()))

    def machines_are_free(self, plan, stay):
        for other in plan:
            first, second = _in_order(stay, other)
            shared = set(zip(*first[3:], strict=True)) & set(zip(*second[3:], strict=True))
            for machine, _ in shared:
                if not self._are_apart(first, second, self.given["changeover"].get(machine, 0)):
                    return False
        return True

    def job_is_free(self, plan, stay):
        for other in self.route(plan, self.job(stay)):
            first, second = _in_order(stay, other)
            if not self._are_apart(first, second, self.travel(first, second)):
                return False
            for chain in self.given["order"]:
                for early, late in combinations(chain, 2):
                    if self._is_at(first, late) and self._is_at(second, early):
                        return False
        return True

    def _are_apart(self, first, second, gap):
        return first.end + gap <= second.start or self.day(first.start) != self.day(second.start)

    def keeps_each_time(self, plan, stay):
        def held(stay):
            return list(zip(self.visits[stay.visit]["needs"], stay.machines, strict=True))

        earlier = [pair for k in self.route(plan, self.job(stay)) for pair in held(k)]
        for need, machine in held(stay):
            rule, had = self.given["each_time"].get(need), {m for n, m in earlier if n == need}
            if (rule == "same" and had - {machine}) or (rule == "different" and machine in had):
                return False
            earlier.append((need, machine))
        return True

    def has_most_visits(self, plan, job):
        return len(self.route(plan, job)) >= self.given["max_visits"].get(job, 99)

    def has_most_visitors(self, plan, machine):
        return sum(machine in k.machines for k in plan) >= self.given["max_visitors"].get(
            machine, 99
        )

    def days_of(self, plan, job):
        return {self.day(stay.start) for stay in self.route(plan, job)}

    def keeps_max_days(self, plan, stay):
        days = self.days_of(plan, self.job(stay))
        most = self.given["max_days"].get(self.job(stay), 99)
        return self.day(stay.start) in days or len(days) < most

    def fits(self, plan, stay):
        """Beside the others. Rests are a matter of the whole plan."""
        return (
            self.machines_are_free(plan, stay)
            and self.job_is_free(plan, stay)
            and self.keeps_each_time(plan, stay)
            and self.keeps_max_days(plan, stay)
            and not self.has_most_visits(plan, self.job(stay))
            and not any(self.has_most_visitors(plan, machine) for machine in stay.machines)
        )

    def owners(self, plan, rented):
        """Each job and copy, with the rests that it is due and its stays."""
        for job in {visit["job"] for visit in self.visits}:
            yield job, self.given["job_rests"].get(job, ()), self.route(plan, job)
        for machine in {*self.given["machine_rests"], *self.given["compact"]}:
            for held in product([machine], range(self.copies(machine, rented))):
                yield held, self.given["machine_rests"].get(machine, ()), self.lane(plan, held)

    def ways_to_rest(self, due, stays, owner=None):
        """Without the rests for which the past leaves no room. `owner` counts if it had rests."""
        days = tuple(day for day, _ in self.minutes)
        busy = frozenset(k for stay in stays for k in range(stay.start, stay.end))
        past = frozenset(k for s in stays if s.start < self.now for k in range(s.start, s.end))
        due = tuple(rest for rest in due if not past or _ways_to_rest((rest,), past, days))
        ways = _ways_to_rest(due, busy, days)
        if not self.now:
            return ways
        begun = self._begun(due, owner)
        gone = past | {k for stretch in begun.values() for k in range(*stretch)}
        room = {at: _ways_to_rest((k,), gone, days) for at, k in enumerate(due) if at not in begun}
        if all(room.values()):
            ways = [way for way in ways if all(way[at] == begun[at] for at in begun)]
        for at, places in () if self.backdates else room.items():
            if any(start >= self.now for [(start, _)] in places):
                ways = [way for way in ways if way[at][0] >= self.now]
        return ways

    def _begun(self, due, owner):
        """By the rest that each counts for. `due` is in the order in which they close."""
        begun = {}
        for start, end in sorted(self.rested.get(owner, ())):
            for at, (length, opens, closes) in enumerate(due):
                fits = end - start == length and opens <= start and end <= closes
                if fits and start < self.now and at not in begun:
                    begun[at] = start, end
                    break
        return begun

    def can_rest(self, plan, rented):
        owners = self.owners(plan, rented)
        return all(self.ways_to_rest(due, own, owner) for owner, due, own in owners if due)

    def rental(self, plan):
        """The least that it needs."""
        rented = Counter(self.spent)
        for stay in plan:
            for machine, copy in zip(stay.machines, stay.copies, strict=True):
                rented[machine] = max(rented[machine], copy + 1 - self.copies(machine, {}))
        return +rented

    def cost(self, rented):
        return sum(count * self.given["prices"][k] for k, count in rented.items() if count)

    def plans(self, budget=None):
        """With any rental, unless there is a budget."""
        plans, offer = [self.past], dict.fromkeys(self.given["prices"], 1)
        for at, visit in enumerate(self.visits):
            if all(stay.visit != at for stay in self.past):
                choices = list(self.choices(at, offer))
                more = [(*plan, k) for plan in plans for k in choices if self.fits(plan, k)]
                plans = more + plans if visit.get("rank") else more
        limit = 99 if budget is None else max(budget, self.cost(self.spent))
        rentals = zip(plans, map(self.rental, plans), strict=True)
        return [
            k for k, rented in rentals if self.cost(rented) <= limit and self.can_rest(k, rented)
        ]

    def is_unmoved(self, stay):
        own = stay.visit, stay.start, stay.machines
        return any((old.visit, old.start, old.machines) == own for old in self.previous)

    def score(self, plan, rented=None):
        given, stays = self.given, {stay.visit: stay for stay in plan}
        kept = [stays[old.visit] for old in self.previous if old.visit in stays]
        asked, got = Counter(k["job"] for k in self.visits), Counter(map(self.job, plan))
        visitors, busy = Counter(), Counter()
        for stay in plan:
            for machine in stay.machines:
                visitors[machine] += 1
                busy[machine] += stay.end - stay.start
        lacks = [min(k, given["min_visits"].get(job, 1)) - got[job] for job, k in asked.items()]
        lacks += [least - visitors[machine] for machine, least in given["min_visitors"].items()]
        out = [visit.get("rank") for at, visit in enumerate(self.visits) if at not in stays]
        pooled = {k for visit in self.visits for n in visit["needs"] for k in self.pools.get(n, ())}
        return Score(
            lost=len(self.previous) - len(kept),
            moved=sum(not self.is_unmoved(stay) for stay in kept),
            shortfall=sum(max(0, lack) for lack in lacks),
            left_out=(out.count(1), out.count(2)),
            share=sum(count**2 for count in got.values()),
            finish=max((stay.end for stay in plan), default=0),
            cost=self.cost(self.rental(plan) if rented is None else rented),
            days=sum(len(self.days_of(plan, job)) - 1 for job in got),
            loads=sum(busy[machine] ** 2 for machine in pooled),
        )

    def idle(self, owner, stays, rests):
        """A job's waiting, or the gaps of a compact machine's copy."""
        is_job, total = isinstance(owner, str), 0
        if not (is_job or owner[0] in self.given["compact"]):
            return 0
        for first, second in pairwise(sorted(stays, key=lambda stay: stay.start)):
            if self.day(first.start) != self.day(second.start):
                continue
            if is_job:
                gap = self.minutes[second.start][1] - self.minutes[first.end - 1][1] - 1
                gap -= self.travel(first, second)
            else:
                gap = second.start - first.end - self.given["changeover"].get(owner[0], 0)
            resting = sum(end - start for start, end in rests if first.end <= start < second.start)
            total += max(0, gap - resting)
        return total

    def least_idle(self, plan):
        """The last aim, with the rests where they serve it best."""
        return sum(
            min(self.idle(owner, stays, rests) for rests in self.ways_to_rest(due, stays, owner))
            for owner, due, stays in self.owners(plan, self.rental(plan))
        )


def _in_order(one, other):
    return (one, other) if one.start <= other.start else (other, one)


def _is_open(spans, start, end):
    return spans is None or any(a <= start and end <= (b or end) for a, b in spans)


@cache
def _ways_to_rest(due, busy, days):
    stretches = [
        [(k, k + length) for k in range(opens, min(closes, len(days)) - length + 1)]
        for length, opens, closes in due
    ]
    ways = []
    for way in product(*stretches):
        minutes = [k for start, end in way for k in range(start, end)]
        is_clear = len(set(minutes) - busy) == len(minutes)
        if is_clear and all(days[start] == days[end - 1] for start, end in way):
            ways.append(way)
    return ways

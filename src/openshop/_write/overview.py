"""A plan in the rows that every view shows: lanes, visits, rests, stays and usage."""

from array import array
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, chain
from operator import attrgetter

from .._base.errors import counted, printable
from .._base.numbers import Number
from .._model import tally
from .._model.clock import Clock
from .._model.placed import positions
from .._model.rules import NO_RULES, Hours
from .._model.totals import extents, totals
from .._model.waiting import days_of_jobs, waits
from .._plan import Plan, solution_of
from .._problem import instance_of, reading_of
from .._wording.dates import date_in_words
from .._wording.sentences import Wording, labelled
from .rows import Lane, Request, Rest, Stay, Usage
from .rows import Visit as Visit

MAX_IDLE_LANES = 12  # More copies than this get a lane only if they are used.


class Overview:
    """`words` has the wording for this plan's clock."""

    def __init__(self, plan: Plan, clock: Clock | None) -> None:
        self.solution, self.plan, self.problem = solution_of(plan), plan, plan.problem
        self.timetable, self.segment_count = self.solution.timetable, len(plan.segments)
        budget = self.problem.budget if plan.deadline is None else None
        has_days = clock is not None and clock.passes_midnight(plan.makespan)
        self.instance, self.clock = instance_of(plan.problem), clock
        self.words = Wording(self.instance, budget, clock, has_days, self.problem.date)
        self.words.about(self.solution)
        self.has_days, self.dates = self.words.has_days, clock.dates if clock else ()
        self.terms = self.instance.rules or NO_RULES
        has_ranks = self.instance.has_requests or bool(self.instance.fixed_ranks)
        self.has_requests = has_ranks and plan.deadline is None
        listed = self.solution.listed
        self.visit_count = self.segment_count if listed is None else len(listed)
        self.has_labels = bool(self.instance.labels_in_use())

    def day_and_times(self, row: Visit | Rest | Stay) -> tuple[str, str, str]:
        """The day is empty if the plan has only one. The end names its day if that is another."""
        day, _, start = self.words.time(row.start).rpartition(" ")
        end = self.words.time(row.end, is_end=True)
        last_day, _, time = end.rpartition(" ")
        return day, start, time if last_day == day else end

    def span(self, row: Visit | Rest, with_day: bool = True) -> str:
        """Takes two lines for two days."""
        day, start, end = self.day_and_times(row)
        start = f"{day} {start}" if day and with_day else start
        return f"{start} –\n{end}" if " " in end else f"{start} – {end}"

    def by_rank(self) -> dict[int, tuple[int, int]]:
        """The requests that fit, and those that were made. One with a fixed time is both."""
        fixed = Counter(self.instance.fixed_ranks.values())
        fit = fixed + Counter(dict(enumerate(self.plan.granted, 1)))
        asked = fixed + Counter(dict(enumerate(tally.asked(self.instance), 1)))
        return {rank: (fit[rank], asked[rank]) for rank in sorted(asked)}

    def headline(self) -> str:
        if self.has_requests:
            fit, asked = map(sum, zip(*self.by_rank().values(), strict=True))
            if fit == asked > 1:
                return f"All {asked:,} requests fit"
            verb = "fits" if 1 in (fit, asked) else "fit"
            return f"{fit:,} of {counted(asked, 'request')} {verb}"
        return self.finish()

    def finish(self) -> str:
        if not self.segment_count:
            return "Nothing to do"
        day, _, time = (when := self.words.finish(self.timetable.makespan)).rpartition(" ")
        if self.clock is None:
            return f"Finish at {when}"
        if self.words.first_day:
            when = f"{time} on {day or date_in_words(self.words.first_day)}"
        finish = f"Finish at {when}"
        if len(self.dates) > 1:
            return finish
        breaks = " plus breaks" if any(self.clock.pauses(self.plan.makespan)) else ""
        return f"{finish}, after {self.words.duration(self.plan.makespan)}{breaks}"

    def size(self) -> str:
        problem, nouns, interruptions = self.problem, self.words.nouns, self.plan.interruptions
        jobs = nouns["job"].counted(len(problem.jobs))
        size = f"{jobs} and {nouns['machine'].counted(len(problem.machines))}"
        if self.has_requests:
            return f"{size}. {self.finish()}." if self.segment_count else f"{size}."
        if self.solution.is_in_rounds:
            return f"{size}, in {counted(len(self.plan.rounds), 'round')}."
        if interruptions:
            return f"{size}, with {counted(interruptions, 'interruption')}."
        if problem.interruptible and not self.cut_by_breaks:
            return f"{size}, with no interruptions."
        return f"{size}."

    @cached_property
    def cut_by_breaks(self) -> int:
        """The visits that a break stops for a while."""
        if not (self.clock and any(self.clock.pauses(self.plan.makespan))):
            return 0
        timetable, time = self.timetable, self.instance.time
        rows = zip(positions(self.solution), timetable.start, timetable.end, strict=True)
        return len({k for k, start, end in rows if self.clock.paused(time(start), time(end))})

    @cached_property
    def stays(self) -> list[Stay | None]:
        """By job. One with no visits has none."""
        timetable, time = self.timetable, self.instance.time
        segments = timetable.operation, timetable.start, timetable.end
        ends = extents(timetable.operations.job_of, *segments, len(self.problem.jobs))
        rows = zip(*ends, waits(self.instance, self.solution, self.clock), strict=True)
        return [Stay(time(first), time(last), wait) if last else None for first, last, wait in rows]

    @cached_property
    def daily_stays(self) -> list[list[Stay]]:
        """By job. Where days are listed, it arrives and leaves on each day on which it comes."""
        if len(self.dates) < 2:
            return [[stay] if stay else [] for stay in self.stays]
        time, by_job = self.instance.time, [list[Stay]() for _ in self.problem.jobs]
        for visits, waiting in days_of_jobs(self.instance, self.solution):
            by_job[visits[0].job].append(Stay(time(visits[0].start), time(visits[-1].end), waiting))
        return by_job

    def unavailable(self, hours: Hours) -> list[tuple[Number, Number]]:
        """The stretches of the plan that lie outside somebody's hours."""
        edges = [0, *chain.from_iterable(hours.until(self.plan.makespan)), self.plan.makespan]
        return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]

    def usage(self) -> list[Usage]:
        """How busy each machine is, over all of its copies, in the time for which it is there."""
        problem, plan = self.problem, self.plan
        terms = enumerate(zip(problem.copies, plan.rented, self.loads, strict=True))
        return [
            Usage(
                self.station(machine),
                owned,
                rented,
                self.instance.time(load),
                self._share(machine, max(1, owned + rented)) if load else 0,
                machine,
            )
            for machine, (owned, rented, load) in terms
        ]

    def _share(self, machine: int, copies: int) -> float:
        """Of its hours up to the finish, less its rests. Past visits may lie outside those."""
        hours, finish = self.terms.machine_hours.get(machine), self.plan.makespan
        spans = [(0, finish)] if hours is None else hours.until(finish)
        there = copies * sum(last - first for first, last in spans)
        for rest in self._rests_by_owner.get(("machine", machine), ()):
            there -= sum(max(0, min(b, rest.end) - max(a, rest.start)) for a, b in spans)
        load = self.instance.time(self.loads[machine])
        return float(load) / float(max(there, load))

    @cached_property
    def copy_headings(self) -> list[str]:
        """For the table of usage. Where there is just one of everything, it needs none."""
        if any(self.problem.rentable) or any(self.plan.rented):
            return ["Owned", "Rented"]
        return [] if set(self.problem.copies) == {1} else ["At once"]

    @cached_property
    def loads(self) -> list[int]:
        """By machine, in steps."""
        if not self.words.has_choices and self.instance.listed is None:
            return self.instance.loads()
        _, machines, _, _, durations = self.timetable.columns()
        return totals(array("i", machines), array("q", durations), len(self.problem.machines))

    def busiest(self, most: int) -> list[Usage]:
        """All machines in their own order, or the busiest if there are too many."""
        usage = self.usage()
        return usage if len(usage) <= most else sorted(usage, key=lambda each: -each.share)[:most]

    @cached_property
    def first_lane(self) -> list[int]:
        """Lanes number the copies of all machines through. The last entry is their total."""
        copies = self.instance.copies(self.plan.rented)
        lanes = [max(1, min(count, MAX_IDLE_LANES)) for count in copies]
        if lanes != copies or self.solution.previous:
            _, machines, used, _, _ = self.timetable.columns()
            for machine, copy in zip(machines, used, strict=True):
                lanes[machine] = max(lanes[machine], copy + 1)
        for rest in self.solution.rests:
            if rest.owner == "machine":
                lanes[rest.who] = max(lanes[rest.who], rest.copy + 1)
        return list(accumulate(lanes, initial=0))

    def machine_of(self, lane: int) -> int:
        return bisect_right(self.first_lane, lane) - 1

    def lane(self, lane: int) -> Lane:
        machine = self.machine_of(lane)
        copy, owned = lane - self.first_lane[machine], self.problem.copies[machine]
        is_rented = owned <= copy < owned + self.plan.rented[machine]
        name = self.station(machine)
        number = (", copy " if name[-1:].isdigit() else " #") + str(copy + 1)
        return Lane(name, number if owned + self.plan.rented[machine] > 1 else "", is_rented)

    def lanes(self, visit: Visit) -> list[Lane]:
        return list(map(self.lane, visit.lanes))

    def where(self, lane: int) -> str:
        return str(self.lane(lane))

    def who(self, job: int) -> str:
        return self.words.title("job", job)

    def held(self, visit: Visit) -> str:
        """Such as "Ann and Room A (Design)"."""
        return labelled(list(map(self.where, visit.lanes)), visit.about)

    def beside(self, visit: Visit) -> str:
        """What a visit holds apart from this segment's lane."""
        return labelled([self.where(lane) for lane in visit.lanes if lane != visit.lane])

    def visits(self) -> Iterator[Visit]:
        """One for each segment, in order of start."""
        time, first_lane = self.instance.time, self.first_lane
        held = {
            at: tuple(first_lane[k] + copy for k, copy in zip(machines, copies, strict=True))
            for at, _, machines, copies in self.solution.listed or ()
        }
        rows = zip(positions(self.solution), *self.timetable.columns(), strict=True)
        for at, job, machine, copy, start, steps in rows:
            lane = first_lane[machine] + copy
            times = time(start), time(start + steps), time(steps)
            about = printable(self.instance.about(at) or "") if self.has_labels else ""
            yield Visit(job, machine, lane, *times, at, held.get(at) or (lane,), about)

    def visits_of_jobs(self) -> Iterator[Visit]:
        """As a job sees them: a visit that holds several machines comes only once."""
        return (visit for visit in self.visits() if visit.lane == visit.lanes[0])

    def itineraries(self) -> list[list[Visit]]:
        by_job: list[list[Visit]] = [[] for _ in self.problem.jobs]
        for visit in self.visits_of_jobs():
            by_job[visit.job].append(visit)
        return by_job

    def stations(self) -> list[list[Visit]]:
        by_machine: list[list[Visit]] = [[] for _ in self.problem.machines]
        for visit in self.visits():
            by_machine[visit.machine].append(visit)
        return by_machine

    @cached_property
    def rests(self) -> list[Rest]:
        """In order of start."""
        time, result = self.instance.time, []
        for owner, who, copy, start, length in sorted(self.solution.rests, key=attrgetter("start")):
            times = time(start), time(start + length), time(length)
            if owner == "job":
                result.append(Rest(who, None, *times))
            else:
                result.append(Rest(None, self.first_lane[who] + copy, *times))
        return result

    def is_within_hours(self, rest: Rest) -> bool:
        """Nobody needs telling to rest while they are away.

        A job is there from its arrival until it leaves, and a machine during its hours.
        """
        if rest.job is not None:
            stays = self.daily_stays[rest.job]
            if not any(stay.start <= rest.start and rest.end <= stay.end for stay in stays):
                return False
            hours = self.terms.job_hours.get(rest.job)
        else:
            hours = self.terms.machine_hours.get(self.machine_of(rest.lane or 0))
        return hours is None or any(last > rest.start for _, last in hours.until(rest.end))

    @cached_property
    def shown_rests(self) -> list[Rest]:
        return list(filter(self.is_within_hours, self.rests))

    @cached_property
    def _rests_by_owner(self) -> dict[tuple[str, int | None], list[Rest]]:
        by_owner: dict[tuple[str, int | None], list[Rest]] = defaultdict(list)
        for rest in self.shown_rests:
            if rest.lane is None:
                by_owner["job", rest.job].append(rest)
            else:
                by_owner["machine", self.machine_of(rest.lane)].append(rest)
        return by_owner

    def with_rests(self, visits: list[Visit], owner: str, index: int) -> list[Visit | Rest]:
        """The visits of one job or machine and its rests, in order of start."""
        rows: list[Visit | Rest] = [*visits, *self._rests_by_owner.get((owner, index), ())]
        return sorted(rows, key=attrgetter("start"))

    def station(self, machine: int) -> str:
        return self.words.title("machine", machine)

    def room(self, machine: int) -> str:
        """Where to find a machine, as far as its table says."""
        reading, name = reading_of(self.problem), self.problem.machines[machine]
        parts = reading and reading.rooms.get(name), self.problem.places[machine]
        return printable(", ".join(dict.fromkeys(filter(None, parts))))

    def rooms(self, visit: Visit) -> str:
        """The same for a visit: that of the first of its machines that has a place or a room."""
        machines = list(map(self.machine_of, visit.lanes))
        placed_first = [machines[self.instance.location(machines)], *machines]
        return next(filter(None, map(self.room, placed_first)), "")

    @cached_property
    def waiting_list(self) -> list[Request]:
        """By first need, and there the most wanted first."""
        visits = self.instance.visits() if self.solution.left_out else ()
        requests = []
        for (at, cause), left_out in zip(self.solution.left_out, self.plan.left_out, strict=True):
            request = Request(*left_out)
            request.cause = cause
            request.position = at
            request.wanted = self.words.wanted(visits[at])
            request.needs = self.words.needs(visits[at])
            request.about = printable(visits[at].about or "")
            requests.append((visits[at].needs[0], request))
        return [request for _, request in sorted(requests, key=lambda k: (k[0], k[1].rank))]

    @cached_property
    def left_out_of(self) -> dict[int, list[Request]]:
        by_job = defaultdict(list)
        for each in sorted(self.waiting_list, key=attrgetter("rank")):
            by_job[each.job].append(each)
        return dict(by_job)

    def remark(self, visit: Visit, itinerary: list[Visit]) -> str:
        """What a line's times don't show."""
        remarks = []
        if any(k.position == visit.position and k.start < visit.start for k in itinerary):
            remarks.append("resumed")
        if self.clock and self.clock.paused(visit.start, visit.end):
            remarks.append("with a break")
        return ", ".join(remarks)

"""A plan in the rows that every view shows: lanes, visits, stays and usage."""

from array import array
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, chain
from operator import attrgetter
from typing import NamedTuple

from .._base.errors import counted, printable
from .._base.numbers import Number
from .._model.clock import Clock
from .._model.rules import NO_RULES, Hours
from .._model.totals import extents, totals
from .._model.waiting import waits
from .._plan import LeftOut, Plan, solution_of
from .._problem import instance_of, reading_of
from .._wording.sentences import Wording

MAX_IDLE_LANES = 12  # More copies than this get a lane only if they are used.


class Usage(NamedTuple):
    machine: str
    owned: int
    rented: int
    load: Number
    share: float

    def copies(self, headings: list[str]) -> list[int]:
        """The cells under `Overview.copy_headings`."""
        return [self.owned, self.rented][: len(headings)]


class Visit(NamedTuple):
    """A segment, as a line of an itinerary."""

    job: int
    machine: int
    lane: int
    start: Number
    end: Number
    duration: Number


class Stay(NamedTuple):
    """When a job first starts and last ends, and how long it waits in between."""

    arrive: Number
    leave: Number
    waiting: Number


class Lane(NamedTuple):
    machine: str
    copy: str  # What tells it from the machine's other copies, if there are any.
    is_rented: bool

    def __str__(self) -> str:
        return self.machine + self.copy + (" (rented)" if self.is_rented else "")


class Overview:
    """`words` has the wording for this plan's clock."""

    def __init__(self, plan: Plan, clock: Clock | None) -> None:
        self.solution, self.plan, self.problem = solution_of(plan), plan, plan.problem
        self.timetable, self.segment_count = self.solution.timetable, len(plan.segments)
        budget = self.problem.budget if plan.deadline is None else None
        has_days = clock is not None and clock.passes_midnight(plan.makespan)
        self.instance, self.clock, self.has_days = instance_of(plan.problem), clock, has_days
        self.words = Wording(self.instance, budget, clock, has_days).about(self.solution)
        self.terms = self.instance.rules or NO_RULES
        self.has_requests = bool(self.terms.ranks) and plan.deadline is None

    def span(self, visit: Visit) -> str:
        """Names a day once, and takes two lines for two days."""
        start, end = self.words.time(visit.start), self.words.time(visit.end, is_end=True)
        day, _, time = end.rpartition(" ")
        return f"{start} – {time}" if start.rpartition(" ")[0] == day else f"{start} –\n{end}"

    def headline(self) -> str:
        if self.has_requests:
            asked, fit = len(self.terms.ranks), sum(self.plan.granted)
            if fit == asked > 1:
                return f"All {asked:,} requests fit"
            verb = "fits" if 1 in (fit, asked) else "fit"
            return f"{fit:,} of {counted(asked, 'request')} {verb}"
        return self.finish()

    def finish(self) -> str:
        if not self.segment_count:
            return "Nothing to do"
        finish = f"Finish at {self.words.finish(self.timetable.makespan)}"
        if self.clock is None:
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
        """The operations that a break stops for a while."""
        if not (self.clock and any(self.clock.pauses(self.plan.makespan))):
            return 0
        timetable, time = self.timetable, self.instance.time
        rows = zip(timetable.operation, timetable.start, timetable.end, strict=True)
        return len({k for k, start, end in rows if self.clock.paused(time(start), time(end))})

    @cached_property
    def stays(self) -> list[Stay | None]:
        """By job. One with no visits has none."""
        timetable, time = self.timetable, self.instance.time
        segments = timetable.operation, timetable.start, timetable.end
        ends = extents(timetable.operations.job_of, *segments, len(self.problem.jobs))
        rows = zip(*ends, waits(self.instance, self.solution, self.clock), strict=True)
        return [Stay(time(first), time(last), wait) if last else None for first, last, wait in rows]

    def unavailable(self, hours: Hours) -> list[tuple[Number, Number]]:
        """The stretches of the plan that lie outside somebody's hours."""
        edges = [0, *chain.from_iterable(hours.until(self.plan.makespan)), self.plan.makespan]
        return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]

    def usage(self) -> list[Usage]:
        """How busy each machine is, over all of its copies."""
        problem, plan = self.problem, self.plan
        terms = enumerate(zip(problem.copies, plan.rented, self._loads(), strict=True))
        return [
            Usage(
                self.station(machine),
                owned,
                rented,
                self.instance.time(load),
                load / (max(1, owned + rented) * self.timetable.makespan) if load else 0,
            )
            for machine, (owned, rented, load) in terms
        ]

    @cached_property
    def copy_headings(self) -> list[str]:
        """For the table of usage. Where there is just one of everything, it needs none."""
        if any(self.problem.rentable) or any(self.plan.rented):
            return ["Owned", "Rented"]
        return [] if set(self.problem.copies) == {1} else ["At once"]

    def _loads(self) -> list[int]:
        if not self.words.has_choices:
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

    def where(self, lane: int) -> str:
        return str(self.lane(lane))

    def who(self, job: int) -> str:
        return self.words.title("job", job)

    def visits(self) -> Iterator[Visit]:
        """In order of start."""
        time, first_lane = self.instance.time, self.first_lane
        for job, machine, copy, start, steps in zip(*self.timetable.columns(), strict=True):
            lane = first_lane[machine] + copy
            yield Visit(job, machine, lane, time(start), time(start + steps), time(steps))

    def itineraries(self) -> list[list[Visit]]:
        by_job: list[list[Visit]] = [[] for _ in self.problem.jobs]
        for visit in self.visits():
            by_job[visit.job].append(visit)
        return by_job

    def stations(self) -> list[list[Visit]]:
        by_machine: list[list[Visit]] = [[] for _ in self.problem.machines]
        for visit in self.visits():
            by_machine[visit.machine].append(visit)
        return by_machine

    def station(self, machine: int) -> str:
        return self.words.title("machine", machine)

    def room(self, machine: int) -> str:
        """Where to find a machine, as far as its table says."""
        reading, name = reading_of(self.problem), self.problem.machines[machine]
        parts = reading and reading.rooms.get(name), self.problem.places[machine]
        return printable(", ".join(dict.fromkeys(filter(None, parts))))

    @cached_property
    def waiting_list(self) -> list[LeftOut]:
        """By machine, and there the most wanted first."""
        return sorted(self.plan.left_out, key=attrgetter("machine", "rank"))

    @cached_property
    def left_out_of(self) -> dict[int, list[LeftOut]]:
        by_job = defaultdict(list)
        for each in sorted(self.plan.left_out, key=attrgetter("rank")):
            by_job[each.job].append(each)
        return dict(by_job)

    def remark(self, visit: Visit, itinerary: list[Visit]) -> str:
        """What a line's times don't show."""
        remarks = []
        if any(other.machine == visit.machine and other.start < visit.start for other in itinerary):
            remarks.append("resumed")
        if self.clock and self.clock.paused(visit.start, visit.end):
            remarks.append("with a break")
        return ", ".join(remarks)

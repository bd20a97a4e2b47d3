"""What every view says about a plan, in words and rows. Views only lay it out."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from .._curve import offers_for
from .._errors import called, counted
from .._model.clock import Clock
from .._model.solution import Offer
from .._numbers import Number, money
from .._plan import Plan, solution_of
from .._problem import changed, instance_of
from .sentences import Wording

MAX_IDLE_LANES = 12  # More copies than this get a lane only if they are used.


class Usage(NamedTuple):
    machine: str
    owned: int
    rented: int
    load: Number
    share: float


class Visit(NamedTuple):
    """A segment, as a line of an itinerary."""

    job: int
    machine: int
    lane: int
    start: Number
    end: Number
    duration: Number


class Lane(NamedTuple):
    machine: str
    copy: str  # What tells it from the machine's other copies, if there are any.
    is_rented: bool

    def __str__(self) -> str:
        return self.machine + self.copy + (" (rented)" if self.is_rented else "")


def title(kind: str, name: str) -> str:
    """A job or machine on its own: "Ann", but "Job 3"."""
    return called(kind.capitalize(), name)


class Overview(Wording):
    def __init__(self, plan: Plan, clock: Clock | None) -> None:
        self.solution, self.plan, self.problem = solution_of(plan), plan, plan.problem
        self.timetable, self.segment_count = self.solution.timetable, len(plan.segments)
        budget = self.problem.budget if plan.deadline is None else None
        has_days = clock is not None and clock.passes_midnight(plan.makespan)
        super().__init__(instance_of(plan.problem), budget, clock, has_days)

    def span(self, visit: Visit) -> str:
        """Names a day once, and takes two lines for two days."""
        start, end = self.time(visit.start), self.time(visit.end, is_end=True)
        day, _, time = end.rpartition(" ")
        return f"{start} – {time}" if start.rpartition(" ")[0] == day else f"{start} –\n{end}"

    def headline(self) -> str:
        if not self.segment_count:
            return "Nothing to do"
        after = f", after {self.length(self.plan.makespan)}" if self.clock else ""
        after += " of work" if self.clock and any(self.clock.pauses(self.plan.makespan)) else ""
        return f"Finish at {self.finish(self.timetable.makespan)}{after}"

    def size(self) -> str:
        problem, interruptions = self.problem, self.plan.interruptions
        stops = counted(interruptions, "interruption") if interruptions else "no interruptions"
        return (
            f"{counted(len(problem.jobs), 'job')} on {counted(len(problem.machines), 'machine')}, "
            f"with {stops}."
        )

    def facts(self) -> list[tuple[str, str]]:
        """The answers to a planner's questions, each with its heading."""
        if not self.segment_count:
            return [
                ("Rent", "Nothing."),
                ("Why not sooner", "The finish is 0: no job has any work."),
            ]
        return [
            ("Rent", self._rental()),
            ("Nothing rented", self._unrented()),
            ("Why not sooner", self.proof(self.solution)),
            ("More money", self._next_offer()),
        ]

    def _rental(self) -> str:
        plan, problem = self.plan, self.problem
        words = self.rental(enumerate(plan.rented))
        words = f"{words}, for {money(plan.cost)}" if any(plan.rented) else "Nothing"
        if plan.deadline is not None:
            return f"{words}: the cheapest way to finish by {self.time(plan.deadline, True)}."
        return (
            f"{words}. The budget is {money(problem.budget)}."
            if any(problem.rentable)
            else f"{words}."
        )

    def _unrented(self) -> str:
        loads = self.instance.loads()
        if any(load and not owned for load, owned in zip(loads, self.problem.copies, strict=True)):
            return "The work can't be done, because not every machine is owned."
        if not any(self.plan.rented):
            return f"The same finish, {self.finish(self.timetable.makespan)}."
        latest = offers_for(changed(self.problem, rentable=0))[0].makespan
        later = self.length(self.instance.time(latest - self.timetable.makespan))
        return f"The finish would be {self.finish(latest)}, which is {later} later."

    def _next_offer(self) -> str:
        offer = next((k for k in self.offers if k.makespan < self.timetable.makespan), None)
        if offer is None:
            return "It wouldn't help: no rental finishes sooner."
        extra = self.money(offer.cost - self.instance.cost(self.plan.rented))
        in_all = f" in all ({extra} more)" if self.plan.cost else ""
        return (
            f"For {self.money(offer.cost)}{in_all}, finish at {self.finish(offer.makespan)}: "
            f"add {self.rental(sorted(offer.more.items()))}."
        )

    def usage(self) -> list[Usage]:
        """How busy each machine is, over all of its copies."""
        problem, plan = self.problem, self.plan
        terms = zip(
            problem.machines, problem.copies, plan.rented, self.instance.loads(), strict=True
        )
        return [
            Usage(
                title("machine", name),
                owned,
                rented,
                self.instance.time(load),
                load and load / ((owned + rented) * self.timetable.makespan),
            )
            for name, owned, rented, load in terms
        ]

    def busiest(self, most: int) -> list[Usage]:
        """All machines in their own order, or the busiest if there are too many."""
        usage = self.usage()
        return usage if len(usage) <= most else sorted(usage, key=lambda each: -each.share)[:most]

    @cached_property
    def offers(self) -> list[Offer]:
        return list(offers_for(self.problem))

    @cached_property
    def first_lane(self) -> list[int]:
        """Lanes number the copies of all machines through. The last entry is their total."""
        copies = self.instance.copies(self.plan.rented)
        lanes = [max(1, min(count, MAX_IDLE_LANES)) for count in copies]
        if lanes != copies:
            _, machines, used, _, _ = self.timetable.columns()
            for machine, copy in zip(machines, used, strict=True):
                lanes[machine] = max(lanes[machine], copy + 1)
        return list(accumulate(lanes, initial=0))

    def lane(self, lane: int) -> Lane:
        machine = bisect_right(self.first_lane, lane) - 1
        copy, owned = lane - self.first_lane[machine], self.problem.copies[machine]
        is_rented = owned <= copy < owned + self.plan.rented[machine]
        name = title("machine", self.problem.machines[machine])
        number = (", copy " if name[-1:].isdigit() else " #") + str(copy + 1)
        return Lane(name, number if owned + self.plan.rented[machine] > 1 else "", is_rented)

    def where(self, lane: int) -> str:
        return str(self.lane(lane))

    def who(self, job: int) -> str:
        return title("job", self.problem.jobs[job])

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

    def remark(self, visit: Visit, itinerary: list[Visit]) -> str:
        """What a line's times don't show."""
        remarks = []
        if any(other.machine == visit.machine and other.start < visit.start for other in itinerary):
            remarks.append("resumed")
        if (
            self.clock
            and self.clock.wall(visit.end, True) - self.clock.wall(visit.start) > visit.duration
        ):
            remarks.append("with a break")
        return ", ".join(remarks)

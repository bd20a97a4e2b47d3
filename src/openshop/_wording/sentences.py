"""Times, proofs and rentals in words."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from .._base.errors import called, counted, printable
from .._base.numbers import Number, money, plain
from .._base.phrases import in_words
from .._base.remedies import for_caller, option, remedy
from .._model.clock import DAY, Clock, wall_label
from .._model.instance import Instance
from .._model.solution import Reason, Solution
from .._model.visits import VisitTerms
from .dates import dated_label
from .nouns import nouns

SEARCH_LONGER = remedy(
    "A higher ", option("effort"), " or ", option("time-limit"), " searches longer."
)


class Wording:
    """`budget` is None where a deadline takes its place.

    With `has_days`, times name their day: by its date if `first_day` is known, or else by number.
    """

    def __init__(
        self,
        instance: Instance,
        budget: Number | None,
        clock: Clock | None,
        has_days: bool = False,
        first_day: date | None = None,
    ) -> None:
        dates = clock.dates if clock else ()
        self.instance, self.budget, self.clock = instance, budget, clock
        self.has_days = has_days or len(dates) > 1
        self.first_day = dates[0] if dates else first_day
        self.nouns = dict(zip(("job", "machine"), nouns(instance), strict=True))
        self.job, self.machine = self.nouns["job"].word, self.nouns["machine"].word
        has_minimum = bool(instance.rules and instance.rules.min_visitors)
        self.has_choices = has_minimum or (instance.has_requests and budget is not None)
        self.has_begun = False

    def about(self, solution: Solution) -> "Wording":
        """With a previous plan, too, other aims come before the finish."""
        self.has_choices |= solution.previous is not None
        self.has_begun = bool(solution.previous and solution.previous.now)
        return self

    @staticmethod
    def up_to(
        instance: Instance, makespan: int, budget: Number | None = None, day: date | None = None
    ) -> "Wording":
        """On the problem's own clock, for times up to a makespan."""
        clock = instance.clock
        has_days = clock is not None and clock.passes_midnight(instance.time(makespan))
        return Wording(instance, budget, clock, has_days, day)

    def time(self, moment: Number, is_end: bool = False) -> str:
        if self.clock is None:
            return plain(moment)
        return self.wall_time(self.clock.wall(moment, is_end), is_end)

    def wall_time(self, wall: Number, is_end: bool = False) -> str:
        """A time outside this plan, such as a deadline, may need its day where the others don't."""
        is_on_first_day = 0 <= wall < DAY or (is_end and wall == DAY)
        if self.clock and self.first_day and (self.has_days or not is_on_first_day):
            return dated_label(self.clock, self.first_day, wall, is_end)
        return wall_label(wall, is_end, self.has_days)

    def finish(self, steps: int) -> str:
        return self.time(self.instance.time(steps), is_end=True)

    def length(self, duration: Number) -> str:
        """In a table or a list: "30 min", or "30"."""
        return plain(duration) + (" min" if self.clock else "")

    def duration(self, duration: Number) -> str:
        """In a sentence: "30 minutes", "1 hour" or "30 time units"."""
        unit = "minutes" if self.clock or self.instance.clock else self.instance.unit
        unit = unit or "time units"
        return f"{plain(duration)} {unit.removesuffix('s') if duration == 1 else unit}"

    def money(self, coins: int) -> str:
        return money(self.instance.money(coins))

    def rental(self, counts: Iterable[tuple[int, int]]) -> str:
        return rental_in_words([(self.name("machine", at), count) for at, count in counts if count])

    def change(self, more: Mapping[int, int]) -> str:
        """From one rental to another."""
        counts = sorted(more.items())
        text = self.rental(each for each in counts if each[1] > 0)
        fewer = [f"{-count} of {self.name('machine', at)}" for at, count in counts if count < 0]
        return f"{text}; give back {in_words(fewer)}" if fewer else text

    def proof(self, solution: Solution) -> str:
        makespan, bound = solution.timetable.makespan, solution.lower_bound
        if not makespan and solution.left_out:
            return "No request fits."
        if bound == makespan:
            return self.obstacle(solution.reason, bound - 1)
        excess = self.duration(self.instance.time(makespan - bound))
        return (
            f"Not proven: a {self.rival()} might finish up to {excess} sooner, "
            f"but not before {self.finish(bound)}. {for_caller(SEARCH_LONGER)}"
        )

    def rival(self) -> str:
        """The plans that the finish is compared with, such as "plan within the budget"."""
        words = ["plan"]
        if any(self.instance.rentable):
            words.append("at this cost" if self.budget is None else "within the budget")
        if self.has_choices:
            words.append("that serves everyone as well")
        return " ".join(words)

    def obstacle(self, reason: Reason, makespan: int, rival: str | None = None) -> str:
        """Why no plan finishes by then."""
        if reason.kind == "empty":
            return "There is nothing to do."
        when, work = self.finish(max(0, makespan)), reason.work or 0
        if reason.kind == "search":
            return f"A complete search showed that no {rival or self.rival()} finishes by {when}."
        if reason.kind == "clique" or reason.job is not None:
            visits = self.overload(reason)
            if work > makespan:
                return f"{visits}."
            return f"{visits}. Under the rules, they can't all be done by {when}."
        if reason.kind == "pool":
            copies = reason.copies or 0
            rules = ", and under the rules" if work <= copies * makespan else ""
            return (
                f"{self.overload(reason)}. With {members_at_a_time(copies)}{rules}, "
                f"their visits can't all be done by {when}."
            )
        if reason.copies is not None:
            limits = pace(reason.copies)
            if work <= reason.copies * makespan:
                limits += ", in one piece and under the rules"
            return f"{self.overload(reason)}. Taken {limits}, they can't all be done by {when}."
        limit = "" if self.budget is None else f", which is over the budget of {money(self.budget)}"
        cost = ("at least " if self.instance.rules else "") + self.money(reason.cost or 0)
        return f"Finishing by {when} needs a rental that costs {cost}{limit}."

    def overload(self, reason: Reason) -> str:
        """Such as "The visits to Wash take 38 minutes in all"."""
        work = self.duration(self.instance.time(reason.work or 0))
        if reason.kind == "clique":
            shared = f"a {self.nouns['job'].singular} or a {self.nouns['machine'].singular}"
            return (
                f"Some visits must follow one another, since every two of them share {shared}. "
                f"They take {work} in all"
            )
        if reason.kind == "pool":
            names = in_words([self.name("pool", pool) for pool in reason.pools])
            return f"The members of {names} are needed for {work} in all"
        if reason.job is not None:
            return f"The visits of {self.name('job', reason.job)} take {work} in all"
        machine = reason.machine or 0
        name = self.name("machine", machine)
        if any(machine in pool.members for pool in self.instance.pools):
            return f"The visits that can't do without {name} take {work} in all"
        return f"The visits to {name} take {work} in all"

    def steps(self, steps: int) -> str:
        return self.length(self.instance.time(steps))

    def name(self, owner: str, index: int) -> str:
        """A job, machine or pool in a sentence: "Ann", but "job 3"."""
        return called(self._word(owner), self._own_name(owner, index))

    def title(self, owner: str, index: int) -> str:
        """On its own, or at the start of a sentence: "Ann", but "Job 3"."""
        return called(self.heading(owner), self._own_name(owner, index))

    def _own_name(self, owner: str, index: int) -> str:
        if owner == "pool":
            return self.instance.pools[index].name
        return self.instance.jobs[index] if owner == "job" else self.instance.machines[index]

    def _word(self, owner: str) -> str:
        return self.nouns[owner].word if owner in self.nouns else owner

    def source(self, source: int) -> str:
        """The machine or the pool that a need names."""
        pool = self.instance.pool_of(source)
        return self.name("machine", source) if pool is None else self.name("pool", pool)

    def wanted(self, visit: VisitTerms) -> str:
        """On its own, such as "2 of Engineers and Room A (Design)"."""
        return labelled([self.needs(visit)], visit.about)

    def needs(self, visit: VisitTerms) -> str:
        needs = [
            self.title("machine", need)
            if self.instance.pool_of(need) is None
            else f"{count} of {self.source(need)}"
            for need, count in Counter(visit.needs).items()
        ]
        return labelled(needs)

    def heading(self, owner: str) -> str:
        word = self._word(owner)
        return word[0].upper() + word[1:]

    def status(self, aim: str, value: int | None) -> str:
        """How far a search has come."""
        if value is None:
            return "Looking for a plan"
        if aim == "proof":
            return "Looking for a proof"
        if aim == "requests":
            return f"{counted(value, 'request')} left out"
        if aim == "waiting":
            return f"Waiting {self.steps(value)} in all"
        if aim == "cost":
            return f"Cost {self.money(value)}"
        if aim == "finish":
            return f"Finish at {self.finish(value)}"
        return counted(value, aim.removesuffix("s"))

    def synopsis(self, solution: Solution) -> str:
        timetable, rented = solution.timetable, solution.rented
        count = len(timetable.copy if solution.listed is None else solution.listed)
        parts = counted(count, "whole visit" if self.instance.rules else "segment")
        if not self.instance.rules:
            parts += f" with {counted(timetable.interruptions, 'interruption')}"
        if solution.is_in_rounds:
            parts = f"{counted(len(set(timetable.start)), 'round')}, and {parts}"
        if solution.left_out:
            parts += f"; {counted(len(solution.left_out), 'request is', 'requests are')} left out"
        lines = [f"Finish at {self.finish(timetable.makespan)}, in {parts}."]
        if any(rented):
            cost = self.money(self.instance.cost(rented))
            lines.append(f"Rent {self.rental(enumerate(rented))}, for {cost}.")
        elif any(self.instance.rentable):
            lines.append("Rent nothing.")
        return "\n".join([*lines, self.proof(solution)])


def labelled(names: Sequence[str], about: str | None = None) -> str:
    """All that a visit holds or needs, with its label: "Ann and Room A (Design)"."""
    return in_words(names, len(names)) + (f" ({printable(about)})" if about else "")


def members_at_a_time(copies: int) -> str:
    return f"at most {copies:,} of them booked at a time"


def pace(copies: int) -> str:
    return f"at most {copies:,} at a time" if copies > 1 else "one at a time"


def rental_in_words(items: Sequence[tuple[str, int]], most: int = 12) -> str:
    """Such as "1 more each of Darts and Pool, and 2 more of machine 3", or "nothing"."""
    by_count: dict[int, list[str]] = {}
    for name, count in items[:most]:
        by_count.setdefault(count, []).append(name)
    parts = [
        f"{count} more each of {', '.join(others)} and {last}"
        if others
        else f"{count} more of {last}"
        for count, (*others, last) in by_count.items()
    ]
    if len(items) > most:
        parts.append(f"more of {counted(len(items) - most, 'other')}")
    return ", and ".join(parts) or "nothing"

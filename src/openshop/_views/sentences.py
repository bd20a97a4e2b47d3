"""Proofs, refusals and rentals in words."""

from collections.abc import Iterable

from .._errors import DeadlineError, InputError, OpenShopError, called, counted
from .._model.clock import Clock
from .._model.instance import Instance
from .._model.solution import NoSolution, Reason, Solution
from .._numbers import Number, money, plain


class Wording:
    """`budget` is None where a deadline takes its place. With `has_days`, times name their day."""

    def __init__(
        self, instance: Instance, budget: Number | None, clock: Clock | None, has_days: bool = False
    ) -> None:
        self.instance, self.budget, self.clock, self.has_days = instance, budget, clock, has_days

    def time(self, moment: Number, is_end: bool = False) -> str:
        return self.clock.label(moment, is_end, self.has_days) if self.clock else plain(moment)

    def finish(self, steps: int) -> str:
        return self.time(self.instance.time(steps), is_end=True)

    def length(self, duration: Number) -> str:
        return plain(duration) + (" min" if self.clock else "")

    def money(self, coins: int) -> str:
        return money(self.instance.money(coins))

    def rental(self, counts: Iterable[tuple[int, int]]) -> str:
        return rental_in_words((self.instance.machines[at], count) for at, count in counts)

    def proof(self, solution: Solution) -> str:
        return self._obstacle(solution.reason, solution.lower_bound - 1)

    def refusal(self, failure: NoSolution, deadline: Number | None) -> OpenShopError:
        reason = failure.reason
        if deadline is None or failure.earliest is None:
            return InputError(
                f"no copy of {self._machine(reason)} is owned, and the least rental that does the "
                f"work costs {self.money(reason.cost or 0)}, but the budget is "
                f"{money(self.budget or 0)}"
            )
        error = DeadlineError(
            f"the deadline of {self.time(deadline, True)} can't be met. "
            f"{self._obstacle(reason, self.instance.steps(deadline))} "
            f"The earliest possible finish is {self.finish(failure.earliest)}."
        )
        error.earliest = self.instance.time(failure.earliest)
        return error

    def _obstacle(self, reason: Reason, makespan: int) -> str:
        if reason.kind == "empty":
            return "There is nothing to do."
        when, work = self.finish(makespan), self.length(self.instance.time(reason.work or 0))
        if reason.job is not None:
            return (
                f"The work of {called('job', self.instance.jobs[reason.job])} alone takes {work}."
            )
        if reason.copies is not None:
            return (
                f"The load of {self._machine(reason)} is {work}, too much to finish by {when} on "
                f"the {counted(reason.copies, 'copy', 'copies')} that can be had."
            )
        limit = "" if self.budget is None else f", over the budget of {money(self.budget)}"
        return (
            f"Finishing by {when} takes a rental that costs {self.money(reason.cost or 0)}{limit}."
        )

    def _machine(self, reason: Reason) -> str:
        return called("machine", self.instance.machines[reason.machine or 0])

    def synopsis(self, solution: Solution) -> str:
        timetable, rented = solution.timetable, solution.rented
        cost = f", for {self.money(self.instance.cost(rented))}" if any(rented) else ""
        return (
            f"Finish at {self.finish(timetable.makespan)}, in "
            f"{counted(len(timetable.copy), 'segment')} with "
            f"{counted(timetable.interruptions, 'interruption')}.\n"
            f"Rent {self.rental(enumerate(rented))}{cost}.\n{self.proof(solution)}"
        )


def rental_in_words(rented: Iterable[tuple[str, int]], most: int = 12) -> str:
    """Such as "1 more each of Darts and Pool, and 2 more of machine 3", or "nothing"."""
    items = [(name, count) for name, count in rented if count]
    by_count: dict[int, list[str]] = {}
    for name, count in items[:most]:
        by_count.setdefault(count, []).append(called("machine", name))
    parts = [
        f"{count} more each of {', '.join(others)} and {last}"
        if others
        else f"{count} more of {last}"
        for count, (*others, last) in by_count.items()
    ]
    if len(items) > most:
        parts.append(f"copies of {counted(len(items) - most, 'other machine')}")
    return ", and ".join(parts) or "nothing"

"""How an event stands after one step: its tables, its plan, and the plan that has gone out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from .._analysis.findings import Findings
from .._api.checking import check
from .._api.past import with_past
from .._base.errors import OpenShopError
from .._base.notes import collected
from .._model.previous import Entry, Issued
from .._model.record import Record
from .._model.solution import Solution
from .._parse.identities import with_present_names
from .._plan import Plan, against, differences_of
from .._problem import Problem, changed, instance_of
from .._wording.dates import date_in_words
from .._write.letters import Letter, letters
from .._write.outputs import PlanOutputs
from .event import Event


@dataclass(frozen=True, eq=False)
class Result:
    """A plan, and the event as it was then. One that `follows_sent` was made from what was sent."""

    event: Event
    solution: Solution
    findings: Findings
    follows_sent: bool = False

    @cached_property
    def plan(self) -> Plan:
        problem, previous = self.event.reading.required_problem(), self.solution.previous
        with collected():
            if previous and problem.interruptible:
                problem = changed(problem, interruptible=False)
            if previous and (previous.departed or previous.restored):
                problem = with_past(problem, previous.restored, previous.departed)
        return Plan(problem, self.solution, None)

    @cached_property
    def is_valid(self) -> bool:
        """By the checker. One that comes from a file need not be."""
        try:
            with collected():
                return bool(check(self.plan.problem, self.plan))
        except (OpenShopError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            return False


@dataclass(frozen=True, eq=False)
class Sent:
    issued: Issued
    at: str  # The date and the time, as in "2027-03-02 14:05".

    def in_words(self) -> str:
        moment = datetime.fromisoformat(self.at)
        return f"{date_in_words(moment.date())} at {moment:%H:%M}"


@dataclass(frozen=True, eq=False)
class State:
    """`step` is what led to it, for Undo. `first` has the draft before any change by hand."""

    event: Event
    result: Result | None = None
    sent: Sent | None = None
    step: str = ""
    first: Sequence[Entry] = ()

    @property
    def is_stale(self) -> bool:
        return self.result is not None and self.result.event != self.event

    @cached_property
    def outputs(self) -> PlanOutputs:
        return self.outputs_after(None)

    def outputs_after(self, exported: Record | None) -> PlanOutputs:
        """The changes count from what was sent. The calendars also undo what was `exported`."""
        assert self.result
        plan, previous = self.result.plan, self.result.solution.previous
        instance, sent = instance_of(plan.problem), None
        if previous and self.result.follows_sent:
            sent = previous.sent
        elif self.sent and self.sent.issued.record:
            with collected():
                sent = with_present_names(
                    self.sent.issued, self.sent.issued.record, instance
                ).record
        return PlanOutputs(against(plan, sent, exported), self.result.findings, instance.clock)

    @cached_property
    def has_news(self) -> bool:
        """Whether the plan differs from what was sent."""
        return bool(self.result and differences_of(self.outputs.plan))

    @property
    def can_go_out(self) -> bool:
        """Whether there is a current plan that people don't have yet."""
        return bool(self.result and not self.is_stale and (self.sent is None or self.has_news))

    @cached_property
    def letters(self) -> dict[str, list[Letter]]:
        view = self.outputs.summary.view
        return {owner: letters(view, owner) for owner in ("job", "machine")}

    def with_event(self, event: Event, step: str) -> State:
        """A new name, date, room or address changes no time, so the plan takes it on."""
        result, old, new = self.result, self.event.reading.problem, event.reading.problem
        is_same_work = old and new and event.now == self.event.now and _differs_in_words(old, new)
        if result and not self.is_stale and is_same_work and event.missed == self.event.missed:
            result = replace(result, event=event)
        return replace(self, event=event, result=result, step=step)

    def copied(self) -> State:
        """A draft that has not begun. Nothing of it has gone out."""
        event = replace(self.event, name=f"{self.event.name} (copy)", now="", missed=())
        result = self.result and replace(self.result, follows_sent=False)
        return replace(self, sent=None, result=result).with_event(event, "")

    def verified(self) -> State:
        """Without a plan that isn't one for its tables."""
        return self if self.result is None or self.result.is_valid else replace(self, result=None)


def _differs_in_words(old: Problem, new: Problem) -> bool:
    if old.date == new.date or old.days or new.days:
        return old == new
    with collected():
        return changed(old, date=new.date) == new

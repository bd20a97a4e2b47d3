"""One event on the page: its state, the states before it, and any search that is running."""

from __future__ import annotations

from functools import partial
from threading import RLock
from typing import NamedTuple

from .._analysis.findings import Findings
from .._base.errors import InputError
from .._base.messages import Message
from .._model.previous import Issued
from .._model.solution import Solution
from .._plan import Plan, issued_of, solution_of
from .._problem import instance_of
from .._write.outputs import PlanOutputs
from .event import Event
from .search import Order, Outcome, Search

MAX_UNDONE = 50
STOPPED = Message("note", "the search was stopped. This is its best plan so far")


class Result(NamedTuple):
    order: Order
    outputs: PlanOutputs


class State(NamedTuple):
    event: Event
    result: Result | None = None
    last_step: str = ""  # What led to it, for the Undo button.

    @property
    def is_stale(self) -> bool:
        return self.result is not None and self.result.order.event != self.event


class Workspace:
    """`version` counts the changes, so that a tab which has missed one overwrites nothing."""

    def __init__(self, event: Event) -> None:
        self.state, self.history, self.version = State(event), list[State](), 0
        self.search: Search | None = None
        self.messages: list[Message] = []  # For the next screen, which shows them once.
        self.lock = RLock()

    def require_current(self, version: str) -> None:
        if self.search:
            raise InputError("a search is running; stop it first, or wait for it to end")
        if version != str(self.version):
            raise InputError(
                "this event was changed in another tab, so that step was not taken. "
                "This is how it stands now"
            )

    def change(self, event: Event, step: str) -> None:
        """A date changes no plan, so the one that there is takes it on."""
        state = self.state._replace(event=event, last_step=step)
        undated = [each.with_settings({"date": ()}) for each in (event, self.state.event)]
        if (
            state.result
            and not self.state.is_stale
            and undated[0] == undated[1]
            and event.reading.problem
        ):
            order, outputs = state.result
            result = _result(
                order._replace(event=event), solution_of(outputs.plan), outputs.findings
            )
            state = state._replace(result=result)
        if event != self.state.event:
            self._become(state)

    def undo(self) -> None:
        if self.history:
            self.state, self.version = self.history.pop(), self.version + 1

    def plan(self, previous: Issued | None = None, now: str | None = None) -> None:
        """A plan with interrupted visits can't be kept, so the next begins afresh."""
        event = self.state.event
        problem = event.reading.required_problem()
        if previous and len({entry[:2] for entry in previous.entries}) < len(previous.entries):
            previous = now = None
        if previous and problem.interruptible:
            event = event.with_settings({"no-interruptions": ["yes"]})
        self._start(Order(event, previous, now))

    def plan_again(self, now: str | None) -> None:
        result = self.state.result
        self.plan(issued_of(result.outputs.plan) if result else None, now)

    def search_longer(self, seconds: int) -> None:
        result = self.state.result
        if result is None or self.state.is_stale:
            raise InputError("the event has changed since this plan was made; plan again first")
        plan = result.outputs.plan
        known = None if plan.problem.interruptible else solution_of(plan).sketch()
        self._start(result.order._replace(time_limit=seconds, known=known))

    def stop(self) -> None:
        if self.search:
            self.search.stop()

    def _start(self, order: Order) -> None:
        self.search = Search(order, partial(self._end, order))

    def _end(self, order: Order, outcome: Outcome | Message) -> None:
        with self.lock:
            self.search = None
            if isinstance(outcome, Message):
                self.messages = [outcome]
                return
            result = _result(order, outcome.solution, outcome.findings)
            self._become(State(order.event, result, "the last plan"))
            if outcome.was_stopped:
                self.messages = [STOPPED]

    def _become(self, state: State) -> None:
        self.history = [*self.history[1 - MAX_UNDONE :], self.state]
        self.state, self.version = state, self.version + 1


def _result(order: Order, solution: Solution, findings: Findings) -> Result:
    problem = order.event.reading.required_problem()
    plan = Plan(problem, solution, None)
    return Result(order, PlanOutputs(plan, findings, instance_of(problem).clock))

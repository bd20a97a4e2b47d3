"""One event on the page: its stored state, any search that is running, and any plan on offer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from threading import RLock
from typing import Literal, NamedTuple

from .._base.errors import InputError, OpenShopError
from .._base.messages import Message, message_of
from .._base.notes import collected
from .._base.numbers import public_call
from .._plan import against, differences_of, issued_of, record_for
from .._problem import instance_of
from .._write.notices import Notice, notices
from .._write.outputs import PlanOutputs
from .._write.overview import Overview
from .event import Event
from .event_file import OVERTAKEN, EventFile
from .planning import Order
from .search import Outcome, Search
from .state import Result, Sent, State

STOPPED = Message("note", "the search was stopped. This is its best plan so far")


class Aim(NamedTuple):
    """What becomes of a search's plan.

    It is a step of its own, or completes the last one, or is only offered if it touches anybody
    but those who are `named`. With `keeps_their_others`, their other visits count as touched too.
    """

    kind: Literal["step", "completion", "offer"]
    step: str
    named: frozenset[str] = frozenset()
    keeps_their_others: bool = False


class Offer(NamedTuple):
    state: State
    notices: Sequence[Notice]  # Of what was not asked for.
    has_named: bool

    @property
    def people(self) -> int:
        return len({notice.who for notice in self.notices})


class Workspace:
    """Every change is in the store before it is here."""

    def __init__(self, file: EventFile) -> None:
        self.file, self.lock = file, RLock()
        self.search: Search | None = None
        self.offer: Offer | None = None
        self.messages: list[Message] = []  # For the next screen, which shows them once.
        self.head, state = file.load()
        self.state = self._verified(state)

    @property
    def version(self) -> int:
        """A tab that has missed a change has an older one, and so overwrites nothing."""
        return self.head.version

    def refresh(self) -> None:
        """Another program may have taken a step."""
        if self.file.head().version != self.version:
            self.head, state = self.file.load()
            self.state, self.offer = self._verified(state), None

    def _verified(self, state: State) -> State:
        if (verified := state.verified()) is not state:
            said = "the stored plan doesn't fit these tables any more, so please plan again"
            self.messages = [Message("note", said)]
        return verified

    def require_current(self, version: str) -> None:
        if self.search:
            raise InputError("a search is running; stop it first, or wait for it to end")
        if version != str(self.version):
            raise InputError(
                "this event was changed in another tab, so that step was not taken. "
                "This is how it stands now"
            )

    def change(self, event: Event, step: str) -> None:
        if event != self.state.event:
            self.become(self.state.with_event(event, step))

    def become(self, state: State, amends: bool = False) -> None:
        self.head = self.file.push(state, self.version, amends=amends)
        self.state, self.offer = state, None

    def undo(self) -> None:
        if self.head.undo is not None:
            self._go(-1)

    def redo(self) -> None:
        if self.head.redo is not None:
            self._go(1)

    def _go(self, steps: int) -> None:
        self.head, state = self.file.go(steps, self.version)
        self.state, self.offer = self._verified(state), None

    def accept(self) -> None:
        if self.offer:
            self.become(self.offer.state)

    def decline(self) -> None:
        self.offer = None

    def sent(self) -> None:
        """The plan has gone out. From now on, changes count from it."""
        state = self.state
        if state.result is None or state.is_stale:
            raise InputError("the event has changed since this plan was made; plan again first")
        issued = issued_of(self.outputs().plan)
        result = replace(state.result, follows_sent=False)
        sent = Sent(issued, f"{datetime.now():%Y-%m-%d %H:%M}")
        state = State(state.event, result, sent, "marking as sent")
        self.head = self.file.push(state, self.version, issued.record)
        self.state, self.offer = state, None

    def outputs(self) -> PlanOutputs:
        """For files. Their calendars bring every earlier one up to date, whatever was undone."""
        return self.state.outputs_after(self.file.exported())

    def start(self, order: Order, aim: Aim) -> None:
        self.offer, self.search = None, Search(order, partial(self._end, order, aim, self.version))

    def stop(self) -> None:
        if self.search:
            self.search.stop()

    def _end(self, order: Order, aim: Aim, version: int, outcome: Outcome | Message) -> None:
        with self.lock:
            try:
                if isinstance(outcome, Message):
                    self.messages = [outcome]
                    return
                if version != self.version:
                    raise InputError(OVERTAKEN)
                self.messages = [STOPPED, *outcome.notes] if outcome.was_stopped else outcome.notes
                with collected(), public_call():
                    self._take(_state_after(self.state, order, outcome, aim.step), aim)
            except OpenShopError as error:
                self.messages = [message_of(error)]
            finally:
                self.search = None

    def _take(self, state: State, aim: Aim) -> None:
        if aim.kind == "offer" and (others := self._touched(state, aim)):
            self.offer = Offer(state, others, bool(aim.named))
        else:
            self.become(state, amends=aim.kind == "completion")

    def _touched(self, state: State, aim: Aim) -> list[Notice]:
        plan = against(state.outputs.plan, record_for(self.state.outputs.plan))
        visits, others = instance_of(plan.problem).visits(), []
        for change in differences_of(plan):
            is_fixed = change.after and visits[change.after.visit or 0].at is not None
            if change.latest.job not in aim.named or (aim.keeps_their_others and not is_fixed):
                others.append(change)
        return notices(Overview(plan, state.outputs.clock), others)


def _state_after(before: State, order: Order, outcome: Outcome, step: str) -> State:
    """The missed visits are forgotten, since the next search starts from their new times."""
    event = replace(order.event, missed=())
    follows_sent = order.follows_sent and outcome.solution.previous is not None
    result = Result(event, outcome.solution, outcome.findings, follows_sent)
    is_a_new_draft = before.sent is None and (order.previous is None or order.is_afresh)
    first = issued_of(result.plan).entries if is_a_new_draft else before.first
    return State(event, result, before.sent, step, first)

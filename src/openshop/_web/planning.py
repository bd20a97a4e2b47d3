"""What a search starts from: nothing, the draft, or what was sent."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from .._api.again import Question, with_previous
from .._base.errors import InputError
from .._base.messages import input_error
from .._base.notes import collected
from .._base.numbers import Number
from .._base.remedies import option
from .._model.instance import Instance
from .._model.previous import Issued, Previous
from .._model.solution import Sketch
from .._parse.moments import moment_at
from .._parse.previous import AnotherEvent
from .._plan import differences_of, issued_of
from .._problem import instance_of
from .._read.edits import Edit
from .event import Event
from .kept_times import collide, preferring, with_first_times
from .state import State


class Order(NamedTuple):
    event: Event
    previous: Issued | None = None
    is_afresh: bool = False  # Then only the past of `previous` stays.
    follows_sent: bool = False  # Whether `previous` is what went out.
    time_limit: int | None = None
    known: Sketch | None = None  # A plan to go on from.

    def question(self) -> Question:
        problem, now = self.event.reading.required_problem(), self.event.now or None
        if self.previous is None:
            return problem, None
        missed = self.event.missed if now else None
        problem, previous = with_previous(problem, self.previous, now, missed)
        if previous and self.is_afresh:
            past = previous.past()
            rented = previous.rented if past else [0] * len(previous.rented)
            ids, rests = {at: previous.ids[at] for at in past}, previous.rests if past else ()
            previous = previous._replace(bookings=past, ids=ids, rented=rented, rests=rests)
        elif previous and not previous.past():
            previous = _within_budget(instance_of(problem), previous)
        return problem, previous


def _within_budget(instance: Instance, previous: Previous) -> Previous:
    """Until the event begins, a rental that the budget no longer covers is given up."""
    if instance.cost(previous.rented) <= instance.budget:
        return previous
    visits, kept = instance.visits(), {}
    for at, booking in previous.bookings.items():
        machines, copies = booking.machines or visits[at].needs, booking.copies or [booking.copy]
        if all(copy < instance.owned[k] for k, copy in zip(machines, copies, strict=True)):
            kept[at] = booking
    return previous._replace(bookings=kept, rented=[0] * len(previous.rented))


def order_for(
    state: State, event: Event, is_afresh: bool = False, taken_back: Edit | None = None
) -> Order:
    """In a draft, a new setting or table plans afresh, and an edit disturbs as little as it can."""
    event.reading.required_problem()
    if state.sent and not _has_another_past(state, event):
        return _checked(Order(event, _what_was_sent(state), is_afresh, follows_sent=True))
    previous = None
    if state.result and (event.now or (not is_afresh and _has_only_edits(state, event))):
        previous = issued_of(state.outputs.plan)
        if taken_back:
            first = state.sent.issued.entries if state.sent else state.first
            previous = with_first_times(previous, first, taken_back, _now(event))
    return _checked(Order(event, previous, is_afresh))


def order_by_hand(state: State, event: Event, picked: Collection[int]) -> Order:
    """The visits at these positions are moved or dropped. The others stay as the board has them.

    Only if one of them could then return to the time that went out does the search start there.
    """
    board = issued_of(state.outputs.plan)
    assert board.record
    leaving = {(k.job, k.when.start) for k in board.record.visits() if k.visit in picked}
    staying = {(k.job, k.start) for k in board.entries} - leaving
    if state.sent and state.has_news and not state.is_stale:
        vacated = [k for k in board.entries if (k.job, k.start) in leaving]
        jobs = {k.job for k in vacated}
        lost = [k for k in state.sent.issued.entries if (k.job, k.start) not in staying]
        if not any(collide(a, b) for a in vacated for b in lost if b.job not in jobs):
            return _checked(Order(event, preferring(board, staying)))
    order = order_for(state, event)
    return order._replace(previous=order.previous and preferring(order.previous, staying))


def _what_was_sent(state: State) -> Issued:
    assert state.sent
    board = issued_of(state.outputs.plan).entries if state.result else ()
    return preferring(state.sent.issued, {(entry.job, entry.start) for entry in board})


def _checked(order: Order) -> Order:
    """With no previous plan, where the search can't start from that."""
    event, previous = order.event, order.previous
    problem = event.reading.required_problem()
    if previous and _has_interruptions(previous) and event.now:
        raise input_error(
            "a plan with interrupted visits can't go on from a time now; clear that, "
            f"and plan with {option('no-interruptions')} first"
        )
    if previous is None or _has_interruptions(previous):
        return _first_order(event)
    if order.is_afresh and problem.interruptible and not event.now:
        return _first_order(event)
    if previous.record and not event.now:
        previous = previous._replace(record=previous.record._replace(now=None))
    order = order._replace(event=_kept_whole(event), previous=previous)
    try:
        with collected():
            order.question()
    except AnotherEvent:  # The roles of its columns have been corrected.
        return _first_order(event)
    return order


def _first_order(event: Event) -> Order:
    """Even this puts no visit before the time now."""
    return Order(_kept_whole(event), Issued([], {})) if event.now else Order(event)


def _kept_whole(event: Event) -> Event:
    if event.reading.required_problem().interruptible:
        return event.with_settings({"no-interruptions": ["yes"]})
    return event


def longer_order(state: State, seconds: int) -> Order:
    """A draft's times may move for a better plan. Those that were sent stay."""
    if state.result is None or state.is_stale:
        raise InputError("the event has changed since this plan was made; plan again first")
    order = order_for(state, state.event, is_afresh=state.sent is None)
    with collected():
        problem, _ = order.question()
    solution = state.result.solution
    is_same = not problem.interruptible and problem == state.result.plan.problem
    is_same_aim = order.previous is None and solution.previous is None
    known = solution.sketch()._replace(proven=solution.proven if is_same_aim else 0)
    return order._replace(time_limit=seconds, known=known if is_same else None)


def _now(event: Event) -> Number:
    clock = instance_of(event.reading.required_problem()).clock
    return moment_at(event.now, "the time now", clock) if event.now else 0


def _has_another_past(state: State, event: Event) -> bool:
    """What took place is what the board shows, even if nobody said that it had gone out."""
    changes = differences_of(state.outputs.plan) if state.result and event.now else ()
    now = _now(event)
    return any(told.when.start < now for change in changes for told in change if told)


def _has_only_edits(state: State, event: Event) -> bool:
    assert state.result
    planned = state.result.event
    undone = replace(event, edits=planned.edits, now=planned.now, missed=planned.missed)
    return replace(undone, name=planned.name) == planned


def _has_interruptions(issued: Issued) -> bool:
    pairs = [entry[:2] for entry in issued.entries if entry.visit is None]
    return len(set(pairs)) < len(pairs)

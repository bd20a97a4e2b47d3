"""Which aims of a plan are proven, and which are not. The even share is never claimed."""

from collections.abc import Iterator
from typing import NamedTuple

from .._base.errors import counted
from .._base.remedies import for_caller
from .._model import tally
from .._model.solution import Aim
from .._wording.sentences import SEARCH_LONGER
from .overview import Overview

AIMS_OF_CHOOSING: tuple[Aim, ...] = "lost", "moved", "shortfall", "rank"


class Statement(NamedTuple):
    """What is known of one aim."""

    is_proven: bool
    sentence: str


def proof_facts(view: Overview) -> list[tuple[str, str]]:
    main = [*_choosing(view), *_finish(view), *_cost(view)]
    statements = [*main, *_interruptions(view), *_waiting(view)]
    proven = [each.sentence for each in statements if each.is_proven]
    doubts = [each.sentence for each in statements if not each.is_proven]
    if not all(each.is_proven for each in main):
        doubts.append(for_caller(SEARCH_LONGER))
    return [("Proven", " ".join(proven)), ("Not proven", " ".join(doubts))]


def _choosing(view: Overview) -> Iterator[Statement]:
    """An aim that is met in full needs no sentence. None after the first gap is proven."""
    gap = view.solution.gap
    for aim in AIMS_OF_CHOOSING:
        if gap and gap.aim == aim:
            asked = tally.asked(view.instance)[: gap.rank - 1] if aim == "rank" else ()
            if ranks := [rank for rank, count in enumerate(asked, 1) if count]:
                yield Statement(True, _most_of_ranks(view, ranks))
            yield Statement(False, f"A better plan might {_room_left(view)}.")
            return
        if sentence := _best_at(view, aim):
            yield Statement(True, sentence)


def _best_at(view: Overview, aim: Aim) -> str:
    plan = view.plan
    new_starts = [change.after for change in plan.changes if change.before is not None]
    if aim == "lost" and None in new_starts:
        return "No plan cancels fewer visits."
    if aim == "moved" and any(start is not None for start in new_starts):
        return "No plan moves fewer visits, unless it cancels more."
    if aim == "shortfall" and plan.shortfall:
        unless = ", unless it cancels or moves more visits" if view.solution.previous else ""
        if _has_minimums(view):
            return f"No plan comes closer to giving everyone their minimum{unless}."
        return f"No plan leaves fewer {view.words.nouns['job'].plural} without a visit{unless}."
    if aim == "rank" and plan.left_out:
        return _most_requests(view)
    return ""


def _most_requests(view: Overview) -> str:
    in_order = ", taking the ranks in order" if _has_several_ranks(view) else ""
    return f"No plan fits more requests{in_order}, unless it {_worse_otherwise(view)}."


def _most_of_ranks(view: Overview, ranks: list[int]) -> str:
    """For the most wanted ranks, where a later one is in doubt."""
    which, unless = str(ranks[0]), _worse_otherwise(view)
    if len(ranks) > 1:
        which += f" {'or' if len(ranks) == 2 else 'to'} {ranks[-1]}"
        unless = f"fits fewer of a better rank, or {unless}"
    return f"No plan fits more requests of rank {which}, unless it {unless}."


def _worse_otherwise(view: Overview) -> str:
    if _has_minimums(view):
        unless = "leaves somebody further from their minimum"
    else:
        unless = f"leaves more {view.words.nouns['job'].plural} without a visit"
    if view.solution.previous:
        unless += ", or cancels or moves more visits"
    return unless


def _room_left(view: Overview) -> str:
    gap = view.solution.gap
    assert gap
    up_to = "up to " if gap.size > 1 else ""
    more = up_to + counted(gap.size, "more request" if gap.aim == "rank" else "more visit")
    if gap.aim == "lost":
        return f"save {more} from being cancelled"
    if gap.aim == "moved":
        return f"save {more} from being moved"
    if gap.aim == "shortfall":
        return f"give {more} to those who have too few"
    return f"fit {more} of rank {gap.rank}" if _has_several_ranks(view) else f"fit {more}"


def _has_several_ranks(view: Overview) -> bool:
    return len(list(filter(None, tally.asked(view.instance)))) > 1


def _has_minimums(view: Overview) -> bool:
    return bool(view.terms.min_visits or view.terms.min_visitors)


def _finish(view: Overview) -> Iterator[Statement]:
    if not view.segment_count:
        return
    plan, bound = view.words.rival(), view.solution.lower_bound
    if bound == view.timetable.makespan:
        yield Statement(True, f"No {plan} finishes sooner.")
    else:
        earliest = view.words.finish(bound)
        yield Statement(False, f"A {plan} might finish sooner, but not before {earliest}.")


def _cost(view: Overview) -> Iterator[Statement]:
    """What a previous plan rented stays rented, so only the rest is in question."""
    previous, plan = view.solution.previous, view.plan
    spent = view.instance.cost(previous.rented) if previous else 0
    if view.instance.cost(plan.rented) <= spent:
        return
    rental = "cheaper addition to the earlier rental" if spent else "cheaper rental"
    aim = "do as well" if plan.deadline is None else "meet the deadline"
    if view.solution.is_cheapest:
        yield Statement(True, f"No {rental} would {aim}.")
    else:
        yield Statement(False, f"A {rental} might {aim}.")


def _interruptions(view: Overview) -> Iterator[Statement]:
    if view.solution.is_in_rounds:
        if len(view.plan.rounds) > 1:
            yield Statement(False, "There might be a plan with fewer rounds.")
    elif view.plan.interruptions:
        yield Statement(False, "There might be a plan with fewer interruptions.")


def _waiting(view: Overview) -> Iterator[Statement]:
    """The search's proof doesn't cover breaks that were given only to show the plan."""
    if view.solution.is_in_rounds or not any(stay and stay.waiting for stay in view.stays):
        return
    has_break = view.clock and any(view.clock.pauses(view.plan.makespan))
    if view.solution.is_waiting_least and not has_break:
        yield Statement(True, "No plan that is as good otherwise has less waiting.")
    else:
        yield Statement(False, "There might be a plan with less waiting.")

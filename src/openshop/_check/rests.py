"""Whether everybody gets their rests: those that the plan states, or else room for them."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .._model.rules import Rest
from .claim import Answer, Fault
from .visits import Stay, Visits

Stretch = tuple[int, int]  # A start and an end.
Owner = tuple[str, int, int]  # "job" or "machine", its index, and the copy.


class Diary(NamedTuple):
    """Of one job or one copy: the rests that it is due, its visits, and the stated rests."""

    owner: Owner
    name: str
    due: Sequence[Rest]
    stays: Sequence[Stay]
    stated: Sequence[Stretch]


def require_rests(visits: Visits) -> None:
    for diary in diaries(visits):
        if diary.stated:
            _states_the_rests_that_are_due(visits.answer, diary)
            _rests_within_a_day(visits.answer, diary)
            _takes_one_rest_at_a_time(visits.answer, diary)
            _has_no_visit_in_a_rest(visits, diary)
        else:
            _leaves_room_to_rest(visits, diary)


def rests_in(visits: Visits) -> dict[Owner, Sequence[Stretch]]:
    """For a valid plan. Those that it doesn't state are taken as early as there is room."""
    answer = visits.answer
    return {
        diary.owner: diary.stated or _room(answer, _not_waived(answer, diary), diary.stays) or ()
        for diary in diaries(visits)
    }


def diaries(visits: Visits) -> Iterator[Diary]:
    """One idle copy without stated rests stands for all, since there may be very many."""
    answer, stated = visits.answer, _stated(visits.answer)
    for job, due in visits.rules.job_rests.items():
        own = stated["job", job].get(0, [])
        yield Diary(("job", job, 0), answer.job(job), due, visits.of_job.get(job, []), own)
    for machine, due in visits.rules.machine_rests.items():
        lanes, by_copy = visits.on_copies(machine), stated["machine", machine]
        count, name = answer.available[machine], answer.machine(machine)
        known = lanes.keys() | by_copy.keys()
        idle = min(set(range(len(known) + 1)) - known)
        for copy in sorted(k for k in known | {idle} if 0 <= k < count):
            title = f"copy {copy + 1} of {name}" if count > 1 else name
            # Rests on copies say nothing about visits that aren't told apart.
            own = by_copy.get(copy, []) if visits.has_copies or count == 1 else []
            yield Diary(("machine", machine, copy), title, due, lanes.get(copy, []), own)


def _stated(answer: Answer) -> dict[tuple[str, int], dict[int, list[Stretch]]]:
    """By owner and then by copy, in order of start."""
    rows = []
    for owner, who, copy, start, duration in answer.claim.rests:
        name = answer.job(who) if owner == "job" else answer.machine(who)
        start = answer.steps(start, f"a rest of {name}: the start")
        end = start + answer.steps(duration, f"a rest of {name}: the duration")
        rows.append((start, end, owner, who, copy))
    result: dict[tuple[str, int], dict[int, list[Stretch]]] = defaultdict(dict)
    for start, end, owner, who, copy in sorted(rows):
        result[owner, who].setdefault(copy, []).append((start, end))
    return result


def _taken(answer: Answer, diary: Diary, stretch: Stretch) -> str:
    start, end = map(answer.time, stretch)
    return f"the rest of {diary.name} from {start} to {end}"


def _due(answer: Answer, rest: Rest) -> str:
    length, opens, closes = map(answer.time, rest)
    return f"rest of {length} between {opens} and {closes}"


def _states_the_rests_that_are_due(answer: Answer, diary: Diary) -> None:
    """Each stated rest counts for the one that closes first."""
    missing, taken = sorted(diary.due, key=lambda rest: rest.closes), []
    for start, end in diary.stated:
        fitting = [
            k for k in missing if k.length == end - start and k.opens <= start <= end <= k.closes
        ]
        if not fitting:
            cause = f"is not the {_due(answer, missing[0])}" if missing else "is one too many"
            raise Fault(f"{_taken(answer, diary, (start, end))} {cause}")
        missing.remove(fitting[0])
        taken.append(fitting[0])
    past = _past(answer, diary)
    for rest in missing:
        if not past or _room(answer, [*taken, rest], past) is not None:
            raise Fault(f"{diary.name} lacks the {_due(answer, rest)}")


def _rests_within_a_day(answer: Answer, diary: Diary) -> None:
    for stretch in diary.stated:
        if not answer.is_within_a_day(*stretch):
            raise Fault(f"{_taken(answer, diary, stretch)} does not lie within one day")


def _takes_one_rest_at_a_time(answer: Answer, diary: Diary) -> None:
    for first, second in pairwise(diary.stated):
        if second[0] < first[1]:
            raise Fault(
                f"{_taken(answer, diary, second)} overlaps the one that ends at "
                f"{answer.time(first[1])}"
            )


def _has_no_visit_in_a_rest(visits: Visits, diary: Diary) -> None:
    for start, end in diary.stated:
        at = bisect_right(diary.stays, start, key=lambda stay: stay.end)
        if at < len(diary.stays) and diary.stays[at].start < end:
            rest = _taken(visits.answer, diary, (start, end))
            raise Fault(f"{visits.when(diary.stays[at])} overlaps {rest}")


def _leaves_room_to_rest(visits: Visits, diary: Diary) -> None:
    answer = visits.answer
    due = _not_waived(answer, diary)
    if _room(answer, due, diary.stays) is not None:
        return
    alone = [rest for rest in due if _room(answer, [rest], diary.stays) is None]
    what = f"the {_due(answer, alone[0])}" if alone else f"all {len(due)} rests"
    kind, who, _ = diary.owner
    if kind == "machine" and answer.available[who] > 1 and not visits.has_copies:
        what += ", if each visit takes the first free copy: the plan doesn't tell them apart"
    raise Fault(f"{diary.name} has no room for {what}")


def _past(answer: Answer, diary: Diary) -> list[Stay]:
    return [stay for stay in diary.stays if stay.start < answer.now]


def _not_waived(answer: Answer, diary: Diary) -> Sequence[Rest]:
    """A rest is waived if the past leaves no room for it, beside those listed before it."""
    past, kept = _past(answer, diary), list[Rest]()
    if not past or _room(answer, diary.due, past) is not None:
        return diary.due
    for rest in diary.due:
        if _room(answer, [*kept, rest], past) is not None:
            kept.append(rest)
    return kept


def _room(answer: Answer, rests: Sequence[Rest], stays: Sequence[Stay]) -> list[Stretch] | None:
    """A place for each rest, or None. It tries every order, with each as early as it can be.

    A rest need not come next if another could be over before it starts.
    """
    pending: list[tuple[tuple[Rest, ...], list[Stretch]]] = [(tuple(sorted(rests)), [])]
    tried_from: dict[tuple[Rest, ...], int] = {}
    while pending:
        left, taken = pending.pop()
        if not left:
            return taken
        moment = taken[-1][1] if taken else 0
        if tried_from.get(left, moment + 1) <= moment:
            continue
        tried_from[left] = moment
        starts = {rest: _earliest(answer, rest, moment, stays) for rest in left}
        if any(start + rest.length > rest.closes for rest, start in starts.items()):
            continue
        first_end = min(start + rest.length for rest, start in starts.items())
        for rest in sorted(starts, key=lambda rest: -rest.closes):
            if starts[rest] < first_end:
                at, stretch = left.index(rest), (starts[rest], starts[rest] + rest.length)
                pending.append((left[:at] + left[at + 1 :], [*taken, stretch]))
    return None


def _earliest(answer: Answer, rest: Rest, moment: int, stays: Sequence[Stay]) -> int:
    """It is too late for the rest's span if there is no room."""
    start = max(moment, rest.opens)
    while (end := start + rest.length) <= rest.closes:
        at = bisect_right(stays, start, key=lambda stay: stay.end)
        if at < len(stays) and stays[at].start < end:
            start = stays[at].end
        elif not answer.is_within_a_day(start, end):
            day = answer.day(start)
            start = answer.nights[day] if day < len(answer.nights) else rest.closes
        else:
            break
    return start

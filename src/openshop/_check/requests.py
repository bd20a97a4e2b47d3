"""What a plan with requests owes, what it grants and changes, and what it could still take."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator

from .._base.errors import counted
from .._base.numbers import rounded_up
from .._base.phrases import in_words
from .._model.operations import Operations
from .._model.rules import NO_RULES, Pair
from .claim import Answer
from .rules import free_again, is_open


def owed(answer: Answer) -> Operations:
    """Without the requests that are left out. A past visit is as long as it was."""
    instance, operations = answer.instance, answer.instance.operations
    ranks = (instance.rules or NO_RULES).ranks
    past = answer.previous.past() if answer.previous else {}
    if not (ranks or past):
        return operations
    present = set(zip(answer.jobs.tolist(), answer.machines.tolist(), strict=True))
    result = Operations(operations.jobs, operations.machines)
    for at, pair in enumerate(instance.pairs()):
        if pair in present or pair not in ranks:
            result.add(*pair, past[at].steps if at in past else operations.durations[at])
    return result


def findings(answer: Answer) -> Iterator[str]:
    """For a valid plan."""
    instance, rules = answer.instance, answer.instance.rules or NO_RULES
    pairs = zip(answer.jobs, answer.machines, strict=True)
    starts = dict(zip(pairs, answer.starts, strict=True))
    yield f"makespan {answer.time(answer.makespan)} is valid"
    if rules.ranks:
        asked, got = Counter(instance.operations.job_of), Counter(answer.jobs)
        lacks = [min(count, rules.min_visits.get(k, 1)) - got[k] for k, count in asked.items()]
        fit = len(rules.ranks.keys() & starts.keys())
        yield f"it grants {fit:,} of {counted(len(rules.ranks), 'request')}"
        yield f"the shortfall is {sum(count for count in lacks if count > 0):,}"
    if answer.previous:
        had = instance.pairs()
        moves = [(starts.get(had[k]), each.start) for k, each in answer.previous.bookings.items()]
        lost = sum(new is None for new, _ in moves)
        moved = sum(new not in (None, old) for new, old in moves)
        yield f"of the previous visits it loses {lost:,} and moves {moved:,}"
    if rules.ranks.keys() - starts.keys():
        addable = [
            f"{answer.job(j)} on {answer.machine(m)} at {answer.time(k)}"
            for (j, m), k in Vacancies(answer).addable()
        ]
        yield f"{in_words(addable, 10) or 'no other request'} could still be added"


class Vacancies:
    """Where a further request would fit. It could start when something else ends or opens."""

    def __init__(self, answer: Answer) -> None:
        self.answer, self.instance = answer, answer.instance
        self.rules = answer.instance.rules or NO_RULES
        self.routes: list[list[int]] = [[] for _ in self.instance.jobs]
        changes: list[Counter[int]] = [Counter() for _ in self.instance.machines]
        for index, machine in enumerate(answer.machines):
            self.routes[answer.jobs[index]].append(index)
            if not answer.copies or answer.copies[index] < answer.available[machine]:
                changes[machine][answer.starts[index]] += 1
                changes[machine][free_again(answer, machine, answer.ends[index])] -= 1
        self.full = list(map(_full_stretches, changes, answer.available))
        self.visitors = Counter(answer.machines)

    def addable(self) -> Iterator[tuple[Pair, int]]:
        """Each on its own, with a start."""
        for pair, steps in zip(
            self.instance.pairs(), self.instance.operations.durations, strict=True
        ):
            if self._is_allowed(*pair):
                starts = (k for k in self._candidates(*pair) if self._fits(*pair, k, k + steps))
                if (start := next(starts, None)) is not None:
                    yield pair, start

    def _is_allowed(self, job: int, machine: int) -> bool:
        route, rules, visitors = self.routes[job], self.rules, self.visitors[machine]
        return (
            all(self.answer.machines[index] != machine for index in route)
            and self.answer.available[machine] > 0
            and len(route) < rules.max_visits.get(job, len(route) + 1)
            and visitors < rules.max_visitors.get(machine, visitors + 1)
        )

    def _candidates(self, job: int, machine: int) -> list[int]:
        answer, instance, clock = self.answer, self.instance, self.instance.clock
        starts = {answer.now, *self.full[machine][1::2]}
        for index in self.routes[job]:
            starts.add(answer.ends[index] + instance.travel(answer.machines[index], machine))
        both = self.rules.job_hours.get(job), self.rules.machine_hours.get(machine)
        openings = [first for hours in both if hours for first, _ in hours.once]
        margin = 2 * len(clock.open) if clock else 1  # Two days show every daily opening.
        latest = max([instance.time(max(starts)), *openings]) + margin
        openings += [first for hours in both if hours for first, _ in hours.until(latest)]
        openings += clock.pauses(latest) if clock else ()
        starts.update(rounded_up(moment, instance.step) for moment in openings)
        return sorted(start for start in starts if start >= answer.now)

    def _fits(self, job: int, machine: int, start: int, end: int) -> bool:
        instance, rules, full = self.instance, self.rules, self.full[machine]
        at, span = bisect_right(full, start), (instance.time(start), instance.time(end))
        starts_while_full = at % 2 == 1
        runs_into_full = at < len(full) and full[at] < free_again(self.answer, machine, end)
        ends_too_late = rules.end is not None and end > rules.end
        if starts_while_full or runs_into_full or ends_too_late:
            return False
        if instance.clock and instance.clock.paused(*span):
            return False
        both = rules.job_hours.get(job), rules.machine_hours.get(machine)
        is_apart = all(self._is_apart(machine, start, end, index) for index in self.routes[job])
        return is_apart and all(is_open(hours, *span) for hours in both if hours)

    def _is_apart(self, machine: int, start: int, end: int, index: int) -> bool:
        answer, order, other = self.answer, self.rules.order, self.answer.machines[index]
        if end + self.instance.travel(machine, other) <= answer.starts[index]:
            return other not in order.get(machine, ())
        is_later = answer.ends[index] + self.instance.travel(other, machine) <= start
        return is_later and machine not in order.get(other, ())


def _full_stretches(changes: Counter[int], copies: int) -> list[int]:
    """The beginning and the end of each stretch in which no copy is free, one after another."""
    edges, used = list[int](), 0
    for moment in sorted(changes):
        used += changes[moment]
        was_full = len(edges) % 2 == 1
        if (used >= copies) != was_full:
            edges.append(moment)
    return edges

"""The answers to a planner's questions. No sentence says more than is proven."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from operator import sub
from os.path import basename

from .._analysis.findings import Findings
from .._base.errors import counted, printable
from .._base.messages import Message
from .._base.numbers import EXACT, Number, exact, money
from .._base.phrases import in_words
from .._base.remedies import for_caller, option
from .._curve import Point
from .._parse.kind import site_of
from .._parse.rules import in_use
from .._plan import sent_before
from .._problem import reading_of
from .._wording.dates import day_in_words
from .._wording.sentences import SEARCH_LONGER
from .notices import Notice, changes_in_words, notices
from .overview import Overview
from .past_facts import doubtful_past
from .proofs import proof_facts
from .request_facts import request_facts
from .staff_facts import staff_facts

SHAPES = {
    "wide": "a wide table",
    "long": "a long table",
    "ticks": "a grid of ticks",
    "pairs": "a list of pairs",
    "choices": "a list of choices",
    "ranks": "a grid of ranks",
}
MAX_NAMES = 4
MAX_NOTES = 3


class Summary:
    def __init__(self, view: Overview, findings: Findings) -> None:
        self.words, self.findings = view.words, findings
        self.view, self.plan, self.problem = view, view.plan, view.problem

    def reading(self) -> str:
        """How the table was read, if there was one."""
        reading = reading_of(self.problem)
        if reading is None:
            return ""
        unit = reading.unit or ("minutes" if self.view.clock else None)
        jobs, machines = _first_of(self.problem.jobs), _first_of(self.problem.machines)
        sides = [noun.plural.capitalize() for noun in self.words.nouns.values()]
        return (
            f"Read as {SHAPES[reading.shape]}{', transposed' if reading.is_transposed else ''}, "
            f"{f'in {unit}' if unit else 'with no unit of time'}. "
            f"{sides[0]}: {jobs}. {sides[1]}: {machines}."
        )

    @cached_property
    def facts(self) -> list[tuple[str, str]]:
        """Each with its heading."""
        facts = []
        if sent_before(self.plan):
            facts.append(("Changes", changes_in_words(self.view, self.notices)))
        facts.append(("Please check", f"{doubtful_past(self.view)} {self._notes()}".strip()))
        if self.words.has_choices:
            facts += request_facts(self.view, self.findings)
        facts += proof_facts(self.view)
        if self.view.segment_count:
            facts += self._of_the_timetable()
        elif not self.plan.left_out:
            facts.append(("Visits", "There are no visits to plan."))
        return [fact for fact in facts if fact[1]]

    @cached_property
    def notices(self) -> list[Notice]:
        return notices(self.view)

    def _notes(self) -> str:
        """What was dropped or guessed in the tables, on which the result depends."""
        reading = reading_of(self.problem)
        notes = reading.notes if reading else ()
        sentences = list(map(_as_sentence, notes[:MAX_NOTES]))
        if len(notes) > MAX_NOTES:
            more = counted(len(notes) - MAX_NOTES, "more note")
            sentences.append(f"Reading the tables gave {more} of this kind.")
        return " ".join(sentences)

    def _of_the_timetable(self) -> list[tuple[str, str]]:
        facts = [
            ("Why not sooner", self._obstacle()),
            ("Waiting", self._waiting()),
            *staff_facts(self.view),
            ("Split visits", "" if self.view.solution.is_in_rounds else self._splits()),
        ]
        if any(self.problem.rentable):
            facts += [("Rent", self._rental()), ("Without renting", self._unrented())]
            facts.append(
                ("Better plan" if self.findings.better else "More money", self._more_money())
            )
        elif not self._has_other_aims():
            facts.append(("Bottleneck", self._bottleneck()))
        return [*facts, ("Rules", " ".join(self._rules()))]

    def _obstacle(self) -> str:
        """Only a cause that can be named adds to what is said to be proven."""
        if self._has_other_aims() or self.plan.proof.kind in ("search", "bound"):
            return ""
        return self.words.proof(self.view.solution)

    def _has_other_aims(self) -> bool:
        return bool(self.plan.left_out or self.view.solution.previous)

    def _waiting(self) -> str:
        view = self.view
        waits = {job: stay.waiting for job, stay in enumerate(view.stays) if stay}
        job = max(waits, key=waits.__getitem__)
        if not waits[job]:
            return "Nobody waits between visits."
        mean = EXACT.divide(sum(waits.values()), len(waits))
        average = self.words.duration(_rounded(mean))
        if view.clock and mean < 1:
            average = "under a minute"
        who, longest = view.who(job), self.words.duration(waits[job])
        return (
            f"{who} waits the longest between visits, {longest} in all. The average is {average}."
        )

    def _splits(self) -> str:
        parts, cut = [], self.view.cut_by_breaks
        if self.plan.interruptions:
            count = sum(k > 1 for k in Counter(self.view.timetable.operation).values())
            parts.append(f"{counted(count, 'visit is', 'visits are')} interrupted")
        if cut:
            parts.append(f"{counted(cut, 'visit is', 'visits are')} cut by a break")
        way = f"{option('no-interruptions')} keeps each visit whole"
        if not self.problem.interruptible:
            way = "This plan was made without these breaks"
        return f"{', and '.join(parts)}. {way}." if parts else ""

    def _rules(self) -> Iterator[str]:
        view = self.view
        site = site_of(view.instance._replace(clock=view.clock))
        if not self.problem.interruptible:
            yield "Visits are kept whole."
        if view.clock and view.clock.days:
            yield f"Days: {in_words(list(map(day_in_words, view.clock.days)))}."
        for rule in in_use(view.terms):
            if rule.name == "end" and view.dates:  # It is only the end of the last day.
                continue
            value = getattr(view.terms, rule.name)
            yield f"{rule.label}: {rule.kind.described(value, site, self.words)}."
        if view.clock and view.clock.breaks:
            yield f"Daily breaks: {in_words(list(map(printable, view.clock.breaks)))}."

    def _rental(self) -> str:
        view, plan = self.view, self.plan
        words = view.words.rental(enumerate(plan.rented))
        words = f"{words}, for {money(plan.cost)}" if any(plan.rented) else "Nothing"
        if plan.deadline is None:
            return f"{words}. The budget is {money(self.problem.budget)}."
        return f"{words}. The deadline is {view.words.time(plan.deadline, is_end=True)}."

    def _unrented(self) -> str:
        if self.findings.unrented is None:
            return ""
        point, is_proven = self.findings.unrented
        if point is None and self._needs_what_is_not_owned():
            return "The visits can't all take place, because something that they need is not owned."
        if point is None and self.view.has_requests:
            return (
                "Not everything would fit."
                if is_proven
                else "A short search didn't fit everything."
            )
        if point is None:
            return "There would be no plan." if is_proven else "A short search found no plan."
        opening = "The finish would be" if is_proven else "A short search found a finish at"
        return f"{opening} {self._against_the_plan(point.makespan)}."

    def _needs_what_is_not_owned(self) -> bool:
        instance = self.view.instance
        if instance.listed is None:
            return any(usage.load and not usage.owned for usage in self.view.usage())
        needs = {need for visit in instance.listed for need in visit.needs}
        return not all(any(instance.owned[k] for k in instance.members(need)) for need in needs)

    def _against_the_plan(self, makespan: Number) -> str:
        gap, finish = makespan - self.plan.makespan, self.words.time(makespan, is_end=True)
        if not gap:
            return f"{finish}, which is the same"
        if gap < 0:
            return f"{finish}, which is {self.words.duration(-gap)} sooner"
        return f"{finish}, which is {self.words.duration(gap)} later"

    def _more_money(self) -> str:
        better, sooner = self.findings.better, self.findings.sooner
        if better:
            return f"{self._offer(better)} {for_caller(SEARCH_LONGER)}"
        if sooner is None:
            return ""
        if sooner.point:
            return self._offer(sooner.point)
        if sooner.is_proven:
            return "It wouldn't help: no rental finishes sooner."
        return "A short search found no rental that finishes sooner."

    def _offer(self, point: Point) -> str:
        words, plan = self.words, self.plan
        extra = point.cost - plan.cost
        in_all = f" in all ({money(extra)} more)" if plan.cost and extra > 0 else ""
        more = list(map(sub, point.rented, plan.rented))
        how = f"add {words.rental(enumerate(more))}"
        if min(more) < 0 or not any(more):
            how = f"rent {words.rental(enumerate(point.rented))}"
        finish = words.time(point.makespan, is_end=True)
        return f"For {money(point.cost)}{in_all}, finish at {finish}: {how}."

    def _bottleneck(self) -> str:
        """Only machines that have copies were tried with one more."""
        proof, trials, words = self.plan.proof, self.findings.with_another, self.words
        if proof.job is not None:
            who, machines = words.name("job", proof.job), words.nouns["machine"].plural
            return f"More {machines} wouldn't help, because {who} can't be done sooner."
        if not trials:
            return ""
        finishes = {machine: point.makespan for machine, (point, _) in trials.items() if point}
        better = [machine for machine, finish in finishes.items() if finish < self.plan.makespan]
        machine = min(better, key=finishes.__getitem__, default=next(iter(trials)))
        role = "is among the busiest" if proof.machine is None else "holds the day up"
        opening = f"{words.title('machine', machine)} {role}. With one more copy"
        is_proven = trials[machine].is_proven
        if better:
            found = "the finish would be" if is_proven else "a short search found a finish at"
            return f"{opening}, {found} {self._against_the_plan(finishes[machine])}."
        if is_proven:
            return f"{opening} of it alone, no plan would finish sooner."
        return f"{opening}, a short search found no earlier finish."


def _as_sentence(note: Message) -> str:
    """Without the file's folder, since a report goes to other people."""
    said = str(note._replace(sources=tuple(map(basename, note.sources))))
    said = f"In {said}" if note.sources else said[:1].upper() + said[1:]
    return said if said.endswith((".", "?")) else f"{said}."


def _first_of(names: Sequence[str]) -> str:
    shown = [
        printable(name if len(name) <= 40 else name[:37] + "...") for name in names[:MAX_NAMES]
    ]
    if len(names) > MAX_NAMES:
        shown[-1] = f"{len(names) - MAX_NAMES + 1:,} more"
    return in_words(shown)


def _rounded(average: Decimal) -> Number:
    """To one decimal place, or two digits if it is below 1."""
    return exact(round(average, max(1, 1 - average.adjusted())))

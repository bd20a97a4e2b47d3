"""The answers to a planner's questions. No sentence says more than is proven."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from operator import sub

from .._analysis.findings import Findings
from .._base.errors import counted, printable
from .._base.numbers import EXACT, Number, exact, money
from .._base.phrases import in_words
from .._base.remedies import for_caller, option
from .._curve import Point
from .._model.instance import SIDES
from .._parse.kind import Site
from .._parse.rules import in_use
from .._problem import reading_of
from .._wording.sentences import SEARCH_LONGER
from .notices import Notice, changes_in_words, notices
from .overview import Overview
from .request_facts import request_facts

SHAPES = {
    "wide": "a wide table",
    "long": "a long table",
    "ticks": "a grid of ticks",
    "pairs": "a list of pairs",
    "choices": "a list of choices",
    "ranks": "a grid of ranks",
}
MAX_NAMES = 4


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
        usual = "Jobs", "Machines"
        sides = list(map(self.words.heading, SIDES)) if self.words.has_own_words else usual
        return (
            f"Read as {SHAPES[reading.shape]}{', transposed' if reading.is_transposed else ''}, "
            f"{f'in {unit}' if unit else 'with no unit'}. "
            f"{sides[0]}: {jobs}. {sides[1]}: {machines}."
        )

    @cached_property
    def facts(self) -> list[tuple[str, str]]:
        """Each with its heading."""
        facts = [("Changes", changes_in_words(self.notices))] if self.view.solution.previous else []
        if self.words.has_choices:
            facts += request_facts(self.view, self.findings)
        if self.view.segment_count:
            facts += self._of_the_timetable()
        elif not self.plan.left_out:
            facts.append(("Why not sooner", "The finish is 0: nobody has any work."))
        return [fact for fact in facts if fact[1]]

    @cached_property
    def notices(self) -> list[Notice]:
        return notices(self.view)

    def _of_the_timetable(self) -> list[tuple[str, str]]:
        is_proven = self.plan.lower_bound == self.plan.makespan
        is_beside_the_point = self.plan.left_out or self.view.solution.previous
        proof = "" if is_beside_the_point else self._proof()
        facts = [
            ("Why not sooner" if is_proven else "Maybe sooner", proof),
            ("Waiting", self._waiting()),
            ("Split visits", "" if self.view.solution.is_in_rounds else self._splits()),
        ]
        if any(self.problem.rentable):
            facts += [("Rent", self._rental()), ("Nothing rented", self._unrented())]
            facts.append(
                ("Better plan" if self.findings.better else "More money", self._more_money())
            )
        elif not is_beside_the_point:
            facts.append(("Bottleneck", self._bottleneck()))
        return [*facts, ("Rules", " ".join(self._rules()))]

    def _proof(self) -> str:
        sentence = self.view.words.proof(self.view.solution)
        return f"Proven. {sentence}" if self.plan.lower_bound == self.plan.makespan else sentence

    def _waiting(self) -> str:
        view = self.view
        waits = {job: stay.waiting for job, stay in enumerate(view.stays) if stay}
        job = max(waits, key=waits.__getitem__)
        if not waits[job]:
            return "Nobody waits between visits."
        mean = EXACT.divide(sum(waits.values()), len(waits))
        average = "under a minute" if view.clock and mean < 1 else self.words.length(_rounded(mean))
        who = self.words.name("job", job)
        return f"Average {average}, longest {view.words.length(waits[job])} ({who})."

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
        view, instance = self.view, self.view.instance
        site = Site(
            instance.jobs, instance.machines, instance.operations, instance.step, view.clock
        )
        if not self.problem.interruptible:
            yield "Visits are kept whole."
        for rule in in_use(view.terms):
            value = getattr(view.terms, rule.name)
            yield f"{rule.label}: {rule.kind.described(value, site, self.words)}."
        if view.clock and view.clock.breaks:
            yield f"Daily breaks: {in_words(list(map(printable, view.clock.breaks)))}."

    def _rental(self) -> str:
        view, plan = self.view, self.plan
        words = view.words.rental(enumerate(plan.rented))
        words = f"{words}, for {money(plan.cost)}" if any(plan.rented) else "Nothing"
        doubt = "" if view.solution.is_cheapest else " Less may do; that is not ruled out."
        if plan.deadline is None:
            return f"{words}. The budget is {money(self.problem.budget)}.{doubt}"
        way = "the cheapest way" if plan.optimal else "enough"
        return f"{words}: {way} to finish by {view.words.time(plan.deadline, True)}.{doubt}"

    def _unrented(self) -> str:
        if self.findings.unrented is None:
            return ""
        point, is_proven = self.findings.unrented
        if point is None and any(k.load and not k.owned for k in self.view.usage()):
            return "The work can't be done, because not everything that it needs is owned."
        if point is None and self.view.has_requests:
            return "Not everything fits." if is_proven else "A short search didn't fit everything."
        if point is None:
            return "There is no plan." if is_proven else "A short search found no plan."
        opening = "The finish would be" if is_proven else "A short search found a finish at"
        return f"{opening} {self._against_the_plan(point.makespan)}."

    def _against_the_plan(self, makespan: Number) -> str:
        gap, finish = makespan - self.plan.makespan, self.words.time(makespan, is_end=True)
        if not gap:
            return f"{finish}, which is the same"
        if gap < 0:
            return f"{finish}, which is {self.words.length(-gap)} sooner"
        return f"{finish}, which is {self.words.length(gap)} later"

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
        proof, trials = self.plan.proof, self.findings.with_another
        if proof.job is not None:
            who = self.words.name("job", proof.job)
            return (
                f"No {self.words.machine}: {who} can't be done sooner, so more room wouldn't help."
            )
        if not trials:
            return ""
        finishes = {machine: point.makespan for machine, (point, _) in trials.items() if point}
        better = [machine for machine, finish in finishes.items() if finish < self.plan.makespan]
        busiest = next(iter(trials))
        machine = min(better, key=finishes.__getitem__, default=busiest)
        name, is_proven = self.words.title("machine", machine), trials[machine].is_proven
        if proof.machine is not None:
            opening = f"{name} holds the day up."
        else:
            opening = f"{name} is {'the busiest' if machine == busiest else 'among the busiest'}."
        more = "room for one more at a time" if self.words.machine != SIDES[1] else "one more copy"
        if better:
            found = "the finish would be" if is_proven else "a short search found a finish at"
            outcome = self._against_the_plan(finishes[machine])
            return f"{opening} With {more}, {found} {outcome}."
        if is_proven:
            return f"{opening} With {more} there alone, no plan finishes sooner."
        return f"{opening} With {more}, a short search found no earlier finish."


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

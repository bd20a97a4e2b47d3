"""What keeps a request out of a plan, in words."""

from collections import Counter

from .._base.errors import counted
from .._base.phrases import in_words
from .._model import tally
from .._model.rules import NO_RULES
from .._model.solution import Cause, Solution
from .._model.visits import VisitTerms
from .sentences import Wording


class Causes:
    """Each method is named as the `Cause` that it words."""

    def __init__(self, words: Wording, solution: Solution) -> None:
        self.words, self.instance = words, words.instance
        self.rules = words.instance.rules or NO_RULES
        self.visitors = tally.visitors_by_machine(solution)
        self.ahead = ", from now on" if words.has_begun else ""

    def sentence(self, cause: Cause, visit: VisitTerms) -> str:
        return str(getattr(self, cause)(visit, self.words.name("job", visit.job)))

    def hours(self, visit: VisitTerms, who: str) -> str:
        everyone = in_words([who, *self._needs(visit, "any")], 10)
        within = " within the hours of this visit" if visit.hours else ""
        return f"{everyone} have no hours in common that are long enough{within}{self.ahead}"

    def max_visits(self, visit: VisitTerms, who: str) -> str:
        limit = counted(self.rules.max_visits[visit.job], "visit")
        return f"{who} has reached the limit of {limit}"

    def max_visitors(self, visit: VisitTerms, who: str) -> str:
        """A machine that is needed by name is cause enough. Of a pool, too few may be left."""
        named = [need for need in visit.needs if self._is_at_limit(need)]
        full = named[:1] or sorted(filter(self._is_at_limit, tally.usable(self.instance, visit)))
        names = in_words([self.words.name("machine", machine) for machine in full])
        if len(full) == 1:
            limit = counted(self.rules.max_visitors[full[0]], "visitor")
            return f"{names} has reached the limit of {limit}"
        return f"{names} have reached their limits of visitors"

    def full(self, visit: VisitTerms, who: str) -> str:
        during = f"during the hours when {who} can come"
        during += f"{' for this visit' if visit.hours else ''}{self.ahead}"
        first = visit.needs[0]
        if len(visit.needs) > 1:
            needs = in_words(self._needs(visit, "a"), 10)
            return f"{needs} are never free together for long enough {during}"
        if self.instance.pool_of(first) is not None:
            return f"{self._needs(visit, 'no')[0]} is free for long enough {during}"
        state = "full or resting" if first in self.rules.machine_rests else "full"
        return f"{self.words.name('machine', first)} is {state} {during}"

    def busy(self, visit: VisitTerms, who: str) -> str:
        rules, has_rests = self.rules, visit.job in self.rules.job_rests
        busy = "is busy or resting" if has_rests else "is busy"
        if rules.travel or rules.travel_between or rules.order:
            busy = f"has other visits{' or a rest' if has_rests else ''} in the way"
        needs = in_words(self._needs(visit, "a"), 10)
        free = "is free" if len(visit.needs) == 1 else "are free"
        return f"{who} {busy} whenever {needs} {free}{self.ahead}"

    def max_days(self, visit: VisitTerms, who: str) -> str:
        limit = counted(self.rules.max_days[visit.job], "day")
        return f"{who} would have to come on another day, and has reached the limit of {limit}"

    def each_time(self, visit: VisitTerms, who: str) -> str:
        kinds = {"same": "the same member", "different": "a different member"}
        terms = [
            f"{kinds[self.rules.each_time[pool]]} of {self.words.source(need)}"
            for need in dict.fromkeys(visit.needs)
            if (pool := self.instance.pool_of(need)) is not None and pool in self.rules.each_time
        ]
        return f"{who} must have {in_words(terms)} each time, which leaves no room{self.ahead}"

    def _is_at_limit(self, source: int) -> bool:
        limit = self.rules.max_visitors.get(source)
        return limit is not None and self.visitors[source] >= limit

    def _needs(self, visit: VisitTerms, article: str) -> list[str]:
        """Such as "MRI", "a member of Nurses" and "2 eligible members of Doctors"."""
        phrases = []
        for need, count in Counter(visit.needs).items():
            name = self.words.source(need)
            if self.instance.pool_of(need) is None:
                phrases.append(name)
                continue
            noun = "member" if self._are_all_eligible(visit.job, need) else "eligible member"
            one = f"{'an' if article == 'a' and noun != 'member' else article} {noun}"
            phrases.append(f"{one if count == 1 else counted(count, noun)} of {name}")
        return phrases

    def _are_all_eligible(self, job: int, need: int) -> bool:
        """A member may be free, and yet be ruled out for this job."""
        members = self.instance.members(need)
        return not (
            self.instance.pool_of(need) in self.rules.each_time
            or len(tally.candidates(self.instance, job, need)) < len(members)
            or any(map(self._is_at_limit, members))
        )

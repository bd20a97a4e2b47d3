"""How many more requests would fit with more time, or with one more copy."""

from collections import Counter

from .._base.numbers import Number, rounded_up
from .._model.instance import Instance
from .._model.rules import NO_RULES, Hours, Rules, merged
from .._model.solution import Solution
from .._solvers.effort import Effort
from .._solvers.whole.solver import fewest_left_out
from .findings import Findings, LongerDay, LongerHours, OneMoreCopy

EACH_TRIAL = 0.08  # Of the effort.
HALF_AN_HOUR = 30


def request_findings(instance: Instance, solution: Solution, effort: Effort) -> Findings:
    trials = _Trials(instance, solution, effort)
    visits = instance.visits()
    needs = (need for at, why in solution.left_out if why == "full" for need in visits[at].needs)
    full = Counter(need for need in needs if instance.pool_of(need) is None)
    if not full:
        return Findings(longer_day=trials.longer_day())
    [(fullest, _)] = full.most_common(1)
    return Findings(
        one_more_copy=trials.one_more_copy(fullest) if instance.has_copies(fullest) else None,
        longer_hours=None if instance.has_copies(fullest) else trials.longer_hours(fullest),
        longer_day=trials.longer_day(),
    )


class _Trials:
    """Each gives None if it doesn't apply to the problem, or if the search was stopped."""

    def __init__(self, instance: Instance, solution: Solution, effort: Effort) -> None:
        self.instance, self.solution, self.effort = instance, solution, effort
        self.rules, self.closing = instance.rules or NO_RULES, _closing(instance)
        self.day_ends = instance.clock.day_ends if instance.clock else ()
        self.steps = max(instance.operations.durations)  # How much more time is tried.
        if instance.clock:
            self.steps = rounded_up(HALF_AN_HOUR, instance.step)

    def one_more_copy(self, machine: int) -> OneMoreCopy | None:
        owned = list(self.instance.owned)
        owned[machine] += 1
        gain = self._gain(self.instance._replace(owned=owned))
        return None if gain is None else OneMoreCopy(machine, gain)

    def longer_day(self) -> LongerDay | None:
        if self.closing is None or self.day_ends:
            return None
        gain = self._gain(self.instance._replace(rules=self._prolonged(self.closing)))
        return None if gain is None else LongerDay(self.steps, gain)

    def longer_hours(self, machine: int) -> LongerHours | None:
        """If that goes past the day's closing, jobs stay longer too, but no other machine does."""
        rules, closing = self.rules, self.closing
        spans = self._spans(machine)
        if not spans:
            return None
        until = spans[-1][1] + self.instance.time(self.steps)
        if any(spans[-1][1] <= end < until for end in self.day_ends):
            return None  # A listed day can't be prolonged.
        hours, overrun = dict(rules.machine_hours), None
        if closing is None and rules.end is not None and until > self.instance.time(rules.end):
            return None  # Hours that repeat daily can't be prolonged past the end.
        if closing is not None and until > closing:
            rules, overrun = self._prolonged(closing), closing
            hours = {k: Hours(tuple(self._spans(k))) for k in range(len(self.instance.machines))}
        hours[machine] = Hours((*spans[:-1], (spans[-1][0], until)))
        gain = self._gain(self.instance._replace(rules=rules._replace(machine_hours=hours)))
        return None if gain is None else LongerHours(machine, self.steps, until, overrun, gain)

    def _spans(self, machine: int) -> list[tuple[Number, Number]]:
        """When a machine is available. Nothing if that has no known end."""
        hours = self.rules.machine_hours.get(machine, Hours(((0, None),)))
        last = _last_moment(hours) if self.closing is None else self.closing
        return [] if last is None else hours.until(last)

    def _prolonged(self, closing: Number) -> Rules:
        """Whoever is there until the day closes stays longer."""
        rules, extra = self.rules, self.instance.time(self.steps)

        def longer(hours: Hours) -> Hours:
            return Hours(tuple(merged((first, later(last)) for first, last in hours.once)))

        def later(end: Number | None) -> Number | None:
            return end + extra if end is not None and end >= closing else end

        return rules._replace(
            end=None if rules.end is None else rules.end + self.steps,
            job_hours={job: longer(hours) for job, hours in rules.job_hours.items()},
            machine_hours={at: longer(hours) for at, hours in rules.machine_hours.items()},
        )

    def _gain(self, easier: Instance) -> int | None:
        solution = self.solution
        if self.effort.is_stopped:
            return None
        effort = self.effort.scaled(EACH_TRIAL)
        left_out = fewest_left_out(easier, solution.previous, solution.sketch(), effort)
        return None if left_out is None else max(0, len(solution.left_out) - left_out)


def _closing(instance: Instance) -> Number | None:
    """The end, or when the last job or machine leaves. None if the day has no one closing time."""
    rules = instance.rules or NO_RULES
    closings = [] if rules.end is None else [instance.time(rules.end)]
    sides = (rules.job_hours, instance.jobs), (rules.machine_hours, instance.machines)
    for hours, names in sides:
        if any(each.daily for each in hours.values()):
            return None
        lasts = list(map(_last_moment, hours.values()))
        if len(hours) == len(names) and None not in lasts:
            closings.append(max(filter(None, lasts), default=0))
    return min(closings, default=None)


def _last_moment(hours: Hours) -> Number | None:
    """None if the hours never end."""
    if hours.daily:
        return None
    return hours.once[-1][1] if hours.once else 0

"""Narrowing an impossible problem down to a few rules that can't all be kept."""

from __future__ import annotations

from collections.abc import Sequence

from ..._model.instance import Instance
from ..._model.operations import Operations
from ..._model.rules import NO_RULES, Rules
from ..._model.solution import Reason, Rule
from .calendars import NEVER
from .effort import Effort
from .optimiser import Optimiser

MAX_TESTS = 40
MAX_TESTED_VISITS = 100_000  # Over all tests, which keeps them to a few seconds.


def conflict(instance: Instance, reason: Reason, effort: Effort) -> list[Rule]:
    """Drops rules, many at a time and then fewer, for as long as the rest still allow no plan."""
    instance = _concerned(instance, reason)
    kept, tests = _rules_of(instance, reason.machine), 0
    size, most = len(kept), min(MAX_TESTS, MAX_TESTED_VISITS // len(instance.operations.durations))
    while size > 1:
        size, at = (size + 1) // 2, 0
        while at < len(kept) and tests < most and not effort.is_stopped:
            fewer, tests = kept[:at] + kept[at + size :], tests + 1
            if _still_fails(Optimiser(_with_only(instance, fewer), effort), reason):
                kept = fewer
            else:
                at += size
    return kept


def _still_fails(relaxed: Optimiser, reason: Reason) -> bool:
    if reason.machine is not None:
        return relaxed.bounds.obstacle(NEVER, relaxed.unlimited) == reason
    return relaxed.has_no_plan(relaxed.unlimited)


def _concerned(instance: Instance, reason: Reason) -> Instance:
    """Where one job is the cause, that job alone."""
    if reason.job is None:
        return instance
    whole = instance.operations
    operations = Operations(whole.jobs, whole.machines)
    for job, machine, steps in zip(whole.job_of, whole.machine_of, whole.durations, strict=True):
        if job == reason.job:
            operations.add(job, machine, steps)
    return instance._replace(operations=operations)


def _rules_of(instance: Instance, only: int | None = None) -> list[Rule]:
    """Those that bear on any visit, or on the visits of one machine."""
    rules, operations = instance.rules or NO_RULES, instance.operations
    pairs = zip(operations.job_of, operations.machine_of, strict=True)
    jobs, machines = map(set, zip(*(k for k in pairs if only in (None, k[1])), strict=True))
    result = [Rule("machine_hours", k) for k in rules.machine_hours if k in machines]
    result += [Rule("job_hours", k) for k in rules.job_hours if k in jobs]
    result += [Rule("changeover", k) for k in rules.changeover if k in machines]
    has_breaks = instance.clock and instance.clock.before_breaks
    others = {"travel": rules.travel, "order": rules.before, "breaks": has_breaks}
    return result + [Rule(name) for name, is_used in others.items() if is_used]


def _with_only(instance: Instance, kept: Sequence[Rule]) -> Instance:
    old, names = instance.rules or NO_RULES, {rule.name for rule in kept}
    job_hours, machine_hours, changeover = (
        {
            k.owner: getattr(old, name)[k.owner]
            for k in kept
            if k.name == name and k.owner is not None
        }
        for name in ("job_hours", "machine_hours", "changeover")
    )
    travel, before = old.travel if "travel" in names else 0, old.before if "order" in names else {}
    is_daily = any(hours.daily for hours in [*job_hours.values(), *machine_hours.values()])
    return instance._replace(
        rules=Rules(job_hours, machine_hours, changeover, travel, before),
        clock=instance.clock if "breaks" in names or is_daily else None,
    )

"""Whether people could follow a plan, however long it is. One function for each rule."""

from collections.abc import Sequence

from .._errors import counted, quoted
from .._numbers import exact_at, plain
from .claim import Answer, Fault
from .rules import require_rules


def require_feasible(answer: Answer) -> None:
    _rents_what_is_offered(answer)
    _stays_inside_the_makespan(answer)
    _does_the_work(answer)
    _keeps_jobs_in_one_place(answer)
    _keeps_machines_within_capacity(answer)
    _keeps_copies_to_one_job(answer)
    if answer.instance.rules:
        require_rules(answer, answer.instance.rules)
    _states_its_totals(answer)


def _rents_what_is_offered(answer: Answer) -> None:
    for machine, count in enumerate(answer.rented):
        if count > answer.instance.rentable[machine]:
            raise Fault(
                f"it rents {count} more of {answer.machine(machine)}, but only "
                f"{answer.instance.rentable[machine]} can be rented"
            )


def _stays_inside_the_makespan(answer: Answer) -> None:
    for index, end in enumerate(answer.ends):
        if end == answer.starts[index]:
            raise Fault(f"{answer.who(index)}: the segment at {answer.time(end)} has no length")
        if end > answer.makespan:
            raise Fault(
                f"{answer.who(index)} ends at {answer.time(end)}, after the makespan of "
                f"{answer.time(answer.makespan)}"
            )


def _does_the_work(answer: Answer) -> None:
    operations = answer.instance.operations
    width = operations.machines
    got: dict[int, int] = {}
    for job, machine, steps in zip(answer.jobs, answer.machines, answer.durations, strict=True):
        pair = job * width + machine
        got[pair] = got.get(pair, 0) + steps
    for job, machine, steps in zip(
        operations.job_of, operations.machine_of, operations.durations, strict=True
    ):
        _require_time(answer, job, machine, got.pop(job * width + machine, 0), steps)
    for pair, steps in got.items():
        _require_time(answer, pair // width, pair % width, steps, 0)


def _require_time(answer: Answer, job: int, machine: int, got: int, needed: int) -> None:
    if got != needed:
        raise Fault(
            f"{answer.job(job)} gets {answer.time(got)} on {answer.machine(machine)}, "
            f"but needs {answer.time(needed)}"
        )


def _first_clash(answer: Answer, holders: Sequence[object]) -> tuple[int, int] | None:
    """The earliest two segments that have the same holder at the same time."""
    latest: dict[object, int] = {}
    for index in answer.order:
        before = latest.get(holders[index])
        if before is not None and answer.ends[before] > answer.starts[index]:
            return before, index
        latest[holders[index]] = index
    return None


def _keeps_jobs_in_one_place(answer: Answer) -> None:
    if clash := _first_clash(answer, answer.jobs):
        places = " and on ".join(answer.machine(answer.machines[index]) for index in clash)
        when = answer.time(answer.starts[clash[1]])
        raise Fault(f"{answer.job(answer.jobs[clash[0]])} is on {places} at once, at time {when}")


def _keeps_machines_within_capacity(answer: Answer) -> None:
    """With c copies, a machine's (k + c)th start must not come before its kth end."""
    visits: dict[int, list[int]] = {}
    for index in answer.order:
        visits.setdefault(answer.machines[index], []).append(index)
    for machine, indices in visits.items():
        copies, ends = answer.available[machine], sorted([answer.ends[at] for at in indices])
        for index, end in zip(indices[copies:], ends, strict=False):
            moment = answer.starts[index]
            if moment < end:
                there = [at for at in indices if answer.starts[at] <= moment < answer.ends[at]]
                who = ", ".join(answer.job(answer.jobs[at]) for at in there[:5])
                raise Fault(
                    f"{answer.machine(machine)} has {counted(copies, 'copy', 'copies')}, but at "
                    f"time {answer.time(moment)} serves {counted(len(there), 'job')}: {who}"
                )


def _keeps_copies_to_one_job(answer: Answer) -> None:
    if answer.copies is None:
        return
    for index, copy in enumerate(answer.copies):
        if copy >= answer.available[answer.machines[index]]:
            raise Fault(
                f"{answer.who(index)} uses copy {copy + 1}, which is neither owned nor rented"
            )
    if clash := _first_clash(answer, list(zip(answer.machines, answer.copies, strict=True))):
        first, second = clash
        raise Fault(
            f"{answer.job(answer.jobs[first])} and {answer.job(answer.jobs[second])} are both on "
            f"copy {answer.copies[first] + 1} of {answer.machine(answer.machines[first])} at time "
            f"{answer.time(answer.starts[second])}"
        )


def _states_its_totals(answer: Answer) -> None:
    interruptions = len(answer.starts) - len(answer.instance.operations.durations)
    for what, stated, real in [
        ("cost", answer.claim.cost, answer.instance.money(answer.cost)),
        ("interruptions", answer.claim.interruptions, interruptions),
    ]:
        if stated is not None and exact_at(stated, what) != real:
            raise Fault(f"it states {what} {quoted(stated)}, but the true figure is {plain(real)}")

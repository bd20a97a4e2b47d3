"""Whether people could follow a plan, however long it is. One function for each rule."""

import numpy as np

from .._base.errors import counted, quoted
from .._base.numbers import exact_at, plain
from .._model.operations import Operations
from .claim import Answer, Fault
from .columns import SAFE, Integers, first, grouped, integers, paired
from .needs import require_needs
from .rests import require_rests
from .rules import require_rules
from .visits import Visits


def require_feasible(answer: Answer) -> Visits | None:
    """Gives the plan's visits, if they must be whole."""
    _rents_what_is_offered(answer)
    _stays_inside_the_makespan(answer)
    if answer.instance.listed is None:
        _does_the_work(answer, _owed(answer))
        _keeps_jobs_in_one_place(answer)
    visits = Visits(answer.listed()) if answer.instance.rules else None
    if visits and answer.instance.listed is not None:
        require_needs(visits)
    _keeps_machines_within_capacity(answer.on_present_copies())
    _keeps_copies_to_one_job(answer.on_present_copies())
    if visits:
        require_rules(visits)
        require_rests(visits)
    _states_its_totals(answer)
    return visits


def _rents_what_is_offered(answer: Answer) -> None:
    for machine, count in enumerate(answer.rented):
        if count > answer.instance.rentable[machine]:
            raise Fault(
                f"it rents {count} more of {answer.machine(machine)}, but only "
                f"{answer.instance.rentable[machine]} can be rented"
            )


def _stays_inside_the_makespan(answer: Answer) -> None:
    if (index := first(answer.durations == 0)) is not None:
        when = answer.time(answer.starts[index])
        raise Fault(f"{answer.who(index)}: the segment at {when} has no length")
    if int(answer.ends.max(initial=0)) > answer.makespan:
        index = int(answer.ends.argmax())
        raise Fault(
            f"{answer.who(index)} ends at {answer.time(answer.ends[index])}, after the makespan of "
            f"{answer.time(answer.makespan)}"
        )


def _owed(answer: Answer) -> Operations:
    """Without the requests that are left out. A past visit is as long as it was."""
    instance, operations, ranks = answer.instance, answer.instance.operations, answer.rules.ranks
    past = answer.past
    if not (ranks or past):
        return operations
    present = set(zip(answer.jobs.tolist(), answer.machines.tolist(), strict=True))
    result = Operations(operations.jobs, operations.machines)
    for at, pair in enumerate(instance.pairs()):
        if pair in present or pair not in ranks:
            result.add(*pair, past[at].steps if at in past else operations.durations[at])
    return result


def _does_the_work(answer: Answer, operations: Operations) -> None:
    """What each pair needs is entered as a debt, so each pair's entries must add up to 0."""
    jobs = np.append(operations.job_of, answer.jobs)
    pairs = paired(jobs, np.append(operations.machine_of, answer.machines), operations.machines)
    entries = np.append(np.negative(operations.durations), answer.durations)
    if answer.durations.sum(dtype=float) > SAFE:
        entries = entries.astype(object)
    if not len(pairs):
        return
    order = grouped(pairs, np.arange(len(pairs), dtype=np.int64))
    firsts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    balances = np.add.reduceat(entries[order], firsts)
    if (at := first(balances != 0)) is not None:
        job, machine = divmod(int(pairs[order[firsts[at]]]), operations.machines)
        needed = max(0, -int(entries[order[firsts[at]]]))
        raise Fault(
            f"{answer.job(job)} gets {answer.time(needed + int(balances[at]))} on "
            f"{answer.machine(machine)}, but needs {answer.time(needed)}"
        )


def _first_clash(answer: Answer, holders: Integers) -> tuple[int, int] | None:
    """The earliest two segments that have the same holder at the same time."""
    order = grouped(holders, answer.order)
    earlier, later = order[:-1], order[1:]
    overlaps = answer.ends[earlier] > answer.starts[later]
    clashes = np.flatnonzero(overlaps & (holders[earlier] == holders[later]))
    if not len(clashes):
        return None
    at = clashes[answer.starts[later[clashes]].argmin()]
    return int(earlier[at]), int(later[at])


def _keeps_jobs_in_one_place(answer: Answer) -> None:
    if clash := _first_clash(answer, answer.jobs):
        places = " and on ".join(answer.machine(answer.machines[index]) for index in clash)
        when = answer.time(answer.starts[clash[1]])
        raise Fault(f"{answer.job(answer.jobs[clash[0]])} is on {places} at once, at time {when}")


def _keeps_machines_within_capacity(answer: Answer) -> None:
    """With c copies, a machine's (k + c)th start must not come before its kth end."""
    by_start = grouped(answer.machines, answer.order)
    by_end = grouped(answer.machines, np.argsort(answer.ends))
    machines, count = answer.machines[by_start], len(by_start)
    later = (
        np.arange(count, dtype=np.int64)
        + integers([min(k, count) for k in answer.available])[machines]
    )
    has_later = np.append(machines, -1)[np.minimum(later, count)] == machines
    starting = by_start[later[has_later]]
    if (at := first(answer.starts[starting] < answer.ends[by_end[has_later]])) is not None:
        machine, moment = answer.machines[starting[at]], answer.starts[starting[at]]
        is_there = (answer.machines == machine) & (answer.starts <= moment) & (moment < answer.ends)
        there = answer.jobs[answer.order[is_there[answer.order]]]
        copies = counted(answer.available[machine], "copy", "copies")
        raise Fault(
            f"{answer.machine(machine)} has {copies}, but at time {answer.time(moment)} serves "
            f"{counted(len(there), 'job')}: {', '.join(map(answer.job, there[:5]))}"
        )


def _keeps_copies_to_one_job(answer: Answer) -> None:
    if answer.copies is None:
        return
    if (index := first(answer.copies >= integers(answer.available)[answer.machines])) is not None:
        raise Fault(
            f"{answer.who(index)} uses copy {answer.copies[index] + 1}, which is neither owned "
            "nor rented"
        )
    lanes = paired(answer.machines, answer.copies, int(answer.copies.max(initial=0)) + 1)
    if clash := _first_clash(answer, lanes):
        one, other = clash
        raise Fault(
            f"{answer.job(answer.jobs[one])} and {answer.job(answer.jobs[other])} are both on "
            f"copy {answer.copies[one] + 1} of {answer.machine(answer.machines[one])} at time "
            f"{answer.time(answer.starts[other])}"
        )


def _states_its_totals(answer: Answer) -> None:
    extra = len(answer.starts) - len(answer.instance.operations.durations)
    interruptions = max(0, extra) if answer.instance.listed is None else 0
    for what, stated, real in [
        ("cost", answer.claim.cost, answer.instance.money(answer.cost)),
        ("interruptions", answer.claim.interruptions, interruptions),
    ]:
        if stated is not None and exact_at(stated, what) != real:
            raise Fault(f"it states {what} {quoted(stated)}, but the true figure is {plain(real)}")

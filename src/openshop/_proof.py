"""Why a plan can't be shorter, or a deadline can't be met: as data, and in words."""

from __future__ import annotations

from typing import Literal, NamedTuple

from ._clock import Clock, length_text, moment_text
from ._errors import DeadlineError, called, counted
from ._numbers import Number, divided, money
from ._problem import Problem
from ._rental import Market


class Proof(NamedTuple):
    """Why the plan can't be one step shorter. `str(proof)` says it in a sentence.

    By `kind`: "job", that `job` alone has this much `work`; "machine", that `machine` has too much
    `work` for all the `copies` that can be had; "cost", that the rental would `cost` this much;
    "empty", that there is nothing to do.
    """

    kind: Literal["job", "machine", "cost", "empty"]
    sentence: str
    job: int | None = None
    machine: int | None = None
    work: Number | None = None
    copies: int | None = None
    cost: Number | None = None

    def __str__(self) -> str:
        return self.sentence


def obstacle(
    problem: Problem, market: Market, steps: int, has_deadline: bool, clock: Clock | None = None
) -> Proof:
    """What stands in the way of finishing in this many steps."""
    if not market.longest:
        return Proof("empty", "There is nothing to do.")
    when = moment_text(problem._time(steps), clock)
    if steps < market.longest == market.earliest:
        job, work = market.lengths.index(market.longest), problem._time(market.longest)
        who = called("job", problem.jobs[job])
        sentence = f"The work of {who} alone takes {length_text(work, clock)}."
        return Proof("job", sentence, job=job, work=work)
    if steps < market.earliest:
        machine = market.bottleneck
        name, work = problem.machines[machine], problem._time(market.loads[machine])
        most = problem.copies[machine] + problem.rentable[machine]
        sentence = (
            f"The load of {called('machine', name)} is {length_text(work, clock)}, too much to "
            f"finish by {when} on the {counted(most, 'copy', 'copies')} that can be had."
        )
        return Proof("machine", sentence, machine=machine, work=work, copies=most)
    cost = problem._money(market.cost(steps))
    limit = "" if has_deadline else f", over the budget of {money(problem.budget)}"
    sentence = f"Finishing by {when} takes a rental that costs {money(cost)}{limit}."
    return Proof("cost", sentence, cost=cost)


def missed(
    problem: Problem, market: Market, deadline: Number, clock: Clock | None
) -> DeadlineError:
    earliest, steps = problem._time(market.earliest), divided(deadline, problem.step)[0]
    error = DeadlineError(
        f"the deadline of {moment_text(deadline, clock)} can't be met. "
        f"{obstacle(problem, market, steps, True, clock)} "
        f"The earliest possible finish is {moment_text(earliest, clock)}."
    )
    error.earliest = earliest
    return error

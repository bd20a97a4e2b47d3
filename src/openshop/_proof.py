"""Why a plan can't be shorter."""

from typing import NamedTuple

from ._base.numbers import Number
from ._model.solution import Kind


class Proof(NamedTuple):
    """Why the plan can't be one step shorter. `str(proof)` says it in a sentence.

    By `kind`: "job", that `job` alone has this much `work`; "machine", that `machine` has too much
    `work` for all the `copies` that can be had; "pool", the same of one or more pools, whose
    members are the `copies`; "clique", that visits with this much `work` must follow one another;
    "cost", that the rental would `cost` this much; "empty", that there is nothing to do; "search",
    that CP-SAT ruled out anything shorter. The kind "bound" is no proof: a shorter plan may exist,
    and the sentence says how much shorter.
    """

    kind: Kind
    sentence: str
    job: int | None = None
    machine: int | None = None
    work: Number | None = None
    copies: int | None = None
    cost: Number | None = None

    def __str__(self) -> str:
        return self.sentence

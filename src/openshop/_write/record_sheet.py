"""The sheet Record of a workbook."""

from .._model.clock import Clock
from .._plan import Plan, record_for, saves_a_record
from .._sent.saving import lines_of

TITLE = (
    "What went out, so that openshop can tell who must hear of a change. Please leave it as it is."
)


def record_rows(plan: Plan, clock: Clock | None) -> list[list[str]]:
    if not saves_a_record(plan, clock):
        return []
    return [[line] for line in (TITLE, *lines_of(record_for(plan, clock)))]

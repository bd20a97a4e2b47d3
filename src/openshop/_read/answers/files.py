"""An answer in any of the forms that `openshop check` reads, and its verdict."""

import re

from ..._base.errors import quoted
from ..._base.limits import MAX_ANSWER_BYTES
from ..._base.messages import within
from ..._base.remedies import option
from ..._check.claim import Claim, Fault
from ..._checker import Verdict, judge
from ..._model.previous import Previous
from ..._problem import Problem
from ..source import Path, decode, is_workbook, load, source_name, uncollected
from .contest import read_contest
from .from_rows import is_csv, read_csv, read_workbook


@uncollected()
def judge_file(
    problem: Problem, path: Path, deadline: object, previous: Previous | None = None
) -> Verdict:
    """Raises `InputError` if the answer can't be read."""
    try:
        with within(source_name(path)):
            claim, made_for = _claim(load(path, MAX_ANSWER_BYTES), problem)
    except Fault as fault:
        return Verdict(False, str(fault))
    verdict = judge(problem, claim, deadline, previous)
    if not verdict and made_for is not None and deadline is None:
        # An answer doesn't get to choose the question that it is judged on.
        hint = (
            f"it was made for a deadline of {quoted(made_for)}: check it with {option('deadline')}"
        )
        return Verdict(False, f"{verdict} ({hint})")
    return verdict


def _claim(data: bytes, problem: Problem) -> tuple[Claim, object]:
    """The plan, and any deadline that it says it was made for."""
    if is_workbook(data):
        from ..workbook import Workbook

        return read_workbook(Workbook(data), problem), None
    if data.startswith(b'{"') or re.match(r"\s*\{", text := decode(data)):
        from .from_json import read_json

        return read_json(data, problem)
    if is_csv(text):
        return read_csv(text, problem), None
    return read_contest(text, len(problem.machines)), None

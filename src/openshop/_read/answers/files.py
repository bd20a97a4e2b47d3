"""An answer in any of the forms that `openshop check` reads, and its verdict."""

import re

from ..._base.errors import InputError, quoted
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
    made_for = None
    try:
        with within(source_name(path)):
            data = load(path, MAX_ANSWER_BYTES)
            revised = data if previous is None and _may_have_revision(data) else None
            claim, made_for = _claim(data, problem)
            del data  # It may be large.
        verdict = judge(problem, claim, deadline, previous)
    except Fault as fault:
        verdict = Verdict(False, str(fault))
    # An answer doesn't get to choose the question that it is judged on.
    if not verdict and revised and _revision(revised, problem):
        options = f"{option('previous')} and any {option('now')}"
        return Verdict(False, f"{verdict} (it was planned again: check it with the same {options})")
    if not verdict and made_for is not None and deadline is None:
        hint = (
            f"it was made for a deadline of {quoted(made_for)}: check it with {option('deadline')}"
        )
        return Verdict(False, f"{verdict} ({hint})")
    return verdict


def _may_have_revision(data: bytes) -> bool:
    return is_workbook(data) or b"revision" in data


def _revision(data: bytes, problem: Problem) -> int:
    from .issued import issued_in

    try:
        return issued_in(data, problem).revision
    except InputError:
        return 0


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

"""An answer in any of the forms that `openshop check` reads, and its verdict."""

import re
from itertools import chain

from .._check.claim import Claim, Fault
from .._checker import Verdict, judge
from .._errors import quoted
from .._limits import MAX_ANSWER_BYTES
from .._notes import within
from .._problem import Problem
from .contest import Integers
from .source import Path, decode, is_workbook, load, source_name, uncollected


@uncollected()
def judge_file(problem: Problem, path: Path, deadline: object) -> Verdict:
    """Raises `InputError` if the answer can't be read."""
    try:
        with within(source_name(path)):
            claim, made_for = _claim(load(path, MAX_ANSWER_BYTES), problem)
    except Fault as fault:
        return Verdict(False, str(fault))
    verdict = judge(problem, claim, deadline)
    if not verdict and made_for is not None and deadline is None:
        # An answer doesn't get to choose the question that it is judged on.
        hint = f"it was made for a deadline of {quoted(made_for)}: check it with --deadline"
        return Verdict(False, f"{verdict} ({hint})")
    return verdict


def _claim(data: bytes, problem: Problem) -> tuple[Claim, object]:
    """The plan, and any deadline that it says it was made for."""
    if is_workbook(data):
        from .plan_csv import plan_in_rows
        from .workbook import Workbook

        book = Workbook(data)
        sheets = [name for name in book.sheets if re.fullmatch(r"By job( \d+)?", name)]
        first, *others = (book.grid(name).rows for name in sheets or book.sheets[:1])
        return plan_in_rows(chain(first, *(rows[1:] for rows in others)), "", problem), None
    text = decode(data)
    if re.match(r"\s*\{", text):
        from .plan_json import read_plan

        return read_plan(text, problem)
    if re.search(r"\bmachine\b", text[:5000], re.IGNORECASE):
        from . import plan_csv

        return plan_csv.read_plan(text, problem), None
    return _contest_answer(text, len(problem.machines)), None


def _contest_answer(text: str, machines: int) -> Claim:
    word = re.match(r"\s*\S+\s+(\S+)", text)
    mask = word[1] if word else ""
    numbers = Integers(text[: word.start(1)] + "0" + text[word.end(1) :] if word else text, True)
    makespan, _, count = numbers.take(3, "the makespan, the rental and the number of segments")
    if len(mask) != machines or mask.strip("01"):
        cause = f"the rental {quoted(mask)} must be {machines} characters, each 0 or 1"
        raise numbers.error(1, cause)
    if count < 0:
        raise numbers.error(2, "the number of segments is negative")
    values = numbers.take(4 * count, f"all {count} segments are given")
    numbers.finish(f"the last of the {count} segments")
    jobs, used = ([number - 1 for number in values[at::4]] for at in (0, 1))
    return Claim(jobs, used, None, values[2::4], values[3::4], makespan, list(map(int, mask)))

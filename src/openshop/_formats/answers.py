"""An answer in any of the three forms that `openshop check` reads, and its verdict."""

import re

from .._check.claim import Claim, Fault
from .._checker import Verdict, judge
from .._errors import quoted
from .._limits import MAX_ANSWER_BYTES
from .._notes import within
from .._problem import Problem
from . import plan_csv, plan_json
from .contest import Integers
from .source import Path, decode, load, source_name, uncollected


@uncollected()
def judge_file(problem: Problem, path: Path, deadline: object) -> Verdict:
    """Raises `InputError` if the answer can't be read."""
    made_for = None
    try:
        with within(source_name(path)):
            text = decode(load(path, MAX_ANSWER_BYTES))
            if re.match(r"\s*\{", text):
                claim, made_for = plan_json.read_plan(text, problem)
            elif re.match(r"\s*.*\bmachine\b.*", text[:1000], re.IGNORECASE):
                claim = plan_csv.read_plan(text, problem)
            else:
                claim = _contest_answer(text, len(problem.machines))
    except Fault as fault:
        return Verdict(False, str(fault))
    verdict = judge(problem, claim, deadline)
    if not verdict and made_for is not None and deadline is None:
        # An answer doesn't get to choose the question that it is judged on.
        hint = f"it was made for a deadline of {quoted(made_for)}: check it with --deadline"
        return Verdict(False, f"{verdict} ({hint})")
    return verdict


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

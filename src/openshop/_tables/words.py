"""What a heading says."""

import re
import unicodedata
from collections.abc import Set
from functools import lru_cache

from .._parse.durations import NO_VISIT
from . import vocabulary as known
from .grid import text
from .notation import Cell

_DIGITS = re.compile("[0-9]+")
_NUMERALS = str.maketrans("一二三四五六七八九", "123456789")


@lru_cache(4096, typed=True)
def words(cell: Cell) -> tuple[str, ...]:
    """The words of a heading, without case, accents, digits or a plural s."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _in_digits(cell)[:200]).replace("#", " no ")
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", spaced.casefold()))
    found = re.findall(r"[^\W\d_]+", unicodedata.normalize("NFC", bare))
    return tuple(word if word.endswith("ss") else word.removesuffix("s") for word in found)


def _in_digits(cell: Cell) -> str:
    """As 第1希望 has for 第一希望."""
    return text(cell).translate(_NUMERALS) if "第" in text(cell) else text(cell)


@lru_cache(4096, typed=True)
def bare(cell: Cell) -> str:
    """A heading without its remark in brackets."""
    return re.sub(r"\s*[(\[（].*", "", text(cell)[:200], flags=re.DOTALL) or text(cell)


def means(cell: Cell, role: Set[str]) -> bool:
    """With a digit, as in "Job 1", it names one of a kind and not the kind."""
    return not role.isdisjoint(words(cell)) and not re.search(r"\d", text(cell))


def means_only(cell: Cell, role: Set[str], beside: Set[str] = frozenset()) -> bool:
    """Such as "Machine no." or "Time (min)", where "Story time" might be a machine."""
    heading = bare(cell)
    return means(heading, role) and all(
        word in role or word in known.FILLER or word in beside for word in words(heading)
    )


def is_identifier(cell: Cell) -> bool:
    """Such as "ID", "Team #" or "Insurance no.", but not "ID check" or "No show"."""
    heading = bare(cell)
    if not means(heading, known.IDENTIFIER):
        return False
    return words(heading)[-1] in known.IDENTIFIER or means_only(cell, known.IDENTIFIER, known.JOB)


def is_total(name: str) -> bool:
    """Such as "Sum", "Total time" or "7a Total", but not "Total hip" or "Dim sum"."""
    return _is_total(_DIGITS.sub("0", name))  # So a million numbered names are judged once.


@lru_cache(4096)
def _is_total(name: str) -> bool:
    found = words(bare(name))
    if known.TOTAL.isdisjoint(found):
        return False
    if len(found) > 1 and found[-1] in ("total", "subtotal", "summe", "ergebni", "итог"):
        return True
    beside = known.TOTAL_FILLER | known.DURATION | known.JOB | known.MACHINE
    return means_only(name, known.TOTAL, beside)


def ordinal_in(cell: Cell) -> int | None:
    """As in "Choice 2", "2nd choice" or "Second choice". A form's grid has it last, in brackets."""
    said = re.sub(r".*\[(.+)\]$", r"\1", _in_digits(cell)[-200:], flags=re.DOTALL)
    spelt = (at for at, each in enumerate(known.ORDINALS, 1) if not each.isdisjoint(words(said)))
    numbers = re.findall(r"(?<!\d)\d\d?(?!\d)", said)
    return next(spelt, None) or (int(numbers[-1]) if numbers else None)


def means_a_choice(cell: Cell) -> bool:
    is_said = not known.CHOICE.isdisjoint(words(cell)) or rank_in(cell) is not None
    return is_said and ordinal_in(cell) is not None


def is_blank(name: str) -> bool:
    """Such as "-" or "NA". Na is somebody's name."""
    return name.lower() in NO_VISIT and name != "Na"


def is_no_answer(name: str) -> bool:
    """Such as "n/a" or "No second choice", in place of a name."""
    said, beside = words(name), known.CHOICE.union(known.NONE, *known.ORDINALS)
    is_worded = len(name) < 30 and bool(said) and said[0] in known.NONE and beside.issuperset(said)
    return is_blank(name) or (is_worded and not re.search(r"\d", name))


def rank_in(cell: Cell) -> int | None:
    """A cell that says it is one, as "1st" and "Second choice" do."""
    if not isinstance(cell, str) or len(cell) > 30:
        return None
    beside = known.CHOICE.union({"st", "nd", "rd", "th", "第"}, *known.ORDINALS)
    return ordinal_in(cell) if words(cell) and beside.issuperset(words(cell)) else None


def is_question(cell: Cell) -> bool:
    return "?" in text(cell) or len(words(cell)) > 5


def side_word(cell: Cell, may_be_unknown: bool = False) -> str | None:
    """The planner's word for a job or a machine: "Teacher", from "Which teachers?"."""
    kinds = (known.JOB | known.MACHINE | known.PARTY) - known.FILLER - known.NO_KIND
    kinds |= {"project", "judge"}  # They name a side, though they don't say which it is.
    tokens = re.findall(r"[^\W\d_]+", text(cell)[:200])
    found = [token for token in tokens if kinds.intersection(words(token)[:1])]
    if found:
        is_plural = found[0][-1] in "sS" and not words(found[0])[0].endswith("s")
        word = found[0][:-1] if is_plural else found[0]
        return str(word).capitalize()
    vague = known.FILLER | known.NO_KIND | known.NAME_PART | known.FROM | known.UNTIL | known.CHOICE
    is_a_word = tokens == [cell] and 3 < len(tokens[0]) < 20 and vague.isdisjoint(words(cell))
    return tokens[0].capitalize() if may_be_unknown and is_a_word else None


def same_series(one: Cell, other: Cell) -> bool:
    """Whether two names are such as M1 and M2, or A and B."""
    first, second = text(one), text(other)
    if len(first) == len(second) == 1:
        return first.isalpha() and ord(second) == ord(first) + 1
    return first[-1:].isdigit() and second[-1:].isdigit() and words(one) == words(other) != ()

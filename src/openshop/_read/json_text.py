"""JSON with exact numbers, read within limits."""

import json
import re
from collections import Counter
from decimal import Decimal
from typing import Any

from .._base.errors import InputError, quoted
from .._base.notes import note
from .._parse.terms import nearest
from .._problem import SINCE_VERSION_3, TERMS

ARGUMENTS = ["durations", *TERMS]
MISSPELT = 0.7  # A key that is less like any argument is other data, such as an author.
COUNT = re.compile(r"(n|nb|no|num|number)?[-_ ]?(of)?[-_ ]?(job|machine)s?[-_ ]?(count)?", re.I)


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(
            f"{place}: this is not valid JSON: {error.msg.removesuffix(' at')}"
        ) from None
    except RecursionError:
        raise InputError(
            "the JSON is nested too deep: a problem needs at most five levels"
        ) from None
    except InputError:
        raise
    except (ValueError, ArithmeticError):
        raise InputError("a number in the JSON has too many digits") from None


def problem_arguments(text: str) -> dict[str, Any]:
    """An object with `Problem`'s argument names, or just the durations."""
    document = parse_json(text)
    if not isinstance(document, dict):
        return {"durations": document}
    if "segments" in document and "durations" not in document:
        raise InputError("this JSON is a plan, not a problem")
    if "durations" not in document and "visits" not in document:
        raise InputError('this JSON is without the key "durations" or "visits"')
    if not isinstance(document.get("title", ""), str | None):
        note(f"skipped the key {quoted('title')}, since its value is not text")
        del document["title"]
    # Beside durations, keys such as "contact" and "day" were other data before these came.
    guarded = [k for k in ARGUMENTS if "visits" in document or k not in SINCE_VERSION_3]
    for key in sorted(document.keys() - ARGUMENTS):
        is_size = type(document[key]) is int and COUNT.fullmatch(key)
        if not is_size and nearest(key, guarded, MISSPELT):
            meant = nearest(key, ARGUMENTS)
            raise InputError(f"the key {quoted(key)} is unknown; the nearest is {quoted(meant)}")
        note(f"skipped the unknown key {quoted(key)}; the known ones are {', '.join(ARGUMENTS)}")
    return {key: value for key, value in document.items() if key in ARGUMENTS}


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        keys = Counter(key for key, _ in pairs)
        raise InputError(f"the key {quoted(keys.most_common(1)[0][0])} occurs twice in one object")
    return result

"""`job_details` and `machine_details`: a person's ID, address and other columns, as text."""

import re
from collections.abc import Iterable, Mapping
from math import isnan
from operator import or_
from types import MappingProxyType

from .._base.errors import InputError, quoted
from .._base.messages import input_error
from .._base.notes import note
from .._model.people import Details, fields_of
from .by_pool import by_member
from .kind import Site
from .terms import name_at, no_such, rows_of

DETAILS = {"job_details": "job", "machine_details": "machine"}  # Each argument, and its owners.
MAX_FIELDS = 1000  # Of all jobs together, or of all machines.
FORM = "{name: {field: text}}"
UNSAVABLE = re.compile("[\0\ud800-\udfff]")


def parse_details(given: object, argument: str, site: Site, is_from_table: bool) -> Details:
    """Only those who have any, in their order.

    Details change no plan, so a table is not refused for them: what can't be kept gets a note.
    """

    def parse(entries: object, owner: str) -> dict[int, dict[str, str]]:
        names, result = site.names(owner), {}
        index = {name: at for at, name in enumerate(names)}
        for name, row in rows_of(entries, argument, FORM):
            if name not in index:
                raise input_error(no_such(owner, name, names), at=argument)
            place = f"{argument}, {owner} {quoted(name)}"
            if own := _fields(_savable(row) if is_from_table else row, place):
                result[index[name]] = own
        return dict(sorted(result.items()))

    if DETAILS[argument] == "machine" and site.pools:
        details: Details = by_member(given, argument, site, parse, or_)
    else:
        details = parse(given, DETAILS[argument])
    return _within_limit(details, argument, is_from_table)


def shown(details: Details, argument: str, site: Site) -> Mapping[str, Mapping[str, str]]:
    """As `Problem` shows them."""
    names = site.names(DETAILS[argument])
    return MappingProxyType({names[at]: MappingProxyType(own) for at, own in details.items()})


def _fields(row: Iterable[tuple[str, object]], place: str) -> dict[str, str]:
    """Without those that are empty."""
    result = {}
    for field, value in row:
        if text := _text(value, place, field):
            result[name_at(field, f"{place}, a field")] = text
    return result


def _text(value: object, place: str, field: str) -> str:
    if isinstance(value, float):  # pandas makes floats of a column of IDs that has a gap.
        value = None if isnan(value) else int(value) if value.is_integer() else value
    is_huge = isinstance(value, int) and value.bit_length() > 200
    if is_huge or (isinstance(value, Iterable) and not isinstance(value, str)):
        raise InputError(f"{place}, {quoted(field)}: {quoted(value)} must be given as one text")
    text = "" if value is None else str(value).strip()
    if UNSAVABLE.search(text):
        raise InputError(
            f"{place}, {quoted(field)}: it has a null or half a character, which no file can hold"
        )
    return text


def _savable(row: Iterable[tuple[str, object]]) -> list[tuple[str, object]]:
    """With the replacement character for each that no file can hold."""
    return [
        (UNSAVABLE.sub("\ufffd", field), UNSAVABLE.sub("\ufffd", k) if isinstance(k, str) else k)
        for field, k in row
    ]


def _within_limit(details: Details, argument: str, is_from_table: bool) -> Details:
    fields = fields_of(details)
    if len(fields) <= MAX_FIELDS:
        return details
    if not is_from_table:
        raise input_error(
            f"{len(fields):,} fields are too many: the limit is {MAX_FIELDS:,}", at=argument
        )
    note(
        f"only {MAX_FIELDS:,} columns of details are carried to the outputs, so those from "
        f"{quoted(fields[MAX_FIELDS])} on are left out"
    )
    kept = set(fields[:MAX_FIELDS])
    rows = {at: {k: text for k, text in own.items() if k in kept} for at, own in details.items()}
    return {at: own for at, own in rows.items() if own}

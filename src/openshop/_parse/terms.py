"""One value for each job or machine, however they were given."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, TypeVar
from unicodedata import normalize

from .._base.errors import InputError, counted, quoted
from .._base.messages import Where, input_error
from .counting import listed
from .moments import Placed

T = TypeVar("T")
NEAR = 0.7  # The least likeness of a name that is worth offering.


def with_place(given: object, otherwise: Where) -> tuple[Any, Where]:
    """A value, and the place that an error about it should name: its cell, if it has one."""
    return (given.value, given.place) if isinstance(given, Placed) else (given, otherwise)


def by_owner(
    given: object, what: str, owner: str, names: Sequence[str], convert: Callable[[Any, Any], T]
) -> list[T | None]:
    """From a list, a mapping by name or one value for all. None marks what was left out.

    `convert` gets each value and its place.
    """
    if given is None:
        return [None] * len(names)
    if hasattr(given, "items") and not _is_counted_series(given, names):
        by_name = {str(name): value for name, value in given.items()}
        if unknown := by_name.keys() - names:
            raise InputError(f"{what}: {no_such(owner, min(unknown), names)}")
        values = [by_name.get(name) for name in names]
    elif isinstance(given, Iterable) and not isinstance(given, str | Placed):
        values = listed(given, what)
    else:
        return [convert(*with_place(given, what))] * len(names)
    if len(values) != len(names):
        raise InputError(
            f"{what}: {counted(len(values), 'value')} for {counted(len(names), owner)}"
        )
    return [
        None if value is None else convert(*with_place(value, f"{what}, {owner} {quoted(name)}"))
        for name, value in zip(names, map(_unboxed, values), strict=True)
    ]


def _is_counted_series(given: Any, names: Sequence[str]) -> bool:
    """A pandas series whose labels only count its values is a list."""
    is_counted = hasattr(given, "iloc") and list(given.index) == list(range(len(given)))
    return is_counted and "0" not in names


def _unboxed(value: Any) -> object:
    """Arrow boxes each value of an array."""
    return value.as_py() if hasattr(value, "as_py") else value


def rows_of(given: Any, what: str, form: str) -> Iterator[tuple[str, list[tuple[str, Any]]]]:
    """A mapping of mappings, with names as text."""
    if not hasattr(given, "items"):
        raise InputError(f"{what} must be {form}, not {quoted(given)}")
    for name, row in given.items():
        if not (row is None or hasattr(row, "items")):
            raise InputError(f"{what} must be {form}, but {quoted(name)} has {quoted(row)}")
        yield str(name), [] if row is None else [(str(key), value) for key, value in row.items()]


def name_at(given: object, place: Where) -> str:
    given, place = with_place(given, place)
    if not isinstance(given, str):
        if given is None or isinstance(given, bool | Iterable):
            raise input_error(
                f"{quoted(given)} is not a name, which is a text or a number", at=place
            )
        given = str(given)
    if not given.strip():
        raise input_error("the name is empty", at=place)
    if not given.isprintable() and re.search("[\0\ud800-\udfff]", given):
        raise input_error(
            "the name has a null or half a character, which no file can hold", at=place
        )
    return str(given)


def names_at(given: object, place: Where) -> tuple[str, ...]:
    """From one name, or several. A set is put in order, so that equal problems get equal plans."""
    given, place = with_place(given, place)
    if isinstance(given, str) or not isinstance(given, Iterable):
        return (name_at(given, place),)
    if isinstance(given, Set):
        return tuple(sorted(name_at(each, place) for each in given))
    if isinstance(given, Mapping):
        raise InputError(f"{place} must be a list of names, not {quoted(given)}")
    return tuple(name_at(each, place) for each in listed(given, str(place)))


def place_of_name(name: str, given: object, otherwise: Where) -> Where:
    """Among the names that `names_at` has read."""
    given, place = with_place(given, otherwise)
    items = given if isinstance(given, list | tuple) else ()
    return next((k.place for k in items if isinstance(k, Placed) and k.value == name), place)


def no_such(kind: str, name: str, names: Sequence[str]) -> str:
    meant = nearest(name, names, NEAR)
    offer = "" if meant is None else f"; the nearest is {quoted(meant)}"
    return f"no {kind} is named {quoted(name)}{offer}"


def nearest(name: str, names: Sequence[str], likeness: float = 0) -> str | None:
    from difflib import get_close_matches

    by_folded = {each[:100].casefold(): each for each in names[:10_000]}
    found = get_close_matches(name[:100].casefold(), by_folded, n=1, cutoff=likeness)
    return by_folded[found[0]] if found else None


def gist(name: str) -> str:
    """Without the differences of case, spacing and form that a typist doesn't mean."""
    return "".join(normalize("NFKC", name).casefold().split()).rstrip(".")


def name_index(names: Sequence[str]) -> Callable[[str], int | None]:
    """A name also answers to its gist, if no other does."""
    exact, counts = {name: at for at, name in enumerate(names)}, Counter(map(gist, names))
    near = {gist(name): at for name, at in exact.items() if counts[gist(name)] == 1}
    return lambda name: exact[name] if name in exact else near.get(gist(name))

"""Prices and numbers of copies: one for each machine, however they were given."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from ..._errors import InputError, counted, quoted
from .counting import listed

T = TypeVar("T")


def by_machine(
    given: object, what: str, machines: Sequence[str], convert: Callable[[object, str], T]
) -> list[T | None]:
    """From a list, a mapping by name or one value for all. None marks what was left out."""
    if given is None:
        return [None] * len(machines)
    if hasattr(given, "items"):
        by_name = {str(name): value for name, value in given.items()}
        if unknown := by_name.keys() - machines:
            raise InputError(f"{what}: {no_such_machine(min(unknown), machines)}")
        values = [by_name.get(name) for name in machines]
    elif isinstance(given, Iterable):
        values = listed(given, what)
    else:
        return [convert(given, what)] * len(machines)
    if len(values) != len(machines):
        raise InputError(
            f"{what}: {counted(len(values), 'value')} for {counted(len(machines), 'machine')}"
        )
    return [
        None if value is None else convert(value, f"{what}, machine {quoted(name)}")
        for name, value in zip(machines, values, strict=True)
    ]


def no_such_machine(name: str, machines: Sequence[str]) -> str:
    from difflib import get_close_matches

    by_folded = {machine[:100].casefold(): machine for machine in machines[:10_000]}
    [nearest] = get_close_matches(name[:100].casefold(), by_folded, n=1, cutoff=0)
    return f"no machine is named {quoted(name)}; the nearest is {quoted(by_folded[nearest])}"

"""The arguments of a `Problem` as they were given, before anything was derived from them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from .._parse.counting import Durations, step_from
from .._parse.snapshots import for_pickle, snapshot
from .objects import work_in

Names = tuple[str, ...] | None


class Arguments(NamedTuple):
    """`work` stands for the durations, and `terms` has each other argument that is not None.

    `own_names` are those of the jobs and machines that the durations have by themselves.
    """

    work: Durations
    terms: Mapping[str, Any]
    own_names: tuple[Names, Names] = None, None
    is_keyed: bool = False  # Names put a mapping in order, where they would label a matrix.
    is_read: bool = False  # Then a file gave the names, and the terms that go by them.

    def saved(self) -> dict[str, Any]:
        """What a pickle needs beside the problem's attributes. The keys must stay."""
        lengths = self.work.unrounded
        return {
            "terms": for_pickle(self.terms),
            "rules": for_pickle(self.work.rules),
            "step": self.work.step,
            "unrounded": None if lengths is None else self.work.lengths(),
            "own_names": self.own_names,
            "is_keyed": self.is_keyed,
            "is_read": self.is_read,
        }

    def restored(self, saved: Mapping[str, Any]) -> "Arguments":
        """These were made from the attributes, whose step the rules may have refined."""
        work = self.work.with_step(saved["step"])
        work = work._replace(rules=saved["rules"], unrounded=saved["unrounded"])
        return Arguments(
            work, saved["terms"], saved["own_names"], saved["is_keyed"], saved["is_read"]
        )


def has_clock(terms: Mapping[str, Any]) -> bool:
    return terms.get("start") is not None or terms.get("days") is not None


def stated(given: Mapping[str, Any]) -> dict[str, Any]:
    """The terms among some arguments of `Problem`."""
    return {
        name: snapshot(name, value)
        for name, value in given.items()
        if name != "durations" and value is not None
    }


def arguments_from(durations: Any, terms: dict[str, Any]) -> Arguments:
    given, step = terms | {"durations": durations}, step_from(terms.get("step"))
    if durations is None or "visits" in terms:
        return Arguments(work_in(given, step, has_clock(terms)), terms)
    if isinstance(durations, Mapping) and not hasattr(durations, "tocoo"):  # SciPy has one too.
        work = work_in(given, step, has_clock(terms))
        machines = dict.fromkeys(machine for row in durations.values() for machine in row)
        keys = tuple(map(str, durations)), tuple(dict.fromkeys(map(str, machines)))
        return Arguments(work, terms, keys, is_keyed=True)
    own = work_in({"durations": durations}, step, has_clock(terms))
    work = own.named(terms.get("jobs"), terms.get("machines"))
    is_read = isinstance(durations, Durations)
    return Arguments(work, terms, (own.jobs, own.machines), is_read=is_read)

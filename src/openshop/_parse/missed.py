"""The argument `missed`: visits before now that didn't take place."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from .._base.errors import quoted
from .._base.messages import input_error
from .._base.remedies import option
from .._model.previous import Entry
from .terms import name_index, no_such


class Missed(NamedTuple):
    """With one name, all the visits of that job or machine."""

    job: str | None
    machine: str | None

    def covers(self, visit: Sequence[Entry]) -> bool:
        has_machine = self.machine is None or any(k.machine == self.machine for k in visit)
        return has_machine and self.job in (None, visit[0].job)

    def __str__(self) -> str:
        return " with ".join(quoted(name) for name in self if name is not None)


def parse_missed(given: object, jobs: Iterable[str], machines: Iterable[str]) -> list[Missed]:
    """From names, texts such as "Ann,Oak", or pairs."""
    if given is None:
        return []
    names = list(dict.fromkeys(jobs)), list(dict.fromkeys(machines))
    job, machine = map(_finder, names)
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return [_missed(item, job, machine, [*names[0], *names[1]]) for item in items]


Finder = Callable[[str], str | None]


def _finder(names: list[str]) -> Finder:
    index = name_index(names)
    return lambda name: None if (at := index(name.strip())) is None else names[at]


def _missed(item: object, job: Finder, machine: Finder, names: list[str]) -> Missed:
    if isinstance(item, list | tuple):
        parts = list(map(str, item))
        splits = [(parts[0], parts[1])] if len(parts) == 2 else []
        text = ",".join(parts)
    else:
        text = str(item)
        splits = [(text[:at], text[at + 1 :]) for at, char in enumerate(text[:500]) if char == ","]
        if job(text) and machine(text):
            cause = f"{quoted(text)} names both somebody who comes and a host"
            raise input_error(
                cause, "give both names of a visit, as in Ann,Oak", at=option("missed")
            )
        if job(text) or machine(text):
            return Missed(job(text), machine(text))
    for first, second in splits:
        if job(first) and machine(second):
            return Missed(job(first), machine(second))
    parts = [part.strip() for part in splits[0]] if splits else []
    unknown = next((part for part in parts if not (job(part) or machine(part))), text)
    raise input_error(no_such("job or machine", unknown, names), at=option("missed"))

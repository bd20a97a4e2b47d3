"""What every kind of rule can do. A kind is a form of value, such as hours or a length."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from typing import Any, NamedTuple, Protocol

from .._base.numbers import Number
from .._base.phrases import in_words
from .._model.clock import Clock
from .._model.instance import Instance
from .._model.operations import Operations
from .._model.rules import Pair
from .._model.visits import Pool

MAX_GROUPS = 4


class Site(NamedTuple):
    """What a rule's value refers to."""

    jobs: Sequence[str]
    machines: Sequence[str]
    operations: Operations
    step: Number
    clock: Clock | None
    pools: Sequence[Pool] = ()

    def pairs(self) -> Iterator[Pair]:
        return zip(self.operations.job_of, self.operations.machine_of, strict=True)

    def names(self, owner: str) -> Sequence[str]:
        if owner == "pool":
            return [pool.name for pool in self.pools]
        return self.jobs if owner == "job" else self.machines

    def sources(self) -> list[str]:
        """The names that a need may have."""
        return [*self.machines, *self.names("pool")]


def site_of(instance: Instance) -> Site:
    names = instance.jobs, instance.machines
    return Site(*names, instance.operations, instance.step, instance.clock, instance.pools)


class Words(Protocol):
    """The part of the wording that a rule's sentence needs. Times are in steps."""

    def name(self, owner: str, index: int) -> str: ...
    def steps(self, steps: int) -> str: ...
    def finish(self, steps: int) -> str: ...


def by_value(values: Mapping[int, str], owner: str, words: Words, most: int = 6) -> str:
    """Such as "5 min at Oak and Elm; 10 min at Ash". Each value ends in its preposition."""
    names: dict[str, list[str]] = {}
    for at, value in values.items():
        names.setdefault(value, []).append(words.name(owner, at))
    if len(names) == len(values) or len(names) > MAX_GROUPS:
        return in_words([f"{value} {words.name(owner, at)}" for at, value in values.items()], most)
    return "; ".join(f"{value} {in_words(each, 4)}" for value, each in names.items())


class Kind:
    """A value goes from `parse` to `compiled`, which is the field of `Rules`."""

    owner: str | None = None  # "job", "machine" or "pool", where the field is a mapping by index.
    joined: Callable[[Any, Any], Any] | None = None  # For a member, if its pools' values add up.

    def owned_by(self, owner: str) -> "Kind":
        """A kind by machine also reads the entries of pools."""
        kind = copy(self)
        kind.owner = owner
        return kind

    def parse(self, given: Any, name: str, site: Site) -> Any:
        """Checked, and in the user's numbers. None where the rule is not in use."""
        raise NotImplementedError

    def require_few(self, value: Any, name: str) -> None:
        """The limits hold again once each member has the value of its pool."""

    def times(self, value: Any) -> Iterable[Number]:
        """Those that the step must divide."""
        return ()

    def compiled(self, value: Any, site: Site) -> Any:
        return value

    def attribute(self, value: Any, compiled: Any, site: Site) -> Any:
        """As `Problem` shows it. Given back to `Problem`, it makes the same rule."""
        raise NotImplementedError

    def default(self, site: Site) -> Any:
        """The attribute where the rule is not in use."""
        return None

    def described(self, compiled: Any, site: Site, words: Words) -> str:
        raise NotImplementedError

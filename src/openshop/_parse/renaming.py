"""What a table says by name, once its jobs or machines have other names, or some are gone."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from .counting import Reading
from .details import DETAILS
from .rules import RULES
from .terms import names_at

OWNERS = {rule.name: rule.kind.owner for rule in RULES} | DETAILS
OWNERS |= dict.fromkeys(["prices", "copies", "rentable"], "machine")


class Renaming(NamedTuple):
    """The new name for each old one, in a matrix. A name that is missing here is gone."""

    jobs: Mapping[str, str]
    machines: Mapping[str, str]

    def terms(self, terms: Mapping[str, Any]) -> dict[str, Any]:
        return {name: self._term(name, value) for name, value in terms.items()}

    def reading(self, reading: Reading) -> Reading:
        labels = {
            (self.jobs[job], self.machines[machine]): label
            for (job, machine), label in reading.labels.items()
            if job in self.jobs and machine in self.machines
        }
        return reading._replace(rooms=_rekeyed(reading.rooms, self.machines), labels=labels)

    def _term(self, name: str, value: Any) -> Any:
        if name == "order" and value:
            return [chain for chain in map(self._machines, value) if len(chain) > 1]
        if name == "compact" and isinstance(value, list | tuple | str):
            return self._machines(value)
        if not isinstance(value, Mapping):
            return value
        if name in ("ranks", "fixed"):
            rows = _rekeyed(value, self.jobs)
            return {job: _rekeyed(row or {}, self.machines) for job, row in rows.items()}
        if OWNERS.get(name) == "job":
            return _rekeyed(value, self.jobs)
        return _rekeyed(value, self.machines) if OWNERS.get(name) == "machine" else value

    def _machines(self, given: object) -> list[str]:
        return [self.machines[k] for k in names_at(given, "machines") if k in self.machines]


def _rekeyed(values: Mapping[Any, Any], names: Mapping[str, str]) -> dict[str, Any]:
    return {names[str(key)]: value for key, value in values.items() if str(key) in names}

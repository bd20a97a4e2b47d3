"""The changes between two records. Every list of whom to tell comes from here."""

from typing import NamedTuple

from .._base.numbers import EXACT
from .._model.clock import DAY
from .._model.previous import Entry, Previous
from .._model.record import Record, Told, When


class Difference(NamedTuple):
    """One visit as it went out and as it is now. A new or a cancelled one lacks either."""

    before: Told | None
    after: Told | None

    @property
    def latest(self) -> Told:
        told = self.after or self.before
        assert told
        return told

    @property
    def is_moved(self) -> bool:
        """To another time or date."""
        return bool(
            self.before and self.after and not is_same_time(self.before.when, self.after.when)
        )

    @property
    def has_other_date(self) -> bool:
        """By the number of the day, where a date is not known."""
        if not (self.before and self.after):
            return False
        old, new = self.before.when, self.after.when
        if old.date and new.date:
            return old.date != new.date
        return old.wall is not None and new.wall is not None and old.wall // DAY != new.wall // DAY

    @property
    def has_other_machines(self) -> bool:
        """Another copy is no change, and nor is it if two members swap needs."""
        before, after = self
        return bool(before and after and set(before.machines) != set(after.machines))

    @property
    def has_other_length(self) -> bool:
        return bool(self.before and self.after and self.before.duration != self.after.duration)

    @property
    def has_other_room(self) -> bool:
        before, after = self
        return bool(before and after and before.room is not None and before.room != after.room)

    def is_a_change(self) -> bool:
        is_altered = self.has_other_machines or self.has_other_length or self.has_other_room
        return None in self or self.is_moved or is_altered


def differences(before: Record | None, after: Record) -> list[Difference]:
    """`after` carries on the identities of `before`. Rests are in no list of changes."""
    if before is None:
        return []
    old = {told.id: told for told in before.visits()}
    pairs = [
        Difference(old.get(told.id), None if told.state == "cancelled" else told)
        for told in after.entries
        if not told.is_rest and (told.id in old or told.state == "planned")
    ]
    return [pair for pair in pairs if pair.is_a_change()]


def still_dropped(previous: Previous, after: Record) -> list[Entry]:
    """Without those whose place a visit that is alike has taken, so that nothing changes."""
    planned = {told.id: told for told in after.visits() if told.id not in previous.done}
    kept = {
        (told.job, told.when.start)
        for told in (previous.sent.visits() if previous.sent and previous.dropped else ())
        if told.id in planned and not Difference(told, planned[told.id]).is_a_change()
    }
    return [entry for entry in previous.dropped if (entry.job, entry.start) not in kept]


def is_same_time(one: When, other: When) -> bool:
    """As far as both say: by the date and the clock, by the clock, or in working time."""
    if one.wall is None or other.wall is None:
        return one.start == other.start
    if one.date is None or other.date is None:
        return _to_the_second(one) == _to_the_second(other)
    seconds = _to_the_second(one) - _to_the_second(other)
    return one.date == other.date and not seconds % (60 * DAY)


def _to_the_second(when: When) -> int:
    return round(EXACT.multiply(when.wall or 0, 60))

"""Which listed visit each visit of a previous plan is, after the list has changed."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache

from .._model.instance import Instance
from .._model.previous import GONE, Booking, Earlier
from .matching import maximum_matching


class Recognizer:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.visits = instance, instance.visits()
        self.of_job: dict[int, list[int]] = defaultdict(list)
        for index, visit in enumerate(self.visits):
            self.of_job[visit.job].append(index)
        self.members = cache(lambda source: frozenset(instance.members(source)))
        self.meeting = cache(self._meeting)

    def recognized(self, job: int, earlier: Sequence[Earlier]) -> dict[int, int]:
        """The listed visit for each of one job's earlier visits that has one, by their indices."""
        positions = {at: k.position for at, k in enumerate(earlier) if k.position is not None}
        own = self.of_job[job]
        is_in_place = len(set(positions.values()).intersection(own)) == len(earlier)
        if is_in_place and all(self._is_unchanged(earlier[at], k) for at, k in positions.items()):
            return positions
        if len(earlier) < len(own):  # Of visits that are alike, a plan has the most wanted.
            own = sorted(own, key=lambda visit: self.visits[visit].rank or 0)
        in_order = dict(sorted(enumerate(earlier), key=lambda each: each[1].position or 0))
        found = self._unchanged(in_order, own)
        for fits in (self._is_retimed, self._is_labelled, self._is_restaffed):
            taken = set(found.values())
            left = {at: each for at, each in in_order.items() if at not in found}
            found |= self._matched(left, [visit for visit in own if visit not in taken], fits)
        return found | self._by_label_alone(earlier, own, found)

    def _unchanged(self, earlier: Mapping[int, Earlier], visits: Sequence[int]) -> dict[int, int]:
        """Of two that could be one visit, the one that could also be a retimed visit gives way."""
        found = self._matched(earlier, visits, self._is_unchanged)
        others = set(visits) - set(found.values())
        if len(found) == len(earlier) or not others:
            return found

        def can_give_way(at: int) -> bool:
            return not earlier[at].is_past and any(self._is_retimed(earlier[at], k) for k in others)

        in_order = {at: earlier[at] for at in sorted(earlier, key=can_give_way)}
        return self._matched(in_order, visits, self._is_unchanged)

    def _matched(
        self,
        earlier: Mapping[int, Earlier],
        visits: Sequence[int],
        fits: Callable[[Earlier, int], bool],
    ) -> dict[int, int]:
        """A visit that names machines is compared only with those that had the first of them."""
        by_machine: dict[int | None, list[int]] = defaultdict(list)
        for visit in visits:
            named = (k for k in self.visits[visit].needs if self.instance.pool_of(k) is None)
            by_machine[next(named, None)].append(visit)
        choices = {}
        for at in earlier:
            keys = *earlier[at].booking.machines, None
            choices[at] = [k for key in keys for k in by_machine[key] if fits(earlier[at], k)]
        return maximum_matching(choices)

    def _is_unchanged(self, earlier: Earlier, visit: int) -> bool:
        terms, booking = self.visits[visit], earlier.booking
        if terms.steps != booking.steps or terms.at not in (None, booking.start):
            return False
        if terms.hours:
            end = booking.time + self.instance.time(booking.steps)
            if not any(a <= booking.time and end <= b for a, b in terms.hours.until(end)):
                return False
        return self._is_retimed(earlier, visit)

    def _is_retimed(self, earlier: Earlier, visit: int) -> bool:
        """Only its length, its hours or its fixed start may differ."""
        return earlier.about == self.visits[visit].about and self._meets_needs(earlier, visit)

    def _is_labelled(self, earlier: Earlier, visit: int) -> bool:
        """It has gained or lost its label. One with another label is another visit."""
        has_one_label = None in (earlier.about, self.visits[visit].about)
        return has_one_label and self._meets_needs(earlier, visit)

    def _is_restaffed(self, earlier: Earlier, visit: int) -> bool:
        """A member has left its pool, or the visit has more needs or fewer."""
        terms, booking = self.visits[visit], earlier.booking
        if earlier.about != terms.about:
            return False
        is_alike = len(booking.machines) == len(terms.needs) and booking.steps == terms.steps
        return is_alike or bool(self.meeting(terms.needs, booking.machines))

    def _by_label_alone(
        self, earlier: Sequence[Earlier], visits: Sequence[int], found: Mapping[int, int]
    ) -> dict[int, int]:
        """A label that the job has only once, such as "Technical", is enough by itself."""
        then = Counter(each.about for each in earlier)
        now = Counter(self.visits[visit].about for visit in visits)
        free = {self.visits[visit].about: visit for visit in set(visits) - set(found.values())}
        return {
            at: free[each.about]
            for at, each in enumerate(earlier)
            if at not in found and not each.is_past and each.about is not None
            if each.about in free and then[each.about] == now[each.about] == 1
        }

    def _meets_needs(self, earlier: Earlier, visit: int) -> bool:
        needs, machines = self.visits[visit].needs, earlier.booking.machines
        return len(needs) == len(machines) == len(self.meeting(needs, machines))

    def _meeting(self, needs: tuple[int, ...], machines: tuple[int, ...]) -> dict[int, int]:
        """For as many needs as can be, which of the machines meets it. Both are positions."""
        choices = {
            need: [at for at, machine in enumerate(machines) if machine in self.members(source)]
            for need, source in enumerate(needs)
        }
        in_place_first = sorted(choices, key=lambda need: need not in choices[need])
        return maximum_matching({need: choices[need] for need in in_place_first})

    def in_order_of_needs(self, booking: Booking, visit: int) -> Booking:
        """A need that none of its machines meets gets one that is left over, or else `GONE`."""
        needs = self.visits[visit].needs
        met = self.meeting(needs, booking.machines)
        spare = (at for at in range(len(booking.machines)) if at not in met.values())
        order = [met[need] if need in met else next(spare, None) for need in range(len(needs))]
        machines = tuple(GONE if at is None else booking.machines[at] for at in order)
        copies = tuple(0 if at is None else booking.copies[at] for at in order)
        return booking._replace(copy=copies[0], machines=machines, copies=copies)

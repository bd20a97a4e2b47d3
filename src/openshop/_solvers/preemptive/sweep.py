"""The sweep through time, from event to event."""

from __future__ import annotations

from array import array

from ..event_queue import EventQueue
from ..segments import Segments
from .augmenting_path import AugmentingPath
from .prefetch import Prefetch
from .shop import Shop

NONE = -1
QUICK_REACH = 32  # Operations that a vertex with slack looks through for a free neighbour.


class Sweep:
    """Builds a timetable from left to right.

    Invariant: between events, no vertex has more idle copies than slack. So no slack ever goes
    negative, and all work is done by the makespan. The event queue holds, for a running job, the
    end of its operation, and for a vertex with idle copies, the moment when its slack runs out.
    """

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.path, self.prefetch = AugmentingPath(shop), Prefetch(shop)
        self.events = EventQueue(shop.vertices)
        self.segments = Segments(shop.edges + shop.edges // 64)
        self.open_segment = array("i", [0]) * shop.jobs
        self.recording = True
        self.wait_chance = 0  # The chance, out of 1024, that a vertex with slack chooses to wait,
        self.preempt_chance = 0  # and that it takes a busy neighbour before it has to.
        self.finished = self.interruptions = 0
        self.fingerprint = 0  # Of the set of finished operations.
        for job in range(shop.jobs):  # The caller may have started operations already.
            self._switch(job)

    def run(self, finished: int) -> None:
        """Go on until this many operations are finished."""
        while self.finished < finished:
            self._serve_tight_vertices()
            self._start_waiting_pairs()
            self._commit()
            self._jump()

    def _serve_tight_vertices(self) -> None:
        shop = self.shop
        for index in range(shop.changes):
            vertex = shop.changed[index]
            while shop.idle[vertex] > shop.slack(vertex):
                self.path.augment(vertex)

    def _start_waiting_pairs(self) -> None:
        shop = self.shop
        for index in range(shop.changes):
            self.prefetch.read_starts(index, QUICK_REACH)
            vertex = shop.changed[index]
            while shop.idle[vertex]:
                if self.wait_chance and shop.random.below(1024) < self.wait_chance:
                    break
                end = shop.free_end(vertex, QUICK_REACH)
                if end == NONE:
                    if self.preempt_chance and shop.random.below(1024) < self.preempt_chance:
                        self.path.augment(vertex)
                    break
                shop.start(end >> 2)

    def _commit(self) -> None:
        """Make this moment's changes final, and put their consequences on the event queue."""
        shop = self.shop
        for index in range(shop.changes):
            vertex = shop.changed[index]
            shop.is_changed[vertex] = 0
            if vertex < shop.jobs:
                self._switch(vertex)
            idle = shop.idle[vertex]
            if idle:  # A full machine keeps its old entry: waking up for nothing is harmless.
                credit = shop.credit[vertex]
                self.events.put(vertex, credit if idle == 1 else credit // idle)
        shop.work += 10 * shop.changes
        shop.changes = 0

    def _switch(self, job: int) -> None:
        shop = self.shop
        before, after = shop.previous[job], shop.current(job)
        if before == after:
            return
        shop.previous[job] = after
        if before != NONE:
            self.interruptions += 1
            shop.left[before] = self.events.entries[job] - shop.now
            if self.recording:
                self.segments.end[self.open_segment[job]] = shop.now
        if after != NONE:
            end = shop.now + shop.left[after]
            self.events.put(job, end)
            if self.recording:
                self.open_segment[job] = self.segments.append(after, shop.now, end)

    def _jump(self) -> None:
        """Move to the next event: an operation ends, or something idle runs out of slack."""
        shop = self.shop
        shop.now = self.events.earliest()
        due = self.events.pop(shop.changed, shop.vertices)
        for index in range(due):
            shop.touch(shop.changed[index])
        if due > 4:
            self.prefetch.read_ends()
        for index in range(due):
            vertex = shop.changed[index]
            operation = shop.previous[vertex]
            if operation != NONE:
                shop.finish(operation)
                shop.previous[vertex] = NONE
                self.finished += 1
                self.fingerprint ^= (operation + 1) * 1103515245 >> 7

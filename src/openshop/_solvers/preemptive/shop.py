"""Who is on which machine at one moment, and how much slack each of them has.

Jobs and machines are the vertices of a bipartite graph, jobs first; a job is a vertex with one
copy. Operation k is an edge with two ends: end 4k at its job, and end 4k + 1 at its machine.
(Four, because its record holds the slot of each end and then the time left, which takes two.)
"""

from __future__ import annotations

from array import array

from ..._model.operations import Operations
from ..memory import carve, fields, halves, zeros
from ..random_generator import RandomGenerator

NONE, UNKNOWN = -1, -2
ASKING = 2  # To ask a vertex whether it is free takes as long as a scan of this many slots.
SPREAD = 2  # The most slots between the starting points of one vertex and the next.
SMALL = 2000  # Up to this many operations, choosing with care costs nothing that one would notice.


class Shop:
    """The assignment of jobs to machines. Starting or stopping an operation is O(1).

    Each vertex owns a run of slots, one for each of its operations, kept in the order
    finished | running | waiting. `running`, `waiting` and `limit` mark where the last two parts
    begin and end. Slack falls by one a step for each idle copy: slack = credit - idle * now.
    Every array that changes is a view of `state`, so copying that one saves the shop.
    """

    def __init__(
        self, operations: Operations, copies: list[int], makespan: int, random: RandomGenerator
    ) -> None:
        self.jobs, self.edges = operations.jobs, len(operations.durations)
        self.vertices = operations.jobs + len(copies)
        self.copies, self.makespan, self.random = sum(copies), makespan, random
        self.now = self.work = self.changes = self.busy = 0
        self.choices = 8 if self.edges <= SMALL else 1  # Free neighbours to compare.
        self.is_noisy = self.has_index = False

        vertices, edges = self.vertices, self.edges
        self.state = state = zeros("q", 5 * vertices + 4 * edges)
        sizes = [4 * vertices, 2 * edges, 2 * edges, vertices]
        by_vertex, by_operation, by_slot, rest = carve(state, sizes)
        self.credit = fields(by_vertex, 4)[0]
        self.running, self.waiting, self.limit, self.is_changed = fields(halves(by_vertex), 8)[2:6]
        self.previous = fields(halves(by_vertex), 8)[6]  # What a job ran just before this moment.
        self.slot_of, self.left = halves(by_operation), fields(by_operation, 2)[1]
        self.end_at, self.neighbour_at = fields(halves(by_slot), 2)
        # The idle copies of each vertex, and a list of the vertices that this moment has touched.
        self.idle, self.changed = carve(halves(rest), [vertices, vertices])

        self._add_up(operations.job_of, operations.machine_of, operations.durations)
        self._share_out_slots(array("i", [1]) * self.jobs + array("i", copies))
        self._fill_slots(operations.job_of, operations.machine_of)

    def _add_up(self, job_of: array[int], machine_of: array[int], durations: array[int]) -> None:
        for operation in range(self.edges):
            job, machine = job_of[operation], self.jobs + machine_of[operation]
            self.left[operation] = durations[operation]
            self.limit[job] += 1
            self.limit[machine] += 1
            self.credit[job] -= durations[operation]
            self.credit[machine] -= durations[operation]

    def _share_out_slots(self, copies: array[int]) -> None:
        slot = 0
        for vertex in range(self.vertices):
            degree = self.limit[vertex]
            if vertex < self.jobs:
                rank, ranks = self.jobs - 1 - vertex, self.jobs
            else:
                rank, ranks = vertex - self.jobs, self.vertices - self.jobs
            self.running[vertex] = slot
            self.waiting[vertex] = slot + min(degree * rank // ranks, SPREAD * rank)
            slot += degree
            self.limit[vertex] = slot
            self.idle[vertex] = copies[vertex]
            self.credit[vertex] += copies[vertex] * self.makespan
            self.previous[vertex] = NONE
            self.touch(vertex)

    def _fill_slots(self, job_of: array[int], machine_of: array[int]) -> None:
        """Each vertex fills its slots in a ring: jobs forwards, machines backwards.

        Their starting points are staggered as in a Latin square. So vertices don't all want the
        same neighbour first, and an operation near the front at one end is so at the other too.
        A sweep that looks only at the fronts then stays in the cache.
        """
        for operation in range(self.edges):
            job, machine = job_of[operation], self.jobs + machine_of[operation]
            slot = self.waiting[job]
            self._place(4 * operation, slot, machine)
            self.waiting[job] = slot + 1 if slot + 1 < self.limit[job] else self.running[job]
            slot = self.waiting[machine]
            slot = (slot if slot > self.running[machine] else self.limit[machine]) - 1
            self._place(4 * operation + 1, slot, job)
            self.waiting[machine] = slot
        for vertex in range(self.vertices):
            self.waiting[vertex] = self.running[vertex]

    def index_pairs(self, job_of: array[int], machine_of: array[int]) -> None:
        """For a dense table where few vertices are ever free: asking those beats a scan."""
        pairs = self.jobs * (self.vertices - self.jobs)
        self.operation_at, self.waits = zeros("i", pairs), array("H", [0]) * (pairs // 16 + 1)
        self.has_index = True
        for operation in range(self.edges):
            job, machine = job_of[operation], self.jobs + machine_of[operation]
            self.operation_at[self._pair(job, machine)] = operation
            if self.slot_of[4 * operation] >= self.waiting[job]:
                self._toggle(job, machine)

    def _pair(self, job: int, machine: int) -> int:
        return (machine - self.jobs) * self.jobs + job

    def _toggle(self, job: int, machine: int) -> None:
        """`waits` has a bit for each pair, which is small enough to stay in the cache."""
        pair = self._pair(job, machine)
        self.waits[pair >> 4] ^= 1 << (pair & 15)

    def vertex_of(self, end: int) -> int:
        return self.neighbour_at[self.slot_of[end ^ 1]]

    def slack(self, vertex: int) -> int:
        """Copies times the time left, less the work left."""
        return self.credit[vertex] - self.idle[vertex] * self.now

    def current(self, job: int) -> int:
        """The operation that a job is running, or NONE."""
        return NONE if self.idle[job] else self.end_at[self.running[job]] >> 2

    def touch(self, vertex: int) -> None:
        if not self.is_changed[vertex]:
            self.is_changed[vertex] = 1
            self.changed[self.changes] = vertex
            self.changes += 1

    def start(self, operation: int) -> None:
        self.busy += 1
        if self.has_index:
            self._toggle(self.vertex_of(4 * operation), self.vertex_of(4 * operation + 1))
        for end in range(4 * operation, 4 * operation + 2):
            vertex = self.vertex_of(end)
            self._move(end, self.waiting[vertex])
            self.waiting[vertex] += 1
            self._add_idle(vertex, -1)

    def interrupt(self, operation: int) -> None:
        self.busy -= 1
        if self.has_index:
            self._toggle(self.vertex_of(4 * operation), self.vertex_of(4 * operation + 1))
        for end in range(4 * operation, 4 * operation + 2):
            vertex = self.vertex_of(end)
            self.waiting[vertex] -= 1
            self._move(end, self.waiting[vertex])
            self._add_idle(vertex, 1)

    def finish(self, operation: int) -> None:
        self.busy -= 1
        for end in range(4 * operation, 4 * operation + 2):
            vertex = self.vertex_of(end)
            if self.waiting[vertex] - self.running[vertex] > 1:  # Alone, it is in place already.
                self._move(end, self.running[vertex])
            self.running[vertex] += 1
            self._add_idle(vertex, 1)

    def free_end(self, vertex: int, reach: int) -> int:
        """The end of a waiting operation whose other side is free, least slack first, or NONE.

        Looks at no more than `reach` operations: the first ones, or if noisy from a random one on.
        """
        first, limit = self.waiting[vertex], self.limit[vertex]
        if first == limit or self.busy == self.copies or self.busy == self.jobs:
            return NONE
        if self.has_index and ASKING * self.changes < limit - first:
            best = self._ask_changed(vertex)
            if best != UNKNOWN:
                return best
        origin = slot = first + self.random.below(limit - first) if self.is_noisy else first
        stop = origin + min(limit - first, reach)  # Slots from `limit` on wrap around to `first`.
        best, choices = NONE, self.choices
        while choices and slot < stop:
            lap = 0 if slot < limit else limit - first
            last = min(stop - lap, limit)
            found = self.first_free(slot - lap, last)
            slot = min(found + 1, last) + lap
            if found < last:
                choices -= 1
                if best == NONE or self._slack_at(found) < self._slack_at(best):
                    best = found
        self.work += slot - origin + 4
        return NONE if best == NONE else self.end_at[best]

    def _ask_changed(self, vertex: int) -> int:
        """As `free_end`, but UNKNOWN if some neighbour may have been free before this moment."""
        is_job = vertex < self.jobs
        unasked = (self.copies if is_job else self.jobs) - self.busy
        self.work += ASKING * self.changes
        for index in range(self.changes):
            other = self.changed[index]
            if (other < self.jobs) != is_job and self.idle[other]:
                unasked -= self.idle[other]
                pair = self._pair(min(vertex, other), max(vertex, other))
                if self.waits[pair >> 4] >> (pair & 15) & 1:
                    return 4 * self.operation_at[pair] + (not is_job)
        return UNKNOWN if unasked else NONE

    def first_free(self, slot: int, stop: int) -> int:
        while slot < stop and not self.idle[self.neighbour_at[slot]]:
            slot += 1
        return slot

    def _slack_at(self, slot: int) -> int:
        return self.slack(self.neighbour_at[slot])

    def _add_idle(self, vertex: int, copies: int) -> None:
        self.idle[vertex] += copies
        self.credit[vertex] += copies * self.now
        self.touch(vertex)

    def _move(self, end: int, target: int) -> None:
        source = self.slot_of[end]
        neighbour = self.neighbour_at[source]
        self._place(self.end_at[target], source, self.neighbour_at[target])
        self._place(end, target, neighbour)

    def _place(self, end: int, slot: int, neighbour: int) -> None:
        self.slot_of[end] = slot
        self.end_at[slot] = end
        self.neighbour_at[slot] = neighbour

"""From a problem to its tasks and resources, and from their placements to a timetable."""

from array import array
from collections.abc import Iterable, Iterator

from .instance import Instance
from .previous import Booking, Previous
from .rules import NO_RULES
from .tasks import NOWHERE, Need, Placement, Resource, Shop, Task
from .timetable import Timetable


def shop_of(instance: Instance, previous: Previous | None = None) -> Shop:
    """What the previous plan rented counts as owned, and as paid for."""
    rules = instance.rules or NO_RULES
    rented = previous.rented if previous else [0] * len(instance.machines)
    jobs = [
        Resource(
            name,
            hours=rules.job_hours.get(job),
            least=rules.min_visits.get(job, 1),
            most=rules.max_visits.get(job),
        )
        for job, name in enumerate(instance.jobs)
    ]
    machines = [
        Resource(
            name,
            owned=instance.owned[machine] + rented[machine],
            rentable=instance.rentable[machine] - rented[machine],
            price=instance.prices[machine],
            hours=rules.machine_hours.get(machine),
            changeover=rules.changeover.get(machine, 0),
            place=rules.places.get(machine),
            most=rules.max_visitors.get(machine),
        )
        for machine, name in enumerate(instance.machines)
    ]
    tasks = list(_cells(instance))
    if previous:
        tasks = [_booked(task, previous.bookings.get(task.id), previous.now) for task in tasks]
    return Shop(
        jobs,
        machines,
        tasks,
        budget=max(0, instance.budget - instance.cost(rented)),
        step=instance.step,
        clock=instance.clock,
        travel=rules.travel,
        travel_between=rules.travel_between,
        order=rules.order,
    )


def _cells(instance: Instance) -> Iterator[Task]:
    """A task for each cell of the matrix."""
    rules, lengths = instance.rules or NO_RULES, instance.operations.durations
    needs = [(Need((machine,)),) for machine in range(len(instance.machines))]
    for at, (job, machine) in enumerate(instance.pairs()):
        rank, fixed = rules.ranks.get((job, machine)), rules.fixed.get((job, machine))
        release, due = (0, rules.end) if fixed is None else (fixed, fixed + lengths[at])
        yield Task(at, job, needs[machine], lengths[at], release, due, rank, rank is None)


def _booked(task: Task, booking: Booking | None, now: int | None) -> Task:
    task = task._replace(release=max(task.release, now or 0))
    if booking is None:
        return task
    start = NOWHERE if booking.start is None else booking.start
    was = Placement(task.id, start, task.needs[0].machines, (booking.copy,))
    if NOWHERE < start < (now or 0):
        begun = task._replace(length=booking.steps, rank=None, previous=was, is_pinned=True)
        return begun.held_at(was)
    return task._replace(previous=was)


def timetable_of(instance: Instance, shop: Shop, placements: Iterable[Placement]) -> Timetable:
    rows = sorted((k.start, k.task, k.copies[0]) for k in placements)
    operation = array("i", [task for _, task, _ in rows])
    copy = array("i", [copy for _, _, copy in rows])
    start = array("q", [start for start, _, _ in rows])
    end = array("q", [start + shop.tasks[task].length for start, task, _ in rows])
    return Timetable(instance.operations, max(end, default=0), operation, copy, start, end)

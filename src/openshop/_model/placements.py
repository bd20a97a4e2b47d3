"""Placements in a shop's terms, and the same plan in the terms of its problem."""

from array import array
from collections import defaultdict
from collections.abc import Sequence

from .instance import Instance
from .operations import Operations
from .solution import Sketch
from .tasks import Placement, RestTaken, Shop
from .timetable import Timetable


def sketch_of(shop: Shop, placements: Sequence[Placement], rented: Sequence[int]) -> Sketch:
    """In the problem's terms, in order of start. Rented copies are numbered without a gap."""
    units = _units(shop)
    numbers: dict[int, int] = {}  # The first copy of each resource that the plan has.
    for own in units.values():
        present = [unit for unit in own if shop.machines[unit].owned + rented[unit]]
        numbers.update({unit: at for at, unit in enumerate(present)})
    owners = {job.lane: ("job", at, 0) for at, job in enumerate(shop.jobs)}
    for unit, number in numbers.items():
        owners[shop.machines[unit].lane] = "machine", shop.machines[unit].origin or 0, number
    visits, rests = [], []
    for at, start, machines, copies in sorted(placements, key=lambda k: (k.start, k.task)):
        task, start = shop.tasks[at], shop.days.shrunk(start)
        if not task.is_rest:
            held = [
                (origin, numbers.get(unit, 0) + copy)
                for unit, copy in zip(machines, copies, strict=True)
                if (origin := shop.machines[unit].origin) is not None
            ]
            visits.append(Placement(task.id, start, *zip(*held, strict=True)))
        elif machines[0] in owners:
            rests.append(RestTaken(*owners[machines[0]], start, task.length))
    return Sketch([sum(rented[unit] for unit in own) for own in units.values()], visits, rests)


def in_shop(shop: Shop, sketch: Sketch) -> tuple[list[Placement], list[int]]:
    """The placements and the rental. `sketch` counts only what is rented beyond the owned."""
    units, rented = _units(shop), [0] * len(shop.machines)
    for machine, count in enumerate(sketch.rented):
        for unit in units[machine]:
            rented[unit] = min(count, shop.machines[unit].rentable)
            count -= rented[unit]

    def unit_of(machine: int, copy: int) -> int:
        return units[machine][min(copy, len(units[machine]) - 1)]

    placements = []
    for at, start, machines, copies in sketch.placements:
        lanes = [need.machines[0] for need in shop.tasks[at].needs[len(machines) :]]
        own = (*map(unit_of, machines, copies), *lanes)
        placements.append(Placement(at, shop.days.start(start), own, ()))
    waiting = [task for task in shop.tasks if task.is_rest]
    by_lane = defaultdict(list)
    for task in sorted(waiting, key=lambda task: task.due or 0):
        by_lane[task.needs[0].machines[0]].append(task)
    for owner, who, copy, start, length in sketch.rests:
        resource = shop.jobs[who] if owner == "job" else shop.machines[unit_of(who, copy)]
        start, open_ = shop.days.start(start), by_lane[resource.lane or 0]
        for task in open_:
            if task.length == length and task.release <= start <= (task.due or 0) - length:
                placements.append(Placement(task.id, start, task.needs[0].machines, ()))
                open_.remove(task)
                break
    return placements, rented


def _units(shop: Shop) -> dict[int, list[int]]:
    """The resources of each of the problem's machines."""
    units = defaultdict(list)
    for unit, machine in enumerate(shop.machines):
        if machine.origin is not None:
            units[machine.origin].append(unit)
    return units


def timetable_of(instance: Instance, shop: Shop, visits: Sequence[Placement]) -> Timetable:
    """From placements in the problem's terms. A listed visit has an operation for each machine."""
    operations = instance.operations
    if instance.listed is not None:
        operations = Operations(operations.jobs, operations.machines)
    operation, copy, start, end = array("i"), array("i"), array("q"), array("q")
    for visit in visits:
        task = shop.tasks[visit.task]
        for machine, number in zip(visit.machines, visit.copies, strict=True):
            if instance.listed is None:
                operation.append(visit.task)
            else:
                operation.append(len(operations.durations))
                operations.add(task.job, machine, task.length)
            copy.append(number)
            start.append(visit.start)
            end.append(visit.start + task.length)
    return Timetable(operations, max(end, default=0), operation, copy, start, end)

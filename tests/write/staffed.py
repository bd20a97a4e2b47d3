"""Small plans with pools, rests and days. They are set by hand, so that tests can quote them."""

from array import array

from openshop import Plan, Problem, Visit
from openshop._model.operations import Operations
from openshop._model.solution import Reason, Solution
from openshop._model.tasks import Placement, RestTaken
from openshop._model.timetable import Timetable
from openshop._problem import instance_of

DAYS = ["2027-03-09 16:00-17:00", "2027-03-11 16:00-17:00"]


def by_hand(problem, visits, rests=(), **fields):
    """`visits` is {position: (start, names)}, and a rest is (name, start, length)."""
    instance, placements = instance_of(problem), []
    operations = Operations(len(problem.jobs), len(problem.machines))
    operation, copy, starts, ends = array("i"), array("i"), array("q"), array("q")
    for at, (start, names) in sorted(visits.items(), key=lambda item: item[1][0]):
        terms, machines = instance.listed[at], tuple(map(problem.machines.index, names))
        placements.append(Placement(at, instance.steps(start), machines, (0,) * len(names)))
        for machine in machines:
            operation.append(len(operation))
            operations.add(terms.job, machine, terms.steps)
            copy.append(0)
            starts.append(instance.steps(start))
            ends.append(instance.steps(start) + terms.steps)
    taken = []
    for name, *times in rests:
        owner, names = (
            ("job", problem.jobs) if name in problem.jobs else ("machine", problem.machines)
        )
        taken.append(RestTaken(owner, names.index(name), 0, *map(instance.steps, times)))
    timetable = Timetable(operations, max(ends, default=0), operation, copy, starts, ends)
    rented = [0] * len(problem.machines)
    solution = Solution(timetable, rented, 0, Reason("bound"), listed=placements, rests=taken)
    return Plan(problem, solution._replace(**fields), None)


def interviews(**changes):
    visits = [
        Visit("Ann", ["Engineers", "Engineers", "Room"], 30, about="Design"),
        Visit("Ann", "Engineers", 10, about="Terms"),
        Visit("Bo", "Engineers", 20),
        Visit("Bo", "Room", 10, about="Tour"),
    ]
    terms = {
        "visits": visits,
        "pools": {"Engineers": ["Eve", "Fay", "Gus"]},
        "days": DAYS,
        "machine_rests": {"Eve": [(15, 30, 60)]},
        "job_rests": {"Ann": [(10, 30, 60)]},
    }
    return Problem(**terms | changes)


VISITS = {0: (0, ["Fay", "Eve", "Room"]), 1: (45, ["Eve"]), 2: (5, ["Gus"]), 3: (70, ["Room"])}
RESTS = [("Eve", 30, 15), ("Ann", 30, 10)]


def interview_plan(**changes):
    """Ann waits 5 minutes beside her rest, and Bo comes on both days."""
    return by_hand(interviews(**changes), VISITS, RESTS)

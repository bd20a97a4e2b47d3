"""Generated sites with pools, panels, rests and days, as keyword arguments of `Problem`."""

from collections import Counter
from math import ceil
from random import Random

EVENING = 210  # Minutes.


def _names(prefix, count):
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def fair(projects, seed):
    """Three different judges of its category see each project, and none from its own school."""
    random = Random(seed)
    categories = _names("Category ", max(2, projects // 30))
    category_of = {project: random.choice(categories) for project in _names("P", projects)}
    judges, pools = [], {}
    for category, entries in Counter(category_of.values()).items():
        pools[category] = _names("J", len(judges) + max(5, ceil(entries / 4)))[len(judges) :]
        judges += pools[category]
    for members in pools.values():
        others = [judge for judge in judges if judge not in members]
        members += random.sample(others, min(len(others), random.randint(0, 4)))
    never = {
        project: list({random.choice(pools[category]): None for _ in range(random.randint(1, 2))})
        for project, category in category_of.items()
    }
    part_time = [judge for judge in judges if random.random() < 0.22]
    return {
        "visits": [
            {"job": project, "needs": [category], "duration": 15}
            for project, category in category_of.items()
            for _ in range(3)
        ],
        "pools": pools,
        "each_time": dict.fromkeys(pools, "different"),
        "travel": 5,
        "never": never,
        "machine_hours": {judge: [random.choice([[0, 120], [60, None]])] for judge in part_time},
    }


def hiring(candidates, seed):
    """Panels in rooms. Leads are engineers too, and each interviewer needs a lunch break."""
    random = Random(seed)
    shares = {"L": 0.16, "E": 0.26, "M": 0.115, "H": 0.07, "R": 0.29}
    leads, engineers, managers, personnel, rooms = (
        _names(prefix, ceil(share * candidates)) for prefix, share in shares.items()
    )
    visits, names = [], _names("C", candidates)
    for name in names:
        rounds = [
            ("Technical", ["Leads", "Engineers", "Rooms"], random.choice([45, 60])),
            ("Manager", ["Managers", "Rooms"], 30),
            ("Terms", ["HR"], 15),
        ]
        if random.random() < 0.3:
            rounds.append(("Design", ["Engineers", "Engineers", "Rooms"], 45))
        visits += [
            {"job": name, "about": about, "needs": needs, "duration": duration}
            for about, needs, duration in rounds
        ]

    def late(people, share):
        return {k: [[15 * random.randint(2, 12), None]] for k in people if random.random() < share}

    return {
        "visits": visits,
        "pools": {
            "Leads": leads,
            "Engineers": engineers + leads,
            "Managers": managers + leads[:1],
            "HR": personnel,
            "Rooms": rooms,
        },
        "never": {name: [random.choice(engineers)] for name in names if random.random() < 0.18},
        "job_hours": late(names, 0.25),
        "machine_hours": late(engineers, 0.3),
        "machine_rests": {name: [[30, 150, 300]] for name in leads + engineers + managers},
    }


def school(families, seed):
    """A family comes to one of two evenings. There are siblings, job shares and interpreters."""
    random = Random(seed)
    teachers = _names("T", max(8, round(families * 0.105)))
    appeal = [random.uniform(1, 2) ** 2 for _ in teachers]
    shared = {teacher for teacher in teachers if random.random() < 0.06}
    visits, job_hours = [], {}
    for family in _names("F", families):
        interpreter = ["Interpreters"] if random.random() < 0.04 else []
        for child in _names("Child ", random.choices([1, 2, 3], [73, 22, 5])[0]):
            wanted = list(dict.fromkeys(random.choices(teachers, appeal, k=30)))
            for place, teacher in enumerate(wanted[: random.randint(3, 7)], 1):
                partner = [f"{teacher}b"] if teacher in shared else []
                visit = {"job": family, "about": child, "needs": [teacher, *partner, *interpreter]}
                visits.append(visit | {"duration": 5, "rank": min(place, 4)})
        arrival = random.choice([0, 0, 60, 90, 120])
        evenings = random.choices([[0, EVENING], [0], [EVENING]], [52, 24, 24])[0]
        job_hours[family] = [[first + arrival, first + EVENING] for first in evenings]
    asked = {name for visit in visits for name in visit["needs"]}
    teachers = [teacher for teacher in teachers if teacher in asked]
    one_evening = {k: random.choice([0, EVENING]) for k in teachers if random.random() < 0.13}
    return {
        "visits": visits,
        "days": ["2027-03-09 16:00-19:30", "2027-03-11 16:00-19:30"],
        "max_days": 1,
        "job_hours": job_hours,
        "pools": {"Interpreters": _names("I", max(1, families // 200))},
        "machine_hours": {k: [[first, first + EVENING]] for k, first in one_evening.items()},
        "machine_rests": {teacher: [[15, 75, 135], [15, 285, 345]] for teacher in teachers},
    }


def lab(tests, seed):
    """Each test takes one of its eligible machines, and some hold shared instruments too."""
    random = Random(seed)
    machines = _names("m", max(5, tests // 5))
    instruments = _names("r", min(10, max(3, tests // 10)))
    visits, pools = [], {"any": machines}
    for test in _names("t", tests):
        needs = ["any"]
        if random.random() < 0.2:
            needs = [f"for {test}"]
            pools[needs[0]] = random.sample(machines, random.randint(1, len(machines) * 2 // 5))
        if random.random() < 0.3:
            needs += random.sample(instruments, random.randint(1, len(instruments)))
        visits.append({"job": test, "needs": needs, "duration": random.randint(1, 800)})
    return {"visits": visits, "pools": pools}

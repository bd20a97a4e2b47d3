"""Tiny sites that mix every rule, as the arguments of `Problem`."""

from math import prod

from hypothesis import assume, note
from hypothesis import strategies as st

from openshop import InputError, Problem, Visit
from tests.visit_enumeration import Site

RANDOMS = st.randoms(use_true_random=True)  # Seeded, and quicker than a draw for each choice.
MOST_PLANS = 8_000  # Before clashes between visits are taken out.
POOLS = {"P": ["x", "y"], "Q": ["y", "z"], "R": ["x", "y", "z"]}
NEEDS = [
    *map(list, ["x", "P", "P", "y", "Q", "R", "z", "w"]),
    *map(list, ["xy", "wz", "Pw", "wP", "Px", "PQ", "RR", "PP", "RRw"]),
]
ORDERS = ["xyz", "zyx", "wPz", "zPw", "Qxw", "wxQ", "Rw", "wR"]
HOURS = [[(0, 3)], [(1, None)], [(2, 5)], [(0, 2), (3, 6)], [(3, None)]]
RESTS = [[(1, 0, 2)], [(2, 1, 5)], [(1, 1, 4)], [(2, 0, 6)], [(1, 0, 3), (1, 2, 6)], [(1, 3, 4)]]
DAYS = [
    ["2027-03-09 9:00-9:04", "2027-03-11 9:00-9:04"],
    ["2027-03-09 9:00-9:05", "2027-03-10 9:00-9:02"],
    ["2027-03-09 9:00-9:02", "2027-03-10 9:00-9:02", "2027-03-12 9:00-9:04"],
]


def sites(**kind):
    return RANDOMS.map(lambda random: tiny_site(random, **kind))


def tiny_site(random, has_requests=None, has_end=None):
    """Each rule is in about a third of them. Without an end, every visit is required."""

    def sometimes(*values):
        return random.choice(values) if random.randrange(3) == 2 else None

    def by_name(names, *values):
        if names and sometimes(True):
            return {random.choice(names): random.choice(values) for _ in range(2)}
        return None

    if has_requests is None:
        has_requests = random.choice([False, True])
    has_end = has_end or has_requests or random.randrange(4) < 3
    is_matrix = random.randrange(6) == 5
    days = sometimes(*DAYS) if has_end else None
    timing = {"days": days, "end": random.randint(5, 7) if has_end and not days else None}
    timing |= {"start": None if days else "9:00", "breaks": sometimes(["9:02-9:03"])}
    visits = [_visit(random, has_requests, is_matrix) for _ in range(random.randint(3, 5))]
    if is_matrix:
        cells = {(visit["job"], *visit["needs"]): visit for visit in visits}
        visits = [cells[cell] for cell in sorted(cells)]
    stock = {"copies": by_name("wxyz", 2), "prices": by_name("wxyz", 1, 2)}
    site = Site({"visits": visits, "pools": POOLS, **timing, **stock})
    offer = dict.fromkeys(stock["prices"] or (), 1)
    counts = [1 + len(list(site.choices(at, offer))) for at in range(len(visits))]
    while len(visits) > 2 and prod(counts[: len(visits)]) > MOST_PLANS:
        visits.pop()

    jobs = sorted({visit["job"] for visit in visits})
    needs = {need for visit in visits for need in visit["needs"]}
    pools = {name: members for name, members in POOLS.items() if name in needs}
    machines = sorted({k for need in needs for k in pools.get(need, [need])})
    pooled = sorted({k for members in pools.values() for k in members})
    stock = {
        key: {k: v for k, v in (values or {}).items() if k in machines}
        for key, values in stock.items()
    }
    named_once = [k for k in pools if all(visit["needs"].count(k) < 2 for visit in visits)]
    chain = [stage for stage in sometimes(*ORDERS) or () if stage in [*machines, *pools]]
    places = by_name(machines, "North", "South")
    one_way = {"North": {"South": 2}, "South": {"North": 0}}
    trips = [1, 2, one_way] if len(set((places or {}).values())) > 1 else [1, 2]
    arguments = {
        "visits": visits,
        "is_matrix": is_matrix,
        **timing,
        **stock,
        "budget": random.randint(0, 2) if stock["prices"] else None,
        "pools": pools,
        "each_time": by_name(named_once, "same") or by_name(list(pools), "different"),
        "never": by_name(jobs, *([k] for k in pooled)) if pools else None,
        "job_rests": by_name(jobs, *RESTS),
        "machine_rests": by_name(machines, *RESTS),
        "min_visitors": by_name(machines, 1, 2) if has_end else None,
        "compact": sometimes(machines, machines[:1]),
        "max_days": by_name(jobs, 1, 1, 2) if days else None,
        "job_hours": by_name(jobs, *HOURS),
        "machine_hours": by_name(machines, *HOURS),
        "changeover": by_name(machines, 1, 2),
        "travel": sometimes(1),
        "places": places,
        "travel_between": random.choice(trips) if places else None,
        "order": [chain] if len(chain) > 1 else None,
        "min_visits": by_name(jobs, 0, 2) if has_requests else None,
        "max_visits": by_name(jobs, 1, 2, 3) if has_requests else None,
        "max_visitors": by_name(machines, 1, 2, 3),
    }
    return {key: value for key, value in arguments.items() if value}


def _visit(random, has_requests, is_matrix):
    visit = {
        "job": random.choice("AABBC"),
        "needs": [random.choice("xyz")] if is_matrix else random.choice(NEEDS),
        "duration": random.choice([1, 1, 1, 2, 2, 3]),
    }
    kind = random.randrange(12)
    if kind == 11:
        return visit | {"at": random.choice([0, 3, 4]), "duration": 1}
    if kind == 10 and not is_matrix:
        visit["hours"] = random.choice(HOURS)
    rank = random.choice([1, 1, 2, None]) if has_requests else None
    return visit | {"rank": rank} if rank else visit


def problem_of(arguments):
    """A matrix has its visits in order of job and machine, as `sites` lists them."""
    terms = dict(arguments)
    visits = terms.pop("visits")
    if not terms.pop("is_matrix", False):
        return Problem(visits=[Visit(**visit) for visit in visits], **terms)
    for key, field in [("durations", "duration"), ("ranks", "rank"), ("fixed", "at")]:
        for visit in (visit for visit in visits if field in visit):
            row = terms.setdefault(key, {}).setdefault(visit["job"], {})
            row[visit["needs"][0]] = visit[field]
    machines = sorted({visit["needs"][0] for visit in visits})
    return Problem(**terms, machines=machines, interruptible=False)


def accepted(arguments):
    """A site that is refused as bad input must have no plan with all its visits and rests."""
    note(arguments)
    try:
        return problem_of(arguments)
    except InputError as error:
        site = Site(arguments)
        assert all(len(plan) < len(site.visits) for plan in site.plans()), error
        return assume(False)

"""Tiny problems with rules, and their answers from trying every timetable and rental."""

from itertools import pairwise, permutations, product

from hypothesis import strategies as st

from openshop import Problem

HORIZON = 75


@st.composite
def problems_with_rules(draw, visits=5):
    """Hours are often tight enough to leave no plan. Some days are short, with a break."""
    jobs, machines = draw(st.sampled_from([(1, 3), (2, 2), (2, 3), (3, 2), (4, 1), (3, 3), (4, 2)]))
    cells = draw(st.permutations(list(product(range(jobs), range(machines)))))[:visits]
    table = [[0] * machines for _ in range(jobs)]
    for job, machine in cells:
        table[job][machine] = draw(st.integers(1, 4))

    def each(*values):
        return [draw(st.sampled_from(values)) for _ in range(machines)]

    def hours(count):
        span = st.tuples(st.integers(0, 8), st.none() | st.integers(3, 12))
        spans = st.lists(span.map(lambda k: (k[0], k[1] and k[0] + k[1])), min_size=1, max_size=2)
        if is_short_day:
            spans |= st.sampled_from(["9:01-9:05", "9:00-9:04, 9:05-", "day 2 9:00-"])
        return draw(st.dictionaries(st.integers(1, count).map(str), spans, max_size=2))

    breaks = draw(st.sampled_from([[], [], [], ["9:05-9:30"], ["9:09-9:00"]]))
    is_short_day = breaks == ["9:09-9:00"]
    chain = draw(st.permutations(range(1, machines + 1)))[: draw(st.integers(0, machines))]
    return Problem(
        table,
        prices=each(0, 2, 3, 5),
        copies=each(1, 1, 1, 2),
        rentable=each(0, 1),
        budget=draw(st.integers(0, 6)),
        interruptible=False,
        job_hours=hours(jobs),
        machine_hours=hours(machines),
        changeover=each(0, 0, 1, 3),
        travel=draw(st.sampled_from([0, 0, 1, 2])),
        order=list(pairwise(chain)),
        start="9:00",
        breaks=breaks,
    )


def _minutes(spans):
    """The minutes of working time that some hours cover. A text is daily, on days of nine."""
    if spans is None:
        return set(range(HORIZON))
    result = set()
    for span in spans:
        if isinstance(span, str):
            result |= {k for k in range(HORIZON) if int(span[3:5]) <= k % 9 < int(span[9:])}
        else:
            result |= set(range(span[0], HORIZON if span[1] is None else span[1]))
    return result


def _starts(problem, job, machine, time):
    free = _minutes(problem.job_hours.get(problem.jobs[job]))
    free &= _minutes(problem.machine_hours.get(problem.machines[machine]))
    pauses = {(): [], ("9:05-9:30",): [5], ("9:09-9:00",): range(0, HORIZON, 9)}[problem.breaks]
    return [
        start
        for start in range(HORIZON)
        if free >= set(range(start, start + time))
        and not any(start < pause < start + time for pause in pauses)
    ]


def shortest_with(problem, copies):
    """Some shortest plan has each visit as early as those before it allow. Or there is None."""
    rows = enumerate(problem.durations)
    visits = [(j, m, time) for j, row in rows for m, time in enumerate(row) if time]
    starts = {visit: _starts(problem, *visit) for visit in visits}
    chain = [int(name) - 1 for name in dict.fromkeys(sum(problem.order, ()))]
    makespans = []
    for sequence in permutations(visits):
        job_free, copy_free, done, now = {}, [[0] * count for count in copies], set(), 0
        for job, machine, time in sequence:
            later = chain[chain.index(machine) + 1 :] if machine in chain else []
            ready = max(job_free.get(job, 0), min(copy_free[machine]))
            start = next((k for k in starts[job, machine, time] if k >= ready), None)
            if start is None or any((job, other) in done for other in later):
                break
            copy_free[machine].remove(min(copy_free[machine]))
            copy_free[machine].append(start + time + problem.changeover[machine])
            job_free[job], now = start + time + problem.travel, max(now, start + time)
            done.add((job, machine))
        else:
            makespans.append(now)
    return min(makespans, default=None)


def all_answers(problem):
    """The cost and the makespan of every rental that allows a plan."""
    answers = []
    for rented in product(*(range(count + 1) for count in problem.rentable)):
        makespan = shortest_with(problem, list(map(sum, zip(problem.copies, rented, strict=True))))
        if makespan is not None:
            answers.append((sum(map(int.__mul__, rented, problem.prices)), makespan))
    return answers

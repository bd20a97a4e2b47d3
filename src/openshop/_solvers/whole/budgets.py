"""How much each step may do at effort 1, and up to what size it is any use."""

# The search counts work. Two hundred million units take about a second.
WORK = 200_000_000
WORK_PER_PAIR = 20_000  # Of tasks. A tiny problem soon runs out of things to try.
LARGE = 2500  # Beyond this many tasks, the work grows in proportion.
HUGE = 10_000  # Further tasks count half, since a unit of work slows down outside the cache.
SETTING_UP = 400  # What a new search costs for each task.
LEAST_FOR_A_PLAN = 0.03  # Even effort 0 has to find a plan that keeps to the hours.
TIME_FOR_WAITING = 0.25  # Of any time limit,
TIME_AFTER_LOADS = 0.5  # and of what is left when the days or the loads have their turn.

# Shares of that work: for a plan,
PREEMPTIVE_ORDER = 0.2  # Of the preemptive search's own, in a small problem.
FIRST_CHAINS = 0.6
CHAINS_FOR_A_PLAN = 3.0
RUINS_FOR_A_PLAN = 2.5
# for the aims that count tasks,
REQUESTS = 1.2  # For all of them. What one doesn't use is left to the next.
AIMS_AHEAD = 6  # One of them gets no less than its part among so many.
LEAST_FOR_A_COUNT = 0.002
BESIDE_A_PROOF = 0.3
EVENNESS = 0.15
AGAIN = 0.4  # Of those and of their proofs, when planning again.
# for the finish and the cost,
FIRST_TRY = 0.2  # Most problems that can meet their bound do so soon.
BEFORE_A_PROOF = 0.04  # In a small one, CP-SAT and the main search then go on side by side.
EACH_RENTAL, MAX_RENTALS = 0.08, 4
MAIN_SEARCH = 1.0
FINISH_WITH_A_CHOICE = 0.2
EACH_SAVING, MAX_FAILED_SAVINGS = 0.12, 3
FINISH_IN_POOLS = 1.2
SEQUENCE = 1.5
PACKING, BRIM, SEQUENCE_AFTER_PACKING = 1.5, 2.0, 0.2
FINE = 50  # Grains in a mean task, from which pools are worth packing.
MAX_SEQUENCED = 6000  # Tasks.
CLIQUE_SHARE = 0.85  # Of the bound. Where a clique has less, the order of the core matters little.
# for the days and the loads,
DAYS, LOADS = 0.3, 0.15
# and for the waiting.
WAITING = 1.3
WAITING_OF_FEW = 0.6
WAITING_WITH_REQUESTS = 0.4
WAITING_WITHOUT_RULES = 0.15  # For a few jobs on single copies, where the finish is the point.
WAITING_WITH_INTERRUPTIONS = 0.4
WORK_PER_PAIR_OF_JOBS = 250_000  # A few jobs have few ways to make room for one another.
FEW_JOBS = 24  # With so few, several short searches beat one long one:
MAX_TRIES, MAX_TRIED_JOBS = 20, 120
MAX_SEARCHED_TWICE = 5000  # Tasks.

# CP-SAT's deterministic time,
PROOF = 0.2
PROOF_ON_SINGLE_COPIES = 1.1  # It is far stronger there.
PROBE = 0.04  # Of that, for a plan right at the bound, which a descent may never reach.
BISECTION = 0.06  # Far quicker from a poor plan, but it can get stuck below the optimum.
DESCENT = 0.3  # With two seeds, before each core gets half of the plans that are left.
PROOFS_OF_COUNTS = 0.8  # For all of those aims.
BUILDING = 1e-5  # What each variable and constraint of a model costs before its search begins.
EACH_CONFLICT = 0.25  # Of the time for a plan.
# and the most tasks for which it is any use.
SMALL = 120
SMALL_ON_SINGLE_COPIES = 450
SMALL_FOR_A_PLAN = 3000
SMALL_FOR_EVENNESS = 200
SMALL_FOR_LOADS = 16  # And for the days.
SMALL_WITH_A_CHOICE = 80
SMALL_FOR_WAITING, MAX_GRAINS = 70, 1000  # At the default effort. In a longer plan it isn't brief.
SMALL_FOR_COUNTS, MAX_VISITORS = 300, 40  # As intervals. As slots, these limits hold:
MAX_JOBS, MAX_SLOTS, MAX_LISTED_STARTS = 220, 30_000, 400_000
MAX_MODEL_NUMBER = 1 << 44  # CP-SAT's bounds are floats, which must be exact.

PROBED_TASKS, MAX_PROBES = 8000, 8  # Over all flows that bound the finish.


def work_for(tasks: int, share: float) -> int:
    size = max(LARGE, min(tasks, (tasks + HUGE) // 2))
    full = min(WORK * size // LARGE, WORK_PER_PAIR * tasks**2)
    return int(min(share * full, 1 << 60))


def work_for_waiting(tasks: int, jobs: int, share: float) -> int:
    return min(work_for(tasks, share), int(share * WORK_PER_PAIR_OF_JOBS * jobs**2))

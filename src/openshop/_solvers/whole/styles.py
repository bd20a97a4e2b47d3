"""How the search goes about each aim. These were tuned on generated days and events."""

from typing import NamedTuple


class RuinStyle(NamedTuple):
    """Chances are out of 100."""

    draws: int  # Random tasks, of which a ruin starts at the one whose job waits longest.
    max_jobs: int  # In one ruin.
    max_string: int  # Tasks of each.
    whole_chance: int  # That the jobs lose all of their tasks.
    far_chance: int  # That its next job is from any time of day,
    hop_chance: int  # and that it is met on another machine.
    by_job_chance: int  # That the tasks go back one job at a time,
    scarce_chance: int  # with the scarce machines first,
    by_start_chance: int = 0  # or else in about their old order.
    earliest_chance: int = 0  # That they go back as early as they can.
    late_chance: int = 0  # That a ruin starts at a task that is late.
    pool_chance: int = 30  # That its next job is met on another member of a pool.


class ChainStyle(NamedTuple):
    max_forces: int  # After the first, in one move.
    samples: int  # Starts that are tried for each task that is forced.
    request_chance: int  # Out of 100: that a move begins at a task that is left out.


class Style(NamedTuple):
    """Heat is in units of the aim, or of a mean duration where the aim is a time."""

    hottest: float
    coldest: float
    ruin: RuinStyle | None = None
    chain: ChainStyle | None = None
    ruin_chance: int = 100  # Out of 100, where it has both moves.
    scrap: float = 0.0  # The weight of a scrap of time that is left on a scarce machine.
    guide: float = 0.0  # The weight of the board's guide, at first.
    squarings: int = 0  # Of a machine's busy share, which make its scarcity.
    load: float = 0.0  # The weight of a machine's load, where a task has a choice.
    toll: float = 0.0  # Likewise that of its scarcity.
    stress: float = 0.0  # The weight that a required task gains each time that it is seen out.


FOR_A_PLAN = Style(0.35, 0.15, chain=ChainStyle(max_forces=3, samples=4, request_chance=0))
FOR_POOLS = Style(
    0.35,
    0.15,
    chain=ChainStyle(max_forces=3, samples=4, request_chance=0),
    stress=0.25,
    scrap=1.0,
    toll=2.0,
    squarings=2,
)
FOR_REQUESTS = Style(0.2, 0.1, chain=ChainStyle(max_forces=2, samples=4, request_chance=20))
FOR_EVENNESS = Style(0.8, 0.2, chain=ChainStyle(max_forces=3, samples=3, request_chance=70))
FOR_FINISH = Style(
    hottest=0.2,
    coldest=0.01,
    ruin=RuinStyle(
        draws=2,
        max_jobs=3,
        max_string=4,
        whole_chance=20,
        far_chance=25,
        hop_chance=30,
        by_job_chance=30,
        scarce_chance=60,
        by_start_chance=50,
        earliest_chance=40,
        late_chance=15,
    ),
    scrap=0.9,
    guide=0.15,
    squarings=5,
)
FOR_A_SEQUENCE = Style(hottest=0.05, coldest=0.003)
FOR_DAYS = Style(
    hottest=0.3,
    coldest=0.1,
    ruin=RuinStyle(
        draws=1,
        max_jobs=3,
        max_string=6,
        whole_chance=50,
        far_chance=50,
        hop_chance=20,
        by_job_chance=100,
        scarce_chance=100,
    ),
    chain=ChainStyle(max_forces=3, samples=4, request_chance=10),
    ruin_chance=50,
    scrap=0.6,
    squarings=1,
)
FOR_LOADS = Style(
    hottest=0.1,
    coldest=0.0005,
    ruin=RuinStyle(
        draws=1,
        max_jobs=3,
        max_string=2,
        whole_chance=10,
        far_chance=50,
        hop_chance=20,
        by_job_chance=0,
        scarce_chance=50,
    ),
    chain=ChainStyle(max_forces=3, samples=3, request_chance=0),
    ruin_chance=50,
    scrap=0.3,
    squarings=1,
    load=2.0,
)
FOR_PACKING = FOR_LOADS._replace(
    hottest=0.003, coldest=0.00002, ruin_chance=100, scrap=0.0, load=20.0
)
FOR_WAITING = Style(
    hottest=1.6,
    coldest=0.04,
    ruin=RuinStyle(
        draws=3,
        max_jobs=3,
        max_string=6,
        whole_chance=15,
        far_chance=20,
        hop_chance=20,
        by_job_chance=100,
        scarce_chance=100,
    ),
    scrap=0.6,
    guide=4.0,
    squarings=1,
)
FOR_WAITING_IN_POOLS = FOR_WAITING._replace(hottest=0.9, guide=0.5, load=20.0)
FOR_WAITING_OF_FEW = Style(  # With few jobs, small ruins soon reach a dead end.
    hottest=1.5,
    coldest=0.02,
    ruin=RuinStyle(
        draws=2,
        max_jobs=4,
        max_string=6,
        whole_chance=50,
        far_chance=20,
        hop_chance=40,
        by_job_chance=40,
        scarce_chance=80,
    ),
    scrap=0.3,
    squarings=1,
    load=4.0,
)
FOR_WAITING_OF_FEW_WITH_STAFF = FOR_WAITING_OF_FEW._replace(
    chain=ChainStyle(max_forces=3, samples=2, request_chance=0), ruin_chance=75
)
FOR_WAITING_WITH_REQUESTS = FOR_WAITING._replace(
    hottest=1.1,
    coldest=0.07,
    chain=ChainStyle(max_forces=3, samples=3, request_chance=30),
    ruin_chance=55,
    guide=1.0,
)

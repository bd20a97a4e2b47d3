"""Searches side by side on threads, with a result that doesn't depend on how many there are."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from .effort import Effort, Stop

T = TypeVar("T")
POLL_SECONDS = 0.02  # Only the caller's thread hears Ctrl-C, and only between waits.
Report = tuple[float, str, int | None]


def side_by_side(
    tasks: Sequence[Callable[[Effort], T]], is_final: Callable[[T], bool], effort: Effort
) -> list[T]:
    """The results up to the first final one, as if the tasks had run one after another.

    Each task has a seed of its own. More workers only start the later ones ahead of their turn.
    """
    seeds = [effort.random.below(1 << 30) for _ in tasks]
    results = []
    if effort.workers == 1 or len(tasks) < 2:
        for task, seed in zip(tasks, seeds, strict=True):
            results.append(task(effort.at(effort.scale, seed)))
            if is_final(results[-1]):
                break
        return results
    from concurrent.futures import ThreadPoolExecutor, wait  # Slow to import, and often not needed.

    stop, latest = Stop(above=effort.stop), dict[int, Report]()

    def run(at: int) -> T:
        def listen(*report: *Report) -> bool:
            latest[at] = report
            return False

        return tasks[at](Effort(effort.scale, seeds[at], Stop(listen, stop), 1, effort.ends))

    with ThreadPoolExecutor(min(effort.workers, len(tasks)), "openshop") as pool:
        try:
            futures = [pool.submit(run, at) for at in range(len(tasks))]
            for at, future in enumerate(futures):
                while wait([future], POLL_SECONDS).not_done:
                    if at in latest:
                        effort.report(*latest[at])
                results.append(future.result())
                if is_final(results[-1]):
                    break
        finally:
            stop.is_asked = True
            pool.shutdown(cancel_futures=True)
    return results

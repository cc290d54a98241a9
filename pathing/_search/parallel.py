"""Many searches at once. The kernels release the GIL, so plain threads use every core."""

import threading
from collections import deque
from contextlib import closing

from .._budget.work import finish
from .._budget.workers import cores
from ..kernels import Budget, compiled
from ..path import Path, Status
from .searcher import Searcher

_FEWEST_FOR_A_THREAD = 2
_STEPS_BETWEEN_LOOKS = 65_536  # at whether another thread has failed


def search_all(searcher: Searcher, ends: list[tuple[int, int]]) -> list[Path]:
    """Search between pairs of open tiles. The caller holds the grid's lock throughout."""
    if not ends:
        return []
    # Threads may only read what they share, so bring it all up to date first.
    finish(searcher.regions.refresh(Budget()))
    if searcher.waypoints:
        searcher.waypoints.catch_up(Budget())
    paths = [Path(Status.PENDING)] * len(ends)
    todo = deque(enumerate(ends))
    errors: list[BaseException] = []

    def search(start: int, goal: int) -> Path:
        budget = Budget(_STEPS_BETWEEN_LOOKS)
        with closing(searcher.between(start, goal, True, budget)) as searching:
            try:
                while not errors:
                    next(searching)
                    budget.left = _STEPS_BETWEEN_LOOKS
            except StopIteration as done:
                path: Path = done.value.to_path()
                return path
        return Path(Status.PENDING)

    def work() -> None:
        try:
            while not errors:
                try:
                    number, (start, goal) = todo.popleft()
                except IndexError:
                    return
                paths[number] = search(start, goal)
        except BaseException as error:
            errors.append(error)

    count = min(cores(), len(ends) // _FEWEST_FOR_A_THREAD) if compiled else 1
    helpers = [threading.Thread(target=work) for _ in range(count - 1)]
    try:
        for helper in helpers:
            helper.start()
        work()
        for helper in helpers:
            helper.join()
    except BaseException as error:  # Ctrl-C. The others must stop before the map can change
        errors.append(error)
        for helper in filter(threading.Thread.is_alive, helpers):
            helper.join()
    if errors:
        raise errors[0]
    return paths

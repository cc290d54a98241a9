"""Many searches at once. The kernels release the GIL, so plain threads use every core."""

import os
import threading
from collections import deque

from ._atlas import Atlas
from ._work import finish
from .kernels import Budget, compiled
from .path import Path, Status

_FEWEST_FOR_A_THREAD = 2


def search_all(atlas: Atlas, ends: list[tuple[int, int]]) -> list[Path]:
    """Search between pairs of open tiles. The caller holds the grid's lock throughout."""
    if not ends:
        return []
    # Threads may only read what they share, so bring it all up to date first.
    finish(atlas.regions.refresh(Budget()))
    if atlas.waypoints:
        atlas.waypoints.catch_up(Budget())
    paths = [Path(Status.PENDING)] * len(ends)
    todo = deque(enumerate(ends))
    errors: list[BaseException] = []

    def work() -> None:
        try:
            while not errors:
                try:
                    number, (start, goal) = todo.popleft()
                except IndexError:
                    return
                paths[number] = finish(atlas.between(start, goal, True, Budget())).to_path()
        except BaseException as error:
            errors.append(error)

    count = min(_cores(), len(ends) // _FEWEST_FOR_A_THREAD) if compiled else 1
    helpers = [threading.Thread(target=work) for _ in range(count - 1)]
    for helper in helpers:
        helper.start()
    work()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[0]
    return paths


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1

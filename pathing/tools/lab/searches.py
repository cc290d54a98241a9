"""Running a set-up's search on a copy of the map, and timing it."""

from __future__ import annotations

import sys
import time
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from pathing import WALL, Cell, Grid, Level, Path, Pathfinder, Walker
from pathing.formats._level import finder_for
from pathing.tools.check.ground import one_tile
from pathing.tools.lab.probe import Trip

# A thread's own clock leaves out its waits for the drawing. On Windows it ticks too seldom.
clock = time.perf_counter if sys.platform == "win32" else time.thread_time


class Setup(NamedTuple):
    """The choices for one search. With `flat`, every open tile costs 1."""

    moves: str
    algorithm: str = "astar"
    heuristic: str | None = None
    weight: float = 1.0
    tie_break: str = "low-h"
    flat: bool = False

    @property
    def guesses(self) -> bool:
        """Do the heuristic and its weight count?"""
        return self.algorithm not in ("dijkstra", "bfs")


@dataclass(frozen=True, eq=False)
class Study:
    """One traced search. If the set-up cannot run on this map, `path` is None: see `refusal`."""

    setup: Setup
    finder: Pathfinder
    goal: Cell
    walker: Walker | None
    path: Path | None = None
    milliseconds: float = 0.0
    refusal: str = ""

    @property
    def length(self) -> int:
        """How many steps there are to play back."""
        trace = None if self.path is None else self.path.trace
        return 0 if trace is None else len(trace)


class Bench:
    """A snapshot of the level to search on. Finders are kept, and their tables with them."""

    TIMING_ROUNDS = 3
    TIMING_SECONDS = 0.02

    def __init__(self, level: Level) -> None:
        self.level = level
        self._finders: dict[object, Pathfinder] = {}

    def study(self, setup: Setup, trip: Trip) -> Study:
        finder = self._finder(setup, trip.walker)
        found = partial(Study, setup, finder, trip.goal, trip.walker)
        search = partial(
            finder.search,
            trip.start,
            trip.goal,
            algorithm=setup.algorithm,
            heuristic=setup.heuristic if setup.guesses else None,
            weight=setup.weight,
            tie_break=setup.tie_break,
            walker=trip.walker,
        )
        try:
            path = search(trace=True)
        except (ValueError, OverflowError) as error:
            return found(refusal=str(error))
        # Timed apart, as the first run pays for the trace and for any tables.
        times: list[float] = []
        while len(times) < self.TIMING_ROUNDS and sum(times) < self.TIMING_SECONDS:
            began = clock()
            search()
            times.append(clock() - began)
        return found(path, 1000 * min(times))

    def fresh_count(self, trip: Trip) -> int:
        """How many tiles plain A* expands when it starts from nothing."""
        finder = self._finder(Setup(self.level.grid.moves), None)
        return finder.search(trip.start, trip.goal, walker=trip.walker).expanded

    def _finder(self, setup: Setup, walker: Walker | None) -> Pathfinder:
        key = setup.moves, setup.flat, walker if setup.flat else None
        if key not in self._finders:
            grid = self.level.grid
            if setup.flat or setup.moves != grid.moves:
                grid = grid.copy(moves=setup.moves)
            if setup.flat:
                flatten(grid, walker)
            self._finders[key] = finder_for(self.level, grid)
        return self._finders[key]


def flatten(grid: Grid, walker: Walker | None) -> None:
    costs = grid.costs_for(one_tile(walker))
    grid.paste((0, 0), np.where(np.isfinite(costs), 1.0, WALL))
